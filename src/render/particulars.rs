//! The labelled lines at the head of a protocol, in the order and under the labels that the settings give.

use super::Settings;
use crate::diagnostic::{Catalogue, Result, all, msg, suggestion};
use crate::programme::{Date, Node, Text};
use crate::record::Record;
use serde::Serialize;
use serde_json::Value as Json;

const KEYS: [&str; 16] = [
    "name",
    "type",
    "samples",
    "manufacturer",
    "software",
    "condition",
    "customer",
    "basis",
    "procedure",
    "parameters",
    "received",
    "sampling",
    "period",
    "place",
    "deviations",
    "replaces",
];
/// Before the name of something in the programme's `extra`.
const EXTRA: &str = "extra.";
/// In place of a label.
const USUAL: &str = "true";
const HIDDEN: &str = "false";

#[derive(Serialize)]
pub struct Row {
    pub label: String,
    /// The key of the label in the wording, if it is the usual one.
    wording: Option<String>,
    pub value: String,
}

/// Checks `particulars` in the settings.
pub fn check(written: &Node) -> Result<()> {
    let each = written.entries().iter().map(|(key, label)| match (key.as_str(), label.text().unwrap_or_default()) {
        // A waived requirement is recorded there, and the verdict rests on it.
        ("deviations", HIDDEN) => Err(msg!("settings-deviations-hidden").at(label.span)),
        ("parameters", USUAL | HIDDEN) => Ok(()),
        ("parameters", _) => Err(msg!("settings-parameters-label").at(label.span)),
        (own, USUAL) if own.starts_with(EXTRA) => Err(msg!("settings-extra-label", key = own).at(label.span)),
        (own, _) if KEYS.contains(&own) || own.starts_with(EXTRA) => Ok(()),
        (own, _) => Err(msg!("schema-unknown-key", key = own, remedy = suggestion(own, KEYS)).at(key.span)),
    });
    all(each).map(drop)
}

/// A layout that asks for something which the programme lacks shows a dash, so that the gap is seen.
fn extra(record: &Record, path: &str) -> String {
    let (first, inner) = path.split_once('.').unwrap_or((path, ""));
    let found = inner.split_terminator('.').fold(record.extra.get(first), |outer, key| outer?.get(key));
    let spelt = |value: &Json| value.as_str().map_or(value.to_string(), str::to_owned);
    match found {
        None | Some(Json::Null) => "—".to_owned(),
        Some(Json::Array(items)) => items.iter().map(spelt).collect::<Vec<_>>().join(", "),
        Some(single) => spelt(single),
    }
}

/// Empty if the programme does not give it.
fn value(record: &Record, key: &str) -> String {
    let (instrument, protocol) = (&record.instrument, &record.protocol);
    let text = |own: &Option<Text>| own.as_deref().unwrap_or_default().to_owned();
    let day = |own: &Text| Date::parse(own).map_or(own.0.clone(), |date| date.show(record.language));
    match key {
        "name" => instrument.name.0.clone(),
        "type" => text(&instrument.model),
        "samples" => instrument.samples.iter().map(|serial| serial.0.as_str()).collect::<Vec<_>>().join(", "),
        "manufacturer" => text(&instrument.manufacturer),
        "software" => text(&instrument.software),
        "condition" => text(&instrument.condition),
        "customer" => protocol.customer.as_ref().map(ToString::to_string).unwrap_or_default(),
        "basis" => text(&protocol.basis),
        "procedure" => record.procedure.as_ref().map(|own| own.title.clone()).unwrap_or_default(),
        "received" => protocol.received.map(|date| date.show(record.language)).unwrap_or_default(),
        "sampling" => text(&protocol.sampling),
        "period" => protocol.period.iter().map(day).collect::<Vec<_>>().join(" – "),
        "place" => text(&protocol.place),
        "deviations" => text(&protocol.deviations),
        "replaces" => text(&protocol.replaces),
        _ => extra(record, key.trim_start_matches(EXTRA)),
    }
}

pub fn rows(record: &Record, settings: &Settings, words: &Catalogue) -> Vec<Row> {
    let chosen = &settings.particulars;
    let usual = KEYS.into_iter().filter(|key| !chosen.contains_key(*key)).map(|key| (key, USUAL));
    let mut rows = Vec::new();
    for (key, label) in chosen.iter().map(|(key, label)| (key.as_str(), label.0.as_str())).chain(usual) {
        match (key, label) {
            (_, HIDDEN) => {}
            ("parameters", _) => {
                let printed = record.parameters.iter().filter(|own| own.printed);
                rows.extend(printed.map(|own| Row {
                    label: own.title.clone(),
                    wording: None,
                    value: own.value.clone(),
                }));
            }
            (_, USUAL) => {
                let wording =
                    if key == "name" { format!("item-{}", record.subject.key()) } else { format!("label-{key}") };
                let label = words.text(&msg!(wording.clone()));
                rows.push(Row { label, wording: Some(wording), value: value(record, key) });
            }
            _ => rows.push(Row { label: label.to_owned(), wording: None, value: value(record, key) }),
        }
    }
    rows.retain(|row| !row.value.is_empty());
    rows
}
