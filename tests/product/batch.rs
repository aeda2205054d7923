//! Many programmes in one run, `--watch`, and builds that are cut short.

use crate::pdf;
use crate::support::{Project, repository, with_table};
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

fn three() -> Project {
    let programme = |keys: &str| Project::of("", &format!("method: inspection, {keys}")).read("programme.yaml");
    Project::new()
        .with("a.yaml", programme("items: [{name: x, passed: true}]"))
        .with("b.yaml", programme("items: 5"))
        .with("c.yaml", programme("title: '<&\"]]>', items: [{name: x, passed: false}]"))
}

#[test]
fn one_bad_programme_stops_no_other_and_junit_tells_all() {
    let project = three().with("out/b.pdf", "earlier");
    project.run("build a.yaml b.yaml c.yaml -o out --junit report.xml").ends(2);
    assert!(["out/a.pdf", "out/c.pdf"].iter().all(|name| project.read(name).starts_with(b"%PDF")));
    assert_eq!(project.text("out/b.pdf"), "earlier");
    let report = project.text("report.xml");
    let report = roxmltree::Document::parse(&report).unwrap();
    let named = |tag: &'static str| report.descendants().filter(move |node| node.has_tag_name(tag));
    assert_eq!(["testcase", "failure", "error"].map(|tag| named(tag).count()), [3, 1, 1]);
    assert!(named("failure").all(|failure| failure.attribute("message").unwrap().starts_with("<&\"]]>")));
}

#[test]
fn a_junit_failure_says_why_in_its_body() {
    let project =
        Project::of("", "method: error, checkpoints: [1, 2], limits: {error: {absolute: 1}}, data: {rows: [[1, 1]]}");
    project.run("build . --junit report.xml").ends(0);
    let report = project.text("report.xml");
    let report = roxmltree::Document::parse(&report).unwrap();
    let body = report.descendants().find(|node| node.has_tag_name("failure")).unwrap().text().unwrap();
    assert!(body.contains("incomplete") && body.contains("checkpoint"), "{body}");
}

#[test]
fn no_text_becomes_a_command_in_a_ci_log_and_an_annotation_keeps_its_cell() {
    let title = "a\\n  ::error::b ###[error]c";
    let project = Project::of("", &format!("method: error, title: \"{title}\", data: {{rows: [[1, 1]]}}"));
    let bad = Project::of("", &format!("method: \"{title}\""));
    for format in ["human", "json", "github"] {
        for (project, command) in [(&project, "build"), (&project, "eval"), (&bad, "build")] {
            let run = project.run(&format!("{command} . --message-format {format}"));
            let log = run.out + &run.err;
            assert!(log.contains("[error]c") && !log.contains("##["), "{log}");
            assert!(log.lines().all(|line| !line.trim_start().starts_with("::error::")), "{log}");
        }
    }
    assert_eq!(project.eval().0["characteristics"][0]["title"], title.replace("\\n", "\n"));
    let table = with_table("method: error", "", "reference;reading\n1;1.1\n2;2.О\n");
    table.run("check . --message-format github").ends(2).says("::B3: ");
}

#[test]
fn the_ci_examples_check_a_ready_binary_before_they_unpack_it_and_compile_nothing() {
    for example in ["docs/ci/github.yml", "docs/ci/gitlab.yml"] {
        let text = std::fs::read_to_string(repository(example)).unwrap();
        serde_yaml::from_str::<serde_yaml::Value>(&text).unwrap();
        assert!(
            ["curl --fail", "sha256sum --check", "tar -x", "protokol build"]
                .map(|step| text.find(step).unwrap())
                .is_sorted()
        );
        assert!(!text.contains("cargo"));
    }
}

#[test]
fn fail_on_sets_the_status_and_the_protocol_is_written_anyway() {
    let project = three();
    project.run("build a.yaml --fail-on warning").ends(0);
    project.run("build c.yaml --fail-on nonconformity").ends(1);
    assert!(project.path("c.pdf").exists());
    let warned = Project::of("", "method: error, data: {rows: [[1, 1]]}");
    warned.run("build . --fail-on nonconformity").ends(0);
    warned.run("build . --fail-on warning").ends(1);
}

#[test]
fn shards_cover_the_list_once_in_any_order() {
    let project = three();
    project.write("b.yaml", project.read("a.yaml"));
    project.run("build a.yaml b.yaml c.yaml --shard 1/2 -o 1/").ends(0);
    project.run("build c.yaml a.yaml b.yaml --shard 2/2 -o 2/").ends(0);
    for name in ["a", "b", "c"] {
        assert_ne!(project.path(&format!("1/{name}.pdf")).exists(), project.path(&format!("2/{name}.pdf")).exists());
    }
    project.run("build a.yaml --shard 3/2").ends(2);
}

