//! Propagation of distributions (JCGM 101). Each block of trials has its own generator, seeded by the
//! block's number, so the figures do not depend on the number of threads.

use nalgebra::DMatrix;
use rand::{RngExt, SeedableRng};
use rand_distr::{ChiSquared, Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

const TRIALS_IN_BLOCK: usize = 4096;
const BINS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Normal,
    /// A scaled and shifted t (6.4.9.2).
    Student(f64),
    Uniform,
    Triangular,
    Arcsine,
}

#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub value: f64,
    pub u: f64,
    pub shape: Shape,
}

pub struct Simulation<'a> {
    pub inputs: &'a [Input],
    /// The inputs that are drawn together, and a root L of their correlation matrix, L·Lᵀ = R.
    pub correlated: (Vec<usize>, DMatrix<f64>),
    pub trials: usize,
    pub seed: u64,
    pub probability: f64,
}

#[derive(Clone, Debug)]
pub struct Summary {
    pub mean: f64,
    pub sd: f64,
    pub symmetric: [f64; 2],
    pub shortest: [f64; 2],
    /// The centre of each bin and the probability density in it.
    pub histogram: Vec<[f64; 2]>,
}

/// A root of a correlation matrix, or its negative eigenvalue if it has none.
pub fn correlation_root(matrix: DMatrix<f64>) -> Result<DMatrix<f64>, f64> {
    if matrix.is_empty() {
        return Ok(matrix);
    }
    let eigen = matrix.try_symmetric_eigen(f64::EPSILON, 100_000).ok_or(f64::NAN)?;
    if eigen.eigenvalues.min() < -1e-10 {
        return Err(eigen.eigenvalues.min());
    }
    Ok(eigen.eigenvectors * DMatrix::from_diagonal(&eigen.eigenvalues.map(|value| value.max(0.0).sqrt())))
}

/// A draw to 38 bits. `rand_distr` takes logarithms from the platform's library, whose last bit varies.
fn portable(draw: f64) -> f64 {
    const DROPPED: u64 = (1 << 14) - 1;
    f64::from_bits((draw.to_bits() + DROPPED / 2) & !DROPPED)
}

/// Draws of unit SD; for a t, the normal part only.
fn draw(shape: Shape, random: &mut Xoshiro256PlusPlus, column: &mut [f64]) {
    let mut uniform = || 2.0 * random.random::<f64>() - 1.0;
    match shape {
        Shape::Uniform => column.fill_with(|| 3f64.sqrt() * uniform()),
        Shape::Triangular => column.fill_with(|| 1.5f64.sqrt() * (uniform() + uniform())),
        Shape::Arcsine => column.fill_with(|| 2f64.sqrt() * libm::sin(std::f64::consts::FRAC_PI_2 * uniform())),
        Shape::Normal | Shape::Student(_) => column.fill_with(|| portable(StandardNormal.sample(random))),
    }
}

