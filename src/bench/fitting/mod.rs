//! A fit on the worksheet: MI 3592 annex А (OST 95 10597 annex Е), under every method that has a `model`.

mod annex;
mod band;
mod covariance;
mod function;
mod model;
mod plots;
mod report;
mod units;
mod weights;

pub use annex::{ANNEX_A, ANNEX_E, Annex};
pub use band::Fitted;
pub use function::{enter_slope, through_nodes};
pub use model::{ModelKeys, Options, Start, Written, named_model, read_model};
pub use report::Fitting;
pub use weights::{MeanClauses, enter_sd_of_mean, enter_sds, sd_columns};
