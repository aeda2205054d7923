//! The decision rule (MI 3592, 5.6), and one comparison of a bound with its limit.

use crate::diagnostic::{Language, Message, Result, msg};
use crate::programme::{Acceptance, Allowed, Compare, Decision, Form};
use crate::quantity::{Decimal, Rounding, Unit, compare, outward};

/// How a bound is compared with its limit.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub acceptance: Acceptance,
    /// The share of a limit that a bound may take.
    pub guard: f64,
    pub compare: Compare,
    /// A digital instrument must stay strictly inside its limits.
    pub strict: bool,
    pub rounding: Rounding,
}

/// What a result is reported as, which decides how it is rounded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shown {
    /// A magnitude, rounded as an error is.
    Bound,
    /// Two ends, rounded outward.
    Interval,
}

/// One comparison, in the limit's own form.
#[derive(Clone)]
pub(super) struct Comparison {
    pub x: f64,
    pub form: Form,
    /// The ends of the interval in which the error lies.
    pub found: [f64; 2],
    pub reported: [Decimal; 2],
    /// The limit after the guard.
    pub allowed: [f64; 2],
    /// Half the width of the limit itself, in the unit of the bound.
    pub half_width: f64,
    /// What one unit of the form is in the unit of the bound.
    pub scale: f64,
    /// Of a reduced limit.
    pub fiducial: Option<f64>,
    pub symmetric: bool,
    pub conforms: bool,
    pub rounding_matters: bool,
}

impl Rule {
    pub fn new(strict: bool, rounding: Rounding) -> Rule {
        Rule { acceptance: Acceptance::Bound, guard: 1.0, compare: Compare::Exact, strict, rounding }
    }

    /// The rule with the keys that `decision` sets.
    pub fn amended(self, decision: &Decision) -> Result<Rule> {
        let guard = decision.guard.as_ref().map(|guard| guard.fraction()?.positive(&Unit::NONE)).transpose()?;
        if let Some(guard) = guard.filter(|guard| guard.get() > 1.0) {
            return Err(msg!("guard-above-one").at(guard.span));
        }
        Ok(Rule {
            acceptance: decision.rule.as_ref().map_or(self.acceptance, |rule| rule.value),
            guard: guard.map_or(self.guard, |guard| guard.get()),
            compare: decision.compare.unwrap_or(self.compare),
            ..self
        })
    }

    /// The limit as it is written, with no guard and no rounding.
    pub(super) fn plain(self) -> Rule {
        Rule { guard: 1.0, compare: Compare::Exact, strict: false, ..self }
    }

    pub(super) fn admits(&self, [low, high]: [f64; 2], [lower, upper]: [f64; 2]) -> bool {
        let inside = |a, b| if self.strict { compare(a, b).is_lt() } else { compare(a, b).is_le() };
        inside(lower, low) && inside(high, upper)
    }

    fn round(&self, form: Form, value: f64) -> Decimal {
        if form == Form::Relative { self.rounding.relative(value) } else { self.rounding.error(value) }
    }

    /// The guard narrows a limit, also on a side that does not reach zero.
    pub fn guarded(&self, allowed: Allowed) -> [f64; 2] {
        let (lower, upper) = (allowed.lower.get(), allowed.upper.get());
        let narrowed = |side: f64, outward: bool| if outward { side * self.guard } else { side / self.guard };
        [narrowed(lower, lower <= 0.0), narrowed(upper, upper >= 0.0)]
    }

    /// `found` is in the limit's form already, one unit of which is `scale` in the unit of the bound.
    pub(super) fn compare(&self, x: f64, found: [f64; 2], allowed: Allowed, scale: f64, shown: Shown) -> Comparison {
        let round = |value| self.round(allowed.form, value);
        let reported = match shown {
            Shown::Bound => found.map(round),
            Shown::Interval => outward(found, Rounding::interval_place(found, round)),
        };
        let limit = self.guarded(allowed);
        let (exact, rounded) = (self.admits(found, limit), self.admits(reported.map(Decimal::get), limit));
        Comparison {
            x,
            form: allowed.form,
            found,
            reported,
            allowed: limit,
            half_width: scale * (allowed.upper - allowed.lower).get() / 2.0,
            scale,
            fiducial: (allowed.form == Form::Reduced).then(|| 100.0 * allowed.scale.get()),
            symmetric: allowed.symmetric,
            conforms: if self.compare == Compare::Exact { exact } else { rounded },
            rounding_matters: exact != rounded,
        }
    }

