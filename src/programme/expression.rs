//! The values that are formulas.

use super::marks;
use super::values::{parse_formula, scalar};
use crate::diagnostic::{Message, Result, Span, msg};
use crate::formula::{self, Dimensions, Expr};
use crate::quantity::{Decimal, Quantity, Reckoning, Unit, Wide, compare};

#[derive(Clone, Debug)]
pub struct Formula {
    pub tree: Expr,
    pub span: Span,
    spelt: String,
}

scalar!(Formula, {"description": "A formula.\nru: Формула.", "type": ["string", "number"], "format": "formula"}, |text, span| {
    Formula::read(text, span).ok()
});

impl Formula {
    pub fn read(text: &str, span: Span) -> Result<Formula, Message> {
        Ok(Formula { tree: parse_formula(text)?, span, spelt: text.to_owned() })
    }

    /// `2 m + L` has two metres in it, which is not what is meant where `m` is a mass.
    pub fn refuse_units_named(&self, is_name: impl Fn(&str) -> bool) -> Result<()> {
        let typed = marks::spelt(&self.spelt, |_, _| Ok("(1)".to_owned()))?;
        let mut units = formula::bare_units(&typed).into_iter().filter(|_| !matches!(self.tree, Expr::Measure(..)));
        units
            .find(|unit| is_name(unit))
            .map_or(Ok(()), |name| Err(msg!("formula-unit-or-name", name = name).at(self.span)))
    }

    /// A function of `x` as an equation between numbers. If it is written with units, they are converted.
    pub fn function_of_x(&self, argument: &Unit, result: &Unit) -> Result<Expr> {
        let with_units = || {
            self.tree.require_names(&["x"]).map_err(|why| why.at(self.span))?;
            let converted = Dimensions::new(&|_| argument.clone(), &Unit::NONE).convert(&self.tree, Some(result));
            converted.map(|(tree, _)| tree).map_err(|_| msg!("formula-no-units").at(self.span))
        };
        let slope = result.per(argument);
        // Among plain numbers, a per cent sign could be a hundredth, or the unit of the result.
        let numbers = if result.is_dimensionless() {
            self.without_parameter_units(&[argument, result, &slope])?
        } else if self.has_parameter_unlike(&[argument, result]) && !self.divides_its_shares()? {
            if let Ok(converted) = with_units() {
                return Ok(converted);
            }
            self.without_parameter_units(&[argument, result, &Unit::named("m/m"), &slope])?
        } else {
            self.without_parameter_units(&[argument, result])?
        };
        if result.is_dimensionless() || !numbers.any(&|node| matches!(node, Expr::Measure(..))) {
            return numbers.require_numbers(&["x"]).map(|()| numbers.clone()).map_err(|why| why.at(self.span));
        }
        with_units()
    }

    pub fn has_parameter(&self) -> bool {
        marks::is_marked(&self.spelt)
    }

    /// Whether some parameter has a unit that converts to none of these: a share, or a sensitivity.
    fn has_parameter_unlike(&self, units: &[&Unit]) -> bool {
        let is_unlike = |own: Unit| !units.iter().any(|unit| !unit.is_none() && own.converts_to(unit));
        marks::values(&self.spelt).filter_map(|value| Quantity::parse(value)?.unit).any(is_unlike)
    }

    /// Whether the formula brings its shares to fractions itself, as `$class*x/100` does: all of them, or none.
    fn divides_its_shares(&self) -> Result<bool> {
        let scalings = scalings(&self.tree, &[]);
        match scalings.iter().all(|own| *own == Scaling::None) {
            true => Ok(false),
            false if scalings.iter().all(|own| *own == Scaling::Divided) => Ok(true),
            false => Err(msg!("formula-scaled-twice").at(self.span)),
        }
    }

    /// The tree, as an equation between numbers in the `known` names.
    pub fn in_terms_of(&self, known: &[&str]) -> Result<Expr> {
        let tree = self.without_parameter_units(&[])?;
        tree.require_numbers(known).map(|()| tree.clone()).map_err(|why| why.at(self.span))
    }

    /// Each parameter is a bare number: in the first of `units` that it can be in, else in the one that it is declared in.
    fn without_parameter_units(&self, units: &[&Unit]) -> Result<Expr> {
        let bare = |value: &str, declared: &str| {
            let Some(Quantity { number, unit: Some(own) }) = Quantity::parse(value) else {
                return Ok(marks::mark(value, ""));
            };
            let declared = Unit::named(declared);
            let mut targets = units.iter().copied().chain([&declared]).filter(|unit| !unit.is_none());
            let conversion = targets.find_map(|unit| own.conversion_to(unit, Reckoning::Value).ok());
            // With an offset, a temperature and a difference of two would need different numbers.
            let has_offset = conversion.as_ref().is_some_and(|conversion| conversion.apply(Wide::ZERO) != Wide::ZERO);
            if has_offset && !declared.is_none() {
                return Err(msg!("formula-parameter-scale", value = value));
            }
            let conversion = conversion.filter(|_| !has_offset);
            let number = conversion.map(|conversion| Decimal::from_f64(conversion.apply(number.wide()).get(), 15));
            Ok(marks::mark(&number.map_or(value.to_owned(), |number| number.get().to_string()), ""))
        };
        marks::spelt(&self.spelt, bare).and_then(|text| parse_formula(&text)).map_err(|why| why.at(self.span))
    }
}

/// What a formula does to a number in per cent or the like.
#[derive(PartialEq)]
enum Scaling {
    None,
    /// By 100, for per cent.
    Divided,
    /// By 0.01, which may as well be a coefficient.
    Multiplied,
}

/// That of each share in a tree.
/// `around` are the bare factors of the products that it stands in, each with whether it divides.
fn scalings(tree: &Expr, around: &[(f64, bool)]) -> Vec<Scaling> {
    if let Expr::Measure(_, unit) = tree {
        let Some(scale) = unit.share() else { return Vec::new() };
        let has = |size: f64, divides: bool| around.iter().any(|own| own.1 == divides && compare(own.0, size).is_eq());
        return vec![match (has(1.0 / scale.get(), true), has(scale.get(), false)) {
            (_, true) => Scaling::Multiplied,
            (true, _) => Scaling::Divided,
            _ => Scaling::None,
        }];
    }
    let factors = tree.factors();
    let mut around = around.to_vec();
    for (factor, divides) in &factors {
        if let Expr::Number(own) = factor {
            around.push((own.get(), *divides));
        }
    }
    let parts = if factors.len() > 1 { factors.iter().map(|(factor, _)| *factor).collect() } else { tree.children() };
    parts.into_iter().flat_map(|part| scalings(part, &around)).collect()
}

/// A formula that may stand after ±, as a bound does.
#[derive(Clone, Debug)]
pub struct Bound {
    pub size: Formula,
    pub has_both_signs: bool,
}

scalar!(Bound, {"description": "A formula.\nru: Формула.", "type": ["string", "number"], "format": "bound"}, |text, span| {
    Bound::read(text, span).ok()
});

impl Bound {
    pub fn read(text: &str, span: Span) -> Result<Bound, Message> {
        let size = Formula::read(text.strip_prefix('±').unwrap_or(text).trim_start(), span)?;
        Ok(Bound { size, has_both_signs: text.starts_with('±') })
    }
}
