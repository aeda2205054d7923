//! Made-up data that take the ways which the examples do not.

use crate::tests::Trial;

/// A table whose rows are made from their numbers.
fn table(heading: &str, rows: u32, row: impl Fn(f64) -> String) -> String {
    (0..rows).fold(format!("{heading}\n"), |table, number| table + &row(number.into()) + "\n")
}

/// A small error that looks random.
fn noise(number: f64) -> f64 {
    libm::sin(number * number * 7.3) / 50.0
}

fn series(count: u32) -> String {
    table("reading", count, |row| format!("{:.4}", 10.0 + noise(row) + noise(row + 0.3) + noise(row + 0.7)))
}

/// Eight points on a line, with these further columns.
fn line(columns: &str, cells: &str) -> String {
    table(&format!("x,y{columns}"), 8, |x| format!("{},{:.4}{cells}", x + 1.0, 3.0 + 2.0 * x + noise(x)))
}

/// Readings near the value of their point, at six points.
fn repeats(heading: &str, count: u32, more: impl Fn(f64) -> String) -> String {
    table(heading, 6 * count, |row| {
        let x = 10.0 + 10.0 * (row / f64::from(count)).floor();
        format!("{x},{:.3}{}", x + noise(row), more(row))
    })
}

pub fn trials() -> Vec<Trial> {
    [fits(), checkpoints(), single_values(), calculations()].into_iter().flatten().collect()
}

fn fits() -> Vec<Trial> {
    let fit = |keys: &str| Trial::of(format!("method: fit, predict: [4.5], invert: [9], {keys}"));
    let calibration = |keys: &str| {
        Trial::of(format!(
            "method: rm-calibration, model: linear, candidates: [{{name: A, mean: 15, sd_mean: 0.1, n: 9}}]{keys}"
        ))
    };
    let kelvins = table("x,y", 9, |row| format!("{},{:.4}", 273.0 + 5.0 * row, row * row + noise(row)));
    vec![
        fit("model: linear").with(line("", "")),
        fit("model: linear").with(line(",sd_y", ",0.02")),
        fit("model: quadratic").with(line(",sd_y,sd_x", ",0.02,0.01")),
        fit("model: quadratic").with(line(",sd_y,sd_inhomogeneity", ",0.02,0.01")),
        fit("model: quadratic, estimator: joint").with(line(",sd_y,sd_x,sd_inhomogeneity", ",0.02,0.01,0.01")),
        fit("model: linear, covariance: conservative, model_known: true").with(line(",sd_y", ",0.02")),
        fit("model: linear, covariance: unscaled").with(line(",sd_y", ",0.02")),
        fit("model: linear").with("x,y,sd_y\n1,2,0.1\n3,6,0.1\n5,10,0.1\n"),
        fit("model: linear").with("x,y\n1,2\n3,6\n5,10\n"),
        Trial::of("method: fit, model: cubic, x_unit: K, unit: V, predict: [293]").with(kelvins),
        calibration("").with(line("", "")),
        calibration(", inhomogeneity_sd: 0.01").with(line(",sd_y,sd_x", ",0.02,0.01")),
        calibration(", individual_error: {relative: 1}").with(line(",sd_y,sd_inhomogeneity", ",0.02,0.01")),
        calibration(", individual_error: {relative: 1}").with(repeats("x,reading", 4, |_| String::new())),
        calibration(", resolution: 0.01").with(repeats("x,reading", 1, |_| String::new())),
    ]
}

fn checkpoints() -> Vec<Trial> {
    let plain = |key: &str, count| repeats(&format!("{key},reading"), count, |_| String::new());
    let limited = |keys: &str| Trial::of(format!("{keys}, standard: s, limits: {{error: {{relative: 1}}}}"));
    let drifting = table("checkpoint,reference,reading,direction", 24, |row| {
        let (x, stroke) = (10.0 + 10.0 * (row / 4.0).floor(), if row % 4.0 < 2.0 { "up" } else { "down" });
        format!("{x},{:.3},{:.3},{stroke}", x + noise(row + 30.0), x + noise(row))
    });
    let timed = table("reference,reading,time", 48, |row| {
        let (x, time) = (10.0 + 10.0 * (row / 8.0).floor(), if row % 8.0 < 4.0 { 10 } else { 100 });
        format!("{x},{:.3},{time}", x + noise(row))
    });
    let quantity = "quantity: {name: T, normal: 20, range: [10, 60]}, model: linear";
    let response = format!("method: response, {quantity}, resolution: 0.001, limits: {{response: {{relative: 300}}}}");
    vec![
        limited("method: error, range: [0, 60]").with(plain("reference", 1)),
        limited("method: error").with(drifting),
        limited("method: transfer, model: linear, resolution: 0.001").with(plain("reference", 1)),
        limited("method: transfer, model: quadratic, nominal: x, random: significant").with(plain("reference", 3)),
        limited("method: transfer, model: linear, nodes: [10, 60], resolution: 0.001").with(plain("reference", 1)),
        limited("method: multivalued").with(plain("nominal", 1)),
        limited("method: multivalued, scheme: elementwise").with(table("decade,nominal,reading", 12, |row| {
            let nominal = [1.0, 2.0, 10.0, 20.0][row as usize / 3];
            format!("{},{nominal},{:.3}", row as usize / 6, nominal + noise(row))
        })),
        limited("method: multivalued, scheme: elementwise")
            .with("decade,nominal,direction,reading\na,1,up,1.001\na,1,down,1\n"),
        Trial::of("method: radiation-error, standard: s, sensitivity: 1.01, limits: {sd: {relative: 5}}").with(timed),
        Trial::of("method: error-model, systematic_model: linear, resolution: 0.01").with(plain("reference", 1)),
        Trial::of(format!("method: influence, {quantity}, resolution: 0.001")).with(plain("influence", 1)),
        Trial::of(response).with(repeats("influence,reading,reference", 3, |_| ",20".to_owned())),
    ]
}

