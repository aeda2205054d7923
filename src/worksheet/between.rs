//! A model claims the whole span of its points, so it is judged between them too.
//!
//! The formulas that led to a bound are evaluated again at other places, so none is written a second time.

use super::rule::Comparison;
use super::variable::{Origin, Variable};
use super::{Check, Finding, Requirement, Source, Worksheet};
use crate::diagnostic::{Result, msg};
use crate::formula::Array;
use crate::programme::{Form, Limit};
use crate::quantity::{Decimal, Wide};
use crate::record::Code;
use crate::stats::search;
use std::collections::BTreeMap;

/// About so many places are tried over the whole span, and then so many again around the worst.
const PLACES: usize = 400;
const CLOSER_PLACES: usize = 40;
/// A place that takes less than this much more of its limit than the worst point does is not worth printing.
const NOTICEABLE: f64 = 1.001;

/// Gives, at any places, the columns that no formula of the worksheet does: a band, a slope, a standard's error.
/// An undefined value, and any column that it leaves out, is taken on the line between the neighbouring points.
pub type Sampler<'a> = &'a dyn Fn(&[f64]) -> Vec<(String, Vec<f64>)>;

/// The worksheet at other places than its points.
struct Replay<'a> {
    sheet: &'a Worksheet,
    /// The points, ascending, and the other places.
    points: &'a [f64],
    places: &'a [f64],
    /// The columns that the method gave, and those that are worked out so far, by their indices on the worksheet.
    sampled: BTreeMap<usize, Vec<f64>>,
    columns: BTreeMap<usize, Array>,
}

impl Replay<'_> {
    /// Whether a quantity follows from the sampled ones by formulas alone.
    fn follows(&self, index: usize) -> bool {
        let variable = &self.sheet.variables[index];
        let from_formula = || match &variable.origin {
            Origin::Same(source) => self.follows(*source),
            Origin::Formula { tree, operands, .. } => {
                !tree.any(&|node| node.aggregate().is_some()) && operands.iter().any(|operand| self.follows(*operand))
            }
            _ => false,
        };
        self.sampled.contains_key(&index) || variable.array.rows().is_some() && from_formula()
    }

    fn interpolated(&self, column: &Array, x: f64) -> f64 {
        let above = self.points.partition_point(|point| *point < x).clamp(1, self.points.len() - 1);
        let share = (x - self.points[above - 1]) / (self.points[above] - self.points[above - 1]);
        column.at(above - 1, 0).get() * (1.0 - share) + column.at(above, 0).get() * share
    }

    fn column(&mut self, index: usize) -> Array {
        let sheet = self.sheet;
        let variable = &sheet.variables[index];
        if let Some(known) = self.columns.get(&index).or(Some(&variable.array).filter(|own| own.rows().is_none())) {
            return known.clone();
        }
        let column = match &variable.origin {
            Origin::Same(source) if self.follows(index) => return self.column(*source),
            Origin::Formula { tree, operands, .. } if self.follows(index) && !self.sampled.contains_key(&index) => {
                let named: BTreeMap<&str, Array> = operands
                    .iter()
                    .map(|operand| (&*sheet.variables[*operand].term.name, self.column(*operand)))
                    .collect();
                tree.evaluate(&|name| named.get(name)).map_or(Array::Single(Wide::NAN), |values| values.into_owned())
            }
            _ => {
                let given = |row: usize| self.sampled.get(&index).map(|all| all[row]).filter(|value| !value.is_nan());
                let each = self.places.iter().enumerate();
                each.map(|(row, x)| given(row).unwrap_or_else(|| self.interpolated(&variable.array, *x)))
                    .collect::<Vec<_>>()
                    .into()
            }
        };
        self.columns.insert(index, column.clone());
        column
    }
}

/// Whether a limit shrinks to nothing at a zero between two points, as a relative one does.
fn vanishes_between(limit: &Limit, [low, high]: [f64; 2]) -> bool {
    let width = |x: f64| limit.at(x.into()).map(|at| (at.form, (at.scale * (at.upper - at.lower)).get()));
    let widest = [low, high].into_iter().filter_map(|x| width(x).ok()).fold(0.0, |most: f64, (_, own)| most.max(own));
    let mut beside_zero = [1e-9 * low, 1e-9 * high].into_iter().filter(|x| *x != 0.0);
    low <= 0.0
        && 0.0 <= high
        && beside_zero.any(|x| width(x).ok().is_none_or(|(form, own)| form == Form::Relative || own < 1e-6 * widest))
}

