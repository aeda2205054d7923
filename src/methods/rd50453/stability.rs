//! Whether a transfer function is that of a stable instrument. Formula (11) sees only |G(jω)|, which an unstable
//! function shares with its mirror image, so it would give a finite error for one that grows without bound.

use crate::formula::{Expr, Operator, Program};
use num_complex::Complex64;

/// The search starts at so many frequencies in each decade, from 10⁻⁶ to 10¹⁰ rad/s.
const STARTS_PER_DECADE: i32 = 4;
/// The angles from the real axis at which it starts, in radians.
const DIRECTIONS: [f64; 4] = [0.0, 0.5, 1.1, 1.55];
const NEWTON_STEPS: usize = 120;

/// A pole that is not in the left half-plane, if there is one. A pole at zero shows in G(0), and is not looked for.
pub fn unstable_pole(transfer: &Expr) -> Option<Complex64> {
    let whole = Program::of(transfer, "s", 0);
    // Poles are zeros of a divisor. The rest of the formula may cancel one, so each is tried on the whole.
    transfer.nodes().into_iter().filter_map(divisor).find_map(|divisor| {
        let with_slope = Program::of(divisor, "s", 1);
        starts().filter_map(|start| zero_near(&with_slope, start)).find(|zero| is_pole(&whole, *zero))
    })
}

fn divisor(node: &Expr) -> Option<&Expr> {
    let divisor = match node {
        Expr::Binary(Operator::Divide, _, below) => below,
        Expr::Binary(Operator::Power, base, exponent) if exponent.at(1.0.into()).get() < 0.0 => base,
        _ => return None,
    };
    Some(&**divisor).filter(|divisor| !divisor.names().is_empty())
}

fn starts() -> impl Iterator<Item = Complex64> {
    let sizes = (-6 * STARTS_PER_DECADE..=10 * STARTS_PER_DECADE)
        .map(|step| libm::pow(10.0, f64::from(step) / f64::from(STARTS_PER_DECADE)));
    sizes.flat_map(|size| DIRECTIONS.map(|angle| Complex64::new(size * libm::cos(angle), size * libm::sin(angle))))
}

/// Where Newton's method leads from `start`, if that is on the imaginary axis or to the right of it.
fn zero_near(function: &Program, start: Complex64) -> Option<Complex64> {
    let mut s = start;
    for _ in 0..NEWTON_STEPS {
        let values = function.run(&[s]);
        let step = if values[0].norm_sqr() == 0.0 { values[0] } else { values[0] / values[1] };
        s -= step;
        if !s.is_finite() || s.norm_sqr() < 1e-20 {
            return None;
        }
        if step.norm_sqr() < 1e-22 * s.norm_sqr() {
            break;
        }
    }
    (s.re > -1e-10 * s.im.abs()).then_some(s)
}

/// A hundred times nearer to a pole, a function is about a hundred times larger.
fn is_pole(function: &Program, s: Complex64) -> bool {
    let size_at = |distance: f64| function.at(s * (1.0 + distance)).norm_sqr();
    size_at(1e-6) > 100.0 * size_at(1e-4)
}
