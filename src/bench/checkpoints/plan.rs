//! The planned checkpoints, and whether the points that were measured answer to them.

use super::coverage::extremes;
use super::{Grouping, Points};
use crate::bench::prelude::*;
use crate::programme::Checkpoints;
use crate::quantity::{Decimal, compare};
use std::collections::{BTreeMap, BTreeSet};

/// The form of a static characteristic, which decides how many checkpoints it needs.
#[derive(Clone, Copy)]
pub struct Shape {
    pub parameters: usize,
    pub curved: bool,
}

impl Shape {
    pub const LINEAR: Shape = Shape { parameters: 2, curved: false };
}

/// Which planned checkpoint each point belongs to.
struct Assignment {
    /// For each point; none if it is near no checkpoint.
    checkpoint: Vec<Option<usize>>,
    /// For each checkpoint, the readings of all its points.
    readings: Vec<usize>,
}

fn values<'a>(data: impl Iterator<Item = &'a Datum>) -> Vec<f64> {
    data.map(Datum::get).collect()
}

/// Lists a piece of advice only where it is not followed.
fn remark(sheet: &mut Worksheet, advice: Requirement, points: Vec<f64>, warning: fn(Vec<f64>) -> Message) {
    if !points.is_empty() {
        sheet.require(advice, Finding::unmet(warning(points)));
    }
}

