//! What a model or a pooled mean could hide: a point, a stroke, the scatter, the span between the points.

use crate::support::{Project, Record, eval, rss};

const STANDARD: &str = "standards: [{id: s, error: {absolute: 0.01}}]";
/// √(3/χ²) for three degrees of freedom, χ² being the tables' lower 5 % point.
const SD_FACTOR: f64 = 2.920_008_5;

/// Four readings at each point, two on each stroke, with exactly this SD about the given mean.
fn tested(keys: &str, heading: &str, means: &[(f64, f64)], sd: f64) -> Record {
    let step = sd * 0.75f64.sqrt();
    let rows = means.iter().flat_map(|(x, mean)| [-step, step, -step, step].map(|off| format!("{x};{}\n", mean + off)));
    let table = format!("{heading};reading\n{}", rows.collect::<String>());
    Project::of(STANDARD, &format!("{keys}, data: d.csv")).with("d.csv", table).eval()
}

fn along(reading: impl Fn(f64) -> f64) -> [(f64, f64); 5] {
    [5.0, 25.0, 50.0, 75.0, 95.0].map(|x| (x, reading(x)))
}

#[test]
fn a_point_outside_its_limit_fails_whatever_the_model_says() {
    let keys = "method: radiation-error, standard: s, limits: {systematic: {relative: 10}}";
    let low_at_5 = |share: f64| tested(keys, "reference", &along(|x| if x == 5.0 { share * x } else { x }), 0.02);
    let record = low_at_5(0.85);
    record.is("fails").has("0.own_error", -15.0).finds("point-outside-limit", "unmet");
    assert!(record.number("systematic_relative") < 2.0);
    assert_eq!([record.get("0.verdict"), record.get("1.verdict")], ["fails", "conforms"]);
    low_at_5(0.95).is("conforms").finds("point-outside-limit", "met");
}

#[test]
fn a_stroke_outside_the_limit_fails_though_the_pooled_mean_is_true() {
    let apart = |gap: f64, words: [&str; 2]| {
        let rows = words.iter().zip([-gap, gap]).map(|(word, off)| format!("10;{word};{}\n", 10.0 + off).repeat(2));
        let keys = "method: error, standard: s, negligible_ratio: 0.1, data: d.csv, limits: {error: {absolute: 0.5}}";
        Project::of(STANDARD, keys).with("d.csv", format!("Эталон;Ход;Показание\n{}", rows.collect::<String>())).eval()
    };
    apart(0.7, ["прямой", "обратный"]).is("fails").has("0.error_bound", 0.01).finds("stroke-outside-limit", "unmet");
    apart(0.4, ["↑", "↓"]).is("conforms").finds("stroke-outside-limit", "met");
}

#[test]
fn a_model_is_judged_between_its_points() {
    // The bias 0.6·(1 − (x/10)²) is at most 0.216 at these points, and 0.6 in the gap between them.
    let means = [-10.0, -9.0, -8.0, 8.0, 9.0, 10.0].map(|x: f64| (x, x + 0.6 * (1.0 - x * x / 100.0)));
    let under = |limit: &str| {
        let keys = format!(
            "method: error-model, standard: s, systematic_model: quadratic, limits: {{systematic: {{{limit}}}}}"
        );
        tested(&keys, "reference", &means, 0.002)
    };
    under("absolute: 0.5").is("fails").finds("between-points", "unmet");
    under("absolute: 0.7").is("conforms").finds("between-points", "met");
    // A relative limit claims nothing near zero.
    under("relative: 5").is("conforms");
}

#[test]
fn a_transducers_scatter_joins_its_bound_where_it_is_not_negligible() {
    let with = |more: &str, sd: f64| {
        let keys = format!("method: transfer, standard: s, output_unit: V, model: linear, nominal: 2*x, {more}");
        tested(&keys, "reference", &along(|x| 2.0 * x), sd)
    };
    // The slope is 2, so an SD of 0.4 V is 0.2 at the input: above a sixth of the limit.
    let record = with("limits: {error: {absolute: 1}}", 0.4);
    let whole = rss(&[record.number("2.total_bound"), 1.96 * 0.2 * SD_FACTOR]);
    record.is("fails").near("2.referred_sd_bound", 0.2 * SD_FACTOR, 1e-6).near("2.whole_bound", whole, 1e-6);
    assert!(with("limits: {error: {absolute: 1}}", 0.3).is("conforms").get("2.whole_bound").is_null());

    with("random: negligible, limits: {error: {absolute: 1}}", 0.4).is("inconclusive").warns("random-significant");
    with("limits: {systematic: {absolute: 1}, sd: {absolute: 0.6}}", 0.4).is("conforms");
    with("limits: {systematic: {absolute: 1}, sd: {absolute: 0.5}}", 0.4).is("fails");
}

#[test]
fn an_influence_is_held_against_its_nominal_function() {
    let under = |limit: f64| {
        let quantity = "quantity: {name: T, normal: 50}, model_known: true";
        let keys =
            format!("method: influence, {quantity}, nominal: 0.01*x, limits: {{deviation: {{absolute: {limit}}}}}");
        tested(&keys, "influence", &along(|x| 10.0 + 0.012 * (x - 50.0)), 0.002)
    };
    // The slopes differ by 0.002 over 45 degrees. The band is 2·(0.002/√4)·45/√Σx².
    under(0.1).is("conforms").has("nominal_departure", 0.09).has("total_deviation", 0.09 + 0.09 / 5300f64.sqrt());
    under(0.08).is("fails");
}

#[test]
fn a_channel_is_judged_between_its_checkpoints() {
    let with = |middle: f64| {
        let ranges = format!("[{{up_to: 10, absolute: 0.5}}, {{up_to: 40, absolute: {middle}}}, {{absolute: 0.5}}]");
        eval(&format!(
            "method: channel, checkpoints: [0, 50, 100], components: [{{error: {ranges}}}], limits: {{error: {{absolute: 1}}}}"
        ))
    };
    with(5.0).is("fails").finds("between-points", "unmet");
    with(0.9).is("conforms");
}

#[test]
fn a_channel_is_not_confirmed_by_a_bound_that_leaves_out_what_matters_to_it() {
    let fed_by = |source: &str, rows: &str| {
        let channel =
            "method: channel, checkpoints: [0, 100], components: [{from: d}], limits: {error: {absolute: 0.5}}";
        Project::of(STANDARD, &format!("{channel}}}\n  - {{id: d, standard: s, data: {{rows: [{rows}]}}, {source}"))
            .eval()
    };
    let scattered = |off: f64| format!("[0, {off}], [0, {}], [100, 100], [100, 100]", -off);
    fed_by("method: error", &scattered(2.0)).is("inconclusive").finds("random-significant", "unmet");
    fed_by("method: error", &scattered(0.05)).is("conforms").has("0.error_bound", 0.01);
    fed_by("method: error", "[0, 0], [20, 23], [100, 100]").is("fails").finds("between-points", "unmet");
}

#[test]
fn nodes_with_uncertain_means_confirm_no_systematic_limit() {
    let keys = "method: transfer, standard: s, model: linear, nodes: [5, 95], resolution: 0.001, limits: {systematic: {absolute: 0.12}}";
    // Four readings halve the SD, and a sixth of the limit is 0.02.
    tested(keys, "reference", &along(|x| x), 0.05).is("inconclusive").warns("random-significant");
    tested(keys, "reference", &along(|x| x), 0.03).is("conforms");
}
