//! Fits a model to observations with errors in both variables (MI 3592, annex А). It prints nothing.

mod centring;
mod curve;
mod model;
mod observations;
mod solve;
mod start;

pub use curve::Curve;
pub use model::{Model, Named};
pub use observations::Observations;
pub use solve::{Estimator, solve};
