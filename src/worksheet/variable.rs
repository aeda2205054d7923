//! A named quantity on the worksheet: how it is called, what it holds, and how it is shown.

use super::{Clause, with_unit};
use crate::diagnostic::{Catalogue, Language, Message, msg};
use crate::formula::{Array, Expr, Math};
use crate::programme::Datum;
use crate::quantity::{Decimal, Unit};
use crate::record::Value;
use std::sync::Arc;

/// The digits of an intermediate result. A substitution shows more where it needs them to read true.
pub const DIGITS: usize = 5;
const PRECISE_DIGITS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    /// A value that is large beside its error.
    Precise,
    Count,
    Flag,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub(super) name: String,
    pub(super) symbol: Math,
    pub(super) title: Message,
    pub(super) unit: Unit,
    /// The unit of the recorded digits, if the data came in another one.
    pub(super) recorded_in: Option<Unit>,
    /// Its name in the record's `results` or `points`.
    pub(super) public: Option<Arc<str>>,
    /// Other characteristics may take it, although the record does not list it.
    pub(super) linkable: bool,
    pub(super) style: Style,
    /// It may be undefined or infinite: the SD of one reading, the degrees of freedom of an exact value.
    pub(super) optional: bool,
    /// Its unit is only shown: to the formulas of other characteristics it is a plain number.
    pub(super) plain_when_linked: bool,
    /// Left out of tables and lists.
    pub(super) hidden: bool,
    /// It has so many rows, even if its formula is a constant.
    pub(super) rows: Option<usize>,
}

/// A quantity with its name in formulas and its symbol. The catalogue titles it as `q-NAME`.
pub fn term(name: &str, symbol: impl Into<Math>, unit: &Unit) -> Term {
    Term {
        name: name.to_owned(),
        symbol: symbol.into(),
        title: msg!(format!("q-{name}")),
        unit: unit.clone(),
        recorded_in: None,
        public: None,
        linkable: false,
        style: Style::Plain,
        optional: false,
        plain_when_linked: false,
        hidden: false,
        rows: None,
    }
}

impl Term {
    pub fn titled(self, title: Message) -> Term {
        Term { title, ..self }
    }

    pub fn with_rows(self, rows: Option<usize>) -> Term {
        Term { rows, ..self }
    }

    pub fn public(self) -> Term {
        Term { public: Some(self.name.as_str().into()), ..self }
    }

    pub fn public_as(self, name: &str) -> Term {
        Term { public: Some(name.into()), ..self }
    }

    pub fn linkable(self) -> Term {
        Term { linkable: true, ..self }
    }

    pub fn precise(self) -> Term {
        Term { style: Style::Precise, ..self }
    }

    pub fn count(self) -> Term {
        Term { style: Style::Count, ..self }
    }

    pub fn flag(self) -> Term {
        Term { style: Style::Flag, ..self }
    }

    pub fn optional(self) -> Term {
        Term { optional: true, ..self }
    }

    pub fn optional_if(self, optional: bool) -> Term {
        Term { optional, ..self }
    }

    pub fn plain_when_linked(self) -> Term {
        Term { plain_when_linked: true, ..self }
    }

    pub fn hidden(self) -> Term {
        Term { hidden: true, ..self }
    }

    pub fn recorded_in(self, unit: &Unit) -> Term {
        Term { recorded_in: Some(unit.clone()).filter(|unit| *unit != self.unit), ..self }
    }

