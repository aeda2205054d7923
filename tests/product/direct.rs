//! `direct` against GOST R 8.736.

use crate::support::{Record, eval, rss};

fn direct(keys: &str) -> Record {
    eval(&format!("method: direct, data: {{rows: [[10.1], [9.9], [10.2], [9.8]]}}, {keys}"))
}

#[test]
fn at_99_percent_the_factor_is_that_of_the_composition() {
    // Three equal uniform errors on ±1 exceed 3 − d with the probability d³/48, and four exceed 4 − d with d⁴/384.
    direct("probability: 0.99, systematic: [1, 1, 1]").has("systematic_bound", 3.0 - libm::cbrt(48.0 * 0.005));
    direct("probability: 0.99, systematic: [1, 1, 1, 1]")
        .has("systematic_bound", 4.0 - (384.0 * 0.005f64).sqrt().sqrt());
    // Clause 8.4 gives 1.4 for five, and Student's table 5.841 for three degrees of freedom.
    let five = direct("probability: 0.99, systematic: [1, 1, 1, 1, 2]");
    five.has("systematic_bound", 1.4 * rss(&[1.0, 1.0, 1.0, 1.0, 2.0]));
    five.near("random_bound", 5.841 * five.number("sd_mean"), 1e-4);
}

#[test]
fn half_the_range_of_the_readings_has_a_limit_of_its_own() {
    direct("limits: {inhomogeneity: {relative: 2}}").is("conforms").has("inhomogeneity", 0.2);
    direct("limits: {inhomogeneity: {relative: 1.9}}").is("fails");
}

#[test]
fn grubbs_limits_are_those_of_table_a1() {
    for (count, significance, tabulated) in [(4, 0.05, 1.481), (10, 0.01, 2.482), (20, 0.05, 2.709), (40, 0.01, 3.381)]
    {
        let rows: Vec<String> = (0..count).map(|row| format!("[{row}]")).collect();
        let record = eval(&format!("method: direct, outliers: {significance}, data: {{rows: [{}]}}", rows.join(", ")));
        let steps = record.0["characteristics"][0]["steps"].as_array().unwrap();
        let operands = steps.iter().filter_map(|step| step["operands"].as_array()).flatten();
        let limit = operands.into_iter().find(|operand| operand["name"] == "grubbs_limit").unwrap();
        assert!((limit["value"].as_f64().unwrap() - tabulated).abs() < 1e-3, "{limit}");
    }
}

#[test]
fn a_huge_outlier_costs_the_rest_no_digits() {
    for huge in ["1e15", "-3e30"] {
        let rows = format!("[1.00012, 1.00015, 1.00011, {huge}, 1.00013, 1.00014]");
        eval(&format!("method: direct, data: {{rows: {rows}}}"))
            .has("n", 5.0)
            .has("value", 1.00013)
            .has("sd", 2.5e-10f64.sqrt());
    }
}
