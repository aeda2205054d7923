//! Groups the rows of a table into points, and holds them against the plan.

use super::prelude::*;
use crate::data::{Series, Table};
use crate::programme::Checkpoints;
use crate::quantity::{Decimal, Numeral, compare};
use crate::source::limits;
use crate::stats::sample;
use indexmap::IndexMap;

/// MI 3592 asks for twenty readings wherever the random error matters (10.2.1, 10.3.1, 10.4).
pub const ADVISED_READINGS: usize = 20;

pub struct Points {
    pub table: Table,
    /// The first column of the table, which says where each row was taken.
    pub key: Series,
    /// The value of the key at each point.
    pub keys: Vec<Datum>,
    /// The rows of each point.
    pub rows: Vec<Vec<usize>>,
    /// The points with fewer readings than were planned.
    short: Vec<usize>,
}

/// How rows that share a key are told apart further, and in what order the points come.
#[derive(Clone, Copy, Default)]
pub struct Grouping<'a> {
    pub also_by: Option<&'a str>,
    pub keep_order: bool,
    /// The unit of `checkpoints`, where the key is not the measured quantity.
    pub foreign: bool,
}

/// The form of a static characteristic, which decides how many checkpoints it needs.
#[derive(Clone, Copy)]
pub struct Shape {
    pub parameters: usize,
    pub curved: bool,
}

impl Shape {
    pub const LINEAR: Shape = Shape { parameters: 2, curved: false };
}

impl Points {
    /// The values of a column, point by point.
    pub fn gather(&self, numbers: &[Datum]) -> Vec<Vec<Datum>> {
        self.rows.iter().map(|rows| rows.iter().map(|row| numbers[*row]).collect()).collect()
    }

    /// Whether the standard's own reading varies within a point.
    pub fn key_varies(&self) -> bool {
        let differs =
            |rows: &Vec<usize>| rows.iter().any(|row| self.key.numbers[*row].get() != self.key.numbers[rows[0]].get());
        self.key.numbers.iter().all(|datum| datum.get().is_finite()) && self.rows.iter().any(differs)
    }

    /// Puts the key on the worksheet, as what tells the rows of every table apart.
    pub fn enter_key(&self, sheet: &mut Worksheet, symbol: &str, title: Message) {
        let key = term(&self.key.name, symbol, &self.key.unit).titled(title).recorded_in(&self.key.recorded_unit);
        sheet.given_column(key.public(), self.keys.clone());
        sheet.key(&[&self.key.name]);
    }

    /// Puts a column on the worksheet as groups, and prints it.
    pub fn enter(&mut self, sheet: &mut Worksheet, name: &str, symbol: &str, title: Message) -> Unit {
        let series = self.table.required(name);
        let readings = term(name, symbol, &series.unit).titled(title.clone()).recorded_in(&series.recorded_unit);
        sheet.given_groups(readings, self.gather(&series.numbers));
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

    /// Warns of the points whose number of readings is from `least` and under twenty.
    pub fn advise(&self, sheet: &mut Worksheet, least: usize, clause: Clause) {
        let few = self.rows.iter().zip(&self.keys).filter(|(rows, _)| (least..ADVISED_READINGS).contains(&rows.len()));
        let few: Vec<f64> = few.map(|(_, key)| key.get()).collect();
        if !few.is_empty() {
            sheet.warn(Code::FewReadings, msg!("warning-few-readings", points = few, clause = clause.citation()));
        }
    }

    /// An SD needs two readings at every point.
    pub fn require_repeats(&self, sheet: &Worksheet) -> Result<()> {
        match self.rows.iter().position(|rows| rows.len() < 2).filter(|_| sheet.measured) {
            Some(point) => Err(msg!("too-few-at-point", x = self.keys[point].get()).at(self.keys[point].span)),
            None => Ok(()),
        }
    }
}

/// What a cell has in common with the others of its group: `2` and `2,0` are one checkpoint.
fn identity(series: &Series, row: usize) -> (u64, &str) {
    match series.labels.get(row) {
        None => (series.numbers[row].get().to_bits(), ""),
        Some(label) => match Numeral::scan(label).and_then(|numeral| Some((numeral.value()?, numeral.rest))) {
            Some((number, rest)) => (number.get().to_bits(), rest),
            None => (0, label),
        },
    }
}

impl Bench<'_> {
    /// The planned checkpoints, ascending; empty if the data decide.
    pub fn planned(&mut self, unit: &Unit, foreign: bool) -> Result<Vec<Datum>> {
        self.used_checkpoints = true;
        let Some(written) = &self.common.checkpoints else { return Ok(Vec::new()) };
        let mut points = match (&written.value, self.range.filter(|_| !foreign)) {
            (Checkpoints::Listed(listed), _) => all(listed.iter().map(|point| point.value(unit)))?,
            (Checkpoints::Recommended(_), None) => return Err(msg!("checkpoints-need-range").at(written.span)),
            // MI 3592, 9.1.1.
            (Checkpoints::Recommended(_), Some([low, high])) => {
                let spread = |from: Wide, to: Wide| {
                    [5, 25, 50, 75, 95].map(|share| from + (to - from) * Decimal::new(share, -2).wide())
                };
                let points = match self.is_centred() {
                    true => {
                        [&spread(Wide::ZERO, low.value)[..], &[Wide::ZERO], &spread(Wide::ZERO, high.value)].concat()
                    }
                    false => spread(low.value, high.value).to_vec(),
                };
                points.into_iter().map(|point| Datum { span: written.span, ..Datum::derived(point) }).collect()
            }
        };
        points.sort_by(|a, b| a.get().total_cmp(&b.get()));
        match points.windows(2).find(|pair| pair[0].get() == pair[1].get()) {
            Some(pair) => Err(msg!("checkpoint-twice", x = pair[1].get()).at(pair[1].span)),
            None => Ok(points),
        }
    }

