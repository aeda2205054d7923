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
        (format!("{}no number;Beta;;\n{nameless}{}", gauge("1"), gauge("3")), 6),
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
fn a_stray_blank_row_raises_no_doubt_where_the_count_of_rows_is_the_usual_one() {
    let rows = [gauge("1").replace(";;0.8", ";;;\n;;0.8"), gauge("2")].concat();
    assert_eq!(journal(&format!("{HEADING}{rows}")).warnings("check ."), [""; 0]);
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

#[test]
fn words_among_an_instruments_readings_are_told_in_its_protocol_and_in_no_other() {
    let project = journal(&format!("{HEADING}{};;;leaks badly\n{};Signed by Gamma;;\n", gauge("1"), gauge("2")));
    let warnings = |serial: &str| record(&project, serial)["warnings"].to_string();
    assert!(warnings("1").contains("leaks badly"), "{}", warnings("1"));
    assert_eq!(warnings("2"), "[]");
}

#[test]
fn totals_titles_and_ditto_marks_are_no_instruments() {
    let rows = format!(
        "{}Total of 1;;2.4;2.43\nCustomer Beta tel 555;;;\n2;Beta;0;0\n-//-;;0.8;0.8\nто же;;1.6;1.7\n",
        gauge("1")
    );
    let project = journal(&format!("{HEADING}{rows}"));
    assert_eq!(project.run("eval .").ends(0).out.lines().count(), 2);
    assert_eq!(project.warnings("check ."), [""; 0]);
    assert_eq!([&record(&project, "1")["verdict"], &record(&project, "2")["verdict"]], ["conforms", "fails"]);
}

#[test]
fn a_strokes_title_goes_with_the_rows_under_it() {
    let layouts = [
        ";;Прямой ход;\nNO;Alpha;1;1.01\n;;Обратный ход;\n;;1;DOWN\n",
        "NO;Alpha;Прямой ход;\n;;1;1.01\n;;Обратный ход;\n;;1;DOWN\n",
        "NO;Alpha;Прямой ход;\nNO;Alpha;1;1.01\nNO;Alpha;Обратный ход;\nNO;Alpha;1;DOWN\n",
    ];
    for layout in layouts {
        let rows = |serial: &str, down: &str| layout.replace("NO", serial).replace("DOWN", down);
        let project = Project::of(TOP, &format!("{GAUGE}, by: [direction]"))
            .with("j.csv", format!("{HEADING}{}{}", rows("1", "0.99"), rows("A2", "0.95")));
        for (serial, down) in [("1", "conforms"), ("A2", "fails")] {
            let groups = &record(&project, serial)["characteristics"][0]["groups"];
            assert_eq!([&groups[0]["verdict"], &groups[1]["verdict"]], ["conforms", down], "{layout}");
            assert_eq!(groups[1]["group"]["direction"], "down");
        }
        assert_eq!(project.warnings("check ."), [""; 0], "{layout}");
    }
}

#[test]
fn a_number_in_the_middle_of_its_rows_is_not_filled_upwards() {
    let project = journal(&format!("{HEADING};;0;0.01\n1;Alpha;1;1.01\n"));
    assert_eq!(project.errors("eval ."), ["journal-no-first-serial j.csv:2"]);
}

/// A journal whose `each.data` has these keys too.
fn journal_with(keys: &str, text: &str) -> Project {
    Project::of(&TOP.replace("fill_down", &format!("{keys}, fill_down")), GAUGE).with("j.csv", text)
}

#[test]
fn a_range_may_end_between_instruments_and_not_inside_one() {
    let text = format!("{HEADING}{}{}{}", gauge("1"), gauge("2"), gauge("3"));
    assert_eq!(journal_with("range: A1:D6", &text).errors("eval . --only 2"), ["journal-cut j.csv:7"]);
    let named = text.replace(";;1.6", "2;;1.6").replacen("2;;1.6", ";;1.6", 1);
    assert_eq!(journal_with("range: A1:D6", &named).errors("eval . --only 2"), ["journal-cut j.csv:7"]);

    let run = journal_with("range: A1:D7", &text).run("eval .").ends(0).says("instrument 3 and all after it");
    assert_eq!(run.out.lines().count(), 2);
}

#[test]
fn a_blank_under_where_leaves_out_whole_instruments_only() {
    let rows = "1;Alpha;0;0;yes\n;;1;1;\n2;Beta;0;0;\n;;1;1;\n3;Gamma;0;0.5;\n;;1;1;yes\n";
    let project = journal_with("where: {Issue: yes}", &format!("No;Owner;reference;reading;Issue\n{rows}"));
    assert_eq!(project.errors("eval ."), ["journal-partly-blank j.csv:6"]);
    assert_eq!(project.run("eval .").says("are left out: 2").out.lines().count(), 1);
}

#[test]
fn a_misspelt_number_on_a_further_sheet_loses_no_finding() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let own = [["No", "Owner", "reference", "reading"], ["A1", "Alpha", "1", "1"], ["A2", "Beta", "1", "1"]];
    book.add_worksheet().set_name("Own").unwrap().write_row_matrix(0, 0, own).unwrap();
    let seen = [
        ["No", "item", "passed"],
        ["A1", "Case", "yes"],
        ["A2", "Case", "yes"],
        ["\u{410}2", "Seal", "no"],
        ["A9", "Seal", "no"],
    ];
    book.add_worksheet().set_name("Look").unwrap().write_row_matrix(0, 0, seen).unwrap();
    let project = Project::of(
        &TOP.replace("j.csv", "j.xlsx, sheet: Own"),
        "method: inspection, data: {file: j.xlsx, sheet: Look}",
    )
    .with("j.xlsx", book.save_to_buffer().unwrap());
    assert_eq!(project.errors("eval . --only A2"), ["journal-twins j.xlsx:4"]);
    assert_eq!(project.warnings("eval . --only A1"), ["journal-stranger j.xlsx:5"]);
}

