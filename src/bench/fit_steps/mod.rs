//! A fit on the worksheet: MI 3592 annex А (OST 95 10597 annex Е), under every method that has a `model`.

mod model;
mod report;
mod weights;

pub use model::{ModelKeys, Options, Start, Written, named_model, read_model};
pub use report::{Fitting, band, exact, warn_outside};
pub use weights::{enter_sd_of_mean, enter_sds, sd_columns};
