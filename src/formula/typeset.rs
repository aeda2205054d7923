//! The tree as Typst maths. Numbers and users' names go in as strings, so Typst never reinterprets them.

use super::{Expr, Function, Operator};
use crate::diagnostic::Language;
use crate::quantity::{Decimal, Unit};

const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const FRACTION: u8 = 3;
const POWER: u8 = 4;
const ATOM: u8 = 5;

/// Typst maths, and how tightly it holds together as an operand.
#[derive(Clone, Debug)]
pub struct Piece {
    pub math: String,
    level: u8,
}

/// `text` as a Typst string literal.
pub fn quoted(text: &str) -> String {
    let mut literal = String::with_capacity(text.len() + 2);
    literal.push('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => literal.extend(['\\', letter]),
            '\n' => literal.push_str("\\n"),
            _ if letter.is_control() => literal.push(' '),
            _ => literal.push(letter),
        }
    }
    literal.push('"');
    literal
}

/// Maths and its unit. After a thin space, the 1 of `1/с` would read as one more digit.
pub fn followed_by(math: &str, unit: &Unit) -> String {
    if unit.is_none() {
        return math.to_owned();
    }
    let gap = if unit.text().starts_with('1') { "quad" } else { "thin" };
    format!("{math} {gap} {}", quoted(unit.text()))
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau phi chi \
                     psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega";

const GREEK_LETTERS: &str = "αβγδεζηθικλμνξρστφχψωΓΔΘΛΞΣΦΨΩ";

/// A user's name where there is only plain text, as its symbol reads: `delta_1` is `δ₁`.
pub fn plain_symbol(name: &str) -> String {
    let (base, index) = name.split_at(name.find(|letter: char| !letter.is_alphabetic()).unwrap_or(name.len()));
    let greek = GREEK.split(' ').zip(GREEK_LETTERS.chars()).find(|(known, _)| *known == base);
    let lowered = |digit: char| char::from_u32(0x2080 + digit.to_digit(10)?);
    let subscript: Option<String> = index.trim_start_matches('_').chars().map(lowered).collect();
    greek.map_or(base.to_owned(), |(_, letter)| letter.to_string()) + subscript.as_deref().unwrap_or(index)
}

/// The symbol for a user's name: `a1` is a₁, `U_вх` has a subscript, `delta` is δ.
pub fn symbol_for(name: &str) -> String {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let (base, index) = match name.split_once('_') {
        // A difference or a correction counts as one letter: `δl_D`, `ΔT_1`.
        Some((base, index)) if base.trim_start_matches(['δ', 'Δ']).chars().count() <= 1 && !base.is_empty() => {
            (base, index)
        }
        Some((base, index)) if GREEK.split(' ').any(|greek| greek == base) => (base, index),
        None if !stem.is_empty() => (stem, &name[stem.len()..]),
        _ => (name, ""),
    };
    let letter = base.chars().count() == 1 && base.starts_with(|l| matches!(l, 'a'..='z' | 'A'..='Z' | 'Α'..='ω'));
    let known = letter || GREEK.split(' ').any(|greek| greek == base);
    let base = if known { base.to_owned() } else { format!("upright({})", quoted(base)) };
    if index.is_empty() { base } else { format!("{base}_({})", quoted(index)) }
}

/// The symbol of a mean, which has no running index: that of `X_(1 i)` is X̄₁.
pub fn mean_of(symbol: &str) -> String {
    let is_running = |index: &str| matches!(index, "i" | "j" | "k");
    let Some((base, index)) = symbol.rsplit_once('_').filter(|(base, _)| base.ends_with(')') || !base.contains(' '))
    else {
        return format!("overline({symbol})");
    };
    let bare = base.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(base);
    match index.trim_matches(['(', ')']).rsplit_once(' ') {
        None if is_running(index) => format!("overline({bare})"),
        Some((own, running)) if is_running(running) => format!("overline({bare})_({own})"),
        _ => format!("overline({symbol})"),
    }
}

impl Piece {
    pub fn atom(math: impl Into<String>) -> Piece {
        Piece { math: math.into(), level: ATOM }
    }

    /// A symbol. One that carries a superscript, or is a product, is bracketed when raised to a power.
    pub fn symbol(math: &str) -> Piece {
        Piece { math: math.to_owned(), level: if math.contains(['^', '\'']) { POWER } else { ATOM } }
    }

    /// A number as [`Decimal::show`] prints it.
    pub fn number(shown: &str) -> Piece {
        match shown.strip_prefix('−') {
            Some(size) => Piece { math: format!("-{}", quoted(size)), level: PRODUCT },
            None => Piece { math: quoted(shown), level: if shown.contains('·') { PRODUCT } else { ATOM } },
        }
    }

    /// The SD of some values about the mean that has this symbol.
    pub fn sd(each: &Piece, mean: &str) -> Piece {
        Piece { math: format!("sqrt(frac(sum ({} - {mean})^2, n - 1))", each.within(PRODUCT)), level: POWER }
    }

    /// Whether it may be too long for one line. A root or a fraction cannot break, so a long one is set flat.
    fn is_wide(&self) -> bool {
        let signs = |code: &str| {
            code.split(|l: char| !l.is_alphanumeric()).filter(|word| !word.is_empty()).count()
                + 2 * code.matches(['+', '-']).count()
                + code.matches('(').count() / 2
        };
        let parts = self.math.split('"').enumerate();
        parts.map(|(index, part)| if index % 2 == 1 { part.chars().count() } else { signs(part) }).sum::<usize>() > 66
    }

    /// Inside a fraction, another would be set too small to read.
    fn full_size(&self) -> String {
        if self.math.contains("frac(") { format!("display({})", self.math) } else { self.math.clone() }
    }

    /// The piece as the first operand, where a leading minus needs no brackets.
    fn leading(&self, least: u8) -> String {
        if self.level < least { format!("({})", self.math) } else { self.math.clone() }
    }

    fn within(&self, least: u8) -> String {
        self.leading(if self.math.starts_with('-') { u8::MAX } else { least })
    }

    /// The piece before an index, in brackets if it has one already.
    fn indexable(&self) -> String {
        self.leading(if self.math.contains('_') { u8::MAX } else { ATOM })
    }

    /// The piece after a sign such as ±, or before a unit.
    pub fn as_factor(&self) -> String {
        self.within(PRODUCT)
    }
}

pub struct Typesetter<'a> {
    pub language: Language,
    /// Gives the piece for a name, and may give one for any other node.
    pub leaf: &'a dyn Fn(&Expr) -> Option<Piece>,
}

