//! One sub-range of a limit, from its written terms to a formula in one form.

use super::data_sheet::{Base, DataSheet};
use super::written::{Forms, Sides, Subrange};
use crate::diagnostic::{Result, Span, all, msg};
use crate::formula::{Expr, Function, Operator};
use crate::programme::{Datum, Formula, Located, Number};
use crate::quantity::{Decimal, Quantity, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Absolute,
    Relative,
    Reduced,
}

/// What gives the numbers of a limit their meaning.
#[derive(Clone, Copy)]
pub struct Scale<'a> {
    pub unit: &'a Unit,
    /// The unit of `x`, of `up_to` and of the range.
    pub argument: &'a Unit,
    pub range: Option<[Datum; 2]>,
    /// One count.
    pub resolution: Option<&'a Number>,
}

#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub up_to: Option<Datum>,
    /// `up_to` is that of |x|.
    pub by_size: bool,
    pub form: Form,
    pub lower: Option<Expr>,
    pub upper: Expr,
    /// A symmetric sum as it is printed, each term with its unit.
    pub terms: Option<Expr>,
    pub fiducial: Datum,
    /// Whether it is a share of the value or of the range, and so the same at any level of the signal.
    pub is_share: bool,
    pub span: Span,
}

/// What one term of a limit multiplies.
#[derive(Clone, Copy)]
enum Measure {
    Unit,
    Value,
    /// A fiducial value, and whether it follows the range.
    Fiducial(Datum, bool),
    Count(Datum),
}

struct Term {
    lower: Option<Expr>,
    upper: Expr,
    measure: Measure,
    span: Span,
}

fn convert(number: Decimal, own: Option<Unit>, unit: &Unit, span: Span) -> Result<Expr> {
    Ok(Expr::Number(Number { quantity: Quantity { number, unit: own }, span }.difference(unit)?.recorded))
}

impl Scale<'_> {
    fn span(&self, at: Span) -> Result<Measure> {
        let [low, high] = self.range.ok_or_else(|| msg!("limit-needs-span").at(at))?;
        Ok(Measure::Fiducial(Datum::derived(high.value - low.value), true))
    }

    fn upper_end(&self, at: Span) -> Result<Measure> {
        let [low, high] = self.range.ok_or_else(|| msg!("limit-needs-end").at(at))?;
        let farther = if high.get().abs() >= low.get().abs() { high } else { low };
        Ok(Measure::Fiducial(Datum::derived(farther.value.abs()), true))
    }

    fn count(&self, at: Span) -> Result<Measure> {
        Ok(Measure::Count(self.resolution.ok_or_else(|| msg!("limit-needs-resolution").at(at))?.positive(self.unit)?))
    }

    /// A side of a term as an equation between numbers, in `unit`.
    fn amount(&self, written: &Formula, unit: &Unit) -> Result<Expr> {
        if let Expr::Measure(number, own) = &written.tree {
            return convert(*number, Some(own.clone()), unit, written.span);
        }
        written.function_of_x(self.argument, unit)
    }

    fn terms_of_forms(&self, forms: &Forms) -> Result<Vec<Term>> {
        let term = |sides: &Sides, unit: &Unit, measure: &dyn Fn(Span) -> Result<Measure>| {
            let (lower, upper) = match sides {
                Sides::Both(both) => (None, &both.size),
                Sides::Each([lower, upper]) => (Some(self.amount(lower, unit)?), upper),
            };
            Ok(Term { lower, upper: self.amount(upper, unit)?, measure: measure(upper.span)?, span: upper.span })
        };
        let fiducial = |at: Span| match &forms.of {
            Some(of) => Ok(Measure::Fiducial(of.positive(self.unit)?, false)),
            None => self.span(at),
        };
        if let (Some(of), None) = (&forms.of, &forms.reduced) {
            return Err(msg!("limit-stray-of").at(of.span));
        }
        let each = [
            forms.relative.as_ref().map(|sides| term(sides, &Unit::percent(), &|_| Ok(Measure::Value))),
            forms.reduced.as_ref().map(|sides| term(sides, &Unit::percent(), &fiducial)),
            forms.absolute.as_ref().map(|sides| term(sides, self.unit, &|_| Ok(Measure::Unit))),
            forms.counts.as_ref().map(|sides| term(sides, &Unit::NONE, &|at| self.count(at))),
        ];
        all(each.into_iter().flatten())
    }

    fn terms_of_text(&self, text: &DataSheet, span: Span) -> Result<Vec<Term>> {
        all(text.0.iter().map(|(number, base)| {
            let measure = match base {
                Base::Unsaid if self.unit.is_dimensionless() && !self.unit.is_none() => {
                    return Err(msg!("limit-text-percent", unit = self.unit.text()).at(span));
                }
                // A tape's ±(0,3 + 0,15·L) мм has L in m, and a rangefinder's ±(2 + 3e-6·D) мм has D in mm.
                Base::Factor(Some(unit)) if !unit.is_same_as(self.argument) => {
                    return Err(msg!("limit-text-factor", unit = unit.text(), own = self.argument.text()).at(span));
                }
                Base::Unsaid | Base::Value | Base::Factor(_) => Measure::Value,
                Base::UpperEnd => self.upper_end(span)?,
                Base::Span => self.span(span)?,
                Base::Counts => self.count(span)?,
                Base::Absolute(_) => Measure::Unit,
            };
            let upper = match base {
                Base::Absolute(own) => convert(*number, own.clone(), self.unit, span)?,
                _ => Expr::Number(*number),
            };
            Ok(Term { lower: None, upper, measure, span })
        }))
    }
}

