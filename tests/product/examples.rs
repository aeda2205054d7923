//! The standards' worked examples, and every programme in `specs/`.

use crate::pdf::{self, assert_shows};
use crate::support::{Project, examples, repository};
use serde_json::Value;
use std::collections::BTreeSet;

#[test]
#[expect(clippy::approx_constant, reason = "0.318 is the table's figure")]
fn the_dosimeter_gives_table_v1_of_mi_3592() {
    // X₀, then the mean, s, σ* and Θ* as printed, then one unit of their last digit.
    let table = [
        (0.2, [0.211, 0.031, 0.043, 0.03], 0.005),
        (0.45, [0.471, 0.062, 0.085, 0.05], 0.005),
        (1.95, [1.878, 0.232, 0.318, 0.19], 0.005),
        (9.94, [10.406, 1.005, 1.38, 0.99], 0.005),
        (19.6, [19.887, 0.835, 1.14, 0.90], 0.01),
        (173.0, [170.95, 6.59, 9.03, 7.23], 0.01),
        (1047.0, [1020.60, 31.73, 43.49, 55.59], 0.01),
        (1e6, [996_700.0, 39_208.0, 53_731.0, 33_511.0], 1.0),
        (2e6, [2_017_000.0, 86_760.0, 118_897.0, 79_871.0], 1.0),
        (5e6, [5_058_500.0, 171_227.0, 234_651.0, 202_798.0], 1.0),
        (1e7, [10_154_000.0, 405_338.0, 555_479.0, 459_921.0], 1.0),
    ];
    let record = Project::example("dosimeter").eval();
    for (point, (reference, printed, within)) in table.into_iter().enumerate() {
        record.has(&format!("{point}.reference"), reference);
        for (name, figure) in ["mean", "sd", "sd_bound", "systematic_bound"].into_iter().zip(printed) {
            record.near(&format!("{point}.{name}"), figure, within);
        }
    }
    record.is("fails");
}

#[test]
fn selftest_agrees_with_every_published_figure() {
    let project = Project::new();
    let run = project.run("selftest").ends(0).says("Outside their allowance: 0");
    let published: Value = serde_yaml::from_slice(&std::fs::read(repository("specs/published.yaml")).unwrap()).unwrap();
    let figures = published.as_array().unwrap().iter().flat_map(|example| example["figures"].as_array().unwrap());
    run.says(&format!("compared: {}.", figures.map(|row| row["printed"].as_array().unwrap().len()).sum::<usize>()));
    assert_shows(&pdf::pages(&project.read("selftest.pdf")), "50 000 838");
}

/// Everything that a characteristic's steps would show as plain text.
fn shown(steps: &Value) -> Vec<&str> {
    let list = |value: &'_ Value| value.as_array().map_or(0, Vec::len);
    let mut texts = Vec::new();
    for step in steps.as_array().unwrap() {
        for column in
            (0..list(&step["columns"])).map(|at| &step["columns"][at]).filter(|column| list(&column["symbols"]) == 0)
        {
            texts.extend(column["cells"].as_array().unwrap().iter().filter_map(Value::as_str));
        }
        texts.extend((0..list(&step["items"])).filter_map(|at| step["items"][at]["shown"].as_str()));
    }
    texts
}

/// Each number in a packed text, read at every length, since neighbouring cells run together.
/// It may stand in %, or in the larger unit that its checkpoint was given in.
fn shows_number(text: &str, value: f64) -> bool {
    let text = text.replace(',', ".");
    let plain = |scale: f64| (0..14).map(move |decimals| format!("{:.decimals$}", value.abs() * scale));
    let precise = |spelt: &String| spelt.trim_start_matches(['0', '.']).replace('.', "").len() >= 2;
    let mantissas =
        (1..9).map(|decimals| format!("{:.decimals$e}", value.abs()).split('e').next().unwrap().to_owned() + "·10");
    let mut spellings = [1.0, 100.0, 1e-3, 1e-6].into_iter().flat_map(plain).filter(precise).chain(mantissas).chain(
        [value.abs().to_string(), ((value.abs() * 1e9).round() / 1e9).to_string()]
            .into_iter()
            .filter(|own| own != "0" || value == 0.0),
    );
    spellings.any(|spelt| text.contains(&spelt))
}

