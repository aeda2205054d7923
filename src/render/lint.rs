//! Mistakes in a template folder that Jinja and Fluent would pass over in silence.

use super::template::{Template, built_in, span_at};
use crate::diagnostic::{Catalogue, Result, Span, all, msg, suggestion};
use crate::source::embedded;

/// Each `{% block NAME %}` with its offset and the number of blocks around it.
fn blocks(text: &str) -> Vec<(&str, usize, usize)> {
    let (mut found, mut depth) = (Vec::new(), 0usize);
    for (offset, _) in text.match_indices("{%") {
        let mut words = text[offset + 2..]
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .filter(|word| !word.is_empty());
        match words.next() {
            Some("endblock") => depth = depth.saturating_sub(1),
            Some("block") => {
                found.extend(words.next().map(|name| (name, offset, depth)));
                depth += 1;
            }
            _ => {}
        }
    }
    found
}

/// Each `key = text` of a catalogue, with its line's number.
fn entries(text: &str) -> impl Iterator<Item = (u32, &str, &str)> {
    let lines =
        (1..).zip(text.lines()).filter(|(_, line)| line.starts_with(|letter: char| letter.is_ascii_alphabetic()));
    lines.filter_map(|(number, line)| line.split_once('=').map(|(key, text)| (number, key.trim(), text)))
}

/// What a text has in braces: `$variables`, and the names of other entries.
fn variables(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split('{').skip(1).filter_map(|rest| rest.trim_start().split([' ', '}']).next());
    names.filter(|name| name.starts_with(|letter: char| letter == '$' || letter.is_ascii_alphabetic()))
}

impl Template {
    /// Jinja ignores a block that no parent has, so a misspelt one would do nothing, silently.
    pub(super) fn check_blocks(&self) -> Result<()> {
        let own: Vec<(&str, u32)> = self.texts(|name| name.ends_with(".jinja")).collect();
        let placed = |text: &'_ str, depth: usize| depth > 0 || !text.contains("extends");
        let texts =
            embedded::TEMPLATES.iter().map(|(_, text)| (*text, true)).chain(own.iter().map(|(text, _)| (*text, false)));
        let known = texts
            .flat_map(|(text, ours)| blocks(text).into_iter().filter(move |(.., depth)| ours || placed(text, *depth)));
        let known: std::collections::BTreeSet<&str> = known.map(|(name, ..)| name).collect();
        let each = own.iter().flat_map(|(text, file)| {
            blocks(text).into_iter().map(|(name, offset, _)| (name, span_at(text, *file, offset)))
        });
        all(each.map(|(name, span)| match known.contains(name) {
            true => Ok(()),
            false => Err(msg!("template-unknown-block", name = name, remedy = suggestion(name, &known)).at(span)),
        }))
        .map(drop)
    }

    /// A file of nothing but blocks, with no parent, would become the whole document.
    pub(super) fn check_parents(&self) -> Result<()> {
        let each = ["base.typ.jinja", "protocol.typ.jinja", "plan.typ.jinja"].map(|name| {
            let Some((text, file)) = self.texts(|own| own == name).next() else { return Ok(()) };
            let before = blocks(text).first().map(|(_, offset, _)| text[..*offset].trim());
            let bare =
                before.is_some_and(|before| before.is_empty() || before.starts_with("{#") && before.ends_with("#}"));
            if bare && !text.contains("extends") {
                Err(msg!("template-no-parent", name = name).at(span_at(text, file, 0)))
            } else {
                Ok(())
            }
        });
        all(each).map(drop)
    }

    /// An entry that nothing uses is misspelt or misplaced, and one with a variable of its own cannot be filled.
    pub(super) fn check_wording(&self) -> Result<()> {
        let catalogues =
            ["document", "methods"].map(|name| built_in(&format!("wording/{}/{name}.ftl", self.words.language.code())));
        let known: Vec<(u32, &str, &str)> = catalogues.into_iter().flatten().flat_map(entries).collect();
        let placed = |name: &str| name.starts_with("wording/ru/") || name.starts_with("wording/en/");
        let misplaced = self.texts(|name| name.ends_with(".ftl") && !placed(name));
        let mut outcomes: Vec<Result<()>> =
            misplaced.map(|(text, file)| Err(msg!("template-wording-misplaced").at(span_at(text, file, 0)))).collect();
        // A template may put a key together from its first word.
        let used = |key: &str| {
            let stems = key.match_indices('-').map(|(at, _)| &key[..=at]).chain([key]);
            let spellings: Vec<String> = stems
                .flat_map(|stem| [format!("\"{stem}\""), format!("'{stem}'")])
                .chain([format!("{{ {key} }}")])
                .collect();
            self.texts(|_| true).any(|(text, _)| spellings.iter().any(|spelt| text.contains(spelt)))
        };
        for (text, file) in self.texts(|name| name.ends_with(".ftl") && placed(name)) {
            for (line, key, wording) in entries(text) {
                let fault = match known.iter().find(|(_, own, _)| *own == key) {
                    None if Catalogue::new(self.words.language).knows(key) || used(key) => None,
                    None => Some(msg!(
                        "template-wording-unused",
                        key = key,
                        remedy = suggestion(key, known.iter().map(|(_, own, _)| own))
                    )),
                    Some((.., ours)) => variables(wording)
                        .filter(|name| {
                            !self.texts(placed).any(|(text, _)| entries(text).any(|(_, own, _)| own == *name))
                        })
                        .find(|name| !ours.trim().is_empty() && !variables(ours).any(|own| own == *name))
                        .map(|name| msg!("template-wording-variable", key = key, name = name)),
                };
                outcomes.extend(fault.map(|fault| Err(fault.at(Span { file, line, column: 1 }))));
            }
        }
        all(outcomes).map(drop)
    }
}
