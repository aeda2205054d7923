//! What is kept of the trials: their moments, their tails and a histogram. The values themselves are not.

const BINS: usize = 60;
/// Sums of so many lanes do not wait for each other.
const LANES: usize = 8;

#[derive(Clone, Debug)]
pub struct Summary {
    pub mean: f64,
    pub sd: f64,
    pub symmetric: [f64; 2],
    pub shortest: [f64; 2],
    /// The share of the values that lie within the limits.
    pub within: f64,
    /// The centre of each bin and the probability density in it.
    pub histogram: Vec<[f64; 2]>,
}

/// Says what to keep of a block.
pub struct Sieve {
    /// The values up to the first, and from the second on, belong to the tails.
    cuts: [f64; 2],
    /// The span of the histogram.
    span: [f64; 2],
    limits: [f64; 2],
}

/// What one block of trials gave.
pub struct Tally {
    count: f64,
    mean: f64,
    /// The sum of the squared deviations from that mean.
    squares: f64,
    undefined: usize,
    within: usize,
    tails: [Vec<f64>; 2],
    /// The last one counts the values outside the span.
    bins: [u32; BINS + 1],
}

fn sum(values: &[f64], each: impl Fn(f64) -> f64) -> f64 {
    let ((whole, rest), mut lanes) = (values.as_chunks::<LANES>(), [0.0; LANES]);
    for chunk in whole {
        lanes.iter_mut().zip(chunk).for_each(|(lane, value)| *lane += each(*value));
    }
    lanes.into_iter().chain(rest.iter().map(|value| each(*value))).sum()
}

/// The values that pass, found without a branch that the processor would have to guess.
fn sifted(values: &[f64], passes: impl Fn(f64) -> bool) -> Vec<f64> {
    let count = values.iter().filter(|value| passes(**value)).count();
    let (mut kept, mut next) = (vec![0.0; count + 1], 0);
    for value in values {
        kept[next] = *value;
        next += usize::from(passes(*value));
    }
    kept.truncate(count);
    kept
}

/// The bits of a number, changed so that they sort as the numbers do. Changed again, they are what they were.
fn ordered(bits: i64) -> i64 {
    bits ^ (((bits >> 63) as u64) >> 1) as i64
}

fn ascending<'a>(parts: impl Iterator<Item = &'a Vec<f64>>) -> Vec<f64> {
    let mut keys: Vec<i64> = parts.flatten().map(|value| ordered(value.to_bits() as i64)).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| f64::from_bits(ordered(key) as u64)).collect()
}

impl Sieve {
    /// `share` of all the values must be kept at each end.
    pub fn from_pilot(mut pilot: Vec<f64>, share: f64, limits: [f64; 2]) -> Sieve {
        let last = pilot.len() - 1;
        let mut ends = |share: f64| {
            let rank = ((share * last as f64) as usize).min(last);
            [rank, last - rank].map(|rank| *pilot.select_nth_unstable_by(rank, f64::total_cmp).1)
        };
        Sieve { cuts: ends(1.1 * share + 0.005), span: ends(share.min(0.05) / 50.0), limits }
    }

    pub fn keeping_all(&self) -> Sieve {
        Sieve { cuts: [f64::INFINITY, f64::NEG_INFINITY], ..*self }
    }

    pub fn tally(&self, values: &[f64]) -> Tally {
        let (count, origin) = (values.len() as f64, values[0]);
        let mean = origin + sum(values, |value| value - origin) / count;
        let (mut bins, per_unit) = ([0; BINS + 1], BINS as f64 / (self.span[1] - self.span[0]));
        for value in values {
            bins[((((value - self.span[0]) * per_unit + 1.0) as i32) as usize).wrapping_sub(1).min(BINS)] += 1;
        }
        let count_of = |test: &dyn Fn(&&f64) -> bool| values.iter().filter(test).count();
        let [low, high] = self.limits;
        Tally {
            count,
            mean,
            squares: sum(values, |value| (value - mean) * (value - mean)),
            undefined: if mean.is_finite() { 0 } else { count_of(&|value| !value.is_finite()) },
            within: if low.is_nan() {
                0
            } else {
                values.iter().filter(|value| (low <= **value) & (**value <= high)).count()
            },
            tails: [sifted(values, |value| value <= self.cuts[0]), sifted(values, |value| value >= self.cuts[1])],
            bins,
        }
    }

    /// None if under `tail` values were kept at an end. The error is the number of values that are undefined.
    pub fn summary(&self, tallies: &[Tally], tail: usize) -> Result<Option<Summary>, usize> {
        let undefined = tallies.iter().map(|own| own.undefined).sum();
        if undefined > 0 {
            return Err(undefined);
        }
        let side = |end: usize| ascending(tallies.iter().map(|own| &own.tails[end]));
        let (low, high) = rayon::join(|| side(0), || side(1));
        if low.len().min(high.len()) < tail {
            return Ok(None);
        }
        let (low, high) = (&low[..tail], &high[high.len() - tail..]);
        let narrowest = (0..tail).min_by(|a, b| (high[*a] - low[*a]).total_cmp(&(high[*b] - low[*b])));
        let ends = |r: usize| [low[r], high[r]];

        let (total, origin) = (tallies.iter().map(|own| own.count).sum::<f64>(), tallies[0].mean);
        let mean = origin + tallies.iter().map(|own| own.count * (own.mean - origin)).sum::<f64>() / total;
        let squares: f64 =
            tallies.iter().map(|own| own.squares + own.count * (own.mean - mean) * (own.mean - mean)).sum();
        Ok(Some(Summary {
            mean,
            sd: (squares / (total - 1.0)).sqrt(),
            symmetric: ends((tail - 1) / 2),
            shortest: ends(narrowest.unwrap_or_default()),
            within: tallies.iter().map(|own| own.within).sum::<usize>() as f64 / total,
            histogram: self.histogram(tallies, total),
        }))
    }

    fn histogram(&self, tallies: &[Tally], total: f64) -> Vec<[f64; 2]> {
        let width = (self.span[1] - self.span[0]) / BINS as f64;
        let count = |bin: usize| tallies.iter().map(|own| f64::from(own.bins[bin])).sum::<f64>();
        let each = (0..BINS).map(|bin| [self.span[0] + width * (bin as f64 + 0.5), count(bin) / total / width]);
        each.filter(|_| width.is_normal()).collect()
    }
}