#[test]
fn every_example_builds_and_shows_every_reading_and_result() {
    for name in examples() {
        let project = Project::example(&name);
        project.run("build .").ends(0);
        let (record, pages) = (project.eval().0, pdf::pages(&project.read("programme.pdf")));
        let text = pages.concat();
        assert!(!text.contains('⟦'), "{name}");
        for characteristic in record["characteristics"].as_array().unwrap() {
            shown(&characteristic["steps"]).iter().for_each(|cell| assert_shows(&pages, cell));
            // A brief protocol leaves its intermediate results to the record.
            if characteristic.get("calculation").is_some() {
                continue;
            }
            let maps = characteristic["points"].as_array().unwrap().iter().chain([&characteristic["results"]]);
            for (key, value) in maps.flat_map(|map| map.as_object().unwrap()) {
                assert!(value.as_f64().is_none_or(|value| shows_number(&text, value)), "{name}: {key} = {value}");
            }
        }
    }
}

#[test]
fn the_dosimeters_readings_are_printed_as_they_were_recorded() {
    let project = Project::example("dosimeter");
    project.run("build .").ends(0);
    let (table, pages) = (project.text("dose.csv"), pdf::pages(&project.read("programme.pdf")));
    let readings: Vec<&str> = table.lines().skip(2).map(|line| line.split(';').nth(1).unwrap()).collect();
    assert_eq!(readings.len(), 220);
    // The protocol has a column for each checkpoint; the first six stand side by side.
    for row in 0..20 {
        assert_shows(&pages, &(0..6).map(|point| readings[20 * point + row]).collect::<String>());
    }
    readings.iter().for_each(|reading| assert_shows(&pages, reading));
}

#[test]
fn every_example_has_a_plan_in_english() {
    for name in examples() {
        let project = Project::example(&name);
        project.run("plan . --set language=en --forms forms").ends(0);
        let text = pdf::pages(&project.read("programme.plan.pdf")).concat();
        assert!(text.contains("Sheet1of") && !text.contains('⟦') && !text.contains("NaN"), "{name}");
        project.run("eval . --set language=en").ends(0);
    }
}

#[test]
fn every_method_has_a_description_and_a_starter_that_passes_check() {
    let project = Project::new();
    let list = project.run("methods").ends(0).out;
    let names: Vec<&str> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names.len(), 31);
    for name in names {
        project.run(&format!("methods {name} --lang ru")).ends(0);
        project.run(&format!("init {name} --method {name}")).ends(0);
        project.run(&format!("check {name} --lang ru")).ends(0);
        assert!(project.text(&format!("{name}/programme.yaml")).contains(&format!("method: {name}")));
    }
}

#[test]
fn the_two_catalogues_have_the_same_entries_and_variables() {
    for file in ["messages", "command-messages", "document", "methods"] {
        let [ru, en] = ["ru", "en"].map(|language| {
            let text =
                std::fs::read_to_string(repository(&format!("templates/wording/{language}/{file}.ftl"))).unwrap();
            let (mut found, mut key) = (BTreeSet::new(), "");
            for line in text.lines().filter(|line| !line.starts_with('#')) {
                key = line.split_once(" =").map(|(own, _)| own).filter(|own| !own.starts_with(' ')).unwrap_or(key);
                let variables = line.split('$').skip(1).filter_map(|rest| rest.split(' ').next());
                found.extend(
                    variables
                        .chain(line.trim().starts_with(".hint").then_some(".hint"))
                        .chain([""])
                        .map(|part| format!("{key} {part}")),
                );
            }
            found
        });
        assert_eq!(ru.symmetric_difference(&en).collect::<Vec<_>>(), Vec::<&String>::new());
    }
}
