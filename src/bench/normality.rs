//! Writes the test of normality of a column on the worksheet (GOST R 8.736, 7).

use super::prelude::*;
use crate::stats::normality::{self, COMPOSITE_UP_TO, UNTESTED_UP_TO};
use crate::stats::sample;

/// `values` is the column, and `mean`, `sd` and `n` are on the worksheet under those last three names.
pub fn test(sheet: &mut Worksheet, values: &str, mean: &str, sd: &str) -> Result<()> {
    let (all, spread) = (sheet.values(values), sheet.get(sd));
    let verdict = term("normal", "", PLAIN).flag().optional().public();
    if !sheet.measured {
        sheet.note(msg!("normality-plan"));
        return composite(sheet, values, mean, sd, COMPOSITE_UP_TO).map(drop);
    }
    let outcome = match all.len() {
        _ if spread == 0.0 => None,
        ..=UNTESTED_UP_TO => None,
        n @ ..=COMPOSITE_UP_TO => Some(composite(sheet, values, mean, sd, n)?),
        _ => pearson(sheet, &all, values)?,
    };
    match outcome {
        Some(normal) => sheet.found(verdict, f64::from(u8::from(normal)), &[values], GOST.at("7")),
        None => {
            sheet.found(verdict.hidden(), f64::NAN, &[], GOST.at("7.2"));
            sheet.note(msg!("normality-untested"));
        }
    }
    if outcome == Some(false) {
        sheet.warn(Code::NotNormal, msg!("warning-not-normal"));
    }
    Ok(())
}

fn composite(sheet: &mut Worksheet, values: &str, mean: &str, sd: &str, n: usize) -> Result<bool> {
    let clause = GOST.at("7.3");
    let ratio = format!("sum(abs({values} - {mean}))/({sd}*sqrt(n*(n - 1)))");
    sheet.compute(term("normality_ratio", "d", PLAIN), &ratio, clause)?;
    let ([low, high], (allowed, z)) = (normality::ratio_bounds(n), normality::tail_allowance(n));
    let known = |value: f64| if sheet.measured { value } else { f64::NAN };
    let [low, high, allowed, z] = [low, high, allowed as f64, z].map(known);
    let (all, reach) = (sheet.values(values), z * sheet.get(sd));
    let centre = sample::mean(&all);
    let beyond = known(all.iter().filter(|value| (**value - centre).abs().get() > reach).count() as f64);
    sheet.found(term("ratio_low", "d_1", PLAIN), low, &["n"], clause);
    sheet.found(term("ratio_high", "d_2", PLAIN), high, &["n"], clause);
    sheet.found(term("tail_factor", "z", PLAIN), z, &["n"], clause);
    sheet.found(term("tail_count", "m", PLAIN).count(), beyond, &[values], clause);
    sheet.found(term("tail_allowed", "m_0", PLAIN).count(), allowed, &["n"], clause);
    let ratio = sheet.get("normality_ratio");
    sheet.statement(msg!("normality-composite"), vec!["d_1 < d <= d_2".to_owned(), "m <= m_0".to_owned()]);
    Ok(ratio > low && ratio <= high && beyond <= allowed)
}

fn pearson(sheet: &mut Worksheet, all: &[Wide], values: &str) -> Result<Option<bool>> {
    let (classes, clause) = (normality::classes(all), GOST.at("7.4"));
    if classes.len() < 4 {
        return Ok(None);
    }
    let column = |part: fn(&normality::Class) -> Wide| classes.iter().map(part).collect::<Vec<_>>();
    sheet.key(&[]);
    sheet.found(
        term("class_edge", "x_j", &sheet.unit(values)).precise(),
        column(|class| class.upper),
        &[values],
        clause,
    );
    sheet.found(term("observed", "n_j", PLAIN).count(), column(|class| class.observed.into()), &[values], clause);
    sheet.found(term("expected", "e_j", PLAIN), column(|class| class.expected.into()), &[values], clause);
    sheet.table(msg!("table-classes"));
    sheet.found(term("classes", "r", PLAIN).count(), classes.len() as f64, &[], clause);
    sheet.compute(term("pearson", "chi^2", PLAIN), "sum((observed - expected)^2/expected)", clause)?;
    sheet.test(term("pearson_test", "", PLAIN), "pearson <= chi2(0.95, classes - 3)", clause).map(Some)
}
