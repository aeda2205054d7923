//! Multivalued measures and digital-to-analogue converters (11.6). The standard names the two schemes
//! and gives no formulas, so these are our own.

mod combinations;
mod search;

use super::readings;
use super::scatter::{self, Negligibility, Random, ScatterKeys};
use super::strokes::{self, Strokes};
use crate::bench::checkpoints::{Grouping, Points};
use crate::bench::conformity::ErrorLimit;
use crate::bench::standards::Share;
use crate::methods::prelude::*;
use crate::quantity::Quantity;
use combinations::Decades;

/// A multivalued measure, such as a decade box.
/// ru: Многозначная мера, например магазин сопротивлений.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Multivalued {
    /// `complete` (default) checks the measured settings; `elementwise` also every combination of decades.
    /// ru: `complete` (по умолчанию) — проверять измеренные значения меры; `elementwise` — ещё и все сочетания декад.
    scheme: Scheme,
    #[serde(rename = "$scatter")]
    #[schemars(flatten)]
    scatter: ScatterKeys,
    /// The limits.
    /// ru: Допускаемые пределы.
    limits: ErrorLimit,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Scheme {
    #[default]
    Complete,
    Elementwise,
}

const CLAUSE: Clause = MI.at("11.6.3").decided();

impl Method for Multivalued {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let decade = Column { required: self.scheme == Scheme::Elementwise, ..Column::label("decade") };
        let columns =
            [Column::key("nominal", &bench.unit), Column::reading("reading", &bench.unit), decade, strokes::column()];
        let grouping = Grouping { also_by: Some("decade"), keep_order: true, own_coverage: true, foreign: false };
        let mut points = bench.points(sheet, &columns, grouping)?;
        bench.adopt(&points.key);
        let (strokes, limit) = (Strokes::read(sheet, &mut points), bench.limit(&self.limits.error)?);
        refuse_readings_as_decades(&points)?;
        let decades = enter_settings(sheet, &mut points);
        self.enter_bounds(bench, sheet, &points, &strokes, &limit)?;

        let check = Check {
            at: "nominal",
            extent: Extent::Around("deviation"),
            ..Check::new("error", &limit, "error_bound", MI.at("5.6"))
        };
        sheet.judge(check)?;
        strokes.judge(sheet, check, &[], &|sheet, error| sheet.compute(error, "mean - nominal", CLAUSE))?;
        if self.scheme == Scheme::Complete {
            bench.require_range_covered(sheet, points.span(), &points.planned);
            return Ok(());
        }
        let decades = Decades::of(sheet, &decades);
        bench.require_range_covered(sheet, decades.reach(points.span()), &points.planned);
        decades.judge(bench, sheet, &strokes, check)
    }
}

/// Columns without headings are taken by their order. In another order the nominal values would pass for exact readings.
fn refuse_readings_as_decades(points: &Points) -> Result<()> {
    let is_reading = |label: &&Located<String>| {
        let number = Quantity::parse(label).filter(|own| own.unit.is_none()).map(|own| own.number.trimmed());
        number.is_some_and(|number| number.exponent < 0 && { number.mantissa }.abs() >= 100)
    };
    let mut labels =
        points.table.series.iter().filter(|series| series.name == "decade").flat_map(|series| &series.labels);
    labels.find(is_reading).map_or(Ok(()), |label| Err(msg!("decade-is-reading", text = &label.value).at(label.span)))
}

/// Enters `nominal`, `reading` and `n`, and returns the decade of each point if the data give it.
fn enter_settings(sheet: &mut Worksheet, points: &mut Points) -> Vec<String> {
    let labels = points.table.take("decade").map(|series| series.labels).filter(|_| sheet.measured);
    let decades: Vec<String> =
        labels.iter().flat_map(|labels| points.rows.iter().map(|rows| labels[rows[0]].value.clone())).collect();
    points.enter_key(sheet, "Y_N", msg!("q-nominal"));
    if labels.is_some() {
        sheet.labels(term("decade", "", PLAIN).public(), decades.clone());
        sheet.key(&["decade", "nominal"]);
    }
    points.enter(sheet, "reading", "Y_i", msg!("q-reading"));
    points.enter_counts(sheet, term("n", "n", PLAIN).public());
    points.open_verdicts(sheet);
    decades
}

impl Multivalued {
    /// Enters `deviation` and `error_bound` at each setting, as for the error of an instrument.
    fn enter_bounds(
        &self,
        bench: &mut Bench,
        sheet: &mut Worksheet,
        points: &Points,
        strokes: &Strokes,
        limit: &Option<Limit>,
    ) -> Result<()> {
        let (unit, random) = (&bench.unit.clone(), self.scatter.random());
        let mean = term("mean", "overline(Y)", unit).titled(msg!("result-measure")).public();
        sheet.compute(mean, "mean(reading)", MI.at("11.2.1"))?;
        sheet.compute(term("deviation", "D", unit).titled(msg!("q-offset")).public(), "mean - nominal", CLAUSE)?;
        bench.standard_error(sheet, term("reference_error", "Delta_0", unit).public(), Part::Whole, "nominal")?;
        bench.advise_standard(sheet, limit, Share::Third, "nominal")?;
        readings::enter_sd(sheet, points)?;

        let decide = |sheet: &mut Worksheet, sd: &str| {
            self.scatter.decide(sheet, random, Negligibility { sd, limit, at: "nominal" })
        };
        let scatter = if limit.is_some() && random != Random::Significant {
            self.scatter.advise_readings(sheet, points);
            strokes.with_scatter(sheet, &decide)?
        } else {
            decide(sheet, "sd")?
        };
        if random == Random::Significant {
            points.require_repeats(sheet)?;
        }
        scatter::enter_bound(sheet, points, scatter, "deviation", CLAUSE)?;
        sheet.table(msg!("table-bounds"));
        Ok(())
    }
}
