//! The distribution of an influence quantity, and the exact moments of a function of it, (4) and (9).

use super::conditions::Condition;
use super::dynamic;
use crate::formula::{Expr, Program};
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::stats::quadrature;

/// The interval by (5) and (10) may fall short of the exact one by this share of its half-width.
const SHORTFALL: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Law {
    Uniform,
    Normal,
    Triangular,
}

impl Law {
    /// The mean and the variance of a function of `x`. A normal law takes `centre` and `spread` from the worksheet.
    pub fn moments(self, sheet: &Worksheet, condition: &Condition, function: &Expr) -> Result<[f64; 2]> {
        let ([mut low, mut high], centre, spread) =
            (condition.deviations(), sheet.get("centre") - condition.normal.get(), sheet.get("spread"));
        if self == Law::Normal {
            (low, high) = (low.max(centre - 12.0 * spread), high.min(centre + 12.0 * spread));
        }
        let density = |x: f64| match self {
            Law::Uniform => 1.0,
            Law::Triangular => (x - low).min(high - x),
            Law::Normal => libm::exp(-0.5 * ((x - centre) / spread).powi(2)),
        };
        let integral = |each: &dyn Fn(f64) -> f64| {
            quadrature::over(&|x| each(x) * density(x), low, high).map(|found| found.value).map_err(dynamic::refusal)
        };
        let (whole, value) = (integral(&|_| 1.0)?, Program::of(function, "x", 0));
        let mean = integral(&|x| value.at(x))? / whole;
        Ok([mean, integral(&|x| (value.at(x) - mean).powi(2))? / whole])
    }
}

/// What the exact moments add to those of (5) and (10), which see only two derivatives at the centre.
#[derive(Default)]
pub struct Remainder {
    pub mean: f64,
    pub variance: f64,
}

impl Remainder {
    /// Requires that the interval on the worksheet is not much narrower than the exact one. Where the limit admits
    /// that one too, this is advice.
    pub fn require_small(&self, sheet: &mut Worksheet, limit: &Option<Limit>) {
        let [mean, sd, k, lower, upper] = ["mean", "sd", "k", "lower", "upper"].map(|name| sheet.get(name));
        let half_width = k * (sd * sd + self.variance).max(0.0).sqrt();
        let exact = [mean + self.mean - half_width, mean + self.mean + half_width];
        let beyond = (lower - exact[0]).max(exact[1] - upper);
        let allowed = limit.as_ref().and_then(|limit| limit.at(sheet.array("at").at(0, 0)).ok());
        let admitted = allowed.is_some_and(|allowed| {
            let [least, most] = sheet.rule.guarded(allowed).map(|end| end * allowed.scale.get());
            least <= exact[0] && exact[1] <= most
        });

        let [low, high] = exact.map(|end| Decimal::significant(end, 3).get());
        let finding = match beyond {
            _ if beyond.is_nan() => Finding::Unchecked,
            _ => Finding::unmet_if(beyond > SHORTFALL * k * sd, msg!("warning-approximation", low = low, high = high)),
        };
        let close =
            Requirement::essential(Code::Approximation, RD.at("(5), (10)").decided(), msg!("need-approximation"));
        sheet.require(close.only_advice_if(admitted), finding);
    }
}
