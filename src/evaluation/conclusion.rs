//! The conclusion of a protocol, in words.

use crate::diagnostic::{Catalogue, Message, msg};
use crate::programme::{Document, Head};
use crate::record::{Characteristic, Status, Subject, Verdict};

/// A characteristic's title, with its sample if it has one. An everyday document names its only instrument once.
pub fn name(head: &Head, title: &str, serial: Option<&str>, words: &Catalogue) -> String {
    let serial = serial.filter(|_| head.document == Document::Test || head.instrument.samples.len() > 1);
    serial.map_or(title.to_owned(), |serial| words.text(&msg!("titled-sample", title = title, serial = serial)))
}

/// The worst verdict of some characteristics, and those that gave it.
fn finding(head: &Head, subject: Subject, all: &[&Characteristic], serial: Message, words: &Catalogue) -> Message {
    let verdict = all.iter().map(|each| each.verdict).min().unwrap_or_default();
    let deciding = all.iter().filter(|each| each.verdict == verdict);
    let deciding: Vec<Message> =
        deciding.map(|each| msg!("quoted", text = name(head, &each.title, each.sample.as_deref(), words))).collect();
    let key = match verdict {
        Verdict::Incomplete | Verdict::Inconclusive => format!("conclusion-{}", verdict.key()),
        _ => format!("conclusion-{}-{}", subject.key(), verdict.key()),
    };
    msg!(key, name = &head.instrument.name.0, serial = serial, which = deciding)
}

/// Names the characteristics that gave the protocol its verdict, and then what that verdict does not cover.
pub fn in_words(
    head: &Head,
    subject: Subject,
    all: &[Characteristic],
    reservations: Vec<Message>,
    words: &Catalogue,
) -> String {
    let mut sentences = match head.document {
        // Each instrument is fit or unfit by itself.
        Document::Verification if !head.instrument.samples.is_empty() => {
            let of_sample = |serial: &str| {
                let own: Vec<_> = all.iter().filter(|each| each.sample.as_deref() == Some(serial)).collect();
                finding(head, subject, &own, msg!("conclusion-serial", serial = serial), words)
            };
            head.instrument.samples.iter().map(|serial| of_sample(serial)).collect()
        }
        _ => vec![finding(head, subject, &Vec::from_iter(all), Message::verbatim(""), words)],
    };
    sentences.extend(reservations);
    if all.iter().flat_map(|each| &each.requirements).any(|requirement| requirement.status == Status::Waived) {
        sentences.push(msg!("conclusion-waived"));
    }
    sentences.iter().map(|sentence| words.text(sentence)).collect::<Vec<_>>().join(" ")
}
