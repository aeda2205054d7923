//! Finds the parameters of a model with errors in both variables (А.4), and the matrix Z (А.9).
//! A fit that did not converge, or whose parameters the data cannot tell apart, is an error.

use super::centring::{self, Centred};
use super::curve::Solution;
use super::{Model, Observations, start};
use crate::diagnostic::{Message, msg};
use crate::formula::{Graph, Id, Operand, Program};
use crate::quantity::Wide;
use crate::stats::least_squares::{Minimum, Problem, minimise};
use crate::stats::triangle::Triangle;
use nalgebra::{DMatrix, DVector};
use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Estimator {
    #[default]
    Reweighted,
    Joint,
}

/// The square root of each point's weight, and y less its shift.
struct Frozen {
    roots: Vec<Wide>,
    targets: Vec<Wide>,
}

/// Residuals as a compiled formula of x, the parameters, and three more columns.
struct Residuals {
    values: Program,
    linearised: Program,
    columns: [Vec<f64>; 4],
    noise: f64,
    most_steps: usize,
}

impl Residuals {
    fn thinned(&self) -> Option<Residuals> {
        let stride = Some(self.columns[0].len() / SEARCHED_POINTS).filter(|stride| *stride > 1)?;
        let columns = self.columns.each_ref().map(|column| column.iter().step_by(stride).copied().collect());
        Some(Residuals {
            values: self.values.clone(),
            linearised: self.linearised.clone(),
            columns,
            noise: self.noise,
            most_steps: SEARCH_STEPS,
        })
    }

    fn run(&self, program: &Program, parameters: &[f64], outputs: usize) -> Vec<f64> {
        let [x, rest @ ..] = self.columns.each_ref().map(|column| Operand::Each(column));
        let operands: Vec<Operand> =
            [x].into_iter().chain(parameters.iter().map(|a| Operand::Same(*a))).chain(rest).collect();
        let mut out = vec![0.0; outputs * self.columns[0].len()];
        program.run_rows(&operands, self.columns[0].len(), &mut out);
        out
    }
}

impl Problem for Residuals {
    fn residuals(&self, parameters: &[f64]) -> DVector<f64> {
        DVector::from_vec(self.run(&self.values, parameters, 1))
    }

    fn linearised(&self, parameters: &[f64]) -> DMatrix<f64> {
        let outputs = parameters.len() + 1;
        DMatrix::from_vec(self.columns[0].len(), outputs, self.run(&self.linearised, parameters, outputs))
    }

    fn noise(&self) -> f64 {
        self.noise
    }

    fn most_steps(&self) -> usize {
        self.most_steps
    }
}

const SEARCHED_POINTS: usize = 1000;
const SEARCH_STEPS: usize = 100;
const MOST_STEPS: usize = 3000;
const MOST_REWEIGHTINGS: usize = 300;
/// The least ratio of singular values at which parameters count as told apart. Linear models are solved
/// with 32 digits, but their basis functions may have only 16.
const RESOLVED_LINEAR: f64 = 1e-14;
const RESOLVED_NONLINEAR: f64 = 1e-10;

struct Solver<'a> {
    model: &'a Model,
    data: &'a Observations,
    graph: Graph,
    /// F, F′ and F″.
    nodes: [Id; 3],
    shape: Program,
    /// ∂F/∂aᵢ, then F.
    gradient: Program,
    linear: Vec<usize>,
}

fn plain(values: &[Wide]) -> Vec<f64> {
    values.iter().map(|value| value.get()).collect()
}

pub fn solve(model: &Model, data: &Observations, estimator: Estimator) -> Result<Solution, Message> {
    let Some(centre) = centring::centre(model, data)? else { return solve_as_written(model, data, estimator) };
    let shifted = Observations { x: data.x.iter().map(|x| *x - centre.wide()).collect(), ..data.clone() };
    let (found, size) = (solve_as_written(model, &shifted, estimator)?, model.parameters.len());
    let back = centring::shift(-centre.wide(), size);
    Ok(Solution {
        parameters: back.iter().map(|row| row.iter().zip(&found.parameters).map(|(a, b)| *a * *b).sum()).collect(),
        triangle: found.triangle.for_parameters(&centring::shift(centre.wide(), size)),
        centred: Some(Centred { centre, coefficients: found.parameters }),
        ..found
    })
}

