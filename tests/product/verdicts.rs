//! Limits, decision rules, verdicts and warnings.

use crate::support::{HEAD, Project, Record, eval};

/// One reading of `reading` at 10 V, in a range of 0 to 20 V.
fn at_ten(top: &str, reading: &str, limit: &str) -> Record {
    let keys = format!(
        "method: error, unit: V, range: [0, 20], checkpoints: [10], data: {{rows: [[10, {reading}]]}}, limits: {{error: {limit}}}"
    );
    Project::of(top, &keys).eval()
}

#[test]
fn every_form_of_a_limit_draws_the_line_at_the_same_error() {
    let half_a_volt = [
        "{absolute: 0.5}",
        "{absolute: ±0.5}",
        "{absolute: 500 mV}",
        "{absolute: 0.3 + 0.02*x}",
        "{relative: 5}",
        "{reduced: 2.5}",
        "{reduced: 1, of: 50}",
        "{absolute: [-0.1, 0.5]}",
        "[{up_to: 10, absolute: 0.5}, {absolute: 9}]",
        "[{up_to: 9.99, absolute: 9}, {relative: 5}]",
    ];
    for limit in half_a_volt {
        at_ten("", "10.5", limit).is("conforms");
        assert_eq!(at_ten("", "10.501", limit).is("fails").get("0.failed")[0], "error", "{limit}");
    }
    at_ten("", "9.8", "{absolute: [-0.1, 0.5]}").is("fails");
}

#[test]
fn decision_rules_move_the_line() {
    at_ten("decision: {guard: 0.8}", "10.4", "{absolute: 0.5}").is("conforms");
    at_ten("decision: {guard: 0.8}", "10.41", "{absolute: 0.5}").is("fails");
    // 0.51 is reported as 0.6.
    at_ten("", "10.51", "{absolute: 0.55}").is("conforms").warns("rounding-changes-verdict");
    at_ten("decision: {compare: reported}", "10.51", "{absolute: 0.55}").is("fails");
    let digital = Project::of("", "method: error, data: {rows: [[0.1, 0.3]]}, limits: {error: {absolute: 0.2}}");
    digital.eval().is("conforms");
    digital.edit("programme.yaml", "Meter", "Meter, digital: true");
    digital.eval().is("fails");
}

const GOOD: &str = "method: error, data: {rows: [[10, 10.1]]}, limits: {error: {absolute: 1}}";

#[test]
fn doubtful_evidence_is_never_conformity() {
    let standard =
        "protocol: {date: 2026-03-12}\nstandards: [{id: s, valid_until: 11.03.2026, error: {absolute: 0.4}}]";
    let expired = Project::of(standard, &format!("{GOOD}, standard: s"));
    expired.eval().is("inconclusive").warns("expired-standard").warns("weak-standard").has("0.error_bound", 0.5);
    expired.edit("programme.yaml", "11.03", "12.03");
    expired.eval().is("conforms");
    let hot = "conditions: [{name: t, value: [20, 26], allowed: [15, 25]}]";
    Project::of(hot, GOOD).eval().is("inconclusive").warns("conditions-out-of-range");
    eval(&format!("{GOOD}, checkpoints: [10, 20]")).is("incomplete").warns("missing-checkpoint");
    eval(&format!("{GOOD}, readings: 2")).is("incomplete").warns("missing-reading");
    eval("method: inspection, items: [{name: a, passed: true}, {name: b}]").is("incomplete");
    eval("method: inspection, items: [{name: a, passed: false}, {name: b}]").is("fails");
    eval("method: error, data: {rows: [[10, 99]]}").is("none");
}

#[test]
fn what_may_surprise_is_warned_of() {
    eval(&format!("{GOOD}, range: [0, 5]")).warns("outside-range");
    eval(&format!("{GOOD}, checkpoints: [5]")).warns("unplanned-checkpoint");
    eval("method: error, checkpoints: [10], data: {rows: [[10.001, 10], [10.002, 10]]}").warns("split-checkpoint");
    let budget = "method: budget, model: a, inputs: {a: {value: 1, u: 0.1}}";
    Project::of("standards: [{id: s, error: {absolute: 5}}]", &format!("{budget}, standard: s"))
        .eval()
        .warns("not-counted");
    eval(&format!("{budget}, resolution: 1")).warns("not-counted");
    assert_eq!(eval(budget).0["warnings"], serde_json::json!([]));
}

