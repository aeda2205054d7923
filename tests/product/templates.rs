//! An organisation's own layouts, and its mistakes in them.

use crate::pdf::{self, assert_shows};
use crate::support::{Project, repository};

const EXTENDS: &str = "{% extends \"builtin/base.typ.jinja\" %}\n";

fn styled(file: &str, text: &str) -> Project {
    let top = "template: own\nprotocol: {date: 2026-03-12}\nextra: {form: F-7}";
    Project::of(top, "method: direct, unit: mV, data: {rows: [12.34, 12.35, 12.36]}").with(&format!("own/{file}"), text)
}

fn block(name: &str, body: &str) -> Project {
    styled("base.typ.jinja", &format!("{EXTENDS}{{% block {name} %}}\n{body}\n{{% endblock %}}\n"))
}

fn built(project: &Project, options: &str) -> Vec<String> {
    project.run(&format!("build . {options}")).ends(0);
    project.run("verify programme.pdf").ends(0);
    pdf::pages(&project.read("programme.pdf"))
}

#[test]
fn the_example_layouts_build_and_verify() {
    let project = Project::example("dosimeter").with_copy("specs/layouts", "layouts");
    assert_eq!(built(&project, "--template layouts/certificate").len(), 1);
    let letterhead = built(&project, "--template layouts/letterhead");
    assert!(letterhead.iter().all(|page| page.contains("Адреслаборатории")));
    assert!(project.text("layouts/letterhead/base.typ.jinja").lines().count() < 30);
}

#[test]
fn a_block_takes_filters_and_extra_fields() {
    let body = "{% set results = record.characteristics[0].results %}{{ record.extra.form }} \
                {{ results.value | plus_minus(results.error_bound, 'mV') }} {{ record.protocol.date | date('long') }} \
                {{ results.sd | fixed(3) }} {{ results.value | quantity('mV', 3) }}";
    // t·s/√n is 0.0248.
    assert_shows(&built(&block("conclusion", body), ""), "F-7 (12.350 ± 0.025) mV 12 March 2026 0.010 12.4 mV");
}

#[test]
fn no_filter_corrupts_a_text_or_makes_typst_of_it() {
    let uses = [
        ("self.document_title() | upper", "MKS-01 #(40+2)"),
        ("self.document_title() | replace('-', '/')", "mks/01 #(40+2)"),
        ("('0-' | safe ~ self.document_title()) | replace('-', '/')", "0/mks/01 #(40+2)"),
        ("self.document_title() | reverse", ")2+04(# 10-skm"),
        ("self.document_title() | length", "14"),
        ("t('number', number=self.document_title())", "No. mks-01 #(40+2)"),
        ("record.title | tojson", "\"mks-01 #(40+2)\""),
        ("record.title | typst", "\"mks-01 #(40+2)\""),
    ];
    let body: String = uses.iter().map(|(code, _)| format!("|{{{{ {code} }}}}|\n\n")).collect();
    let project = block(
        "conclusion",
        &format!(
            "{body} #upper({{{{ record.title | tojson }}}})! #json(bytes(`{{{{ record.title | tojson }}}}`.text))?"
        ),
    );
    project.edit("programme.yaml", "extra:", "title: 'mks-01 #(40+2)'\nextra:");
    let pages = built(&project, "");
    uses.iter().for_each(|(_, shown)| assert_shows(&pages, &format!("|{shown}|")));
    assert_shows(&pages, "MKS-01 #(40+2)! mks-01 #(40+2)?");
}

#[test]
fn a_long_word_may_break_on_the_page_and_not_in_a_link() {
    let address = "https://example.org/results?number=0123456789012345678901234567890123456789";
    let project = block("header", "#link(\"{{ record.extra.form }}\")[{{ record.extra.form }}]");
    built(&project, &format!("--keep-source --set extra.form={address}"));
    assert!(String::from_utf8_lossy(&project.read("programme.pdf")).contains(address));
    assert!(project.text("programme.source/main.typ").contains('\u{200b}'));
}

