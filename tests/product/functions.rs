//! The functions and units of a user's own formulas, against figures worked by hand.

use crate::pdf::{self, assert_shows};
use crate::support::{Project, eval};

const LOADS: &str = "data: {rows: [{L: 100 г, a: 1, b: 3}, {L: 2500 г, a: 2, b: 2}, {L: 15000 г, a: 4, b: 8}]}";

fn refusal(keys: &str) -> String {
    Project::of("", &format!("method: formula, {keys}")).errors("eval .")[0].split(' ').next().unwrap().to_owned()
}

#[test]
fn round_takes_halves_away_from_zero_in_the_unit_of_its_result() {
    let results = "a: round(2.675; 2), b: round(-0.5; 0), c: round(1250; -2), d: {formula: round(u; 1), unit: мВ}";
    let record = eval(&format!("method: formula, constants: {{u: 0.01234 В}}, results: {{{results}}}"));
    record.has("a", 2.68).has("b", -1.0).has("c", 1300.0).has("d", 12.3);
    assert_eq!(refusal("results: {a: round(1; 0.5)}"), "not-finite");
}

#[test]
fn several_arguments_go_row_by_row_and_one_is_a_column() {
    let keys = "columns: {m: mean(a; b; 5), s: sd(a; b), d: a - first(a)}, results: {z: last(b), h: 'mean(0,5*b)'}";
    let record = eval(&format!("method: formula, {LOADS}, {keys}"));
    record.has("0.m", 3.0).has("2.s", 8f64.sqrt()).has("2.d", 3.0).has("z", 8.0).has("h", 13.0 / 6.0);
    assert_eq!(refusal("results: {a: 'mean(1,2,3)'}"), "formula-ambiguous-comma");
}

#[test]
fn steps_include_their_ends_and_convert_them() {
    let keys = format!("method: formula, {LOADS}, columns: {{e: steps(L; 2.5 кг; 1 г; 10 кг; 2 г; 0.003 кг)}}");
    eval(&keys).has("0.e", 1.0).has("1.e", 1.0).has("2.e", 3.0);
    assert_eq!(refusal("results: {a: steps(1; 5; 1; 2; 2; 3)}"), "not-finite");
    assert_eq!(refusal("results: {a: steps(1; 5; 1; 2; 2)}"), "formula-steps");
    eval("method: budget, model: steps(x; 1; x; 3*x), inputs: {x: {value: 2, u: 0.1}}").has("u", 0.3);
}

#[test]
fn interpolate_stays_inside_its_table_and_shows_its_two_points() {
    let table = "constants: {xs: [20, 0, 10 кг], ys: [5, 1, 2 мм]}";
    let project =
        Project::of("", &format!("method: formula, {LOADS}, {table}, columns: {{y: interpolate(L; xs; ys)}}"));
    project.eval().has("0.y", 1.01).has("2.y", 3.5);
    project.run("build .").ends(0);
    assert_shows(&pdf::pages(&project.read("programme.pdf")), "20; 0; 10 кг");
    eval(&format!("method: formula, {LOADS}, results: {{y: interpolate(3; a; b)}}")).has("y", 5.0);
    assert_eq!(refusal(&format!("{table}, results: {{y: interpolate(21 кг; xs; ys)}}")), "interpolate-outside");
    assert_eq!(refusal("constants: {x: [1, 1]}, results: {y: interpolate(1; x; x)}"), "interpolate-twice");
}

#[test]
fn a_unit_follows_its_number_unless_it_may_be_a_name() {
    let keys = "constants: {p: 0.15 МПа, k: 0.25 %}, results: {I: 4 мА + 16 мА*p/600 кПа, d: k*16 мА, S: 2 м^2 + 1 м²}";
    eval(&format!("method: formula, {keys}")).has("I", 8.0).has("d", 0.04).has("S", 3.0);
    assert_eq!(refusal("constants: {m: 1, L: 2 m}, results: {a: 2 m + L}"), "formula-unit-or-name");
    assert_eq!(refusal("results: {a: 2 x + 1}"), "formula-unexpected");
}