    fn is_centred(&self) -> bool {
        self.range.is_some_and(|[low, high]| compare(-low.get(), high.get()).is_eq())
    }

    /// How far a reference value may lie from a checkpoint.
    pub fn reach(&self, checkpoint: f64, span: f64) -> Result<f64> {
        let percent = self
            .common
            .checkpoint_tolerance
            .as_ref()
            .map_or(Ok(10.0), |own| own.bound(&Unit::percent()).map(|own| own.get()))?;
        Ok(if checkpoint == 0.0 { span * percent / 1000.0 } else { checkpoint.abs() * percent / 100.0 })
    }

    /// Reads a table whose first column says where each row was taken, and groups its rows into points.
    pub fn points(&mut self, sheet: &mut Worksheet, columns: &[Column], grouping: Grouping) -> Result<Points> {
        let mut table = self.read(sheet, columns)?;
        let key = table.required(&columns[0].name);
        let planned = self.planned(&key.unit, grouping.foreign)?;
        if let Some(form) = &mut self.form {
            form.checkpoints = planned.clone();
        }
        if !sheet.measured {
            let keys = if planned.is_empty() { key.numbers.clone() } else { planned };
            return Ok(Points { table, key, rows: vec![vec![0]; keys.len()], keys, short: Vec::new() });
        }
        let named = |name: &str| table.series.iter().find(|series| series.name == name);
        let (first, second) = (named("checkpoint").unwrap_or(&key), grouping.also_by.and_then(named));
        let mut groups: IndexMap<_, Vec<usize>> = IndexMap::new();
        for row in 0..table.rows {
            groups.entry((identity(first, row), second.map(|series| identity(series, row)))).or_default().push(row);
            if groups.len() > limits::POINTS {
                return Err(msg!("too-many-points", limit = limits::POINTS).at(key.numbers[row].span));
            }
        }
        let centre = |rows: &[usize]| match key.numbers[rows[0]] {
            first if rows.iter().all(|row| key.numbers[*row].get() == first.get()) => first,
            first => {
                let mean = |part: fn(&Datum) -> Wide| {
                    sample::mean(&rows.iter().map(|row| part(&key.numbers[*row])).collect::<Vec<_>>())
                };
                let recorded = Decimal::from_f64(mean(|datum| datum.recorded.wide()).get(), 15);
                let recorded = recorded.rounded_to(recorded.exponent.max(first.recorded.exponent.min(0) - 3));
                Datum { value: mean(|datum| datum.value), recorded, ..first }
            }
        };
        let mut groups: Vec<(Datum, Vec<usize>)> = groups.into_values().map(|rows| (centre(&rows), rows)).collect();
        if !grouping.keep_order {
            groups.sort_by(|a, b| a.0.get().total_cmp(&b.0.get()));
        }
        let (keys, rows) = groups.into_iter().unzip();
        let mut points = Points { table, key, keys, rows, short: Vec::new() };
        self.hold_against(sheet, &mut points, &planned, grouping)?;
        if let Some([low, high]) = self.range.filter(|_| !grouping.foreign).map(|ends| ends.map(|end| end.get())) {
            let inside = low - self.reach(low, high - low)?..=high + self.reach(high, high - low)?;
            let outside: Vec<f64> =
                points.keys.iter().map(|key| key.get()).filter(|key| !inside.contains(key)).collect();
            if !outside.is_empty() {
                sheet.warn(Code::OutsideRange, msg!("warning-outside-range", points = outside));
            }
        }
        Ok(points)
    }

