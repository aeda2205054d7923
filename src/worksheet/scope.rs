//! Side calculations, which print their steps and leave the names of the worksheet as they were.

use super::Worksheet;
use super::variable::{Origin, Variable};
use crate::diagnostic::{Message, Result};
use crate::formula::Array;

impl Worksheet {
    /// What `work` names is forgotten afterwards, and the table that was being gathered goes on.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Worksheet) -> Result<T>) -> Result<T> {
        let (known, keys, pending) = (self.variables.len(), self.keys.clone(), std::mem::take(&mut self.pending));
        let outcome = work(self);
        self.variables.truncate(known);
        (self.keys, self.pending) = (keys, pending);
        outcome
    }

    /// A way that the data may take. A plan prints it under its condition (MI 3592, 5.1); a protocol has taken its own.
    pub fn branch(&mut self, condition: Message, work: impl FnOnce(&mut Worksheet) -> Result<()>) -> Result<()> {
        if self.measured {
            return Ok(());
        }
        self.note(condition);
        self.scoped(work)
    }

    /// Enters a column anew with these of its rows, for a table whose rows are not the points.
    pub fn repeat_rows(&mut self, name: &str, rows: &[usize]) {
        let Some(source) = self.variable(name).filter(|source| source.array.rows().is_some()) else { return };
        let array = Array::Column(rows.iter().map(|row| source.array.at(*row, 0)).collect());
        let data: Option<Vec<_>> = rows.iter().map(|row| source.datum(*row, 0).copied()).collect();
        let repeated = Variable {
            data: data.into_iter().collect(),
            labels: rows.iter().filter_map(|row| source.labels.get(*row).cloned()).collect(),
            own_units: rows.iter().filter_map(|row| source.own_units.get(*row).cloned()).collect(),
            explained: true,
            ..Variable::new(source.term.clone(), array, Origin::Given)
        };
        self.add(repeated);
    }

    /// The same for groups of readings: each new row is some items of an old one.
    pub fn split_groups(&mut self, name: &str, rows: &[usize], items: &[Vec<usize>]) {
        let Some(source) = self.variable(name) else { return };
        let group = |(row, items): (&usize, &Vec<usize>)| {
            items.iter().filter_map(|item| source.datum(*row, *item).copied()).collect()
        };
        let (term, groups) = (source.term.clone(), rows.iter().zip(items).map(group).collect());
        self.given_groups(term, groups);
    }

    /// Gives the rows of a column that are undefined the values of `fallback`.
    pub fn fill_undefined(&mut self, name: &str, fallback: &Array) {
        let Some(Array::Column(values)) = self.index(name).map(|index| &mut self.variables[index].array) else {
            return;
        };
        for (row, value) in values.iter_mut().enumerate().filter(|(_, value)| value.get().is_nan()) {
            *value = fallback.at(row, 0);
        }
    }
}
