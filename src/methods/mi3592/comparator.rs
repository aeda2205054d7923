//! A measure compared with a reference measure: by difference, by null and by ratio (11.4, 11.5).

use crate::bench::checkpoints::ADVISED_READINGS;
use crate::bench::conformity::{self, Conformity};
use crate::bench::links::{Freedom, Offer};
use crate::bench::table::{count, enter};
use crate::data::Table;
use crate::methods::prelude::*;

#[derive(Deserialize, JsonSchema)]
struct Comparison {
    /// The reference measure.
    /// ru: Эталонная мера.
    reference: ReferenceMeasure,
    /// `confidence` (default) reports 1.96·sd at P = 0.95; `limit` reports 3·sd (32).
    /// ru: `confidence` (по умолчанию) — доверительная граница 1.96·СКО при P = 0.95; `limit` — предел 3·СКО (32).
    #[serde(default)]
    bound: BoundKind,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    conformity: Conformity,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct ReferenceMeasure {
    /// Its value.
    /// ru: Значение величины.
    value: Number,
    /// The limit of its error.
    /// ru: Предел допускаемой погрешности эталона.
    error: Number,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum BoundKind {
    #[default]
    Confidence,
    Limit,
}

/// A measure's value from its difference to a reference measure.
/// ru: Значение меры по её разности с эталонной мерой.
#[derive(Deserialize, JsonSchema)]
pub struct Difference {
    #[serde(rename = "$comparison")]
    #[schemars(flatten)]
    comparison: Comparison,
    /// The SD of the comparator's proportional error, as a fraction or in %.
    /// ru: СКО пропорциональной погрешности компаратора, в долях единицы или в %.
    proportional_sd: Option<Number>,
}

/// A measure set equal to a reference measure.
/// ru: Значение меры, уравновешенной с эталонной мерой (нулевой метод).
#[derive(Deserialize, JsonSchema)]
pub struct Null {
    #[serde(rename = "$comparison")]
    #[schemars(flatten)]
    comparison: Comparison,
    /// The SD of the comparator's threshold.
    /// ru: СКО порога чувствительности компаратора.
    threshold_sd: Number,
}

/// A measure's value from its ratio to a reference measure.
/// ru: Значение меры по её отношению к эталонной мере.
#[derive(Deserialize, JsonSchema)]
pub struct Ratio {
    #[serde(rename = "$comparison")]
    #[schemars(flatten)]
    comparison: Comparison,
    /// The SD of the comparator's constant error.
    /// ru: СКО постоянной погрешности компаратора.
    constant_sd: Option<Number>,
}

impl Comparison {
    fn enter(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
        let unit = &bench.unit;
        let (value, error) = both(self.reference.value.value(unit), self.reference.error.bound(unit))?;
        sheet.given(term("reference_value", "X_0", unit), value);
        sheet.given(term("reference_error", "Delta_0", unit), error);
        Ok(())
    }

    /// `random` is the formula of the part of `sd` that the readings give, if there are any.
    fn conclude(&self, bench: &mut Bench, sheet: &mut Worksheet, random: Option<&str>) -> Result<()> {
        let (formula, probability) = match self.bound {
            BoundKind::Confidence => ("1.96*sd", 0.95),
            BoundKind::Limit => ("3*sd", 1.0),
        };
        sheet.compute(term("error_bound", "Delta", &bench.unit).public(), formula, MI.at("11.4.5, (32)"))?;
        conformity::report(bench, sheet, msg!("result-measure"), probability);
        // What is left of the SD passes on as the bound of a uniform error (5.5).
        let rest = random.map_or("sqrt(3)*sd".to_owned(), |random| format!("sqrt(3*abs(sd^2 - ({random})^2))"));
        let freedom = if random.is_some() { Freedom::OfReadings } else { Freedom::Infinite };
        bench.offer(sheet, Offer { freedom, ..Offer::of_series(random.unwrap_or("0"), vec![&rest]) })?;
        self.conformity.check(bench, sheet, Some("reference_error"))
    }
}

/// Each method leaves out one of the comparator's errors, which must then be known to be small (11.1, note).
fn advise_comparator(sheet: &mut Worksheet, given: &Option<Number>, key: &str) {
    let advice = Requirement::advice(Code::BiasUntested, MI.at("11.1"), msg!("need-comparator-error"));
    sheet.require(advice, Finding::unmet_if(given.is_none(), msg!("warning-comparator-error", key = key)));
}

fn value(unit: &Unit) -> Term {
    term("value", "Y", unit).titled(msg!("result-measure")).precise().public()
}

fn sd(unit: &Unit) -> Term {
    term("sd", "sigma", unit).titled(msg!("q-sd-of-value")).public()
}

fn enter_pairs(sheet: &mut Worksheet, table: &mut Table) {
    enter(sheet, table.required("reference"), "Z_(0 j)", msg!("q-comparator-reference"));
    enter(sheet, table.required("candidate"), "Z_j", msg!("q-comparator-candidate"));
}

impl Method for Difference {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let column = |name| Column::paired(name, &bench.unit).optional();
        let mut table = bench.rows(
            sheet,
            &[column("reference").usual(), column("candidate").usual(), column("difference").difference()],
        )?;
        table.series.first().inspect(|series| bench.adopt(series));
        let unit = &bench.unit.clone();
        self.comparison.enter(bench, sheet)?;
        let fraction = self.proportional_sd.as_ref().map(Number::fraction).transpose()?;
        sheet.given(term("proportional_sd", "sigma_p", PLAIN), Number::bound_or_zero(&fraction, PLAIN)?);
        let each = term("each", "R_j", unit).titled(msg!("q-pair-difference"));
        match table.take("difference") {
            _ if table.has("candidate") && table.has("reference") || !sheet.measured => {
                advise_comparator(sheet, &self.proportional_sd, "proportional_sd");
                enter_pairs(sheet, &mut table);
                sheet.compute(each, "candidate - reference", MI.at("11.4.3, (26)"))?;
            }
            Some(series) => sheet.given_column(each.recorded_in(&series.recorded_unit), series.numbers),
            None => return Err(msg!("difference-columns").at(table.span)),
        }
        sheet.table(msg!("table-readings"));
        count(bench, sheet, term("n", "n", PLAIN).public(), table.rows, ADVISED_READINGS, MI.at("11.4.3"))?;
        sheet.compute(term("difference", "R", unit).precise().public(), "mean(each)", MI.at("11.4.3, (27)"))?;
        sheet.compute(term("sd_difference", "sigma_R", unit).public(), "sd(each)/sqrt(n)", MI.at("11.4.3, (28)"))?;
        sheet.compute(value(unit), "reference_value + difference", MI.at("11.4.3, (29)"))?;
        let formula = "sqrt(reference_error^2/3 + sd_difference^2 + (difference*proportional_sd)^2)";
        sheet.compute(sd(unit), formula, MI.at("(25), (30)"))?;
        self.comparison.conclude(bench, sheet, Some("sd_difference"))
    }
}

impl Method for Null {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let unit = &bench.unit.clone();
        self.comparison.enter(bench, sheet)?;
        sheet.given(term("threshold_sd", "sigma_p", unit), self.threshold_sd.bound(unit)?);
        sheet.assume(MI.at("11.4.4"), msg!("need-threshold"));
        sheet.compute(value(unit), "reference_value", MI.at("11.4.1"))?;
        sheet.compute(sd(unit), "sqrt(reference_error^2/3 + threshold_sd^2)", MI.at("11.4.4, (31)"))?;
        self.comparison.conclude(bench, sheet, None)
    }
}

