//! One group of a table's rows, by the values that tell it from the others.

use super::selection::{is_same, quantity};
use super::words::Stroke;
use crate::diagnostic::{Catalogue, Language, Message, Span, msg};
use crate::quantity::{Quantity, Reckoning, Unit, compare};
use indexmap::IndexMap;
use std::cmp::Ordering;

/// The value of one column of `by`.
#[derive(Clone, Debug)]
pub struct Setting {
    /// As `by` names it.
    pub column: String,
    /// As the first cell of the group has it; `up` or `down` for a stroke.
    pub text: String,
    /// The unit in the column's heading.
    pub unit: Option<Unit>,
    pub is_stroke: bool,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Group(pub Vec<Setting>);

impl Setting {
    /// A value that the programme plans, before there are any data.
    pub fn planned(column: &str, text: &str, span: Span) -> Setting {
        let stroke = Stroke::named_in(text).filter(|_| is_direction(column));
        let text = stroke.map_or(text, |stroke| stroke.label()).to_owned();
        Setting { column: column.to_owned(), text, unit: None, is_stroke: stroke.is_some(), span }
    }

    /// Its value if it is a number, with the unit of its cell or else of its heading.
    pub fn quantity(&self) -> Option<Quantity> {
        quantity(&self.text).map(|own| Quantity { unit: own.unit.or(self.unit.clone()), ..own })
    }

    /// How it compares with a quantity. A bare number is in the unit of the other.
    pub fn against(&self, other: &str) -> Option<Ordering> {
        let (Quantity { number, unit }, other) = (self.quantity()?, quantity(other)?);
        let value = match unit.zip(other.unit.or(self.unit.clone())) {
            Some((own, theirs)) => own.conversion_to(&theirs, Reckoning::Value).ok()?.apply(number.wide()).get(),
            None => number.get(),
        };
        Some(compare(value, other.number.get()))
    }

    pub fn is(&self, wanted: &str) -> bool {
        match self.against(wanted) {
            _ if self.is_stroke => Stroke::named_in(wanted).is_some_and(|stroke| stroke.label() == self.text),
            Some(order) => order.is_eq(),
            None => quantity(&self.text).is_none() && is_same(&self.text, wanted),
        }
    }

    /// The heading of its column in a document.
    pub fn title(&self, words: &Catalogue) -> String {
        if self.column == "direction" { words.text(&msg!("heading-of-direction")) } else { self.column.clone() }
    }

    /// Its value in a document, with its unit.
    pub fn shown(&self, words: &Catalogue) -> String {
        match quantity(&self.text) {
            _ if self.is_stroke => words.text(&msg!(format!("direction-{}", self.text))),
            Some(Quantity { number, unit }) => match unit.as_ref().or(self.unit.as_ref()) {
                Some(unit) => format!("{}\u{a0}{}", number.show(words.language), unit.text()),
                None => number.show(words.language),
            },
            None => self.text.clone(),
        }
    }
}

/// A cell as a document prints it. A number takes the language's decimal mark, and any other text stays as it is.
pub fn in_document(cell: &str, language: Language) -> String {
    let number = quantity(cell).filter(|quantity| quantity.unit.is_none() && quantity.number.exponent < 0);
    number.map_or(cell.to_owned(), |quantity| quantity.number.show(language))
}

/// Whether `by` means the strokes by this name.
pub fn is_direction(name: &str) -> bool {
    super::words::names("direction").iter().any(|known| known.to_lowercase() == name.to_lowercase())
}

impl Group {
    pub fn span(&self) -> Span {
        self.0.first().map(|setting| setting.span).unwrap_or_default()
    }

    /// Its value in each column.
    pub fn values(&self) -> IndexMap<String, String> {
        self.0.iter().map(|setting| (setting.column.clone(), setting.text.clone())).collect()
    }

    /// The group in a sentence: «Предел 600 мВ, прямой ход».
    pub fn name(&self, words: &Catalogue) -> Message {
        let each = self.0.iter().map(|setting| match setting.is_stroke {
            true => msg!(format!("group-stroke-{}", setting.text)),
            false => msg!("group-setting", column = &setting.column, value = setting.shown(words)),
        });
        msg!("verbatim", text = each.collect::<Vec<_>>())
    }

    /// Whether it has each value that a group of another characteristic has.
    pub fn lies_in(&self, other: &Group) -> bool {
        other.0.iter().all(|theirs| self.0.iter().any(|own| own.column == theirs.column && own.is(&theirs.text)))
    }
}