    pub(super) fn statement(&self, is_simple: bool) -> Message {
        msg!(
            if is_simple { "rule-simple" } else { "rule-bound" },
            relation = if self.strict { msg!("rule-strict") } else { msg!("rule-inclusive") },
            limit = if self.guard == 1.0 { msg!("rule-whole-limit") } else { msg!("rule-guarded", guard = self.guard) },
            compare = if self.compare == Compare::Exact { msg!("rule-exact") } else { msg!("rule-reported") },
        )
    }

    pub(super) fn rounding_statement(&self) -> Message {
        match self.rounding {
            Rounding::Mi3592 => msg!("rounding-mi-3592"),
            Rounding::Gost8736 => msg!("rounding-gost"),
            Rounding::Gum => msg!("rounding-gum"),
        }
    }
}

/// A comparison as a table prints it.
pub(super) struct Sides {
    pub found: String,
    pub relation: &'static str,
    pub limit: String,
}

fn magnitude(number: Decimal) -> Decimal {
    Decimal::new(number.mantissa.abs(), number.exponent)
}

fn span([low, high]: [Decimal; 2], language: Language) -> String {
    if low == high { low.show(language) } else { format!("{} … {}", low.show(language), high.show(language)) }
}

impl Comparison {
    /// The end that lies farther from zero.
    pub fn worst(&self) -> usize {
        usize::from(self.found[1].abs() >= self.found[0].abs())
    }

    /// The same in a unit that is 10^power times smaller.
    pub fn shifted(&self, power: i32) -> Comparison {
        let scaled = |ends: [f64; 2]| ends.map(|end| end * Decimal::new(1, power).get());
        let reported = self.reported.map(|end| end.shifted(power));
        Comparison { found: scaled(self.found), allowed: scaled(self.allowed), reported, ..self.clone() }
    }

    /// The bound and the limit with enough digits for the comparison to read as it came out.
    pub fn sides(&self, rule: &Rule, language: Language) -> Sides {
        let exact = rule.compare == Compare::Exact;
        let compared = if exact { self.found } else { self.reported.map(Decimal::get) };
        let short = |pair: [f64; 2], digits| pair.map(|value| Decimal::significant(value, digits));
        let order = |[low, high]: [f64; 2], [lower, upper]: [f64; 2]| (compare(low, lower), compare(high, upper));
        let reads_true = |digits: &usize| {
            order(short(compared, *digits).map(Decimal::get), short(self.allowed, *digits).map(Decimal::get))
                == order(compared, self.allowed)
        };
        let digits = (3..=12).find(reads_true).unwrap_or(12);
        let (found, allowed) =
            (if exact { short(self.found, digits) } else { self.reported }, short(self.allowed, digits));
        if !self.symmetric {
            let relation = if self.conforms { "⊂" } else { "⊄" };
            return Sides { found: span(found, language), relation, limit: span(allowed, language) };
        }
        let relation = match compare(compared[self.worst()].abs(), self.allowed[1]) {
            std::cmp::Ordering::Less => "<",
            std::cmp::Ordering::Equal => "=",
            std::cmp::Ordering::Greater => ">",
        };
        Sides { found: magnitude(found[self.worst()]).show(language), relation, limit: allowed[1].show(language) }
    }

    /// The limit over the bound (5.7), on the side where it is least.
    pub fn margin(&self, guard: f64) -> f64 {
        let sides = [0, 1].map(|side| self.allowed[side] / guard / self.found[side]);
        sides.into_iter().filter(|ratio| *ratio >= 0.0).fold(f64::INFINITY, f64::min)
    }

    /// How much of the limit is taken, counted from its middle: above 1 it is broken. Without a limit, the bound itself.
    pub fn load(&self) -> f64 {
        let [lower, upper] = self.allowed;
        if lower.is_nan() {
            return self.found[self.worst()].abs();
        }
        let middle = f64::midpoint(lower, upper);
        (middle - self.found[0]).max(self.found[1] - middle) / (upper - middle)
    }

    /// The rounded result. An SD carries no ± (MI 3592, 7.5.5).
    pub fn rounded(&self, signed: bool, language: Language) -> String {
        if !self.symmetric {
            return span(self.reported, language);
        }
        format!("{}{}", if signed { "±" } else { "" }, magnitude(self.reported[self.worst()]).show(language))
    }
}
