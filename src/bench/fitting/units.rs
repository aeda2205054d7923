//! The units of a model's parameters, which follow from those of x and y.

use crate::formula::{Expr, Function, Operator};
use crate::quantity::{Unit, Wide};
use crate::regression::Model;
use std::collections::BTreeMap;

/// The names whose units are known so far.
struct Known(BTreeMap<String, Unit>);

/// The unit of each parameter; a plain number where the formula does not settle it.
pub fn of_parameters(model: &Model, x: &Unit, y: &Unit) -> Vec<Unit> {
    let mut known = Known(BTreeMap::from([("x".to_owned(), x.clone())]));
    // One parameter's unit may follow only from another's.
    for _ in &model.parameters {
        known.expect(&model.tree, Some(y));
    }
    model.parameters.iter().map(|name| known.0.remove(name).unwrap_or_default()).collect()
}

/// The value of an exponent that is a number.
fn constant(exponent: &Expr) -> Option<f64> {
    exponent.names().is_empty().then(|| exponent.at(Wide::ZERO).get())
}

fn keeps_unit(function: Function) -> bool {
    matches!(function, Function::Abs | Function::Min | Function::Max)
}

impl Known {
    fn unit_of(&self, node: &Expr) -> Option<Unit> {
        match node {
            Expr::Name(name) => self.0.get(name).cloned(),
            Expr::Negate(inner) => self.unit_of(inner),
            // In `x - 20` the number takes the unit of x.
            Expr::Binary(Operator::Add | Operator::Subtract, a, b) => {
                [a, b].into_iter().filter_map(|side| self.unit_of(side)).min_by_key(Unit::is_none)
            }
            Expr::Binary(Operator::Multiply, a, b) => Some(self.unit_of(a)?.times(&self.unit_of(b)?)),
            Expr::Binary(Operator::Divide, a, b) => Some(self.unit_of(a)?.per(&self.unit_of(b)?)),
            Expr::Binary(Operator::Power, base, exponent) => Some(self.unit_of(base)?.power(constant(exponent)?)),
            Expr::Call(Function::Sqrt, all) => Some(self.unit_of(&all[0])?.power(0.5)),
            Expr::Call(function, all) if keeps_unit(*function) => {
                all.iter().filter_map(|each| self.unit_of(each)).min_by_key(Unit::is_none)
            }
            Expr::Call(Function::If, all) => self.unit_of(&all[1]),
            _ => Some(Unit::NONE),
        }
    }

    /// Gives units to the parameters under `node`, which must come out in `wanted` if that is known.
    fn expect(&mut self, node: &Expr, wanted: Option<&Unit>) {
        let wanted = wanted.cloned().or_else(|| self.unit_of(node));
        let wanted = wanted.as_ref();
        match node {
            Expr::Name(name) => _ = wanted.map(|unit| self.0.entry(name.clone()).or_insert_with(|| unit.clone())),
            Expr::Binary(Operator::Multiply, a, b) => {
                for (own, other) in [(a, b), (b, a)] {
                    self.expect(own, wanted.zip(self.unit_of(other)).map(|(whole, other)| whole.per(&other)).as_ref());
                }
            }
            Expr::Binary(Operator::Divide, a, b) => {
                self.expect(a, wanted.zip(self.unit_of(b)).map(|(whole, below)| whole.times(&below)).as_ref());
                self.expect(b, wanted.zip(self.unit_of(a)).map(|(whole, above)| above.per(whole)).as_ref());
            }
            Expr::Binary(Operator::Power, base, exponent) => {
                let power = constant(exponent).filter(|power| *power != 0.0);
                self.expect(base, wanted.zip(power).map(|(whole, power)| whole.power(1.0 / power)).as_ref());
                self.expect(exponent, Some(&Unit::NONE));
            }
            Expr::Binary(operator, a, b) if operator.compares() => {
                let shared = self.unit_of(a).or_else(|| self.unit_of(b));
                [a, b].into_iter().for_each(|side| self.expect(side, shared.as_ref()));
            }
            Expr::Call(Function::Sqrt, all) => self.expect(&all[0], wanted.map(|whole| whole.power(2.0)).as_ref()),
            Expr::Call(function, all) if !keeps_unit(*function) && *function != Function::If => {
                all.iter().for_each(|argument| self.expect(argument, Some(&Unit::NONE)));
            }
            _ => node.children().into_iter().for_each(|child| self.expect(child, wanted)),
        }
    }
}
