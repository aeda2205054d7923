//! A broken line through the points of a table.

use crate::diagnostic::{Message, msg};
use crate::quantity::{Wide, compare};

/// Its points, ascending.
pub struct BrokenLine(Vec<[Wide; 2]>);

impl BrokenLine {
    pub fn through(xs: &[Wide], ys: &[Wide]) -> Result<BrokenLine, Message> {
        if xs.len() != ys.len() {
            return Err(msg!("formula-unequal-columns"));
        }
        let mut points: Vec<[Wide; 2]> = xs.iter().zip(ys).map(|(x, y)| [*x, *y]).collect();
        points.sort_by(|a, b| a[0].get().total_cmp(&b[0].get()));
        match points.windows(2).find(|pair| pair[0][0] == pair[1][0]) {
            Some(pair) => Err(msg!("interpolate-twice", x = pair[0][0].get())),
            None => Ok(BrokenLine(points)),
        }
    }

    /// The two points around `x`; none beyond the table.
    pub fn around(&self, x: Wide) -> Option<[[Wide; 2]; 2]> {
        let above = self.0.partition_point(|point| compare(point[0].get(), x.get()).is_lt()).max(1);
        let pair = [*self.0.get(above - 1)?, *self.0.get(above)?];
        compare(pair[0][0].get(), x.get()).is_le().then_some(pair)
    }

    /// It is undefined, and no error, while `x` or the table is.
    pub fn at(&self, x: Wide) -> Result<Wide, Message> {
        let ends = [self.0.first(), self.0.last()].map(|end| end.map_or(f64::NAN, |point| point[0].get()));
        if x.get().is_nan() || ends.iter().any(|end| end.is_nan()) {
            return Ok(Wide::NAN);
        }
        let outside = || msg!("interpolate-outside", x = x.get(), low = ends[0], high = ends[1]);
        let [[x1, y1], [x2, y2]] = self.around(x).ok_or_else(outside)?;
        Ok(y1 + (y2 - y1) * (x - x1) / (x2 - x1))
    }
}
