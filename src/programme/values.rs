//! The kinds of value that keys take: text, numbers with units, dates, links.

use super::marks;
use crate::diagnostic::{Language, Message, Result, Span, msg};
use crate::formula::{self, Dimensions, Expr};
use crate::quantity::{Decimal, Quantity, Reckoning, Unit, Wide};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use std::borrow::Cow;
use std::marker::PhantomData;

/// The name under which a [`Located`] asks the deserializer for its span.
pub(super) const LOCATED: &str = "$located";

/// The same for a [`Marked`] and its spelling.
pub(super) const MARKED: &str = "$marked";

/// A text as it reads.
#[derive(Deserialize)]
struct Plain(String);

/// A text with its parameters marked.
#[derive(Deserialize)]
#[serde(rename = "$marked")]
pub(super) struct Marked(pub String);

/// A value and where it was written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Located<T> {
    pub value: T,
    pub span: Span,
}

impl<T> Located<T> {
    pub fn new(value: T, span: Span) -> Self {
        Located { value, span }
    }
}

impl<T> std::ops::Deref for Located<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Located<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        struct Pair<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Pair<T> {
            type Value = Located<T>;
            fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str("a span and a value")
            }
            fn visit_seq<A: SeqAccess<'de>>(self, mut pair: A) -> Result<Located<T>, A::Error> {
                let [file, line, column] = pair.next_element()?.unwrap_or_default();
                let value = pair.next_element()?.ok_or_else(|| A::Error::custom(""))?;
                Ok(Located { value, span: Span { file, line, column } })
            }
        }
        source.deserialize_newtype_struct(LOCATED, Pair(PhantomData))
    }
}

impl<T: JsonSchema> JsonSchema for Located<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn schema_id() -> Cow<'static, str> {
        format!("Located<{}>", T::schema_id()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T>()
    }
}

/// Gives a type that is written as one scalar its schema, and its `Deserialize` through `$parse`.
macro_rules! scalar {
    ($kind:ident, $schema:tt, $parse:expr) => {
        scalar!($kind from $crate::programme::values::Marked, $schema, $parse);
    };
    ($kind:ident from $text:ty, $schema:tt, $parse:expr) => {
        impl schemars::JsonSchema for $kind {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($kind).into()
            }

            fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
                schemars::json_schema!($schema)
            }
        }

        impl<'de> serde::Deserialize<'de> for $kind {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                let parse: fn(&str, Span) -> Option<$kind> = $parse;
                let text = $crate::programme::Located::<$text>::deserialize(source)?;
                parse(&text.0, text.span).ok_or_else(|| serde::de::Error::custom(""))
            }
        }
    };
}
pub(super) use scalar;

/// Text with its own spelling: `007`, `1.10` and `no` stay as they are.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Text(pub String);

scalar!(Text from Plain, {"description": "Text; it keeps its spelling.\nru: Текст; печатается так, как написан.", "type": ["string", "number", "boolean", "null"]}, |text, _| {
    Some(Text(text.to_owned()))
});

impl std::ops::Deref for Text {
    type Target = str;
    fn deref(&self) -> &str {
        &self.0
    }
}

scalar!(Unit from Plain, {"description": "A unit, such as мкЗв/ч.\nru: Единица величины, например мкЗв/ч.", "type": ["string", "number"], "format": "unit"}, |text, _| {
    Unit::parse(text)
});

/// A number from the programme or the data: its value in the working unit, its digits, and its origin.
#[derive(Clone, Copy, Debug, Default)]
pub struct Datum {
    pub value: Wide,
    pub recorded: Decimal,
    pub span: Span,
}

impl Datum {
    pub fn get(&self) -> f64 {
        self.value.get()
    }

    /// A number that nobody wrote.
    pub fn derived(value: impl Into<Wide>) -> Datum {
        let value = value.into();
        Datum { value, recorded: Decimal::significant(value.get(), 10), span: Span::NOWHERE }
    }
}

#[derive(Clone, Debug)]
pub struct Number {
    pub quantity: Quantity,
    pub span: Span,
}

