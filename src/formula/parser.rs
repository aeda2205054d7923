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
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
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
    if text.chars().count() > limits::FORMULA_LENGTH {
        return Err(msg!("formula-too-long", limit = limits::FORMULA_LENGTH));
    }
    if text.trim_start().starts_with('±') {
        return Err(msg!("formula-plus-minus"));
    }
    let mut parser = Parser { text, rest: text.trim_start(), depth: 0 };
    let tree = parser.expression(0, Comma::Decimal)?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.unexpected());
    }
    if height(&tree) > limits::FORMULA_DEPTH { Err(too_deep()) } else { Ok(tree) }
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
            return Ok(Expr::Number(number));
        }
        let (unit, rest) = self.rest.split_once(']').ok_or_else(|| self.unexpected())?;
        self.rest = rest;
        Ok(Expr::Measure(number, Unit::parse(unit).ok_or_else(|| msg!("unit-malformed", text = unit))?))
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
        let comma = if semicolons || *function.arity().end() == 1 { Comma::Decimal } else { Comma::Ambiguous };
        let mut arguments = vec![self.expression(0, comma)?];
        while self.eat(if semicolons { ";" } else { "," }) {
            arguments.push(self.expression(0, comma)?);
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
