//! The end of every method that gives a single value with its error bound.

use super::prelude::*;
use super::standards::{Share, advise_error_of_standard};

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ErrorLimit {
    /// The limit of the error.
    /// ru: Предел допускаемой погрешности.
    pub error: Option<Tolerance>,
}

/// The limits of a method, among which is that of the error.
pub trait Limits: Default {
    fn error(&self) -> &Option<Tolerance>;
}

impl Limits for ErrorLimit {
    fn error(&self) -> &Option<Tolerance> {
        &self.error
    }
}

#[derive(Deserialize, JsonSchema)]
pub struct Conformity<L: Limits = ErrorLimit> {
    /// The nominal value. With it, |value − nominal| + error bound is checked; without it, the bound alone.
    /// ru: Номинальное значение. Если задано, с пределом сравнивают сумму |значение − номинал| + граница погрешности;
    /// если нет — только границу.
    nominal: Option<Number>,
    /// The limits.
    /// ru: Допускаемые пределы.
    #[serde(default)]
    pub limits: L,
}

pub fn confidence(probability: f64) -> Message {
    msg!("probability", p = probability)
}

impl<L: Limits> Conformity<L> {
    /// Checks `value` and `error_bound`, be they single or columns. `standard` names the part of the bound
    /// that the standard or the reference material brings.
    pub fn check(&self, bench: &Bench, sheet: &mut Worksheet, standard: Option<&str>) -> Result<()> {
        let (unit, limit) = (&bench.unit, bench.limit(self.limits.error())?);
        let mut check =
            Check { at: "value", bound_is_stated: true, ..Check::new("error", &limit, "error_bound", MI.at("5.6")) };
        if let Some(nominal) = &self.nominal {
            let clause = MI.at("5.6").decided();
            sheet.given(term("nominal", "Y_N", unit), nominal.value(unit)?);
            sheet.compute(term("offset", "D", unit).public(), "value - nominal", clause)?;
            if sheet.takes_simple_rule() {
                check = Check { at: "nominal", ..check.of_value("offset") };
            } else {
                sheet.compute(
                    term("total_bound", "Delta_Sigma", unit).public(),
                    "abs(offset) + error_bound",
                    clause,
                )?;
                check = Check { at: "nominal", bound: "total_bound", extent: Extent::Around("offset"), ..check };
            }
        } else if limit.is_none() {
            return Ok(());
        }
        if let Some(standard) = standard {
            let at = |name: &str, row: usize| sheet.array(name).at(row, 0).get();
            let rows = 0..sheet.array("value").rows().unwrap_or(1);
            let errors: Vec<(f64, f64)> = rows.map(|row| (at(check.at, row), at(standard, row))).collect();
            advise_error_of_standard(sheet, &limit, Share::Third, errors.into_iter())?;
        }
        sheet.judge(check)
    }

    /// Whether the single result would keep its limit with this bound in place of its own.
    pub fn would_admit(&self, bench: &Bench, sheet: &Worksheet, bound: f64) -> Result<bool> {
        let Some(limit) = bench.limit(self.limits.error())? else { return Ok(true) };
        let value = sheet.array("value").at(0, 0);
        let at = self.nominal.as_ref().map_or(Ok(value), |nominal| nominal.value(&bench.unit).map(|own| own.value))?;
        let (allowed, offset) = (limit.at(at)?, (value - at).get());
        let [lower, upper] = sheet.rule.guarded(allowed).map(|end| end * allowed.scale.get());
        Ok(lower <= offset - bound && offset + bound <= upper)
    }
}

/// Reports `value` ± `error_bound`, and offers that bound to a channel.
pub fn report(bench: &mut Bench, sheet: &mut Worksheet, title: Message, probability: f64) {
    let [value, bound] = ["value", "error_bound"].map(|name| sheet.get(name));
    sheet.report(title, [value, bound], &bench.unit, confidence(probability));
    bench.export.constant_bound(bound, probability == 1.0);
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
