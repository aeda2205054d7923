//! What changed in figures and verdicts between two records.

use super::{Job, Options, Protocol, read_file};
use crate::diagnostic::{Result, Span, all, msg};
use crate::evaluation::Purpose;
use crate::quantity::compare;
use crate::record::{Record, Verdict};
use crate::source::{Files, Revision, Role, Store, composed};
use indexmap::IndexMap;
use serde_json::Value as Json;
use std::path::Path;

#[derive(Clone, Debug)]
pub struct Change {
    /// As `explain` takes it, with each point named by its key.
    pub path: String,
    pub before: Option<Json>,
    pub after: Option<Json>,
}

impl Change {
    /// Whether a figure or verdict that was stated is now different or gone.
    pub fn is_loss(&self) -> bool {
        self.before.is_some() && !self.path.contains("warnings.")
    }
}

/// The record of a programme, a record or a protocol; from git if `side` is `REVISION:path`.
pub fn load(side: &str, options: &Options) -> Result<Json> {
    let (job, bytes) = match side
        .split_once(':')
        .filter(|(revision, _)| !Path::new(side).exists() && (revision.len() > 1 || *revision == "@"))
    {
        None => {
            let job = Job::open(Path::new(side), options)?;
            let bytes = read_file(&job.files.store.path(&job.name).unwrap_or_default())?;
            (job, bytes)
        }
        Some((revision, path)) => at_revision(revision, Path::new(path), options)?,
    };
    if bytes.starts_with(b"%PDF") {
        return Protocol::open(&bytes)?.record().ok_or_else(|| msg!("pdf-bad-manifest").into());
    }
    let text = crate::source::decode(&bytes, None).map(|(text, _)| text).unwrap_or_default();
    let stored = serde_json::Deserializer::from_str(&text).into_iter::<Json>().collect::<Result<Vec<_>, _>>().ok();
    let records = match stored.filter(|all| !all.is_empty() && all.iter().all(|record| record.get("verdict").is_some()))
    {
        Some(all) => {
            let is_taken =
                |record: &Json| options.only.as_ref().is_none_or(|only| record["instrument"]["samples"][0] == **only);
            all.into_iter().filter(is_taken).collect()
        }
        None => all(job.each()?.map(|job| Ok(figures_of(job?.evaluate(Purpose::Protocol)?.evaluation.record))))?,
    };
    Ok(joined(records))
}

/// A record without its steps, which are most of it and are not compared.
fn figures_of(mut record: Record) -> Json {
    record.characteristics.iter_mut().for_each(|own| (own.steps, own.calculation) = Default::default());
    serde_json::to_value(record).unwrap_or_default()
}

/// The records of a journal as one, in which each instrument is a sample.
fn joined(mut records: Vec<Json>) -> Json {
    if records.len() == 1 {
        return records.remove(0);
    }
    let all = |key: &str| records.iter().flat_map(|record| items(&record[key]).cloned()).collect::<Json>();
    let order = [Verdict::Fails, Verdict::Incomplete, Verdict::Inconclusive, Verdict::Conforms, Verdict::None]
        .map(Verdict::key);
    let worst = order.into_iter().find(|verdict| records.iter().any(|record| record["verdict"] == *verdict));
    serde_json::json!({"verdict": worst, "characteristics": all("characteristics"), "warnings": all("warnings")})
}

/// A file of a revision, and its bytes. A folder stands for its programme, as on disk.
fn at_revision(revision: &str, path: &Path, options: &Options) -> Result<(Job, Vec<u8>)> {
    let is_folder = Revision::open(revision, path)?.is_folder("");
    let path = if is_folder { path.join("programme.yaml") } else { path.to_owned() };
    let (folder, name) = (path.parent().unwrap_or(Path::new("")), path.file_name().unwrap_or_default());
    let store = Store::Git(Revision::open(revision, folder)?);
    let files = Files::new(store, format!("{revision}:{}", folder.display()).into());
    let name = composed(&name.to_string_lossy());
    let missing = || msg!("diff-no-revision", side = format!("{revision}:{}", path.display()));
    let bytes = files.find(&name, Role::Programme, Span::NOWHERE)?.ok_or_else(missing)?.to_vec();
    Ok((Job::new(files, name, options.clone()), bytes))
}

