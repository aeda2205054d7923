//! A fitted curve: its value, slope, confidence band and inverse.

use super::Model;
use super::centring::Centred;
use crate::diagnostic::{Message, msg};
use crate::formula::Program;
use crate::quantity::Wide;
use crate::stats::search;
use crate::stats::triangle::Triangle;

/// The fitted parameters, with what is needed to evaluate the curve and its band.
pub struct Solution {
    pub parameters: Vec<Wide>,
    /// The factor of Z (А.9).
    pub triangle: Triangle,
    /// F, F′ and F″ of x and the parameters.
    pub shape: Program,
    /// ∂F/∂aᵢ, then F.
    pub gradient: Program,
    /// For a polynomial far from zero: the form in which it was fitted.
    pub centred: Option<Centred>,
}

/// In a plan there is no solution, and every value is undefined.
pub struct Curve {
    pub model: Model,
    pub solution: Option<Solution>,
    /// The covariance matrix over Z⁻¹.
    pub scale: f64,
    /// The coverage factor of the band.
    pub k: f64,
    /// The least and the largest x that was fitted.
    pub span: [f64; 2],
}

impl Curve {
    /// F, F′ and F″.
    pub fn shape(&self, x: Wide) -> [Wide; 3] {
        let Some(solution) = &self.solution else { return [Wide::NAN; 3] };
        let values = solution.shape.run(&[&[x], &solution.parameters[..]].concat());
        [values[0], values[1], values[2]]
    }

    pub fn value(&self, x: f64) -> f64 {
        self.shape(x.into())[0].get()
    }

    /// ∂F/∂aᵢ.
    pub fn gradient(&self, x: Wide) -> Vec<Wide> {
        let count = self.model.parameters.len();
        let Some(Solution { parameters, gradient, .. }) = &self.solution else { return vec![Wide::NAN; count] };
        gradient.run(&[&[x], &parameters[..]].concat())[..count].to_vec()
    }

    /// g(a)ᵀ·Z⁻¹·g(b), where g is the gradient by the parameters.
    pub fn kernel(&self, a: Wide, b: Wide) -> f64 {
        self.of_factor(|triangle| triangle.form(&self.gradient(a), &self.gradient(b)))
    }

    fn of_factor(&self, read: impl Fn(&Triangle) -> Wide) -> f64 {
        self.solution.as_ref().map_or(f64::NAN, |solution| read(&solution.triangle).get())
    }

    pub fn basis_vector(&self, at: usize) -> Vec<Wide> {
        (0..self.model.parameters.len()).map(|index| Wide::from(usize::from(index == at))).collect()
    }

    /// (А.12).
    pub fn band(&self, x: f64) -> f64 {
        self.k * (self.scale * self.kernel(x.into(), x.into())).sqrt()
    }

    /// An element of Z (А.9).
    pub fn normal(&self, row: usize, column: usize) -> f64 {
        self.of_factor(|triangle| triangle.normal(row, column))
    }

    pub fn covariance(&self, row: usize, column: usize) -> f64 {
        self.scale * self.of_factor(|triangle| triangle.form(&self.basis_vector(row), &self.basis_vector(column)))
    }

    /// An element of the lower triangular L for which LᵀL is the covariance matrix.
    pub fn covariance_root(&self, row: usize, column: usize) -> f64 {
        self.scale.sqrt() * self.of_factor(|triangle| triangle.whitened(&self.basis_vector(column))[row])
    }

    /// What one SD of each of the fit's independent errors adds to a quantity with this gradient by the parameters.
    pub fn whitened(&self, gradient: &[Wide]) -> Vec<Wide> {
        let Some(solution) = &self.solution else { return vec![Wide::NAN; gradient.len()] };
        solution.triangle.whitened(gradient).into_iter().map(|own| own * Wide::new(self.scale.sqrt())).collect()
    }

    pub fn covers(&self, x: f64) -> bool {
        let slack = 1e-9 * (self.span[1] - self.span[0]);
        !(x < self.span[0] - slack || x > self.span[1] + slack)
    }

    /// The x at which the curve gives `y`: the only one inside the data's span, else the nearest outside it.
    pub fn invert(&self, y: Wide) -> Result<f64, Message> {
        if self.solution.is_none() || y.get().is_nan() {
            return Ok(f64::NAN);
        }
        let ([low, high], gap) = (self.span, |x: f64| (self.shape(x.into())[0] - y).get());
        match search::roots(&gap, low, high).as_slice() {
            [only] => Ok(*only),
            [] => search::root_beyond(&gap, low, high, high - low).ok_or(msg!("fit-no-root", y = y.get())),
            several => Err(msg!("fit-several-roots", y = y.get(), roots = several.to_vec())),
        }
    }
}
