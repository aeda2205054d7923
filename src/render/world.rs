//! Typst as a library. It sees a fixed set of files and fonts: no disk, no packages, no clock.

use super::template::{BUILT_IN, Template, span_at};
use super::{Area, Filled, fonts, guard, ink};
use crate::diagnostic::{Faults, Result, Span, msg};
use crate::formula::quoted;
use crate::programme::Date;
use crate::source::{Files, embedded};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock, Mutex};
use typst::diag::{FileError, FileResult, SourceDiagnostic};
use typst::foundations::{Bytes, Datetime, Duration, Smart};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, World, WorldExt};
use typst_layout::PagedDocument;
use typst_pdf::{PdfOptions, PdfStandard, PdfStandards, Timestamp};

const MAIN: &str = "main.typ";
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
}

/// A document that has been set.
pub struct Typeset {
    pub pdf: Vec<u8>,
    document: PagedDocument,
}

impl Typeset {
    /// Where a page, counted from 0, has something drawn.
    pub fn ink(&self, page: usize) -> Vec<Area> {
        self.document.pages().get(page).map_or(Vec::new(), |page| ink::of(&page.frame))
    }
}

struct Sealed {
    files: BTreeMap<String, Bytes>,
    main: Source,
    fonts: Vec<Font>,
    book: LazyHash<FontBook>,
    date: Option<Datetime>,
}

fn path_of(id: FileId) -> Option<&'static str> {
    (*id.get().root() == VirtualRoot::Project).then(|| id.get().vpath().get_without_slash())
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

impl Bundle {
    /// `project` holds the files that the template asked for, by the paths that it was given.
    pub fn new(
        template: &Template,
        filled: Filled,
        project: Vec<(String, Arc<[u8]>)>,
        attachments: Vec<Attachment>,
    ) -> Bundle {
        let library = embedded::TEMPLATES.iter().filter(|(name, _)| name.ends_with(".typ"));
        let library = library.flat_map(|(name, text)| {
            [name.to_string(), format!("{BUILT_IN}{name}")].map(|name| (name, text.as_bytes().into()))
        });
        let own = template.own.iter().map(|(name, file)| {
            (name.clone(), file.text.as_ref().map_or(file.bytes.clone(), |(text, _)| text.as_bytes().into()))
        });
        let mut files: BTreeMap<String, Arc<[u8]>> = library.chain(own).chain(project).collect();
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
        Bundle { files, filled }
    }

    /// PDF/A forbids a missing glyph. Finding it here lets the message name the user's own file.
    fn check_glyphs(&self, files: &Files, fonts: &[Font]) -> Result<()> {
        let invisible =
            |letter: char| matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{fe00}'..='\u{fe0f}');
        let letters: BTreeSet<char> =
            self.filled.source.chars().filter(|letter| !letter.is_ascii() && !letter.is_whitespace()).collect();
        let lacking = letters.into_iter().filter(|letter| {
            !invisible(*letter) && !fonts.iter().any(|font| font.info().coverage.contains(*letter as u32))
        });
        let mut faults = Faults::default();
        for letter in lacking.take(10) {
            faults.add(
                msg!("glyph-missing", letter = letter, code = format!("U+{:04X}", letter as u32))
                    .at(files.search(letter).unwrap_or_default()),
            );
        }
        faults.or(())
    }

    /// Sets the document as PDF/A-3b. That standard wants a date, so without one it is 1 January 1970.
    pub fn typeset(&self, files: &Files, template: &Template, date: Option<Date>) -> Result<Typeset> {
        let fonts: Vec<Font> = template.fonts.iter().chain(fonts::built_in()).cloned().collect();
        self.check_glyphs(files, &fonts)?;
        let id =
            RootedPath::new(VirtualRoot::Project, VirtualPath::new(MAIN).map_err(|_| msg!("internal-fault"))?).intern();
        let day = |Date(date): Date| Datetime::from_ymd(date.year().into(), date.month() as u8, date.day() as u8);
        let world = Arc::new(Sealed {
            main: Source::new(id, String::from_utf8_lossy(&self.files[MAIN]).into_owned()),
            files: self.files.iter().map(|(name, bytes)| (name.clone(), Bytes::new(bytes.clone()))).collect(),
            book: LazyHash::new(FontBook::from_fonts(&fonts)),
            fonts,
            date: date.and_then(day),
        });
        let options = PdfOptions {
            creator: Smart::Custom(Some(concat!("protokol ", env!("CARGO_PKG_VERSION")).to_owned())),
            timestamp: world.date.or(Datetime::from_ymd(1970, 1, 1)).map(Timestamp::new_utc),
            standards: PdfStandards::new(&[PdfStandard::A_3b]).map_err(|_| msg!("internal-fault"))?,
            tagged: false,
            ..PdfOptions::default()
        };
        let sealed = world.clone();
        let set = move || {
            let document = typst::compile::<PagedDocument>(&*sealed).output?;
            if document.pages().len() > LONG_DOCUMENT {
                // The export can then reuse the memory of the layout's cache.
                comemo::evict(0);
            }
            typst_pdf::pdf(&document, &options).map(|pdf| Typeset { pdf, document })
        };
        let outcome = guard::run(!template.own.is_empty(), self.filled.source.len(), set)
            .map_err(|why| why.at(template.first_span()))?;
        outcome.map_err(|errors| {
            let mut faults = Faults::default();
            let worded: Vec<_> =
                errors.iter().take(10).map(|error| self.reworded(files, template, &world, error)).collect();
            let any_own = worded.iter().any(|(_, own)| *own);
            if !any_own
                && world.main.root().diagnosis().errors
                && let Some((span, detail)) = self.filled.broken_syntax(files, template)
            {
                return msg!("template-typst", detail = detail).at(span);
            }
            worded.into_iter().filter(|(_, own)| *own || !any_own).for_each(|(fault, _)| faults.add(fault));
            faults
        })
    }

    /// Points at the user's own template or picture if either is to blame, never into the generated source,
    /// and says whether one was.
    fn reworded(&self, files: &Files, template: &Template, world: &Sealed, error: &SourceDiagnostic) -> (Faults, bool) {
        let spans = std::iter::once(error.span).chain(error.trace.iter().map(|call| call.span.into()));
        let places = spans.filter_map(|span| match (path_of(span.id()?)?, world.range(span)?.start) {
            (MAIN, offset) => self.filled.origin(files, template, offset),
            (name, offset) => template
                .text(files, name)
                .map(|(text, file)| (span_at(&text, file, offset), template.own.contains_key(name))),
        });
        let places: Vec<(Span, bool)> = places.collect();
        let code = world.range(error.span).and_then(|range| self.filled.source.get(range)).unwrap_or_default();
        let picture =
            self.filled.wanted.iter().find(|(path, _)| error.span.id() == Some(world.main.id()) && code.contains(path));
        match (places.iter().find(|(_, own)| *own), picture) {
            (None, Some((_, name))) => (msg!("picture-unreadable", path = name).into(), true),
            (own, _) => {
                let span = own.or(places.first()).map_or(Span::NOWHERE, |(span, _)| *span);
                (msg!("template-typst", detail = error.message.as_str()).at(span), own.is_some())
            }
        }
    }
}
