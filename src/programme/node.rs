//! A YAML document as a tree in which every value keeps its spelling and its place.

use super::Located;
use crate::diagnostic::Span;
use crate::quantity::{Decimal, Numeral};
use serde_json::Value as Json;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub span: Span,
    pub value: Value,
    /// For a text with parameters in it: the same with each value [marked](super::marks), as numbers and formulas read it.
    pub marked: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Empty,
    Text(String),
    List(Vec<Node>),
    Map(Vec<(Located<String>, Node)>),
}

impl Node {
    pub fn new(value: Value, span: Span) -> Node {
        Node { span, value, marked: None }
    }

    /// The text as a number or a formula reads it.
    pub(super) fn spelling(&self) -> &str {
        self.marked.as_deref().or(self.text()).unwrap_or_default()
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    pub fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }

    pub fn entries(&self) -> &[(Located<String>, Node)] {
        if let Value::Map(entries) = &self.value { entries } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().find(|(name, _)| name.value == key).map(|(_, node)| node)
    }

    /// The map with the entries of another in place of its own, but for the keys in `except`.
    pub fn amended(&self, other: &Node, except: &[&str]) -> Node {
        let theirs = other.entries().iter().filter(|(key, _)| !except.contains(&key.as_str()));
        let ours = self.entries().iter().filter(|(key, _)| other.get(key).is_none() || except.contains(&key.as_str()));
        Node::new(Value::Map(ours.chain(theirs).cloned().collect()), self.span)
    }

    pub(super) fn flag(&self) -> Option<bool> {
        flag(self.text()?)
    }

    pub(super) fn number(&self) -> Option<Decimal> {
        Numeral::scan(self.text()?).filter(|numeral| numeral.rest.is_empty())?.value()
    }

    /// The node as the schema sees it.
    pub(super) fn instance(&self) -> Json {
        self.json(&|node, _| match (node.flag(), node.number().map(Decimal::get)) {
            (Some(flag), _) => flag.into(),
            (_, Some(number)) if number.fract() == 0.0 && number.abs() < 9e15 => (number as i64).into(),
            (_, Some(number)) => number.into(),
            _ => node.spelling().into(),
        })
    }

    /// The node for a template: text keeps its spelling, and only `true` and `false` become flags.
    pub fn spelt(&self) -> Json {
        self.json(&|_, text| text.parse::<bool>().map_or(text.into(), Json::from))
    }

    fn json(&self, scalar: &dyn Fn(&Node, &str) -> Json) -> Json {
        match &self.value {
            Value::Empty => Json::Null,
            Value::Text(text) => scalar(self, text),
            Value::List(items) => items.iter().map(|item| item.json(scalar)).collect(),
            Value::Map(entries) => entries.iter().map(|(key, node)| (key.value.clone(), node.json(scalar))).collect(),
        }
    }
}

/// A yes or a no, as a programme or a journal spells it.
pub fn flag(text: &str) -> Option<bool> {
    match Some(text).filter(|text| text.len() < 40)?.to_lowercase().as_str() {
        "true" | "yes" | "on" | "да" | "годен" | "соответствует" => Some(true),
        "false" | "no" | "off" | "нет" | "не годен" | "негоден" | "не соответствует" => {
            Some(false)
        }
        _ => None,
    }
}
