//! A functional dependence between two quantities (annex А).

use crate::bench::checkpoints::Grouping;
use crate::bench::fitting::{self, Fitting, ModelKeys, enter_sds, sd_columns, warn_outside};
use crate::bench::table::enter;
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
            let planned = bench.planned_within(&x.unit, None)?;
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
