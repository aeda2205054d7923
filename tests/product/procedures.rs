//! A procedure with parameters, and the jobs that complete it.

use crate::pdf::{assert_shows, pages};
use crate::support::{Project, repository};
use sha2::{Digest, Sha256};

const PROCEDURE: &str = "format: 1
language: en
name: Gauges
parameters:
  upper: {title: Upper limit, unit: MPa}
  class: {title: Class, default: 1.5}
  owner: {default: nobody}
instrument: {name: Gauge up to $upper}
protocol: {customer: '${owner}, for $$5'}
conditions: [{name: Temperature, unit: °C, allowed: [18, 28]}]
characteristics:
  - {id: c, method: error, unit: MPa, range: [0, $upper], data: d.csv, limits: {error: {reduced: $class}}}
";

/// A job whose third line is `keys`.
fn job(keys: &str) -> Project {
    let project = Project::new().with("procedures/gauge.yaml", PROCEDURE);
    let job = format!("format: 1\nprocedure: procedures/gauge.yaml\n{keys}\n");
    project.with("programme.yaml", job).with("d.csv", "reference;reading\n0;0\n1.6;1.62\n")
}

#[test]
fn a_job_gives_the_values_in_any_unit_that_converts() {
    // 0.02 MPa is 1.25 % of 1.6 MPa.
    job("with: {upper: 1600 kPa}").eval().has("1.bias", 0.02).is("conforms");
    job("with: {upper: 1.6, class: 1}").eval().is("fails");
    let record = job("with: {upper: 16 bar}\nconditions: [{name: temperature, value: 30}]").eval();
    record.is("inconclusive").finds("conditions-out-of-range", "unmet");
    assert_eq!(record.0["instrument"]["name"], "Gauge up to 16 bar");
    assert_eq!(record.0["protocol"]["customer"], "nobody, for $5");
}

#[test]
fn a_value_stays_a_value() {
    let text = "#panic() $class }, x: [";
    let project = job(&format!("with: {{upper: 1.6, owner: '{text}'}}"));
    project.run("build .").ends(0);
    assert_shows(&pages(&project.read("programme.pdf")), text);

    // In a formula a value stands whole, as if in brackets that it cannot close.
    let formula = |value: &str| {
        Project::of(&format!("parameters: {{a: {{}}}}\nwith: {{a: {value}}}"), "method: formula, results: {r: $a^2}")
    };
    formula("-3").eval().has("r", 9.0);
    formula("1 + 2").eval().has("r", 9.0);
    assert_eq!(formula("'1) + (2'").errors("eval .").len(), 1);
}

#[test]
fn a_dollar_sign_is_plain_text_without_parameters() {
    let record = Project::of("protocol: {customer: $name $$}", "method: formula, results: {r: 1}").eval();
    assert_eq!(record.0["protocol"]["customer"], "$name $$");
}

#[test]
fn a_bad_parameter_is_refused_at_the_jobs_line() {
    let errors = |keys: &str| job(keys).errors("build .");
    assert_eq!(errors("with: {class: 1}"), ["parameter-missing programme.yaml:3"]);
    assert_eq!(errors("with: {upper: 1.6 kg}"), ["parameter-not-number programme.yaml:3"]);
    assert_eq!(errors("with: {upper: 1.6, clas: 1}"), ["parameter-unknown programme.yaml:3"]);
    assert_eq!(errors("with: {upper: 1.6, class: good}"), ["number-malformed programme.yaml:3"]);
    let project = job("with: {upper: 1.6}");
    project.edit("procedures/gauge.yaml", "$class}", "$klass}");
    assert_eq!(project.errors("build ."), ["parameter-undeclared procedures/gauge.yaml:12"]);
}

#[test]
fn a_job_cannot_change_what_was_approved() {
    let changes = [
        "characteristics: []",
        "decision: {rule: simple}",
        "rounding: gum",
        "parameters: {class: {default: 4}}",
        "conditions: [{name: Temperature, allowed: [0, 50]}]",
        "conditions: [{name: Temperature, unit: °F, value: 20}]",
    ];
    for change in changes {
        let project = job(&format!("with: {{upper: 1.6}}\n{change}"));
        assert_eq!(project.errors("eval ."), ["job-changes-procedure programme.yaml:4"], "{change}");
        project.run("eval .").says("procedures/gauge.yaml");
    }
}

#[test]
fn the_protocol_names_its_procedure_by_hash_and_verifies() {
    let project = job("with: {upper: 1.6}");
    project.run("build .").ends(0);
    project.run("verify programme.pdf --strict").ends(0);
    let hash: String = Sha256::digest(PROCEDURE).iter().map(|byte| format!("{byte:02x}")).collect();
    let pages = pages(&project.read("programme.pdf"));
    assert_shows(&pages, &hash);
    assert_shows(&pages, "Gauges");
}

#[test]
fn a_procedure_is_planned_alone_and_starts_a_job() {
    let project = Project::new().with("procedures/gauge.yaml", PROCEDURE).with("protokol.root", "");
    project.run("check procedures/gauge.yaml").ends(0);
    project.run("plan procedures/gauge.yaml").ends(0);
    assert_shows(&pages(&project.read("procedures/gauge.plan.pdf")), "Gauge up to ‹Upper limit›");
    project.run("build procedures/gauge.yaml").ends(2).says("upper");

    project.run("init jobs/105 --procedure procedures/gauge.yaml").ends(0);
    project.edit("jobs/105/programme.yaml", "upper:", "upper: 1.6");
    project.write("jobs/105/d.csv", "reference;reading\n0;0\n1.6;1.62\n");
    project.run("build jobs/105").ends(0).says("conforms");
}

