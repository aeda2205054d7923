//! Tables of several groups, one under another.

use crate::record::{Table, TableColumn};
use std::collections::BTreeMap;

/// Lines several lists up by a key that tells their items apart. An item that is new stands before the next known one.
pub fn aligned<T, K: Ord + Clone>(lists: impl Iterator<Item = Vec<T>>, key: impl Fn(&T) -> K) -> Vec<Vec<(usize, T)>> {
    let mut places: Vec<(_, Vec<(usize, T)>)> = Vec::new();
    for (list, items) in lists.enumerate() {
        let (mut seen, mut new) = (BTreeMap::new(), Vec::new());
        for item in items {
            let own = (key(&item), *seen.entry(key(&item)).and_modify(|count| *count += 1).or_insert(0));
            match places.iter().position(|(known, _)| *known == own) {
                Some(at) => {
                    places[at].1.push((list, item));
                    places.splice(at..at, new.drain(..));
                }
                None => new.push((own, vec![(list, item)])),
            }
        }
        places.append(&mut new);
    }
    places.into_iter().map(|(_, alike)| alike).collect()
}

pub fn height(table: &Table) -> usize {
    table.columns.iter().map(|column| column.cells.len()).max().unwrap_or(0)
}

/// The unit at the end of a heading that spans columns, and the words before it.
fn split_over(column: &TableColumn) -> (&str, &str) {
    column.over.rsplit_once(", ").filter(|(_, unit)| unit.chars().count() <= 12).unwrap_or((&column.over, ""))
}

/// One column of all the tables. Where their units differ, each cell carries its own.
fn joined(alike: &[(usize, TableColumn)], heights: &[usize]) -> TableColumn {
    let first = &alike[0].1;
    let shares_unit = alike.iter().all(|(_, own)| (&own.unit, &own.over) == (&first.unit, &first.over));
    let mut column = TableColumn { cells: Vec::new(), symbols: Vec::new(), ..first.clone() };
    for (table, height) in heights.iter().enumerate() {
        let end = column.cells.len() + height;
        if let Some((_, own)) = alike.iter().find(|(own, _)| *own == table) {
            let unit = if shares_unit {
                ""
            } else if own.unit.is_empty() {
                split_over(own).1
            } else {
                &own.unit
            };
            let with_unit = |cell: &String| {
                if unit.is_empty() || cell.is_empty() { cell.clone() } else { format!("{cell}\u{a0}{unit}") }
            };
            column.cells.extend(own.cells.iter().map(with_unit));
            column.symbols.extend(own.symbols.iter().cloned());
            column.numeric &= own.numeric && shares_unit;
        }
        column.cells.resize(end, String::new());
    }
    if column.symbols.len() != column.cells.len() {
        column.symbols.clear();
    }
    if !shares_unit {
        (column.unit, column.over) = (String::new(), split_over(first).0.to_owned());
    }
    column
}

/// The rows of all the tables, under every column that any of them has.
pub fn stacked(tables: Vec<Table>) -> Option<Table> {
    let heights: Vec<usize> = tables.iter().map(height).collect();
    let mut whole = Table { columns: Vec::new(), marked: Vec::new(), legend: Vec::new(), ..tables.first()?.clone() };
    let mut above = 0;
    for (table, height) in tables.iter().zip(&heights) {
        whole.marked.extend(table.marked.iter().map(|row| above + row));
        let new = table.legend.iter().filter(|entry| whole.legend.iter().all(|known| known.symbol != entry.symbol));
        whole.legend.extend(new.cloned().collect::<Vec<_>>());
        above += height;
    }
    let signature =
        |column: &TableColumn| (column.title.clone(), column.symbol.clone(), split_over(column).0.to_owned());
    let columns = aligned(tables.into_iter().map(|table| table.columns), signature);
    Some(Table { columns: columns.iter().map(|alike| joined(alike, &heights)).collect(), ..whole })
}
