//! Reference materials and uncertainty, against closed forms. The worked examples are in `selftest`.

use crate::support::{Project, Run, T, eval, rss};

#[test]
fn paired_certifications_add_their_parts_by_squares() {
    let common = "reference: {value: 10, error: 0.2, class: 1}, inhomogeneity_sd: 0.1, \
                  data: {rows: [{candidate: 11, reference: 10}, {candidate: 13, reference: 10}]}";
    let differential = eval(&format!("method: rm-differential, proportional_error: 0.05, {common}"));
    differential.has("value", 12.0).has("class", 2.0).has("error_bound", rss(&[T[0], 0.2, 0.1, 0.196]));
    let proportion = eval(&format!("method: rm-proportion, constant_error: 0.3, {common}"));
    proportion.has("value", 12.0).has("error_bound", rss(&[T[0], 0.2, 0.3, 0.3, 0.196])).warns("few-readings");
}

#[test]
fn bracketing_adds_correlated_errors_and_squares_independent_ones() {
    let keys = "method: rm-bracketing, lower: {value: 10, error: 0.4}, upper: {value: 20, error: 0.8}, \
                data: {rows: [[0, 24, 100], [0, 26, 100]]}";
    eval(keys).has("value", 12.5).has("error_bound", rss(&[0.1 * T[0], 0.3 + 0.2]));
    eval(&format!("{keys}, correlated: false")).has("error_bound", rss(&[0.1 * T[0], 0.3, 0.2]));
}

#[test]
fn traceability_keeps_the_old_value_only_if_it_is_confirmed() {
    let check = |value| {
        eval(&format!(
            "method: rm-traceability, certificate: {{value: 10, error: 0.4}}, measured: {{value: {value}, error: 0.3}}"
        ))
    };
    check(10.39).is("conforms").has("value", 10.0).has("error_bound", 0.4);
    check(10.41).is("fails").has("value", 10.41).has("error_bound", 0.3);
}

#[test]
fn a_bias_is_significant_only_beyond_its_scatter() {
    let constant = |shift: f64| {
        let rows: Vec<[f64; 2]> = [0.1, -0.1, 0.2, -0.2].map(|noise| [10.0 + shift + noise, 10.0 - noise]).into();
        eval(&format!("method: bias-constant, data: {{rows: {rows:.3?}}}"))
    };
    constant(0.1).has("difference", 0.1).is("conforms");
    constant(1.0).has("difference", 1.0).is("fails");
    let proportional = |recovered: f64| {
        let rows: Vec<[f64; 2]> = [0.1, -0.1, 0.2, -0.2].map(|noise| [10.0 + noise, 10.0 + recovered - noise]).into();
        eval(&format!("method: bias-proportional, addition: {{value: 5, sd: 0.01}}, data: {{rows: {rows:.3?}}}"))
    };
    proportional(5.1).is("conforms");
    proportional(6.0).is("fails");
}

#[test]
fn each_kind_of_input_has_its_standard_uncertainty() {
    let kinds = [
        ("value: 1, expanded: 6, k: 3", 4.0f64),
        ("value: 1, limit: 3", 3.0),
        ("value: 1, limit: 3, distribution: triangular", 1.5),
        ("value: 1, limit: 3, distribution: arcsine", 4.5),
        ("counts: 400", 400.0),
        ("readings: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]", 1.0),
    ];
    for (input, variance) in kinds {
        let record = eval(&format!(
            "method: budget, model: 2*a, inputs: {{a: {{{input}}}}}, monte_carlo: {{trials: 200000, seed: 1}}"
        ));
        // Readings are drawn as t with 10 degrees of freedom, whose variance is 10/8.
        let drawn = 2.0 * (variance * if input.starts_with("readings") { 1.25 } else { 1.0 }).sqrt();
        record.has("u", 2.0 * variance.sqrt()).near("mc_u", drawn, 0.01 * drawn);
    }
}

#[test]
fn correlation_enters_the_budget_and_the_trials() {
    let record = eval(
        "method: budget, unit: mV, model: a - b, inputs: {a: {value: 1, u: 0.003, unit: V}, b: {value: 400, u: 4, unit: mV}}, \
         correlations: [{between: [a, b], r: 0.875}], tolerance: {max: 602}, monte_carlo: {trials: 400000, seed: 7}",
    );
    // 9 + 16 − 2·0.875·12 = 4, and the tolerance lies one SD above the value.
    record.has("value", 600.0).has("u", 2.0).has("0.sensitivity", 1000.0).near(
        "conformance_probability",
        0.841_345,
        1e-6,
    );
    record.near("mc_u", 2.0, 0.01).near("mc_upper", 603.92, 0.03).is("inconclusive");
}

#[test]
fn effective_degrees_of_freedom_are_truncated_for_k() {
    let inputs = "{a: {value: 0, u: 1, dof: 1}, b: {value: 0, u: 1, dof: 4}}";
    let record = eval(&format!("method: budget, model: a + b, inputs: {inputs}, coverage: {{probability: 0.95}}"));
    record.has("dof", 3.2).has("k", T[2]).has("0.share", 0.5);
}

#[test]
fn trials_contradict_the_first_order_for_a_square_at_zero_on_any_number_of_threads() {
    let project = Project::of(
        "",
        "method: budget, model: a^2, inputs: {a: {value: 0.001, u: 1}}, monte_carlo: {trials: 500000, seed: 3}",
    );
    // The square of a standard normal is χ² on one degree of freedom.
    let record = project.eval();
    record.near("mc_value", 1.0, 0.01).near("mc_upper", 5.024, 0.06).near("mc_shortest_upper", 3.841, 0.05);
    record.warns("monte-carlo-disagrees");
    let on = |threads: &str| Run::of(project.command("eval .").env("RAYON_NUM_THREADS", threads)).ends(0).out;
    assert!(on("1") == on("5"));
}

#[test]
fn an_interval_conforms_only_wholly_inside_its_norm() {
    let measured = |norm: &str| {
        eval(&format!("method: radiation-measurement, value: 100, counts: 10000, basic_error: 3, norm: {norm}"))
    };
    measured("104.1").has("expanded", 4.0).is("conforms");
    measured("103.9").is("inconclusive");
    measured("95.9").is("fails");
    measured("{min: 95.9}").is("conforms");
    let factors = "[{name: a, value: 30, expanded: 9, norm: 100}, {name: b, value: 6, expanded: 1.2, norm: 10}]";
    eval(&format!("method: compliance, factors: {factors}")).has("index", 0.9).has("expanded", 0.15).is("inconclusive");
}
