//! Variation: the difference between the readings on the way up and on the way down (9.3.3).

use super::output::{Output, OutputKeys};
use super::readings;
use super::strokes::Direction;
use crate::bench::checkpoints::{Grouping, Points};
use crate::data::Series;
use crate::methods::prelude::*;

/// The variation of readings between the two directions of approach.
/// ru: Вариация показаний между прямым и обратным ходом.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Variation {
    #[serde(rename = "$output")]
    #[schemars(flatten)]
    output: OutputKeys,
    /// The limits.
    /// ru: Допускаемые пределы.
    limits: VariationLimits,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct VariationLimits {
    /// The limit of the variation.
    /// ru: Предел допускаемой вариации.
    variation: Option<Tolerance>,
}

impl Method for Variation {
    fn standards(&self) -> &[Located<Text>] {
        self.output.standards()
    }

    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        // A variation has no Δ₀, so it is judged alike by every rule.
        sheet.takes_simple_rule();
        let output = self.output.read(bench)?;
        let mut columns = readings::columns(&bench.unit, output.as_ref().map_or(&bench.unit, |output| &output.unit));
        columns.insert(1, Column::label("direction"));
        let (limit, mut points) =
            both(bench.limit(&self.limits.variation), bench.points(sheet, &columns, Grouping::default()))?;
        bench.adopt(&points.key);
        let (words, readings) = (points.table.required("direction").labels, points.table.required("reading"));
        let directions = if sheet.measured { Direction::read(&words)? } else { Vec::new() };
        points.enter_key(sheet, "X_0", msg!("q-reference"));
        points.open_verdicts(sheet);
        if let Some(output) = &output {
            output.list_standards(bench)?;
            output.introduce(bench, sheet)?;
        }

        for direction in Direction::BOTH {
            let is_own = |row: &&usize| directions.get(**row).is_none_or(|own| *own == direction);
            let rows: Vec<Vec<usize>> =
                points.rows.iter().map(|rows| rows.iter().filter(is_own).copied().collect()).collect();
            enter_stroke(sheet, &points, &readings, &rows, direction, output.as_ref())?;
        }
        sheet.compute(term("variation", "H", &bench.unit).public(), "abs(down - up)", CLAUSE)?;
        if points.rows.iter().any(|rows| rows.len() > 2) {
            sheet.feature(&["up", "down"]);
        }
        sheet.table(msg!("table-results"));
        sheet.judge(Check { extent: Extent::Unsigned, ..Check::new("variation", &limit, "variation", MI.at("5.6")) })
    }
}

const CLAUSE: Clause = MI.at("9.3.3");

/// Enters `up` or `down`, the mean of these rows at each point.
fn enter_stroke(
    sheet: &mut Worksheet,
    points: &Points,
    readings: &Series,
    rows: &[Vec<usize>],
    direction: Direction,
    output: Option<&Output>,
) -> Result<()> {
    let (name, arrow) = if direction == Direction::Up { ("up", "arrow.t") } else { ("down", "arrow.b") };
    if let Some(key) = rows.iter().position(Vec::is_empty).map(|point| points.keys[point]) {
        return Err(msg!("variation-one-way", x = key.get(), direction = msg!(format!("stroke-{name}"))).at(key.span));
    }
    let (unit, each) = (&points.key.unit, format!("{name}_readings"));
    let gathered = |numbers: &[Datum]| rows.iter().map(|rows| rows.iter().map(|row| numbers[*row]).collect()).collect();
    let own = term(&each, math!("X_({} i)", arrow), unit);
    let recorded = match output {
        Some(output) => {
            term(&format!("{name}_outputs"), math!("Y_({} i)", arrow), &output.unit).titled(own.title().clone())
        }
        None => own.clone(),
    };
    let recorded_name = recorded.name().to_owned();
    sheet.given_groups(recorded.recorded_in(&readings.recorded_unit), gathered(&readings.numbers));
    sheet.readings(&recorded_name, msg!(format!("q-{each}")));
    output.map_or(Ok(()), |output| output.refer(sheet, points, &recorded_name, own))?;

    // If the standard's own reading varies, each of the instrument's is brought to the point's value.
    let mean = || term(name, math!("overline(X)_{}", arrow), unit).public();
    let corrected = |sheet: &mut Worksheet| {
        let references = term("row_reference", "X_(0 i)", unit).recorded_in(&points.key.recorded_unit);
        sheet.given_groups(references, gathered(&points.key.numbers));
        sheet.readings("row_reference", msg!("q-row_reference"));
        sheet.compute(mean().precise(), &format!("reference + mean({each} - row_reference)"), CLAUSE)
    };
    if points.key_varies() {
        return corrected(sheet);
    }
    sheet.compute(mean(), &format!("mean({each})"), CLAUSE)?;
    sheet.branch(msg!("branch-drifting-stroke"), corrected)
}
