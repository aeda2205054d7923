//! The methods: a file for each, in a folder for each standard.
//!
//! A method is a struct of its keys. It takes what the programme and the data give from the [`Bench`],
//! and writes its formulas on the worksheet.

pub mod general;
pub mod mi3592;
pub mod ost10597;
pub mod rd50453;
pub mod uncertainty;

use crate::bench::Bench;
use crate::diagnostic::Result;
use crate::programme::{Located, Text};
use crate::worksheet::Worksheet;

pub trait Method {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()>;

    /// The standards that it names under keys of its own.
    fn standards(&self) -> &[Located<Text>] {
        &[]
    }

    /// The characteristics whose results it takes, if it names them otherwise than by `{from: id}`.
    fn needs(&self) -> Option<Vec<Located<String>>> {
        None
    }
}

/// What every method's file uses.
mod prelude {
    pub use super::Method;
    pub use crate::bench::prelude::*;
}
