//! Prints the worksheet's columns and groups as tables.

use super::Worksheet;
use crate::diagnostic::{Message, msg};
use crate::formula::{Array, plain_symbol, symbol_for};
use crate::quantity::Decimal;
use crate::record::{Step, Table, TableColumn};

pub struct Suspended {
    keys: Vec<usize>,
    pending: Vec<usize>,
}

impl Worksheet {
    /// Says which columns tell the rows apart from here on. With none, rows are numbered.
    pub fn key(&mut self, names: &[&str]) {
        self.keys = names.iter().filter_map(|name| self.index(name)).collect();
    }

    /// Sets the present table aside, to print one of something else first.
    pub fn suspend(&mut self) -> Suspended {
        Suspended { keys: std::mem::take(&mut self.keys), pending: std::mem::take(&mut self.pending) }
    }

    pub fn resume(&mut self, table: Suspended) {
        (self.keys, self.pending) = (table.keys, table.pending);
    }

    pub(super) fn table_column(&self, index: usize) -> TableColumn {
        let variable = &self.variables[index];
        let (term, rows) = (&variable.term, 0..variable.array.rows().unwrap_or(1));
        if !variable.own_units.is_empty() {
            let cells = rows.filter_map(|row| variable.in_own_unit(row, self.language()));
            return TableColumn { symbol: term.symbol.clone(), ..TableColumn::words(String::new(), cells.collect()) };
        }
        TableColumn {
            title: if term.symbol.is_empty() { self.text(&term.title) } else { String::new() },
            symbol: term.symbol.clone(),
            unit: term.table_unit().text().to_owned(),
            numeric: variable.labels.is_empty() && term.style != super::variable::Style::Flag,
            cells: rows.map(|row| variable.cell(row, &self.words)).collect(),
            symbols: variable.symbols.clone(),
            over: String::new(),
        }
    }

    pub fn numbering(&self, rows: usize) -> TableColumn {
        TableColumn::numbers(self.text(&msg!("column-number")), "", (1..=rows).map(|row| row.to_string()).collect())
    }

    /// A table that starts with the keys of its rows.
    pub(super) fn keyed_table(&mut self, title: &Message, rows: usize, more: &[usize]) -> Table {
        let keys = self.keys.iter().filter(|key| self.variables[**key].array.rows() == Some(rows));
        let keys: Vec<usize> = keys.copied().collect();
        let shown: Vec<usize> = keys.iter().chain(more.iter().filter(|index| !keys.contains(index))).copied().collect();
        let numbering = keys.is_empty().then(|| self.numbering(rows));
        let mut table = Table { title: self.text(title), keys: keys.len().max(1), ..Table::default() };
        table.columns = numbering.into_iter().chain(shown.iter().map(|index| self.table_column(*index))).collect();
        for index in shown {
            if !std::mem::replace(&mut self.variables[index].explained, true)
                && !self.variables[index].term.symbol.is_empty()
            {
                table.legend.push(self.operand_with_origin(index, None));
            }
        }
        table
    }

    /// Prints the columns computed since the last table.
    pub fn table(&mut self, title: Message) {
        self.marked_table(title, Vec::new());
    }

    /// The same, with some rows marked as failed or set aside.
    pub fn marked_table(&mut self, title: Message, marked: Vec<usize>) {
        let mut columns = std::mem::take(&mut self.pending);
        // A plan shows only what is known beforehand.
        let known = |index: &usize| {
            let variable = &self.variables[*index];
            !variable.labels.is_empty() || variable.array.values().any(|value| !value.get().is_nan())
        };
        columns.retain(|index| known(index) && !self.keys.contains(index));
        let Some(rows) = columns.first().and_then(|index| self.variables[*index].array.rows()) else { return };
        let readings = columns.iter().any(|index| !self.variables[*index].data.is_empty());
        let table = self.keyed_table(&title, rows, &columns);
        self.push_table(Table { marked, readings, ..table });
    }

