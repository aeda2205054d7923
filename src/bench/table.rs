//! Reads a characteristic's data, and puts its columns on the worksheet.

use super::Form;
use super::prelude::*;
use crate::data::{self, Doubt, Kind, Series, Table};
use crate::diagnostic::Span;
use crate::programme::{DataKeys, Layout, Split};

/// A protocol holds every result of the measurements.
const ALL_RESULTS: Clause = MI.at("5.2");

impl Bench<'_> {
    /// Reads the data. Before anything is measured, the table has one row of undefined values.
    pub(super) fn read(&mut self, sheet: &mut Worksheet, columns: &[Column]) -> Result<Table> {
        let keys = self.data_keys(columns)?;
        let form = Form {
            keys: keys.clone().unwrap_or_default(),
            span: self.data_span(),
            columns: columns.to_vec(),
            checkpoints: Vec::new(),
            listed: self.common.listed_checkpoints().to_vec(),
            readings: self.planned_readings(),
            groups: Vec::new(),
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
        let mut table = data::read(self.files, &keys, columns, self.data_span())?;
        if table.rows == 0 {
            self.empty = true;
            return Err(msg!("data-empty").at(table.span));
        }
        self.state_doubts(sheet, &table);
        self.carried_series.0 = std::mem::take(&mut table.carried);
        Ok(table)
    }

    /// The keys of its table, for this sample and group. In a journal, one that names no other file reads the instrument's rows.
    fn data_keys(&self, columns: &[Column]) -> Result<Option<DataKeys>> {
        let part = Some(self.group.0.iter().map(|setting| setting.text.clone()).collect::<Vec<_>>())
            .filter(|part| !part.is_empty());
        let mut split = Split { by: self.common.by.to_vec(), part, carried: self.carried.to_vec(), is_journal: false };
        let own = self.common.data.as_ref().map(|data| data.keys(self.sample));
        let Some(each) = &self.head.each else { return Ok(own.map(|own| DataKeys { split, ..own })) };
        let (own, (shared, journal)) = (own.unwrap_or_default(), each.keys()?);
        let name = |path: &Located<Text>| self.files.resolve_data(path, path.span).ok();
        if own.rows.is_some() || own.file.as_ref().is_some_and(|path| name(path) != name(&journal)) {
            return Ok(Some(DataKeys { split, ..own }));
        }
        if own.range.is_some() || own.encoding.is_some() || own.separator.is_some() {
            return Err(msg!("journal-own-key").at(self.data_span()));
        }

        // The columns that the journal itself uses are no strangers to the table.
        let is_same_sheet = own.sheet.is_none() || own.sheet.as_deref() == shared.sheet.as_deref();
        split.carried.extend([&each.serial].into_iter().chain(each.with.values().filter(|_| is_same_sheet)).cloned());
        split.is_journal = true;
        let mut mapped = shared.columns;
        mapped.retain(|name, _| is_same_sheet && columns.iter().any(|column| column.name == *name));
        mapped.extend(own.columns);
        Ok(Some(DataKeys {
            file: Some(journal),
            layout: if own.layout == Layout::Long && is_same_sheet { shared.layout } else { own.layout },
            columns: mapped,
            decimal: own.decimal.or(shared.decimal),
            fill_down: own.fill_down || shared.fill_down,
            split,
            ..own
        }))
    }

    /// Enters the columns that were only carried along, as words: for each point, its different cells.
    pub fn enter_carried(&self, sheet: &mut Worksheet) {
        let (carried, points) = &self.carried_series;
        for series in carried.iter().filter(|series| self.carried.iter().any(|name| name.0 == series.name)) {
            let cell = |row: usize| match series.labels.get(row) {
                Some(label) => data::in_document(label, sheet.language()),
                None => series.numbers[row].recorded.show(sheet.language()),
            };
            let of_point = |rows: &Vec<usize>| {
                let cells: indexmap::IndexSet<String> =
                    rows.iter().map(|row| cell(*row)).filter(|text| !text.is_empty()).collect();
                Vec::from_iter(cells).join("; ")
            };
            let cells = match points.is_empty() {
                true => (0..series.labels.len().max(series.numbers.len())).map(cell).collect(),
                false => points.iter().map(of_point).collect(),
            };
            sheet.labels(term(&series.name, "", PLAIN).titled(Message::verbatim(&series.heading)).hidden(), cells);
        }
    }

    /// What may not have been read as it was meant. These requirements are listed only where they are not met.
    fn state_doubts(&self, sheet: &mut Worksheet, table: &Table) {
        let mut doubt = |code, text, warning, span| {
            sheet.require(Requirement::advice(code, ALL_RESULTS, text), Finding::Unmet(warning, span));
        };
        if let Some((first, _)) = table.skipped.first() {
            let rows: Vec<String> =
                table.skipped.iter().map(|(span, label)| format!("{} ({label})", self.cite(*span))).collect();
            doubt(Code::RowSkipped, msg!("need-all-rows"), msg!("warning-row-skipped", rows = rows), *first);
        }
        for (span, found) in &table.doubtful {
            match found {
                Doubt::Column(why) => doubt(Code::ColumnIgnored, msg!("need-all-columns"), why.clone(), *span),
                Doubt::Row(why) => doubt(Code::DoubtfulRow, msg!("need-only-readings"), why.clone(), *span),
                Doubt::Unit(why) => doubt(Code::DoubtfulUnit, msg!("need-known-units"), why.clone(), *span),
            }
        }
    }

    pub(super) fn planned_readings(&self) -> Option<usize> {
        self.common.readings.as_ref().map(|count| count.value as usize)
    }

    /// A blank is a missing reading, unless the planned number is there without it, or it only ends a shorter line.
    /// Says whether the data count as complete.
    pub(super) fn require_no_blanks(&self, sheet: &mut Worksheet, table: &Table) -> bool {
        let counted = self.planned_readings().is_some();
        let no_blanks = Requirement::of_readings(Code::MissingReading, ALL_RESULTS, msg!("need-no-blanks"));
        let Some(first) = table.blanks.first() else { return counted || sheet.require(no_blanks, Finding::Met) };
        let harmless = counted || table.blanks.iter().all(|blank| blank.trailing);
        let cells: Vec<String> = table.blanks.iter().map(|blank| self.cite(blank.span)).collect();
        let finding = Finding::Unmet(msg!("warning-blank", cells = cells), first.span);
        sheet.require(no_blanks.only_advice_if(harmless), finding) || harmless
    }

    pub fn cite(&self, span: Span) -> String {
        let place = self.files.cite(span).unwrap_or_default();
        match place.cell {
            Some(cell) => format!("{} {cell}", place.file),
            None => format!("{}:{}", place.file, place.line),
        }
    }

    /// A table in which `readings` counts those of one item, which [`require_each`](Self::require_each) then checks.
    pub fn read_items(&mut self, sheet: &mut Worksheet, columns: &[Column]) -> Result<Table> {
        self.read(sheet, columns).inspect(|table| _ = self.require_no_blanks(sheet, table))
    }

    pub fn require_each<'b>(&self, sheet: &mut Worksheet, counts: impl Iterator<Item = (&'b str, usize)>) {
        let Some(planned) = self.planned_readings() else { return };
        let short: Vec<&str> = counts.filter(|(_, found)| *found < planned).map(|(item, _)| item).collect();
        let counted =
            Requirement::of_readings(Code::MissingReading, Clause::OWN, msg!("need-planned-items", count = planned));
        sheet.require(
            counted,
            Finding::unmet_if(!short.is_empty(), msg!("warning-short-items", items = short, planned = planned)),
        );
    }

    /// A table whose rows stand on their own, held against the planned number of readings.
    pub fn rows(&mut self, sheet: &mut Worksheet, columns: &[Column]) -> Result<Table> {
        let table = self.read(sheet, columns)?;
        self.require_no_blanks(sheet, &table);
        if let Some(planned) = self.planned_readings() {
            let warning = msg!("warning-short", found = table.rows, planned = planned);
            let text = msg!("need-planned-series", count = planned);
            let counted = Requirement::of_readings(Code::MissingReading, Clause::OWN, text);
            sheet.require(counted, Finding::unmet_if(table.rows < planned, warning));
        }
        Ok(table)
    }
}

