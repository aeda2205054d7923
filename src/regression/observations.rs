//! What a model is fitted to.

use crate::quantity::Wide;

/// A pair of values at each point, with what is known of their errors.
#[derive(Clone)]
pub struct Observations {
    pub x: Vec<Wide>,
    pub y: Vec<Wide>,
    /// The SD of each y. Without it every weight is 1.
    pub sd_y: Option<Vec<Wide>>,
    /// The variance of each x, inhomogeneity included.
    pub variance_x: Option<Vec<Wide>>,
}
