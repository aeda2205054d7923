//! Units wherever a table states them. The readings are made up.

use crate::support::{Record, repository, with_table};

/// The mean of 10 and 20 under `heading`, beside a column headed `other`, in `unit`.
fn under(heading: &str, other: &str, unit: &str) -> Record {
    let options = format!("columns: {{reading: '{heading}'}}");
    with_table(&format!("method: direct, unit: '{unit}'"), &options, format!("{heading};{other}\n10;1\n20;1\n")).eval()
}

#[test]
fn a_unit_is_found_however_a_heading_sets_it_off() {
    for heading in ["U/mV", "U_mV", "U mV", "U (mVDC)", "U, мВ (канал 1)", "U [millivolts]", "mV"] {
        assert!(!under(heading, "n", "V").has("value", 0.015).warns_of("doubtful-unit"), "{heading}");
    }
    under("Temp, °C (S/N 1)", "n", "K").has("value", 288.15);
    under("Temperature°F", "n", "°C").has("value", -85.0 / 9.0);
    under("L, дюйм", "n", "mm").has("value", 381.0);
    under("n, об/мин", "t", "rpm").has("value", 15.0);
}

#[test]
fn what_may_be_a_unit_warns_until_the_unit_is_stated() {
    for (heading, unit, value) in
        [("L_m", "mm", 15e3), ("U-mV", "V", 0.015), ("U_mv", "V", 15.0), ("TempF", "°C", 15.0), ("Type K", "°C", 15.0)]
    {
        under(heading, "n", unit).has("value", value).warns("doubtful-unit");
        let stated = format!("columns: {{reading: {{heading: {heading}, unit: {unit}}}}}");
        let record =
            with_table(&format!("method: direct, unit: {unit}"), &stated, format!("{heading}\n10\n20\n")).eval();
        assert!(!record.has("value", 15.0).warns_of("doubtful-unit"), "{heading}");
    }
    with_table("method: direct, unit: V", "", "Vertical Units,mV\n\nn,reading\n1,10\n2,20\n")
        .eval()
        .warns("doubtful-unit");
}

#[test]
fn an_index_that_tells_columns_apart_is_no_unit() {
    for (heading, other, unit) in
        [("D_in", "D_out", "mm"), ("t_min", "t_max", "s"), ("I_A", "I_B", "mA"), ("T (in)", "n", "°C")]
    {
        assert!(!under(heading, other, unit).has("value", 15.0).warns_of("doubtful-unit"), "{heading}");
    }
}

#[test]
fn a_row_a_column_or_a_comment_may_give_the_unit() {
    let tables = [
        ("", "n,reading\ns,Millivolt\n1,10.0\n2,20.0\n"),
        ("", "TIMESTAMP,RECORD,reading\nTS,RN,mV\n,,Smp\n10:00,1,10\n10:01,2,20\n"),
        ("", "reading,Primary Unit\n10,mV\n0.02,V\n"),
        ("heading: false, columns: {reading: {column: A}}", "+1.0E+01mVDC,+0.1SECS\n+2.0E+01mVDC,+1.1SECS\n"),
        ("", "reading,Function\n10.0,mVDC\n20.0,mVDC\n"),
        ("heading: false, columns: {reading: {column: B}}", "# t,U (mV)\n0,10\n1,20\n"),
    ];
    for (options, table) in tables {
        with_table("method: direct, unit: V", options, table).eval().has("value", 0.015);
    }
}

#[test]
fn each_kind_of_workbook_gives_its_formats_merged_cells_and_hidden_cells() {
    for kind in ["xlsx", "xlsb", "xls", "ods"] {
        let book = std::fs::read(repository(&format!("tests/fixtures/data/formats.{kind}"))).unwrap();
        let record = with_table("method: error, unit: В", "sheet: Журнал", &book).eval();
        record.has("1.reference", 2000.0).has("1.mean", 2055.0);
        let warnings = record.0["warnings"].to_string();
        assert!(warnings.contains("rows are counted (1): 4") && warnings.contains("columns are counted: C"), "{kind}");
        with_table("method: direct, unit: '%'", "sheet: Журнал, columns: {reading: Доля}", &book)
            .eval()
            .has("value", 2.5);
    }
}
