//! The grid as a table is read from it: row by row, or turned on its side for `layout: columns`.

use crate::data::grid::{Cut, Grid, Nature, Position};
use crate::diagnostic::{Argument, Span};
use crate::programme::Date;
use crate::quantity::{Decimal, Numeral};
use std::rc::Rc;

/// A row and a column of a view.
pub type At = (u32, u32);

#[derive(Clone)]
pub struct View<'a> {
    pub grid: &'a Grid,
    /// Once it is turned: the rows of the grid that are its columns.
    turned: Option<Rc<[u32]>>,
    pub height: u32,
    /// The method has a unit of the laboratory's own, so `10 имп` is a number.
    has_own_units: bool,
}

/// `#N/A`, `#ЗНАЧ!` and the `#####` of a narrow column start like comments and are none.
fn is_excel_error(text: &str) -> bool {
    text.len() > 2 && !text.contains(' ') && (text.ends_with(['!', '?', '#']) || text.contains('/'))
}

impl<'a> View<'a> {
    pub fn of(grid: &'a Grid, has_own_units: bool) -> View<'a> {
        View { grid, turned: None, height: grid.height(), has_own_units }
    }

    /// These rows, as columns.
    pub fn turned(&self, rows: &[u32]) -> View<'a> {
        let height = rows.iter().filter_map(|row| self.filled(*row).last()).max().map_or(0, |last| last + 1);
        View { turned: Some(rows.into()), height, ..self.clone() }
    }

    pub fn is_turned(&self) -> bool {
        self.turned.is_some()
    }

    pub fn width(&self, row: u32) -> u32 {
        self.turned.as_ref().map_or_else(|| self.grid.width(row), |rows| rows.len() as u32)
    }

    pub fn position(&self, (row, column): At) -> Position {
        let Some(rows) = &self.turned else { return (row, column) };
        (rows.get(column as usize).copied().unwrap_or(self.grid.height()), row)
    }

    /// Where a cell of the grid is in the view, if it is there.
    pub fn locate(&self, (row, column): Position) -> Option<At> {
        let Some(rows) = &self.turned else { return Some((row, column)) };
        Some((column, rows.binary_search(&row).ok()? as u32))
    }

    pub fn text(&self, at: At) -> &'a str {
        self.grid.text(self.position(at))
    }

    pub fn nature(&self, at: At) -> Nature {
        self.grid.nature(self.position(at))
    }

    pub fn span(&self, at: At) -> Span {
        self.grid.span(self.position(at))
    }

    pub fn quote(&self, at: At) -> Argument {
        self.grid.quote(self.position(at))
    }

    pub fn address(&self, at: At) -> String {
        self.grid.address(self.position(at))
    }

    pub fn corner(&self, at: At) -> At {
        if self.nature(at) != Nature::Merged {
            return at;
        }
        self.locate(self.grid.corner(self.position(at))).unwrap_or(at)
    }

    pub fn is_number(&self, at: At) -> bool {
        let nature = self.nature(at);
        nature.is_number() || nature == Nature::OwnUnit && self.has_own_units
    }

    pub fn is_word(&self, at: At) -> bool {
        let nature = self.nature(at);
        nature == Nature::Word || nature == Nature::OwnUnit && !self.has_own_units
    }

    /// A workbook's date, or one that is typed.
    pub fn is_date(&self, at: At) -> bool {
        self.nature(at) == Nature::Date || Date::parse(self.text(at)).is_some()
    }

    pub fn starts_with_digit(&self, at: At) -> bool {
        self.is_number(at) || self.text(at).starts_with(|letter: char| letter.is_ascii_digit())
    }

    /// A cell's number, whatever its unit: enough to compare it with its neighbours.
    pub fn number(&self, at: At) -> Option<Decimal> {
        Numeral::scan(self.text(at)).filter(|_| self.is_number(at))?.value()
    }

    pub fn value(&self, at: At) -> Option<f64> {
        self.number(at).map(Decimal::get)
    }

    /// The columns of a row's filled cells.
    pub fn filled(&self, row: u32) -> impl Iterator<Item = u32> {
        (0..self.width(row)).filter(move |column| self.nature((row, *column)).is_filled())
    }

    /// The first of them.
    pub fn lead(&self, row: u32) -> Option<At> {
        self.filled(row).next().map(|column| (row, column))
    }

    pub fn numbers(&self, row: u32) -> impl Iterator<Item = u32> {
        (0..self.width(row)).filter(move |column| self.is_number((row, *column)))
    }

    pub fn has_numbers(&self, row: u32) -> bool {
        self.numbers(row).next().is_some()
    }

    /// A blank row, or a rule drawn with dashes.
    pub fn is_blank(&self, row: u32) -> bool {
        let is_rule = |text: &str| {
            text.len() >= 3 && (text.chars().all(|letter| "-=_*+:| ".contains(letter)) || text.starts_with("```"))
        };
        self.filled(row).all(|column| self.is_word((row, column)) && is_rule(self.text((row, column))))
    }

    /// In a workbook `#` is a letter like any other.
    pub fn is_comment(&self, row: u32) -> bool {
        let marks = |text: &str| text.starts_with('#') && !is_excel_error(text) || text.starts_with("//");
        self.grid.cut != Cut::Workbook && !self.is_turned() && self.lead(row).is_some_and(|lead| marks(self.text(lead)))
    }

    pub fn is_idle(&self, row: u32) -> bool {
        self.is_blank(row) || self.is_comment(row)
    }

    /// The rows from this one on that are not idle.
    pub fn busy_from(&self, first: u32) -> impl Iterator<Item = u32> {
        (first..self.height).filter(|row| !self.is_idle(*row))
    }

    /// Whether a blank line stands right above.
    pub fn follows_gap(&self, row: u32) -> bool {
        let spans_lines = |row: u32| {
            self.filled(row).any(|column| self.text((row, column)).contains('\n')) && self.grid.cut != Cut::Workbook
        };
        row > 0
            && (self.lead(row - 1).is_none()
                || !self.is_turned()
                    && self.grid.journal_heading.is_none()
                    && self.grid.line(row) > self.grid.line(row - 1) + 1
                    && !spans_lines(row - 1))
    }

    /// Whether its numbers, two or more, run 1, 2, 3, once or several times over.
    pub fn counts_up(&self, row: u32) -> bool {
        let (mut last, mut highest) = (0.0, 0.0f64);
        let runs = self.numbers(row).all(|column| {
            let number =
                self.number((row, column)).filter(|number| number.exponent == 0).map_or(f64::NAN, Decimal::get);
            let follows = number == last + 1.0 || number == 1.0;
            (last, highest) = (number, highest.max(number));
            follows
        });
        runs && highest > 1.0
    }
}
