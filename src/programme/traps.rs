//! The ways in which YAML reads something other than what a metrologist meant.

use super::{Located, Node, Value};
use crate::diagnostic::{Faults, Result, Span, msg};

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}

/// Whether the scalar at `offset` follows `digit,` with no space, and starts with a digit itself.
fn is_glued(text: &str, offset: Option<usize>) -> bool {
    offset.and_then(|offset| text.split_at_checked(offset)).is_some_and(|(before, after)| {
        before.strip_suffix(',').is_some_and(|before| before.ends_with(is_digit)) && after.starts_with(is_digit)
    })
}

/// `[0,5, 2,5]` is four numbers to YAML.
pub fn split_list(text: &str, key: &Located<String>, items: &[(Node, Option<usize>)]) -> Result<()> {
    if key.value == "samples" {
        return Ok(());
    }
    let before = |offset: &Option<usize>| offset.and_then(|offset| text.get(..offset)).unwrap_or_default();
    let spaced = |offset| {
        let lead = before(offset).trim_end_matches(['"', '\'']);
        lead.ends_with(char::is_whitespace) && lead.trim_end().ends_with(',')
    };
    let padded = |node: &Node| {
        node.text().is_some_and(|text| text.strip_prefix('0').is_some_and(|rest| rest.starts_with(is_digit)))
    };
    // A limit of `[0,5]` is far likelier a half than zero to five.
    let half = matches!(key.value.as_str(), "absolute" | "relative" | "reduced")
        && items.first().and_then(|(first, _)| first.text()).is_some_and(|first| first.starts_with(is_digit));
    let mixed = half || items.iter().any(|(_, offset)| spaced(offset));
    for ((first, _), (second, offset)) in items.iter().zip(items.iter().skip(1)) {
        let glued = is_glued(text, *offset);
        let numbers = first.number().is_some() && second.number().is_some();
        if glued && (mixed || padded(second)) || numbers && padded(second) && !padded(first) && spaced(offset) {
            let (whole, fraction) = (first.text().unwrap_or_default(), second.text().unwrap_or_default());
            return Err(msg!("yaml-comma-list", whole = whole, fraction = fraction).at(first.span));
        }
    }
    Ok(())
}

/// `{absolute: 0,05}` is two keys to YAML, and so is `{name: Иванов, И. И.}`.
pub fn split_value(
    text: &str,
    previous: Option<&(Located<String>, Node)>,
    (key, offset): (&Located<String>, Option<usize>),
    node: &Node,
) -> Result<()> {
    let Some((_, previous)) = previous.filter(|_| node.value == Value::Empty) else { return Ok(()) };
    let after = offset.and_then(|offset| text.get(offset + key.len()..)).unwrap_or(":");
    let whole = previous.text().unwrap_or_default();
    if is_glued(text, offset) {
        Err(msg!("yaml-comma-map", whole = whole, fraction = &key.value).at(previous.span))
    } else if after.trim_start().starts_with([',', '}']) {
        Err(msg!("yaml-comma-text", text = &key.value).at(key.span))
    } else {
        Ok(())
    }
}

/// Text pasted from Word has no-break spaces where YAML needs plain ones: in an indent, and after `:`, `-` or `,`.
pub fn with_plain_spaces(text: &str) -> String {
    let mut last = '\n';
    let each = text.chars().map(|letter| {
        last = if letter == '\u{a0}' && matches!(last, '\n' | ' ' | ':' | '-' | ',') { ' ' } else { letter };
        last
    });
    each.collect()
}

/// The likely cause of a syntax error, read from the text itself.
pub fn syntax(text: &str, file: u32, stopped: Option<Span>) -> Faults {
    let lines: Vec<&str> = text.lines().collect();
    let at = |index: usize| Span { file, line: index as u32 + 1, column: 0 };
    let Some(stopped) = stopped else {
        let second = lines.iter().rposition(|line| line.starts_with("---"));
        return second.map_or(msg!("yaml-syntax").at(at(0)), |index| msg!("yaml-documents").at(at(index)));
    };
    let last = (stopped.line as usize).min(lines.len()).saturating_sub(1);
    let line = lines.get(last).copied().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    if indent.contains(|letter| letter != ' ') {
        return msg!(if indent.contains('\t') { "yaml-tab" } else { "yaml-hard-space" }).at(at(last));
    }
    let code = |line: &str| line.split(" #").next().unwrap_or_default().to_owned();
    let mut open = Vec::new();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.trim_start().starts_with('#')) {
        for letter in code(line).chars() {
            if matches!(letter, '[' | '{' | '"')
                && !(letter == '"' && open.last().is_some_and(|(_, last)| *last == '"'))
            {
                open.push((index, letter));
            } else {
                open.pop_if(|(_, opening)| matches!((*opening, letter), ('[', ']') | ('{', '}') | ('"', '"')));
            }
        }
    }
    if let Some((index, bracket)) = open.first().filter(|(index, _)| *index <= last) {
        return msg!("yaml-unclosed", bracket = *bracket).at(at(*index));
    }
    // A key with no space after its colon is plain text to YAML, which then stops at the next key.
    let is_cramped = |index: &usize| {
        let (key, value) = lines[*index].trim_start_matches([' ', '-']).split_once(':').unwrap_or_default();
        !key.is_empty()
            && key.chars().all(|own| own.is_ascii_lowercase() || own == '_')
            && value.starts_with(|own| own != ' ' && own != '/')
    };
    let filled = (0..lines.len().min(last + 1)).rev().filter(|index| !code(lines[*index]).trim().is_empty());
    if let Some(cramped) = filled.take(2).find(is_cramped) {
        return msg!("yaml-colon").at(at(cramped));
    }
    let rest: String = line.chars().skip((stopped.column as usize).saturating_sub(1)).collect();
    let value = line.split_once(": ").map_or("", |(_, value)| value.trim_start());
    let cause = if rest.starts_with('*') {
        "yaml-alias"
    } else if rest.starts_with('\\') || value.contains('"') && value.contains('\\') {
        "yaml-backslash"
    } else if rest.starts_with(['%', '@', '`']) || value.starts_with(['{', '[', '"', '\'']) || value.contains(": ") {
        "yaml-quote"
    } else {
        "yaml-syntax"
    };
    msg!(cause).at(stopped)
}
