//! The cells of a table as text, whatever file they came from.

use crate::diagnostic::{Result, Span, msg};
use crate::programme::{Located, Text};
use crate::quantity::{Numeral, Quantity};
use crate::source::limits;
use std::ops::RangeInclusive;

/// What a workbook knows about a cell beyond its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Nature {
    #[default]
    Text,
    /// Stored as a number, so its point is a decimal point.
    Number,
    /// The stored value of a formula over the cells of its own column.
    Total,
    Date,
    Error,
    /// A formula saved without its value.
    Uncomputed,
    /// Under a merged cell whose corner lies this many rows above.
    Merged(u32),
}

#[derive(Clone, Copy, Debug, Default)]
struct Cell {
    start: u32,
    end: u32,
    nature: Nature,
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
    pub file: u32,
    text: String,
    cells: Vec<Cell>,
    rows: Vec<Row>,
    /// Columns of the file that lie to the left of the grid.
    left: u32,
    /// The place of each cell, if the table is written inside the programme.
    inline: Vec<Span>,
    pub origin: Span,
    /// Cells are cut at commas, so a decimal comma splits a number in two.
    pub by_commas: bool,
    /// Cells are cut at spaces, so a blank one leaves no trace.
    pub by_spaces: bool,
}

/// The rows and columns, from 1, that a `range` keeps.
#[derive(Clone, Debug)]
pub struct Window {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

impl Window {
    pub const ALL: Window = Window { rows: 1..=u32::MAX, columns: 1..=u32::MAX };

    pub fn parse(text: &Located<Text>) -> Result<Window> {
        let corner = |address: &str, open: u32| {
            let address = crate::diagnostic::to_latin(&address.trim().replace('$', "").to_uppercase());
            let (letters, digits) = address.split_at(address.bytes().take_while(u8::is_ascii_uppercase).count());
            let column = letters.bytes().take(4).fold(0, |sum, letter| sum * 26 + u32::from(letter - b'A') + 1);
            Some((if digits.is_empty() { open } else { digits.parse().ok()? }, column))
                .filter(|_| (1..=3).contains(&letters.len()))
        };
        let corners = text.split_once(':').and_then(|(first, last)| corner(first, 1).zip(corner(last, u32::MAX)));
        let window = corners.map(|((top, left), (bottom, right))| Window { rows: top..=bottom, columns: left..=right });
        window
            .filter(|window| !window.rows.is_empty() && !window.columns.is_empty())
            .ok_or_else(|| msg!("data-range", text = &text.0).at(text.span))
    }
}

impl Grid {
    pub fn new(file: u32, left: u32) -> Grid {
        Grid { file, left, origin: Span { file, line: 1, column: 0 }, ..Grid::default() }
    }

    pub fn inline(lines: Vec<Vec<Located<Text>>>, origin: Span) -> Grid {
        let mut grid = Grid { origin, ..Grid::default() };
        for line in lines.iter().filter(|line| !line.is_empty()) {
            grid.rows.push(Row { line: line[0].span.line, first: grid.cells.len() as u32 });
            for cell in line {
                grid.push(cell, Nature::Text);
                grid.inline.push(cell.span);
            }
        }
        grid
    }

    pub fn is_inline(&self) -> bool {
        self.file == 0
    }

    pub fn start_row(&mut self, line: u32) -> Result<()> {
        if self.rows.len() >= limits::ROWS || self.cells.len() > limits::CELLS {
            let span = Span { file: self.file, line, column: 0 };
            return Err(msg!("data-too-large", rows = limits::ROWS, cells = limits::CELLS).at(span));
        }
        self.rows.push(Row { line, first: self.cells.len() as u32 });
        Ok(())
    }

    pub fn push(&mut self, text: &str, nature: Nature) {
        let start = self.text.len() as u32;
        self.text.push_str(text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{200b}'));
        self.cells.push(Cell { start, end: self.text.len() as u32, nature });
    }

    pub fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    /// The number of cells in a row, blank ones included.
    pub fn width(&self, row: u32) -> u32 {
        let first = |row: u32| self.rows.get(row as usize).map_or(self.cells.len() as u32, |row| row.first);
        first(row + 1) - first(row)
    }

    fn index(&self, (row, column): Position) -> Option<usize> {
        (column < self.width(row)).then(|| (self.rows[row as usize].first + column) as usize)
    }

    pub fn text(&self, at: Position) -> &str {
        self.index(at).map_or("", |index| &self.text[self.cells[index].start as usize..self.cells[index].end as usize])
    }

    pub fn nature(&self, at: Position) -> Nature {
        self.index(at).map_or(Nature::Text, |index| self.cells[index].nature)
    }

    /// The cell that gives a merged one its value.
    pub fn corner(&self, at: Position) -> Position {
        let Nature::Merged(up) = self.nature(at) else { return at };
        let line = self.line(at.0).saturating_sub(up);
        let row = self.rows.partition_point(|row| row.line < line) as u32;
        if self.line(row) == line { (row, at.1) } else { at }
    }

    pub fn line(&self, row: u32) -> u32 {
        self.rows.get(row as usize).map_or(0, |row| row.line)
    }

    pub fn span(&self, at: Position) -> Span {
        if !self.is_inline() {
            return Span { file: self.file, line: self.line(at.0), column: self.left + at.1 + 1 };
        }
        self.index(at).or(self.index((at.0, 0))).map_or(self.origin, |index| self.inline[index])
    }

    /// The filled cells of a row, with their columns.
    pub fn filled(&self, row: u32) -> impl Iterator<Item = (u32, &str)> {
        (0..self.width(row)).map(move |column| (column, self.text((row, column)))).filter(|(_, text)| !text.is_empty())
    }

    /// A blank row, a comment, or a rule drawn with dashes.
    pub fn is_idle(&self, row: u32) -> bool {
        let ruled = |text: &str| text.len() >= 3 && text.chars().all(|letter| "-=_*+:| ".contains(letter));
        self.filled(row).next().is_none_or(|(column, first)| {
            let comment =
                first.starts_with('#') && self.nature((row, column)) == Nature::Text && !is_excel_error(first);
            comment || first.starts_with("//") || ruled(first) && self.filled(row).all(|(_, text)| ruled(text))
        })
    }
}

/// `#N/A`, `#ЗНАЧ!` and the `#####` of a narrow column start like comments and are none.
fn is_excel_error(text: &str) -> bool {
    text.len() > 2 && !text.contains(' ') && (text.ends_with(['!', '?', '#']) || text.contains('/'))
}

pub fn is_number(text: &str) -> bool {
    Numeral::scan(text).is_some_and(|numeral| {
        if numeral.rest.is_empty() { numeral.value().is_some() } else { Quantity::parse(text).is_some() }
    })
}

/// Empty, or the dash that marks a reading not taken.
pub fn is_blank(text: &str) -> bool {
    matches!(text, "" | "-" | "–" | "—" | "−")
}

/// The refusal of a sheet that has more cells than can be read.
pub fn too_large() -> crate::diagnostic::Faults {
    msg!("workbook-too-many-cells", limit = crate::source::limits::NUMBERS).into()
}
