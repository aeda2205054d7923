//! The unit symbols and prefixes that the tool knows, Russian and international (GOST 8.417).

use super::{Decimal, Wide};
use crate::diagnostic::{to_cyrillic, to_latin};
use std::collections::BTreeMap;
use std::sync::LazyLock;

pub const BASES: [&str; 7] = ["m", "kg", "s", "A", "K", "mol", "cd"];

/// Quantities that share a dimension and still never convert into each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Celsius,
    Fahrenheit,
    Angle,
    /// A revolution: one in a count, as for the hertz, and 2π as an angle.
    Turn,
    Fraction,
    AbsorbedDose,
    DoseEquivalent,
}

/// One symbol with its prefix.
#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    pub symbol: String,
    /// Its size in coherent SI units.
    pub scale: Wide,
    /// Powers of [`BASES`]; none for a unit of the user's own.
    pub dimension: Option<[i8; 7]>,
    pub kind: Kind,
}

struct Entry {
    symbols: &'static str,
    scale: Decimal,
    dimension: [i8; 7],
    prefixed: bool,
    kind: Kind,
}

const fn si(symbols: &'static str, dimension: [i8; 7]) -> Entry {
    Entry { symbols, scale: Decimal::new(1, 0), dimension, prefixed: true, kind: Kind::Plain }
}

impl Entry {
    const fn times(self, mantissa: i128, exponent: i32) -> Entry {
        Entry { scale: Decimal::new(mantissa, exponent), ..self }
    }

    const fn bare(self) -> Entry {
        Entry { prefixed: false, ..self }
    }

    const fn of(self, kind: Kind) -> Entry {
        Entry { kind, ..self }
    }
}

const NONE: [i8; 7] = [0; 7];
const LENGTH: [i8; 7] = [1, 0, 0, 0, 0, 0, 0];
const MASS: [i8; 7] = [0, 1, 0, 0, 0, 0, 0];
const TIME: [i8; 7] = [0, 0, 1, 0, 0, 0, 0];
const RATE: [i8; 7] = [0, 0, -1, 0, 0, 0, 0];
pub const TEMPERATURE: [i8; 7] = [0, 0, 0, 0, 1, 0, 0];
const FORCE: [i8; 7] = [1, 1, -2, 0, 0, 0, 0];
const PRESSURE: [i8; 7] = [-1, 1, -2, 0, 0, 0, 0];
const ENERGY: [i8; 7] = [2, 1, -2, 0, 0, 0, 0];
const DOSE: [i8; 7] = [2, 0, -2, 0, 0, 0, 0];

const ENTRIES: &[Entry] = &[
    si("м m", LENGTH),
    si("г g", MASS).times(1, -3),
    si("с s сек", TIME),
    si("А A", [0, 0, 0, 1, 0, 0, 0]),
    si("К K", TEMPERATURE),
    si("моль mol", [0, 0, 0, 0, 0, 1, 0]),
    si("кд cd лм lm", [0, 0, 0, 0, 0, 0, 1]),
    si("лк lx", [-2, 0, 0, 0, 0, 0, 1]),
    si("Гц Hz Бк Bq", RATE),
    si("Н N", FORCE),
    si("Па Pa", PRESSURE),
    si("Дж J", ENERGY),
    si("Вт W", [2, 1, -3, 0, 0, 0, 0]),
    si("Кл C", [0, 0, 1, 1, 0, 0, 0]),
    si("В V", [2, 1, -3, -1, 0, 0, 0]),
    si("Ф F", [-2, -1, 4, 2, 0, 0, 0]),
    si("Ом Ohm ohm Ω", [2, 1, -3, -2, 0, 0, 0]),
    si("См S", [-2, -1, 3, 2, 0, 0, 0]),
    si("Вб Wb", [2, 1, -2, -1, 0, 0, 0]),
    si("Тл T", [0, 1, -2, -1, 0, 0, 0]),
    si("Гн H", [2, 1, -2, -2, 0, 0, 0]),
    si("кат kat", [0, 0, -1, 0, 0, 1, 0]),
    si("Гр Gy", DOSE).of(Kind::AbsorbedDose),
    si("Зв Sv", DOSE).of(Kind::DoseEquivalent),
    si("бэр rem", DOSE).times(1, -2).of(Kind::DoseEquivalent),
    si("Р R", [0, -1, 1, 1, 0, 0, 0]).times(258, -6),
    si("Ки Ci", RATE).times(37, 9),
    si("эВ eV", ENERGY).times(1_602_176_634, -28),
    si("кал cal", ENERGY).times(41868, -4),
    si("л l L", [3, 0, 0, 0, 0, 0, 0]).times(1, -3),
    si("бар bar", PRESSURE).times(1, 5),
    si("гс gf", FORCE).times(980_665, -8),
    si("тс tf", FORCE).times(980_665, -2).bare(),
    si("атм atm", PRESSURE).times(101_325, 0).bare(),
    si("mmHg", PRESSURE).times(133_322_387_415, -9).bare(),
    si("Торр Torr", PRESSURE).times(133_322_368_421_052_632, -15),
    si("mmAq", PRESSURE).times(980_665, -5).bare(),
    si("psi", PRESSURE).times(6_894_757_293_168_361, -12).bare(),
    si("т t", MASS).times(1, 3).bare(),
    si("мин min", TIME).times(60, 0).bare(),
    si("ч h час", TIME).times(3600, 0).bare(),
    si("сут d", TIME).times(86400, 0).bare(),
    si("°C °С", TEMPERATURE).bare().of(Kind::Celsius),
    si("°F °Ф", TEMPERATURE).times(555_555_555_555_555_555_555_555_555_555_556, -33).bare().of(Kind::Fahrenheit),
    si("дюйм дюйма дюймов in inch", LENGTH).times(254, -4).bare(),
    si("об rev", NONE).bare().of(Kind::Turn),
    si("rpm RPM", RATE).times(166_666_666_666_666_666_666_666_666_666_667, -34).bare().of(Kind::Turn),
    si("рад rad", NONE).of(Kind::Angle),
    si("° град deg", NONE).times(174_532_925_199_432_957_692_369_076_849, -31).bare().of(Kind::Angle),
    si("′", NONE).times(290_888_208_665_721_596_153_948_461_415, -33).bare().of(Kind::Angle),
    si("″", NONE).times(484_813_681_109_535_993_589_914_102_358, -35).bare().of(Kind::Angle),
    si("ср sr", NONE).bare(),
    si("%", NONE).times(1, -2).bare().of(Kind::Fraction),
    si("‰", NONE).times(1, -3).bare().of(Kind::Fraction),
    si("ppm", NONE).times(1, -6).bare().of(Kind::Fraction),
    si("ppb", NONE).times(1, -9).bare().of(Kind::Fraction),
];

