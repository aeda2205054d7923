//! `each`: a protocol for every instrument of a journal.

use crate::pdf::{assert_shows, pages};
use crate::support::Project;
use serde_json::Value;

const EACH: &str =
    "each: {data: j.csv, serial: No, with: {owner: Owner}}\nprotocol: {customer: $owner, number: $serial}";
const ROWS: &str = "001;Alpha;10;10.1\n002;Beta;10;10.5\n001;Alpha;20;19.9\n003;Gamma;10;9.9\n";

fn journal(rows: &str) -> Project {
    let project = Project::of(EACH, "method: error, limits: {error: {relative: 2}}");
    project.with("j.csv", format!("No;Owner;reference;reading\n{rows}"))
}

fn records(project: &Project) -> Vec<Value> {
    project.run("eval .").ends(0).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn files(project: &Project, folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(project.path(folder)).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn register(project: &Project, path: &str) -> Vec<Vec<String>> {
    let bytes = project.read(path);
    let mut reader = csv::Reader::from_reader(&bytes[..]);
    reader.records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect()
}

#[test]
fn each_serial_number_has_its_record_its_file_and_its_row_of_the_register() {
    let project = journal(ROWS);
    let records = records(&project);
    assert_eq!(records.iter().map(|record| &record["verdict"]).collect::<Vec<_>>(), ["conforms", "fails", "conforms"]);
    assert_eq!(records[0]["characteristics"][0]["points"].as_array().unwrap().len(), 2);
    assert_eq!(records[1]["protocol"]["customer"], "Beta");

    project.run("build . --fail-on nonconformity --junit junit.xml").ends(1);
    assert_eq!(files(&project, "programme"), ["001.pdf", "002.pdf", "003.pdf", "register.csv"]);
    let row = register(&project, "programme/register.csv").remove(1);
    assert_eq!([&row[0], &row[4], &row[5]], ["\t002", "fails", "002.pdf"]);
    let junit = project.text("junit.xml");
    assert_eq!((junit.matches("<testcase").count(), junit.matches("<failure").count()), (3, 1));
}

#[test]
fn a_protocol_carries_only_its_own_rows_at_their_addresses() {
    let project = journal(ROWS);
    project.run("build . --only 001 -o one.pdf").ends(0);
    project.run("verify one.pdf --strict --extract taken").ends(0);
    assert_shows(&pages(&project.read("one.pdf")), "Alpha");
    let carried: String = files(&project, "taken").iter().map(|name| project.text(&format!("taken/{name}"))).collect();
    assert!(carried.contains("Alpha") && !carried.contains("Beta") && !carried.contains("10.5"), "{carried}");
    project.run("explain . --only 001 c.points.1.bias").ends(0).says("j.csv:4");
    project.run("explain taken c.points.1.bias").ends(0).says(":4");

    // Another instrument's rows leave this one's bytes alone.
    project.edit("j.csv", "10.5", "10.6");
    project.run("build .").ends(0);
    assert!(project.read("programme/001.pdf") == project.read("one.pdf"));
}

#[test]
fn a_fault_in_one_instruments_rows_stops_no_other() {
    let project = journal("1;Alpha;10;10.1\n1;Alfa;20;20\n2;Beta;10;ten\n3;Gamma;10;10\n");
    let errors = project.errors("build .");
    assert!(errors[0] == "journal-disagrees j.csv:3" && errors[1].ends_with("j.csv:4"), "{errors:?}");
    assert_eq!(files(&project, "programme"), ["3.pdf", "register.csv"]);
    let codes: Vec<String> = register(&project, "programme/register.csv").iter().map(|row| row[4].clone()).collect();
    assert_eq!(codes, ["error", "error", "conforms"]);
}

#[test]
fn a_serial_number_is_one_plain_file_and_stays_text_in_excel() {
    let project = journal("../../x;A;10;10\nCON;B;10;10\n=1+1;C;10;10\n105/2026;D;10;10\n");
    project.run("build . -o out").ends(0);
    let names = ["105_2026.pdf", "_.._.._x.pdf", "_1+1.pdf", "_CON.pdf", "register.csv"];
    assert_eq!(files(&project, "out"), names);
    let serials: Vec<String> = register(&project, "out/register.csv").iter().map(|row| row[0].clone()).collect();
    assert_eq!(serials[2..], ["'=1+1", "\t105/2026"]);
}

#[test]
fn two_serial_numbers_never_share_a_file() {
    for (first, second) in [("1/2", "1:2"), ("a1", "A1")] {
        let project = journal(&format!("{first};A;10;10\n{second};B;10;10\n7;C;10;10\n"));
        assert_eq!(project.errors("build .")[..2], ["journal-one-name j.csv:2", "journal-one-name j.csv:3"]);
        assert_eq!(files(&project, "programme"), ["7.pdf", "register.csv"]);
    }
}

#[test]
fn a_row_without_a_serial_number_is_filled_down_only_on_request() {
    let project = journal("1;Alpha;10;10.1\n;;20;25\n");
    assert_eq!(project.errors("eval ."), ["journal-no-serial j.csv:3"]);
    project.edit("programme.yaml", "data: j.csv", "data: {file: j.csv, fill_down: true}");
    assert_eq!(records(&project)[0]["verdict"], "fails");
}

#[test]
fn shards_share_the_instruments_and_keep_their_registers_apart() {
    let project = journal(ROWS);
    project.run("build . --shard 1/2").ends(0);
    assert_eq!(files(&project, "programme").len(), 3);
    project.run("build . --shard 2/2").ends(0);
    let names = ["001.pdf", "002.pdf", "003.pdf", "register-1-of-2.csv", "register-2-of-2.csv"];
    assert_eq!(files(&project, "programme"), names);
}

#[test]
fn the_other_commands_take_a_journal() {
    let project = journal(ROWS);
    project.run("check .").ends(0);
    project.run("plan .").ends(0);
    project.run("explain . c.points.0.bias").ends(2).says("--only");
    project.run("eval . --only 004").ends(2).says("004");

    project.write("new/programme.yaml", project.read("programme.yaml"));
    project.write("new/j.csv", project.text("j.csv").replace("10.5", "10.1"));
    let changes = project.run("diff . new").ends(1).says("002").out;
    assert!(!changes.contains("001") && !changes.contains("003"), "{changes}");
}

#[test]
fn a_serial_number_keeps_the_zeros_that_its_cell_shows_and_a_plan_doubts_no_condition() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["Serial", "Heat", "reference", "reading"]).unwrap();
    sheet.write_with_format(1, 0, 88, &rust_xlsxwriter::Format::new().set_num_format("000000")).unwrap();
    sheet.write_row(1, 1, [20.0, 1.0, 1.1]).unwrap();
    let top = "each: {data: d.xlsx, serial: Serial, with: {heat: Heat}}\nconditions: [{name: Heat, value: $heat, allowed: [15, 25]}]";
    let project = Project::of(top, "method: error").with("d.xlsx", book.save_to_buffer().unwrap());
    assert_eq!(project.eval().0["instrument"]["samples"][0], "000088");
    assert!(!project.run("plan .").ends(0).err.contains("conditions-out-of-range"));
}

