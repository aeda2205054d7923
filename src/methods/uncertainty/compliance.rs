//! Compliance of an object with several norms at once (MI 2453, annex Б, 6).

use super::interval::{self, Allowed};
use crate::bench::links::Freedom;
use crate::bench::measurement;
use crate::methods::prelude::*;

/// The compliance index of several radiation factors, against 1.
#[derive(Deserialize, JsonSchema)]
pub struct Compliance {
    /// The factors.
    #[schemars(length(min = 1))]
    factors: Vec<Located<Factor>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Factor {
    /// Its name.
    name: Option<Text>,
    /// The id of the characteristic that measured it, in place of `value` and `expanded`.
    from: Option<Located<Text>>,
    /// Its unit.
    unit: Option<Unit>,
    /// Its measured value.
    value: Option<Number>,
    /// The expanded uncertainty of that value.
    expanded: Option<Number>,
    /// Its norm when it acts alone.
    norm: Number,
}

struct Row {
    name: String,
    unit: Unit,
    numbers: [Datum; 3],
}

impl Factor {
    fn read(&self, bench: &Bench, sheet: &mut Worksheet, number: usize) -> Result<Row> {
        let (name, unit, value, expanded) = match (&self.from, &self.value, &self.expanded) {
            (Some(from), None, None) => {
                let (estimate, unit, source) =
                    bench.estimate(sheet, &Link { from: from.clone() }, self.unit.as_ref())?;
                sheet.note(msg!("factor-linked", title = &source.title));
                let datum = |value: Wide| Datum { span: from.span, ..Datum::derived(value) };
                (source.title.clone(), unit, datum(estimate.value), datum(estimate.bound.into()))
            }
            (None, Some(value), Some(expanded)) => {
                let unit = measurement::own_unit(&self.unit, std::iter::once(value));
                (number.to_string(), unit.clone(), value.value(&unit)?, expanded.bound(&unit)?)
            }
            _ => return Err(msg!("one-of", keys = vec!["from", "{value, expanded}"]).into()),
        };
        let numbers = [value, expanded, self.norm.positive(&unit)?];
        Ok(Row { name: self.name.as_ref().map_or(name, |name| name.0.clone()), unit, numbers })
    }
}

impl Method for Compliance {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let clause = Source::Mi2453.at("Б.6").rebuilt();
        let rows =
            all(self.factors.iter().zip(1..).map(|(factor, number)| {
                factor.read(bench, sheet, number).map_err(|faults| faults.or_at(factor.span))
            }))?;
        bench.unit = Unit::NONE;
        sheet.assume(Source::Mi2453.at("Б.6"), msg!("need-independent-factors"));
        sheet.labels(term("name", "", PLAIN).public(), rows.iter().map(|row| row.name.clone()).collect());
        sheet.key(&["name"]);
        if rows.iter().any(|row| !row.unit.is_none()) {
            sheet.labels(term("input_unit", "", PLAIN), rows.iter().map(|row| row.unit.text().to_owned()).collect());
        }
        for (at, (name, symbol)) in [("value", "D_m"), ("expanded", "U_m"), ("norm", "L_m")].into_iter().enumerate() {
            sheet.given_column(
                term(&format!("factor_{name}"), symbol, PLAIN).public_as(name),
                rows.iter().map(|row| row.numbers[at]).collect(),
            );
        }
        sheet.compute(term("fraction", "T_m", PLAIN).public(), "factor_value/factor_norm", clause)?;
        sheet.table(msg!("table-factors"));
        sheet.compute(term("index", "T", PLAIN).public(), "sum(fraction)", clause)?;
        sheet.compute(term("expanded", "U", PLAIN).public(), "sqrt(sum((factor_expanded/factor_norm)^2))", clause)?;
        interval::enter_ends(sheet, "index", clause)?;
        interval::conclude(bench, sheet, msg!("q-index"), "index", Freedom::Infinite)?;
        Allowed { min: None, max: Some(Datum::derived(1.0)), acceptance: sheet.rule.acceptance }.judge(sheet, "index");
        Ok(())
    }
}
