//! Typst as a library. It sees a fixed set of files and fonts: no disk, no packages, no clock.

use super::blame::{Blame, MAIN, Picture, path_of};
use super::template::{BUILT_IN, Template};
use super::{Area, Filled, fonts, guard, ink};
use crate::diagnostic::{Diagnostic, Result, all, msg};
use crate::formula::quoted;
use crate::programme::Date;
use crate::source::{Files, embedded};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock, Mutex};
use typst::diag::{FileError, FileResult, Warned};
use typst::foundations::{Bytes, Datetime, Duration, Smart};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, World};
use typst_layout::PagedDocument;
use typst_pdf::{PdfOptions, PdfStandard, PdfStandards, Timestamp};

/// In pages.
const LONG_DOCUMENT: usize = 40;

static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));
/// Parsed once for all the documents of a run.
static PARSED: Mutex<BTreeMap<String, Source>> = Mutex::new(BTreeMap::new());

/// Does the part of Typst's start-up that needs no document, so that another core can do it meanwhile.
pub fn preload() {
    fonts::built_in();
    LazyLock::force(&LIBRARY);
}

pub struct Attachment {
    pub name: String,
    pub bytes: Arc<[u8]>,
    /// A source of the protocol, and not something made from them.
    pub source: bool,
}

/// Everything that Typst needs to set one document, by path.
pub struct Bundle {
    pub files: BTreeMap<String, Arc<[u8]>>,
    filled: Filled,
    pictures: Vec<Picture>,
}

/// A document that has been set.
pub struct Typeset {
    pub pdf: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    document: PagedDocument,
}

impl Typeset {
    /// Where a page, counted from 0, has something drawn.
    pub fn ink(&self, page: usize) -> Vec<Area> {
        self.document.pages().get(page).map_or(Vec::new(), |page| ink::of(&page.frame))
    }
}

pub struct Sealed {
    files: BTreeMap<String, Bytes>,
    main: Source,
    fonts: Vec<Font>,
    book: LazyHash<FontBook>,
    date: Option<Datetime>,
}

impl Sealed {
    pub fn new(
        main: String,
        files: &BTreeMap<String, Arc<[u8]>>,
        template: &Template,
        date: Option<Date>,
    ) -> Result<Sealed> {
        let fonts: Vec<Font> = template.fonts.iter().chain(fonts::built_in()).cloned().collect();
        let id =
            RootedPath::new(VirtualRoot::Project, VirtualPath::new(MAIN).map_err(|_| msg!("internal-fault"))?).intern();
        let day = |Date(date): Date| Datetime::from_ymd(date.year().into(), date.month() as u8, date.day() as u8);
        Ok(Sealed {
            main: template.precedents.renumber(Source::new(id, main)),
            files: files.iter().map(|(name, bytes)| (name.clone(), Bytes::new(bytes.clone()))).collect(),
            book: LazyHash::new(FontBook::from_fonts(&fonts)),
            fonts,
            date: date.and_then(day),
        })
    }
}

impl World for Sealed {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        self.main.id()
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        if id == self.main.id() {
            return Ok(self.main.clone());
        }
        let bytes = self.file(id)?;
        let text = std::str::from_utf8(&bytes).map_err(|_| FileError::InvalidUtf8)?;
        let mut parsed = PARSED.lock().map_err(|_| FileError::AccessDenied)?;
        let source = parsed
            .entry(path_of(id).unwrap_or_default().to_owned())
            .or_insert_with(|| Source::new(id, text.to_owned()));
        if source.text() != text {
            *source = Source::new(id, text.to_owned());
        }
        Ok(source.clone())
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        let path = path_of(id).ok_or(FileError::AccessDenied)?;
        self.files.get(path).cloned().ok_or_else(|| FileError::NotFound(path.into()))
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        self.date
    }
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default().to_lowercase().as_str() {
        "json" => "application/json",
        "yaml" | "yml" => "application/yaml",
        "csv" => "text/csv",
        "txt" | "typ" | "jinja" | "ftl" => "text/plain",
        _ => "application/octet-stream",
    }
}

/// The built-in Typst files, each under its own name and under `builtin/`.
pub fn library() -> impl Iterator<Item = (String, Arc<[u8]>)> {
    let files = embedded::TEMPLATES.iter().filter(|(name, _)| name.ends_with(".typ"));
    files.flat_map(|(name, text)| {
        [name.to_string(), format!("{BUILT_IN}{name}")].map(|name| (name, text.as_bytes().into()))
    })
}

