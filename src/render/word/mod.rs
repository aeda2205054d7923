//! Record to DOCX: our own layout as a Word document, or a laboratory's own form filled in.

mod data_table;
mod document;
mod equation;
mod form;
mod grid;
mod lines;
mod package;
mod pictures;
mod sections;
mod sheet;
mod starter;
mod steps;
mod styles;
mod text;
mod theme;
mod xml;

pub use document::document;
pub use form::{Form, ResultNames};
pub use starter::starter;
