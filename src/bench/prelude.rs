//! The names that every method, and every part of the bench, uses.

pub use super::Bench;
pub use super::export::Estimate;
pub use crate::data::Column;
pub(crate) use crate::diagnostic::msg;
pub use crate::diagnostic::{Message, Result, all, both};
pub use crate::formula::Math;
pub(crate) use crate::formula::math;
pub use crate::programme::{Datum, Formula, Limit, Link, Linked, Located, Number, OneOrMany, Part, Text, Tolerance};
pub use crate::quantity::{Unit, Wide};
pub use crate::record::{Code, Verdict};
pub use crate::worksheet::{Check, Clause, Extent, Finding, Measured, Requirement, Source, Term, Worksheet, term};
pub use schemars::JsonSchema;
pub use serde::Deserialize;

pub const MI: Source = Source::Mi3592;
pub const RD: Source = Source::Rd50453;
pub const OST: Source = Source::Ost10597;
pub const GOST: Source = Source::Gost8736;
pub const GUM: Source = Source::Jcgm100;
pub const PLAIN: &Unit = &Unit::NONE;
