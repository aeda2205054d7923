//! The one-sided Fourier transform ∫₀^∞ f(t)·exp(−jωt) dt of a decaying function.
//!
//! f is expanded once in Legendre polynomials, panel by panel. Each term has an exact transform, a spherical
//! Bessel function, so the result is as good at a gigahertz as at zero (Bakhvalov and Vasil'eva 1968).

use super::quadrature::{Failure, ORDER, RULE, legendre, octaves};
use num_complex::Complex64;

const MOST_PANELS: usize = 4000;
/// Of the function's peak.
const TOLERANCE: f64 = 1e-12;

struct Panel {
    centre: f64,
    half: f64,
    coefficients: [f64; ORDER],
}

pub struct Transform {
    panels: Vec<Panel>,
}

impl Transform {
    pub fn new(function: &dyn Fn(f64) -> f64) -> Result<Transform, Failure> {
        let samples: Vec<(f64, f64)> = octaves(16)[1..].iter().map(|t| (*t, function(*t).abs())).collect();
        if let Some((t, value)) = samples.iter().find(|(_, value)| !value.is_finite()) {
            return Err(if value.is_nan() { Failure::Undefined(*t) } else { Failure::Diverges });
        }
        let peak = samples.iter().fold(0.0, |peak: f64, (_, value)| peak.max(*value));
        let Some((end, _)) = samples.iter().rfind(|(_, value)| *value > 1e-15 * peak) else {
            return Ok(Transform { panels: Vec::new() });
        };
        if *end > 1e13 {
            return Err(Failure::Diverges);
        }
        // The earliest times, where nothing changes yet, need one panel and not thirty.
        let settled = samples.iter().take_while(|(_, value)| (value - samples[0].1).abs() < 1e-3 * peak).last();
        let start = settled.map_or(0.0, |(t, _)| *t / 4.0);
        let edges: Vec<f64> = octaves(1).into_iter().filter(|t| *t == 0.0 || (start..4.0 * end).contains(t)).collect();
        let mut pending: Vec<(f64, f64)> = edges.windows(2).map(|pair| (pair[0], pair[1])).collect();
        let mut panels = Vec::new();
        while let Some((low, high)) = pending.pop() {
            let panel = Panel::new(function, low, high)?;
            let exact = panel.coefficients[ORDER - 2..].iter().all(|last| last.abs() <= TOLERANCE * peak);
            // A jump between an edge and the nearest node shows only at the edge.
            let meets = |u: f64| {
                let series: f64 = panel.coefficients.iter().zip(legendre(u)).map(|(c, p)| c * p).sum();
                (series - function(panel.centre + panel.half * u)).abs() <= 1e-8 * peak
            };
            if exact && meets(1e-9 - 1.0) && meets(1.0 - 1e-9) || high - low < 1e-12 * high || high < 1e-30 {
                panels.push(panel);
            } else {
                pending.extend([(low, panel.centre), (panel.centre, high)]);
            }
            if panels.len() > MOST_PANELS {
                return Err(Failure::Rough);
            }
        }
        Ok(Transform { panels })
    }

    pub fn at(&self, frequency: f64) -> Complex64 {
        let each = |panel: &Panel| {
            // ∫ Pₖ(u)·exp(−jθu) du over [−1, 1] is 2·(−j)ᵏ·jₖ(θ).
            let mut parts = [0.0; 4];
            for (k, bessel) in spherical_bessel(frequency * panel.half).into_iter().enumerate() {
                parts[k % 4] += panel.coefficients[k] * bessel;
            }
            // At high frequencies neighbouring panels nearly cancel, so the phase keeps its rounding error too.
            let phase = frequency * panel.centre;
            let turn = |angle: f64| Complex64::new(libm::cos(angle), -libm::sin(angle));
            let turned = turn(phase) * turn(frequency.mul_add(panel.centre, -phase));
            Complex64::new(parts[0] - parts[2], parts[3] - parts[1]) * turned * (2.0 * panel.half)
        };
        self.panels.iter().map(each).sum()
    }
}

impl Panel {
    fn new(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Result<Panel, Failure> {
        let mut panel =
            Panel { centre: f64::midpoint(low, high), half: (high - low) / 2.0, coefficients: [0.0; ORDER] };
        for (u, weight) in RULE.iter() {
            let t = panel.centre + panel.half * u;
            let value = Some(function(t)).filter(|value| value.is_finite()).ok_or(Failure::Undefined(t))?;
            for (k, p) in legendre(*u).into_iter().take(ORDER).enumerate() {
                panel.coefficients[k] += (k as f64 + 0.5) * weight * value * p;
            }
        }
        Ok(panel)
    }
}

/// j₀(θ) … j₁₅(θ) for θ ≥ 0.
fn spherical_bessel(theta: f64) -> [f64; ORDER] {
    let mut j = [0.0; ORDER];
    if theta < 1e-4 {
        let square = theta * theta;
        j[..4].copy_from_slice(&[
            1.0 - square / 6.0,
            theta * (1.0 - square / 10.0) / 3.0,
            square / 15.0,
            theta * square / 105.0,
        ]);
        return j;
    }
    let (sine, cosine) = libm::sincos(theta);
    let first = [sine / theta, (sine / theta - cosine) / theta];
    if theta > ORDER as f64 {
        j[..2].copy_from_slice(&first);
        for k in 1..ORDER - 1 {
            j[k + 1] = (2 * k + 1) as f64 / theta * j[k] - j[k - 1];
        }
        return j;
    }
    // Upward recurrence is unstable past k = θ, so run it downwards and scale afterwards (Miller).
    let (mut above, mut here) = (0.0, 1e-150);
    for k in (1..ORDER + 8 + (1.5 * theta) as usize).rev() {
        (above, here) = (here, (2 * k + 1) as f64 / theta * here - above);
        if k <= ORDER {
            j[k - 1] = here;
        }
    }
    let anchor = usize::from(first[1].abs() > first[0].abs());
    let scale = first[anchor] / j[anchor];
    j.map(|value| value * scale)
}
