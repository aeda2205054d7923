//! What a document is made from, and the fields that a template or a form sees of it.

use super::{Picture, Template, particulars};
use crate::record::Record;
use crate::source::sha256;
use indexmap::IndexMap;
use minijinja::Value;
use minijinja::value::Serde;

/// The fields that a characteristic has as a whole when it has several samples. Its verdict is the worst of theirs.
pub const SHARED_BY_SAMPLES: [&str; 7] = ["id", "method", "basis", "title", "unit", "note", "verdict"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Protocol,
    /// The programme itself, for approval before anything is measured.
    Plan,
}

/// One document of a record.
pub struct Edition<'a> {
    pub record: &'a Record,
    pub kind: Kind,
    /// The `--set` options.
    pub overrides: &'a [String],
    /// Whether the sources go with it.
    pub is_attached: bool,
    pub logo: Option<&'a Picture>,
}

impl Edition<'_> {
    /// The SHA-256 of the `record.json` that the PDF carries.
    pub fn record_hash(&self) -> String {
        sha256(&serde_json::to_vec(self.record).unwrap_or_default())
    }
}

/// Each characteristic by its id. One sample's results must not pass for those of all, so with several they are only in `samples`.
fn by_id(record: &Record, spelt: &Value) -> Value {
    let (all, mut samples) = (spelt.get_attr("characteristics").unwrap_or_default(), IndexMap::<&str, Vec<_>>::new());
    for (own, fields) in record.characteristics.iter().zip(all.try_iter().into_iter().flatten()) {
        samples.entry(&own.id).or_default().push((own.verdict, fields));
    }
    let each = samples.into_iter().filter_map(|(id, samples)| {
        let (_, worst) = samples.iter().min_by_key(|(verdict, _)| *verdict)?;
        let is_shown =
            |key: &Value| samples.len() == 1 || key.as_str().is_some_and(|key| SHARED_BY_SAMPLES.contains(&key));
        let fields =
            worst.try_iter().ok()?.filter(is_shown).map(|key| (key.clone(), worst.get_item(&key).unwrap_or_default()));
        let list = Value::from(samples.iter().map(|(_, fields)| fields.clone()).collect::<Vec<_>>());
        Some((id.to_owned(), Value::from_pairs(fields.chain([("samples".into(), list)]))))
    });
    Value::from_pairs(each)
}

pub fn of(edition: &Edition, template: &Template) -> Value {
    let record = Value::from(Serde(edition.record));
    minijinja::context! {
        characteristics => by_id(edition.record, &record),
        record => record,
        particulars => Serde(particulars::rows(edition.record, &template.settings, &template.words)),
        settings => Serde(&template.settings),
        language => edition.record.language.code(),
        attached => edition.is_attached,
        overrides => edition.overrides.to_vec(),
    }
}