#[test]
fn a_number_chooses_its_plural_and_keeps_its_spelling() {
    let forms =
        "copies = { $n } { $n ->\n [one] лист\n [few] листа\n [many] листов\n *[other] доли\n }, { sheet-of }\n";
    let body = "{% for n in [1, 2, 11, 21, 1.5, '5', '2,50', '007'] %}{{ t('copies', n=n) }};{% endfor %}";
    let project = block("header", body).with("own/wording/ru/own.ftl", forms);
    let expected = ["1 лист", "2 листа", "11 листов", "21 лист", "1,5 доли", "5 листов", "2,50 доли", "007 доли", ""];
    assert_shows(&built(&project, "--set language=ru"), &expected.join(", из;"));
}

#[test]
fn settings_and_wording_need_no_code() {
    let project = styled("wording/en/own.ftl", "section-conclusion = Findings\n");
    let full = built(&project, "").concat();
    assert!(full.contains("Findings") && full.contains("SHA-256"));
    project.write("own/settings.yaml", "font: New Computer Modern\nsections: {sources: false}\n");
    assert!(!built(&project, "").concat().contains("SHA-256"));
    assert!(String::from_utf8_lossy(&project.read("programme.pdf")).contains("NewCM10"));
}

#[test]
fn ejected_templates_give_the_built_in_pages_and_the_source_can_be_kept() {
    let project = Project::example("dosimeter");
    let built_in = built(&project, "");
    project.run("template eject own").ends(0);

    // The templates join the list of sources, which may add a sheet to the count in each footer.
    let body = |pages: &[String]| pages[1..4].concat().replace(&format!("из{}", pages.len()), "");
    assert_eq!(body(&built(&project, "--template own --keep-source")), body(&built_in));
    assert!(project.text("programme.source/main.typ").contains("document-page"));
    project.write("own/settings.yaml", "size: 9");
    project.run("template eject own").ends(2);
}

#[test]
fn a_mistake_is_reported_at_its_own_line() {
    let cases = [
        (block("header", "{{ record.titel }}"), "template-undefined own/base.typ.jinja:3"),
        (block("header", "{{ 1 | rounded }}"), "template-unknown-filter own/base.typ.jinja:3"),
        (block("header", "{{ t('nothing') }}"), "template-no-wording own/base.typ.jinja:3"),
        (block("header", "#strng[a]"), "template-typst own/base.typ.jinja:3"),
        (block("header", "#strong(["), "template-typst own/base.typ.jinja:3"),
        (block("heder", ""), "template-unknown-block own/base.typ.jinja:2"),
        (styled("base.typ.jinja", "{% block header %}a{% endblock %}"), "template-no-parent own/base.typ.jinja:1"),
        (styled("settings.yaml", "size: 11\nmargin: 5"), "schema-unknown-key own/settings.yaml:2"),
        (styled("wording/en/a.ftl", "section-conclusoin = a"), "template-wording-unused own/wording/en/a.ftl:1"),
        (styled("wording/en/a.ftl", "section-conclusion = { $n }"), "template-wording-variable own/wording/en/a.ftl:1"),
        (styled("wording/en/a.ftl", "section-conclusion = { n }"), "template-wording-variable own/wording/en/a.ftl:1"),
        (styled("wording/en/a.ftl", "-lab = A\nsheet = b\n  { -lba }"), "template-wording-term own/wording/en/a.ftl:3"),
        (styled("wording/en/a.ftl", "sheet =\n  a\n  { $n }"), "template-wording-variable own/wording/en/a.ftl:3"),
        (
            styled("wording/en/a.ftl", "-a = { -b }\n-b = { -a }\ntitle-test = { -a }"),
            "template-wording-unfilled own/wording/en/a.ftl:3",
        ),
        (block("header", "{{ t('number') }}"), "template-wording-unfilled own/base.typ.jinja:3"),
        (styled("wording/a.ftl", "section-conclusion = a"), "template-wording-misplaced own/wording/a.ftl:1"),
    ];
    for (project, expected) in cases {
        assert_eq!(project.errors("build .")[0], expected);
    }
}

#[test]
fn a_missing_field_is_named_and_a_cyrillic_one_is_found() {
    block("header", "{{ record.characteristics[0].results.vaule | number }}")
        .run("check .")
        .ends(2)
        .says("[0].results.vaule | number");
    let project = block("header", "|{{ record.extra.P_пх }}|");
    assert_shows(&built(&project, "--set extra.P_пх=7"), "|7|");
}

