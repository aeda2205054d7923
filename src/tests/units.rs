//! Conversions, against the SI Brochure and NIST SP 811, annex B.

use super::{assert_near, seeded};
use crate::quantity::{Reckoning, Unit, Wide};
use proptest::prelude::*;

fn factor(from: &str, to: &str) -> Option<f64> {
    let conversion = Unit::parse(from).unwrap().conversion_to(&Unit::parse(to).unwrap(), Reckoning::Difference);
    conversion.ok().map(|conversion| conversion.factor.get())
}

#[test]
fn factors_are_the_published_ones() {
    let published = [
        ("кгс/см2", "Па", 98_066.5),
        ("атм", "кПа", 101.325),
        ("мм рт. ст.", "Па", 133.3224),
        ("psi", "Pa", 6894.757),
        ("бар", "МПа", 0.1),
        ("Ки", "Бк", 3.7e10),
        ("бэр", "мЗв", 10.0),
        ("Зв/ч", "µSv/h", 1e6),
        ("км/ч", "м·с⁻¹", 0.277_777_8),
        ("л", "м3", 0.001),
        ("°", "рад", 0.017_453_29),
        ("кэВ", "Дж", 1.602_176_634e-16),
        ("В/А", "кОм", 0.001),
        ("ppm", "%", 1e-4),
    ];
    for (from, to, expected) in published {
        assert_near(factor(from, to).unwrap(), expected, expected * 5e-7);
    }
}

#[test]
fn unlike_quantities_do_not_convert() {
    for (from, to) in [("Гр", "Зв"), ("В", "А"), ("имп", "дел."), ("°", "%"), ("м", "м2")] {
        assert_eq!(factor(from, to), None, "{from} to {to}");
    }
}

#[test]
fn a_temperature_takes_its_offset_and_a_difference_does_not() {
    let (celsius, kelvin) = (Unit::named("°C"), Unit::named("К"));
    let convert = |reckoning| celsius.conversion_to(&kelvin, reckoning).unwrap().apply(Wide::new(20.0)).get();
    assert_eq!([convert(Reckoning::Value), convert(Reckoning::Difference)], [293.15, 20.0]);
}

const PREFIXES: [(&str, &str, i32); 6] =
    [("н", "n", -9), ("мк", "µ", -6), ("м", "m", -3), ("", "", 0), ("к", "k", 3), ("М", "M", 6)];
const UNITS: [(&str, &str); 6] = [("В", "V"), ("Па", "Pa"), ("Зв", "Sv"), ("Гц", "Hz"), ("Ом", "Ohm"), ("Вт", "W")];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn prefixes_agree_in_both_alphabets(from in 0..6usize, to in 0..6usize, unit in 0..6usize, power in 1..4i32) {
        let (from, to, unit) = (PREFIXES[from], PREFIXES[to], UNITS[unit]);
        let found = factor(&format!("{}{}^{power}", from.0, unit.0), &format!("{}{}^{power}", to.1, unit.1));
        prop_assert_eq!(found, format!("1e{}", (from.2 - to.2) * power).parse().ok());
    }
}

#[test]
fn fahrenheit_inches_and_revolutions_convert_by_their_definitions() {
    let converted = |value: f64, from: &str, to: &str, reckoning| {
        Unit::named(from).conversion_to(&Unit::named(to), reckoning).map(|found| found.apply(value.into()).get())
    };
    for (value, from, to, expected) in [
        (212.0, "°F", "°C", 100.0),
        (-40.0, "degC", "℉", -40.0),
        (32.0, "°F", "K", 273.15),
        (2.0, "дюйм", "мм", 50.8),
        (3000.0, "об/мин", "Гц", 50.0),
        (3000.0, "rpm", "1/min", 3000.0),
        (60.0, "rpm", "rad/s", std::f64::consts::TAU),
        (360.0, "°/с", "об/с", 1.0),
    ] {
        assert_near(converted(value, from, to, Reckoning::Value).unwrap(), expected, 1e-12);
    }
    assert_near(converted(9.0, "°F", "°C", Reckoning::Difference).unwrap(), 5.0, 1e-12);
    for (from, to) in [("rad/s", "Hz"), ("°/с", "1/мин"), ("Гц", "рад/с")] {
        assert!(converted(1.0, from, to, Reckoning::Value).is_err(), "{from} to {to}");
    }
}
