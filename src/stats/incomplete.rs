//! The regularised incomplete beta and gamma functions, on `libm` alone, so that every platform gives the same bits.

const MOST_TERMS: usize = 20_000;

/// 1/(b₀ + a₁/(b₁ + a₂/(b₂ + …))) by Lentz's method; `term(n)` is (aₙ, bₙ).
fn reciprocal_fraction(first: f64, term: impl Fn(usize) -> (f64, f64)) -> f64 {
    let non_zero = |x: f64| if x.abs() < 1e-300 { 1e-300 } else { x };
    let mut value = non_zero(first);
    let (mut numerators, mut denominators) = (value, 0.0);
    for n in 1..MOST_TERMS {
        let (a, b) = term(n);
        numerators = non_zero(b + a / numerators);
        denominators = 1.0 / non_zero(b + a * denominators);
        let step = numerators * denominators;
        value *= step;
        if (step - 1.0).abs() <= f64::EPSILON {
            return 1.0 / value;
        }
    }
    f64::NAN
}

/// Iₓ(a, b), for positive a and b and x in [0, 1] (Abramowitz, Stegun 26.5.8).
pub fn beta(a: f64, b: f64, x: f64) -> f64 {
    if x <= 0.0 || x >= 1.0 {
        return x.clamp(0.0, 1.0);
    }
    let logarithm = libm::lgamma(a + b) - libm::lgamma(a) - libm::lgamma(b) + a * libm::log(x) + b * libm::log1p(-x);
    let tail = |a: f64, b: f64, x: f64| {
        let coefficient = |n: usize| {
            let (m, n) = ((n / 2) as f64, n as f64);
            let above = if n == 2.0 * m { m * (b - m) } else { -(a + m) * (a + b + m) };
            above * x / ((a + n - 1.0) * (a + n))
        };
        libm::exp(logarithm) / a * reciprocal_fraction(1.0, |n| (coefficient(n), 1.0))
    };
    // The fraction converges fast only below the mean.
    if x < (a + 1.0) / (a + b + 2.0) { tail(a, b, x) } else { 1.0 - tail(b, a, 1.0 - x) }
}

/// P(a, x), for positive a and x (Abramowitz, Stegun 6.5.29 and 6.5.31).
pub fn gamma(a: f64, x: f64) -> f64 {
    let factor = libm::exp(a * libm::log(x) - x - libm::lgamma(a));
    if factor == 0.0 {
        return if x < a { 0.0 } else { 1.0 };
    }
    if x > a + 1.0 {
        let term = |n: usize| (n as f64 * (a - n as f64), x - a + (2 * n + 1) as f64);
        return 1.0 - factor * reciprocal_fraction(x - a + 1.0, term);
    }
    let (mut term, mut sum) = (1.0 / a, 1.0 / a);
    for n in 1..MOST_TERMS {
        term *= x / (a + n as f64);
        sum += term;
        if term < sum * f64::EPSILON / 16.0 {
            return factor * sum;
        }
    }
    f64::NAN
}
