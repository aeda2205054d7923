//! Whether the method of comparison has a significant proportional or constant bias (annexes А and В).

use super::material;
use crate::bench::export::Criterion;
use crate::methods::prelude::*;

/// Tests a method of comparison for a proportional bias, by an addition to the sample.
#[derive(Deserialize, JsonSchema)]
pub struct Proportional {
    /// What is added to the sample.
    addition: Addition,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Addition {
    /// Its amount.
    value: Number,
    /// The SD of that amount.
    sd: Number,
}

/// Tests a method of comparison for a constant bias, by two sizes of the test portion.
#[derive(Deserialize, JsonSchema)]
pub struct Constant {}

/// Enters `mean1`, `mean2`, and their SDs `sd1`, `sd2`.
fn enter_series(bench: &mut Bench, sheet: &mut Worksheet, names: [&str; 2], clause: Clause) -> Result<()> {
    material::enter_pairs(bench, sheet, &[(names[0], "X_(1 i)"), (names[1], "X_(2 i)")], false, clause)?;
    sheet.table(msg!("table-readings"));
    for (name, number) in names.into_iter().zip(1..) {
        let mean = term(&format!("mean{number}"), &format!("overline(X)_{number}"), &bench.unit).titled(msg!("q-mean"));
        sheet.compute(mean, &format!("mean({name})"), OST.at("(В.1), (В.2)"))?;
        let sd = term(&format!("sd{number}"), &format!("sigma_{number}"), &bench.unit).titled(msg!("q-sd_mean"));
        sheet.compute(sd, &format!("sd({name})/sqrt(n)"), OST.at("(В.3), (В.4)"))?;
    }
    Ok(())
}

const DOF: &str = "n*(sd1^2 + sd2^2)^2/(sd1^4 + sd2^4)";

/// A significant bias fails, and an insignificant one conforms.
fn decide(sheet: &mut Worksheet, condition: &str, clause: Clause) -> Result<()> {
    let significant =
        sheet.test(term("significant", "", PLAIN).titled(msg!("q-bias-significant")).public(), condition, clause)?;
    sheet.decide(None, Verdict::of(!significant), "bias");
    sheet.apply(msg!("rule-bias"));
    sheet.result(
        msg!("result-bias"),
        sheet.text(&if significant { msg!("bias-significant") } else { msg!("bias-insignificant") }),
    );
    Ok(())
}

impl Method for Proportional {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        enter_series(bench, sheet, ["plain", "spiked"], OST.at("(А.16)"))?;
        let unit = &bench.unit;
        sheet.given(term("addition", "D", unit), self.addition.value.positive(unit)?);
        sheet.given(term("addition_sd", "sigma_D", unit), self.addition.sd.bound(unit)?);
        sheet.compute(term("b", "b", PLAIN).public(), "(mean2 - mean1)/addition - 1", OST.at("(А.5)"))?;
        let formula = "sqrt(sd2^2 + sd1^2 + (mean2 - mean1)^2/addition^2*addition_sd^2)/addition";
        sheet.compute(term("sd_b", "sigma_b", PLAIN).public(), formula, OST.at("(А.11)"))?;
        sheet.compute(term("dof", "nu", PLAIN).public(), DOF, OST.at("(А.14)"))?;
        sheet.compute(
            term("criterion", "theta", unit).public(),
            "student(0.95, dof)*sd_b*addition",
            OST.at("(А.16)"),
        )?;
        bench.export.criterion = Some(Criterion::Proportional(sheet.get("criterion") / sheet.get("addition")));
        decide(sheet, "abs(mean2 - mean1 - addition) > criterion", OST.at("(А.16)"))
    }
}

impl Method for Constant {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        enter_series(bench, sheet, ["small", "large"], OST.at("(В.6)"))?;
        let unit = &bench.unit;
        sheet.compute(
            term("difference", "R", unit).titled(msg!("q-means-difference")).public(),
            "mean1 - mean2",
            OST.at("(В.5)"),
        )?;
        sheet.compute(term("dof", "nu", PLAIN).public(), &format!("{DOF} - 2"), OST.at("(В.6)"))?;
        sheet.compute(
            term("criterion", "theta", unit).public(),
            "student(0.95, dof)*sqrt(sd1^2 + sd2^2)",
            OST.at("(В.5)"),
        )?;
        bench.export.criterion = Some(Criterion::Constant(sheet.get("criterion")));
        decide(sheet, "abs(difference) > criterion", OST.at("(В.5)"))
    }
}