fn single_values() -> Vec<Trial> {
    let direct = |keys: &str| Trial::of(format!("method: direct, standard: s{keys}"));
    let parts = ", systematic: [{name: A, bound: 0.01}, {name: B, bound: 0.02}]";
    let pairs = |count| {
        table("reference,candidate", count, |row| format!("{:.3},{:.3}", 9.0 + noise(row + 9.0), 10.0 + noise(row)))
    };
    let reference = "reference: {value: 9, error: 0.01}";
    vec![
        direct("").with(series(5)),
        direct(parts).with(series(20) + "13\n"),
        direct(&format!("{parts}, probability: 0.99, resolution: 0.01")).with(series(80)),
        Trial::of(format!("method: measure-difference, {reference}")).with("difference\n0.1\n0.2\n0.4\n"),
        Trial::of(format!("method: rm-differential, {reference}, inhomogeneity_sd: 0.01")).with(pairs(8)),
        Trial::of(format!("method: rm-proportion, {reference}")).with(pairs(70)),
        Trial::of(
            "method: indirect, model: a*b, inputs: {a: {readings: [1, 1.1, 1.2]}, b: {value: 2, systematic: 0.1}}",
        ),
        Trial::of("method: radiation-measurement, basic_error: 10, norm: 20").with(series(6)),
    ]
}

fn calculations() -> Vec<Trial> {
    let budget = |keys: &str| Trial::of(format!("method: budget, model: y*U + k, tolerance: {{max: 20}}, {keys}"));
    let moments = |keys: &str| Trial::of(format!("method: operating-moments, systematic: {{limit: 1}}, {keys}"));
    let influence = "name: T, normal: 20, range: [10, 40], systematic: 0.01*x^2, variation: 0.02*x";
    let spectrum = "spectrum: 1/(1 + w^2)^2";
    vec![
        budget(
            "inputs: {y: {value: 1, limit: 0.1, distribution: arcsine}, U: {value: 2, u: 0.1}, k: {value: 0, u: 0.1}}, \
             correlations: [{between: [U, k], r: 0.5}]",
        ),
        budget("inputs: {y: {readings: [1, 2, 4]}, U: {readings: [2, 3, 3]}, k: {value: 1}}, correlations: readings"),
        budget(
            "inputs: {y: {column: a}, U: {column: b}, k: {column: c, pooled_sd: 1, dof: 9}}, correlations: readings",
        )
        .with("a,b,c\n1,2,3\n2,3,3\n4,3,3\n"),
        budget(
            "order: 2, inputs: {y: {value: 0, limit: 1, distribution: trapezoid, beta: 0.5}, k: {value: 0, u: 1, dof: 5, \
             distribution: t}, U: {value: 0, limit: 1, distribution: curvilinear, limit_tolerance: 0.2}}",
        ),
        budget(
            "inputs: {y: {value: 1, u: 1}, U: {value: 1, u: 1}, k: {value: 0}}, coverage: {probability: 0.95, by: monte-carlo}, monte_carlo: {trials: 2000}",
        ),
        budget(
            "inputs: {y: {value: 1, u: 1}, U: {value: 1}, k: {value: 0, u: 1}}, correlations: [{between: [y, k], r: -1}]",
        ),
        Trial::of("method: fit, model: linear, predict: [2], invert: [3, {y: 3, u: 0.1}, {y: 4, n: 2}]")
            .with("x,y\n1,1\n2,3\n3,4\n4,7\n"),
        Trial::of(
            "method: risk, process: {mean: 0, in_tolerance: 0.9}, u: 0.1, tolerance: {max: 1}, acceptance: {false_accept: 0.001}",
        ),
        moments(&format!("influences: [{{{influence}}}], resolution: 0.1, coverage: {{k: 2}}")),
        moments(&format!("influences: [{{{influence}, distribution: triangular}}], coverage: {{probability: 0.9}}")),
        moments(&format!("dynamic: {{step_response: 2*(1 - exp(-20*t)), {spectrum}, referred_to: input}}")),
        moments(&format!("dynamic: {{impulse_response: 20*exp(-20*t), {spectrum}}}")),
    ]
}
