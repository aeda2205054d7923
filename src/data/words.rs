//! The words by which laboratories head their columns and label their rows.

use crate::diagnostic::skeleton;
use crate::quantity::{Numeral, Unit};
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
    ("item", "Проверка|Пункт|Операция|Наименование|Наименование операции|Экземпляр|Проба|Образец|name"),
    ("passed", "Вывод|Соответствие|Годен|Заключение|Результат|Результат проверки|verdict"),
    ("observed", "Наблюдение|Обнаружено|Примечание|Замечания"),
    ("requirement", "Требование"),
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

pub fn usual_heading(column: &str) -> &str {
    RUSSIAN.iter().find(|(name, _)| *name == column).and_then(|(_, names)| names.split('|').next()).unwrap_or(column)
}

/// The names that a column goes by when the programme maps none.
pub fn names(column: &str) -> Vec<&str> {
    let russian = RUSSIAN.iter().filter(|(name, _)| *name == column).flat_map(|(_, names)| names.split('|'));
    std::iter::once(column).chain(russian).collect()
}

/// Words without regard to case and look-alike letters. One that ends in `*` stands for all that begin so.
struct Vocabulary(Vec<(String, bool)>);

macro_rules! vocabulary {
    ($list:expr) => {{
        static WORDS: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::of($list));
        &*WORDS
    }};
}

pub fn each_word(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).take(40)
}

impl Vocabulary {
    fn of(list: &str) -> Vocabulary {
        Vocabulary(list.split_whitespace().map(|word| (skeleton(word), word.ends_with('*'))).collect())
    }

    fn has(&self, word: &str) -> bool {
        let word = skeleton(word.trim_end_matches(|letter: char| letter.is_ascii_digit()));
        self.0.iter().any(|(known, is_stem)| if *is_stem { word.starts_with(known) } else { word == *known })
    }

    fn begins(&self, text: &str) -> bool {
        text.starts_with(char::is_alphabetic) && each_word(text).next().is_some_and(|word| self.has(word))
    }

    fn occurs(&self, text: &str) -> bool {
        each_word(text).any(|word| self.has(word))
    }
}

/// The label of a total, a mean or the like.
pub fn is_summary(text: &str) -> bool {
    let words = vocabulary!(
        "итого итог всего сумма среднее средн сред ср средняя средний ско мин макс минимум максимум размах медиана \
         дисперсия total totals subtotal sum mean average avg sd std stdev min max minimum maximum median"
    );
    let first = text.split(|letter: char| !letter.is_alphanumeric()).next().unwrap_or_default();
    !first.ends_with(|letter: char| letter.is_ascii_digit()) && words.begins(text)
}

/// The same, or the symbol of one: `Xср`, `S`, `Δ`.
pub fn is_statistic(text: &str) -> bool {
    let first = each_word(text).next().unwrap_or_default();
    let is_mean = first.chars().count() <= 4 && first.ends_with("ср") || text.contains(['\u{304}', '\u{305}']);
    let is_symbol = matches!(first, "S" | "s" | "Sx")
        || first.starts_with(['Δ', '∆', 'δ', 'γ', 'σ', 'Θ', 'θ', 'ε', 'Σ'])
        || text.starts_with('∆');
    is_summary(text) || is_mean || is_symbol || vocabulary!("средн* ср ско mean average").occurs(text)
}

/// The heading of something worked out from the readings, or held against them.
pub fn is_derived(text: &str) -> bool {
    let words = vocabulary!(
        "погр* отклон* допус* предел* вариац* поправк* разност* границ* неопредел* норма error* deviation* tolerance* \
         limit* correction uncertainty"
    );
    is_statistic(text) || words.occurs(text)
}

/// The heading of what the readings should be, or of a bound on them: «Расчётное значение», `Iном`, «не более».
pub fn is_expected(text: &str) -> bool {
    let words = vocabulary!(
        "расч* номинал* ном задан* теор* ожидаем* нижн* верхн* менее более нг вг nominal expected setpoint lower upper"
    );
    let whole = text.to_lowercase();
    let is_indexed = |index: &&str| {
        whole.trim_end_matches('.').strip_suffix(*index).is_some_and(|symbol| (1..=2).contains(&symbol.chars().count()))
    };
    words.occurs(text)
        || matches!(whole.as_str(), "от" | "до")
        || ["расч", "ном", "min", "max", "мин", "макс"].iter().any(is_indexed)
}

/// The heading of an instrument's own quantity: «ВПИ», «Цена деления».
pub fn is_bound(text: &str) -> bool {
    vocabulary!("впи нпи впв нпв предел* диапазон* допус* цена номинал* range limit* tolerance span").occurs(text)
}

pub fn is_remark(text: &str) -> bool {
    vocabulary!("примечан* прим коммент* вывод заключение оператор note notes comment* remark*").begins(text)
}

