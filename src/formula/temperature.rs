//! Finds where a formula lets degrees Celsius meet kelvins without their offset.
//!
//! A unit does not say whether it measures a temperature or a difference, so the formula has to. A part of it is a
//! *level* if moving the zero of the Celsius scale changes its value: `t` and `(t1 + t2)/2` are, and `t2 − t1` is not.

use super::{Dimensions, Expr, Function, Operator};
use crate::diagnostic::{Message, msg};
use crate::quantity::{Decimal, Unit, Wide};

/// An added term under so many kelvins is a correction, and no temperature.
const LEAST_TEMPERATURE: f64 = 100.0;
/// The gas constants of air and of water vapour, in J/(kg·K). A heat capacity has the same unit.
const GAS_CONSTANTS: [f64; 2] = [287.05, 461.5];

/// A formula's names with their units and values.
pub struct Scales<'a> {
    pub dimensions: &'a Dimensions<'a>,
    /// For a column, its first value.
    pub value_of: &'a dyn Fn(&str) -> f64,
}

/// `dt`, `Δt` and `delta_t` say themselves that they are differences.
fn names_difference(name: &str) -> bool {
    name.starts_with(['Δ', 'δ'])
        || name.starts_with("delta")
        || name.starts_with("Delta")
        || name.starts_with("dt")
        || name.starts_with("dT")
}

