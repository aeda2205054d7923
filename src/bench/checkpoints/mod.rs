//! Groups the rows of a table into points, and holds them against the plan.

mod coverage;
mod plan;

pub use coverage::extremes;
pub use plan::Shape;

use super::prelude::*;
use crate::data::{Series, Table};
use crate::quantity::{Decimal, Numeral};
use crate::source::limits;
use crate::stats::sample;
use indexmap::IndexMap;

/// MI 3592 asks for twenty readings wherever the random error matters (10.2.1, 10.3.1, 10.4).
pub const ADVISED_READINGS: usize = 20;

/// The rows of a table, grouped by where they were taken.
pub struct Points {
    pub table: Table,
    /// The first column of the table, which says where each row was taken.
    pub key: Series,
    key_varies: bool,
    /// The value of the key at each point.
    pub keys: Vec<Datum>,
    /// The unit that the data or the plan gave each key in, where they name one of its own.
    own_units: Vec<Option<Unit>>,
    /// The rows of each point.
    pub rows: Vec<Vec<usize>>,
    /// Whether a column `checkpoint` may join rows whose keys differ.
    pub may_drift: bool,
    /// The planned checkpoints, ascending; empty if the data decide.
    pub planned: Vec<Datum>,
    /// The points with fewer readings than were planned.
    short: Vec<usize>,
}

/// How rows that share a key are told apart further, and in what order the points come.
#[derive(Clone, Copy, Default)]
pub struct Grouping<'a> {
    pub also_by: Option<&'a str>,
    pub keep_order: bool,
    /// The key is not the measured quantity, so `range` says nothing of it.
    pub foreign: bool,
    /// The claim is not about these points alone, so the method itself says whether they cover `range`.
    pub own_coverage: bool,
}

impl Points {
    /// The values of a column, point by point.
    pub fn gather(&self, numbers: &[Datum]) -> Vec<Vec<Datum>> {
        self.rows.iter().map(|rows| rows.iter().map(|row| numbers[*row]).collect()).collect()
    }

    /// The least and the largest key.
    pub fn span(&self) -> [f64; 2] {
        extremes(self.keys.iter().map(Datum::get))
    }

    /// Whether the standard's own reading varies within a point.
    pub fn key_varies(&self) -> bool {
        self.key_varies
    }

    /// Frees the key of each row where that of its point says as much. In a long table it is a third of the memory.
    pub fn drop_row_keys(&mut self, sheet: &Worksheet) {
        if sheet.measured && !self.key_varies {
            self.key.numbers = Vec::new();
        }
    }

    /// Puts the key on the worksheet, as what tells the rows of every table apart.
    pub fn enter_key(&self, sheet: &mut Worksheet, symbol: &'static str, title: Message) {
        let key = term(&self.key.name, symbol, &self.key.unit).titled(title).recorded_in(&self.key.recorded_unit);
        sheet.given_column(key.public(), self.keys.clone());
        sheet.keep_own_units(&self.key.name, &self.own_units);
        sheet.key(&[&self.key.name]);
    }

    /// Puts a column on the worksheet as groups, and prints it.
    pub fn enter(&mut self, sheet: &mut Worksheet, name: &str, symbol: &'static str, title: Message) -> Unit {
        self.enter_as(sheet, name, name, symbol, title)
    }

    /// The same under another name.
    pub fn enter_as(
        &mut self,
        sheet: &mut Worksheet,
        column: &str,
        name: &str,
        symbol: &'static str,
        title: Message,
    ) -> Unit {
        let series = self.table.required(column);
        let readings = term(name, symbol, &series.unit).titled(title.clone()).recorded_in(&series.recorded_unit);
        let groups = self.gather(&series.numbers);
        drop(series.numbers);
        sheet.given_groups(readings, groups);
        sheet.readings(name, if name == "reading" { msg!("table-readings") } else { title });
        series.unit
    }

    pub fn enter_counts(&self, sheet: &mut Worksheet, n: Term) {
        let counts = self.rows.iter().map(|rows| if sheet.measured { rows.len() as f64 } else { f64::NAN });
        sheet.found(n.count(), counts.collect::<Vec<_>>(), &[], Clause::OWN);
    }

    /// Gives each point a verdict, `incomplete` where readings are missing.
    pub fn open_verdicts(&self, sheet: &mut Worksheet) {
        sheet.judge_points(self.keys.len());
        self.short.iter().for_each(|point| sheet.decide(Some(*point), Verdict::Incomplete, ""));
    }

    /// Where readings are repeated, there should be twenty.
    pub fn advise_repeats(&self, sheet: &mut Worksheet, clause: Clause) {
        if !self.has_repeats(sheet) {
            return;
        }
        let few = self.rows.iter().zip(&self.keys).filter(|(rows, _)| (2..ADVISED_READINGS).contains(&rows.len()));
        let warning = |points| msg!("warning-few-readings", points = points, clause = clause.citation());
        let finding = Finding::unmet_at(few.map(|(_, key)| key.get()).collect(), warning);
        sheet.require(Requirement::advice(Code::FewReadings, clause, msg!("need-repeats")), finding);
    }

