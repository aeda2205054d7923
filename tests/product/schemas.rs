//! The committed schemas and the key reference, which are generated from the code.

use crate::support::{Project, examples, repository};
use serde_json::Value;
use std::fmt::Write;

const KINDS: [&str; 3] = ["programme", "record", "settings"];

fn printed(kind: &str) -> String {
    Project::new().run(&format!("schema {kind}")).ends(0).out
}

fn schema(kind: &str) -> Value {
    serde_json::from_str(&printed(kind)).unwrap()
}

#[track_caller]
fn assert_current(path: &str, fresh: &str) {
    if std::env::var_os("PROTOKOL_UPDATE").is_some() {
        std::fs::write(repository(path), fresh).unwrap();
    }
    let stored = std::fs::read_to_string(repository(path)).unwrap();
    assert!(stored == fresh, "{path} is stale: run the tests with PROTOKOL_UPDATE=1");
}

#[test]
fn committed_schemas_are_current() {
    KINDS.iter().for_each(|kind| assert_current(&format!("schemas/{kind}.schema.json"), &printed(kind)));
}

fn undescribed(node: &Value) -> Vec<&String> {
    let own = node["properties"].as_object().into_iter().flatten().filter(|(_, key)| key["description"].is_null());
    let inside = node.as_object().into_iter().flat_map(|map| map.values()).chain(node.as_array().into_iter().flatten());
    own.map(|(name, _)| name).chain(inside.flat_map(undescribed)).collect()
}

#[test]
fn every_key_has_a_description() {
    for kind in KINDS {
        assert_eq!(undescribed(&schema(kind)), Vec::<&String>::new(), "{kind}");
    }
}

#[test]
fn every_example_and_its_record_fit_the_schemas() {
    let [programmes, records] = ["programme", "record"].map(|kind| jsonschema::validator_for(&schema(kind)).unwrap());
    for name in examples() {
        let project = Project::example(&name);
        let mut programme: serde_yaml::Value = serde_yaml::from_str(&project.text("programme.yaml")).unwrap();
        programme.apply_merge().unwrap();
        let (programme, record) = (serde_json::to_value(programme).unwrap(), project.eval().0);
        let faults = programmes.iter_errors(&programme).chain(records.iter_errors(&record));
        assert_eq!(faults.map(|fault| fault.to_string()).collect::<Vec<_>>(), [""; 0], "{name}");
    }
}

/// What a key takes, in words, with links to the maps that have a table of their own.
fn takes(node: &Value, definitions: &Value) -> String {
    let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let join = |parts: Vec<String>| {
        let distinct: indexmap::IndexSet<String> = parts.into_iter().filter(|part| part != "null").collect();
        Vec::from_iter(distinct).join(", ")
    };
    if let Some(name) = node["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
        return match name {
            "Text" | "Number" | "Date" | "Unit" | "Formula" => name.to_lowercase(),
            _ if definitions[name]["properties"].is_object() => format!("[{name}](#{})", name.to_lowercase()),
            _ => takes(&definitions[name], definitions),
        };
    }
    if let Some(words) = node["enum"].as_array() {
        return join(words.iter().map(|word| format!("`{}`", text(word).replace('|', "\\|"))).collect());
    }
    if let Some(choices) = node["anyOf"].as_array().or(node["oneOf"].as_array()) {
        return join(choices.iter().map(|choice| takes(choice, definitions)).collect());
    }
    let kinds = node["type"].as_array().cloned().unwrap_or(vec![node["type"].clone()]);
    let each = kinds.iter().map(|kind| match text(kind).as_str() {
        "array" if node["items"]["allOf"].is_array() => "list of [Characteristic](#characteristic)".to_owned(),
        "array" => format!("list of ({})", takes(&node["items"], definitions)),
        "object" if node["additionalProperties"].is_object() => {
            format!("map of ({})", takes(&node["additionalProperties"], definitions))
        }
        "object" => "map".to_owned(),
        "string" => "text".to_owned(),
        other => other.to_owned(),
    });
    join(each.collect())
}

#[test]
fn the_key_reference_is_current() {
    let schema = schema("programme");
    let definitions = &schema["definitions"];
    let maps = || definitions.as_object().unwrap().iter().filter(|(_, node)| node["properties"].is_object());
    let methods = || maps().filter(|(name, _)| name.starts_with("method-"));
    let common = |key: &str| methods().all(|(_, method)| method["properties"][key].is_object());
    let mut page = "# Keys\n\nGenerated from `schemas/programme.schema.json`. Required keys are bold.\n".to_owned();
    let mut table = |title: &str, node: &Value, wanted: &dyn Fn(&str) -> bool| {
        let keys: Vec<_> = node["properties"].as_object().unwrap().iter().filter(|(key, _)| wanted(key)).collect();
        let heading = if keys.is_empty() { "No keys of its own." } else { "| Key | Takes | Meaning |\n|---|---|---|" };
        writeln!(page, "\n## {title}\n\n{heading}").unwrap();
        for (key, about) in keys {
            let bold = if node["required"].as_array().is_some_and(|all| all.contains(&key.as_str().into())) {
                "**"
            } else {
                ""
            };
            let meaning = about["description"].as_str().unwrap().replace('\n', " ").replace('|', "\\|");
            writeln!(page, "| {bold}`{key}`{bold} | {} | {meaning} |", takes(about, definitions)).unwrap();
        }
    };
    table("Programme", &schema, &|_| true);
    table("Characteristic", &definitions["method-error"], &common);
    methods()
        .for_each(|(name, node)| table(&format!("Method `{}`", &name["method-".len()..]), node, &|key| !common(key)));
    maps().filter(|(name, _)| !name.starts_with("method-")).for_each(|(name, node)| table(name, node, &|_| true));
    assert_current("docs/keys.md", &page);
}
