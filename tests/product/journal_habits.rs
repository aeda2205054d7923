//! Journals as people keep them. Whatever is read otherwise than it was meant must be told.

use crate::support::Project;
use serde_json::Value;

const TOP: &str = "document: verification\ndecision: {rule: simple}\nstandards: [{id: s, error: {absolute: 0}}]\n\
                   each: {data: {file: j.csv, fill_down: true}, serial: No, with: {owner: Owner}}\n\
                   protocol: {customer: $owner}";
const GAUGE: &str = "method: error, unit: MPa, standard: s, limits: {error: {absolute: 0.024}}";
const HEADING: &str = "No;Owner;reference, MPa;reading, MPa\n";

fn journal(text: &str) -> Project {
    Project::of(TOP, GAUGE).with("j.csv", text)
}

/// A gauge that conforms, on three rows.
fn gauge(serial: &str) -> String {
    format!("{serial};Alpha;0;0.01\n;;0.8;0.81\n;;1.6;1.61\n")
}

fn record(project: &Project, serial: &str) -> Value {
    serde_json::from_str(&project.run(&format!("eval . --only {serial}")).ends(0).out).unwrap()
}

#[test]
fn a_heading_may_be_repeated_also_inside_an_instrument() {
    let heading = "No;Owner;reference;reading\n;;MPa;MPa\n1;2;3;4\n";
    let project = journal(&format!(
        "{heading}7;Alpha;0;0.01\n\n{heading};;1;1.01\nNO;owner;Reference;Reading\n2;Beta;0;0\n;;1;1\n"
    ));
    assert_eq!(project.warnings("check ."), [""; 0]);
    assert_eq!(project.run("eval .").out.lines().count(), 2);
    assert_eq!(record(&project, "7")["characteristics"][0]["points"].as_array().unwrap().len(), 2);
}

#[test]
fn a_later_heading_that_differs_refuses_the_instruments_under_it() {
    let later = [
        "No;Owner;reference, kPa;reading, kPa",
        "No;Owner;reference, mPa;reading, mPa",
        "No;Owner;reading, MPa;reference, MPa",
        "No;Verifier;reference, MPa;reading, MPa",
        "Owner;No;reference, MPa;reading, MPa",
        ";;reference, kPa;reading, kPa",
        ";;;reading, kPa",
        ";;kPa;kPa",
        ";;;kPa",
    ];
    for heading in later {
        let project = journal(&format!("{HEADING}{}{heading}\n{}{HEADING}{}", gauge("1"), gauge("2"), gauge("3")));
        assert_eq!(project.errors("eval . --only 2"), ["journal-heading-differs j.csv:5"], "{heading}");
        for serial in ["1", "3"] {
            assert_eq!(record(&project, serial)["verdict"], "conforms", "{heading}");
        }
    }
}

#[test]
fn a_second_block_of_rows_is_not_pooled_unseen() {
    let nameless = gauge("").replace("Alpha", "");
    let second_blocks = [
        (format!("{}\n{nameless}{}", gauge("1"), gauge("3")), 6),
        (format!("{};;;\n{nameless}{}", gauge("1"), gauge("3")), 6),
        ([gauge("1"), gauge("1"), gauge("3")].concat(), 5),
        ([gauge("1"), gauge("3"), gauge("1")].concat(), 8),
    ];
    for (rows, line) in second_blocks {
        let project = journal(&format!("{HEADING}{rows}"));
        assert_eq!(project.warnings("eval . --only 1"), [format!("journal-resumed j.csv:{line}")], "{rows}");
        assert_eq!(project.warnings("eval . --only 3"), [""; 0], "{rows}");
    }
}

#[test]
fn meters_that_are_read_in_turn_raise_no_doubt() {
    let rows =
        ["0", "0.8", "1.6"].map(|at| ["1", "2", "3"].map(|serial| format!("{serial};Alpha;{at};{at}\n")).concat());
    assert_eq!(journal(&format!("{HEADING}{}", rows.concat())).warnings("check ."), [""; 0]);
}

#[test]
fn an_instrument_with_a_row_less_than_the_others_is_named_in_the_register() {
    let short = |serial: &str| gauge(serial).replace(";;0.8;0.81\n", "");
    let project = journal(&format!("{HEADING}{}{}{}", gauge("1"), short("2"), gauge("3")));
    assert_eq!(project.warnings("build ."), ["journal-odd-rows j.csv:5"]);
    let register = project.text("programme/register.csv");
    assert_eq!(
        register.lines().map(|row| row.contains("count of rows")).collect::<Vec<_>>(),
        [false, false, true, false]
    );
    project.run("build . --fail-on warning").ends(1);

    // Two of a kind are another type of instrument.
    project.write("j.csv", project.text("j.csv") + &short("4") + &gauge("5"));
    assert_eq!(project.warnings("check ."), [""; 0]);
}

#[test]
fn serial_numbers_that_look_alike_are_doubted() {
    for twin in ["0A1", "\u{410}1", "A 1"] {
        let project = journal(&format!("{HEADING}{}{}", gauge("A1"), gauge(twin)));
        assert_eq!(project.warnings("check ."), ["journal-twins j.csv:5"], "{twin}");
    }
}
