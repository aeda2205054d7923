//! Repeated direct measurement of a measure's value (11.2; GOST R 8.736).

mod outliers;

use crate::bench::conformity::{self, Conformity, Limits, join_bounds};
use crate::bench::links::Offer;
use crate::bench::normality;
use crate::bench::table::count;
use crate::methods::prelude::*;
use crate::stats::composition::uniform_sum_factor;

/// A series has at least so many readings (GOST R 8.736, 3.6).
const LEAST_READINGS: usize = 4;

/// Repeated direct measurement of one value.
/// ru: Прямые многократные измерения одной величины.
#[derive(Deserialize, JsonSchema)]
pub struct Direct {
    /// The bounds of the systematic errors: numbers, or `{name, bound}`. The standard's error joins them.
    /// ru: Границы систематических погрешностей: числа или `{name, bound}`. К ним добавляется погрешность эталона.
    #[serde(default)]
    systematic: OneOrMany<Systematic>,
    /// The significance of Grubbs' test, `0.05` (default) or `0.01`, or `keep` to remove nothing.
    /// ru: Уровень значимости критерия Граббса: `0.05` (по умолчанию) или `0.01`; `keep` — ничего не исключать.
    outliers: Option<Located<Text>>,
    /// Whether the value varies over the measure; half the range of the readings is then reported (11.2.3).
    /// ru: Меняется ли значение от места к месту меры; тогда приводится половина размаха показаний (11.2.3).
    #[serde(default)]
    distributed: bool,
    /// The confidence probability: `0.95` (default) or `0.99` (GOST R 8.736, 4.4).
    /// ru: Доверительная вероятность: `0.95` (по умолчанию) или `0.99` (ГОСТ Р 8.736, 4.4).
    probability: Option<Number>,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    conformity: Conformity<DirectLimits>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct DirectLimits {
    /// The limit of the error.
    /// ru: Предел допускаемой погрешности.
    error: Option<Tolerance>,
    /// The limit of the inhomogeneity, half the range of the readings (11.2.3).
    /// ru: Предел допускаемой неоднородности, то есть половины размаха показаний (11.2.3).
    inhomogeneity: Option<Tolerance>,
}

impl Limits for DirectLimits {
    fn error(&self) -> &Option<Tolerance> {
        &self.error
    }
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
    /// ru: Источник погрешности.
    name: Option<Text>,
    /// Its bound.
    /// ru: Граница этой погрешности.
    bound: Number,
}

impl Method for Direct {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (significance, probability) = both(outliers::significance(&self.outliers), self.probability())?;
        bench.warn_of_resolution(sheet);
        let series = bench.rows(sheet, &[Column::reading("reading", &bench.unit)])?.required("reading");
        bench.adopt(&series);
        let (unit, inhomogeneity) = (&bench.unit.clone(), bench.limit(&self.conformity.limits.inhomogeneity)?);
        sheet.assume(MI.at("11.2.2"), msg!("need-direct-assumptions"));

        // Inhomogeneity is taken over all the readings: an odd one may be the very place where the measure differs.
        let removed = outliers::test(sheet, &series, significance)?;
        let distributed = self.distributed || inhomogeneity.is_some();
        if distributed {
            let half_range = term("inhomogeneity", "h", unit).public();
            sheet.compute(half_range, "(max(reading) - min(reading))/2", MI.at("11.2.3"))?;
        }
        let kept = outliers::remove(bench, sheet, series, &removed, significance);
        count(bench, sheet, term("n", "n", PLAIN).public(), kept, LEAST_READINGS, GOST.at("3.6"))?;

        let mean = term("value", "overline(X)", unit).titled(msg!("q-mean")).precise().public();
        sheet.compute(mean, "mean(reading)", GOST.at("5.1, (1)"))?;
        sheet.compute(term("sd", "s", unit).public(), "sd(reading)", GOST.at("5.3, (3)"))?;
        sheet.compute(term("sd_mean", "s_(overline(X))", unit).public(), "sd/sqrt(n)", GOST.at("5.4, (4)"))?;
        normality::test(sheet, normality::Series { values: "reading", mean: "value", sd: "sd" })?;
        let random = format!("student({probability}, n - 1)*sd_mean");
        sheet.compute(term("random_bound", "epsilon", unit).public(), &random, GOST.at("7.5, (6)"))?;

