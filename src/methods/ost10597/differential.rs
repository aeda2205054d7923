//! The differential method (section 4).

use super::material::{self, Bias, Certified, Determined, Material, Statistics};
use crate::bench::links::Offer;
use crate::methods::prelude::*;

/// Certifies a material by its difference to a reference material of nearly the same value.
/// ru: Аттестация материала по разности со стандартным образцом, близким к нему по значению.
#[derive(Deserialize, JsonSchema)]
pub struct Differential {
    /// The reference material.
    /// ru: Стандартный образец сравнения.
    reference: Material,
    /// The proportional error of the comparison, as a fraction or in %, or the `bias-proportional` test that bounds it.
    /// ru: Пропорциональная погрешность методики сравнения, в долях единицы или в %, либо ссылка на проверку
    /// `bias-proportional`, которая даёт её границу.
    proportional_error: Option<Linked<Number>>,
    #[serde(rename = "$certified")]
    #[schemars(flatten)]
    certified: Certified,
}

impl Method for Differential {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        material::enter_pairs(
            bench,
            sheet,
            &[("reference", "A_(a j)"), ("candidate", "A_j")],
            Determined::Values,
            OST.at("4"),
        )?;
        let unit = &bench.unit.clone();
        self.reference.enter(sheet, "material", "a", unit)?;
        let theta = Bias::Proportional.bound(bench, sheet, &self.proportional_error)?;
        sheet.given(term("proportional_error", "theta", PLAIN), theta);
        sheet.compute(
            term("each", "R_j", unit).titled(msg!("q-pair-difference")),
            "candidate - reference",
            OST.at("4"),
        )?;
        let clauses = Statistics { mean: OST.at("(4.1)"), sd: OST.at("(4.2)"), student: OST.at("(4.4)") };
        material::summarise(sheet, term("difference", "R", unit).precise().public(), clauses)?;
        sheet.compute(material::certified_value(unit), "material_value + difference", OST.at("(4.3)"))?;
        let formula = "sqrt((t*sd)^2/n + material_error^2 + (proportional_error*difference)^2)";
        self.certified.enter_bound(bench, sheet, formula, OST.at("(4.4)"))?;
        let offer = Offer::of_series("sd/sqrt(n)", vec!["material_error", "proportional_error*difference"]);
        self.certified.conclude(bench, sheet, offer, &[&self.reference.class])
    }
}
