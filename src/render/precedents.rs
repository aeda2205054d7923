//! Typst reuses a paragraph only if its nodes have the numbers that they had before, and a parser numbers them all anew
//! when one owner's name has a comma more. So a journal's sources are made by editing an earlier one, which keeps the rest.

use std::collections::BTreeMap;
use std::sync::Mutex;
use typst::syntax::Source;

const MOST_KEPT: usize = 8;
/// A longer source is mostly its own readings.
const MOST_BYTES: usize = 100_000;

/// The first source that had each number of lines.
#[derive(Default)]
pub struct Precedents(Mutex<BTreeMap<usize, Source>>);

/// The bytes that two runs of letters have in common from their start.
fn common(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
}

/// `text` has as many lines as the precedent.
fn edited(precedent: &Source, text: &str) -> Source {
    let (mut source, mut start) = (precedent.clone(), 0);
    for (old, new) in precedent.text().split('\n').zip(text.split('\n')) {
        if old != new {
            let head = common(old.chars(), new.chars());
            let tail = common(old[head..].chars().rev(), new[head..].chars().rev());
            source.edit(start + head..start + old.len() - tail, &new[head..new.len() - tail]);
        }
        start += new.len() + 1;
    }
    source
}

impl Precedents {
    /// The same tree as `parsed`, with a precedent's numbers wherever the two agree.
    pub fn renumber(&self, parsed: Source) -> Source {
        let lines = parsed.text().split('\n').count();
        let precedent = self.0.lock().ok().filter(|_| parsed.text().len() <= MOST_BYTES).and_then(|mut kept| {
            let known = kept.get(&lines).cloned();
            if known.is_none() && kept.len() < MOST_KEPT {
                kept.insert(lines, parsed.clone());
            }
            known
        });
        let edited = precedent.map(|precedent| edited(&precedent, parsed.text()));
        edited.filter(|edited| edited.root().spanless_eq(parsed.root())).unwrap_or(parsed)
    }
}
