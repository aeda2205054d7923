//! Results that remember the elementary inputs which they come from.
//!
//! Each elementary input is a variable of unit SD. A result holds its sensitivity to each, so two results that share
//! an input know their covariance (JCGM 100, F.1.2.3). It also holds its model, for Monte Carlo to run through.

mod chain;
mod elementary;
mod joint;
mod uncertain;

pub use chain::Chain;
pub use elementary::{Cells, Elementary, Key, Partner};
pub use joint::{Independent, Joint};
pub use uncertain::Uncertain;
