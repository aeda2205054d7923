//! The coverage factor and the expanded uncertainty (JCGM 100, 6 and annex G).

use super::Budget;
use super::combination::Combination;
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::stats::quantile::student;

/// Under so many degrees of freedom, k = 2 covers clearly less than 95 % (JCGM 100, G.6.6).
const FEW_DOF: f64 = 10.0;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Coverage {
    /// The coverage factor.
    /// ru: Коэффициент охвата.
    k: Option<Number>,
    /// The coverage probability; k is then Student's t at the effective degrees of freedom.
    /// ru: Вероятность охвата; тогда k равен коэффициенту Стьюдента при эффективном числе степеней свободы.
    probability: Option<Number>,
    /// With `probability`: `monte-carlo` runs the trials, and states their result.
    /// ru: Вместе с `probability`: при `monte-carlo` выполняется расчёт методом Монте-Карло и приводится его результат.
    by: Option<Way>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "CoverageWay")]
enum Way {
    Student,
    MonteCarlo,
}

impl Coverage {
    pub fn is_by_trials(&self) -> bool {
        self.by == Some(Way::MonteCarlo)
    }
}

impl Budget {
    /// Enters `dof`, and returns its whole part. Enters `k` and `expanded` too, unless the trials are to give them.
    pub(super) fn enter_coverage(&self, sheet: &mut Worksheet, combination: &Combination) -> Result<f64> {
        let dof = term("dof", "nu_\"eff\"", PLAIN).optional().public();
        if !combination.has_dof || sheet.get("u") == 0.0 {
            sheet.found(dof.hidden(), f64::INFINITY, &[], GUM.at("G.4.1"));
        } else {
            sheet.compute(dof, &format!("u^4/sum({})", combination.terms), GUM.at("G.4.1, (G.2b)"))?;
        }
        if !combination.has_dof {
            sheet.note(msg!("budget-no-dof"));
        }
        // 8.999999999999998 is nine.
        let whole = (sheet.get("dof") * (1.0 + 1e-12)).floor();

        let k = term("k", self.own_symbol(sheet, "k"), PLAIN).public();
        match self.coverage.as_ref().map(|coverage| (&coverage.k, &coverage.probability, coverage.by, coverage.span)) {
            None => sheet.given(k, Datum::derived(2.0)),
            Some((Some(given), None, None, _)) => sheet.given(k, given.positive(PLAIN)?),
            Some((None, Some(probability), by, span)) => {
                sheet.given(term("probability", "P", PLAIN).public(), probability.probability()?);
                if by == Some(Way::MonteCarlo) {
                    return Ok(whole);
                }
                if !combination.has_dof {
                    return Err(msg!("budget-correlated-dof").at(span));
                }
                sheet.found(term("whole_dof", "nu", PLAIN), whole, &["dof"], GUM.at("G.6.4"));
                sheet.compute(k, "student(probability, whole_dof)", GUM.at("G.6.4"))?;
            }
            Some((_, None, Some(_), span)) => return Err(msg!("schema-missing-key", key = "probability").at(span)),
            Some((.., span)) => return Err(msg!("one-of", keys = vec!["k", "probability"]).at(span)),
        }
        advise_enough_dof(sheet, if combination.has_dof { whole } else { combination.least_dof });
        let expanded = term("expanded", self.own_symbol(sheet, "U"), &sheet.unit("value")).public();
        sheet.compute(expanded, "k*u", GUM.at("6.2.1, (18)")).map(|()| whole)
    }
}

/// k = 2 is read as 95 %, which it is not when the uncertainty rests on a few readings.
fn advise_enough_dof(sheet: &mut Worksheet, dof: f64) {
    if sheet.has("probability") || dof.is_infinite() || sheet.get("k") < 1.95 {
        return;
    }
    let (needed, short) = (student(0.95, dof), |value| Decimal::significant(value, 3).get());
    let warning = msg!("warning-few-dof", dof = short(dof), k = sheet.get("k"), needed = short(needed));
    let advice = Requirement::advice(Code::FewDof, GUM.at("G.6.6"), msg!("need-enough-dof"));
    sheet.require(advice, Finding::unmet_if(dof < FEW_DOF && sheet.get("k") < needed, warning));
}
