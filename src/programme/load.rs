//! Reads a programme with its includes, its procedure and `--set` overrides, and then fills in its parameters.

use super::parameters::{Declared, Parameter, Parameters, Unset};
use super::procedure::{Completion, drop_blanks};
use super::schema::{self, Validator};
use super::{Each, Head, Located, Node, Value, yaml};
use crate::diagnostic::{Faults, Result, Span, msg, suggestion};
use crate::quantity::Unit;
use crate::source::{Files, Role, limits};
use indexmap::IndexMap;
use std::sync::{Arc, LazyLock};

/// A programme as far as it could be read. Each method validates its own characteristics.
pub struct Programme {
    pub head: Option<Head>,
    pub characteristics: Vec<Node>,
    /// The file of the procedure that it completes.
    pub procedure: Option<String>,
    pub parameters: Vec<Parameter>,
    pub faults: Faults,
}

/// A programme whose parameters have no values yet.
#[derive(Clone)]
pub struct Draft {
    pub root: Node,
    pub each: Option<Arc<Each>>,
    procedure: Option<String>,
    /// Where a missing parameter should be given.
    with: Span,
    faults: Faults,
}

static VALIDATOR: LazyLock<Validator> = LazyLock::new(|| Validator::new(schema::of::<Head>()));
static OF_EACH: LazyLock<Validator> = LazyLock::new(|| Validator::new(schema::of::<Each>()));
static OF_PARAMETERS: LazyLock<Validator> =
    LazyLock::new(|| Validator::new(schema::of::<IndexMap<String, Declared>>()));

pub type Entries = Vec<(Located<String>, Node)>;

/// A file with all that it includes, and the names of them all.
fn read(files: &Files, name: &str, role: Role, named_at: Span, faults: &mut Faults) -> Result<(Node, Vec<String>)> {
    let (mut entries, mut seen) = (Vec::new(), Vec::new());
    let span = gather(files, (name, role), named_at, &mut seen, &mut entries, faults)?;
    Ok((Node::new(Value::Map(entries), span), seen))
}

impl Draft {
    pub fn read(files: &Files, name: &str, overrides: &[String]) -> Result<Draft> {
        let mut faults = Faults::default();
        let (mut root, _) = read(files, name, Role::Programme, Span::NOWHERE, &mut faults)?;
        for setting in overrides {
            faults.keep(set(files, &mut root, setting));
        }
        let key = |name: &str| root.entries().iter().find(|(key, _)| key.value == name).map(|(key, _)| key.span);
        let (with, mut procedure) = (key("with").or(key("procedure")).unwrap_or(root.span), None);

        if let Some(path) = root.get("procedure") {
            let name = files.resolve(path.text().ok_or_else(|| msg!("include-not-path").at(path.span))?, path.span)?;
            let (mut approved, own_files) = read(files, &name, Role::Procedure, path.span, &mut faults)?;
            if let Some((key, _)) =
                approved.entries().iter().find(|(key, _)| matches!(key.as_str(), "procedure" | "with"))
            {
                return Err(msg!("procedure-is-job", key = &key.value).at(key.span));
            }
            files.share(own_files);
            approved.span = root.span;
            drop_blanks(&mut root, "");
            Completion { procedure: &files.shown(&name), faults: &mut faults }.merge(&mut approved, root, "");
            (root, procedure) = (approved, Some(name));
        }
        root.get("parameters").map_or(Ok(()), |declared| OF_PARAMETERS.check(declared))?;
        let each = root.get("each").map(|each| OF_EACH.check(each).and_then(|()| each.read())).transpose()?;
        Ok(Draft { root, each: each.map(Arc::new), procedure, with, faults })
    }

    /// Whether it is a procedure that no job has completed.
    pub fn is_bare_procedure(&self) -> bool {
        self.procedure.is_none() && self.root.get("with").is_none() && self.root.get("parameters").is_some()
    }

    /// The unit that a parameter is declared in.
    pub fn unit_of(&self, parameter: &str) -> Option<Unit> {
        let declared: Declared = self.root.get("parameters")?.get(parameter)?.read().ok()?;
        declared.unit.filter(|unit| !unit.is_none())
    }

    /// `journal` holds the values that an instrument's rows give, `serial` among them.
    pub fn complete(mut self, journal: Entries, unset: Unset) -> Programme {
        let filled = self.fill(journal, unset);
        let parameters = self.faults.keep(filled);
        let root = &self.root;
        // With a parameter missing, every place that uses it would be one more fault.
        let head = parameters.as_ref().and_then(|_| self.faults.keep(VALIDATOR.check(root).and_then(|()| root.read())));
        let characteristics =
            root.get("characteristics").filter(|_| parameters.is_some()).map_or(&[][..], Node::items).to_vec();
        Programme {
            head,
            characteristics,
            procedure: self.procedure,
            parameters: parameters.unwrap_or_default(),
            faults: self.faults,
        }
    }

