//! The tables of a programme, or one by itself, as the reader takes them.

use super::Job;
use crate::data::{self, Column, Report};
use crate::diagnostic::{Message, Result, Span, msg, suggestion};
use crate::evaluation::Purpose;
use crate::programme::{DataKeys, Layout, Located, Text};
use crate::quantity::Unit;

/// One table, under a line that says whose it is.
pub struct Reading {
    pub title: Message,
    pub report: Result<Report>,
}

impl Job {
    /// Of a journal, the first instrument shows how all are read.
    pub fn first(self) -> Result<Job> {
        if self.is_programme() { self.journal()?.map_or(Ok(self), |journal| journal.job(0)) } else { Ok(self) }
    }

    pub fn is_programme(&self) -> bool {
        [".yaml", ".yml"].iter().any(|ending| self.name.to_lowercase().ends_with(ending))
    }

    /// The table of each characteristic that has one, or of the one with this id.
    pub fn readings(&self, id: Option<&str>) -> Result<Vec<Reading>> {
        let evaluation = self.evaluate(Purpose::Plan)?.evaluation;
        let each = evaluation.record.characteristics.iter().zip(&evaluation.forms);
        let with_data = each.filter_map(|(own, form)| Some((own, form.as_ref().filter(|form| form.has_source())?)));
        let named = with_data.map(|(own, form)| {
            (own, own.sample.as_ref().map_or(own.id.clone(), |serial| format!("{}/{serial}", own.id)), form)
        });
        let named: Vec<_> = named.collect();

        let chosen = named.iter().filter(|(own, name, _)| id.is_none_or(|id| id == own.id || id == name));
        let readings = chosen.map(|(own, name, form)| {
            let file = form.keys.file.as_ref().map_or(&self.name, |path| &path.0);
            let report = data::inspect(&self.files, &form.keys, &form.columns, form.span);
            Reading { title: msg!("read-title", id = name, title = &own.title, file = file), report }
        });
        match (readings.collect::<Vec<_>>(), id) {
            (none, Some(id)) if none.is_empty() => {
                Err(msg!("read-no-such", id = id, remedy = suggestion(id, named.iter().map(|(_, name, _)| name)))
                    .into())
            }
            (none, None) if none.is_empty() => Err(msg!("read-no-data").into()),
            (readings, _) => Ok(readings),
        }
    }

    /// A file with no programme is tried as checkpoints with their readings, as one series, and then by its shape.
    pub fn reading_of_file(&self) -> Result<Reading> {
        let (none, file) = (&Unit::NONE, Some(Located::new(Text(self.name.clone()), Span::NOWHERE)));
        let at_checkpoints =
            [Column::key("reference", none), Column::reading("reading", none), Column::label("direction").incidental()];
        let attempt = |layout: Layout, columns: &[Column], method: &str| {
            let report = data::inspect(
                &self.files,
                &DataKeys { file: file.clone(), layout, ..DataKeys::default() },
                columns,
                Span::NOWHERE,
            )?;
            let title = msg!(
                "read-title-file",
                file = &self.name,
                method = method,
                layout = if layout == Layout::Long { "long" } else { "rows" }
            );
            Ok(Reading { title, report: Ok(report) })
        };
        let is_found =
            |reading: &Result<Reading>| matches!(reading, Ok(Reading { report: Ok(report), .. }) if report.has_table);
        let attempts = [
            (Layout::Long, &at_checkpoints[..], "error"),
            (Layout::Long, &at_checkpoints[1..2], "direct"),
            (Layout::Rows, &at_checkpoints, "error"),
        ];
        let found =
            attempts.into_iter().map(|(layout, columns, method)| attempt(layout, columns, method)).find(is_found);
        found.unwrap_or_else(|| attempt(Layout::Long, &at_checkpoints, "error"))
    }
}
