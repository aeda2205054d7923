//! Energy dependence and anisotropy of a radiation instrument (13.7).

use super::influence::InfluenceQuantity;
use crate::bench::fit_steps::{self, Fitting, ModelKeys, enter_sd_of_mean};
use crate::methods::prelude::*;

/// Energy dependence or anisotropy. `model: none` checks the measured points alone.
#[derive(Deserialize, JsonSchema)]
pub struct Response {
    /// The energy or the angle.
    quantity: InfluenceQuantity,
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The limits.
    #[serde(default)]
    limits: ResponseLimits,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct ResponseLimits {
    /// The relative limit of the change of response; `x` in it is the energy or the angle.
    response: Option<Tolerance>,
}

impl Method for Response {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (mut points, normal) =
            self.quantity.enter(bench, sheet, &[Column::paired("reference", &bench.unit).optional()])?;
        let (argument, percent, clause) = (points.key.unit.clone(), &Unit::percent(), MI.at("13.7.4.1"));
        let limit =
            self.limits.response.as_ref().map(|limit| Limit::against(limit, percent, &argument, None)).transpose()?;
        if let Some(limit) = limit.as_ref().filter(|limit| !limit.is_relative()) {
            return Err(msg!("limit-only-relative").at(limit.span));
        }
        // The limit is in % of the normal response, so an angle of zero is as good as any.
        let limit = limit.map(Limit::partial);
        points.open_verdicts(sheet);
        let (readings, step) = if points.table.has("reference") {
            points.enter(sheet, "reference", "X_(0 i)", msg!("q-row_reference"));
            sheet.compute(term("relative_reading", "R_i", PLAIN), "reading/reference", MI.at("13.7.4.3"))?;
            ("relative_reading", "resolution/mean(reference)")
        } else {
            ("reading", "resolution")
        };
        let unit = &sheet.unit(readings);
        sheet.compute(term("mean", "overline(Y)", unit).public(), &format!("mean({readings})"), clause)?;
        sheet.found(term("at_normal", "Y_0", unit).precise(), sheet.array("mean").at(normal, 0), &["mean"], clause);
        sheet.compute(term("response", "delta", percent).public(), "100*(mean/at_normal - 1)", clause)?;
        let check = Check {
            at: "influence",
            percent: true,
            extent: Extent::From("response"),
            ..Check::new("response", &limit, "response", MI.at("5.6"))
        };
        if self.model.model.as_ref().is_some_and(|model| model.0 == "none") {
            points.advise_repeats(sheet, MI.at("10.3.1"));
            sheet.table(msg!("table-results"));
            return sheet.judge(check);
        }
        let model = self.model.resolve(bench, None, &argument)?;
        enter_sd_of_mean(bench, sheet, &points, readings, step, MI.at("10.3.1, (22)"))?;
        let curve = Fitting::new(model, self.model.options, "influence", "mean", Some("sd_y")).run(sheet)?;
        fit_steps::band(sheet, &curve, term("band_y", "I_y", unit), "influence", None)?;
        sheet.compute(
            term("fitted", "delta_F", percent).titled(msg!("q-fitted-response")).public(),
            "100*(fit_value/at_normal - 1)",
            clause,
        )?;
        sheet.compute(term("band", "I", percent).public(), "100*band_y/abs(at_normal)", clause)?;
        sheet.compute(term("lowest", "delta_\"min\"", percent), "fitted - band", clause.decided())?;
        sheet.compute(term("highest", "delta_\"max\"", percent), "fitted + band", clause.decided())?;
        sheet.table(msg!("table-results"));
        sheet.judge(Check { bound: "highest", extent: Extent::From("lowest"), ..check })
    }
}