/// PDF/A forbids a missing glyph. Finding it here lets the message name the user's own file.
pub fn check_glyphs(source: &str, files: &Files, template: &Template) -> Result<()> {
    let invisible =
        |letter: char| matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{fe00}'..='\u{fe0f}');
    let is_drawn = |letter: char| {
        template.fonts.iter().chain(fonts::built_in()).any(|font| font.info().coverage.contains(letter as u32))
    };
    let letters: BTreeSet<char> =
        source.chars().filter(|letter| !letter.is_ascii() && !letter.is_whitespace()).collect();
    let lacking = letters.into_iter().filter(|letter| !invisible(*letter) && !is_drawn(*letter));
    let each = lacking.take(10).map(|letter| {
        let fault = msg!("glyph-missing", letter = letter, code = format!("U+{:04X}", letter as u32));
        Err(fault.at(files.search(letter).unwrap_or_default()))
    });
    all::<()>(each).map(drop)
}

impl Bundle {
    pub fn new(template: &Template, filled: Filled, pictures: Vec<Picture>, attachments: Vec<Attachment>) -> Bundle {
        let own = template.own.iter().map(|(name, file)| {
            (name.clone(), file.text.as_ref().map_or(file.bytes.clone(), |(text, _)| text.as_bytes().into()))
        });
        let project = pictures.iter().map(|picture| (picture.path.clone(), picture.bytes.clone()));
        let mut files: BTreeMap<String, Arc<[u8]>> = library().chain(own).chain(project).collect();
        // They are appended here, so that no template can leave them out.
        let mut source = filled.source.clone() + "\n";
        for (index, Attachment { name, bytes, source: is_source }) in attachments.into_iter().enumerate() {
            let (kind, shown) = (if is_source { "source" } else { "data" }, quoted(&name));
            let options =
                format!("relationship: \"{kind}\", mime-type: \"{}\", description: {shown}", media_type(&name));
            source += &format!("#pdf.attach({shown}, read(\"/attached/{index}\", encoding: none), {options})\n");
            files.insert(format!("attached/{index}"), bytes);
        }
        files.insert(MAIN.to_owned(), source.into_bytes().into());
        Bundle { files, filled, pictures }
    }

    pub fn check_glyphs(&self, files: &Files, template: &Template) -> Result<()> {
        check_glyphs(&self.filled.source, files, template)
    }

    /// Sets the document as PDF/A-3b. That standard wants a date, so without one it is 1 January 1970.
    pub fn typeset(&self, files: &Files, template: &Template, date: Option<Date>) -> Result<Typeset> {
        self.check_glyphs(files, template)?;
        let main = String::from_utf8_lossy(&self.files[MAIN]).into_owned();
        let world = Arc::new(Sealed::new(main, &self.files, template, date)?);
        let options = PdfOptions {
            creator: Smart::Custom(Some(concat!("protokol ", env!("CARGO_PKG_VERSION")).to_owned())),
            timestamp: world.date.or(Datetime::from_ymd(1970, 1, 1)).map(Timestamp::new_utc),
            standards: PdfStandards::new(&[PdfStandard::A_3b]).map_err(|_| msg!("internal-fault"))?,
            tagged: false,
            ..PdfOptions::default()
        };
        let sealed = world.clone();
        let set = move || {
            let Warned { output, warnings } = typst::compile::<PagedDocument>(&*sealed);
            let document = output?;
            if document.pages().len() > LONG_DOCUMENT {
                // The export can then reuse the memory of the layout's cache.
                comemo::evict(0);
            }
            typst_pdf::pdf(&document, &options).map(|pdf| (pdf, document, warnings))
        };
        let outcome = guard::run(!template.own.is_empty(), self.filled.source.len(), set)
            .map_err(|why| why.at(template.first_span()))?;

        let blame = Blame { files, template, filled: &self.filled, pictures: &self.pictures, world: &*world };
        match outcome {
            Ok((pdf, document, warnings)) => Ok(Typeset { pdf, warnings: blame.warnings(&warnings), document }),
            Err(errors) => Err(blame.errors(&errors)),
        }
    }
}
