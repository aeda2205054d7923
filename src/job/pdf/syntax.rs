//! Spellings that lopdf accepts and viewers read in another way. A protocol has none of them.

use lopdf::xref::XrefEntry;
use lopdf::{Document, Object};

fn is_space(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == 0
}

fn words(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(is_space).filter(|word| !word.is_empty())
}

fn whole(word: &[u8]) -> Option<usize> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

/// What follows each place where `word` stands.
fn after<'a>(bytes: &'a [u8], word: &'a [u8]) -> impl DoubleEndedIterator<Item = (usize, &'a [u8])> {
    let places = (0..bytes.len()).filter(move |at| bytes[*at..].starts_with(word));
    places.map(move |at| (at, &bytes[at + word.len()..]))
}

/// Whether runs of object numbers, each a first and a count, name no object twice.
fn are_apart(mut runs: Vec<[usize; 2]>) -> bool {
    runs.sort_unstable();
    runs.windows(2).all(|pair| pair[0][0].saturating_add(pair[0][1]) <= pair[1][0])
}

/// The runs of a table of cross references, if each has as many entries as it says.
fn runs_of_table(table: &[u8]) -> Option<Vec<[usize; 2]>> {
    let (mut words, mut runs) = (words(table), Vec::new());
    loop {
        let first = words.next()?;
        if first.starts_with(b"trailer") {
            return Some(runs);
        }
        let run = [whole(first)?, whole(words.next()?)?];
        (0..run[1]).try_for_each(|_| words.nth(2).filter(|kind| matches!(*kind, b"n" | b"f")).map(drop))?;
        runs.push(run);
    }
}

/// Whether every program finds the same objects in the file: it ends with its last table, no table lists an object
/// twice, and each entry points at its own object. A damaged table is mended by each viewer in its own way.
pub fn has_one_reading(bytes: &[u8], document: &Document) -> bool {
    let last = after(bytes, b"startxref").next_back().map(|(_, rest)| words(rest).take(3).collect::<Vec<_>>());
    let ends_with_table =
        matches!(last.as_deref(), Some([offset, b"%%EOF"]) if whole(offset) == Some(document.xref_start));

    let is_table =
        |(at, rest): &(usize, &[u8])| !bytes[..*at].ends_with(b"start") && words(rest).next().and_then(whole).is_some();
    let tables_hold =
        after(bytes, b"xref").filter(is_table).all(|(_, table)| runs_of_table(table).is_some_and(are_apart));
    let streams = document
        .objects
        .values()
        .filter_map(|object| object.as_stream().ok())
        .filter(|stream| stream.dict.has_type(b"XRef"));
    let streams_hold =
        streams.filter_map(|stream| stream.dict.get(b"Index").and_then(Object::as_array).ok()).all(|index| {
            let numbers: Vec<usize> = index.iter().map(|number| number.as_i64().unwrap_or(0) as usize).collect();
            are_apart(numbers.as_chunks().0.to_vec())
        });

    let points_true = document.reference_table.entries.iter().all(|(number, entry)| match entry {
        XrefEntry::Normal { offset, .. } => {
            bytes.get(*offset as usize..).and_then(|object| whole(words(object).next()?)) == Some(*number as usize)
        }
        _ => true,
    });
    let is_plain =
        bytes.starts_with(b"%PDF-") && document.xref_recovery.is_none() && after(bytes, b"/XRefStm").next().is_none();
    is_plain && ends_with_table && tables_hold && streams_hold && points_true
}

/// What follows a string, from just after its opening bracket.
fn after_string(mut rest: &[u8]) -> Option<&[u8]> {
    let mut open = 1;
    while open > 0 {
        let (byte, after) = rest.split_first()?;
        open += i32::from(*byte == b'(') - i32::from(*byte == b')');
        rest = if *byte == b'\\' { after.get(1..)? } else { after };
    }
    Some(rest)
}

/// Whether a page's drawing has no comment, and no numbers or operators that run together.
pub fn is_plainly_spelt(mut rest: &[u8]) -> bool {
    let ends_word = |byte: &u8| is_space(byte) || b"()<>[]{}/%".contains(byte);
    while let Some((first, after)) = rest.split_first() {
        let (word, beyond) = rest.split_at(1 + after.iter().position(ends_word).unwrap_or(after.len()));
        let digits = word.strip_prefix(b"-").unwrap_or(word);
        let is_number =
            digits.iter().all(|byte| b"0123456789.".contains(byte)) && digits.split(|byte| *byte == b'.').count() <= 2;
        let next = match first {
            b'%' | b'{' | b'}' | b')' => None,
            b'(' => after_string(after),
            b'<' if after.starts_with(b"<") => Some(&after[1..]),
            b'<' => after.iter().position(|byte| *byte == b'>').map(|end| &after[end..]),
            b'/' => Some(beyond),
            _ if ends_word(first) => Some(after),
            _ => (is_number || word.iter().all(|byte| byte.is_ascii_alphabetic() || *byte == b'*')).then_some(beyond),
        };
        let Some(next) = next else { return false };
        rest = next;
    }
    true
}
