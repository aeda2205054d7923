//! Questions about a formula's form, by which a slip with per cent or with rounding is found.

use super::{Expr, Operator};
use crate::quantity::compare;

impl Expr {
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
        let is_wanted = |(factor, divides): &(&Expr, bool)| matches!(factor, Expr::Number(own) if compare(if *divides { 1.0 / own.get() } else { own.get() }, wanted).is_eq());
        let factors = self.factors();
        factors.len() > 1 && factors.iter().any(is_wanted)
    }
}
