//! The three decision rules (JCGM 106, 8.2 and 8.3).

use crate::support::{Project, Record, eval};

fn gauge(top: &str, own: &str, standard: f64, rows: &str) -> Record {
    let top = format!("{top}\nstandards: [{{id: s, error: {{absolute: {standard}}}}}]");
    Project::of(
        &top,
        &format!("method: error, standard: s, {own} limits: {{error: {{absolute: 1}}}}, data: {{rows: {rows}}}"),
    )
    .eval()
}

#[test]
fn the_simple_rule_takes_each_reading_and_needs_a_strong_standard() {
    let (simple, near) = ("decision: {rule: simple}", "[[10, 10.9]]");
    gauge("", "", 0.2, near).is("fails");
    gauge(simple, "", 0.2, near).is("conforms").has("0.error_bound", 0.9);
    gauge("", &format!("{simple},"), 0.2, near).is("conforms");
    gauge(simple, "decision: {rule: bound},", 0.2, near).is("fails");
    gauge(simple, "decision: {guard: 0.8},", 0.2, near).is("fails");
    gauge(simple, "", 0.34, near).is("inconclusive").finds("weak-standard", "unmet");

    // The mean of these is inside the limit.
    gauge(simple, "", 0.2, "[[10, 10.5], [10, 8.9]]").is("fails").has("0.worst_error", -1.1);
}

#[test]
fn the_simple_rule_holds_each_side_against_its_own_limit() {
    let keys = "method: error, decision: {rule: simple}, limits: {error: {absolute: [-0.2, 1]}}";
    eval(&format!("{keys}, data: {{rows: [[10, 10.9], [10, 9.7]]}}")).is("fails");
    eval(&format!("{keys}, data: {{rows: [[10, 10.9], [10, 9.8]]}}")).is("conforms");
}

#[test]
fn an_interval_across_its_limit_has_a_verdict_for_each_rule() {
    for (rule, inside, outside) in
        [("bound", "inconclusive", "inconclusive"), ("guarded", "fails", "fails"), ("simple", "conforms", "fails")]
    {
        let budget = |x: f64| {
            eval(&format!(
                "method: budget, model: x, inputs: {{x: {{value: {x}, u: 1}}}}, tolerance: {{max: 10}}, decision: {{rule: {rule}}}"
            ))
        };
        budget(9.5).is(inside);
        budget(10.5).is(outside);
        budget(5.0).is("conforms");
    }
}

#[test]
fn a_method_that_cannot_take_the_simple_rule_says_so() {
    let keys = "method: direct, data: {rows: [1, 2, 3]}, limits: {error: {absolute: 9}}";
    let own = Project::of("", &format!("{keys}, decision: {{rule: simple}}"));
    assert_eq!(own.errors("eval ."), ["key-unused programme.yaml:6"]);
    let shared = Project::of("decision: {rule: simple}", keys).eval();
    assert!(shared.0["decision"]["rules"][0].as_str().unwrap().contains("bound"));
}
