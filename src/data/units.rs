//! Units as headings state them: `U, мВ`, `U [mV]`, `U/mV`, `U_mV`, `U мВ`, `(mVDC)`.

use super::words::{self, Stroke};
use crate::diagnostic::{Message, msg};
use crate::quantity::Unit;

/// What instruments add to a unit to say how it was measured.
const QUALIFIERS: [&str; 9] = ["DC", "AC", "dc", "ac", "RMS", "rms", "pp", "эфф", "скз"];
/// Units as instruments spell them out, without regard to case or a plural.
const SPELT_OUT: [(&str, &str); 14] = [
    ("volt", "V"),
    ("millivolt", "mV"),
    ("amp", "A"),
    ("ampere", "A"),
    ("milliamp", "mA"),
    ("ohm", "Ω"),
    ("second", "s"),
    ("hertz", "Hz"),
    ("celsius", "°C"),
    ("deg c", "°C"),
    ("degc", "°C"),
    ("fahrenheit", "°F"),
    ("deg f", "°F"),
    ("degf", "°F"),
];
/// A longer word is a remark.
const LONGEST_SYMBOL: usize = 8;

/// What a heading says of its column's unit.
pub enum Stated {
    Nothing,
    Unit(Unit),
    /// It may also be an index or a word: `L_m`, `t_min`, `mV_ch1`.
    Likely(Unit),
    /// Words that stand where a unit would, and are none that we know.
    Doubtful(String),
}

/// A unit that we know.
pub fn known(text: &str) -> Option<Unit> {
    let text = text.trim();
    let bare = text.strip_prefix("в ").or(text.strip_prefix("in ")).unwrap_or(text);
    let unqualified = QUALIFIERS.iter().find_map(|word| bare.trim_end_matches('.').strip_suffix(word));
    let is_known = |unit: &Unit| unit.is_known() && !unit.is_none();
    let symbol = |word: &str| {
        let singular = word.trim().trim_end_matches(['s', 'S']);
        SPELT_OUT
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(singular))
            .and_then(|(_, symbol)| Unit::parse(symbol))
    };
    [Some(bare), unqualified]
        .into_iter()
        .flatten()
        .find_map(|word| Unit::parse(word).filter(is_known).or_else(|| symbol(word)))
}

pub fn is_letter(unit: &Unit) -> bool {
    unit.text().chars().count() == 1 && unit.text().starts_with(char::is_alphabetic)
}

/// The word that stands beside this symbol when it is no unit: `D_in` and `D_out`.
pub fn antonym(unit: &Unit) -> Option<&'static str> {
    [("in", "out"), ("min", "max"), ("мин", "макс")]
        .into_iter()
        .find(|(own, _)| *own == unit.text())
        .map(|(_, other)| other)
}

/// A symbol that suits, in a heading that sets it off in no usual way: `mV`, `Temp°F`, `U-mV`, `mV_ch1`, `U_mv`.
fn among_words(heading: &str, wanted: &Unit) -> Stated {
    let suiting =
        |text: &str| known(text).filter(|unit| unit.converts_to(wanted) && !is_letter(unit) && antonym(unit).is_none());
    if let Some(unit) = suiting(heading).or_else(|| suiting(heading[heading.rfind('°')?..].trim())) {
        return Stated::Unit(unit);
    }
    let all: Vec<&str> = heading
        .split(|letter: char| !letter.is_alphanumeric() && !"/°".contains(letter))
        .filter(|word| !word.is_empty())
        .take(20)
        .collect();
    // After a number it is that number's: «Предел 100 мВ».
    let free = all
        .iter()
        .enumerate()
        .filter(|(place, _)| *place == 0 || !all[place - 1].starts_with(char::is_numeric))
        .map(|(_, word)| *word);
    if let Some(unit) = free.clone().find_map(suiting) {
        return Stated::Likely(unit);
    }
    let is_miswritten = |word: &&str| {
        if ["milli", "micro", "kilo"].iter().any(|prefix| word.to_lowercase().contains(prefix)) {
            return true;
        }
        let (prefix, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        rest.chars().count() == 1 && suiting(&format!("{}{}", prefix.to_lowercase(), rest.to_uppercase())).is_some()
    };
    let fahrenheit =
        heading.strip_suffix(['f', 'F']).filter(|name| words::is_temperature(name) && suiting("°F").is_some());
    free.clone()
        .find(is_miswritten)
        .or(fahrenheit.map(|_| "F"))
        .map_or(Stated::Nothing, |word| Stated::Doubtful(word.to_owned()))
}

/// The known unit of a cell that has nothing else, but for brackets.
pub fn only_unit(text: &str) -> Option<Unit> {
    known(text.trim_matches(['(', ')', '[', ']']))
}

pub fn is_only_unit(text: &str) -> bool {
    only_unit(text).is_some()
}

fn unbracketed(text: &str) -> Option<&str> {
    [('[', ']'), ('(', ')')].into_iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}

/// The unit in a cell of its own: a known one, one in brackets, or the laboratory's own that is `wanted`.
pub fn alone(text: &str, wanted: &Unit) -> Option<Unit> {
    let inner = unbracketed(text);
    let own = || Unit::after_number(inner.unwrap_or(text)).filter(|unit| inner.is_some() || unit.converts_to(wanted));
    known(inner.unwrap_or(text)).or_else(own)
}

/// The heading before any comma or bracket.
pub fn name(heading: &str) -> &str {
    heading.split([',', '(', '[']).next().unwrap_or_default().trim().trim_end_matches(':')
}

/// What stands after each comma, and then what stands in brackets.
fn marked(heading: &str) -> Vec<&str> {
    let heading = heading.trim_end_matches(':');
    let after_commas = heading.split(',').skip(1).flat_map(|part| [part, name(part)]);
    let in_brackets = [('[', ']'), ('(', ')')].into_iter().flat_map(|(open, close)| {
        let outermost =
            heading.split_once(open).and_then(|(_, rest)| rest.rsplit_once(close)).map(|(inside, _)| inside);
        outermost.into_iter().chain(heading.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0)))
    });
    after_commas.chain(in_brackets).map(str::trim).filter(|part| !part.is_empty()).take(20).collect()
}

