//! Blank forms: tables to fill in by hand, and CSV files that Russian Excel opens and `build` reads.

use super::{Evaluated, Job, write_atomically};
use crate::bench::Form;
use crate::data::{self, Column, Group, Kind, Setting};
use crate::diagnostic::{Catalogue, Diagnostic, Language, Result, Severity, Span, msg};
use crate::programme::{DataKeys, Datum, Layout, Located, Text};
use crate::quantity::Decimal;
use crate::record::{Step, Table, TableColumn};
use crate::source::{Files, Store, limits};
use crate::worksheet;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The rows of a form whose programme does not say how many there will be.
const SPARE_ROWS: usize = 10;

fn heading(form: &Form, column: &Column, language: Language) -> String {
    let usual = if language == Language::Ru { data::usual_heading(&column.name) } else { &column.name };
    form.keys.heading_of(&column.name).map_or(usual.to_owned(), |own| own.value.0)
}

/// The columns that stand before the method's: a journal's own, and those of `by`.
fn leading(form: &Form, language: Language) -> Vec<String> {
    let is_own = |name: &&Located<Text>| form.expected().iter().any(|column| column.name == name.0);
    let names = form.keys.split.carried.iter().chain(&form.keys.split.by).filter(|name| !is_own(name));
    let usual = |name: &str| {
        if language == Language::Ru && name == "direction" { data::usual_heading(name) } else { name }.to_owned()
    };
    names.map(|name| usual(name)).collect()
}

