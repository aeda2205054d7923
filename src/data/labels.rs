//! The columns that a characteristic needs beside its method's: those of `by`, and those that it only prints.

use super::group::is_direction;
use super::map::Request;
use super::{Column, Series, Table};
use crate::diagnostic::{Result, Span};
use crate::programme::{ColumnChoice, DataKeys, Located, OneOrMany};

/// A request's keys and columns, with those further ones as labels.
pub struct Labelled {
    keys: DataKeys,
    columns: Vec<Column>,
    /// How many of the columns are the method's.
    own: usize,
    span: Span,
}

impl Labelled {
    pub fn new(keys: &DataKeys, columns: &[Column], span: Span) -> Result<Labelled> {
        let mut all = Labelled { keys: keys.clone(), columns: columns.to_vec(), own: columns.len(), span };
        let names =
            keys.split.by.iter().map(|name| (name, true)).chain(keys.split.carried.iter().map(|name| (name, false)));
        for (name, divides) in names {
            if all.request()?.serving(name).is_some() {
                continue;
            }
            if is_direction(name) {
                all.columns.push(Column::label("direction").incidental());
                continue;
            }
            let column = Column::label(name);
            all.columns.push(if divides { column.optional() } else { column.incidental() });
            let choice = Located::new(OneOrMany::One(ColumnChoice::Heading(name.clone())), name.span);
            all.keys.columns.insert(name.0.clone(), choice);
        }
        Ok(all)
    }

    pub fn request(&self) -> Result<Request<'_>> {
        Request::new(&self.keys, &self.columns, self.span)
    }

    /// Leaves only the method's columns in `series`.
    pub fn sort_out(&self, table: &mut Table, request: &Request) {
        let each = self.keys.split.carried.iter().filter_map(|name| {
            let column = &self.columns[request.serving(name)?];
            let series = table.series.iter().find(|series| series.name == column.name)?;
            Some(Series { name: name.0.clone(), ..series.clone() })
        });
        table.carried = each.collect();
        table.series.retain(|series| self.columns[..self.own].iter().any(|column| column.name == series.name));
    }
}
