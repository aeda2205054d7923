//! Record to document. For the PDF minijinja fills a template, and Typst sets the result. `word` writes DOCX.

mod blame;
mod context;
mod escape;
mod filters;
mod fonts;
mod guard;
mod ink;
mod jinja;
mod lint;
mod particulars;
mod precedents;
mod raster;
mod settings;
mod tables;
mod template;
pub mod word;
mod wording;
mod world;

pub use blame::Picture;
pub use context::{Edition, Kind, of as context};
#[cfg(test)]
pub use escape::{Draft, json, protected, string};
pub use guard::has_runaway;
pub use ink::Area;
pub use jinja::{Content, Filled, check_syntax, fill};
#[cfg(test)]
pub use precedents::Precedents;
pub use settings::Settings;
pub use template::Template;
pub use world::{Attachment, Bundle, Typeset, preload};
