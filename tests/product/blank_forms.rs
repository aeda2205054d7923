//! The files that `plan --forms` writes: each, once filled, is read back as it is.

use crate::docx::{part, unzipped, zipped};
use crate::support::Project;

fn planned(data: &str, more: &str) -> Project {
    let project =
        Project::of("", &format!("method: error, unit: kPa, checkpoints: [0.5, 2], readings: 2, data: {data}, {more}"));
    project.run("plan . --forms .").ends(0);
    project
}

/// Types into the blank cells of a workbook's sheet, in reading order.
fn fill(project: &Project, file: &str, sheet: usize, values: &[&str]) {
    let (mut parts, name) = (unzipped(&project.read(file)), format!("xl/worksheets/sheet{sheet}.xml"));
    let (xml, mut values) = (String::from_utf8(parts[&name].clone()).unwrap(), values.iter());
    let cells = xml.split("<c ").enumerate().map(|(at, cell)| match cell.split_once("/>") {
        Some((attributes, rest)) if at > 0 && !attributes.contains('>') => match values.next().unwrap() {
            number if number.parse::<f64>().is_ok() => format!("{attributes}><v>{number}</v></c>{rest}"),
            text => format!("{attributes} t=\"inlineStr\"><is><t>{text}</t></is></c>{rest}"),
        },
        _ => cell.to_owned(),
    });
    let xml = cells.collect::<Vec<_>>().join("<c ");
    assert_eq!(values.next(), None);
    parts.insert(name, xml.into_bytes());
    project.write(file, zipped(&parts));
}

#[test]
fn a_workbook_is_read_back_in_every_layout_and_range() {
    for keys in ["", "sheet: Raw", "range: 'C4:D8'", "layout: rows", "layout: rows, range: 'B2:D4'"] {
        let project = planned(&format!("{{file: d.xlsx, {keys}}}"), "");
        project.run("check .").ends(0);
        fill(&project, "d.xlsx", 1, &["0.6", "0.8", "2.1", "2.5"]);
        project.eval().has("0.mean", 0.7).has("1.mean", 2.3);
    }
    let project = planned("{file: d.xlsx, layout: columns}", "");
    fill(&project, "d.xlsx", 1, &["0.6", "2.1", "0.8", "2.5"]);
    project.eval().has("0.mean", 0.7).has("1.mean", 2.3);
}

#[test]
fn its_checkpoints_are_locked_and_its_readings_take_only_numbers() {
    let project = planned("d.xlsx", "");
    let book = project.read("d.xlsx");
    let (sheet, styles) = (part(&book, "xl/worksheets/sheet1.xml"), part(&book, "xl/styles.xml"));
    let styles = roxmltree::Document::parse(&styles).unwrap();
    let formats: Vec<_> = styles.descendants().find(|own| own.has_tag_name("cellXfs")).unwrap().children().collect();
    let is_locked = |cell: &str| {
        let style = sheet.split(&format!("<c r=\"{cell}\" s=\"")).nth(1).unwrap().split('"').next().unwrap();
        formats[style.parse::<usize>().unwrap()].descendants().all(|own| own.attribute("locked") != Some("0"))
    };
    assert_eq!(["A1", "A2", "B2"].map(is_locked), [true, true, false]);
    assert!(sheet.contains("<sheetProtection") && sheet.contains("type=\"decimal\"") && sheet.contains("sqref=\"B2:B"));
    assert!(part(&book, "xl/sharedStrings.xml").contains("reading, kPa"));

    assert!(!project.run("plan . --forms .").ends(0).err.contains("left as it is"));
    fill(&project, "d.xlsx", 1, &["1", "1", "2", "2"]);
    let begun = project.read("d.xlsx");
    project.run("plan . --forms .").ends(0).says("left as it is");
    assert!(project.read("d.xlsx") == begun);
}

#[test]
fn a_text_table_is_read_back_with_any_separator_range_and_encoding() {
    let all = [
        ("separator: space", " "),
        ("separator: space", "    "),
        ("separator: space, range: 'B3:C7'", " "),
        ("separator: tab", ""),
        ("range: 'C4:D8'", ""),
        ("encoding: windows-1251, decimal: '.'", ""),
    ];
    for ((keys, gap), language) in all.into_iter().flat_map(|own| [(own, "en"), (own, "ru")]) {
        let project = planned(&format!("{{file: d.txt, {keys}}}"), "");
        std::fs::remove_file(project.path("d.txt")).unwrap();
        project.edit("programme.yaml", "language: en", &format!("language: {language}"));
        project.run("plan . --forms .").ends(0);
        let (form, mut readings) = (project.text("d.txt"), ["1", "3", "4", "6"].into_iter());
        let typed = form.lines().map(|line| match line.contains(['5', '2']) {
            true => format!("{}{gap}{}\n", line.trim_end_matches(' '), readings.next().unwrap()),
            false => format!("{line}\n"),
        });
        project.write("d.txt", typed.collect::<String>());
        project.eval().has("0.reference", 0.5).has("0.mean", 2.0).has("1.mean", 5.0);
    }
}

#[test]
fn characteristics_share_a_workbook_by_sheets_and_a_sheet_by_ranges() {
    let one = |id: &str, place: &str| {
        format!(
            "  - {{id: {id}, method: error, unit: V, checkpoints: [1], readings: 1, data: {{file: d.xlsx, {place}}}}}\n"
        )
    };
    let places =
        [one("a", "sheet: One, range: 'A1:B2'"), one("b", "sheet: One, range: 'D1:E2'"), one("c", "sheet: Two")];
    let project =
        Project::new().with("programme.yaml", format!("{}characteristics:\n{}", crate::support::HEAD, places.concat()));
    project.run("plan . --forms .").ends(0);
    fill(&project, "d.xlsx", 1, &["1.1", "1.2"]);
    fill(&project, "d.xlsx", 2, &["1.3"]);
    let record = project.eval().0;
    assert_eq!(
        [0, 1, 2].map(|at| record["characteristics"][at]["points"][0]["mean"].as_f64().unwrap()),
        [1.1, 1.2, 1.3]
    );

    project.edit("programme.yaml", "D1:E2", "B1:C2");
    assert_eq!(project.errors("plan . --forms new"), ["blank-no-room programme.yaml:6"]);
    project.edit("programme.yaml", "B1:C2", "D1:E1");
    assert_eq!(project.errors("plan . --forms new"), ["blank-no-room programme.yaml:6"]);
}

#[test]
fn groups_and_a_journal_are_read_back() {
    let project = planned("d.xlsx", "by: [Range], groups: [{when: {Range: 10 kPa}}, {when: {Range: 1 MPa}}]");
    fill(&project, "d.xlsx", 1, &["1", "1", "2", "2", "3", "3", "4", "4"]);
    project.eval().has("1.mean", 2.0).has("3.mean", 4.0);

    let each = "each: {data: d.xlsx, serial: Serial, with: {owner: Owner}}\nprotocol: {customer: $owner}";
    let project = Project::of(each, "method: error, unit: V, checkpoints: [1, 2], readings: 1");
    project.run("plan . --forms .").ends(0);
    fill(&project, "d.xlsx", 1, &["A-1", "Plant", "1.1", "A-1", "Plant", "2.2"]);
    assert_eq!(project.eval().has("1.mean", 2.2).0["protocol"]["customer"], "Plant");
}
