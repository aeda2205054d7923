//! Reading, showing and rounding numbers.

use super::seeded;
use crate::diagnostic::Language;
use crate::quantity::{Decimal, Mark, Numeral, Quantity, Rounding};
use proptest::prelude::*;

fn read(text: &str) -> Option<f64> {
    Quantity::parse(text).filter(|quantity| quantity.unit.is_none()).map(|quantity| quantity.number.get())
}

#[test]
fn numbers_are_read_as_people_type_them() {
    let spellings = [
        ("0,05", 0.05),
        ("1 000", 1000.0),
        ("1\u{a0}234,5", 1234.5),
        ("−2", -2.0),
        ("1,5·10^-3", 0.0015),
        ("1,5×10⁻³", 0.0015),
        ("1,5Е+03", 1500.0),
        (".5", 0.5),
        ("760.", 760.0),
        ("10^6", 1e6),
    ];
    for (text, value) in spellings {
        assert_eq!(read(text), Some(value), "{text}");
    }
}

#[test]
fn a_slip_is_not_a_number() {
    for text in ["", "-", ",", "4.О2", "NaN", "inf", "1 00", "1,2,3", "12.03.2026", "1e999", "2 2"] {
        assert_eq!(read(text), None, "{text}");
    }
}

#[test]
fn errors_round_by_each_rule() {
    // The error, then what MI 3592 (7.5.2), GOST R 8.736 and the GUM make of it.
    let cases = [
        (0.1234, "0.13", "0.12", "0.12"),
        (0.2951, "0.30", "0.30", "0.30"),
        (0.1 + 0.2, "0.30", "0.30", "0.30"),
        (0.31, "0.35", "0.31", "0.31"),
        (0.36, "0.40", "0.36", "0.36"),
        (0.44, "0.45", "0.4", "0.44"),
        (0.46, "0.5", "0.5", "0.46"),
        (0.51, "0.6", "0.5", "0.51"),
        (0.96, "1.0", "1.0", "0.96"),
        (7230.0, "8000", "7000", "7200"),
    ];
    for (error, mi, gost, gum) in cases {
        let shown =
            [Rounding::Mi3592, Rounding::Gost8736, Rounding::Gum].map(|rule| rule.error(error).show(Language::En));
        assert_eq!(shown, [mi, gost, gum], "{error}");
    }
    assert_eq!(Rounding::Mi3592.relative(5.61).show(Language::Ru), "5,7");
}

#[test]
fn a_value_rounds_half_up_to_its_errors_last_place() {
    // 2.675 lies just under the half in binary.
    let (value, error) = Rounding::Mi3592.result(2.675, 0.12);
    assert_eq!([value.show(Language::Ru), error.show(Language::Ru)], ["2,68", "0,12"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_reading_prints_as_it_was_recorded(text in "(−)?[1-9][0-9]{0,3}(,[0-9]{1,12})?") {
        let number = Numeral::scan(&text).and_then(|numeral| numeral.read(Mark::Comma));
        prop_assert_eq!(number.map(|number| number.show(Language::Ru)), Some(text));
    }

    #[test]
    fn a_number_has_the_value_that_the_standard_library_gives(text in "-?[0-9]{1,9}\\.[0-9]{1,9}(e-?[0-9]{1,2})?") {
        prop_assert_eq!(read(&text), text.parse().ok());
        prop_assert_eq!(read(&text.replace('.', ",")), text.parse().ok());
    }

    #[test]
    fn what_is_shown_reads_back(mantissa in -999_999_999_999i128..999_999_999_999, exponent in -30..20) {
        let number = Decimal::new(mantissa, exponent);
        for (language, mark) in [(Language::Ru, Mark::Comma), (Language::En, Mark::Point)] {
            let shown = number.show(language);
            let back = Numeral::scan(&shown).and_then(|numeral| numeral.read(mark));
            prop_assert_eq!(back.map(Decimal::trimmed), Some(number.trimmed()), "{}", shown);
        }
    }

    #[test]
    fn mi_rounding_gives_the_least_allowed_value_not_below_the_error(digits in 1000i64..10_000, exponent in -12..12) {
        let allowed = (10..=30).chain([35, 40, 45, 50, 60, 70, 80, 90, 100]).map(|step| step * 100);
        let least = allowed.into_iter().find(|step| *step >= digits).unwrap();
        let number = |digits: i64| format!("{digits}e{exponent}").parse::<f64>().unwrap();
        prop_assert_eq!(Rounding::Mi3592.error(number(digits)).get(), number(least));
    }

    #[test]
    fn rounding_twice_changes_nothing(error in 1e-9..1e9f64) {
        for rule in [Rounding::Mi3592, Rounding::Gost8736, Rounding::Gum] {
            prop_assert_eq!(rule.error(rule.error(error).get()), rule.error(error));
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// A space before it takes a number off the short way.
    #[test]
    fn a_plain_number_reads_and_shows_as_any_other(text in "-?[0-9]{1,7}([.,][0-9]{0,9})?") {
        let spaced = format!(" {text}");
        let (plain, other) = (Numeral::scan_plain(&text).unwrap(), Numeral::scan(&spaced).unwrap());
        for mark in [Mark::Comma, Mark::Point] {
            prop_assert_eq!((plain.read(mark), plain.has(mark)), (other.read(mark), other.has(mark)));
        }
        let number = plain.value().unwrap();
        let shown = number.show(Language::En);
        if !shown.contains('·') {
            prop_assert_eq!(Numeral::scan(&shown).unwrap().read(Mark::Point), Some(number));
        }
    }
}