    pub fn push_table(&mut self, table: Table) {
        self.done.steps.push(Step::Table(table));
    }

    /// Prints every reading of a grouped quantity as it was recorded, a column for each point.
    pub fn readings(&mut self, name: &str, title: Message) {
        let Some(index) = self.index(name).filter(|_| self.measured) else { return };
        let (variable, language) = (&self.variables[index], self.language());
        let Array::Groups(groups) = &variable.array else { return };
        let (longest, rows) = (groups.iter().map(Vec::len).max().unwrap_or(0), groups.len());
        let unit = variable.term.table_unit().clone();
        let title = if unit.is_none() { title } else { msg!("with-unit", title = title, unit = unit.text()) };
        let mut table = self.keyed_table(&title, rows, &[]);
        let data = &self.variables[index].data;
        if longest <= 5 {
            // Few readings at many points read better with a row for each point.
            table.columns.extend((0..longest).map(|item| {
                let cells =
                    data.iter().map(|group| group.get(item).map_or(String::new(), |d| d.recorded.show(language)));
                let title =
                    if longest == 1 { self.text(&self.variables[index].term.title) } else { (item + 1).to_string() };
                let over = if longest == 1 { String::new() } else { self.text(&msg!("column-reading-number")) };
                TableColumn { over, ..TableColumn::numbers(title, "", cells.collect()) }
            }));
        } else {
            let heads = std::mem::replace(&mut table.columns, vec![self.numbering(longest)]);
            let named = |head: &TableColumn| match (head.symbol.is_empty(), head.unit.is_empty()) {
                (true, _) => head.title.clone(),
                (_, bare) => {
                    let key =
                        self.keys.iter().map(|key| &self.variables[*key].term).find(|term| term.symbol == head.symbol);
                    let title = key.map(|term| self.text(&term.title)).unwrap_or_default();
                    if bare { title } else { format!("{title}, {}", head.unit) }
                }
            };
            let keys = heads.iter().map(named).collect::<Vec<_>>().join("; ");
            // Under headings in several units, the readings' own one must be said again.
            let mixed = self.keys.iter().any(|key| !self.variables[*key].own_units.is_empty()) && !unit.is_none();
            let over = if mixed {
                self.text(&msg!("column-own-units", keys = &keys, unit = unit.text()))
            } else {
                keys.clone()
            };
            table.caption = Some(self.text(&title));
            table.title = self.text(&msg!("table-by-points", title = title, keys = &keys));
            (table.keys, table.legend) = (1, Vec::new());
            table.columns.extend(data.iter().enumerate().map(|(row, group)| {
                let title = heads.iter().map(|head| head.cells[row].as_str()).collect::<Vec<_>>().join("; ");
                let cells = group.iter().map(|datum| datum.recorded.show(language));
                TableColumn { over: over.clone(), ..TableColumn::numbers(title, "", cells.collect()) }
            }));
        }
        self.push_table(Table { readings: true, ..table });
    }

    /// Prints a square matrix whose rows and columns belong to these parameters.
    pub fn matrix(&mut self, title: Message, names: &[String], digits: usize, element: &dyn Fn(usize, usize) -> f64) {
        let (symbols, plain) = names.iter().map(|name| (symbol_for(name), plain_symbol(name))).unzip();
        let heads = TableColumn { symbols, ..TableColumn::words(String::new(), plain) };
        let mut table = Table { title: self.text(&title), keys: 1, columns: vec![heads], ..Table::default() };
        table.columns.extend(names.iter().enumerate().map(|(column, name)| {
            let shown = |row| Decimal::from_f64(element(row, column), digits).show(self.language());
            let cells = (0..names.len()).map(shown).collect();
            TableColumn { symbol: symbol_for(name), ..TableColumn::numbers(String::new(), "", cells) }
        }));
        self.push_table(table);
    }
}
