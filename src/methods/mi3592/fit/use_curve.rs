//! The values that a fitted curve gives: y at a given x, and x at an observed y.

use super::{Fit, coverage};
use crate::bench::fitting::{self, Fitted};
use crate::lineage::{Elementary, Joint, Uncertain};
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::stats::monte_carlo::Shape;
use crate::worksheet::Offered;

/// The summary on the first sheet has room for so many values from the curve.
const SUMMARISED: usize = 5;

#[derive(Deserialize, JsonSchema)]
#[schemars(untagged)]
pub enum Observed {
    #[serde(rename = "$scalar")]
    Exact(Number),
    #[serde(rename = "$map")]
    Uncertain(WithUncertainty),
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct WithUncertainty {
    /// The observed value.
    /// ru: Наблюдаемое значение.
    y: Number,
    /// Its standard uncertainty.
    /// ru: Стандартная неопределённость значения.
    u: Option<Number>,
    /// In place of `u`: it is the mean of so many readings, which scatter as the residuals do.
    /// ru: Вместо `u`: число показаний, по которым найдено это среднее; их разброс принимается таким же, как у
    /// остатков.
    #[schemars(range(min = 1))]
    n: Option<u32>,
}

/// One value from the curve.
struct Row {
    is_predicted: bool,
    x: Wide,
    y: Wide,
    /// The uncertainty of an observed y, and the number of its readings if it comes from the residuals.
    u: f64,
    n: Option<u32>,
}

impl Observed {
    fn read(&self, sheet: &mut Worksheet, fitted: &Fitted) -> Result<Row> {
        let unit = &sheet.unit("y");
        let (y, u, n) = match self {
            Observed::Exact(y) => (y, 0.0, None),
            Observed::Uncertain(WithUncertainty { y, u: Some(u), n: None }) => (y, u.bound(unit)?.get(), None),
            Observed::Uncertain(WithUncertainty { y, u: None, n: Some(n) }) => {
                (y, scatter(sheet)? / f64::from(*n).sqrt(), Some(*n))
            }
            Observed::Uncertain(_) => return Err(msg!("one-of", keys = vec!["u", "n"]).into()),
        };
        let y = y.value(unit)?;
        let x = fitted.curve.invert(y.value).map_err(|why| why.at(y.span))?;
        Ok(Row { is_predicted: false, x: x.into(), y: y.value, u, n })
    }
}

/// The SD of one reading about the curve.
fn scatter(sheet: &mut Worksheet) -> Result<f64> {
    if !sheet.has("residual_sd") {
        if sheet.measured && sheet.has("sd_y") && sheet.column("weight").windows(2).any(|pair| pair[0] != pair[1]) {
            return Err(msg!("fit-unequal-scatter").into());
        }
        let sd = term("residual_sd", "s_r", &sheet.unit("y"));
        sheet.compute(sd, "sqrt(sum(residual^2)/(fit_n - fit_m))", GUM.at("H.3.2, (H.13f)"))?;
    }
    Ok(sheet.get("residual_sd"))
}

impl Fit {
    /// Finds y for each value in `predict`, and then x for each in `invert`.
    pub(super) fn use_curve(&self, sheet: &mut Worksheet, fitted: &Fitted) -> Result<()> {
        if self.predict.is_empty() && self.invert.is_empty() {
            return Ok(());
        }
        let (curve, x_unit, y_unit) = (&fitted.curve, &sheet.unit("x"), &sheet.unit("y"));
        sheet.heading(msg!("heading-predictions"));
        let predicted = all(self.predict.iter().map(|x| x.value(x_unit)))?.into_iter();
        let mut rows: Vec<Row> = predicted
            .map(|x| Row { is_predicted: true, x: x.value, y: curve.shape(x.value)[0], u: 0.0, n: None })
            .collect();
        rows.extend(all(self.invert.iter().map(|y| y.read(sheet, fitted).map_err(|faults| faults.or_at(y.span))))?);

        let way = |row: &Row| sheet.text(&if row.is_predicted { msg!("fit-predicted") } else { msg!("fit-inverted") });
        let ways = rows.iter().map(way).collect();
        let parameters: Vec<&str> = curve.model.parameters.iter().map(String::as_str).collect();
        let column = |part: fn(&Row) -> Wide| rows.iter().map(part).collect::<Vec<_>>();
        sheet.note(msg!("fit-both-ways"));
        sheet.found(term("x", "x", x_unit).precise().public(), column(|row| row.x), &parameters, MI.at("(А.1)"));
        sheet.found(term("y", "y", y_unit).precise().public(), column(|row| row.y), &parameters, MI.at("(А.1)"));
        sheet.labels(term("way", "", PLAIN), ways);
        sheet.key(&["way", "x"]);
        fitted.advise_inside(sheet, "x");

        fitted.enter_band(sheet, term("band_y", "I_y", y_unit).public(), "x")?;
        fitting::enter_slope(sheet, curve, "x", MI.at("(А.13)"))?;
        // At a turning point the band in x is unbounded, which does not spoil a prediction of y.
        sheet.compute(term("band_x", "I_x", x_unit).optional().public(), "band_y/abs(slope)", MI.at("(А.13)"))?;
        if !self.invert.is_empty() {
            enter_uncertainty_of_x(sheet, &rows)?;
        }
        sheet.table(msg!("table-results"));

        for (at, row) in rows.iter().enumerate() {
            offer(
                sheet,
                fitted,
                row,
                at,
                rows.iter().filter(|other| other.is_predicted == row.is_predicted).count() == 1,
            );
            if rows.len() <= SUMMARISED {
                report(sheet, fitted, row, at);
            }
        }
        Ok(())
    }
}

/// Enters `u_x`, from the curve and from the observed y, and `expanded_x`.
fn enter_uncertainty_of_x(sheet: &mut Worksheet, rows: &[Row]) -> Result<()> {
    let (x_unit, clause) = (&sheet.unit("x"), GUM.at("5.1.2, (10)"));
    if rows.iter().any(|row| row.n.is_some()) {
        let counts: Vec<f64> = rows.iter().map(|row| row.n.map_or(f64::NAN, f64::from)).collect();
        sheet.found(term("observed_n", "n", PLAIN).titled(msg!("q-n")).count(), counts, &[], Clause::OWN);
        sheet.notation(term("observed_u", "u_y", &sheet.unit("y")));
        sheet.relation(
            msg!("q-observed_u"),
            "u_y = frac(s_r, sqrt(n))",
            &["residual_sd", "observed_n"],
            GUM.at("4.2.4"),
        );
    }
    let observed: Vec<f64> = rows.iter().map(|row| if row.is_predicted { f64::NAN } else { row.u }).collect();
    sheet.found(term("observed_u", "u_y", &sheet.unit("y")), observed, &[], Clause::OWN);
    sheet.compute(
        term("u_x", "u_x", x_unit).optional().public(),
        "sqrt(observed_u^2 + (band_y/k)^2)/abs(slope)",
        clause,
    )?;
    sheet.compute(term("expanded_x", "U_x", x_unit).optional().public(), "k*u_x", GUM.at("6.2.1, (18)"))
}

/// As `points.N.x` or `points.N.y`, and as `x` or `y` too if it is the only one.
fn offer(sheet: &mut Worksheet, fitted: &Fitted, row: &Row, at: usize, is_alone: bool) {
    let (curve, slope) = (fitted.lineage(row.y, &fitted.curve.gradient(row.x)), fitted.curve.shape(row.x)[1]);
    let (name, lineage) = if row.is_predicted {
        ("y", curve)
    } else if sheet.measured && !slope.get().is_normal() {
        return;
    } else {
        let name = sheet.text(&msg!("elementary-observed", number = at + 1));
        let observed = match (row.n, fitted.errors.first()) {
            // It scatters as the residuals do, so its variance is the same estimate.
            (Some(_), Some(error)) if fitted.dof.is_finite() => Elementary {
                ensemble: error.ensemble.clone(),
                ..Elementary::new(name, &sheet.owner, error.dof, error.shape)
            },
            (Some(_), _) => Elementary::new(name, &sheet.owner, sheet.get("fit_n") - sheet.get("fit_m"), Shape::Normal),
            (None, _) => Elementary::new(name, &sheet.owner, f64::INFINITY, Shape::Normal),
        };
        let mut lineage = curve.scaled(-Wide::ONE / slope);
        if row.u != 0.0 {
            lineage = lineage.with(observed, Wide::new(row.u) / slope);
        }
        ("x", Uncertain { value: row.x, ..lineage })
    };
    let dof = Joint::of([&lineage]).dof(&lineage);
    let offered = Offered {
        name: format!("points.{at}.{name}"),
        title: title(sheet, row),
        unit: sheet.unit(name),
        lineage,
        dof,
        k: fitted.curve.k,
    };
    if is_alone {
        sheet.offer(Offered { name: name.to_owned(), ..offered.clone() });
    }
    sheet.offer(offered);
}

fn title(sheet: &Worksheet, row: &Row) -> Message {
    let (given, found, place) = if row.is_predicted { ("x", "y", row.x) } else { ("y", "x", row.y) };
    let place = sheet.quantity(Decimal::significant(place.get(), 12), &sheet.unit(given));
    msg!("result-from-curve", found = found, given = given, place = place)
}

fn report(sheet: &mut Worksheet, fitted: &Fitted, row: &Row, at: usize) {
    let [found, band] = if row.is_predicted { ["y", "band_y"] } else { ["x", "expanded_x"] };
    let result = [found, band].map(|name| sheet.array(name).at(at, 0).get());
    if result[1].is_finite() {
        sheet.report_uncertainty(title(sheet, row), result, &sheet.unit(found), coverage(fitted));
    }
}
