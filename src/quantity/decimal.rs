//! A number with its own count of decimals: `0,20` stays `0,20`.

use super::Wide;
use crate::diagnostic::Language;

/// mantissa · 10^exponent
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
// Every reading holds one, and aligned for its mantissa it would be over half as large again.
#[repr(C, packed(4))]
pub struct Decimal {
    pub mantissa: i128,
    pub exponent: i32,
}

const GROUP_SPACE: char = '\u{202f}';
pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) fn superscript(number: i32) -> String {
    let raised = |digit: char| digit.to_digit(10).map_or('⁻', |digit| SUPERSCRIPTS[digit as usize]);
    number.to_string().chars().map(raised).collect()
}

impl Decimal {
    pub const fn new(mantissa: i128, exponent: i32) -> Decimal {
        Decimal { mantissa, exponent }
    }

    /// `value` to so many significant digits, without trailing zeros. Not finite gives zero.
    pub fn from_f64(value: f64, digits: usize) -> Decimal {
        let places = digits.clamp(1, 17) - 1;
        let text = format!("{value:.places$e}");
        let Some((mantissa, exponent)) = text.split_once('e') else { return Decimal::default() };
        let mantissa = mantissa.replace('.', "").parse().unwrap_or(0);
        Decimal::new(mantissa, exponent.parse().unwrap_or(0) - places as i32).trimmed()
    }

    /// `value` rounded half up to so many significant digits, but never inside its whole part.
    pub fn significant(value: f64, digits: usize) -> Decimal {
        let exact = Decimal::from_f64(value, 15);
        let place = exact.magnitude() + 1 - digits as i32;
        exact.rounded_to(if exact.magnitude() < 12 { place.min(0) } else { place }).trimmed()
    }

    #[inline]
    pub fn wide(self) -> Wide {
        Wide::from_integer(self.mantissa).times_ten_to(self.exponent)
    }

    pub fn get(self) -> f64 {
        self.wide().get()
    }

    /// The power of ten of the leading digit.
    pub fn magnitude(self) -> i32 {
        self.mantissa.unsigned_abs().checked_ilog10().map_or(0, |digits| digits as i32 + self.exponent)
    }

    pub fn trimmed(mut self) -> Decimal {
        if self.mantissa == 0 {
            return Decimal::default();
        }
        while self.mantissa % 10 == 0 {
            self = Decimal::new(self.mantissa / 10, self.exponent + 1);
        }
        self
    }

    /// Rounds half away from zero, or pads with zeros, so that the last digit stands at 10^place.
    pub fn rounded_to(self, place: i32) -> Decimal {
        self.cut(place, |rest, step| rest >= step - rest)
    }

    /// The same, but any remainder rounds away from zero.
    pub fn rounded_up_to(self, place: i32) -> Decimal {
        self.cut(place, |rest, _| rest > 0)
    }

    /// The same, but down on the number line, whatever the sign.
    pub fn floored_to(self, place: i32) -> Decimal {
        self.cut(place, |rest, _| rest > 0 && self.mantissa < 0)
    }

    /// The same, but up on the number line.
    pub fn ceiled_to(self, place: i32) -> Decimal {
        self.cut(place, |rest, _| rest > 0 && self.mantissa > 0)
    }

    /// The same digits, times 10^power.
    pub fn shifted(self, power: i32) -> Decimal {
        Decimal::new(self.mantissa, self.exponent + power)
    }

    fn cut(self, place: i32, carries: impl Fn(i128, i128) -> bool) -> Decimal {
        let step = 10i128.checked_pow(place.abs_diff(self.exponent));
        if place <= self.exponent {
            return step.and_then(|step| self.mantissa.checked_mul(step)).map_or(self, |all| Decimal::new(all, place));
        }
        let (step, size) = (step.unwrap_or(i128::MAX), self.mantissa.abs());
        Decimal::new((size / step + i128::from(carries(size % step, step))) * self.mantissa.signum(), place)
    }

    /// The same as `show` for the usual reading, which needs no groups and no exponent, in one allocation.
    fn show_short(self, language: Language) -> Option<String> {
        let (mut rest, decimals) =
            (u64::try_from(self.mantissa.unsigned_abs()).ok()?, usize::try_from(-self.exponent).ok()?);
        if decimals > 7 || rest >= 10u64.pow(decimals as u32 + 4) {
            return None;
        }
        let (mut letters, mut first) = ([0u8; 12], 12);
        while rest > 0 || letters.len() - first <= decimals {
            if decimals > 0 && letters.len() - first == decimals {
                first -= 1;
                letters[first] = language.decimal_mark() as u8;
            }
            first -= 1;
            (letters[first], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        let digits = str::from_utf8(&letters[first..]).ok()?;
        Some(if self.mantissa < 0 { ["−", digits].concat() } else { digits.to_owned() })
    }

    /// The number as a document prints it: a true minus, the language's mark, digit groups from 10 000.
    pub fn show(self, language: Language) -> String {
        if let Some(text) = self.show_short(language) {
            return text;
        }
        let digits = self.mantissa.unsigned_abs().to_string();
        let mut text = String::from(if self.mantissa < 0 { "−" } else { "" });
        if self.mantissa != 0 && !(-7..12).contains(&self.magnitude()) {
            let (first, rest) = digits.split_at(1);
            let mark = if rest.is_empty() { String::new() } else { language.decimal_mark().to_string() };
            return format!("{text}{first}{mark}{rest}·10{}", superscript(self.magnitude()));
        }
        let decimals = (-self.exponent).max(0) as usize;
        let zeros = if self.mantissa == 0 { 0 } else { self.exponent.max(0) as usize };
        let padded = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits + &"0".repeat(zeros);
        let (whole, fraction) = padded.split_at(padded.len() - decimals);
        for (index, digit) in whole.chars().enumerate() {
            if whole.len() > 4 && index > 0 && (whole.len() - index) % 3 == 0 {
                text.push(GROUP_SPACE);
            }
            text.push(digit);
        }
        if decimals > 0 {
            text.push(language.decimal_mark());
            text.push_str(fraction);
        }
        text
    }
}
