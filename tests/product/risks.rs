//! `homogeneity` and `risk`.

use crate::support::{HEAD, Project, Record, eval, rss, with_table};

/// NIST's Statistical Reference Dataset SiRstv: the resistivity of silicon on five instruments.
const SILICON: [[f64; 5]; 5] = [
    [196.3052, 196.1240, 196.1890, 196.2569, 196.3403],
    [196.3042, 196.3825, 196.1669, 196.3257, 196.0422],
    [196.1303, 196.2005, 196.2889, 196.0343, 196.1811],
    [196.2795, 196.1748, 196.1494, 196.1485, 195.9885],
    [196.2119, 196.1051, 196.1850, 196.0052, 196.2090],
];

#[test]
fn the_analysis_of_variance_gives_nists_certified_values() {
    let rows =
        SILICON.iter().zip(1..).flat_map(|(own, item)| own.iter().map(move |reading| format!("{item},{reading}\n")));
    let record = with_table("method: homogeneity", "", format!("item,reading\n{}", rows.collect::<String>())).eval();
    record.has("ms_between", 1.278_656_54e-2).has("ms_within", 1.083_182_8e-2).has("f", 1.180_462_374_402_55);
    record.near("f_limit", 2.866, 5e-4).has("sd_within", 1.040_760_683_346_56e-1).warns("hidden-inhomogeneity");
    assert_eq!(record.get("significant"), false);
    // With one degree of freedom above, F is the square of t.
    eval("method: formula, results: {f: fisher(0.95; 1; 7) - student(0.95; 7)^2}").near("f", 0.0, 1e-9);
}

/// The means are 2 and 12 about a grand mean of 8, so the mean squares are 120 and 10/3, and n₀ is 2.4.
const UNEQUAL: &str = "item,reading\na,1\nb,10\na,3\nb,12\nb,14\n";

#[test]
fn unequal_groups_are_judged_and_pass_into_a_certification() {
    let between = ((120.0 - 10.0 / 3.0) / 2.4f64).sqrt();
    let limited = |limit: f64| {
        with_table(&format!("method: homogeneity, limits: {{inhomogeneity: {{absolute: {limit}}}}}"), "", UNEQUAL)
    };
    limited(7.0).eval().has("sd_between", between).is("conforms");
    limited(6.9).eval().is("fails");
    with_table("method: homogeneity, readings: 3, limits: {inhomogeneity: {absolute: 9}}", "", UNEQUAL)
        .eval()
        .is("incomplete");

    let certified =
        "id: c, method: rm-differential, unit: g, reference: {value: 9, error: 0.1}, data: {rows: [[9, 10], [8, 9]]}";
    let study = "id: h, method: homogeneity, unit: mg, data: d.csv";
    let programme = format!("{HEAD}characteristics: [{{{certified}, inhomogeneity_sd: {{from: h}}}}, {{{study}}}]");
    Project::new()
        .with("programme.yaml", programme)
        .with("d.csv", UNEQUAL)
        .eval()
        .has("error_bound", rss(&[0.1, 1.96e-3 * between]));
}

#[test]
fn data_that_cannot_be_analysed_are_refused() {
    let error =
        |rows: &str| with_table("method: homogeneity", "", format!("item,reading\n{rows}")).errors("eval .").remove(0);
    assert_eq!(error("a,1\na,2\n"), "homogeneity-one-item d:2");
    assert_eq!(error("a,1\nb,2\n"), "homogeneity-no-repeats d:2");
    assert!(error("a,1\na,1\nb,2\nb,2\n").starts_with("homogeneity-no-scatter"));
}

fn risk(keys: &str) -> Record {
    eval(&format!("method: risk, {keys}"))
}

/// With the limit at the mean, each risk is a wedge of the plane: atan(u/σ)/2π (Sheppard's formula).
#[test]
fn the_risks_at_one_limit_have_a_closed_form() {
    for u in [1e-6, 0.25, 1.0, 300.0f64] {
        let (record, wedge) = (
            risk(&format!("process: {{mean: 5, sd: 1}}, u: {u}, tolerance: {{max: 5}}")),
            libm::atan(u) / std::f64::consts::TAU,
        );
        record.near("false_accept", wedge, 1e-9 * wedge).near("false_reject", wedge, 1e-9 * wedge);
        assert!(record.get("tur").is_null() && record.get("acceptance_min").is_null());
    }
}

#[test]
fn a_guard_band_gives_the_risk_that_is_asked_for() {
    let process = "process: {mean: 0, in_tolerance: 95 %}, u: 0.25, tolerance: {min: -1, max: 1}";
    for wanted in [1e-6, 0.002, 0.04] {
        let found = risk(&format!("{process}, acceptance: {{false_accept: {wanted}}}"));
        found.has("process_sd", 1.0 / 1.959_963_985).has("tur", 2.0);
        let (low, high) = (found.number("acceptance_min"), found.number("acceptance_max"));
        risk(&format!("{process}, acceptance: {{min: {low}, max: {high}}}")).has("false_accept", wanted);
    }
    let error = |keys: &str| Project::of("", &format!("method: risk, {keys}")).errors("eval .");
    assert_eq!(error(&format!("{process}, acceptance: {{false_accept: 0.06}}")), ["risk-unreachable programme.yaml:6"]);
    assert_eq!(
        error("process: {mean: 0, in_tolerance: 0.4}, u: 1, tolerance: {max: 1}"),
        ["risk-no-process programme.yaml:6"]
    );
}

#[test]
fn the_uncertainty_may_come_from_a_budget() {
    let own = "id: c, method: risk, unit: g, process: {mean: 5, sd: 1}, u: {from: b}, tolerance: {max: 5}";
    let budget = "id: b, method: budget, model: m, inputs: {m: {value: 5000 mg, u: 1000}}";
    Project::new()
        .with("programme.yaml", format!("{HEAD}characteristics: [{{{own}}}, {{{budget}}}]"))
        .eval()
        .has("false_accept", 0.125);
}