fn solve_as_written(model: &Model, data: &Observations, estimator: Estimator) -> Result<Solution, Message> {
    let mut solver = Solver::new(model, data);
    let mut frozen = solver.first_weights()?;
    let mut parameters = solver.weighted(&frozen, None)?;
    let mut abscissae = data.x.clone();
    if let Some(variances) = data.variance_x.as_ref().filter(|variances| variances.iter().any(|v| v.get() > 0.0)) {
        let settled = solver.reweight(&mut parameters);
        if estimator == Estimator::Joint {
            parameters = solver.joint(&parameters, variances)?;
        } else if !settled? {
            return Err(msg!("fit-weights-unsettled"));
        }
        frozen = solver.weights(&parameters)?;
        for (row, x) in abscissae.iter_mut().enumerate().filter(|_| estimator == Estimator::Joint) {
            let shape = solver.shape.run(&[&[*x], &parameters[..]].concat());
            *x = *x + variances[row] * shape[1] * frozen.roots[row].powi(2) * (data.y[row] - shape[0]);
        }
    }
    let triangle = solver.factor(&abscissae, &parameters, &frozen)?;
    solver.require_resolved(&triangle)?;
    Ok(Solution { parameters, triangle, shape: solver.shape, gradient: solver.gradient, centred: None })
}

