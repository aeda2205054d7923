//! The top-level keys of a programme.

use super::{
    Declared, Detail, Document, Each, Instrument, Laboratory, Located, Number, OneOrMany, Particulars, Standard, Text,
};
use crate::diagnostic::{Language, msg, suggestion};
use crate::quantity::{Rounding, Unit};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A test programme: what is tested, against what, and where the readings are.
/// ru: Программа испытаний: что испытывают, по каким требованиям и где записаны показания.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Programme")]
pub struct Head {
    /// The version of this format: 1.
    /// ru: Версия формата программы: 1.
    #[schemars(range(min = 1, max = 1))]
    #[serde(rename = "format")]
    _format: u32,
    /// The language of the documents: `ru` by default.
    /// ru: Язык документов; по умолчанию `ru`.
    #[serde(default)]
    pub language: Language,
    /// `test` (default), `verification` or `calibration`. It chooses the title, the words and the default `detail`.
    /// ru: `test` — испытания (по умолчанию), `verification` — поверка, `calibration` — калибровка. От этого зависят
    /// заголовок, формулировки и значение `detail` по умолчанию.
    #[serde(default)]
    pub document: Document,
    /// `full` prints every formula, as a test does by default; `brief` prints one table for each characteristic.
    /// ru: `full` — печатать все формулы (для испытаний так по умолчанию); `brief` — печатать по одной таблице на
    /// характеристику.
    detail: Option<Detail>,
    /// The document's title; by default it suits the methods used.
    /// ru: Заголовок документа; по умолчанию подбирается по применённым методам.
    pub title: Option<Text>,
    /// Files with more top-level keys. Lists of `standards` join; any other key set twice is an error.
    /// ru: Файлы с дополнительными ключами верхнего уровня. Списки `standards` объединяются; любой другой ключ,
    /// заданный дважды, — ошибка.
    #[serde(default, rename = "include")]
    _include: OneOrMany<Text>,
    /// The procedure that this job completes: the path of its file.
    /// ru: Методика, по которой выполняется эта работа: путь к её файлу.
    #[serde(rename = "procedure")]
    _procedure: Option<Text>,
    /// A procedure's designation, which its protocols cite.
    /// ru: Обозначение методики, на которое ссылаются её протоколы.
    pub name: Option<Text>,
    /// The values that differ from one instrument to the next, by name.
    /// ru: Значения, которые меняются от прибора к прибору, каждое под своим именем.
    #[serde(default, rename = "parameters")]
    _parameters: IndexMap<String, Declared>,
    /// The value of each parameter.
    /// ru: Значение каждого параметра.
    #[serde(rename = "with")]
    #[schemars(with = "Option<serde_json::Map<String, serde_json::Value>>")]
    _with: Option<serde::de::IgnoredAny>,
    /// A journal of many instruments, each of which gets its own protocol.
    /// ru: Журнал с данными многих приборов; на каждый оформляется свой протокол.
    pub each: Option<Each>,
    /// An organisation's own layout: a folder of templates, or a Word form (`.docx`).
    /// ru: Своё оформление: папка шаблонов или бланк Word (`.docx`).
    pub template: Option<Located<Text>>,
    /// Whether the PDF carries its sources, which `verify` needs: true by default.
    /// ru: Вкладывать ли в PDF исходные файлы, которые нужны команде `verify`; по умолчанию true (да).
    pub attachments: Option<bool>,
    /// The protocol's number, dates, customer and signatures.
    /// ru: Номер протокола, даты, заказчик и подписи.
    #[serde(default)]
    pub protocol: Particulars,
    /// The laboratory that makes the tests.
    /// ru: Лаборатория, которая проводит испытания.
    #[serde(default)]
    pub laboratory: Laboratory,
    /// The item under test.
    /// ru: Объект испытаний.
    pub instrument: Instrument,
    /// The conditions of the tests.
    /// ru: Условия испытаний.
    #[serde(default)]
    pub conditions: Vec<Condition>,
    /// The measurement standards.
    /// ru: Эталоны.
    #[serde(default)]
    pub standards: Vec<Standard>,
    /// The ids of included standards that serve the whole protocol, such as a thermometer for the room.
    /// ru: Имена (id) эталонов из подключённых файлов, которые относятся ко всему протоколу, например термометра для
    /// контроля условий.
    #[serde(default)]
    pub auxiliary: OneOrMany<Located<Text>>,
    /// How a bound is compared with its limit.
    /// ru: Как границу погрешности сравнивают с пределом.
    #[serde(default)]
    pub decision: Decision,
    /// How final results are rounded: `mi-3592` by default.
    /// ru: Как округляют окончательные результаты; по умолчанию `mi-3592`.
    #[serde(default)]
    pub rounding: Rounding,
    /// Anything else, for templates and for YAML anchors.
    /// ru: Любые другие сведения: для шаблонов и для якорей YAML (повторно используемых фрагментов).
    #[serde(default, deserialize_with = "spelt")]
    pub extra: serde_json::Map<String, serde_json::Value>,
    /// What is determined, each by its method.
    /// ru: Определяемые характеристики, каждая со своим методом.
    #[serde(rename = "characteristics")]
    #[schemars(with = "Vec<serde_json::Value>", length(min = 1))]
    _characteristics: serde::de::IgnoredAny,
}

