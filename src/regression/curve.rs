//! A fitted curve: its value, slope, confidence band and inverse.

use super::Model;
use crate::diagnostic::{Message, msg};
use crate::formula::{Expr, Program};
use crate::quantity::{Decimal, Wide};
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

    /// g(a)ᵀ·Z⁻¹·g(b), where g is the gradient by the parameters.
    pub fn kernel(&self, a: Wide, b: Wide) -> f64 {
        let Some(Solution { parameters, triangle, gradient, .. }) = &self.solution else { return f64::NAN };
        let at = |x: Wide| gradient.run(&[&[x], &parameters[..]].concat())[..parameters.len()].to_vec();
        triangle.form(&at(a), &at(b)).get()
    }

    /// (А.12).
    pub fn band(&self, x: f64) -> f64 {
        self.k * (self.scale * self.kernel(x.into(), x.into())).sqrt()
    }

    pub fn covariance(&self, row: usize, column: usize) -> f64 {
        let unit = |at: usize| {
            (0..self.model.parameters.len()).map(|index| Wide::from(usize::from(index == at))).collect::<Vec<_>>()
        };
        self.solution
            .as_ref()
            .map_or(f64::NAN, |solution| self.scale * solution.triangle.form(&unit(row), &unit(column)).get())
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

    /// The model with its parameters filled in.
    pub fn formula(&self) -> Expr {
        self.model.tree.substituted(&|name| {
            let index = self.model.parameters.iter().position(|known| known == name)?;
            // Before the fit, any number stands in: a plan shows no values.
            let value = self.solution.as_ref().map_or(1.0, |solution| solution.parameters[index].get());
            Some(Expr::Number(Decimal::from_f64(value, 17)))
        })
    }
}
