//! Requirements: how they are stated, what an unmet one does, and how one is waived.

use crate::pdf::{self, assert_shows};
use crate::support::{Project, eval};

const GOOD: &str = "method: error, data: {rows: [[10, 10.1]]}, limits: {error: {absolute: 1}}";

#[test]
fn advice_warns_and_an_essential_requirement_caps_the_verdict() {
    let record = eval(&format!("{GOOD}, checkpoints: [10]"));
    record.is("conforms").warns("no-standard").finds("no-standard", "unmet").finds("missing-checkpoint", "met");
    assert_eq!(record.requirement("no-standard")["essential"], false);

    let record = eval(&format!("{GOOD}, checkpoints: [10, 20]"));
    record.is("incomplete").finds("missing-checkpoint", "unmet");
    assert_eq!(record.requirement("missing-checkpoint")["essential"], true);
}

#[test]
fn a_waiver_lifts_the_cap_and_its_reason_stands_on_the_first_sheet() {
    let keys = format!("{GOOD}, readings: 2, waive: {{missing-reading: The source decayed}}");
    let project = Project::of("protocol: {deviations: none}", &keys);
    let record = project.eval();
    record.is("conforms").warns("missing-reading").finds("missing-reading", "waived");
    assert_eq!(record.get("0.verdict"), "conforms");
    assert!(
        record.0["protocol"]["deviations"].as_str().unwrap().starts_with("Error at the checkpoints: the requirement")
    );
    for (command, file) in [("build .", "programme.pdf"), ("plan .", "programme.plan.pdf")] {
        project.run(command).ends(0);
        assert_shows(&pdf::pages(&project.read(file))[..1], "Reason: The source decayed.");
    }
}

#[test]
fn a_waiver_lifts_nothing_else() {
    let waived = |more: &str| eval(&format!("{GOOD}, {more}, waive: {{missing-reading: Agreed}}"));
    waived("readings: 2, checkpoints: [10, 20]").is("incomplete");
    let needless = waived("readings: 1");
    assert!(needless.finds("missing-reading", "met").0["protocol"]["deviations"].is_null());
    let broken = "method: error, readings: 2, data: {rows: [[10, 12]]}, limits: {error: {absolute: 1}}";
    eval(&format!("{broken}, waive: {{missing-reading: Agreed}}")).is("fails");
}

#[test]
fn a_waiver_needs_a_code_and_a_reason_and_cannot_be_of_a_limit() {
    for (waiver, error) in [
        ("mising-reading: Agreed", "waive-unknown"),
        ("error: Agreed", "waive-unknown"),
        ("point-outside-limit: Agreed", "waive-limit"),
        ("missing-reading: true", "waive-no-reason"),
        ("missing-reading: ''", "waive-no-reason"),
    ] {
        let project = Project::of("", &format!("{GOOD}, waive: {{{waiver}}}"));
        assert_eq!(project.errors("eval ."), [format!("{error} programme.yaml:6")]);
    }
}

#[test]
fn the_conditions_of_the_tests_bind_each_characteristic_and_warn_once() {
    let keys = format!("{GOOD}}}\n  - {{id: d, {GOOD}, waive: {{conditions-out-of-range: Heat does not touch it}}");
    let record = Project::of("conditions: [{name: t, value: 26, allowed: [15, 25]}]", &keys).eval();
    record.is("inconclusive").finds("conditions-out-of-range", "unmet");
    assert_eq!(record.0["characteristics"][1]["verdict"], "conforms");
    let warnings = record.0["warnings"].as_array().unwrap();
    assert_eq!(warnings.iter().filter(|warning| warning["code"] == "conditions-out-of-range").count(), 1);
}

#[test]
fn the_protocol_the_plan_and_methods_list_the_requirements() {
    let project = Project::of("", &format!("{GOOD}, checkpoints: [10]"));
    for (command, file) in [("build .", "programme.pdf"), ("plan .", "programme.plan.pdf")] {
        project.run(command).ends(0);
        assert_shows(&pdf::pages(&project.read(file)), "Every checkpoint was measured");
    }
    project.run("methods error").ends(0).says("missing-checkpoint").says("Every checkpoint was measured");
}

const DATED: &str = "protocol: {date: 2026-03-12}";
const EXPIRED: &str = "standards: [{id: old, name: Old gauge, valid_until: 2025-01-31}]";

#[test]
fn a_standard_of_the_programmes_own_file_serves_every_characteristic() {
    let record = Project::of(&format!("{DATED}\n{EXPIRED}"), GOOD).eval();
    record.is("inconclusive").warns("expired-standard").finds("expired-standard", "unmet");
    assert_eq!(record.0["standards"][0]["used"], true);
}

#[test]
fn a_standard_of_a_catalogue_counts_only_when_it_is_named() {
    let project = |top: &str, more: &str| {
        Project::of(&format!("{DATED}\ninclude: lab.yaml\n{top}"), &format!("{GOOD}{more}")).with("lab.yaml", EXPIRED)
    };
    let printed = |project: &Project| {
        project.run("build .").ends(0);
        pdf::pages(&project.read("programme.pdf")).concat().contains("Oldgauge")
    };
    let unnamed = project("", "");
    assert_eq!(unnamed.eval().is("conforms").0["standards"][0]["used"], false);
    assert!(!printed(&unnamed));
    for named in [project("", ", auxiliary: [old]"), project("auxiliary: old", "")] {
        named.eval().is("inconclusive").warns("expired-standard").has("0.reference_error", 0.0);
        assert!(printed(&named));
    }
    assert_eq!(project("", ", auxiliary: odl").errors("eval ."), ["standard-unknown programme.yaml:8"]);
}

#[test]
fn a_claim_covers_only_the_span_that_was_tested() {
    let tested = |low: f64, high: f64, more: &str| {
        let rows = format!("[[{low}, {low}], [{high}, {high}]]");
        eval(&format!(
            "method: error, unit: V, range: [0, 100], data: {{rows: {rows}}}, limits: {{error: {{absolute: 1}}}}{more}"
        ))
    };
    tested(25.0, 75.0, "").is("conforms").finds("range-not-covered", "met");
    tested(25.1, 100.0, "").is("incomplete").warns("range-not-covered");
    tested(0.0, 74.9, "").is("incomplete").warns("range-not-covered");
    tested(1.0, 5.0, ", checkpoints: [1, 5, 95], waive: {missing-checkpoint: Broken}").is("incomplete");
    for own_choice in [", checkpoints: [1, 5]", ", waive: {range-not-covered: As ordered}"] {
        let record = tested(1.0, 5.0, own_choice);
        let conclusion = record.is("conforms").warns("range-not-covered").0["conclusion"].as_str().unwrap();
        assert!(conclusion.contains("was tested over 1 … 5\u{a0}V only"), "{conclusion}");
    }
}

#[test]
fn an_influence_is_tested_to_both_ends_of_its_working_range() {
    let tested = |method: &str, range: &str| {
        let rows = "[[-9.8, 4.9], [20, 5], [49, 5.1]]";
        eval(&format!(
            "method: {method}, resolution: 0.01, quantity: {{name: t, normal: 20, range: {range}}}, data: {{rows: {rows}}}"
        ))
    };
    for method in ["influence", "response, model: none"] {
        tested(method, "[-10, 50]").is("none").finds("range-not-covered", "met");
        tested(method, "[-10, 55]").is("incomplete").warns("range-not-covered");
        tested(method, "[-15, 50]").is("incomplete");
    }
}
