//! Writes the test of normality of a column on the worksheet (GOST R 8.736, 7).

use super::prelude::*;
use crate::stats::normality::{self, COMPOSITE_UP_TO, UNTESTED_UP_TO};
use crate::stats::sample;

/// The names of a column, of its mean and of its SD. `n` must be on the worksheet too.
#[derive(Clone, Copy)]
pub struct Series<'a> {
    pub values: &'a str,
    pub mean: &'a str,
    pub sd: &'a str,
}

/// Student's bounds are those of a normal distribution (7.1).
pub fn test(sheet: &mut Worksheet, series: Series) -> Result<()> {
    let advice = Requirement::advice(Code::NotNormal, GOST.at("7.1"), msg!("need-normal"));
    let verdict = term("normal", "", PLAIN).flag().optional().public();
    if !sheet.measured {
        sheet.require(advice, Finding::Unchecked);
        sheet.branch(msg!("normality-plan"), |sheet| composite(sheet, series, COMPOSITE_UP_TO).map(drop))?;
        return sheet.scoped(|sheet| pearson(sheet, series, &[]).map(drop));
    }
    let values = sheet.values(series.values);
    let outcome = sheet.scoped(|sheet| match values.len() {
        _ if sheet.get(series.sd) == 0.0 => Ok(None),
        ..=UNTESTED_UP_TO => Ok(None),
        n @ ..=COMPOSITE_UP_TO => composite(sheet, series, n).map(Some),
        _ => match normality::classes(&values) {
            classes if classes.len() < 4 => Ok(None),
            classes => pearson(sheet, series, &classes).map(Some),
        },
    })?;
    match outcome {
        Some(normal) => sheet.found(verdict, f64::from(u8::from(normal)), &[series.values], GOST.at("7")),
        None => {
            sheet.found(verdict.hidden(), f64::NAN, &[], GOST.at("7.2"));
            sheet.note(msg!("normality-untested"));
        }
    }
    sheet.require(
        advice,
        outcome.map_or(Finding::Unchecked, |normal| Finding::unmet_if(!normal, msg!("warning-not-normal"))),
    );
    Ok(())
}

fn composite(sheet: &mut Worksheet, Series { values, mean, sd }: Series, n: usize) -> Result<bool> {
    let ratio = format!("sum(abs({values} - {mean}))/({sd}*sqrt(n*(n - 1)))");
    sheet.compute(term("normality_ratio", "d", PLAIN), &ratio, GOST.at("7.3, (Б.1), (Б.2)"))?;
    let ([low, high], (allowed, z)) = (normality::ratio_bounds(n), normality::tail_allowance(n));
    let (all, measured) = (sheet.values(values), sheet.measured);
    let (centre, reach) = (sample::mean(&all), z * sheet.get(sd));
    let beyond = all.iter().filter(|value| (**value - centre).abs().get() > reach).count();

    sheet.note(msg!("normality-tables"));
    for (name, symbol, value) in [
        ("ratio_low", "d_1", low),
        ("ratio_high", "d_2", high),
        ("tail_factor", "z", z),
        ("tail_count", "m", beyond as f64),
        ("tail_allowed", "m_0", allowed as f64),
    ] {
        sheet.found(term(name, symbol, PLAIN), if measured { value } else { f64::NAN }, &["n"], Clause::OWN);
    }
    let holds =
        |sheet: &mut Worksheet, name, condition, place| sheet.test(term(name, "", PLAIN), condition, GOST.at(place));
    let above = holds(sheet, "ratio_above", "normality_ratio > ratio_low", "(Б.3)")?;
    let below = holds(sheet, "ratio_below", "normality_ratio <= ratio_high", "(Б.3)")?;
    Ok(holds(sheet, "tails_hold", "tail_count <= tail_allowed", "Б.2")? && above && below)
}

/// The test is one-sided, and its classes are merged until each expects five readings; annex В does neither.
fn pearson(sheet: &mut Worksheet, series: Series, classes: &[normality::Class]) -> Result<bool> {
    let (clause, unit) = (GOST.at("7.4, В.3, В.4").decided(), &sheet.unit(series.values));
    let column = |part: fn(&normality::Class) -> Wide| match classes {
        [] => vec![Wide::NAN],
        _ => classes.iter().map(part).collect(),
    };
    sheet.key(&[]);
    sheet.found(term("class_edge", "b_j", unit).precise(), column(|class| class.upper), &[series.values], Clause::OWN);
    sheet.found(
        term("observed", "n_j", PLAIN).count(),
        column(|class| class.observed.into()),
        &[series.values],
        clause,
    );
    sheet.notation(term("normal_cdf", "Phi", PLAIN));
    sheet.notation(term("class_start", "b_(j - 1)", unit));
    let share_below = |edge: &'static str| {
        math!("Phi(frac({} - {}, {}))", edge, sheet.axis(series.mean).symbol, sheet.axis(series.sd).symbol)
    };
    let math = math!("n ({} - {})", share_below("b_j"), share_below("b_(j - 1)"));
    let uses = ["n", "normal_cdf", "class_edge", "class_start", series.mean, series.sd];
    sheet.derive(
        term("expected", "e_j", PLAIN).optional(),
        column(|class| class.expected.into()),
        &math,
        &uses,
        clause,
    )?;
    sheet.table(msg!("table-classes"));
    let count = if sheet.measured { classes.len() as f64 } else { f64::NAN };
    sheet.found(term("classes", "r", PLAIN).count(), count, &[], clause);
    sheet.compute(term("pearson", "chi^2", PLAIN), "sum((observed - expected)^2/expected)", clause)?;
    sheet.test(term("pearson_test", "", PLAIN), "pearson <= chi2(0.95, classes - 3)", clause)
}
