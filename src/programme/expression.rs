//! The values that are formulas.

use super::values::scalar;
use crate::diagnostic::{Message, Result, Span, msg};
use crate::formula::{self, Dimensions, Expr};
use crate::quantity::{Quantity, Unit};

#[derive(Clone, Debug)]
pub struct Formula {
    pub tree: Expr,
    pub span: Span,
    spelt: String,
}

scalar!(Formula, {"description": "A formula.", "type": ["string", "number"], "format": "formula"}, |text, span| {
    Formula::read(text, span).ok()
});

impl Formula {
    pub fn read(text: &str, span: Span) -> Result<Formula, Message> {
        Ok(Formula { tree: Formula::parse(text)?, span, spelt: text.to_owned() })
    }

    /// `2 m + L` has two metres in it, which is not what is meant where `m` is a mass.
    pub fn refuse_units_named(&self, is_name: impl Fn(&str) -> bool) -> Result<()> {
        let mut units =
            formula::bare_units(&self.spelt).into_iter().filter(|_| !matches!(self.tree, Expr::Measure(..)));
        units
            .find(|unit| is_name(unit))
            .map_or(Ok(()), |name| Err(msg!("formula-unit-or-name", name = name).at(self.span)))
    }

    /// A formula, or a lone number in any spelling: `1 000`, `50 кПа`.
    fn parse(text: &str) -> Result<Expr, Message> {
        match Quantity::parse(text) {
            Some(Quantity { number, unit: None }) => Ok(Expr::Number(number)),
            // `2x` and `2 x` are a forgotten multiplication sign, not two of a unit.
            Some(Quantity { number, unit: Some(unit) }) if !matches!(unit.text(), "x" | "х") => {
                Ok(Expr::Measure(number, unit))
            }
            _ => formula::parse(text),
        }
    }

    /// Whether a number in it is written with a unit.
    fn has_units(&self) -> bool {
        self.tree.any(&|node| matches!(node, Expr::Measure(..)))
    }

    /// A function of `x` as an equation between numbers. If it is written with units, they are converted.
    pub fn function_of_x(&self, argument: &Unit, result: &Unit) -> Result<Expr> {
        // Among plain numbers, a per cent sign could be a hundredth, or the unit of the result.
        if result.is_dimensionless() || !self.has_units() {
            return self.between_numbers(&["x"], &[argument, result]);
        }
        self.tree.require_names(&["x"]).map_err(|why| why.at(self.span))?;
        let converted = Dimensions::new(&|_| argument.clone(), &Unit::NONE).convert(&self.tree, Some(result));
        converted.map(|(tree, _)| tree).map_err(|_| msg!("formula-no-units").at(self.span))
    }

    fn between_numbers(&self, known: &[&str], _units: &[&Unit]) -> Result<Expr> {
        self.in_terms_of(known).cloned()
    }

    /// The tree, as an equation between numbers in the `known` names.
    pub fn in_terms_of(&self, known: &[&str]) -> Result<&Expr> {
        self.tree.require_numbers(known).map(|()| &self.tree).map_err(|why| why.at(self.span))
    }
}

/// A formula that may stand after ±, as a bound does.
#[derive(Clone, Debug)]
pub struct Bound {
    pub size: Formula,
    pub has_both_signs: bool,
}

scalar!(Bound, {"description": "A formula.", "type": ["string", "number"], "format": "bound"}, |text, span| {
    Bound::read(text, span).ok()
});

impl Bound {
    pub fn read(text: &str, span: Span) -> Result<Bound, Message> {
        let size = Formula::read(text.strip_prefix('±').unwrap_or(text).trim_start(), span)?;
        Ok(Bound { size, has_both_signs: text.starts_with('±') })
    }
}
