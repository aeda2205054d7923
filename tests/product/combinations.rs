//! The search for a decade box's worst setting, against a count of them all.

use crate::support::Project;
use rand::{RngExt, SeedableRng};

#[test]
fn a_box_conforms_only_if_every_setting_keeps_its_own_limit() {
    let mut draw = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(116);
    let limit = |x: f64| 0.02 + 0.001 * x;
    let mut verdicts = Vec::new();
    for _ in 0..30 {
        // Each step keeps the limit by itself. The first of a decade is its zero.
        let mut step = |value: f64| (value, (limit(value) * draw.random_range(-0.8..0.8) * 1e5).round() / 1e5);
        let decades = [1.0, 10.0, 100.0].map(|size| [(0.0, 0.0), step(size), step(2.0 * size), step(3.0 * size)]);
        let settings = (1..64).map(|digits: usize| {
            let steps = [0, 1, 2].map(|decade| decades[decade][digits >> (2 * decade) & 3]);
            steps.iter().fold((0.0, 0.0), |sum, step| (sum.0 + step.0, sum.1 + step.1))
        });
        let sound = settings.into_iter().all(|(value, error): (f64, f64)| error.abs() <= limit(value));

        let rows = decades.iter().enumerate().flat_map(|(decade, steps)| {
            steps[1..].iter().map(move |(value, error)| format!("{decade};{value};{:.5}\n", value + error))
        });
        let keys = "method: multivalued, scheme: elementwise, data: d.csv, limits: {error: {absolute: 0.02 + 0.001*x}}";
        let project =
            Project::of("", keys).with("d.csv", format!("decade;nominal;reading\n{}", rows.collect::<String>()));
        project.eval().is(if sound { "conforms" } else { "fails" });
        verdicts.push(sound);
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

#[test]
fn the_error_of_the_worst_setting_is_rounded_up_on_either_side() {
    for reading in ["79.9815", "80.0185"] {
        let keys = "method: multivalued, scheme: elementwise, data: d.csv, limits: {error: {relative: 0.05}}";
        let record = Project::of("", keys).with("d.csv", format!("decade;nominal;reading\na;80;{reading}\n")).eval();
        // 0.0185 of 80 is 0.023125 %.
        let printed = record.0["characteristics"][0].to_string();
        assert!(printed.contains("±0.024") && !printed.contains("±0.023"));
    }
}

#[test]
fn the_strokes_of_two_decades_add_up() {
    let under = |limit: f64| {
        let steps = [("a", 1.0), ("b", 10.0)].map(|(decade, value)| {
            format!("{decade};{value};up;{}\n{decade};{value};down;{}\n", value + 0.008, value - 0.008)
        });
        let keys =
            format!("method: multivalued, scheme: elementwise, data: d.csv, limits: {{error: {{absolute: {limit}}}}}");
        Project::of("", &keys).with("d.csv", format!("decade;nominal;direction;reading\n{}", steps.concat())).eval()
    };
    under(0.01).is("fails").has("upper", 0.016);
    under(0.02).is("conforms");
}

#[test]
fn rows_in_another_order_do_not_pass_for_exact_readings() {
    let keys = "method: multivalued, scheme: elementwise, limits: {error: {absolute: 0.025}}, data: {rows: ";
    let with = |rows: &str| crate::support::Project::of("", &format!("{keys}{rows}}}"));
    assert_eq!(with("[[10, 10, 10.02], [1, 1, 1.01]]").errors("eval ."), ["decade-is-reading programme.yaml:6"]);
    with("[[10, 10.02, 10], [1, 1.01, 1]]").eval().has("upper", 0.03).is("fails");
}