/// Places strictly between two values, with few enough digits to be typed into a calculator.
fn places_between([low, high]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> {
    let short = move |x: f64| {
        let nearest = (high - low).min(if low > 0.0 { x } else { f64::INFINITY });
        Decimal::from_f64(x, 15).rounded_to(Decimal::from_f64(nearest, 2).magnitude() - 3).get()
    };
    search::grid(low, high, steps).into_iter().map(short).filter(move |x| low < *x && *x < high)
}

impl Worksheet {
    fn replay<'a>(&'a self, check: &Check, points: &'a [f64], places: &'a [f64], sampler: Sampler) -> Replay<'a> {
        let given = sampler(places).into_iter().chain([(check.at.to_owned(), places.to_vec())]);
        let sampled = given.filter_map(|(name, values)| Some((self.index(&name)?, values))).collect();
        Replay { sheet: self, points, places, sampled, columns: BTreeMap::new() }
    }

    /// The comparison at the place that takes most of its limit. Where the limit has no value, nothing is claimed.
    fn worst_of(&self, check: &Check, points: &[f64], places: &[f64], sampler: Sampler) -> Option<Comparison> {
        let mut replay = self.replay(check, points, places, sampler);
        let bound = replay.column(self.index(check.bound)?);
        let other = self.index(check.extent.other()).map_or(Array::Single(Wide::NAN), |index| replay.column(index));
        let each = places.iter().enumerate();
        let each =
            each.filter_map(|(row, x)| check.compare(self.rule, (*x).into(), bound.at(row, 0), other.at(row, 0)).ok());
        each.filter(|comparison| comparison.load().is_finite()).max_by(|a, b| a.load().total_cmp(&b.load()))
    }

    fn worst_between(&self, check: &Check, limit: &Limit, points: &[f64], sampler: Sampler) -> Option<Comparison> {
        // Under a limit in % of something else than x, zero is a place like any other.
        let claimed = |gap: &[f64; 2]| gap[0] < gap[1] && (check.percent || !vanishes_between(limit, *gap));
        let gaps: Vec<[f64; 2]> = points.windows(2).map(|pair| [pair[0], pair[1]]).filter(claimed).collect();
        let steps = (PLACES / gaps.len().max(1)).max(2);
        let mut places: Vec<f64> = gaps.iter().flat_map(|gap| places_between(*gap, steps)).collect();

        // A limit jumps where its sub-ranges meet, so both sides of each break are tried.
        let gap_of = |x: f64| gaps.iter().find(|[low, high]| *low < x && x < *high);
        let width = points.last()? - points.first()?;
        let beside = limit.breaks().into_iter().flat_map(|x| [x, x + 1e-6 * if x == 0.0 { width } else { x.abs() }]);
        places.extend(beside.filter(|x| gap_of(*x).is_some()));
        places.sort_by(f64::total_cmp);

        let rough = self.worst_of(check, points, &places, sampler)?.x;
        let ([low, high], at) = (*gap_of(rough)?, places.partition_point(|x| *x < rough));
        let before = at.checked_sub(1).map_or(low, |before| places[before].max(low));
        let after = places.get(at + 1).map_or(high, |after| after.min(high));
        let closer: Vec<f64> = places_between([before, after], CLOSER_PLACES).chain([rough]).collect();
        self.worst_of(check, points, &closer, sampler)
    }

    /// Judges a model's bound between the points, at which `judge` has judged it.
    /// The worst place is printed if it is worse than every point.
    pub fn judge_between(&mut self, check: Check, sampler: Sampler) -> Result<()> {
        let Some(limit) = check.limit else { return Ok(()) };
        let text = msg!("need-between", limit = msg!(format!("limit-{}", check.name)));
        let requirement = Requirement::essential(Code::BetweenPoints, Source::Mi3592.at("6.1.6"), text);
        if !self.measured || self.has_failed(check.name) {
            self.require(requirement, Finding::Unchecked);
            return Ok(());
        }
        let points = self.column(check.at);
        let at_points = self.comparisons(&check, self.rule)?.iter().map(Comparison::load).fold(0.0, f64::max);
        let worst = self.worst_between(&check, limit, &points, sampler);
        let finding = match worst.filter(|worst| !worst.conforms || worst.load() > NOTICEABLE * at_points) {
            None => Finding::Met,
            Some(worst) => {
                let conforms = self.scoped(|sheet| sheet.print_place(check, &points, worst.x, sampler))?;
                Finding::unmet_if(!conforms, msg!("warning-between", title = self.title_of(&check), x = worst.x))
            }
        };
        self.require(requirement, finding);
        Ok(())
    }

    /// Prints each quantity that the bound needs at one place, and the check there.
    fn print_place(&mut self, check: Check, points: &[f64], x: f64, sampler: Sampler) -> Result<bool> {
        let places = [x];
        let mut replay = self.replay(&check, points, &places, sampler);
        let wanted = self.indices(&[check.at, check.bound, check.extent.other()]);
        let named: Vec<(usize, Array)> = wanted.into_iter().map(|index| (index, replay.column(index))).collect();
        let mut columns = replay.columns;
        columns.extend(named.into_iter().filter(|(_, column)| column.rows().is_some()));
        for (index, column) in columns {
            let term = self.variables[index].term.clone();
            let term = if term.name == check.at { term.computed().precise() } else { term.computed() };
            self.add(Variable { explained: true, ..Variable::new(term, column, Origin::Given) });
        }
        self.key(&[check.at]);
        self.note(msg!("between-worst"));
        self.table(msg!("table-between"));
        self.judge_apart(check, msg!("title-between", title = self.title_of(&check)))
    }
}
