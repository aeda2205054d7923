//! Limits and standards' errors in all their forms, evaluated afresh at every point.

use super::{Bound, Datum, Formula, Located, Number, OneOrMany, Text};
use crate::diagnostic::{Language, Result, Span, all, msg};
use crate::formula::{Expr, Piece, Typesetter, followed_by};
use crate::quantity::{Decimal, Quantity, Reckoning, Unit, Wide, compare};
use schemars::JsonSchema;
use serde::Deserialize;

/// A limit as it is written: one form, or a list of sub-ranges.
pub type Tolerance = Located<OneOrMany<Located<Subrange>>>;

/// A limit in one of three forms: a number, a formula in `x`, or `[lower, upper]`.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Limit")]
pub struct Subrange {
    /// In the unit of the quantity.
    absolute: Option<Sides>,
    /// In % of |x|.
    relative: Option<Sides>,
    /// In % of `of`.
    reduced: Option<Sides>,
    /// The fiducial value of a reduced limit; by default the span of `range`.
    of: Option<Number>,
    /// The inclusive upper end of this sub-range.
    up_to: Option<Number>,
    /// What this part of an error comes from.
    #[serde(rename = "name")]
    _name: Option<Text>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
enum Sides {
    #[serde(rename = "$scalar")]
    Both(Bound),
    #[serde(rename = "$list")]
    Each([Formula; 2]),
}

/// An error that may also be a bare number or formula, which is absolute.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged, rename = "Error")]
pub enum Loose {
    #[serde(rename = "$scalar")]
    Absolute(Bound),
    #[serde(rename = "$other")]
    Full(Box<Tolerance>),
}

impl Loose {
    pub fn tolerance(&self) -> Tolerance {
        match self {
            Loose::Full(tolerance) => (**tolerance).clone(),
            Loose::Absolute(amount) => {
                let only = Subrange { absolute: Some(Sides::Both(amount.clone())), ..Subrange::default() };
                Located::new(OneOrMany::One(Located::new(only, amount.size.span)), amount.size.span)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Absolute,
    Relative,
    Reduced,
}

#[derive(Clone, Debug)]
struct Stretch {
    up_to: Option<Datum>,
    form: Form,
    lower: Option<Expr>,
    upper: Expr,
    fiducial: Datum,
    /// Whether the programme states the fiducial value, and does not leave it to the range.
    own_fiducial: bool,
    span: Span,
}

impl Stretch {
    fn is_share(&self) -> bool {
        self.form != Form::Absolute && !self.own_fiducial
    }
}

#[derive(Clone, Debug)]
pub struct Limit {
    stretches: Vec<Stretch>,
    unit: Unit,
    /// The unit of `x`, where it is not that of the limit.
    argument: Unit,
    /// Whether it may vanish at zero, as one part of an error may.
    partial: bool,
    pub span: Span,
}

/// A limit at one point, in its own form.
#[derive(Clone, Copy, Debug)]
pub struct Allowed {
    pub form: Form,
    pub lower: Wide,
    pub upper: Wide,
    pub symmetric: bool,
    /// What one unit of the form is in absolute terms.
    pub scale: Wide,
    /// Whether it is a share of the value or of the range, and so the same at any level of the signal.
    pub is_share: bool,
}

impl Allowed {
    /// The smaller side, in absolute terms.
    pub fn narrower(&self) -> Wide {
        self.scale * if self.lower.abs() < self.upper.abs() { self.lower.abs() } else { self.upper.abs() }
    }

    pub fn wider(&self) -> Wide {
        self.scale * if self.lower.abs() > self.upper.abs() { self.lower.abs() } else { self.upper.abs() }
    }
}

fn amount(written: &Formula, unit: &Unit) -> Result<Expr> {
    let Expr::Measure(number, own) = &written.tree else { return written.in_terms_of(&["x"]).cloned() };
    let number = Number { quantity: Quantity { number: *number, unit: Some(own.clone()) }, span: written.span };
    Ok(Expr::Number(number.convert(unit, Reckoning::Difference)?.recorded))
}

fn stretch(written: &Located<Subrange>, unit: &Unit, argument: &Unit, range: Option<[Datum; 2]>) -> Result<Stretch> {
    let (form, sides) = match (&written.absolute, &written.relative, &written.reduced) {
        (Some(sides), None, None) => (Form::Absolute, sides),
        (None, Some(sides), None) => (Form::Relative, sides),
        (None, None, Some(sides)) => (Form::Reduced, sides),
        _ => return Err(msg!("limit-one-form").at(written.span)),
    };
    let own = if form == Form::Absolute { unit.clone() } else { Unit::percent() };
    let (lower, upper) = match sides {
        Sides::Both(both) => (None, &both.size),
        Sides::Each([lower, upper]) => (Some(amount(lower, &own)?), upper),
    };
    let fiducial = match (form, &written.of, range) {
        (Form::Reduced, Some(of), _) => of.positive(unit)?,
        (Form::Reduced, None, Some([low, high])) => Datum::derived(high.value - low.value),
        (Form::Reduced, None, None) => return Err(msg!("limit-needs-span").at(written.span)),
        (_, Some(of), _) => return Err(msg!("limit-stray-of").at(of.span)),
        _ => Datum::default(),
    };
    let up_to = written.up_to.as_ref().map(|end| end.value(argument)).transpose()?;
    Ok(Stretch {
        up_to,
        form,
        lower,
        upper: amount(upper, &own)?,
        fiducial,
        own_fiducial: written.of.is_some(),
        span: upper.span,
    })
}

impl Limit {
    pub fn new(written: &Tolerance, unit: &Unit, range: Option<[Datum; 2]>) -> Result<Limit> {
        Limit::against(written, unit, unit, range)
    }

    /// A limit whose `x` and `up_to` are in another unit than its own.
    pub fn against(written: &Tolerance, unit: &Unit, argument: &Unit, range: Option<[Datum; 2]>) -> Result<Limit> {
        let stretches = all(written.iter().map(|part| stretch(part, unit, argument, range)))?;
        let end = |stretch: &Stretch| stretch.up_to.map_or(f64::INFINITY, |end| end.get());
        if let Some(pair) = stretches.windows(2).find(|pair| end(&pair[0]) >= end(&pair[1])) {
            return Err(msg!("limit-order").at(pair[1].span));
        }
        if stretches.is_empty() {
            return Err(msg!("limit-one-form").at(written.span));
        }
        Ok(Limit { stretches, unit: unit.clone(), argument: argument.clone(), partial: false, span: written.span })
    }

    /// The parts of an error. A list is of parts, unless `up_to` makes it one of sub-ranges.
    pub fn parts(written: &Tolerance, unit: &Unit, range: Option<[Datum; 2]>) -> Result<Vec<Limit>> {
        let lists = match written.iter().any(|part| part.up_to.is_some()) || written.is_empty() {
            true => vec![written.clone()],
            false => written.iter().map(|part| Located::new(OneOrMany::One(part.clone()), part.span)).collect(),
        };
        all(lists.iter().map(|list| Limit::new(list, unit, range).map(Limit::partial)))
    }

    pub fn partial(self) -> Limit {
        Limit { partial: true, ..self }
    }

    /// Whether it cannot be evaluated without a measured value.
    pub fn needs_point(&self) -> bool {
        self.stretches.iter().any(|stretch| {
            let uses_x = stretch.lower.iter().chain([&stretch.upper]).any(|side| !side.names().is_empty());
            uses_x || stretch.up_to.is_some() || stretch.form == Form::Relative
        })
    }

    pub fn is_symmetric(&self) -> bool {
        self.stretches.iter().all(|stretch| stretch.lower.is_none())
    }

    /// Whether it is everywhere a share of the value or of the range.
    pub fn is_share(&self) -> bool {
        self.stretches.iter().all(Stretch::is_share)
    }

    pub fn is_relative(&self) -> bool {
        self.stretches.iter().all(|stretch| stretch.form == Form::Relative)
    }

    /// The limit at `x`. An undefined `x`, as in a plan, gives undefined sides and no error.
    pub fn at(&self, x: Wide) -> Result<Allowed> {
        let unknown = x.get().is_nan();
        let covers =
            |stretch: &&Stretch| unknown || stretch.up_to.is_none_or(|end| compare(x.get(), end.get()).is_le());
        let uncovered = || msg!("limit-uncovered", x = x.get()).at(self.span);
        let stretch = self.stretches.iter().find(covers).ok_or_else(uncovered)?;
        let upper = stretch.upper.at(x);
        let lower = stretch.lower.as_ref().map_or(-upper, |lower| lower.at(x));
        let scale = match stretch.form {
            Form::Absolute => Wide::ONE,
            Form::Relative => x.abs().times_ten_to(-2),
            Form::Reduced => stretch.fiducial.value.times_ten_to(-2),
        };
        let refusal = match () {
            _ if unknown && self.needs_point() => None,
            _ if !(upper.get().is_finite() && lower.get().is_finite()) => Some("limit-not-finite"),
            _ if scale.get() == 0.0 && !self.partial => Some("limit-relative-at-zero"),
            _ if lower > upper && stretch.lower.is_none() => Some("limit-negative"),
            _ if lower > upper => Some("limit-reversed"),
            _ => None,
        };
        match refusal {
            Some(key) => Err(msg!(key, x = if unknown { 0.0 } else { x.get() }).at(stretch.span)),
            None => Ok(Allowed {
                form: stretch.form,
                lower,
                upper,
                symmetric: stretch.lower.is_none(),
                scale,
                is_share: stretch.is_share(),
            }),
        }
    }

    /// A line of Typst maths for each sub-range. An SD carries no ± (MI 3592, 7.5.5).
    pub fn typeset(&self, signed: bool, language: Language) -> Vec<String> {
        let setter = Typesetter { language, leaf: &|_| None };
        let with_unit = |number: Decimal, unit: &Unit| followed_by(&setter.decimal(number).math, unit);
        let mut from: Option<Datum> = None;
        let lines = self.stretches.iter().map(|stretch| {
            let upper: Piece = setter.piece(&stretch.upper);
            let size = match &stretch.lower {
                Some(lower) => format!("({} dots.h {})", setter.piece(lower).math, upper.math),
                None => format!("{}{}", if signed { "plus.minus " } else { "" }, upper.as_factor()),
            };
            let mut line = match stretch.form {
                Form::Absolute => followed_by(&size, &self.unit),
                Form::Relative => format!("{size} thin \"%\""),
                Form::Reduced => format!("{size} thin \"%\" dot {}", with_unit(stretch.fiducial.recorded, &self.unit)),
            };
            line += &match (std::mem::replace(&mut from, stretch.up_to), stretch.up_to) {
                (None, None) => String::new(),
                (Some(low), None) => format!(" quad (x > {})", with_unit(low.recorded, &self.argument)),
                (low, Some(high)) => {
                    let low = low.map_or(String::new(), |low| format!("{} < ", setter.decimal(low.recorded).math));
                    format!(" quad ({low}x <= {})", with_unit(high.recorded, &self.argument))
                }
            };
            line
        });
        lines.collect()
    }

    /// The form that all its sub-ranges share, if they do.
    pub fn form(&self) -> Option<Form> {
        let first = self.stretches.first()?.form;
        self.stretches.iter().all(|stretch| stretch.form == first).then_some(first)
    }

    /// The forms of its sub-ranges, each once.
    pub fn forms(&self) -> Vec<Form> {
        let all = [Form::Absolute, Form::Relative, Form::Reduced].into_iter();
        all.filter(|form| self.stretches.iter().any(|stretch| stretch.form == *form)).collect()
    }

    /// The values of `x` at which one sub-range ends and the next begins.
    pub fn breaks(&self) -> Vec<f64> {
        self.stretches.iter().filter_map(|stretch| Some(stretch.up_to?.get())).collect()
    }

    /// The unit of `x`, if a formula in the limit uses it.
    pub fn argument(&self) -> Option<&Unit> {
        let mut sides = self.stretches.iter().flat_map(|stretch| stretch.lower.iter().chain([&stretch.upper]));
        sides.any(|side| !side.names().is_empty()).then_some(&self.argument)
    }
}
