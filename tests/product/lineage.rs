//! Results that share an input: their correlation is counted through every link.

use crate::pdf::{assert_shows, pages};
use crate::support::{HEAD, Project, Record, rss};

/// The first characteristic is the one under test.
fn chain(top: &str, characteristics: &[&str]) -> Project {
    let lines: String = characteristics.iter().map(|keys| format!("  - {{{keys}}}\n")).collect();
    Project::new().with("programme.yaml", format!("{HEAD}{top}\ncharacteristics:\n{lines}"))
}

const WEIGHED: [&str; 3] = [
    "id: base, method: budget, model: m, inputs: {m: {value: 100, u: 1, dof: 10}}",
    "id: first, method: budget, model: m + d, inputs: {m: {from: base}, d: {value: 1, u: 0.3}}",
    "id: second, method: budget, model: m + d, inputs: {m: {from: base}, d: {value: 2, u: 0.4}}",
];

fn of_weighings(keys: &str) -> Project {
    chain("", &[&[keys], &WEIGHED[..]].concat())
}

const BOTH: &str = "inputs: {a: {from: first}, b: {from: second}}";

#[test]
fn a_shared_input_adds_in_a_sum_and_cancels_in_a_difference() {
    let project = of_weighings(&format!("id: c, method: budget, model: a + b, {BOTH}"));
    project.eval().has("u", rss(&[2.0, 0.3, 0.4])).has("dof", 4.25f64.powi(2) / (16.0 / 10.0));
    project.run("build .").ends(0);
    // r = 1/√(1.09·1.16).
    assert_shows(&pages(&project.read("programme.pdf")), "0.88932");

    of_weighings(&format!("id: c, method: budget, model: a - b, {BOTH}")).eval().has("u", 0.5);
    of_weighings(&format!("id: c, method: indirect, model: a - b, {BOTH}")).eval().has("sd", 0.5);
    let factors = "factors: [{from: first, norm: 400}, {from: second, norm: 400}]";
    of_weighings(&format!("id: c, method: compliance, {factors}")).eval().has("expanded", 2.0 * 4.25f64.sqrt() / 400.0);
}

#[test]
fn a_stated_coefficient_stands_and_is_doubted_if_the_inputs_give_another() {
    let stated = |r: f64| {
        let keys = format!("id: c, method: budget, model: a + b, {BOTH}, correlations: [{{between: [a, b], r: {r}}}]");
        of_weighings(&keys).eval()
    };
    stated(0.0).has("u", 1.5).warns("correlation-differs");
    assert!(!stated(0.889).near("u", 2.0616, 1e-3).warns_of("correlation-differs"));
}

/// With limits of 0.03 in common and 0.04 of its own, a standard brings 0.07 to each measurement.
#[test]
fn the_common_error_of_a_standard_is_one_input() {
    let measured = |id: &str| format!("id: {id}, method: direct, standard: s, data: {{rows: [[9], [10], [11]]}}");
    let of = |standard: &str, keys: &str| {
        chain(&format!("standards: [{{id: s, {standard}}}]"), &[keys, &measured("first"), &measured("second")]).eval()
    };
    let (whole, random) = ("error: {absolute: 0.3}", (2.0f64 / 3.0).sqrt());
    let sum = of(whole, &format!("id: c, method: indirect, model: a + b, {BOTH}"));
    sum.has("systematic_bound", 1.1 * 0.6).has("sd", random).has("dof", 4.0);
    of(whole, &format!("id: c, method: budget, model: a - b, {BOTH}")).has("u", random);

    let split = "common: {absolute: 0.03}, individual: {absolute: 0.04}";
    let own = (0.07f64.powi(2) - 0.03f64.powi(2)).sqrt();
    of(split, &format!("id: c, method: indirect, model: a - b, {BOTH}"))
        .has("systematic_bound", 1.1 * rss(&[own, own]));
}

#[test]
fn what_a_budget_passes_on_as_random_is_random_in_every_input() {
    let measured = "id: first, method: direct, systematic: [0.3], data: {rows: [[9], [10], [11]]}";
    let again = "id: second, method: budget, model: m + d, inputs: {m: {from: first}, d: {value: 0, u: 0.1}}";
    let record = chain("", &[&format!("id: c, method: indirect, model: b - a, {BOTH}"), measured, again]).eval();
    record.has("sd", 0.1).has("systematic_bound", 0.0);
}

