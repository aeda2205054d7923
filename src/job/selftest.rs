//! Recomputes the worked examples of the standards, and sets the report that validates the software.

use super::Job;
use crate::diagnostic::{Catalogue, Language, Result, Span, msg};
use crate::evaluation::Purpose;
use crate::programme::{Date, read_yaml};
use crate::quantity::{Decimal, Quantity};
use crate::record::{Record, Table, TableColumn};
use crate::render::{self, Bundle, Content, Template};
use crate::source::{Files, Role};
use minijinja::value::Serde;
use serde::{Deserialize, Serialize};

const PUBLISHED: &str = "published.yaml";

#[derive(Deserialize)]
struct Example {
    example: String,
    /// The catalogue's key of its title; the attribute `hint` explains any misprint.
    source: String,
    figures: Vec<Figures>,
}

#[derive(Deserialize)]
struct Figures {
    /// As `explain` takes it; `*` stands for each point in turn.
    path: String,
    printed: Vec<String>,
    /// By default one unit of the last printed digit.
    within: Option<f64>,
}

#[derive(Serialize)]
pub struct Section {
    pub title: String,
    remark: Option<String>,
    pub table: Table,
}

fn lookup(record: &Record, path: &str) -> Option<f64> {
    let parts: Vec<&str> = path.split('.').collect();
    let characteristic = record.characteristics.iter().find(|one| one.id == parts[0])?;
    match parts[1..] {
        ["results", name] => characteristic.results.number(name),
        ["points", index, name] => characteristic.points.get(index.parse::<usize>().ok()?)?.values.number(name),
        _ => None,
    }
}

fn section(example: &Example, words: &Catalogue) -> Result<Section> {
    let record = Job::example(&example.example, Vec::new()).evaluate(Purpose::Protocol)?.evaluation.record;
    let (mut rows, mut marked) = (Vec::<[String; 6]>::new(), Vec::new());
    for figures in &example.figures {
        for (index, printed) in figures.printed.iter().enumerate() {
            let path = figures.path.replace('*', &index.to_string());
            let printed = Quantity::parse(printed).ok_or(msg!("internal-fault"))?.number;
            let computed = lookup(&record, &path).ok_or(msg!("internal-fault"))?;
            let (within, difference) =
                (figures.within.unwrap_or(Decimal::new(1, printed.exponent).get()), computed - printed.get());
            let agrees = crate::quantity::compare(difference.abs(), within).is_le();
            marked.extend((!agrees).then_some(rows.len()));
            let finer = |value: f64| Decimal::from_f64(value, 15).rounded_to(printed.exponent - 2).show(words.language);
            let outcome = words.text(&if agrees { msg!("yes") } else { msg!("no") });
            let allowed = Decimal::from_f64(within, 3).show(words.language);
            rows.push([path, printed.show(words.language), finer(computed), finer(difference), allowed, outcome]);
        }
    }
    let titles = [
        "selftest-figure",
        "selftest-printed",
        "selftest-computed",
        "selftest-difference",
        "selftest-allowed",
        "selftest-agrees",
    ];
    let columns = titles.into_iter().enumerate().map(|(at, key)| TableColumn {
        numeric: (1..5).contains(&at),
        ..TableColumn::words(words.text(&msg!(key)), rows.iter().map(|row| row[at].clone()).collect())
    });
    let (source, columns) = (msg!(example.source.clone()), columns.collect());
    let table = Table { title: words.text(&source), columns, keys: 1, marked, ..Table::default() };
    Ok(Section { title: words.text(&source), remark: words.hint(&source), table })
}

/// The comparison of each example, and the report as a PDF.
pub fn run(language: Language, date: Option<Date>) -> Result<(Vec<Section>, Vec<u8>)> {
    let (files, template) = (Files::of_embedded(PUBLISHED), Template::built_in(language));
    let examples: Vec<Example> = read_yaml(&files, PUBLISHED, Role::Programme, Span::NOWHERE)?.0.read()?;
    let sections = crate::diagnostic::all(examples.iter().map(|example| section(example, &template.words)))?;
    let context = minijinja::context! {
        sections => Serde(&sections),
        total => sections.iter().map(|section| section.table.columns[0].cells.len()).sum::<usize>(),
        failed => sections.iter().map(|section| section.table.marked.len()).sum::<usize>(),
        settings => Serde(&template.settings),
        language => language.code(),
        version => env!("CARGO_PKG_VERSION"),
        platform => format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
    };
    let filled = render::fill(&files, &template, "selftest.typ.jinja", Content::default(), context)
        .map_err(|faults| files.located(faults))?;
    let typeset = Bundle::new(&template, filled, Vec::new(), Vec::new())
        .typeset(&files, &template, date)
        .map_err(|faults| files.located(faults))?;
    Ok((sections, typeset.pdf))
}
