//! Turns an equation between quantities into one between numbers in stated units.
//!
//! Each conversion becomes a visible factor in the tree, so the printed substitution can be recomputed by hand.

use super::{Expr, Function, Operator};
use crate::diagnostic::{Message, msg};
use crate::quantity::{Decimal, Reckoning, Unit, Wide};
use std::cell::RefCell;

/// A number that a conversion of units has put into a formula.
#[derive(Clone, Debug, PartialEq)]
pub struct Factor {
    pub value: Decimal,
    pub from: Unit,
    pub to: Unit,
}

/// The units of the names in a formula.
pub struct Dimensions<'a> {
    unit_of: &'a dyn Fn(&str) -> Unit,
    /// The unit of a bare number that is compared with a quantity: the characteristic's.
    bare: &'a Unit,
    factors: RefCell<Vec<Factor>>,
}

type Converted = Result<(Expr, Unit), Message>;

fn decimal(value: Wide) -> Decimal {
    let short = Decimal::from_f64(value.get(), 15);
    if short.get() == value.get() { short } else { Decimal::from_f64(value.get(), 17) }
}

fn constant(formula: &Expr) -> Option<f64> {
    let plain = !formula.any(&|node| matches!(node, Expr::Name(_) | Expr::Measure(..)));
    plain.then(|| formula.at(Wide::ZERO).get())
}

/// A °C value is its Celsius number, so it meets both kelvins and plain numbers.
fn factor(from: &Unit, to: &Unit) -> Option<Wide> {
    from.factor_to(to).or_else(|| from.without_celsius().factor_to(&to.without_celsius()))
}

