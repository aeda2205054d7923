//! The table of results: a row for each point, with its readings beside its error, limit and verdict.

mod chosen;
mod judged;

pub(super) use judged::Judged;

use super::Worksheet;
use super::variable::{Origin, Variable};
use crate::data::Group;
use crate::diagnostic::{Message, Result, msg};
use crate::formula::{Array, Math};
use crate::programme::{Datum, Located, ResultColumn};
use crate::record::{Printed, Step, Table, TableColumn, Verdict};

/// More readings than this share one cell.
const MOST_SIDE_BY_SIDE: usize = 6;

impl Worksheet {
    /// Names results that the default table shows after the readings.
    pub fn feature(&mut self, names: &[&str]) {
        self.featured.extend(names.iter().map(|name| name.to_string()));
    }

    /// A formula without which the table of results could not be recomputed, so that a brief protocol prints it too.
    pub fn state_briefly(&mut self, text: Message, math: Math) {
        self.done.brief.push(Step::Text { text: self.text(&text), math: vec![math] });
    }

    /// A sentence that only a brief protocol needs, as it has no formulas.
    pub fn note_briefly(&mut self, text: Message) {
        self.done.brief.push(Step::Text { text: self.text(&text), math: Vec::new() });
    }

    /// Says what each reading of a point is called there.
    pub fn name_readings(&mut self, name: &str, items: Vec<Message>) {
        if let Some(index) = self.index(name) {
            self.variables[index].items = items;
        }
    }

    /// Adds a cell, rounded as it is reported, to the one row of a method whose points are only its inputs.
    pub fn state_cell(&mut self, name: &str, column: TableColumn) {
        self.stated.push((name.to_owned(), column));
    }

    pub fn has_one_row(&self) -> bool {
        !self.stated.is_empty()
    }

    /// The number of points; none for a method with a single result.
    pub fn points(&self) -> Option<usize> {
        let public = self.variables.iter().filter(|variable| variable.term.public.is_some() && !self.has_one_row());
        public.filter_map(|own| own.array.rows()).max()
    }

    /// Makes the table of results part of what is printed.
    pub fn tabulate(&mut self, chosen: Option<&[Located<ResultColumn>]>, group: &Group) -> Result<()> {
        self.done.table = self.results_table(chosen, group)?;
        if self.done.table.is_none() {
            // With no points, the readings keep their own tables.
            let readings = self.done.steps.iter().filter(|step| matches!(step, Step::Table(table) if table.readings));
            self.done.brief.splice(0..0, readings.cloned());
        } else if self.has_one_row() && chosen.is_none() {
            // That row says all that they do.
            self.done.brief.retain(|step| !matches!(step, Step::Result { .. } | Step::Check(_)));
        }
        Ok(())
    }

    /// The table of results: of these columns, or else of the usual ones. None if the method has no numbers for one.
    pub fn results_table(&self, chosen: Option<&[Located<ResultColumn>]>, group: &Group) -> Result<Option<Table>> {
        let rows = self.points().unwrap_or(1);
        let named = chosen.into_iter().flatten().flat_map(|column| column.values());
        let named: Vec<String> = named.map(|name| name.value.0).collect();
        let (own, keys) = match chosen {
            Some(chosen) => (self.chosen_columns(chosen, group, rows)?, 1),
            None if self.has_one_row() => (self.stated_columns(), 1),
            None => self.usual_columns(rows),
        };
        if own.is_empty() {
            return Ok(None);
        }

        let unnamed = group.0.iter().filter(|setting| !named.contains(&setting.column));
        let labels = unnamed
            .map(|setting| TableColumn::words(setting.title(&self.words), vec![setting.shown(&self.words); rows]));
        let columns: Vec<TableColumn> = labels.chain(own).collect();
        let marked = (0..rows).filter(|row| self.verdict_at(*row) == Verdict::Fails).collect();
        let keys = (keys + group.0.len()).min(columns.len() - 1);
        Ok(Some(Table { title: self.text(&msg!("table-brief")), columns, keys, marked, ..Table::default() }))
    }

    /// The main check and the readings at each point, for a form that has a table of its own.
    pub fn printed_at_points(&self) -> Vec<Printed> {
        let check = self.main_check();
        let mut columns = check.map(|check| check.columns(self)).unwrap_or_default();
        let limit = check.filter(|check| check.has_limit).and_then(|_| columns.pop());
        let found = columns.pop();
        let cell =
            |column: &Option<TableColumn>, row: usize| column.as_ref().and_then(|own| own.cells.get(row).cloned());
        let readings = |row: usize| {
            let group = self.variable("reading").filter(|own| matches!(own.array, Array::Groups(_)))?.data.get(row)?;
            Some(group.iter().map(|datum| datum.recorded.show(self.language())).collect::<Vec<_>>().join("; "))
        };
        let each = (0..self.points().unwrap_or(0)).map(|row| {
            let [error, limit, readings] =
                [cell(&found, row), cell(&limit, row), readings(row)].map(|own| own.unwrap_or("—".into()));
            let limit_unit = check.map_or("", |check| check.printed_in(row).0.text()).to_owned();
            Printed { error, limit, limit_unit, readings }
        });
        each.collect()
    }