#[test]
fn an_unknown_font_is_a_warning() {
    let project = block("header", "#text(font: \"Arial\")[a]");
    for command in ["build .", "check .", "plan ."] {
        project.run(command).ends(0).says("no font “arial”").says("own/base.typ.jinja:3");
    }
    project.run("build . --fail-on warning").ends(1);
}

#[test]
fn check_finds_the_picture_or_the_sheet_that_would_stop_a_build() {
    let logo = std::fs::read(repository("tests/fixtures/cmyk.jpg")).unwrap();
    let of = |data: &str| Project::of("laboratory: {logo: logo.jpg}", &format!("method: direct, data: {data}"));
    let book = std::fs::read(repository("tests/fixtures/sheet-name.xlsx")).unwrap();
    let cases = [
        (of("{rows: [1, 2]}").with("logo.jpg", &logo), "picture-cmyk logo.jpg:null"),
        (of("{rows: [1, 2]}").with("logo.jpg", "text"), "picture-unreadable logo.jpg:null"),
        (block("header", "#image(\"/a.jpg\")").with("own/a.jpg", &logo), "picture-cmyk own/a.jpg:null"),
        (Project::of("", "method: direct, data: d.xlsx").with("d.xlsx", book), "glyph-missing d.xlsx:null"),
    ];
    for (project, expected) in cases {
        assert_eq!([project.errors("check ."), project.errors("build .")], [[expected]; 2]);
    }
    assert_eq!(of("to-come.csv").with("logo.jpg", &logo).errors("check ."), ["picture-cmyk logo.jpg:null"]);
}

/// `check` fills the built-in template, and does not typeset it.
#[test]
fn the_built_in_template_holds_as_many_evaluations_as_are_allowed() {
    let serials: Vec<String> = (0..5000).map(|serial| format!("S{serial}")).collect();
    let project = Project::of("", "method: error, data: d.csv, limits: {error: {absolute: 1}}")
        .with("d.csv", "reference;reading\n2;2.3\n");
    project.edit("programme.yaml", "Meter", &format!("Meter, samples: [{}]", serials.join(", ")));
    project.run("check .").ends(0).says("S4999");
}

#[test]
fn a_template_reads_nothing_outside() {
    let outside = repository("Cargo.toml").display().to_string();
    let bodies = [
        format!("#read({outside:?})"),
        "#read(\"../programme.yaml\")".to_owned(),
        format!("{{% include {outside:?} %}}"),
        format!("#read({{{{ project_file({outside:?}) }}}})"),
        "#import \"@preview/cetz:0.3.0\"".to_owned(),
    ];
    bodies.iter().for_each(|body| _ = block("header", body).run("build .").ends(2));
    let inside = block("header", "#read({{ project_file('stamp.txt') }})").with("stamp.txt", "STAMP");
    assert_shows(&built(&inside, ""), "STAMP");
}

#[test]
fn a_runaway_template_is_stopped() {
    let bodies = [
        "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}",
        "{% macro again() %}{{ again() }}{% endmacro %}{{ again() }}",
        "#for a in range(99999) { for b in range(99999) { } }",
    ];
    for body in bodies {
        let error = block("header", body).errors("build .").remove(0);
        assert!(
            error.contains("own/base.typ.jinja") && ["runaway", "slow"].iter().any(|word| error.contains(word)),
            "{error}"
        );
    }
}

#[test]
fn the_guide_lists_every_block_and_filter() {
    let text = |path| std::fs::read_to_string(repository(path)).unwrap();
    let (guide, base, filters) =
        (text("docs/templates.md"), text("templates/base.typ.jinja"), text("src/render/filters.rs"));
    for block in base.split("{% block ").skip(1).filter_map(|rest| rest.split(' ').next()) {
        assert!(guide.contains(&format!("`{block}`")), "{block}");
    }
    for filter in filters
        .split("fn protect_built_ins")
        .next()
        .unwrap()
        .split("add_filter(\"")
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
    {
        assert!(guide.contains(&format!("| {filter}")), "{filter}");
    }
}
