//! The test programme: YAML with source positions, the keys common to all methods, and validation.

mod anchors;
mod common;
mod data_keys;
mod deserializer;
mod each;
mod expression;
mod groups;
mod head;
mod limit;
mod load;
mod marks;
mod node;
mod parameters;
mod particulars;
mod procedure;
pub mod schema;
mod standard;
mod traps;
mod values;
mod yaml;

pub use common::{Checkpoints, Common};
pub use data_keys::{ColumnChoice, Data, DataKeys, Layout, Separator, Split};
pub use each::Each;
pub use expression::{Bound, Formula};
pub use groups::{Detail, Document, GroupKeys, ResultColumn, ResultKeys};
pub use head::{Acceptance, Compare, Decision, Head};
pub use limit::{Allowed, DataSheet, Form, Limit, Loose, Scale, Tolerance};
pub use load::{Draft, Entries, Programme};
pub use node::{Node, Value, flag};
pub use parameters::{Declared, Parameter, Unset};
pub use particulars::{Instrument, Laboratory, Particulars, Signature};
pub use standard::{Part, Reference, Standard};
pub use values::{Date, Datum, Link, Linked, Located, Number, OneOrMany, Text, span_text};
#[cfg(test)]
pub use yaml::parse as parse_yaml;
pub use yaml::read as read_yaml;
