//! The SDs that weigh the points of a fit: from columns of the data, or from repeated readings.

use crate::bench::checkpoints::Points;
use crate::bench::prelude::*;
use crate::bench::table::enter;
use crate::data::Table;

/// The optional columns of SDs.
pub fn sd_columns(x: &Unit, y: &Unit) -> [Column; 3] {
    let sd = |name, unit, family| Column::paired(name, unit).optional().difference().family(family);
    [sd("sd_y", y, "y"), sd("sd_x", x, "x"), sd("sd_inhomogeneity", x, "x")]
}

/// Enters those of them that the table has, each row taken from `rows`. Returns the names of the SDs of x.
pub fn enter_sds(sheet: &mut Worksheet, table: &mut Table, rows: Option<&[Vec<usize>]>) -> Result<Vec<&'static str>> {
    let mut of_x = Vec::new();
    for (name, symbol) in [("sd_y", "sigma_y"), ("sd_x", "sigma_x"), ("sd_inhomogeneity", "sigma_h")] {
        let Some(mut series) = table.take(name) else { continue };
        if let Some(negative) = series.numbers.iter().find(|sd| sd.get() < 0.0) {
            return Err(msg!("number-negative", value = negative.get()).at(negative.span));
        }
        if let Some(rows) = rows {
            let differs = rows
                .iter()
                .find_map(|rows| rows.iter().find(|row| series.numbers[**row].get() != series.numbers[rows[0]].get()));
            if let Some(row) = differs.filter(|_| sheet.measured) {
                return Err(msg!("sd-varies", name = name).at(series.numbers[*row].span));
            }
            series.numbers = rows.iter().map(|rows| series.numbers[rows[0]]).collect();
        }
        enter(sheet, series, symbol, msg!(format!("q-{name}")));
        of_x.extend((name != "sd_y").then_some(name));
    }
    Ok(of_x)
}

/// Puts `sd_y`, the SD of each mean of `readings`, on the worksheet (22), (24). One reading, or equal ones,
/// take `resolution`/√12 (9.4.1), which `step` spells in the unit of `readings`. `n` must be there already.
pub fn enter_sd_of_mean(
    bench: &Bench,
    sheet: &mut Worksheet,
    points: &Points,
    readings: &str,
    step: &str,
    clause: Clause,
) -> Result<()> {
    let unit = sheet.unit(readings);
    if !sheet.has("sd") && (!sheet.measured || points.rows.iter().any(|rows| rows.len() > 1)) {
        sheet.compute(term("sd", "s", &unit).optional(), &format!("sd({readings})"), MI.at("9.2.1, (5)"))?;
    }
    points.advise_repeats(sheet, clause);
    let spreads = (0..points.rows.len()).map(|point| sheet.array("sd").at(point, 0).get());
    let flat: Vec<usize> =
        spreads.enumerate().filter(|(_, sd)| sd.is_nan() || *sd == 0.0).map(|(point, _)| point).collect();
    let sd_y = term("sd_y", "sigma_y", &unit);
    if flat.is_empty() || !sheet.measured && bench.resolution.is_none() {
        return sheet.compute(sd_y, "sd/sqrt(n)", clause);
    }
    let first = points.keys[flat[0]];
    let resolution = bench.resolution.ok_or_else(|| msg!("fit-needs-resolution", x = first.get()).at(first.span))?;
    sheet.given(term("resolution", "C", &sheet.unit("reading")), resolution);
    let rounding = format!("{step}/sqrt(12)");
    match flat.len() == points.rows.len() && sheet.measured {
        true => sheet.compute_each(sd_y, &rounding, flat.len(), MI.at("9.4.1")),
        false => sheet.compute(
            sd_y,
            &format!("if(n > 1, if(sd > 0, sd/sqrt(n), {rounding}), {rounding})"),
            MI.at("9.4.1, (22)"),
        ),
    }
}
