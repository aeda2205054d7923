//! Plots as data: series in their own units, and axes with their ticks.

use crate::diagnostic::Language;
use crate::formula::Math;
use crate::quantity::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

/// More marks than this only blacken the page.
const MOST_POINTS: usize = 400;

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Plot {
    /// The caption.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// What is drawn, from the back to the front.
    pub series: Vec<Series>,
    /// For a chart of shares, which has no series: a bar for each part.
    pub shares: Vec<Share>,
    /// Its areas mean something, so no scale may be logarithmic.
    #[serde(skip)]
    pub is_density: bool,
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Axis {
    /// The quantity's symbol, as Typst maths.
    pub symbol: Math,
    /// Its unit.
    pub unit: String,
    /// Whether the scale is logarithmic.
    pub logarithmic: bool,
    /// The value at its start.
    pub min: f64,
    /// The value at its end.
    pub max: f64,
    /// Each tick's value and label.
    pub ticks: Vec<(f64, String)>,
}

/// How a series is drawn. A `band` is the outline of an area; `crosses` mark failures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Stroke {
    Line,
    Dashed,
    Dots,
    Crosses,
    Band,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Series {
    /// Its name in the key; empty if another series already stands for it.
    pub label: String,
    /// How it is drawn.
    pub stroke: Stroke,
    /// Its points, as [x, y].
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Share {
    /// The part's name.
    pub label: String,
    /// Its symbol as Typst maths, if it goes by one; else empty.
    pub symbol: Math,
    /// Its share, in %.
    pub percent: f64,
    /// That share for display.
    pub shown: String,
}

impl Axis {
    pub fn new(symbol: impl Into<Math>, unit: &str) -> Axis {
        Axis { symbol: symbol.into(), unit: unit.to_owned(), ..Axis::default() }
    }

    /// Whether values from `low` to `high` need a logarithmic scale.
    pub fn spans_decades(low: f64, high: f64) -> bool {
        low > 0.0 && high / low >= 70.0
    }

    fn fit(&mut self, values: impl Iterator<Item = f64>, may_be_logarithmic: bool, language: Language) {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        self.logarithmic = may_be_logarithmic && Axis::spans_decades(low, high);
        let ticks: Vec<Decimal> = if self.logarithmic {
            let (first, last) = ((libm::log10(low) + 1e-9).floor() as i32, (libm::log10(high) - 1e-9).ceil() as i32);
            let stride = (last - first + 9) / 10;
            (0..=(last - first + stride - 1) / stride).map(|step| Decimal::new(1, first + step * stride)).collect()
        } else {
            let size = low.abs().max(high.abs());
            let flat = high - low <= 1e-12 * size;
            let margin = if !flat {
                0.06 * (high - low)
            } else if size > 0.0 {
                0.1 * size
            } else {
                1.0
            };
            let (low, high) = (if low == 0.0 && !flat { low } else { low - margin }, high + margin);
            let exponent = libm::log10((high - low) / 7.0).floor() as i32;
            let unit = Decimal::new(1, exponent).get();
            let step = [1, 2, 5].into_iter().find(|step| (high - low) / (*step as f64 * unit) <= 7.0).unwrap_or(10);
            let (step, exponent) = if step == 10 { (1, exponent + 1) } else { (step, exponent) };
            let size = Decimal::new(step, exponent).get();
            let counts = (low / size).ceil() as i128..=(high / size).floor() as i128;
            (self.min, self.max) = (low, high);
            counts.take(20).map(|count| Decimal::new(count.saturating_mul(step), exponent)).collect()
        };
        self.ticks = ticks.into_iter().map(|tick| (tick.get(), tick.show(language))).collect();
        if let (true, [(first, _), .., (last, _)]) = (self.logarithmic, self.ticks.as_slice()) {
            (self.min, self.max) = (*first, *last);
        }
    }
}

impl Plot {
    pub fn new(x: Axis, y: Axis) -> Plot {
        Plot { x, y, ..Plot::default() }
    }

    pub fn add(&mut self, stroke: Stroke, label: String, points: impl IntoIterator<Item = [f64; 2]>) {
        let drawable = |point: &[f64; 2]| point.iter().all(|value| value.abs() < 1e150);
        let mut points: Vec<[f64; 2]> = points.into_iter().filter(drawable).collect();
        if points.len() > MOST_POINTS && matches!(stroke, Stroke::Dots | Stroke::Crosses) {
            // The extremes of each stretch stay, so thinning hides no outlier.
            points.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let by_height = |a: &&[f64; 2], b: &&[f64; 2]| a[1].total_cmp(&b[1]);
            let stretches = points.chunks(points.len().div_ceil(MOST_POINTS / 2));
            points = stretches
                .flat_map(|all| [all.iter().min_by(by_height), all.iter().max_by(by_height)])
                .flatten()
                .copied()
                .collect();
        }
        if !points.is_empty() {
            self.series.push(Series { label, stroke, points });
        }
    }

    pub fn add_share(&mut self, label: &str, symbol: Math, percent: f64, language: Language) {
        let shown = Decimal::from_f64(percent, 12).rounded_to(-1).show(language);
        self.shares.push(Share { label: label.to_owned(), symbol, percent, shown });
    }

    /// Sets both axes to hold the series.
    pub fn fit(&mut self, language: Language) {
        if !self.series.is_empty() {
            let points = || self.series.iter().flat_map(|series| &series.points);
            self.x.fit(points().map(|point| point[0]), !self.is_density, language);
            self.y.fit(points().map(|point| point[1]), self.x.logarithmic, language);
        }
    }
}
