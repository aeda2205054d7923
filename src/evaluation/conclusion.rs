//! The conclusion of a protocol, in words.

use crate::diagnostic::{Catalogue, Message, msg};
use crate::programme::Head;
use crate::record::{Characteristic, Status, Subject, Verdict};

/// A characteristic's title, with its sample if it has one.
pub fn name(title: &str, serial: Option<&str>, words: &Catalogue) -> String {
    serial.map_or(title.to_owned(), |serial| words.text(&msg!("titled-sample", title = title, serial = serial)))
}

/// Names the characteristics that gave the protocol its verdict, and then what that verdict does not cover.
pub fn in_words(
    head: &Head,
    subject: Subject,
    verdict: Verdict,
    all: &[Characteristic],
    reservations: Vec<Message>,
    words: &Catalogue,
) -> String {
    let deciding = all.iter().filter(|each| each.verdict == verdict);
    let deciding: Vec<Message> =
        deciding.map(|each| msg!("quoted", text = name(&each.title, each.sample.as_deref(), words))).collect();
    let key = match verdict {
        Verdict::Incomplete | Verdict::Inconclusive => format!("conclusion-{}", verdict.key()),
        _ => format!("conclusion-{}-{}", subject.key(), verdict.key()),
    };
    let mut sentences = vec![msg!(key, name = &head.instrument.name.0, which = deciding)];
    sentences.extend(reservations);
    if all.iter().flat_map(|each| &each.requirements).any(|requirement| requirement.status == Status::Waived) {
        sentences.push(msg!("conclusion-waived"));
    }
    sentences.iter().map(|sentence| words.text(sentence)).collect::<Vec<_>>().join(" ")
}
