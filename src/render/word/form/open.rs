//! Opens a form. It is a user's file, so its size is bounded, and nothing outside it is ever read.

use super::script::{self, Script};
use crate::diagnostic::{Faults, Message, Result, Span, all, msg};
use crate::render::word::package::{Package, TYPES, WORD, with_namespaces};
use crate::render::word::xml::{Element, element};
use crate::source::limits;
use std::io::{Cursor, Read};

/// The kinds of parts, beside the body, that may have tags.
pub const OTHER_PARTS: [&str; 4] = ["header", "footer", "footnotes", "endnotes"];

pub struct Part {
    pub name: String,
    /// `body`, or one of the other kinds.
    kind: &'static str,
    pub script: Script,
}

/// A form's styles. They are most of its XML, and the same for every document.
pub struct StyleSheets {
    /// None for a form that has no styles.
    pub part: Option<String>,
    pub sheet: Element,
    /// Word 2010 keeps a second list, which must agree with the first.
    pub with_effects: Vec<(String, Element)>,
}

impl StyleSheets {
    fn read(package: &Package, main: &str) -> StyleSheets {
        let part = package.related(main, "styles").into_iter().next();
        let sheet = part.as_ref().and_then(|part| package.xml(part));
        let others = package.related(main, "stylesWithEffects").into_iter();
        StyleSheets {
            part,
            sheet: sheet.unwrap_or_else(|| with_namespaces(element("w:styles"))),
            with_effects: others.filter_map(|name| package.xml(&name).map(|sheet| (name, sheet))).collect(),
        }
    }
}

pub struct Form {
    pub(super) package: Package,
    /// The name of the part that has the body.
    pub(super) main: String,
    /// The parts that have tags, the body first.
    pub(super) parts: Vec<Part>,
    pub(super) styles: StyleSheets,
    /// The file as a whole: a form has no lines.
    pub(super) span: Span,
}

fn unpack(bytes: &[u8]) -> Result<Package, Message> {
    // The container of Word 97 to 2003 also holds a DOCX that has a password.
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(msg!("form-old"));
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| msg!("form-not-docx"))?;
    let (mut package, mut left) = (Package::default(), limits::FORM_BYTES);
    if archive.len() > limits::TEMPLATE_FILES {
        return Err(msg!("form-too-large", limit = limits::FORM_BYTES / limits::MEGABYTE));
    }
    for index in 0..archive.len() {
        let (entry, mut part) = (archive.by_index(index).map_err(|_| msg!("form-not-docx"))?, Vec::new());
        let name = entry.name().map_err(|_| msg!("form-not-docx"))?.into_owned();
        // The size that it declares may be false.
        entry.take(left as u64 + 1).read_to_end(&mut part).map_err(|_| msg!("form-not-docx"))?;
        left = left
            .checked_sub(part.len())
            .ok_or(msg!("form-too-large", limit = limits::FORM_BYTES / limits::MEGABYTE))?;
        package.parts.extend((!name.ends_with('/')).then_some((name, part)));
    }
    Ok(package)
}

/// The name of the body's part, if this is a plain Word document.
fn main_part(package: &Package) -> Result<String, Message> {
    let types = package.xml(TYPES).ok_or(msg!("form-not-docx"))?;
    let has_type =
        |part: &str| types.elements().filter_map(|own| own.attribute("ContentType")).any(|own| own.contains(part));
    let is_code = |name: &String| ["vbaproject", "activex"].iter().any(|part| name.to_lowercase().contains(part));
    if has_type("macroEnabled.main") || has_type("macroEnabledTemplate") || package.parts.keys().any(is_code) {
        return Err(msg!("form-macros"));
    }
    let main = package.related("", "officeDocument").into_iter().next();
    main.filter(|_| has_type("wordprocessingml.document.main")).ok_or(msg!("form-not-docx"))
}

/// A mistake with the part and the paragraph that it is in.
fn placed(kind: &str, paragraph: &str, fault: Message, span: Span) -> Faults {
    const SHOWN: usize = 200;
    let cut = if paragraph.chars().count() > SHOWN { "…" } else { "" };
    let paragraph = paragraph.trim().chars().take(SHOWN).collect::<String>() + cut;
    let place = msg!("form-place", part = msg!(format!("form-part-{kind}")), paragraph = paragraph);
    let mut arguments = fault.arguments;
    arguments.push(("place".into(), place.into()));
    Message { key: fault.key, arguments }.at(span)
}

impl Form {
    pub fn open(bytes: &[u8], span: Span) -> Result<Form> {
        let package = unpack(bytes).map_err(|why| why.at(span))?;
        let main = main_part(&package).map_err(|why| why.at(span))?;
        let others =
            OTHER_PARTS.iter().flat_map(|kind| package.related(&main, kind).into_iter().map(|name| (name, *kind)));
        let parts = all([(main.clone(), "body")].into_iter().chain(others).map(|(name, kind)| {
            // A strict document has other namespaces, and Word saves it so only when asked.
            let root = package.xml(&name).filter(|root| root.attribute("xmlns:w") == Some(WORD));
            let script = script::compile(&root.ok_or_else(|| msg!("form-not-docx").at(span))?);
            let script = script.map_err(|(fault, paragraph)| placed(kind, &paragraph, fault, span))?;
            Ok(script.map(|script| Part { name, kind, script }))
        }))?;
        let parts: Vec<Part> = parts.into_iter().flatten().collect();
        if parts.is_empty() {
            return Err(msg!("form-no-tags").at(span));
        }
        Ok(Form { styles: StyleSheets::read(&package, &main), package, main, parts, span })
    }

    /// Whether one of its tags has this word.
    pub fn mentions(&self, word: &str) -> bool {
        self.parts.iter().any(|part| part.script.source.contains(word))
    }

    /// A fault of the tag of this number, from 0.
    pub(super) fn fault(&self, part: &Part, tag: usize, fault: Message) -> Faults {
        let paragraph = part.script.tags.get(tag).or(part.script.tags.last()).map_or("", |own| &own.paragraph);
        placed(part.kind, paragraph, fault, self.span)
    }
}