scalar!(
    Number,
    {"description": "A number, with a point or a comma, and optionally a unit.\nru: Число с точкой или запятой; можно с единицей.", "type": ["number", "string"], "format": "quantity"},
    |text, span| Some(Number { quantity: Number::quantity(text)?, span })
);

impl Number {
    /// A number with its unit. With a parameter in it, it may be a formula: `0.25*$upper`.
    pub(super) fn quantity(text: &str) -> Option<Quantity> {
        marks::quantity(text).or_else(|| {
            let tree = parse_formula(Some(text).filter(|text| marks::is_marked(text))?).ok()?;
            let (tree, unit) = Dimensions::new(&|_| Unit::NONE, &Unit::NONE).convert(&tree, None).ok()?;
            let value = Some(tree.at(Wide::NAN).get()).filter(|value| value.is_finite())?;
            Some(Quantity { number: Decimal::from_f64(value, 15), unit: Some(unit).filter(|unit| !unit.is_none()) })
        })
    }

    /// A bare number is in `unit` already.
    pub fn convert(&self, unit: &Unit, reckoning: Reckoning) -> Result<Datum> {
        let Quantity { number, unit: written } = &self.quantity;
        let value = match written {
            // Is `u: 2 %` on a plain number 0.02, or 2 % of it?
            Some(written) if unit.is_none() => {
                return Err(msg!("number-stray-unit", unit = written.text()).at(self.span));
            }
            Some(written) => {
                written.conversion_to(unit, reckoning).map_err(|why| why.at(self.span))?.apply(number.wide())
            }
            None => number.wide(),
        };
        let recorded = if value.get() == number.get() { *number } else { Decimal::from_f64(value.get(), 12) };
        Ok(Datum { value, recorded, span: self.span })
    }

    pub fn value(&self, unit: &Unit) -> Result<Datum> {
        self.convert(unit, Reckoning::Value)
    }

    pub fn difference(&self, unit: &Unit) -> Result<Datum> {
        self.convert(unit, Reckoning::Difference)
    }

    /// An error or an SD, which cannot be negative.
    pub fn bound(&self, unit: &Unit) -> Result<Datum> {
        self.such(unit, |value| value >= 0.0, "number-negative")
    }

    pub fn positive(&self, unit: &Unit) -> Result<Datum> {
        self.such(unit, |value| value > 0.0, "number-not-positive")
    }

    /// The same number with `%` read as 0.01, for a key that is a fraction by nature.
    pub fn fraction(&self) -> Result<Number> {
        let own = self.quantity.unit.clone().unwrap_or_default();
        let factor =
            own.conversion_to(&Unit::default(), Reckoning::Difference).map_err(|why| why.at(self.span))?.factor;
        let scaled = Decimal::from_f64((self.quantity.number.wide() * factor).get(), 15);
        let number = if own.is_none() { self.quantity.number } else { scaled };
        Ok(Number { quantity: Quantity { number, unit: None }, span: self.span })
    }

    pub fn probability(&self) -> Result<Datum> {
        self.fraction()?.such(&Unit::default(), |value| value > 0.0 && value < 1.0, "number-not-probability")
    }

    fn such(&self, unit: &Unit, holds: fn(f64) -> bool, refusal: &'static str) -> Result<Datum> {
        let datum = self.difference(unit)?;
        if holds(datum.get()) { Ok(datum) } else { Err(msg!(refusal, value = datum.get()).at(self.span)) }
    }

    /// An optional error or SD; zero if it is left out.
    pub fn bound_or_zero(number: &Option<Number>, unit: &Unit) -> Result<Datum> {
        number.as_ref().map_or(Ok(Datum::default()), |number| number.bound(unit))
    }

    /// The two ends of a range, the lower first.
    pub fn ends([low, high]: &[Number; 2], unit: &Unit) -> Result<[Datum; 2]> {
        let ends = [low.value(unit)?, high.value(unit)?];
        if ends[0].get() < ends[1].get() { Ok(ends) } else { Err(msg!("range-reversed").at(low.span)) }
    }
}

