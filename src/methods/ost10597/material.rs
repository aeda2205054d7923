//! What the methods of certification share: the reference material, classes, inhomogeneity and pairs.

use crate::bench::checkpoints::ADVISED_READINGS;
use crate::bench::conformity::{Conformity, estimate};
use crate::bench::export::Criterion;
use crate::bench::normality;
use crate::bench::table::{count, enter};
use crate::methods::prelude::*;

/// A certified reference material.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Material {
    /// Its certified value.
    value: Number,
    /// The error of that value.
    error: Number,
    /// Its class, 1 or 2. The material under certification gets the next.
    #[schemars(range(min = 1, max = 3))]
    pub class: Option<Located<u8>>,
}

#[derive(Deserialize, JsonSchema)]
pub struct Certified {
    /// The SD of the material's inhomogeneity; 1.96 times it joins the error (7.5).
    inhomogeneity_sd: Option<Number>,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    pub conformity: Conformity,
}

impl Material {
    /// Enters it as `NAME_value` and `NAME_error`, with `index` on their symbols.
    pub fn enter(&self, sheet: &mut Worksheet, name: &str, index: &str, unit: &Unit) -> Result<()> {
        let (value, error) = both(self.value.value(unit), self.error.bound(unit))?;
        sheet.given(term(&format!("{name}_value"), &format!("A_{index}"), unit), value);
        sheet.given(term(&format!("{name}_error"), &format!("Delta_{index}"), unit), error);
        Ok(())
    }
}

/// Enters the class of the new material: one more than the highest-numbered class used (section 8).
pub fn enter_class(sheet: &mut Worksheet, used: &[&Option<Located<u8>>]) -> Result<Option<u8>> {
    let Some(lowest) = used.iter().copied().flatten().max_by_key(|class| class.value) else { return Ok(None) };
    if lowest.value >= 3 || used.iter().any(|class| class.is_none()) {
        return Err(msg!(if lowest.value >= 3 { "class-three" } else { "class-partial" }).at(lowest.span));
    }
    sheet.found(term("class", "", PLAIN).count().public(), f64::from(lowest.value + 1), &[], OST.at("8"));
    Ok(Some(lowest.value + 1))
}

pub fn certified_value(unit: &Unit) -> Term {
    term("value", "A", unit).titled(msg!("result-certified")).precise().public()
}

/// Reads the parallel determinations, enters each column under its name and symbol, and then `n`.
pub fn enter_pairs(
    bench: &mut Bench,
    sheet: &mut Worksheet,
    columns: &[(&str, &str)],
    signals: bool,
    clause: Clause,
) -> Result<()> {
    let unit = if signals { Unit::NONE } else { bench.unit.clone() };
    let mut table =
        bench.rows(sheet, &columns.iter().map(|(name, _)| Column::paired(name, &unit)).collect::<Vec<_>>())?;
    for (name, symbol) in columns {
        let series = table.required(name);
        if !signals {
            bench.adopt(&series);
        }
        enter(sheet, series, symbol, msg!(format!("q-rm-{name}")));
    }
    count(bench, sheet, term("n", "n", PLAIN).public(), table.rows, ADVISED_READINGS, clause)
}

/// Prints the pairs with their column `each`, enters its mean and `sd`, and tests it for normality.
pub fn summarise(sheet: &mut Worksheet, mean: Term, name: &str, [of_mean, of_sd]: [Clause; 2]) -> Result<()> {
    sheet.table(msg!("table-readings"));
    sheet.compute(mean, "mean(each)", of_mean)?;
    sheet.compute(term("sd", "sigma", &sheet.unit("each")).public(), "sd(each)", of_sd)?;
    normality::test(sheet, "each", name, "sd")?;
    sheet.compute(term("t", "t", PLAIN), "student(0.95, n - 1)", of_sd)
}

/// A systematic error of the comparison: given, or the criterion of the test that found it insignificant.
pub fn method_error(
    bench: &Bench,
    sheet: &mut Worksheet,
    written: &Option<Linked<Number>>,
    proportional: bool,
) -> Result<Datum> {
    let link = match written {
        None => return Ok(Datum::default()),
        Some(Linked::Own(number)) if proportional => return number.fraction()?.bound(PLAIN),
        Some(Linked::Own(number)) => return number.bound(&bench.unit),
        Some(Linked::From(link)) => link,
    };
    let wanted = Message::verbatim(if proportional { "bias-proportional" } else { "bias-constant" });
    let (criterion, source) = bench.linked(sheet, link, wanted, |export| match export.criterion? {
        Criterion::Proportional(value) if proportional => Some(value),
        Criterion::Constant(value) if !proportional => Some(value),
        _ => None,
    })?;
    // Sections 4 and 5 hold only for a comparison that is free of that bias.
    if source.done.verdict == Verdict::Fails {
        sheet.warn(Code::DoubtfulSource, msg!("warning-biased", title = &source.title));
        sheet.cap(Verdict::Inconclusive);
    }
    let conversion = || {
        source
            .unit
            .conversion_to(&bench.unit, crate::quantity::Reckoning::Difference)
            .map_err(|why| why.at(link.from.span))
    };
    let factor = if proportional || source.unit.is_none() { 1.0 } else { conversion()?.factor.get() };
    Ok(Datum { span: link.from.span, ..Datum::derived(criterion * factor) })
}

impl Certified {
    /// Enters `error_bound` by `formula`, with the inhomogeneity if there is any, and returns that part.
    pub fn enter_bound(&self, sheet: &mut Worksheet, unit: &Unit, formula: &str, clause: Clause) -> Result<f64> {
        let bound = term("error_bound", "Delta", unit).titled(msg!("q-certified-error")).public();
        let Some(sd) = &self.inhomogeneity_sd else { return sheet.compute(bound, formula, clause).map(|()| 0.0) };
        sheet.compute(term("analysis_error", "Delta_m", unit), formula, clause)?;
        sheet.given(term("inhomogeneity_sd", "sigma_h", unit), sd.bound(unit)?);
        // (7.5) forgets to square 1.96.
        sheet.compute(bound, "sqrt(analysis_error^2 + (1.96*inhomogeneity_sd)^2)", OST.at("(7.5)").decided())?;
        Ok(1.96 * sheet.get("inhomogeneity_sd"))
    }

    /// Reports a single certified value. `sd` is that of the value; `parts` are the other bounds in its error.
    pub fn conclude(
        &self,
        bench: &mut Bench,
        sheet: &mut Worksheet,
        sd: f64,
        parts: &[f64],
        used: &[&Option<Located<u8>>],
    ) -> Result<()> {
        let estimate =
            Estimate { class: enter_class(sheet, used)?, ..estimate(sheet, sd, sheet.get("n") - 1.0, parts) };
        self.conformity.conclude(bench, sheet, msg!("result-certified"), estimate, 0.95)
    }
}
