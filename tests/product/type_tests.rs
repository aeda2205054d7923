//! The methods of MI 3592 that need no fit, on data small enough to work by hand.

use crate::support::{Project, T, eval, rss};

const ROOT_3: f64 = 1.732_050_807_568_877_2;

#[test]
fn a_significant_random_error_follows_formulas_15_to_18() {
    let keys = "method: error, standard: s, random: significant, data: {rows: [[10, 10], [10, 11], [10, 12]]}";
    let record = Project::of("standards: [{id: s, error: {relative: 2}}]", keys).eval();
    // With two degrees of freedom, χ² at 5 % is −2·ln 0.95.
    let (sd_bound, systematic) = ((-1.0 / libm::log(0.95)).sqrt(), 1.0 + rss(&[T[1] / ROOT_3, 0.2]));
    record.has("0.sd_bound", sd_bound).has("0.systematic_bound", systematic).warns("few-readings");
    record.has("0.error_bound", rss(&[systematic, 1.96 * sd_bound]));
}

#[test]
fn a_drifting_standard_gives_the_sd_of_the_errors() {
    let table = "checkpoint;reference;reading\n10;9.9;10.0\n10;10.0;10.2\n10;10.1;10.4\n";
    Project::of("", "method: error, data: d.csv").with("d.csv", table).eval().has("0.bias", 0.2).has("0.sd", 0.1);
}

#[test]
fn variation_is_the_gap_between_the_strokes() {
    let rows = "[[5, прямой, 4.9], [5, up, 4.7], [5, обр., 5.1]]";
    let record = eval(&format!("method: variation, data: {{rows: {rows}}}, limits: {{variation: {{absolute: 0.25}}}}"));
    record.has("0.up", 4.8).has("0.variation", 0.3).is("fails");
}

#[test]
fn own_formulas_convert_their_units() {
    let keys = "method: formula, data: d.csv, columns: {R: {formula: U/I, unit: kOhm}}, results: {m: mean(R)}, \
                checks: {each: 'R < 2500 [Ohm]'}";
    let record = Project::of("", keys).with("d.csv", "U, V;I, mA\n4;2\n9;3\n").eval();
    assert_eq!(record.has("1.R", 3.0).has("m", 2.5).is("fails").get("0.verdict"), "conforms");
}

/// Formula (12) of GOST R 8.736, from the SD of the mean, t, Θ and S_Θ.
fn joined(sd: f64, t: f64, theta: f64, s_theta: f64) -> f64 {
    (t * sd + theta) / (sd + s_theta) * rss(&[sd, s_theta])
}

#[test]
fn direct_joins_two_bounds_by_their_sum_and_three_by_their_squares() {
    let direct =
        |bounds| eval(&format!("method: direct, data: {{rows: [9, 10, 11]}}, distributed: true, systematic: {bounds}"));
    direct("[1, 2]").has("error_bound", joined(1.0 / ROOT_3, T[1], 3.0, ROOT_3)).has("inhomogeneity", 1.0);
    direct("[1, 2, 2]").has("error_bound", joined(1.0 / ROOT_3, T[1], 3.3, ROOT_3));
}

#[test]
fn direct_removes_an_outlier_at_the_chosen_level() {
    // The last reading lies 1.743 SD from the mean; Grubbs' limits for five are 1.715 and 1.764.
    let direct = |level| eval(&format!("method: direct, data: {{rows: [-1, 1, -1, 1, 9.7]}}, outliers: {level}"));
    direct("0.05").has("excluded", 1.0).has("value", 0.0).warns("outlier-removed");
    direct("0.01").has("excluded", 0.0).has("value", 1.94);
    direct("keep").has("n", 5.0);
}

