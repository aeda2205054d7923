//! Which columns of a table are which of the method's, and on what evidence.

use super::view::At;
use crate::data::Doubt;
use crate::data::words::Stroke;
use crate::diagnostic::{Faults, Message, Span, msg};
use crate::quantity::Unit;

/// Why a column is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    /// The programme gives its heading or its place.
    Chosen,
    Name,
    Stroke,
    /// It is one of several that are numbered.
    Numbered,
    /// Its values keep near its neighbours', and are not computed from them.
    Values,
    /// The layout, or the method's order of columns, puts it there.
    Order,
}

/// Why a column among the readings is none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aside {
    Name,
    Words,
    Disagrees,
    Computed,
}

/// A column of the table that is taken.
#[derive(Clone, Debug)]
pub struct Lane {
    pub column: u32,
    pub evidence: Evidence,
    /// The stroke that its heading names, and the cell that does.
    pub stroke: Option<(Stroke, At)>,
    /// The unit that the programme states.
    pub unit: Option<Unit>,
}

#[derive(Default)]
pub struct Binding {
    /// For each of the method's columns: one lane, one for each reading of a row, or none.
    pub lanes: Vec<Vec<Lane>>,
    pub aside: Vec<(u32, Aside)>,
    /// Beyond so many columns nothing has a meaning.
    pub width: u32,
    pub doubts: Vec<(Span, Doubt)>,
    pub faults: Faults,
}

impl Lane {
    pub fn new(column: u32, evidence: Evidence) -> Lane {
        Lane { column, evidence, stroke: None, unit: None }
    }
}

impl Binding {
    pub fn columns(&self, wanted: Option<usize>) -> Vec<u32> {
        wanted.iter().flat_map(|wanted| &self.lanes[*wanted]).map(|lane| lane.column).collect()
    }

    /// Every column that is taken, ascending.
    pub fn taken(&self) -> Vec<u32> {
        let mut all: Vec<u32> = self.lanes.iter().flatten().map(|lane| lane.column).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl Evidence {
    pub fn in_words(self) -> Message {
        match self {
            Evidence::Chosen => msg!("evidence-chosen"),
            Evidence::Name => msg!("evidence-name"),
            Evidence::Stroke => msg!("evidence-stroke"),
            Evidence::Numbered => msg!("evidence-numbered"),
            Evidence::Values => msg!("evidence-values"),
            Evidence::Order => msg!("evidence-order"),
        }
    }
}

impl Aside {
    pub fn in_words(self) -> Message {
        match self {
            Aside::Name => msg!("aside-name"),
            Aside::Words => msg!("aside-words"),
            Aside::Disagrees => msg!("aside-disagrees"),
            Aside::Computed => msg!("aside-computed"),
        }
    }
}
