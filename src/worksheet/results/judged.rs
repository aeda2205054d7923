//! A check as the table of results shows it: what was found beside what is allowed, to one number of decimals.

use crate::diagnostic::{Language, Message, msg};
use crate::programme::{Compare, Form};
use crate::quantity::{Decimal, Unit};
use crate::record::TableColumn;
use crate::worksheet::rule::Comparison;
use crate::worksheet::{Check, Extent, Worksheet};

/// A check that has been made.
pub struct Judged {
    /// The key of its limit.
    pub name: String,
    pub has_limit: bool,
    title: Message,
    pub(super) rows: Vec<Comparison>,
    by_rows: bool,
    /// The unit of the bound.
    pub(super) unit: Unit,
    /// The unit of the limit, if all its rows have one form.
    form_unit: Option<Unit>,
    /// The measured error, where the bound is made from one.
    centre: Option<Vec<f64>>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// An SD or a variation.
    Unsigned,
    Bound,
    /// A measured value with its sign, or the least and the largest of several.
    Values,
}

impl Worksheet {
    pub(in crate::worksheet) fn remember(&mut self, check: &Check, title: &Message, rows: &[Comparison]) {
        let form = rows.first().map(|first| first.form).filter(|form| rows.iter().all(|row| row.form == *form));
        self.checks.push(Judged {
            name: check.name.to_owned(),
            has_limit: check.limit.is_some(),
            title: if check.name == "error" { msg!("brief-error") } else { title.clone() },
            rows: rows.to_vec(),
            by_rows: self.has_rows(check),
            unit: self.unit(check.bound),
            form_unit: form.map(|form| self.unit_in(check, form)),
            centre: matches!(check.extent, Extent::Around(_)).then(|| self.column(check.extent.other())),
            kind: match check.extent {
                Extent::Unsigned => Kind::Unsigned,
                Extent::From(_) => Kind::Values,
                Extent::Symmetric | Extent::Around(_) => Kind::Bound,
            },
        });
    }
}

/// One row in the unit in which it is printed.
struct Row {
    centre: Option<f64>,
    found: [f64; 2],
    allowed: [f64; 2],
}

fn at_place(value: f64, place: i32) -> Decimal {
    Decimal::from_f64(value, 12).rounded_to(place)
}

fn interval([low, high]: [Decimal; 2], language: Language) -> String {
    if low == high { low.show(language) } else { format!("{} … {}", low.show(language), high.show(language)) }
}

impl Judged {
    pub(super) fn is_of(&self, points: Option<usize>) -> bool {
        points == self.by_rows.then_some(self.rows.len())
    }

    /// The unit in which it is printed, and what takes a row from its form to that unit.
    pub(super) fn printed_in(&self, row: usize) -> (&Unit, f64) {
        self.form_unit.as_ref().map_or((&self.unit, self.rows[row].scale), |unit| (unit, 1.0))
    }

    /// What 1 % of an error is at this row: of the fiducial value under a reduced limit, else of the reference value.
    pub(super) fn one_percent(&self, row: usize) -> f64 {
        let row = &self.rows[row];
        if row.form == Form::Absolute { row.x.abs() / 100.0 } else { row.scale }
    }

    pub(super) fn limit_text(&self, row: usize, sides: [Decimal; 2], language: Language) -> String {
        match self.kind {
            _ if !self.rows[row].symmetric => interval(sides, language),
            Kind::Unsigned => sides[1].show(language),
            _ => format!("±{}", sides[1].show(language)),
        }
    }

    fn row(&self, index: usize, compare: Compare) -> Row {
        let (row, (_, factor)) = (&self.rows[index], self.printed_in(index));
        let found =
            if compare == Compare::Exact && self.has_limit { row.found } else { row.reported.map(Decimal::get) };
        Row {
            centre: self.centre.as_ref().and_then(|all| all.get(index)).map(|centre| centre / row.scale * factor),
            found: found.map(|end| end * factor),
            allowed: row.allowed.map(|side| side * factor),
        }
    }

