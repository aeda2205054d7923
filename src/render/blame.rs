//! Typst's errors and warnings, pointed at the user's own template or picture and never into the generated source.

use super::Filled;
use super::template::{Template, span_at};
use crate::diagnostic::{Diagnostic, Faults, Severity, Span, msg};
use crate::source::Files;
use std::sync::Arc;
use typst::diag::SourceDiagnostic;
use typst::syntax::{FileId, VirtualRoot};
use typst::{World, WorldExt};

pub const MAIN: &str = "main.typ";
const MOST_REPORTED: usize = 10;

/// A file of the project that a template asked for.
pub struct Picture {
    /// Where Typst looks for it.
    pub path: String,
    /// Its name among the project's files.
    pub name: String,
    pub bytes: Arc<[u8]>,
}

pub struct Blame<'a> {
    pub files: &'a Files,
    pub template: &'a Template,
    pub filled: &'a Filled,
    pub pictures: &'a [Picture],
    pub world: &'a dyn World,
}

pub fn path_of(id: FileId) -> Option<&'static str> {
    (*id.get().root() == VirtualRoot::Project).then(|| id.get().vpath().get_without_slash())
}

impl Blame<'_> {
    /// The innermost place in the user's own files, else in ours; and whether it is the user's.
    fn place(&self, told: &SourceDiagnostic) -> (Span, bool) {
        let Blame { files, template, .. } = self;
        let spans = std::iter::once(told.span).chain(told.trace.iter().map(|call| call.span.into()));
        let places = spans.filter_map(|span| match (path_of(span.id()?)?, self.world.range(span)?.start) {
            (MAIN, offset) => self.filled.origin(files, template, offset),
            (name, offset) => template
                .text(files, name)
                .map(|(text, file)| (span_at(&text, file, offset), template.own.contains_key(name))),
        });
        let places: Vec<(Span, bool)> = places.collect();
        places.iter().find(|(_, is_own)| *is_own).or(places.first()).copied().unwrap_or_default()
    }

    /// The project's picture that the faulty code shows.
    fn picture(&self, told: &SourceDiagnostic) -> Option<&Picture> {
        let range = self.world.range(told.span).filter(|_| told.span.id() == Some(self.world.main()))?;
        let code = self.filled.source.get(range)?;
        self.pictures.iter().find(|picture| code.contains(&picture.path))
    }

    /// The fault, and whether the user's own files are to blame.
    fn error(&self, told: &SourceDiagnostic) -> (Faults, bool) {
        let (span, is_own) = self.place(told);
        // PDF/A wants a profile for a CMYK picture, and Typst says so of the document as a whole.
        if told.message.contains("CMYK") {
            let own = self.template.own.values().map(|file| (&file.name, &file.bytes));
            let mut all = self.pictures.iter().map(|picture| (&picture.name, &picture.bytes)).chain(own);
            if let Some((name, _)) = all.find(|(_, bytes)| is_cmyk(bytes)) {
                return (msg!("picture-cmyk", path = name).at(self.files.whole(name)), true);
            }
        }
        match self.picture(told).filter(|_| !is_own) {
            Some(Picture { name, .. }) => (msg!("picture-unreadable", path = name).at(self.files.whole(name)), true),
            None => (msg!("template-typst", detail = told.message.as_str()).at(span), is_own),
        }
    }

    pub fn errors(&self, told: &[SourceDiagnostic]) -> Faults {
        let worded: Vec<_> = told.iter().take(MOST_REPORTED).map(|error| self.error(error)).collect();
        let any_own = worded.iter().any(|(_, is_own)| *is_own);
        if !any_own
            && self.world.source(self.world.main()).is_ok_and(|main| main.root().diagnosis().errors)
            && let Some((span, detail)) = self.filled.broken_syntax(self.files, self.template)
        {
            return msg!("template-typst", detail = detail).at(span);
        }
        let mut faults = Faults::default();
        worded.into_iter().filter(|(_, is_own)| *is_own || !any_own).for_each(|(fault, _)| faults.add(fault));
        faults
    }

    pub fn warnings(&self, told: &[SourceDiagnostic]) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for told in told.iter().take(MOST_REPORTED) {
            let message = match told.message.strip_prefix("unknown font family: ") {
                Some(name) => msg!("template-font-replaced", name = name),
                None => msg!("template-typst-warning", detail = told.message.as_str()),
            };
            let warning = Diagnostic::new(Severity::Warning, self.place(told).0, message);
            warnings.extend((!warnings.contains(&warning)).then_some(warning));
        }
        warnings
    }
}

/// Whether the frame of a JPEG picture has four components (ITU-T T.81, B.2.2).
fn is_cmyk(bytes: &[u8]) -> bool {
    let mut rest = bytes.strip_prefix(b"\xff\xd8").unwrap_or_default();
    while let [0xff, marker, high, low, body @ ..] = rest {
        if matches!(marker, 0xc0..=0xc3) {
            return body.get(5) == Some(&4);
        }
        rest = rest.get(2 + usize::from(u16::from_be_bytes([*high, *low]))..).unwrap_or_default();
    }
    false
}
