//! Formulas as a graph of shared operations, and their exact derivatives.

use super::compound::Operations;
use super::{Expr, Function, Operator};
use crate::quantity::{Decimal, Wide};
use std::collections::BTreeMap;

/// A node of a [`Graph`]. Its operands always come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Id(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    Constant([u64; 2]),
    Variable(usize),
    Negate(Id),
    Binary(Operator, Id, Id),
    Call(Function, [Id; 3]),
}

const ZERO: Id = Id(0);
const ONE: Id = Id(1);
/// A derivative of more operations than this helps no reader.
const PRINTED_NODES: usize = 150;

#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    known: BTreeMap<Node, Id>,
    derivatives: BTreeMap<(Id, usize), Id>,
    variables: Vec<String>,
}

impl Graph {
    pub fn new<T: AsRef<str>>(variables: &[T]) -> Graph {
        let variables = variables.iter().map(|name| name.as_ref().to_owned()).collect();
        let mut graph = Graph { nodes: Vec::new(), known: BTreeMap::new(), derivatives: BTreeMap::new(), variables };
        graph.constant(Wide::ZERO);
        graph.constant(Wide::ONE);
        graph
    }

    fn node(&mut self, node: Node) -> Id {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Id(self.nodes.len() - 1)
        })
    }

    fn constant(&mut self, value: impl Into<Wide>) -> Id {
        self.node(Node::Constant(value.into().bits()))
    }

    /// Adds a formula. Its names are the graph's variables, or the nodes in `bound`; any other is undefined.
    pub fn insert(&mut self, formula: &Expr, bound: &[(&str, Id)]) -> Id {
        let operands: Vec<Id> = formula.children().into_iter().map(|child| self.insert(child, bound)).collect();
        match formula {
            Expr::Number(number) | Expr::Measure(number, _) => self.constant(number.wide()),
            Expr::Pi => self.constant(Wide::PI),
            Expr::Name(name) => {
                let variable = self.variables.iter().position(|known| known == name);
                match (bound.iter().find(|(known, _)| known == name), variable) {
                    (Some((_, id)), _) => *id,
                    (_, Some(index)) => self.node(Node::Variable(index)),
                    _ => self.constant(f64::NAN),
                }
            }
            Expr::Negate(_) => self.negated(operands[0]),
            Expr::Binary(operator, ..) => self.binary(*operator, operands[0], operands[1]),
            Expr::Call(function, _) => self.call(*function, &operands),
        }
    }

    /// A constant, and the sum of some variables times their weights.
    pub fn linear(&mut self, constant: Wide, terms: impl Iterator<Item = (Wide, usize)>) -> Id {
        terms.fold(self.constant(constant), |sum, (weight, variable)| {
            let (weight, variable) = (self.constant(weight), self.node(Node::Variable(variable)));
            let term = self.product(weight, variable);
            self.sum(sum, term)
        })
    }

    fn binary(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        self.node(Node::Binary(operator, a, b))
    }

    fn unary(&mut self, function: Function, a: Id) -> Id {
        self.node(Node::Call(function, [a, ZERO, ZERO]))
    }

    fn negated(&mut self, a: Id) -> Id {
        if a == ZERO { ZERO } else { self.node(Node::Negate(a)) }
    }

    fn sum(&mut self, a: Id, b: Id) -> Id {
        if a == ZERO || b == ZERO { a.max(b) } else { self.binary(Operator::Add, a, b) }
    }

    fn product(&mut self, a: Id, b: Id) -> Id {
        match a.min(b) {
            ZERO => ZERO,
            ONE => a.max(b),
            _ => self.binary(Operator::Multiply, a, b),
        }
    }

    fn quotient(&mut self, a: Id, b: Id) -> Id {
        if a == ZERO { ZERO } else { self.binary(Operator::Divide, a, b) }
    }

    fn choice(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        if yes == no { yes } else { self.node(Node::Call(Function::If, [condition, yes, no])) }
    }

    pub fn derivative(&mut self, id: Id, variable: usize) -> Id {
        if let Some(known) = self.derivatives.get(&(id, variable)) {
            return *known;
        }
        let slope = match self.nodes[id.0] {
            Node::Variable(index) if index == variable => ONE,
            Node::Constant(_) | Node::Variable(_) => ZERO,
            Node::Negate(a) => {
                let da = self.derivative(a, variable);
                self.negated(da)
            }
            Node::Binary(operator, a, b) => {
                let slopes = [a, b].map(|operand| self.derivative(operand, variable));
                self.binary_slope(id, operator, [a, b], slopes)
            }
            Node::Call(function, operands) => {
                let slopes = operands.map(|operand| self.derivative(operand, variable));
                if slopes == [ZERO; 3] { ZERO } else { self.call_slope(id, function, operands, slopes) }
            }
        };
        self.derivatives.insert((id, variable), slope);
        slope
    }

    /// Whether the node changes with the variable, be it only by a jump.
    pub fn depends(&self, id: Id, variable: usize) -> bool {
        self.needed(&[id]).iter().zip(&self.nodes).any(|(needed, node)| *needed && *node == Node::Variable(variable))
    }

    /// Marks the nodes that `outputs` are computed from.
    pub(super) fn needed(&self, outputs: &[Id]) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        outputs.iter().for_each(|id| needed[id.0] = true);
        for index in (0..self.nodes.len()).rev() {
            match self.nodes[index] {
                Node::Negate(a) if needed[index] => needed[a.0] = true,
                Node::Binary(_, a, b) if needed[index] => [a, b].iter().for_each(|id| needed[id.0] = true),
                Node::Call(_, all) if needed[index] => all.iter().for_each(|id| needed[id.0] = true),
                _ => {}
            }
        }
        needed
    }

    fn binary_slope(&mut self, value: Id, operator: Operator, [a, b]: [Id; 2], [da, db]: [Id; 2]) -> Id {
        let (from_a, from_b) = match operator {
            Operator::Add => (da, db),
            Operator::Subtract => (da, self.negated(db)),
            Operator::Multiply => (self.product(da, b), self.product(a, db)),
            Operator::Divide => {
                let scaled = self.product(value, db);
                let ratio = self.quotient(scaled, b);
                (self.quotient(da, b), self.negated(ratio))
            }
            Operator::Power => {
                let lowered = match self.nodes[b.0] {
                    Node::Constant(bits) => self.constant(Wide::from_bits(bits) - Wide::ONE),
                    _ => self.binary(Operator::Subtract, b, ONE),
                };
                let power = match lowered {
                    ZERO => ONE,
                    ONE => a,
                    _ => self.binary(Operator::Power, a, lowered),
                };
                let by_base = self.product(b, power);
                // aᵇ·ln a tends to 0 with a, so a power law may pass through the origin.
                let logarithm = self.unary(Function::Ln, a);
                let growth = self.product(value, logarithm);
                let by_exponent = self.choice(value, growth, ZERO);
                (self.product(by_base, da), self.product(by_exponent, db))
            }
            _ => (ZERO, ZERO),
        };
        self.sum(from_a, from_b)
    }

    fn call_slope(&mut self, value: Id, function: Function, [a, b, _]: [Id; 3], [da, db, dc]: [Id; 3]) -> Id {
        let outer = match function {
            Function::If => return self.choice(a, db, dc),
            Function::Min | Function::Max => {
                let first =
                    self.binary(if function == Function::Min { Operator::Less } else { Operator::Greater }, a, b);
                return self.choice(first, da, db);
            }
            Function::Kelvin => return da,
            Function::Sqrt => "0.5/f",
            Function::Abs => "if(a < 0, -1, 1)",
            Function::Exp => "f",
            Function::Ln => "1/a",
            Function::Log10 => "1/(a*ln(10))",
            Function::Sin => "cos(a)",
            Function::Cos => "-sin(a)",
            Function::Tan => "1 + f^2",
            Function::Asin => "1/sqrt(1 - a^2)",
            Function::Acos => "-1/sqrt(1 - a^2)",
            Function::Atan => "1/(1 + a^2)",
            // Rounding and quantiles have no derivative that an error could be carried through.
            _ => return self.constant(f64::NAN),
        };
        let outer = self.insert_text(outer, &[("a", a), ("f", value)]);
        self.product(outer, da)
    }

    /// The node as a formula, in which `named` stands by its name. None if it is too long to print.
    pub fn formula(&self, id: Id, named: (Id, &str)) -> Option<Expr> {
        self.spell(id, named, &mut { PRINTED_NODES })
    }

    fn spell(&self, id: Id, named: (Id, &str), room: &mut usize) -> Option<Expr> {
        *room = room.checked_sub(1)?;
        let mut spell = |id: Id| self.spell(id, named, room);
        Some(match self.nodes[id.0] {
            Node::Variable(index) => Expr::Name(self.variables[index].clone()),
            Node::Constant(bits) if bits == Wide::PI.bits() => Expr::Pi,
            Node::Constant(bits) if Wide::from_bits(bits).get().is_nan() => return None,
            Node::Constant(bits) => Expr::Number(Decimal::from_f64(Wide::from_bits(bits).get(), 15)),
            _ if id == named.0 => Expr::Name(named.1.to_owned()),
            Node::Negate(inner) => match spell(inner)? {
                Expr::Negate(twice) => *twice,
                once => Expr::Negate(Box::new(once)),
            },
            Node::Binary(operator, a, b) => match (operator, spell(a)?, spell(b)?) {
                (Operator::Add, a, Expr::Negate(b)) => Expr::binary(Operator::Subtract, a, *b),
                (operator, a, b) => Expr::binary(operator, a, b),
            },
            Node::Call(function, operands) => {
                let count = if matches!(function, Function::Min | Function::Max) { 2 } else { *function.arity().end() };
                Expr::Call(function, operands[..count].iter().map(|operand| spell(*operand)).collect::<Option<_>>()?)
            }
        })
    }

    /// Adds a formula that the code itself spells.
    pub fn insert_text(&mut self, formula: &str, bound: &[(&str, Id)]) -> Id {
        match super::parse(formula) {
            Ok(tree) => self.insert(&tree, bound),
            Err(_) => self.constant(f64::NAN),
        }
    }
}

impl Operations for Graph {
    type Operand = Id;

    fn number(&mut self, value: f64) -> Id {
        self.constant(value)
    }

    fn operate(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        self.binary(operator, a, b)
    }

    fn apply(&mut self, function: Function, operands: [Id; 3]) -> Id {
        self.node(Node::Call(function, operands))
    }
}
