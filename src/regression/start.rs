//! Starting values for the named models that are not linear in their parameters.
//! Each becomes linear once one rate is fixed, or once y is replaced by its logarithm.

use super::{Model, Named, Observations};
use crate::formula::{Expr, Graph};
use crate::quantity::Wide;
use crate::stats::triangle::Triangle;

/// Starting values need not see every point.
const MOST_POINTS: usize = 100;

struct Point {
    x: f64,
    y: f64,
    weight: f64,
}

/// The coefficients of `basis` that best give y, or ln y, and the weighted sum of squares that is left.
fn regress(points: &[Point], logarithmic: bool, basis: &dyn Fn(f64) -> Vec<f64>) -> (Vec<f64>, f64) {
    let rows = points.iter().filter(|point| !logarithmic || point.y > 0.0).map(|point| {
        let (target, weight) =
            if logarithmic { (libm::log(point.y), point.weight * point.y) } else { (point.y, point.weight) };
        basis(point.x).into_iter().chain([target]).map(|value| value * weight).collect::<Vec<f64>>()
    });
    let rows: Vec<Vec<f64>> = rows.collect();
    let mut triangle = Triangle::new(basis(1.0).len());
    rows.iter().for_each(|row| triangle.add(row.iter().map(|value| Wide::new(*value)).collect()));
    let solution: Vec<f64> = triangle.solution().into_iter().map(Wide::get).collect();
    let misfit = |row: &Vec<f64>| row[solution.len()] - row.iter().zip(&solution).map(|(a, b)| a * b).sum::<f64>();
    let squares = rows.iter().map(|row| misfit(row) * misfit(row)).sum();
    (solution, squares)
}

/// The best few local minima along a grid of rates.
fn along(rates: impl Iterator<Item = f64>, each: impl Fn(f64) -> (Vec<f64>, f64)) -> Vec<Vec<f64>> {
    let tried: Vec<(Vec<f64>, f64)> = rates.map(each).filter(|(_, squares)| squares.is_finite()).collect();
    let dips = |at: &usize| {
        tried[at.saturating_sub(1)..tried.len().min(at + 2)].iter().all(|(_, squares)| *squares >= tried[*at].1)
    };
    let mut minima: Vec<usize> = (0..tried.len()).filter(dips).collect();
    minima.sort_by(|a, b| tried[*a].1.total_cmp(&tried[*b].1));
    minima.into_iter().take(3).map(|at| tried[at].0.clone()).collect()
}

pub fn candidates(model: &Model, data: &Observations) -> Vec<Vec<f64>> {
    let point = |row: usize| {
        let sd = data.sd_y.as_ref().map_or(1.0, |sd| sd[row].get());
        Point { x: data.x[row].get(), y: data.y[row].get(), weight: if sd > 0.0 { 1.0 / sd } else { 1.0 } }
    };
    let points: Vec<Point> = (0..data.x.len()).step_by(data.x.len().div_ceil(MOST_POINTS).max(1)).map(point).collect();
    let sizes = || points.iter().map(|point| point.x.abs()).filter(|size| *size > 0.0);
    let (least, most) = (sizes().fold(f64::MAX, f64::min), sizes().fold(0.0, f64::max));
    let rates = |slowest: f64| {
        (0..=60).map(move |step| slowest / most * libm::pow(10.0 * most / least / slowest, f64::from(step) / 60.0))
    };
    match model.named {
        Some(Named::Saturation) => {
            along(rates(1e-4).chain((0..25).map(|step| -libm::pow(10.0, 1.0 - f64::from(step) / 5.0) / most)), |rate| {
                let (c, squares) = regress(&points, false, &|x| vec![1.0, -libm::expm1(-rate * x)]);
                (vec![c[0], rate * c[1], c[1]], squares)
            })
        }
        Some(Named::Energy) => along(rates(0.1), |rate| {
            let (c, squares) =
                regress(&points, true, &|x| vec![1.0, libm::log(x), libm::log(x) * libm::log(x), libm::exp(-rate * x)]);
            (vec![libm::exp(c[0]), c[1], c[2], c[3], rate], squares)
        }),
        Some(Named::Anisotropy) => {
            let (c, _) = regress(&points, false, &|x| vec![1.0, libm::sin(x.to_radians()).powi(2)]);
            vec![vec![c[0], -c[1] / c[0]]]
        }
        Some(Named::LogPolynomial) => {
            let Expr::Call(_, exponent) = &model.tree else { return Vec::new() };
            let (mut graph, count) = (Graph::new(&model.variables()), model.parameters.len());
            let polynomial = graph.insert(&exponent[0], &[]);
            let terms: Vec<_> = (1..=count).map(|parameter| graph.derivative(polynomial, parameter)).collect();
            let basis = graph.compile(&terms);
            vec![regress(&points, true, &|x| basis.run(&[vec![x], vec![0.0; count]].concat())).0]
        }
        _ => Vec::new(),
    }
}
