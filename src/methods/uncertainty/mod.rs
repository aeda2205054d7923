//! Measurement uncertainty: the annexes of MI 2453, and JCGM 100, 101 and 106.

pub mod budget;
pub mod compliance;
pub mod homogeneity;
mod interval;
pub mod radiation;
pub mod risk;
