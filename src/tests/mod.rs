//! Tests of the parts that the binary does not show alone. `tests/` runs the product itself.

mod encodings;
mod escaping;
mod formulas;
mod fuzz;
mod journals;
mod numbers;
mod planted;
mod printed;
mod shared;
mod statistics;
mod trial;
mod units;
mod yaml;

use proptest::test_runner::{Config, RngSeed};
use trial::Trial;

fn seeded() -> Config {
    Config { cases: 500, rng_seed: RngSeed::Fixed(3592), failure_persistence: None, ..Config::default() }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not within {within} of {expected}");
}