        let parts = self.enter_systematic_parts(bench, sheet)?;
        enter_systematic_bound(sheet, &parts, probability, unit)?;
        join_bounds(bench, sheet, "sd_mean", GOST.at("9.1, (12), (13), (16)"))?;
        conformity::report(bench, sheet, msg!("result-value"), probability);
        bench.offer(sheet, Offer::of_series("sd_mean", parts.iter().map(String::as_str).collect()))?;
        self.conformity.check(bench, sheet, Some("reference_error").filter(|name| sheet.has(name)))?;
        let check = Check::new("inhomogeneity", &inhomogeneity, "inhomogeneity", MI.at("5.6, 11.2.3"));
        if distributed { sheet.judge(Check { at: "value", extent: Extent::Unsigned, ..check }) } else { Ok(()) }
    }
}

impl Direct {
    fn probability(&self) -> Result<f64> {
        let Some(written) = &self.probability else { return Ok(0.95) };
        match written.probability()?.get() {
            known @ (0.95 | 0.99) => Ok(known),
            other => {
                let remedy = msg!("suggest-list", names = vec!["0.95", "0.99"]);
                Err(msg!("schema-value", key = "probability", text = other, remedy = remedy).at(written.span))
            }
        }
    }

    /// Enters the bound of each systematic error, the standard's last, and returns their names.
    fn enter_systematic_parts(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<Vec<String>> {
        let (unit, mut names) = (&bench.unit.clone(), Vec::new());
        for (part, number) in self.systematic.iter().zip(1..) {
            let (source, bound) = match part {
                Systematic::Bare(bound) => (None, bound),
                Systematic::Named(NamedBound { name, bound }) => (name.as_ref(), bound),
            };
            let (name, title) =
                (format!("theta{number}"), source.map_or(msg!("q-systematic_part"), |own| Message::verbatim(own)));
            sheet.given(term(&name, math!("Theta_{}", number), unit).titled(title), bound.bound(unit)?);
            names.push(name);
        }
        // A measure is measured by some instrument, so with no part at all its error has been left out (8.1).
        if !bench.standards.is_empty() {
            bench.standard_error(sheet, term("reference_error", "Delta_0", unit).public(), Part::Whole, "value")?;
            names.push("reference_error".to_owned());
        } else if names.is_empty() {
            bench.advise_standard_named(sheet);
        }
        Ok(names)
    }
}

/// Enters `systematic_bound` and `systematic_sd` (GOST R 8.736, 8 and 9.1).
fn enter_systematic_bound(sheet: &mut Worksheet, parts: &[String], probability: f64, unit: &Unit) -> Result<()> {
    let bound = term("systematic_bound", "Theta", unit).titled(msg!("q-residual-systematic")).public();
    let sd = term("systematic_sd", "s_Theta", unit);
    if parts.len() < 3 {
        sheet.compute(
            bound,
            &if parts.is_empty() { "0".to_owned() } else { parts.join(" + ") },
            GOST.at("8.2, (7)"),
        )?;
        return sheet.compute(sd, "systematic_bound/sqrt(3)", GOST.at("9.1, (14)"));
    }
    let factor = term("composition_factor", "k", PLAIN);
    match (probability, parts.len()) {
        (0.95, _) => sheet.found(factor, 1.1, &[], GOST.at("8.4")),
        (_, 5..) => sheet.found(factor, 1.4, &[], GOST.at("8.4")),
        // The standard reads this factor from a graph of the same composition.
        _ => {
            let bounds: Vec<f64> = parts.iter().map(|name| sheet.get(name)).collect();
            sheet.note(msg!("direct-composition"));
            sheet.found(factor, uniform_sum_factor(&bounds, probability), &[], GOST.at("8.4"));
        }
    }
    let squares: Vec<String> = parts.iter().map(|name| format!("{name}^2")).collect();
    sheet.compute(bound, &format!("composition_factor*sqrt({})", squares.join(" + ")), GOST.at("8.4, (8)"))?;
    sheet.compute(sd, "systematic_bound/(composition_factor*sqrt(3))", GOST.at("9.1, (15)"))
}
