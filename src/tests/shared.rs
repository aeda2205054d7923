//! What the instruments of a journal share is read once, and none of them can tell.

use crate::evaluation::Purpose;
use crate::job::{Format, Job, Options};
use crate::render::Precedents;
use std::fs;
use std::path::Path;
use typst::syntax::Source;

const PROGRAMME: &str = "format: 1\ninclude: lab.yaml\ninstrument: {name: Made-up}\ntemplate: $layout\n\
    each: {data: j.csv, serial: No, with: {layout: Layout, owner: Owner}}\nprotocol: {customer: $owner}\n\
    characteristics: [{id: c, method: error, limits: {error: {relative: 2}}}]\n";
const LOGO: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4"/></svg>"#;

/// A journal whose instruments take these layouts in turn. Each layout prints its own name.
fn write_journal(folder: &Path, layouts: &[&str]) {
    let rows: String = layouts
        .iter()
        .zip(1..)
        .map(|(layout, serial)| format!("{serial};{layout};{};10;10.{serial}\n", "Co., ".repeat(serial)))
        .collect();
    fs::write(folder.join("j.csv"), format!("No;Layout;Owner;reference;reading\n{rows}")).unwrap();
    fs::write(folder.join("programme.yaml"), PROGRAMME).unwrap();
    fs::write(folder.join("lab.yaml"), "laboratory: {name: Made-up, logo: logo.svg}").unwrap();
    fs::write(folder.join("logo.svg"), LOGO).unwrap();
    for layout in layouts {
        let blocks = format!("{{% block ending %}}{layout} {{{{ next('own') }}}} {{{{ t('sheet') }}}}{{% endblock %}}");
        fs::create_dir_all(folder.join(layout).join("wording/ru")).unwrap();
        fs::write(folder.join(layout).join("protocol.typ.jinja"), format!("{{% extends 'base.typ.jinja' %}}{blocks}"))
            .unwrap();
        fs::write(folder.join(layout).join("wording/ru/own.ftl"), format!("sheet = {layout}")).unwrap();
    }
}

fn protocol(job: Job) -> Vec<u8> {
    job.protocol_as(&mut job.evaluate(Purpose::Protocol).unwrap(), Format::Pdf).unwrap()
}

/// The protocol of one instrument, from a run that knows no other.
fn alone(folder: &Path, serial: usize) -> Vec<u8> {
    let options = Options { only: Some(serial.to_string()), ..Options::default() };
    protocol(Job::open(folder, &options).unwrap().single().unwrap())
}

#[test]
fn a_protocol_of_a_journal_has_the_bytes_of_one_built_alone() {
    let folder = tempfile::tempdir().unwrap();
    // More layouts than are kept, and some that come back.
    write_journal(folder.path(), &["a", "b", "a", "a", "c", "d", "e", "f", "g", "h", "i", "a", "i"]);
    for (job, serial) in Job::open(folder.path(), &Options::default()).unwrap().each().unwrap().zip(1..) {
        assert!(protocol(job.unwrap()) == alone(folder.path(), serial), "instrument {serial}");
    }
}

#[test]
fn a_file_that_is_saved_during_the_run_changes_none_of_its_protocols() {
    let folder = tempfile::tempdir().unwrap();
    write_journal(folder.path(), &["a", "a"]);
    let expected = alone(folder.path(), 2);
    let mut jobs = Job::open(folder.path(), &Options::default()).unwrap().each().unwrap().map(Result::unwrap);
    protocol(jobs.next().unwrap());

    for name in ["programme.yaml", "lab.yaml", "logo.svg", "j.csv", "a/protocol.typ.jinja", "a/wording/ru/own.ftl"] {
        fs::write(folder.path().join(name), "{{ half saved").unwrap();
    }
    assert!(protocol(jobs.next().unwrap()) == expected);
}

#[test]
fn a_source_keeps_the_numbers_of_the_nodes_that_it_shares_with_its_precedent() {
    let text = |owner: &str| format!("#grid([Owner], [{owner}])\n\nFirst\n\nSecond\n\n#strong[The end]");
    let last = |source: &Source| source.root().children().last().unwrap().span();
    let precedents = Precedents::default();
    let first = precedents.renumber(Source::detached(text("Альфа")));
    for owner in ["Альфа\\u{2c} д\\u{2e} 5", "", "Бета _и_ Альфа"] {
        let source = precedents.renumber(Source::detached(text(owner)));
        assert_eq!(source.text(), text(owner));
        assert_eq!(last(&source), last(&first), "{owner}");
        assert_ne!(last(&Source::detached(text(owner))), last(&first), "{owner}");
    }
}
