//! The headings of a blank form, and what is known of its rows before anything is measured.

use crate::bench::Form;
use crate::data::{self, Column, Group, Kind, Setting};
use crate::diagnostic::{Catalogue, Language, Result, msg};
use crate::programme::{Located, Text};
use crate::quantity::Decimal;
use crate::source::limits;

/// The rows of a form whose programme does not say how many there will be.
pub const SPARE_ROWS: usize = 10;

pub fn heading(form: &Form, column: &Column, language: Language) -> String {
    let usual = if language == Language::Ru { data::usual_heading(&column.name) } else { &column.name };
    form.keys.heading_of(&column.name).map_or(usual.to_owned(), |own| own.value.0)
}

/// The columns that stand before the method's: a journal's own, and those of `by`.
pub fn leading(form: &Form, language: Language) -> Vec<String> {
    let is_own = |name: &&Located<Text>| form.expected().iter().any(|column| column.name == name.0);
    let names = form.keys.split.carried.iter().chain(&form.keys.split.by).filter(|name| !is_own(name));
    let usual = |name: &str| {
        if language == Language::Ru && name == "direction" { data::usual_heading(name) } else { name }.to_owned()
    };
    names.map(|name| usual(name)).collect()
}

/// The rows of each planned group in turn, after the cells of the leading columns.
pub fn by_groups(
    form: &Form,
    words: &Catalogue,
    rows: &dyn Fn(&Form) -> Result<Vec<Vec<String>>>,
) -> Result<Vec<Vec<String>>> {
    let (headings, whole) = (leading(form, words.language), [(Group::default(), form.clone())]);
    let mut all = Vec::new();
    for (group, own) in if form.groups.is_empty() { &whole[..] } else { &form.groups } {
        let is_under = |setting: &&Setting, heading: &String| {
            setting.column == *heading || setting.is_stroke && data::is_direction(heading)
        };
        // An interval is for the person to choose from.
        let cell = |heading| {
            group
                .0
                .iter()
                .find(|setting| is_under(setting, heading) && !setting.text.contains('…'))
                .map(|setting| setting.shown(words))
        };
        let cells: Vec<String> =
            headings.iter().map(|heading| cell(heading).unwrap_or_default().replace('\u{a0}', " ")).collect();
        all.extend(rows(own)?.into_iter().map(|row| [cells.clone(), row].concat()));
    }
    Ok(all)
}

/// The rows of the `long` layout, with what is known beforehand filled in.
pub fn long_rows(form: &Form, language: Language, number: &dyn Fn(Decimal) -> String) -> Result<Vec<Vec<String>>> {
    let columns = form.expected();
    let strokes = if language == Language::Ru { ["прямой", "обратный"] } else { ["up", "down"] };
    let least = if columns.iter().any(|column| column.name == "direction") { 2 } else { 1 };
    let repeats = form.readings.unwrap_or(if form.checkpoints.is_empty() { SPARE_ROWS } else { 1 }).max(least);
    if repeats * form.checkpoints.len().max(1) > limits::PRINTED_CELLS {
        return Err(msg!(
            "document-too-large",
            found = repeats * form.checkpoints.len().max(1),
            limit = limits::PRINTED_CELLS
        )
        .into());
    }
    let points: Vec<String> = form.checkpoints.iter().map(|point| number(point.recorded)).collect();
    let row = |point: &str, repeat: usize| {
        let cell = |(index, column): (usize, &&Column)| match column.kind {
            Kind::Key if index == 0 => point.to_owned(),
            Kind::Label if column.name == "direction" && !point.is_empty() => strokes[2 * repeat / repeats].to_owned(),
            _ => String::new(),
        };
        columns.iter().enumerate().map(cell).collect()
    };
    let points = if points.is_empty() { vec![String::new()] } else { points };
    Ok(points.iter().flat_map(|point| (0..repeats).map(|repeat| row(point, repeat)).collect::<Vec<_>>()).collect())
}
