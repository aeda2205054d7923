//! The conditions that OST 95 10597 sets on a certification.

use crate::support::{Project, eval};

const PAIRS: &str = "data: {rows: [{reference: 10.01, candidate: 30.03}, {reference: 9.99, candidate: 29.98}]}";

#[test]
fn a_rejected_model_certifies_nothing() {
    let certified = |middle: f64| {
        let keys = "method: rm-calibration, model: linear, data: d.csv, candidates: [{mean: 25, sd_mean: 0.01, n: 20}]";
        Project::of("", keys).with("d.csv", format!("x;y;sd_y\n1;10;0.01\n2;{middle};0.01\n3;30;0.01\n")).eval()
    };
    let rejected = certified(21.0);
    rejected.is("inconclusive").finds("fit-inadequate", "unmet");
    assert!(!rejected.0["characteristics"][0]["summary"].to_string().contains("Certified value"));
    assert!(certified(20.01).is("none").0["characteristics"][0]["summary"].to_string().contains("Certified value"));
}

#[test]
fn a_comparison_should_have_its_bias_tested() {
    for (method, key) in [("rm-differential", "proportional_error"), ("rm-proportion", "constant_error")] {
        let keys = format!("method: {method}, reference: {{value: 10, error: 0.001}}, {PAIRS}");
        eval(&keys).is("none").finds("bias-untested", "unmet");
        eval(&format!("{keys}, {key}: 0.001")).finds("bias-untested", "met");
    }
}

#[test]
fn a_proportion_between_distant_values_cannot_confirm_a_tight_limit() {
    // The reference's 1 enters a value three times as large as 3, and (5.3) counts it as 1.
    let under = |limit: f64| {
        eval(&format!(
            "method: rm-proportion, reference: {{value: 10, error: 1}}, {PAIRS}, limits: {{error: {{absolute: {limit}}}}}"
        ))
    };
    under(2.0).is("inconclusive").warns("values-apart");
    under(4.0).is("conforms").warns("values-apart");
}

#[test]
fn an_addition_must_be_large_enough_to_show_a_bias() {
    let added = |amount: f64| {
        let rows = format!("[[10.1, {}], [9.9, {}]]", 9.9 + amount, 10.1 + amount);
        eval(&format!("method: bias-proportional, addition: {{value: {amount}, sd: 0.01}}, data: {{rows: {rows}}}"))
    };
    added(2.0).is("inconclusive").warns("small-addition");
    added(3.0).is("conforms").warns("small-addition");
    added(8.0).is("conforms").finds("small-addition", "met");

    let portions = |masses: &str| {
        eval(&format!("method: bias-constant, data: {{rows: [[10.1, 9.9], [9.9, 10.1], [10, 10]]}}{masses}"))
    };
    portions(", portions: [1, 1.1]").is("inconclusive").warns("close-portions");
    portions(", portions: [500 mg, 1 g]").is("conforms").finds("close-portions", "met");
    portions("").is("conforms").finds("close-portions", "unchecked");
}

#[test]
fn a_check_of_a_certificate_should_rest_on_twenty_determinations() {
    let checked = |count: &str| {
        eval(&format!(
            "method: rm-traceability, measured: {{value: 5, error: 0.1{count}}}, certificate: {{value: 5, error: 0.2}}"
        ))
    };
    checked("").is("conforms").warns("few-readings");
    checked(", n: 19").is("conforms").warns("few-readings");
    checked(", n: 20").finds("few-readings", "met");
}

#[test]
fn bare_rows_of_a_candidate_and_its_reference_are_told_how_they_were_read() {
    let told = |method: &str, heading: &str| {
        let rows = format!("data: {{rows: [{heading}[9, 10], [8, 9.1]]}}");
        let project = Project::of("", &format!("method: {method}, reference: {{value: 9, error: 0.1}}, {rows}"));
        project.run("eval .").ends(0).err.contains("in this order: reference, candidate")
    };
    for method in ["rm-differential", "rm-proportion", "measure-ratio"] {
        assert!(told(method, "") && !told(method, "[candidate, reference], "), "{method}");
    }
}
