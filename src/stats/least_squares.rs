//! Nonlinear least squares: Levenberg–Marquardt on a scaled QR factor (Moré 1978), with the linear
//! parameters optionally eliminated at every step (Golub and Pereyra 1973; Kaufman 1975).

use nalgebra::{DMatrix, DVector};

pub trait Problem {
    fn residuals(&self, parameters: &[f64]) -> DVector<f64>;
    /// The derivatives of the residuals, a column for each parameter, then the residuals themselves.
    fn linearised(&self, parameters: &[f64]) -> DMatrix<f64>;
    /// The length of the residual vector that rounding alone can cause.
    fn noise(&self) -> f64;
    /// The steps after which a descent is given up.
    fn most_steps(&self) -> usize;
}

#[derive(Clone, Debug)]
pub struct Minimum {
    pub parameters: Vec<f64>,
    /// The length of the residual vector.
    pub misfit: f64,
    /// Whether the residuals are orthogonal to the model's tangent plane.
    pub converged: bool,
}

/// The square factor R of the chosen columns, with the rotated residuals as its last column.
fn factor(problem: &dyn Problem, parameters: &[f64], columns: &[usize]) -> Option<DMatrix<f64>> {
    let order: Vec<usize> = columns.iter().copied().chain([parameters.len()]).collect();
    let chosen = problem.linearised(parameters).select_columns(&order);
    let r = chosen.iter().all(|value| value.is_finite()).then(|| chosen.qr().unpack_r())?;
    r.iter().all(|value| value.is_finite()).then(|| r.resize(order.len(), order.len(), 0.0))
}

/// The step that minimises |R·step + residual|² + damping·|scale ∘ step|².
fn step(r: &DMatrix<f64>, scale: &[f64], damping: f64) -> Option<Vec<f64>> {
    let size = scale.len();
    let scaled = DMatrix::from_fn(size, size, |row, column| r[(row, column)] / scale[column]);
    let svd = scaled.try_svd(true, true, f64::EPSILON, 10_000)?;
    let mut along = svd.u?.transpose() * r.view((0, size), (size, 1));
    let floor = 1e-15 * svd.singular_values.max();
    for (part, value) in along.iter_mut().zip(&svd.singular_values) {
        *part *= if *value > floor { -value / (value * value + damping) } else { 0.0 };
    }
    Some((svd.v_t?.transpose() * along).iter().zip(scale).map(|(step, scale)| step / scale).collect())
}

fn column_lengths(r: &DMatrix<f64>) -> Vec<f64> {
    (0..r.ncols() - 1).map(|column| r.column(column).norm().max(1e-150)).collect()
}

/// The part of the residuals that a step could still remove.
fn removable(r: &DMatrix<f64>) -> f64 {
    r.view((0, r.ncols() - 1), (r.nrows() - 1, 1)).norm()
}

fn moved(parameters: &[f64], which: &[usize], step: &[f64]) -> Vec<f64> {
    let mut moved = parameters.to_vec();
    which.iter().zip(step).for_each(|(index, step)| moved[*index] += step);
    moved
}

/// One undamped step in the chosen parameters; exact if the model is linear in them.
fn gauss_newton(problem: &dyn Problem, parameters: Vec<f64>, which: &[usize]) -> Option<Vec<f64>> {
    if which.is_empty() {
        return Some(parameters);
    }
    let r = factor(problem, &parameters, which)?;
    Some(moved(&parameters, which, &step(&r, &column_lengths(&r), 0.0)?))
}

/// Descends from `start`. None if the model is undefined there.
pub fn minimise(problem: &dyn Problem, start: &[f64], eliminated: &[usize]) -> Option<Minimum> {
    let free: Vec<usize> = (0..start.len()).filter(|index| !eliminated.contains(index)).collect();
    let order: Vec<usize> = eliminated.iter().chain(&free).copied().collect();
    let mut parameters = gauss_newton(problem, start.to_vec(), eliminated)?;
    let mut misfit = Some(problem.residuals(&parameters).norm()).filter(|misfit| misfit.is_finite())?;
    let (mut scale, mut damping) = (vec![0.0; free.len()], 1e-2);
    'descent: for _ in 0..if free.is_empty() { 0 } else { problem.most_steps() } {
        let Some(full) = factor(problem, &parameters, &order) else { break };
        let r = full.view((eliminated.len(), eliminated.len()), (free.len() + 1, free.len() + 1)).into_owned();
        if removable(&r) <= 1e-7 * misfit + problem.noise() {
            break;
        }
        scale.iter_mut().zip(column_lengths(&r)).for_each(|(most, length)| *most = length.max(*most));
        let mut growth = 2.0;
        loop {
            let trial = step(&r, &scale, damping)
                .and_then(|step| gauss_newton(problem, moved(&parameters, &free, &step), eliminated))
                .map(|trial| (problem.residuals(&trial).norm(), trial));
            if let Some(better) = trial.filter(|(reached, _)| *reached < misfit) {
                (misfit, parameters) = better;
                damping = (damping / 4.0).max(1e-40);
                break;
            }
            (damping, growth) = (damping * growth, growth * 1.5);
            if damping > 1e16 {
                break 'descent;
            }
        }
    }
    Some(polish(problem, parameters, misfit))
}

/// Near the minimum rounding hides the descent, but the gradient still shows the way to the last digits.
fn polish(problem: &dyn Problem, mut parameters: Vec<f64>, misfit: f64) -> Minimum {
    let all: Vec<usize> = (0..parameters.len()).collect();
    let (mut best, mut trial) = (f64::INFINITY, parameters.clone());
    for _ in 0..30 {
        let Some(r) = factor(problem, &trial, &all) else { break };
        if removable(&r) >= best || r.column(all.len()).norm() > misfit * (1.0 + 1e-9) + problem.noise() {
            break;
        }
        (best, parameters) = (removable(&r), trial);
        match step(&r, &column_lengths(&r), 0.0) {
            Some(step) if best > 1e-12 * misfit => trial = moved(&parameters, &all, &step),
            _ => break,
        }
    }
    Minimum { parameters, misfit, converged: best <= 1e-6 * misfit + 10.0 * problem.noise() }
}