#[test]
fn another_characteristic_lends_its_constants() {
    let project = Project::of(
        "",
        "method: formula, results: {a: 2*scale.e}}\n  - {id: scale, method: formula, constants: {e: 5 г}",
    );
    project.eval().has("a", 10.0);
}

/// A water meter that reads 4.54 % high.
const METER: &str = "data: {rows: [{Q: 1 м³/ч, V0: 100 л, V: 104.54 л}]}";

#[test]
fn a_bare_number_is_not_taken_for_a_fraction_unseen() {
    let limit = |formula: &str| format!("{METER}, columns: {{m: {{formula: '{formula}', unit: '%'}}}}");
    assert_eq!(refusal(&limit("steps(Q; 0.12 м³/ч; 5; 2)")), "formula-bare-share");
    let of_class =
        Project::of("parameters: {c: {default: 1.5}}", "method: formula, results: {m: {formula: $c, unit: '%'}}");
    assert_eq!(of_class.errors("eval ."), ["formula-bare-share programme.yaml:4"]);
    eval(&format!("method: formula, {}", limit("if(Q < 0.12 м³/ч; 5; 2)"))).has("0.m", 200.0).warns("doubtful-unit");
    let plain = eval(&format!(
        "method: formula, {}, constants: {{k: {{formula: 1.5, unit: '%'}}}}",
        limit("steps(Q; 0.12 м³/ч; 5 %; 2 %)")
    ));
    assert!(!plain.has("0.m", 2.0).warns_of("doubtful-unit"));

    let check = |text: &str| eval(&format!("method: formula, unit: '%', {METER}, checks: ['{text}']"));
    check("abs(V - V0)/V0 <= 2").warns("doubtful-unit");
    let named =
        format!("unit: '%', {METER}, columns: {{d: (V - V0)/V0}}, results: {{most: max(abs(d))}}, checks: [most <= 2]");
    eval(&format!("method: formula, {named}")).warns("doubtful-unit");
    for sound in ["abs(V - V0)/V0 <= 2 %", "abs(V - V0)/V0*100 <= 2 л/л", "count(V) >= 3"] {
        assert!(!check(sound).is("fails").warns_of("doubtful-unit"), "{sound}");
    }
}

#[test]
fn a_ratio_that_is_brought_to_per_cent_twice_is_told() {
    let is_told =
        |entry: &str| eval(&format!("method: formula, {METER}, columns: {{d: {entry}}}")).warns_of("doubtful-unit");
    assert!(is_told("{formula: (V - V0)/V0*100, unit: '%'}") && is_told("{formula: abs(100*(V/V0 - 1)), unit: '%'}"));
    assert!(
        !is_told("{formula: (V - V0)/V0, unit: '%'}")
            && !is_told("{formula: (V - V0)/V0*100 %, unit: '%'}")
            && !is_told("(V - V0)/V0*100")
    );
    let inputs = "inputs: {m: {value: 1 g, systematic: 0.01}, M: {value: 4 g, systematic: 0.01}}";
    eval(&format!("method: indirect, unit: '%', model: m/M*100, {inputs}")).warns("doubtful-unit");
}

#[test]
fn round_inside_a_formula_never_counts_in_a_hidden_unit() {
    let column =
        |formula: &str, unit: &str| format!("{METER}, columns: {{d: {{formula: '{formula}', unit: '{unit}'}}}}");
    assert_eq!(refusal(&column("abs(round((V - V0)/V0; 1))", "%")), "formula-round-inside");
    assert_eq!(refusal(&column("2*round(V - V0; 0)", "мл")), "formula-round-inside");
    assert_eq!(refusal(&format!("{METER}, checks: ['round(V - V0; 0) <= 500 мл']")), "formula-round-inside");
    assert_eq!(refusal(&format!("unit: мл, {METER}, checks: ['round(V - V0; 0) <= 500']")), "formula-round-inside");
    let sound = [
        ("round(abs((V - V0)/V0); 1)", "%", 4.5),
        ("round(V; 0) - V0", "л", 5.0),
        ("round(V/V0*10; 0)*V0/10/V0", "%", 100.0),
    ];
    for (formula, unit, value) in sound {
        eval(&format!("method: formula, {}", column(formula, unit))).has("0.d", value);
    }
}