    /// Whether some point has an SD, or in a plan may have one.
    pub fn has_repeats(&self, sheet: &Worksheet) -> bool {
        !sheet.measured || self.rows.iter().any(|rows| rows.len() > 1)
    }

    /// The key of the first point that has only one reading.
    pub fn first_single(&self, sheet: &Worksheet) -> Option<Datum> {
        self.rows.iter().position(|rows| rows.len() < 2).filter(|_| sheet.measured).map(|point| self.keys[point])
    }

    /// An SD needs two readings at every point.
    pub fn require_repeats(&self, sheet: &Worksheet) -> Result<()> {
        self.first_single(sheet).map_or(Ok(()), |key| Err(msg!("too-few-at-point", x = key.get()).at(key.span)))
    }
}

/// What a cell has in common with the others of its group: `2` and `2,0` are one checkpoint.
fn identity(series: &Series, row: usize) -> (u64, Option<&str>) {
    match series.labels.get(row) {
        None => (series.numbers[row].get().to_bits(), None),
        Some(label) => match Numeral::scan(label).and_then(|numeral| Some((numeral.value()?, numeral.rest))) {
            Some((number, rest)) => (number.get().to_bits(), Some(rest)),
            None => (0, Some(label)),
        },
    }
}

impl Bench<'_> {
    /// Reads a table whose first column says where each row was taken, groups its rows into points,
    /// and holds those against the plan.
    pub fn points(&mut self, sheet: &mut Worksheet, columns: &[Column], grouping: Grouping) -> Result<Points> {
        let mut table = self.read(sheet, columns)?;
        let key = table.required(&columns[0].name);
        let range = self.range.filter(|_| !grouping.foreign);
        let planned = self.planned_within(&key.unit, range)?;
        if let Some(form) = &mut self.form {
            form.checkpoints = planned.clone();
        }

        let groups = match (sheet.measured, planned.is_empty()) {
            (true, _) => group(&table, &key, grouping)?,
            (false, true) => vec![(key.numbers[0], vec![0])],
            (false, false) => planned.iter().map(|checkpoint| (*checkpoint, vec![0])).collect(),
        };
        let (keys, rows): (Vec<Datum>, Vec<Vec<usize>>) = groups.into_iter().unzip();
        let differs = |rows: &Vec<usize>| rows.iter().any(|row| key.numbers[*row].get() != key.numbers[rows[0]].get());
        let key_varies = sheet.measured && rows.iter().any(differs);
        if !self.carried.is_empty() {
            self.carried_series.1 = rows.clone();
        }
        let may_drift = columns.iter().any(|column| column.name == "checkpoint");
        let mut points =
            Points { table, key, key_varies, keys, rows, may_drift, planned, own_units: Vec::new(), short: Vec::new() };
        points.own_units = self.own_units(&points, range)?;
        points.short = self.hold_against_plan(sheet, &points, range, grouping)?;
        if !grouping.foreign && !grouping.own_coverage {
            self.require_range_covered(sheet, points.span(), &points.planned);
        }
        Ok(points)
    }
}

/// The key and the rows of each point.
fn group(table: &Table, key: &Series, grouping: Grouping) -> Result<Vec<(Datum, Vec<usize>)>> {
    let named = |name: &str| table.series.iter().find(|series| series.name == name);
    let (first, second) = (named("checkpoint").unwrap_or(key), grouping.also_by.and_then(named));
    let mut groups: IndexMap<_, Vec<usize>> = IndexMap::new();
    let (group_of, mut start) = (|row| (identity(first, row), second.map(|series| identity(series, row))), 0);
    // The rows of a point mostly stand together, so each run of them is looked up once.
    while start < table.rows {
        let own = group_of(start);
        let end = (start + 1..table.rows).find(|row| group_of(*row) != own).unwrap_or(table.rows);
        groups.entry(own).or_default().extend(start..end);
        if groups.len() > limits::POINTS {
            return Err(msg!("too-many-points", limit = limits::POINTS).at(key.numbers[start].span));
        }
        start = end;
    }
    let mut groups: Vec<_> = groups.into_values().map(|rows| (centre(&key.numbers, &rows), rows)).collect();
    if !grouping.keep_order {
        groups.sort_by(|a, b| a.0.get().total_cmp(&b.0.get()));
    }
    Ok(groups)
}

/// The value that some rows of a column share, or their mean where they differ.
fn centre(numbers: &[Datum], rows: &[usize]) -> Datum {
    let first = numbers[rows[0]];
    if rows.iter().all(|row| numbers[*row].get() == first.get()) {
        return first;
    }
    let mean =
        |part: fn(&Datum) -> Wide| sample::mean(&rows.iter().map(|row| part(&numbers[*row])).collect::<Vec<_>>());
    let recorded = Decimal::from_f64(mean(|datum| datum.recorded.wide()).get(), 15);
    let recorded = recorded.rounded_to(recorded.exponent.max(first.recorded.exponent.min(0) - 3));
    Datum { value: mean(|datum| datum.value), recorded, ..first }
}
