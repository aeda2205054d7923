//! A blank form as the plan prints it, to be filled in by hand.

use super::rows::{by_groups, heading, leading, long_rows};
use crate::bench::Form;
use crate::data::{Column, Kind};
use crate::diagnostic::{Catalogue, msg};
use crate::quantity::Decimal;
use crate::record::{Step, Table, TableColumn};
use crate::worksheet;

/// The planned checkpoints and readings in words, and the form itself.
pub fn steps(form: &Form, several_samples: bool, words: &Catalogue) -> Vec<Step> {
    let (language, columns) = (words.language, form.expected());
    let Some(first) = columns.first() else { return Vec::new() };
    let show = |number: Decimal| number.show(language);
    let points: Vec<String> = form.checkpoints.iter().map(|point| show(point.recorded)).collect();
    let mut steps = vec![Step::Heading { text: words.text(&msg!("heading-form")) }];
    let listed = match form.listed.is_empty() {
        true => worksheet::with_unit(points.join("; "), &first.unit),
        false => worksheet::as_written(&form.listed, "; ", &first.unit, language),
    };
    let listed = msg!("plan-checkpoints", points = listed);
    let plan = [
        (!points.is_empty() && form.groups.is_empty()).then_some(listed),
        form.readings.map(|count| msg!("plan-readings", count = count)),
    ];
    steps.extend(plan.into_iter().flatten().map(|text| Step::Text { text: words.text(&text), math: Vec::new() }));
    let numbering = |rows: usize| {
        TableColumn::numbers(words.text(&msg!("column-number")), "", (1..=rows).map(|row| row.to_string()).collect())
    };
    let titled = |column: &Column| match words.knows(&format!("heading-of-{}", column.name))
        && form.keys.heading_of(&column.name).is_none()
    {
        true => words.text(&msg!(format!("heading-of-{}", column.name))),
        false => heading(form, column, language),
    };
    let mut table = Table { title: words.text(&msg!("table-form")), keys: 1, form: true, ..Table::default() };
    match form.readings.filter(|count| {
        (3..=1000).contains(count) && columns.len() == 2 && !points.is_empty() && form.groups.is_empty()
    }) {
        Some(count) => {
            let with_unit = |column: &Column| {
                [titled(column), column.unit.text().to_owned()].join(", ").trim_end_matches(", ").to_owned()
            };
            let caption = format!("{}: {}", table.title, with_unit(columns[1]));
            table.title = words.text(&msg!("table-by-points", title = &caption, keys = with_unit(first)));
            table.caption = Some(caption);
            table.columns = vec![numbering(count)];
            table.columns.extend(
                points
                    .into_iter()
                    .map(|point| TableColumn { over: with_unit(first), ..TableColumn::numbers(point, "", Vec::new()) }),
            );
        }
        None => {
            let rows = by_groups(form, words, &|own| long_rows(own, language, &show)).unwrap_or_default();
            let (leading, cells) =
                (leading(form, language), |at: usize| rows.iter().map(|row| row[at].clone()).collect());
            table.columns = vec![numbering(rows.len())];
            table
                .columns
                .extend(leading.iter().enumerate().map(|(at, title)| TableColumn::words(title.clone(), cells(at))));
            table.columns.extend(columns.iter().enumerate().map(|(at, column)| TableColumn {
                numeric: column.kind != Kind::Label,
                ..TableColumn::numbers(titled(column), column.unit.text(), cells(leading.len() + at))
            }));
        }
    }
    if several_samples {
        for title in table.caption.iter_mut().chain([&mut table.title]) {
            *title = words.text(&msg!("plan-form-serial", title = &*title));
        }
    }
    steps.push(Step::Table(table));
    steps
}
