//! What a method asks to be held against a limit.

use super::Clause;
use super::rule::{Comparison, Rule, Shown};
use crate::diagnostic::Result;
use crate::formula::{Math, math};
use crate::programme::{Allowed, Form, Limit};
use crate::quantity::Wide;

/// What the bound of a check says about the error.
#[derive(Clone, Copy, Debug)]
pub enum Extent<'a> {
    /// An SD or a variation: it has no sign.
    Unsigned,
    /// The error lies within ± the bound.
    Symmetric,
    /// The error lies within centre ± (bound − |centre|).
    Around(&'a str),
    /// The error lies between this quantity and the bound.
    From(&'a str),
}

impl<'a> Extent<'a> {
    /// The name of the quantity that it needs beside the bound; empty if there is none.
    pub(super) fn other(self) -> &'a str {
        match self {
            Extent::Around(name) | Extent::From(name) => name,
            Extent::Unsigned | Extent::Symmetric => "",
        }
    }
}

/// A quantity of the worksheet, and the limit that it must keep.
#[derive(Clone, Copy)]
pub struct Check<'a> {
    /// The limit's key, as `failed` lists it.
    pub name: &'a str,
    pub limit: Option<&'a Limit>,
    pub bound: &'a str,
    pub extent: Extent<'a>,
    /// The quantity that is `x` to the limit.
    pub at: &'a str,
    /// The bound is in % already.
    pub percent: bool,
    /// The method has reported the bound with its value, so the summary need not repeat it.
    pub bound_is_stated: bool,
    pub clause: Clause,
}

/// The symbol of a bound once it is in the form of its limit.
pub(super) fn form_symbol(symbol: &Math, form: Form) -> Math {
    let letter = match form {
        Form::Absolute => "Delta",
        Form::Relative => "delta",
        Form::Reduced => "gamma",
    };
    math!("{}_{}", letter, symbol)
}

impl<'a> Check<'a> {
    /// A symmetric bound at each reference value.
    pub fn new(name: &'a str, limit: &'a Option<Limit>, bound: &'a str, clause: Clause) -> Check<'a> {
        let (limit, extent) = (limit.as_ref(), Extent::Symmetric);
        Check { name, limit, bound, extent, at: "reference", percent: false, bound_is_stated: false, clause }
    }

    /// The same limit, held against a measured value with its sign.
    pub fn of_value(self, value: &'a str) -> Check<'a> {
        Check { bound: value, extent: Extent::From(value), ..self }
    }

    pub(super) fn is_signed(&self) -> bool {
        !matches!(self.extent, Extent::Unsigned)
    }

    pub(super) fn needs_conversion(&self, form: Form) -> bool {
        form != if self.percent { Form::Relative } else { Form::Absolute }
    }

    /// The check at one place. `other` is the quantity that the extent names.
    pub(super) fn compare(&self, rule: Rule, x: Wide, bound: Wide, other: Wide) -> Result<Comparison> {
        let is_interval = matches!(self.extent, Extent::From(_));
        let allowed = match self.limit {
            Some(limit) => limit.at(x)?,
            None => Allowed {
                form: if self.percent { Form::Relative } else { Form::Absolute },
                lower: Wide::NAN,
                upper: Wide::NAN,
                symmetric: !is_interval,
                scale: Wide::ONE,
                is_share: false,
            },
        };
        let ends = match self.extent {
            Extent::Unsigned | Extent::Symmetric => [-bound, bound],
            Extent::From(_) => [other, bound],
            Extent::Around(_) => [other - (bound - other.abs()), other + (bound - other.abs())],
        };
        let scale = match (self.percent, allowed.form) {
            (true, Form::Relative) => Wide::ONE,
            (true, _) => allowed.scale / x.abs().times_ten_to(-2),
            (false, _) => allowed.scale,
        };
        let shown = match self.extent {
            // A single value is a magnitude, unless its sign matters to the limit.
            Extent::From(other) if other == self.bound && allowed.symmetric => Shown::Bound,
            Extent::From(_) => Shown::Interval,
            Extent::Around(_) if !allowed.symmetric => Shown::Interval,
            _ => Shown::Bound,
        };
        Ok(rule.compare(x.get(), ends.map(|end| (end / scale).get()), allowed, scale.get(), shown))
    }
}
