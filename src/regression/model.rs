//! A function of `x` and the parameters `a1`, `a2`, ….

use crate::diagnostic::Span;
use crate::formula::{Expr, Graph};

/// The models that go by a name. Those that are not linear find their own starting values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    Proportional,
    Linear,
    Quadratic,
    Cubic,
    Saturation,
    Poisson,
    Energy,
    Anisotropy,
    LogPolynomial,
}

/// What is fitted.
#[derive(Clone, Debug)]
pub struct Model {
    pub tree: Expr,
    /// Their names, ascending by index.
    pub parameters: Vec<String>,
    /// The starting value of each, where the programme gives one.
    pub start: Vec<Option<f64>>,
    pub named: Option<Named>,
    /// Where the programme gives it.
    pub span: Span,
}

impl Model {
    /// `x`, then the parameters.
    pub fn variables(&self) -> Vec<&str> {
        std::iter::once("x").chain(self.parameters.iter().map(String::as_str)).collect()
    }

    /// The derivative by each of these variables in turn, in which `F` stands for the model itself.
    /// None if it is too long to print.
    pub fn derivative(&self, by: &[&str]) -> Option<Expr> {
        let variables = self.variables();
        let mut graph = Graph::new(&variables);
        let value = graph.insert(&self.tree, &[]);
        let mut node = value;
        for name in by {
            node = graph.derivative(node, variables.iter().position(|known| known == name)?);
        }
        graph.formula(node, (value, "F"))
    }

    /// Whether it bends: its slope changes with x.
    pub fn is_curved(&self) -> bool {
        let mut graph = Graph::new(&self.variables());
        let value = graph.insert(&self.tree, &[]);
        let slope = graph.derivative(value, 0);
        graph.depends(slope, 0)
    }
}