/// The sum of two uniform variables on ±1 is triangular, and 95 % of it lies within ±2(1 − √0.05).
#[test]
fn trials_run_through_the_whole_chain() {
    let uniform = |id: &str| format!("id: {id}, method: budget, model: x, inputs: {{x: {{value: 0, limit: 1}}}}");
    let trials = |model: &str, second: &str| {
        let keys = format!("id: c, method: budget, model: {model}, {BOTH}, monte_carlo: {{trials: 200000}}");
        chain("", &[&keys, &uniform("first"), second]).eval()
    };
    trials("a + b", &uniform("second")).near("mc_upper", 2.0 * (1.0 - 0.05f64.sqrt()), 0.01);
    // The first order sees nothing of x², and nothing that it has in common with x.
    let square = "id: second, method: budget, model: x^2, inputs: {x: {from: first}}, monte_carlo: {trials: 2000}";
    trials("b - a^2 + a/1000", square).near("mc_u", 0.001 / 3f64.sqrt(), 1e-5);
}

#[test]
fn a_refuted_result_warns_where_it_is_taken() {
    let square = "id: s, method: budget, model: x^2, inputs: {x: {value: 0.1, u: 1}}, monte_carlo: {trials: 2000}";
    chain("", &["id: c, method: budget, model: a, inputs: {a: {from: s}}", square])
        .eval()
        .finds("monte-carlo-disagrees", "unmet");
}

const LINE: &str =
    "id: cal, method: fit, model: linear, predict: [2.5], data: {rows: [[1, 1], [2, 3], [3, 4], [4, 8]]}";

/// The line is −1.5 + 2.2x, with a residual variance of 0.9. At the mean of x its variance is 0.9/4.
#[test]
fn the_parameters_and_values_of_a_fit_keep_their_covariance() {
    let from = |model: &str, inputs: &str| {
        chain("", &[&format!("id: c, method: budget, model: {model}, inputs: {{{inputs}}}"), LINE]).eval()
    };
    let is_at_centre = |record: Record| _ = record.has("value", 4.0).has("u", 0.225f64.sqrt()).has("dof", 2.0);
    is_at_centre(from("a + 2.5*b", "a: {from: cal.a1}, b: {from: cal.a2}"));
    is_at_centre(from("y", "y: {from: cal.y}"));
    is_at_centre(from("y", "y: {from: cal.points.0.y}"));
    from("y - a", "y: {from: cal.y}, a: {from: cal.a1}").has("u", 2.5 * (0.9f64 / 5.0).sqrt());
}

#[test]
fn a_line_far_from_zero_loses_nothing_in_a_link() {
    let far = "id: cal, method: fit, model: linear, data: {rows: [[1700000001, 1], [1700000002, 3], [1700000003, 4], [1700000004, 8]]}";
    let keys = "id: c, method: budget, model: a + 1700000002.5*b, inputs: {a: {from: cal.a1}, b: {from: cal.a2}}";
    chain("", &[keys, far]).eval().has("value", 4.0).has("u", 0.225f64.sqrt());
}

#[test]
fn a_result_without_an_uncertainty_cannot_be_linked() {
    let error = |from: &str| {
        let keys = format!("id: c, method: budget, model: a, inputs: {{a: {{from: {from}}}}}");
        chain("", &[&keys, LINE, "id: f, method: formula, results: {r: 1}"]).errors("eval .")
    };
    for from in ["cal", "cal.chi2", "cal.a3", "f.r"] {
        assert_eq!(error(from), ["link-no-uncertainty programme.yaml:6"], "{from}");
    }
    assert_eq!(error("f"), ["link-unsuitable programme.yaml:6"]);
}

#[test]
fn the_same_cells_are_the_same_input() {
    let of = |id: &str, keys: &str| format!("id: {id}, method: budget, data: d.csv, {keys}");
    let pair = |first: &str, second: &str| {
        let difference = format!("id: c, method: budget, model: a - b, {BOTH}");
        chain("", &[&difference, &of("first", first), &of("second", second)])
            .with("d.csv", "p,q,r\n1,2,5\n2,4,5\n3,6,8\n")
    };
    let [p, q] = ["p: {column: p}", "q: {column: q}"];
    let together = format!("model: p + q, inputs: {{{p}, {q}}}, correlations: readings");
    // What is left is the mean of q.
    pair(&together, &format!("model: p, inputs: {{{p}}}")).eval().has("u", 2.0 / 3f64.sqrt()).has("dof", 2.0);
    // No budget has both q and r, yet they were read together: q − r is −3, −1, −2.
    let other = format!("model: p + r, inputs: {{{p}, r: {{column: r}}}}, correlations: readings");
    pair(&together, &other).eval().has("u", 1.0 / 3f64.sqrt());
    assert_eq!(
        pair(&together, &format!("model: p + q, inputs: {{{p}, {q}}}")).errors("eval ."),
        ["link-conflict programme.yaml:6"]
    );
}
