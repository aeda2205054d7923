//! A limit as a data sheet prints it: `±(0,05 % + 3 е.м.р.)`.

use crate::diagnostic::{Message, Span, msg};
use crate::programme::marks;
use crate::programme::values::scalar;
use crate::quantity::{Decimal, Numeral, Unit};

/// What a term is a share or a multiple of.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Base {
    /// A per cent sign with no word after it.
    Unsaid,
    Value,
    /// A factor of `x`, with the unit that stands after the bracket around it.
    Factor(Option<Unit>),
    UpperEnd,
    Span,
    Counts,
    /// None for the unit of the quantity.
    Absolute(Option<Unit>),
}

/// The words after a per cent sign, with no spaces, points or case.
const SHARES: [(Base, &str); 3] = [
    (Base::Value, "ив изм показания показаний измеряемогозначения измеренногозначения значения rdg reading value"),
    (Base::UpperEnd, "впи предела верхнегопредела пределаизмерений fs fullscale range"),
    (Base::Span, "ди диапазона диапазонаизмерений span"),
];
const COUNTS: &str = "емр едмлразр едмлразряда едмлр едсчета едсчёта count counts digit digits dgt dgts lsd";
const OF_VALUE: [&str; 6] = ["x", "|x|", "abs(x)", "х", "|х|", "|t|"];

/// The terms of a sum. Shares are in per cent.
#[derive(Clone, Debug)]
pub struct DataSheet(pub(super) Vec<(Decimal, Base)>);

scalar!(
    DataSheet,
    {"description": "A limit as a data sheet has it, such as ±(0,05 % + 3 е.м.р.).\nru: Предел, записанный как в паспорте прибора, например ±(0,05 % + 3 е.м.р.).", "type": "string", "format": "data-sheet"},
    |text, _| DataSheet::parse(text).ok()
);

fn letters(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_whitespace() && *letter != '.').flat_map(char::to_lowercase).collect()
}

fn share_of(words: &str) -> Option<Base> {
    let words = letters(words);
    let words = ["от", "of"].iter().find_map(|little| words.strip_prefix(little)).unwrap_or(&words);
    let known = SHARES.into_iter().find(|(_, all)| all.split(' ').any(|word| word == words));
    known.map(|(base, _)| base).or(words.is_empty().then_some(Base::Unsaid))
}

fn term(text: &str) -> Option<(Decimal, Base)> {
    let numeral = Numeral::scan(text.trim())?;
    let (number, rest) = (numeral.value().filter(|number| number.mantissa >= 0)?, numeral.rest.trim());
    let factor = rest.strip_prefix(['*', '·', '×', '⋅']).map(letters);
    if let Some(words) = rest.strip_prefix('%') {
        Some((number, share_of(words)?))
    } else if let Some(words) = ["ppm", "млн⁻¹"].iter().find_map(|sign| rest.strip_prefix(sign)) {
        Some((number.shifted(-4), share_of(words)?))
    } else if factor.is_some_and(|factor| OF_VALUE.contains(&factor.as_str())) {
        Some((number.shifted(2), Base::Factor(None)))
    } else if COUNTS.split(' ').any(|word| word == letters(rest)) {
        Some((number, Base::Counts))
    } else {
        Some((number, Base::Absolute(if rest.is_empty() { None } else { Some(Unit::after_number(rest)?) })))
    }
}

impl DataSheet {
    pub(super) fn units(&self) -> impl Iterator<Item = &Unit> {
        self.0.iter().filter_map(|(_, base)| if let Base::Absolute(unit) = base { unit.as_ref() } else { None })
    }

    pub fn parse(text: &str) -> Result<DataSheet, Message> {
        let text = &marks::plain(text);
        let sum = ["±", "+/-", "+-"].iter().find_map(|sign| text.strip_prefix(sign)).unwrap_or(text).trim();
        // A unit after the bracket is that of the bare numbers inside: ±(0,15 + 0,002·|t|) °C.
        let (sum, shared) = sum.strip_prefix('(').and_then(|rest| rest.rsplit_once(')')).unwrap_or((sum, ""));
        let malformed = |part: &str| msg!("limit-text-malformed", text = part.trim());
        let shared = Some(shared.trim()).filter(|unit| !unit.is_empty());
        let shared =
            shared.map(|unit| Unit::after_number(unit).filter(|unit| !unit.is_dimensionless()).ok_or(malformed(unit)));
        let shared = shared.transpose()?;

        let each = sum.split('+').map(|part| match term(part).ok_or_else(|| malformed(part))? {
            (number, Base::Absolute(None)) if shared.is_some() => Ok((number, Base::Absolute(shared.clone()))),
            (number, Base::Factor(_)) => Ok((number, Base::Factor(shared.clone()))),
            // Data sheets leave out the word for counts, and a lone number may be a class.
            (number, Base::Absolute(None)) if number.exponent >= 0 || !sum.contains(['%', '*', '·', '×', '⋅']) => {
                Err(msg!("limit-text-bare", text = part.trim()))
            }
            known => Ok(known),
        });
        let terms: Vec<(Decimal, Base)> = each.collect::<Result<_, _>>()?;
        let of_value = terms.iter().filter(|(_, base)| matches!(base, Base::Unsaid | Base::Value | Base::Factor(_)));
        // In `0.05 % + 0.01 %` the second is of something else.
        if of_value.count() > 1 { Err(msg!("limit-text-two-shares")) } else { Ok(DataSheet(terms)) }
    }
}
