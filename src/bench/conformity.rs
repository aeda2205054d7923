//! The end of every method that gives a single value with its error bound.

use super::prelude::*;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ErrorLimit {
    /// The limit of the error.
    pub error: Option<Tolerance>,
}

#[derive(Deserialize, JsonSchema)]
pub struct Conformity {
    /// The nominal value. With it, |value − nominal| + error bound is checked; without it, the bound alone.
    nominal: Option<Number>,
    /// The limits.
    #[serde(default)]
    limits: ErrorLimit,
}

pub fn confidence(probability: f64) -> Message {
    msg!("probability", p = probability)
}

impl Conformity {
    /// Checks `value` and `error_bound`, be they single or columns.
    pub fn check(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
        let (unit, limit) = (&bench.unit, bench.limit(&self.limits.error)?);
        let check =
            Check { at: "value", bound_is_stated: true, ..Check::new("error", &limit, "error_bound", MI.at("5.6")) };
        let Some(nominal) = &self.nominal else { return if limit.is_some() { sheet.judge(check) } else { Ok(()) } };
        sheet.given(term("nominal", "Y_N", unit), nominal.value(unit)?);
        sheet.compute(term("offset", "D", unit).public(), "value - nominal", MI.at("5.6").decided())?;
        sheet.compute(
            term("total_bound", "Delta_Sigma", unit).public(),
            "abs(offset) + error_bound",
            MI.at("5.6").decided(),
        )?;
        sheet.judge(Check { at: "nominal", bound: "total_bound", extent: Extent::Around("offset"), ..check })
    }

    /// Reports the single result, checks it, and offers it to other characteristics.
    pub fn conclude(
        &self,
        bench: &mut Bench,
        sheet: &mut Worksheet,
        title: Message,
        estimate: Estimate,
        probability: f64,
    ) -> Result<()> {
        sheet.report(title, [estimate.value.get(), estimate.bound], &bench.unit, confidence(probability));
        bench.export.estimate = Some(estimate);
        bench.export.constant_bound(estimate.bound, probability == 1.0);
        self.check(bench, sheet)
    }
}

/// The `value` and `error_bound` on the worksheet, with the parts of that bound.
pub fn estimate(sheet: &Worksheet, sd: f64, dof: f64, systematic: &[f64]) -> Estimate {
    let systematic = systematic.iter().map(|part| part * part).sum::<f64>().sqrt();
    Estimate { value: sheet.array("value").at(0, 0), sd, dof, systematic, bound: sheet.get("error_bound"), class: None }
}

/// Joins the random and the systematic bound (GOST R 8.736, 9.1; OST 95 10597, (8.2), (8.3)).
pub fn join_bounds(bench: &Bench, sheet: &mut Worksheet, sd: &str, clause: Clause) -> Result<()> {
    if sheet.get(sd) == 0.0 && sheet.get("systematic_sd") == 0.0 {
        return Err(bench.refuse(msg!("no-error-at-all")));
    }
    let factor = format!("(random_bound + systematic_bound)/({sd} + systematic_sd)");
    sheet.compute(term("joint_factor", "K", PLAIN), &factor, clause)?;
    sheet.compute(
        term("error_bound", "Delta", &bench.unit).public(),
        &format!("joint_factor*sqrt({sd}^2 + systematic_sd^2)"),
        clause,
    )
}
