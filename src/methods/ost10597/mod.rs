//! OST 95 10597-2005: certification of reference materials by comparison with those of a higher class.

pub mod bias;
pub mod bracketing;
pub mod calibration;
pub mod differential;
mod material;
pub mod proportion;
pub mod traceability;
