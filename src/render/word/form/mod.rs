//! A laboratory's own Word form. Its tags are minijinja's, with `p` and `tr` for those that take a paragraph or a row.
//!
//! `open` reads the archive, `script` turns each part with tags into a template, `fields` checks their names,
//! `fill` runs them, and `assemble` puts a part together from what they gave.

mod assemble;
mod fields;
mod fill;
mod graft;
mod open;
mod script;
mod tags;

pub use fields::ResultNames;
pub use open::Form;
