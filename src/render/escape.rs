//! Users' text stays text in Typst.
//!
//! While a template runs, each character of a text that could mean something to Typst is one private character, its
//! stand-in. No filter changes a stand-in or makes markup of it. They are spelt out only when the whole source is written.

use minijinja::Value;
use minijinja::value::ValueKind;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;
use typst::syntax::{LinkedNode, SyntaxKind};

const LONGEST_WORD: usize = 26;
/// The stand-in of an ASCII character is this far above it, at the end of the last plane for private use.
const STAND_INS: u32 = 0x10_ff00;
/// Those of JSON have a spelling of their own in a raw block, where Typst reads no escapes.
const JSON_STAND_INS: u32 = STAND_INS - 0x100;
/// A place where a long word may break. It is dropped inside a string, which may be an address or a file's name.
const SOFT_BREAK: char = '\u{10ff80}';
const ZERO_WIDTH_SPACE: char = '\u{200b}';

fn breaks(letter: char) -> bool {
    matches!(letter, ' ' | '\n' | '/')
}

/// Lets a word that would overflow its line or cell break, with no hyphen: it may be a serial number.
pub fn breakable(text: &str) -> Cow<'_, str> {
    with_breaks(text, ZERO_WIDTH_SPACE)
}

fn with_breaks(text: &str, mark: char) -> Cow<'_, str> {
    if text.len() <= LONGEST_WORD || text.split(breaks).all(|word| word.chars().count() <= LONGEST_WORD) {
        return text.into();
    }
    let mut broken = String::new();
    for word in text.split_inclusive(breaks) {
        let long = word.chars().count() > LONGEST_WORD + 1;
        let mut run = 0;
        for letter in word.chars() {
            if long && run > 0 && (run >= 10 || broken.ends_with(['-', '_'])) && !breaks(letter) && letter != '-' {
                broken.push(mark);
                run = 0;
            }
            broken.push(letter);
            run += 1;
        }
    }
    broken.into()
}

fn stand_in(letter: char) -> char {
    match letter {
        _ if letter == '\n' || letter.is_ascii_punctuation() => {
            char::from_u32(STAND_INS + letter as u32).unwrap_or(' ')
        }
        _ if letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}') => ' ',
        _ => letter,
    }
}

fn stood_for(letter: char) -> Option<char> {
    char::from_u32((letter as u32).checked_sub(JSON_STAND_INS)? & 0xff).filter(char::is_ascii)
}

fn is_of_json(letter: char) -> bool {
    (JSON_STAND_INS..STAND_INS).contains(&(letter as u32))
}

/// Text that stays text in markup and inside a string.
pub fn protected(text: &str) -> String {
    with_breaks(text, SOFT_BREAK).chars().map(stand_in).collect()
}

/// What a text was before it was protected.
pub fn plain(text: &str) -> String {
    text.chars().filter(|letter| *letter != SOFT_BREAK).map(|letter| stood_for(letter).unwrap_or(letter)).collect()
}

/// Replaces text that may be partly protected, and partly a template's own.
pub fn replace(whole: &str, old: &str, new: &str, count: usize) -> String {
    let (text, letters) = (plain(whole), whole.char_indices().filter(|(_, letter)| *letter != SOFT_BREAK));
    let offsets = text.char_indices().map(|(at, _)| at).zip(letters.map(|(at, _)| at));
    let offsets: BTreeMap<usize, usize> = offsets.chain([(text.len(), whole.len())]).collect();
    let (mut replaced, mut copied) = (String::new(), 0);
    for (start, found) in text.match_indices(&plain(old)).take(count) {
        replaced.extend([&whole[copied..offsets[&start]], new]);
        copied = offsets[&(start + found.len())];
    }
    replaced + &whole[copied..]
}

/// A string, which is harmless even if a template writes it into markup. Numbers keep their marks, to stay short.
pub fn string(text: &str) -> String {
    let inside = text.chars().map(|letter| if ",.()".contains(letter) { letter } else { stand_in(letter) });
    ['"'].into_iter().chain(inside).chain(['"']).collect()
}