impl Head {
    pub fn detail(&self) -> Detail {
        self.detail.unwrap_or(if self.document == Document::Test { Detail::Full } else { Detail::Brief })
    }

    /// The standard that `id` names.
    pub fn standard(&self, id: &Located<Text>) -> crate::diagnostic::Result<&Standard> {
        let remedy = || suggestion(id, self.standards.iter().map(|standard| &standard.id.0));
        let found = self.standards.iter().find(|standard| standard.id.value == id.value);
        found.ok_or_else(|| msg!("standard-unknown", id = &id.0, remedy = remedy()).at(id.span))
    }
}

fn spelt<'de, D: serde::Deserializer<'de>>(source: D) -> Result<serde_json::Map<String, serde_json::Value>, D::Error> {
    #[derive(Deserialize)]
    #[serde(rename = "$spelt")]
    struct Spelt(serde_json::Map<String, serde_json::Value>);
    Spelt::deserialize(source).map(|spelt| spelt.0)
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    /// The influence quantity.
    /// ru: Влияющая величина.
    pub name: Located<Text>,
    /// Its unit.
    /// ru: Единица величины.
    #[serde(default)]
    pub unit: Unit,
    /// What was measured: a number, or `[lowest, highest]`.
    /// ru: Измеренное значение: число либо наименьшее и наибольшее значения `[lowest, highest]`.
    #[serde(default)]
    pub value: OneOrMany<Number>,
    /// The allowed range. A value outside it makes every verdict inconclusive at best.
    /// ru: Допускаемый диапазон. Если значение выходит за него, любой вывод будет в лучшем случае «соответствие не
    /// установлено».
    pub allowed: Option<[Number; 2]>,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Decision {
    /// `bound` (default) counts the standard's error and the uncertainty. `guarded` also fails an interval that lies across its limit. `simple` judges the measured value alone.
    /// ru: `bound` (по умолчанию) учитывает погрешность эталона и неопределённость. `guarded`, кроме того, признаёт
    /// несоответствие, если интервал пересекает предел. `simple` сравнивает с пределом только измеренное значение.
    pub rule: Option<Located<Acceptance>>,
    /// The share of a limit that a bound may take, above 0 and up to 1 (MI 3592, 5.6): 1 by default.
    /// ru: Доля предела, до которой может доходить граница погрешности: больше 0 и не больше 1 (МИ 3592, 5.6); по
    /// умолчанию 1.
    pub guard: Option<Number>,
    /// `exact` (default) compares unrounded bounds; `reported` compares them rounded, in the limit's own form.
    /// ru: `exact` (по умолчанию) — сравнивать неокруглённые границы; `reported` — округлённые, в той же форме, что и
    /// предел.
    pub compare: Option<Compare>,
}

/// What is held against a limit (JCGM 106, 8.2 and 8.3).
/// ru: Что сравнивают с пределом (JCGM 106, 8.2 и 8.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Acceptance {
    #[default]
    Bound,
    Guarded,
    Simple,
}

/// Which form of a bound is compared with its limit.
/// ru: В каком виде границу погрешности сравнивают с пределом.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Compare {
    #[default]
    Exact,
    Reported,
}
