//! Variation: the difference between the readings on the way up and on the way down (9.3.3).

use super::readings;
use crate::bench::checkpoints::Grouping;
use crate::diagnostic::{skeleton, suggestion};
use crate::methods::prelude::*;

/// The variation of readings between the two directions of approach.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Variation {
    /// The limits.
    limits: VariationLimits,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct VariationLimits {
    /// The limit of the variation.
    variation: Option<Tolerance>,
}

const UP: [&str; 7] = ["up", "пр.", "прямой", "прямой ход", "вверх", "снизу", "↑"];
const DOWN: [&str; 7] = ["down", "обр.", "обратный", "обратный ход", "вниз", "сверху", "↓"];

fn is_up(word: &Located<String>) -> Result<bool> {
    let among = |names: [&str; 7]| {
        names.iter().any(|name| *name == word.value || !skeleton(name).is_empty() && skeleton(name) == skeleton(word))
    };
    let unknown = || {
        msg!(
            "schema-value",
            key = "direction",
            text = &word.value,
            remedy = suggestion(word, [UP[0], DOWN[0], UP[2], DOWN[2]])
        )
    };
    if among(UP) || among(DOWN) { Ok(among(UP)) } else { Err(unknown().at(word.span)) }
}

impl Method for Variation {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let mut columns = readings::columns(&bench.unit, &bench.unit);
        columns.insert(1, Column::label("direction"));
        let (limit, mut points) =
            both(bench.limit(&self.limits.variation), bench.points(sheet, &columns, Grouping::default()))?;
        bench.adopt(&points.key);
        let (unit, clause, varies) = (&bench.unit.clone(), MI.at("9.3.3"), points.key_varies());
        let (directions, readings) = (points.table.required("direction").labels, points.table.required("reading"));
        let upward = directions.iter().filter(|_| sheet.measured).map(is_up).collect::<Result<Vec<bool>>>()?;
        points.enter_key(sheet, "X_0", msg!("q-reference"));
        points.open_verdicts(sheet);
        for (name, arrow, up) in [("up", "arrow.t", true), ("down", "arrow.b", false)] {
            let of = |numbers: &[Datum]| -> Vec<Vec<Datum>> {
                let stroke = |rows: &Vec<usize>| {
                    rows.iter()
                        .filter(|row| upward.get(**row).is_none_or(|own| *own == up))
                        .map(|row| numbers[*row])
                        .collect()
                };
                points.rows.iter().map(stroke).collect()
            };
            let (groups, each) = (of(&readings.numbers), format!("{name}_readings"));
            if let Some(key) = groups.iter().position(Vec::is_empty).map(|point| points.keys[point]) {
                return Err(
                    msg!("variation-one-way", x = key.get(), direction = msg!(format!("stroke-{name}"))).at(key.span)
                );
            }
            let title = if up { msg!("q-up_readings") } else { msg!("q-down_readings") };
            sheet.given_groups(
                term(&each, &format!("X_({arrow} i)"), unit).recorded_in(&readings.recorded_unit),
                groups,
            );
            sheet.readings(&each, title);
            let mean = term(name, &format!("overline(X)_({arrow})"), unit).public();
            if varies {
                let references = term("row_reference", "X_(0 i)", unit).recorded_in(&points.key.recorded_unit);
                sheet.given_groups(references, of(&points.key.numbers));
                sheet.readings("row_reference", msg!("q-row_reference"));
                sheet.compute(mean.precise(), &format!("reference + mean({each} - row_reference)"), clause)?;
            } else {
                sheet.compute(mean, &format!("mean({each})"), clause)?;
            }
        }
        sheet.compute(term("variation", "H", unit).public(), "abs(down - up)", clause)?;
        sheet.table(msg!("table-results"));
        sheet.judge(Check { extent: Extent::Unsigned, ..Check::new("variation", &limit, "variation", MI.at("5.6")) })
    }
}
