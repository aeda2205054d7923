//! A budget's inputs, orders and ways of coverage, and what a fit gives to it.

use crate::pdf::{assert_shows, packed, pages};
use crate::support::{Project, Record, T, eval, rss, with_table};

fn alone(input: &str, keys: &str) -> Record {
    eval(&format!("method: budget, model: x, inputs: {{x: {{{input}}}}}, {keys}"))
}

fn error(keys: &str) -> String {
    Project::of("", &format!("method: budget, {keys}")).errors("eval .").remove(0).replace(" programme.yaml:6", "")
}

const TRIALS: &str = "monte_carlo: {trials: 400000}";

#[test]
fn each_distribution_has_its_u_and_is_drawn_with_it() {
    let trapezoid = alone("value: 0, limit: 1, distribution: trapezoid, beta: 0.5", TRIALS);
    // A tail of 2.5 % under a slope that falls from 2/3 to 0 over 0.5.
    trapezoid.has("u", (1.25f64 / 6.0).sqrt()).near("mc_u", 0.4564, 0.002).near(
        "mc_upper",
        1.0 - 0.0375f64.sqrt(),
        0.004,
    );
    let curved = alone("value: 0, limit: 0.1, distribution: curvilinear, limit_tolerance: 0.05", TRIALS);
    curved.has("u", (0.01 / 3.0 + 0.0025 / 9.0f64).sqrt()).near("mc_u", 0.0601, 0.0003);
    alone("value: 0, u: 2, dof: 3, distribution: t", TRIALS).has("u", 2.0).near("mc_upper", 2.0 * T[2], 0.08);

    for input in
        ["u: 1, distribution: t", "limit: 1, distribution: trapezoid", "limit: 1, beta: 0.5", "u: 1, pooled_sd: 1"]
    {
        assert_eq!(error(&format!("model: x, inputs: {{x: {{value: 0, {input}}}}}")), "budget-input", "{input}");
    }
    assert_eq!(error("model: x, inputs: {x: {value: 0, limit: 1, distribution: trapezoid, beta: 2}}"), "budget-beta");
}

/// JCGM 100, H.1.3.2: five readings, and an SD of 13 nm from 25 earlier ones.
#[test]
fn a_pooled_sd_takes_the_place_of_the_readings_own() {
    alone("readings: [213, 214, 215, 216, 217], pooled_sd: 13, dof: 24", "")
        .has("value", 215.0)
        .near("u", 5.8, 0.05)
        .has("dof", 24.0);
    alone("readings: [215], pooled_sd: 13", "").has("u", 13.0);
}

#[test]
fn the_second_order_is_exact_for_a_product_and_a_square_of_normals() {
    let second =
        |model: &str, inputs: &str| eval(&format!("method: budget, order: 2, model: {model}, inputs: {{{inputs}}}"));
    second("a*b", "a: {value: 2, u: 0.5}, b: {value: 3, u: 1}").has("u", rss(&[1.5, 2.0, 0.5]));
    second("a^2", "a: {value: 3, u: 1}").has("u", 38f64.sqrt());
    // For exp(a) the series of the variance starts u² + 3u⁴/2.
    second("exp(a)", "a: {value: 0, u: 0.1}").has("u", (0.01f64 + 1.5e-4).sqrt());
    let correlated = "order: 2, model: a*b, inputs: {a: {value: 0, u: 1}, b: {value: 0, u: 1}}, correlations: [{between: [a, b], r: 0.5}]";
    assert_eq!(error(correlated), "budget-second-order-correlated");
    assert_eq!(error("order: 2, model: sin(a), inputs: {a: {value: 0, u: 2}}"), "budget-second-order-negative");
}

#[test]
fn the_trials_may_give_the_stated_result_and_the_verdict() {
    let by_trials = "coverage: {probability: 0.95, by: monte-carlo}, tolerance: {min: -0.96, max: 0.96}";
    let record = alone("value: 0, limit: 1", &format!("{by_trials}, {TRIALS}"));
    record.near("expanded", 0.95, 0.002).near("k", 0.95 * 3f64.sqrt(), 0.005).near(
        "conformance_probability",
        0.96,
        0.002,
    );
    assert!(!record.is("conforms").warns_of("monte-carlo-disagrees"));
    assert_eq!(
        error("model: x, inputs: {x: {value: 0, u: 1}}, coverage: {k: 2, by: monte-carlo}"),
        "schema-missing-key"
    );
}

/// x² of a standard normal is χ² with one degree of freedom, whose 95 % interval is 0.001 … 5.02.
#[test]
fn a_refuted_first_order_is_not_the_headline() {
    let project = Project::of(
        "rounding: gum",
        &format!("method: budget, model: x^2, inputs: {{x: {{value: 0, u: 1}}}}, {TRIALS}"),
    );
    let summary = project.eval().0["characteristics"][0]["summary"].to_string();
    assert!(summary.contains("1.0; coverage interval 0.0 … 5.1") && !summary.contains('±'), "{summary}");
}

#[test]
fn few_degrees_of_freedom_count() {
    // Student's distribution with one degree of freedom has a quarter beyond 1.
    alone("value: 0, u: 1, dof: 1", "tolerance: {max: 1}").has("conformance_probability", 0.75).warns("few-dof");
    for keys in ["coverage: {probability: 0.95}", "coverage: {k: 3}"] {
        assert!(!alone("value: 0, u: 1, dof: 5", keys).warns_of("few-dof"));
    }
    assert!(!alone("value: 0, u: 1, dof: 10", "").warns_of("few-dof"));
}

