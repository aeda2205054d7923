//! Errors whose form over the range is known beforehand (13.2, 13.3).

use super::readings::{self, PartLimits};
use crate::bench::checkpoints::{Grouping, Points, Shape};
use crate::bench::fitting::{self, ANNEX_A, Annex, Fitting, MeanClauses, Options, Start, Written};
use crate::bench::standards::Share;
use crate::methods::prelude::*;
use crate::regression::Model;

/// The systematic error and the SD as known functions of the measured value.
/// ru: Систематическая погрешность и СКО как функции измеряемой величины, вид которых известен.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ErrorModel {
    /// The model of the systematic error: a name, or a formula in `x` and `a1`, `a2`, ….
    /// ru: Модель систематической погрешности: название или формула от `x` с параметрами `a1`, `a2`, ….
    systematic_model: Option<Written>,
    /// Starting values for it.
    /// ru: Начальные приближения параметров этой модели.
    systematic_start: Start,
    /// The model of the SD. Its results take the prefix `sd_`.
    /// ru: Модель СКО. Имена её результатов начинаются с `sd_`.
    sd_model: Option<Written>,
    /// Starting values for it.
    /// ru: Начальные приближения параметров этой модели.
    sd_start: Start,
    #[serde(rename = "$options")]
    #[schemars(flatten)]
    options: Options,
    /// The limits.
    /// ru: Допускаемые пределы.
    limits: PartLimits,
}

impl Method for ErrorModel {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let model = |written: &Option<Written>, start, key, limit: &Option<Tolerance>| match (written, limit) {
            (None, Some(limit)) => Err(msg!("schema-missing-key", key = key).at(limit.span)),
            _ => written.as_ref().map(|written| fitting::read_model(written, start)).transpose(),
        };
        let (systematic_model, sd_model) = both(
            model(&self.systematic_model, &self.systematic_start, "systematic_model", &self.limits.systematic),
            model(&self.sd_model, &self.sd_start, "sd_model", &self.limits.sd),
        )?;
        let models = || systematic_model.iter().chain(&sd_model);
        let most = models().map(|model| model.parameters.len()).max();
        let most = most.ok_or_else(|| bench.refuse(msg!("schema-missing-key", key = "systematic_model")))?;
        let points = readings::enter(bench, sheet, &readings::columns(&bench.unit, &bench.unit), Grouping::default())?;
        let (systematic, sd) = both(bench.limit(&self.limits.systematic), bench.limit(&self.limits.sd))?;
        bench.enter_resolution(sheet, "C", &sheet.unit("reading"))?;
        bench.advise_checkpoints(sheet, Shape { parameters: most, curved: models().any(Model::is_curved) })?;
        bench.advise_standard(sheet, &systematic, Share::Half, "reference")?;
        readings::enter_bias(bench, sheet)?;
        readings::enter_sd(sheet, &points)?;
        sheet.table(msg!("table-statistics"));

        if let Some(model) = systematic_model {
            self.systematic_part(bench, sheet, &points, model, &systematic)?;
        }
        sd_model.map_or(Ok(()), |model| self.random_part(sheet, &points, model, &sd))
    }
}

impl ErrorModel {
    fn systematic_part(
        &self,
        bench: &mut Bench,
        sheet: &mut Worksheet,
        points: &Points,
        model: Model,
        limit: &Option<Limit>,
    ) -> Result<()> {
        let unit = &bench.unit.clone();
        sheet.heading(msg!("heading-systematic"));
        fitting::enter_sd_of_mean(sheet, points, MeanClauses::TRANSFER)?;
        let fitted = Fitting::new(model, self.options.known_by_default(), ["reference", "bias"]).run(sheet)?;
        fitted.enter_band(sheet, term("band_y", "I_y", unit), "reference")?;
        readings::enter_reference_error(bench, sheet)?;
        let bound = term("systematic_bound", "Theta^*", unit).public();
        sheet.compute(bound, "abs(fit_value) + band_y + reference_error", MI.at("13.2").decided())?;
        sheet.table(msg!("table-bounds"));

        let check = Check {
            extent: Extent::Around("fit_value"),
            ..Check::new("systematic", limit, "systematic_bound", MI.at("(19)"))
        };
        sheet.judge(check)?;
        sheet.judge_between(check, &|places| {
            vec![
                ("band_y".into(), fitted.band_at(places)),
                ("reference_error".into(), bench.standard_error_at(places, Part::Whole)),
            ]
        })?;
        sheet.judge_measured(check.of_value("bias"), Measured::Means)
    }

    fn random_part(&self, sheet: &mut Worksheet, points: &Points, model: Model, limit: &Option<Limit>) -> Result<()> {
        sheet.heading(msg!("heading-random"));
        points.require_repeats(sheet)?;
        if self.systematic_model.is_none() {
            points.advise_repeats(sheet, MI.at("10.2.1"));
        }
        readings::enter_sd_bound(sheet, points)?;
        fit_sd(sheet, model, self.options, ["reference", "sd_bound"])?;
        if limit.is_some() {
            readings::enter_least_sd(sheet)?;
        }
        sheet.table(msg!("table-fitted-sd"));

        let check = Check { extent: Extent::Unsigned, ..Check::new("sd", limit, "sd_fitted", MI.at("(20)")) };
        sheet.judge(check)?;
        sheet.judge_between(check, &|_| Vec::new())?;
        sheet.judge_measured(Check { bound: "sd_least", ..check }, Measured::Sds)
    }
}

/// Fits a model to the bounds of the SD, and enters `sd_fitted`.
pub fn fit_sd(sheet: &mut Worksheet, model: Model, options: Options, [x, bound]: [&str; 2]) -> Result<()> {
    let (unit, span) = (sheet.unit(bound), model.span);
    let spread = term("sd_y", "sigma_y", &unit).titled(msg!("q-sd_of_sd"));
    sheet.compute(spread, &format!("{bound}/sqrt(2*(n - 1))"), MI.at("10.3.2, (23)"))?;
    let annex = Annex { model: MI.at("13.3"), ..ANNEX_A };
    Fitting { prefix: "sd_", annex, ..Fitting::new(model, options.known_by_default(), [x, bound]) }.run(sheet)?;
    sheet.compute(term("sd_fitted", "sigma_F", &unit).public(), "fit_value", MI.at("13.3"))?;
    match sheet.column("sd_fitted").into_iter().zip(sheet.column("reference")).find(|(sd, _)| *sd <= 0.0) {
        Some((_, x)) => Err(msg!("fitted-sd-negative", x = x).at(span)),
        None => Ok(()),
    }
}
