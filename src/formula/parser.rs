//! Text to tree, by precedence climbing.

use super::{Expr, Function, Operator};
use crate::diagnostic::{Message, msg, suggestion};
use crate::quantity::{Decimal, Numeral, Unit};
use crate::source::limits;

/// How a comma between two digits reads inside the innermost brackets.
#[derive(Clone, Copy, PartialEq)]
enum Comma {
    Decimal,
    /// Arguments are separated by commas here, so `max(0,5)` has two readings.
    Ambiguous,
    /// It is decimal if the function turns out to have one argument.
    Undecided,
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
    /// A number whose comma is [`Comma::Undecided`].
    undecided: Option<&'a str>,
    /// The symbols of the units that stand after numbers with no brackets.
    bare_units: Vec<&'a str>,
}

type Parsed = Result<Expr, Message>;

const OPERATORS: &[(&str, Operator)] = &[
    ("**", Operator::Power),
    ("^", Operator::Power),
    ("<=", Operator::AtMost),
    ("≤", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("≥", Operator::AtLeast),
    ("!=", Operator::Unequal),
    ("<>", Operator::Unequal),
    ("≠", Operator::Unequal),
    ("==", Operator::Equal),
    ("=", Operator::Equal),
    ("<", Operator::Less),
    (">", Operator::Greater),
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("−", Operator::Subtract),
    ("–", Operator::Subtract),
    ("*", Operator::Multiply),
    ("·", Operator::Multiply),
    ("⋅", Operator::Multiply),
    ("×", Operator::Multiply),
    ("/", Operator::Divide),
];

pub fn parse(text: &str) -> Parsed {
    let (tree, units) = read(text)?;
    match tree.names().into_iter().find(|name| units.contains(name)) {
        Some(name) => Err(msg!("formula-unit-or-name", name = name)),
        None => Ok(tree),
    }
}

/// The symbols that a formula takes for units with no brackets around them: `m` in `2 m + L`.
pub fn bare_units(text: &str) -> Vec<&str> {
    read(text).map(|(_, units)| units).unwrap_or_default()
}

fn read(text: &str) -> Result<(Expr, Vec<&str>), Message> {
    if text.chars().count() > limits::FORMULA_LENGTH {
        return Err(msg!("formula-too-long", limit = limits::FORMULA_LENGTH));
    }
    if text.trim_start().starts_with('±') {
        return Err(msg!("formula-plus-minus"));
    }
    let mut parser = Parser { text, rest: text.trim_start(), depth: 0, undecided: None, bare_units: Vec::new() };
    let tree = parser.expression(0, Comma::Decimal)?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.unexpected());
    }
    if height(&tree) > limits::FORMULA_DEPTH { Err(too_deep()) } else { Ok((tree, parser.bare_units)) }
}

fn height(tree: &Expr) -> usize {
    1 + tree.children().into_iter().map(height).max().unwrap_or(0)
}