struct Running(Child);

impl Running {
    fn start(project: &Project, arguments: &str) -> Running {
        Running(project.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn await_text(project: &Project, pdf: &str, text: &str) {
    let began = Instant::now();
    while !std::fs::read(project.path(pdf)).is_ok_and(|bytes| pdf::pages(&bytes).concat().contains(text)) {
        assert!(began.elapsed().as_secs() < 120, "no “{text}”");
        std::thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn watch_outlives_its_folder() {
    let programme = |title: &str| {
        Project::of(&format!("title: {title}"), "method: direct, data: {rows: [1, 2]}").read("programme.yaml")
    };
    let project = Project::new().with("job/programme.yaml", programme("First"));
    let mut command = project.command("build job/programme.yaml -o out.pdf --watch");
    let mut watcher = Running(command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap());
    await_text(&project, "out.pdf", "First");

    std::fs::remove_dir_all(project.path("job")).unwrap();
    let mut messages = BufReader::new(watcher.0.stderr.take().unwrap()).lines();
    assert!(messages.any(|line| line.unwrap().starts_with("error")));
    project.write("job/programme.yaml", programme("Second"));
    await_text(&project, "out.pdf", "Second");
}

#[test]
fn watch_follows_every_source_also_when_an_editor_replaces_it() {
    let project = Project::of("include: lab/lab.yaml\ntemplate: own\ntitle: Title1", "method: error, data: d.csv")
        .with("lab/lab.yaml", "laboratory: {name: Lab1}")
        .with("own/wording/en/own.ftl", "section-conclusion = Words1")
        .with("d.csv", "reference;reading\n1;1.2341\n");
    let _watcher = Running::start(&project, "build . --watch");
    let await_text = |text: &str| await_text(&project, "programme.pdf", text);
    await_text("Title1");
    let changes =
        [("programme.yaml", "Title"), ("lab/lab.yaml", "Lab"), ("own/wording/en/own.ftl", "Words"), ("d.csv", "1.234")];
    for (round, (file, word)) in [1, 2].into_iter().flat_map(|round| changes.map(|change| (round, change))) {
        let next = format!("{word}{}", round + 1);
        project.write("saved.tmp", project.text(file).replace(&format!("{word}{round}"), &next));
        std::fs::rename(project.path("saved.tmp"), project.path(file)).unwrap();
        await_text(&next);
    }
}

#[test]
fn watch_follows_a_journal_and_what_its_instruments_share() {
    let project = Project::of("include: lab.yaml\ntemplate: own\neach: {data: j.csv, serial: No}", "method: error")
        .with("lab.yaml", "laboratory: {name: Lab1}")
        .with("own/wording/en/own.ftl", "section-conclusion = Words1")
        .with("j.csv", "No;reference;reading\nA;1;1.1\nB;1;1.2341\n");
    let _watcher = Running::start(&project, "build . --watch");
    await_text(&project, "programme/B.pdf", "Lab1");
    for (file, word) in [("lab.yaml", "Lab"), ("own/wording/en/own.ftl", "Words"), ("j.csv", "1.234")] {
        project.edit(file, &format!("{word}1"), &format!("{word}2"));
        await_text(&project, "programme/B.pdf", &format!("{word}2"));
    }
    project.write("j.csv", project.text("j.csv") + "C;1;1.5678\n");
    await_text(&project, "programme/C.pdf", "1.5678");
}

#[test]
fn a_killed_build_leaves_a_whole_protocol() {
    let project = Project::example("dosimeter");
    let began = Instant::now();
    project.run("build . --set protocol.number=new").ends(0);
    let (whole_run, new) = (began.elapsed(), project.read("programme.pdf"));
    project.run("build .").ends(0);
    let old = project.read("programme.pdf");
    for tenths in 0..12 {
        project.write("programme.pdf", &old);
        let build = Running::start(&project, "build . --set protocol.number=new");
        std::thread::sleep(whole_run * tenths / 10);
        drop(build);
        assert!([&old, &new].contains(&&project.read("programme.pdf")));
    }
    // A file written in place would change under its other name too.
    project.write("programme.pdf", &old);
    std::fs::hard_link(project.path("programme.pdf"), project.path("link.pdf")).unwrap();
    project.run("build . --set protocol.number=new").ends(0);
    assert!(project.read("link.pdf") == old && project.read("programme.pdf") == new);
}
