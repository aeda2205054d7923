//! The conclusion of a protocol, in words.

use crate::diagnostic::{Catalogue, Message, msg};
use crate::programme::Head;
use crate::record::{Characteristic, Status, Subject, Verdict};

/// Names the characteristics that gave the protocol its verdict.
pub fn in_words(head: &Head, subject: Subject, verdict: Verdict, all: &[Characteristic], words: &Catalogue) -> String {
    let name = |characteristic: &Characteristic| match &characteristic.sample {
        Some(serial) => words.text(&msg!("titled-sample", title = &characteristic.title, serial = serial)),
        None => characteristic.title.clone(),
    };
    let deciding: Vec<Message> =
        all.iter().filter(|each| each.verdict == verdict).map(|each| msg!("quoted", text = name(each))).collect();
    let key = match verdict {
        Verdict::Incomplete | Verdict::Inconclusive => format!("conclusion-{}", verdict.key()),
        _ => format!("conclusion-{}-{}", subject.key(), verdict.key()),
    };
    let mut sentences = vec![msg!(key, name = &head.instrument.name.0, which = deciding)];
    if all.iter().flat_map(|each| &each.requirements).any(|requirement| requirement.status == Status::Waived) {
        sentences.push(msg!("conclusion-waived"));
    }
    sentences.iter().map(|sentence| words.text(sentence)).collect::<Vec<_>>().join(" ")
}
