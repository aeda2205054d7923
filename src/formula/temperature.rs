//! Finds where a formula lets degrees Celsius meet kelvins without their offset.
//!
//! A unit does not say whether it measures a temperature or a difference, so this can only raise a doubt.

use super::{Dimensions, Expr, Function, Operator};
use crate::diagnostic::{Message, msg};
use crate::quantity::Unit;

/// The temperatures that a sum is made of.
#[derive(Clone, Copy, Default)]
struct Scales {
    /// Celsius terms added, less those subtracted: at zero their offsets cancel.
    balance: i32,
    celsius: bool,
    kelvin: bool,
}

impl Scales {
    fn of(unit: &Unit) -> Scales {
        let celsius = unit.is_celsius();
        Scales { balance: celsius.into(), celsius, kelvin: !celsius && unit.factor_to(&Unit::named("K")).is_some() }
    }

    fn plus(self, sign: i32, other: Scales) -> Scales {
        let (celsius, kelvin) = (self.celsius || other.celsius, self.kelvin || other.kelvin);
        Scales { balance: self.balance + sign * other.balance, celsius, kelvin }
    }

    fn clashes_with(self, other: Scales) -> bool {
        self.balance != 0 && other.kelvin && !other.celsius || self.balance < 0 && self.kelvin
    }
}

impl Dimensions<'_> {
    fn scales(&self, formula: &Expr) -> Scales {
        match formula {
            Expr::Name(_) | Expr::Measure(..) | Expr::Call(Function::Kelvin, _) => {
                self.infer(formula).map_or(Scales::default(), |(_, unit)| Scales::of(&unit))
            }
            Expr::Negate(inner) => Scales::default().plus(-1, self.scales(inner)),
            Expr::Binary(Operator::Add, a, b) => self.scales(a).plus(1, self.scales(b)),
            Expr::Binary(Operator::Subtract, a, b) => self.scales(a).plus(-1, self.scales(b)),
            Expr::Call(Function::Mean | Function::Min | Function::Max | Function::Abs, all) => self.scales(&all[0]),

            _ => Scales::default(),
        }
    }

    /// A warning if the formula compares the two scales, or gives on one a result that is wanted on the other.
    pub fn temperature_doubt(&self, formula: &Expr, result: &Unit) -> Option<Message> {
        let clash = |a: Scales, b: Scales| a.clashes_with(b) || b.clashes_with(a);
        let offset =
            |node: &Expr| matches!(node, Expr::Number(n) | Expr::Measure(n, _) if n.get().abs().trunc() == 273.0);
        let compares = |node: &Expr| match node {
            Expr::Binary(operator, a, b) if operator.compares() => clash(self.scales(a), self.scales(b)),
            _ => false,
        };
        let mixed =
            !formula.any(&offset) && (clash(self.scales(formula), Scales::of(result)) || formula.any(&compares));
        mixed.then(|| msg!("warning-temperature-scales", formula = formula.to_string()))
    }
}
