//! Holds a journal's instruments against each other. One that stands out may have lost a row, or gained another's.

use super::page::Instrument;
use crate::diagnostic::{Diagnostic, Severity, Span, msg, to_latin};
use indexmap::IndexMap;
use std::collections::BTreeMap;

/// A count that so many times fewer instruments have is no second type of instrument.
const RARE: usize = 10;

/// How many instruments have each count of something.
struct Census {
    shares: BTreeMap<usize, usize>,
    total: usize,
}

impl Census {
    fn of(instruments: &IndexMap<String, Instrument>, count: fn(&Instrument) -> usize) -> Census {
        let mut shares = BTreeMap::new();
        instruments.values().for_each(|own| *shares.entry(count(own)).or_default() += 1);
        Census { shares, total: instruments.len() }
    }

    fn share(&self, count: usize) -> usize {
        self.shares.get(&count).copied().unwrap_or(0)
    }

    /// The count that most instruments have, if they are several.
    fn usual(&self) -> Option<usize> {
        self.shares.iter().find(|(_, share)| **share > 1 && 2 * **share > self.total).map(|(count, _)| *count)
    }

    /// The usual count, if next to none have this one.
    fn usual_unlike(&self, count: usize) -> Option<usize> {
        let share = self.share(count);
        self.usual().filter(|usual| *usual != count && (share == 1 || RARE * share <= self.share(*usual)))
    }
}

fn rows(instrument: &Instrument) -> usize {
    instrument.rows.first().map_or(0, Vec::len)
}

/// Gives each instrument the doubts that its rows raise.
pub fn compare(instruments: &mut IndexMap<String, Instrument>) {
    let (lengths, breaks) = (Census::of(instruments, rows), Census::of(instruments, |own| own.resumptions.len()));
    for (serial, own) in instruments.iter_mut() {
        // Meters on one rig are read in turn, and strokes may be set apart. Then other instruments show the same.
        let blocks = breaks.share(own.resumptions.len());
        let is_habit = blocks > 1 && RARE * blocks > breaks.total;
        // With as many rows as the others, it has gained nobody's.
        let is_explained = is_habit || lengths.usual() == Some(rows(own));
        let doubt = match (own.resumptions.first().filter(|_| !is_explained), lengths.usual_unlike(rows(own))) {
            (Some(span), _) => (*span, msg!("journal-resumed", serial = serial, line = own.span.line as usize)),
            (None, Some(usual)) => {
                (own.span, msg!("journal-odd-rows", serial = serial, found = rows(own), usual = usual))
            }
            (None, None) => continue,
        };
        own.doubts.push(Diagnostic::new(Severity::Warning, doubt.0, doubt.1));
    }
    doubt_twins(instruments);
}

/// Excel drops leading zeros, and a keyboard has two letters А. Either would make two instruments of one.
fn likeness(serial: &str) -> String {
    to_latin(&serial.trim_start_matches('0').to_uppercase()).replace(char::is_whitespace, "")
}

fn doubt_twins(instruments: &mut IndexMap<String, Instrument>) {
    let mut seen = BTreeMap::new();
    for index in 0..instruments.len() {
        let serial = |at: usize| instruments.get_index(at).map(|(serial, _)| serial.clone()).unwrap_or_default();
        let Some(first) = seen.insert(likeness(&serial(index)), index) else { continue };
        let twins = msg!("journal-twins", first = serial(first), second = serial(index));
        let doubt = Diagnostic::new(Severity::Warning, instruments[index].span, twins);
        [first, index].into_iter().for_each(|at| instruments[at].doubts.push(doubt.clone()));
    }
}

/// Rows of a further sheet under a look-alike of a serial number would be lost to its instrument.
/// Gives a warning for each of the other `strangers`.
pub fn refuse_misspelt(
    instruments: &mut IndexMap<String, Instrument>,
    strangers: Vec<(String, Span)>,
) -> Vec<Diagnostic> {
    let known: BTreeMap<String, usize> = instruments.keys().map(|serial| likeness(serial)).zip(0..).collect();
    let mut warnings = Vec::new();
    for (serial, span) in strangers {
        match known.get(&likeness(&serial)).and_then(|at| instruments.get_index_mut(*at)) {
            Some((twin, own)) => own.faults.add(msg!("journal-twins", first = twin, second = serial).at(span)),
            None => warnings.push(Diagnostic::new(Severity::Warning, span, msg!("journal-stranger", serial = serial))),
        }
    }
    warnings
}