/// The start of a line under a journal: a signature, its date, or a tally.
pub fn is_footer(text: &str) -> bool {
    let words = vocabulary!(
        "поверитель поверку исполнитель подпись проверил начальник руководитель дата signed signature verifier date"
    );
    words.begins(text) || skeleton(text).starts_with(&skeleton("из них"))
}

pub fn is_date(text: &str) -> bool {
    vocabulary!("дата время date time timestamp datetime").begins(text)
}

/// The heading of a column that only numbers the rows.
pub fn is_serial(text: &str) -> bool {
    text.starts_with('№') || matches!(text, "#" | "n" | "N" | "i") || vocabulary!("no номер index").begins(text)
}

/// The heading of a column that names things, even where most of them go by numbers.
pub fn is_of_names(text: &str) -> bool {
    vocabulary!("проба пробы образец образца канал канала прибор прибора со мера меры датчик датчика наименование шифр код зав заводской name sample specimen channel sensor").occurs(text)
}

pub fn is_multiplier(text: &str) -> bool {
    vocabulary!("множител* multiplier").occurs(text)
}

/// «Нижний» is a bound beside other readings, and by itself a place where they were taken.
pub fn is_position(text: &str) -> bool {
    vocabulary!("нижн* верхн* lower upper").occurs(text) && !is_derived(text)
}

/// The heading of readings that were taken in a state or at a setting of their own: «После регулировки», `50 Гц`.
pub fn is_condition(text: &str) -> bool {
    vocabulary!("до после before after found left").occurs(text)
        || Numeral::scan(text).is_some_and(|numeral| {
            Unit::after_number(numeral.rest).is_some_and(|unit| unit.is_known() && !unit.is_none())
        })
}

pub fn is_mean(text: &str) -> bool {
    vocabulary!("среднее средн сред ср mean average avg").begins(text)
}

pub fn is_unit_column(text: &str) -> bool {
    vocabulary!("unit units uom ед единица единицы").begins(text)
        || each_word(text).last().is_some_and(|word| vocabulary!("unit units").has(word))
}

/// A line above a table that speaks of units.
pub fn mentions_units(text: &str) -> bool {
    vocabulary!("unit units ед единиц*").occurs(text)
}

pub fn is_temperature(text: &str) -> bool {
    vocabulary!("t т temp* темп*").begins(text)
}

/// How a logger made one value of an interval's samples.
pub fn is_processing(text: &str) -> bool {
    vocabulary!("smp avg tot min max std").has(text)
}

/// Whether it speaks of the standard, and so not of the instrument under test.
pub fn is_of_standard(text: &str) -> bool {
    vocabulary!("эталон* образцов* действит* reference").occurs(text)
}

/// The name of a repetition, once its number is taken away: `Изм. 2`.
pub fn is_repetition(text: &str) -> bool {
    vocabulary!("изм измерение наблюдение набл опыт цикл серия повтор* run trial repeat").occurs(text)
}

/// The heading of something that tells readings apart, whatever its values.
pub fn is_factor(text: &str) -> bool {
    let first = vocabulary!("ход направление direction зав заводской серийный serial образец sample");
    let anywhere = vocabulary!(
        "канал* частота диапазон* поддиапазон* положение полярность фаза channel frequency range position polarity phase"
    );
    first.begins(text) || anywhere.occurs(text)
}

/// A line that only marks a new page.
pub fn is_page_mark(text: &str) -> bool {
    vocabulary!("продолжение окончание лист стр страница page continued").occurs(text)
}

/// The way by which a checkpoint was approached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Up,
    Down,
}

impl Stroke {
    /// The one stroke that a heading names.
    pub fn named_in(text: &str) -> Option<Stroke> {
        let up = vocabulary!(
            "прям* пр пх нагруж* повыш* возраст* увелич* вверх снизу up upscale forward rising increasing ascending"
        );
        let down = vocabulary!(
            "обратн* обр ох разгруж* пониж* убыв* уменьш* вниз сверху down downscale reverse falling decreasing descending"
        );
        match (up.occurs(text) || text.contains('↑'), down.occurs(text) || text.contains('↓')) {
            (true, false) => Some(Stroke::Up),
            (false, true) => Some(Stroke::Down),
            _ => None,
        }
    }

    /// As a column `direction` spells it.
    pub fn label(self) -> &'static str {
        if self == Stroke::Up { "up" } else { "down" }
    }
}

/// What is left of a heading without its numbers and its stroke, to compare it with others.
pub fn stem(text: &str) -> String {
    let is_filler = |word: &&str| {
        Stroke::named_in(word).is_some() || vocabulary!("ход ходе при е й я no i ii iii iv stroke").has(word)
    };
    let words = each_word(text).filter(|word| !is_filler(word));
    skeleton(&words.flat_map(str::chars).filter(|letter| !letter.is_numeric()).collect::<String>())
}

pub fn has_number(text: &str) -> bool {
    text.contains(char::is_numeric) || matches!(text, "I" | "II" | "III" | "IV" | "V")
}