    fn fill(&mut self, journal: Entries, unset: Unset) -> Result<Vec<Parameter>> {
        let (declared, written) = (self.root.get("parameters"), self.root.get("with").map_or(&[][..], Node::entries));
        if declared.is_none() && written.is_empty() && self.each.is_none() {
            return Ok(Vec::new());
        }
        let of_journal = self.each.iter().flat_map(|each| each.with.keys().map(String::as_str).chain(["serial"]));
        let of_journal: Vec<&str> = of_journal.collect();
        if let Some((name, _)) = written.iter().find(|(name, _)| of_journal.contains(&name.as_str())) {
            return Err(msg!("parameter-twice", name = &name.value).at(name.span));
        }
        let mut parameters = Parameters::read(declared, &[written, &journal].concat(), &of_journal, unset, self.with)?;
        parameters.fill(&mut self.root)?;

        if let Some((_, serial)) = journal.iter().find(|(name, _)| name.value == "serial") {
            self.name_instrument(serial)?;
        }
        Ok(parameters.0.into_values().collect())
    }

    /// The instrument of a journal is its only sample.
    fn name_instrument(&mut self, serial: &Node) -> Result<()> {
        let Value::Map(entries) = &mut self.root.value else { return Ok(()) };
        let Some((_, instrument)) = entries.iter_mut().find(|(key, _)| key.value == "instrument") else {
            return Ok(());
        };
        let samples = Node::new(Value::List(vec![serial.clone()]), serial.span);
        match (instrument.get("samples").map(|own| (own.spelt(), own.span)), &mut instrument.value) {
            (Some((own, span)), _) if own != samples.spelt() => return Err(msg!("journal-samples").at(span)),
            (None, Value::Map(keys)) => keys.push((Located::new("samples".to_owned(), serial.span), samples)),
            _ => {}
        }
        Ok(())
    }
}

/// Adds the keys of one file, then of those that it includes.
fn gather(
    files: &Files,
    (name, role): (&str, Role),
    named_at: Span,
    seen: &mut Vec<String>,
    entries: &mut Entries,
    faults: &mut Faults,
) -> Result<Span> {
    if seen.iter().any(|known| known == name) {
        return Err(msg!("include-again", path = name).at(named_at));
    }
    if seen.len() > limits::INCLUDES {
        return Err(msg!("include-too-many", limit = limits::INCLUDES).at(named_at));
    }
    let (node, found) = yaml::read(files, name, role, named_at)?;
    seen.push(name.to_owned());
    faults.add(found);
    let Value::Map(own) = node.value else { return Err(msg!("programme-not-map").at(node.span)) };
    let mut included = Vec::new();
    for (key, value) in own {
        let earlier = entries.iter_mut().find(|(known, _)| known.value == key.value);
        match (key.as_str(), earlier, value.value) {
            ("include", _, Value::List(paths)) => included = paths,
            ("include", _, path) => included.push(Node::new(path, value.span)),
            ("standards", Some((_, Node { value: Value::List(all), .. })), Value::List(more)) => all.extend(more),
            (_, Some((first, _)), _) => {
                let place = files.cite(first.span).unwrap_or_default().to_string();
                faults.add(msg!("include-duplicate", key = &key.value, place = place).at(key.span));
            }
            (_, None, own) => entries.push((key, Node::new(own, value.span))),
        }
    }
    for path in included {
        let name = files.resolve(path.text().ok_or_else(|| msg!("include-not-path").at(path.span))?, path.span)?;
        gather(files, (&name, Role::Include), path.span, seen, entries, faults)?;
    }
    Ok(node.span)
}

/// Applies `a.b.c=value`. An item of a list goes by its `id` or its position from 0.
fn set(files: &Files, root: &mut Node, setting: &str) -> Result<()> {
    let span = Span { file: files.view("--set", Some(setting.into()), None), line: 1, column: 0 };
    let (path, text) = setting.split_once('=').ok_or_else(|| msg!("set-malformed").at(span))?;
    if path.split('.').count() > limits::YAML_DEPTH || path.trim() == "include" {
        return Err(msg!("set-malformed").at(span));
    }
    // They are in the procedure, which the job cannot change.
    let first = path.split('.').next().unwrap_or_default().trim();
    if let Some(procedure) = root.get("procedure").and_then(Node::text).filter(|_| first == "characteristics") {
        return Err(msg!("job-changes-procedure", key = first, procedure = procedure).at(span));
    }
    let mut node = root;
    for part in path.split('.').map(str::trim) {
        if node.value == Value::Empty {
            node.value = Value::Map(Vec::new());
        }
        node = match &mut node.value {
            Value::Map(entries) => {
                let at = entries.iter().position(|(key, _)| key.value == part).unwrap_or(entries.len());
                if at == entries.len() {
                    entries.push((Located::new(part.to_owned(), span), Node::new(Value::Empty, span)));
                }
                &mut entries[at].1
            }
            Value::List(items) => {
                let ids: Vec<&str> =
                    items.iter().map(|item| item.get("id").and_then(Node::text).unwrap_or("")).collect();
                let at = ids.iter().position(|id| *id == part).or(part.parse().ok().filter(|at| *at < ids.len()));
                let remedy = suggestion(part, ids.into_iter().filter(|id| !id.is_empty()));
                &mut items[at.ok_or_else(|| msg!("set-no-item", name = part, remedy = remedy).at(span))?]
            }
            _ => return Err(msg!("set-no-item", name = part, remedy = "").at(span)),
        };
    }
    // Only a list or a map is YAML here; anything else is text as typed, `#` and `:` included.
    *node = if text.trim_start().starts_with(['[', '{']) && text.trim_end().ends_with([']', '}']) {
        let (value, faults) = yaml::parse(text, files.view("--set", Some(text.into()), None))?;
        faults.or(value)?
    } else {
        Node::new(Value::Text(text.trim().to_owned()), span)
    };
    Ok(())
}
