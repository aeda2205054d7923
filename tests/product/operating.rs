//! RD 50-453-84, against closed forms. Its worked examples are in `selftest`.

use crate::support::{Project, Record, eval};
use std::f64::consts::PI;

fn moments(keys: &str) -> Record {
    eval(&format!("method: operating-moments, systematic: {{mean: 0, sd: 1}}, {keys}"))
}

#[test]
fn a_square_law_has_its_approximate_and_exact_moments() {
    let square = |more: &str| {
        moments(&format!(
            "coverage: {{probability: 0.95}}, influences: [{{name: t, normal: 0, systematic: x^2, {more}}}]"
        ))
    };
    square("range: [-3, 3]").has("mean", 3.0).has("static_variance", 1.0 + 0.4 * 4.0 * 9.0);
    square("range: [-3, 3], distribution: uniform").has("mean", 3.0).has("static_variance", 1.0 + 81.0 / 5.0 - 9.0);
    square("range: [-3, 3], distribution: triangular")
        .has("mean", 1.5)
        .has("static_variance", 1.0 + 81.0 / 15.0 - 2.25);
    square("range: [-9, 9], distribution: normal, mean: 0, sd: 1").has("mean", 1.0).has("static_variance", 3.0);
}

#[test]
fn k_is_given_or_follows_formula_19() {
    moments("coverage: {probability: 0.9}").has("upper", 2.0);
    moments("coverage: {probability: 0.9, k: 1.6}, resolution: 6").has("lower", -3.2);
}

#[track_caller]
fn assert_dynamic(keys: &str, expected: f64) {
    moments(&format!("coverage: {{probability: 0.95}}, dynamic: {{{keys}}}")).near(
        "dynamic_variance",
        expected,
        1e-4 * expected,
    );
}

#[test]
fn every_form_of_a_lag_and_of_its_signal_gives_one_variance() {
    // A lag T under the correlation D·exp(−α|t|) leaves D·αT/(1 + αT).
    for system in ["transfer: 1/(1 + 0.5*s)", "impulse_response: 2*exp(-2*t)", "step_response: 1 - exp(-2*t)"] {
        for signal in ["autocorrelation: 10*exp(-3*abs(t))", "spectrum: 30/(pi*(9 + w^2))"] {
            assert_dynamic(&format!("{system}, {signal}"), 6.0);
        }
    }
}

#[test]
fn a_narrow_line_in_the_spectrum_is_found() {
    let passed = 1.0 - 1.0 / (1.0 + (314.0f64 * 0.01).powi(2));
    let lag = "transfer: 1/(1 + 0.01*s)";
    assert_dynamic(&format!("{lag}, spectrum: exp(-((w - 314)/0.01)^2)"), 2.0 * passed * 0.01 * PI.sqrt());
    assert_dynamic(&format!("{lag}, spectrum: 'if(abs(w - 314) < 0.1, 1, 0)'"), 0.4 * passed);
}

#[test]
fn a_slowly_damped_cosine_converges() {
    // For R = exp(−αt)·cos t the variance is the real part of zT/(1 + zT), with z = α + j.
    let lagged = num_complex::Complex64::new(0.05, 1.0) * 1e-4;
    assert_dynamic(
        "transfer: 1/(1 + 0.0001*s), autocorrelation: exp(-0.05*abs(t))*cos(t)",
        (lagged / (lagged + 1.0)).re,
    );
}

#[test]
fn an_averaging_filter_has_its_limit_at_zero() {
    // Averaging over T = 1 under exp(−|t|) leaves 1 − 2(1 − 1/e) + 2/e.
    assert_dynamic("transfer: (1 - exp(-s))/s, autocorrelation: exp(-abs(t))", 4.0 / std::f64::consts::E - 1.0);
}

#[test]
fn the_worst_case_adds_its_parts() {
    let record = eval(
        "method: operating-worst-case, checkpoints: [10], basic_error: 1, dynamic: {amplitude: 1/(1 + w), band: [0, 0.5]}, \
         influences: [{name: a, normal: 20, range: [0, 30], change: 1, per: 10}, {name: b, normal: 5, value: 5, change: 9}]",
    );
    record.has("static_bound", 3.0).has("0.error_bound", 3.0 + 10.0 * PI);
}