impl Method for Ratio {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        // Only their ratio counts, so the comparator's readings may be in any one unit.
        let mut table = bench.rows(sheet, &[Column::paired("reference", PLAIN), Column::paired("candidate", PLAIN)])?;
        let unit = &bench.unit.clone();
        self.comparison.enter(bench, sheet)?;
        sheet.given(term("constant_sd", "sigma_c", unit), Number::bound_or_zero(&self.constant_sd, unit)?);
        advise_comparator(sheet, &self.constant_sd, "constant_sd");
        sheet.assume(MI.at("11.1"), msg!("need-proportional-comparator"));
        enter_pairs(sheet, &mut table);
        let each = term("each", "R_j", PLAIN).titled(msg!("q-pair-ratio")).precise();
        sheet.compute(each, "candidate/reference", MI.at("11.5.1, (33)"))?;
        sheet.table(msg!("table-readings"));
        count(bench, sheet, term("n", "n", PLAIN).public(), table.rows, ADVISED_READINGS, MI.at("11.4.3"))?;
        sheet.compute(term("ratio", "R", PLAIN).precise().public(), "mean(each)", MI.at("11.5.1, (27)"))?;
        sheet.compute(term("sd_ratio", "sigma_R", PLAIN).public(), "sd(each)/sqrt(n)", MI.at("11.5.1, (28)"))?;
        sheet.compute(value(unit), "reference_value*ratio", MI.at("11.5.1, (34)"))?;
        sheet.compute(
            term("lever", "a", &unit.power(-1.0)),
            "1/reference_value - 1/value",
            MI.at("11.5.1, (35)").rebuilt(),
        )?;
        let formula =
            "abs(value)*sqrt(reference_error^2/(3*reference_value^2) + (sd_ratio/ratio)^2 + (lever*constant_sd)^2)";
        sheet.compute(sd(unit), formula, MI.at("11.5.2, (36)").rebuilt())?;
        self.comparison.conclude(bench, sheet, Some("abs(reference_value)*sd_ratio"))
    }
}
