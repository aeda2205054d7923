//! Limits and standards' errors in all their forms, evaluated afresh at every point.

mod data_sheet;
mod stretch;
mod written;

pub use data_sheet::DataSheet;
pub use stretch::{Form, Scale};
pub use written::{Loose, Tolerance};

use super::{Datum, Located, OneOrMany};
use crate::diagnostic::{Language, Result, Span, all, msg};
use crate::formula::{Math, Piece, Typesetter, followed_by, math};
use crate::quantity::{Decimal, Unit, Wide, compare};
use stretch::Stretch;

#[derive(Clone, Debug)]
pub struct Limit {
    stretches: Vec<Stretch>,
    unit: Unit,
    /// The unit of `x`, where it is not that of the limit.
    argument: Unit,
    /// Its sub-ranges are those of |x|.
    by_size: bool,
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

impl Limit {
    pub fn new(written: &Tolerance, unit: &Unit, range: Option<[Datum; 2]>) -> Result<Limit> {
        Limit::against(written, unit, unit, range)
    }

    /// A limit whose `x` and `up_to` are in another unit than its own.
    pub fn against(written: &Tolerance, unit: &Unit, argument: &Unit, range: Option<[Datum; 2]>) -> Result<Limit> {
        Limit::on(written, Scale { unit, argument, range, resolution: None })
    }

    pub fn on(written: &Tolerance, scale: Scale) -> Result<Limit> {
        let stretches = all(written.iter().map(|part| Stretch::read(part, scale)))?;
        let ended = || stretches.iter().filter(|stretch| stretch.up_to.is_some());
        let by_size = ended().any(|stretch| stretch.by_size);
        if let Some(signed) = ended().find(|stretch| by_size && !stretch.by_size) {
            return Err(msg!("limit-mixed-ends").at(signed.span));
        }
        let end = |stretch: &Stretch| stretch.up_to.map_or(f64::INFINITY, |end| end.get());
        if let Some(pair) = stretches.windows(2).find(|pair| end(&pair[0]) >= end(&pair[1])) {
            return Err(msg!("limit-order").at(pair[1].span));
        }
        if stretches.is_empty() {
            return Err(msg!("limit-one-form").at(written.span));
        }
        let (unit, argument) = (scale.unit.clone(), scale.argument.clone());
        Ok(Limit { stretches, unit, argument, by_size, partial: false, span: written.span })
    }

    /// The parts of an error. A list is of parts, unless `up_to` makes it one of sub-ranges.
    pub fn parts(written: &Tolerance, unit: &Unit, range: Option<[Datum; 2]>) -> Result<Vec<Limit>> {
        let lists = match written.iter().any(|part| part.has_end()) || written.is_empty() {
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
        self.stretches.iter().all(|stretch| stretch.is_share)
    }

    pub fn is_relative(&self) -> bool {
        self.stretches.iter().all(|stretch| stretch.form == Form::Relative)
    }

    fn sub_range(&self, x: f64) -> Option<usize> {
        let x = if self.by_size { x.abs() } else { x };
        self.stretches
            .iter()
            .position(|stretch| x.is_nan() || stretch.up_to.is_none_or(|end| compare(x, end.get()).is_le()))
    }

    /// Whether a negative `x` takes the first sub-range only because all of them were written for positive values.
    pub fn catches_by_sign(&self, x: f64) -> bool {
        let is_for_positive = self.stretches[0].up_to.is_some_and(|end| end.get() > 0.0);
        x < 0.0 && is_for_positive && self.sub_range(x) != self.sub_range(-x)
    }

    /// The limit at `x`. An undefined `x`, as in a plan, gives undefined sides and no error.
    pub fn at(&self, x: Wide) -> Result<Allowed> {
        let unknown = x.get().is_nan();
        let uncovered = || msg!("limit-uncovered", x = x.get()).at(self.span);
        let stretch = &self.stretches[self.sub_range(x.get()).ok_or_else(uncovered)?];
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
                is_share: stretch.is_share,
            }),
        }
    }

    /// A line of maths for each sub-range. An SD carries no ± (MI 3592, 7.5.5).
    pub fn typeset(&self, signed: bool, language: Language) -> Vec<Math> {
        let setter = Typesetter { language, leaf: &|_| None };
        let with_unit = |number: Decimal, unit: &Unit| followed_by(&setter.decimal(number).math, unit);
        let (mut from, x) = (None::<Datum>, if self.by_size { "abs(x)" } else { "x" });
        let lines = self.stretches.iter().map(|stretch| {
            let upper: Piece = setter.piece(stretch.terms.as_ref().unwrap_or(&stretch.upper));
            let size = match &stretch.lower {
                Some(lower) => math!("({} dots.h {})", setter.piece(lower).math, &upper.math),
                None => math!("{}{}", if signed { "plus.minus " } else { "" }, upper.as_factor()),
            };
            let size = match stretch.form {
                Form::Absolute if stretch.terms.is_some() => size,
                Form::Absolute => followed_by(&size, &self.unit),
                Form::Relative => math!("{} thin \"%\"", &size),
                Form::Reduced => math!("{} thin \"%\" dot {}", &size, with_unit(stretch.fiducial.recorded, &self.unit)),
            };
            let range = match (std::mem::replace(&mut from, stretch.up_to), stretch.up_to) {
                (None, None) => Math::default(),
                (Some(low), None) => math!(" quad ({} > {})", x, with_unit(low.recorded, &self.argument)),
                (low, Some(high)) => {
                    let low = low.map_or(Math::default(), |low| math!("{} < ", setter.decimal(low.recorded).math));
                    math!(" quad ({}{} <= {})", &low, x, with_unit(high.recorded, &self.argument))
                }
            };
            math!("{}{}", size, range)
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
        let ends = self.stretches.iter().filter_map(|stretch| Some(stretch.up_to?.get()));
        ends.clone().rev().filter(|_| self.by_size).map(|end| -end).chain(ends).collect()
    }

    /// The unit of `x`, if a formula in the limit uses it.
    pub fn argument(&self) -> Option<&Unit> {
        let mut sides = self.stretches.iter().flat_map(|stretch| stretch.lower.iter().chain([&stretch.upper]));
        sides.any(|side| !side.names().is_empty()).then_some(&self.argument)
    }
}
