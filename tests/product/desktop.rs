//! What a user of Windows does, on any system. `.ci/wine` tries the rest on the Windows binary.

use crate::support::{Project, Run};
use serde_json::Value;

const READINGS: &str = "reference;reading\n1;1.1\n";

fn reading(path: &str) -> Project {
    Project::of("", &format!("method: error, unit: V, data: {path}"))
}

#[test]
fn wildcards_are_expanded_where_the_shell_left_them() {
    let project = ["a", "b[1]", "c"]
        .iter()
        .fold(Project::new(), |all, job| all.with_copy("specs/formula", &format!("jobs/{job}")));
    project.run("build jobs/?/prog*.yaml -o out").ends(0);
    assert_eq!(std::fs::read_dir(project.path("out")).unwrap().count(), 2);
    project.run("check jobs/b[1]/*.yaml").ends(0).says("b[1]");
    assert_eq!(project.errors("build jobs/*/none.yaml"), ["wildcard-no-match :null"]);
}

#[test]
fn a_path_with_backslashes_builds_and_verifies_and_one_that_yaml_has_changed_is_refused() {
    let project = reading(".\\data\\table.csv").with("data/table.csv", READINGS);
    project.run("build .").ends(0);
    project.run("verify programme.pdf --strict").ends(0);
    for quoted in ["\"data\\table.csv\"", "\"data\\dose.csv\""] {
        reading(quoted).with("data/table.csv", READINGS).run("build .").ends(2).says("backslash");
    }
}

#[test]
fn a_path_in_another_letter_case_is_read_with_a_warning_and_changes_no_byte() {
    let (exact, other) = (
        reading("данные/d.csv").with("данные/d.csv", READINGS),
        reading("данные/d.csv").with("Данные/D.CSV", READINGS),
    );
    assert!(!exact.run("build .").ends(0).err.contains("the disk"));
    other.run("build .").ends(0).says("“данные”, and the disk “Данные”").says("“D.CSV”");
    assert!(exact.read("programme.pdf") == other.read("programme.pdf"));
}

#[test]
#[cfg(target_os = "linux")]
fn of_two_names_that_differ_only_in_case_none_is_guessed() {
    let project = reading("data.csv").with("Data.csv", READINGS).with("DATA.csv", READINGS);
    assert_eq!(project.errors("build ."), ["file-missing programme.yaml:6"]);
}

#[test]
fn a_workbook_that_is_open_in_excel_is_said_to_be_also_in_a_journal_and_when_it_is_empty() {
    let project = Project::of("", "method: error, unit: V, checkpoints: [1], data: d.xlsx");
    project.run("plan . --forms .").ends(0);
    project.write("~$d.xlsx", "");
    project.run("build .").ends(2).says("d.xlsx is open in an editor");

    let journal = Project::new().with_copy("specs/laboratory", "").with("jobs/water-meters/.~lock.journal.csv#", "");
    let told = journal.run("build jobs/water-meters").ends(0).err;
    assert_eq!(told.matches("is open in an editor").count(), 1, "{told}");
}

/// The program that opens documents is a script that writes down what it was given.
#[test]
#[cfg(target_os = "linux")]
fn what_is_dropped_on_the_program_is_built_and_opened() {
    use std::os::unix::fs::PermissionsExt;
    let project = Project::new().with_copy("specs/formula", "job").with_copy("specs/laboratory", "lab");
    project.write("bin/xdg-open", "#!/bin/sh\necho \"$1\" > opened\n");
    std::fs::set_permissions(project.path("bin/xdg-open"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let opened = |arguments: &str| {
        _ = std::fs::remove_file(project.path("opened"));
        Run::of(project.command(arguments).env("PATH", project.path("bin"))).ends(0);
        let written = || std::fs::read_to_string(project.path("opened")).ok().filter(|text| text.ends_with('\n'));
        (0..3000)
            .find_map(|_| {
                written().or_else(|| {
                    std::thread::sleep(std::time::Duration::from_millis(10));
                    None
                })
            })
            .unwrap()
    };
    assert!(opened("job").ends_with("/job/programme.pdf\n"));
    assert!(opened("build job --open --format docx").ends_with("/job/programme.docx\n"));
    assert!(opened("lab/jobs/water-meters/programme.yaml").ends_with("/water-meters/programme\n"));
    project.run("job/programme.pdf").ends(0).says("verified");
    project.run("biuld").ends(2).says("build");
}

/// Every number, flag and verdict of a record.
fn figures(node: &Value) -> Vec<String> {
    match node {
        Value::Object(fields) => {
            fields.values().flat_map(figures).chain(fields.get("verdict").map(Value::to_string)).collect()
        }
        Value::Array(items) => items.iter().flat_map(figures).collect(),
        Value::String(_) => Vec::new(),
        other => vec![other.to_string()],
    }
}

#[test]
fn every_starter_is_in_english_on_request_and_gives_the_same_results() {
    let methods = Project::new().run("methods").ends(0).out;
    let methods = methods.lines().map(|line| (format!("--method {}", line.split(' ').next().unwrap()), ".".to_owned()));
    let jobs = ["multimeter", "transmitter", "scales", "pt100", "water-meters"]
        .map(|job| (format!("--job {job}"), format!("jobs/{job}")));
    for (choice, folder) in methods.chain(jobs) {
        let (russian, english) = (Project::new(), Project::new());
        russian.run(&format!("init {choice}")).ends(0);
        let written = english.run(&format!("init {choice} --lang en")).ends(0).out;
        for file in
            written.lines().filter_map(|line| line.strip_prefix("wrote ")).filter(|file| !file.ends_with(".json"))
        {
            assert!(!english.text(file).contains(|letter| ('А'..='я').contains(&letter)), "{choice}: {file}");
        }
        let results = |project: &Project, language: &str| {
            let printed = project.run(&format!("eval {folder}")).ends(0).out;
            let records = serde_json::Deserializer::from_str(&printed).into_iter::<Value>().map(Result::unwrap);
            records
                .inspect(|record| assert_eq!(record["language"], language))
                .flat_map(|record| figures(&record))
                .collect::<Vec<_>>()
        };
        assert!(results(&russian, "ru") == results(&english, "en"), "{choice}");
    }
}

#[test]
fn a_colon_without_its_space_is_found_at_its_own_line() {
    for next in ["", "\n    # remark"] {
        let text = format!(
            "format: 1\ninstrument:\n  name: A\ncharacteristics:\n  - id: c\n    unit:V{next}\n    method: error\n"
        );
        assert_eq!(Project::new().with("programme.yaml", text).errors("check ."), ["yaml-colon programme.yaml:6"]);
    }
}
