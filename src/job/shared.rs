//! The parts of a job that no instrument changes: its programme as written, its layout and its logo.
//! A journal reads them once, so all its protocols are of one state of those files.

use crate::diagnostic::{Language, Result, Span};
use crate::programme::Draft;
use crate::render::Template;
use crate::render::word::Form;
use crate::source::{Files, Kept, Role};
use std::sync::Arc;

/// What a protocol looks like.
#[derive(Clone)]
pub struct Layout {
    pub template: Template,
    /// A laboratory's own Word form, which takes the place of a template folder.
    pub form: Option<Arc<Form>>,
}

/// Where a layout comes from, by its name among the files.
#[derive(Clone, PartialEq)]
pub enum Origin {
    BuiltIn,
    Folder(String),
    Form(String),
}

#[derive(Default)]
pub struct Shared {
    draft: Kept<(), Draft>,
    layouts: Kept<(Origin, Language), Layout>,
    logos: Kept<String, ()>,
}

impl Layout {
    pub fn built_in(language: Language) -> Layout {
        Layout { template: Template::built_in(language), form: None }
    }

    fn read(files: &Files, origin: &Origin, named_at: Span, language: Language) -> Result<Layout> {
        Ok(match origin {
            Origin::BuiltIn => Layout::built_in(language),
            Origin::Folder(name) => Layout { template: Template::load(files, name, named_at, language)?, form: None },
            Origin::Form(name) => {
                let form = Form::open(&files.read(name, Role::Template, named_at)?, files.whole(name))?;
                Layout { form: Some(Arc::new(form)), ..Layout::built_in(language) }
            }
        })
    }
}

impl Shared {
    pub fn draft(&self, files: &Files, name: &str, overrides: &[String]) -> Result<Draft> {
        self.draft.get_or_read(files, (), || Draft::read(files, name, overrides))
    }

    pub fn layout(&self, files: &Files, origin: Origin, named_at: Span, language: Language) -> Result<Layout> {
        let read = || Layout::read(files, &origin, named_at, language);
        let mut layout = self.layouts.get_or_read(files, (origin.clone(), language), read)?;
        layout.template.words = layout.template.words.afresh();
        Ok(layout)
    }

    /// Adds the logo to the files.
    pub fn read_logo(&self, files: &Files, name: &str, named_at: Span) -> Result<()> {
        self.logos.get_or_read(files, name.to_owned(), || files.read(name, Role::Picture, named_at).map(drop))
    }
}
