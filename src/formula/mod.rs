//! The formula language. One tree is evaluated, differentiated, checked for units and typeset.

mod array;
mod complex;
mod compound;
mod dimension;
mod graph;
mod interpolation;
mod math;
mod names;
mod parser;
mod program;
mod scalar;
mod shape;
mod symbols;
mod temperature;
mod tree;
mod typeset;

pub use array::Array;
pub use dimension::{Dimensions, Factor};
pub use graph::{Graph, Id};
pub(crate) use math::math;
pub use math::{Accent, Large, Math, Node, Scripts, Space, quoted, spelt};
pub use names::{evaluation_order, is_identifier};
pub use parser::{bare_units, parse};
pub use program::{Operand, Program};
pub use symbols::{mean_of, plain_symbol, symbol_for};
pub use temperature::Scales;
pub use tree::{Expr, Function, Operator};
pub use typeset::{Piece, Typesetter, followed_by};
