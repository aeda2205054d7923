//! A job completes its procedure, and cannot change what was approved.

use super::{Node, Value};
use crate::diagnostic::{Faults, Span, msg};

/// What only the procedure may set, since it decides the verdicts.
const APPROVED: [&str; 5] = ["characteristics", "decision", "rounding", "parameters", "name"];
/// What a job may add, and may not change.
const ONCE_SET: [&str; 4] = ["document", "instrument.digital", "conditions.allowed", "conditions.unit"];
const FILLED_LATER: [&str; 3] = ["protocol.date", "conditions.value", "instrument.samples"];

pub struct Completion<'a> {
    /// The procedure's file, as messages name it.
    pub procedure: &'a str,
    pub faults: &'a mut Faults,
}

fn condition_name(condition: &Node) -> Option<String> {
    Some(condition.get("name")?.text()?.to_lowercase().replace('ё', "е"))
}

/// A job is started before anything is measured, so its date and its conditions may stand blank.
pub fn drop_blanks(node: &mut Node, path: &str) {
    match &mut node.value {
        Value::List(items) => items.iter_mut().for_each(|item| drop_blanks(item, path)),
        Value::Map(entries) => entries.retain_mut(|(key, inner)| {
            let path = if path.is_empty() { key.value.clone() } else { format!("{path}.{}", key.value) };
            drop_blanks(inner, &path);
            inner.value != Value::Empty || !FILLED_LATER.contains(&path.as_str())
        }),
        _ => {}
    }
}

impl Completion<'_> {
    fn refuse(&mut self, key: &str, span: Span) {
        self.faults.add(msg!("job-changes-procedure", key = key, procedure = self.procedure).at(span));
    }

    /// A condition may be recorded more than once, as before and after the tests. Each record is held to the procedure.
    fn merge_conditions(&mut self, known: &mut Vec<Node>, own: Vec<Node>) {
        let (approved, mut is_recorded) = (known.clone(), vec![false; known.len()]);
        for condition in own {
            let namesakes =
                || (0..approved.len()).filter(|at| condition_name(&approved[*at]) == condition_name(&condition));
            match (namesakes().find(|at| !is_recorded[*at]), namesakes().next_back()) {
                (Some(at), _) => {
                    is_recorded[at] = true;
                    self.merge(&mut known[at], condition, "conditions");
                }
                (None, Some(at)) => {
                    let mut again = approved[at].clone();
                    self.merge(&mut again, condition, "conditions");
                    known.push(again);
                }
                (None, None) => known.push(condition),
            }
        }
    }

    /// Lays the job's node over the procedure's. `path` is their place, without the numbers of lists.
    pub fn merge(&mut self, approved: &mut Node, job: Node, path: &str) {
        match (&mut approved.value, job.value) {
            (Value::Map(known), Value::Map(own)) => {
                for (key, node) in own {
                    let inner = if path.is_empty() { key.value.clone() } else { format!("{path}.{}", key.value) };
                    let is_limited = known.iter().any(|(name, _)| name.value == "allowed");
                    let existing = known.iter_mut().find(|(name, _)| name.value == key.value).map(|(_, node)| node);
                    match existing {
                        // Both may include the laboratory's file.
                        Some(existing) if *existing == node => {}
                        _ if APPROVED.contains(&inner.as_str()) => self.refuse(&inner, key.span),
                        Some(existing) if ONCE_SET.contains(&inner.as_str()) => {
                            if existing.spelt() != node.spelt() {
                                self.refuse(&inner, key.span);
                            }
                        }
                        None if inner == "conditions.unit" && is_limited => self.refuse(&inner, key.span),
                        Some(_) if inner == "conditions.name" => {}
                        Some(existing) => self.merge(existing, node, &inner),
                        None => known.push((key, node)),
                    }
                }
            }
            (Value::List(known), Value::List(own)) if path == "conditions" => self.merge_conditions(known, own),
            (Value::List(known), Value::List(own)) if matches!(path, "standards" | "auxiliary") => {
                let new: Vec<Node> = own.into_iter().filter(|item| !known.contains(item)).collect();
                known.extend(new);
            }
            // Written so, it would drop all that the procedure has under the key.
            (Value::Map(_) | Value::List(_), _)
                if matches!(path, "instrument" | "conditions" | "standards" | "auxiliary") =>
            {
                self.refuse(path, job.span)
            }
            (_, own) => *approved = Node::new(own, job.span),
        }
    }
}
