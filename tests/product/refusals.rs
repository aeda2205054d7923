//! What bad input is told, in full. Read a changed snapshot as the user would.

use crate::support::{HEAD, Project};

/// The messages of each case in English. The Russian ones must exist too.
fn told<'a>(cases: impl IntoIterator<Item = (&'a str, Project)>) -> String {
    let each = cases.into_iter().map(|(name, project)| {
        let [english, russian] =
            ["en", "ru"].map(|language| project.run(&format!("build programme.yaml --lang {language}")));
        assert_eq!([english.status, russian.status], [2, 2], "{name} is accepted");
        assert!(russian.err.starts_with("ошибка") && !project.path("programme.pdf").exists(), "{name}");
        format!("## {name}\n{}", english.err)
    });
    each.collect::<Vec<_>>().join("\n")
}

const ERROR: &str = "method: error, data: {rows: [[0, 1]]}";

#[test]
fn programmes() {
    let error = |more: &str| Project::of("", &format!("{ERROR}, {more}"));
    let top = |top: &str| Project::of(top, ERROR);
    let messages = told([
        ("several at once", Project::of("roundng: gum\ndecision: {compare: exakt}", "method: eror")),
        ("a Cyrillic twin in a key", error("rаnge: [0, 1]")),
        ("decimal commas in a list", error("checkpoints: [0,5, 2,5]")),
        ("a decimal comma in a map", error("limits: {error: {absolute: 0,05}}")),
        ("a decimal comma in brackets", error("limits: {error: {absolute: [0,5]}}")),
        ("a key twice", top("language: ru")),
        ("a tab", top("protocol:\n\tnumber: 1")),
        ("no such date", top("protocol: {date: 30.02.2026}")),
        ("a relative limit at zero", error("limits: {error: {relative: 1}}")),
        ("a negative limit", error("limits: {error: {absolute: x - 1}}")),
        ("an unknown name", error("limits: {error: {absolute: 2*y}}")),
        ("a limit in another quantity", error("unit: V, limits: {error: {absolute: 5 mA}}")),
        ("an unknown standard", error("standard: gama")),
        ("a character that no font has", top("title: 測")),
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn tables() {
    let table = |rows: &str| Project::of("", "method: error, unit: V, data: d.csv").with("d.csv", rows);
    let messages = told([
        ("no file", Project::of("", "method: error, data: d.cvs").with("d.csv", "")),
        ("letters for digits", table("reference;reading\n4;4.О2\n5;NaN\n")),
        ("a misspelt heading", table("reference;readng\n4;4\n")),
        ("a decimal comma under commas", table("reference,reading\n2,2,01\n")),
        ("a blank reference", table("reference;reading\n1;1\n;2\n")),
        ("an unlabelled sum", table("reference;reading\n1;1.1\n2;2.1\n4;4.2\n5;5.2\n12;12.6\n")),
        ("two columns that fit", table("reference;reading;Показание;reading\n1;1;1;1\n")),
        ("another quantity", table("reference;reading, mA\n1;1\n")),
        ("two tables", table("reference;reading\n1;1\n\nAfter repair\nreference;reading\n1;1.1\n")),
        ("an overload", table("reference,reading\n1,+9.90000000E+37\n")),
        ("a name before each row", table("reference;reading\na;1;1.1\nb;2;2.1\n")),
        ("two units", table("reference;reading, mV\nV;kV\n1;1\n")),
        (
            "a separator that does not suit",
            Project::of("", "method: error, data: {file: d.csv, separator: tab}")
                .with("d.csv", "reference;reading\n1;1\n"),
        ),
        ("a broken workbook", table("PK\x03\x04")),
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn calculations() {
    let of = |keys: &str| Project::of("", keys);
    let line = "data: {rows: [[1, 1], [2, 2.1], [3, 2.9], [4, 4.2]]}";
    let inputs = "inputs: {a: {value: 1, u: 1}, b: {value: 1, u: 1}, c: {value: 1, u: 1}}";
    let pairs = "[{between: [a, b], r: 0.9}, {between: [b, c], r: 0.9}, {between: [a, c], r: -0.9}]";
    let ends = "lower: {value: 1, error: 0.1}, upper: {value: 2, error: 0.1}";
    let cycle = "  - {id: a, method: budget, model: x, inputs: {x: {from: b}}}\n  - {id: b, method: budget, model: x, inputs: {x: {from: a}}}";
    let dynamic = "systematic: {limit: 1}, coverage: {probability: 0.95}, dynamic: {transfer: 1/(1 + s), spectrum: 1}";
    let messages = told([
        ("too few points", of(&format!("method: fit, model: cubic, {line}"))),
        (
            "parameters that cannot be told apart",
            of(&format!("method: fit, model: a1*a2*x, start: {{a1: 1, a2: 1}}, {line}")),
        ),
        (
            "two roots",
            of("method: fit, model: quadratic, invert: [1], data: {rows: [[-2, 4], [-1, 1], [0, 0], [2, 4]]}"),
        ),
        ("a cycle", Project::new().with("programme.yaml", format!("{HEAD}characteristics:\n{cycle}\n"))),
        ("a wrong dimension", of("method: formula, constants: {U: 1 V, I: 1 A}, results: {r: U + I}")),
        ("no finite value", of("method: formula, results: {r: 1/(2 - 2)}")),
        ("impossible correlations", of(&format!("method: budget, model: a + b + c, {inputs}, correlations: {pairs}"))),
        (
            "undefined trials",
            of(&format!("method: budget, model: sqrt(a*b*c), {inputs}, monte_carlo: {{trials: 1000, seed: 1}}")),
        ),
        (
            "outside the bracket",
            of(&format!("method: rm-bracketing, {ends}, data: {{rows: [[1, 3, 2], [1, 3.1, 2]]}}")),
        ),
        (
            "half a pair",
            of("method: rm-differential, reference: {value: 1, error: 0.1}, data: d.csv")
                .with("d.csv", "candidate;reference\n1;1\n2;\n3;3\n"),
        ),
        ("a divergent integral", of(&format!("method: operating-moments, {dynamic}"))),
    ]);
    insta::assert_snapshot!(messages);
}
