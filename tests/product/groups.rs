//! `by` and `groups`: one characteristic, evaluated on each part of its rows.

use crate::pdf::{assert_shows, packed, pages};
use crate::support::{Project, T, with_table};
use serde_json::json;

const RANGES: &str = "Range;reference;reading\n6 V;5;5.004\n600 mV;0.5;0.5005\n6000 mV;1;1.004\n";
const METER: &str = "method: error, unit: V, by: [Range], limits: {error: '±(0.05 % + 3 counts)'}";
const STEPS: &str = "{when: {Range: 0.6 V}, resolution: 0.1 mV}, {when: {Range: 6 V}, resolution: 1 mV}";

fn meter(groups: &str, table: &str) -> Project {
    with_table(&format!("{METER}, groups: [{groups}]"), "", table)
}

#[test]
fn each_group_has_its_own_keys_and_equal_quantities_are_one_group() {
    let record = meter(STEPS, RANGES).eval();
    // 4 mV is over 0.05 % of 1 V and three counts, and under the same at 5 V.
    record.has("0.bias", 0.004).has("1.reference", 5.0).has("2.bias", 0.0005).is("fails");
    let verdicts = ["0", "1", "2"].map(|point| record.get(&format!("{point}.verdict")).clone());
    assert_eq!(verdicts, ["fails", "conforms", "conforms"]);
    assert_eq!(record.get("2.group"), &json!({"Range": "600 mV"}));
    let groups = record.0["characteristics"][0]["groups"].as_array().unwrap();
    assert_eq!(groups.iter().map(|group| &group["verdict"]).collect::<Vec<_>>(), ["fails", "conforms"]);
}

#[test]
fn any_method_gives_for_a_group_what_it_gives_for_those_rows_alone() {
    let table = "Lot;reading\na;1\nb;10\na;2\nb;14\na;3\nb;12\n";
    let record = with_table("method: direct, by: [Lot]", "", table).eval();
    for (group, (mean, sd)) in [(2.0, 1.0), (12.0, 2.0)].into_iter().enumerate() {
        let results = &record.0["characteristics"][0]["groups"][group]["results"];
        assert_eq!(results["value"], mean);
        assert!((results["error_bound"].as_f64().unwrap() - T[1] * sd / 3f64.sqrt()).abs() < 1e-8);
    }
}

#[test]
fn strokes_are_groups_too() {
    let record = with_table("method: error, by: [direction]", "", "reference;up;down\n1;1.1;0.8\n").eval();
    record.has("0.bias", 0.1).has("1.bias", -0.2);
    assert_eq!(record.get("1.group"), &json!({"direction": "down"}));
    let unmarked = with_table("method: error, by: [direction]", "", "reference;reading\n1;1.1\n");
    assert!(unmarked.errors("eval .")[0].starts_with("group-no-strokes"));
}

#[test]
fn the_entry_that_names_more_columns_wins_and_equal_rivals_are_refused() {
    let table = "f;Range;reference;reading\n50;6;1;1.2\n1000;6;1;1.2\n";
    let with = |groups: &str| with_table(&format!("method: error, by: [f, Range], groups: [{groups}]"), "", table);
    let (wide, narrow) = ("limits: {error: {absolute: 0.3}}", "limits: {error: {absolute: 0.1}}");
    let record = with(&format!("{{when: {{f: [40, 60], Range: 6}}, {narrow}}}, {{when: {{Range: 6}}, {wide}}}")).eval();
    assert_eq!([record.get("0.verdict"), record.get("1.verdict")], ["fails", "conforms"]);
    let rivals = with(&format!("{{when: {{f: 50}}, {narrow}}}, {{when: {{Range: 6}}, {wide}}}"));
    assert_eq!(rivals.errors("eval ."), ["group-rivals programme.yaml:6"]);
}

#[test]
fn a_planned_group_without_rows_is_incomplete() {
    let project = meter(STEPS, "Range;reference;reading\n6 V;5;5.004\n");
    project.eval().is("incomplete").finds("missing-group", "unmet");
}

#[test]
fn a_group_that_no_entry_gives_a_limit_is_refused_at_its_cell() {
    let keys = "method: error, unit: V, by: [Range], groups: [{when: {Range: 6 V}, limits: {error: {absolute: 1}}}]";
    assert_eq!(with_table(keys, "", RANGES).errors("eval ."), ["group-no-limit d:3"]);
}

