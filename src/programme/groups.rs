//! The keys that split a characteristic's rows into groups, and that choose what its table shows.

use super::{Located, OneOrMany, Text};
use crate::quantity::Unit;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// `when`, and beside it any of the characteristic's keys, which it replaces for the groups that match.
/// ru: Условие `when` и рядом с ним любые ключи характеристики: для подходящих групп они заменяют общие.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct GroupKeys {
    /// The value in each column of `by` that a group must have, or `[lowest, highest]`.
    /// ru: Значение, которое должно быть у группы в каждом столбце из `by`, или интервал значений `[lowest, highest]`.
    #[schemars(extend("minProperties" = 1))]
    pub when: IndexMap<String, Located<OneOrMany<Text>>>,
}

/// A column of the table of results: its `value` alone, or a map.
/// ru: Столбец таблицы результатов: только его `value` или набор ключей.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
pub enum ResultColumn {
    #[serde(rename = "$scalar")]
    Named(Located<Text>),
    #[serde(rename = "$map")]
    Described(Box<ResultKeys>),
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ResultKeys {
    /// A column of the data, a result of the point, `limit` or `verdict`. `limit.sd` is the limit of that name.
    /// ru: Столбец данных, результат в точке, предел `limit` или вывод `verdict`. `limit.sd` — предел с указанным после
    /// точки именем.
    pub value: Option<Located<Text>>,
    /// The heading; by default the quantity's name.
    /// ru: Заголовок; по умолчанию наименование величины.
    pub title: Option<Text>,
    /// The unit to print it in. `%` gives an error in the form of its limit, or else of the reference value.
    /// ru: Единица, в которой печатать значение. `%` даёт погрешность в той же форме, что и её предел, а иначе — в
    /// процентах от значения эталона.
    pub unit: Option<Located<Unit>>,
    /// The number of decimals.
    /// ru: Число знаков после запятой.
    #[schemars(range(max = 15))]
    pub decimals: Option<u8>,
    /// In place of `value`: the columns that stand under this `title`.
    /// ru: Вместо `value`: столбцы, которые стоят под этим общим заголовком `title`.
    #[schemars(with = "Option<Vec<Subcolumn>>")]
    pub columns: Vec<Located<ResultColumn>>,
}

/// A column under a common heading, which has none under it.
/// ru: Столбец под общим заголовком; сам на столбцы не делится.
#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "it only gives the schema")]
enum Subcolumn {
    Named(Text),
    Described(SubcolumnKeys),
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields, inline)]
#[expect(dead_code, reason = "it only gives the schema")]
struct SubcolumnKeys {
    /// What it shows, as for any other column.
    /// ru: Что показывает столбец; задаётся так же, как для любого другого.
    value: Text,
    /// Its own heading.
    /// ru: Собственный заголовок столбца.
    title: Option<Text>,
    /// The unit to print it in.
    /// ru: Единица, в которой печатать значение.
    unit: Option<Unit>,
    /// The number of decimals.
    /// ru: Число знаков после запятой.
    #[schemars(range(max = 15))]
    decimals: Option<u8>,
}

impl ResultColumn {
    pub fn described(&self) -> ResultKeys {
        match self {
            ResultColumn::Named(value) => ResultKeys { value: Some(value.clone()), ..ResultKeys::default() },
            ResultColumn::Described(keys) => (**keys).clone(),
        }
    }

    /// What it shows, or what the columns under it do.
    pub fn values(&self) -> Vec<Located<Text>> {
        let keys = self.described();
        keys.value.into_iter().chain(keys.columns.iter().flat_map(|inner| inner.values())).collect()
    }
}

/// How much of a calculation is printed.
/// ru: Насколько подробно печатается расчёт.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Detail {
    Full,
    Brief,
}

/// The kind of document.
/// ru: Вид документа.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Document {
    #[default]
    Test,
    Verification,
    Calibration,
}

impl Document {
    /// What the keys of its own wording start with; none for the usual words.
    pub fn wording(self) -> Option<&'static str> {
        match self {
            Document::Test => None,
            Document::Verification => Some("verification"),
            Document::Calibration => Some("calibration"),
        }
    }
}
