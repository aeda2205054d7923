//! Which of the comma and the point is a table's decimal mark. `1,234` alone does not say.

use crate::quantity::{Decimal, Mark, Numeral};

#[derive(Clone, Copy, Debug, Default)]
struct Evidence {
    /// Some cell makes sense only with it as the decimal mark.
    decimal: bool,
    /// Some cell makes sense only with it between digit groups.
    grouping: bool,
}

#[derive(Debug, Default)]
pub struct Marks {
    stated: Option<Mark>,
    comma: Evidence,
    point: Evidence,
    /// Cells are cut at commas, so a comma inside one is as likely to group digits.
    by_commas: bool,
    /// The decimal marks of the numbers that were read.
    pub seen: Vec<Mark>,
}

/// What the whole numbers and the doubtful ones of a column look like.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    largest_whole: f64,
    largest_doubtful: f64,
    /// Whether a doubtful one has a comma, and whether one has a point.
    doubtful_marks: [bool; 2],
}

/// Near enough to compare sizes by, and much quicker than the exact value.
fn size(number: Decimal) -> f64 {
    match (i64::try_from(number.mantissa), number.exponent) {
        (Ok(whole), 0) => whole.abs() as f64,
        (Ok(thousandths), -3) => thousandths.abs() as f64 / 1e3,
        _ => number.get().abs(),
    }
}

fn mark_of(numeral: &Numeral) -> Option<Mark> {
    [Mark::Comma, Mark::Point].into_iter().find(|mark| numeral.has(*mark))
}

impl Marks {
    pub fn new(stated: Option<Mark>, by_commas: bool) -> Marks {
        Marks { stated, by_commas, ..Marks::default() }
    }

    fn evidence(&self, mark: Mark) -> Evidence {
        if mark == Mark::Comma { self.comma } else { self.point }
    }

    #[inline]
    pub fn observe(&mut self, numeral: &Numeral, sizes: &mut Sizes) {
        let Some(mark) = mark_of(numeral) else {
            sizes.largest_whole = sizes.largest_whole.max(numeral.value().map_or(0.0, size));
            return;
        };
        let decimal = match (numeral.read(mark), numeral.read(mark.other())) {
            (Some(small), Some(_)) => {
                sizes.doubtful_marks[usize::from(mark == Mark::Point)] = true;
                return sizes.largest_doubtful = sizes.largest_doubtful.max(size(small));
            }
            (Some(_), None) => mark,
            (None, Some(_)) => mark.other(),
            (None, None) => return,
        };
        let (own, other) = if decimal == Mark::Comma {
            (&mut self.comma, &mut self.point)
        } else {
            (&mut self.point, &mut self.comma)
        };
        own.decimal |= numeral.has(decimal);
        other.grouping |= numeral.has(decimal.other());
    }

    /// None if it is no number. An error holds the two readings between which nothing decides.
    #[inline]
    pub fn read(&mut self, numeral: &Numeral, sizes: Sizes) -> Result<Option<Decimal>, [Decimal; 2]> {
        let Some((number, mark)) = self.decide(numeral, sizes)? else { return Ok(None) };
        if let Some(mark) = mark.filter(|mark| !self.seen.contains(mark)) {
            self.seen.push(mark);
        }
        Ok(Some(number))
    }

    /// The number and the decimal mark in it.
    #[inline]
    fn decide(&self, numeral: &Numeral, sizes: Sizes) -> Result<Option<(Decimal, Option<Mark>)>, [Decimal; 2]> {
        let with = |mark: Mark| numeral.read(mark).map(|number| (number, numeral.has(mark).then_some(mark)));
        let (None, Some(mark)) = (self.stated, mark_of(numeral)) else {
            return Ok(with(self.stated.unwrap_or(Mark::Point)));
        };
        let (Some(small), Some(large)) = (with(mark), with(mark.other())) else {
            return Ok(with(mark).or(with(mark.other())));
        };
        let (own, other) = (self.evidence(mark), self.evidence(mark.other()));
        // 980 and 1,047 in one column are more likely neighbours than three orders apart.
        let straddles =
            (100.0..1000.0).contains(&sizes.largest_whole) && sizes.largest_doubtful < sizes.largest_whole / 2.0;
        match (own.decimal, own.grouping) {
            // Of 2.010 and 1,001 in one column, either may be the thousands.
            (false, false) if sizes.doubtful_marks == [true; 2] && !self.by_commas => Err([small.0, large.0]),
            (true, false) => Ok(Some(small)),
            (false, true) => Ok(Some(large)),
            (false, false) if self.by_commas && mark == Mark::Point && !other.decimal => Ok(Some(small)),
            (false, false) if !(other.decimal || straddles || self.by_commas) => Ok(Some(small)),
            _ => Err([small.0, large.0]),
        }
    }
}
