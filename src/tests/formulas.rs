//! The formula language: its grammar, values, derivatives, dimensions and maths.

use super::{assert_near, seeded};
use crate::diagnostic::Language;
use crate::formula::{Dimensions, Expr, Piece, Program, Typesetter, parse, symbol_for};
use crate::quantity::{Unit, Wide};
use proptest::prelude::*;

fn at(formula: &str, x: f64) -> f64 {
    parse(formula).unwrap().at(Wide::new(x)).get()
}

pub fn maths(formula: &Expr) -> String {
    let leaf = |node: &Expr| if let Expr::Name(name) = node { Some(Piece::symbol(&symbol_for(name))) } else { None };
    Typesetter { language: Language::Ru, leaf: &leaf }.piece(formula).as_factor().to_typst()
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("-x^2", -9.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("12/2/x", 2.0),
        ("10 - 4 - x", 3.0),
        ("0,5*x", 1.5),
        ("max(0,5; x - 2,75)", 0.5),
        ("if(x >= 3, 1, 2)", 1.0),
        ("round_error(0.1 + 0.2)", 0.3),
        ("log10(1000) + abs(-x)", 6.0),
    ];
    for (formula, expected) in cases {
        assert_near(at(formula, 3.0), expected, 1e-14);
    }
}

#[test]
fn a_reciprocal_unit_stands_clear_of_its_number() {
    assert!(maths(&parse("526 [1/с]").unwrap()).contains("quad \"1/с\""));
}

#[test]
fn a_broken_formula_is_refused() {
    let deep = format!("{}x{}", "(".repeat(1000), ")".repeat(1000));
    for formula in ["", "1 +", "(x", "x)", "sqrt()", "sqrt(1; 2)", "sqr(x)", "x y", &deep, &"x+".repeat(1900)] {
        assert!(parse(formula).is_err(), "{formula}");
    }
}

#[test]
fn derivatives_are_exact() {
    let x: f64 = 0.3;
    let textbook = [
        ("x^x", libm::pow(x, x) * (libm::log(x) + 1.0)),
        ("sqrt(x)", 0.5 / x.sqrt()),
        ("ln(x)/x", (1.0 - libm::log(x)) / (x * x)),
        ("log10(x)", 1.0 / (x * std::f64::consts::LN_10)),
        ("tan(x)", 1.0 + libm::tan(x) * libm::tan(x)),
        ("asin(x) - acos(x)", 2.0 / (1.0 - x * x).sqrt()),
        ("atan(2*x)", 2.0 / (1.0 + 4.0 * x * x)),
        ("abs(x - 1)", -1.0),
        ("max(x; 2*x) + if(x < 0, x, 3*x)", 5.0),
    ];
    for (formula, slope) in textbook {
        assert_near(Program::of(&parse(formula).unwrap(), "x", 1).run(&[x])[1], slope, 1e-14);
    }
}

#[test]
fn units_convert_inside_a_formula_and_unlike_ones_do_not_add() {
    let unit_of = |name: &str| Unit::named(if name == "U" { "мВ" } else { "кОм" });
    let bare = Unit::NONE;
    let dimensions = Dimensions::new(&unit_of, &bare);
    let convert = |formula, unit| dimensions.convert(&parse(formula).unwrap(), Some(&Unit::named(unit)));
    // (2 mV + 1 V)/2 kOhm is 501 µA.
    assert_near(convert("(U + 1 [В])/R", "мкА").unwrap().0.at(Wide::new(2.0)).get(), 501.0, 1e-12);
    assert!(convert("U + R", "мВ").is_err());
    assert!(convert("U/R", "Вт").is_err());
    assert!(convert("exp(U)", "мВ").is_err());
}

/// A formula's text with the fewest brackets, how tightly it binds, and its value and slope at `X`.
#[derive(Clone, Debug)]
struct Known {
    text: String,
    binding: u8,
    value: f64,
    slope: f64,
}

const X: f64 = 0.7;

fn formulas() -> impl Strategy<Value = Known> {
    let known = |text, binding, value, slope| Known { text, binding, value, slope };
    let number = (1..100u32).prop_map(move |n| known(format!("{},{}", n / 10, n % 10), 9, f64::from(n) / 10.0, 0.0));
    prop_oneof![Just(known("x".into(), 9, X, 1.0)), number].prop_recursive(4, 24, 2, move |inner| {
        (inner.clone(), inner, 0..7).prop_map(move |(a, b, operation)| {
            let put =
                |part: &Known, least| if part.binding < least { format!("({})", part.text) } else { part.text.clone() };
            let (u, du, v, dv) = (a.value, a.slope, b.value, b.slope);
            match operation {
                0 => known(format!("{} + {}", put(&a, 1), put(&b, 2)), 1, u + v, du + dv),
                1 => known(format!("{} - {}", put(&a, 1), put(&b, 2)), 1, u - v, du - dv),
                2 => known(format!("{}*{}", put(&a, 2), put(&b, 3)), 2, u * v, du * v + u * dv),
                3 if v.abs() > 0.1 => known(format!("{}/{}", put(&a, 2), put(&b, 3)), 2, u / v, (du - u / v * dv) / v),
                4 => known(format!("{}^2", put(&a, 5)), 4, u * u, 2.0 * u * du),
                5 if u.abs() < 100.0 => known(format!("sin({})", a.text), 9, libm::sin(u), libm::cos(u) * du),
                _ => known(format!("-{}", put(&a, 4)), 1, -u, -du),
            }
        })
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_formula_has_its_value_its_slope_and_valid_maths(known in formulas()) {
        let formula = parse(&known.text).unwrap();
        let compiled = Program::of(&formula, "x", 1).run(&[X]);
        let close = |found: f64, exact: f64| (found - exact).abs() <= 1e-9 * exact.abs().max(1.0);
        prop_assert!(close(formula.at(Wide::new(X)).get(), known.value));
        prop_assert!(close(compiled[0], known.value) && close(compiled[1], known.slope));
        prop_assert!(!typst::syntax::parse_math(&maths(&formula)).diagnosis().errors);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn functions_of_a_complex_number_keep_their_identities(re in -3.0..3.0f64, im in 0.1..3.0f64, sign in any::<bool>()) {
        let s = num_complex::Complex64::new(re, if sign { im } else { -im });
        let identities = [
            "sqrt(s)^2 - s",
            "s^0.5 - sqrt(s)",
            "exp(ln(s)) - s",
            "10^log10(s) - s",
            "sin(s)^2 + cos(s)^2 - 1",
            "tan(s)*cos(s) - sin(s)",
            "abs(s^2) - abs(s)^2",
        ];
        for identity in identities {
            assert_near(Program::of(&parse(identity).unwrap(), "s", 0).at(s).l1_norm(), 0.0, 1e-11);
        }
    }
}
