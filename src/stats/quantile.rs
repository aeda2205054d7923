//! Quantiles of the normal, Student, χ² and Fisher distributions. Out of their domain they are undefined.

use super::incomplete;
use super::search::root;
use std::f64::consts::SQRT_2;

fn is_probability(p: f64) -> bool {
    p > 0.0 && p < 1.0
}

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

/// The z that leaves `tail` above it.
fn normal_tail(tail: f64) -> f64 {
    match tail {
        0.5 => 0.0,
        // The lower half of the distribution function keeps its digits, and the upper half does not.
        0.5.. => -normal_tail(1.0 - tail),
        _ => root(&|z| tail - normal_cdf(-z), 0.0, 40.0).unwrap_or(f64::NAN),
    }
}

/// The root of a rising function of a positive number, searched on a logarithmic scale.
fn positive_root(rising: impl Fn(f64) -> f64) -> f64 {
    root(&|power| rising(libm::exp(power)), -300.0, 300.0).map_or(f64::NAN, libm::exp)
}

/// Two-sided: |t| stays below it with probability `p`. Degrees of freedom may be fractional or infinite.
pub fn student(p: f64, dof: f64) -> f64 {
    if !is_probability(p) || dof.is_nan() || dof <= 0.0 {
        return f64::NAN;
    }
    if dof >= 2000.0 {
        // The incomplete beta function loses digits here; Fisher's expansion (Abramowitz, Stegun 26.7.5) does not.
        let z = normal_tail((1.0 - p) / 2.0);
        let s = z * z;
        let terms = [
            (s + 1.0) / 4.0,
            ((5.0 * s + 16.0) * s + 3.0) / 96.0,
            (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0,
            ((((79.0 * s + 776.0) * s + 1482.0) * s - 1920.0) * s - 945.0) / 92160.0,
        ];
        return z * (1.0 + terms.iter().rev().fold(0.0, |sum, term| (sum + term) / dof));
    }
    positive_root(|t| (1.0 - p) - incomplete::beta(dof / 2.0, 0.5, dof / (dof + t * t)))
}

/// χ² stays below it with probability `p`.
pub fn chi2(p: f64, dof: f64) -> f64 {
    if !is_probability(p) || !dof.is_finite() || dof <= 0.0 {
        return f64::NAN;
    }
    if dof >= 1e5 {
        // Cornish–Fisher expansion; its first omitted term is below 1e-11 of the result.
        let (z, spread) = (-normal_tail(p), (2.0 * dof).sqrt());
        let s = z * z;
        let far = z * (s - 7.0) / (9.0 * spread) - ((6.0 * s + 14.0) * s - 32.0) / (405.0 * dof);
        return dof + z * spread + 2.0 * (s - 1.0) / 3.0 + far;
    }
    positive_root(|x| incomplete::gamma(dof / 2.0, x / 2.0) - p)
}

/// Fisher's F stays below it with probability `p`.
pub fn fisher(p: f64, above: f64, below: f64) -> f64 {
    if !is_probability(p) || !above.is_finite() || above <= 0.0 || below.is_nan() || below <= 0.0 {
        return f64::NAN;
    }
    if below >= 1e9 {
        return chi2(p, above) / above;
    }
    positive_root(|f| (1.0 - p) - incomplete::beta(below / 2.0, above / 2.0, below / (below + above * f)))
}

/// The probability that Student's variable is under `t`.
pub fn student_cdf(t: f64, dof: f64) -> f64 {
    if !t.is_finite() || dof.is_nan() || dof >= 1e6 {
        // Abramowitz, Stegun 26.7.8.
        let stretch = if t.is_finite() { (1.0 - 0.25 / dof) / (1.0 + t * t / (2.0 * dof)).sqrt() } else { 1.0 };
        return normal_cdf(t * stretch);
    }
    let tail = incomplete::beta(dof / 2.0, 0.5, dof / (dof + t * t)) / 2.0;
    if t > 0.0 { 1.0 - tail } else { tail }
}
