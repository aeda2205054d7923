//! A laboratory's own Word form.

use crate::docx::{self, assert_has, form_parts, p, table, zipped};
use crate::support::{Project, examples};

const KEYS: &str = "method: error, unit: V, data: d.csv, limits: {error: {absolute: 0.3}}";
const READINGS: &str = "reference;reading\n1;1.01\n1;1.03\n2;2.5\n";

fn unmeasured(body: &str) -> Project {
    let top = "template: f.docx\nprotocol: {number: 7}";
    Project::of(top, KEYS).with("f.docx", zipped(&form_parts(body, &p("Form 7"))))
}

fn with_form(body: &str) -> Project {
    unmeasured(body).with("d.csv", READINGS)
}

fn filled(body: &str) -> Vec<String> {
    let project = with_form(body);
    project.run("build .").ends(0);
    docx::body(&project.read("programme.docx"))
}

/// The code of the one error that `check` finds before anything is measured. It quotes the paragraph.
#[track_caller]
fn mistake(body: &str, quoted: &str) -> String {
    let project = unmeasured(body);
    project.run("check .").ends(2).says(quoted);
    project.errors("check .").join(" ").replace(" f.docx:null", "")
}

#[test]
fn a_tag_is_found_however_word_cuts_it_and_whatever_quotes_it_types() {
    let line =
        "No {¦{ record.pro¦tocol.number }¦} is {% if record.verdict ==\u{a0}“fails” %}bad{% else %}good{% endif %}";
    assert_eq!(filled(&p(line)), ["No 7 is bad"]);
    assert_eq!(
        filled(&p("{{ (3 – 1) | quantity(«мВ») }}, {{ »ООО «Лаб»» }}, {{ ‘}}’ }}{# note #}")),
        ["2\u{a0}мВ, ООО «Лаб», }}"]
    );
    for cut in 1..30 {
        let (before, after) = "[{{ record.protocol.number }}]!".split_at(cut);
        assert_eq!(filled(&p(&format!("{before}¦{after}"))), ["[7]!"]);
    }
}

#[test]
fn rows_and_paragraphs_repeat_and_those_of_the_tags_go() {
    let cells = ["{{ loop.index }}", "{{ x.mean | fixed(2) }}", "{{ x.sd | number(2) }}", "{{ x.verdict | verdict }}"];
    let rows = table(&[&["Head"], &["{%tr for x in characteristics.c.points %}", ""], &cells, &["{%tr endfor %}"]]);
    let text = filled(&rows);
    assert_eq!(text[..4], ["Head", "1", "1.02", "0.014"]);
    // One reading has no SD.
    assert_eq!(text[5..], ["2", "2.50", "—", "fails"]);
    let paragraphs = ["{%p if record.verdict == \"conforms\" %}", "yes", "{%p else %}", "no", "{%p endif %}"];
    assert_eq!(filled(&paragraphs.map(p).concat()), ["no"]);
}

#[test]
fn a_value_looks_as_its_tag_did_and_the_text_after_it_as_before() {
    let run = |mark: &str, text: &str| format!("<w:r><w:rPr><w:{mark}/></w:rPr><w:t>{text}</w:t></w:r>");
    let project = with_form(&format!("<w:p>{}{}</w:p>", run("b", "{{ 1 }}{% if false %}x"), run("i", "{% endif %}y")));
    project.run("build .").ends(0);
    let xml = docx::part(&project.read("programme.docx"), "word/document.xml").replace(" xml:space=\"preserve\"", "");
    assert!(xml.contains(&format!("<w:p>{}{}</w:p>", run("b", "1"), run("i", "y"))), "{xml}");
}

#[test]
fn a_users_text_stays_text_after_any_filter() {
    for filter in ["", "| safe", "| e", "| replace(\"Z\", \"Y\")"] {
        let project = with_form(&p(&format!("{{{{ record.protocol.customer {filter} }}}}")));
        project.edit("programme.yaml", "number: 7", "customer: \"A&B <w:p/> {{ 1 }} \\uFFFE0\\uFFFF\"");
        project.run("build .").ends(0);
        assert_eq!(docx::body(&project.read("programme.docx")), ["A&B <w:p/> {{ 1 }}  0 "]);
    }
    let field = "<w:p><w:r><w:instrText>INCLUDETEXT {{ record.title }}</w:instrText></w:r></w:p>";
    assert_eq!(mistake(field, "INCLUDETEXT"), "form-tag-in-field");
}

