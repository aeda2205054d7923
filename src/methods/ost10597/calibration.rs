//! Certification by a calibration curve (section 7, annexes Е and Ж).

use super::material::{self, Certified};
use crate::bench::checkpoints::{ADVISED_READINGS, Grouping};
use crate::bench::conformity::confidence;
use crate::bench::fitting::{self, ANNEX_E, Fitted, Fitting, MeanClauses, ModelKeys};
use crate::bench::links::Offer;
use crate::bench::measurement::{self, Called};
use crate::bench::table::{advise_series, enter};
use crate::methods::prelude::*;
use crate::programme::Loose;

/// Certifies materials by a calibration curve through a set of reference materials.
/// ru: Аттестация материалов по градуировочной зависимости, построенной по комплекту стандартных образцов.
#[derive(Deserialize, JsonSchema)]
pub struct Calibration {
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The unit of the signal; by default the one in its heading. `unit` is that of x.
    /// ru: Единица сигнала; по умолчанию та, что указана в заголовке столбца. Единицу x задаёт `unit`.
    #[serde(default)]
    output_unit: Unit,
    /// The uncorrelated error of each reference material, or a list of its parts; it gives sd_x (7.9).
    /// ru: Индивидуальная (некоррелированная) погрешность каждого стандартного образца или список её составляющих; по
    /// ней находят sd_x (7.9).
    individual_error: Option<Loose>,
    /// The error that the whole set shares (7.12).
    /// ru: Погрешность, общая для всего комплекта (7.12).
    common_error: Option<Loose>,
    /// The set of reference materials.
    /// ru: Комплект стандартных образцов сравнения.
    reference: Option<ReferenceSet>,
    /// The materials to certify.
    /// ru: Аттестуемые образцы.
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
    /// ru: Наибольший номер класса среди образцов комплекта: 1 или 2.
    #[schemars(range(min = 1, max = 3))]
    class: Option<Located<u8>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Candidate {
    /// Its name.
    /// ru: Наименование.
    name: Option<Text>,
    /// The mean of its signal.
    /// ru: Среднее значение сигнала.
    mean: Option<Number>,
    /// The SD of that mean.
    /// ru: СКО этого среднего.
    sd_mean: Option<Number>,
    /// The number of readings behind it.
    /// ru: Число показаний, по которым найдено среднее.
    #[schemars(range(min = 2, max = 1_500_000))]
    n: Option<u32>,
    /// Its readings, in place of `mean`, `sd_mean` and `n`.
    /// ru: Показания, вместо `mean`, `sd_mean` и `n`.
    readings: Option<Vec<Number>>,
}

/// The mean signal of a candidate, the SD of that mean, and the number of readings.
struct Signal {
    mean: Datum,
    sd: Datum,
    readings: usize,
}

impl Candidate {
    fn signal(&self, sheet: &mut Worksheet, name: &str, unit: &Unit) -> Result<Signal> {
        match (&self.mean, &self.sd_mean, self.n, &self.readings) {
            (Some(mean), Some(sd), Some(n), None) => {
                Ok(Signal { mean: mean.value(unit)?, sd: sd.bound(unit)?, readings: n as usize })
            }
            (None, None, None, Some(readings)) => {
                let called = Called { name, symbol: "Y".into(), title: Some(name) };
                let values = all(readings.iter().map(|reading| reading.value(unit)))?;
                let (mean, sd, _) = measurement::average(sheet, &called, values, unit, OST.at("(7.2), (7.3)"))?;
                Ok(Signal { mean, sd: Datum::derived(sd), readings: readings.len() })
            }
            _ => Err(msg!("one-of", keys = vec!["{mean, sd_mean, n}", "readings"]).into()),
        }
    }
}

impl Calibration {
    /// Enters `x`, `y` and their SDs for the reference materials, which come as means or as readings.
    fn enter_references(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let signal = |name| Column::reading(name, &self.output_unit).optional().family("y");
        let sds = fitting::sd_columns(&bench.unit, &self.output_unit);
        let columns =
            [&[Column::key("x", &bench.unit).family("x"), signal("y"), signal("reading").usual()], &sds[..]].concat();
        // What is certified is the candidates, so the reference materials need not span `range`.
        let mut points = bench.points(sheet, &columns, Grouping { own_coverage: true, ..Grouping::default() })?;
        bench.adopt(&points.key);
        let key = points.key.clone();

        if let Some(y) = points.table.take("y").filter(|_| !points.table.has("reading")) {
            enter(sheet, key, "X", msg!("q-certified-x"));
            enter(sheet, y, "Y", msg!("q-signal"));
            sheet.key(&["x"]);
            bench.enter_resolution(sheet, "C", &sheet.unit("y"))?;
            return fitting::enter_sds(sheet, &mut points.table, &sds, None);
        }
        if sheet.measured && (!points.table.has("reading") || points.table.has("sd_y")) {
            return Err(msg!("calibration-columns").at(points.table.span));
        }
        sheet.given_column(
            term("x", "X", &key.unit).titled(msg!("q-certified-x")).recorded_in(&key.recorded_unit),
            points.keys.clone(),
        );
        sheet.key(&["x"]);
        let output = points.enter(sheet, "reading", "Y_k", msg!("q-reading"));
        bench.enter_resolution(sheet, "C", &output)?;
        points.enter_counts(sheet, term("n", "n", PLAIN));
        sheet.compute(term("y", "Y", &output).titled(msg!("q-signal")), "mean(reading)", OST.at("(7.2)"))?;
        fitting::enter_sd_of_mean(sheet, &points, MeanClauses::CALIBRATION)?;
        sheet.branch(msg!("branch-given-means"), |_| Ok(()))?;
        // `individual_error` stands for the column `sd_x`, which a plan must then not expect.
        let of_x = &sds[if self.individual_error.is_some() && !sheet.measured { 2 } else { 1 }..];
        fitting::enter_sds(sheet, &mut points.table, of_x, Some(&points.rows))
    }