/// JSON whose strings are protected. Its own quotes and brackets stay, so that a string still serves in code.
pub fn json(text: &str) -> String {
    let stand_in = |letter: char| match stand_in(letter) as u32 {
        code @ STAND_INS.. => char::from_u32(code - STAND_INS + JSON_STAND_INS).unwrap_or(' '),
        _ => stand_in(letter),
    };
    let (mut out, mut letters, mut is_inside) = (String::new(), text.chars(), false);
    while let Some(letter) = letters.next() {
        match letter {
            '"' => {
                is_inside = !is_inside;
                out.push(letter);
            }
            '\\' if letters.as_str().starts_with('u') => {
                let digits: String = letters.by_ref().take(5).skip(1).collect();
                out.push(u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32).map_or(' ', stand_in));
            }
            '\\' => out.extend([letter].into_iter().chain(letters.next())),
            _ => out.push(if is_inside { stand_in(letter) } else { letter }),
        }
    }
    out
}

/// What a template gave, with its stand-ins still in it.
pub struct Draft {
    pub text: String,
    /// Where Typst sees strings and raw blocks; found only if some stand-in is spelt otherwise there.
    literals: Vec<(Range<usize>, SyntaxKind)>,
}

impl Draft {
    pub fn new(text: String) -> Draft {
        let mut literals = Vec::new();
        if text.contains(|letter| letter == SOFT_BREAK || is_of_json(letter)) {
            let root = typst::syntax::parse(&text);
            let mut pending = vec![LinkedNode::new(&root)];
            while let Some(node) = pending.pop() {
                literals.extend(
                    matches!(node.kind(), SyntaxKind::Str | SyntaxKind::Raw).then(|| (node.range(), node.kind())),
                );
                pending.extend(node.children());
            }
            literals.sort_by_key(|(range, _)| range.start);
        }
        Draft { text, literals }
    }

    fn literal_at(&self, offset: usize) -> Option<SyntaxKind> {
        let (range, kind) = self.literals.get(self.literals.partition_point(|(range, _)| range.end <= offset))?;
        range.contains(&offset).then_some(*kind)
    }

    /// `\u{…}` means the same in markup and inside a string.
    fn spell(&self, offset: usize, letter: char, out: &mut String) {
        match stood_for(letter) {
            Some(own) if is_of_json(letter) && self.literal_at(offset) == Some(SyntaxKind::Raw) => {
                _ = write!(out, "\\u{:04x}", own as u32)
            }
            Some(own) => _ = write!(out, "\\u{{{:x}}}", own as u32),
            None if letter == SOFT_BREAK => out.extend(self.literal_at(offset).is_none().then_some(ZERO_WIDTH_SPACE)),
            None => out.push(letter),
        }
    }

    /// The source for Typst.
    pub fn source(&self) -> String {
        let mut source = String::with_capacity(self.text.len());
        self.text.char_indices().for_each(|(offset, letter)| self.spell(offset, letter, &mut source));
        source
    }

    /// The place in the draft that gave this byte of the source.
    pub fn offset_of(&self, in_source: usize) -> Option<usize> {
        let mut source = String::new();
        let found = self.text.char_indices().find(|(offset, letter)| {
            self.spell(*offset, *letter, &mut source);
            source.len() > in_source
        });
        found.map(|(offset, _)| offset)
    }
}

/// A value as a Typst literal: a string, number, array or dictionary.
pub fn literal(value: &Value, depth: usize, out: &mut String) {
    match value.kind() {
        ValueKind::String => out.push_str(&string(value.as_str().unwrap_or_default())),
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
                    _ = write!(out, "{}: ", string(&item.to_string()));
                }
                literal(&if is_map { value.get_item(&item).unwrap_or_default() } else { item }, depth + 1, out);
                out.push_str(", ");
            }
            out.push_str(if is_map && out.len() == start + 1 { ":)" } else { ")" });
        }
        _ => out.push_str("none"),
    }
}
