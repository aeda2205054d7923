//! Reproducible protocols, and `verify`.

use crate::pdf::{self, assert_shows, resaved};
use crate::support::{Project, Run, repository};
use sha2::Digest;
use std::collections::BTreeSet;

const TABLE: &str = "reference;reading\n10;10.17\n20;20.4\n";

fn built() -> Project {
    let project = Project::of("", "method: error, data: d.csv, limits: {error: {absolute: 0.3}}").with("d.csv", TABLE);
    project.run("build .").ends(0);
    project
}

fn replaced(bytes: Vec<u8>, old: &str, new: &str) -> Vec<u8> {
    String::from_utf8(bytes).map_or_else(|binary| binary.into_bytes(), |text| text.replace(old, new).into())
}

fn verify_changed(project: &Project, change: impl Fn(Vec<u8>) -> Vec<u8>) -> Run {
    project.write("changed.pdf", resaved(&project.read("programme.pdf"), change));
    project.run("verify changed.pdf")
}

#[test]
fn a_protocol_is_pdf_a_and_prints_its_hashes_and_version() {
    let pdf = built().read("programme.pdf");
    let hash: String = sha2::Sha256::digest(TABLE).iter().map(|byte| format!("{byte:02x}")).collect();
    [&hash, env!("CARGO_PKG_VERSION")].iter().for_each(|text| assert_shows(&pdf::pages(&pdf), text));
    let plain = String::from_utf8_lossy(&resaved(&pdf, |bytes| bytes)).into_owned();
    assert!(plain.contains("<pdfaid:part>3<") && plain.contains("<pdfaid:conformance>B<"));
}

#[test]
fn the_same_inputs_give_the_same_bytes_anywhere() {
    let here = Project::example("budget");
    here.run("build programme.yaml").ends(0);
    let there = Project::new().with_copy("specs/budget", "другая/папка");
    let mut command = there.command("build другая/папка -o out.pdf --jobs 3");
    Run::of(command.env("TZ", "Asia/Kamchatka").env("LC_ALL", "ru_RU.UTF-8").env("RAYON_NUM_THREADS", "1")).ends(0);
    assert!(here.read("programme.pdf") == there.read("out.pdf"));
}

#[test]
fn the_date_comes_from_source_date_epoch_when_the_programme_has_none() {
    let project = built();
    Run::of(project.command("build .").env("SOURCE_DATE_EPOCH", "1000000000")).ends(0);
    assert_shows(&pdf::pages(&project.read("programme.pdf")), "2001-09-09");
    project.run("verify programme.pdf").ends(0);
}

#[test]
fn a_resaved_protocol_verifies() {
    verify_changed(&built(), |bytes| bytes).ends(0).says("verified");
}

#[test]
fn edited_data_or_an_edited_record_is_caught() {
    let project = built();
    verify_changed(&project, |bytes| replaced(bytes, "20;20.4", "20;20.1")).ends(1).says("d.csv");
    verify_changed(&project, |bytes| replaced(bytes, "\"verdict\":\"fails\"", "\"verdict\":\"conforms\""))
        .ends(1)
        .says("verdict");
}

#[test]
fn a_figure_edited_on_a_page_is_caught() {
    let project = built();
    // One glyph is swapped for its neighbour in the font; the attachments stay as they were.
    let swap = |mut bytes: Vec<u8>| {
        if let Some(at) = bytes.windows(6).position(|six| six == b"[(\\000") {
            bytes[at + 9] ^= 1;
        }
        bytes
    };
    verify_changed(&project, swap).ends(1).says("page");
    assert_ne!(pdf::pages(&project.read("changed.pdf")), pdf::pages(&project.read("programme.pdf")));
}

#[test]
fn a_protocol_of_another_version_has_only_its_figures_compared() {
    let (project, version) = (built(), concat!("\"version\":\"", env!("CARGO_PKG_VERSION"), "\""));
    let of = |other: &str, bytes| replaced(bytes, version, &format!("\"version\":\"{other}\""));
    for other in ["0.1.0", "0.10.0", "7.0.0"] {
        verify_changed(&project, |bytes| of(other, bytes)).ends(0).says(other).says("NOT compared");
        project.run("verify changed.pdf --strict").ends(1).says("not compared");
        verify_changed(&project, |bytes| replaced(of(other, bytes), "\"mean\":20.4", "\"mean\":20.1")).ends(1);
    }
    for never in ["0.0.1", "0.1.1", "0.1.0 ", "7.0", "07.0.0", "+7.0.0", ""] {
        verify_changed(&project, |bytes| of(never, bytes)).ends(1).says("never released");
    }
    project.run("verify programme.pdf --strict").ends(0);
}

