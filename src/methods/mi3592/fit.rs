//! A functional dependence between two quantities (annex А).

use crate::data::Table;
use crate::methods::bench::enter;
use crate::methods::checkpoints::Grouping;
use crate::methods::fitting::{self, Curve, Fitting, ModelKeys};
use crate::methods::prelude::*;

/// A functional dependence between two quantities, with errors in both.
#[derive(Deserialize, JsonSchema)]
pub struct Fit {
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The unit of x; by default the one in its heading. `unit` is that of y.
    #[serde(default)]
    x_unit: Unit,
    /// Values of x at which to give y and its band.
    #[serde(default)]
    predict: Vec<Number>,
    /// Values of y for which to find x.
    #[serde(default)]
    invert: Vec<Number>,
}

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

pub fn warn_outside(sheet: &mut Worksheet, curve: &Curve, name: &str) {
    let outside: Vec<f64> = sheet.column(name).into_iter().filter(|x| !curve.covers(*x)).collect();
    if !outside.is_empty() {
        sheet.warn(
            Code::Extrapolation,
            msg!("warning-extrapolation", points = outside, low = curve.span[0], high = curve.span[1]),
        );
    }
}

impl Method for Fit {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let mut columns =
            vec![Column::key("x", &self.x_unit).family("x"), Column::reading("y", &bench.unit).family("y")];
        columns.extend(sd_columns(&self.x_unit, &bench.unit));
        let (mut table, x) = if bench.common.checkpoints.is_some() && sheet.measured {
            // The plan is held against the data, but every row stays a point of its own.
            let points = bench.points(sheet, &columns, Grouping { foreign: true, ..Grouping::default() })?;
            (points.table, points.key)
        } else {
            let mut table = bench.rows(sheet, &columns)?;
            let x = table.required("x");
            let planned = bench.planned(&x.unit, true)?;
            bench.form.iter_mut().for_each(|form| form.checkpoints = planned.clone());
            (table, x)
        };
        let (y, x_unit) = (table.required("y"), x.unit.clone());
        bench.adopt(&y);
        let model = self.model.resolve(bench, None, &x_unit)?;
        enter(sheet, x, "x", msg!("q-x"));
        enter(sheet, y, "y", msg!("q-y"));
        sheet.key(&["x"]);
        let sd_x = enter_sds(sheet, &mut table, None)?;
        let sd_y = sheet.has("sd_y").then_some("sd_y");
        let curve = Fitting { sd_x, ..Fitting::new(model, self.model.options, "x", "y", sd_y) }.run(sheet)?;

        let asked_x = all(self.predict.iter().map(|x| x.value(&x_unit)))?;
        let asked_y = all(self.invert.iter().map(|y| y.value(&bench.unit)))?;
        let roots = all(asked_y.iter().map(|y| curve.invert(y.value).map_err(|why| why.at(y.span))))?;
        if asked_x.is_empty() && asked_y.is_empty() {
            return Ok(());
        }
        sheet.heading(msg!("heading-predictions"));
        let x: Vec<Wide> = asked_x.iter().map(|x| x.value).chain(roots.into_iter().map(Wide::new)).collect();
        let y: Vec<Wide> =
            asked_x.iter().map(|x| curve.shape(x.value)[0]).chain(asked_y.iter().map(|y| y.value)).collect();
        let parameters: Vec<&str> = curve.model.parameters.iter().map(String::as_str).collect();
        sheet.found(term("x", "x", &x_unit).precise().public(), x, &parameters, MI.at("(А.1)"));
        sheet.found(term("y", "y", &bench.unit).precise().public(), y, &parameters, MI.at("(А.1)"));
        sheet.key(&["x"]);
        warn_outside(sheet, &curve, "x");
        fitting::band(sheet, &curve, term("band_y", "I_y", &bench.unit).public(), "x", Some(&bench.unit.per(&x_unit)))?;
        // At a turning point the band in x is unbounded, which does not spoil a prediction of y.
        sheet.compute(term("band_x", "I_x", &x_unit).optional().public(), "band_y/abs(slope)", MI.at("(А.13)"))?;
        sheet.table(msg!("table-results"));
        Ok(())
    }
}
