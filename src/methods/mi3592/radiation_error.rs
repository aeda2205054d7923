//! The errors of dosimeters and radiometers (13.5, 13.6, annex В).

use super::error_model::fit_sd;
use super::readings::{self, PartLimits};
use crate::bench::checkpoints::{Grouping, Points, Shape};
use crate::bench::fitting::{self, ANNEX_A, Annex, Fitting, MeanClauses, Options, named_model};
use crate::bench::standards::Share;
use crate::methods::prelude::*;
use crate::regression::Named;

/// The errors of a radiation instrument: a proportional response, and a Poisson SD.
/// ru: Погрешности средства измерений ионизирующих излучений: отклик пропорционален величине, СКО подчиняется закону
/// Пуассона.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct RadiationError {
    /// The nominal sensitivity of a transducer, in `output_unit` for each `unit` (43): 1 by default.
    /// ru: Номинальная чувствительность преобразователя, в единицах `output_unit` на единицу `unit` (43); по умолчанию
    /// 1.
    sensitivity: Option<Number>,
    /// The unit of a transducer's readings; by default `unit`.
    /// ru: Единица показаний преобразователя; по умолчанию `unit`.
    output_unit: Option<Unit>,
    /// The unit of the `time` column, in which (50) takes it: seconds by default.
    /// ru: Единица столбца `time`, в которой время входит в формулу (50); по умолчанию секунды.
    time_unit: Option<Unit>,
    /// What the SD is divided by (49): the `mean` (default) or the `reference` value.
    /// ru: На что делят СКО (49): на среднее `mean` (по умолчанию) или на значение эталона `reference`.
    relative_to: Divisor,
    #[serde(rename = "$options")]
    #[schemars(flatten)]
    options: Options,
    /// The limits.
    /// ru: Допускаемые пределы.
    limits: PartLimits,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Divisor {
    #[default]
    Mean,
    Reference,
}

impl Method for RadiationError {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        bench.reads_output = true;
        let seconds = self.time_unit.clone().unwrap_or(Unit::named(&sheet.text(&msg!("unit-second"))));
        let points = self.enter_points(bench, sheet, &seconds)?;
        let (systematic, sd) = both(bench.limit(&self.limits.systematic), bench.limit(&self.limits.sd))?;
        points.require_repeats(sheet)?;
        bench.advise_checkpoints(sheet, Shape::LINEAR)?;
        bench.advise_standard(sheet, &systematic, Share::Half, "reference")?;
        readings::enter_sd(sheet, &points)?;
        readings::enter_reference_error(bench, sheet)?;
        sheet.table(msg!("table-statistics"));

        self.systematic_part(bench, sheet, &points, &systematic)?;
        self.random_part(bench, sheet, &points, &sd, &seconds)
    }
}

impl RadiationError {
    /// With a column `time`, each pair of value and time is a point.
    fn enter_points(&self, bench: &mut Bench, sheet: &mut Worksheet, seconds: &Unit) -> Result<Points> {
        let mut columns = readings::columns(&bench.unit, self.output_unit.as_ref().unwrap_or(&bench.unit));
        if self.output_unit.is_some() || self.sensitivity.is_some() {
            // A transducer's readings are not comparable with the reference row by row.
            columns = vec![columns[0].clone(), columns[1].clone().family("output")];
        }
        if self.output_unit.as_ref().is_some_and(|own| *own != bench.unit) && self.sensitivity.is_none() {
            return Err(bench.refuse(msg!("schema-missing-key", key = "sensitivity")));
        }
        columns.push(Column::key("time", seconds).optional().family("time"));
        let mut points =
            readings::enter(bench, sheet, &columns, Grouping { also_by: Some("time"), ..Grouping::default() })?;
        if let Some(key) = points.keys.iter().find(|key| key.get() <= 0.0) {
            return Err(msg!("number-not-positive", value = key.get()).at(key.span));
        }
        if let Some(time) = points.table.take("time") {
            let times = points.rows.iter().map(|rows| time.numbers[rows[0]]).collect();
            sheet.given_column(term("time", "t", &time.unit).recorded_in(&time.recorded_unit).public(), times);
            sheet.key(&["time", "reference"]);
        }
        bench.enter_resolution(sheet, "C", &sheet.unit("reading"))?;
        Ok(points)
    }