#[test]
fn celsius_meets_kelvin_only_with_a_warning() {
    let doubted = |section: &str| {
        eval(&format!("method: formula, constants: {{T: 300 K, t: 20 °C, u: 25 °C}}, {section}"))
            .warns_of("temperature-scales")
    };
    let result = |formula: &str, unit: &str| format!("results: {{r: {{formula: '{formula}', unit: {unit}}}}}");
    for (formula, unit) in [("T", "°C"), ("t", "K"), ("T - t", "K"), ("T - t", "°C")] {
        assert!(doubted(&result(formula, unit)), "{formula} in {unit}");
    }
    for (formula, unit) in [("u - t", "K"), ("t + 5 [mK]", "°C"), ("T - kelvin(t)", "K"), ("t + 273.15", "K")] {
        assert!(!doubted(&result(formula, unit)), "{formula} in {unit}");
    }
    assert!(doubted("checks: {warm: T >= u}") && !doubted("checks: {warm: T >= kelvin(u)}"));
}

#[test]
fn each_sample_has_its_own_data_and_verdict_and_includes_join() {
    let programme = format!(
        "{}include: lab/standards.yaml\ncharacteristics:\n  - {{id: c, method: error, unit: kPa, standard: [low, high], \
         data: '{{serial}}.csv', limits: {{error: {{absolute: 5}}}}}}\n",
        HEAD.replace("Meter", "Meter, samples: [007, 1.10]")
    );
    let standards = "standards:\n  - {id: low, unit: MPa, range: [0, 0.1], error: {absolute: 0.001}}\n  \
                     - {id: high, error: {relative: 1}}\n";
    let project = Project::new().with("programme.yaml", programme).with("lab/standards.yaml", standards);
    let project =
        project.with("007.csv", "reference,reading\n50,51\n200,201\n").with("1.10.csv", "reference,reading\n50,60\n");
    let record = project.eval();
    record.is("fails").has("0.error_bound", 2.0).has("1.error_bound", 3.0);
    let outcomes = record.0["characteristics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| format!("{} {}", one["sample"], one["verdict"]));
    assert_eq!(Vec::from_iter(outcomes), [r#""007" "conforms""#, r#""1.10" "fails""#]);
}

fn summary(record: &Record) -> String {
    record.0["characteristics"][0]["summary"][0].as_str().unwrap().replace('\u{a0}', " ")
}

#[test]
fn an_interval_rounds_outward_to_the_place_of_its_half_width() {
    let interval = |mean: f64, limit: &str| {
        let keys = format!(
            "method: operating-moments, systematic: {{mean: {mean}, sd: 0.7}}, coverage: {{probability: 0.95, k: 2}}, \
             limits: {{error: {{absolute: {limit}}}}}"
        );
        Project::of("decision: {compare: reported}", &keys).eval()
    };
    assert!(summary(interval(31.5, "[33, 40]").is("fails")).contains("30.1 … 32.9"));
    assert!(summary(interval(-31.53, "33").is("conforms")).contains("−33.0 … −30.1"));
    interval(31.47, "[30.1, 40]").is("fails");
}

#[test]
fn a_limit_under_half_the_resolution_cannot_be_confirmed() {
    let exact = |limit: &str| {
        eval(&format!(
            "method: error, unit: V, resolution: 100 mV, data: {{rows: [[1, 1], [10, 10]]}}, limits: {{error: {limit}}}"
        ))
    };
    exact("{absolute: 0.05}").is("conforms").finds("below-resolution", "met");
    exact("{absolute: [0, 0.1]}").is("conforms");
    exact("{absolute: 0.049}").is("inconclusive").warns("below-resolution");
    exact("{relative: 1}").is("inconclusive").warns("below-resolution");
}

#[test]
fn the_summary_names_no_worst_point_among_equal_ones() {
    let errors = |rows: &str| summary(&eval(&format!("method: error, data: {{rows: {rows}}}")));
    assert!(errors("[[1, 1.5], [2, 2.5], [3, 3.5]]").ends_with("±0.5 (at every point)"));
    assert!(errors("[[1, 1.5], [2, 2.1], [3, 2.5]]").ends_with("(at the worst points, 1; 3)"));
    assert!(errors("[[1, 1.5], [2, 2.1]]").ends_with("(at the worst point, 1)"));
}

#[test]
fn a_checkpoint_is_printed_in_the_unit_that_it_was_given_in() {
    let planned = "checkpoints: [1, 10 Sv/h], data: {rows: [[1, 1], [10000000, 11200000]]}";
    for keys in [planned, "data: {rows: [[1, 1], [10 Sv/h, 11.2 Sv/h]]}"] {
        let record = eval(&format!("method: error, unit: µSv/h, {keys}"));
        assert!(summary(record.has("1.bias", 1.2e6)).ends_with("±1.2 Sv/h (at the worst point, 10 Sv/h)"), "{keys}");
    }
}

#[test]
fn a_celsius_temperature_is_never_taken_for_an_absolute_one() {
    let of = |model: &str, unit: &str| {
        let all = [
            ("t", "23 °C"),
            ("s", "21 °C"),
            ("dt", "2 °C"),
            ("T", "293.15 K"),
            ("Z", "273.15 K"),
            ("d", "0.5 K"),
            ("a", "0.004 1/K"),
            ("R", "287.05 J/(kg·K)"),
            ("c", "4190 J/(kg·K)"),
            ("p", "101 kPa"),
            ("w", "5.67e-8 W/(m2·K4)"),
        ];
        let words: Vec<&str> = model.split(|letter: char| !letter.is_alphabetic()).collect();
        let used = all.iter().filter(|(name, _)| words.contains(name));
        let inputs: Vec<String> = used.map(|(name, value)| format!("{name}: {{value: {value}, u: 0.01}}")).collect();
        eval(&format!("method: budget, unit: '{unit}', model: '{model}', inputs: {{{}}}", inputs.join(", ")))
    };
    for (model, unit) in [
        ("t/T", ""),
        ("T/t", ""),
        ("p/(R*t)", "kg/m3"),
        ("p/R/t", "kg/m3"),
        ("p*Z/t", "kPa"),
        ("w*t^4", "W/m2"),
        ("exp(T*(1/t - 1/s))", ""),
        ("t - T", "°C"),
        ("T - t", "K"),
        ("max(t, T)", "°C"),
        ("(t + s)/2", "K"),
        ("d + t", "K"),
        ("T + d", "°C"),
    ] {
        assert_eq!(of(model, unit).0["verdict"], "inconclusive", "{model}");
    }
    for (model, unit) in [
        ("kelvin(t)/T", ""),
        ("(t + Z)/T", ""),
        ("p/(R*(t + 273.15 [K]))", "kg/m3"),
        ("p*(1 + t/Z)", "kPa"),
        ("p*(1 + a*(t + d))", "kPa"),
        ("c*(t - s)", "J/kg"),
        ("c*dt", "J/kg"),
        ("(t - s)/T", ""),
        ("t - d", "°C"),
        ("t - s", "K"),
        ("T - Z", "°C"),
    ] {
        assert!(!of(model, unit).warns_of("temperature-scales"), "{model}");
    }
}

#[test]
fn only_a_bound_may_start_with_plus_minus() {
    eval("method: error, limits: {error: {absolute: ±0.5}}, data: {rows: [[1, 0.4]]}").is("fails");
    eval("method: formula, constants: {a: ±0.5}, results: {b: 2*a}").has("b", 1.0).warns("sign-dropped");
    let refused = [
        "method: formula, constants: {a: 3}, checks: [±a < 2]",
        "method: formula, constants: {a: 4}, results: {b: ±sqrt(a)}",
        "method: budget, model: ±a, inputs: {a: {value: 1, u: 1}}",
        "method: error, limits: {error: {absolute: [±1, 2]}}, data: {rows: [[1, 1]]}",
    ];
    for keys in refused {
        assert_eq!(Project::of("", keys).errors("eval ."), ["formula-plus-minus programme.yaml:6"], "{keys}");
    }
}
