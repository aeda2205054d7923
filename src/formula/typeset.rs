//! The tree of a formula as maths to be read.

use super::math::{Math, Node, math};
use super::symbols::{mean_of, symbol_for};
use super::{Expr, Function, Operator};
use crate::diagnostic::Language;
use crate::quantity::{Decimal, Unit};

const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const FRACTION: u8 = 3;
const POWER: u8 = 4;
const ATOM: u8 = 5;

/// In digits: what surely fits one line, and a term of which several fit.
const LINE: usize = 66;
const SHORT_TERM: usize = 30;

/// Maths, and how tightly it holds together as an operand.
#[derive(Clone, Debug)]
pub struct Piece {
    pub math: Math,
    level: u8,
}

/// Maths and its unit. After a thin space, the 1 of `1/с` would read as one more digit.
pub fn followed_by(math: &Math, unit: &Unit) -> Math {
    match unit.text() {
        _ if unit.is_none() => math.clone(),
        unit if unit.starts_with('1') => math!("{} quad {}", math, Math::text(unit)),
        unit => math!("{} thin {}", math, Math::text(unit)),
    }
}

impl Piece {
    pub fn atom(math: impl Into<Math>) -> Piece {
        Piece { math: math.into(), level: ATOM }
    }

    /// A symbol. One that carries a superscript is bracketed when raised to a power.
    pub fn symbol(math: &Math) -> Piece {
        let is_raised = |node: &Node| matches!(node, Node::Scripts(own) if own.primes > 0 || !own.above.is_empty());
        Piece { math: math.clone(), level: if math.has(is_raised) { POWER } else { ATOM } }
    }

    /// A number as [`Decimal::show`] prints it.
    pub fn number(shown: &str) -> Piece {
        match shown.strip_prefix('−') {
            Some(size) => Piece { math: math!("-{}", Math::text(size)), level: PRODUCT },
            None => Piece { math: Math::text(shown), level: if shown.contains('·') { PRODUCT } else { ATOM } },
        }
    }

    /// The SD of some values about the mean that has this symbol.
    pub fn sd(each: &Piece, mean: &Math) -> Piece {
        Piece { math: math!("sqrt(frac(sum ({} - {})^2, n - 1))", each.within(PRODUCT), mean), level: POWER }
    }

    fn call(name: &str, arguments: Math) -> Piece {
        Piece { math: math!("{} ({})", Node::Function(name.to_owned()), arguments), level: POWER }
    }

    /// Whether it may be too long for one line. A root or a fraction cannot break, so a long one is set flat.
    fn is_wide(&self) -> bool {
        self.math.length() > LINE
    }

    fn is_root_of_fraction(&self) -> bool {
        let is_root = |node: &Node| matches!(node, Node::Root(_));
        let starts_with_root = match self.math.0.first() {
            Some(Node::Scripts(scripts)) => is_root(&scripts.base),
            first => first.is_some_and(is_root),
        };
        self.level == POWER && starts_with_root && self.math.has_fraction()
    }

    /// Inside a fraction, another would be set too small to read.
    fn full_size(&self) -> Math {
        if self.math.has_fraction() { Node::FullSize(self.math.clone()).into() } else { self.math.clone() }
    }

    /// The piece as the first operand, where a leading minus needs no brackets.
    fn leading(&self, least: u8) -> Math {
        if self.level < least { math!("({})", &self.math) } else { self.math.clone() }
    }

    fn within(&self, least: u8) -> Math {
        self.leading(if self.math.0.first() == Some(&Node::Sign('−')) { u8::MAX } else { least })
    }

    /// The piece before an index, in brackets if it has one already.
    fn indexable(&self) -> Math {
        self.leading(if self.math.has_index() { u8::MAX } else { ATOM })
    }

    /// The piece after a sign such as ±, or before a unit.
    pub fn as_factor(&self) -> Math {
        self.within(PRODUCT)
    }
}

pub struct Typesetter<'a> {
    pub language: Language,
    /// Gives the piece for a name, and may give one for any other node.
    pub leaf: &'a dyn Fn(&Expr) -> Option<Piece>,
}

