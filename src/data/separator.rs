//! What separates the cells of a text table.

use super::grid::is_number;
use super::words;
use crate::diagnostic::{Message, msg};
use crate::programme::Separator;
use crate::quantity::Unit;

pub const SAMPLE_LINES: usize = 400;
/// So many lines are searched for the end of a quoted cell.
const CELL_LINES: usize = 20;

pub fn name(separator: Separator) -> Message {
    match separator {
        Separator::Comma => msg!("separator-comma"),
        Separator::Semicolon => msg!("separator-semicolon"),
        Separator::Tab => msg!("separator-tab"),
        Separator::Space => msg!("separator-space"),
        Separator::Pipe => msg!("separator-pipe"),
        Separator::None => msg!("separator-none"),
    }
}

const LETTERS: [(Separator, char); 4] =
    [(Separator::Semicolon, ';'), (Separator::Tab, '\t'), (Separator::Pipe, '|'), (Separator::Comma, ',')];

/// The byte between cells, for a separator that is one.
pub fn delimiter(separator: Separator) -> Option<u8> {
    LETTERS.iter().find(|(known, _)| *known == separator).map(|(_, letter)| *letter as u8)
}

/// The line without what stands between quotes.
fn unquoted(line: &str) -> String {
    line.split('"').step_by(2).collect::<Vec<_>>().join("\"")
}

/// The lines, with those of a quoted cell joined. A quote that is not closed soon is a letter, as in `1/2"`.
fn records(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (mut end, mut quotes) = (0, 0);
        let first = text.split_inclusive('\n').next()?;
        let opens_cell =
            first.starts_with('"') || LETTERS.iter().any(|(_, letter)| first.contains(&format!("{letter}\"")));
        let closed = text.split_inclusive('\n').take(if opens_cell { CELL_LINES } else { 1 }).any(|line| {
            (end, quotes) = (end + line.len(), quotes + line.matches('"').count());
            quotes % 2 == 0
        });
        let (record, rest) = text.split_at(if closed { end } else { first.len() });
        text = rest;
        Some(record.trim_end_matches('\n'))
    })
}

pub fn holds_numbers(line: &str) -> bool {
    line.split([';', '\t', '|', ',', ' ', '"']).any(is_number)
}

/// `single` says that one column may be all that the table has.
pub fn detect(text: &str, single: bool) -> Option<Separator> {
    let lines =
        records(text).map(|line| line.trim_matches(' ')).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines: Vec<&str> = lines.take(SAMPLE_LINES).collect();
    // Titles are at the top, so the later half of the lines with numbers is the table proper.
    let numeric: Vec<&str> = lines.iter().copied().filter(|line| holds_numbers(line)).collect();
    // A table of words has its last row to go by, and a signature may stand under that.
    let last = lines.iter().rposition(|line| LETTERS.iter().any(|(_, letter)| line.contains(*letter)));
    let body = if numeric.is_empty() {
        last.map_or(&[][..], |last| &lines[last..=last])
    } else {
        &numeric[numeric.len() / 2..]
    };
    let mostly = |test: &dyn Fn(&str) -> bool| body.iter().filter(|line| test(line)).count() * 2 > body.len();
    // A tab after each comma only lines the columns up.
    if mostly(&|line| line.contains('\t') && line.matches('\t').count() == line.matches(",\t").count()) {
        return Some(Separator::Comma);
    }
    if let Some((separator, _)) =
        LETTERS[..3].iter().find(|(_, letter)| mostly(&|line| unquoted(line).contains(*letter)))
    {
        return Some(*separator);
    }
    // Titles between the rows may have numbers too: «Предел 200 мВ».
    let mut rows = body.iter().filter(|line| line.starts_with(|letter: char| letter.is_ascii_digit())).peekable();
    if rows.peek().is_some() && rows.all(|line| unquoted(line).contains(';')) {
        return Some(Separator::Semicolon);
    }
    if single && (numeric.is_empty() || mostly(&|line| is_number(line.trim_matches('"')) && !line.contains("  "))) {
        // Is `1,5` one reading, or reading 5 under number 1? The heading has to say.
        let first = lines.iter().position(|line| is_number(line.trim_matches('"'))).unwrap_or(lines.len());
        let heading = unquoted(first.checked_sub(1).map_or("", |above| lines[above]));
        let with_unit = |tail: &str| Unit::parse(tail).is_some_and(|unit| unit.is_known() || tail.starts_with(' '));
        return match heading.split_once(',') {
            None if heading.split_whitespace().count() > 1 && mostly(&|line| is_spaced_pair(line)) => None,
            None => Some(Separator::None),
            Some((head, _)) if words::is_serial(head) => Some(Separator::Comma),
            Some((_, tail)) if !tail.contains(',') && with_unit(tail) => Some(Separator::None),
            Some(_) => numeric.is_empty().then_some(Separator::Comma),
        };
    }
    let spaced = |line: &str| {
        let words: Vec<&str> = line.split(' ').filter(|word| !word.is_empty()).collect();
        let clean =
            |word: &&str| !word.starts_with(',') && !word.ends_with(',') && (!word.contains(',') || is_number(word));
        // In `2 МПа,2.01 МПа` the spaces are inside the cells.
        words.len() > 1
            && words.iter().all(clean)
            && (line.contains("  ") || !line.contains('.') || !line.contains(','))
    };
    let commas = lines.iter().rfind(|line| !holds_numbers(line)).is_some_and(|heading| {
        heading.match_indices(',').any(|(at, _)| !heading[at + 1..].starts_with(' ')) && !heading.contains("  ")
    });
    Some(if !commas && !numeric.is_empty() && mostly(&spaced) { Separator::Space } else { Separator::Comma })
}

/// `1 250` under a heading of two words may be two cells.
fn is_spaced_pair(line: &str) -> bool {
    line.split(' ').count() > 1 && line.split(' ').all(is_number)
}

/// The separator that a first line `sep=;` declares for Excel.
pub fn declared(text: &str) -> Option<Separator> {
    let first = text.lines().next()?.trim_matches('"');
    let rest = first.strip_prefix("sep=").or(first.strip_prefix("SEP="))?;
    LETTERS.iter().find(|(_, letter)| rest.starts_with(*letter)).map(|(separator, _)| *separator)
}