#[test]
fn an_exact_input_needs_no_derivative() {
    let inputs = "a: {value: -2, u: 0.1}, n: {value: 3}";
    eval(&format!("method: budget, model: a^n, inputs: {{{inputs}}}")).has("value", -8.0).has("u", 1.2);
    eval(&format!("method: indirect, model: a^n, inputs: {{{}}}", inputs.replace("u:", "sd:"))).has("sd", 1.2);
    assert_eq!(error("model: a^n, inputs: {a: {value: -2}, n: {value: 3, u: 0.1}}"), "no-derivative");
}

#[test]
fn a_limit_is_a_formula_in_the_inputs_in_any_units() {
    let limit = |formula: &str| {
        let inputs = "u: {value: 0.01 V, u: 0.001}, k: {value: 2000 mV}";
        eval(&format!("method: budget, unit: V, model: u, inputs: {{{inputs}}}, tolerance: {{limit: '{formula}'}}"))
    };
    limit("0.005 + 0.01*k").has("limit", 0.025).is("conforms");
    limit("1 mV + 0.1 % * k").has("limit", 0.003).is("fails");
    limit("11 mV + 0*k").is("inconclusive");
}

const COLUMNS: &str = "method: budget, model: a - b, inputs: {a: {column: A}, b: {column: B}}";

#[test]
fn columns_may_differ_in_length_unless_they_are_simultaneous() {
    let table = "A;B\n1;1\n2;3\n3;\n";
    with_table(COLUMNS, "", table).eval().has("value", 0.0).has("u", rss(&[1.0 / 3f64.sqrt(), 1.0]));
    assert_eq!(
        with_table(&format!("{COLUMNS}, correlations: readings"), "", table).errors("eval ."),
        ["data-unpaired d:4"]
    );
    assert_eq!(with_table(COLUMNS, "", "A;B\n1;1\n").errors("eval .")[0], "budget-one-reading d:2");
    let stated = COLUMNS.replace("column: A", "column: A, u: 0.1");
    assert_eq!(with_table(&stated, "", "A;B\n1;1\n2;3\n").errors("eval ."), ["budget-column-varies d:3"]);
    with_table(&stated, "", "A;B\n1;1\n1;3\n").eval().has("u", rss(&[0.1, 1.0]));
}

#[test]
fn a_calibration_is_one_table_with_a_row_for_each_point() {
    let table = "Point;A, mV;B, V\n1;1010;1\n1;1030;1\n2;2000;2\n2;2080;2\n";
    let keys = format!("{COLUMNS}, unit: V, by: [Point], data: d.csv, tolerance: {{limit: 0.05}}");
    let project = Project::of("document: calibration\nrounding: gum", &keys).with("d.csv", table);
    project.run("plan .").ends(0);
    project.run("build .").ends(0);
    let shown = pages(&project.read("programme.pdf"));
    assert_eq!(shown.len(), 1);
    assert_shows(&shown, "1 1020 1.000 0.020 0.020 2.00 ±0.05 conforms");
    assert_shows(&shown, "2 2040 2.000 0.040 0.080 2.00 ±0.05 inconclusive");

    project.edit(
        "programme.yaml",
        "by: [Point]",
        "by: [Point], table: [Point, {value: value, unit: mV, decimals: 0}, expanded]",
    );
    project.run("build .").ends(0);
    assert!(pages(&project.read("programme.pdf"))[0].contains(&packed("1 20 0.020 2 40 0.080")));
}

/// The line is −1.5 + 2.2x, with a residual variance of 0.9, and 4 is the mean of y.
#[test]
fn an_inverted_value_has_the_uncertainty_of_its_reading() {
    let invert = |y: &str| {
        eval(&format!("method: fit, model: linear, invert: [{y}], data: {{rows: [[1, 1], [2, 3], [3, 4], [4, 8]]}}"))
    };
    invert("{y: 4, n: 2}").has("0.x", 2.5).has("0.u_x", (0.9f64 * (0.5 + 0.25)).sqrt() / 2.2);
    invert("{y: 4, u: 1}").has("0.u_x", 1.225f64.sqrt() / 2.2).has("0.expanded_x", T[1] * 1.225f64.sqrt() / 2.2);
    invert("4").has("0.u_x", 0.225f64.sqrt() / 2.2);
}

#[test]
fn a_polynomial_in_unix_time_is_that_in_seconds_from_the_start() {
    let fit = |start: i64, model: &str| {
        let rows: String =
            (0..12).map(|row: i64| format!("{},{}\n", start + 60 * row, row.pow(3) + 7 * (row % 3))).collect();
        with_table(&format!("method: fit, model: {model}, predict: [{}]", start + 100), "", format!("x,y\n{rows}"))
    };
    let (near, far) = (fit(0, "cubic").eval(), fit(1_700_000_000, "cubic").eval());
    for name in ["a4", "u_a4", "chi2", "0.y", "0.band_y"] {
        far.has(name, near.number(name));
    }
    let quintic = "a1 + a2*x + a3*x^2 + a4*x^3 + a5*x^4 + a6*x^5";
    assert_eq!(fit(1_700_000_000, quintic).errors("eval ."), ["fit-too-far programme.yaml:6"]);
}
