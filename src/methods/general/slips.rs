//! Slips in a user's own formula that leave its dimensions right and its number wrong.

use crate::bench::measurement::per_cent_twice;
use crate::formula::{Dimensions, Expr, Function};
use crate::methods::prelude::*;
use crate::programme::Formula;
use std::collections::BTreeSet;

/// Refuses a formula that gives a value in `unit`, or gives a warning for it.
pub fn in_value(formula: &Formula, unit: &Unit, dimensions: &Dimensions) -> Result<Option<Message>> {
    let tree = &formula.tree;
    // Around the whole formula it rounds in that unit.
    let inner = if let Expr::Call(Function::Round, arguments) = tree { &arguments[0] } else { tree };
    refuse_hidden_rounding(inner, unit, dimensions)?;
    if unit.share().is_none() || !tree.gives_bare_number() {
        return Ok(per_cent_twice(formula, unit, dimensions));
    }
    // A bare number is a fraction there, and a programme of 0.1.0 may mean that. It has no parameters and no `steps`.
    if formula.has_parameter() || tree.any(&|part| matches!(part, Expr::Call(Function::Steps, _))) {
        return Err(msg!("formula-bare-share", unit = unit.text()).into());
    }
    Ok(Some(msg!("warning-bare-share", formula = tree.to_string(), unit = unit.text())))
}

/// The same for a comparison, in a characteristic whose unit is `own`.
pub fn in_check(
    formula: &Formula,
    own: &Unit,
    dimensions: &Dimensions,
    fractions: &Fractions,
) -> Result<Option<Message>> {
    let Expr::Binary(_, left, right) = &formula.tree else { return Ok(None) };
    for (side, other) in [(left, right), (right, left)] {
        let (Ok((_, unit)), Ok((_, other_unit))) = (dimensions.infer(side), dimensions.infer(other)) else { continue };
        if !other.gives_bare_number() {
            refuse_hidden_rounding(side, &other_unit.tidied(), dimensions)?;
        } else if !unit.tidied().is_none() {
            refuse_hidden_rounding(side, own, dimensions)?;
        } else if own.share().is_some() && unit.is_none() && fractions.holds(side) {
            return Ok(Some(msg!("warning-bare-ratio", number = other.to_string(), unit = own.text())));
        }
    }
    Ok(None)
}

/// The names whose values are quotients that their author has not brought to per cent.
#[derive(Default)]
pub struct Fractions(BTreeSet<String>);

impl Fractions {
    fn holds(&self, tree: &Expr) -> bool {
        let is_quotient = |part: &Expr| match part {
            Expr::Name(name) => self.0.contains(name),
            _ => part.factors().iter().any(|(factor, divides)| *divides && !matches!(factor, Expr::Number(_))),
        };
        tree.any_alike(&is_quotient) && !tree.any_alike(&|part| part.has_factor(100.0))
    }

    pub fn observe(&mut self, name: &str, formula: &Formula) {
        if self.holds(&formula.tree) {
            self.0.insert(name.to_owned());
        }
    }
}

/// Inside a formula `round` counts decimals in the unit of its argument, which the reader of the result does not see.
fn refuse_hidden_rounding(tree: &Expr, unit: &Unit, dimensions: &Dimensions) -> Result<()> {
    let is_hidden = |part: &Expr, of_ratio: bool| {
        let found = matches!(part, Expr::Call(Function::Round, _)).then(|| dimensions.infer(part).ok()).flatten();
        found.is_some_and(|(_, found)| {
            (of_ratio || !found.is_dimensionless())
                && found.factor_to(&unit.tidied()).is_some_and(|factor| factor != Wide::ONE)
        })
    };
    // A rounded ratio among factors is a count, as of scale intervals in `round(m/e; 0)*e`.
    if tree.any_alike(&|part| is_hidden(part, true)) || tree.any(&|part| is_hidden(part, false)) {
        return Err(msg!("formula-round-inside", unit = unit.text()).into());
    }
    Ok(())
}