    fn verdict_at(&self, row: usize) -> Verdict {
        match self.points() {
            Some(_) => self.judged.get(row).map_or(Verdict::None, |(verdict, _)| *verdict),
            None => self.done.verdict.min(self.done.cap),
        }
    }

    fn verdict_column(&self, rows: usize) -> TableColumn {
        let cells = (0..rows).map(|row| self.text(&self.verdict_at(row).message()));
        TableColumn::words(self.text(&msg!("column-verdict")), cells.collect())
    }

    fn stated_columns(&self) -> Vec<TableColumn> {
        let verdict = self.done.is_judged.then(|| self.verdict_column(1));
        self.stated.iter().map(|(_, column)| column.clone()).chain(verdict).collect()
    }

    /// The columns, and how many of them say what a row is. There are none if the method has no numbers at points.
    fn usual_columns(&self, rows: usize) -> (Vec<TableColumn>, usize) {
        let is_shown = |index: &usize| {
            let own = &self.variables[*index];
            own.array.rows() == self.points() && own.array.rows().is_some() && !own.term.hidden
        };
        let current =
            (0..self.variables.len()).filter(|index| self.index(&self.variables[*index].term.name) == Some(*index));
        let all: Vec<usize> = current.filter(is_shown).collect();
        let keys: Vec<usize> = self.keys.iter().copied().filter(is_shown).collect();
        let checks: Vec<&Judged> = self.checks.iter().filter(|check| check.is_of(self.points())).collect();
        let has_limits = checks.iter().any(|check| check.has_limit);

        let is_recorded = |own: &Variable| matches!(own.origin, Origin::Given) && !own.data.is_empty();
        let is_result = |own: &Variable| match checks.is_empty() {
            true => own.term.public.is_some(),
            false => self.featured.contains(&own.term.name),
        };
        let others = |test: &dyn Fn(&Variable) -> bool| {
            all.iter()
                .copied()
                .filter(|index| !keys.contains(index) && test(&self.variables[*index]))
                .collect::<Vec<_>>()
        };
        let shown = [keys.clone(), others(&is_recorded), others(&|own| is_result(own) && !is_recorded(own))].concat();
        if shown.is_empty() {
            return (Vec::new(), 0);
        }

        let mut columns = Vec::from_iter(keys.is_empty().then(|| self.numbering(rows)));
        columns.extend(shown.into_iter().flat_map(|index| self.titled_columns(index)));
        columns
            .extend(checks.iter().filter(|check| check.has_limit || !has_limits).flat_map(|check| check.columns(self)));
        columns.extend((0..rows).any(|row| self.verdict_at(row) != Verdict::None).then(|| self.verdict_column(rows)));
        (columns, keys.len().max(1))
    }

    /// A quantity under its name in words, as the table has no legend. One with no name keeps its symbol.
    fn titled_columns(&self, index: usize) -> Vec<TableColumn> {
        let variable = &self.variables[index];
        if let Array::Groups(_) = variable.array {
            return self.reading_columns(variable, variable.term.table_unit().text(), &|datum| {
                datum.recorded.show(self.language())
            });
        }
        let column = self.table_column(index);
        match &*variable.term.title.key {
            "q-own-quantity" | "q-from-data" => vec![column],
            _ => vec![TableColumn { title: self.text(&variable.term.title), symbol: Math::default(), ..column }],
        }
    }

    /// A column for each reading of a point, under their common heading.
    fn reading_columns(&self, variable: &Variable, unit: &str, shown: &dyn Fn(&Datum) -> String) -> Vec<TableColumn> {
        let (title, groups) = (self.text(&variable.term.title), &variable.data);
        let longest = groups.iter().map(Vec::len).max().unwrap_or(0);
        if longest <= 1 || longest > MOST_SIDE_BY_SIDE {
            let cells = groups.iter().map(|group| group.iter().map(shown).collect::<Vec<_>>().join("; "));
            return vec![TableColumn { numeric: longest <= 1, ..TableColumn::numbers(title, unit, cells.collect()) }];
        }
        let over = if unit.is_empty() { title } else { format!("{title}, {unit}") };
        let each = (0..longest).map(|item| {
            let title = variable.items.get(item).map_or((item + 1).to_string(), |name| self.text(name));
            let cells = groups.iter().map(|group| group.get(item).map(shown).unwrap_or_default());
            TableColumn { over: over.clone(), ..TableColumn::numbers(title, "", cells.collect()) }
        });
        each.collect()
    }
}
