//! The engine of annex А, and the methods that stand on it.

use crate::support::{HEAD, Project, Record, T, eval, rss};
use rand::{RngExt, SeedableRng};

fn fit(keys: &str, heading: &str, rows: impl IntoIterator<Item = String>) -> Record {
    let table = format!("{heading}\n{}\n", Vec::from_iter(rows).join("\n"));
    Project::of("", &format!("method: fit, data: d.csv, {keys}")).with("d.csv", table).eval()
}

#[test]
fn a_line_has_its_textbook_parameters_covariance_and_bands() {
    // Residuals of −0.1, 0.2 and −0.1 about y = 2 + 3x, so χ² is 0.06/sd_y² on one degree of freedom.
    let line = |keys: &str, sd: f64| {
        fit(
            &format!("model: linear, {keys}"),
            "x;y;sd_y",
            ["-1;-1.1", "0;2.2", "1;4.9"].map(|row| format!("{row};{sd}")),
        )
    };
    let (scaled, band) = (line("predict: [0.5], invert: [3.5]", 0.5), T[0] * (0.06f64 * (1.0 / 3.0 + 0.125)).sqrt());
    scaled.has("a1", 2.0).has("a2", 3.0).has("chi2", 0.24).has("u_a2", 0.03f64.sqrt());
    scaled.has("0.band_y", band).has("1.x", 0.5).has("1.band_x", band / 3.0);
    line("covariance: unscaled, model_known: true", 0.5).has("expanded_a2", 0.5f64.sqrt());
    line("covariance: conservative", 0.5).has("u_a2", 0.125f64.sqrt());
    line("covariance: conservative", 0.1).has("u_a2", 0.03f64.sqrt()).warns("fit-inadequate").is("inconclusive");
    line("invert: [50]", 0.5).has("0.x", 16.0).warns("extrapolation");
}

#[test]
fn the_joint_estimator_gives_yorks_line_for_pearsons_data() {
    // York and others, Am. J. Phys. 72 (2004) 367, table II, with York's weights.
    let x = [0.0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4];
    let y = [5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5];
    let weight_x = [1000.0, 1000.0, 500.0, 800.0, 200.0, 80.0, 60.0, 20.0, 1.8, 1.0f64];
    let weight_y = [1.0, 1.8, 4.0, 8.0, 20.0, 20.0, 70.0, 70.0, 100.0, 500.0f64];
    let rows =
        (0..10).map(|i| format!("{};{};{};{}", x[i], y[i], weight_x[i].sqrt().recip(), weight_y[i].sqrt().recip()));
    let record = fit("model: linear, estimator: joint, covariance: unscaled", "x;y;sd_x;sd_y", rows);
    record.near("a1", 5.4799, 1e-4).near("a2", -0.4805, 1e-4).near("u_a1", 0.2950, 1e-4).near("u_a2", 0.0580, 1e-4);
}

#[test]
fn nists_boxbod_converges_from_its_hard_start() {
    let rows = ["1;109", "2;149", "3;149", "5;191", "7;213", "10;224"].map(String::from);
    let record = fit("model: a1*(1 - exp(-a2*x)), start: {a1: 1, a2: 1}", "x;y", rows);
    record
        .has("a1", 213.809_408_89)
        .has("a2", 0.547_237_485_42)
        .has("u_a1", 12.354_515_176)
        .has("u_a2", 0.104_559_932_37);
}

#[test]
fn a_quintic_far_from_the_origin_keeps_its_digits() {
    let rows = (1000..1021i64).map(|x| format!("{x};{}", (0..6).map(|power| x.pow(power)).sum::<i64>()));
    let record = fit("model: a1 + a2*x + a3*x^2 + a4*x^3 + a5*x^4 + a6*x^5", "x;y", rows);
    (1..=6).for_each(|index| _ = record.near(&format!("a{index}"), 1.0, 1e-6));
}

