//! Certification by a calibration curve (section 7, annexes Е and Ж).

use super::material::{self, Certified};
use crate::bench::checkpoints::{ADVISED_READINGS, Grouping};
use crate::bench::conformity::confidence;
use crate::bench::fit_steps::{self, Fitting, ModelKeys, enter_sd_of_mean, enter_sds, sd_columns, warn_outside};
use crate::bench::measurement;
use crate::bench::table::enter;
use crate::methods::prelude::*;
use crate::programme::Loose;
use crate::regression::Curve;

/// Certifies materials by a calibration curve through a set of reference materials.
#[derive(Deserialize, JsonSchema)]
pub struct Calibration {
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The unit of the signal; by default the one in its heading. `unit` is that of x.
    #[serde(default)]
    output_unit: Unit,
    /// The uncorrelated error of each reference material, or a list of its parts; it gives sd_x (7.9).
    individual_error: Option<Loose>,
    /// The error that the whole set shares (7.12).
    common_error: Option<Loose>,
    /// The set of reference materials.
    reference: Option<ReferenceSet>,
    /// The materials to certify.
    #[schemars(length(min = 1, max = 200))]
    candidates: Vec<Located<Candidate>>,
    #[serde(rename = "$certified")]
    #[schemars(flatten)]
    certified: Certified,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct ReferenceSet {
    /// The highest-numbered class in the set, 1 or 2.
    #[schemars(range(min = 1, max = 3))]
    class: Option<Located<u8>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Candidate {
    /// Its name.
    name: Option<Text>,
    /// The mean of its signal.
    mean: Option<Number>,
    /// The SD of that mean.
    sd_mean: Option<Number>,
    /// The number of readings behind it.
    #[schemars(range(min = 2, max = 1_500_000))]
    n: Option<u32>,
    /// Its readings, in place of `mean`, `sd_mean` and `n`.
    readings: Option<Vec<Number>>,
}

impl Calibration {
    /// Reads the reference materials, as means with their SDs or as readings, and fits the curve.
    fn curve(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<Curve> {
        let signal = |name| Column::reading(name, &self.output_unit).optional().family("y");
        let mut columns = vec![Column::key("x", &bench.unit).family("x"), signal("y"), signal("reading").usual()];
        columns.extend(sd_columns(&bench.unit, &self.output_unit));
        let mut points = bench.points(sheet, &columns, Grouping { own_coverage: true, ..Grouping::default() })?;
        bench.adopt(&points.key);
        let (unit, key) = (&bench.unit.clone(), points.key.clone());
        let mut sd_x = if let Some(y) = points.table.take("y").filter(|_| !points.table.has("reading")) {
            enter(sheet, key, "X", msg!("q-certified-x"));
            enter(sheet, y, "Y", msg!("q-signal"));
            sheet.key(&["x"]);
            enter_sds(sheet, &mut points.table, None)?
        } else if points.table.has("reading") && !points.table.has("sd_y") || !sheet.measured {
            let key = term("x", "X", unit).titled(msg!("q-certified-x")).recorded_in(&key.recorded_unit);
            sheet.given_column(key, points.keys.clone());
            sheet.key(&["x"]);
            let output = points.enter(sheet, "reading", "Y_k", msg!("q-reading"));
            bench.resolution_in(&output)?;
            points.enter_counts(sheet, term("n", "n", PLAIN));
            sheet.compute(term("y", "Y", &output).titled(msg!("q-signal")), "mean(reading)", OST.at("(7.2)"))?;
            enter_sd_of_mean(bench, sheet, &points, "reading", "resolution", OST.at("(7.3)"))?;
            enter_sds(sheet, &mut points.table, Some(&points.rows))?
        } else {
            return Err(msg!("calibration-columns").at(points.table.span));
        };
        if let Some(written) = self.individual_error.as_ref().map(Loose::tolerance) {
            if sd_x.contains(&"sd_x") {
                return Err(msg!("one-of", keys = vec!["individual_error", "sd_x"]).at(written.span));
            }
            enter_error(bench, sheet, term("individual_error", "Delta_j", unit), &written, "x")?;
            sheet.compute(term("sd_x", "sigma_x", unit), "individual_error/1.96", OST.at("(7.9)"))?;
            sd_x.push("sd_x");
        }
        let (model, sd_y) = (self.model.resolve(bench, None, unit)?, sheet.has("sd_y").then_some("sd_y"));
        Fitting {
            sd_x,
            known_k: (1.96, OST.at("(Е.9)")),
            ..Fitting::new(model, self.model.options.known_by_default(), "x", "y", sd_y)
        }
        .run(sheet)
    }
}

/// Enters an error at each value of `at`; its parts add as the root of a sum of squares (7.7), (7.8).
fn enter_error(bench: &Bench, sheet: &mut Worksheet, error: Term, written: &Tolerance, at: &str) -> Result<()> {
    let parts = Limit::parts(written, &bench.unit, bench.range)?;
    parts.iter().for_each(|part| sheet.state_limit(error.title().clone(), part, true));
    let size = |x: Wide| parts.iter().map(|part| Ok(part.at(x)?.wider().powi(2))).sum::<Result<Wide>>().map(Wide::sqrt);
    sheet.found(error, sheet.values(at).into_iter().map(size).collect::<Result<Vec<_>>>()?, &[at], Clause::OWN);
    Ok(())
}

impl Method for Calibration {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let curve = self.curve(bench, sheet)?;
        let (unit, output) = (&bench.unit.clone(), &sheet.unit("y"));
        sheet.heading(msg!("heading-candidates"));
        sheet.key(&[]);
        let names: Vec<String> = self
            .candidates
            .iter()
            .zip(1..)
            .map(|(one, number): (_, usize)| one.name.as_ref().map_or(number.to_string(), |name| name.0.clone()))
            .collect();
        let signals = all(self.candidates.iter().zip(&names).map(|(one, name)| {
            match (&one.mean, &one.sd_mean, one.n, &one.readings) {
                (Some(mean), Some(sd), Some(n), None) => Ok((mean.value(output)?, sd.bound(output)?, f64::from(n))),
                (None, None, None, Some(readings)) => {
                    measurement::average(sheet, name, readings, output, OST.at("(7.2), (7.3)"))
                        .map(|(mean, sd, dof)| (mean, Datum::derived(sd), dof + 1.0))
                }
                _ => Err(msg!("one-of", keys = vec!["{mean, sd_mean, n}", "readings"]).at(one.span)),
            }
        }))?;
        if let Some(few) = signals.iter().map(|signal| signal.2 as usize).min().filter(|few| *few < ADVISED_READINGS) {
            sheet.warn(
                Code::FewReadings,
                msg!("warning-few-in-series", found = few, advised = ADVISED_READINGS, clause = OST.at("7").citation()),
            );
        }
        sheet.labels(term("name", "", PLAIN).public(), names.clone());
        sheet.key(&["name"]);
        sheet.given_column(
            term("mean", "overline(Y)", output).titled(msg!("q-signal")).public(),
            signals.iter().map(|signal| signal.0).collect(),
        );
        sheet.given_column(
            term("sd_mean", "sigma_(overline(Y))", output).public(),
            signals.iter().map(|signal| signal.1).collect(),
        );
        sheet.found(
            term("n", "n", PLAIN).count().public(),
            signals.iter().map(|signal| signal.2).collect::<Vec<_>>(),
            &[],
            Clause::OWN,
        );
        sheet.table(msg!("table-candidates"));

        let values = all(signals.iter().map(|(mean, ..)| curve.invert(mean.value).map_err(|why| why.at(mean.span))))?;
        let uses: Vec<&str> =
            std::iter::once("mean").chain(curve.model.parameters.iter().map(String::as_str)).collect();
        sheet.derive(material::certified_value(unit), values, "F^(-1) (overline(Y))", &uses, OST.at("(7.10)"))?;
        warn_outside(sheet, &curve, "value");
        fit_steps::band(sheet, &curve, term("band_y", "I_y", output).public(), "value", Some(&output.per(unit)))?;
        sheet.compute(term("band_x", "I_x", unit).public(), "band_y/abs(slope)", OST.at("(Е.11)"))?;
        let common = term("common_error", "Delta_c", unit);
        match &self.common_error {
            Some(written) => enter_error(bench, sheet, common, &written.tolerance(), "value")?,
            None => sheet.given(common, Datum::default()),
        }
        let formula = "sqrt(common_error^2 + band_x^2 + (student(0.95, n - 1)*sd_mean/slope)^2)";
        let inhomogeneity = self.certified.enter_bound(sheet, unit, formula, OST.at("(7.11)"))?;
        sheet.table(msg!("table-results"));
        let class = material::enter_class(sheet, &self.reference.iter().map(|set| &set.class).collect::<Vec<_>>())?;
        for (row, name) in names.iter().enumerate() {
            let result = ["value", "error_bound"].map(|part| sheet.array(part).at(row, 0).get());
            sheet.report(msg!("result-certified-of", name = name), result, unit, confidence(0.95));
        }
        if let [(_, sd, n)] = signals[..] {
            let parts = [sheet.get("common_error"), sheet.get("band_x"), inhomogeneity];
            let estimate =
                crate::bench::conformity::estimate(sheet, sd.get() / sheet.get("slope").abs(), n - 1.0, &parts);
            bench.export.estimate = Some(Estimate { class, ..estimate });
        }
        sheet.judge_points(names.len());
        self.certified.conformity.check(bench, sheet)
    }
}
