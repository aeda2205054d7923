//! What `settings.yaml` changes with no template.

use crate::docx;
use crate::pdf::{assert_shows, packed, pages};
use crate::support::Project;

const TOP: &str = "template: own\nlaboratory: {name: Lab}\nextra: {contract: K-5}\n\
                   protocol: {number: 7, customer: Plant, place: Hall, deviations: none}\n\
                   conditions: [{name: Heat, value: 20}]";

fn with(settings: &str) -> Project {
    Project::of(TOP, "method: error, unit: V, data: {rows: [[1, 1.01], [1, 1.03]]}").with("own/settings.yaml", settings)
}

/// The text of the PDF and that of the DOCX.
fn both(settings: &str) -> [String; 2] {
    let project = with(settings);
    project.run("build .").ends(0);
    project.run("build . --format docx").ends(0);
    [pages(&project.read("programme.pdf")).concat(), packed(&docx::body(&project.read("programme.docx")).concat())]
}

#[test]
fn the_sheet_has_its_paper_and_orientation() {
    for (settings, millimetres) in
        [("paper: a5", [148.0, 210.0]), ("paper: a3\norientation: landscape", [420.0, 297.0])]
    {
        let project = with(settings);
        project.run("build .").ends(0);
        let pdf = lopdf::Document::load_mem(&project.read("programme.pdf")).unwrap();
        let page = pdf.get_dictionary(pdf.page_iter().next().unwrap()).unwrap();
        let corner = &page.get(b"MediaBox").unwrap().as_array().unwrap()[2..];
        assert_eq!([0, 1].map(|at| (corner[at].as_float().unwrap() / 72.0 * 25.4).round()), millimetres);
    }
    assert_eq!(with("paper: a5\nmargins: {left: 60}").errors("check ."), ["settings-no-room own/settings.yaml:2"]);
}

#[test]
fn every_sheet_has_the_frame_with_the_forms_number_and_the_count() {
    let project = with("header: {form: 'F #7', edition: Edition 2}");
    project.run("build .").ends(0);
    let all = pages(&project.read("programme.pdf"));
    assert!(all.len() > 1);
    for (page, number) in all.iter().zip(1..) {
        assert_shows(std::slice::from_ref(page), &format!("No. 7 F #7 Edition 2 Sheet {number} of {}", all.len()));
        assert_eq!(page.matches("Sheet").count(), 1);
    }
    project.run("verify programme.pdf --strict").ends(0);
    project.run("plan .").ends(0);
}

#[test]
fn every_sheet_of_a_brief_protocol_has_its_number_in_the_frame_and_in_the_footer() {
    let rows: String = (1..=90).map(|point| format!("{point};{point}.01\n")).collect();
    let footer = "{% extends 'base.typ.jinja' %}\
        {% block footer_text %}Own {% filter upper %}{{ super() }}{% endfilter %} #sheet-number(words){% endblock %}";
    let project =
        Project::of(&format!("{TOP}\ndetail: brief"), "method: error, data: d.csv, limits: {error: {absolute: 1}}")
            .with("d.csv", format!("reference;reading\n{rows}"))
            .with("own/settings.yaml", "header: {form: F-7}")
            .with("own/protocol.typ.jinja", footer);
    project.run("build . --fail-on nonconformity").ends(0);
    let all = pages(&project.read("programme.pdf"));
    assert!(all.len() > 1);
    for (page, number) in all.chunks(1).zip(1..) {
        assert_shows(page, "No. 7 F-7");
        assert_shows(page, &format!("Own REPORT NO. 7 Sheet {number} of {}", all.len()));
    }
}

#[test]
fn sections_that_are_named_come_first_and_none_is_lost() {
    for text in both("order: [conditions, results]") {
        let places = ["Heat", "Method:", "Plant", "programme.yaml"].map(|own| text.find(own).unwrap());
        assert!(places.is_sorted(), "{places:?}");
        assert!(text.contains("Table1–Conditions"));
    }
}

#[test]
fn particulars_take_their_labels_and_order() {
    for text in
        both("particulars: {extra.contract: Contract, customer: Owner, name: true, place: false, extra.seal: Seal}")
    {
        assert!(text.contains(&packed("Contract K-5 Owner Plant Item tested Meter Seal —")), "{text}");
        assert!(!text.contains("Hall") && text.contains("none"));
    }
    let error = |particulars: &str| with(&format!("particulars: {{{particulars}}}")).errors("check .").join(" ");
    assert_eq!(error("custmer: A"), "schema-unknown-key own/settings.yaml:1");
    assert_eq!(error("deviations: false"), "settings-deviations-hidden own/settings.yaml:1");
}

#[test]
fn a_typst_template_has_characteristics_by_id_and_the_verdict_as_a_word() {
    let own = "{% extends 'builtin/base.typ.jinja' %}{% block ending %}{{ characteristics.c.points[0].mean | fixed(2) }} \
               {{ characteristics.c.verdict | verdict }}{% endblock %}";
    let project = with("").with("own/base.typ.jinja", own);
    project.run("build .").ends(0);
    assert_shows(&pages(&project.read("programme.pdf")), "1.02 no limit set");
}
