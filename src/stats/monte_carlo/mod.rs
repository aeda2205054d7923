//! Propagation of distributions (JCGM 101). Each block of trials has its own generator, seeded by the
//! block's number, so the figures do not depend on the number of threads.

mod tally;

pub use tally::Summary;

use nalgebra::DMatrix;
use rand::{RngExt, SeedableRng, TryRng};
use rand_distr::{ChiSquared, Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use tally::{Sieve, Tally};

const TRIALS_IN_BLOCK: usize = 4096;
/// The first blocks tell roughly where the tails begin.
const PILOT_BLOCKS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Normal,
    /// A scaled and shifted t (6.4.9.2).
    Student(f64),
    Uniform,
    Triangular,
    Arcsine,
    /// With the ratio of its top to its base (6.4.4).
    Trapezoid(f64),
    /// Uniform within limits that are themselves uniform, within this share of the half-width (6.4.3).
    Curvilinear(f64),
}

/// A variable of zero mean and unit scale.
#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub shape: Shape,
    pub varies: bool,
    /// The t variables of one group share their χ², which makes them a multivariate t (JCGM 102, 5.3.2).
    pub group: usize,
}

pub struct Simulation<'a> {
    pub inputs: &'a [Input],
    /// The inputs that are drawn together, and a root L of their correlation matrix, L·Lᵀ = R.
    pub correlated: (Vec<usize>, DMatrix<f64>),
    pub trials: usize,
    pub seed: u64,
    pub probability: f64,
    /// The limits between which the values are counted.
    pub limits: [f64; 2],
}

/// The variables that are in any of these pairs, and a root of their correlation matrix; or its negative eigenvalue
/// if it has none. A coefficient that is not known yet counts as zero.
pub fn correlation_root(pairs: &[(usize, usize, f64)]) -> Result<(Vec<usize>, DMatrix<f64>), f64> {
    let pairs = pairs.iter().filter(|(.., r)| r.abs() > 0.0);
    let members = Vec::from_iter(pairs.clone().flat_map(|(a, b, _)| [*a, *b]).collect::<BTreeSet<_>>());
    let mut matrix = DMatrix::identity(members.len(), members.len());
    if members.is_empty() {
        return Ok((members, matrix));
    }
    for (a, b, r) in pairs {
        let [a, b] = [a, b].map(|member| members.partition_point(|other| other < member));
        (matrix[(a, b)], matrix[(b, a)]) = (*r, *r);
    }
    let eigen = matrix.try_symmetric_eigen(f64::EPSILON, 100_000).ok_or(f64::NAN)?;
    if eigen.eigenvalues.min() < -1e-10 {
        return Err(eigen.eigenvalues.min());
    }
    Ok((members, eigen.eigenvectors * DMatrix::from_diagonal(&eigen.eigenvalues.map(|value| value.max(0.0).sqrt()))))
}

/// A draw to 38 bits. `rand_distr` takes logarithms from the platform's library, whose last bit varies.
fn portable(draw: f64) -> f64 {
    const DROPPED: u64 = (1 << 14) - 1;
    f64::from_bits((draw.to_bits() + DROPPED / 2) & !DROPPED)
}

/// The same generator under a type of its own. The sampler then has one caller, and is compiled into its loop.
struct ForNormals(Xoshiro256PlusPlus);

