//! A functional dependence between two quantities (annex А).

use crate::bench::checkpoints::Grouping;
use crate::bench::fitting::{self, Fitted, Fitting, ModelKeys};
use crate::bench::table::enter;
use crate::data::{Series, Table};
use crate::formula::plain_symbol;
use crate::methods::prelude::*;
use crate::quantity::Decimal;

/// The summary on the first sheet has room for so many values from the curve.
const SUMMARISED: usize = 5;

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
        let sds = fitting::sd_columns(&self.x_unit, &bench.unit);
        let (mut table, x) = self.read(bench, sheet, &sds)?;
        let y = table.required("y");
        bench.adopt(&y);
        let model = self.model.resolve(bench, None, &x.unit)?;
        enter(sheet, x, "x", msg!("q-x"));
        enter(sheet, y, "y", msg!("q-y"));
        sheet.key(&["x"]);
        fitting::enter_sds(sheet, &mut table, &sds, None)?;

        let fitted = Fitting {
            sd_y: Some("sd_y").filter(|name| sheet.has(name)),
            sd_x: ["sd_x", "sd_inhomogeneity"].into_iter().filter(|name| sheet.has(name)).collect(),
            sds_optional: true,
            ..Fitting::new(model, self.model.options, ["x", "y"])
        }
        .run(sheet)?;
        sheet.assume(MI.at("А.1"), msg!("need-uncorrelated-points"));
        for name in &fitted.curve.model.parameters {
            let result = [sheet.get(name), sheet.get(&format!("expanded_{name}"))];
            let title = msg!("result-parameter", name = plain_symbol(name));
            sheet.report_uncertainty(title, result, &sheet.unit(name), coverage(&fitted));
        }
        self.use_curve(sheet, &fitted)
    }
}

fn coverage(fitted: &Fitted) -> Message {
    msg!("coverage-with-probability", k = Decimal::significant(fitted.curve.k, 3).get(), p = 0.95)
}

impl Fit {
    /// The table, and its column x. A plan is held against the data, but every row stays a point of its own.
    fn read(&self, bench: &mut Bench, sheet: &mut Worksheet, sds: &[Column]) -> Result<(Table, Series)> {
        let columns =
            [&[Column::key("x", &self.x_unit).family("x"), Column::reading("y", &bench.unit).family("y")], sds]
                .concat();
        if bench.common.checkpoints.is_some() {
            let points = bench.points(sheet, &columns, Grouping { foreign: true, ..Grouping::default() })?;
            return Ok((points.table, points.key));
        }
        let mut table = bench.rows(sheet, &columns)?;
        let x = table.required("x");
        Ok((table, x))
    }

    /// Finds y for each value in `predict`, and then x for each in `invert`.
    fn use_curve(&self, sheet: &mut Worksheet, fitted: &Fitted) -> Result<()> {
        let (curve, x_unit, y_unit) = (&fitted.curve, &sheet.unit("x"), &sheet.unit("y"));
        let given_x = all(self.predict.iter().map(|x| x.value(x_unit)))?;
        let given_y = all(self.invert.iter().map(|y| y.value(y_unit)))?;
        let roots = all(given_y.iter().map(|y| curve.invert(y.value).map_err(|why| why.at(y.span))))?;
        if given_x.is_empty() && given_y.is_empty() {
            return Ok(());
        }

        sheet.heading(msg!("heading-predictions"));
        let x: Vec<Wide> = given_x.iter().map(|x| x.value).chain(roots.into_iter().map(Wide::new)).collect();
        let y: Vec<Wide> =
            given_x.iter().map(|x| curve.shape(x.value)[0]).chain(given_y.iter().map(|y| y.value)).collect();
        let is_predicted = |row: usize| row < given_x.len();
        let way = |row| sheet.text(&if is_predicted(row) { msg!("fit-predicted") } else { msg!("fit-inverted") });
        let (rows, ways) = (x.len(), (0..x.len()).map(way).collect());
        let parameters: Vec<&str> = curve.model.parameters.iter().map(String::as_str).collect();
        sheet.note(msg!("fit-both-ways"));
        sheet.found(term("x", "x", x_unit).precise().public(), x, &parameters, MI.at("(А.1)"));
        sheet.found(term("y", "y", y_unit).precise().public(), y, &parameters, MI.at("(А.1)"));
        sheet.labels(term("way", "", PLAIN), ways);
        sheet.key(&["way", "x"]);
        fitted.advise_inside(sheet, "x");

        fitted.enter_band(sheet, term("band_y", "I_y", y_unit).public(), "x")?;
        fitting::enter_slope(sheet, curve, "x", MI.at("(А.13)"))?;
        // At a turning point the band in x is unbounded, which does not spoil a prediction of y.
        sheet.compute(term("band_x", "I_x", x_unit).optional().public(), "band_y/abs(slope)", MI.at("(А.13)"))?;
        sheet.table(msg!("table-results"));

        for row in (0..rows).filter(|_| rows <= SUMMARISED) {
            let [given, found, band] = if is_predicted(row) { ["x", "y", "band_y"] } else { ["y", "x", "band_x"] };
            let at = |name| sheet.array(name).at(row, 0).get();
            let place = sheet.quantity(Decimal::significant(at(given), 12), &sheet.unit(given));
            let (title, result) =
                (msg!("result-from-curve", found = found, given = given, place = place), [at(found), at(band)]);
            if result[1].is_finite() {
                sheet.report_uncertainty(title, result, &sheet.unit(found), coverage(fitted));
            }
        }
        Ok(())
    }
}
