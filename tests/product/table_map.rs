//! Which cells of a journal are its readings. The readings are made up, so that their means are plain to see.

use crate::support::{Project, Record, repository, with_table};

const ERROR: &str = "method: error, unit: В, limits: {error: {absolute: 9}}";

fn read(options: &str, table: &str) -> Record {
    with_table(ERROR, options, table).eval()
}

/// A journal with a row for each of the checkpoints 2, 4 and 6. In `cells`, `x` is the checkpoint and `w` is one less.
fn journal(heading: &str, cells: &str) -> String {
    let row = |x: u32| format!("{x};{}\n", cells.replace('x', &x.to_string()).replace('w', &(x - 1).to_string()));
    format!("{heading}\n{}", [2, 4, 6].map(row).concat())
}

#[test]
fn one_name_over_several_columns_is_several_readings() {
    let headings = ["Эталон;Показания;;", "Эталон;Показания;;\n;1;2;3", "Эталон;Показания;;\n1;2;3;4", "Эталон;1;2;3"];
    for heading in headings {
        for layout in ["long", "rows"] {
            read(&format!("layout: {layout}"), &journal(heading, "x,01;x,05;x,06")).has("0.n", 3.0).has("2.mean", 6.04);
        }
    }
}

#[test]
fn a_gauge_journal_gives_its_strokes() {
    let table = journal("Эталон;Показания;;Погрешность\n;прямой ход;обратный ход;", "x,01;x,05;0,05");
    read("", &table).has("0.n", 2.0).has("0.mean", 2.03);
    with_table("method: variation, unit: В", "", &table).eval().has("1.up", 4.01).has("1.down", 4.05);
}

#[test]
fn what_is_computed_from_a_row_or_held_against_it_is_no_reading() {
    let beside = [
        ("Эталон;1;2;Xср", "x,01;x,05;x,03"),
        ("Эталон;1;2;Δ", "x,01;x,05;0,03"),
        ("Эталон;1;2;Результат", "x,01;x,05;x,03"),
        ("Эталон;Расчётное значение;Прямой ход;Обратный ход", "x;x,01;x,05"),
        ("Эталон;Iном;Прямой ход;Обратный ход", "x;x,01;x,05"),
        ("Эталон;Показание;Показание;от;до", "x,01;x,05;w,9;x,1"),
        ("Эталон;Показание;Показание;мин;макс", "x,01;x,05;w,9;x,1"),
        ("Эталон;Утро;Вечер;t", "x,01;x,05;21,5"),
    ];
    for (heading, cells) in beside {
        read("layout: rows", &journal(heading, cells)).has("0.n", 2.0).has("2.mean", 6.03).warns("row-skipped");
    }
}

#[test]
fn a_column_that_only_its_values_speak_for_is_pointed_out() {
    read("layout: rows", &journal("Эталон;Показание;Uвх", "x,01;x,05")).warns("column-ignored");
    read("", &journal("Эталон;Показание;", "x,01;x,05")).warns("column-ignored");
    assert!(
        !read("layout: rows", &journal("Эталон;1;2;повтор", "x,01;x,05;x,06"))
            .has("0.n", 3.0)
            .warns_of("column-ignored")
    );
}

#[test]
fn a_mean_that_nothing_labels_is_pointed_out() {
    for heading in ["Эталон;Показания;;", "Эталон;Показания;;Результат"] {
        read("layout: rows", &journal(heading, "x,01;x,05;x,03")).warns("column-ignored");
    }
    read("", "№;Эталон;Показание\n1;2;2,01\n2;2;2,05\n3;2;2,06\n;2;2,04\n").warns("doubtful-row");
}

#[test]
fn numbered_columns_are_the_readings_when_nothing_else_can_be() {
    read("layout: rows", &journal("Эталон;Время 1;Время 2;Среднее", "x,01;x,05;x,03")).has("0.n", 2.0);
}

#[test]
fn a_summary_is_no_reading_wherever_its_label_stands() {
    let under = "№;Эталон;Показание\n1;2;2,01\n2;2;2,05\nXср;2;2,03\nS;2;0,028\n";
    let within =
        "Эталон;№;Показание\n2;1;2,01\n;2;2,05\n;Xср;2,03\n;S;0,028\n4;1;4,01\n;2;4,05\n;СКО;0,028\n;Результат;4,03\n";
    let above = "Канал;Эталон;Показание\nMin;2;2,01\nMax;2;2,05\nAverage;2;2,03\n\nВремя;Эталон;Показание\n10:00;2;2,01\n10:01;2;2,05\n";
    let remarked = "№;Эталон;Показание;Примечание\n1;2;2,01;\n2;2;2,05;\n;2;2,03;среднее\n";
    let unnumbered = "Эталон;Показание;Примечание\n2;2,01;\n2;2,05;\n2;2,03;среднее\n";
    for table in [under, within, above, remarked, unnumbered] {
        read("fill_down: true", table).has("0.n", 2.0).has("0.mean", 2.03).warns("row-skipped");
    }
    read("", "Режим;Эталон;Показание\nAVG;2;2,01\nAVG;2;2,05\n").has("0.n", 2.0);
}

#[test]
fn a_name_in_an_instruments_preamble_is_not_the_heading() {
    let summary = "Start: 12:00;;Minimum;Maximum\nChannels: 1;U;2,01;2,05\n\nid;Time;U\n1;12:00;2,01\n2;12:01;2,05\n";
    let channels = "CH,Input,Range\nU,DC,5V\nData\nNo.,Time,U\n1,12:00,2.01\n2,12:01,2.05\n";
    for table in [summary, channels] {
        with_table("method: direct", "columns: {reading: U}", table).eval().has("value", 2.03);
    }
    let scope = "Record Length,3,,0.0,2.01\nSource,CH1,,0.1,2.05\n,,,0.2,2.06\n";
    with_table("method: direct", "heading: false, columns: {reading: {column: E}}", scope).eval().has("value", 2.04);
    let beside = "Показание;;\n2,01;Среднее;2,03\n2,05;;\n";
    with_table("method: direct", "", beside).eval().has("value", 2.03).warns("row-skipped");
}