    /// The same quantity where nobody recorded it, and so in its working unit.
    pub(super) fn computed(self) -> Term {
        Term { recorded_in: None, ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn unit(&self) -> &Unit {
        &self.unit
    }

    pub fn title(&self) -> &Message {
        &self.title
    }

    /// Whether it is a count or a yes or no, which need no formula.
    pub(super) fn is_counted(&self) -> bool {
        matches!(self.style, Style::Count | Style::Flag)
    }

    pub(super) fn table_unit(&self) -> &Unit {
        self.recorded_in.as_ref().unwrap_or(&self.unit)
    }
}

#[derive(Clone, Debug)]
pub(super) enum Origin {
    Given,
    Same(usize),
    Formula { tree: Expr, operands: Vec<usize>, clause: Clause },
    Procedure { operands: Vec<usize>, clause: Clause },
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub term: Term,
    pub array: Array,
    pub origin: Origin,
    /// The numbers as they were written: one list, or one for each group.
    pub data: Vec<Vec<Datum>>,
    /// For a column of words: each word, and its symbol if it has one.
    pub labels: Vec<String>,
    pub symbols: Vec<Math>,
    /// The unit that each row was given in, and the power of ten that leads to it; empty if they share the usual one.
    pub own_units: Vec<(Unit, i32)>,
    /// For a mean: the power of ten of the last digit that each row must show.
    pub places: Vec<i32>,
    /// For groups: what each reading of a row is called, if all the rows agree.
    pub items: Vec<Message>,
    /// Whether a legend has said what its symbol means.
    pub explained: bool,
}

impl Variable {
    pub fn new(term: Term, array: Array, origin: Origin) -> Variable {
        Variable {
            term,
            array,
            origin,
            data: Vec::new(),
            labels: Vec::new(),
            symbols: Vec::new(),
            own_units: Vec::new(),
            places: Vec::new(),
            items: Vec::new(),
            explained: false,
        }
    }

    pub fn recorded(term: Term, array: Array, data: Vec<Vec<Datum>>) -> Variable {
        Variable { data, ..Variable::new(term, array, Origin::Given) }
    }

    pub fn datum(&self, row: usize, item: usize) -> Option<&Datum> {
        match self.array {
            Array::Single(_) => self.data.first()?.first(),
            Array::Column(_) => self.data.first()?.get(row),
            Array::Groups(_) => self.data.get(row)?.get(item),
        }
    }

    pub fn value(&self, row: usize) -> Value {
        let number = self.array.at(row, 0).get();
        match (self.labels.get(row), self.term.style) {
            (Some(label), _) => Value::Text(label.clone()),
            _ if !number.is_finite() => Value::Null,
            (_, Style::Count) => Value::Count(number as i64),
            (_, Style::Flag) => Value::Flag(number != 0.0),
            _ => Value::Number(number),
        }
    }

    /// The element in the working unit, with at least `digits` digits unless it was written with fewer.
    pub fn decimal(&self, row: usize, item: usize, digits: usize) -> Decimal {
        let number = self.array.at(row, item).get();
        let digits = if self.term.style == Style::Precise { digits.max(PRECISE_DIGITS) } else { digits };
        let short = Decimal::significant(number, digits);
        match (self.datum(row, item), self.places.get(row).or(self.places.first())) {
            (Some(datum), _) if self.term.recorded_in.is_none() => datum.recorded,
            (Some(_), _) => Decimal::from_f64(number, 15),
            (_, Some(place)) => {
                let fine = Decimal::from_f64(number, 15).rounded_to(short.exponent.min(place - 1)).trimmed();
                fine.rounded_to(fine.exponent.min(*place))
            }
            _ => short,
        }
    }

    /// The element as a number in a formula or a sentence.
    pub fn shown(&self, row: usize, item: usize, digits: usize, words: &Catalogue) -> String {
        match self.array.at(row, item).get() {
            number if number.is_nan() => "—".to_owned(),
            number if number.is_infinite() => if number > 0.0 { "∞" } else { "−∞" }.to_owned(),
            _ => self.decimal(row, item, digits).show(words.language),
        }
    }

    /// The element as a table shows it: a reading exactly as it was recorded.
    pub fn cell(&self, row: usize, words: &Catalogue) -> String {
        match (self.value(row), self.datum(row, 0)) {
            (Value::Text(label), _) => label,
            (Value::Flag(flag), _) => words.text(&if flag { msg!("yes") } else { msg!("no") }),
            (Value::Number(_), Some(datum)) => datum.recorded.show(words.language),
            _ => self.shown(row, 0, DIGITS, words),
        }
    }

    /// The element with the unit that it was given in, if the rows have units of their own.
    pub fn in_own_unit(&self, row: usize, language: Language) -> Option<String> {
        let (unit, shift) = self.own_units.get(row)?;
        let number = match self.datum(row, 0).filter(|_| unit == self.term.table_unit()) {
            Some(datum) => datum.recorded,
            None => Decimal::from_f64(self.array.at(row, 0).get(), 12).shifted(*shift),
        };
        Some(with_unit(number.show(language), unit))
    }

    /// One decimal more than the finest reading of each group, in the working unit.
    pub fn places_for_mean(&self) -> Vec<i32> {
        let place = |datum: &Datum| match self.term.recorded_in {
            None => datum.recorded.exponent,
            Some(_) => Decimal::from_f64(datum.get(), 15).exponent,
        };
        self.data.iter().map(|group| group.iter().map(place).min().unwrap_or(0).min(0) - 1).collect()
    }
}