    fn systematic_part(
        &self,
        bench: &Bench,
        sheet: &mut Worksheet,
        points: &Points,
        limit: &Option<Limit>,
    ) -> Result<()> {
        sheet.heading(msg!("heading-systematic"));
        let (percent, per) = (&Unit::percent(), sheet.unit("reading").per(&bench.unit));
        let sensitivity = self.sensitivity.as_ref().map_or(Ok(Datum::derived(1.0)), |own| own.positive(&per))?;
        sheet.given(term("sensitivity", "S", &per), sensitivity);
        fitting::enter_sd_of_mean(sheet, points, MeanClauses::TRANSFER)?;
        let model = named_model(Named::Proportional, bench.common.id.span)?;
        let annex = Annex { model: MI.at("13.5.3, (41)"), ..ANNEX_A };
        Fitting { annex, ..Fitting::new(model, self.options.known_by_default(), ["reference", "mean"]) }.run(sheet)?;

        let standard = term("standard_relative", "delta_0", percent);
        sheet.compute(standard, "100*max(reference_error/reference)", MI.at("13.5.7"))?;
        sheet.compute(
            term("scale_error", "delta", percent),
            "100*(a1/sensitivity - 1)",
            MI.at("13.5.3, (42), (43)"),
        )?;
        let formula = "abs(scale_error) + 100*expanded_a1/sensitivity + standard_relative";
        sheet.compute(
            term("systematic_relative", "Theta^*", percent).public(),
            formula,
            MI.at("13.5.6, (46), (В.7)"),
        )?;
        let own = term("own_error", "e", percent).public();
        sheet.compute(own, "100*(mean/(sensitivity*reference) - 1)", MI.at("13.5.3, (42), (43)"))?;
        bench.refer_resolution(sheet, "100*resolution/(sensitivity*reference)", percent)?;
        sheet.table(msg!("table-own-errors"));

        let check = Check::new("systematic", limit, "systematic_relative", MI.at("(19)"));
        let check = Check { percent: true, extent: Extent::Around("scale_error"), ..check };
        sheet.judge(check)?;
        sheet.judge_between(check, &|_| Vec::new())?;
        sheet.judge_measured(check.of_value("own_error"), Measured::Means)
    }

    fn random_part(
        &self,
        bench: &Bench,
        sheet: &mut Worksheet,
        points: &Points,
        limit: &Option<Limit>,
        seconds: &Unit,
    ) -> Result<()> {
        sheet.heading(msg!("heading-random"));
        let (percent, model) = (&Unit::percent(), named_model(Named::Poisson, bench.common.id.span)?);
        let divisor = match self.relative_to {
            Divisor::Mean => "mean",
            Divisor::Reference if self.sensitivity.is_some() => "(sensitivity*reference)",
            Divisor::Reference => "reference",
        };
        readings::enter_sd_bound(sheet, points)?;
        let relative = term("sd_relative", "sigma^*_r", percent).public();
        sheet.compute(relative, &format!("100*sd_bound/{divisor}"), MI.at("13.6.3, (49)"))?;

        let against_exposure = |sheet: &mut Worksheet| {
            sheet.compute(
                term("exposure", "z", &bench.unit.times(seconds)),
                "reference*time",
                MI.at("13.6.5, (50)"),
            )?;
            fit_sd(sheet, model.clone(), self.options, ["exposure", "sd_relative"])
        };
        if sheet.has("time") {
            against_exposure(sheet)?;
        } else {
            fit_sd(sheet, model.clone(), self.options, ["reference", "sd_relative"])?;
            sheet.branch(msg!("branch-timed"), |sheet| {
                sheet.notation(term("time", "t", seconds));
                against_exposure(sheet)
            })?;
        }
        if limit.is_some() {
            readings::enter_least_sd(sheet)?;
            let least = term("sd_least_relative", "sigma_(* r)", percent);
            sheet.compute(least, &format!("100*sd_least/{divisor}"), MI.at("13.6.3, (49)"))?;
        }
        sheet.table(msg!("table-fitted-sd"));

        let check =
            Check { percent: true, extent: Extent::Unsigned, ..Check::new("sd", limit, "sd_fitted", MI.at("(20)")) };
        let tested: Vec<(f64, f64)> = sheet.column("reference").into_iter().zip(sheet.column("time")).collect();
        sheet.judge(check)?;
        sheet.judge_between(check, &|places| {
            vec![("time".into(), places.iter().map(|x| time_claimed(&tested, *x)).collect())]
        })?;
        sheet.judge_measured(Check { bound: "sd_least_relative", ..check }, Measured::Sds)
    }
}

/// The shortest measuring time that was tried on both sides of `x`. `tested` ascends by the value.
fn time_claimed(tested: &[(f64, f64)], x: f64) -> f64 {
    let (below, above) = tested.split_at(tested.partition_point(|(value, _)| *value < x));
    let shortest = |neighbour: Option<&(f64, f64)>| {
        let own = tested.iter().filter(|(value, _)| neighbour.is_some_and(|(near, _)| near == value));
        own.map(|(_, time)| *time).fold(f64::NAN, f64::min)
    };
    shortest(below.last()).max(shortest(above.first()))
}
