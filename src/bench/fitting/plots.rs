//! The plots of a fit: the curve in its band, and the residuals.

use crate::bench::prelude::*;
use crate::record::{Axis, Plot, Stroke};
use crate::regression::Curve;
use crate::stats::search;

pub fn curve(sheet: &mut Worksheet, curve: &Curve, [x, y]: [&str; 2]) {
    let mut plot = Plot::new(sheet.axis(x), sheet.axis(y));
    let along = search::grid(curve.span[0], curve.span[1], 50);
    let edge = |sign: f64| along.iter().map(move |x| [*x, curve.value(*x) + sign * curve.band(*x)]);
    plot.add(Stroke::Band, sheet.text(&msg!("plot-band")), edge(1.0).chain(edge(-1.0).rev()));
    plot.add(Stroke::Line, sheet.text(&msg!("plot-model")), edge(0.0));
    let measured = sheet.column(x).into_iter().zip(sheet.column(y)).map(|(x, y)| [x, y]);
    plot.add(Stroke::Dots, sheet.text(&msg!("plot-measured")), measured);
    sheet.plot(msg!("plot-fit"), plot);
}

/// Each residual in its own SDs, if the points have weights.
pub fn residuals(sheet: &mut Worksheet, curve: &Curve, x: &str) {
    let weighted = sheet.array("weight").rows().is_some();
    let mut plot = Plot::new(sheet.axis(x), if weighted { Axis::new("r sqrt(W)", "") } else { sheet.axis("residual") });
    let root = |row: usize| if weighted { sheet.array("weight").at(row, 0).get().sqrt() } else { 1.0 };
    let points = sheet.column(x).into_iter().zip(sheet.column("residual")).enumerate();
    plot.add(Stroke::Line, String::new(), curve.span.map(|x| [x, 0.0]));
    plot.add(Stroke::Dots, String::new(), points.map(|(row, (x, residual))| [x, residual * root(row)]));
    sheet.plot(msg!("plot-residuals"), plot);
}
