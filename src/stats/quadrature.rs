//! Adaptive Gauss–Legendre quadrature with an error estimate.

use std::collections::BinaryHeap;
use std::sync::LazyLock;

pub const ORDER: usize = 16;
const MOST_PANELS: usize = 30_000;

#[derive(Clone, Copy, Debug)]
pub struct Integral {
    pub value: f64,
    pub error: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// The integrand has no value at this point.
    Undefined(f64),
    Diverges,
    /// The wanted accuracy was not reached.
    Rough,
}

/// P₀(u) … P_ORDER(u).
pub fn legendre(u: f64) -> [f64; ORDER + 1] {
    let mut p = [1.0; ORDER + 1];
    p[1] = u;
    for k in 1..ORDER {
        p[k + 1] = ((2 * k + 1) as f64 * u * p[k] - k as f64 * p[k - 1]) / (k + 1) as f64;
    }
    p
}

/// Nodes and weights on [−1, 1], by Newton's method on P_ORDER.
pub static RULE: LazyLock<[(f64, f64); ORDER]> = LazyLock::new(|| {
    let slope = |u: f64| ORDER as f64 * (u * legendre(u)[ORDER] - legendre(u)[ORDER - 1]) / (u * u - 1.0);
    std::array::from_fn(|index| {
        let guess = libm::cos(std::f64::consts::PI * (index as f64 + 0.75) / (ORDER as f64 + 0.5));
        let u = (0..8).fold(guess, |u, _| u - legendre(u)[ORDER] / slope(u));
        (u, 2.0 / ((1.0 - u * u) * slope(u) * slope(u)))
    })
});

fn gauss(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Result<f64, Failure> {
    let (centre, half) = (f64::midpoint(low, high), (high - low) / 2.0);
    RULE.iter().try_fold(0.0, |sum, (u, weight)| {
        let value = function(centre + half * u);
        if value.is_finite() { Ok(sum + half * weight * value) } else { Err(Failure::Undefined(centre + half * u)) }
    })
}

struct Panel {
    low: f64,
    high: f64,
    halves: [f64; 2],
    error: f64,
}

impl Panel {
    fn new(function: &dyn Fn(f64) -> f64, low: f64, high: f64, whole: f64) -> Result<Panel, Failure> {
        let middle = f64::midpoint(low, high);
        let halves = [gauss(function, low, middle)?, gauss(function, middle, high)?];
        Ok(Panel { low, high, halves, error: (halves[0] + halves[1] - whole).abs() })
    }

    fn size(&self) -> f64 {
        self.halves[0].abs() + self.halves[1].abs()
    }
}

/// Integrates across consecutive `edges`, halving the worst panel until the error is below `aim` of ∫|f|,
/// or below `floor`. An error still above `bearable` of ∫|f| when the work runs out is a failure.
fn adapt(
    function: &dyn Fn(f64) -> f64,
    edges: &[f64],
    [aim, bearable]: [f64; 2],
    floor: f64,
) -> Result<Integral, Failure> {
    let first = edges.windows(2).map(|pair| Panel::new(function, pair[0], pair[1], gauss(function, pair[0], pair[1])?));
    let mut panels = first.collect::<Result<Vec<_>, _>>()?;
    // The bits of non-negative numbers sort as the numbers do.
    let mut worst: BinaryHeap<(u64, usize)> = panels.iter().map(|panel| panel.error.to_bits()).zip(0..).collect();
    let mut error: f64 = panels.iter().map(|panel| panel.error).sum();
    let mut size: f64 = panels.iter().map(Panel::size).sum();
    // Against noise more panels gain nothing, so the aim eases as they are spent.
    let eased = |count: usize| (aim * (1.0 + ((count + 1 - edges.len()) as f64 / 50.0).powi(3))).min(bearable);
    while error > (eased(panels.len()) * size).max(floor) && panels.len() < MOST_PANELS {
        let Some((_, index)) = worst.pop() else { break };
        let Panel { low, high, halves, .. } = panels[index];
        if high - low < 1e-13 * high.abs().max(low.abs()) || high - low < 1e-60 {
            return Err(Failure::Diverges);
        }
        let middle = f64::midpoint(low, high);
        let (left, right) =
            (Panel::new(function, low, middle, halves[0])?, Panel::new(function, middle, high, halves[1])?);
        error += left.error + right.error - panels[index].error;
        size += left.size() + right.size() - panels[index].size();
        worst.extend([(left.error.to_bits(), index), (right.error.to_bits(), panels.len())]);
        panels[index] = left;
        panels.push(right);
    }
    let value = panels.iter().map(|panel| panel.halves[0] + panel.halves[1]).sum();
    let error = panels.iter().map(|panel| panel.error).sum();
    if error <= (bearable * size).max(floor) { Ok(Integral { value, error }) } else { Err(Failure::Rough) }
}

pub fn over(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Result<Integral, Failure> {
    let edges: Vec<f64> = (0..=32).map(|step| low + (high - low) * f64::from(step) / 32.0).collect();
    adapt(function, &edges, [1e-12, 1e-7], 0.0)
}

/// The integral of a function that changes on no scale much under a thirtieth of the span. It is undefined where that is.
pub fn smooth(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    let edge = |step: u32| low + (high - low) * f64::from(step) / 32.0;
    (0..32).map(|step| gauss(function, edge(step), edge(step + 1)).unwrap_or(f64::NAN)).sum()
}

/// Octaves from 2⁻⁴⁰ to 2⁵⁰ hold every time and frequency that an instrument meets.
pub fn octaves(parts: i32) -> Vec<f64> {
    let edges = (-40 * parts..=50 * parts).map(|step| libm::exp2(f64::from(step) / f64::from(parts)));
    std::iter::once(0.0).chain(edges).collect()
}

/// The integral from zero to infinity, to 1e-4 at worst. `floor` is the noise of the integrand's own making.
/// Panels close in on each of `marks`, where a narrow line may stand.
pub fn to_infinity(function: &dyn Fn(f64) -> f64, floor: f64, marks: &[f64]) -> Result<Integral, Failure> {
    let mut edges = octaves(8);
    let end = edges[edges.len() - 1];
    for mark in marks.iter().filter(|mark| (1e-12..end / 2.0).contains(*mark)) {
        edges.extend((2..16).flat_map(|step| [-1.0, 1.0].map(|side| mark * (1.0 + side / f64::from(1 << (2 * step))))));
    }
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let (last, before) = (gauss(function, end / 2.0, end)?.abs(), gauss(function, end / 4.0, end / 2.0)?.abs());
    // What lies beyond the last octave, were the octaves to go on shrinking as they do.
    let tail = match last {
        _ if last <= floor => last,
        _ if last < 0.99 * before => last * last / (before - last),
        // Noise does not shrink, and a transform of many panels makes more of it.
        _ if last <= 1e3 * floor => last,
        _ => return Err(Failure::Diverges),
    };
    let Integral { value, error } = adapt(function, &edges, [1e-8, 3e-5], floor)?;
    if tail > (3e-5 * value.abs()).max(floor) {
        Err(Failure::Rough)
    } else {
        Ok(Integral { value, error: error + tail })
    }
}