#[test]
fn each_named_model_finds_the_parameters_that_made_its_data() {
    let recovers = |model: &str, truth: &[f64], law: &dyn Fn(f64) -> f64| {
        let points = [0.05, 0.08, 0.12, 0.2, 0.35, 0.6, 1.0, 1.7, 3.0, 5.0, 20.0, 60.0];
        let record = fit(&format!("model: {model}"), "x;y", points.map(|x| format!("{x};{}", law(x))));
        truth.iter().zip(1..).for_each(|(value, index)| _ = record.near(&format!("a{index}"), *value, 1e-6));
    };
    let (exp, ln) = (libm::exp, libm::log);
    recovers("proportional", &[2.5], &|x| 2.5 * x);
    recovers("cubic", &[1.0, -2.0, 3.0, 0.5], &|x| 1.0 - 2.0 * x + 3.0 * x * x + 0.5 * x * x * x);
    recovers("poisson", &[4.0, 9.0], &|x| 4.0 + 9.0 / x.sqrt());
    recovers("saturation", &[0.5, 2.0, 30.0], &|x| 0.5 + 30.0 * (1.0 - exp(-2.0 * x / 30.0)));
    recovers("anisotropy", &[10.0, 0.2], &|x| 10.0 * (1.0 - 0.2 * libm::sin(x.to_radians()).powi(2)));
    recovers("energy", &[1.1, -0.1, 0.02, -2.0, 15.0], &|x| {
        1.1 * exp(-0.1 * ln(x) + 0.02 * ln(x).powi(2) - 2.0 * exp(-15.0 * x))
    });
    let pieces = |x: f64| exp(0.3 - 0.5 * ln(x) + 0.1 * ln(x).powi(2) - 0.2 * ln(x).max(0.0).powi(2));
    recovers("log-polynomial, degree: 2, knots: [1]", &[0.3, -0.5, 0.1, -0.2], &pieces);
}

#[test]
fn the_band_of_a_known_line_covers_the_truth_95_times_in_100() {
    const FITS: usize = 1500;
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(3592);
    let mut programme = format!("{HEAD}characteristics:\n");
    for fit in 0..FITS {
        let noisy = |x: i32| [f64::from(x), f64::from(2 + 3 * x) + random.sample::<f64, _>(rand_distr::StandardNormal)];
        let rows: Vec<[f64; 2]> = (0..6).map(noisy).collect();
        programme +=
            &format!("  - {{id: f{fit}, method: fit, model: linear, predict: [4], data: {{rows: {rows:.5?}}}}}\n");
    }
    let record = Project::new().with("programme.yaml", programme).eval().0;
    let points = record["characteristics"].as_array().unwrap().iter().map(|one| &one["points"][0]);
    let covered =
        points.filter(|point| (point["y"].as_f64().unwrap() - 14.0).abs() <= point["band_y"].as_f64().unwrap());
    // Three binomial SDs are 0.017.
    assert!((covered.count() as f64 / FITS as f64 - 0.95).abs() < 0.017);
}

/// Two readings at each point, 0.1 to either side of its mean, so that the SD of the mean is 0.1.
fn pairs(means: &[(f64, f64)]) -> String {
    let rows: Vec<[f64; 2]> = means.iter().flat_map(|(x, y)| [[*x, y - 0.1], [*x, y + 0.1]]).collect();
    format!("data: {{rows: {rows:.4?}}}, covariance: unscaled, model_known: true")
}

#[test]
fn an_influence_is_bounded_at_the_far_end_of_its_span() {
    let data = pairs(&[(10.0, 4.0), (20.0, 5.0), (40.0, 7.0)]);
    let record = eval(&format!("method: influence, quantity: {{name: t, normal: 20}}, {data}"));
    let band = 2.0 * 20.0 * 0.1 / rss(&[10.0, 20.0]);
    record.has("a1", 0.1).has("deviation_bound", band).has("additional_error", 2.0 + band);
}

#[test]
fn an_influence_on_the_sd_fits_the_sds() {
    let rows = "[[0, 4], [0, 5], [0, 6], [1, 3], [1, 5], [1, 7], [2, 2], [2, 5], [2, 8]]";
    eval(&format!("method: influence, of: sd, quantity: {{name: t, normal: 0}}, data: {{rows: {rows}}}"))
        .has("a1", 1.0);
}

#[test]
fn a_response_is_relative_to_the_normal_point() {
    let rows = "[{influence: 1, reference: 10, reading: 8}, {influence: 2, reference: 5, reading: 5}]";
    let keys = format!("method: response, model: none, quantity: {{name: E, normal: 1}}, data: {{rows: {rows}}}");
    eval(&format!("{keys}, limits: {{response: {{relative: [-30, 20]}}}}")).has("1.response", 25.0).is("fails");
}

#[test]
fn a_transfer_function_splits_the_standards_error_by_annex_b() {
    let standard =
        "standards: [{id: s, common: {absolute: 0.5}, individual: [{absolute: 0.0588}, {absolute: 0.0784}]}]";
    let keys = format!(
        "method: transfer, standard: s, model: proportional, nominal: 2.5*x, {}",
        pairs(&[(3.0, 6.0), (4.0, 8.0)])
    );
    // sd_x is 0.098/1.96 = 0.05, so each point has an SD of 0.1·√2 in y, and the slope one of a fifth of that.
    let band = 2.0 * 4.0 * 0.02f64.sqrt() / 5.0 / 2.0;
    Project::of(standard, &keys).eval().has("1.band_x", band).has("1.error_bound", band + 0.5).has("1.deviation", -0.8);
}

