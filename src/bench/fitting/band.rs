//! The confidence band of a fitted curve, printed so that it can be recomputed.

use super::Annex;
use crate::bench::prelude::*;
use crate::lineage::{Elementary, Uncertain};
use crate::quantity::Decimal;
use crate::regression::Curve;
use crate::stats::search;
use std::sync::Arc;

/// The digits of a printed matrix, unless it needs more.
pub(super) const MATRIX_DIGITS: usize = 7;
pub(super) const MOST_DIGITS: usize = 15;
/// How near a band that is recomputed from the page must come to ours, relatively.
const REPRODUCED: f64 = 5e-5;

/// The matrix from which a reader recomputes the band.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Printed {
    Covariance,
    /// Far from the origin the terms of gᵀVg cancel, and rounded ones may even sum to a negative number.
    /// Those of its triangular root lose half as many digits, and add as squares.
    Root {
        digits: usize,
    },
}

impl Printed {
    /// The plainest matrix that gives the band to four digits over the whole span.
    pub(super) fn for_curve(curve: &Curve) -> Printed {
        if curve.solution.is_none() {
            return Printed::Covariance;
        }
        let roots = (MATRIX_DIGITS..MOST_DIGITS).map(|digits| Printed::Root { digits });
        let mut choices = [Printed::Covariance].into_iter().chain(roots);
        choices.find(|printed| printed.reproduces(curve)).unwrap_or(Printed::Root { digits: MOST_DIGITS })
    }

    fn reproduces(self, curve: &Curve) -> bool {
        let size = curve.model.parameters.len();
        let element = |row, column| match self {
            Printed::Covariance => Decimal::from_f64(curve.covariance(row, column), MATRIX_DIGITS).wide(),
            Printed::Root { digits } => Decimal::from_f64(curve.covariance_root(row, column), digits).wide(),
        };
        let matrix: Vec<Vec<Wide>> =
            (0..size).map(|row| (0..size).map(|column| element(row, column)).collect()).collect();
        search::grid(curve.span[0], curve.span[1], 20).into_iter().all(|x| {
            let gradient = curve.gradient(x.into());
            let products = matrix.iter().map(|row| row.iter().zip(&gradient).map(|(a, g)| *a * *g).sum::<Wide>());
            let variance: Wide = match self {
                Printed::Covariance => products.zip(&gradient).map(|(product, g)| product * *g).sum(),
                Printed::Root { .. } => products.map(|product| product * product).sum(),
            };
            let ours = curve.scale * curve.kernel(x.into(), x.into());
            !ours.is_finite() || (variance.get() - ours).abs() <= 2.0 * REPRODUCED * ours
        })
    }
}

/// A curve whose fit is on the worksheet.
pub struct Fitted {
    pub curve: Curve,
    /// Whether the model passed its test, or the programme waives that.
    pub adequate: bool,
    /// The independent errors that the covariance of its parameters is made of, and their degrees of freedom.
    pub errors: Vec<Arc<Elementary>>,
    pub dof: f64,
    pub(super) annex: Annex,
    pub(super) printed: Printed,
}

impl Fitted {
    /// A quantity with this gradient by the parameters, as a link takes it.
    pub fn lineage(&self, value: Wide, gradient: &[Wide]) -> Uncertain {
        let weights = self.errors.iter().zip(self.curve.whitened(gradient));
        weights.fold(Uncertain::exact(value), |sum, (error, weight)| sum.with(error.clone(), weight))
    }

    /// Puts the half-width of the band at each value of `at` on the worksheet.
    pub fn enter_band(&self, sheet: &mut Worksheet, band: Term, at: &str) -> Result<()> {
        self.state_band(sheet, band.clone(), at, self.printed)?;
        if self.curve.model.parameters.len() == 1 {
            return Ok(());
        }
        let by_root = Printed::Root { digits: MOST_DIGITS };
        sheet.branch(msg!("branch-band-root"), |sheet| self.state_band(sheet, band, at, by_root))
    }

    fn state_band(&self, sheet: &mut Worksheet, band: Term, at: &str, printed: Printed) -> Result<()> {
        let (places, single) = (sheet.values(at), sheet.array(at).rows().is_none());
        let shaped = |values: Vec<Wide>| if single { values[0].into() } else { crate::formula::Array::Column(values) };
        let gradients: Vec<Vec<Wide>> = places.iter().map(|x| self.curve.gradient(*x)).collect();
        let names: Vec<String> =
            (1..=self.curve.model.parameters.len()).map(|number| format!("gradient.{number}")).collect();
        for (index, name) in names.iter().enumerate() {
            let component = term(name, math!("g_{}", index + 1), PLAIN).titled(msg!("q-gradient")).precise().hidden();
            sheet.found(component, shaped(gradients.iter().map(|all| all[index]).collect()), &[at], Clause::OWN);
        }
        let (math, matrix) = match printed {
            Printed::Covariance => ("k sqrt(sum_(i=1)^m sum_(j=1)^m V_(i j) g_i g_j)", "covariance"),
            Printed::Root { .. } => ("k sqrt(sum_(i=1)^m (sum_(j=1)^i L_(i j) g_j)^2)", "covariance_root"),
        };
        let uses: Vec<&str> = [at, "k", "fit_m", matrix].into_iter().chain(names.iter().map(String::as_str)).collect();
        let widths = places.iter().map(|x| self.curve.band(x.get()).into()).collect();
        sheet.derive(band, shaped(widths), math, &uses, self.annex.band)
    }

    /// The band at any places, for a check between the points.
    pub fn band_at(&self, places: &[f64]) -> Vec<f64> {
        places.iter().map(|x| self.curve.band(*x)).collect()
    }

    /// The values of `name` should lie within the data that were fitted.
    pub fn advise_inside(&self, sheet: &mut Worksheet, name: &str) {
        let ([low, high], values) = (self.curve.span, sheet.column(name));
        let outside = values.into_iter().filter(|x| !self.curve.covers(*x)).collect();
        let warning = |points| msg!("warning-extrapolation", points = points, low = low, high = high);
        let advice = Requirement::advice(Code::Extrapolation, MI.at("5.4"), msg!("need-interpolation"));
        sheet.require(advice, Finding::unmet_at(outside, warning));
    }
}
