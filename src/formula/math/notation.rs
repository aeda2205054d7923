//! How the code spells a symbol or a fixed piece of a formula: `hat(Theta)`, `frac(dif F, dif {})`.
//!
//! Only literals of the code are read, which `&'static str` ensures. A user's name or a number fills a `{}` as a tree.

use super::tree::{Accent, Bracket, Large, Math, Node, Scripts, Space, greek};

/// Maths from a literal, with a value for each `{}`.
macro_rules! math {
    ($notation:expr $(, $value:expr)* $(,)?) => {
        $crate::formula::spelt($notation, vec![$($crate::formula::Math::from($value)),*])
    };
}
pub(crate) use math;

/// Those of several characters come first. A bracket after `\` is a plain sign, past which a line may break.
const SIGNS: [(&str, char); 15] = [
    ("<=", '≤'),
    (">=", '≥'),
    ("!=", '≠'),
    ("->", '→'),
    ("\\[", '['),
    ("\\]", ']'),
    ("\\;", ';'),
    ("\\,", ','),
    ("+", '+'),
    ("-", '−'),
    ("*", '∗'),
    ("=", '='),
    ("<", '<'),
    (">", '>'),
    ("!", '!'),
];

pub fn spelt(notation: &'static str, values: Vec<Math>) -> Math {
    let mut reader = Reader { rest: notation, values: values.into_iter() };
    let math = reader.stretch();
    reader.expect(reader.rest.is_empty() && reader.values.len() == 0);
    math
}

impl From<&'static str> for Math {
    fn from(notation: &'static str) -> Math {
        spelt(notation, Vec::new())
    }
}

struct Reader {
    rest: &'static str,
    values: std::vec::IntoIter<Math>,
}

impl Reader {
    /// The tests run every branch of every method, so a misspelt literal stops there and never reaches a user.
    fn expect(&self, holds: bool) {
        assert!(holds || !cfg!(test), "misspelt maths before “{}”", self.rest);
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'static str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|letter| !belongs(letter)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// Up to a closing bracket, a comma or the end.
    fn stretch(&mut self) -> Math {
        let mut nodes = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with([')', ']', ',']) {
            if self.eat("_") {
                let index = self.script();
                attach(&mut nodes, |own| own.below.is_empty(), |own| own.below = index);
            } else if self.eat("^") {
                let exponent = self.script();
                attach(&mut nodes, |own| own.above.is_empty(), |own| own.above = exponent);
            } else if self.eat("'") {
                attach(&mut nodes, |own| own.below.is_empty() && own.above.is_empty(), |own| own.primes += 1);
            } else {
                nodes.extend(self.item().0);
            }
        }
        Math(nodes)
    }

    fn until(&mut self, end: &str) -> Math {
        let inner = self.stretch();
        let is_closed = self.eat(end);
        self.expect(is_closed);
        inner
    }

    /// Brackets around an index or an exponent only say how far it goes.
    fn script(&mut self) -> Math {
        if self.eat("(") { self.until(")") } else { self.item() }
    }

    fn item(&mut self) -> Math {
        if self.eat("{}") {
            self.expect(self.values.len() > 0);
            return self.values.next().unwrap_or_default();
        }
        if let Some((_, sign)) = SIGNS.iter().find(|(spelling, _)| self.eat(spelling)) {
            return Node::Sign(*sign).into();
        }
        let Some(first) = self.rest.chars().next() else { return Math::default() };
        if first.is_ascii_digit() {
            return Node::Digits(self.take_while(|letter| letter.is_ascii_digit()).to_owned()).into();
        }
        if first.is_alphabetic() {
            let word = self.take_while(|letter| letter.is_alphabetic() || letter == '.');
            return self.call(word).unwrap_or_else(|| self.word(word)).into();
        }
        self.rest = &self.rest[first.len_utf8()..];
        Math::from(match first {
            ' ' => Node::Space(Space::Word),
            '(' => Node::Bracketed(Bracket::Round, self.until(")")),
            '[' => Node::Bracketed(Bracket::Square, self.until("]")),
            '"' => {
                let text = self.take_while(|letter| letter != '"');
                self.eat("\"");
                Node::Text(text.to_owned())
            }
            other => {
                self.expect(false);
                Node::Sign(other)
            }
        })
    }

    fn call(&mut self, name: &str) -> Option<Node> {
        if name == "frac" && self.eat("(") {
            return Some(Node::Fraction(self.until(", "), self.until(")")));
        }
        let make: fn(Math) -> Node = match name {
            "sqrt" => Node::Root,
            "abs" => |inner| Node::Bracketed(Bracket::Bars, inner),
            "ceil" => |inner| Node::Bracketed(Bracket::Ceiling, inner),
            "overline" => |inner| Node::Accented(Accent::Bar, inner),
            "hat" => |inner| Node::Accented(Accent::Hat, inner),
            "tilde" => |inner| Node::Accented(Accent::Tilde, inner),
            _ => return None,
        };
        self.eat("(").then(|| make(self.until(")")))
    }

    fn word(&self, word: &str) -> Node {
        match word {
            "sum" => Node::Large(Large::Sum),
            "integral" => Node::Large(Large::Integral),
            "min" | "max" | "exp" | "ln" => Node::Function(word.to_owned()),
            "dif" => Node::Differential,
            "thin" => Node::Space(Space::Thin),
            "thick" => Node::Space(Space::Thick),
            "quad" => Node::Space(Space::Wide),
            "dot" => Node::Sign('⋅'),
            "slash" => Node::Sign('/'),
            "plus.minus" => Node::Sign('±'),
            "partial" => Node::Sign('∂'),
            "infinity" => Node::Sign('∞'),
            "top" => Node::Sign('⊤'),
            "dots.h" => Node::Sign('…'),
            "dots.c" => Node::Sign('⋯'),
            "arrow.t" => Node::Sign('↑'),
            "arrow.b" => Node::Sign('↓'),
            _ => {
                let latin = word.parse().ok();
                let letter = latin.or_else(|| greek().find(|(name, _)| *name == word).map(|(_, letter)| letter));
                self.expect(letter.is_some());
                letter.map_or_else(|| Node::Name(word.to_owned()), Node::Letter)
            }
        }
    }
}

/// Gives a script to the last node. One that has such a script already becomes the base of another.
fn attach(nodes: &mut Vec<Node>, has_room: fn(&Scripts) -> bool, set: impl FnOnce(&mut Scripts)) {
    let mut scripts = match nodes.pop() {
        Some(Node::Scripts(scripts)) if has_room(&scripts) => scripts,
        base => {
            let base = base.unwrap_or(Node::Text(String::new()));
            Box::new(Scripts { base, primes: 0, below: Math::default(), above: Math::default() })
        }
    };
    set(&mut scripts);
    nodes.push(Node::Scripts(scripts));
}
