//! Functions of any number of operands, made of the simple operations, so that values and derivatives share one definition.

use super::scalar::Scalar;
use super::{Function, Operator};
use crate::quantity::Wide;

/// The simple operations on values, or on the nodes of a graph.
pub trait Operations {
    type Operand: Copy;
    fn number(&mut self, value: f64) -> Self::Operand;
    fn operate(&mut self, operator: Operator, a: Self::Operand, b: Self::Operand) -> Self::Operand;
    fn apply(&mut self, function: Function, operands: [Self::Operand; 3]) -> Self::Operand;

    fn sum_of(&mut self, operands: &[Self::Operand]) -> Self::Operand {
        operands[1..].iter().fold(operands[0], |sum, next| self.operate(Operator::Add, sum, *next))
    }

    fn sum_over(&mut self, operands: &[Self::Operand], divisor: usize) -> Self::Operand {
        let (sum, divisor) = (self.sum_of(operands), self.number(divisor as f64));
        self.operate(Operator::Divide, sum, divisor)
    }

    /// A call of any function on one row.
    fn call(&mut self, function: Function, operands: &[Self::Operand]) -> Self::Operand {
        let zero = self.number(0.0);
        match function {
            Function::Min | Function::Max => {
                operands[1..].iter().fold(operands[0], |best, next| self.apply(function, [best, *next, zero]))
            }
            Function::Sum => self.sum_of(operands),
            Function::Mean => self.sum_over(operands, operands.len()),
            Function::Sd => {
                let mean = self.sum_over(operands, operands.len());
                let square = |operand: &Self::Operand| {
                    let deviation = self.operate(Operator::Subtract, *operand, mean);
                    self.operate(Operator::Multiply, deviation, deviation)
                };
                let squares: Vec<_> = operands.iter().map(square).collect();
                let variance = self.sum_over(&squares, operands.len() - 1);
                self.apply(Function::Sqrt, [variance, zero, zero])
            }
            Function::Steps => self.steps(operands[0], &operands[1..operands.len() - 1], operands[operands.len() - 1]),
            _ => self.apply(function, std::array::from_fn(|at| operands.get(at).copied().unwrap_or(zero))),
        }
    }

    /// `stages` alternate an inclusive upper end and the value up to it. Ends that do not ascend leave it undefined.
    fn steps(&mut self, x: Self::Operand, stages: &[Self::Operand], beyond: Self::Operand) -> Self::Operand {
        let (stages, undefined) = (stages.as_chunks::<2>().0, self.number(f64::NAN));
        let chosen = stages.iter().rfold(beyond, |above, [end, value]| {
            let is_within = self.operate(Operator::AtMost, x, *end);
            self.apply(Function::If, [is_within, *value, above])
        });
        stages.windows(2).fold(chosen, |value, pair| {
            let ascends = self.operate(Operator::Less, pair[0][0], pair[1][0]);
            self.apply(Function::If, [ascends, value, undefined])
        })
    }
}

/// The operations on numbers themselves.
pub struct Values;

impl Operations for Values {
    type Operand = Wide;

    fn number(&mut self, value: f64) -> Wide {
        Wide::new(value)
    }

    fn operate(&mut self, operator: Operator, a: Wide, b: Wide) -> Wide {
        a.binary(operator, b)
    }

    fn apply(&mut self, function: Function, operands: [Wide; 3]) -> Wide {
        Wide::call(function, operands)
    }
}
