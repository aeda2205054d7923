//! The cells of a sheet as text, each with what it holds, whatever file they came from.

use super::units;
use crate::diagnostic::{Argument, Faults, Result, Span, msg};
use crate::programme::{Located, Text};
use crate::quantity::{Numeral, Unit};
use crate::source::{cell_address, limits};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// What a cell holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Nature {
    #[default]
    Empty,
    /// The mark of a reading that was not taken.
    Dash,
    Word,
    /// A number as text, with or without a known unit.
    Typed,
    /// A number and a word, which may be the laboratory's own unit.
    OwnUnit,
    /// A workbook's number, so its point is a decimal point.
    Stored,
    /// The same from a formula over its own row.
    FromRow,
    /// The same from a formula that sums up its own column.
    Total,
    Date,
    Error,
    /// A formula saved without its value.
    Uncomputed,
    /// Covered by a merged cell.
    Merged,
}

impl Nature {
    pub fn is_stored(self) -> bool {
        matches!(self, Nature::Stored | Nature::FromRow | Nature::Total)
    }

    pub fn is_number(self) -> bool {
        self == Nature::Typed || self.is_stored()
    }

    pub fn is_filled(self) -> bool {
        !matches!(self, Nature::Empty | Nature::Merged)
    }

    pub fn is_blank(self) -> bool {
        !self.is_filled() || self == Nature::Dash
    }
}

/// How the source was cut into cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cut {
    /// It is written inside the programme.
    #[default]
    Inline,
    Workbook,
    /// At commas, so a decimal comma splits a number in two.
    Commas,
    /// At spaces, so a blank cell leaves no trace.
    Spaces,
    /// At any other separator, or not at all.
    Delimiter,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    line: u32,
    first: u32,
}

/// A row of the grid and a column of it, both from 0.
pub type Position = (u32, u32);

#[derive(Debug, Default)]
pub struct Grid {
    pub cut: Cut,
    pub origin: Span,
    /// Columns of the file that lie to the left of the grid.
    pub left: u32,
    /// The lines that a workbook hides, or filters out.
    pub hidden: BTreeSet<u32>,
    /// The runs of columns that it hides, from 1.
    pub hidden_columns: Vec<std::ops::RangeInclusive<u32>>,
    /// For one instrument's rows of a journal: how many rows above them are the heading. Its lines have gaps that mean nothing.
    pub journal_heading: Option<u32>,
    /// The texts of all cells, and where each ends.
    text: String,
    ends: Vec<u32>,
    natures: Vec<Nature>,
    rows: Vec<Row>,
    /// For each merged cell, the line and the column of its corner.
    corners: BTreeMap<Position, (u32, u32)>,
    /// The place of each cell, if the table is written inside the programme.
    inline: Vec<Span>,
    /// The last text that followed a number, and what it made of the cell.
    last_suffix: (String, Nature),
}

impl Grid {
    pub fn new(file: u32, cut: Cut, left: u32) -> Grid {
        Grid { cut, left, origin: Span { file, line: 1, column: 0 }, ..Grid::default() }
    }

    pub fn inline(lines: Vec<Vec<Located<Text>>>, origin: Span) -> Grid {
        let mut grid = Grid { origin, ..Grid::default() };
        for line in lines.iter().filter(|line| !line.is_empty()) {
            grid.rows.push(Row { line: grid.height() + 1, first: grid.ends.len() as u32 });
            for cell in line {
                grid.push_text(cell);
                grid.inline.push(cell.span);
            }
        }
        grid
    }

    pub fn start_row(&mut self, line: u32) -> Result<()> {
        if self.rows.len() >= limits::ROWS || self.ends.len() > limits::CELLS {
            return Err(
                msg!("data-too-large", rows = limits::ROWS, cells = limits::CELLS).at(Span { line, ..self.origin })
            );
        }
        self.rows.push(Row { line, first: self.ends.len() as u32 });
        Ok(())
    }

    pub fn push(&mut self, text: &str, nature: Nature) {
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
        self.natures.push(nature);
    }

