//! MI 3592-2017: type tests of measuring instruments.

pub mod channel;
pub mod comparator;
pub mod direct;
pub mod error;
pub mod error_model;
pub mod fit;
pub mod indirect;
pub mod influence;
pub mod multivalued;
mod output;
pub mod radiation_error;
mod readings;
pub mod response;
mod scatter;
mod strokes;
pub mod transfer;
pub mod variation;
