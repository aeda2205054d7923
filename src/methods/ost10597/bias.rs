//! Whether the method of comparison has a significant proportional or constant bias (annexes А and В).

use super::material::{self, Determined};
use crate::bench::export::Criterion;
use crate::methods::prelude::*;
use crate::quantity::{Decimal, compare};

/// Tests a method of comparison for a proportional bias, by an addition to the sample.
/// ru: Проверка методики сравнения на пропорциональную систематическую погрешность методом добавок.
#[derive(Deserialize, JsonSchema)]
pub struct Proportional {
    /// What is added to the sample.
    /// ru: Добавка, вносимая в пробу.
    addition: Addition,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Addition {
    /// Its amount.
    /// ru: Величина добавки.
    value: Number,
    /// The SD of that amount.
    /// ru: СКО величины добавки.
    sd: Number,
}

/// Tests a method of comparison for a constant bias, by two sizes of the test portion.
/// ru: Проверка методики сравнения на постоянную систематическую погрешность по двум навескам разной массы.
#[derive(Deserialize, JsonSchema)]
pub struct Constant {
    /// The masses of the smaller and of the larger test portion, in any one unit.
    /// ru: Массы меньшей и большей навесок, в любой одинаковой единице.
    portions: Option<[Number; 2]>,
}

/// Where an annex gives the number of determinations, their mean and its SD.
struct Clauses {
    count: Clause,
    mean: Clause,
    sd: Clause,
}

/// Enters `mean1`, `mean2`, and their SDs `sd1`, `sd2`.
fn enter_series(bench: &mut Bench, sheet: &mut Worksheet, names: [&str; 2], clauses: Clauses) -> Result<()> {
    material::enter_pairs(
        bench,
        sheet,
        &[(names[0], "X_(1 i)"), (names[1], "X_(2 i)")],
        Determined::Values,
        clauses.count,
    )?;
    sheet.table(msg!("table-readings"));
    for (name, number) in names.into_iter().zip(1..) {
        let mean = term(&format!("mean{number}"), math!("overline(X)_{}", number), &bench.unit).titled(msg!("q-mean"));
        sheet.compute(mean, &format!("mean({name})"), clauses.mean)?;
        let sd = term(&format!("sd{number}"), math!("sigma_{}", number), &bench.unit).titled(msg!("q-sd_mean"));
        sheet.compute(sd, &format!("sd({name})/sqrt(n)"), clauses.sd)?;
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

/// Under this ratio of the two amounts, a bias is lost in the scatter, and «insignificant» proves nothing.
const LEAST_RATIO: f64 = 1.25;
const ADVISED_RATIO: [f64; 2] = [1.5, 2.0];

/// Both tests compare two amounts, of which one should be 1.5 to 2 times the other. `what` names their ratio.
fn require_ratio(sheet: &mut Worksheet, code: Code, clause: Clause, what: Message, ratio: Option<f64>) {
    let finding = |broken: fn(f64) -> bool, warning: &'static str| match ratio {
        Some(ratio) if !ratio.is_nan() => Finding::unmet_if(
            broken(ratio),
            msg!(warning, what = what.clone(), ratio = Decimal::significant(ratio.min(1e9), 4).get()),
        ),
        _ => Finding::Unchecked,
    };
    let telling = Requirement::essential(code, clause.decided(), msg!("need-telling-ratio", what = what.clone()));
    let too_small = |ratio| compare(ratio, LEAST_RATIO).is_lt();
    sheet.require(telling, finding(too_small, "warning-ratio-small"));
    if !ratio.is_some_and(too_small) {
        let advised = Requirement::advice(code, clause, msg!("need-advised-ratio", what = what.clone()));
        let outside = |ratio| compare(ratio, ADVISED_RATIO[0]).is_lt() || compare(ratio, ADVISED_RATIO[1]).is_gt();
        sheet.require(advised, finding(outside, "warning-ratio-outside"));
    }
}

impl Method for Proportional {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        enter_series(
            bench,
            sheet,
            ["plain", "spiked"],
            Clauses { count: OST.annex("А"), mean: OST.at("(А.3)"), sd: OST.annex("А") },
        )?;
        let unit = &bench.unit;
        sheet.given(term("addition", "D", unit), self.addition.value.positive(unit)?);
        sheet.given(term("addition_sd", "sigma_D", unit), self.addition.sd.bound(unit)?);
        sheet.compute(term("growth", "q", PLAIN).optional(), "1 + addition/abs(mean1)", OST.annex("А"))?;
        // A sample that holds nothing gives no ratio, and any addition is large beside it.
        let growth = if sheet.get("mean1") == 0.0 { f64::INFINITY } else { sheet.get("growth") };
        require_ratio(sheet, Code::SmallAddition, OST.annex("А"), msg!("q-growth"), Some(growth));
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
        enter_series(
            bench,
            sheet,
            ["small", "large"],
            Clauses { count: OST.annex("В"), mean: OST.at("(В.1), (В.2)"), sd: OST.at("(В.3), (В.4)") },
        )?;
        let unit = &bench.unit;
        let own_unit = self.portions.iter().flatten().find_map(|mass| mass.quantity.unit.clone()).unwrap_or_default();
        if let Some([small, large]) = &self.portions {
            sheet.given(term("small_portion", "m_1", &own_unit), small.positive(&own_unit)?);
            sheet.given(term("large_portion", "m_2", &own_unit), large.positive(&own_unit)?);
            sheet.compute(term("portion_ratio", "q", PLAIN), "large_portion/small_portion", OST.annex("В"))?;
        }
        let ratio = self.portions.as_ref().map(|_| sheet.get("portion_ratio"));
        require_ratio(sheet, Code::ClosePortions, OST.annex("В"), msg!("q-portion_ratio"), ratio);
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
