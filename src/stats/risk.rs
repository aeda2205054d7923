//! The global risks of deciding by measurement (JCGM 106, 9.5), for a normal process and a normal measurement.

use super::quadrature;
use super::quantile::normal_cdf;
use super::search::root;

/// A normal density is nothing to a double beyond so many SDs.
const REACH: f64 = 38.0;

#[derive(Clone, Copy, Debug)]
pub struct Inspection {
    pub mean: f64,
    pub sd: f64,
    /// The standard uncertainty of a measurement.
    pub u: f64,
    /// Either end may be infinite.
    pub tolerance: [f64; 2],
}

/// The probability that a normal variable lies between two ends. It keeps its digits in either tail.
fn between(mean: f64, sd: f64, ends: [f64; 2]) -> f64 {
    let [low, high] = ends.map(|end| (end - mean) / sd);
    (if low > 0.0 { normal_cdf(-low) - normal_cdf(-high) } else { normal_cdf(high) - normal_cdf(low) }).max(0.0)
}

/// The SD at which this share of a process lies within the tolerance. None if no SD gives it.
pub fn sd_for_share(mean: f64, tolerance: [f64; 2], share: f64) -> Option<f64> {
    let gap = |power: f64| between(mean, libm::exp(power), tolerance) - share;
    let is_inside = tolerance[0] < mean && mean < tolerance[1];
    root(&gap, -300.0, 300.0).filter(|_| is_inside && gap(300.0) < -1e-12).map(libm::exp)
}

impl Inspection {
    pub fn share_in_tolerance(&self) -> f64 {
        between(self.mean, self.sd, self.tolerance)
    }

    /// The acceptance limits that lie so far inside the tolerance.
    pub fn guarded(&self, band: f64) -> [f64; 2] {
        [self.tolerance[0] + band, self.tolerance[1] - band]
    }

    /// The integral over the process, between two true values, of a probability that changes at the ends of `accepted`.
    /// All are counted from the mean, so a narrow tolerance far from zero loses no digits.
    fn over(&self, ends: [f64; 2], accepted: [f64; 2], chance: impl Fn(f64) -> f64) -> f64 {
        let [low, high] = ends.map(|end| (end - self.mean).clamp(-REACH * self.sd, REACH * self.sd));
        let near = |centre: f64, scale: f64| [-REACH, -8.0, 0.0, 8.0, REACH].map(|step| centre + step * scale);
        let marks = accepted.into_iter().flat_map(|end| near(end, self.u)).chain(near(0.0, self.sd));
        let mut edges: Vec<f64> = marks.filter(|mark| low < *mark && *mark < high).chain([low, high]).collect();
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        let density = |x: f64| libm::exp(-0.5 * (x / self.sd).powi(2)) / (self.sd * std::f64::consts::TAU.sqrt());
        edges.windows(2).map(|piece| quadrature::smooth(&|x| density(x) * chance(x), piece[0], piece[1])).sum()
    }

    /// The share of all items that are bad and pass (19).
    pub fn false_accept(&self, acceptance: [f64; 2]) -> f64 {
        let (accepted, [min, max]) = (acceptance.map(|end| end - self.mean), self.tolerance);
        let passes = |x: f64| between(x, self.u, accepted);
        self.over([f64::NEG_INFINITY, min], accepted, passes) + self.over([max, f64::INFINITY], accepted, passes)
    }

    /// The share of all items that are good and fail (20).
    pub fn false_reject(&self, acceptance: [f64; 2]) -> f64 {
        let accepted = acceptance.map(|end| end - self.mean);
        let fails = |x: f64| (normal_cdf((accepted[0] - x) / self.u) + normal_cdf((x - accepted[1]) / self.u)).min(1.0);
        self.over(self.tolerance, accepted, fails)
    }

    /// The widest guard band that still accepts anything.
    pub fn widest_band(&self) -> f64 {
        ((self.tolerance[1] - self.tolerance[0]) / 2.0).min(REACH * self.u)
    }

    /// The guard band that gives this risk. None if it is more than accepting every item would give.
    pub fn band_for(&self, false_accept: f64) -> Option<f64> {
        let farthest = self.tolerance.iter().filter(|end| end.is_finite()).map(|end| (end - self.mean).abs());
        let open = farthest.fold(0.0, f64::max) + 10.0 * (self.sd + self.u);
        root(&|band| self.false_accept(self.guarded(band)) - false_accept, -open, self.widest_band())
    }
}
