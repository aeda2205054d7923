//! The columns that a programme's `table` asks for.

use super::Judged;
use crate::data::Group;
use crate::diagnostic::{Result, all, msg, suggestion};
use crate::formula::{Array, Math};
use crate::programme::{Form, Located, ResultColumn, ResultKeys, Text};
use crate::quantity::{Decimal, Unit};
use crate::record::TableColumn;
use crate::worksheet::Worksheet;
use crate::worksheet::variable::{DIGITS, Variable};

/// The names that stand for no quantity of the worksheet.
fn is_reserved(name: &str) -> bool {
    matches!(name, "verdict" | "limit" | "number") || name.starts_with("limit.")
}

impl ResultKeys {
    fn rounded(&self, exact: Decimal) -> Decimal {
        self.decimals.map_or(exact, |decimals| exact.rounded_to(-i32::from(decimals)))
    }

    fn number(&self, value: f64) -> Decimal {
        self.rounded(if self.decimals.is_some() {
            Decimal::from_f64(value, 12)
        } else {
            Decimal::significant(value, DIGITS)
        })
    }
}

impl Worksheet {
    /// A result by its name in the record, else any quantity.
    fn result_named(&self, name: &str) -> Option<usize> {
        let fits = |own: &Variable| !self.has_one_row() || own.array.rows().is_none();
        self.variables
            .iter()
            .rposition(|own| own.term.public.as_deref() == Some(name) && fits(own))
            .or(self.index(name))
    }