const PREFIXES: &[(&str, i32)] = &[
    ("Э E", 18),
    ("П P", 15),
    ("Т T", 12),
    ("Г G", 9),
    ("М M", 6),
    ("к k", 3),
    ("г h", 2),
    ("да da", 1),
    ("д d", -1),
    ("с c", -2),
    ("м m", -3),
    ("мк µ μ u", -6),
    ("н n", -9),
    ("п p", -12),
    ("ф f", -15),
    ("а a", -18),
];

/// Every symbol, with its entry and the power of ten of its prefix. «мин» is a minute before it is anything with a prefix.
static SYMBOLS: LazyLock<BTreeMap<String, (&Entry, i32)>> = LazyLock::new(|| {
    let mut all = BTreeMap::new();
    let prefixes = PREFIXES.iter().flat_map(|(names, power)| names.split(' ').map(move |name| (name, *power)));
    for (prefix, power) in [("", 0)].into_iter().chain(prefixes) {
        for entry in ENTRIES.iter().filter(|entry| entry.prefixed || prefix.is_empty()) {
            for symbol in entry.symbols.split(' ') {
                all.entry(format!("{prefix}{symbol}")).or_insert((entry, power));
            }
        }
    }
    all
});

fn known(symbol: &str) -> Option<Atom> {
    let (entry, power) = *SYMBOLS.get(symbol)?;
    let scale = Decimal::new(entry.scale.mantissa, entry.scale.exponent + power).wide();
    Some(Atom { symbol: symbol.to_owned(), scale, dimension: Some(entry.dimension), kind: entry.kind })
}

/// The symbol as typed, else with look-alike letters put right, else as a unit of its own.
pub fn atom(symbol: &str) -> Atom {
    let symbol = symbol.trim_end_matches('.');
    // A word in one alphabet is read in the other only if all of it looks the same there.
    let cyrillic = Some(to_cyrillic(symbol)).filter(|twin| !twin.contains(|letter: char| letter.is_ascii()));
    let latin = Some(to_latin(symbol)).filter(|twin| !twin.contains(|letter| matches!(letter, 'А'..='я')));
    let twins = [cyrillic, latin].into_iter().flatten();
    known(symbol).or_else(|| twins.into_iter().find_map(|twin| known(&twin))).unwrap_or_else(|| Atom {
        symbol: symbol.to_owned(),
        scale: Wide::ONE,
        dimension: None,
        kind: Kind::Plain,
    })
}

/// Every symbol without a prefix or with a common one, for near matches.
pub static SPELLINGS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for entry in ENTRIES {
        for symbol in entry.symbols.split(' ') {
            let prefixes = if symbol.is_ascii() { ["", "k", "M", "m", "µ"] } else { ["", "к", "М", "м", "мк"] };
            let count = if entry.prefixed { prefixes.len() } else { 1 };
            all.extend(prefixes[..count].iter().map(|prefix| format!("{prefix}{symbol}")));
        }
    }
    all
});
