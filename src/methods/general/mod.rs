//! Methods that belong to no one clause: the user's own formulas, and inspection.

pub mod formula;
pub mod inspection;
mod slips;
