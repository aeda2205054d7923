//! Reads a characteristic's data, and puts its columns on the worksheet.

use super::Form;
use super::prelude::*;
use crate::data::{self, Doubt, Kind, Series, Table};
use crate::diagnostic::Span;

impl Bench<'_> {
    /// Reads the data. Before anything is measured, the table has one row of undefined values.
    pub(super) fn read(&mut self, sheet: &mut Worksheet, columns: &[Column]) -> Result<Table> {
        let keys = self.common.data.as_ref().map(|data| data.keys(self.sample));
        let readings = self.common.readings.as_ref().map(|count| count.value as usize);
        let form = Form {
            keys: keys.clone().unwrap_or_default(),
            columns: columns.to_vec(),
            checkpoints: Vec::new(),
            readings,
        };
        self.form = Some(form.clone());
        if let Some(keys) = &keys {
            data::validate(keys, columns, self.data_span())?;
        }
        if !sheet.measured {
            let series = form.expected().into_iter().map(unmeasured).collect();
            return Ok(Table { series, rows: 1, ..Table::default() });
        }
        let keys = keys.ok_or_else(|| self.refuse(msg!("schema-missing-key", key = "data")))?;
        let table = data::read(self.files, &keys, columns, self.data_span())?;
        if table.rows == 0 {
            self.empty = true;
            return Err(msg!("data-empty").at(table.span));
        }
        if let Some((first, _)) = table.skipped.first() {
            let rows: Vec<String> =
                table.skipped.iter().map(|(span, label)| format!("{} ({label})", self.cite(*span))).collect();
            sheet.warn_at(Code::RowSkipped, msg!("warning-row-skipped", rows = rows), *first);
        }
        for (span, doubt) in &table.doubtful {
            match doubt {
                Doubt::Column(why) => sheet.warn_at(Code::ColumnIgnored, why.clone(), *span),
                Doubt::Numbering => {
                    sheet.warn_at(Code::DoubtfulRow, msg!("warning-numbering", row = self.cite(*span)), *span)
                }
            }
        }
        if let Some(first) = table.blanks.first() {
            let cells: Vec<String> = table.blanks.iter().map(|blank| self.cite(blank.span)).collect();
            sheet.warn_at(Code::MissingReading, msg!("warning-blank", cells = cells), first.span);
        }
        Ok(table)
    }

    pub fn cite(&self, span: Span) -> String {
        let place = self.files.cite(span).unwrap_or_default();
        match place.cell {
            Some(cell) => format!("{} {cell}", place.file),
            None => format!("{}:{}", place.file, place.line),
        }
    }

    /// A table whose rows stand on their own, held against the planned number of readings.
    pub fn rows(&mut self, sheet: &mut Worksheet, columns: &[Column]) -> Result<Table> {
        let table = self.read(sheet, columns)?;
        let planned = self.common.readings.as_ref().map(|count| count.value as usize);
        if let Some(planned) = planned.filter(|planned| table.rows < *planned) {
            sheet.warn(Code::MissingReading, msg!("warning-short", found = table.rows, planned = planned));
        }
        if planned.map_or(!table.blanks.is_empty(), |planned| table.rows < planned) {
            sheet.cap(Verdict::Incomplete);
        }
        Ok(table)
    }
}

/// A column before anything is measured: one undefined value.
fn unmeasured(column: &Column) -> Series {
    let mut series = Series {
        name: column.name.clone(),
        unit: column.unit.clone(),
        recorded_unit: column.unit.clone(),
        ..Series::default()
    };
    match column.kind {
        Kind::Label => series.labels.push(Located::default()),
        _ => series.numbers.push(Datum::derived(f64::NAN)),
    }
    series
}

/// Puts a column of the data on the worksheet under its own name.
pub fn enter(sheet: &mut Worksheet, series: Series, symbol: &str, title: Message) {
    let term = term(&series.name, symbol, &series.unit).titled(title).recorded_in(&series.recorded_unit);
    sheet.given_column(term, series.numbers);
}

/// Puts the number of rows on the worksheet as `n`. Too few for an SD is an error; under `advised`, a warning.
pub fn count(bench: &Bench, sheet: &mut Worksheet, n: Term, rows: usize, advised: usize, clause: Clause) -> Result<()> {
    if sheet.measured && rows < 2 {
        return Err(msg!("too-few-readings", found = rows).at(bench.data_span()));
    }
    if rows < advised {
        sheet.warn(
            Code::FewReadings,
            msg!("warning-few-in-series", found = rows, advised = advised, clause = clause.citation()),
        );
    }
    sheet.found(n.count(), if sheet.measured { rows as f64 } else { f64::NAN }, &[], clause);
    Ok(())
}
