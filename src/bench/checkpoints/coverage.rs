//! A claim covers only what was tested: the points must span the range that it is made for.

use crate::bench::prelude::*;
use crate::programme::span_text;
use crate::quantity::{Decimal, compare};
use crate::worksheet::with_unit;

/// The share of the measuring range that may stay untested at either end. The recommended checkpoints leave 5 %.
const UNTESTED_SHARE: f64 = 0.25;
/// The most by which a test may stop short of an end of a working range, as a share of its width.
const WORKING_SHARE: f64 = 0.05;

/// A range that a characteristic is stated for.
struct Claim<'a> {
    range: [Datum; 2],
    unit: &'a Unit,
    /// How much may stay untested at each end.
    slack: [f64; 2],
    requirement: Requirement,
}

/// The least and the largest value; undefined if there are none.
pub fn extremes(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values.into_iter().fold([f64::NAN; 2], |[low, high], value| [low.min(value), high.max(value)])
}

impl Claim<'_> {
    fn is_missed_by(&self, [first, last]: [f64; 2]) -> bool {
        let gaps = [first - self.range[0].get(), self.range[1].get() - last];
        first.is_finite() && gaps.into_iter().zip(self.slack).any(|(gap, slack)| compare(gap, slack).is_gt())
    }

    /// Checkpoints that were planned so are the programme's own choice, and the conclusion then names their span.
    fn state(self, sheet: &mut Worksheet, tested: [f64; 2], planned: &[Datum]) {
        let (missed, as_planned) =
            (self.is_missed_by(tested), self.is_missed_by(extremes(planned.iter().map(Datum::get))));
        let [first, last] = tested.map(|end| Decimal::significant(end, 7).show(sheet.language()));
        let span = with_unit(format!("{first} … {last}"), self.unit);
        let range = with_unit(span_text(&self.range, sheet.language()), self.unit);
        let warning = msg!("warning-range-not-covered", span = &span, range = range);
        sheet.require(self.requirement.only_advice_if(as_planned), Finding::unmet_if(missed, warning));
        if missed {
            sheet.confine_claim(span);
        }
    }
}

impl Bench<'_> {
    /// `tested` is the least and the largest value of the measured quantity at which there is a result.
    pub fn require_range_covered(&self, sheet: &mut Worksheet, tested: [f64; 2], planned: &[Datum]) {
        let Some(range @ [low, high]) = self.range else { return };
        let requirement =
            Requirement::of_readings(Code::RangeNotCovered, MI.at("6.1.6").decided(), msg!("need-range-covered"));
        let slack = [UNTESTED_SHARE * (high.get() - low.get()); 2];
        Claim { range, unit: &self.unit, slack, requirement }.state(sheet, tested, planned);
    }

    /// The tests of an influence quantity must reach both ends of its working range.
    pub fn require_working_range_covered(
        &self,
        sheet: &mut Worksheet,
        (range, unit): ([Datum; 2], &Unit),
        tested: [f64; 2],
        planned: &[Datum],
    ) -> Result<()> {
        let width = range[1].get() - range[0].get();
        let slack = |end: Datum| self.reach(end.get(), width).map(|reach| reach.min(WORKING_SHARE * width));
        let requirement = Requirement::of_readings(Code::RangeNotCovered, MI.at("9.4.1"), msg!("need-working-range"));
        Claim { range, unit, slack: [slack(range[0])?, slack(range[1])?], requirement }.state(sheet, tested, planned);
        Ok(())
    }
}
