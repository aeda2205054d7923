//! Users' text stays text in Typst.

use crate::formula::quoted;
use minijinja::Value;
use minijinja::value::ValueKind;
use std::borrow::Cow;
use std::fmt::Write;

const LONGEST_WORD: usize = 26;

fn breaks(letter: char) -> bool {
    matches!(letter, ' ' | '\n' | '/')
}

/// Lets a word that would overflow its line or cell break, with no hyphen: it may be a serial number.
pub fn breakable(text: &str) -> Cow<'_, str> {
    if text.len() <= LONGEST_WORD || text.split(breaks).all(|word| word.chars().count() <= LONGEST_WORD) {
        return text.into();
    }
    let mut broken = String::new();
    for word in text.split_inclusive(breaks) {
        let long = word.chars().count() > LONGEST_WORD + 1;
        let mut run = 0;
        for letter in word.chars() {
            if long && run > 0 && (run >= 10 || broken.ends_with(['-', '_'])) && !breaks(letter) && letter != '-' {
                broken.push('\u{200b}');
                run = 0;
            }
            broken.push(letter);
            run += 1;
        }
    }
    broken.into()
}

/// Text for markup. `\u{…}` means the same there and inside a string literal, so it is safe in both.
pub fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in breakable(text).chars() {
        match letter {
            '\n' => escaped.push_str("\\u{a}"),
            _ if letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}') => escaped.push(' '),
            _ if letter.is_ascii_punctuation() => _ = write!(escaped, "\\u{{{:x}}}", letter as u32),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// A value as a Typst literal: a string, number, array or dictionary.
pub fn literal(value: &Value, depth: usize, out: &mut String) {
    match value.kind() {
        ValueKind::String => out.push_str(&quoted(value.as_str().unwrap_or_default())),
        ValueKind::Bool => out.push_str(if value.is_true() { "true" } else { "false" }),
        ValueKind::Number => match f64::try_from(value.clone()) {
            Ok(number) if !value.is_integer() && number.is_finite() => _ = write!(out, "{number:e}"),
            _ if value.is_integer() => _ = write!(out, "{value}"),
            _ => out.push_str("none"),
        },
        ValueKind::Seq | ValueKind::Iterable | ValueKind::Map if depth < 64 => {
            let (is_map, start) = (value.kind() == ValueKind::Map, out.len());
            out.push('(');
            for item in value.try_iter().into_iter().flatten() {
                if is_map {
                    _ = write!(out, "{}: ", quoted(&item.to_string()));
                }
                literal(&if is_map { value.get_item(&item).unwrap_or_default() } else { item }, depth + 1, out);
                out.push_str(", ");
            }
            out.push_str(if is_map && out.len() == start + 1 { ":)" } else { ")" });
        }
        _ => out.push_str("none"),
    }
}
