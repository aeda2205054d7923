//! Roots and maxima of a function of one variable.

const GRID: usize = 2000;

/// A root between two points where the function has opposite signs, by bisection to the last bit.
pub fn root(function: &dyn Fn(f64) -> f64, mut low: f64, mut high: f64) -> Option<f64> {
    let (at_low, at_high) = (function(low), function(high));
    if at_low == 0.0 || at_high == 0.0 {
        return Some(if at_low == 0.0 { low } else { high });
    }
    if at_low.is_nan() || at_high.is_nan() || (at_low < 0.0) == (at_high < 0.0) {
        return None;
    }
    for _ in 0..120 {
        let middle = f64::midpoint(low, high);
        let value = function(middle);
        if value.is_nan() {
            return None;
        }
        if value == 0.0 || middle == low || middle == high {
            return Some(middle);
        }
        *if (value < 0.0) == (at_low < 0.0) { &mut low } else { &mut high } = middle;
    }
    Some(f64::midpoint(low, high))
}

/// Points across a span: evenly spaced and, where it covers decades, geometrically too.
pub fn grid(low: f64, high: f64, steps: usize) -> Vec<f64> {
    let share = |step: usize| step as f64 / steps as f64;
    let mut points: Vec<f64> = (0..steps).map(|step| low + (high - low) * share(step)).collect();
    if low >= 0.0 && high > 30.0 * low {
        let start = if low > 0.0 { low } else { high * 1e-6 };
        points.extend((1..steps).map(|step| start * libm::pow(high / start, share(step))));
    }
    points.push(high);
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

/// Every root in a span, ascending. A pole, where the sign changes too, is not one.
pub fn roots(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Vec<f64> {
    let points: Vec<(f64, f64)> = grid(low, high, GRID).into_iter().map(|x| (x, function(x))).collect();
    let crossings = points.windows(2).filter(|pair| pair[0].1 * pair[1].1 <= 0.0);
    let mut found: Vec<f64> = crossings
        .filter_map(|pair| {
            let x = root(function, pair[0].0, pair[1].0)?;
            (function(x).abs() <= 1e-3 * pair[0].1.abs().max(pair[1].1.abs())).then_some(x)
        })
        .collect();
    found.dedup_by(|a, b| (*a - *b).abs() <= 1e-12 * a.abs());
    found
}

/// The root nearest to a span and outside it, searched outwards in widening steps.
pub fn root_beyond(function: &dyn Fn(f64) -> f64, low: f64, high: f64, width: f64) -> Option<f64> {
    let (mut near, mut far) = (0.0, width * 1e-4);
    while far < width * 1e6 && far.is_normal() {
        let sides = [(low - far, low - near), (high + near, high + far)];
        let found = sides.into_iter().filter_map(|(a, b)| {
            root(function, a, b).filter(|x| function(*x).abs() <= 1e-3 * function(a).abs().max(function(b).abs()))
        });
        if let Some(x) = found.min_by(|a, b| (low - a).max(a - high).total_cmp(&(low - b).max(b - high))) {
            return Some(x);
        }
        (near, far) = (far, far * 1.2);
    }
    None
}

/// Where in a span the function is largest, and its value there. None if it is undefined or unbounded.
pub fn maximum(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Option<(f64, f64)> {
    let points: Vec<(f64, f64)> = grid(low, high, GRID).into_iter().map(|x| (x, function(x))).collect();
    if points.iter().any(|(_, value)| !value.is_finite()) {
        return None;
    }
    let beside = |index: usize| (points[index.saturating_sub(1)], points[(index + 1).min(points.len() - 1)]);
    let mut peaks: Vec<usize> =
        (0..points.len()).filter(|index| points[*index].1 >= beside(*index).0.1.max(beside(*index).1.1)).collect();
    peaks.sort_by(|a, b| points[*b].1.total_cmp(&points[*a].1));
    let mut best = points[*peaks.first()?];
    let scale = points.iter().fold(0.0, |most: f64, (_, value)| most.max(value.abs()));
    for peak in peaks.into_iter().take(8) {
        let ((mut a, _), (mut b, _)) = beside(peak);
        for _ in 0..90 {
            let (left, right) = (a + (b - a) * 0.382, b - (b - a) * 0.382);
            if function(left) < function(right) { a = left } else { b = right }
        }
        let value = function(a);
        if !value.is_finite() || value > 1e6 * scale {
            return None;
        }
        if value > best.1 + 1e-14 * scale {
            best = (a, value);
        }
    }
    Some(best)
}
