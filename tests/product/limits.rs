//! Input past the stated limits, and paths outside the project.

use crate::support::{Project, Run};
use std::io::Write;

const READS: &str = "method: error, data: d.csv";

/// The code of the first error; on Linux, under a cap of 1 GB.
#[track_caller]
fn refusal(project: &Project) -> String {
    let mut command = project.command("eval . --message-format json");
    if cfg!(target_os = "linux") {
        command = std::process::Command::new("sh");
        command.args([
            "-c",
            "ulimit -v 1000000; exec \"$0\" eval . --message-format json",
            env!("CARGO_BIN_EXE_protokol"),
        ]);
    }
    let run = Run::of(command.current_dir(project.path(""))).ends(2);
    serde_json::from_str::<serde_json::Value>(run.err.lines().next().unwrap()).unwrap()["code"]
        .as_str()
        .unwrap()
        .to_owned()
}

fn bomb() -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    archive.start_file("xl/sharedStrings.xml", options).unwrap();
    (0..201).for_each(|_| archive.write_all(&vec![b' '; 1 << 20]).unwrap());
    archive.finish().unwrap().into_inner()
}

#[test]
fn each_limit_is_refused_by_name() {
    let laughs: String = (1..30).map(|n| format!("  a{n}: &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1)).collect();
    let chain = (0..70).fold(Project::of("include: 0.yaml", READS), |project, n| {
        project.with(&format!("{n}.yaml"), format!("include: {}.yaml\n", n + 1))
    });
    let large = Project::of("", READS);
    std::fs::File::create(large.path("d.csv")).unwrap().set_len(2 << 30).unwrap();
    let cases = [
        large,
        Project::of(&format!("extra:\n  a0: &a0 x\n{laughs}"), READS),
        Project::of(&format!("extra: {{a: {}{}}}", "[".repeat(100_000), "]".repeat(100_000)), READS),
        chain,
        Project::of("", READS).with("d.csv", format!("reference;reading\n{}", "1;1\n".repeat(1_500_001))),
        Project::of("", READS).with("d.csv", bomb()),
        Project::of("", &format!("method: formula, results: {{r: '{}1{}'}}", "(".repeat(1000), ")".repeat(1000))),
        Project::of(
            "",
            "method: budget, model: a, inputs: {a: {value: 1, u: 1}}, monte_carlo: {trials: 10000000000, seed: 1}",
        ),
    ];
    insta::assert_snapshot!(cases.iter().map(refusal).collect::<Vec<_>>().join("\n"));
}

#[test]
fn paths_stay_inside_the_project() {
    let outer = Project::new().with("d.csv", "reference;reading\n1;1\n");
    let programme = |path: &str| Project::of("", &format!("method: error, data: '{path}'")).read("programme.yaml");
    let mut paths = vec!["../d.csv".to_owned(), outer.path("d.csv").display().to_string()];
    outer.write("inner/programme.yaml", programme("../d.csv"));
    outer.run("eval inner --root .").ends(0);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../d.csv", outer.path("inner/link.csv")).unwrap();
        paths.push("link.csv".to_owned());
    }
    for path in paths {
        outer.write("inner/programme.yaml", programme(&path));
        let error = outer.errors("eval inner --root inner").remove(0);
        assert!(error.starts_with("file-outside") || error.starts_with("file-absolute"), "{error}");
    }
}