    fn fit(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<Fitted> {
        self.enter_references(bench, sheet)?;
        if let Some(written) = self.individual_error.as_ref().map(Loose::tolerance) {
            if sheet.has("sd_x") {
                return Err(msg!("one-of", keys = vec!["individual_error", "sd_x"]).at(written.span));
            }
            enter_error(bench, sheet, term("individual_error", "Delta_j", &bench.unit), &written, "x")?;
            sheet.compute(term("sd_x", "sigma_x", &bench.unit), "individual_error/1.96", OST.at("(7.9)"))?;
        }
        Fitting {
            sd_y: Some("sd_y").filter(|name| sheet.has(name)),
            sd_x: ["sd_x", "sd_inhomogeneity"].into_iter().filter(|name| sheet.has(name)).collect(),
            sds_optional: self.individual_error.is_none(),
            annex: ANNEX_E,
            ..Fitting::new(
                self.model.resolve(bench, None, &bench.unit)?,
                self.model.options.known_by_default(),
                ["x", "y"],
            )
        }
        .run(sheet)
    }

    /// Enters `name`, `mean`, `sd_mean` and `n`, a row for each candidate, and returns their names and mean signals.
    fn enter_candidates(&self, sheet: &mut Worksheet) -> Result<(Vec<String>, Vec<Datum>)> {
        let output = &sheet.unit("y");
        sheet.heading(msg!("heading-candidates"));
        sheet.key(&[]);
        let named = |(number, candidate): (usize, &Located<Candidate>)| {
            candidate.name.as_ref().map_or(number.to_string(), |name| name.0.clone())
        };
        let names: Vec<String> = (1..).zip(&self.candidates).map(named).collect();
        let each = self.candidates.iter().zip(&names);
        let signals = all(each.map(|(candidate, name)| {
            candidate.signal(sheet, name, output).map_err(|faults| faults.or_at(candidate.span))
        }))?;
        advise_series(sheet, signals.iter().map(|signal| signal.readings).min(), ADVISED_READINGS, OST.at("7"));

        let means: Vec<Datum> = signals.iter().map(|signal| signal.mean).collect();
        sheet.labels(term("name", "", PLAIN).public(), names.clone());
        sheet.key(&["name"]);
        sheet.given_column(term("mean", "overline(Y)", output).titled(msg!("q-signal")).public(), means.clone());
        sheet.given_column(
            term("sd_mean", "sigma_(overline(Y))", output).public(),
            signals.iter().map(|signal| signal.sd).collect(),
        );
        let counts: Vec<usize> = signals.iter().map(|signal| signal.readings).collect();
        sheet.found(term("n", "n", PLAIN).count().public(), counts, &[], Clause::OWN);
        sheet.table(msg!("table-candidates"));
        Ok((names, means))
    }

    /// Enters `common_error`. Without it the error of the reference materials is all but left out.
    fn enter_common_error(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
        let (common, uncounted) =
            (term("common_error", "Delta_c", &bench.unit), self.common_error.is_none() && !sheet.has("sd_x"));
        let counted = Requirement::advice(Code::NoStandard, OST.at("(7.9), (7.12)"), msg!("need-reference-errors"));
        sheet.require(counted, Finding::unmet_if(uncounted, msg!("warning-no-reference-errors")));
        match &self.common_error {
            Some(written) => enter_error(bench, sheet, common, &written.tolerance(), "value"),
            None => {
                sheet.given(common, Datum::default());
                Ok(())
            }
        }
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
        bench.reads_output = true;
        let fitted = self.fit(bench, sheet)?;
        let (names, means) = self.enter_candidates(sheet)?;
        let (curve, unit, output) = (&fitted.curve, &bench.unit.clone(), &sheet.unit("y"));

        // A model that is rejected certifies nothing (Е.5), so its figures go by another name.
        let title = if fitted.adequate { msg!("result-certified") } else { msg!("result-uncertified") };
        let values = all(means.iter().map(|mean| curve.invert(mean.value).map_err(|why| why.at(mean.span))))?;
        sheet.notation(term("inverse", "F^(-1)", PLAIN));
        let uses: Vec<&str> =
            ["inverse", "mean"].into_iter().chain(curve.model.parameters.iter().map(String::as_str)).collect();
        let value = material::certified_value(unit).titled(title.clone());
        sheet.derive(value, values, "F^(-1) (overline(Y))", &uses, OST.at("(7.10)"))?;
        fitted.advise_inside(sheet, "value");

        fitted.enter_band(sheet, term("band_y", "I_y", output).public(), "value")?;
        fitting::enter_slope(sheet, curve, "value", OST.at("(Е.11)"))?;
        sheet.compute(term("band_x", "I_x", unit).public(), "band_y/abs(slope)", OST.at("(Е.11)"))?;
        self.enter_common_error(bench, sheet)?;
        let formula = "sqrt(common_error^2 + band_x^2 + (student(0.95, n - 1)*sd_mean/slope)^2)";
        self.certified.enter_bound(bench, sheet, formula, OST.at("(7.11)"))?;
        bench.refer_resolution(sheet, "resolution/abs(slope)", unit)?;
        sheet.table(msg!("table-results"));

        let used: Vec<_> = self.reference.iter().map(|set| &set.class).collect();
        let class = if fitted.adequate { material::enter_class(sheet, &used)? } else { None };
        for (row, name) in names.iter().enumerate() {
            let result = ["value", "error_bound"].map(|part| sheet.array(part).at(row, 0).get());
            let title = if fitted.adequate {
                msg!("result-certified-of", name = name)
            } else {
                msg!("result-uncertified-of", name = name)
            };
            sheet.report(title, result, unit, confidence(0.95));
        }
        if names.len() == 1 {
            let offer = Offer::of_series("sd_mean/abs(slope)", vec!["common_error", "band_x"]);
            self.certified.offer(bench, sheet, Offer { class, ..offer })?;
        }
        sheet.judge_points(names.len());
        self.certified.conformity.check(bench, sheet, Some("common_error"))
    }
}