/// The rows of each planned group in turn, after the cells of the leading columns.
fn by_groups(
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
fn long_rows(form: &Form, language: Language, number: &dyn Fn(Decimal) -> String) -> Result<Vec<Vec<String>>> {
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

/// UTF-8 with a mark, semicolons and decimal commas, unless the programme's `data` says otherwise.
fn csv(form: &Form, words: &Catalogue) -> Result<Vec<u8>> {
    let (language, russian) = (words.language, words.language == Language::Ru);
    let mark = form.keys.decimal.map_or(language.decimal_mark(), |mark| mark.letter());
    let number = |number: Decimal| number.get().to_string().replace('.', &mark.to_string());
    let headings = form.expected().into_iter().map(|column| {
        let name = heading(form, column, language);
        // A leading space keeps Excel from taking a heading for a formula.
        let guard = if name.starts_with(['=', '+', '-', '@']) { " " } else { "" };
        let bare = column.unit.is_none() || name.contains([',', '(', '[']);
        if bare { format!("{guard}{name}") } else { format!("{guard}{name}, {}", column.unit.text()) }
    });
    let (leading, headings) = (leading(form, language), headings.collect::<Vec<String>>());
    let mut rows = [
        vec![[leading.clone(), headings.clone()].concat()],
        by_groups(form, words, &|own| long_rows(own, language, &number))?,
    ]
    .concat();
    if form.keys.layout != Layout::Long {
        let count = form.readings.unwrap_or(SPARE_ROWS);
        let row = |point: &Datum| [vec![number(point.recorded)], vec![String::new(); count]].concat();
        rows = vec![
            leading
                .into_iter()
                .chain(headings.into_iter().take(1))
                .chain((1..=count).map(|reading| reading.to_string()))
                .collect(),
        ];
        rows.extend(by_groups(form, words, &|own| Ok(own.checkpoints.iter().map(row).collect()))?);
        if form.keys.layout == Layout::Columns {
            rows = (0..rows[0].len()).map(|place| rows.iter().map(|row| row[place].clone()).collect()).collect();
        }
    }
    let delimiter = form.keys.separator.and_then(data::delimiter).unwrap_or(if russian { b';' } else { b',' });
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .terminator(csv::Terminator::CRLF)
        .from_writer(b"\xef\xbb\xbf".to_vec());
    rows.iter().try_for_each(|row| writer.write_record(row)).map_err(|_| msg!("internal-fault"))?;
    Ok(writer.into_inner().map_err(|_| msg!("internal-fault"))?)
}

/// Whether `bytes` hold nothing but what a form of this plan would: no reading, and no reference value of their own.
fn is_blank(form: &Form, bytes: Vec<u8>) -> bool {
    let keys = DataKeys { file: Some(Located::new(Text("form".into()), Span::NOWHERE)), ..form.keys.clone() };
    let filled =
        bytes.split(|byte| *byte == b'\n').skip(1).flat_map(|line| line.split(|byte| b";\t".contains(byte)).skip(1));
    let remarks =
        form.keys.layout == Layout::Long && filled.into_iter().any(|cell| cell.iter().any(u8::is_ascii_digit));
    let files = Files::new(Store::Memory(BTreeMap::from([("form".to_owned(), bytes)])), PathBuf::new());
    let planned = |key: f64| form.checkpoints.iter().any(|point| point.get() == key);
    let table = data::read(&files, &keys, &form.columns, Span::NOWHERE);
    !remarks
        && !form.keys.split.is_journal
        && table.is_ok_and(|table| {
            table.rows == 0
                && table.skipped.is_empty()
                && table.blanks.iter().filter_map(|blank| blank.key).all(planned)
        })
}

/// A form to write, and whether the file that is there now must stay.
pub struct Blank {
    path: PathBuf,
    bytes: Vec<u8>,
    occupied: bool,
    /// The programme reads a workbook, an instrument's export, or nothing yet, and not this file.
    unnamed: bool,
}

/// A form for each data file, under the name that the programme gives it.
pub fn prepare(job: &Job, evaluated: &Evaluated, folder: &Path) -> Result<Vec<Blank>> {
    let (record, mut blanks) = (&evaluated.evaluation.record, Vec::<Blank>::new());
    for (characteristic, form) in record.characteristics.iter().zip(&evaluated.evaluation.forms) {
        let Some(form) = form.as_ref().filter(|form| form.keys.rows.is_none()) else { continue };
        let own = [Some(&characteristic.id), characteristic.sample.as_ref()].into_iter().flatten();
        let own = own
            .map(|part| part.replace(|letter: char| !letter.is_alphanumeric() && letter != '_', "-"))
            .collect::<Vec<_>>()
            .join("-")
            + ".csv";
        let named = form.keys.file.as_ref().map(|path| job.files.resolve_data(path, path.span)).transpose()?;
        let is_text = |name: &String| {
            ![".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"].iter().any(|ending| name.to_lowercase().ends_with(ending))
        };
        let named = named.filter(|name| is_text(name) && form.keys.is_plain());
        let unnamed = named.is_none();
        let path = folder.join(named.map_or(own, |name| name.trim_start_matches("../").to_owned()));
        let bytes = csv(form, evaluated.words())?;
        let unused = |old: Vec<u8>| old == bytes || old.is_empty() || is_blank(form, old);
        let occupied = path.is_symlink() || path.exists() && !super::read_file(&path).is_ok_and(unused);
        if blanks.iter().all(|blank| blank.path != path) {
            blanks.push(Blank { path, bytes, occupied, unnamed });
        }
    }
    Ok(blanks)
}

/// Returns the paths written, and a note for each file that was left alone.
pub fn write(blanks: Vec<Blank>) -> Result<(Vec<PathBuf>, Vec<Diagnostic>)> {
    let (kept, free): (Vec<Blank>, Vec<Blank>) = blanks.into_iter().partition(|blank| blank.occupied);
    free.iter().try_for_each(|blank| write_atomically(&blank.path, &blank.bytes))?;
    let note = |key: &'static str, blank: &Blank| {
        Diagnostic::new(Severity::Note, Span::NOWHERE, msg!(key, path = blank.path.display().to_string()))
    };
    let unnamed = free.iter().filter(|blank| blank.unnamed).map(|blank| note("note-form-unnamed", blank));
    let notes = kept.iter().map(|blank| note("note-form-kept", blank)).chain(unnamed).collect();
    Ok((free.into_iter().map(|blank| blank.path).collect(), notes))
}
