//! The readings that a budget's inputs take from the characteristic's data.

use crate::data::Series;
use crate::lineage::{Cells, Key};
use crate::methods::prelude::*;
use indexmap::IndexMap;
use std::sync::Arc;

pub struct Readings {
    pub series: Series,
    /// The same cells are the same input, in whichever characteristic.
    pub key: Key,
}

/// By heading.
pub type Columns = IndexMap<String, Readings>;

/// An input that takes its readings from a column.
pub struct Wanted<'a> {
    pub heading: &'a str,
    pub unit: Unit,
    pub is_simultaneous: bool,
}

/// Reads the columns that the inputs name.
pub fn read<'a>(bench: &mut Bench, sheet: &mut Worksheet, wanted: impl Iterator<Item = Wanted<'a>>) -> Result<Columns> {
    let (mut columns, mut any_simultaneous) = (Vec::<Column>::new(), false);
    for Wanted { heading, unit, is_simultaneous } in wanted {
        any_simultaneous |= is_simultaneous;
        if columns.iter().all(|known| known.name != heading) {
            columns.push(Column::paired(heading, &unit).family(heading));
        }
    }
    if columns.is_empty() {
        return Ok(Columns::new());
    }

    let all_series = match bench.rows(sheet, &columns) {
        Ok(mut table) => columns.iter().map(|column| table.required(&column.name)).collect(),
        Err(faults) if !any_simultaneous && faults.0.iter().any(|fault| fault.message.key == "data-unpaired") => {
            each_by_itself(bench, sheet, &columns)?
        }
        Err(faults) => return Err(faults),
    };
    let rows = all_series.iter().map(|series| series.numbers.len()).max().unwrap_or(0);
    bench.carried_series.1 = vec![(0..rows).collect()];
    Ok(all_series
        .into_iter()
        .map(|series| (series.name.clone(), Readings { key: key(bench, &series), series }))
        .collect())
}

/// Series that were not read together may differ in length.
fn each_by_itself(bench: &mut Bench, sheet: &mut Worksheet, columns: &[Column]) -> Result<Vec<Series>> {
    let (form, mut all_series, mut carried) = (bench.form.clone(), Vec::<Series>::new(), Vec::new());
    for own in columns {
        let others = columns.iter().filter(|other| other.name != own.name);
        let others = others.map(|other| Column::label(&other.name).incidental());
        let asked: Vec<Column> =
            [Column { kind: crate::data::Kind::Reading, ..own.clone() }].into_iter().chain(others).collect();
        let series = bench.rows(sheet, &asked)?.required(&own.name);
        if all_series.iter().all(|known| known.numbers.len() < series.numbers.len()) {
            carried = std::mem::take(&mut bench.carried_series.0);
        }
        all_series.push(series);
    }
    (bench.form, bench.carried_series.0) = (form, carried);
    Ok(all_series)
}

fn key(bench: &Bench, series: &Series) -> Key {
    let places: Vec<[u32; 2]> = series.numbers.iter().map(|datum| [datum.span.line, datum.span.column]).collect();
    let table = match series.numbers.first().and_then(|first| bench.files.cite(first.span)) {
        Some(place) => {
            let sheet = place.cell.as_deref().and_then(|cell| cell.rsplit_once('!')).map(|(sheet, _)| sheet);
            format!("{}!{}", place.file, sheet.unwrap_or_default())
        }
        // A plan knows only the file and the heading.
        None => {
            let file = bench.form.as_ref().and_then(|form| form.keys.file.as_ref()).map(|file| &*file.0);
            format!("{}!{}", file.unwrap_or(&bench.common.id), series.name)
        }
    };
    Key::Cells(Arc::new(Cells { table, places }))
}