#[test]
fn a_named_row_and_a_far_reading_are_kept() {
    read("", "Канал;Эталон;Показание\n1;2;2,01\n2;4;4,01\nAUX;8;8,5\n").has("2.mean", 8.5);
    read("", "№;Эталон;Показание\n1;2;2,01\n2;4;4,01\nдоп.;8;8,5\n").has("2.mean", 8.5);
    read("layout: rows", "10;10,1;10,2;15,7\n").has("0.mean", 12.0);
    read("layout: rows", "0;0;0;0,03\n0;0;0;0,03\n").has("0.mean", 0.01);
    read("layout: rows", &journal("Эталон;Нижний;Верхний", "x,01;x,05")).has("0.mean", 2.03);
}

#[test]
fn a_state_a_setting_or_a_multiplier_that_is_passed_over_warns() {
    for heading in ["Эталон;До регулировки;После регулировки", "Эталон;50 Гц;1 кГц"]
    {
        read("layout: rows", &journal(heading, "x,2;x,01")).warns("column-ignored");
    }
    read("", &journal("Эталон;Показание;Множитель шкалы", "0,x;10")).warns("column-ignored");
}

#[test]
fn a_second_table_is_chosen_and_a_repeated_heading_goes_on() {
    let two = "До настройки\nЭталон;Показание\n2;2,5\n\nПосле настройки\nЭталон;Показание\n2;2,01\n";
    assert_eq!(with_table(ERROR, "", two).errors("eval programme.yaml"), ["data-several-tables d:5"]);
    read("table: 2", "Эталон;Показание\nПредел 200 мВ\n0,1;0,101\nПредел 2 В\n2;2,01\n").has("0.mean", 2.01);
    read("table: 1", two).has("0.mean", 2.5);
    read("table: 2", two).has("0.mean", 2.01);
    read("", "Эталон;Показание\n2;2,01\nПродолжение таблицы\nЭталон;Показание\n2;2,05\n").has("0.mean", 2.03);
}

#[test]
fn rows_are_chosen_by_where_and_a_pooled_setting_warns() {
    let table = "Частота;Эталон;Показание\n50;2;2,01\n50;2;2,05\n400;2;2,5\n400;2;2,7\n";
    read("", table).warns("column-ignored");
    assert!(!read("where: {Частота: 50}", table).has("0.mean", 2.03).warns_of("column-ignored"));
}

#[test]
fn columns_are_chosen_by_place_path_and_list() {
    read("heading: false, columns: {reference: {column: C}, reading: {column: 1}}", "2,01;7;2\n2,05;7;2\n")
        .has("0.mean", 2.03);
    let table = journal("Эталон;До;;После;\n;a;b;a;b", "x,5;x,7;x,01;x,05");
    read("columns: {reading: После / b}", &table).has("0.mean", 2.05);
    read("columns: {reading: [После / a, {column: E}]}", &table).has("0.mean", 2.03);
    // As pandas saves a series.
    with_table("method: direct", "columns: {reading: '0'}", ",0\n0,1.5\n1,2.5\n").eval().has("value", 2.0);
}

#[test]
fn a_commented_reading_is_a_missing_one() {
    let table = "# Журнал\nЭталон;Показание\n2;2,01\n#2;2,9\n2;2,05\n";
    read("", table).has("0.mean", 2.03).is("incomplete");
    with_table(&format!("{ERROR}, readings: 2"), "", table).eval().is("conforms");
}

#[test]
fn a_quoted_remark_may_span_lines_and_a_sign_apart_warns() {
    read("", "Эталон;Примечание;Показание\n2;\"после\nпрогрева\";2,01\n2;;2,05\n").has("0.mean", 2.03);
    read("", "Эталон;Знак;Показание\n0;-;0,01\n0;+;0,05\n").warns("column-ignored");
}

#[test]
fn a_formula_is_a_blank_a_reading_or_a_total_by_what_it_gives_and_does() {
    let book = std::fs::read(repository("tests/fixtures/data/formats.xlsx")).unwrap();
    let of = |options: &str| with_table("method: direct", &format!("sheet: Формулы, {options}"), &book).eval();
    of("columns: {reading: Пусто}").has("n", 3.0).warns("missing-reading");
    // 1, 3, 6, 10 happen to end in their own sum, so the table's end is stated.
    of("columns: {reading: Сдвиг}, range: 'A1:D5'").has("n", 4.0).has("value", 5.0);
    of("").has("n", 4.0).has("value", 10.25).warns("row-skipped");
}

#[test]
fn read_shows_each_role_and_the_sheet_of_a_refused_table() {
    let table = journal("Журнал\nЭталон, В;Показания, мВ;;Δ\n;прямой ход;обратный ход;", "x010;x050;50");
    let project = with_table(ERROR, "", &table);
    let shown = project.run("read programme.yaml c").ends(0).says("[T] Журнал").says("[V] 2010").says("[–] 50");
    shown.says("reading ← C4:C6: “Показания, мВ / обратный ход”, by its name, down, in мВ");
    project.run("read programme.yaml other").ends(2).says("no characteristic “other”");

    let alone = Project::new().with("d.csv", table.replace("4010", "4О10"));
    alone.run("read d.csv").ends(2).says("[H] Эталон, В").says("“4О10” is not a number");
}