    fn hold_against(
        &self,
        sheet: &mut Worksheet,
        points: &mut Points,
        planned: &[Datum],
        grouping: Grouping,
    ) -> Result<()> {
        let ends = self
            .range
            .filter(|_| !grouping.foreign)
            .or(planned.first().zip(planned.last()).map(|(low, high)| [*low, *high]));
        let span = ends.map_or(0.0, |[low, high]| high.get() - low.get());
        let (mut belongs, mut taken) = (Vec::new(), vec![0; planned.len()]);
        for (key, rows) in points.keys.iter().zip(&points.rows) {
            let (above, mut best) = (planned.partition_point(|point| point.get() < key.get()), None::<(f64, usize)>);
            for (index, point) in planned.iter().enumerate().skip(above.saturating_sub(1)).take(2) {
                let distance = (key.value - point.value).abs().get();
                if compare(distance, self.reach(point.get(), span)?).is_le()
                    && best.is_none_or(|(least, _)| distance < least)
                {
                    best = Some((distance, index));
                }
            }
            belongs.push(best.map(|(_, index)| index));
            best.inspect(|(_, index)| taken[*index] += rows.len());
        }
        let shared = belongs.windows(2).filter_map(|pair| pair[0].filter(|_| pair[0] == pair[1]));
        let mut split: Vec<f64> = shared.map(|index| planned[index].get()).collect();
        split.dedup();
        if !split.is_empty() && grouping.also_by.is_none() && !points.table.has("checkpoint") {
            sheet.warn(Code::SplitCheckpoint, msg!("warning-split-checkpoint", points = split));
        }
        let unplanned =
            points.keys.iter().zip(&belongs).filter(|(_, belongs)| belongs.is_none() && !planned.is_empty());
        let unplanned: Vec<f64> = unplanned.map(|(key, _)| key.get()).collect();
        if !unplanned.is_empty() {
            sheet.warn(Code::UnplannedCheckpoint, msg!("warning-unplanned", points = unplanned));
        }
        let known: std::collections::BTreeSet<u64> = points.key.numbers.iter().map(|key| key.get().to_bits()).collect();
        let gaps = points.table.blanks.iter().filter(|blank| !blank.trailing);
        let gaps: std::collections::BTreeSet<Option<u64>> = gaps.map(|blank| blank.key.map(f64::to_bits)).collect();
        let mut missing: Vec<f64> =
            planned.iter().zip(&taken).filter(|(_, taken)| **taken == 0).map(|(point, _)| point.get()).collect();
        if planned.is_empty() {
            missing.extend(gaps.iter().flatten().filter(|key| !known.contains(key)).map(|key| f64::from_bits(*key)));
        }
        let wanted = self.common.readings.as_ref().map(|count| count.value as usize);
        let is_short = |point: &usize| match wanted {
            Some(_) if belongs[*point].is_none() && !planned.is_empty() => false,
            Some(wanted) => {
                belongs[*point].filter(|_| grouping.also_by.is_none()).map_or(points.rows[*point].len(), |at| taken[at])
                    < wanted
            }
            None => gaps.contains(&Some(points.keys[*point].get().to_bits())),
        };
        points.short = (0..points.keys.len()).filter(is_short).collect();
        if let Some(wanted) = wanted.filter(|_| !points.short.is_empty()) {
            let short: Vec<f64> = points.short.iter().map(|point| points.keys[*point].get()).collect();
            sheet.warn(Code::MissingReading, msg!("warning-short-points", points = short, planned = wanted));
        }
        if !missing.is_empty() || !points.short.is_empty() || wanted.is_none() && !gaps.is_empty() {
            sheet.cap(Verdict::Incomplete);
        }
        if !missing.is_empty() {
            sheet.warn(Code::MissingCheckpoint, msg!("warning-missing-checkpoint", points = missing));
        }
        Ok(())
    }

    /// Warns if the checkpoints are too few for a characteristic of this shape (MI 3592, 9.1).
    pub fn advise_checkpoints(&self, sheet: &mut Worksheet, Shape { parameters, curved }: Shape) -> Result<()> {
        let mut points = sheet.column("reference");
        points.dedup();
        let (Some(&first), Some(&last)) = (points.first().filter(|first| first.is_finite()), points.last()) else {
            return Ok(());
        };
        let advised = (if parameters > 2 { parameters + 3 } else { 5 }).max(if self.is_centred() { 11 } else { 5 });
        if points.len() < advised {
            sheet.warn(Code::FewCheckpoints, msg!("warning-few-checkpoints", found = points.len(), advised = advised));
        }
        if let Some([low, high]) = self.range.filter(|_| curved).map(|ends| ends.map(|end| end.get()))
            && (first - low > self.reach(low, high - low)?
                || high - last > self.reach(high, high - low)?.min((high - low) / 50.0))
        {
            sheet.warn(Code::FewCheckpoints, msg!("warning-no-ends"));
        }
        Ok(())
    }
}
