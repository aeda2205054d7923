//! A YAML document as a tree in which every value keeps its spelling and its place.

use super::Located;
use crate::diagnostic::Span;
use crate::quantity::{Decimal, Numeral};
use serde_json::Value as Json;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub span: Span,
    pub value: Value,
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

    pub(super) fn flag(&self) -> Option<bool> {
        match self.text().filter(|text| text.len() < 8)?.to_lowercase().as_str() {
            "true" | "yes" | "on" | "да" => Some(true),
            "false" | "no" | "off" | "нет" => Some(false),
            _ => None,
        }
    }

    pub(super) fn number(&self) -> Option<Decimal> {
        Numeral::scan(self.text()?).filter(|numeral| numeral.rest.is_empty())?.value()
    }

    /// The node as the schema sees it.
    pub(super) fn instance(&self) -> Json {
        self.json(&|node, text| match (node.flag(), node.number().map(Decimal::get)) {
            (Some(flag), _) => flag.into(),
            (_, Some(number)) if number.fract() == 0.0 && number.abs() < 9e15 => (number as i64).into(),
            (_, Some(number)) => number.into(),
            _ => text.into(),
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
