//! A stored number as the workbook shows it: with the zeros, the % sign and the unit of its format.

use crate::data::units;
use crate::quantity::Decimal;

#[derive(Default)]
pub struct Format {
    decimals: i32,
    /// The least digits of a whole number, as in the format `000000` of serial numbers.
    width: usize,
    /// The power of ten between the stored and the shown number.
    shift: i32,
    unit: Option<String>,
}

impl Format {
    /// Reads the first section of a format's code, which is that of positive numbers.
    pub fn parse(code: &str) -> Format {
        let code = code.replace("General", "#");
        let (mut letters, mut digits, mut suffix, mut percent) = (code.chars(), String::new(), String::new(), false);
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => suffix.extend(letters.by_ref().take_while(|own| *own != '"')),
                '\\' => suffix.extend(letters.next()),
                // These two only pad with the next letter's width.
                '_' | '*' => _ = letters.next(),
                '[' => _ = letters.by_ref().find(|own| *own == ']'),
                '%' => percent = true,
                '0' | '#' | '?' => {
                    digits.push(letter);
                    suffix.clear();
                }
                '.' | ',' | 'E' | 'e' | '+' | '-' if suffix.is_empty() => digits.push(letter),
                _ => suffix.push(letter),
            }
        }
        let fraction =
            digits.split_once('.').filter(|_| !digits.contains(['E', 'e'])).map_or("", |(_, fraction)| fraction);
        let decimals = fraction.bytes().take(15).take_while(|digit| *digit == b'0').count() as i32;
        // Each comma after the digits shows the number in thousands, which only a unit makes up for.
        let thousands = digits.bytes().rev().take(5).take_while(|digit| *digit == b',').count() as i32;
        let width = if code.bytes().all(|digit| digit == b'0') { code.len().min(30) } else { 0 };
        match units::known(suffix.trim()) {
            _ if percent => Format { decimals, width, shift: 2, unit: Some("%".into()) },
            Some(unit) => Format { decimals, width, shift: -3 * thousands, unit: Some(unit.text().into()) },
            None => Format { decimals, width, shift: 0, unit: None },
        }
    }

    /// Excel's 15 digits, none of them rounded away.
    pub fn show(&self, value: f64) -> String {
        let number = Decimal::from_f64(value, 15).shifted(self.shift);
        let Decimal { mantissa, exponent } = number.rounded_to(number.exponent.min(-self.decimals));
        let digits = match exponent {
            _ if !value.is_finite() => value.to_string(),
            0 => format!("{mantissa:0width$}", width = self.width),
            -30..0 => {
                let decimals = exponent.unsigned_abs() as usize;
                let padded = format!("{:0>width$}", mantissa.unsigned_abs(), width = decimals + 1);
                let (whole, fraction) = padded.split_at(padded.len() - decimals);
                format!("{}{whole}.{fraction}", if mantissa < 0 { "-" } else { "" })
            }
            _ => format!("{mantissa}e{exponent}"),
        };
        self.unit.as_ref().map_or(digits.clone(), |unit| format!("{digits} {unit}"))
    }
}
