//! A polynomial whose data lie far from zero, as Unix times do. Its powers of x are all but proportional there,
//! so it is fitted in x − centre, and its coefficients are converted afterwards.

use super::{Model, Observations};
use crate::diagnostic::{Message, msg};
use crate::formula::Graph;
use crate::quantity::{Decimal, Wide};

/// Data count as far from zero when the highest power of their distance, in half-widths, is this large.
const FAR: f64 = 1e6;
/// Past this, coefficients of 32 digits no longer give the curve to nine.
const TOO_FAR: f64 = 1e23;

/// The coefficients of the same polynomial in x − `centre`.
#[derive(Clone, Debug)]
pub struct Centred {
    pub centre: Decimal,
    pub coefficients: Vec<Wide>,
}

/// Whether it is a1 + a2·x + a3·x² + …, however that is spelt.
fn is_polynomial(model: &Model) -> bool {
    let mut graph = Graph::new(&model.variables());
    let value = graph.insert(&model.tree, &[]);
    let program = graph.compile(&[value]);
    [[1.5, 2.0], [-2.25, 3.0], [7.0, -0.5]].into_iter().all(|[x, ratio]: [f64; 2]| {
        let coefficients: Vec<f64> = (1..=model.parameters.len()).map(|index| ratio.powi(index as i32)).collect();
        let expected = coefficients.iter().rfold(0.0, |sum, own| sum * x + own);
        (program.run(&[&[x], &coefficients[..]].concat())[0] - expected).abs() <= 1e-12 * expected.abs()
    })
}

/// A round number near the middle of the data, if the fit needs one.
pub fn centre(model: &Model, data: &Observations) -> Result<Option<Decimal>, Message> {
    let xs = || data.x.iter().map(|x| x.get());
    let (low, high) = (xs().fold(f64::INFINITY, f64::min), xs().fold(f64::NEG_INFINITY, f64::max));
    let (middle, half) = (f64::midpoint(low, high), (high - low) / 2.0);
    let amplification = (middle.abs() / half).powi(model.parameters.len() as i32 - 1);
    if half <= 0.0 || amplification < FAR || !is_polynomial(model) {
        return Ok(None);
    }
    let centre = Decimal::from_f64(middle, 15).rounded_to(Decimal::from_f64(half, 2).magnitude());
    if amplification > TOO_FAR { Err(msg!("fit-too-far", centre = centre.get())) } else { Ok(Some(centre)) }
}

/// The matrix that takes the coefficients of a polynomial in x to those of the same one in x − `centre`.
pub fn shift(centre: Wide, size: usize) -> Vec<Vec<Wide>> {
    let mut matrix = vec![vec![Wide::ZERO; size]; size];
    matrix[0][0] = Wide::ONE;
    // xⁿ = (t + centre)·xⁿ⁻¹.
    for (power, row) in (1..size).flat_map(|power| (0..=power).map(move |row| (power, row))) {
        let lower = if row == 0 { Wide::ZERO } else { matrix[row - 1][power - 1] };
        matrix[row][power] = centre * matrix[row][power - 1] + lower;
    }
    matrix
}
