//! The committed schemas and the key reference, which are generated from the code.

use crate::support::{Project, examples, repository};
use serde_json::Value;
use std::collections::BTreeSet;

const KINDS: [&str; 3] = ["programme", "record", "settings"];

fn printed(kind: &str) -> String {
    Project::new().run(&format!("schema {kind}")).ends(0).out
}

fn printed_in_russian(kind: &str) -> String {
    Project::new().run(&format!("schema {kind} --lang ru")).ends(0).out
}

fn schema(kind: &str) -> Value {
    serde_json::from_str(&printed(kind)).unwrap()
}

#[track_caller]
pub fn assert_current(path: &str, fresh: &str) {
    if std::env::var_os("PROTOKOL_UPDATE").is_some() {
        std::fs::write(repository(path), fresh).unwrap();
    }
    let stored = std::fs::read_to_string(repository(path)).unwrap();
    assert!(stored == fresh, "{path} is stale: run the tests with PROTOKOL_UPDATE=1");
}

#[test]
fn committed_schemas_are_current() {
    KINDS.iter().for_each(|kind| assert_current(&format!("schemas/{kind}.schema.json"), &printed(kind)));
    for kind in ["programme", "settings"] {
        assert_current(&format!("schemas/ru/{kind}.schema.json"), &printed_in_russian(kind));
    }
}

fn descriptions(node: &Value) -> Vec<&str> {
    let inside = node.as_object().into_iter().flat_map(|map| map.values()).chain(node.as_array().into_iter().flatten());
    node["description"].as_str().into_iter().chain(inside.flat_map(descriptions)).collect()
}

#[test]
fn every_description_is_in_both_languages_with_the_same_keys_in_it() {
    let code = |text: &str| text.split('`').skip(1).step_by(2).map(str::to_owned).collect::<BTreeSet<_>>();
    for kind in ["programme", "settings"] {
        let (english, russian) = (schema(kind), serde_json::from_str(&printed_in_russian(kind)).unwrap());
        for (english, russian) in descriptions(&english).into_iter().zip(descriptions(&russian)) {
            assert!(english != russian && !english.contains("ru: "), "no Russian for: {english}");
            assert_eq!(code(english), code(russian), "{english}");
        }
    }
    let keys = Project::new().run("methods risk --lang ru").ends(0).out;
    assert!(keys.contains("допуск") && !keys.contains(" the "), "{keys}");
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
