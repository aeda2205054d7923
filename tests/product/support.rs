//! A project in a temporary folder, and ways to read what the tool makes of it.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const HEAD: &str = "format: 1\nlanguage: en\ninstrument: {name: Meter}\n";
/// Student's two-sided 95 % quantile for 1, 2 and 3 degrees of freedom.
pub const T: [f64; 3] = [12.706_204_736, 4.302_652_730, 3.182_446_305];

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The folders of `specs/` that hold a programme.
pub fn examples() -> Vec<String> {
    let folders = std::fs::read_dir(repository("specs")).unwrap().map(|entry| entry.unwrap().path());
    let folders = folders.filter(|folder| folder.join("programme.yaml").exists());
    let mut names: Vec<String> = folders.map(|folder| folder.file_name().unwrap().to_str().unwrap().into()).collect();
    names.sort();
    names
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let run =
            Run { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) };
        assert!(!run.err.contains('⟦') && !run.out.contains('⟦'), "a text is missing: {}{}", run.err, run.out);
        run
    }

    #[track_caller]
    pub fn ends(self, status: i32) -> Run {
        assert_eq!(self.status, status, "{}{}", self.err, self.out.chars().take(2000).collect::<String>());
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(self.out.contains(text) || self.err.contains(text), "no “{text}” in:\n{}{}", self.err, self.out);
        self
    }
}

pub struct Project(tempfile::TempDir);

impl Project {
    pub fn new() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    /// `programme.yaml` with one characteristic, whose keys are given as in a flow map, under more top-level keys.
    pub fn of(top: &str, keys: &str) -> Project {
        Project::new().with("programme.yaml", format!("{HEAD}{top}\ncharacteristics:\n  - {{id: c, {keys}}}\n"))
    }

    pub fn example(name: &str) -> Project {
        Project::new().with_copy(&format!("specs/{name}"), "")
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Project {
        self.write(name, bytes);
        self
    }

    pub fn with_copy(self, from: &str, to: &str) -> Project {
        std::fs::read_dir(repository(from)).unwrap().map(Result::unwrap).fold(self, |project, entry| {
            let name = entry.file_name().into_string().unwrap();
            let target = Path::new(to).join(&name).to_str().unwrap().to_owned();
            match entry.path() {
                path if path.is_dir() => project.with_copy(&format!("{from}/{name}"), &target),
                _ if name.ends_with(".pdf") => project,
                path => project.with(&target, std::fs::read(path).unwrap()),
            }
        })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "no “{old}” in {name}");
        self.write(name, self.text(name).replacen(old, new, 1));
    }

    /// The tool, with arguments that spaces separate.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_protokol"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("LC_ALL", "C").env_remove("SOURCE_DATE_EPOCH");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn eval(&self) -> Record {
        Record(serde_json::from_str(&self.run("eval programme.yaml").ends(0).out).unwrap())
    }

    /// Each error of a refused run, as `code file:line`.
    #[track_caller]
    pub fn errors(&self, arguments: &str) -> Vec<String> {
        self.messages(arguments, 2, "error")
    }

    /// The same for the warnings of a run that succeeds.
    #[track_caller]
    pub fn warnings(&self, arguments: &str) -> Vec<String> {
        self.messages(arguments, 0, "warning")
    }

    #[track_caller]
    fn messages(&self, arguments: &str, status: i32, severity: &str) -> Vec<String> {
        let run = self.run(&format!("{arguments} --message-format json")).ends(status);
        let all = run.err.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let chosen = all.filter(|message| message["severity"] == severity);
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        chosen.map(|told| format!("{} {}:{}", text(&told["code"]), text(&told["file"]), told["line"])).collect()
    }
}

#[track_caller]
pub fn eval(keys: &str) -> Record {
    Project::of("", keys).eval()
}

pub struct Record(pub Value);

impl Record {
    /// A field of the first characteristic: `sd` is a result, and `0.sd` belongs to the first point.
    pub fn get(&self, name: &str) -> &Value {
        let first = &self.0["characteristics"][0];
        match name.split_once('.') {
            Some((point, name)) => &first["points"][point.parse::<usize>().unwrap()][name],
            None => &first["results"][name],
        }
    }

    #[track_caller]
    pub fn number(&self, name: &str) -> f64 {
        self.get(name).as_f64().unwrap_or_else(|| panic!("no number {name}"))
    }

    #[track_caller]
    pub fn has(&self, name: &str, expected: f64) -> &Record {
        self.near(name, expected, 1e-8 * expected.abs().max(1e-4))
    }

    #[track_caller]
    pub fn near(&self, name: &str, expected: f64, within: f64) -> &Record {
        assert!((self.number(name) - expected).abs() <= within, "{name} is {}, not {expected}", self.number(name));
        self
    }

    #[track_caller]
    pub fn is(&self, verdict: &str) -> &Record {
        assert_eq!(self.0["verdict"], verdict);
        self
    }

    /// The first characteristic's requirement of this code; the worst, if it has several.
    #[track_caller]
    pub fn requirement(&self, code: &str) -> &Value {
        let all = self.0["characteristics"][0]["requirements"].as_array().unwrap();
        let own = all.iter().filter(|requirement| requirement["code"] == code);
        own.min_by_key(|requirement| requirement["status"] == "met").unwrap_or_else(|| panic!("no {code} in {all:?}"))
    }

    #[track_caller]
    pub fn finds(&self, code: &str, status: &str) -> &Record {
        assert_eq!(self.requirement(code)["status"], status, "{code}");
        self
    }

    pub fn warns_of(&self, code: &str) -> bool {
        self.0["warnings"].as_array().unwrap().iter().any(|warning| warning["code"] == code)
    }

    #[track_caller]
    pub fn warns(&self, code: &str) -> &Record {
        assert!(self.warns_of(code), "no {code} in {}", self.0["warnings"]);
        self
    }
}

/// The root of a sum of squares.
pub fn rss(parts: &[f64]) -> f64 {
    parts.iter().map(|part| part * part).sum::<f64>().sqrt()
}

/// One characteristic whose data are `table`, with more keys for `data`.
pub fn with_table(keys: &str, options: &str, table: impl AsRef<[u8]>) -> Project {
    Project::of("", &format!("{keys}, data: {{file: d, {options}}}")).with("d", table)
}
