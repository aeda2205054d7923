//! A graph compiled to a straight list of operations, run for one point or for a block of them.

use super::graph::Node;
use super::scalar::Scalar;
use super::{Expr, Function, Graph, Id, Operator};
use crate::quantity::Wide;

/// Rows evaluated together: enough to vectorise, few enough to stay in cache.
const BLOCK: usize = 256;

#[derive(Clone, Debug)]
pub struct Program {
    steps: Vec<Node>,
    outputs: Vec<usize>,
}

/// What a variable holds for the rows of a block.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Same(f64),
    Each(&'a [f64]),
}

impl Graph {
    pub fn compile(&self, outputs: &[Id]) -> Program {
        let (mut steps, mut moved) = (Vec::new(), vec![Id(0); self.nodes.len()]);
        for (index, _) in self.needed(outputs).into_iter().enumerate().filter(|(_, needed)| *needed) {
            moved[index] = Id(steps.len());
            steps.push(match self.nodes[index] {
                Node::Negate(a) => Node::Negate(moved[a.0]),
                Node::Binary(operator, a, b) => Node::Binary(operator, moved[a.0], moved[b.0]),
                Node::Call(function, all) => Node::Call(function, all.map(|id| moved[id.0])),
                leaf => leaf,
            });
        }
        Program { steps, outputs: outputs.iter().map(|id| moved[id.0].0).collect() }
    }
}

impl Program {
    /// A formula of one variable, followed by its first `derivatives` derivatives.
    pub fn of(formula: &Expr, variable: &str, derivatives: usize) -> Program {
        let mut graph = Graph::new(&[variable]);
        let mut outputs = vec![graph.insert(formula, &[])];
        for order in 0..derivatives {
            outputs.push(graph.derivative(outputs[order], 0));
        }
        graph.compile(&outputs)
    }

    /// Every output at one point.
    pub fn run<T: Scalar>(&self, variables: &[T]) -> Vec<T> {
        let mut values: Vec<T> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            values.push(match *step {
                Node::Constant(bits) => T::constant(Wide::from_bits(bits)),
                Node::Variable(index) => variables[index],
                Node::Negate(a) => -values[a.0],
                Node::Binary(operator, a, b) => values[a.0].binary(operator, values[b.0]),
                Node::Call(function, all) => T::call(function, all.map(|id| values[id.0])),
            });
        }
        self.outputs.iter().map(|index| values[*index]).collect()
    }

    /// The first output of a program of one variable.
    pub fn at<T: Scalar>(&self, x: T) -> T {
        self.run(&[x])[0]
    }

    /// Every output at `rows` points, written to `out` one whole output after another.
    pub fn run_rows(&self, variables: &[Operand], rows: usize, out: &mut [f64]) {
        let mut registers = vec![[0.0; BLOCK]; self.steps.len()];
        let is_output = |step: &Node| self.outputs.iter().any(|index| self.steps[*index] == *step);
        for start in (0..rows).step_by(BLOCK) {
            let count = BLOCK.min(rows - start);
            for (index, step) in self.steps.iter().enumerate() {
                let (done, rest) = registers.split_at_mut(index);
                let target = &mut rest[0][..count];
                // A column is read where it lies.
                let held = |id: Id| match self.steps[id.0] {
                    Node::Variable(index) if let Operand::Each(values) = variables[index] => {
                        &values[start..start + count]
                    }
                    _ => &done[id.0][..count],
                };
                match *step {
                    // No step writes over another's register.
                    Node::Constant(_) if start > 0 => {}
                    Node::Constant(bits) => target.fill(Wide::from_bits(bits).get()),
                    Node::Variable(index) => match variables[index] {
                        Operand::Same(value) => target.fill(value),
                        Operand::Each(values) if is_output(step) => {
                            target.copy_from_slice(&values[start..start + count])
                        }
                        Operand::Each(_) => {}
                    },
                    Node::Negate(a) => apply(target, held(a), held(a), |a, _| -a),
                    Node::Binary(operator, a, b) => {
                        let (a, b) = (held(a), held(b));
                        // Spelt out so that each loop is compiled, and vectorised, for its own operator.
                        match operator {
                            Operator::Add => apply(target, a, b, |a, b| a + b),
                            Operator::Subtract => apply(target, a, b, |a, b| a - b),
                            Operator::Multiply => apply(target, a, b, |a, b| a * b),
                            Operator::Divide => apply(target, a, b, |a, b| a / b),
                            Operator::Power => apply(target, a, b, f64::power),
                            _ => apply(target, a, b, |a, b| a.binary(operator, b)),
                        }
                    }
                    Node::Call(Function::Sqrt, [a, ..]) => apply(target, held(a), held(a), |a, _| a.sqrt()),
                    Node::Call(function, all) => {
                        for (row, slot) in target.iter_mut().enumerate() {
                            *slot = f64::call(function, all.map(|id| held(id)[row]));
                        }
                    }
                }
            }
            for (position, index) in self.outputs.iter().enumerate() {
                out[position * rows + start..][..count].copy_from_slice(&registers[*index][..count]);
            }
        }
    }
}

fn apply(target: &mut [f64], a: &[f64], b: &[f64], each: impl Fn(f64, f64) -> f64) {
    for ((slot, a), b) in target.iter_mut().zip(a).zip(b) {
        *slot = each(*a, *b);
    }
}
