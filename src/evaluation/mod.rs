//! Runs the methods: each characteristic in order and for each sample, gathered into a record.

mod conclusion;
mod order;
mod registry;
mod run;
mod setting;

pub use registry::{METHODS, find, programme_schema};
pub use run::{Evaluation, Purpose, Request, evaluate};
