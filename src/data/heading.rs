//! Column headings: their usual Russian names, their units, and the words that mark a total.

use crate::diagnostic::skeleton;
use crate::quantity::Unit;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// The first name of each column is the one that blank forms use.
const RUSSIAN: &[(&str, &str)] = &[
    (
        "reference",
        "Эталон|Эталонное значение|Значение эталона|Показание эталона|Показания эталона|Действительное значение|\
         Заданное значение|Задано|Опорное значение|Эталонная мера|Аттестованный СО|reference value",
    ),
    (
        "reading",
        "Показание|Показания|Показание СИ|Показания СИ|Показание прибора|Показания прибора|Отсчёт|Отсчёты|Измерено|\
         Измеренное значение|Результат|Результат измерения|Результат измерений|readings|indication",
    ),
    ("checkpoint", "Проверяемая точка|Поверяемая точка|Контрольная точка"),
    ("direction", "Ход|Направление|Направление хода"),
    ("influence", "Влияющая величина|Влияющий фактор"),
    ("time", "Время измерения|Экспозиция"),
    ("candidate", "Аттестуемый СО|Аттестуемый|Испытываемая мера|Испытуемая мера"),
    ("difference", "Разность"),
    ("decade", "Декада"),
    ("nominal", "Номинал|Номинальное значение"),
    ("lower", "Нижний СО|Нижний"),
    ("upper", "Верхний СО|Верхний"),
    ("plain", "Без добавки|Проба"),
    ("spiked", "С добавкой|Проба с добавкой"),
    ("small", "Малая навеска|Меньшая навеска"),
    ("large", "Большая навеска"),
    ("sd_x", "СКО x"),
    ("sd_y", "СКО y"),
    ("sd_inhomogeneity", "СКО неоднородности"),
];

const SUMMARY: &str = "итого итог всего сумма среднее средн сред ср средняя средний ско мин макс минимум максимум размах \
                       медиана дисперсия total totals subtotal sum mean average avg sd std stdev min max median";

pub fn usual_heading(column: &str) -> &str {
    RUSSIAN.iter().find(|(name, _)| *name == column).and_then(|(_, names)| names.split('|').next()).unwrap_or(column)
}

/// The names that a column goes by when the programme maps none.
pub fn names(column: &str) -> Vec<&str> {
    let russian = RUSSIAN.iter().filter(|(name, _)| *name == column).flat_map(|(_, names)| names.split('|'));
    std::iter::once(column).chain(russian).collect()
}

/// A heading cut into its name and what stands where a unit would: `, мВ`, `(мВ)` or `[mV]`.
pub fn split(heading: &str) -> (&str, Option<&str>) {
    let heading = heading.trim_end_matches(':').trim();
    let bracketed = |open: char, close: char| {
        let (name, unit) = heading.strip_suffix(close)?.split_once(open)?;
        (!name.contains(',') || name.trim_end().ends_with(',')).then(|| (name.trim_end().trim_end_matches(','), unit))
    };
    match bracketed('[', ']').or(bracketed('(', ')')).or(heading.rsplit_once(',')) {
        Some((name, unit)) if !unit.trim().is_empty() => (name.trim(), Some(unit.trim())),
        _ => (heading, None),
    }
}

/// The unit in a cell of its own under a heading.
pub fn lone_unit(text: &str) -> Option<Unit> {
    match split(text) {
        ("", Some(unit)) => Unit::parse(unit),
        _ => Unit::after_number(text),
    }
}

type Words = LazyLock<BTreeSet<String>>;

fn words(list: &str) -> BTreeSet<String> {
    list.split_whitespace().map(skeleton).collect()
}

fn starts_with_one_of(text: &str, words: &Words) -> bool {
    let first = || text.split(|letter: char| !letter.is_alphanumeric()).next().unwrap_or_default();
    text.starts_with(char::is_alphabetic) && words.contains(&skeleton(first()))
}

pub fn is_summary(text: &str) -> bool {
    static WORDS: Words = Words::new(|| words(SUMMARY));
    starts_with_one_of(text, &WORDS)
}

pub fn is_remark(text: &str) -> bool {
    static WORDS: Words = Words::new(|| words("примечание примечания комментарий дата note notes comment date"));
    starts_with_one_of(text, &WORDS)
}

/// The heading of a column that only numbers the rows.
pub fn is_serial(text: &str) -> bool {
    static WORDS: Words = Words::new(|| words("no номер index"));
    text.starts_with('№') || matches!(text, "#" | "n" | "i") || starts_with_one_of(text, &WORDS)
}

pub fn is_unit_column(text: &str) -> bool {
    static WORDS: Words = Words::new(|| words("unit units ед единица единицы"));
    starts_with_one_of(text, &WORDS)
}

/// The heading of a column that tells strokes or instruments apart.
pub fn divides_readings(text: &str) -> bool {
    static WORDS: Words =
        Words::new(|| words("ход направление direction зав заводской серийный serial образец sample"));
    starts_with_one_of(text, &WORDS)
}

/// The heading of something worked out from the readings, or held against them.
pub fn is_derived(text: &str) -> bool {
    static WORDS: Words =
        Words::new(|| words("погрешность погр отклонение допуск предел вариация error deviation tolerance limit"));
    starts_with_one_of(text, &WORDS)
}
