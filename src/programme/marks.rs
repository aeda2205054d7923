//! A parameter's value inside a text, kept apart by private characters. To a formula it is then one operand, whatever it holds.

use crate::diagnostic::Message;
use crate::quantity::Quantity;

const OPEN: char = '\u{e000}';
const BETWEEN: char = '\u{e001}';
const CLOSE: char = '\u{e002}';

/// `unit` is the one that the parameter is declared in.
pub fn mark(value: &str, unit: &str) -> String {
    format!("{OPEN}{}{BETWEEN}{unit}{CLOSE}", value.replace([OPEN, BETWEEN, CLOSE], ""))
}

pub fn is_marked(text: &str) -> bool {
    text.contains(OPEN)
}

/// The text with each marked value as `spell` writes it, given the value and its declared unit.
pub fn spelt(text: &str, spell: impl Fn(&str, &str) -> Result<String, Message>) -> Result<String, Message> {
    let mut parts = text.split(OPEN);
    let mut spelt = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (inside, rest) = part.split_once(CLOSE).unwrap_or((part, ""));
        let (value, unit) = inside.split_once(BETWEEN).unwrap_or((inside, ""));
        spelt += &(spell(value, unit)? + rest);
    }
    Ok(spelt)
}

pub fn plain(text: &str) -> String {
    spelt(text, |value, _| Ok(value.to_owned())).unwrap_or_default()
}

/// The marked values.
pub fn values(text: &str) -> impl Iterator<Item = &str> {
    text.split(OPEN).skip(1).filter_map(|part| Some(part.split_once(BETWEEN)?.0))
}

/// The text as one number with its unit. After a parameter an operator is no part of a unit: `$side^2`, `$mass*g`.
pub fn quantity(text: &str) -> Option<Quantity> {
    let is_operand =
        text.split(CLOSE).skip(1).any(|rest| rest.trim_start().starts_with(['*', '/', '^', '·', '×', '⋅', '²', '³']));
    Quantity::parse(&plain(text)).filter(|_| !is_operand)
}