    /// Adds a cell of which only the text is known.
    pub fn push_text(&mut self, text: &str) {
        if Numeral::scan_plain(text).is_some() {
            return self.push(text, Nature::Typed);
        }
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{200b}');
        let nature = match Numeral::scan(text).filter(|numeral| numeral.value().is_some()) {
            _ if text.is_empty() => Nature::Empty,
            _ if is_blank(text) => Nature::Dash,
            None => Nature::Word,
            Some(numeral) if numeral.rest.is_empty() => Nature::Typed,
            Some(numeral) => self.nature_before(numeral.rest),
        };
        self.push(text, nature);
    }

    fn nature_before(&mut self, suffix: &str) -> Nature {
        if self.last_suffix.0 != suffix {
            let of_unit = |unit: Unit| if unit.is_known() { Nature::Typed } else { Nature::OwnUnit };
            self.last_suffix = (
                suffix.to_owned(),
                units::known(suffix).or_else(|| Unit::after_number(suffix)).map_or(Nature::Word, of_unit),
            );
        }
        self.last_suffix.1
    }

    /// Adds a cell that is covered by the one at this line and column of the grid.
    pub fn push_merged(&mut self, corner: (u32, u32)) {
        let row = self.height() - 1;
        self.corners.insert((row, self.width(row)), corner);
        self.push("", Nature::Merged);
    }

    pub fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    fn cells(&self, row: u32) -> std::ops::Range<usize> {
        let first = |row: usize| self.rows.get(row).map_or(self.ends.len(), |row| row.first as usize);
        first(row as usize)..first(row as usize + 1)
    }

    /// The number of cells in a row, blank ones included.
    pub fn width(&self, row: u32) -> u32 {
        self.cells(row).len() as u32
    }

    fn index(&self, (row, column): Position) -> Option<usize> {
        self.cells(row).nth(column as usize)
    }

    #[inline]
    pub fn text(&self, at: Position) -> &str {
        let start = |index: usize| index.checked_sub(1).map_or(0, |before| self.ends[before] as usize);
        self.index(at).map_or("", |index| &self.text[start(index)..self.ends[index] as usize])
    }

    #[inline]
    pub fn nature(&self, at: Position) -> Nature {
        self.index(at).map_or(Nature::Empty, |index| self.natures[index])
    }

    /// The cell as a message quotes it: a workbook's number with the reader's own decimal mark.
    pub fn quote(&self, at: Position) -> Argument {
        match self.text(at).parse() {
            Ok(number) if self.nature(at).is_stored() => Argument::Number(number),
            _ => self.text(at).split_whitespace().collect::<Vec<_>>().join(" ").into(),
        }
    }

    /// The cell that gives a merged one its value; any other gives its own.
    pub fn corner(&self, at: Position) -> Position {
        let Some((line, column)) = self.corners.get(&at) else { return at };
        let row = self.rows.partition_point(|row| row.line < *line) as u32;
        if self.line(row) == *line { (row, *column) } else { at }
    }

    pub fn line(&self, row: u32) -> u32 {
        self.rows.get(row as usize).map_or(0, |row| row.line)
    }

    #[inline]
    pub fn span(&self, at: Position) -> Span {
        if self.cut != Cut::Inline {
            return Span { line: self.line(at.0), column: self.left + at.1 + 1, ..self.origin };
        }
        self.index(at).or(self.index((at.0, 0))).map_or(self.origin, |index| self.inline[index])
    }

    /// `B7`.
    pub fn address(&self, at: Position) -> String {
        cell_address(self.line(at.0), self.left + at.1 + 1)
    }
}

/// Whether a text is a number, with or without a unit of any kind.
pub fn is_number(text: &str) -> bool {
    Numeral::scan(text).is_some_and(|numeral| {
        numeral.value().is_some() && (numeral.rest.is_empty() || Unit::after_number(numeral.rest).is_some())
    })
}

/// Empty, or the dash that marks a reading not taken.
pub fn is_blank(text: &str) -> bool {
    matches!(text, "" | "-" | "–" | "—" | "−")
}

/// The refusal of a sheet that has more cells than can be read.
pub fn too_large() -> Faults {
    msg!("workbook-too-many-cells", limit = limits::NUMBERS).into()
}

pub fn column_letters(number: u32) -> String {
    cell_address(0, number).trim_end_matches('0').to_owned()
}