pub(super) fn items(list: &Json) -> impl Iterator<Item = &Json> {
    list.as_array().into_iter().flatten()
}

/// What names a characteristic, or the owner of a warning: its field `id`, and its sample.
pub(super) fn label(entry: &Json, id: &str) -> String {
    [&entry[id], &entry["sample"]].into_iter().filter_map(Json::as_str).collect::<Vec<_>>().join("/")
}

/// The values of `by` at a point or a group, as `column=value`.
fn settings(owner: &Json) -> Vec<String> {
    let each = owner["group"].as_object().into_iter().flatten();
    each.map(|(column, value)| format!("{column}={}", value.as_str().unwrap_or_default())).collect()
}

/// Every figure and verdict of a record, by path. A point goes by its key, so that a new one shifts no other.
fn flatten(record: &Json) -> IndexMap<String, Json> {
    let mut flat = IndexMap::from([("verdict".to_owned(), record["verdict"].clone())]);
    for one in items(&record["characteristics"]) {
        let id = label(one, "id");
        flat.extend(["verdict", "unit"].map(|key| (format!("{id}.{key}"), one[key].clone())));
        flat.extend(
            one["results"]
                .as_object()
                .into_iter()
                .flatten()
                .map(|(name, value)| (format!("{id}.results.{name}"), value.clone())),
        );
        for group in items(&one["groups"]) {
            let own = format!("{id}.groups[{}]", settings(group).join(", "));
            flat.insert(format!("{own}.verdict"), group["verdict"].clone());
            let results = group["results"].as_object().into_iter().flatten();
            flat.extend(results.map(|(name, value)| (format!("{own}.results.{name}"), value.clone())));
        }
        let mut seen = std::collections::BTreeMap::new();
        for (index, point) in items(&one["points"]).enumerate() {
            let key = ["reference", "influence", "nominal", "input", "name"]
                .into_iter()
                .find_map(|key| Some((key, point.get(key)?)));
            let key = key.map_or(index.to_string(), |(name, value)| {
                format!("{name}={}", value.as_f64().map_or(value.to_string(), |x| x.to_string()))
            });
            let key = [settings(point), vec![key]].concat().join(", ");
            let repeats = *seen.entry(key.clone()).and_modify(|count| *count += 1).or_insert(0);
            let key = key + &"'".repeat(repeats);
            flat.extend(
                point
                    .as_object()
                    .into_iter()
                    .flatten()
                    .filter(|(_, value)| !value.is_object())
                    .map(|(name, value)| (format!("{id}.points[{key}].{name}"), value.clone())),
            );
        }
    }
    for warning in items(&record["warnings"]) {
        let (owner, code) = (label(warning, "characteristic"), warning["code"].as_str().unwrap_or_default());
        flat.insert(format!("{owner}.warnings.{code}").trim_start_matches('.').to_owned(), Json::Bool(true));
    }
    flat
}

pub fn figures(before: &Json, after: &Json) -> Vec<Change> {
    let (before, after) = (flatten(before), flatten(after));
    let same = |a: &Json, b: &Json| a.as_f64().zip(b.as_f64()).map_or(a == b, |(a, b)| compare(a, b).is_eq());
    let paths = before.keys().chain(after.keys().filter(|path| !before.contains_key(*path)));
    let changed = paths.filter(|path| !before.get(*path).zip(after.get(*path)).is_some_and(|(a, b)| same(a, b)));
    changed
        .map(|path| Change { path: path.clone(), before: before.get(path).cloned(), after: after.get(path).cloned() })
        .collect()
}
