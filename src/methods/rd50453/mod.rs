//! RD 50-453-84: an instrument's error in its real operating conditions.

mod conditions;
mod coverage;
mod dynamic;
mod law;
pub mod moments;
mod stability;
pub mod worst_case;
