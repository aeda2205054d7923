//! The commands that only print: `eval`, `explain`, `methods` and `schema`.

use super::Status;
use super::arguments::{Input, SchemaKind};
use super::console::{Console, JsonWriter, columns};
use crate::diagnostic::{Language, Result, msg, suggestion};
use crate::evaluation::{self, METHODS, Purpose, Traced};
use crate::job::Job;
use crate::programme::schema;
use crate::record::{Record, Step};
use serde_json::Value as Json;
use std::path::Path;

fn print_json(value: &impl serde::Serialize, console: &Console) -> Result<Status> {
    console.write(|out| {
        serde_json::to_writer_pretty(JsonWriter(&mut *out), value).map_err(Into::into).and_then(|()| writeln!(out))
    })?;
    Ok(Status::Done)
}

/// For a journal, one record a line.
pub fn eval(programme: &Path, input: &Input, console: &Console) -> Result<Status> {
    let job = Job::open(programme, &input.options()?)?;
    let Some(journal) = job.journal()? else {
        let evaluated = job.evaluate(Purpose::Protocol)?;
        console.report(&job.remarks(&evaluated));
        return print_json(&evaluated.evaluation.record, console);
    };
    console.report(journal.remarks());
    let mut status = Status::Done;
    for at in 0..journal.len() {
        match journal
            .job(at)
            .and_then(|job| job.evaluate(Purpose::Protocol).map(|evaluated| (job.remarks(&evaluated), evaluated)))
        {
            Ok((remarks, evaluated)) => {
                console.report(&remarks);
                let record = &evaluated.evaluation.record;
                console.write(|out| {
                    serde_json::to_writer(JsonWriter(&mut *out), record)
                        .map_err(Into::into)
                        .and_then(|()| writeln!(out))
                })?;
            }
            Err(faults) => {
                console.report(&faults.0);
                status = Status::BadInput;
            }
        }
    }
    Ok(status)
}

pub fn schema(kind: SchemaKind, console: &Console) -> Result<Status> {
    let schema = match kind {
        SchemaKind::Programme => evaluation::programme_schema(),
        SchemaKind::Record => schema::of_output::<Record>(),
        SchemaKind::Settings => schema::of::<crate::render::Settings>(),
    };
    // The record is read by programs, and is described in English only.
    let language = if matches!(kind, SchemaKind::Record) { Language::En } else { console.words.language };
    print_json(&schema::in_language(schema, language), console)
}

/// `path` is `id.results.name`, `id.name` or `id.points.N.name`, with `id/serial` where there are samples.
pub fn explain(programme: &Path, path: &str, input: &Input, console: &Console) -> Result<Status> {
    let job = Job::open(programme, &input.options()?)?.single()?;
    let evaluation = job.evaluate(Purpose::Protocol)?.evaluation;
    let all = &evaluation.record.characteristics;
    let names: Vec<String> = all
        .iter()
        .map(|one| one.sample.as_ref().map_or(one.id.clone(), |serial| format!("{}/{serial}", one.id)))
        .collect();
    let only = |index: usize| Some(&all[index].id).filter(|_| evaluation.record.instrument.samples.len() == 1);
    let fitting = (0..all.len()).filter_map(|index| {
        [Some(&names[index]), only(index)]
            .into_iter()
            .flatten()
            .find_map(|name| Some((index, path.strip_prefix(name)?.strip_prefix('.')?)))
    });
    let (first, _) = path.split_once('.').ok_or(msg!("explain-malformed"))?;
    let unknown = || msg!("link-unknown", id = first, remedy = suggestion(first, &names));
    let (index, rest) = fitting.min_by_key(|(_, rest)| rest.len()).ok_or_else(unknown)?;
    let (parts, number) =
        (&evaluation.ledgers[index], |text: &str| text.parse::<usize>().map_err(|_| msg!("explain-malformed")));
    let (part, name, point) = match rest.split('.').collect::<Vec<_>>()[..] {
        ["results", name] | [name] if all[index].groups.len() < 2 => (&parts[0], name, None),
        ["results", _] | [_] => return Err(msg!("explain-which-group", id = &names[index]).into()),
        ["groups", group, "results", name] | ["groups", group, name] => {
            (parts.get(number(group)?).ok_or(msg!("explain-no-group", last = parts.len() - 1))?, name, None)
        }
        ["points", point, name] => {
            let (part, point) = holding(parts, number(point)?)?;
            (part, name, Some(point))
        }
        _ => return Err(msg!("explain-malformed").into()),
    };
    let cite = |span| {
        job.files
            .cite(span)
            .map(|place| crate::diagnostic::Location { file: job.files.shown(&place.file), ..place }.to_string())
    };
    console.print(&part.ledger.explain(name, point, &console.words, &cite)?).map(|()| Status::Done)
}