#[test]
fn a_fault_in_a_shared_layout_is_told_at_its_line_for_each_instrument_that_meets_it() {
    let blocks = "{% extends 'base.typ.jinja' %}\n{% block ending %}\n\
        {% if record.protocol.customer != 'Alpha' %}{{ record.misspelt }}{% endif %}{% endblock %}";
    let project = journal(ROWS).with("own/protocol.typ.jinja", blocks);
    project.run("build . --template own -j 1").ends(2).says("protocol.typ.jinja:3").says("record.misspelt");
    assert_eq!(files(&project, "programme"), ["001.pdf", "register.csv"]);
}

#[test]
fn an_instrument_without_readings_takes_no_blocks_from_the_check_of_another() {
    let blocks =
        "{% extends 'base.typ.jinja' %}{% block ending %}{{ characteristics.c.points[0].bias | number }}{% endblock %}";
    let project = journal("001;Alpha;10;10.1\n002;Beta;10;\n003;Gamma;10;9.9\n").with("own/protocol.typ.jinja", blocks);
    project.run("check . --template own -j 1").ends(0);
}

#[test]
fn two_protocols_with_one_number_are_told() {
    let project = journal("1;Alpha;10;10\n2;Beta;10;10\n3;Alpha;10;10\n");
    let is_told = |project: &Project| project.run("build .").ends(0).err.contains("have the protocol number");
    assert!(!is_told(&project));
    project.edit("programme.yaml", "number: $serial", "number: $owner");
    assert!(is_told(&project));
    let told = register(&project, "programme/register.csv").into_iter().map(|row| row[6].contains("number Alpha"));
    assert_eq!(told.collect::<Vec<_>>(), [true, false, true]);
}

#[test]
fn the_document_of_an_instrument_that_is_renamed_or_now_refused_is_told_to_be_stale() {
    let project = journal("1;Alpha;10;10\n+2;Beta;10;10\n3;Gamma;10;10\n").with("programme/other.pdf", "not ours");
    assert!(!project.run("build .").ends(0).err.contains("earlier build"));
    project.write("j.csv", project.text("j.csv").replace("+2;", "22;").replace("Gamma;10;10", "Gamma;10;ten"));
    project.run("build .").ends(2).says("answer to the journal: +2.pdf, 3.pdf\n");
    assert_eq!(files(&project, "programme"), ["+2.pdf", "1.pdf", "22.pdf", "3.pdf", "other.pdf", "register.csv"]);
}

#[test]
fn one_instrument_that_is_built_again_gets_its_new_row_in_the_register() {
    let project = journal(ROWS);
    project.run("build . --only 003").ends(0);
    assert_eq!(files(&project, "programme"), ["003.pdf"]);
    project.run("build .").ends(0);
    project.edit("j.csv", "Gamma;10;9.9", "Gamma;10;9");
    project.run("build . --only 003").ends(0);
    let amended = project.read("programme/register.csv");
    assert_eq!(register(&project, "programme/register.csv")[2][4], "fails");
    project.run("build .").ends(0);
    assert!(amended == project.read("programme/register.csv"));

    project.write("programme/register.csv", "Our own list");
    project.run("build . --only 003").ends(0).says("is not brought up to date");
    assert_eq!(project.text("programme/register.csv"), "Our own list");
}

#[test]
fn no_other_file_brings_the_other_owners_into_a_protocol_unseen() {
    let project = journal(ROWS).with("settings.yaml", "size: 10");
    assert_eq!(project.errors("build . --template .")[0], "journal-attached :null");
    project.run("build . --set template=.").ends(2).says("would carry all of it");
    project.run("build . --template . --no-attachments").ends(0);

    let picked = Project::of(EACH, "method: direct, data: {file: more.csv, where: {No: $serial}}")
        .with("j.csv", "No;Owner\n1;Alpha\n")
        .with("more.csv", "No;reading\n1;5\n1;6\n2;7\n");
    let is_told =
        |options: &str| picked.run(&format!("build . {options}")).ends(0).err.contains("the whole of more.csv");
    assert_eq!([is_told(""), is_told("--no-attachments"), is_told("--set attachments=false")], [true, false, false]);
}
