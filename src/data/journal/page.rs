//! One sheet of a journal, and what an instrument has of the sheets.

use crate::data::grid::Grid;
use crate::diagnostic::{Diagnostic, Faults, Span};
use std::ops::Range;

pub struct Page {
    pub name: String,
    pub grid: Grid,
    pub heading: Range<u32>,
    /// That of the serial numbers.
    pub column: u32,
    /// The row after the last one of `range`. The grid goes on, to show what that leaves out.
    pub end: u32,
}

#[derive(Default)]
pub struct Instrument {
    /// The first cell with its serial number.
    pub span: Span,
    /// Its rows on each sheet.
    pub(super) rows: Vec<Vec<u32>>,
    /// The first cell of each further block of its rows on the journal's own sheet.
    pub(super) resumptions: Vec<Span>,
    /// What its rows suggest when they are held against the others'. Its protocol knows nothing of those.
    pub doubts: Vec<Diagnostic>,
    /// What keeps it from getting a protocol.
    pub faults: Faults,
}
