//! Files as laboratories have them. Each must give what the clean one gives.

use crate::support::{Project, Record, repository};

const TABLE: &str = "Эталон;Показание\n1;1,01\n1;1,03\n2000;1999,5\n2000;2000,75\n";

fn read(options: &str, bytes: impl AsRef<[u8]>) -> Record {
    let keys = format!("method: error, unit: В, data: {{file: d, {options}}}, limits: {{error: {{absolute: 9}}}}");
    Project::of("", &keys).with("d", bytes).eval()
}

#[track_caller]
fn assert_clean(record: &Record) -> &Record {
    assert!(record.get("2.n").is_null());
    record.has("0.n", 2.0).has("0.mean", 1.02).has("1.reference", 2000.0).has("1.mean", 2000.125)
}

#[test]
fn any_encoding_and_line_end_is_read() {
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{TABLE}").encode_utf16().flat_map(order).collect();
    let files: [Vec<u8>; 7] = [
        format!("\u{feff}{TABLE}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1251.encode(TABLE).0.into(),
        encoding_rs::IBM866.encode(TABLE).0.into(),
        TABLE.replace('\n', "\r\n").into(),
        TABLE.replace('\n', "\r").into(),
    ];
    files.iter().for_each(|bytes| _ = assert_clean(&read("", bytes)).is("conforms"));
}

#[test]
fn any_dialect_is_read() {
    let tables = [
        TABLE.replace(';', "\t"),
        TABLE.replace(';', "    "),
        TABLE.replace(',', ".").replace(';', ","),
        format!("sep=;\n{TABLE}"),
        format!("Журнал № 5 от 12.03.2026\n# remark\n\n{}\n;;\n", TABLE.replace(';', " ;; ")),
        TABLE.replace("Эталон;Показание", "  ЭТАЛОН ;Пoказание"),
        TABLE.replace("2000;", "2\u{a0}000;").replace("1999,5", "1,9995E+03"),
        TABLE.replace("1,01", "1010 мВ"),
        "reading [mV],reference (kV)\n\"1010\",0.001\n1030,0.001\n1999500,2\n2000750,2\n".into(),
        "№;Эталон;Показание;Примечание\n;В;В;\n1;1;1,01;\n2;1;1,03;повтор\n3;2000;1999,5;\n4;2000;2000,75;\n".into(),
    ];
    tables.iter().for_each(|table| _ = assert_clean(&read("", table)).is("conforms"));
    assert_clean(&read(
        "columns: {reference: U0, reading: Отсчёт 1}",
        TABLE.replace("Эталон;Показание", "U0;Отсчёт 1"),
    ));
    assert_clean(&read("fill_down: true", TABLE.replace("1;1,03", ";1,03")));
    assert_clean(&read("layout: rows", "1;1,01;1,03\n2000;1999,5;2000,75\n"));
    assert_clean(&read("layout: columns", "1;2000\n1,01;1999,5\n1,03;2000,75\n"));
    read("", "Эталон;Показание\n−1;–1,5\n").has("0.mean", -1.5);
}

#[test]
fn workbooks_are_read_through_titles_merged_cells_and_text() {
    for name in ["journal.xlsx", "journal.xls", "journal.ods"] {
        let bytes = std::fs::read(repository("tests/fixtures/data").join(name)).unwrap();
        assert_clean(&read("", &bytes));
        assert_clean(&read("sheet: Журнал, range: A1:E8", &bytes));
    }
}

#[test]
fn a_date_an_error_and_an_uncomputed_formula_are_refused_by_address() {
    let project = Project::of("", "method: error, data: spoilt.xlsx").with_copy("tests/fixtures/data", "");
    project.run("eval .").ends(2).says("B2").says("B3").says("B4");
}

#[test]
fn a_blank_is_missing_and_a_total_is_no_reading() {
    assert_clean(&read("", format!("{TABLE}2000;\n"))).is("incomplete").warns("missing-reading");
    assert_clean(&read("", format!("{TABLE}Среднее;1000,57\n"))).is("conforms").warns("row-skipped");
    let beside = "Эталон;1;2;Погрешность;t возд\n1;1,01;1,03;0,02;21\n2000;1999,5;2000,75;0,1;22\n";
    assert_clean(&read("layout: rows", beside)).warns("row-skipped");
}

#[test]
fn a_column_or_row_that_may_matter_is_pointed_out() {
    read("", "Эталон;Показание;Показание 2\n1;1,1;5\n").warns("column-ignored");
    read("", "Эталон;Ход;Показание\n1;туда;1,1\n1;назад;0,9\n").warns("column-ignored");
    read("", "Эталон;Показание\n1;2\n10;10,1\n").warns("doubtful-row");
}

#[test]
fn a_programme_keeps_its_meaning_in_any_spelling() {
    let text = "format: 1\ninstrument: {name: no, samples: [007]}\nprotocol: {number: 1.10, date: 12.03.2026}\n\
                extra:\n  usual: &usual {method: error, unit: мB}\ncharacteristics:\n  - <<: *usual\n    id: c\n    \
                data: {rows: [[1 В, '1 000,5']]}\n    limits:\n      error:\n        absolute: 0,4\n";
    for bytes in [text.as_bytes(), &encoding_rs::WINDOWS_1251.encode(&text.replace('\n', "\r\n")).0] {
        let record = Project::new().with("programme.yaml", bytes).eval();
        record.has("0.bias", 0.5).is("fails");
        let kept =
            [&record.0["instrument"]["name"], &record.0["instrument"]["samples"][0], &record.0["protocol"]["number"]];
        assert_eq!(kept, ["no", "007", "1.10"]);
        assert_eq!(record.0["protocol"]["date"], "2026-03-12");
    }
}

#[test]
fn a_column_with_both_marks_and_nothing_to_choose_by_is_refused() {
    let table = "reference;reading\n2;2.010\n1000;1,001\n";
    crate::support::with_table("method: error", "", table).run("eval .").ends(2).says("decimal");
    crate::support::with_table("method: error", "decimal: '.'", table).eval().has("0.mean", 2.01).has("1.mean", 1001.0);
}
