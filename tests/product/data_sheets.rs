//! Limits as data sheets write them, against sums worked by hand.

use crate::support::{Project, Record};

fn meter(limit: &str, reading: f64) -> Project {
    let keys = format!("unit: В, range: [-10, 10], checkpoints: [-8], resolution: 1 мВ, limits: {{error: {limit}}}");
    Project::of("", &format!("method: error, {keys}, data: {{rows: [[-8, {reading:.7}]]}}"))
}

fn at_minus_eight(limit: &str, error: f64) -> Record {
    meter(limit, -8.0 + error).eval()
}

#[test]
fn the_terms_of_a_limit_add() {
    let limits = [
        ("{relative: 0.05, reduced: 0.01, absolute: 2 мВ, counts: 3}", 0.004 + 0.002 + 0.002 + 0.003),
        ("'±(0,05 % + 0,01 % ВПИ + 2 мВ + 3 е.м.р.)'", 0.004 + 0.001 + 0.002 + 0.003),
        ("'+/-(500 ppm of reading + 0.01 % span + 1 count)'", 0.004 + 0.002 + 0.001),
        ("'0.05 % + 0.003'", 0.007),
        ("'±(2 мВ + 0,0005·|x|)'", 0.006),
        ("'±(0,002 + 0,0005·|x|) В'", 0.006),
        ("'±(2 + 500 ppm) мВ'", 0.006),
        ("'±0,1 % FS'", 0.01),
        ("{counts: 2}", 0.002),
        ("{absolute: 0.05 %*abs(x) + 3 мВ}", 0.007),
        ("{relative: 0.05, absolute: [-0.001, 0.002]}", 0.006),
    ];
    for (limit, size) in limits {
        at_minus_eight(limit, size).is("conforms");
        at_minus_eight(limit, size + 1e-6).is("fails");
    }
}

#[test]
fn text_with_two_readings_is_refused() {
    let refused = [
        ("'±(0.5 % + 2)'", "limit-text-bare"),
        ("'±(2 + 0.5·x) мВ'", "limit-text-factor"),
        ("'±0.5'", "limit-text-bare"),
        ("'0.05 % + 0.01 %'", "limit-text-two-shares"),
        ("'0.05 % of scale'", "limit-text-malformed"),
        ("'±(0.05 + 0.01) %'", "limit-text-malformed"),
        ("'0.05 % + 2 d'", "unit-mismatch"),
        ("{absolute: 0.05 % + 0.003}", "formula-no-units"),
        ("{relative: 0.05 % + 0.003}", "formula-no-units"),
        ("{relative: 1, absolute: -0.001}", "number-negative"),
    ];
    for (limit, code) in refused {
        assert_eq!(meter(limit, -8.0).errors("eval ."), [format!("{code} programme.yaml:6")], "{limit}");
    }
    let of = |keys: &str| Project::of("", &format!("method: error, data: {{rows: [[1, 1]]}}, {keys}")).errors("eval .");
    assert_eq!(of("unit: '%', limits: {error: 2 %}"), ["limit-text-percent programme.yaml:6"]);
    assert_eq!(of("limits: {error: 2 counts}"), ["limit-needs-resolution programme.yaml:6"]);
}

#[test]
fn a_negative_point_takes_its_sub_range_by_sign_or_by_size() {
    let limit = |end: &str| format!("[{{{end}: 1, absolute: 0.1}}, {{absolute: 0.01}}]");
    at_minus_eight(&limit("up_to"), 0.05).is("conforms").warns("negative-point");
    assert!(!at_minus_eight(&limit("up_to_abs"), 0.05).is("fails").warns_of("negative-point"));
}

#[test]
fn a_standard_takes_the_same_forms() {
    let standard = "standards: [{id: s, unit: В, resolution: 10 мкВ, error: '±(0,002 % + 2 е.м.р.)'}]";
    let project = Project::of(standard, "method: error, unit: мВ, standard: s, data: {rows: [[5000, 5000]]}");
    project.eval().has("0.reference_error", 0.1 + 0.02);
}