/// A column before anything is measured: one undefined value.
pub fn unmeasured(column: &Column) -> Series {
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
pub fn enter(sheet: &mut Worksheet, series: Series, symbol: &'static str, title: Message) {
    let term = term(&series.name, symbol, &series.unit).titled(title).recorded_in(&series.recorded_unit);
    sheet.given_column(term, series.numbers);
}

/// Puts the number of rows on the worksheet as `n`. Too few for an SD is an error; under `advised`, a warning.
pub fn count(bench: &Bench, sheet: &mut Worksheet, n: Term, rows: usize, advised: usize, clause: Clause) -> Result<()> {
    if sheet.measured && rows < 2 {
        return Err(msg!("too-few-readings", found = rows).at(bench.data_span()));
    }
    if advised > 2 {
        advise_series(sheet, Some(rows), advised, clause);
    }
    sheet.found(n.count(), if sheet.measured { rows as f64 } else { f64::NAN }, &[], clause);
    Ok(())
}

/// Advises so many readings in a series. `found` is none if the programme does not say how many there were.
pub fn advise_series(sheet: &mut Worksheet, found: Option<usize>, advised: usize, clause: Clause) {
    let finding = match found {
        Some(found) => Finding::unmet_if(
            found < advised,
            msg!("warning-few-in-series", found = found, advised = advised, clause = clause.citation()),
        ),
        None => Finding::unmet(msg!("warning-uncounted-series", advised = advised, clause = clause.citation())),
    };
    sheet.require(Requirement::advice(Code::FewReadings, clause, msg!("need-series", count = advised)), finding);
}
