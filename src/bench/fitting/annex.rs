//! Two standards give the same fit under different numbers. A protocol cites the one that its method follows.

use crate::bench::prelude::*;

/// The clause of each step of a fit.
#[derive(Clone, Copy)]
pub struct Annex {
    /// Of a model that has no formula of its own in the standard.
    pub model: Clause,
    pub condition: Clause,
    pub weights: Clause,
    pub shifts: Clause,
    pub adequacy: Clause,
    /// Whether a model that misses it is rejected even when its form counts as known.
    pub always_rejects: bool,
    pub normal_matrix: Clause,
    pub covariance: Clause,
    /// The coverage factor of a known model.
    pub known_k: (f64, Clause),
    pub student_k: Clause,
    pub uncertainty: Clause,
    pub expanded: Clause,
    /// None if the standard does not test the parameters.
    pub significance: Option<Clause>,
    pub band: Clause,
}

pub const ANNEX_A: Annex = Annex {
    model: MI.at("(А.1)"),
    condition: MI.at("(А.4)"),
    weights: MI.at("(А.5)"),
    shifts: MI.at("(А.6)"),
    adequacy: MI.at("(А.7)"),
    always_rejects: false,
    normal_matrix: MI.at("(А.9)"),
    covariance: MI.at("(А.8)"),
    known_k: (2.0, MI.at("А.7")),
    student_k: MI.at("А.7"),
    uncertainty: MI.at("(А.10)"),
    expanded: MI.at("(А.11)"),
    significance: Some(MI.at("(А.14)")),
    band: MI.at("(А.12)").rebuilt(),
};

/// (Е.4) takes a root that has no place in it, and (Е.5) omits the divisor n − m: both are read as in annex А.
pub const ANNEX_E: Annex = Annex {
    model: OST.at("(7.1)"),
    condition: OST.at("(Е.2)"),
    weights: OST.at("(Е.3)"),
    shifts: OST.at("(Е.4)").decided(),
    adequacy: OST.at("(Е.5)").decided(),
    always_rejects: true,
    normal_matrix: OST.at("(Е.8)"),
    covariance: OST.at("(Е.6), (Е.7)"),
    known_k: (1.96, OST.at("(Е.9)")),
    student_k: OST.at("(Е.10)"),
    uncertainty: OST.at("(Е.6)"),
    expanded: OST.at("(Е.6)"),
    significance: None,
    band: OST.at("(Е.7)"),
};
