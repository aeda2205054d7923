//! The method of proportion (section 5).

use super::material::{self, Certified, Material};
use crate::methods::prelude::*;

/// Certifies a material by the ratio of its signal to that of a reference material.
#[derive(Deserialize, JsonSchema)]
pub struct Proportion {
    /// The reference material.
    reference: Material,
    /// The constant error of the comparison, or the `bias-constant` test that bounds it.
    constant_error: Option<Linked<Number>>,
    #[serde(rename = "$certified")]
    #[schemars(flatten)]
    certified: Certified,
}

impl Method for Proportion {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        material::enter_pairs(bench, sheet, &[("reference", "Y_(a j)"), ("candidate", "Y_j")], true, OST.at("5"))?;
        let unit = &bench.unit.clone();
        self.reference.enter(sheet, "material", "a", unit)?;
        let theta = material::method_error(bench, sheet, &self.constant_error, false)?;
        sheet.given(term("constant_error", "theta", unit), theta);
        sheet.compute(
            term("each", "K_j", PLAIN).titled(msg!("q-pair-ratio")).precise(),
            "candidate/reference",
            OST.at("5"),
        )?;
        material::summarise(
            sheet,
            term("ratio", "K", PLAIN).precise().public(),
            "ratio",
            [OST.at("(5.1)"), OST.at("(5.3)")],
        )?;
        sheet.compute(material::certified_value(unit), "ratio*material_value", OST.at("(5.2)"))?;
        let formula = "sqrt((material_value*t*sd)^2/n + material_error^2 + 2*constant_error^2)";
        let inhomogeneity = self.certified.enter_bound(sheet, unit, formula, OST.at("(5.3)"))?;
        let sd = (sheet.get("material_value") * sheet.get("sd")).abs() / sheet.get("n").sqrt();
        let parts = [sheet.get("material_error"), 2f64.sqrt() * theta.get(), inhomogeneity];
        self.certified.conclude(bench, sheet, sd, &parts, &[&self.reference.class])
    }
}
