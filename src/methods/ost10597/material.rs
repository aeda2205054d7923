//! What the methods of certification share: the reference material, classes, inhomogeneity and pairs.

use crate::bench::checkpoints::ADVISED_READINGS;
use crate::bench::conformity::{self, Conformity};
use crate::bench::export::Criterion;
use crate::bench::links::Offer;
use crate::bench::normality;
use crate::bench::table::{count, enter};
use crate::methods::prelude::*;
use crate::quantity::Reckoning;

/// A certified reference material.
/// ru: Аттестованный стандартный образец.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Material {
    /// Its certified value.
    /// ru: Аттестованное значение.
    value: Number,
    /// The error of that value.
    /// ru: Погрешность этого значения.
    error: Number,
    /// Its class, 1 or 2. The material under certification gets the next.
    /// ru: Класс образца: 1 или 2. Аттестуемый образец получает следующий.
    #[schemars(range(min = 1, max = 3))]
    pub class: Option<Located<u8>>,
}

#[derive(Deserialize, JsonSchema)]
pub struct Certified {
    /// The SD of the material's inhomogeneity; 1.96 times it joins the error (7.5). It may come from a `homogeneity` study.
    /// ru: СКО неоднородности материала; входит в погрешность с множителем 1.96 (7.5). Можно взять из исследования
    /// однородности `homogeneity`.
    inhomogeneity_sd: Option<Linked<Number>>,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    pub conformity: Conformity,
}

impl Material {
    /// Enters it as `NAME_value` and `NAME_error`, with `index` on their symbols.
    pub fn enter(&self, sheet: &mut Worksheet, name: &str, index: &'static str, unit: &Unit) -> Result<()> {
        let (value, error) = both(self.value.value(unit), self.error.bound(unit))?;
        sheet.given(term(&format!("{name}_value"), math!("A_{}", index), unit), value);
        sheet.given(term(&format!("{name}_error"), math!("Delta_{}", index), unit), error);
        Ok(())
    }
}

/// Enters the class of the new material: one more than the highest-numbered class used (section 8).
pub fn enter_class(sheet: &mut Worksheet, used: &[&Option<Located<u8>>]) -> Result<Option<u8>> {
    let Some(lowest) = used.iter().copied().flatten().max_by_key(|class| class.value) else { return Ok(None) };
    if lowest.value >= 3 || used.iter().any(|class| class.is_none()) {
        return Err(msg!(if lowest.value >= 3 { "class-three" } else { "class-partial" }).at(lowest.span));
    }
    sheet.note(msg!("class-follows", used = usize::from(lowest.value)));
    sheet.found(term("class", "", PLAIN).count().public(), f64::from(lowest.value + 1), &[], OST.at("8"));
    Ok(Some(lowest.value + 1))
}

pub fn certified_value(unit: &Unit) -> Term {
    term("value", "A", unit).titled(msg!("result-certified")).precise().public()
}

/// What the parallel determinations are.
#[derive(Clone, Copy, PartialEq)]
pub enum Determined {
    /// Values of the characteristic, in its unit.
    Values,
    /// Analytical signals, in any one unit.
    Signals,
}

