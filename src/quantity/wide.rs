//! Double-double arithmetic (Dekker 1971): about 32 significant digits.
//!
//! Readings enter it straight from their decimal spelling, so taking out an offset loses nothing.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A number of about 32 digits: the sum of a double, and of a second one that holds what the first could not.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Wide {
    high: f64,
    low: f64,
}

/// A sum this much smaller than its terms is the rounding of their last bits: 0.1 + 0.2 − 0.3 is 0.
const NOISE: f64 = 1e-28;

fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

impl Wide {
    pub const ZERO: Wide = Wide::new(0.0);
    pub const ONE: Wide = Wide::new(1.0);
    pub const NAN: Wide = Wide::new(f64::NAN);
    pub const PI: Wide = Wide { high: std::f64::consts::PI, low: 1.224_646_799_147_353_2e-16 };

    pub const fn new(value: f64) -> Wide {
        Wide { high: value, low: 0.0 }
    }

    fn joined(high: f64, low: f64) -> Wide {
        if !high.is_finite() || !low.is_finite() {
            return Wide::new(high);
        }
        let sum = high + low;
        Wide { high: sum, low: low - (sum - high) }
    }

    #[inline]
    pub fn from_integer(value: i128) -> Wide {
        if let Ok(small) = i32::try_from(value) {
            return Wide::new(f64::from(small));
        }
        let high = value as f64;
        Wide { high, low: (value - high as i128) as f64 }
    }

    /// The nearest ordinary number.
    pub fn get(self) -> f64 {
        self.high + 0.0
    }

    pub fn bits(self) -> [u64; 2] {
        [self.high.to_bits(), self.low.to_bits()]
    }

    pub fn from_bits([high, low]: [u64; 2]) -> Wide {
        Wide { high: f64::from_bits(high), low: f64::from_bits(low) }
    }

    pub fn abs(self) -> Wide {
        if self.high < 0.0 { -self } else { self }
    }

    pub fn sqrt(self) -> Wide {
        let root = Wide::new(self.high.sqrt());
        if root.high == 0.0 || !root.high.is_finite() {
            return root;
        }
        Wide::joined(root.high, (self - root * root).high / (2.0 * root.high))
    }

    pub fn powi(self, exponent: i32) -> Wide {
        let (mut base, mut left, mut product) = (self, exponent.unsigned_abs(), Wide::ONE);
        while left > 0 {
            if left & 1 == 1 {
                product = product * base;
            }
            left >>= 1;
            base = base * base;
        }
        if exponent < 0 { Wide::ONE / product } else { product }
    }

    #[inline]
    pub fn times_ten_to(self, exponent: i32) -> Wide {
        let power = match 10u64.checked_pow(exponent.unsigned_abs()) {
            Some(1) => return self,
            Some(power) => Wide::new(power as f64),
            None => Wide::new(10.0).powi(exponent.saturating_abs()),
        };
        if exponent < 0 { self / power } else { self * power }
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Wide {
        Wide::new(value)
    }
}

impl From<usize> for Wide {
    fn from(count: usize) -> Wide {
        Wide::new(count as f64)
    }
}

impl Neg for Wide {
    type Output = Wide;
    fn neg(self) -> Wide {
        Wide { high: -self.high, low: -self.low }
    }
}

impl Add for Wide {
    type Output = Wide;
    fn add(self, other: Wide) -> Wide {
        let (high, carry) = exact_sum(self.high, other.high);
        let (low, rest) = exact_sum(self.low, other.low);
        let rough = Wide::joined(high, carry + low);
        let sum = Wide::joined(rough.high, rough.low + rest);
        if sum.high.abs() < NOISE * self.high.abs() { Wide::ZERO } else { sum }
    }
}

impl Sub for Wide {
    type Output = Wide;
    fn sub(self, other: Wide) -> Wide {
        self.add(-other)
    }
}

impl Mul for Wide {
    type Output = Wide;
    fn mul(self, other: Wide) -> Wide {
        let high = self.high * other.high;
        Wide::joined(high, self.high.mul_add(other.high, -high) + (self.high * other.low + self.low * other.high))
    }
}

impl Div for Wide {
    type Output = Wide;
    fn div(self, other: Wide) -> Wide {
        let first = self.high / other.high;
        let product = other * Wide::new(first);
        let (high, carry) = exact_sum(self.high, -product.high);
        Wide::joined(first, (high + (carry + self.low - product.low)) / other.high)
    }
}

impl std::iter::Sum for Wide {
    fn sum<I: Iterator<Item = Wide>>(terms: I) -> Wide {
        terms.fold(Wide::ZERO, Add::add)
    }
}