fn too_deep() -> Message {
    msg!("formula-too-deep", limit = limits::FORMULA_DEPTH)
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected(&self) -> Message {
        match self.rest.trim() {
            "" => msg!("formula-ends-early", formula = self.text),
            rest => msg!("formula-unexpected", formula = self.text, found = rest.chars().take(20).collect::<String>()),
        }
    }

    fn close(&mut self, tree: Expr) -> Parsed {
        if self.eat(")") { Ok(tree) } else { Err(self.unexpected()) }
    }

    fn expression(&mut self, least: u8, comma: Comma) -> Parsed {
        self.depth += 1;
        if self.depth > limits::FORMULA_DEPTH {
            return Err(too_deep());
        }
        let mut left = self.operand(comma)?;
        let (mut compared, mut chained) = (false, 0);
        while let Some((token, operator)) =
            OPERATORS.iter().find(|(token, _)| self.rest.trim_start().starts_with(token))
        {
            let level = operator.precedence();
            if level < least {
                break;
            }
            if operator.compares() && std::mem::replace(&mut compared, true) {
                return Err(msg!("formula-chained", formula = self.text));
            }
            chained += 1;
            if chained > limits::FORMULA_DEPTH {
                return Err(too_deep());
            }
            self.eat(token);
            let right = self.expression(if *operator == Operator::Power { level } else { level + 1 }, comma)?;
            left = Expr::binary(*operator, left, right);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self, comma: Comma) -> Parsed {
        if ["-", "−", "–"].iter().any(|minus| self.eat(minus)) {
            return Ok(Expr::Negate(Box::new(self.expression(3, comma)?)));
        }
        if self.eat("+") {
            return self.expression(3, comma);
        }
        if self.eat("√") {
            return Ok(Expr::Call(Function::Sqrt, vec![self.expression(5, comma)?]));
        }
        self.rest = self.rest.trim_start();
        let base = if self.eat("(") {
            let inner = self.expression(0, Comma::Decimal)?;
            self.close(inner)?
        } else if self.rest.starts_with(|letter: char| letter.is_alphabetic() || letter == '_') {
            self.name()?
        } else {
            self.number(comma)?
        };
        Ok(match [("²", 2), ("³", 3)].into_iter().find(|(raised, _)| self.eat(raised)) {
            Some((_, power)) => Expr::binary(Operator::Power, base, Expr::Number(Decimal::new(power, 0))),
            None => base,
        })
    }

    fn number(&mut self, comma: Comma) -> Parsed {
        let text = self.rest;
        let mut end = digits(text);
        if text[end..].starts_with('.') {
            end += 1 + digits(&text[end + 1..]);
        } else if end > 0 && text[end..].starts_with(',') && digits(&text[end + 1..]) > 0 {
            end += 1 + digits(&text[end + 1..]);
            if comma == Comma::Ambiguous {
                return Err(msg!("formula-ambiguous-comma", found = &text[..end]));
            }
            self.undecided = self.undecided.or((comma == Comma::Undecided).then(|| &text[..end]));
        }
        if let Some(power) = text[end..].strip_prefix(['e', 'E', 'е', 'Е']) {
            let unsigned = power.strip_prefix(['+', '-', '−']).unwrap_or(power);
            if digits(unsigned) > 0 {
                end = text.len() - unsigned.len() + digits(unsigned);
            }
        }
        let number =
            Numeral::scan(&text[..end]).and_then(|numeral| numeral.value()).ok_or_else(|| self.unexpected())?;
        self.rest = &text[end..];
        if self.eat("%") {
            return Ok(Expr::Measure(number, Unit::percent()));
        }
        if !self.eat("[") {
            return Ok(self.bare_unit().map_or(Expr::Number(number), |unit| Expr::Measure(number, unit)));
        }
        let (unit, rest) = self.rest.split_once(']').ok_or_else(|| self.unexpected())?;
        self.rest = rest;
        Ok(Expr::Measure(number, Unit::parse(unit).ok_or_else(|| msg!("unit-malformed", text = unit))?))
    }

    /// The longest known unit that follows a number: `16 мА/600` has `мА`, and `5 м/с²` has `м/с²`.
    fn bare_unit(&mut self) -> Option<Unit> {
        let text = self.rest.trim_start();
        // `2m` is a forgotten sign of multiplication.
        (text.len() < self.rest.len() || text.starts_with('°')).then_some(())?;
        let belongs = |letter: char| letter.is_alphanumeric() || "°⁻^/·_.".contains(letter);
        let run = &text[..text.find(|letter| !belongs(letter)).unwrap_or(text.len())];
        let ends = [run.len()].into_iter().chain(run.rmatch_indices(['/', '·']).map(|(at, _)| at));
        let (spelt, unit) = ends.map(|end| &run[..end]).find_map(|spelt| {
            let is_symbols =
                spelt.split(['/', '·']).all(|part| part.starts_with(|l: char| l.is_alphabetic() || l == '°'));
            let unit = Unit::after_number(spelt).filter(|unit| is_symbols && unit.is_known() && !unit.is_none())?;
            (!text[spelt.len()..].trim_start().starts_with(['(', '^']) && !text[spelt.len()..].starts_with("**"))
                .then_some((spelt, unit))
        })?;
        self.rest = &text[spelt.len()..];
        self.bare_units.extend(spelt.split(['/', '·']).filter_map(|part| part.split(['^', '²', '³']).next()));
        Some(unit)
    }

    fn name(&mut self) -> Parsed {
        let belongs = |letter: char| letter.is_alphabetic() || letter.is_ascii_digit() || matches!(letter, '_' | '.');
        let (name, rest) = self.rest.split_at(self.rest.find(|letter| !belongs(letter)).unwrap_or(self.rest.len()));
        self.rest = rest;
        if !self.eat("(") {
            return Ok(if matches!(name, "pi" | "π") { Expr::Pi } else { Expr::Name(name.to_owned()) });
        }
        let Some(&(_, function)) = Function::ALL.iter().find(|(known, _)| *known == name) else {
            let remedy = suggestion(name, Function::ALL.map(|(known, _)| known));
            return Err(msg!("formula-unknown-function", name = name, remedy = remedy));
        };
        let semicolons = self.separates_by_semicolons();
        let comma = match function {
            _ if semicolons || *function.arity().end() == 1 => Comma::Decimal,
            Function::Mean | Function::Sd | Function::Sum => Comma::Undecided,
            _ => Comma::Ambiguous,
        };
        let (outer, mut arguments) = (self.undecided.take(), vec![self.expression(0, comma)?]);
        while self.eat(if semicolons { ";" } else { "," }) {
            arguments.push(self.expression(0, comma)?);
        }
        if let Some(found) = std::mem::replace(&mut self.undecided, outer).filter(|_| arguments.len() > 1) {
            return Err(msg!("formula-ambiguous-comma", found = found));
        }
        if function == Function::Steps && (arguments.len() < 4 || arguments.len() % 2 == 1) {
            return Err(msg!("formula-steps"));
        }
        if !function.arity().contains(&arguments.len()) {
            return Err(msg!(
                "formula-arity",
                name = name,
                wanted = *function.arity().start(),
                found = arguments.len()
            ));
        }
        self.close(Expr::Call(function, arguments))
    }

    /// Whether the call being read is written as in Russian Excel: `max(0,5; x)`.
    fn separates_by_semicolons(&self) -> bool {
        let mut open = 1;
        for letter in self.rest.chars() {
            open += i32::from(letter == '(') - i32::from(letter == ')');
            if open == 0 || open == 1 && letter == ';' {
                return open == 1;
            }
        }
        false
    }
}