/// Each way to cut a name into a shorter one and a known unit, with the letter between them.
fn unmarked(heading: &str) -> impl Iterator<Item = (&str, char, Unit)> {
    let own = if heading.contains("/(") { heading } else { name(heading) };
    let cuts = own
        .char_indices()
        .filter(|(at, letter)| *at > 0 && (matches!(letter, '/' | '_') || letter.is_whitespace()))
        .take(12);
    cuts.filter_map(move |(at, letter)| Some((own[..at].trim_end(), letter, known(&own[at + letter.len_utf8()..])?)))
}

/// The names that a heading may go by once a unit that no comma or bracket sets off is taken away.
pub fn names_before_unit(heading: &str) -> impl Iterator<Item = &str> {
    // In «Показание 1/мВ» the 1 is a number.
    unmarked(heading).filter(|(.., unit)| !unit.text().starts_with('1')).map(|(name, ..)| name)
}

/// A unit in a heading that is not the column's own, which counts only if it suits the column.
pub fn suiting(heading: &str, wanted: &Unit) -> Option<Unit> {
    let suits = |unit: &Unit| wanted.is_none() || unit.converts_to(wanted);
    marked(heading).into_iter().filter_map(known).find(suits)
}

/// The unit in a column's own heading. `is_name` says that the whole heading is what the programme calls the column,
/// so that its commas and brackets need not set off a unit.
pub fn in_heading(heading: &str, wanted: &Unit, is_name: bool) -> Result<Stated, Message> {
    let parts = marked(heading);
    let own =
        || parts.iter().filter_map(|part| Unit::parse(part)).find(|unit| !wanted.is_none() && unit.converts_to(wanted));
    if let Some(unit) = suiting(heading, wanted).or_else(own) {
        return Ok(Stated::Unit(unit));
    }

    let suits = |(_, between, unit): &(&str, char, Unit)| match wanted.is_none() {
        true => !is_name && (*between == '/' || !is_letter(unit)),
        false => unit.converts_to(wanted),
    };
    if let Some((name, between, unit)) = unmarked(heading).find(suits) {
        return Ok(match between {
            '/' => Stated::Unit(unit),
            // K is also a type of thermocouple.
            _ if ["K", "К"].contains(&unit.text()) && unit.text() != wanted.text() && !words::is_temperature(name) => {
                Stated::Doubtful(unit.text().to_owned())
            }
            _ if is_letter(&unit) || antonym(&unit).is_some() => Stated::Likely(unit),
            _ => Stated::Unit(unit),
        });
    }

    // A known unit of another quantity is refused when the column is converted.
    if let Some(unit) = parts.iter().filter_map(|part| known(part)).find(|unit| unit.text() != "in") {
        return Ok(Stated::Unit(unit));
    }
    let is_remark = |part: &str| {
        Stroke::named_in(part).is_some()
            || words::is_summary(part)
            || matches!(part, "in" | "out")
            || part.contains(' ') && part.contains(char::is_numeric)
            || part.starts_with(char::is_numeric) && !part.starts_with("1/")
    };
    let unknown = parts.into_iter().find(|part| !is_remark(part));
    let after_slash = name(heading)
        .rsplit_once('/')
        .map(|(_, tail)| tail.trim())
        .filter(|tail| tail.chars().count() <= LONGEST_SYMBOL);
    let of_another_quantity = || {
        unmarked(heading)
            .find(|(.., unit)| !is_letter(unit) && antonym(unit).is_none())
            .map(|(.., unit)| unit.text().to_owned())
    };
    Ok(match unknown {
        Some(part) if !is_name && (wanted.is_none() || part.chars().count() <= LONGEST_SYMBOL) => {
            Stated::Unit(Unit::parse(part).ok_or_else(|| msg!("unit-malformed", text = part))?)
        }
        _ if wanted.is_none() => Stated::Nothing,
        Some(part) => Stated::Doubtful(part.to_owned()),
        None => match among_words(heading, wanted) {
            Stated::Nothing => {
                after_slash.map(str::to_owned).or_else(of_another_quantity).map_or(Stated::Nothing, Stated::Doubtful)
            }
            found => found,
        },
    })
}

/// The unit that a heading plainly states after a comma or in brackets.
pub fn of_heading(heading: &str) -> Option<Unit> {
    let (_, last) = heading.trim_end_matches([')', ']']).rsplit_once([',', '(', '['])?;
    known(last.trim())
}
