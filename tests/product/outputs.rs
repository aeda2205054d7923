//! Readings of an output signal, referred to the input.

use crate::support::{Project, eval, with_table};

const LOOP: &str = "unit: кПа, output_unit: мА, range: [0, 600], nominal: 4 + 16*x/600";

#[test]
fn a_current_is_referred_to_pressure_with_the_errors_of_both_standards() {
    let standards = "standards: [{id: p, error: {absolute: 0.15}}, {id: i, unit: А, error: {relative: 0.01}, valid_until: 2020-01-01}]";
    let keys =
        format!("method: error, {LOOP}, standard: p, output_standard: i, data: {{rows: [[0, 3.992], [600, 20.04]]}}");
    // One milliampere is 37.5 kPa.
    let record = Project::of(standards, &keys).eval();
    record.has("0.bias", -0.3).has("1.bias", 1.5).has("1.reference_error", 0.15 + 20.04e-4 * 37.5);
    Project::of(&format!("{standards}\nprotocol: {{date: 2026-01-01}}"), &keys)
        .eval()
        .finds("expired-standard", "unmet");

    let typed = "unit: МПа, output_unit: мА, nominal: 4 мА + 16 мА*x/600 кПа, data: {rows: [[0.3, 12.008]]}";
    eval(&format!("method: error, {typed}")).has("0.bias", 0.0003).warns("no-standard");
}

#[test]
fn variation_and_resolution_are_referred_too() {
    let table = "reference;up;down\n0;4.008;4.02\n600;20.008;20.05\n";
    let keys = format!("method: variation, {LOOP}, limits: {{variation: {{absolute: 2}}}}");
    with_table(&keys, "", table).eval().has("0.variation", 0.45).has("1.variation", 1.575).is("conforms");
    with_table(&format!("{keys}, resolution: 0.2"), "", table).eval().finds("below-resolution", "unmet");
}

/// IEC 60751 tabulates 138.51 Ω at 100 °C, and the formula gives 138.5055.
#[test]
fn a_curved_function_is_inverted() {
    let keys = "unit: °C, output_unit: Ом, nominal: 100*(1 + 3.9083e-3*x - 5.775e-7*x^2)";
    eval(&format!("method: error, {keys}, data: {{rows: [[99.5, 138.5055]]}}")).has("0.bias", 0.5);
}

#[test]
fn what_cannot_be_inverted_is_refused_at_its_own_place() {
    let errors = |nominal: &str| {
        with_table(&format!("method: error, {nominal}"), "", "reference;reading\n-1;1\n2;-4\n").errors("eval .")
    };
    assert_eq!(errors("nominal: x^2"), ["nominal-not-invertible programme.yaml:6"]);
    assert_eq!(errors("nominal: 5"), ["nominal-not-invertible programme.yaml:6"]);
    assert_eq!(errors("nominal: exp(x)"), ["nominal-no-input d:3"]);
    assert_eq!(errors("output_unit: мА"), ["nominal-needed programme.yaml:6"]);
}

#[test]
fn a_limit_in_the_outputs_unit_is_not_taken_for_one_of_the_input() {
    let converter = |limit: &str| {
        let keys = "method: error, unit: А, range: [0, 5], checkpoints: [5], output_unit: мА, nominal: 4 + 16*x/5";
        Project::of("", &format!("{keys}, limits: {{error: {limit}}}, data: {{rows: [[5, 20.07]]}}"))
    };
    for limit in ["'±0,08 мА'", "'±(0,1 % + 0,06 mA)'", "{absolute: 0.08 мА}", "{absolute: [-0.1, 0.08 мА]}"] {
        assert_eq!(converter(limit).errors("eval ."), ["limit-of-output programme.yaml:6"], "{limit}");
    }
    // 0.08 mA is 0.5 % of the span, and 0.025 A at the input.
    for limit in ["'±0,5 % ДИ'", "'±0,025 А'", "{absolute: 0.025}"] {
        converter(limit).eval().is("conforms");
    }
}
