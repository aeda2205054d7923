//! Finds the tags in a paragraph's text, and undoes what Word did to them as they were typed.

use crate::diagnostic::{Message, msg};
use std::ops::Range;

/// What a tag takes the place of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Text,
    Paragraph,
    Row,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `{{ … }}`
    Value,
    /// `{% … %}`
    Statement,
    /// `{# … #}`
    Comment,
}

#[derive(Clone, Debug)]
pub struct Tag {
    pub kind: Kind,
    pub reach: Reach,
    /// What is between its brackets, as minijinja reads it.
    pub code: String,
    /// Its bytes in the paragraph's text.
    pub range: Range<usize>,
}

const DOUBLE_QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];
const SINGLE_QUOTES: [char; 4] = ['\'', '‘', '’', '‚'];

/// The text of a string after its opening quote, as a literal, and the bytes that it took.
fn string(text: &str, quotes: &[char]) -> Option<(String, usize)> {
    let (mut literal, mut nested, mut letters) = (String::from('"'), 0, text.char_indices());
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => literal.extend([letter, letters.next()?.1]),
            // A name in guillemets may stand inside any string.
            '«' => {
                nested += 1;
                literal.push(letter);
            }
            '»' if nested > 0 => {
                nested -= 1;
                literal.push(letter);
            }
            _ if quotes.contains(&letter) => return Some((literal + "\"", at + letter.len_utf8())),
            '"' => literal.push_str("\\\""),
            '\n' => literal.push_str("\\n"),
            _ => literal.push(letter),
        }
    }
    None
}

/// The code up to `end`, and the bytes that both took.
fn code(text: &str, end: &str) -> Option<(String, usize)> {
    let (mut code, mut rest, mut open) = (String::new(), text, 0usize);
    while open > 0 || !rest.starts_with(end) {
        let letter = rest.chars().next()?;
        rest = &rest[letter.len_utf8()..];
        if let Some(quotes) = [&DOUBLE_QUOTES[..], &SINGLE_QUOTES].into_iter().find(|own| own.contains(&letter)) {
            let (literal, length) = string(rest, quotes)?;
            (code, rest) = (code + &literal, &rest[length..]);
            continue;
        }
        open = (open + usize::from(letter == '{')).checked_sub(usize::from(letter == '}'))?;
        match letter {
            '–' | '—' | '−' => code.push('-'),
            '\u{ad}' | '\u{200b}'..='\u{200f}' => {}
            _ if letter.is_whitespace() => code.push(' '),
            _ => code.push(letter),
        }
    }
    Some((code, text.len() - rest.len() + end.len()))
}

/// `{{p x }}` has a prefix, while `{{ p }}` and `{{p | number }}` name a variable. A Russian р looks the same.
fn reach(code: &str) -> (Reach, &str) {
    let after = |prefix: &str| {
        code.strip_prefix(prefix)
            .filter(|rest| rest.trim_start().starts_with(|own: char| own.is_alphabetic() || own == '('))
    };
    let (paragraph, row) =
        (after("p ").or(after("р ")).map(|rest| (Reach::Paragraph, rest)), after("tr ").map(|rest| (Reach::Row, rest)));
    paragraph.or(row).unwrap_or((Reach::Text, code))
}

pub fn find(text: &str) -> Result<Vec<Tag>, Message> {
    let (mut tags, mut from) = (Vec::new(), 0);
    loop {
        let start = ["{{", "{%", "{#"].iter().filter_map(|open| text[from..].find(open)).min().map(|at| from + at);
        // A tag that has lost a bracket would be printed as it stands.
        let between = text[from..start.unwrap_or(text.len())].replace("{ ", "{");
        if ["}}", "%}", "{record.", "{characteristics."].iter().any(|remnant| between.contains(remnant)) {
            return Err(msg!("form-unopened"));
        }
        let Some(start) = start else { return Ok(tags) };
        let inside = &text[start + 2..];
        let (kind, found) = match &text[start..start + 2] {
            "{{" => (Kind::Value, code(inside, "}}")),
            "{%" => (Kind::Statement, code(inside, "%}")),
            _ => (Kind::Comment, inside.find("#}").map(|end| (inside[..end].to_owned(), end + 2))),
        };
        let (whole, length) = found.ok_or(msg!("form-unclosed"))?;
        let (reach, code) = reach(&whole);
        // Jinja's `-` trims white space, and a form has none to spare.
        let code = if kind == Kind::Statement { code.trim_matches(['-', '+']) } else { code };
        from = start + 2 + length;
        tags.push(Tag { kind, reach, code: code.trim().to_owned(), range: start..from });
    }
}