impl Typesetter<'_> {
    fn separator(&self) -> &'static str {
        if self.language == Language::Ru { " \\; " } else { " \\, " }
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
            Expr::Negate(inner) => Piece { math: format!("-{}", self.piece(inner).within(PRODUCT)), level: PRODUCT },
            Expr::Binary(operator, a, b) => binary(*operator, self.piece(a), self.piece(b)),
            Expr::Call(function, arguments) => {
                let pieces: Vec<Piece> = arguments.iter().map(|argument| self.piece(argument)).collect();
                self.call(*function, &pieces)
            }
        }
    }

    fn call(&self, function: Function, pieces: &[Piece]) -> Piece {
        let all = pieces.iter().map(|piece| piece.math.as_str()).collect::<Vec<_>>().join(self.separator());
        let first = &pieces[0];
        let named = |name: &str| Piece { math: format!("op({}) ({all})", quoted(name)), level: POWER };
        let local = |russian, english| named(if self.language == Language::Ru { russian } else { english });
        match function {
            Function::Sqrt if first.is_wide() => Piece { math: format!("\\[ {all} \\]^(1 slash 2)"), level: POWER },
            Function::Sqrt => Piece { math: format!("sqrt({all})"), level: POWER },
            Function::Abs => Piece::atom(format!("abs({all})")),
            Function::Log10 => named("lg"),
            Function::Tan => local("tg", "tan"),
            Function::Asin => named("arcsin"),
            Function::Acos => named("arccos"),
            Function::Atan => local("arctg", "arctan"),
            Function::RoundError => Piece::atom(format!("ceil({all})")),
            Function::Kelvin => binary(Operator::Add, first.clone(), self.decimal(Decimal::new(27315, -2))),
            // In brackets beside the letter, the degrees of freedom would read as a factor.
            Function::Student => Piece { math: format!("t_({all})"), level: POWER },
            Function::Chi2 => Piece { math: format!("chi^2_({all})"), level: POWER },
            Function::Fisher => Piece { math: format!("F_({all})"), level: POWER },
            Function::If => self.cases([(first.math.clone(), &pieces[1])], &pieces[2]),
            Function::Steps => {
                let stages = pieces[1..].as_chunks::<2>().0.iter();
                let up_to = |end: &Piece| binary(Operator::AtMost, first.clone(), end.clone()).math;
                self.cases(stages.map(|[end, value]| (up_to(end), value)), &pieces[pieces.len() - 1])
            }
            Function::Sum | Function::Mean | Function::Sd if pieces.len() > 1 => {
                let terms = pieces.iter().map(|piece| piece.within(SUM)).collect::<Vec<_>>().join(" + ");
                match (function, Piece { math: terms, level: SUM }) {
                    (Function::Sum, sum) => sum,
                    (Function::Mean, sum) => binary(Operator::Divide, sum, Piece::atom(pieces.len().to_string())),
                    _ => local("СКО", "sd"),
                }
            }
            Function::First => Piece::atom(format!("{}_1", first.indexable())),
            Function::Last => Piece::atom(format!("{}_n", first.indexable())),
            Function::Sum => Piece { math: format!("sum {}", first.within(PRODUCT)), level: SUM },
            Function::Mean => Piece { math: format!("frac(1, n) sum {}", first.within(PRODUCT)), level: SUM },
            Function::Sd => Piece::sd(first, &mean_of(&all)),
            Function::Count => named("n"),
            _ => named(function.name()),
        }
    }

    /// Each value beside its condition. The first that holds is taken.
    fn cases<'a>(&self, branches: impl IntoIterator<Item = (String, &'a Piece)>, rest: &Piece) -> Piece {
        let otherwise = quoted(if self.language == Language::Ru { "иначе" } else { "otherwise" });
        let lines: String =
            branches.into_iter().map(|(condition, value)| format!("{} quad & ({condition}), ", value.math)).collect();
        Piece { math: format!("cases({lines}{} quad & {otherwise})", rest.math), level: 0 }
    }

    /// An aggregate written out over `count` values, of which `term` gives those that are shown.
    pub fn spelt_out(&self, function: Function, count: usize, mean: Piece, term: &dyn Fn(usize) -> Piece) -> Piece {
        let short = term(0).math.len() < 60 && function != Function::Sd;
        let list = |separator: &str, each: &dyn Fn(Piece) -> String| match count {
            _ if count <= if short { 4 } else { 2 } => {
                (0..count).map(|i| each(term(i))).collect::<Vec<_>>().join(separator)
            }
            _ if short => [each(term(0)), each(term(1)), "dots.c".into(), each(term(count - 1))].join(separator),
            _ => [each(term(0)), "dots.c".into(), each(term(count - 1))].join(separator),
        };
        let sum = || list(" + ", &|piece| piece.within(SUM));
        match function {
            Function::First => term(0),
            Function::Last => term(count - 1),
            Function::Count => Piece::number(&count.to_string()),
            Function::Sum => Piece { math: sum(), level: SUM },
            Function::Mean => {
                binary(Operator::Divide, Piece { math: sum(), level: SUM }, Piece::atom(count.to_string()))
            }
            Function::Sd => {
                let squares = list(" + ", &|piece| format!("({} - {})^2", piece.within(PRODUCT), mean.within(PRODUCT)));
                let below = Piece { math: format!("{count} - 1"), level: SUM };
                self.call(Function::Sqrt, &[binary(Operator::Divide, Piece { math: squares, level: SUM }, below)])
            }
            _ => {
                let all = list(self.separator(), &|piece| piece.math);
                Piece { math: format!("op({}) ({all})", quoted(function.name())), level: POWER }
            }
        }
    }
}

fn binary(operator: Operator, a: Piece, b: Piece) -> Piece {
    let (math, level) = match operator {
        Operator::Add => (format!("{} + {}", a.leading(SUM), b.within(SUM)), SUM),
        Operator::Subtract => (format!("{} - {}", a.leading(SUM), b.within(PRODUCT)), SUM),
        Operator::Multiply => (format!("{} dot {}", a.leading(PRODUCT), b.within(PRODUCT)), PRODUCT),
        Operator::Divide if a.is_wide() || b.is_wide() => {
            (format!("{} slash {}", a.leading(PRODUCT), b.within(POWER)), PRODUCT)
        }
        // Two bars of one length would put the divisor under the root.
        Operator::Divide if a.level == POWER && a.math.starts_with("sqrt(") && a.math.contains("frac(") => {
            (format!("frac(1, {}) dot {}", b.full_size(), a.math), PRODUCT)
        }
        Operator::Divide => (format!("frac({}, {})", a.full_size(), b.full_size()), FRACTION),
        Operator::Power => (format!("{}^({})", a.within(ATOM), b.math), POWER),
        _ => (format!("{} {} {}", a.leading(SUM), operator.sign(), b.leading(SUM)), 0),
    };
    Piece { math, level }
}