#[test]
fn our_own_rendering_goes_in_with_its_styles_and_pictures_and_the_rest_is_untouched() {
    let tags =
        ["Table {{ next(\"table\") }}", "{{p characteristics.c | results_table }}", "{{p characteristics.c | steps }}"];
    let project = with_form(&tags.map(p).concat()).with("d.csv", "reference;reading\n1;1.1\n2;2.1\n3;3.1\n4;4.1\n");
    project.run("build .").ends(0);
    let document = project.read("programme.docx");
    let (text, parts) = (docx::body(&document), docx::unzipped(&document));
    assert_has(&text[..12], "Table 1 Reference value, V");
    assert_has(&text, "Table 2 –");
    assert!(docx::part(&document, "word/protokol-styles.xml").contains("\"ProtokolCentredCell\""));
    let picture = parts.keys().find(|name| name.ends_with(".png")).unwrap().trim_start_matches("word/");
    assert!(docx::part(&document, "word/_rels/document.xml.rels").contains(picture));
    assert_eq!(parts["word/header1.xml"], docx::unzipped(&project.read("f.docx"))["word/header1.xml"]);
}

#[test]
fn what_a_condition_empties_or_a_loop_doubles_is_mended() {
    let nothing = ["{%p if false %}", "x", "{%p endif %}"].map(p).concat();
    let marked = "<w:p><w:bookmarkStart w:id=\"1\" w:name=\"b\"/><w:bookmarkEnd w:id=\"1\"/></w:p>";
    let project = with_form(
        &[
            format!("<w:tbl><w:tr><w:tc>{nothing}</w:tc></w:tr></w:tbl>"),
            table(&[&["{%tr if false %}"], &["x"], &["{%tr endif %}"]]),
            p("{%p for n in range(3) %}") + marked + &p("{%p endfor %}"),
        ]
        .concat(),
    );
    project.run("build .").ends(0);
    let xml = docx::part(&project.read("programme.docx"), "word/document.xml");
    assert!(xml.contains("<w:tc><w:p/></w:tc>"));
    assert_eq!(["<w:tbl>", "<w:tbl/>", "<w:bookmarkStart"].map(|own| xml.matches(own).count()), [1, 0, 1]);
}

#[test]
fn check_finds_each_kind_of_mistake_before_anything_is_measured() {
    let in_loop = |tag: &str| {
        format!("{{% for x in characteristics.c.points %}}{{% if false %}}{tag}{{% endif %}}{{% endfor %}}")
    };
    let cases = [
        ("{{ record.protocol.numbr }}".to_owned(), "form-unknown-field"),
        ("{{ Record.title }}".into(), "form-unknown-field"),
        ("{{p characteristics.other | steps }}".into(), "form-unknown-field"),
        (in_loop("{{ x.maen }}"), "form-unknown-field"),
        (in_loop("{{ x.mean | fixd(2) }}"), "form-unknown-filter"),
        ("{{ characteristics.c.points.mean }}".into(), "form-no-fields"),
        ("{{ record.protocol }}".into(), "form-not-single"),
        ("{{ record.title }".into(), "form-unclosed"),
        ("{ { record.title }}".into(), "form-unopened"),
        ("{{ record. }}".into(), "form-syntax"),
        ("{% if true %}".into(), "form-unended"),
        ("{% endfor %}".into(), "form-unbegun"),
        ("Total {%p if true %}".into(), "form-not-alone"),
        ("{%tr for x in [1] %}".into(), "form-row-outside"),
        ("{% include \"d.csv\" %}".into(), "form-unknown-statement"),
    ];
    for (text, code) in cases {
        assert_eq!(mistake(&[p("{{ 1 }}"), p(&text), p("{{ 2 }}")].concat(), &text), code, "{text}");
    }
    assert_eq!(mistake(&table(&[&["{% for x in [1] %}", "{% endfor %}"]]), "endfor"), "form-ends-apart");
    assert_eq!(mistake(&table(&[&["{%tr for x in [1] %}", "lost"]]), "lost"), "form-row-not-alone");
    assert_eq!(mistake(&p("plain"), "no tag"), "form-no-tags");
    assert_eq!(mistake(&p(&"{{1}}".repeat(5000)), "too long"), "form-long-paragraph");
    assert_eq!(mistake(&p(&"{{1}}".repeat(3000)).repeat(4), "10000"), "form-too-many-tags");
    let sound =
        in_loop("{{ x.mean | fixed(2) }}{{ x.own | default(\"\") }}{% set y = record.sources | first %}{{ y.name }}");
    unmeasured(&p(&sound)).run("check .").ends(0);
}

#[test]
fn check_refuses_no_result_that_the_data_of_an_example_bring() {
    for name in examples() {
        let (project, mut tags) = (Project::example(&name), String::new());
        let record = project.eval().0;
        for own in record["characteristics"].as_array().unwrap() {
            let names = |map: &serde_json::Value| {
                Vec::from_iter(map.as_object().into_iter().flatten().map(|(key, _)| key.clone()))
            };
            let sample = format!("characteristics[{}].samples[0]", own["id"]);
            tags.extend(
                names(&own["results"]).iter().map(|key| p(&format!("{{{{ {sample}.results.{key} | string }}}}"))),
            );
            tags.extend(
                names(&own["points"][0]).iter().map(|key| p(&format!("{{{{ {sample}.points[0].{key} | string }}}}"))),
            );
        }
        let data = record["sources"].as_array().unwrap().iter().filter(|file| file["role"] == "data");
        data.for_each(|file| std::fs::remove_file(project.path(file["name"].as_str().unwrap())).unwrap());
        project.write("f.docx", zipped(&form_parts(&tags, "")));
        project.run("check . --template f.docx").ends(0);
    }
}

