//! Mistakes in a template folder that Jinja would pass over in silence.

use super::template::{Template, span_at};
use crate::diagnostic::{Result, all, msg, suggestion};
use crate::source::embedded;
use std::collections::BTreeSet;
use std::sync::LazyLock;

static BUILT_IN_BLOCKS: LazyLock<Vec<&str>> =
    LazyLock::new(|| embedded::TEMPLATES.iter().flat_map(|(_, text)| blocks(text)).map(|(name, ..)| name).collect());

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

impl Template {
    /// Jinja ignores a block that no parent has, so a misspelt one would do nothing, silently.
    pub(super) fn check_blocks(&self) -> Result<()> {
        let own: Vec<(&str, u32)> = self.texts(|name| name.ends_with(".jinja")).collect();
        let placed = |text: &'_ str, depth: usize| depth > 0 || !text.contains("extends");
        let added =
            own.iter().flat_map(|(text, _)| blocks(text).into_iter().filter(|(.., depth)| placed(text, *depth)));
        let known: BTreeSet<&str> = BUILT_IN_BLOCKS.iter().copied().chain(added.map(|(name, ..)| name)).collect();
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
}
