//! `init`, `explain`, `diff`, `completions`, and the options that every command has.

use crate::support::{Project, Run};

fn meter() -> Project {
    let keys = "method: error, data: d.csv, limits: {error: {absolute: 0.3}}";
    Project::of("", keys).with("d.csv", "reference;reading\n10;10.1\n20;20.2\n")
}

#[test]
fn init_leads_to_a_verified_protocol_and_overwrites_nothing() {
    let project = Project::new();
    for arguments in
        ["init gauge", "check gauge/programme.yaml", "build gauge/programme.yaml", "verify gauge/programme.pdf"]
    {
        project.run(arguments).ends(0);
    }
    project.write("gauge/readings.csv", "mine");
    project.run("init gauge").ends(2);
    assert_eq!(project.text("gauge/readings.csv"), "mine");
}

#[test]
fn explain_follows_a_number_to_its_cell() {
    meter().run("explain . c.points.1.error_bound").ends(0).says("20.2 - 20").says("9.2.1, (4)").says("d.csv:3");
    meter().run("explain . c.points.1.error_bond").ends(2).says("error_bound");
}

#[test]
fn diff_compares_revisions_records_and_protocols() {
    let project = meter();
    for arguments in [
        "init -q",
        "add .",
        "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm first",
    ] {
        Run::of(std::process::Command::new("git").args(arguments.split(' ')).current_dir(project.path(""))).ends(0);
    }
    project.write("old.json", project.run("eval .").out);
    project.run("build . -o old.pdf").ends(0);
    project.run("diff HEAD:programme.yaml programme.yaml").ends(0);
    project.edit("d.csv", "20.2", "20.5");
    for old in ["HEAD:programme.yaml", "old.json", "old.pdf"] {
        let run = project.run(&format!("diff {old} programme.yaml")).ends(1).says("reference=20].bias").says("fails");
        assert!(!run.out.contains("reference=10"));
    }
    project.run("diff old.json . --format markdown").ends(1).says("|---");
    project.run("diff HEAD:. .").ends(1).says("reference=20].bias");

    // Each cause has its own message.
    project.run("diff nowhere:programme.yaml .").ends(2).says("no revision “nowhere”");
    project.run("diff HEAD:other.yaml .").ends(2).says("HEAD:other.yaml is neither");
    let with = |name: &str, value: &str| Run::of(project.command("diff HEAD:. .").env(name, value)).ends(2);
    with("PATH", "").says("git was not found");
    with("GIT_DIR", "absent").says("not in a git repository");
    let mut distrusted = project.command("diff HEAD:. .");
    distrusted.env("GIT_CONFIG_GLOBAL", project.path("none")).env("GIT_CONFIG_NOSYSTEM", "1");
    Run::of(distrusted.env("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")).ends(2).says("safe.directory");
}

#[test]
fn set_overrides_a_value_and_the_protocol_still_verifies() {
    let project = meter();
    project
        .run("build . --set characteristics.c.limits.error.absolute=0,15 --set protocol.number=007")
        .ends(0)
        .says("fails");
    project.run("verify programme.pdf").ends(0);
    crate::pdf::assert_shows(&crate::pdf::pages(&project.read("programme.pdf")), "protocol.number=007");
    project.run("eval . --set protocol.numbr=1").ends(2).says("number");
}

#[test]
fn messages_come_in_the_form_that_ci_wants() {
    let project = meter();
    project.edit("d.csv", "20.2", "2O.2");
    assert_eq!(project.errors("eval programme.yaml"), ["data-not-number d.csv:3"]);
    project.run("eval programme.yaml --message-format github").ends(2).says("::error file=d.csv,line=3");
}

#[test]
fn the_command_line_speaks_both_languages() {
    let project = Project::new();
    Run::of(project.command("build --help").env("LC_ALL", "ru_RU.UTF-8")).ends(0).says("протокол");
    project.run("biuld").ends(2).says("“build”");
    project.run("completions bash").ends(0).says("--fail-on");
}