#[test]
fn one_samples_results_do_not_pass_for_those_of_all() {
    let with = |tag: &str| Project::example("pressure-gauge").with("f.docx", zipped(&form_parts(&p(tag), "")));
    assert_eq!(with("{{ characteristics.basic.points[0].mean }}").errors("build . --template f.docx").len(), 1);
    let project = with("{% for s in characteristics.basic.samples %}{{ s.sample }} {% endfor %}");
    project.run("build . --template f.docx").ends(0);
    assert_eq!(docx::body(&project.read("programme.docx")), ["007 012 "]);
}

#[test]
fn what_is_no_plain_document_or_has_no_end_is_refused() {
    let refusal = |change: &dyn Fn(&mut docx::Parts)| {
        let mut parts = form_parts(&p("{{ 1 }}"), "");
        change(&mut parts);
        with_form("").with("f.docx", zipped(&parts)).errors("build .").join(" ")
    };
    assert_eq!(refusal(&|parts| _ = parts.insert("word/vbaProject.bin".into(), vec![0])), "form-macros f.docx:null");
    assert_eq!(refusal(&|parts| _ = parts.insert("big".into(), vec![0; 33 << 20])), "form-too-large f.docx:null");
    let with_entity = |parts: &mut docx::Parts| {
        _ = parts.get_mut("word/document.xml").unwrap().splice(0..0, *b"<!DOCTYPE d [<!ENTITY e SYSTEM 'd.csv'>]>")
    };
    assert_eq!(refusal(&with_entity), "form-not-docx f.docx:null");
    let old = with_form("").with("f.doc", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1");
    old.run("build . --template f.doc").ends(2).says("save it without a password as");

    let endless = "{% for a in range(9999) %}{% for b in range(9999) %}{% set c = 1 %}{% endfor %}{% endfor %}";
    let project = with_form(&p(endless));
    project.run("build .").ends(2).says("stopped");
    assert!(!project.path("programme.docx").exists());
}

#[test]
fn the_pdf_of_a_programme_with_a_form_verifies_and_the_form_is_never_overwritten() {
    let project = with_form(&p("{{ 1 }}"));
    project.run("build . --format pdf").ends(0).says("built-in layout");
    project.run("verify programme.pdf --strict").ends(0);
    project.run("build . -o f.docx").ends(2).says("source");
    assert_eq!(project.errors("build . --template f.docx -o a.pdf"), ["form-gives-docx :null"]);
}

#[test]
fn a_journal_fills_the_example_form_for_each_instrument() {
    let project = Project::new().with_copy("specs/laboratory", "").with_copy("specs/layouts", "forms");
    project.run("build jobs/water-meters --template forms/water-meter.docx -o out").ends(0);
    let text = docx::body(&project.read("out/0410058.docx"));
    assert_has(&text, "Течи нет соответствует");
    // (4.85 − 5.019)/5.019.
    assert_has(&text, "0,03 5,019 4,85 −3,37 ±5,00 соответствует");
    assert!(text.concat().contains("квартиры 2") && !text.concat().contains("квартиры 1"));
    assert!(project.text("out/register.csv").contains(";0398777.docx;"));
}

#[test]
fn the_ejected_form_serves_every_kind_of_programme() {
    for name in ["pressure-gauge", "calibration", "inspection"] {
        let project = Project::example(name);
        project.run("template eject own --format docx").ends(0);
        project.run("build . --template own/form.docx").ends(0);
        let text = docx::body(&project.read("programme.docx"));
        assert_has(&text, project.eval().0["conclusion"].as_str().unwrap());
        assert!(!text.concat().contains(['{', '}']), "{name}");
    }
}

#[test]
fn a_forms_own_table_has_the_limit_and_the_readings_of_each_point() {
    let cells = ["{{ x.readings }}", "{{ x.error }}", "{{ x.limit }} {{ x.limit_unit }}"];
    let project = with_form(&table(&[&["{%tr for x in characteristics.c.points %}"], &cells, &["{%tr endfor %}"]]));
    project.edit(
        "programme.yaml",
        "limits: {error: {absolute: 0.3}}",
        "decision: {rule: simple}, limits: {error: {relative: 5}}",
    );
    project.run("build .").ends(0);
    assert_eq!(docx::body(&project.read("programme.docx")), ["1.01; 1.03", "3", "±5 %", "2.5", "25", "±5 %"]);
}

#[test]
fn a_slip_that_would_be_printed_as_it_stands_is_told() {
    assert_eq!(mistake(&(p("{{ 1 }}") + &p("{ record.title }")), "record.title"), "form-unopened");
    with_form(&p("{{ record.verdict }}")).run("build .").ends(0).says("printed as its code");
    assert_has(&filled(&p("{{р characteristics.c | results_table }}")), "Reference value");
}