#[test]
fn the_last_digits_of_a_figure_may_differ_and_no_printed_one() {
    let project = built();
    let with_mean = |mean: &str| verify_changed(&project, |bytes| replaced(bytes, "\"mean\":20.4", mean));
    with_mean("\"mean\":20.400000001").ends(0);
    with_mean("\"mean\":20.400001").ends(1);
    with_mean("\"mean\":20.1,\"mean\":20.4").ends(1);
}

#[test]
fn extracted_sources_rebuild_the_same_protocol_and_stay_inside_their_folder() {
    let project = Project::new().with("lab/d.csv", TABLE);
    project.write("work/programme.yaml", Project::of("", "method: error, data: ../lab/d.csv").read("programme.yaml"));
    project.run("build work --root . -o programme.pdf").ends(0);
    project.run("verify programme.pdf --extract out").ends(0);
    project.run("build out/programme --root out -o again.pdf").ends(0);
    assert!(project.read("again.pdf") == project.read("programme.pdf"));

    let mut document = lopdf::Document::load_mem(&project.read("programme.pdf")).unwrap();
    for file in document.objects.values_mut().filter_map(|object| object.as_dict_mut().ok()) {
        if file.get(b"UF").and_then(lopdf::Object::as_str).is_ok_and(|name| name.ends_with(b"d.csv")) {
            file.set("UF", lopdf::Object::string_literal("sources/../escaped.csv"));
        }
    }
    document.save(project.path("bad.pdf")).unwrap();
    project.run("verify bad.pdf --extract bad").ends(2);
    assert!(!project.path("escaped.csv").exists());
}

#[test]
fn attachments_can_be_left_out() {
    let project = built();
    project.run("build . --no-attachments").ends(0);
    assert!(!String::from_utf8_lossy(&resaved(&project.read("programme.pdf"), |bytes| bytes)).contains("20;20.4"));
    assert!(project.errors("verify programme.pdf")[0].starts_with("pdf-no-attachments"));
}

#[test]
fn the_protocol_of_every_version_still_verifies() {
    let folder = repository("tests/fixtures/protocols");
    assert!(folder.join(concat!(env!("CARGO_PKG_VERSION"), ".pdf")).exists(), "add this version's protocol");
    for stored in std::fs::read_dir(folder).unwrap() {
        Run::of(Project::new().command("verify").arg(stored.unwrap().path())).ends(0);
    }
}

/// The characteristics of these two protocols are titled after the corrections that they need, but for a sound one.
#[test]
fn a_protocol_with_a_corrected_result_names_the_correction_that_the_manual_describes() {
    let mut named = Vec::new();
    for stored in ["0.1.0.pdf", "0.1.0-standard.pdf"] {
        let mut verify = Project::new().command("verify");
        let run = Run::of(verify.current_dir(repository("tests/fixtures/corrected")).arg(stored)).ends(1);
        for line in run.err.lines().filter_map(|line| line.strip_prefix("warning: “")) {
            let (title, name) = (line.split('”').next().unwrap(), line.rsplit('[').next().unwrap());
            assert_eq!(name.trim_end_matches(']'), title);
            named.push(title.to_owned());
        }
    }
    let manual = std::fs::read_to_string(repository("docs/corrections.md")).unwrap();
    let described = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert_eq!(BTreeSet::from_iter(named.iter().map(String::as_str)), described.collect());
}

#[test]
fn what_systems_and_editors_leave_in_a_template_folder_is_not_attached() {
    let strays =
        ["Thumbs.db", "wording/Desktop.ini", "~$form.docx", "settings.yaml.bak", "settings.yaml~", ".DS_Store"];
    let project = strays.iter().fold(built(), |project, name| project.with(&format!("own/{name}"), "stray"));
    project.write("own/settings.yaml", "size: 10");
    project.run("build . --template own").ends(0);
    let written = project.run("verify programme.pdf --extract out").ends(0).out;
    assert_eq!(written.matches("_template").count(), 1, "{written}");
}

/// macOS stores «й» as «и» and a breve.
#[test]
fn a_decomposed_file_name_can_be_named_and_gives_the_same_protocol() {
    let build = |short_i: &str| {
        let programme = Project::of("template: мой", "method: error, data: мой/../первый.csv").read("programme.yaml");
        let project = Project::new().with(&format!("{short_i}.yaml"), programme);
        project.write(&format!("первы{short_i}.csv"), TABLE);
        project.write(&format!("мо{short_i}/wording/en/сво{short_i}.ftl"), "sheet = Page");
        project.run(&format!("build {short_i}.yaml -o out.pdf")).ends(0);
        project.run("verify out.pdf --strict").ends(0);
        project.read("out.pdf")
    };
    assert!(build("и\u{306}") == build("й"));
}
