//! Products and powers of unit symbols, and conversion between them.

use super::decimal::{SUPERSCRIPTS, superscript};
use super::symbols::{self, Atom, BASES, Kind};
use super::{Decimal, Wide, numeral};
use crate::diagnostic::{Message, msg, nearest, to_latin};
use std::collections::BTreeMap;

/// A unit as it was written. The default is no unit at all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unit {
    text: String,
    factors: Vec<(Atom, f64)>,
}

/// Whether a number is a point on a scale or a distance along it: 20 °C is 293.15 K, but ±20 °C is ±20 K.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reckoning {
    Value,
    Difference,
}

#[derive(Clone, Copy, Debug)]
pub struct Conversion {
    pub factor: Wide,
    offset: Wide,
}

impl Conversion {
    pub fn changes_nothing(&self) -> bool {
        (self.factor, self.offset) == (Wide::ONE, Wide::ZERO)
    }

    pub fn apply(&self, value: Wide) -> Wide {
        if self.changes_nothing() { value } else { value * self.factor + self.offset }
    }
}

/// Names with spaces or digits in them, and the single symbols that stand for them.
const PHRASES: &[(&str, &str)] = &[
    ("мм рт. ст.", "mmHg"),
    ("мм рт.ст.", "mmHg"),
    ("мм рт ст", "mmHg"),
    ("мм.рт.ст.", "mmHg"),
    ("mm Hg", "mmHg"),
    ("мм вод. ст.", "mmAq"),
    ("мм вод.ст.", "mmAq"),
    ("mmH2O", "mmAq"),
    ("млн⁻¹", "ppm"),
    ("млн-1", "ppm"),
    ("℃", "°C"),
    ("℉", "°F"),
    ("degC", "°C"),
    ("deg C", "°C"),
    ("degF", "°F"),
    ("deg F", "°F"),
    ("град. С", "°C"),
    ("град.С", "°C"),
    ("град С", "°C"),
    ("º", "°"),
    ("˚", "°"),
    ("° C", "°C"),
    ("° С", "°C"),
    ("° F", "°F"),
    ("\u{2126}", "Ω"),
];

fn is_symbol_letter(letter: char) -> bool {
    letter.is_alphabetic() || "°%‰′″.".contains(letter)
}

/// Reads factors up to a closing bracket. Everything after a slash divides: `Дж/кг·К` is Дж/(кг·К).
fn product(text: &mut &str, depth: usize) -> Option<Vec<(Atom, f64)>> {
    let (mut factors, mut side) = (Vec::new(), 1.0);
    loop {
        *text = text.trim_start();
        let mut group = if let Some(inside) = text.strip_prefix('(').filter(|_| depth < 4) {
            *text = inside;
            let group = product(text, depth + 1)?;
            *text = text.strip_prefix(')')?;
            group
        } else if let Some(rest) = text.strip_prefix('1') {
            *text = rest;
            if !rest.is_empty() && !rest.trim_start().starts_with('/') {
                return None;
            }
            Vec::new()
        } else {
            let (symbol, rest) = text.split_at(text.find(|letter| !is_symbol_letter(letter)).unwrap_or(text.len()));
            if symbol.trim_matches('.').is_empty() {
                return None;
            }
            *text = rest;
            vec![(symbols::atom(symbol), 1.0)]
        };
        let raised = text.starts_with(['^', '⁻']) || text.starts_with(SUPERSCRIPTS);
        let written = if raised { text.to_string() } else { format!("^{text}") };
        if let Some((power, rest)) = numeral::power(&written).filter(|(power, _)| (1..10).contains(&power.abs())) {
            *text = &text[text.len() - rest.len()..];
            group.iter_mut().for_each(|(_, exponent)| *exponent *= f64::from(power));
        }
        factors.extend(group.into_iter().map(|(atom, exponent)| (atom, exponent * side)));
        *text = text.trim_start();
        if text.is_empty() || text.starts_with(')') {
            return Some(factors);
        }
        if text.starts_with('/') {
            side = -1.0;
        }
        *text = text.strip_prefix(['/', '·', '*', '×', '⋅', '∙']).unwrap_or(text);
    }
}

impl Unit {
    pub const NONE: Unit = Unit { text: String::new(), factors: Vec::new() };

    pub fn parse(text: &str) -> Option<Unit> {
        let text = text.trim();
        if text.is_empty() || text.len() > 120 {
            return text.is_empty().then(Unit::default);
        }
        let respell =
            |text: String, (from, to): &(&str, &str)| if text.contains(from) { text.replace(from, to) } else { text };
        let spelt = PHRASES.iter().fold(text.replace('\u{a0}', " "), respell);
        // A raised letter o is a common stand-in for the degree sign.
        let mut rest = if matches!(text, "оС" | "oC" | "оC" | "oС") { "°C" } else { spelt.as_str() };
        let factors = product(&mut rest, 0)?;
        rest.is_empty().then(|| Unit { text: if factors.is_empty() { "" } else { text }.to_owned(), factors })
    }