    pub fn result_names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().filter_map(|variable| variable.term.public.as_deref()).chain(["limit", "verdict"])
    }

    /// Whether a table can show this without a column of the data.
    pub fn can_show(&self, name: &str) -> bool {
        is_reserved(name) || self.result_named(name).is_some()
    }

    pub(super) fn chosen_columns(
        &self,
        chosen: &[Located<ResultColumn>],
        group: &Group,
        rows: usize,
    ) -> Result<Vec<TableColumn>> {
        let each = chosen.iter().map(|written| {
            let keys = written.described();
            match (&keys.value, &keys.title) {
                (Some(name), _) if keys.columns.is_empty() => self.chosen_column(name, &keys, group, rows),
                (None, Some(title)) if !keys.columns.is_empty() && keys.unit.is_none() && keys.decimals.is_none() => {
                    let under = self.chosen_columns(&keys.columns, group, rows)?;
                    Ok(under.into_iter().map(|column| TableColumn { over: title.0.clone(), ..column }).collect())
                }
                _ => Err(msg!("table-column-keys").at(written.span)),
            }
        });
        Ok(all(each)?.concat())
    }

    fn chosen_column(
        &self,
        name: &Located<Text>,
        keys: &ResultKeys,
        group: &Group,
        rows: usize,
    ) -> Result<Vec<TableColumn>> {
        let setting = group.0.iter().find(|setting| setting.column == name.0);
        let is_plain = keys.unit.is_none() && keys.decimals.is_none();
        let stated = self.stated.iter().find(|(own, _)| *own == name.0 && (is_plain || own == "limit"));
        let mut columns = match (setting, self.result_named(name), &*name.0) {
            (Some(setting), ..) => {
                vec![TableColumn::words(setting.title(&self.words), vec![setting.shown(&self.words); rows])]
            }
            _ if let Some((_, column)) = stated => vec![column.clone()],
            (_, _, "verdict") => vec![self.verdict_column(rows)],
            (_, Some(index), _) => self.quantity_columns(index, name, keys, rows)?,
            (_, _, "number") => vec![self.numbering(rows)],
            (.., reserved) if is_reserved(reserved) => vec![self.chosen_limit(name, keys)?],
            // Other data would have given it: an SD needs repeated readings.
            _ => vec![TableColumn::words(name.0.clone(), vec!["—".to_owned(); rows])],
        };
        match (&keys.title, &mut columns[..]) {
            (Some(title), [only]) => (only.title, only.symbol) = (title.0.clone(), Math::default()),
            (Some(title), several) => {
                let unit =
                    several.first().and_then(|first| first.over.rsplit_once(", ")).map(|(_, unit)| unit.to_owned());
                let over = unit.map_or(title.0.clone(), |unit| format!("{}, {unit}", title.0));
                several.iter_mut().for_each(|column| column.over = over.clone());
            }
            (None, _) => {}
        }
        Ok(columns)
    }

    /// The check whose limit is meant where none is named.
    pub(super) fn main_check(&self) -> Option<&Judged> {
        let own = || self.checks.iter().filter(|check| check.is_of(self.points()));
        own()
            .find(|check| check.has_limit && check.name == "error")
            .or(own().find(|check| check.has_limit))
            .or(own().next())
    }

    /// What takes a value at each row from `own` to the unit that the programme asks for.
    fn factors(&self, own: &Unit, wanted: &Located<Unit>, check: Option<&Judged>, rows: usize) -> Result<Vec<f64>> {
        // An error that is in per cent itself, under an absolute limit, has no other form.
        let has_other_form =
            |check: &Judged| !own.is_same_as(wanted) || check.rows.iter().all(|row| row.form != Form::Absolute);
        if let Some(check) =
            check.filter(|check| wanted.value == Unit::percent() && *own == check.unit && has_other_form(check))
        {
            return Ok((0..rows).map(|row| 1.0 / check.one_percent(row)).collect());
        }
        // A table does not know a temperature from a difference of two, so it takes no offset.
        let conversion =
            own.conversion_to(wanted, crate::quantity::Reckoning::Value).map_err(|why| why.at(wanted.span))?;
        if conversion.apply(0.0.into()).get() != 0.0 {
            return Err(msg!("table-unit-offset", found = own.text(), wanted = wanted.text()).at(wanted.span));
        }
        Ok(vec![conversion.factor.get(); rows])
    }

    fn quantity_columns(
        &self,
        index: usize,
        name: &Located<Text>,
        keys: &ResultKeys,
        rows: usize,
    ) -> Result<Vec<TableColumn>> {
        let variable = &self.variables[index];
        let is_derived_groups = matches!(variable.array, Array::Groups(_)) && variable.data.is_empty();
        if is_derived_groups || variable.array.rows().is_some_and(|own| own != self.points().unwrap_or(1)) {
            return Err(msg!("table-not-by-points", name = &name.0).at(name.span));
        }
        let mut columns = self.titled_columns(index);
        if !variable.labels.is_empty() || keys.unit.is_none() && keys.decimals.is_none() {
            for column in columns.iter_mut().filter(|_| variable.array.rows().is_none()) {
                column.cells = vec![column.cells[0].clone(); rows];
            }
            return Ok(columns);
        }

        let unit = keys.unit.as_deref().unwrap_or(&variable.term.unit);
        let check = self.main_check().filter(|_| !matches!(variable.array, Array::Groups(_)));
        let factors = keys
            .unit
            .as_ref()
            .map_or(Ok(vec![1.0; rows]), |unit| self.factors(&variable.term.unit, unit, check, rows))?;
        let shown = |value: f64, recorded: Option<Decimal>| match recorded
            .zip(variable.term.table_unit().decimal_shift_to(unit))
        {
            _ if !value.is_finite() => "—".to_owned(),
            Some((recorded, shift)) => keys.rounded(recorded.shifted(shift)).show(self.language()),
            None => keys.number(value).show(self.language()),
        };
        if let Array::Groups(_) = variable.array {
            return Ok(self.reading_columns(variable, unit.text(), &|datum| {
                shown(datum.get() * factors[0], Some(datum.recorded))
            }));
        }
        let cell = |row: usize| shown(variable.array.at(row, 0).get() * factors[row], recorded(variable, row));
        let cells = (0..rows).map(cell).collect();
        Ok(vec![TableColumn { unit: unit.text().to_owned(), numeric: true, cells, ..columns.remove(0) }])
    }

    fn chosen_limit(&self, name: &Located<Text>, keys: &ResultKeys) -> Result<TableColumn> {
        let limited = || self.checks.iter().filter(|check| check.has_limit && check.is_of(self.points()));
        let check = match name.strip_prefix("limit.") {
            Some(key) => limited().find(|check| check.name == key),
            None => self.main_check().filter(|check| check.has_limit),
        };
        let remedy = || suggestion(name, limited().map(|check| format!("limit.{}", check.name)).collect::<Vec<_>>());
        let check = check.ok_or_else(|| msg!("table-no-limit", name = &name.0, remedy = remedy()).at(name.span))?;

        let rows = check.rows.len();
        let (unit, factors) = match &keys.unit {
            None => (check.printed_in(0).0, (0..rows).map(|row| check.printed_in(row).1).collect()),
            Some(unit) => {
                let to_unit = self.factors(&check.unit, unit, Some(check), rows)?;
                (
                    &unit.value,
                    to_unit.iter().zip(&check.rows).map(|(factor, row)| factor * row.scale).collect::<Vec<_>>(),
                )
            }
        };
        let cell = |row: usize| match check.rows[row].allowed.map(|side| side * factors[row]) {
            sides if sides.iter().all(|side| side.is_finite()) => {
                check.limit_text(row, sides.map(|side| keys.number(side)), self.language())
            }
            _ => "—".to_owned(),
        };
        let title = if self.rule.guard == 1.0 {
            msg!("column-limit")
        } else {
            msg!("column-guarded-limit", guard = self.rule.guard)
        };
        let numeric = check.rows.iter().all(|row| row.symmetric);
        Ok(TableColumn {
            numeric,
            ..TableColumn::numbers(self.text(&title), unit.text(), (0..rows).map(cell).collect())
        })
    }
}

fn recorded(variable: &Variable, row: usize) -> Option<Decimal> {
    variable.datum(row, 0).map(|datum| datum.recorded)
}