/// The group that has a point, and the point's number in it. The points run group by group.
fn holding(parts: &[Traced], mut point: usize) -> Result<(&Traced, usize)> {
    for part in parts {
        if point < part.points || parts.len() == 1 {
            return Ok((part, point));
        }
        point -= part.points;
    }
    Err(msg!("explain-no-point", last = parts.iter().map(|part| part.points).sum::<usize>().saturating_sub(1)).into())
}

/// A row for each key, and for the keys inside it.
fn keys(whole: &Json, schema: &Json, prefix: &str, rows: &mut Vec<Vec<String>>) {
    let name = schema["$ref"].as_str().and_then(|reference| reference.rsplit('/').next());
    // Limits and links have one form everywhere, which the programme reference gives.
    if let Some(name) = name.filter(|name| !["Limit", "Link"].contains(name)) {
        return keys(whole, &whole["definitions"][name], prefix, rows);
    }
    for (key, inner) in schema["properties"].as_object().into_iter().flatten() {
        let required = schema["required"].as_array().is_some_and(|all| all.iter().any(|name| name == key));
        let description = inner["description"].as_str().unwrap_or_default().replace('\n', " ");
        rows.push(vec![format!("{prefix}{key}{}", if required { " *" } else { "" }), description]);
        keys(whole, inner, &format!("{prefix}{key}."), rows);
    }
    let alternatives = ["anyOf", "allOf"].into_iter().filter_map(|keyword| schema[keyword].as_array()).flatten();
    for inner in alternatives.chain(schema.get("items")).chain(schema.get("additionalProperties")) {
        keys(whole, inner, prefix, rows);
    }
}

pub fn methods(name: Option<&str>, console: &Console) -> Result<Status> {
    let Some(name) = name else {
        let rows = METHODS.iter().map(|entry| {
            vec![entry.name.to_owned(), console.text(&entry.clause.citation()), console.text(&entry.title())]
        });
        return console.print(&columns(&rows.collect::<Vec<_>>(), "")).map(|()| Status::Done);
    };
    let entry = evaluation::find(name)?;
    let (schema, mut rows) = (schema::in_language(entry.own_schema(), console.words.language), Vec::new());
    keys(&schema, &schema, "", &mut rows);
    let rows: Vec<_> = rows.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
    let mut text = format!("{name}: {} ({})\n\n", console.text(&entry.title()), console.text(&entry.clause.citation()));
    text += &format!("{}\n{}", console.text(&msg!("methods-keys")), columns(&rows, "  "));
    // The method's starter, run without data, lists its columns and formulas.
    let starter = Job::example(name, vec![format!("language={}", console.words.language.code())])
        .evaluate(Purpose::Plan)?
        .evaluation;
    let own = starter.record.characteristics.iter().zip(&starter.forms).rfind(|(one, _)| one.method == name);
    let Some((characteristic, form)) = own else { return Err(msg!("internal-fault").into()) };
    if let Some(form) = form.as_ref().filter(|_| name != "formula") {
        let row = |column: &crate::data::Column| {
            let russian = Some(crate::data::usual_heading(&column.name)).filter(|usual| *usual != column.name);
            vec![
                format!("{}{}", column.name, if column.required { " *" } else { "" }),
                russian.unwrap_or_default().to_owned(),
            ]
        };
        text += &format!(
            "\n{}\n{}",
            console.text(&msg!("methods-columns")),
            columns(&form.columns.iter().map(row).collect::<Vec<_>>(), "  ")
        );
    }
    let formulas = characteristic
        .steps
        .iter()
        .filter_map(|step| if let Step::Formula(formula) = step { Some(formula) } else { None });
    let formulas = formulas.map(|formula| {
        let written =
            formula.text.as_ref().map_or(formula.math.to_typst(), |text| format!("{} = {text}", formula.name));
        let remark = formula.remark.as_ref().map_or(String::new(), |remark| format!("; {remark}"));
        format!("  {} ({}{remark})\n      {written}\n", formula.title, formula.clause)
    });
    let formulas: String = formulas.collect();
    if !formulas.is_empty() {
        text += &format!("\n{}\n{formulas}", console.text(&msg!("methods-formulas", name = name)));
    }
    let requirements = characteristic.requirements.iter().map(|requirement| {
        let kind = if requirement.essential { msg!("requirement-essential") } else { msg!("requirement-advice") };
        vec![requirement.code.key(), console.text(&kind), format!("{} ({})", requirement.text, requirement.clause)]
    });
    let requirements: Vec<Vec<String>> = requirements.collect();
    if !requirements.is_empty() {
        text += &format!("\n{}\n{}", console.text(&msg!("methods-requirements")), columns(&requirements, "  "));
    }
    console.print(&text).map(|()| Status::Done)
}
