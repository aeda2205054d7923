//! Repeated direct measurement of a measure's value (11.2; GOST R 8.736).

use crate::bench::conformity::{Conformity, estimate, join_bounds};
use crate::bench::normality;
use crate::bench::table::{count, enter};
use crate::methods::prelude::*;
use crate::stats::sample::{self, Suspect};

/// Repeated direct measurement of one value.
#[derive(Deserialize, JsonSchema)]
pub struct Direct {
    /// The bounds of the systematic errors: numbers, or `{name, bound}`. The standard's error joins them.
    #[serde(default)]
    systematic: OneOrMany<Systematic>,
    /// The significance of Grubbs' test, `0.05` (default) or `0.01`, or `keep` to remove nothing.
    outliers: Option<Located<Text>>,
    /// Whether the value varies over the measure; half the range of the readings is then reported (11.2.3).
    #[serde(default)]
    distributed: bool,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    conformity: Conformity,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(untagged)]
enum Systematic {
    #[serde(rename = "$scalar")]
    Bare(Number),
    #[serde(rename = "$map")]
    Named(NamedBound),
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct NamedBound {
    /// Where the error comes from.
    name: Option<Text>,
    /// Its bound.
    bound: Number,
}

impl Method for Direct {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let significance = self.significance()?;
        bench.warn_of_resolution(sheet);
        let mut series = bench.rows(sheet, &[Column::reading("reading", &bench.unit)])?.required("reading");
        bench.adopt(&series);
        let unit = &bench.unit.clone();
        let values: Vec<Wide> = series.numbers.iter().map(|datum| datum.value).collect();
        let rounds = significance.filter(|_| sheet.measured).map_or(Vec::new(), |q| sample::grubbs(&values, q));
        let mut removed: Vec<usize> = rounds.iter().filter(|round| round.removed).map(|round| round.index).collect();
        removed.sort_unstable();
        enter(sheet, series.clone(), "X_i", msg!("q-reading"));
        sheet.marked_table(
            if removed.is_empty() { msg!("table-readings") } else { msg!("table-readings-marked") },
            removed.clone(),
        );
        if let Some(q) = significance.filter(|_| !rounds.is_empty() || !sheet.measured) {
            outliers(sheet, &series.numbers, &rounds, q)?;
        }
        if self.distributed {
            sheet.compute(
                term("inhomogeneity", "h", unit).public(),
                "(max(reading) - min(reading))/2",
                MI.at("11.2.3"),
            )?;
        }
        if let Some(first) = removed.first() {
            let gone = removed.iter().map(|row| &series.numbers[*row]);
            let gone: Vec<Message> = gone
                .map(|datum| msg!("reading-at", value = datum.recorded.get(), place = bench.cite(datum.span)))
                .collect();
            sheet.warn_at(Code::OutlierRemoved, msg!("warning-outliers", readings = gone), series.numbers[*first].span);
            let kept = series.numbers.iter().enumerate().filter(|(row, _)| removed.binary_search(row).is_err());
            series.numbers = kept.map(|(_, datum)| *datum).collect();
            let kept = term("reading", "X_i", unit).titled(msg!("q-kept")).recorded_in(&series.recorded_unit).hidden();
            sheet.given_column(kept, series.numbers);
        }
        count(bench, sheet, term("n", "n", PLAIN).public(), values.len() - removed.len(), 4, GOST.at("3.6"))?;
        sheet.found(
            term("excluded", "", PLAIN).count().public(),
            if sheet.measured { removed.len() as f64 } else { f64::NAN },
            &[],
            GOST.at("6.1"),
        );
        sheet.compute(
            term("value", "overline(X)", unit).titled(msg!("q-mean")).precise().public(),
            "mean(reading)",
            GOST.at("5.1"),
        )?;
        sheet.compute(term("sd", "s", unit).public(), "sd(reading)", GOST.at("5.3"))?;
        sheet.compute(term("sd_mean", "s_(overline(X))", unit).public(), "sd/sqrt(n)", GOST.at("5.4"))?;
        normality::test(sheet, "reading", "value", "sd")?;
        sheet.compute(
            term("random_bound", "epsilon", unit).public(),
            "student(0.95, n - 1)*sd_mean",
            GOST.at("7.5"),
        )?;
        let parts = self.systematic(bench, sheet)?;
        join_bounds(bench, sheet, "sd_mean", GOST.at("9.1"))?;
        let estimate = estimate(sheet, sheet.get("sd_mean"), sheet.get("n") - 1.0, &parts);
        self.conformity.conclude(bench, sheet, msg!("result-value"), estimate, 0.95)
    }
}