#[test]
fn a_fitted_influence_feeds_the_moments_and_they_feed_a_channel() {
    let project = Project::of(
        "",
        "method: channel, checkpoints: [1], components: [{name: a, from: service}]}\n  \
         - {id: service, method: operating-moments, systematic: {limit: 0}, coverage: {probability: 0.9}, influences: [{from: heat, range: [20, 26]}]}\n  \
         - {id: heat, method: influence, resolution: 0.1, quantity: {name: t, normal: 20}, data: {rows: [[10, 0], [20, 5], [30, 10]]}",
    );
    // The mean is 1.5 and the SD 3/√12, with K = 2; (40) then takes the bound as uniform.
    project.eval().has("0.error_bound", 2.0 * (1.5 + 3f64.sqrt()) / 3f64.sqrt());
}

#[test]
fn a_factor_that_is_given_alone_claims_no_probability() {
    let alone = moments("coverage: {k: 1}");
    assert!(alone.has("upper", 1.0).get("probability").is_null());
    assert!(!alone.0["characteristics"][0]["summary"].to_string().contains("P ="));
    moments("coverage: {k: 2, probability: 0.95}").has("probability", 0.95);
    moments("coverage: {k: 1}, limits: {error: {absolute: 5}}").is("conforms").warns("low-probability");
}

#[test]
fn a_dynamic_error_behind_a_gain_must_be_referred() {
    // A lag T on a signal with R = D·exp(−a|t|) gives D·aT/(1 + aT): here 20, times the gain squared.
    let behind = |gain: f64, more: &str| {
        let dynamic = format!("{{transfer: {gain}/(1 + 0.25*s), autocorrelation: 100*exp(-abs(t)){more}}}");
        moments(&format!("dynamic: {dynamic}, limits: {{error: {{absolute: 1000}}}}"))
    };
    behind(0.1, "").is("inconclusive").warns("not-referred");
    behind(0.1, ", referred_to: input").is("conforms").near("dynamic_variance", 20.0, 2e-3);
    behind(0.1, ", referred_to: output").is("conforms").near("dynamic_variance", 0.2, 2e-5);
    behind(1.05, "").is("conforms");
}

#[test]
fn an_unstable_transfer_function_confirms_nothing() {
    let with = |transfer: &str| {
        moments(&format!(
            "dynamic: {{transfer: {transfer}, autocorrelation: exp(-abs(t))}}, limits: {{error: {{absolute: 1000}}}}"
        ))
    };
    // By Hurwitz, 1 + a·s + b·s² + c·s³ with positive coefficients is stable only while a·b > c.
    for unstable in ["1/(1 - 0.01*s)", "1/(1 - 0.1*s + s^2)", "1/(1 + s + s^2 + 2*s^3)"] {
        with(unstable).is("inconclusive").finds("unstable", "unmet");
    }
    for stable in ["1/(1 + 0.01*s)", "1/(1 + s + s^2 + 0.5*s^3)", "(1 - s)/((1 - s)*(1 + s))"] {
        with(stable).is("conforms").finds("unstable", "met");
    }
}

#[test]
fn formula_11_on_a_digital_instrument_is_pointed_out() {
    let keys =
        "method: operating-moments, systematic: {limit: 1}, dynamic: {transfer: 1/(1 + s), spectrum: 1/(1 + w^2)}";
    let project = Project::of("", keys);
    project.eval().finds("digital-dynamic", "met");
    project.edit("programme.yaml", "name: Meter", "name: Meter, digital: true");
    project.eval().is("none").warns("digital-dynamic");
}

#[test]
fn an_influence_that_two_derivatives_miss_is_not_lost() {
    // Over ±30, x³ has no slope and no bend at the centre, and a variance of 30⁶/7: the interval is about ±46.
    let under = |limit: f64| {
        let influence = "{name: t, normal: 0, range: [-30, 30], systematic: 0.002*x^3}";
        moments(&format!("influences: [{influence}], limits: {{error: {{absolute: {limit}}}}}"))
    };
    under(10.0).is("inconclusive").has("upper", 2.25).warns("approximation");
    under(47.0).is("conforms").warns("approximation");
    moments("influences: [{name: t, normal: 0, range: [-3, 3], systematic: x^2}]").finds("approximation", "met");
}