#[test]
fn nodes_carry_their_errors_by_linear_interpolation() {
    let keys = "method: transfer, standard: s, model: linear, nodes: [0, 10], resolution: 1.6, data: {rows: [[0, 1], [5, 11], [10, 21]]}";
    let record = Project::of("standards: [{id: s, error: {absolute: 0.3}}]", keys).eval();
    // Each node brings 0.3 ⊕ 0.4 in x, and the middle takes half of each.
    record.has("a2", 2.0).has("0.error_bound", 1.1 * 0.5 + 0.3).has("1.error_bound", 1.1 * rss(&[0.25, 0.25]) + 0.3);
}

#[test]
fn an_error_model_adds_its_band_to_the_fitted_bias() {
    let data = pairs(&[(3.0, 3.3), (4.0, 4.4)]);
    let record = eval(&format!("method: error-model, systematic_model: proportional, sd_model: a1, {data}"));
    // The root of χ² at 5 % on one degree of freedom is the normal quantile of 0.525.
    record
        .has("1.systematic_bound", 0.4 + 2.0 * 4.0 * 0.1 / 5.0)
        .has("0.sd_fitted", 0.02f64.sqrt() / 0.062_706_777_943);
}

#[test]
fn a_radiation_instruments_error_is_relative_to_its_sensitivity() {
    let data = pairs(&[(1.0, 2.1), (2.0, 4.2), (4.0, 8.4)]);
    let record = eval(&format!("method: radiation-error, sensitivity: 2, {data}"));
    record.has("systematic_relative", 5.0 + 100.0 * 0.1 / 21f64.sqrt());
}

#[test]
fn an_exact_fit_keeps_the_band_that_its_weights_give() {
    // Σx² = 2, so u(a2) = sd_y/√2 although χ² is zero.
    let weighted = fit("model: linear", "x;y;sd_y", ["-1;1;0.1", "0;3;0.1", "1;5;0.1"].map(String::from));
    weighted.has("u_a2", 0.1 / 2f64.sqrt());
    assert!(!weighted.warns_of("exact-fit"));
    fit("model: linear", "x;y;sd_y", ["-1;1;0.1", "0;3.00001;0.1", "1;5;0.1"].map(String::from)).warns("exact-fit");
    fit("model: linear", "x;y", ["-1;1", "0;3", "1;5"].map(String::from)).warns("exact-fit");
}

/// A printed number of the English layout.
fn printed(cell: &serde_json::Value) -> f64 {
    let plain = |letter: char| match "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == letter) {
        Some(digit) => char::from_digit(digit as u32, 10),
        None if matches!(letter, '−' | '⁻') => Some('-'),
        None => Some(letter).filter(|letter| !letter.is_whitespace()),
    };
    let text: String = cell.as_str().unwrap().replace("·10", "e").chars().filter_map(plain).collect();
    text.parse().unwrap_or_else(|_| panic!("{cell}"))
}

#[test]
fn the_band_of_a_cubic_far_from_the_origin_follows_from_the_printed_matrix() {
    let rows =
        (0..9).map(|row| format!("{};{};0.01", 273 + 5 * row, f64::from(row * row) + f64::from(row % 2) / 100.0));
    let record = fit("model: cubic, predict: [293]", "x;y;sd_y", rows);
    let steps = record.0["characteristics"][0]["steps"].as_array().unwrap();
    let root = steps.iter().find(|step| {
        step["title"].as_str().is_some_and(|title| title.starts_with("Triangular root")) && step["kind"] == "table"
    });
    let element = |row: usize, column: usize| printed(&root.unwrap()["columns"][column + 1]["cells"][row]);
    let gradient = [1.0, 293.0, 293.0 * 293.0, 293.0 * 293.0 * 293.0];
    let parts = [0, 1, 2, 3].map(|row| (0..=row).map(|column| element(row, column) * gradient[column]).sum());
    let band = record.number("k") * rss(&parts);
    record.near("0.band_y", band, 1e-4 * band);
}

#[test]
fn a_parameter_has_the_unit_that_its_term_needs() {
    let record =
        fit("model: quadratic, unit: mV, x_unit: kN", "x;y", ["1;1", "2;4.1", "3;9", "4;16.2"].map(String::from));
    let summary = record.0["characteristics"][0]["summary"].as_array().unwrap();
    for (line, unit) in summary.iter().zip(["mV;", "mV/kN;", "mV/kN²;"]) {
        assert!(line.as_str().unwrap().contains(unit), "{line}");
    }
    assert_eq!(summary.len(), 3);
}