#[test]
fn keys_that_cannot_make_groups_are_refused() {
    let error = |keys: &str| with_table(&format!("method: error, {keys}"), "", RANGES).errors("eval .").remove(0);
    assert_eq!(error("groups: [{when: {Range: 6 V}}]"), "group-no-by programme.yaml:6");
    assert_eq!(error("by: [Range], groups: [{when: {Rang: 6 V}}]"), "group-unknown-column programme.yaml:6");
    assert_eq!(error("by: [Range], groups: [{when: {Range: [1, 2, 3]}}]"), "group-interval programme.yaml:6");
    assert_eq!(error("by: [Range], groups: [{when: {Range: 6 V}, id: other}]"), "group-shared-key programme.yaml:6");
    assert!(!with_table("method: error, by: [Band]", "", RANGES).errors("eval .").is_empty());
}

#[test]
fn the_protocol_has_each_formula_once_and_explain_reaches_a_group() {
    let count_formulas = |project: Project| {
        let steps = project.eval().0["characteristics"][0]["steps"].take();
        steps.as_array().unwrap().iter().filter(|step| step["kind"] == "formula").count()
    };
    let alone = with_table(&METER.replace("by: [Range]", "resolution: 1 mV"), "", "reference;reading\n5;5.004\n");
    assert_eq!(count_formulas(meter(STEPS, RANGES)), count_formulas(alone));

    let project = meter(STEPS, RANGES);
    project.run("build .").ends(0);
    project.run("verify programme.pdf --strict").ends(0);
    let pages = pages(&project.read("programme.pdf"));
    assert_shows(&pages, "600 mV");
    assert!(!pages.concat().contains(&packed("6000 mV")));
    project.run("explain . c.points.2.bias").ends(0).says("d:3");
}

#[test]
fn a_form_has_the_planned_groups_and_is_read_back() {
    let groups = "{when: {Range: 6 V}, checkpoints: [5]}, {when: {Range: 60 V}, checkpoints: [50]}";
    let project = Project::of("", &format!("method: error, unit: V, by: [Range], data: d.csv, groups: [{groups}]"));
    project.run("plan . --forms .").ends(0);
    let blank = project.text("d.csv");
    let mut lines: Vec<String> = blank.lines().map(str::to_owned).collect();
    assert_eq!(lines.len(), 3, "{blank}");
    lines[1] += "5.1";
    lines[2] += "49.7";
    project.write("d.csv", lines.join("\n"));
    project.eval().has("0.bias", 0.1).has("1.bias", -0.3).finds("missing-group", "met");
}

#[test]
fn a_group_never_misses_its_entry_for_want_of_a_unit() {
    let project = |when: &str, cells: &[&str]| {
        let entry = format!("groups: [{{when: {{Range: {when}}}, limits: {{error: {{relative: 0.5}}}}}}]");
        let rows: String = cells.iter().map(|cell| format!("{cell};1;1.01\n")).collect();
        let keys = format!("method: error, by: [Range], limits: {{error: {{relative: 2}}}}, {entry}");
        with_table(&keys, "", format!("Range;reference;reading\n{rows}"))
    };
    let refused = [
        ("6 В", ["6 В", "6 в"], "group-unknown-unit d:3"),
        ("[40 Hz, 1 kHz]", ["50 Hz", "400"], "group-bare-cell d:3"),
        ("[40 Hz, 1 kHz]", ["50", "400"], "group-bare-cell d:2"),
        ("600 mV", ["600 mV", "0.6"], "group-bare-cell d:3"),
        ("[40, 1000]", ["50 Hz", "1 kHz"], "group-bare-when programme.yaml:6"),
    ];
    for (when, cells, error) in refused {
        assert_eq!(project(when, &cells).errors("eval ."), [error], "{when}");
    }
    // The first of each has the entry's limit, and the second plainly has not.
    let plain = [
        ("6 V", ["6", "60"]),
        ("6", ["6 V", "60 V"]),
        ("6 V", ["6 V", "6 mA"]),
        ("[40, 1000 Hz]", ["1 kHz", "DC"]),
        ("6 div", ["6 div", "9 div"]),
    ];
    for (when, cells) in plain {
        let record = project(when, &cells).eval();
        assert_eq!([record.get("0.verdict"), record.get("1.verdict")], ["fails", "conforms"], "{when}");
    }
}

#[test]
fn an_entry_cannot_drop_one_of_the_characteristics_limits() {
    let entry = "groups: [{when: {Range: 6 V}, limits: {error: {relative: 2}}}]";
    let keys =
        format!("method: error, by: [Range], limits: {{error: {{relative: 1}}, sd: {{absolute: 0.001}}}}, {entry}");
    let table = "Range;reference;reading\n6 V;5;5.01\n6 V;5;4.99\n";
    assert_eq!(with_table(&keys, "", table).errors("eval ."), ["group-no-limit d:2"]);
}
