//! How an error and its value are rounded for the report, and when two numbers count as equal.

use super::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// The rule for rounding final results.
/// ru: Правило округления окончательных результатов.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum Rounding {
    #[default]
    #[serde(rename = "mi-3592")]
    Mi3592,
    #[serde(rename = "gost-8.736")]
    Gost8736,
    #[serde(rename = "gum")]
    Gum,
}

/// What lies past the eleventh digit of a computed error is binary noise, not a digit.
const TRUE_DIGITS: usize = 11;
const TIE: f64 = 1e-10;

/// Orders two finite numbers, taking those within 1e-10 of each other, relatively, as equal.
pub fn compare(a: f64, b: f64) -> Ordering {
    let tied = a == b || (a - b).is_finite() && (a - b).abs() <= TIE * a.abs().max(b.abs());
    if tied { Ordering::Equal } else { a.total_cmp(&b) }
}

/// An interval that holds the given one, with its last digits at 10^place.
pub fn outward(ends: [f64; 2], place: i32) -> [Decimal; 2] {
    // Binary noise must not carry an end to the next step.
    let [low, high] = ends.map(|end| Decimal::from_f64(end, 15).rounded_to(place - 8));
    [low.floored_to(place), high.ceiled_to(place)]
}

fn leading_digit(number: Decimal) -> i128 {
    number.mantissa.abs() / 10i128.pow((number.magnitude() - number.exponent) as u32)
}

impl Rounding {
    fn last_place(self, error: Decimal) -> i32 {
        let two_digits_up_to = match self {
            Rounding::Mi3592 => 4,
            Rounding::Gost8736 => 3,
            Rounding::Gum => 9,
        };
        error.magnitude() - i32::from(leading_digit(error) <= two_digits_up_to)
    }

    /// An error in absolute or reduced form (MI 3592, 7.5.2; GOST R 8.736, annex Е; JCGM 100, 7.2.6).
    pub fn error(self, error: f64) -> Decimal {
        let exact = Decimal::from_f64(error, TRUE_DIGITS);
        if exact.mantissa == 0 {
            return exact;
        }
        let mut rounded = match self {
            Rounding::Mi3592 => exact.rounded_up_to(self.last_place(exact)),
            _ => exact.rounded_to(self.last_place(exact)),
        };
        if self == Rounding::Mi3592 && matches!(leading_digit(exact), 3 | 4) {
            rounded.mantissa = (rounded.mantissa.abs() + 4) / 5 * 5 * rounded.mantissa.signum();
        }
        // A carry changes the leading digit, and with it the number of digits shown.
        rounded.rounded_to(self.last_place(rounded))
    }

    /// An error in relative form (MI 3592, 7.5.3).
    pub fn relative(self, error: f64) -> Decimal {
        let exact = Decimal::from_f64(error, TRUE_DIGITS);
        if self != Rounding::Mi3592 || exact.mantissa == 0 {
            return self.error(error);
        }
        let rounded = exact.rounded_up_to(exact.magnitude() - 1);
        rounded.rounded_to(rounded.magnitude() - 1)
    }

    /// The place to which the ends of an interval are rounded: the one that `round` gives its half-width.
    /// An interval of no width goes by its value.
    pub fn interval_place([low, high]: [f64; 2], round: impl Fn(f64) -> Decimal) -> i32 {
        round(if compare(low, high).is_eq() { high } else { (high - low) / 2.0 }).exponent
    }

    /// The ends of an interval in absolute form, rounded outward.
    pub fn interval(self, ends: [f64; 2]) -> [Decimal; 2] {
        outward(ends, Rounding::interval_place(ends, |half_width| self.error(half_width)))
    }

    /// A value and its error, the value rounded half up to the error's last place.
    pub fn result(self, value: f64, error: f64) -> (Decimal, Decimal) {
        let (value, error) = (Decimal::from_f64(value, 15), self.error(error));
        (if error.mantissa == 0 { value } else { value.rounded_to(error.exponent) }, error)
    }
}