impl Typesetter<'_> {
    fn separator(&self) -> Math {
        Math::from(if self.language == Language::Ru { " \\; " } else { " \\, " })
    }

    pub fn decimal(&self, number: Decimal) -> Piece {
        let long = number.mantissa.abs() >= 10i128.pow(15);
        Piece::number(&if long { Decimal::from_f64(number.get(), 10) } else { number }.show(self.language))
    }

    pub fn piece(&self, formula: &Expr) -> Piece {
        if let Some(piece) = (self.leaf)(formula) {
            return piece;
        }
        match formula {
            Expr::Number(number) => self.decimal(*number),
            Expr::Measure(number, unit) => {
                Piece { math: followed_by(&self.decimal(*number).math, unit), level: PRODUCT }
            }
            Expr::Pi => Piece::atom("pi"),
            Expr::Name(name) => Piece::atom(symbol_for(name)),
            Expr::Negate(inner) => Piece { math: math!("-{}", self.piece(inner).within(PRODUCT)), level: PRODUCT },
            Expr::Binary(operator, a, b) => binary(*operator, self.piece(a), self.piece(b)),
            Expr::Call(function, arguments) => {
                let pieces: Vec<Piece> = arguments.iter().map(|argument| self.piece(argument)).collect();
                self.call(*function, &pieces)
            }
        }
    }

    fn call(&self, function: Function, pieces: &[Piece]) -> Piece {
        let all = Math::joined(pieces.iter().map(|piece| piece.math.clone()), &self.separator());
        let first = &pieces[0];
        let named = |name: &str| Piece::call(name, all.clone());
        let local = |russian, english| named(if self.language == Language::Ru { russian } else { english });
        match function {
            Function::Sqrt if first.is_wide() => Piece { math: math!("\\[ {} \\]^(1 slash 2)", all), level: POWER },
            Function::Sqrt => Piece { math: math!("sqrt({})", all), level: POWER },
            Function::Abs => Piece::atom(math!("abs({})", all)),
            Function::Log10 => named("lg"),
            Function::Tan => local("tg", "tan"),
            Function::Asin => named("arcsin"),
            Function::Acos => named("arccos"),
            Function::Atan => local("arctg", "arctan"),
            Function::RoundError => Piece::atom(math!("ceil({})", all)),
            Function::Kelvin => binary(Operator::Add, first.clone(), self.decimal(Decimal::new(27315, -2))),
            // In brackets beside the letter, the degrees of freedom would read as a factor.
            Function::Student => Piece { math: math!("t_({})", all), level: POWER },
            Function::Chi2 => Piece { math: math!("chi^2_({})", all), level: POWER },
            Function::Fisher => Piece { math: math!("F_({})", all), level: POWER },
            Function::If => self.cases([(first.math.clone(), &pieces[1])], &pieces[2]),
            Function::Steps => {
                let stages = pieces[1..].as_chunks::<2>().0.iter();
                let up_to = |end: &Piece| binary(Operator::AtMost, first.clone(), end.clone()).math;
                self.cases(stages.map(|[end, value]| (up_to(end), value)), &pieces[pieces.len() - 1])
            }
            Function::Sum | Function::Mean | Function::Sd if pieces.len() > 1 => {
                let terms = Math::joined(pieces.iter().map(|piece| piece.within(SUM)), &math!(" + "));
                match (function, Piece { math: terms, level: SUM }) {
                    (Function::Sum, sum) => sum,
                    (Function::Mean, sum) => binary(Operator::Divide, sum, Piece::atom(pieces.len())),
                    _ => local("СКО", "sd"),
                }
            }
            Function::First => Piece::atom(math!("{}_1", first.indexable())),
            Function::Last => Piece::atom(math!("{}_n", first.indexable())),
            Function::Sum => Piece { math: math!("sum {}", first.within(PRODUCT)), level: SUM },
            Function::Mean => Piece { math: math!("frac(1, n) sum {}", first.within(PRODUCT)), level: SUM },
            Function::Sd => Piece::sd(first, &mean_of(&all)),
            Function::Count => named("n"),
            _ => named(function.name()),
        }
    }

    /// Each value beside its condition. The first that holds is taken.
    fn cases<'a>(&self, branches: impl IntoIterator<Item = (Math, &'a Piece)>, rest: &Piece) -> Piece {
        let otherwise = Math::text(if self.language == Language::Ru { "иначе" } else { "otherwise" });
        let lines = branches.into_iter().map(|(condition, value)| [value.math.clone(), math!("({})", condition)]);
        Piece { math: Node::Cases(lines.chain([[rest.math.clone(), otherwise]]).collect()).into(), level: 0 }
    }

    /// An aggregate written out over `count` values, of which `term` gives those that are shown.
    pub fn spelt_out(&self, function: Function, count: usize, mean: Piece, term: &dyn Fn(usize) -> Piece) -> Piece {
        let short = term(0).math.length() < SHORT_TERM && function != Function::Sd;
        let list = |separator: Math, each: &dyn Fn(Piece) -> Math| {
            let terms = match count {
                _ if count <= if short { 4 } else { 2 } => (0..count).map(|i| each(term(i))).collect(),
                _ if short => vec![each(term(0)), each(term(1)), math!("dots.c"), each(term(count - 1))],
                _ => vec![each(term(0)), math!("dots.c"), each(term(count - 1))],
            };
            Math::joined(terms, &separator)
        };
        let sum = || list(math!(" + "), &|piece| piece.within(SUM));
        match function {
            Function::First => term(0),
            Function::Last => term(count - 1),
            Function::Count => Piece::number(&count.to_string()),
            Function::Sum => Piece { math: sum(), level: SUM },
            Function::Mean => binary(Operator::Divide, Piece { math: sum(), level: SUM }, Piece::atom(count)),
            Function::Sd => {
                let squares =
                    list(math!(" + "), &|piece| math!("({} - {})^2", piece.within(PRODUCT), mean.within(PRODUCT)));
                let below = Piece { math: math!("{} - 1", count), level: SUM };
                self.call(Function::Sqrt, &[binary(Operator::Divide, Piece { math: squares, level: SUM }, below)])
            }
            _ => Piece::call(function.name(), list(self.separator(), &|piece| piece.math)),
        }
    }
}

fn binary(operator: Operator, a: Piece, b: Piece) -> Piece {
    let (math, level) = match operator {
        Operator::Add => (math!("{} + {}", a.leading(SUM), b.within(SUM)), SUM),
        Operator::Subtract => (math!("{} - {}", a.leading(SUM), b.within(PRODUCT)), SUM),
        Operator::Multiply => (math!("{} dot {}", a.leading(PRODUCT), b.within(PRODUCT)), PRODUCT),
        Operator::Divide if a.is_wide() || b.is_wide() => {
            (math!("{} slash {}", a.leading(PRODUCT), b.within(POWER)), PRODUCT)
        }
        // Two bars of one length would put the divisor under the root.
        Operator::Divide if a.is_root_of_fraction() => (math!("frac(1, {}) dot {}", b.full_size(), a.math), PRODUCT),
        Operator::Divide => (math!("frac({}, {})", a.full_size(), b.full_size()), FRACTION),
        Operator::Power => (math!("{}^({})", a.within(ATOM), b.math), POWER),
        _ => (math!("{} {} {}", a.leading(SUM), operator.sign(), b.leading(SUM)), 0),
    };
    Piece { math, level }
}
