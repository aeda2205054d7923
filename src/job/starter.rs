//! The files that `init` writes.

use super::english::Phrases;
use super::{Job, Options};
use crate::diagnostic::{Catalogue, Language, Result, msg, suggestion};
use crate::evaluation;
use crate::programme::{Draft, Node, Value, schema};
use crate::source::embedded;
use std::path::{Component, Path, PathBuf};

const PROGRAMME: &str = "programme.yaml";

pub struct Starter {
    pub files: Vec<(String, String)>,
    /// The one of them to start from.
    pub programme: String,
}

/// A value as YAML, in which it cannot be taken for anything else.
fn yaml(node: &Node) -> String {
    match &node.value {
        Value::Text(text) if text.chars().all(|letter| letter.is_alphanumeric() || " .%".contains(letter)) => {
            text.clone()
        }
        _ => node.spelt().to_string(),
    }
}

/// The way from a folder, which need not exist yet, to a file.
fn way(from: &Path, to: &Path) -> Option<String> {
    let from = std::path::absolute(from).ok()?;
    let existing = from.ancestors().find(|above| above.exists())?;
    let (from, to) = (existing.canonicalize().ok()?.join(from.strip_prefix(existing).ok()?), to.canonicalize().ok()?);
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let ups = from.components().skip(shared).map(|_| Component::ParentDir);
    let path: PathBuf = ups.chain(to.components().skip(shared)).collect();
    Some(path.to_string_lossy().replace('\\', "/"))
}

impl Starter {
    pub fn of_method(method: &str, language: Language) -> Result<Starter> {
        let own = embedded::example(evaluation::find(method)?.name).into_iter();
        let files = own.map(|(name, text)| (name.to_owned(), text.replace("../../schemas/", ""))).collect();
        let mut starter = Starter { files, programme: PROGRAMME.to_owned() }.in_language(language)?;
        let schema = schema::in_language(evaluation::programme_schema(), language);
        starter.files.push(("programme.schema.json".to_owned(), format!("{schema:#}\n")));
        Ok(starter)
    }

    /// The examples are in Russian.
    fn in_language(mut self, language: Language) -> Result<Starter> {
        if language == Language::En {
            let phrases = Phrases::read()?;
            self.files.iter_mut().for_each(|(name, text)| *text = phrases.translate(name, text));
        }
        Ok(self)
    }

    /// The example laboratory, with one of its procedures and that one's job.
    pub fn of_laboratory(job: &str, language: Language) -> Result<Starter> {
        let all = embedded::example("laboratory");
        let jobs: Vec<&str> =
            all.iter().filter_map(|(name, _)| name.strip_prefix("jobs/")?.strip_suffix("/programme.yaml")).collect();
        if !jobs.contains(&job) {
            return Err(msg!("init-unknown-job", name = job, remedy = suggestion(job, jobs)).into());
        }
        let is_wanted = |name: &str| match name.split_once('/') {
            Some(("jobs" | "procedures", own)) => own.split(['/', '.']).next() == Some(job),
            _ => true,
        };
        let files =
            all.into_iter().filter(|(name, _)| is_wanted(name)).map(|(name, text)| (name.to_owned(), text.to_owned()));
        Starter { files: files.collect(), programme: format!("jobs/{job}/{PROGRAMME}") }.in_language(language)
    }

    /// A job in `folder`, with a line for each thing that the procedure leaves open.
    pub fn of_procedure(procedure: &Path, folder: &Path, words: &Catalogue) -> Result<Starter> {
        let job = Job::open(procedure, &Options::default())?;
        let draft = Draft::read(&job.files, &job.name, &[]).map_err(|faults| job.files.located(faults))?;
        let path =
            way(folder, procedure).ok_or_else(|| msg!("file-absolute", path = procedure.display().to_string()))?;
        let mut text = format!("format: 1\nprocedure: {}\n", serde_json::Value::from(path));

        let is_of_journal =
            |name: &str| draft.each.as_ref().is_some_and(|each| each.with.contains_key(name) || name == "serial");
        let declared = draft.root.get("parameters").map_or(&[][..], Node::entries);
        let lines = declared.iter().filter(|(name, _)| !is_of_journal(name)).map(|(name, own)| {
            let about =
                ["title", "unit"].into_iter().filter_map(|key| own.get(key)?.text()).collect::<Vec<_>>().join(", ");
            let value = own.get("default").map(yaml).unwrap_or_default();
            format!(
                "  {}: {value}  # {}\n",
                name.value,
                about.replace(|letter: char| letter.is_control() || letter.is_whitespace(), " ")
            )
        });
        let lines: String = lines.collect();
        text += &if lines.is_empty() { lines } else { format!("with:\n{lines}") };

        if draft.each.is_none() {
            text += "protocol:\n  number:\n  date:\ninstrument:\n  samples:  # [\"0001\"]\n";
            text +=
                if draft.root.get("instrument").and_then(|own| own.get("name")).is_none() { "  name:\n" } else { "" };
        }
        let conditions =
            draft.root.get("conditions").map_or(&[][..], Node::items).iter().filter(|own| own.get("value").is_none());
        let conditions: String =
            conditions.filter_map(|own| Some(format!("  - {{name: {}, value: }}\n", yaml(own.get("name")?)))).collect();
        if !conditions.is_empty() {
            text += &format!("conditions:  # {}\n{conditions}", words.text(&msg!("init-comment-conditions")));
        }
        Ok(Starter { files: vec![(PROGRAMME.to_owned(), text)], programme: PROGRAMME.to_owned() })
    }
}
