//! `table`, `document` and `detail`: what a protocol shows, while its record keeps everything.

use crate::pdf::{assert_shows, packed, pages};
use crate::support::Project;

const GAUGE: &str = "method: error, unit: V, standard: s, limits: {error: {absolute: 0.02}}, data: d.csv";
const READINGS: &str = "Socket;reference;reading\nleft;1;1.0124\nright;2;1.9649\n";

fn gauge(top: &str, keys: &str) -> Project {
    let standard = "standards: [{id: s, error: {absolute: 0.001}}]";
    Project::of(&format!("{standard}\n{top}"), &format!("{GAUGE}, {keys}")).with("d.csv", READINGS)
}

fn printed(project: &Project) -> Vec<String> {
    project.run("build .").ends(0);
    project.run("verify programme.pdf --strict").ends(0);
    pages(&project.read("programme.pdf"))
}

#[test]
fn a_table_has_the_chosen_columns_in_their_units() {
    let errors = "{value: bias, title: found, unit: mV, decimals: 1}, {value: limit, title: allowed, unit: mV}";
    let table = format!("table: [Socket, reading, {{title: Error, columns: [{errors}]}}, verdict]");
    for top in ["", "detail: brief"] {
        let pages = printed(&gauge(top, &table));
        assert_shows(&pages, "left 1.0124 12.4 ±20 conforms");
        assert_shows(&pages, "right 1.9649 −35.1 ±20");
    }
}

#[test]
fn a_layout_of_the_first_release_prints_the_table_too() {
    let project = gauge("template: layout", "table: [Socket, {value: bias, unit: mV, decimals: 1}]");
    let steps = "{% for step in record.characteristics[0].steps if step.kind in ['table', 'check'] %}\
                 {% for column in step.columns %}{{ column.cells | join(' ') }} {% endfor %}{% endfor %}";
    project.write("layout/protocol.typ.jinja", format!("#set document(title: \"T\")\n{steps}"));
    assert_shows(&printed(&project), "left right 12.4 −35.1");
}

#[test]
fn a_column_that_cannot_be_shown_is_refused() {
    let error = |column: &str| gauge("", &format!("table: [{column}]")).errors("eval .").remove(0);
    gauge("", "table: [bais]").run("eval .").ends(2).says("programme.yaml:7").says("“bias”");
    assert_eq!(error("{title: Error}"), "table-column-keys programme.yaml:7");
    assert!(error("{value: bias, unit: kg}").ends_with("programme.yaml:7"));
}

#[test]
fn a_verification_fits_one_sheet_in_its_own_words() {
    let project = gauge("document: verification", "");
    project.edit("programme.yaml", "language: en", "language: ru");
    project.edit("programme.yaml", "{name: Meter}", "{name: Вольтметр, samples: ['007']}");
    let pages = printed(&project);
    assert_eq!(pages.len(), 1);
    for text in ["Протокол поверки", "заводской № 007", "непригоден", "1,9649"] {
        assert_shows(&pages, text);
    }
    assert!(!pages[0].contains("3592") && !pages[0].contains("испытан"), "{}", pages[0]);
    assert!(!project.eval().warns_of("few-checkpoints"));
    gauge("", "").eval().warns("few-checkpoints");
}

#[test]
fn a_brief_protocol_drops_formulas_and_keeps_warnings() {
    let (full, brief) = (gauge("", ""), gauge("detail: brief", ""));
    assert_eq!(full.eval().0["characteristics"][0]["points"], brief.eval().0["characteristics"][0]["points"]);
    let shown = printed(&brief);
    assert!(shown.concat().len() < printed(&full).concat().len() * 2 / 3);
    for warning in brief.eval().0["warnings"].as_array().unwrap() {
        assert_shows(&shown, warning["message"].as_str().unwrap());
    }
    brief.run("explain . c.points.1.bias").ends(0).says("d.csv:3");

    // A characteristic may keep its calculation in a brief document.
    assert!(printed(&gauge("detail: brief", "detail: full")).concat().len() > shown.concat().len() * 5 / 4);
}

#[test]
fn a_calibration_without_limits_claims_no_conformity() {
    let project = Project::of("document: calibration", "method: error, data: {rows: [[1, 1.5]]}");
    let pages = printed(&project);
    assert_shows(&pages, "conformity was not judged");
    assert!(!pages.concat().contains(&packed("MI 3592")));
}

#[test]
fn an_inspection_takes_its_findings_from_each_samples_data() {
    let project = Project::of("", "method: inspection, items: [{name: Case}, {name: Seal}], data: '{serial}.csv'");
    project.edit("programme.yaml", "{name: Meter}", "{name: Meter, samples: [a, b, c]}");
    project.write("a.csv", "item;passed\nCase;да\nseal;yes\n");
    project.write("b.csv", "item;passed;observed\nSeal;нет;broken\nCase;yes;\n");
    project.write("c.csv", "item;passed\nCase;yes\n");
    let record = project.eval().0;
    let verdicts = [0, 1, 2].map(|sample| record["characteristics"][sample]["verdict"].clone());
    assert_eq!(verdicts, ["conforms", "fails", "incomplete"]);
    assert_shows(&printed(&project), "Seal broken");

    project.write("c.csv", "item;passed\nCase;perhaps\n");
    assert_eq!(project.errors("eval ."), ["inspection-finding c.csv:2"]);
    project.write("c.csv", "item;passed\nCase;yes\nLid;yes\n");
    assert_eq!(project.errors("eval ."), ["inspection-unknown-item c.csv:3"]);
}

#[test]
fn an_error_of_a_share_is_printed_in_the_form_of_its_limit() {
    let cases = [
        ("ppm", "relative: 10", "30.0 ±10.0"),
        ("'%'", "relative: 10", "30.0 ±10.0"),
        ("'%'", "absolute: 10", "15.0 ±10.0"),
        ("ppm", "absolute: 10", "30.0 ±20.0"),
    ];
    for (unit, limit, shown) in cases {
        let table = "table: [{value: bias, unit: '%', decimals: 1}, {value: limit, unit: '%', decimals: 1}]";
        let keys =
            format!("method: error, unit: {unit}, limits: {{error: {{{limit}}}}}, data: {{rows: [[50, 65]]}}, {table}");
        assert_shows(&printed(&Project::of("detail: brief", &keys)), shown);
    }
}
