//! The uncertainty of a measurement in radiation monitoring (MI 2453, annexes А and Б).
//! Our copy has lost its formulas: these are the usual forms that its text describes.

use super::interval::{self, Between};
use crate::bench::table::{count, enter};
use crate::methods::prelude::*;

/// A radiation measurement with its uncertainty, against a norm.
/// ru: Измерение при радиационном контроле: результат с неопределённостью сравнивают с нормативом.
#[derive(Deserialize, JsonSchema)]
pub struct Radiation {
    /// The measured value, with `counts`, in place of `data`.
    /// ru: Измеренное значение; задаётся вместе с `counts`, вместо `data`.
    value: Option<Number>,
    /// The number of counts behind `value`.
    /// ru: Число отсчётов, по которому получено `value`.
    counts: Option<Number>,
    /// The limit of the instrument's basic error, in %.
    /// ru: Предел допускаемой основной погрешности прибора, в %.
    basic_error: Number,
    /// The limits of its additional errors and of correction factors, in %.
    /// ru: Пределы дополнительных погрешностей прибора и погрешностей поправочных коэффициентов, в %.
    #[serde(default)]
    #[schemars(length(max = 50))]
    additional_errors: Vec<Number>,
    /// The standard uncertainty of taking this point for the whole object, in %.
    /// ru: Стандартная неопределённость интерпретации, то есть переноса результата в этой точке на весь объект, в %.
    interpretation: Option<Number>,
    /// The norm: a maximum, or `{min}`, `{max}` or both.
    /// ru: Норматив: наибольшее допускаемое значение либо `{min}`, `{max}` или оба сразу.
    norm: Option<Norm>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(untagged)]
enum Norm {
    #[serde(rename = "$scalar")]
    Maximum(Number),
    #[serde(rename = "$map")]
    Sides(Between),
}

const fn annex(place: &'static str) -> Clause {
    Source::Mi2453.at(place).rebuilt()
}

impl Method for Radiation {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        bench.warn_of_uncounted(sheet);
        let percent = &Unit::percent();
        let value = |unit: &Unit| term("value", "D", unit).titled(msg!("q-at")).public();
        let statistical = term("statistical", "u_A", percent).public();
        match (&self.value, &self.counts) {
            (Some(given), Some(counts)) => {
                sheet.given(value(&bench.unit), given.value(&bench.unit)?);
                sheet.given(term("counts", "N", PLAIN), counts.positive(PLAIN)?);
                sheet.compute(statistical, "100/sqrt(counts)", annex("А.9.2"))?;
            }
            (None, None) => {
                let mut table = bench.rows(sheet, &[Column::reading("reading", &bench.unit)])?;
                let series = table.required("reading");
                bench.adopt(&series);
                enter(sheet, series, "D_i", msg!("q-reading"));
                sheet.table(msg!("table-readings"));
                count(bench, sheet, term("n", "n", PLAIN).public(), table.rows, 2, annex("А.9.2"))?;
                sheet.compute(value(&bench.unit), "mean(reading)", annex("А.9.2"))?;
                sheet.compute(
                    term("sd_mean", "s_(overline(D))", &bench.unit),
                    "sd(reading)/sqrt(n)",
                    annex("А.9.2"),
                )?;
                sheet.compute(statistical, "100*sd_mean/abs(value)", annex("А.9.2"))?;
            }
            _ => return Err(bench.refuse(msg!("one-of", keys = vec!["data", "{value, counts}"]))),
        }
        let unit = &bench.unit.clone();
        sheet.assume(Source::Mi2453.at("А.9.3"), msg!("need-uniform-errors"));
        sheet.given(term("basic_error", "delta_0", percent), self.basic_error.bound(percent)?);
        let mut squares = vec!["statistical^2".to_owned(), "basic_error^2/3".to_owned()];
        for (error, number) in self.additional_errors.iter().zip(1..) {
            let name = format!("additional{number}");
            sheet.given(
                term(&name, math!("delta_{}", number), percent).titled(msg!("q-additional-limit")),
                error.bound(percent)?,
            );
            squares.push(format!("{name}^2/3"));
        }
        if let Some(interpretation) = &self.interpretation {
            sheet.given(term("interpretation", "u_I", percent), interpretation.bound(percent)?);
            squares.push("interpretation^2".to_owned());
        } else {
            sheet.assume(Source::Mi2453.at("А.10.1"), msg!("need-representative"));
        }
        sheet.compute(
            term("u_relative", "u", percent).public(),
            &format!("sqrt({})", squares.join(" + ")),
            annex("А.10.2"),
        )?;
        sheet.compute(term("expanded", "U", unit).public(), "2*abs(value)*u_relative/100", annex("А.8"))?;
        interval::enter_ends(sheet, "value", annex("Б.1"))?;
        interval::conclude(bench, sheet, msg!("result-value"), "value")?;
        let sides = match &self.norm {
            None => return Ok(()),
            Some(Norm::Maximum(max)) => Between { min: None, max: Some(max.clone()) },
            Some(Norm::Sides(sides)) => sides.clone(),
        };
        sides.read(sheet, unit)?.judge(sheet, "norm");
        Ok(())
    }
}
