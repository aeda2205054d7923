//! The methods: a file for each, in a folder for each standard.
//!
//! A method is a struct of its keys. It takes what the programme and the data give from the [`Bench`],
//! and writes its formulas on the worksheet.

mod bench;
mod checkpoints;
mod conclusion;
pub mod export;
mod fitting;
pub mod general;
mod measurement;
pub mod mi3592;
mod normality;
pub mod ost10597;
pub mod rd50453;
mod standards;
pub mod uncertainty;

pub use bench::Form;

use crate::diagnostic::Result;
use crate::programme::Located;
use crate::worksheet::Worksheet;
pub use bench::Bench;

pub trait Method {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()>;

    /// The characteristics whose results it takes, if it names them otherwise than by `{from: id}`.
    fn needs(&self) -> Option<Vec<Located<String>>> {
        None
    }
}

/// What every method's file uses.
pub mod prelude {
    pub use super::export::Estimate;
    pub use super::{Bench, Method};
    pub use crate::data::Column;
    pub(crate) use crate::diagnostic::msg;
    pub use crate::diagnostic::{Message, Result, all, both};
    pub use crate::programme::{
        Datum, Formula, Limit, Link, Linked, Located, Number, OneOrMany, Part, Text, Tolerance,
    };
    pub use crate::quantity::{Unit, Wide};
    pub use crate::record::{Code, Verdict};
    pub use crate::worksheet::{Check, Clause, Extent, Source, Term, Worksheet, term};
    pub use schemars::JsonSchema;
    pub use serde::Deserialize;

    pub const MI: Source = Source::Mi3592;
    pub const RD: Source = Source::Rd50453;
    pub const OST: Source = Source::Ost10597;
    pub const GOST: Source = Source::Gost8736;
    pub const GUM: Source = Source::Jcgm100;
    pub const PLAIN: &Unit = &Unit::NONE;
}
