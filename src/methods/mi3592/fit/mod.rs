//! A functional dependence between two quantities (annex А).

mod use_curve;

use crate::bench::checkpoints::Grouping;
use crate::bench::fitting::{self, Fitted, Fitting, ModelKeys};
use crate::bench::table::enter;
use crate::data::{Series, Table};
use crate::formula::plain_symbol;
use crate::methods::prelude::*;
use crate::quantity::Decimal;

/// A functional dependence between two quantities, with errors in both.
/// ru: Функциональная зависимость между двумя величинами, обе из которых известны с погрешностями.
#[derive(Deserialize, JsonSchema)]
pub struct Fit {
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The unit of x; by default the one in its heading. `unit` is that of y.
    /// ru: Единица x; по умолчанию та, что указана в заголовке столбца. Единицу y задаёт `unit`.
    #[serde(default)]
    x_unit: Unit,
    /// Values of x at which to give y and its band.
    /// ru: Значения x, для которых нужно найти y и его доверительную полосу.
    #[serde(default)]
    predict: Vec<Number>,
    /// Values of y for which to find x: each a number, `{y, u}` or `{y, n}`.
    /// ru: Значения y, по которым нужно найти x: каждое — число, `{y, u}` или `{y, n}`.
    #[serde(default)]
    invert: Vec<Located<use_curve::Observed>>,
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
}
