//! Readings at reference values, and the statistics that every method of error starts from (9.2.1, 10.2.2).

use crate::bench::checkpoints::{Grouping, Points};
use crate::methods::prelude::*;

pub fn columns(reference: &Unit, reading: &Unit) -> Vec<Column> {
    vec![
        Column::key("reference", reference),
        Column::reading("reading", reading),
        Column::label("checkpoint").optional(),
    ]
}

/// Reads the points, and enters `reference`, `reading`, `n` and `mean`.
pub fn enter(bench: &mut Bench, sheet: &mut Worksheet, columns: &[Column], grouping: Grouping) -> Result<Points> {
    let mut points = bench.points(sheet, columns, grouping)?;
    bench.adopt(&points.key);
    points.enter_key(sheet, "X_0", msg!("q-reference"));
    let unit = points.enter(sheet, "reading", "X_i", msg!("q-reading"));
    if points.key_varies() {
        let each = term("row_reference", "X_(0 i)", &points.key.unit).recorded_in(&points.key.recorded_unit);
        sheet.given_groups(each, points.gather(&points.key.numbers));
        sheet.readings("row_reference", msg!("q-row_reference"));
    }
    points.enter_counts(sheet, term("n", "n", PLAIN).public());
    points.open_verdicts(sheet);
    sheet.compute(term("mean", "overline(X)", &unit).public(), "mean(reading)", MI.at("9.2.1, (3)"))?;
    Ok(points)
}

pub fn enter_bias(bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
    sheet.compute(term("bias", "hat(Theta)", &bench.unit).public(), "mean - reference", MI.at("9.2.1, (4)"))
}

/// The SD at each point with two readings or more. If the standard's own reading varies, it is that of the errors.
pub fn enter_sd(sheet: &mut Worksheet, points: &Points) -> Result<()> {
    if sheet.measured && points.rows.iter().all(|rows| rows.len() < 2) {
        return Ok(());
    }
    let unit = sheet.unit("reading");
    if points.key_varies() {
        sheet.compute(term("row_error", "e_i", &unit), "reading - row_reference", MI.at("9.2.1, (4)"))?;
    }
    let formula = if points.key_varies() { "sd(row_error)" } else { "sd(reading)" };
    sheet.compute(term("sd", "s", &unit).optional().public(), formula, MI.at("9.2.1, (5)"))
}

pub fn enter_sd_bound(sheet: &mut Worksheet) -> Result<()> {
    let bound = term("sd_bound", "sigma^*", &sheet.unit("reading")).public();
    sheet.compute(bound, "sd*sqrt((n - 1)/chi2(0.05, n - 1))", MI.at("10.2.2, (15)"))
}

pub fn enter_reference_error(bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
    bench.standard_error(sheet, term("reference_error", "Delta_0", &bench.unit).public(), Part::Whole, "reference")
}

/// The limits of the two parts of an error.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PartLimits {
    /// The limit of the systematic error.
    pub systematic: Option<Tolerance>,
    /// The limit of the SD of the random error.
    pub sd: Option<Tolerance>,
}