#[test]
fn a_column_of_units_serves_the_readings_also_from_behind_the_journals_own_columns() {
    for heading in ["No;Owner;Unit;reference;reading\n1;Alpha;kPa", "No;Unit;Owner;reference;reading\n1;kPa;Alpha"] {
        let point = &record(&journal(&format!("{heading};800;810\n")), "1")["characteristics"][0]["points"][0];
        assert_eq!([&point["reference"], &point["bias"]], [0.8, 0.01], "{heading}");
    }
}

#[test]
fn a_parameter_takes_its_unit_from_wherever_the_journal_states_it() {
    let project = |declared: &str, text: &str| {
        let top = TOP.replace("{owner: Owner}", "{owner: Owner, most: Tolerance}") + declared;
        Project::of(&top, &GAUGE.replace("0.024", "$most")).with("j.csv", text)
    };
    // An error of 100 kPa against a limit of 24 kPa, which as 24 MPa it would meet.
    let stated = [
        "No;Owner;Tolerance (kPa);reference;reading\n1;5;24;1;1.1\n",
        "No;Owner;Tolerance;reference;reading\n;;kPa;MPa;MPa\n1;5;24;1;1.1\n",
        "No;Owner;Tolerance;reference;reading\n;;[kPa];[MPa];[MPa]\n1;5;24;1;1.1\n",
        "Gauge;;Data sheet, kPa;Test;\nNo;Owner;Tolerance;reference;reading\n1;5;24;1;1.1\n",
        "No;Owner;Tolerance;Unit;reference;reading\n1;5;24;kPa;1000;1100\n",
        "No;Owner;Unit;Tolerance;Unit;reference, MPa;reading, MPa\n1;5;kPa;24;kPa;1;1.1\n",
    ];
    for (declared, text) in
        ["", "\nparameters: {most: {unit: MPa}}"].iter().flat_map(|own| stated.map(|text| (own, text)))
    {
        let record = record(&project(declared, text), "1");
        assert_eq!([&record["verdict"], &record["protocol"]["customer"]], ["fails", "5"], "{declared} {text}");
    }
    for declared in ["", "\nparameters: {most: {unit: MPa}}"] {
        let apart = project(declared, "No;Owner;Tolerance;reference;reading;Unit\n1;5;24;1000;1100;kPa\n");
        assert_eq!(apart.errors("eval ."), ["journal-which-unit j.csv:2"]);
    }
}

