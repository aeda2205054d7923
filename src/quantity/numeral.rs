//! Numbers as people type them: `0,05`, `1 000`, `−2`, `1,5·10^-3`, `.5`, `760.`, `50 кПа`.

use super::Decimal;
use super::decimal::SUPERSCRIPTS;
use schemars::JsonSchema;
use serde::Deserialize;

/// A decimal mark.
/// ru: Десятичный разделитель.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[schemars(extend("enum" = ["comma", "point", ",", "."]))]
pub enum Mark {
    #[serde(rename = "comma", alias = ",")]
    Comma,
    #[serde(rename = "point", alias = ".")]
    Point,
}

impl Mark {
    pub fn letter(self) -> char {
        if self == Mark::Comma { ',' } else { '.' }
    }

    pub fn other(self) -> Mark {
        if self == Mark::Comma { Mark::Point } else { Mark::Comma }
    }
}

/// A number cut into its parts, before anyone has said which mark is the decimal one.
#[derive(Clone, Copy, Debug)]
pub struct Numeral<'a> {
    negative: bool,
    body: &'a str,
    exponent: i32,
    /// What follows the number: a unit, if anything.
    pub rest: &'a str,
    plain: Option<Plain>,
}

/// A plain number's digits, and its mark with the number of digits before it.
#[derive(Clone, Copy, Debug)]
struct Plain {
    digits: u64,
    mark: Option<(Mark, u8)>,
}

fn is_group_space(letter: char) -> bool {
    matches!(letter, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\u{2007}' | '\'' | '’')
}

fn sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–', '‑', '⁻']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix(['+', '⁺']).unwrap_or(text)),
    }
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// A signed whole number at the start of `text`, in the digits that `value_of` knows.
fn integer(text: &str, value_of: fn(char) -> Option<u32>) -> Option<(i32, &str)> {
    let (negative, text) = sign(text);
    let rest = text.trim_start_matches(|letter| value_of(letter).is_some());
    let digits = text[..text.len() - rest.len()].chars().filter_map(value_of);
    let value = digits.fold(None, |sum: Option<i32>, digit| Some((sum.unwrap_or(0) * 10 + digit as i32).min(9999)))?;
    Some((if negative { -value } else { value }, rest))
}

fn plain_integer(text: &str) -> Option<(i32, &str)> {
    integer(text, |letter| letter.to_digit(10))
}

/// `^-3`, `^(-3)` or `⁻³`.
pub(super) fn power(text: &str) -> Option<(i32, &str)> {
    if let Some(inside) = text.strip_prefix("^(") {
        return plain_integer(inside).and_then(|(value, rest)| Some((value, rest.strip_prefix(')')?)));
    }
    match text.strip_prefix('^') {
        Some(rest) => plain_integer(rest),
        None => integer(text, |letter| SUPERSCRIPTS.iter().position(|known| *known == letter).map(|at| at as u32)),
    }
}

