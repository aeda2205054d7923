//! Tests of normality (GOST R 8.736, annexes Б and В).

use super::{quantile, sample};
use crate::quantity::Wide;

/// The composite criterion serves from 16 readings to 50; Pearson's serves above.
pub const UNTESTED_UP_TO: usize = 15;
pub const COMPOSITE_UP_TO: usize = 50;

/// Bounds of the ratio d at n = 16, 21, … 51, at a significance of 2 % (table Б.1).
const RATIO_BOUNDS: [[f64; 2]; 8] = [
    [0.6829, 0.9137],
    [0.6950, 0.9001],
    [0.7040, 0.8901],
    [0.7110, 0.8826],
    [0.7167, 0.8769],
    [0.7216, 0.8722],
    [0.7256, 0.8682],
    [0.7291, 0.8648],
];

pub fn ratio_bounds(n: usize) -> [f64; 2] {
    let past = n.clamp(16, COMPOSITE_UP_TO) - 16;
    let (below, above) = (RATIO_BOUNDS[past / 5], RATIO_BOUNDS[past / 5 + 1]);
    [0, 1].map(|side| below[side] + (above[side] - below[side]) * (past % 5) as f64 / 5.0)
}

/// At most so many deviations may exceed so many SDs, at a significance of 2 % (tables Б.2 and Б.3).
pub fn tail_allowance(n: usize) -> (usize, f64) {
    match n {
        ..=20 => (1, 2.58),
        21..=22 => (2, 2.17),
        23..=35 => (2, 2.33),
        _ => (2, 2.58),
    }
}

/// A class of Pearson's test. The last one is open above.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    pub upper: Wide,
    pub observed: usize,
    pub expected: f64,
}

/// Sturges' number of equal classes, merged until each expects five readings.
pub fn classes(values: &[Wide]) -> Vec<Class> {
    let (mean, sd) = (sample::mean(values), sample::sd(values).get());
    let mut offsets: Vec<f64> = values.iter().map(|value| (*value - mean).get()).collect();
    offsets.sort_by(f64::total_cmp);
    let (Some(&least), Some(&most)) = (offsets.first(), offsets.last()) else { return Vec::new() };
    // Edges fall midway between the steps of a digital display, so its graininess is not taken for a fault.
    let gaps = offsets.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 1e-9 * sd);
    let step = gaps.fold(most - least, f64::min);
    // Table В.1 asks for twelve classes or more from a thousand readings on.
    let count = f64::from(values.len().ilog2() + 2).max(if values.len() > 1000 { 12.0 } else { 0.0 });
    let width = ((most - least) / count / step).round().max(1.0) * step;
    let (mut classes, mut counted, mut covered) = (Vec::<Class>::new(), 0, 0.0);
    let total = values.len() as f64;
    for edge in (1..=2 * count as usize).map(|index| least - step / 2.0 + width * index as f64) {
        let below = offsets.partition_point(|offset| *offset <= edge);
        let expected = total * quantile::normal_cdf(edge / sd);
        if edge < most && expected - covered >= 5.0 && total - expected >= 5.0 {
            classes.push(Class { upper: mean + edge.into(), observed: below - counted, expected: expected - covered });
            (counted, covered) = (below, expected);
        }
    }
    classes.push(Class { upper: f64::INFINITY.into(), observed: values.len() - counted, expected: total - covered });
    classes
}