#[test]
fn a_forgotten_reference_value_is_not_filled_down_unseen() {
    let is_doubted = |keys: &str, rows: &str| {
        let project = Project::of(TOP, &format!("{GAUGE}{keys}"))
            .with("j.csv", format!("No;Owner;Flow;reference;reading\n1;Alpha{rows}"));
        let warnings = record(&project, "1")["warnings"].as_array().unwrap().clone();
        warnings
            .iter()
            .any(|warning| warning["code"] == "doubtful-row" && warning["message"].to_string().contains("forgotten"))
    };
    assert!(is_doubted("", ";;0;0.01\n;;;;0.81\n;;;1.6;1.61\n"));
    assert!(is_doubted("", ";;0.8;0.81\n;;;;1.61\n"));
    assert!(is_doubted("", ";;0;0.01\n;;;;0.02\n;;;;0.81\n;;;;0.8\n;;;1.6;1.61\n;;;;1.6\n"));
    assert!(is_doubted(", by: [Flow]", ";low;5;5.01\n;;mid;;10.01\n;;high;50;50.01\n"));

    // Repeated readings, also at one point only, and a bad reading among as many as the other points have.
    assert!(!is_doubted("", ";;0;0.01\n;;;;0.02\n;;;1.6;1.61\n;;;;1.59\n"));
    assert!(!is_doubted("", ";;0;0.01\n;;;0.8;0.81\n;;;;0.79\n;;;;0.82\n;;;1.6;1.61\n"));
    assert!(!is_doubted("", ";;0;0.01\n;;;;0.5\n;;;1.6;1.61\n;;;;1.59\n"));
    assert!(!is_doubted("", ";;0.8;0.81\n;;;;0.79\n"));
}

#[test]
fn a_forgotten_dollar_sign_is_told_unless_the_layout_prints_parameters() {
    let project = Project::of(&TOP.replace("$owner", "owner"), GAUGE).with("j.csv", format!("{HEADING}{}", gauge("1")));
    assert_eq!(project.warnings("check ."), ["parameter-unused programme.yaml:7"]);
    let blocks = "{% extends 'base.typ.jinja' %}{% block ending %}{{ record.parameters[0].value }}{% endblock %}";
    assert_eq!(project.with("own/protocol.typ.jinja", blocks).warnings("check . --template own"), [""; 0]);
}

#[test]
fn a_blank_class_is_not_taken_for_the_one_above_nor_for_the_default_unseen() {
    let top = TOP.replace("{owner: Owner}", "{owner: Owner, class: Class}") + "\nparameters: {class: {default: 1.5}}";
    let project = Project::of(&top, &GAUGE.replace("absolute: 0.024", "relative: $class"))
        .with("j.csv", "No;Owner;Class;reference;reading\n1;Alpha;0.6;1;1\n2;Beta;;1;1.01\n");
    assert_eq!(project.warnings("check ."), ["parameter-by-default j.csv:3"]);
}

#[test]
fn signatures_dates_and_rows_that_are_only_numbered_raise_no_alarm() {
    let numbered = |serial: &str| gauge(serial).lines().map(|row| format!("7;{row}\n")).collect::<String>();
    let journals = [
        format!("{HEADING}{}{}Поверитель;;Подпись\nДата;12.03.2026\nиз них годных;2\n", gauge("1"), gauge("2")),
        format!("{HEADING}12.03.2026\n{}13.03.2026;;;\nСчётчики промышленные, м3\n{}", gauge("1"), gauge("2")),
        format!("№ п/п;{HEADING}{}{}8;;;;\n9;;;;\n", numbered("1"), numbered("2")),
        format!("№ п/п;{HEADING}12.03.2026\n{}{}Поверитель;;Подпись\n", numbered("1"), numbered("2")),
    ];
    for text in journals {
        let project = journal(&text);
        assert_eq!(project.warnings("check ."), [""; 0], "{text}");
        assert_eq!(project.run("eval .").out.matches(r#""verdict":"conforms","language""#).count(), 2, "{text}");
    }
}

#[test]
fn an_item_that_starts_like_a_signature_is_still_examined() {
    let project = Project::of(TOP, "method: inspection")
        .with("j.csv", "No;Owner;item;passed\n1;Alpha;Case;yes\n;;Date of issue;no\n");
    assert_eq!(record(&project, "1")["verdict"], "fails");
}

#[test]
fn no_reading_and_no_instrument_is_taken_for_such_a_line() {
    let counts = Project::of(TOP, "method: direct, data: {file: j.csv, columns: {reading: N}}");
    let counts = counts.with("j.csv", "Signed;No;Owner;N\nVerifier;A1;Alpha;10\n;;;20\n;AB-CD-2\n;;Beta;30\n;;;50\n");
    for (serial, mean) in [("A1", 15.0), ("AB-CD-2", 40.0)] {
        assert_eq!(record(&counts, serial)["characteristics"][0]["results"]["value"], mean);
    }
    let project = journal(&format!("{HEADING}{};;;jams when rising\n{}", gauge("1"), gauge("2")));
    assert!(!record(&project, "2").to_string().contains("jams"));
}