impl Bench<'_> {
    /// The planned checkpoints, ascending; empty if the data decide.
    pub fn planned(&mut self) -> Result<Vec<Datum>> {
        self.planned_within(&self.unit.clone(), self.range)
    }

    /// The same in another unit. `recommended` spreads them over `range`.
    pub fn planned_within(&mut self, unit: &Unit, range: Option<[Datum; 2]>) -> Result<Vec<Datum>> {
        self.used_checkpoints = true;
        let Some(written) = &self.common.checkpoints else { return Ok(Vec::new()) };
        let mut points = match (&written.value, range) {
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

    /// States what the plan requires of the points. Returns those that are incomplete.
    pub(super) fn hold_against_plan(
        &self,
        sheet: &mut Worksheet,
        points: &Points,
        range: Option<[Datum; 2]>,
        grouping: Grouping,
    ) -> Result<Vec<usize>> {
        let assignment = self.assign(points, range)?;
        let no_blanks = self.require_no_blanks(sheet, &points.table);
        if sheet.measured {
            self.remark_on_strays(sheet, points, &assignment, range, grouping)?;
        }

        // Without a plan, a checkpoint is missing if it stands in the table with nothing but blanks.
        let gaps = points.table.blanks.iter().filter(|blank| !blank.trailing);
        let gaps: BTreeSet<u64> = gaps.filter_map(|blank| blank.key.map(f64::to_bits)).collect();
        let missing = if points.planned.is_empty() {
            let known: BTreeSet<u64> = points.key.numbers.iter().map(|key| key.get().to_bits()).collect();
            gaps.difference(&known).map(|key| f64::from_bits(*key)).collect()
        } else {
            values(points.planned.iter().zip(&assignment.readings).filter(|(_, n)| **n == 0).map(|(point, _)| point))
        };
        if !points.planned.is_empty() || !missing.is_empty() {
            let measured = Requirement::of_readings(Code::MissingCheckpoint, Clause::OWN, msg!("need-checkpoints"));
            sheet.require(measured, Finding::unmet_at(missing, |all| msg!("warning-missing-checkpoint", points = all)));
        }

        let every_point = 0..points.keys.len();
        let Some(wanted) = self.planned_readings() else {
            return Ok(every_point
                .filter(|at| !no_blanks && gaps.contains(&points.keys[*at].get().to_bits()))
                .collect());
        };
        let is_short = |point: &usize| match assignment.checkpoint[*point] {
            None if !points.planned.is_empty() => false,
            Some(checkpoint) if grouping.also_by.is_none() => assignment.readings[checkpoint] < wanted,
            _ => points.rows[*point].len() < wanted,
        };
        let short: Vec<usize> = every_point.filter(|point| sheet.measured && is_short(point)).collect();
        let counted =
            Requirement::of_readings(Code::MissingReading, Clause::OWN, msg!("need-planned-readings", count = wanted));
        let warning = |points| msg!("warning-short-points", points = points, planned = wanted);
        let finding = Finding::unmet_at(values(short.iter().map(|point| &points.keys[*point])), warning);
        Ok(if sheet.require(counted, finding) { Vec::new() } else { short })
    }

    /// The unit that the programme writes after a planned checkpoint.
    pub fn written_unit(&self, checkpoint: &Datum) -> Option<Unit> {
        let written = self.common.listed_checkpoints().iter().find(|number| number.span == checkpoint.span)?;
        written.quantity.unit.clone()
    }

    /// For each point, the unit of its own cell, else that of its planned checkpoint.
    pub(super) fn own_units(&self, points: &Points, range: Option<[Datum; 2]>) -> Result<Vec<Option<Unit>>> {
        let in_cells: BTreeMap<u64, &Unit> =
            points.key.own_units.iter().map(|(key, unit)| (key.to_bits(), unit)).collect();
        let each = points.keys.iter().zip(self.assign(points, range)?.checkpoint).map(|(key, checkpoint)| {
            let in_cell = in_cells.get(&key.get().to_bits()).map(|unit| (*unit).clone());
            in_cell.or_else(|| self.written_unit(&points.planned[checkpoint?]))
        });
        Ok(each.collect())
    }

    /// Enters the planned checkpoints as `reference`, for a method that computes at them and reads no data.
    pub fn enter_checkpoints(&self, sheet: &mut Worksheet, checkpoints: Vec<Datum>, symbol: &'static str) {
        self.require_range_covered(sheet, extremes(values(checkpoints.iter())), &checkpoints);
        let units: Vec<Option<Unit>> = checkpoints.iter().map(|checkpoint| self.written_unit(checkpoint)).collect();
        sheet.given_column(term("reference", symbol, &self.unit).titled(msg!("q-at")).public(), checkpoints);
        sheet.keep_own_units("reference", &units);
        sheet.key(&["reference"]);
    }

    /// Each point goes to the nearest checkpoint within whose reach it lies.
    fn assign(&self, points: &Points, range: Option<[Datum; 2]>) -> Result<Assignment> {
        let planned = &points.planned;
        let ends = range.or(planned.first().zip(planned.last()).map(|(low, high)| [*low, *high]));
        let span = ends.map_or(0.0, |[low, high]| high.get() - low.get());
        let mut assignment = Assignment { checkpoint: Vec::new(), readings: vec![0; planned.len()] };
        for (key, rows) in points.keys.iter().zip(&points.rows) {
            let (above, mut nearest) = (planned.partition_point(|point| point.get() < key.get()), None::<(f64, usize)>);
            for (index, point) in planned.iter().enumerate().skip(above.saturating_sub(1)).take(2) {
                let distance = (key.value - point.value).abs().get();
                if compare(distance, self.reach(point.get(), span)?).is_le()
                    && nearest.is_none_or(|(least, _)| distance < least)
                {
                    nearest = Some((distance, index));
                }
            }
            assignment.checkpoint.push(nearest.map(|(_, index)| index));
            nearest.inspect(|(_, index)| assignment.readings[*index] += rows.len());
        }
        Ok(assignment)
    }

    /// Points that share a checkpoint, have none, or lie outside the range are evaluated like the others, with a word.
    fn remark_on_strays(
        &self,
        sheet: &mut Worksheet,
        points: &Points,
        assignment: &Assignment,
        range: Option<[Datum; 2]>,
        grouping: Grouping,
    ) -> Result<()> {
        if grouping.also_by.is_none() && !points.table.has("checkpoint") {
            let shared = assignment.checkpoint.windows(2).filter_map(|pair| pair[0].filter(|_| pair[0] == pair[1]));
            let mut split = values(shared.map(|index| &points.planned[index]));
            split.dedup();
            let advice = Requirement::advice(Code::SplitCheckpoint, Clause::OWN, msg!("need-one-reference"));
            remark(sheet, advice, split, |points| msg!("warning-split-checkpoint", points = points));
        }
        if !points.planned.is_empty() {
            let unplanned = points.keys.iter().zip(&assignment.checkpoint).filter(|(_, own)| own.is_none());
            let advice = Requirement::advice(Code::UnplannedCheckpoint, Clause::OWN, msg!("need-only-planned"));
            remark(sheet, advice, values(unplanned.map(|(key, _)| key)), |points| {
                msg!("warning-unplanned", points = points)
            });
        }
        if let Some([low, high]) = range.map(|ends| ends.map(|end| end.get())) {
            let inside = low - self.reach(low, high - low)?..=high + self.reach(high, high - low)?;
            let outside = values(points.keys.iter().filter(|key| !inside.contains(&key.get())));
            let advice = Requirement::advice(Code::OutsideRange, MI.at("6.1.6"), msg!("need-inside-range"));
            remark(sheet, advice, outside, |points| msg!("warning-outside-range", points = points));
        }
        Ok(())
    }

    /// The number and the places of the checkpoints that a characteristic of this shape needs (MI 3592, 9.1).
    pub fn advise_checkpoints(&self, sheet: &mut Worksheet, Shape { parameters, curved }: Shape) -> Result<()> {
        let mut points = sheet.column("reference");
        points.dedup();
        let ends = points.first().zip(points.last()).filter(|(first, _)| first.is_finite());
        let advised = (parameters + 3).max(if self.is_centred() { 11 } else { 5 });
        let warning = msg!("warning-few-checkpoints", found = points.len(), advised = advised);
        let finding = ends.map_or(Finding::Unchecked, |_| Finding::unmet_if(points.len() < advised, warning));
        let text = msg!("need-checkpoint-count", count = advised);
        sheet.require(Requirement::advice(Code::FewCheckpoints, MI.at("9.1"), text), finding);

        let Some([low, high]) = self.range.filter(|_| curved).map(|ends| ends.map(|end| end.get())) else {
            return Ok(());
        };
        let reach = [self.reach(low, high - low)?, self.reach(high, high - low)?.min((high - low) / 50.0)];
        let finding = ends.map_or(Finding::Unchecked, |(first, last)| {
            Finding::unmet_if(first - low > reach[0] || high - last > reach[1], msg!("warning-no-ends"))
        });
        sheet.require(Requirement::advice(Code::FewCheckpoints, MI.at("9.1.2"), msg!("need-range-ends")), finding);
        Ok(())
    }
}
