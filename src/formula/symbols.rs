//! The symbols that users' names stand as.

use super::math::{Bracket, Math, Node, Scripts, Space, greek, math};

/// `pi` is the number, and no quantity's name.
fn greek_letter(name: &str) -> Option<char> {
    greek().find(|(known, _)| *known == name && name != "pi").map(|(_, letter)| letter)
}

/// A user's name where there is only plain text, as its symbol reads: `delta_1` is `δ₁`.
pub fn plain_symbol(name: &str) -> String {
    let (base, index) = name.split_at(name.find(|letter: char| !letter.is_alphabetic()).unwrap_or(name.len()));
    let lowered = |digit: char| char::from_u32(0x2080 + digit.to_digit(10)?);
    let subscript: Option<String> = index.trim_start_matches('_').chars().map(lowered).collect();
    greek_letter(base).map_or(base.to_owned(), String::from) + subscript.as_deref().unwrap_or(index)
}

/// The symbol for a user's name: `a1` is a₁, `U_вх` has a subscript, `delta` is δ.
pub fn symbol_for(name: &str) -> Math {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let (base, index) = match name.split_once('_') {
        // A difference or a correction counts as one letter: `δl_D`, `ΔT_1`.
        Some((base, index)) if base.trim_start_matches(['δ', 'Δ']).chars().count() <= 1 && !base.is_empty() => {
            (base, index)
        }
        Some((base, index)) if greek_letter(base).is_some() => (base, index),
        None if !stem.is_empty() => (stem, &name[stem.len()..]),
        _ => (name, ""),
    };
    let letter = base.parse().ok().filter(|letter| matches!(letter, 'a'..='z' | 'A'..='Z' | 'Α'..='ω'));
    let base = letter.or_else(|| greek_letter(base)).map_or_else(|| Node::Name(base.to_owned()), Node::Letter);
    if index.is_empty() { base.into() } else { math!("{}_{}", base, Math::text(index)) }
}

/// The symbol of a mean, which has no running index: that of `X_(1 i)` is X̄₁.
pub fn mean_of(symbol: &Math) -> Math {
    let whole = || math!("overline({})", symbol);
    let [Node::Scripts(scripts)] = &symbol.0[..] else { return whole() };
    let Scripts { base, primes: 0, below, above } = &**scripts else { return whole() };
    let bare = match base {
        Node::Bracketed(Bracket::Round, inner) => inner.clone(),
        other => other.clone().into(),
    };
    match &below.0[..] {
        _ if !above.is_empty() => whole(),
        [Node::Letter('i' | 'j' | 'k')] => math!("overline({})", bare),
        [own @ .., Node::Space(Space::Word), Node::Letter('i' | 'j' | 'k')] => {
            math!("overline({})_{}", bare, Math(own.to_vec()))
        }
        _ => whole(),
    }
}
