//! A parameter's value inside a text, kept apart by private characters. To a formula it is then one operand, whatever it holds.

use crate::diagnostic::Message;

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
