//! What the operators and functions mean for real, wide and complex numbers.
//!
//! An undefined operand always makes the result undefined: no comparison or `max` hides it.

use super::complex;
use super::{Function, Operator};
use crate::quantity::{Decimal, Rounding, Wide, compare};
use crate::stats::quantile;
use num_complex::Complex64;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

pub trait Scalar:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    fn constant(value: Wide) -> Self;
    /// Undefined for a number off the real axis.
    fn real(self) -> f64;
    fn power(self, exponent: Self) -> Self;
    fn unary(self, function: Function) -> Self;

    fn of(value: f64) -> Self {
        Self::constant(Wide::new(value))
    }

    fn binary(self, operator: Operator, other: Self) -> Self {
        let holds = |test: fn(Ordering) -> bool| match (self.real(), other.real()) {
            (a, b) if a.is_finite() && b.is_finite() => Self::of(f64::from(u8::from(test(compare(a, b))))),
            _ => Self::of(f64::NAN),
        };
        match operator {
            Operator::Add => self + other,
            Operator::Subtract => self - other,
            Operator::Multiply => self * other,
            Operator::Divide => self / other,
            Operator::Power => self.power(other),
            Operator::Less => holds(Ordering::is_lt),
            Operator::AtMost => holds(Ordering::is_le),
            Operator::Greater => holds(Ordering::is_gt),
            Operator::AtLeast => holds(Ordering::is_ge),
            Operator::Equal => holds(Ordering::is_eq),
            Operator::Unequal => holds(Ordering::is_ne),
        }
    }

    /// A function of up to three operands; those it does not take are ignored.
    fn call(function: Function, [a, b, c]: [Self; 3]) -> Self {
        match function {
            Function::If if a.real().is_nan() => Self::of(f64::NAN),
            Function::If if a.real() != 0.0 => b,
            Function::If => c,
            Function::Min | Function::Max if a.real().is_nan() || b.real().is_nan() => Self::of(f64::NAN),
            Function::Min | Function::Max if (a.real() < b.real()) == (function == Function::Min) => a,
            Function::Min | Function::Max => b,
            Function::Student => Self::of(quantile::student(a.real(), b.real())),
            Function::Chi2 => Self::of(quantile::chi2(a.real(), b.real())),
            Function::Fisher => Self::of(quantile::fisher(a.real(), b.real(), c.real())),
            Function::Kelvin => a + Self::constant(Decimal::new(27315, -2).wide()),
            Function::RoundError if a.real().is_finite() => Self::constant(Rounding::Mi3592.error(a.real()).wide()),
            // Half away from zero, on the decimal digits, as a spreadsheet does.
            Function::Round if a.real().is_finite() && b.real().fract() == 0.0 && b.real().abs() <= 300.0 => {
                Self::constant(Decimal::from_f64(a.real(), 15).rounded_to(-b.real() as i32).wide())
            }
            _ => a.unary(function),
        }
    }
}

fn small_integer(value: f64) -> Option<i32> {
    (value.fract() == 0.0 && value.abs() <= 64.0 && value != 0.0).then_some(value as i32)
}

impl Scalar for f64 {
    fn constant(value: Wide) -> f64 {
        value.get()
    }

    fn real(self) -> f64 {
        self
    }

    fn power(self, exponent: f64) -> f64 {
        match exponent {
            2.0 => self * self,
            3.0 => self * self * self,
            _ if self.is_nan() || exponent.is_nan() => f64::NAN,
            _ => libm::pow(self, exponent),
        }
    }

    fn unary(self, function: Function) -> f64 {
        match function {
            Function::Sqrt => self.sqrt(),
            Function::Abs => self.abs(),
            Function::Exp => libm::exp(self),
            Function::Ln => libm::log(self),
            Function::Log10 => libm::log10(self),
            Function::Sin => libm::sin(self),
            Function::Cos => libm::cos(self),
            Function::Tan => libm::tan(self),
            Function::Asin => libm::asin(self),
            Function::Acos => libm::acos(self),
            Function::Atan => libm::atan(self),
            _ => f64::NAN,
        }
    }
}

impl Scalar for Wide {
    fn constant(value: Wide) -> Wide {
        value
    }

    fn real(self) -> f64 {
        self.get()
    }

    fn power(self, exponent: Wide) -> Wide {
        small_integer(exponent.get()).map_or_else(|| Wide::new(self.get().power(exponent.get())), |n| self.powi(n))
    }

    fn unary(self, function: Function) -> Wide {
        match function {
            Function::Sqrt => self.sqrt(),
            Function::Abs => self.abs(),
            _ => Wide::new(self.get().unary(function)),
        }
    }
}

impl Scalar for Complex64 {
    fn constant(value: Wide) -> Complex64 {
        Complex64::from(value.get())
    }

    fn real(self) -> f64 {
        if self.im == 0.0 { self.re } else { f64::NAN }
    }

    fn power(self, exponent: Complex64) -> Complex64 {
        small_integer(exponent.real()).map_or_else(|| complex::power(self, exponent), |n| self.powi(n))
    }

    fn unary(self, function: Function) -> Complex64 {
        match function {
            Function::Sqrt => complex::sqrt(self),
            Function::Abs => Complex64::from(complex::modulus(self)),
            Function::Exp => complex::exp(self),
            Function::Ln => complex::ln(self),
            Function::Log10 => complex::ln(self) / std::f64::consts::LN_10,
            Function::Sin => complex::sin(self),
            Function::Cos => complex::cos(self),
            Function::Tan => complex::tan(self),
            _ => Complex64::from(self.real().unary(function)),
        }
    }
}