#[test]
fn each_example_job_is_short_and_gives_a_sheet_or_two() {
    for name in ["multimeter", "transmitter", "scales", "pt100", "water-meters"] {
        let written = std::fs::read_to_string(repository(&format!("specs/laboratory/jobs/{name}/programme.yaml")));
        assert!(written.unwrap().lines().count() <= 15);

        let project = Project::new();
        project.run(&format!("init lab --job {name}")).ends(0);
        let only = if name == "water-meters" { "--only 0410021" } else { "" };
        project.run(&format!("build lab/jobs/{name} {only} -o p.pdf --fail-on warning")).ends(0);
        project.run("verify p.pdf --strict").ends(0);
        let pages = pages(&project.read("p.pdf"));
        assert!(pages.len() <= 2, "{name} has {} sheets", pages.len());
        assert_shows(&pages, "учебный пример");
        project.run(&format!("plan lab/procedures/{name}.yaml")).ends(0);
    }
}

#[test]
fn a_value_that_the_procedure_does_not_take_is_told() {
    let project = job("with: {upper: 1.6, class: 1}");
    project.edit("procedures/gauge.yaml", "$class", "1.5");
    assert!(project.warnings("eval .").contains(&"parameter-unused procedures/gauge.yaml:6".to_owned()));
}

/// A programme with one point at 100 mm, whose limit is a formula in these parameters.
fn gauge_block(parameters: &str, limit: &str, error: f64) -> Project {
    let keys =
        format!("unit: mm, limits: {{error: {{absolute: '{limit}'}}}}, data: {{rows: [[100, {:.7}]]}}", 100.0 + error);
    Project::of(&format!("parameters: {{{parameters}}}"), &format!("method: error, {keys}"))
}

#[test]
fn a_parameter_that_is_a_share_keeps_its_scale_in_a_limit() {
    let limits = [
        ("a: {unit: µm, default: 2}, c: {unit: µm/m, default: 10}", "$a + $c*x", 0.003),
        ("c: {unit: ppm, default: 50}", "0.001 + $c*x", 0.006),
        ("c: {unit: '%', default: 0.5}, u: {unit: m, default: 0.2}", "$c*$u", 1.0),
        ("c: {default: 0.5 %}", "$c*x", 0.5),
        ("c: {unit: '%', default: 0.5}", "$c/100*x", 0.5),
        ("c: {unit: '%', default: 0.5}, d: {unit: '%', default: 0.2}", "($c + $d*(200/x - 1))*x/100", 0.7),
        ("c: {default: 0.5}", "$c/100*x", 0.5),
    ];
    for (parameters, limit, size) in limits {
        gauge_block(parameters, limit, size).eval().is("conforms");
        gauge_block(parameters, limit, size + 1e-6).eval().is("fails");
    }
    for twice in ["$c/100*x + $c*x", "0.1 + 0.01*x*$c"] {
        let project = gauge_block("c: {unit: '%', default: 0.5}", twice, 0.0);
        assert_eq!(project.errors("eval ."), ["formula-scaled-twice programme.yaml:6"]);
    }
}

#[test]
fn a_sensitivity_is_converted_in_a_nominal_function() {
    // 5 mV/kPa is 5 V/MPa, so 1.51 V stands for 0.202 MPa above the offset of 0.5 V.
    for nominal in ["0.5 V + $k*x", "0.5 + $k*x"] {
        let keys =
            format!("method: error, unit: MPa, output_unit: V, nominal: {nominal}, data: {{rows: [[0.2, 1.51]]}}");
        Project::of("parameters: {k: {unit: mV/kPa, default: 5}}", &keys).eval().has("0.bias", 0.002);
    }
}

#[test]
fn a_temperature_on_another_scale_is_no_number_for_a_formula() {
    let keys = "method: error, unit: °C, limits: {error: {absolute: 0.01*$top}}, data: {rows: [[100, 102]]}";
    let project = |top: &str| Project::of(&format!("parameters: {{top: {{unit: °C, default: {top}}}}}"), keys);
    project("100").eval().is("fails");
    assert_eq!(project("373.15 K").errors("eval ."), ["formula-parameter-scale programme.yaml:6"]);
}

#[test]
fn an_operator_after_a_parameter_is_no_part_of_its_unit() {
    let keys =
        "method: formula, constants: {g: 9.8 m/s^2}, results: {area: $side^2, weight: {formula: $mass*g, unit: N}}";
    let project = Project::of("parameters: {side: {unit: m, default: 3}, mass: {unit: kg, default: 5}}", keys);
    project.eval().has("area", 9.0).has("weight", 49.0);
}

#[test]
fn a_condition_that_is_recorded_twice_is_held_to_its_limits_twice() {
    for (values, verdict) in [([35, 22], "inconclusive"), ([22, 35], "inconclusive"), ([21, 22], "conforms")] {
        let conditions = values.map(|value| format!("{{name: Temperature, value: {value}}}")).join(", ");
        let record = job(&format!("with: {{upper: 1.6}}\nconditions: [{conditions}]")).eval();
        assert_eq!(record.is(verdict).0["conditions"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn an_item_of_an_inspection_with_no_finding_is_not_a_remark() {
    let verdict = |rows: &str| {
        let project = Project::of("", "method: inspection, data: d.csv").with("d.csv", format!("item;passed\n{rows}"));
        project.eval().0["verdict"].clone()
    };
    for rows in ["Marks;yes\nSeals;\n", "Seals;\nMarks;yes\n", "Marks;yes\nSeals\nCase;yes\n"] {
        assert_eq!(verdict(rows), "incomplete", "{rows}");
    }
    assert_eq!(verdict("Marks;yes\n\nExamined by the verifier\n"), "conforms");
}