impl Direct {
    fn significance(&self) -> Result<Option<f64>> {
        let Some(written) = &self.outliers else { return Ok(Some(0.05)) };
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

    /// Enters `systematic_bound` and `systematic_sd`, and returns the parts.
    fn systematic(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<Vec<f64>> {
        let (unit, mut names) = (&bench.unit.clone(), Vec::new());
        for (part, number) in self.systematic.iter().zip(1..) {
            let (name, bound) = match part {
                Systematic::Bare(bound) => (None, bound),
                Systematic::Named(NamedBound { name, bound }) => (name.as_ref(), bound),
            };
            let title = name.map_or(msg!("q-systematic_part"), |name| Message::verbatim(name));
            names.push(format!("theta{number}"));
            sheet.given(
                term(&format!("theta{number}"), &format!("Theta_{number}"), unit).titled(title),
                bound.bound(unit)?,
            );
        }
        if !bench.standards.is_empty() {
            bench.standard_error(sheet, term("reference_error", "Delta_0", unit).public(), Part::Whole, "value")?;
            names.push("reference_error".to_owned());
        }
        let squares = format!("sqrt({})", names.iter().map(|name| format!("{name}^2")).collect::<Vec<_>>().join(" + "));
        let (bound, sd, clause) = match names.len() {
            0 => ("0".to_owned(), "0".to_owned(), GOST.at("8")),
            1 | 2 => (names.join(" + "), "systematic_bound/sqrt(3)".to_owned(), GOST.at("8.2")),
            _ => (format!("1.1*{squares}"), format!("{squares}/sqrt(3)"), GOST.at("8.4")),
        };
        sheet.compute(
            term("systematic_bound", "Theta", unit).titled(msg!("q-residual-systematic")).public(),
            &bound,
            clause,
        )?;
        sheet.compute(term("systematic_sd", "s_Theta", unit), &sd, GOST.at("9.1"))?;
        Ok(names.iter().map(|name| sheet.get(name)).collect())
    }
}

/// Shows each round of Grubbs' test.
fn outliers(sheet: &mut Worksheet, readings: &[Datum], rounds: &[Suspect], q: f64) -> Result<()> {
    let (unit, clause) = (&sheet.unit("reading"), GOST.at("6.1"));
    let column = |part: &dyn Fn(&Suspect) -> Wide| {
        if rounds.is_empty() { vec![Wide::NAN] } else { rounds.iter().map(part).collect() }
    };
    sheet.given(term("significance", "q", PLAIN), Datum::derived(q));
    sheet.found(term("suspect", "X_m", unit).precise(), column(&|round| readings[round.index].value), &[], clause);
    sheet.found(term("n", "n", PLAIN).count(), column(&|round| round.n.into()), &[], clause);
    sheet.found(term("mean", "overline(X)", unit).precise(), column(&|round| round.mean), &["reading"], clause);
    sheet.found(term("sd", "s", unit), column(&|round| round.sd), &["reading"], clause);
    sheet.compute(term("grubbs", "G", PLAIN), "abs(suspect - mean)/sd", clause)?;
    sheet.compute(term("tau", "tau", PLAIN), "student(1 - significance/n, n - 2)", clause)?;
    sheet.compute(term("grubbs_limit", "G_T", PLAIN), "(n - 1)/sqrt(n)*sqrt(tau^2/(n - 2 + tau^2))", clause)?;
    sheet.compute(term("stays", "", PLAIN).flag(), "grubbs <= grubbs_limit", clause)?;
    sheet.table(msg!("table-outliers"));
    Ok(())
}
