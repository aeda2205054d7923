//! Energy dependence and anisotropy of a radiation instrument (13.7).

use super::influence::{InfluenceQuantity, enter_readings};
use crate::bench::checkpoints::Points;
use crate::bench::fitting::{self, Fitting, MeanClauses, ModelKeys};
use crate::methods::prelude::*;

/// Energy dependence or anisotropy. `model: none` checks the measured points alone.
/// ru: Энергетическая зависимость или анизотропия. При `model: none` проверяются только измеренные точки.
#[derive(Deserialize, JsonSchema)]
pub struct Response {
    /// The energy or the angle.
    /// ru: Энергия или угол.
    quantity: InfluenceQuantity,
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The limits.
    /// ru: Допускаемые пределы.
    #[serde(default)]
    limits: ResponseLimits,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct ResponseLimits {
    /// The relative limit of the change of response; `x` in it is the energy or the angle.
    /// ru: Предел допускаемого относительного изменения отклика; `x` в нём — энергия или угол.
    response: Option<Tolerance>,
}

impl Method for Response {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (mut points, normal) =
            self.quantity.enter(bench, sheet, &[Column::paired("reference", &bench.unit).optional()])?;
        let (argument, percent) = (points.key.unit.clone(), &Unit::percent());
        let (limit, clause) = (self.limit(&argument)?, self.clause(&argument));
        points.open_verdicts(sheet);
        enter_responses(bench, sheet, &mut points)?;

        let unit = &sheet.unit("reading");
        sheet.compute(term("mean", "overline(Y)", unit).public(), "mean(reading)", clause)?;
        sheet.found(term("at_normal", "Y_0", unit).precise(), sheet.array("mean").at(normal, 0), &["mean"], clause);
        sheet.compute(term("response", "delta", percent).public(), "100*(mean/at_normal - 1)", clause)?;
        bench.refer_resolution(sheet, "100*resolution/abs(at_normal)", percent)?;
        let measured = Check { at: "influence", percent: true, ..Check::new("response", &limit, "", MI.at("5.6")) }
            .of_value("response");
        if self.names_model("none") {
            points.advise_repeats(sheet, MI.at("10.3.1"));
            sheet.table(msg!("table-results"));
            return sheet.judge(measured);
        }

        let model = self.model.resolve(bench, None, &argument)?;
        fitting::enter_sd_of_mean(sheet, &points, MeanClauses::INFLUENCE)?;
        let fitted = Fitting::new(model, self.model.options, ["influence", "mean"]).run(sheet)?;
        fitted.enter_band(sheet, term("band_y", "I_y", unit), "influence")?;
        let by_model = term("fitted", "delta_F", percent).titled(msg!("q-fitted-response")).public();
        sheet.compute(by_model, "100*(fit_value/at_normal - 1)", clause)?;
        sheet.compute(term("band", "I", percent).public(), "100*band_y/abs(at_normal)", clause)?;
        sheet.compute(term("lowest", "delta_\"min\"", percent), "fitted - band", clause.decided())?;
        sheet.compute(term("highest", "delta_\"max\"", percent), "fitted + band", clause.decided())?;
        sheet.table(msg!("table-results"));

        let check = Check { bound: "highest", extent: Extent::From("lowest"), ..measured };
        sheet.judge(check)?;
        sheet.judge_between(check, &|places| vec![("band_y".into(), fitted.band_at(places))])?;
        sheet.judge_measured(measured, Measured::Means)
    }
}

impl Response {
    fn names_model(&self, name: &str) -> bool {
        self.model.model.as_ref().is_some_and(|model| model.0 == name)
    }

    /// Anisotropy has a clause of its own.
    fn clause(&self, argument: &Unit) -> Clause {
        let is_angle =
            !argument.is_none() && argument.conversion_to(&Unit::named("°"), crate::quantity::Reckoning::Value).is_ok();
        if is_angle || self.names_model("anisotropy") { MI.at("13.7.5") } else { MI.at("13.7.4.1") }
    }

    /// The limit is in % of the normal response, so an angle of zero is as good as any.
    fn limit(&self, argument: &Unit) -> Result<Option<Limit>> {
        let Some(written) = &self.limits.response else { return Ok(None) };
        let limit = Limit::against(written, &Unit::percent(), argument, None)?;
        if limit.is_relative() { Ok(Some(limit.partial())) } else { Err(msg!("limit-only-relative").at(limit.span)) }
    }
}

/// Enters `reading` and `resolution`. With a column `reference` both are divided by it (13.7.4.3).
fn enter_responses(bench: &mut Bench, sheet: &mut Worksheet, points: &mut Points) -> Result<()> {
    let (clause, has_step) = (MI.at("13.7.4.3"), bench.common.resolution.is_some());
    let divide = |sheet: &mut Worksheet| {
        sheet.compute(term("reading", "Y_i", PLAIN).titled(msg!("q-relative_reading")), "reading/reference", clause)?;
        let step = term("resolution", "C", PLAIN).titled(msg!("q-relative_resolution"));
        if has_step { sheet.compute(step, "resolution/mean(reference)", clause) } else { Ok(()) }
    };
    if points.table.has("reference") {
        enter_readings(bench, sheet, points, ["X_i", "C_X"])?;
        points.enter(sheet, "reference", "X_(0 i)", msg!("q-row_reference"));
        return divide(sheet);
    }
    enter_readings(bench, sheet, points, ["Y_i", "C"])?;
    sheet.branch(msg!("branch-reference"), |sheet| {
        sheet.rename("reading", term("reading", "X_i", &bench.unit));
        sheet.rename("resolution", term("resolution", "C_X", &bench.unit));
        sheet.rename("reading", term("reference", "X_(0 i)", &bench.unit).titled(msg!("q-row_reference")));
        divide(sheet)
    })
}
