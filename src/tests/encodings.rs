//! Code pages, told apart on the few letters that a table has.

use crate::source::decode;
use encoding_rs::{IBM866, KOI8_R, WINDOWS_1251, WINDOWS_1252};

#[test]
fn a_short_heading_is_enough_to_tell_its_code_page() {
    let russian = [
        "Эталон;Показание",
        "ЭТАЛОН;ПОКАЗАНИЕ",
        "Дата;Время;Температура",
        "Отсчет 1",
        "x;СКО y",
        "Ход;Задано;Измерено",
    ];
    let units =
        ["reading, мВ", "U, В", "R (Ом)", "p, кПа", "reading, мкЗв/ч", "t, °С", "I, А", "m, г", "L, мм", "f, Гц"];
    let western = ["Température (°C);Référence", "Meßwert;Größe", "Presión;Señal", "U (µV)", "T (°C)", "Fläche (m²)"];
    let each = [
        (WINDOWS_1251, &russian[..]),
        (IBM866, &russian),
        (KOI8_R, &russian[..3]),
        (WINDOWS_1251, &units),
        (IBM866, &units),
        (WINDOWS_1252, &western),
    ];
    let mut misread = Vec::new();
    for (codec, heading) in
        each.into_iter().flat_map(|(codec, headings)| headings.iter().map(move |heading| (codec, heading)))
    {
        let table = format!("{heading}\n1;2\n");
        let (found, _) = decode(&codec.encode(&table).0, None).unwrap();
        misread.extend((found != table).then(|| format!("{heading} in {} as {found}", codec.name())));
    }
    assert!(misread.is_empty(), "{}", misread.concat());
}