impl<'a> Numeral<'a> {
    /// Digits with at most one mark among them, and few enough for a machine word: nearly every cell of a long table.
    #[inline]
    pub fn scan_plain(text: &'a str) -> Option<Numeral<'a>> {
        let body = text.strip_prefix('-').unwrap_or(text);
        let (mut digits, mut mark) = (0u64, None);
        for (at, byte) in body.bytes().enumerate() {
            match byte {
                _ if at >= 18 => return None,
                b'0'..=b'9' => digits = digits * 10 + u64::from(byte - b'0'),
                b'.' | b',' if at > 0 && mark.is_none() => {
                    mark = Some((if byte == b',' { Mark::Comma } else { Mark::Point }, at as u8))
                }
                _ => return None,
            }
        }
        let plain = Some(Plain { digits, mark });
        (!body.is_empty()).then_some(Numeral { negative: body.len() < text.len(), body, exponent: 0, rest: "", plain })
    }

    #[inline]
    pub fn scan(text: &'a str) -> Option<Numeral<'a>> {
        Numeral::scan_plain(text).or_else(|| Numeral::scan_any(text))
    }

    fn scan_any(text: &'a str) -> Option<Numeral<'a>> {
        let (negative, text) = sign(text.trim());
        let text = text.trim_start();
        let mut end = 0;
        for (at, letter) in text.char_indices() {
            let next = at + letter.len_utf8();
            let groups = || at > 0 && is_group_space(letter) && leading_digits(&text[next..]) > 0;
            // A space before `1/с` starts a unit, not a digit group.
            if !(letter.is_ascii_digit() || matches!(letter, '.' | ',') || groups() && !text[next..].starts_with("1/"))
            {
                break;
            }
            end = next;
        }
        let (mut body, mut rest) = text.split_at(end);
        if !body.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let mut exponent = 0;
        if !rest.is_empty() {
            let times_ten = rest.trim_start().strip_prefix(['·', '×', '*', '⋅', '∙', 'x', 'х']);
            let found = rest
                .strip_prefix(['e', 'E', 'е', 'Е'])
                .and_then(plain_integer)
                .or_else(|| power(times_ten?.trim_start().strip_prefix("10")?));
            if let Some(found) = found {
                (exponent, rest) = found;
            } else if let Some(found) = power(rest).filter(|_| body == "10") {
                (body, (exponent, rest)) = ("1", found);
            }
        }
        Some(Numeral { negative, body, exponent, rest: rest.trim_start(), plain: None })
    }

    #[inline]
    pub fn has(&self, mark: Mark) -> bool {
        self.plain
            .map_or_else(|| self.body.contains(mark.letter()), |plain| plain.mark.is_some_and(|(own, _)| own == mark))
    }

    /// The value if `mark` is the decimal mark; the other mark, or a space, may group digits by three.
    #[inline]
    pub fn read(&self, mark: Mark) -> Option<Decimal> {
        let Some(Plain { digits, mark: own }) = self.plain else { return self.read_any(mark) };
        let decimals = match own.map(|(own, before)| (own, before, self.body.len() as i32 - i32::from(before) - 1)) {
            None => 0,
            Some((own, _, after)) if own == mark => after,
            Some((_, 1..=3, 3)) if !self.body.starts_with('0') => 0,
            Some(_) => return None,
        };
        Some(Decimal::new(if self.negative { -i128::from(digits) } else { digits.into() }, -decimals))
    }

    fn read_any(&self, mark: Mark) -> Option<Decimal> {
        let at = self.body.bytes().position(|byte| char::from(byte) == mark.letter());
        let (whole, fraction) = at.map_or((self.body, ""), |at| (&self.body[..at], &self.body[at + 1..]));
        let plain = |part: &str| leading_digits(part) == part.len();
        if !plain(whole) {
            if whole.starts_with('0') || whole.len() < 5 {
                return None;
            }
            let mut groups = whole.split(|letter| is_group_space(letter) || letter == mark.other().letter());
            let first = groups.next().filter(|first| (1..=3).contains(&first.len()));
            if !first.is_some_and(plain) || !groups.all(|group| group.len() == 3 && plain(group)) {
                return None;
            }
        }
        if !plain(fraction) {
            let groups: Vec<&str> = fraction.split(is_group_space).collect();
            let (last, full) = groups.split_last()?;
            if last.len() > 3 || !plain(last) || !full.iter().all(|group| group.len() == 3 && plain(group)) {
                return None;
            }
        }
        let mut number = Decimal::new(0, self.exponent);
        for (part, step) in [(whole, 0), (fraction, -1)] {
            for digit in part.bytes().filter(u8::is_ascii_digit) {
                // Digits past the 34th are beyond the arithmetic.
                number = match number.mantissa < 10i128.pow(33) {
                    true => Decimal::new(number.mantissa * 10 + i128::from(digit - b'0'), number.exponent + step),
                    false => Decimal::new(number.mantissa, number.exponent + step + 1),
                };
            }
        }
        let sized = number.exponent.abs() <= 160 || number.exponent.abs() <= 250 && number.magnitude().abs() <= 200;
        sized.then(|| Decimal::new(if self.negative { -number.mantissa } else { number.mantissa }, number.exponent))
    }

    /// The value of a number that stands alone, where a single mark is the decimal one.
    #[inline]
    pub fn value(&self) -> Option<Decimal> {
        let mark = if self.has(Mark::Comma) { Mark::Comma } else { Mark::Point };
        self.read(mark).or_else(|| self.read(mark.other()))
    }
}
