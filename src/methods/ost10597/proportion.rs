//! The method of proportion (section 5).

use super::material::{self, Bias, Certified, Determined, Material, Statistics};
use crate::bench::links::Offer;
use crate::methods::prelude::*;

/// Certifies a material by the ratio of its signal to that of a reference material.
/// ru: Аттестация материала по отношению его сигнала к сигналу стандартного образца.
#[derive(Deserialize, JsonSchema)]
pub struct Proportion {
    /// The reference material.
    /// ru: Стандартный образец сравнения.
    reference: Material,
    /// The constant error of the comparison, or the `bias-constant` test that bounds it.
    /// ru: Постоянная погрешность методики сравнения либо ссылка на проверку `bias-constant`, которая даёт её границу.
    constant_error: Option<Linked<Number>>,
    #[serde(rename = "$certified")]
    #[schemars(flatten)]
    certified: Certified,
}

impl Method for Proportion {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        material::enter_pairs(
            bench,
            sheet,
            &[("reference", "Y_(a j)"), ("candidate", "Y_j")],
            Determined::Signals,
            OST.at("5"),
        )?;
        let unit = &bench.unit.clone();
        self.reference.enter(sheet, "material", "a", unit)?;
        let theta = Bias::Constant.bound(bench, sheet, &self.constant_error)?;
        sheet.given(term("constant_error", "theta", unit), theta);
        sheet.compute(
            term("each", "K_j", PLAIN).titled(msg!("q-pair-ratio")).precise(),
            "candidate/reference",
            OST.at("5"),
        )?;
        let clauses = Statistics { mean: OST.at("(5.1)"), sd: OST.at("(5.3)"), student: OST.at("(5.3)") };
        material::summarise(sheet, term("ratio", "K", PLAIN).precise().public(), clauses)?;
        sheet.compute(material::certified_value(unit), "ratio*material_value", OST.at("(5.2)"))?;
        let formula = "sqrt((material_value*t*sd)^2/n + material_error^2 + 2*constant_error^2)";
        self.certified.enter_bound(bench, sheet, formula, OST.at("(5.3)"))?;
        self.require_close_values(bench, sheet)?;
        let offer =
            Offer::of_series("abs(material_value)*sd/sqrt(n)", vec!["material_error", "sqrt(2)*constant_error"]);
        self.certified.conclude(bench, sheet, offer, &[&self.reference.class])
    }
}

/// (5.3) may fall short of the bound that it stands for by this share.
const SHORTFALL: f64 = 0.1;

impl Proportion {
    /// The reference's error enters the value K times over, and (5.3) counts it once: the values must be close.
    /// That is essential where the difference decides the verdict.
    fn require_close_values(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
        let [ratio, error, printed] = ["ratio", "material_error", "error_bound"].map(|name| sheet.get(name));
        let scaled = (printed * printed + (ratio * ratio - 1.0) * error * error).sqrt();
        let admits = |bound: f64| self.certified.conformity.would_admit(bench, sheet, bound);
        let apart = scaled > (1.0 + SHORTFALL) * printed;
        let decides = apart && admits(printed)? && !admits(scaled)?;
        let [ratio, scaled] = [ratio, scaled].map(|value| crate::quantity::Decimal::significant(value, 3).get());
        let close = Requirement::essential(Code::ValuesApart, OST.at("5"), msg!("need-close-values"));
        sheet.require(
            close.only_advice_if(!decides),
            Finding::unmet_if(apart, msg!("warning-values-apart", ratio = ratio, bound = scaled)),
        );
        Ok(())
    }
}
