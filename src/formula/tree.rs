//! The syntax tree of a formula.

use crate::diagnostic::{Message, msg, suggestion};
use crate::quantity::{Decimal, Unit};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(Decimal),
    /// A number with its unit: `5 %`, `50 [мВ]`.
    Measure(Decimal, Unit),
    Pi,
    Name(String),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Operator {
    pub fn compares(self) -> bool {
        self >= Operator::Less
    }

    pub fn sign(self) -> &'static str {
        ["+", "-", "*", "/", "^", "<", "<=", ">", ">=", "=", "!="][self as usize]
    }

    /// How tightly it binds; a leading minus stands at 3.
    pub fn precedence(self) -> u8 {
        match self {
            Operator::Add | Operator::Subtract => 1,
            Operator::Multiply | Operator::Divide => 2,
            Operator::Power => 4,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Function {
    Sqrt,
    Abs,
    Exp,
    Ln,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    RoundError,
    Kelvin,
    Student,
    Chi2,
    Fisher,
    If,
    Round,
    Steps,
    Interpolate,
    Min,
    Max,
    Mean,
    Sd,
    Sum,
    Count,
    First,
    Last,
}

impl Function {
    pub const ALL: [(&str, Function); 28] = [
        ("sqrt", Function::Sqrt),
        ("abs", Function::Abs),
        ("exp", Function::Exp),
        ("ln", Function::Ln),
        ("log10", Function::Log10),
        ("sin", Function::Sin),
        ("cos", Function::Cos),
        ("tan", Function::Tan),
        ("asin", Function::Asin),
        ("acos", Function::Acos),
        ("atan", Function::Atan),
        ("round_error", Function::RoundError),
        ("kelvin", Function::Kelvin),
        ("student", Function::Student),
        ("chi2", Function::Chi2),
        ("fisher", Function::Fisher),
        ("if", Function::If),
        ("round", Function::Round),
        ("steps", Function::Steps),
        ("interpolate", Function::Interpolate),
        ("min", Function::Min),
        ("max", Function::Max),
        ("mean", Function::Mean),
        ("sd", Function::Sd),
        ("sum", Function::Sum),
        ("count", Function::Count),
        ("first", Function::First),
        ("last", Function::Last),
    ];

    pub fn name(self) -> &'static str {
        Function::ALL[self as usize].0
    }

    pub fn arity(self) -> std::ops::RangeInclusive<usize> {
        match self {
            Function::Student | Function::Chi2 | Function::Round => 2..=2,
            Function::If | Function::Interpolate | Function::Fisher => 3..=3,
            Function::Steps => 4..=usize::MAX,
            Function::Min | Function::Max | Function::Mean | Function::Sd | Function::Sum => 1..=usize::MAX,
            _ => 1..=1,
        }
    }
}

impl Expr {
    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new(left), Box::new(right))
    }

    /// The function and its column, if this node reduces a column to one number.
    pub fn aggregate(&self) -> Option<(Function, &Expr)> {
        match self {
            Expr::Call(function, arguments) if *function >= Function::Min && arguments.len() == 1 => {
                Some((*function, &arguments[0]))
            }
            _ => None,
        }
    }

    /// Whether this node takes a whole column, and not one row of it.
    pub fn spans_rows(&self) -> bool {
        self.aggregate().is_some() || matches!(self, Expr::Call(Function::Interpolate, _))
    }

    pub fn is_quantile(&self) -> bool {
        matches!(self, Expr::Call(Function::Student | Function::Chi2 | Function::Fisher, _))
    }

    /// Itself and all the nodes under it.
    pub fn nodes(&self) -> Vec<&Expr> {
        std::iter::once(self).chain(self.children().into_iter().flat_map(Expr::nodes)).collect()
    }

    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Expr::Negate(inner) => vec![inner],
            Expr::Binary(_, left, right) => vec![left, right],
            Expr::Call(_, arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn any(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    /// The names it uses, each once, in order of appearance.
    pub fn names(&self) -> Vec<&str> {
        let mut names = match self {
            Expr::Name(name) => vec![name.as_str()],
            _ => Vec::new(),
        };
        for name in self.children().into_iter().flat_map(Expr::names) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The tree with each name that `replace` knows put in its place.
    pub fn substituted(&self, replace: &impl Fn(&str) -> Option<Expr>) -> Expr {
        match self {
            Expr::Name(name) => replace(name).unwrap_or_else(|| self.clone()),
            Expr::Negate(inner) => Expr::Negate(Box::new(inner.substituted(replace))),
            Expr::Binary(operator, a, b) => Expr::binary(*operator, a.substituted(replace), b.substituted(replace)),
            Expr::Call(function, all) => Expr::Call(*function, all.iter().map(|a| a.substituted(replace)).collect()),
            _ => self.clone(),
        }
    }

    /// Checks that it is a function of the `known` single values and of nothing else.
    pub fn require_names<T: AsRef<str>>(&self, known: &[T]) -> Result<(), Message> {
        if let Some(name) = self.names().into_iter().find(|name| !known.iter().any(|known| known.as_ref() == *name)) {
            return Err(msg!("formula-unknown-name", name = name, remedy = suggestion(name, known)));
        }
        if self.any(&Expr::spans_rows) { Err(msg!("formula-no-columns")) } else { Ok(()) }
    }

    /// The same for an equation between numbers, where a unit has no place.
    pub fn require_numbers<T: AsRef<str>>(&self, known: &[T]) -> Result<(), Message> {
        self.require_names(known)?;
        if self.any(&|node| matches!(node, Expr::Measure(..))) { Err(msg!("formula-no-units")) } else { Ok(()) }
    }

    fn precedence(&self) -> u8 {
        match self {
            Expr::Binary(operator, ..) => operator.precedence(),
            Expr::Negate(_) => 3,
            Expr::Number(number) | Expr::Measure(number, _) if number.mantissa < 0 => 3,
            _ => 5,
        }
    }
}

/// The formula as it can be typed.
impl std::fmt::Display for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let within =
            |part: &Expr, least| if part.precedence() < least { format!("({part})") } else { part.to_string() };
        match self {
            Expr::Number(number) if (-7..15).contains(&number.magnitude()) => write!(out, "{}", number.get()),
            Expr::Number(number) => write!(out, "{:e}", number.get()),
            Expr::Measure(number, unit) => write!(out, "{} [{}]", Expr::Number(*number), unit.text()),
            Expr::Pi => write!(out, "pi"),
            Expr::Name(name) => write!(out, "{name}"),
            Expr::Negate(inner) => write!(out, "-{}", within(inner, 4)),
            Expr::Binary(Operator::Power, base, power) => write!(out, "{}^{}", within(base, 5), within(power, 5)),
            Expr::Binary(operator, left, right) => {
                let level = operator.precedence();
                let right = within(right, if right.precedence() == 3 { 4 } else { level + 1 });
                write!(out, "{} {} {right}", within(left, level.max(1)), operator.sign())
            }
            Expr::Call(function, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(Expr::to_string).collect();
                write!(out, "{}({})", function.name(), arguments.join(", "))
            }
        }
    }
}
