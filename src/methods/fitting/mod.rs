//! MI 3592 annex А (OST 95 10597 annex Е): the engine under every method that has a `model`.

mod curve;
mod model;
mod report;
mod solve;
mod start;

pub use curve::Curve;
pub use model::{Model, ModelKeys, Named, Start, Written};
pub use report::{Fitting, band, enter_sd_of_mean, exact};
pub use solve::Options;