    /// The unit that follows a number, which cannot start with an operator.
    pub fn after_number(text: &str) -> Option<Unit> {
        (text.starts_with(is_symbol_letter) || text.starts_with(['℃', '℉']) || text.starts_with("1/")).then_some(())?;
        Unit::parse(text)
    }

    /// A unit that the code itself names.
    pub fn named(text: &str) -> Unit {
        Unit::parse(text).unwrap_or_default()
    }

    pub fn percent() -> Unit {
        Unit::named("%")
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_none(&self) -> bool {
        self.factors.is_empty()
    }

    /// Whether no symbol in it is the user's own.
    pub fn is_known(&self) -> bool {
        self.factors.iter().all(|(atom, _)| atom.dimension.is_some())
    }

    pub fn is_dimensionless(&self) -> bool {
        self.dimension().is_empty()
    }

    pub fn is_celsius(&self) -> bool {
        self.is_only(Kind::Celsius)
    }

    /// The power of temperature in its dimension, on whatever scale.
    pub fn temperature_power(&self) -> f64 {
        self.dimension().get("K").map_or(0.0, |power| *power as f64 / 1e6)
    }

    pub fn has_kelvins(&self) -> bool {
        self.factors.iter().any(|(atom, _)| atom.kind == Kind::Plain && atom.dimension == Some(symbols::TEMPERATURE))
    }

    fn is_only(&self, kind: Kind) -> bool {
        matches!(self.factors.as_slice(), [(atom, power)] if atom.kind == kind && *power == 1.0)
    }

    /// The sum of the powers of its symbols of one kind.
    fn power_of(&self, kind: Kind) -> f64 {
        self.factors.iter().filter(|(atom, _)| atom.kind == kind).map(|(_, power)| power).sum()
    }

    fn dimension(&self) -> BTreeMap<String, i64> {
        let mut powers: BTreeMap<String, f64> = BTreeMap::new();
        for (atom, exponent) in &self.factors {
            match atom.dimension {
                None => *powers.entry(format!("‹{}›", to_latin(&atom.symbol))).or_default() += exponent,
                Some(dimension) => {
                    for (base, power) in BASES.iter().zip(dimension).filter(|(_, power)| *power != 0) {
                        *powers.entry(base.to_string()).or_default() += f64::from(power) * exponent;
                    }
                }
            }
        }
        // In millionths, so that three thirds are a whole.
        let rounded = powers.into_iter().map(|(base, power)| (base, (power * 1e6).round() as i64));
        rounded.filter(|(_, power)| *power != 0).collect()
    }

    fn scale(&self) -> Wide {
        self.factors.iter().fold(Wide::ONE, |scale, (atom, power)| match power.fract() == 0.0 {
            true => scale * atom.scale.powi(*power as i32),
            false => scale * Wide::new(libm::pow(atom.scale.get(), *power)),
        })
    }

    fn composed(factors: impl IntoIterator<Item = (Atom, f64)>) -> Unit {
        let mut merged: Vec<(Atom, f64)> = Vec::new();
        for (atom, power) in factors {
            match merged.iter_mut().find(|(known, _)| known.symbol == atom.symbol) {
                Some((_, sum)) => *sum += power,
                None => merged.push((atom, power)),
            }
        }
        merged.retain(|(_, power)| power.abs() > 1e-9);
        let side = |sign: f64| -> Vec<String> {
            let shown = merged.iter().filter(|(_, power)| power * sign > 0.0);
            shown.map(|(atom, power)| raised(&atom.symbol, power.abs())).collect()
        };
        let (above, below) = (side(1.0).join("·"), side(-1.0));
        let above = if above.is_empty() && !below.is_empty() { "1".to_owned() } else { above };
        let text = match below.as_slice() {
            [] => above,
            [one] => format!("{above}/{one}"),
            many => format!("{above}/({})", many.join("·")),
        };
        Unit { text, factors: merged }
    }

    pub fn times(&self, other: &Unit) -> Unit {
        match (self.is_none(), other.is_none()) {
            (_, true) => self.clone(),
            (true, _) => other.clone(),
            _ => Unit::composed(self.factors.iter().chain(&other.factors).cloned()),
        }
    }

    pub fn per(&self, other: &Unit) -> Unit {
        self.times(&other.power(-1.0))
    }

    pub fn power(&self, exponent: f64) -> Unit {
        Unit::composed(self.factors.iter().map(|(atom, power)| (atom.clone(), power * exponent)))
    }

    /// The unit with each °C read as a plain number.
    pub fn without_celsius(&self) -> Unit {
        Unit::composed(self.factors.iter().filter(|(atom, _)| atom.kind != Kind::Celsius).cloned())
    }

    /// What a product is best reported in: `г·%` becomes `г`, and `мВ/В` a plain number.
    pub fn tidied(&self) -> Unit {
        match self.factors.as_slice() {
            [(_, power)] if *power == 1.0 => self.clone(),
            _ if self.is_dimensionless() => Unit::default(),
            all if all.iter().all(|(atom, _)| atom.kind != Kind::Fraction) => self.clone(),
            all => Unit::composed(all.iter().filter(|(atom, _)| atom.kind != Kind::Fraction).cloned()),
        }
    }

    /// The factor between two units of one dimension. A formula has no place for the offset of °F, so that has none.
    pub fn factor_to(&self, other: &Unit) -> Option<Wide> {
        self.ratio_to(other).filter(|_| self.power_of(Kind::Fahrenheit) == other.power_of(Kind::Fahrenheit))
    }

    fn ratio_to(&self, other: &Unit) -> Option<Wide> {
        let factor = || self.scale() / other.scale();
        (self.dimension() == other.dimension()).then(factor).filter(|factor| factor.get().is_normal())
    }

    /// What an angle adds to the ratio of two units: 2π for each revolution that becomes one. Between rad/s and Hz
    /// there is no factor, since a frequency need not be of revolutions.
    fn angular_factor(&self, other: &Unit) -> Result<Wide, Message> {
        let [angles, turns] = [Kind::Angle, Kind::Turn].map(|kind| self.power_of(kind) - other.power_of(kind));
        match (angles != 0.0, angles + turns == 0.0) {
            (true, true) => Ok((Wide::PI * Wide::new(2.0)).powi(turns as i32)),
            (true, false) if self.dimension().keys().eq(["s"]) => {
                Err(msg!("unit-angular", found = &self.text, wanted = &other.text))
            }
            _ => Ok(Wide::ONE),
        }
    }

    /// Where its zero lies, in kelvins.
    fn zero(&self) -> Wide {
        if self.is_only(Kind::Fahrenheit) {
            Decimal::new(45967, -2).wide() * self.scale()
        } else if self.is_celsius() {
            Decimal::new(27315, -2).wide()
        } else {
            Wide::ZERO
        }
    }

    /// The power of ten that turns a value in this unit into one in `other`, if they differ by nothing else.
    pub fn decimal_shift_to(&self, other: &Unit) -> Option<i32> {
        let conversion = self.conversion_to(other, Reckoning::Value).ok()?;
        let factor = super::Decimal::from_f64(conversion.factor.get(), 15);
        (factor.mantissa == 1 && conversion.offset.get() == 0.0).then_some(factor.exponent)
    }

    pub fn conversion_to(&self, other: &Unit, reckoning: Reckoning) -> Result<Conversion, Message> {
        let has = |unit: &Unit, kind| unit.factors.iter().any(|(atom, _)| atom.kind == kind);
        let rivals = [(Kind::AbsorbedDose, Kind::DoseEquivalent), (Kind::Angle, Kind::Fraction)];
        let crossed = rivals
            .into_iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .any(|(a, b)| has(self, a) && !has(self, b) && has(other, b) && !has(other, a));
        let ratio = self.ratio_to(other).filter(|_| !crossed).ok_or_else(|| self.mismatch(other))?;
        let shift = if reckoning == Reckoning::Value { self.zero() - other.zero() } else { Wide::ZERO };
        Ok(Conversion { factor: ratio * self.angular_factor(other)?, offset: shift / other.scale() })
    }

    /// Whether a value has the same number in both, however they are spelt.
    pub fn is_same_as(&self, other: &Unit) -> bool {
        self.conversion_to(other, Reckoning::Value)
            .is_ok_and(|conversion| conversion.factor.get() == 1.0 && conversion.offset.get() == 0.0)
    }

    /// The fraction that one of it is, for per cent, ppm and the like.
    pub fn share(&self) -> Option<Wide> {
        self.factor_to(&Unit::NONE).filter(|scale| *scale != Wide::ONE)
    }

    /// Whether a value in it can be stated in `other`.
    pub fn converts_to(&self, other: &Unit) -> bool {
        self.conversion_to(other, Reckoning::Value).is_ok()
    }

    /// The unit beside its dimension, for a message.
    pub fn described(&self) -> Message {
        let dimension = self.dimension();
        let powers: Vec<String> = dimension.iter().map(|(base, power)| raised(base, *power as f64 / 1e6)).collect();
        match (self.is_none(), self.is_known(), powers.is_empty()) {
            (true, ..) => msg!("unit-none"),
            (_, false, _) => msg!("unit-own", unit = &self.text),
            (_, _, true) => msg!("unit-described", unit = &self.text, dimension = "1"),
            _ => msg!("unit-described", unit = &self.text, dimension = powers.join("·")),
        }
    }

    fn mismatch(&self, other: &Unit) -> Message {
        let unknown = self.factors.iter().chain(&other.factors).find(|(atom, _)| atom.dimension.is_none());
        let near = unknown.and_then(|(atom, _)| nearest(&atom.symbol, symbols::SPELLINGS.iter().map(String::as_str)));
        let remedy = near.map_or(msg!("unit-remedy"), |name| msg!("suggest-nearest", name = name));
        msg!("unit-mismatch", found = self.described(), wanted = other.described(), remedy = remedy)
    }
}

fn raised(symbol: &str, power: f64) -> String {
    match power {
        1.0 => symbol.to_owned(),
        _ if power.fract() == 0.0 => format!("{symbol}{}", superscript(power as i32)),
        _ => format!("{symbol}^{}", (power * 1e3).round() / 1e3),
    }
}
