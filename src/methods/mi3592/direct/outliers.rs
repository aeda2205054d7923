//! Grubbs' test for gross errors (GOST R 8.736, 6.1).

use crate::bench::table::enter;
use crate::data::Series;
use crate::methods::prelude::*;
use crate::stats::sample::{self, Suspect};

const CLAUSE: Clause = GOST.at("6.1");

/// The significance of the test; none if every reading is kept.
pub fn significance(written: &Option<Located<Text>>) -> Result<Option<f64>> {
    let Some(written) = written else { return Ok(Some(0.05)) };
    match written.replace(',', ".").as_str() {
        "keep" => Ok(None),
        "0.05" => Ok(Some(0.05)),
        "0.01" => Ok(Some(0.01)),
        text => {
            let remedy = msg!("suggest-list", names = vec!["0.05", "0.01", "keep"]);
            Err(msg!("schema-value", key = "outliers", text = text, remedy = remedy).at(written.span))
        }
    }
}

/// Enters and prints every reading, shows each round of the test, and returns the rows that fail it, ascending.
pub fn test(sheet: &mut Worksheet, series: &Series, significance: Option<f64>) -> Result<Vec<usize>> {
    let values: Vec<Wide> = series.numbers.iter().map(|datum| datum.value).collect();
    let rounds = significance.filter(|_| sheet.measured).map_or(Vec::new(), |q| sample::grubbs(&values, q));
    let mut removed: Vec<usize> = rounds.iter().filter(|round| round.removed).map(|round| round.index).collect();
    removed.sort_unstable();
    enter(sheet, series.clone(), "X_i", msg!("q-reading"));
    let title = if removed.is_empty() { msg!("table-readings") } else { msg!("table-readings-marked") };
    sheet.marked_table(title, removed.clone());
    if let Some(q) = significance.filter(|_| !rounds.is_empty() || !sheet.measured) {
        sheet.scoped(|sheet| print_rounds(sheet, &values, &rounds, q))?;
    }
    Ok(removed)
}

fn print_rounds(sheet: &mut Worksheet, readings: &[Wide], rounds: &[Suspect], q: f64) -> Result<()> {
    let unit = &sheet.unit("reading");
    let column = |part: &dyn Fn(&Suspect) -> Wide| {
        if rounds.is_empty() { vec![Wide::NAN] } else { rounds.iter().map(part).collect() }
    };
    sheet.given(term("significance", "q", PLAIN), Datum::derived(q));
    sheet.note(msg!("outlier-rounds"));
    sheet.found(term("suspect", "X_m", unit).precise(), column(&|round| readings[round.index]), &[], CLAUSE);
    sheet.found(term("n", "n", PLAIN).count(), column(&|round| round.n.into()), &[], CLAUSE);
    sheet.found(term("mean", "overline(X)", unit).precise(), column(&|round| round.mean), &["reading"], CLAUSE);
    sheet.found(term("sd", "s", unit), column(&|round| round.sd), &["reading"], CLAUSE);
    sheet.compute(term("grubbs", "G", PLAIN), "abs(suspect - mean)/sd", GOST.at("6.1, (5)"))?;
    // Annex А tabulates the critical value; this formula gives the same figures, and goes on beyond n = 40.
    let tabulated = GOST.at("6.1, А.1").decided();
    sheet.compute(term("tau", "tau", PLAIN), "student(1 - significance/n, n - 2)", tabulated)?;
    sheet.compute(term("grubbs_limit", "G_T", PLAIN), "(n - 1)/sqrt(n)*sqrt(tau^2/(n - 2 + tau^2))", tabulated)?;
    sheet.compute(term("stays", "", PLAIN).flag(), "grubbs <= grubbs_limit", CLAUSE)?;
    sheet.table(msg!("table-outliers"));
    Ok(())
}

/// Leaves on the worksheet only the readings that are kept, enters `excluded`, and returns how many are kept.
pub fn remove(
    bench: &Bench,
    sheet: &mut Worksheet,
    series: Series,
    removed: &[usize],
    significance: Option<f64>,
) -> usize {
    let was_tested = significance.is_some() && series.numbers.len() > 2;
    let excluded = if sheet.measured { removed.len() as f64 } else { f64::NAN };
    sheet.found(term("excluded", "", PLAIN).count().public(), excluded, &[], CLAUSE);
    let advice = Requirement::advice(Code::OutlierRemoved, CLAUSE, msg!("need-no-outliers"));
    let Some(first) = removed.first() else {
        sheet.require(advice, if was_tested { Finding::Met } else { Finding::Unchecked });
        return series.numbers.len();
    };
    let gone = removed.iter().map(|row| &series.numbers[*row]);
    let gone: Vec<Message> =
        gone.map(|datum| msg!("reading-at", value = datum.recorded.get(), place = bench.cite(datum.span))).collect();
    sheet.require(advice, Finding::Unmet(msg!("warning-outliers", readings = gone), series.numbers[*first].span));

    let kept = series.numbers.iter().enumerate().filter(|(row, _)| removed.binary_search(row).is_err());
    let kept: Vec<Datum> = kept.map(|(_, datum)| *datum).collect();
    let (count, term) = (kept.len(), term("reading", "X_i", &series.unit).recorded_in(&series.recorded_unit));
    sheet.note(msg!("outliers-left-out"));
    sheet.given_column(term.hidden(), kept);
    count
}