impl<'a> Solver<'a> {
    fn new(model: &'a Model, data: &'a Observations) -> Solver<'a> {
        let mut graph = Graph::new(&[model.variables(), vec!["y", "w", "v"]].concat());
        let value = graph.insert(&model.tree, &[]);
        let slope = graph.derivative(value, 0);
        let nodes = [value, slope, graph.derivative(slope, 0)];
        let mut slopes: Vec<Id> =
            (1..=model.parameters.len()).map(|parameter| graph.derivative(value, parameter)).collect();
        let mut linear: Vec<usize> = Vec::new();
        for index in 0..slopes.len() {
            let apart =
                |other: &usize| !graph.depends(slopes[index], other + 1) && !graph.depends(slopes[*other], index + 1);
            if apart(&index) && linear.iter().all(apart) {
                linear.push(index);
            }
        }
        slopes.push(value);
        Solver { model, data, nodes, shape: graph.compile(&nodes), gradient: graph.compile(&slopes), graph, linear }
    }

    fn is_linear(&self) -> bool {
        self.linear.len() == self.model.parameters.len()
    }

    /// Before there is a slope, only y has an error.
    fn first_weights(&self) -> Result<Frozen, Message> {
        let sd = self.data.sd_y.as_deref().unwrap_or_default();
        let zero = sd.iter().position(|sd| sd.get() <= 0.0);
        let roots = match (zero, &self.data.variance_x) {
            (Some(row), None) => return Err(msg!("fit-zero-sd", x = self.data.x[row].get())),
            (None, _) if !sd.is_empty() => sd.iter().map(|sd| Wide::ONE / *sd).collect(),
            _ => vec![Wide::ONE; self.data.x.len()],
        };
        Ok(Frozen { roots, targets: self.data.y.clone() })
    }

    /// (А.5), (А.6).
    fn weights(&self, parameters: &[Wide]) -> Result<Frozen, Message> {
        let (Some(sd_y), Some(variances)) = (&self.data.sd_y, &self.data.variance_x) else {
            return self.first_weights();
        };
        let (mut frozen, mut point) =
            (Frozen { roots: Vec::new(), targets: Vec::new() }, [&[Wide::ZERO], parameters].concat());
        for (row, variance) in variances.iter().enumerate() {
            point[0] = self.data.x[row];
            let shape = self.shape.run(&point);
            let root = Wide::ONE / (sd_y[row].powi(2) + shape[1].powi(2) * *variance).sqrt();
            let target = self.data.y[row] - shape[2] * *variance / Wide::new(2.0);
            if !(root.get().is_normal() && target.get().is_finite()) {
                return Err(msg!(
                    if root.get().is_infinite() { "fit-zero-sd" } else { "fit-undefined" },
                    x = point[0].get()
                ));
            }
            frozen.roots.push(root);
            frozen.targets.push(target);
        }
        Ok(frozen)
    }

    /// The weighted design matrix at `parameters`, beside what the model leaves of y.
    fn factor(&self, abscissae: &[Wide], parameters: &[Wide], frozen: &Frozen) -> Result<Triangle, Message> {
        let (mut triangle, mut point) = (Triangle::new(parameters.len()), [&[Wide::ZERO], parameters].concat());
        for (row, x) in abscissae.iter().enumerate() {
            point[0] = *x;
            let mut equation = self.gradient.run(&point);
            equation[parameters.len()] = frozen.targets[row] - equation[parameters.len()];
            equation.iter_mut().for_each(|value| *value = *value * frozen.roots[row]);
            if !equation.iter().all(|value| value.get().abs() < 1e150) {
                return Err(msg!("fit-undefined", x = x.get()));
            }
            triangle.add(equation);
        }
        Ok(triangle)
    }

    fn require_resolved(&self, triangle: &Triangle) -> Result<(), Message> {
        let entangled = triangle.entangled(if self.is_linear() { RESOLVED_LINEAR } else { RESOLVED_NONLINEAR });
        let names: Vec<&String> = entangled.into_iter().map(|index| &self.model.parameters[index]).collect();
        if names.is_empty() { Ok(()) } else { Err(msg!("fit-singular", names = names)) }
    }

    fn problem(&mut self, residual: &str, columns: [Vec<f64>; 3], scale: &Frozen) -> Residuals {
        let [value, slope, bend] = self.nodes;
        let residual = self.graph.insert_text(residual, &[("F", value), ("slope", slope), ("bend", bend)]);
        let mut outputs: Vec<Id> =
            (1..=self.model.parameters.len()).map(|a| self.graph.derivative(residual, a)).collect();
        outputs.push(residual);
        let size =
            scale.roots.iter().zip(&scale.targets).map(|(root, y)| (*root * *y).get().powi(2)).sum::<f64>().sqrt();
        let [y, w, v] = columns;
        let (values, linearised) = (self.graph.compile(&[residual]), self.graph.compile(&outputs));
        Residuals {
            values,
            linearised,
            columns: [plain(&self.data.x), y, w, v],
            noise: 4.0 * f64::EPSILON * size,
            most_steps: MOST_STEPS,
        }
    }

    /// Solves with the weights frozen, from `near` if an earlier solution is known.
    fn weighted(&mut self, frozen: &Frozen, near: Option<&[Wide]>) -> Result<Vec<Wide>, Message> {
        if self.is_linear() {
            let triangle = self.factor(&self.data.x, &vec![Wide::ZERO; self.linear.len()], frozen)?;
            return self.require_resolved(&triangle).map(|()| triangle.solution());
        }
        let columns = [plain(&frozen.targets), plain(&frozen.roots), vec![0.0; frozen.roots.len()]];
        let problem = self.problem("w*(F - y)", columns, frozen);
        let found = match near {
            Some(near) => minimise(&problem, &plain(near), &[]),
            None => {
                // The search for the right valley needs only some of the points.
                let rough = problem.thinned().map(|thinned| self.search(&thinned, frozen)).transpose()?.flatten();
                let refined =
                    rough.filter(|rough| rough.converged).and_then(|rough| minimise(&problem, &rough.parameters, &[]));
                match refined {
                    Some(refined) if refined.converged => Some(refined),
                    _ => self.search(&problem, frozen)?,
                }
            }
        };
        self.accept(found, frozen)
    }

    fn accept(&self, found: Option<Minimum>, frozen: &Frozen) -> Result<Vec<Wide>, Message> {
        let found = found.ok_or(msg!("fit-diverged"))?;
        let parameters: Vec<Wide> = found.parameters.into_iter().map(Wide::new).collect();
        if !found.converged {
            // Parameters that cannot be told apart are the likelier cause, and the more useful message.
            self.factor(&self.data.x, &parameters, frozen)
                .map_or(Ok(()), |triangle| self.require_resolved(&triangle))?;
            return Err(msg!("fit-diverged"));
        }
        Ok(parameters)
    }

    fn starts(&self) -> Result<Vec<Vec<f64>>, Message> {
        let given = &self.model.start;
        let lacking = (0..given.len()).filter(|index| given[*index].is_none() && !self.linear.contains(index));
        let lacking: Vec<&String> = lacking.map(|index| &self.model.parameters[index]).collect();
        let own = match (lacking.is_empty(), self.model.named) {
            (true, _) => vec![vec![1.0; given.len()]],
            (false, Some(_)) => start::candidates(self.model, self.data),
            (false, None) => return Err(msg!("fit-needs-start", names = lacking)),
        };
        Ok(own
            .into_iter()
            .map(|own| own.into_iter().zip(given).map(|(own, given)| given.unwrap_or(own)).collect())
            .collect())
    }

    /// Descends from each start twice, plainly and with the linear parameters eliminated, because each way
    /// stalls where the other does not. If all stall, tries the starts larger and smaller.
    fn search(&self, problem: &Residuals, frozen: &Frozen) -> Result<Option<Minimum>, Message> {
        let (starts, mut best) = (self.starts()?, None::<Minimum>);
        let ways: &[&[usize]] = if self.linear.is_empty() { &[&[]] } else { &[&[], &self.linear] };
        for stretch in [1.0, 0.3, 3.0, 0.1, 10.0, 0.01, 100.0] {
            for (start, eliminated) in starts.iter().flat_map(|start| ways.iter().map(move |way| (start, way))) {
                let start: Vec<f64> = start.iter().map(|value| value * stretch).collect();
                let Some(found) = minimise(problem, &start, eliminated) else { continue };
                let better = |best: &Minimum| {
                    let margin = 1e-7 * best.misfit + 10.0 * problem.noise;
                    found.misfit < best.misfit + if found.converged && !best.converged { margin } else { -margin }
                };
                if best.as_ref().is_none_or(better) {
                    best = Some(found);
                }
            }
            if best.as_ref().is_some_and(|best| best.converged) {
                break;
            }
        }
        if best.is_none() {
            // Say where the model has no value, if that is what stopped every start.
            let first = starts.first().cloned().unwrap_or(vec![1.0; self.model.parameters.len()]);
            self.factor(&self.data.x, &first.into_iter().map(Wide::new).collect::<Vec<_>>(), frozen)?;
        }
        Ok(best)
    }

    /// Freezes the weights and shifts, solves, and repeats. Says whether they came to a fixed point.
    fn reweight(&mut self, parameters: &mut Vec<Wide>) -> Result<bool, Message> {
        let mut last: Option<Frozen> = None;
        for round in 0..MOST_REWEIGHTINGS {
            let frozen = self.weights(parameters)?;
            let change = last.map_or(f64::INFINITY, |last| {
                let each = (0..frozen.roots.len()).map(|row| {
                    let shift = (frozen.targets[row] - last.targets[row]) * frozen.roots[row];
                    ((frozen.roots[row] / last.roots[row] - Wide::ONE).abs() + shift.abs()).get()
                });
                each.fold(0.0, f64::max)
            });
            // A nonlinear solution carries rounding of its own, which more rounds do not remove.
            if change < if round < 40 { 1e-12 } else { 1e-8 } {
                return Ok(true);
            }
            *parameters = self.weighted(&frozen, Some(parameters))?;
            last = Some(frozen);
        }
        Ok(false)
    }

    fn joint(&mut self, near: &[Wide], variances: &[Wide]) -> Result<Vec<Wide>, Message> {
        let frozen = self.weights(near)?;
        let columns = [plain(&self.data.y), plain(self.data.sd_y.as_deref().unwrap_or_default()), plain(variances)];
        let problem = self.problem("(F - y + bend*v/2)/sqrt(w^2 + slope^2*v)", columns, &frozen);
        self.accept(minimise(&problem, &plain(near), &[]), &frozen)
    }
}
