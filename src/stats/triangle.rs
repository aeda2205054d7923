//! Linear least squares by Givens rotations in double-double arithmetic.
//!
//! Plain QR gives under six digits on NIST's Wampler5; this gives all fifteen.

use crate::quantity::Wide;
use nalgebra::DMatrix;

/// The factor R of a design matrix, with Qᵀy as one more column.
#[derive(Clone, Debug)]
pub struct Triangle {
    rows: Vec<Vec<Wide>>,
}

impl Triangle {
    pub fn new(parameters: usize) -> Triangle {
        Triangle { rows: vec![vec![Wide::ZERO; parameters + 1]; parameters] }
    }

    /// Takes in one equation: its coefficients, then its right-hand side.
    pub fn add(&mut self, mut equation: Vec<Wide>) {
        for (index, row) in self.rows.iter_mut().enumerate() {
            let (a, b) = (row[index], equation[index]);
            let length = (a * a + b * b).sqrt();
            if b.get() == 0.0 || length.get() == 0.0 {
                continue;
            }
            let (cosine, sine) = (a / length, b / length);
            for (upper, lower) in row[index..].iter_mut().zip(&mut equation[index..]) {
                (*upper, *lower) = (cosine * *upper + sine * *lower, cosine * *lower - sine * *upper);
            }
        }
    }

    pub fn solution(&self) -> Vec<Wide> {
        let size = self.rows.len();
        let mut solution = vec![Wide::ZERO; size];
        for (index, row) in self.rows.iter().enumerate().rev() {
            let known: Wide = (index + 1..size).map(|column| row[column] * solution[column]).sum();
            solution[index] = (row[size] - known) / row[index];
        }
        solution
    }

    /// R⁻ᵀg. The product of two such vectors is gᵀZ⁻¹h, without the cancellation that forming Z⁻¹ brings.
    pub fn whitened(&self, gradient: &[Wide]) -> Vec<Wide> {
        let mut z: Vec<Wide> = Vec::with_capacity(gradient.len());
        for (index, row) in self.rows.iter().enumerate() {
            let known: Wide = z.iter().zip(&self.rows).map(|(z, row)| *z * row[index]).sum();
            z.push((gradient[index] - known) / row[index]);
        }
        z
    }

    /// The factor for other parameters b, where the present ones are `change`·b. That matrix is upper triangular.
    pub fn for_parameters(&self, change: &[Vec<Wide>]) -> Triangle {
        let size = self.rows.len();
        let changed = |row: &Vec<Wide>| {
            let each = (0..size).map(|column| (0..size).map(|inner| row[inner] * change[inner][column]).sum());
            each.chain([row[size]]).collect()
        };
        Triangle { rows: self.rows.iter().map(changed).collect() }
    }

    /// An element of Z = RᵀR.
    pub fn normal(&self, row: usize, column: usize) -> Wide {
        self.rows.iter().map(|own| own[row] * own[column]).sum()
    }

    /// gᵀZ⁻¹h, where Z = RᵀR.
    pub fn form(&self, g: &[Wide], h: &[Wide]) -> Wide {
        self.whitened(g).into_iter().zip(self.whitened(h)).map(|(g, h)| g * h).sum()
    }

    /// The parameters that the data cannot tell apart: those along the weakest direction of the
    /// column-scaled factor, if its singular value is under `least` of the largest.
    pub fn entangled(&self, least: f64) -> Vec<usize> {
        let size = self.rows.len();
        let mut factor = DMatrix::from_fn(size, size, |row, column| self.rows[row][column].get());
        let dead: Vec<usize> = (0..size).filter(|column| !factor.column(*column).norm().is_normal()).collect();
        if !dead.is_empty() {
            return dead;
        }
        factor.column_iter_mut().for_each(|mut column| {
            column.normalize_mut();
        });
        let Some(svd) = factor.try_svd(false, true, f64::EPSILON, 10_000) else { return (0..size).collect() };
        let (weakest, value) = svd.singular_values.argmin();
        match svd.v_t {
            Some(directions) if value < least * svd.singular_values.max() => {
                (0..size).filter(|column| directions[(weakest, *column)].abs() > 1e-3).collect()
            }
            _ => Vec::new(),
        }
    }
}
