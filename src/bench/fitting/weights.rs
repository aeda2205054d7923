//! The SDs that weigh the points of a fit: from columns of the data, or from repeated readings.

use crate::bench::checkpoints::Points;
use crate::bench::prelude::*;
use crate::bench::table::{enter, unmeasured};
use crate::data::Table;

/// The optional columns of SDs: that of y, and then those of x.
pub fn sd_columns(x: &Unit, y: &Unit) -> [Column; 3] {
    let sd = |name, unit, family| Column::paired(name, unit).optional().difference().family(family);
    [sd("sd_y", y, "y"), sd("sd_x", x, "x"), sd("sd_inhomogeneity", x, "x")]
}

/// Enters those of `columns` that the table has; in a plan, all of them. With `rows`, each point takes the value
/// that its rows share.
pub fn enter_sds(
    sheet: &mut Worksheet,
    table: &mut Table,
    columns: &[Column],
    rows: Option<&[Vec<usize>]>,
) -> Result<()> {
    for column in columns {
        let planned = (!sheet.measured).then(|| unmeasured(column));
        let Some(mut series) = table.take(&column.name).or(planned) else { continue };
        if let Some(negative) = series.numbers.iter().find(|sd| sd.get() < 0.0) {
            return Err(msg!("number-negative", value = negative.get()).at(negative.span));
        }
        if let Some(rows) = rows {
            let differs = |rows: &Vec<usize>| {
                rows.iter().copied().find(|row| series.numbers[*row].get() != series.numbers[rows[0]].get())
            };
            if let Some(row) = rows.iter().find_map(differs).filter(|_| sheet.measured) {
                return Err(msg!("sd-varies", name = &column.name).at(series.numbers[row].span));
            }
            series.numbers = rows.iter().map(|rows| series.numbers[rows[0]]).collect();
        }
        let symbol = match column.name.as_str() {
            "sd_y" => "sigma_y",
            "sd_x" => "sigma_x",
            _ => "sigma_h",
        };
        enter(sheet, series, symbol, msg!(format!("q-{}", column.name)));
    }
    Ok(())
}

/// Where a method takes the SD of a mean from.
#[derive(Clone, Copy)]
pub struct MeanClauses {
    /// The SD of the readings.
    pub sd: Clause,
    /// That of their mean.
    pub mean: Clause,
    /// What stands for it where the readings do not scatter.
    pub step: Clause,
}

impl MeanClauses {
    pub const INFLUENCE: MeanClauses =
        MeanClauses { sd: MI.at("9.2.1, (5)"), mean: MI.at("10.3.1, (22)"), step: MI.at("9.4.1") };
    pub const TRANSFER: MeanClauses =
        MeanClauses { sd: MI.at("9.2.1, (5)"), mean: MI.at("10.4, (24)"), step: MI.at("9.7.2") };
    pub const CALIBRATION: MeanClauses =
        MeanClauses { sd: OST.at("(7.3)"), mean: OST.at("(7.3)"), step: OST.at("(7.3)").decided() };
}

const FROM_SCATTER: &str = "sd/sqrt(n)";
const FROM_STEP: &str = "resolution/sqrt(12)";

/// Enters `sd_y`, the SD of each mean of `reading`. One reading, or equal ones, take it from `resolution`.
/// `n` must be there already.
pub fn enter_sd_of_mean(sheet: &mut Worksheet, points: &Points, clauses: MeanClauses) -> Result<()> {
    let (unit, count) = (sheet.unit("reading"), points.rows.len());
    if !sheet.has("sd") && points.has_repeats(sheet) {
        sheet.compute(term("sd", "s", &unit).optional(), "sd(reading)", clauses.sd)?;
    }
    points.advise_repeats(sheet, clauses.mean);
    let sd_y = || term("sd_y", "sigma_y", &unit).with_rows(Some(count));
    let from_either = format!("if(n > 1, if(sd > 0, {FROM_SCATTER}, {FROM_STEP}), {FROM_STEP})");

    let scatters = |point: &usize| !sheet.measured || sheet.array("sd").at(*point, 0).get() > 0.0;
    let flat: Vec<usize> = (0..count).filter(|point| !scatters(point)).collect();
    match flat.first().map(|point| points.keys[*point]) {
        None => sheet.compute(sd_y(), FROM_SCATTER, clauses.mean)?,
        Some(key) if !sheet.has("resolution") => return Err(msg!("fit-needs-resolution", x = key.get()).at(key.span)),
        Some(_) if flat.len() == count => sheet.compute(sd_y(), FROM_STEP, clauses.step)?,
        Some(_) => sheet.compute(sd_y(), &from_either, clauses.step)?,
    }
    if sheet.has("resolution") {
        sheet.branch(msg!("branch-no-scatter"), |sheet| sheet.compute(sd_y(), FROM_STEP, clauses.step))?;
        sheet.branch(msg!("branch-some-scatter"), |sheet| sheet.compute(sd_y(), &from_either, clauses.step))?;
    }
    Ok(())
}