/// Reads the parallel determinations, enters each column under its name and symbol, and then `n`.
pub fn enter_pairs(
    bench: &mut Bench,
    sheet: &mut Worksheet,
    columns: &[(&str, &'static str)],
    determined: Determined,
    clause: Clause,
) -> Result<()> {
    let unit = if determined == Determined::Signals { Unit::NONE } else { bench.unit.clone() };
    let mut table =
        bench.rows(sheet, &columns.iter().map(|(name, _)| Column::paired(name, &unit)).collect::<Vec<_>>())?;
    for (name, symbol) in columns {
        let series = table.required(name);
        if determined == Determined::Values {
            bench.adopt(&series);
        }
        enter(sheet, series, symbol, msg!(format!("q-rm-{name}")));
    }
    count(bench, sheet, term("n", "n", PLAIN).public(), table.rows, ADVISED_READINGS, clause)
}

/// The clauses that give the mean of the pairs, their SD, and Student's factor.
pub struct Statistics {
    pub mean: Clause,
    pub sd: Clause,
    pub student: Clause,
}

/// Prints the pairs with their column `each`, enters its mean, `sd` and `t`, and tests it for normality.
pub fn summarise(sheet: &mut Worksheet, mean: Term, clauses: Statistics) -> Result<()> {
    let name = mean.name().to_owned();
    sheet.table(msg!("table-readings"));
    sheet.compute(mean, "mean(each)", clauses.mean)?;
    sheet.compute(term("sd", "sigma", &sheet.unit("each")).public(), "sd(each)", clauses.sd)?;
    normality::test(sheet, normality::Series { values: "each", mean: &name, sd: "sd" })?;
    sheet.compute(term("t", "t", PLAIN), "student(0.95, n - 1)", clauses.student)
}

/// The systematic error of a comparison that its method does not cancel, and must therefore be free of.
#[derive(Clone, Copy, PartialEq)]
pub enum Bias {
    /// Section 4.
    Proportional,
    /// Section 5.
    Constant,
}

impl Bias {
    /// Its bound: given, or the criterion of the test that found it insignificant.
    pub fn bound(self, bench: &Bench, sheet: &mut Worksheet, written: &Option<Linked<Number>>) -> Result<Datum> {
        let (clause, key, test) = match self {
            Bias::Proportional => (OST.at("4"), "proportional_error", "bias-proportional"),
            Bias::Constant => (OST.at("5"), "constant_error", "bias-constant"),
        };
        let tested = Requirement::advice(Code::BiasUntested, clause, msg!("need-bias-tested"));
        sheet.require(tested, Finding::unmet_if(written.is_none(), msg!("warning-bias-untested", key = key)));
        let link = match (written, self) {
            (None, _) => return Ok(Datum::default()),
            (Some(Linked::Own(number)), Bias::Proportional) => return number.fraction()?.bound(PLAIN),
            (Some(Linked::Own(number)), Bias::Constant) => return number.bound(&bench.unit),
            (Some(Linked::From(link)), _) => link,
        };

        let (criterion, source) =
            bench.linked(sheet, link, Message::verbatim(test), |export| match (export.criterion?, self) {
                (Criterion::Proportional(value), Bias::Proportional) | (Criterion::Constant(value), Bias::Constant) => {
                    Some(value)
                }
                _ => None,
            })?;
        let unbiased = Requirement::essential(Code::DoubtfulSource, clause, msg!("need-unbiased"));
        let warning = msg!("warning-biased", title = &source.title);
        sheet.require(unbiased, Finding::unmet_if(source.done.verdict == Verdict::Fails, warning));
        let origin = if self == Bias::Proportional { "bias-from-addition" } else { "bias-from-portions" };
        sheet.note(msg!(origin, title = &source.title));
        let factor = match self == Bias::Proportional || source.unit.is_none() {
            true => 1.0,
            false => source
                .unit
                .conversion_to(&bench.unit, Reckoning::Difference)
                .map_err(|why| why.at(link.from.span))?
                .factor
                .get(),
        };
        Ok(Datum { span: link.from.span, ..Datum::derived(criterion * factor) })
    }
}

fn studied_inhomogeneity(bench: &Bench, sheet: &mut Worksheet, link: &Link) -> Result<Datum> {
    let (sd, source) = bench.linked(sheet, link, Message::verbatim("homogeneity"), |export| export.inhomogeneity)?;
    let factor = match source.unit.conversion_to(&bench.unit, Reckoning::Difference) {
        // Either may have its unit in data that are not read yet.
        Err(_) if !sheet.measured => f64::NAN,
        conversion => conversion.map_err(|why| why.at(link.from.span))?.factor.get(),
    };
    sheet.note(msg!("inhomogeneity-from-study", title = &source.title));
    Ok(Datum { span: link.from.span, ..Datum::derived(sd * factor) })
}

impl Certified {
    /// Enters `error_bound` by `formula`, with the inhomogeneity if there is any.
    pub fn enter_bound(&self, bench: &Bench, sheet: &mut Worksheet, formula: &str, clause: Clause) -> Result<()> {
        let unit = &bench.unit;
        let bound = term("error_bound", "Delta", unit).titled(msg!("q-certified-error")).public();
        let Some(sd) = &self.inhomogeneity_sd else {
            sheet.assume(OST.at("(7.5)"), msg!("need-homogeneous"));
            return sheet.compute(bound, formula, clause);
        };
        sheet.compute(term("analysis_error", "Delta_m", unit), formula, clause)?;
        let sd = match sd {
            Linked::Own(number) => number.bound(unit)?,
            Linked::From(link) => studied_inhomogeneity(bench, sheet, link)?,
        };
        sheet.given(term("inhomogeneity_sd", "sigma_n", unit), sd);
        // (7.5) forgets to square 1.96.
        sheet.compute(bound, "sqrt(analysis_error^2 + (1.96*inhomogeneity_sd)^2)", OST.at("(7.5)").decided())
    }

    /// Offers the certified value to other characteristics, with the inhomogeneity among its systematic parts.
    pub fn offer(&self, bench: &mut Bench, sheet: &mut Worksheet, mut offer: Offer) -> Result<()> {
        offer.systematic.extend(self.inhomogeneity_sd.as_ref().map(|_| "1.96*inhomogeneity_sd"));
        bench.offer(sheet, offer)
    }

    /// Reports a single certified value, offers it and checks it. The first of the systematic parts is the one that
    /// the reference materials bring, and `used` are their classes.
    pub fn conclude(
        &self,
        bench: &mut Bench,
        sheet: &mut Worksheet,
        offer: Offer,
        used: &[&Option<Located<u8>>],
    ) -> Result<()> {
        let (class, carried) = (enter_class(sheet, used)?, offer.systematic.first().copied());
        conformity::report(bench, sheet, msg!("result-certified"), 0.95);
        self.offer(bench, sheet, Offer { class, ..offer })?;
        self.conformity.check(bench, sheet, carried)
    }
}
