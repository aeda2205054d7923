//! The list of methods, and the schema that they complete.

use crate::bench::prelude::*;
use crate::diagnostic::suggestion;
use crate::methods::{Method, general, mi3592, ost10597, rd50453, uncertainty};
use crate::programme::schema::{self, Validator};
use crate::programme::{Common, Head, Node};
use crate::record::Subject::{self, Calculation, Certification, Measurement, Test};
use schemars::{Schema, SchemaGenerator};
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};
use std::sync::OnceLock;

pub struct Entry {
    pub name: &'static str,
    pub clause: Clause,
    /// None for a method that serves any kind of work.
    pub subject: Option<Subject>,
    keys: fn(&mut SchemaGenerator) -> Schema,
    read: fn(&Node) -> Result<Box<dyn Method>>,
    validator: OnceLock<Validator>,
}

const fn entry<M>(name: &'static str, clause: Clause, subject: Option<Subject>) -> Entry
where
    M: Method + DeserializeOwned + JsonSchema + 'static,
{
    let read = |node: &Node| node.read::<M>().map(|method| Box::new(method) as Box<dyn Method>);
    Entry { name, clause, subject, keys: M::json_schema, read, validator: OnceLock::new() }
}

pub static METHODS: [Entry; 31] = [
    entry::<mi3592::error::Error>("error", MI.at("9.1–9.3, 10.1, 10.2"), Some(Test)),
    entry::<mi3592::variation::Variation>("variation", MI.at("9.3.3"), Some(Test)),
    entry::<general::formula::Own>("formula", MI.at("5.1"), None),
    entry::<general::inspection::Inspection>("inspection", MI.at("5.1"), None),
    entry::<mi3592::fit::Fit>("fit", MI.at("А.1–А.9"), None),
    entry::<mi3592::influence::Influence>("influence", MI.at("9.4, 9.6, 10.3"), Some(Test)),
    entry::<mi3592::response::Response>("response", MI.at("13.7"), Some(Test)),
    entry::<mi3592::transfer::Transfer>("transfer", MI.at("9.7, 10.4"), Some(Test)),
    entry::<mi3592::error_model::ErrorModel>("error-model", MI.at("13.2, 13.3"), Some(Test)),
    entry::<mi3592::radiation_error::RadiationError>("radiation-error", MI.at("13.5, 13.6"), Some(Test)),
    entry::<mi3592::direct::Direct>("direct", MI.at("11.2"), None),
    entry::<mi3592::indirect::Indirect>("indirect", MI.at("11.3"), None),
    entry::<mi3592::comparator::Difference>("measure-difference", MI.at("11.4"), Some(Test)),
    entry::<mi3592::comparator::Null>("measure-null", MI.at("11.4.4"), Some(Test)),
    entry::<mi3592::comparator::Ratio>("measure-ratio", MI.at("11.5"), Some(Test)),
    entry::<mi3592::multivalued::Multivalued>("multivalued", MI.at("11.6"), Some(Test)),
    entry::<mi3592::channel::Channel>("channel", MI.at("12.3"), Some(Calculation)),
    entry::<rd50453::moments::Moments>("operating-moments", RD.at("3.1"), Some(Calculation)),
    entry::<rd50453::worst_case::WorstCase>("operating-worst-case", RD.at("3.2"), Some(Calculation)),
    entry::<ost10597::differential::Differential>("rm-differential", OST.at("4"), Some(Certification)),
    entry::<ost10597::proportion::Proportion>("rm-proportion", OST.at("5"), Some(Certification)),
    entry::<ost10597::bracketing::Bracketing>("rm-bracketing", OST.at("6"), Some(Certification)),
    entry::<ost10597::calibration::Calibration>("rm-calibration", OST.at("7"), Some(Certification)),
    entry::<ost10597::traceability::Traceability>("rm-traceability", OST.at("9"), Some(Certification)),
    entry::<ost10597::bias::Proportional>("bias-proportional", OST.at("(А.1)–(А.16)"), Some(Certification)),
    entry::<ost10597::bias::Constant>("bias-constant", OST.at("(В.1)–(В.6)"), Some(Certification)),
    entry::<uncertainty::budget::Budget>("budget", GUM.at("4–6"), Some(Measurement)),
    entry::<uncertainty::radiation::Radiation>(
        "radiation-measurement",
        Source::Mi2453.at("А.9, А.10"),
        Some(Measurement),
    ),
    entry::<uncertainty::compliance::Compliance>("compliance", Source::Mi2453.at("Б.6"), Some(Measurement)),
    entry::<uncertainty::homogeneity::Homogeneity>("homogeneity", GUM.at("H.5"), None),
    entry::<uncertainty::risk::Risk>("risk", Source::Jcgm106.at("9.5"), None),
];

pub fn find(name: &str) -> Result<&'static Entry, Message> {
    let unknown =
        || msg!("method-unknown", name = name, remedy = suggestion(name, METHODS.iter().map(|entry| entry.name)));
    METHODS.iter().find(|entry| entry.name == name).ok_or_else(unknown)
}

impl Entry {
    pub fn title(&self) -> Message {
        msg!(format!("method-{}", self.name))
    }

    /// The schema of the method's own keys, with the definitions that it refers to.
    pub fn own_schema(&self) -> Json {
        let mut generator = schema::generator();
        schema::complete((self.keys)(&mut generator).to_value(), generator)
    }

    /// The common keys and the method's own, and no others.
    fn branch(&self, generator: &mut SchemaGenerator) -> Json {
        let (mut branch, own) = (Common::json_schema(generator).to_value(), (self.keys)(generator).to_value());
        for (key, schema) in own["properties"].as_object().into_iter().flatten() {
            branch["properties"][key] = schema.clone();
        }
        let required = [&branch, &own].into_iter().filter_map(|part| part["required"].as_array()).flatten();
        branch["required"] = required.cloned().collect();
        branch["description"] = own["description"].clone();
        branch["additionalProperties"] = json!(false);
        branch
    }

    /// Validates a characteristic against this method's branch alone, so that a typo gives one message.
    pub(super) fn read(&self, node: &Node) -> Result<(Common, Box<dyn Method>)> {
        let validator = self.validator.get_or_init(|| {
            let mut generator = schema::generator();
            Validator::new(schema::complete(self.branch(&mut generator), generator))
        });
        validator.check(node)?;
        Ok((node.read()?, (self.read)(node)?))
    }
}

/// The whole schema, for editors: the same parts that the tool validates against, joined.
pub fn programme_schema() -> Json {
    let mut generator = schema::generator();
    let mut root = Head::json_schema(&mut generator).to_value();
    let branches = METHODS.iter().map(|entry| {
        let (name, branch) = (format!("method-{}", entry.name), entry.branch(&mut generator));
        generator.definitions_mut().insert(name.clone(), branch);
        let chosen = json!({"method": {"description": "This method.\nru: Этот метод.", "const": entry.name}});
        json!({"if": {"properties": chosen, "required": ["method"]}, "then": {"$ref": format!("#/definitions/{name}")}})
    });
    root["properties"]["characteristics"]["items"] = json!({
        "type": "object",
        "required": ["id", "method"],
        "properties": {"method": {"description": "The method.\nru: Метод.", "enum": METHODS.each_ref().map(|entry| entry.name).as_slice()}},
        "allOf": branches.collect::<Vec<_>>(),
    });
    // A job has these from its procedure.
    root["required"] = json!(["format"]);
    root["if"] = json!({"required": ["procedure"]});
    root["else"] = json!({"required": ["instrument", "characteristics"]});
    schema::complete(root, generator)
}
