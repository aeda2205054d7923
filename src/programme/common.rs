//! The keys that every characteristic has, whatever its method.

use super::{Data, Decision, Detail, GroupKeys, Located, Number, OneOrMany, ResultColumn, Text};
use crate::quantity::Unit;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Deserialize, JsonSchema)]
pub struct Common {
    /// A name of letters, digits and `_`. Others take this result with `{from: id}`.
    /// ru: Имя из букв, цифр и `_`. Другие характеристики берут этот результат записью `{from: id}`.
    pub id: Located<Text>,
    /// The heading in the protocol; by default the method's.
    /// ru: Заголовок в протоколе; по умолчанию название метода.
    pub title: Option<Text>,
    /// The method; `protokol methods` lists them.
    /// ru: Метод; их перечень выводит команда `protokol methods`.
    pub method: Located<Text>,
    /// The unit of the results, and of bare numbers in this characteristic.
    /// ru: Единица результатов и всех чисел этой характеристики, записанных без единицы.
    #[serde(default)]
    pub unit: Unit,
    /// The measuring range, `[lowest, highest]`.
    /// ru: Диапазон измерений, от наименьшего значения до наибольшего: `[lowest, highest]`.
    pub range: Option<[Number; 2]>,
    /// The scale division, or the step of the last digit.
    /// ru: Цена деления шкалы или единица младшего разряда.
    pub resolution: Option<Number>,
    /// The id of the standard, or a list from which each point takes the first whose range covers it.
    /// ru: Имя (id) эталона или список имён: тогда в каждой точке берётся первый эталон, в диапазон которого она
    /// входит.
    #[serde(default)]
    pub standard: OneOrMany<Located<Text>>,
    /// The ids of standards that are used but give no error to the formulas. They must be valid too.
    /// ru: Имена (id) эталонов, которые применяются, но погрешность которых не входит в формулы. Их свидетельства тоже
    /// должны быть действительны.
    #[serde(default)]
    pub auxiliary: OneOrMany<Located<Text>>,
    /// The planned checkpoints, or `recommended` (MI 3592, 9.1.1). Left out, the data decide.
    /// ru: Запланированные проверяемые точки или `recommended` — рекомендуемые (МИ 3592, 9.1.1). Если не заданы, точки
    /// берутся из данных.
    pub checkpoints: Option<Located<Checkpoints>>,
    /// How far, in % of a checkpoint, its reference value may lie from it: 10 by default.
    /// ru: На сколько процентов значение эталона может отличаться от проверяемой точки; по умолчанию 10.
    pub checkpoint_tolerance: Option<Number>,
    /// The planned number of readings at each checkpoint.
    /// ru: Запланированное число показаний в каждой проверяемой точке.
    #[schemars(range(min = 1, max = 1_500_000))]
    pub readings: Option<Located<u32>>,
    /// The readings: a path, a file with its options, or inline `rows`.
    /// ru: Показания: путь к файлу, файл с настройками чтения или строки `rows`, записанные прямо в программе.
    pub data: Option<Located<Data>>,
    /// Columns of the data, or `direction`. The rows are split by them, and the method runs on each group.
    /// ru: Столбцы данных или ход `direction`. По ним строки делятся на группы, и метод применяется к каждой группе.
    #[serde(default)]
    pub by: OneOrMany<Located<Text>>,
    /// The keys that differ between groups.
    /// ru: Ключи, значения которых различаются по группам.
    #[serde(default)]
    #[schemars(length(max = 1000))]
    pub groups: Vec<Located<GroupKeys>>,
    /// The columns of the table of results.
    /// ru: Столбцы таблицы результатов.
    #[schemars(length(min = 1, max = 40))]
    pub table: Option<Vec<Located<ResultColumn>>>,
    /// The programme's `detail`, for this characteristic.
    /// ru: То же, что `detail` программы, но только для этой характеристики.
    pub detail: Option<Detail>,
    /// The keys of the programme's `decision` that differ for this characteristic.
    /// ru: Те ключи правила `decision` программы, которые для этой характеристики другие.
    pub decision: Option<Decision>,
    /// The requirements that the laboratory departs from: the code of each, and the reason, which is printed.
    /// ru: Требования, от которых лаборатория отступает: код каждого и причина, которая печатается в протоколе.
    #[serde(default)]
    pub waive: IndexMap<String, Located<Text>>,
    /// A remark, printed with the results.
    /// ru: Примечание; печатается вместе с результатами.
    pub note: Option<Text>,
}

impl Common {
    /// The checkpoints as the programme spells them; none if it leaves them to the standard or to the data.
    pub fn listed_checkpoints(&self) -> &[Number] {
        match self.checkpoints.as_deref() {
            Some(Checkpoints::Listed(listed)) => listed,
            _ => &[],
        }
    }
}

#[derive(Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
pub enum Checkpoints {
    #[serde(rename = "$list")]
    Listed(#[schemars(length(min = 1))] Vec<Number>),
    #[serde(rename = "$scalar")]
    Recommended(Recommended),
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(inline)]
pub enum Recommended {
    Recommended,
}
