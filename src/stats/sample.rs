//! Statistics of a sample. Those of too few values are undefined, never zero.

use super::quantile::student;
use crate::quantity::Wide;

pub fn mean(values: &[Wide]) -> Wide {
    values.iter().copied().sum::<Wide>() / Wide::from(values.len())
}

/// The sum of products of deviations from the means.
fn comoment(a: &[Wide], b: &[Wide]) -> Wide {
    let (centre_a, centre_b) = (mean(a), mean(b));
    a.iter().zip(b).map(|(a, b)| (*a - centre_a) * (*b - centre_b)).sum()
}

fn squared_deviations(values: &[Wide]) -> Wide {
    let centre = mean(values);
    values.iter().map(|value| *value - centre).map(|off| off * off).sum()
}

pub fn sd(values: &[Wide]) -> Wide {
    match values.len() {
        0 | 1 => Wide::NAN,
        n => (squared_deviations(values) / Wide::from(n - 1)).sqrt(),
    }
}

/// JCGM 100, (14) and (17).
pub fn correlation(a: &[Wide], b: &[Wide]) -> f64 {
    (comoment(a, b) / (squared_deviations(a) * squared_deviations(b)).sqrt()).get().clamp(-1.0, 1.0)
}

/// One round of Grubbs' test: the reading farthest from the mean of those still kept.
#[derive(Clone, Copy, Debug)]
pub struct Suspect {
    pub index: usize,
    pub n: usize,
    pub mean: Wide,
    pub sd: Wide,
    pub removed: bool,
}

/// Grubbs' critical value at significance `q` (GOST R 8.736, 6.1).
pub fn grubbs_limit(n: usize, q: f64) -> f64 {
    let n = n as f64;
    let tau = student(1.0 - q / n, n - 2.0);
    (n - 1.0) / n.sqrt() * (tau * tau / (n - 2.0 + tau * tau)).sqrt()
}

/// Tests the farthest reading again and again, until one stays.
pub fn grubbs(values: &[Wide], q: f64) -> Vec<Suspect> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|a, b| values[*a].get().total_cmp(&values[*b].get()));
    let Some(centre) = order.get(order.len() / 2).map(|middle| values[*middle]) else { return Vec::new() };
    // Running sums about the median keep a long series with many outliers linear in time.
    let sums_of = |kept: &[usize]| {
        let each = || kept.iter().map(|index| values[*index] - centre);
        (each().sum::<Wide>(), each().map(|off| off.powi(2)).sum::<Wide>())
    };
    let (mut sum, mut squares) = sums_of(&order);
    let mut largest_squares = squares.get();
    let (mut kept, mut rounds) = (order.as_slice(), Vec::new());
    while let [low, _, .., high] = *kept {
        let n = Wide::from(kept.len());
        let (mean, sd) = (centre + sum / n, ((squares - sum * sum / n) / (n - Wide::ONE)).sqrt());
        if values[low] == values[high] {
            break;
        }
        let index = if values[high] - mean >= mean - values[low] { high } else { low };
        let removed = ((values[index] - mean).abs() / sd).get() > grubbs_limit(kept.len(), q);
        rounds.push(Suspect { index, n: kept.len(), mean, sd, removed });
        if !removed {
            break;
        }
        kept = if index == high { &kept[..kept.len() - 1] } else { &kept[1..] };
        (sum, squares) = (sum - (values[index] - centre), squares - (values[index] - centre).powi(2));
        // A huge outlier takes the others' digits with it out of the sums.
        if squares.get() < 1e-8 * largest_squares {
            (sum, squares) = sums_of(kept);
            largest_squares = squares.get();
        }
    }
    rounds
}
