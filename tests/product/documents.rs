//! What the built-in protocol and plan show.

use crate::pdf::{self, assert_shows, packed};
use crate::support::Project;

fn built(project: &Project) -> Vec<String> {
    project.run("build .").ends(0);
    pdf::pages(&project.read("programme.pdf"))
}

#[test]
fn every_sheet_is_numbered_and_signatures_follow_the_conclusion() {
    let pages = built(&Project::example("dosimeter"));
    for (index, page) in pages.iter().enumerate() {
        assert!(page.contains(&format!("Лист{}из{}", index + 1, pages.len())) && page.contains("17/2026"));
    }
    ["УТВЕРЖДАЮ", "не соответствует"].iter().for_each(|text| assert_shows(&pages[..1], text));
    ["Заключение", "Испытатель", "Конец протокола"]
        .iter()
        .for_each(|text| assert_shows(&pages[pages.len() - 1..], text));
}

#[test]
fn a_long_table_is_continued_under_its_header() {
    let table: String = (1..150).map(|x| format!("{x};{x}.5\n")).collect();
    let pages =
        built(&Project::of("", "method: error, data: d.csv").with("d.csv", format!("reference;reading\n{table}")));
    assert!(pages.iter().filter(|page| page.contains("continued") || page.contains("Continu")).count() > 1);
}

#[test]
fn a_table_of_many_sheets_loses_no_reading() {
    let readings: Vec<String> = (0..13_001).map(|index| format!("1.{:05}", index * 7919 % 100_000)).collect();
    let table = format!("reading\n{}\n", readings.join("\n"));
    let project = Project::of("", "method: direct, data: d.csv").with("d.csv", table);
    let text = built(&project).concat();
    let printed: std::collections::BTreeSet<&str> =
        text.match_indices("1.").filter_map(|(at, _)| text.get(at..at + 7)).collect();
    assert!(readings.iter().all(|reading| printed.contains(reading.as_str())));
    // A layout may put the table in a box, where a page break would be an error.
    let boxed = "{% extends 'builtin/base.typ.jinja' %}{% block step scoped %}#block[{{ super() }}]{% endblock %}";
    project.with("own/base.typ.jinja", boxed).run("build . --template own").ends(0);
}

#[test]
fn an_english_protocol_has_no_russian() {
    let keys = "method: error, unit: V, data: {rows: [[1, 1.1], [1, 1.2]]}, limits: {sd: {absolute: 1}}";
    let text = built(&Project::of("", keys)).concat();
    assert!(text.contains("1.15") && !text.contains(|letter| ('а'..='я').contains(&letter)));
}

#[test]
fn text_full_of_syntax_prints_as_typed_in_every_field() {
    const PROGRAMME: &str = "format: 1\ntitle: @\nlaboratory: {name: @, address: @, accreditation: @}\n\
        protocol: {number: @, place: @, customer: @, basis: @, sampling: @, deviations: @, replaces: @, \
          approval: {role: @, name: @}, signatures: [{role: @, name: @}]}\n\
        instrument: {name: @, type: @, manufacturer: @, software: @, condition: @, samples: [@]}\n\
        conditions: [{name: @, value: 1}]\n\
        standards: [{id: s, name: @, serial: @, certificate: @, error: {absolute: 1}}]\n\
        characteristics:\n\
        - {id: a, method: inspection, title: @, note: @, items: [{name: @, requirement: @, observed: @, passed: false}]}\n\
        - {id: b, method: formula, results: {r: {formula: 1 + 1, title: @}}, checks: {@: r < 1}}\n\
        - {id: c, method: channel, checkpoints: [1], components: [{name: @, error: {absolute: 1}}, {name: @, error: {absolute: 2}}]}\n\
        - {id: d, method: budget, model: x, inputs: {x: {value: 1, u: 1, title: @}}}\n\
        - {id: e, method: direct, standard: s, systematic: [{name: @, bound: 1}], data: {rows: [1, 2]}}\n\
        - {id: f, method: response, model: none, quantity: {name: @, normal: 1}, data: {rows: [[1, 1], [2, 2]]}}\n\
        - {id: g, method: compliance, factors: [{name: @, value: 1, expanded: 1, norm: 9}]}\n\
        - {id: h, method: operating-worst-case, checkpoints: [1], basic_error: 1, influences: [{name: @, normal: 0, value: 1, change: 1}]}\n\
        - {id: i, method: multivalued, data: {rows: [{decade: @, nominal: 1, reading: 1}]}}\n";
    let hostile = |field: usize| {
        format!("{field}: #panic() $x$ *b* _i_ ] \\ \"q\" <l> @r // -- ~ `c` {{{{ 7*7 }}}} {{% if %}} ;{field}")
    };
    let parts: Vec<&str> = PROGRAMME.split('@').collect();
    let programme: String = (1..parts.len()).map(|field| format!("'{}'{}", hostile(field), parts[field])).collect();
    let pages = built(&Project::new().with("programme.yaml", format!("{}{programme}", parts[0])));
    (1..parts.len()).for_each(|field| assert_shows(&pages, &hostile(field)));
}

#[test]
fn check_needs_no_data_and_lists_what_iso_17025_wants() {
    let project = Project::of("laboratory: {name: L}", "method: error, data: later.csv");
    let run = project.run("check .").ends(0).says("laboratory.address").says("protocol.customer").says("later.csv");
    assert!(!run.err.contains("laboratory.name"));
}

#[test]
fn a_plan_gives_forms_that_build_reads_once_filled_and_never_overwrites() {
    let keys =
        "method: error, unit: кПа, checkpoints: [0.5, 2], readings: 2, data: d.csv, limits: {error: {absolute: 0.37}}";
    let project = Project::of("", keys);
    project.edit("programme.yaml", "language: en", "language: ru");
    project.run("plan . --forms .").ends(0);
    let plan = pdf::pages(&project.read("programme.plan.pdf")).concat();
    assert!(["УТВЕРЖДАЮ", "0,5; 2", "0,37"].iter().all(|text| plan.contains(&packed(text))));
    assert_eq!(project.text("d.csv"), "\u{feff}Эталон, кПа;Показание, кПа\r\n0,5;\r\n0,5;\r\n2;\r\n2;\r\n");
    project.edit("d.csv", "0,5;\r", "0,5;0,6\r");
    let begun = project.text("d.csv");
    project.run("plan . --forms .").ends(0).says("left as it is");
    assert_eq!(project.text("d.csv"), begun);
    project.write("d.csv", begun.replace("0,5;\r", "0,5;0,6\r").replace("2;\r", "2;2,1\r"));
    project.eval().has("1.bias", 0.1).is("conforms");
}
