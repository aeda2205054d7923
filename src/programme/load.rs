//! Reads a programme with its includes and `--set` overrides.

use super::schema::{self, Validator};
use super::{Head, Located, Node, Value, yaml};
use crate::diagnostic::{Faults, Result, Span, msg, suggestion};
use crate::source::{Files, Role, limits};
use std::sync::LazyLock;

/// A programme as far as it could be read. Each method validates its own characteristics.
pub struct Programme {
    pub head: Option<Head>,
    pub characteristics: Vec<Node>,
    pub faults: Faults,
}

static VALIDATOR: LazyLock<Validator> = LazyLock::new(|| Validator::new(schema::of::<Head>()));

type Entries = Vec<(Located<String>, Node)>;

pub fn load(files: &Files, name: &str, overrides: &[String]) -> Result<Programme> {
    let (mut entries, mut faults) = (Vec::new(), Faults::default());
    let span = gather(files, name, Span::NOWHERE, &mut Vec::new(), &mut entries, &mut faults)?;
    let mut root = Node { span, value: Value::Map(entries) };
    for setting in overrides {
        faults.keep(set(files, &mut root, setting));
    }
    let head = faults.keep(VALIDATOR.check(&root).and_then(|()| root.read()));
    let characteristics = root.get("characteristics").map_or(Vec::new(), |list| list.items().to_vec());
    Ok(Programme { head, characteristics, faults })
}

/// Adds the keys of one file, then of those that it includes.
fn gather(
    files: &Files,
    name: &str,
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
    let (node, found) =
        yaml::read(files, name, if seen.is_empty() { Role::Programme } else { Role::Include }, named_at)?;
    seen.push(name.to_owned());
    faults.add(found);
    let Value::Map(own) = node.value else { return Err(msg!("programme-not-map").at(node.span)) };
    let mut included = Vec::new();
    for (key, value) in own {
        let earlier = entries.iter_mut().find(|(known, _)| known.value == key.value);
        match (key.as_str(), earlier, value.value) {
            ("include", _, Value::List(paths)) => included = paths,
            ("include", _, path) => included.push(Node { span: value.span, value: path }),
            ("standards", Some((_, Node { value: Value::List(all), .. })), Value::List(more)) => all.extend(more),
            (_, Some((first, _)), _) => {
                let place = files.cite(first.span).unwrap_or_default().to_string();
                faults.add(msg!("include-duplicate", key = &key.value, place = place).at(key.span));
            }
            (_, None, own) => entries.push((key, Node { span: value.span, value: own })),
        }
    }
    for path in included {
        let name = files.resolve(path.text().ok_or_else(|| msg!("include-not-path").at(path.span))?, path.span)?;
        gather(files, &name, path.span, seen, entries, faults)?;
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
    let mut node = root;
    for part in path.split('.').map(str::trim) {
        if node.value == Value::Empty {
            node.value = Value::Map(Vec::new());
        }
        node = match &mut node.value {
            Value::Map(entries) => {
                let at = entries.iter().position(|(key, _)| key.value == part).unwrap_or(entries.len());
                if at == entries.len() {
                    entries.push((Located::new(part.to_owned(), span), Node { span, value: Value::Empty }));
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
        Node { span, value: Value::Text(text.trim().to_owned()) }
    };
    Ok(())
}
