//! The sum of a few uniform errors (GOST R 8.736, 8.4).

use super::search::root;
use crate::quantity::Wide;

/// Beside the largest, a smaller part than this changes nothing, and would only cost digits.
const NEGLIGIBLE: f64 = 1e-5;

/// The bound that the sum of uniform errors within ±`bounds` keeps with probability `p`, over the root of the sum
/// of their squares. The work doubles with each part.
pub fn uniform_sum_factor(bounds: &[f64], p: f64) -> f64 {
    let largest = bounds.iter().copied().fold(0.0, f64::max);
    let parts: Vec<f64> = bounds.iter().map(|bound| bound / largest).filter(|part| *part > NEGLIGIBLE).collect();
    if parts.is_empty() || bounds.iter().any(|bound| bound.is_nan()) {
        return if largest == 0.0 && bounds.iter().all(|bound| *bound == 0.0) { 1.0 } else { f64::NAN };
    }
    let reach: f64 = parts.iter().sum();
    // The share of the box of errors whose sum is within `depth` of the largest, by inclusion and exclusion of its corners.
    let tail = |depth: f64| {
        let corner = |subset: usize| {
            let cut =
                parts.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1).map(|(_, part)| Wide::new(2.0 * part));
            let (left, sign) =
                (Wide::new(depth) - cut.sum(), if subset.count_ones().is_multiple_of(2) { 1.0 } else { -1.0 });
            if left.get() > 0.0 { left.powi(parts.len() as i32) * Wide::new(sign) } else { Wide::ZERO }
        };
        let volume: f64 = parts.iter().zip(1..).map(|(part, order)| 2.0 * part * f64::from(order)).product();
        (0..1usize << parts.len()).map(corner).sum::<Wide>().get() / volume
    };
    let depth = root(&|depth| tail(depth) - (1.0 - p) / 2.0, 0.0, reach).unwrap_or(f64::NAN);
    (reach - depth) / parts.iter().map(|part| part * part).sum::<f64>().sqrt()
}
