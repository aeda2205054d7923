//! The protocol and the plan as Word documents.

use crate::docx::{self, assert_has};
use crate::support::{Project, examples};
use serde_json::Value;
use sha2::{Digest, Sha256};

const BASIC: &str = "method: error, unit: V, data: {rows: [[1, 1.01], [1, 1.03], [2, 2.5], [2, 2.52]]}, limits: {error: {absolute: 0.3}}";

fn built(project: &Project) -> Vec<u8> {
    project.run("build . --format docx").ends(0);
    project.read("programme.docx")
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

#[test]
fn every_example_has_each_cell_formula_and_plot_of_its_record_and_a_plan() {
    for name in examples() {
        let project = Project::example(&name);
        let (document, record) = (built(&project), project.eval().0);
        let (text, xml) = (docx::body(&document), docx::part(&document, "word/document.xml"));
        let steps: Vec<&Value> = list(&record["characteristics"]).iter().flat_map(|own| list(&own["steps"])).collect();
        let columns =
            steps.iter().flat_map(|step| list(&step["columns"])).filter(|own| list(&own["symbols"]).is_empty());
        for cell in columns.flat_map(|column| list(&column["cells"])).filter_map(Value::as_str) {
            assert!(text.iter().any(|own| own.trim_end_matches('*') == cell), "{name}: {cell}");
        }
        let count = |kind: &str| steps.iter().filter(|step| step["kind"] == kind).count();
        assert_eq!(xml.matches("\"ProtokolNumber\"").count(), count("formula"), "{name}");
        assert_eq!(xml.matches("\"ProtokolFigure\"").count(), count("plot"), "{name}");
        assert_has(&text, record["conclusion"].as_str().unwrap());
        list(&record["warnings"]).iter().for_each(|warning| assert_has(&text, warning["message"].as_str().unwrap()));

        project.run("plan . --format docx").ends(0);
        assert_has(&docx::body(&project.read("programme.plan.docx")), record["instrument"]["name"].as_str().unwrap());
    }
}

#[test]
fn a_formula_is_an_equation_with_its_own_structure() {
    let keys = "method: formula, constants: {a: 3, b: 4}, results: {c: 'sqrt(a^2 + b^2)/abs(-2)'}";
    let xml = docx::part(&built(&Project::of("", keys)), "word/document.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    fn outline(node: roxmltree::Node) -> String {
        let inner = || node.children().map(outline).collect::<String>();
        match node.tag_name().name() {
            "t" => node.text().unwrap().replace('\u{200b}', ""),
            kind @ ("f" | "num" | "den" | "rad" | "sup" | "d") => format!("{kind}[{}]", inner()),
            _ => inner(),
        }
    }
    let equations: Vec<String> = document.descendants().filter(|own| own.has_tag_name("oMath")).map(outline).collect();
    for expected in ["c=f[num[rad[asup[2]+bsup[2]]]den[d[−2]]]", "c=f[num[rad[3sup[2]+4sup[2]]]den[d[−2]]]=2.5"] {
        assert!(equations.iter().any(|own| own == expected), "{equations:?}");
    }
}

#[test]
fn a_long_formula_is_broken_at_a_sign_that_stands_on_both_lines() {
    let sum = ["1234.567*a"; 12].join(" + ");
    let text =
        docx::body(&built(&Project::of("", &format!("method: formula, constants: {{a: 1}}, results: {{c: {sum}}}"))));
    let first = text.iter().position(|own| own.starts_with("c=1234.567⋅a+")).unwrap();
    assert!(text[first].ends_with('+') && text[first + 1].starts_with('+'), "{text:?}");
    assert_eq!(text.concat().matches("1234.567⋅a").count(), 12);
}

#[test]
fn the_same_inputs_give_the_same_bytes_and_the_hash_of_the_pdfs_record() {
    let (first, second) = (Project::of("", BASIC), Project::of("", BASIC));
    assert!(built(&first) == built(&second));
    first.run("build .").ends(0);
    let pdf = lopdf::Document::load_mem(&first.read("programme.pdf")).unwrap();
    let streams = pdf.objects.values().filter_map(|object| object.as_stream().ok()?.get_plain_content().ok());
    let record = streams
        .into_iter()
        .find(|own| own.starts_with(b"{\"format\":1") && own.windows(9).any(|word| word == b"\"verdict\""));
    let hash: String = Sha256::digest(record.unwrap()).iter().map(|byte| format!("{byte:02x}")).collect();
    let last = docx::body(&first.read("programme.docx")).into_iter().rfind(|text| !text.is_empty()).unwrap();
    assert!(last.ends_with(&hash) && last.contains("verify checks only the protocol in PDF"), "{last}");
}

#[test]
fn headings_repeat_sheets_are_counted_by_fields_and_runs_have_only_styles() {
    let document = built(&Project::example("dosimeter"));
    let (xml, footer) = (docx::part(&document, "word/document.xml"), docx::part(&document, "word/footer.xml"));
    assert!(["<w:tblHeader/>", "<w:gridSpan w:val=\"6\"/>", "<w:vMerge/>"].iter().all(|own| xml.contains(own)));
    assert!(footer.contains(">PAGE<") && footer.contains(">NUMPAGES<"));
    assert!(["<w:b/>", "<w:i/>", "<w:sz ", "<w:jc ", "<w:rFonts"].iter().all(|own| !xml.contains(own)));
    let styles = docx::part(&document, "word/styles.xml");
    for used in xml.split("Style w:val=").skip(1).map(|rest| rest.split('/').next().unwrap()) {
        assert!(styles.contains(&format!("w:styleId={used}")), "{used}");
    }
}

#[test]
fn a_users_text_stays_text() {
    let project = Project::of("protocol: {number: \"</w:t>&amp;\\x01]]>\", customer: \"a\\nb\"}", BASIC);
    let document = built(&project);
    assert_has(&docx::body(&document), "</w:t>&amp; ]]>");
    assert_has(&docx::paragraphs(&document, "word/footer.xml"), "</w:t>&amp; ]]>");
    assert!(docx::part(&document, "word/document.xml").contains("a</w:t><w:br/>"));
}

#[test]
fn the_format_follows_the_name_and_may_not_contradict_it() {
    let project = Project::of("", BASIC);
    project.run("build . -o a.DOCX").ends(0);
    assert!(project.read("a.DOCX").starts_with(b"PK"));
    project.run("build . -o out/ --format docx").ends(0).says("programme.docx");
    assert_eq!(project.errors("build . -o b.pdf --format docx"), ["format-conflict :null"]);
    project.run("verify a.DOCX").ends(2).says("only the PDF");
}

#[test]
fn a_folders_settings_and_logo_serve_word_and_its_code_is_said_not_to() {
    let project = Project::of("template: own\nlaboratory: {logo: own/logo.svg}", BASIC)
        .with_copy("specs/layouts/letterhead", "own");
    project.write(
        "own/settings.yaml",
        "paper: a5\norientation: landscape\nheader: {form: F-7}\nsections: {formulas: false}",
    );
    project.run("build . --format docx").ends(0).says("not its .jinja");
    let document = project.read("programme.docx");
    let xml = docx::part(&document, "word/document.xml");
    assert!(xml.contains("w:w=\"11906\" w:h=\"8391\"") && !xml.contains("ProtokolNumber"));
    assert_has(&docx::paragraphs(&document, "word/header.xml"), "F-7");
    assert!(xml.find("<w:drawing").unwrap() < xml.find("\"Title\"").unwrap());
}
