//! Maths as it is read: a tree that belongs to no renderer. Typst's source and Word's equations are both written from it.

mod notation;
mod tree;
mod typst;

pub(crate) use notation::math;
pub use notation::spelt;
pub use tree::{Accent, Bracket, Large, Math, Node, Scripts, Space, greek};
pub use typst::quoted;