impl<'a> Dimensions<'a> {
    pub fn new(unit_of: &'a dyn Fn(&str) -> Unit, bare: &'a Unit) -> Dimensions<'a> {
        Dimensions { unit_of, bare, factors: RefCell::default() }
    }

    /// The factors in the formula that `convert` has just given, for its legend.
    pub fn factors(&self) -> Vec<Factor> {
        self.factors.take()
    }

    fn scaled(&self, formula: Expr, factor: Wide, from: &Unit, to: &Unit) -> Expr {
        match formula {
            _ if factor.get() == 1.0 => formula,
            Expr::Number(number) => Expr::Number(decimal(number.wide() * factor)),
            _ => {
                let value = decimal(factor);
                self.factors.borrow_mut().push(Factor { value, from: from.clone(), to: to.clone() });
                Expr::binary(Operator::Multiply, Expr::Number(value), formula)
            }
        }
    }

    /// The formula for a result in `wanted`; without it, in the unit that comes out.
    pub fn convert(&self, formula: &Expr, wanted: Option<&Unit>) -> Converted {
        // The digits that are kept are those of the result's own unit.
        if let Expr::Call(Function::Round, arguments) = formula {
            let (value, unit) = self.convert(&arguments[0], wanted)?;
            return Ok((Expr::Call(Function::Round, vec![value, self.number(&arguments[1])?]), unit));
        }
        self.factors.take();
        let (converted, found) = self.infer(formula)?;
        let wanted = wanted.cloned().unwrap_or_else(|| found.tidied());
        if !wanted.is_dimensionless() && self.is_plain(formula) {
            return Ok((converted, wanted));
        }
        if wanted.is_celsius() && matches!(formula, Expr::Call(Function::Kelvin, _)) {
            return Err(msg!("dimension-kelvin"));
        }
        let mismatch = || msg!("dimension-result", found = found.described(), wanted = wanted.described());
        Ok((self.scaled(converted, factor(&found, &wanted).ok_or_else(mismatch)?, &found, &wanted), wanted))
    }

    /// Whether nothing in the formula has a unit, which makes it an equation between numbers already.
    pub fn is_plain(&self, formula: &Expr) -> bool {
        !formula.any(&|node| match node {
            Expr::Name(name) => !(self.unit_of)(name).is_none(),
            other => matches!(other, Expr::Measure(..)),
        })
    }

    pub fn infer(&self, formula: &Expr) -> Converted {
        let none = Unit::default;
        Ok(match formula {
            Expr::Number(_) | Expr::Pi => (formula.clone(), none()),
            Expr::Measure(number, unit) => (Expr::Number(*number), unit.clone()),
            Expr::Name(name) => (formula.clone(), (self.unit_of)(name)),
            Expr::Negate(inner) => {
                let (inner, unit) = self.infer(inner)?;
                (Expr::Negate(Box::new(inner)), unit)
            }
            Expr::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b) => {
                let ((a, left), (b, right)) = (self.infer(a)?, self.infer(b)?);
                let unit = if *operator == Operator::Multiply { left.times(&right) } else { left.per(&right) };
                (Expr::binary(*operator, a, b), unit)
            }
            Expr::Binary(Operator::Power, base, power) => {
                let (base, unit) = match constant(power) {
                    Some(exponent) => self.infer(base).map(|(base, unit)| (base, unit.power(exponent)))?,
                    None => (self.number(base)?, none()),
                };
                (Expr::binary(Operator::Power, base, self.number(power)?), unit)
            }
            Expr::Binary(operator, a, b) => {
                let (mut sides, unit) = self.alike(&[a, b], operator.compares())?;
                let (a, b) = (sides.remove(0), sides.remove(0));
                (Expr::binary(*operator, a, b), if operator.compares() { none() } else { unit })
            }
            Expr::Call(function, arguments) => self.call(*function, arguments)?,
        })
    }

    fn call(&self, function: Function, arguments: &[Expr]) -> Converted {
        let all: Vec<&Expr> = arguments.iter().collect();
        let (arguments, unit) = match function {
            Function::Abs | Function::RoundError | Function::Min | Function::Max => self.alike(&all, false)?,
            Function::Mean | Function::Sd | Function::Sum | Function::First | Function::Last => {
                self.alike(&all, false)?
            }
            Function::Round => {
                let (value, found) = self.infer(all[0])?;
                let unit = found.tidied();
                let value = self.scaled(value, factor(&found, &unit).unwrap_or(Wide::ONE), &found, &unit);
                (vec![value, self.number(all[1])?], unit)
            }
            Function::Steps => {
                let is_place = |at: usize| at == 0 || at % 2 == 1 && at + 1 < all.len();
                let of_kind = |kind: bool| {
                    (0..all.len()).filter(|at| is_place(*at) == kind).map(|at| all[at]).collect::<Vec<_>>()
                };
                let ((places, _), (values, unit)) =
                    (self.alike(&of_kind(true), true)?, self.alike(&of_kind(false), false)?);
                let (mut places, mut values) = (places.into_iter(), values.into_iter());
                (
                    (0..all.len()).filter_map(|at| if is_place(at) { places.next() } else { values.next() }).collect(),
                    unit,
                )
            }
            Function::Interpolate => {
                // The table keeps its unit, and the place is brought to it.
                let ((places, _), (values, unit)) = (self.alike(&[all[1], all[0]], true)?, self.infer(all[2])?);
                (places.into_iter().rev().chain([values]).collect(), unit)
            }
            Function::Sqrt => self.alike(&all, false).map(|(all, unit)| (all, unit.power(0.5)))?,
            Function::Count => (self.alike(&all, false)?.0, Unit::default()),
            Function::If => {
                let (mut branches, unit) = self.alike(&all[1..], false)?;
                branches.insert(0, self.infer(all[0])?.0);
                (branches, unit)
            }
            Function::Kelvin => {
                let (inner, unit) = self.infer(all[0])?;
                let kelvin = Unit::named("K");
                if !unit.is_celsius() && !unit.is_none() {
                    let conversion = unit.conversion_to(&kelvin, Reckoning::Value)?;
                    let (scaled, zero) =
                        (self.scaled(inner, conversion.factor, &unit, &kelvin), conversion.apply(Wide::ZERO));
                    let offset = || Expr::binary(Operator::Add, scaled.clone(), Expr::Number(decimal(zero)));
                    return Ok((if zero == Wide::ZERO { scaled } else { offset() }, kelvin));
                }
                (vec![inner], if unit.is_none() { unit } else { kelvin })
            }
            _ => (all.iter().map(|argument| self.number(argument)).collect::<Result<_, _>>()?, Unit::default()),
        };
        Ok((Expr::Call(function, arguments), unit))
    }

    /// An operand that must be a pure number: degrees become radians and percents fractions.
    fn number(&self, formula: &Expr) -> Result<Expr, Message> {
        let (converted, unit) = self.infer(formula)?;
        let refusal = || msg!("dimension-argument", formula = formula.to_string(), found = unit.described());
        Ok(self.scaled(converted, factor(&unit, &Unit::NONE).ok_or_else(refusal)?, &unit, &Unit::NONE))
    }

    /// Operands of a sum, comparison or choice, brought to one unit.
    fn alike(&self, operands: &[&Expr], compared: bool) -> Result<(Vec<Expr>, Unit), Message> {
        let mut parts = operands.iter().map(|operand| self.infer(operand)).collect::<Result<Vec<_>, _>>()?;
        let lead = operands.iter().position(|operand| constant(operand).is_none()).unwrap_or(0);
        let unit = parts[lead].1.clone();
        for (operand, (_, own)) in operands.iter().zip(&mut parts) {
            match constant(operand) {
                Some(0.0) => *own = unit.clone(),
                Some(_) if !compared || unit.is_none() => {}
                Some(_) if !self.bare.is_none() && self.bare.factor_to(&unit).is_some() => *own = self.bare.clone(),
                // Is `δ <= 5`, with δ in percent, five percent or five?
                Some(_) if unit.tidied().is_none() || unit.is_celsius() => {}
                Some(_) => return Err(msg!("dimension-bare", number = operand.to_string(), unit = unit.text())),
                None => {}
            }
        }
        // `1 + δ` is a plain number, however δ is given.
        let plain = unit.is_dimensionless() && parts.iter().any(|(_, own)| own.is_none());
        let unit = if plain { Unit::default() } else { unit };
        let mut converted = Vec::new();
        for (operand, (part, own)) in operands.iter().zip(parts) {
            let Some(factor) = factor(&own, &unit) else {
                let (left, right) = (operands[lead].to_string(), operand.to_string());
                let (left_unit, right_unit) = (unit.described(), own.described());
                return Err(msg!("dimension-sides", left = left, a = left_unit, right = right, b = right_unit));
            };
            converted.push(self.scaled(part, factor, &own, &unit));
        }
        Ok((converted, unit))
    }
}