impl Measure {
    /// The term in absolute terms. With a unit it is fit to print, and without one to evaluate.
    fn times(self, side: Expr, unit: Option<&Unit>) -> Expr {
        let with_unit = |number: Decimal| unit.map_or(Expr::Number(number), |unit| Expr::Measure(number, unit.clone()));
        let share = |side: Expr| match side {
            Expr::Number(number) if unit.is_some() => Expr::Measure(number, Unit::percent()),
            Expr::Number(number) => Expr::Number(number.shifted(-2)),
            _ => Expr::binary(Operator::Divide, side, Expr::Number(Decimal::new(100, 0))),
        };
        let product = |a, b| Expr::binary(Operator::Multiply, a, b);
        match (self, side) {
            (Measure::Unit, Expr::Number(number)) => with_unit(number),
            (Measure::Unit, side) => side,
            (Measure::Value, side) => product(share(side), Expr::Call(Function::Abs, vec![Expr::Name("x".into())])),
            (Measure::Fiducial(fiducial, _), side) => product(share(side), with_unit(fiducial.recorded)),
            (Measure::Count(step), side) => product(side, with_unit(step.recorded)),
        }
    }
}

impl Stretch {
    pub fn read(written: &Located<Subrange>, scale: Scale) -> Result<Stretch> {
        let (terms, ends) = match &written.value {
            Subrange::Text(text) => (scale.terms_of_text(text, written.span)?, (&None, &None)),
            Subrange::Forms(forms) => (scale.terms_of_forms(forms)?, (&forms.up_to, &forms.up_to_abs)),
        };
        let (up_to, by_size) = match ends {
            (Some(_), Some(end)) => return Err(msg!("one-of", keys = vec!["up_to", "up_to_abs"]).at(end.span)),
            (None, Some(end)) => (Some(end.bound(scale.argument)?), true),
            (end, None) => (end.as_ref().map(|end| end.value(scale.argument)).transpose()?, false),
        };
        let first = terms.first().ok_or_else(|| msg!("limit-one-form").at(written.span))?;
        let (form, fiducial) = match first.measure {
            Measure::Value => (Form::Relative, Datum::default()),
            Measure::Fiducial(fiducial, _) => (Form::Reduced, fiducial),
            Measure::Unit | Measure::Count(_) => (Form::Absolute, Datum::default()),
        };
        let is_share = terms.iter().all(|term| matches!(term.measure, Measure::Value | Measure::Fiducial(_, true)));
        let (lower, upper, span) = (first.lower.clone(), first.upper.clone(), first.span);
        let single = Stretch { up_to, by_size, form, lower, upper, terms: None, fiducial, is_share, span };
        if terms.len() == 1 && !matches!(first.measure, Measure::Count(_)) {
            Ok(single)
        } else {
            single.summed(&terms, scale)
        }
    }

    /// Terms of several forms add in the absolute one.
    fn summed(self, terms: &[Term], scale: Scale) -> Result<Stretch> {
        if let Some(negative) = terms
            .iter()
            .find(|term| term.lower.is_none() && term.upper.names().is_empty() && term.upper.at(0.0.into()).get() < 0.0)
        {
            return Err(msg!("number-negative", value = negative.upper.at(0.0.into()).get()).at(negative.span));
        }
        let sum = |side: &dyn Fn(&Term) -> Expr, unit: Option<&Unit>| {
            let each = terms.iter().map(|term| term.measure.times(side(term), unit));
            each.reduce(|a, b| Expr::binary(Operator::Add, a, b)).unwrap_or(Expr::Number(Decimal::default()))
        };
        let upper = |term: &Term| term.upper.clone();
        let lower = |term: &Term| term.lower.clone().unwrap_or_else(|| Expr::Negate(Box::new(term.upper.clone())));
        let is_symmetric = terms.iter().all(|term| term.lower.is_none());
        Ok(Stretch {
            form: Form::Absolute,
            lower: (!is_symmetric).then(|| sum(&lower, None)),
            upper: sum(&upper, None),
            terms: is_symmetric.then(|| sum(&upper, Some(scale.unit))),
            ..self
        })
    }
}
