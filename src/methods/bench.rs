//! What a method has to hand: the common keys, the data, the standards and earlier results.

use super::export::{Export, Outcome};
use super::prelude::*;
use crate::data::{self, Doubt, Kind, Series, Table};
use crate::diagnostic::{Faults, Span};
use crate::programme::{Common, DataKeys, Head, Reference};
use crate::quantity::Reckoning;
use crate::source::Files;
use std::collections::BTreeMap;

/// The table that a characteristic expects, for `plan` to print blank and to write as a file.
#[derive(Clone, Debug)]
pub struct Form {
    pub keys: DataKeys,
    pub columns: Vec<Column>,
    pub checkpoints: Vec<Datum>,
    pub readings: Option<usize>,
}

impl Form {
    /// The columns that the table is taken to have before it exists.
    pub fn expected(&self) -> Vec<&Column> {
        let mapped = |column: &Column| self.keys.columns.contains_key(&column.name);
        self.columns.iter().filter(|column| column.required || column.usual || mapped(column)).collect()
    }
}

pub struct Bench<'a> {
    pub files: &'a Files,
    pub head: &'a Head,
    pub common: &'a Common,
    pub sample: Option<&'a str>,
    pub earlier: &'a BTreeMap<String, Outcome>,
    /// The unit of the results. If the programme names none, the data may.
    pub unit: Unit,
    pub range: Option<[Datum; 2]>,
    pub resolution: Option<Datum>,
    /// Each standard that the characteristic names, and whether a point has used it.
    pub standards: Vec<(Reference<'a>, bool)>,
    pub export: Export,
    pub form: Option<Form>,
    pub used_checkpoints: bool,
    /// The table exists and has no readings yet.
    pub empty: bool,
}

impl<'a> Bench<'a> {
    /// Reads the common keys.
    pub fn prepare(&mut self) -> Result<()> {
        let (common, mut faults) = (self.common, Faults::default());
        self.range = common.range.as_ref().and_then(|range| faults.keep(Number::ends(range, &self.unit)));
        self.standards = faults.keep(self.resolve_standards()).unwrap_or_default();
        faults.or(())
    }

    /// Reads `resolution`, which is in the unit of the readings.
    pub fn resolution_in(&mut self, unit: &Unit) -> Result<Option<Datum>> {
        self.resolution = self.common.resolution.as_ref().map(|step| step.positive(unit)).transpose()?;
        Ok(self.resolution)
    }

    /// An error at the characteristic's `id`.
    pub fn refuse(&self, message: Message) -> Faults {
        message.at(self.common.id.span)
    }

    pub fn data_span(&self) -> Span {
        self.common.data.as_ref().map_or(self.common.id.span, |data| data.span)
    }

    pub fn limit(&self, written: &Option<Tolerance>) -> Result<Option<Limit>> {
        written.as_ref().map(|written| Limit::new(written, &self.unit, self.range)).transpose()
    }

    /// The characteristic that `id` names. Doubts about its evidence pass on to this one.
    pub fn source(&self, sheet: &mut Worksheet, id: &str, span: Span) -> Result<&'a Outcome> {
        let source = self.earlier.get(id).ok_or_else(|| msg!("link-unknown", id = id, remedy = "").at(span))?;
        if source.done.cap < Verdict::Conforms {
            sheet.warn(Code::DoubtfulSource, msg!("warning-doubtful-source", title = &source.title));
            sheet.cap(Verdict::Inconclusive);
        }
        Ok(source)
    }

    /// One thing that the linked characteristic exports; `wanted` names it for the error.
    pub fn linked<T>(
        &self,
        sheet: &mut Worksheet,
        link: &Link,
        wanted: Message,
        pick: impl Fn(&'a Export) -> Option<T>,
    ) -> Result<(T, &'a Outcome)> {
        let source = self.source(sheet, &link.from, link.from.span)?;
        let refusal = || msg!("link-unsuitable", id = &link.from.0, wanted = wanted).at(link.from.span);
        Ok((pick(&source.export).ok_or_else(refusal)?, source))
    }

    /// The linked value, in `unit` if one is given, and its unit.
    pub fn estimate(
        &self,
        sheet: &mut Worksheet,
        link: &Link,
        unit: Option<&Unit>,
    ) -> Result<(Estimate, Unit, &'a str)> {
        let (found, source) = self.linked(sheet, link, msg!("link-value"), |export| export.estimate)?;
        let unit = unit.unwrap_or(&source.unit);
        let conversion = source.unit.conversion_to(unit, Reckoning::Value).map_err(|why| why.at(link.from.span))?;
        let [sd, systematic, bound] =
            [found.sd, found.systematic, found.bound].map(|part| part * conversion.factor.get());
        Ok((
            Estimate { value: conversion.apply(found.value), sd, systematic, bound, ..found },
            unit.clone(),
            &source.title,
        ))
    }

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

    /// Takes the unit that the data state, if the programme names none.
    pub fn adopt(&mut self, series: &Series) {
        if self.unit.is_none() {
            self.unit = series.unit.clone();
        }
    }

    /// Refuses the common keys that the method had no use for: ignored, they would mislead.
    pub fn refuse_unused(&self) -> Result<()> {
        let common = self.common;
        let unused = [
            ("data", common.data.as_ref().map(|key| key.span), self.form.is_some()),
            ("readings", common.readings.as_ref().map(|key| key.span), self.form.is_some()),
            ("checkpoints", common.checkpoints.as_ref().map(|key| key.span), self.used_checkpoints),
        ];
        let refusals = unused.into_iter().map(|(key, span, used)| match span {
            Some(span) if !used => Err(msg!("key-unused", key = key, method = &common.method.0).at(span)),
            _ => Ok(()),
        });
        all(refusals).map(drop)
    }
}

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