/// A formula, or a lone number in any spelling: `1 000`, `50 кПа`. A parameter in it keeps its unit.
pub(super) fn parse_formula(text: &str) -> Result<Expr, Message> {
    let operand = |value: &str, _: &str| match Quantity::parse(value) {
        Some(Quantity { number, unit: Some(unit) }) => Ok(format!("({})", Expr::Measure(number, unit))),
        Some(Quantity { number, unit: None }) => Ok(format!("({})", Expr::Number(number))),
        None => formula::parse(value).map(|_| format!("({value})")),
    };
    match marks::quantity(text) {
        Some(Quantity { number, unit: None }) => Ok(Expr::Number(number)),
        // `2x` and `2 x` are a forgotten multiplication sign, not two of a unit.
        Some(Quantity { number, unit: Some(unit) }) if !matches!(unit.text(), "x" | "х") => {
            Ok(Expr::Measure(number, unit))
        }
        _ => formula::parse(&marks::spelt(text, operand)?),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date(pub jiff::civil::Date);

scalar!(
    Date from Plain,
    {"description": "A date: 2026-03-12 or 12.03.2026.\nru: Дата: 2026-03-12 или 12.03.2026.", "type": "string", "format": "day"},
    |text, _| Date::parse(text)
);

impl Serialize for Date {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(&self.0)
    }
}

impl Date {
    pub fn parse(text: &str) -> Option<Date> {
        let text = text.trim_end_matches(['г', '.', ' ']);
        let [year, month, day] = match (text.split('-').collect::<Vec<_>>(), text.split('.').collect::<Vec<_>>()) {
            (parts, _) if parts.len() == 3 => [parts[0], parts[1], parts[2]],
            (_, parts) if parts.len() == 3 => [parts[2], parts[1], parts[0]],
            _ => return None,
        };
        let year = year.parse().ok().filter(|year| (1900..=9999).contains(year))?;
        jiff::civil::Date::new(year, month.parse().ok()?, day.parse().ok()?).ok().map(Date)
    }

    pub fn show(self, language: Language) -> String {
        if language == Language::Ru { self.0.strftime("%d.%m.%Y").to_string() } else { self.0.to_string() }
    }
}

/// The result of another characteristic.
/// ru: Результат другой характеристики.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Link {
    /// The id of the characteristic whose result is taken. `id.a1` takes one result of several.
    /// ru: Имя (id) характеристики, результат которой берётся. Запись `id.a1` выбирает один результат из нескольких.
    pub from: Located<Text>,
}

impl Link {
    /// The id, and the name of the result if there is one.
    pub fn split(from: &str) -> (&str, Option<&str>) {
        from.split_once('.').map_or((from, None), |(id, name)| (id, Some(name.trim_start_matches("results."))))
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged, inline)]
pub enum Linked<T> {
    #[serde(rename = "$other")]
    Own(T),
    #[serde(rename = "$from")]
    From(Link),
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged, inline)]
pub enum OneOrMany<T> {
    #[serde(rename = "$other")]
    One(T),
    #[serde(rename = "$list")]
    Many(Vec<T>),
}

impl<T> Default for OneOrMany<T> {
    fn default() -> Self {
        OneOrMany::Many(Vec::new())
    }
}

impl<T> std::ops::Deref for OneOrMany<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        match self {
            OneOrMany::One(one) => std::slice::from_ref(one),
            OneOrMany::Many(many) => many,
        }
    }
}

impl<T> std::ops::DerefMut for OneOrMany<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            OneOrMany::One(one) => std::slice::from_mut(one),
            OneOrMany::Many(many) => many,
        }
    }
}

impl<T: Serialize> Serialize for OneOrMany<T> {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.iter())
    }
}

/// A value, or the ends of a range, as they were written.
pub fn span_text(ends: &[Datum], language: Language) -> String {
    ends.iter().map(|end| end.recorded.show(language)).collect::<Vec<_>>().join(" … ")
}
