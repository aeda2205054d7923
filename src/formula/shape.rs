//! Questions about a formula's form, by which a slip with per cent or with rounding is found.

use super::{Expr, Function, Operator};
use crate::quantity::compare;

impl Expr {
    /// The operands that are in the unit of the whole: the terms of a sum, the branches of a choice.
    pub fn like_operands(&self) -> Vec<&Expr> {
        match self {
            Expr::Negate(inner) => vec![inner],
            Expr::Binary(Operator::Add | Operator::Subtract, a, b) => vec![a, b],
            Expr::Call(Function::Round, arguments) => vec![&arguments[0]],
            Expr::Call(Function::If, arguments) => arguments.iter().skip(1).collect(),
            Expr::Call(Function::Steps, arguments) => {
                arguments.iter().step_by(2).skip(1).chain(arguments.last()).collect()
            }
            Expr::Call(
                Function::Abs
                | Function::Min
                | Function::Max
                | Function::Mean
                | Function::Sd
                | Function::Sum
                | Function::First
                | Function::Last,
                arguments,
            ) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Whether the whole passes the test, or any part that is in its unit.
    pub fn any_alike(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.like_operands().into_iter().any(|operand| operand.any_alike(test))
    }

    /// Whether its value is one of the bare numbers in it, or their sum: `1.5`, `if(x < 1; 5; 2)`.
    pub fn gives_bare_number(&self) -> bool {
        let is_leaf = |part: &Expr| part.like_operands().is_empty();
        !self.any_alike(&|part| is_leaf(part) && !matches!(part, Expr::Number(_)))
            && self.any_alike(&|part| matches!(part, Expr::Number(number) if number.mantissa != 0))
    }

    /// The factors of a product or a quotient, each with whether it divides.
    pub fn factors(&self) -> Vec<(&Expr, bool)> {
        let Expr::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b) = self else {
            return vec![(self, false)];
        };
        let right =
            b.factors().into_iter().map(|(factor, divides)| (factor, divides != (*operator == Operator::Divide)));
        a.factors().into_iter().chain(right).collect()
    }

    /// Whether it is a product with this bare factor, or a quotient by its inverse.
    pub fn has_factor(&self, wanted: f64) -> bool {
        let is_wanted = |(factor, divides): &(&Expr, bool)| {
            let Expr::Number(own) = factor else { return false };
            compare(if *divides { 1.0 / own.get() } else { own.get() }, wanted).is_eq()
        };
        let factors = self.factors();
        factors.len() > 1 && factors.iter().any(is_wanted)
    }
}
