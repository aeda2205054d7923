//! What a method asks of a table, and what it gets.

use crate::diagnostic::{Message, Span};
use crate::programme::{Datum, Located};
use crate::quantity::{Reckoning, Unit};

/// What a column holds, which decides what a blank cell in it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Says where a reading was taken. A blank is an error.
    Key,
    /// A blank is a missing reading.
    Reading,
    /// Belongs with the other cells of its row. A blank beside a filled cell is an error.
    Paired,
    /// A key that is a word.
    Label,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub name: String,
    pub kind: Kind,
    pub required: bool,
    /// Whether a blank form has it although it is optional.
    pub usual: bool,
    /// A label that is taken where it is plainly there, and never changes how the rest is read.
    pub incidental: bool,
    pub unit: Unit,
    pub reckoning: Reckoning,
    /// Columns without a unit that share a family take the first unit that one of them states.
    pub family: String,
}

impl Column {
    pub fn new(kind: Kind, name: &str, unit: &Unit) -> Column {
        let (name, unit) = (name.to_owned(), unit.clone());
        Column {
            name,
            kind,
            required: true,
            usual: false,
            incidental: false,
            unit,
            reckoning: Reckoning::Value,
            family: String::new(),
        }
    }

    pub fn key(name: &str, unit: &Unit) -> Column {
        Column::new(Kind::Key, name, unit)
    }

    pub fn reading(name: &str, unit: &Unit) -> Column {
        Column::new(Kind::Reading, name, unit)
    }

    pub fn paired(name: &str, unit: &Unit) -> Column {
        Column::new(Kind::Paired, name, unit)
    }

    pub fn label(name: &str) -> Column {
        Column::new(Kind::Label, name, &Unit::default())
    }

    pub fn optional(self) -> Column {
        Column { required: false, ..self }
    }

    /// One of several ways to give the data, and the one that blank forms take.
    pub fn usual(self) -> Column {
        Column { usual: true, ..self.optional() }
    }

    pub fn incidental(self) -> Column {
        Column { incidental: true, ..self.optional() }
    }

    /// An SD or a difference, which converts without a temperature's offset.
    pub fn difference(self) -> Column {
        Column { reckoning: Reckoning::Difference, ..self }
    }

    pub fn is_numeric(&self) -> bool {
        self.kind != Kind::Label
    }

    /// Whether both hold values of one quantity.
    pub fn is_like(&self, other: &Column) -> bool {
        self.unit == other.unit && self.family == other.family
    }

    pub fn family(self, family: &str) -> Column {
        Column { family: family.to_owned(), ..self }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Series {
    pub name: String,
    /// Its heading in the data.
    pub heading: Located<String>,
    /// The unit of each datum's value.
    pub unit: Unit,
    /// The unit of each datum's recorded digits.
    pub recorded_unit: Unit,
    pub numbers: Vec<Datum>,
    pub labels: Vec<Located<String>>,
    /// For a key: the values whose cells state another unit than the column's, each with that unit.
    pub own_units: Vec<(f64, Unit)>,
}

/// A reading that is not there.
#[derive(Clone, Copy, Debug)]
pub struct Blank {
    pub span: Span,
    /// The first key of its row.
    pub key: Option<f64>,
    /// At the end of a row or column, which may simply be shorter than the others.
    pub trailing: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub series: Vec<Series>,
    /// The columns that [`Split::carried`](crate::programme::Split) asks for, each under the name that it gives.
    pub carried: Vec<Series>,
    pub rows: usize,
    pub blanks: Vec<Blank>,
    /// The place and label of each total, mean or remark that was left out.
    pub skipped: Vec<(Span, String)>,
    pub doubtful: Vec<(Span, Doubt)>,
    pub span: Span,
}

impl Table {
    pub fn has(&self, name: &str) -> bool {
        self.series.iter().any(|series| series.name == name)
    }

    /// Moves a column out of the table.
    pub fn take(&mut self, name: &str) -> Option<Series> {
        self.series.iter().position(|series| series.name == name).map(|at| self.series.remove(at))
    }

    /// The same for a required column, which is always there.
    pub fn required(&mut self, name: &str) -> Series {
        self.take(name).unwrap_or_default()
    }
}

/// Something in a table that may not have been read as it was meant.
#[derive(Clone, Debug)]
pub enum Doubt {
    /// A column that was left out or pooled, and may matter.
    Column(Message),
    /// A row that may or may not hold readings.
    Row(Message),
    /// A unit that may have been missed or misread.
    Unit(Message),
}

/// What a filled cell is to the table that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Title,
    Heading,
    Unit,
    Value,
    /// A word that is data, such as a stroke.
    Label,
    Summary,
    Note,
    Unused,
}
