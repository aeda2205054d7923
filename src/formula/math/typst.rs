//! Maths as Typst's source, which is how the record carries it. Texts go in as strings, so Typst never reinterprets them.

use super::tree::{Accent, Bracket, Large, Math, Node, Scripts, Space, greek};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use std::borrow::Cow;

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

impl Math {
    pub fn to_typst(&self) -> String {
        let mut source = String::new();
        for (at, node) in self.0.iter().enumerate() {
            let is_followed = self.0.get(at + 1).is_some_and(|next| *next != Node::Space(Space::Word));
            let own = spelling(node, is_followed);
            // Two names would run into one, and a sign's name before a bracket would be called as an accent.
            let is_after_sign = at > 0 && matches!(self.0[at - 1], Node::Sign(_) | Node::Space(_));
            let runs_on = own.starts_with(char::is_alphanumeric) || is_after_sign && own.starts_with('(');
            if runs_on && source.ends_with(char::is_alphanumeric) {
                source.push(' ');
            }
            source += &own;
        }
        source
    }
}

/// `is_followed` says that something comes right after it, with no space.
fn spelling(node: &Node, is_followed: bool) -> String {
    let call = |name: &str, inner: &Math| format!("{name}({})", inner.to_typst());
    match node {
        Node::Letter(letter) => {
            greek().find(|(_, known)| known == letter).map_or(letter.to_string(), |(name, _)| name.to_owned())
        }
        Node::Digits(digits) => digits.clone(),
        Node::Text(text) => quoted(text),
        Node::Name(name) => format!("upright({})", quoted(name)),
        Node::Function(name) if matches!(name.as_str(), "min" | "max") => name.clone(),
        Node::Function(name) => format!("op({})", quoted(name)),
        Node::Sign(sign) => sign_spelling(*sign),
        Node::Differential => "dif".to_owned(),
        Node::Space(Space::Word) => " ".to_owned(),
        Node::Space(Space::Thin) => "thin".to_owned(),
        Node::Space(Space::Thick) => "thick".to_owned(),
        Node::Space(Space::Wide) => "quad".to_owned(),
        Node::Large(Large::Sum) => "sum".to_owned(),
        Node::Large(Large::Integral) => "integral".to_owned(),
        Node::Bracketed(Bracket::Round, inner) => call("", inner),
        Node::Bracketed(Bracket::Square, inner) => format!("[{}]", inner.to_typst()),
        Node::Bracketed(Bracket::Bars, inner) => call("abs", inner),
        Node::Bracketed(Bracket::Ceiling, inner) => call("ceil", inner),
        Node::Accented(Accent::Bar, inner) => call("overline", inner),
        Node::Accented(Accent::Hat, inner) => call("hat", inner),
        Node::Accented(Accent::Tilde, inner) => call("tilde", inner),
        Node::Fraction(above, below) => format!("frac({}, {})", above.to_typst(), below.to_typst()),
        Node::Root(inner) => call("sqrt", inner),
        Node::FullSize(inner) => call("display", inner),
        Node::Scripts(scripts) => with_scripts(scripts, is_followed),
        Node::Cases(lines) => {
            let line = |[value, condition]: &[Math; 2]| format!("{} quad & {}", value.to_typst(), condition.to_typst());
            format!("cases({})", lines.iter().map(line).collect::<Vec<_>>().join(", "))
        }
    }
}

fn sign_spelling(sign: char) -> String {
    let name = match sign {
        '−' => "-",
        '∗' => "*",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '→' => "->",
        '⋅' => "dot",
        '/' => "slash",
        '±' => "plus.minus",
        '∂' => "partial",
        '∞' => "infinity",
        '⊤' => "top",
        '…' => "dots.h",
        '⋯' => "dots.c",
        '↑' => "arrow.t",
        '↓' => "arrow.b",
        '[' | ']' | ';' | ',' => return format!("\\{sign}"),
        _ => return sign.to_string(),
    };
    name.to_owned()
}

fn with_scripts(scripts: &Scripts, is_followed: bool) -> String {
    let script = |mark: char, script: &Math| match script.0[..] {
        [] => String::new(),
        [Node::Letter(_) | Node::Digits(_) | Node::Text(_) | Node::Sign(_)] if !is_followed => {
            format!("{mark}{}", script.to_typst())
        }
        _ => format!("{mark}({})", script.to_typst()),
    };
    let (base, primes) = (spelling(&scripts.base, true), "'".repeat(scripts.primes));
    format!("{base}{primes}{}{}", script('_', &scripts.below), script('^', &scripts.above))
}

impl serde::Serialize for Math {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&self.to_typst())
    }
}

impl JsonSchema for Math {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        String::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        String::json_schema(generator)
    }
}