#[test]
fn normality_is_tested_at_any_length() {
    use statrs::distribution::{ContinuousCDF, Normal};
    for n in [20, 50, 51, 400] {
        let normal = |reading: &dyn Fn(f64) -> f64| {
            let rows: Vec<f64> = (0..n).map(|at| reading((f64::from(at) + 0.5) / f64::from(n))).collect();
            eval(&format!("method: direct, data: {{rows: {rows:.4?}}}")).get("normal").as_bool()
        };
        assert_eq!(normal(&|p| Normal::standard().inverse_cdf(p)), Some(true), "{n}");
        assert_eq!(normal(&|p| p.round() + p / 100.0), Some(false), "{n}");
    }
}

#[test]
fn indirect_carries_both_parts_of_each_error_and_takes_results_in_any_order() {
    let keys = "method: indirect, unit: mm2, model: a*b, inputs: {a: {from: side}, b: {value: 2, unit: mm, systematic: 0.1}}}\n  \
                - {id: side, method: direct, unit: cm, systematic: [0.2], data: {rows: [9, 10, 11]}";
    let (sd, theta) = (20.0 / ROOT_3, rss(&[4.0, 10.0]));
    let record = eval(keys);
    record
        .has("value", 200.0)
        .has("sd", sd)
        .has("dof", 2.0)
        .has("error_bound", joined(sd, T[1], 1.1 * theta, theta / ROOT_3));
}

#[test]
fn measures_follow_formulas_25_to_36() {
    let reference = "reference: {value: 100, error: 0.3}";
    let difference = eval(&format!(
        "method: measure-difference, {reference}, proportional_sd: 5 %, data: {{rows: [{{difference: 1}}, {{difference: 3}}]}}"
    ));
    difference.has("value", 102.0).has("error_bound", 1.96 * rss(&[0.3 / ROOT_3, 1.0, 0.1]));
    let null = eval(&format!("method: measure-null, {reference}, threshold_sd: 0.1, bound: limit"));
    null.has("value", 100.0).has("error_bound", 0.6);
    let pairs = "[{candidate: 19, reference: 10}, {candidate: 21, reference: 10}]";
    let ratio = eval(&format!("method: measure-ratio, {reference}, constant_sd: 4, data: {{rows: {pairs}}}"));
    ratio.has("value", 200.0).has("sd", 200.0 * rss(&[0.003 / ROOT_3, 0.05, 0.02]));
}

#[test]
fn a_decade_box_is_judged_at_its_worst_combination() {
    let rows = "[[decade, nominal, reading], [a, 1, 1.02], [a, 2, 1.99], [b, 10, 10.05], [b, 20, 20.03]]";
    let keys = |scheme| {
        format!("method: multivalued, scheme: {scheme}, data: {{rows: {rows}}}, limits: {{error: {{absolute: 0.06}}}}")
    };
    eval(&keys("complete")).has("2.error_bound", 0.05).is("conforms");
    eval(&keys("elementwise")).has("upper", 0.07).has("lower", -0.01).is("fails");
}

#[test]
fn a_channel_sums_by_formulas_38_to_40() {
    let channel = |more| {
        let two = "{name: a, error: {relative: 10}}, {name: b, error: {absolute: 8}, gain: 4}";
        eval(&format!("method: channel, checkpoints: [10], components: [{two}{more}]"))
    };
    channel("").has("0.error_bound", 3.0).has("probability", 1.0);
    channel(", {name: c, error: {absolute: 2}}").has("0.error_bound", 3.3).has("probability", 0.95);
    channel(", {name: c, error: {absolute: 2}, kind: sd}")
        .has("0.error_bound", 2.0 * rss(&[1.0 / ROOT_3, 2.0 / ROOT_3, 2.0]));
}

#[test]
fn a_gain_divides_only_an_error_at_the_components_own_level() {
    for (error, referred) in
        [("absolute: 2", 0.2), ("reduced: 1, of: 300", 0.3), ("relative: 1", 0.5), ("reduced: 1", 1.0)]
    {
        let component = format!("{{error: {{{error}}}, gain: 10}}");
        eval(&format!("method: channel, range: [0, 100], checkpoints: [50], components: [{component}]"))
            .has("0.error_bound", referred);
    }
}
