//! Bracketing between two reference materials (section 6).

use super::material::{self, Certified, Determined, Material, Statistics};
use crate::bench::links::Offer;
use crate::methods::prelude::*;

/// Certifies a material whose value lies between those of two reference materials.
/// ru: Аттестация материала, значение которого лежит между значениями двух стандартных образцов.
#[derive(Deserialize, JsonSchema)]
pub struct Bracketing {
    /// The reference material of the lower value.
    /// ru: Стандартный образец с меньшим значением.
    lower: Located<Material>,
    /// The reference material of the higher value.
    /// ru: Стандартный образец с большим значением.
    upper: Material,
    /// Whether their errors add directly, by (6.11), as annex Д does (default), or as independent ones, by (6.7).
    /// ru: Складывать ли погрешности двух образцов арифметически, по (6.11), как в приложении Д (по умолчанию), или как
    /// независимые, по (6.7).
    correlated: Option<bool>,
    #[serde(rename = "$certified")]
    #[schemars(flatten)]
    certified: Certified,
}

impl Method for Bracketing {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let columns = [("lower", "Y_(1 j)"), ("candidate", "Y_(X j)"), ("upper", "Y_(2 j)")];
        material::enter_pairs(bench, sheet, &columns, Determined::Signals, OST.at("6"))?;
        sheet.assume(OST.at("6, (6.1)"), msg!("need-linear-between"));
        let unit = &bench.unit.clone();
        both(self.lower.enter(sheet, "lower", "1", unit), self.upper.enter(sheet, "upper", "2", unit))?;
        let (low, high) = (sheet.get("lower_value"), sheet.get("upper_value"));
        if low >= high {
            return Err(msg!("range-reversed").at(self.lower.span));
        }
        let formula = "(candidate*(upper_value - lower_value) - lower*upper_value + upper*lower_value)/(upper - lower)";
        sheet.compute(term("each", "A_j", unit).titled(msg!("q-bracketed")), formula, OST.at("(6.3)"))?;
        let clauses = Statistics { mean: OST.at("(6.4)"), sd: OST.at("(6.5)"), student: OST.at("(6.6)") };
        material::summarise(sheet, material::certified_value(unit), clauses)?;
        let value = sheet.get("value");
        if value <= low || value >= high {
            return Err(msg!("outside-bracket", value = value, low = low, high = high).at(self.lower.span));
        }
        sheet.compute(term("random_bound", "epsilon", unit).public(), "t*sd/sqrt(n)", OST.at("(6.6)"))?;
        sheet.compute(
            term("position", "alpha", PLAIN),
            "(value - lower_value)/(upper_value - lower_value)",
            OST.at("(6.9)"),
        )?;
        let (carried, clause) = match self.correlated {
            Some(false) => ("sqrt((lower_error*(1 - position))^2 + (upper_error*position)^2)", OST.at("(6.7)")),
            _ => ("lower_error*(1 - position) + upper_error*position", OST.at("(6.11)")),
        };
        sheet.compute(term("carried", "Delta_a", unit), carried, clause)?;
        self.certified.enter_bound(bench, sheet, "sqrt(random_bound^2 + carried^2)", clause)?;
        let offer = Offer::of_series("sd/sqrt(n)", vec!["carried"]);
        self.certified.conclude(bench, sheet, offer, &[&self.lower.class, &self.upper.class])
    }
}
