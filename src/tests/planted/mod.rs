//! A fault that is planted well past the limit never conforms, and a sound instrument does.

mod setups;

pub use setups::SETUPS;

use super::{Trial, seeded};
use crate::evaluation::{METHODS, Purpose};
use crate::record::Verdict;
use proptest::prelude::*;
use std::collections::BTreeSet;

const POINTS: [f64; 5] = [5.0, 25.0, 50.0, 75.0, 95.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The value, or the mean at one point, is off.
    Shift,
    /// The SD at one point is as large.
    Scatter,
    /// The two strokes at one point are off in opposite directions.
    Strokes,
}

/// A made-up instrument. Its errors are in units of its limit.
#[derive(Clone, Debug)]
pub struct Instrument {
    pub fault: Option<Fault>,
    /// The size of the fault, with its sign, and the point that has it.
    size: f64,
    point: usize,
    /// Each gives two readings, one above the mean and one as far below.
    noise: Vec<f64>,
}

impl Instrument {
    /// One that does not depend on a seed.
    pub fn typical(fault: Option<Fault>) -> Instrument {
        Instrument { fault, size: 2.0, point: 1, noise: vec![0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 0.9, 1.1, 1.4, 2.0] }
    }

    fn size_of(&self, fault: Fault) -> f64 {
        if self.fault == Some(fault) { self.size } else { 0.0 }
    }

    /// The error of a single value: a little, if it is sound.
    fn error(&self) -> f64 {
        if self.fault == Some(Fault::Shift) { self.size } else { self.size / 20.0 }
    }

    /// Twenty errors with a mean of 0, and an SD of 1/40 unless the scatter is at fault.
    fn scatter(&self, faulty: bool) -> impl Iterator<Item = f64> {
        let sd = (self.noise.iter().map(|each| 2.0 * each * each).sum::<f64>() / 19.0).sqrt();
        let wanted = if faulty && self.fault == Some(Fault::Scatter) { self.size } else { 0.025 };
        self.noise.iter().flat_map(move |each| [each, &-each].map(|own| own * wanted / sd))
    }

    /// A table of twenty rows, each made from the error of that reading.
    fn series(&self, heading: &str, row: impl Fn(f64) -> String) -> String {
        self.scatter(true).fold(format!("{heading}\n"), |table, noise| table + &row(self.error() + noise) + "\n")
    }

    /// A table of twenty readings at each point, ten on each stroke. `reading` takes the point and the error there.
    fn points(&self, key: &str, reading: impl Fn(f64, f64) -> f64) -> String {
        let mut table = format!("{key},reading{}\n", if key == "reference" { ",direction" } else { "" });
        for (point, x) in POINTS.into_iter().enumerate() {
            let own = |fault| if point == self.point { self.size_of(fault) } else { 0.0 };
            for (row, noise) in self.scatter(point == self.point).enumerate() {
                let (stroke, sign) = if row < 10 { (",up", 1.0) } else { (",down", -1.0) };
                let value = reading(x, noise + own(Fault::Shift) + sign * own(Fault::Strokes));
                table += &format!("{x},{value:.5}{}\n", if key == "reference" { stroke } else { "" });
            }
        }
        table
    }
}

/// One way to test an instrument.
pub struct Setup {
    /// The faults that its limits cover.
    pub faults: &'static [Fault],
    pub trial: fn(&Instrument) -> Trial,
}

fn instruments() -> impl Strategy<Value = Instrument> {
    let size = prop_oneof![1.5..3.0, -3.0..-1.5];
    let parts = (size, 0..POINTS.len(), prop::collection::vec(0.1..2.0, 10));
    parts.prop_map(|(size, point, noise)| Instrument { fault: None, size, point, noise })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20, max_shrink_iters: 0, ..seeded() })]

    #[test]
    fn a_sound_instrument_conforms(instrument in instruments()) {
        for trial in SETUPS.iter().map(|setup| (setup.trial)(&instrument)) {
            let record = trial.record(Purpose::Protocol);
            prop_assert_eq!(record.verdict, Verdict::Conforms, "{}: {:?}", trial.keys, record.warnings);
        }
    }

    #[test]
    fn a_fault_past_the_limit_never_conforms(instrument in instruments()) {
        for (setup, fault) in SETUPS.iter().flat_map(|setup| setup.faults.iter().map(move |fault| (setup, *fault))) {
            let trial = (setup.trial)(&Instrument { fault: Some(fault), ..instrument.clone() });
            prop_assert!(trial.record(Purpose::Protocol).verdict < Verdict::Conforms, "{:?} in {}", fault, trial.keys);
        }
    }
}

#[test]
fn every_method_that_judges_has_a_setup() {
    let records = SETUPS.iter().map(|setup| (setup.trial)(&Instrument::typical(None)).record(Purpose::Plan));
    let covered: BTreeSet<String> = records.map(|record| record.characteristics[0].method.to_string()).collect();
    // A fit and a risk have no limit.
    assert_eq!(
        covered,
        METHODS.iter().map(|entry| entry.name.to_owned()).filter(|name| name != "fit" && name != "risk").collect()
    );
}
