//! Mutation fuzzing of our parsers: a short seeded run by default, `PROTOKOL_FUZZ` seconds each if that is set.

use crate::data::{self, Column};
use crate::diagnostic::Span;
use crate::formula::{Dimensions, Program, parse};
use crate::programme::{DataKeys, Layout, Located, Text};
use crate::quantity::{Quantity, Rounding, Unit, Wide};
use crate::source::{Files, Store};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::time::Instant;

const PIECES: &str = "0|9|,|.|;|\t|\n|\r| |\u{a0}|-|−|^|⁻|²|e|e300|^99999|^0,5|(|)|[|]|{|}|\"|'|:|#|&a|*a|<<|/|·|%|°C|мк|В|x|\
                      sep=|Итого|\u{feff}|\0|𝑥|99999999999999999999999999999999999999|!!|? |- |>|sqrt(|if(";

fn mutate(text: &mut Vec<char>, random: &mut Xoshiro256PlusPlus, pieces: &[&str]) {
    let start = random.random_range(0..=text.len());
    let end = (start + random.random_range(0..6)).min(text.len());
    let put: Vec<char> = match random.random_range(0..4) {
        0 => Vec::new(),
        1 => text[start..end].repeat(random.random_range(2..8)),
        _ => pieces[random.random_range(0..pieces.len())].chars().collect(),
    };
    text.splice(start..if random.random() { end } else { start }, put);
}

fn fuzz(name: &str, seeds: &[&str], target: fn(&str)) {
    let seconds: u64 = std::env::var("PROTOKOL_FUZZ").map_or(0, |seconds| seconds.parse().unwrap());
    let (mut random, pieces) = (Xoshiro256PlusPlus::seed_from_u64(seconds), PIECES.split('|').collect::<Vec<_>>());
    let (began, mut runs) = (Instant::now(), 0);
    while runs < 3000 || began.elapsed().as_secs() < seconds {
        let mut text: Vec<char> = seeds[runs % seeds.len()].chars().collect();
        (0..random.random_range(1..8)).for_each(|_| mutate(&mut text, &mut random, &pieces));
        let text = String::from_iter(text);
        assert!(std::panic::catch_unwind(|| target(&text)).is_ok(), "{name} fails on {text:?}");
        runs += 1;
    }
    println!("{name}: {runs} inputs");
}

#[test]
fn numbers_and_units() {
    fuzz(
        "numbers and units",
        &["1 234,50·10^-3 мкЗв/ч", "−.5e3 кгс/см2", "760. мм рт. ст.", "20 м·с⁻²/(°C)"],
        |text| {
            if let Some(Quantity { number, unit }) = Quantity::parse(text) {
                assert!(number.get().is_finite());
                Rounding::Mi3592.result(number.get(), number.get().abs());
                assert!(
                    unit.is_none_or(|unit| unit.power(2.0).tidied().factor_to(&unit).is_none_or(|by| by.get() >= 0.0))
                );
            }
        },
    );
}

#[test]
fn formulas() {
    let seeds =
        ["6 + 9/sqrt(x)", "if(x <= 5 [мВ]; max(0,5; x)^2; -ln(x))", "student(0.95, x)*sd(x) + 5 %", "chi2(0.05, x)"];
    fuzz("formulas", &seeds, |text| {
        let Ok(formula) = parse(text) else { return };
        formula.at(Wide::new(2.0));
        Program::of(&formula, "x", 2).run(&[2.0]);
        _ = Dimensions::new(&|_| Unit::named("В"), &Unit::NONE).convert(&formula, None);
        assert!(!typst::syntax::parse_math(&super::formulas::maths(&formula)).diagnosis().errors);
    });
}

#[test]
fn tables() {
    let seeds = [
        "Журнал\nЭталон;Показание, мВ\n1;1 001,5\n2;\"2,5\"\n;\nИтого;3\n",
        "reference,reading\r\n1,1.5\r\n2,2.5 В\r\n",
        "Манометр\nЭталон, кВ;Показания, мВ;;;Δ\n;прямой;;обратный\n;1;2;1\n1;2;3;4;5\n5;5,1;5,2;5,3;0,2\nXср;5\n\nЭталон;Показание\n#6;6\n",
        "1   1,1   1,2\n2   2,1   2,2\n",
    ];
    fuzz("tables", &seeds, |text| {
        let unit = Unit::named("В");
        let columns = [
            Column::key("reference", &unit),
            Column::reading("reading", &unit),
            Column::label("direction").incidental(),
        ];
        let files = Files::new(Store::Memory([("d".to_owned(), text.as_bytes().to_vec())].into()), Default::default());
        let file = Some(Located::new(Text("d".into()), Span::NOWHERE));
        for (layout, columns) in [
            (Layout::Long, &columns[..]),
            (Layout::Long, &columns[1..2]),
            (Layout::Rows, &columns),
            (Layout::Columns, &columns),
        ] {
            let table = data::read(
                &files,
                &DataKeys { layout, file: file.clone(), ..DataKeys::default() },
                columns,
                Span::NOWHERE,
            );
            for series in table.iter().flat_map(|table| &table.series) {
                assert!(series.numbers.iter().all(|datum| datum.get().is_finite()), "{text:?}");
            }
        }
    });
}

#[test]
fn programmes() {
    let seeds = [
        "a: &a {b: [0.5, \"2,5\"], c: no}\nd:\n  <<: *a\n  e: 007\n",
        "a:\n  - id: б\n    note: |\n      x\n  - [0,5]\n",
    ];
    fuzz("programmes", &seeds, |text| _ = crate::programme::parse_yaml(text, 1));
}