impl TryRng for ForNormals {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

fn draw_normal(random: Xoshiro256PlusPlus, column: &mut [f64]) -> Xoshiro256PlusPlus {
    let mut random = ForNormals(random);
    column.iter_mut().for_each(|slot| *slot = StandardNormal.sample(&mut random));
    column.iter_mut().for_each(|slot| *slot = portable(*slot));
    random.0
}

/// `slice::fill_with` is not inlined.
#[inline(always)]
fn fill(column: &mut [f64], mut next: impl FnMut() -> f64) {
    for slot in column {
        *slot = next();
    }
}

/// Draws of unit SD; for a t, the normal part only. The generator goes by value, so that it stays in registers.
fn draw(shape: Shape, mut random: Xoshiro256PlusPlus, column: &mut [f64]) -> Xoshiro256PlusPlus {
    let mut uniform = || 2.0 * random.random::<f64>() - 1.0;
    match shape {
        Shape::Uniform => fill(column, || 3f64.sqrt() * uniform()),
        Shape::Triangular => fill(column, || 1.5f64.sqrt() * (uniform() + uniform())),
        Shape::Arcsine => fill(column, || 2f64.sqrt() * libm::sin(std::f64::consts::FRAC_PI_2 * uniform())),
        Shape::Trapezoid(beta) => {
            let scale = (1.5 / (1.0 + beta * beta)).sqrt();
            fill(column, || scale * ((1.0 + beta) * uniform() + (1.0 - beta) * uniform()))
        }
        Shape::Curvilinear(share) => {
            let scale = 3.0 / (3.0 + share * share).sqrt();
            fill(column, || scale * (1.0 + share * uniform()) * uniform())
        }
        Shape::Normal | Shape::Student(_) => return draw_normal(random, column),
    }
    random
}

/// The memory of one block of trials, which the next takes over.
#[derive(Default)]
struct Block {
    columns: Vec<Vec<f64>>,
    values: Vec<f64>,
}

impl Simulation<'_> {
    fn draw_block(&self, number: usize, rows: usize, columns: &mut Vec<Vec<f64>>) {
        let stream = Xoshiro256PlusPlus::seed_from_u64(self.seed).random::<u64>();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(stream ^ number as u64);
        columns.resize(self.inputs.len(), Vec::new());
        for (input, column) in self.inputs.iter().zip(&mut *columns) {
            column.truncate(if input.varies { rows } else { 0 });
            column.resize(rows, 0.0);
        }
        for (input, column) in self.inputs.iter().zip(&mut *columns).filter(|(input, _)| input.varies) {
            random = draw(input.shape, random, column);
        }
        let (members, root) = &self.correlated;
        let independent: Vec<Vec<f64>> = members.iter().map(|member| columns[*member].clone()).collect();
        for (row, member) in members.iter().enumerate() {
            columns[*member].fill(0.0);
            for (weight, source) in root.row(row).iter().zip(&independent) {
                columns[*member].iter_mut().zip(source).for_each(|(sum, z)| *sum += weight * z);
            }
        }
        let mut stretches: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for (input, column) in self.inputs.iter().zip(&mut *columns) {
            if let Shape::Student(dof) = input.shape
                && let Ok(chi2) = ChiSquared::new(dof)
            {
                let fresh = || (0..rows).map(|_| (dof / portable(chi2.sample(&mut random))).sqrt()).collect();
                let stretch = stretches.entry(input.group).or_insert_with(fresh);
                column.iter_mut().zip(stretch).for_each(|(z, stretch)| *z *= *stretch);
            }
        }
    }

    /// `model` fills its second argument from a column for each input.
    /// The error is the number of trials on which it was undefined.
    pub fn run(&self, model: &(impl Fn(&[Vec<f64>], &mut [f64]) + Sync)) -> Result<Summary, usize> {
        let evaluate = |Block { columns, values }: &mut Block, number: usize| {
            values.resize(TRIALS_IN_BLOCK.min(self.trials - number * TRIALS_IN_BLOCK), 0.0);
            self.draw_block(number, values.len(), columns);
            model(columns, values);
        };
        // JCGM 101, 7.7: an interval runs from the r-th value to the (r + q)-th, so only the tails are kept.
        let covered = ((self.probability * self.trials as f64).round() as usize).min(self.trials - 1);
        let (blocks, tail) = (self.trials.div_ceil(TRIALS_IN_BLOCK), self.trials - covered);
        let (mut pilot, mut block) = (Vec::new(), Block::default());
        for number in 0..blocks.min(PILOT_BLOCKS) {
            evaluate(&mut block, number);
            pilot.extend(&block.values);
        }
        let sieve = Sieve::from_pilot(pilot, tail as f64 / self.trials as f64, self.limits);

        let run = |sieve: &Sieve| {
            let tally = |block: &mut Block, number| {
                evaluate(block, number);
                sieve.tally(&block.values)
            };
            let tallies: Vec<Tally> =
                (0..blocks).into_par_iter().with_min_len(8).map_init(Block::default, tally).collect();
            sieve.summary(&tallies, tail)
        };
        // Should the pilot have misled, the same trials are run again, and all are kept.
        run(&sieve).transpose().or_else(|| run(&sieve.keeping_all()).transpose()).unwrap_or(Err(self.trials))
    }
}