impl Simulation<'_> {
    fn block(&self, number: usize, rows: usize) -> Vec<Vec<f64>> {
        let stream = Xoshiro256PlusPlus::seed_from_u64(self.seed).random::<u64>();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(stream ^ number as u64);
        let mut columns = vec![vec![0.0; rows]; self.inputs.len()];
        for (input, column) in self.inputs.iter().zip(&mut columns).filter(|(input, _)| input.u > 0.0) {
            draw(input.shape, &mut random, column);
        }
        let (members, root) = &self.correlated;
        let independent: Vec<Vec<f64>> = members.iter().map(|member| columns[*member].clone()).collect();
        for (row, member) in members.iter().enumerate() {
            columns[*member].fill(0.0);
            for (weight, source) in root.row(row).iter().zip(&independent) {
                columns[*member].iter_mut().zip(source).for_each(|(sum, z)| *sum += weight * z);
            }
        }
        // Simultaneous readings share one χ², which makes them a multivariate t (JCGM 102, 5.3.2).
        let mut shared: Option<Vec<f64>> = None;
        for (index, (input, column)) in self.inputs.iter().zip(&mut columns).enumerate() {
            if let Shape::Student(dof) = input.shape
                && let Ok(chi2) = ChiSquared::new(dof)
            {
                let mut fresh =
                    || (0..rows).map(|_| (dof / portable(chi2.sample(&mut random))).sqrt()).collect::<Vec<f64>>();
                let stretch = if members.contains(&index) { shared.get_or_insert_with(fresh).clone() } else { fresh() };
                column.iter_mut().zip(stretch).for_each(|(z, stretch)| *z *= stretch);
            }
            column.iter_mut().for_each(|z| *z = input.value + input.u * *z);
        }
        columns
    }

    /// `model` fills its second argument from a column for each input.
    /// The error is the number of trials on which it was undefined.
    pub fn run(&self, model: &(impl Fn(&[Vec<f64>], &mut [f64]) + Sync)) -> Result<Summary, usize> {
        let mut values = vec![0.0; self.trials];
        let blocks = values.par_chunks_mut(TRIALS_IN_BLOCK).enumerate().map(|(number, out)| {
            model(&self.block(number, out.len()), out);
            let (count, origin) = (out.len() as f64, out[0]);
            let mean = origin + out.iter().map(|value| value - origin).sum::<f64>() / count;
            let squares: f64 = out.iter().map(|value| (value - mean) * (value - mean)).sum();
            (count, mean, squares, out.iter().filter(|value| !value.is_finite()).count())
        });
        let blocks: Vec<_> = blocks.collect();
        let undefined = blocks.iter().map(|block| block.3).sum();
        if undefined > 0 {
            return Err(undefined);
        }
        let (total, origin) = (self.trials as f64, blocks[0].1);
        let mean = origin + blocks.iter().map(|(count, mean, ..)| count * (mean - origin)).sum::<f64>() / total;
        let squares: f64 = blocks.iter().map(|(n, own, squares, _)| squares + n * (own - mean) * (own - mean)).sum();
        // JCGM 101, 7.7: an interval runs from the r-th value to the (r + q)-th, so only the tails need order.
        let covered = ((self.probability * total).round() as usize).min(self.trials - 1);
        let (low, high) = tails(&values, self.trials - covered);
        let middle = (low.len() - 1) / 2;
        let narrowest = (0..low.len()).min_by(|a, b| (high[*a] - low[*a]).total_cmp(&(high[*b] - low[*b])));
        let ends = |r: usize| [low[r], high[r]];
        Ok(Summary {
            mean,
            sd: (squares / (total - 1.0)).sqrt(),
            symmetric: ends(middle),
            shortest: ends(narrowest.unwrap_or(middle)),
            histogram: histogram(&values, low[low.len() / 50], high[high.len() - 1 - high.len() / 50]),
        })
    }
}

/// The `count` smallest and the `count` largest values, each ascending.
fn tails(values: &[f64], count: usize) -> (Vec<f64>, Vec<f64>) {
    let smallest = |sign: f64| {
        // The first trials tell roughly where the tail ends, which spares sorting the rest.
        let mut pilot: Vec<f64> = values.iter().take(8192).map(|value| sign * value).collect();
        let rank = (pilot.len() as f64 * (1.2 * count as f64 / values.len() as f64 + 0.005)) as usize;
        let rank = rank.min(pilot.len() - 1);
        let cut = *pilot.select_nth_unstable_by(rank, f64::total_cmp).1;
        let mut tail: Vec<f64> = values.iter().map(|value| sign * value).filter(|value| *value <= cut).collect();
        if tail.len() < count {
            tail = values.iter().map(|value| sign * value).collect();
        }
        tail.sort_unstable_by(f64::total_cmp);
        tail.into_iter().take(count).map(|value| sign * value).collect::<Vec<f64>>()
    };
    let (low, mut high) = rayon::join(|| smallest(1.0), || smallest(-1.0));
    high.reverse();
    (low, high)
}

fn histogram(values: &[f64], low: f64, high: f64) -> Vec<[f64; 2]> {
    let width = (high - low) / BINS as f64;
    if !width.is_normal() {
        return Vec::new();
    }
    let count = |part: &[f64]| {
        let (mut counts, per_unit) = ([0usize; BINS], 1.0 / width);
        for value in part.iter().filter(|value| (low..high).contains(*value)) {
            counts[(((value - low) * per_unit) as usize).min(BINS - 1)] += 1;
        }
        counts
    };
    let counts =
        values.par_chunks(1 << 16).map(count).reduce(|| [0; BINS], |a, b| std::array::from_fn(|i| a[i] + b[i]));
    (0..BINS).map(|bin| [low + width * (bin as f64 + 0.5), counts[bin] as f64 / values.len() as f64 / width]).collect()
}