impl Scales<'_> {
    fn unit(&self, node: &Expr) -> Unit {
        self.dimensions.infer(node).map(|(_, unit)| unit).unwrap_or_default()
    }

    /// Its value, in the unit that comes out. An aggregate stands for one of its values.
    fn value(&self, node: &Expr) -> f64 {
        let Ok((converted, _)) = self.dimensions.infer(node) else { return f64::NAN };
        let known = |name: &str| Some((self.value_of)(name)).filter(|value| value.is_finite());
        let numbers = converted.substituted(&|name| Some(Expr::Number(Decimal::from_f64(known(name)?, 17))));
        numbers.at(Wide::NAN).get()
    }

    fn size_in(&self, node: &Expr, unit: &str) -> Option<f64> {
        Some(self.value(node).abs() * self.unit(node).factor_to(&Unit::named(unit))?.get())
    }

    fn is_offset(&self, node: &Expr) -> bool {
        let size = if self.unit(node).is_none() { Some(self.value(node)) } else { self.size_in(node, "K") };
        size.is_some_and(|size| size.trunc() == 273.0) && !node.any(&|part| matches!(part, Expr::Binary(..)))
    }

    /// Whether it applies the offset itself: `kelvin(t)`, `t + 273.15 K` or `1 + t/273.15 K`.
    fn is_absolute(&self, node: &Expr) -> bool {
        let is_one = |node: &Expr| matches!(node, Expr::Number(number) if number.get() == 1.0);
        let over_offset =
            |node: &Expr| matches!(node, Expr::Binary(Operator::Divide, _, below) if self.is_offset(below));
        match node {
            Expr::Call(Function::Kelvin, _) => true,
            Expr::Binary(Operator::Add, a, b) => {
                [(a, b), (b, a)].into_iter().any(|(own, other)| {
                    self.is_offset(own) && !self.unit(own).is_celsius() || is_one(own) && over_offset(other)
                }) || matches!(**b, Expr::Measure(..)) && self.is_offset(b)
            }
            _ => false,
        }
    }

    /// The formula with each Celsius temperature raised by `shift`, and each aggregate taken over one value.
    fn shifted(&self, node: &Expr, shift: i128) -> Expr {
        let inner = |child: &Expr| self.shifted(child, shift);
        match node {
            Expr::Name(name) if names_difference(name) => node.clone(),
            Expr::Name(_) | Expr::Measure(..) if self.unit(node).is_celsius() => {
                Expr::binary(Operator::Add, node.clone(), Expr::Measure(Decimal::new(shift, 0), Unit::named("°C")))
            }
            _ if self.is_absolute(node) => node.clone(),
            Expr::Call(Function::Sd, each) => self.shifted(&each[0], 0),
            Expr::Call(..) if let Some((_, column)) = node.aggregate() => inner(column),
            Expr::Call(Function::Interpolate, each) => inner(&each[2]),
            Expr::Call(function, arguments) => Expr::Call(*function, arguments.iter().map(inner).collect()),
            Expr::Binary(operator, a, b) => Expr::binary(*operator, inner(a), inner(b)),
            Expr::Negate(own) => Expr::Negate(Box::new(inner(own))),
            _ => node.clone(),
        }
    }

    /// Whether it is a Celsius level, or a product that still carries one.
    fn is_level(&self, node: &Expr) -> bool {
        let [here, there] = [0, 273].map(|shift| self.value(&self.shifted(node, shift)));
        let moves = (here - there).abs() > 1e-9 * here.abs().max(there.abs());
        moves && self.unit(node).temperature_power() != 0.0
    }

    /// The power of the kelvin in a part that holds no Celsius level; zero if it has none.
    fn kelvins(&self, node: &Expr) -> f64 {
        let unit = self.unit(node);
        if unit.has_kelvins() && !self.is_level(node) { unit.temperature_power() } else { 0.0 }
    }

    /// A constant that is made for absolute temperatures: of a gas, Boltzmann's, or Stefan's.
    fn is_thermodynamic(&self, node: &Expr, divides: bool) -> bool {
        let near = |size: f64, known: f64| (size / known - 1.0).abs() < 0.01;
        let of_gas = |size: f64| divides || GAS_CONSTANTS.iter().any(|known| near(size, *known));
        matches!(node, Expr::Name(_) | Expr::Measure(..))
            && (self.size_in(node, "J/(mol·K)").is_some_and(|size| divides || near(size, 8.314))
                || self.size_in(node, "J/K").is_some_and(|size| size < 1e-15)
                || self.size_in(node, "J/(kg·K)").is_some_and(of_gas)
                || self.size_in(node, "W/(m2·K4)").is_some())
    }

    /// Whether a level meets kelvins in this node or under it. `divides` says that the node is in a denominator.
    fn clashes(&self, node: &Expr, divides: bool) -> bool {
        let is_quotient = matches!(node, Expr::Binary(Operator::Divide, ..));
        let parts: Vec<(&Expr, bool)> = node
            .children()
            .into_iter()
            .enumerate()
            .map(|(at, part)| (part, divides != (is_quotient && at == 1)))
            .collect();
        if self.is_absolute(node) {
            return false;
        }
        let meets = |(level, level_divides): (&Expr, bool), other: &Expr| {
            let kelvins = self.kelvins(other);
            match node {
                _ if kelvins == 0.0 => false,
                Expr::Binary(Operator::Multiply | Operator::Divide, ..) => {
                    kelvins > 0.0 || other.any(&|leaf| self.is_thermodynamic(leaf, level_divides))
                }
                Expr::Binary(Operator::Subtract, first, _) if **first != *level => true,
                Expr::Binary(Operator::Add | Operator::Subtract, ..) => {
                    self.size_in(other, "K").is_none_or(|size| size >= LEAST_TEMPERATURE)
                }
                _ => true,
            }
        };
        let levels = parts.iter().filter(|(part, _)| self.is_level(part));
        levels.into_iter().any(|level| parts.iter().any(|(other, _)| meets(*level, other)))
            || parts.iter().any(|(part, divides)| self.clashes(part, *divides))
    }

    /// Whether the formula gives on one scale a result that is wanted on the other.
    fn misses_result(&self, formula: &Expr, result: &Unit) -> bool {
        if self.is_level(formula) {
            return result.has_kelvins() && result.temperature_power() > 0.0;
        }
        let subtracts_offset =
            |node: &Expr| matches!(node, Expr::Binary(Operator::Subtract, _, offset) if self.is_offset(offset));
        let is_absolute = self.kelvins(formula) > 0.0
            && self.size_in(&self.shifted(formula, 0), "K").is_some_and(|size| size >= LEAST_TEMPERATURE);
        result.is_celsius() && is_absolute && !formula.any(&subtracts_offset)
    }

    /// Whether both scales appear at all.
    pub fn are_mixed(&self, formula: &Expr, result: &Unit) -> bool {
        let leaves = formula
            .nodes()
            .into_iter()
            .filter(|node| matches!(node, Expr::Name(_) | Expr::Measure(..) | Expr::Call(Function::Kelvin, _)));
        let units: Vec<Unit> = leaves.map(|leaf| self.unit(leaf)).chain([result.clone()]).collect();
        units.iter().any(Unit::is_celsius) && units.iter().any(Unit::has_kelvins)
    }

    /// A warning if they meet without the offset.
    pub fn doubt(&self, formula: &Expr, result: &Unit) -> Option<Message> {
        let wrong = self.clashes(formula, false) || self.misses_result(formula, result);
        wrong.then(|| msg!("warning-temperature-scales", formula = formula.to_string()))
    }
}