    /// A bound is rounded outward, and a measured value to the nearest.
    fn found(&self, row: &Row, place: i32) -> [Decimal; 2] {
        let [low, high] = row.found.map(|end| Decimal::from_f64(end, 12));
        if self.kind == Kind::Bound {
            [low.floored_to(place), high.ceiled_to(place)]
        } else {
            [low, high].map(|end| end.rounded_to(place))
        }
    }

    /// The last digit of a row: the third of its limit, or an earlier one if all its numbers end there, or a later one if
    /// the comparison would read otherwise than it came out.
    fn place(&self, index: usize, row: &Row, sheet: &Worksheet) -> i32 {
        let size = if self.has_limit { row.allowed } else { row.found }
            .into_iter()
            .fold(0.0, |most: f64, side| most.max(side.abs()));
        let magnitude = Decimal::from_f64(size, 6).magnitude();
        let numbers = row.found.into_iter().chain(row.allowed).chain(row.centre).filter(|number| number.is_finite());
        let last = numbers.map(|number| at_place(number, magnitude - 8).trimmed().exponent).min().unwrap_or(0);
        let first = last.max(magnitude - if self.has_limit { 2 } else { 1 }).min(0);
        let reads_true = |place: &i32| {
            let allowed = row.allowed.map(|side| at_place(side, *place).get());
            !self.has_limit
                || sheet.rule.admits(self.found(row, *place).map(Decimal::get), allowed) == self.rows[index].conforms
        };
        (first - 10..=first).rev().find(reads_true).unwrap_or(first - 10)
    }

    pub(super) fn columns(&self, sheet: &Worksheet) -> Vec<TableColumn> {
        let rows: Vec<Row> = (0..self.rows.len()).map(|index| self.row(index, sheet.rule.compare)).collect();
        let mut places: Vec<i32> = rows.iter().enumerate().map(|(index, row)| self.place(index, row, sheet)).collect();
        if let Some((finest, coarsest)) = places.iter().copied().min().zip(places.iter().copied().max()) {
            places.iter_mut().filter(|_| coarsest - finest <= 2).for_each(|place| *place = finest);
        }

        let (language, (unit, _)) = (sheet.language(), self.printed_in(0));
        let title = if unit.is_none() {
            self.title.clone()
        } else {
            msg!("with-unit", title = self.title.clone(), unit = unit.text())
        };
        let column = |name: Message, cell: &dyn Fn(usize, &Row, i32) -> String| {
            let cells: Vec<String> =
                rows.iter().zip(&places).enumerate().map(|(at, (row, place))| cell(at, row, *place)).collect();
            let numeric = !cells.iter().any(|cell| cell.contains('…'));
            TableColumn { over: sheet.text(&title), numeric, ..TableColumn::words(sheet.text(&name), cells) }
        };
        let centre = self.centre.as_ref().map(|_| {
            column(msg!("brief-found"), &|_, row, place| at_place(row.centre.unwrap_or_default(), place).show(language))
        });
        let found = column(
            if self.kind == Kind::Bound { msg!("brief-bound") } else { msg!("brief-found") },
            &|at, row, place| {
                let [low, high] = self.found(row, place);
                match self.kind {
                    Kind::Unsigned => high.show(language),
                    Kind::Bound if self.rows[at].symmetric => {
                        let size = if low.get().abs() > high.get().abs() { low } else { high };
                        format!("±{}", Decimal::new(size.mantissa.abs(), size.exponent).show(language))
                    }
                    _ => interval([low, high], language),
                }
            },
        );
        let name = if sheet.rule.guard == 1.0 {
            msg!("brief-allowed")
        } else {
            msg!("brief-guarded", guard = sheet.rule.guard)
        };
        let allowed = self.has_limit.then(|| {
            column(name, &|at, row, place| self.limit_text(at, row.allowed.map(|side| at_place(side, place)), language))
        });
        centre.into_iter().chain([found]).chain(allowed).collect()
    }
}
