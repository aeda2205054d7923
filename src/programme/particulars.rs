//! What a protocol says about itself, the laboratory and the item (ISO/IEC 17025, 7.8.2).
//! These pass into the record as they are written.

use super::{Date, Located, OneOrMany, Text};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Particulars {
    /// The protocol's number, printed on every sheet.
    /// ru: Номер протокола; печатается на каждом листе.
    pub number: Option<Text>,
    /// The date of issue. Standards must be valid on it.
    /// ru: Дата выдачи. На эту дату свидетельства эталонов должны быть действительны.
    pub date: Option<Date>,
    /// When the tests were made: a date, `[first, last]`, or any text.
    /// ru: Когда проведены испытания: дата, первая и последняя даты `[first, last]` или любой текст.
    pub period: OneOrMany<Text>,
    /// When the item was received.
    /// ru: Дата получения объекта испытаний.
    pub received: Option<Date>,
    /// Where the tests were made.
    /// ru: Место проведения испытаний.
    pub place: Option<Text>,
    /// The customer's name and contacts: text, or `{name, address}`.
    /// ru: Наименование и контактные данные заказчика: текст или `{name, address}`.
    pub customer: Option<Customer>,
    /// The application, contract or programme that the tests follow.
    /// ru: Основание для испытаний: заявка, договор или программа.
    pub basis: Option<Text>,
    /// How the samples were chosen.
    /// ru: Как отобраны образцы.
    pub sampling: Option<Text>,
    /// Additions to, deviations from and exclusions from the method; write «нет» if there were none.
    /// ru: Дополнения к методике, отклонения от неё и исключения из неё; если их не было, напишите «нет».
    pub deviations: Option<Text>,
    /// The protocol that this one replaces, and why.
    /// ru: Взамен какого протокола выдан этот и почему.
    pub replaces: Option<Text>,
    /// Who approves the document; prints the «УТВЕРЖДАЮ» block.
    /// ru: Кто утверждает документ; печатается гриф «УТВЕРЖДАЮ».
    pub approval: Option<Signature>,
    /// Who signs the document.
    /// ru: Кто подписывает документ.
    pub signatures: Vec<Signature>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
pub enum Customer {
    #[serde(rename = "$scalar")]
    Named(Text),
    #[serde(rename = "$map")]
    Addressed(Party),
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Party {
    /// The name.
    /// ru: Наименование.
    name: Text,
    /// The address and other contacts.
    /// ru: Адрес и другие контактные данные.
    address: Option<Text>,
}

impl std::fmt::Display for Customer {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Customer::Named(name) | Customer::Addressed(Party { name, address: None }) => out.write_str(name),
            Customer::Addressed(Party { name, address: Some(address) }) => write!(out, "{}, {}", name.0, address.0),
        }
    }
}

impl Serialize for Customer {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Signature {
    /// The signer's post.
    /// ru: Должность подписывающего.
    pub role: Option<Text>,
    /// The signer's name; left out, a line is printed for it.
    /// ru: Фамилия и инициалы подписывающего; если не заданы, для них печатается пустая строка.
    pub name: Option<Text>,
    /// The date of signing.
    /// ru: Дата подписания.
    pub date: Option<Date>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Laboratory {
    /// The laboratory's name.
    /// ru: Наименование лаборатории.
    pub name: Option<Text>,
    /// Its address.
    /// ru: Адрес.
    pub address: Option<Text>,
    /// Its accreditation.
    /// ru: Сведения об аккредитации.
    pub accreditation: Option<Text>,
    /// The path of its logo: PNG, JPEG or SVG.
    /// ru: Путь к файлу логотипа: PNG, JPEG или SVG.
    pub logo: Option<Located<Text>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Instrument {
    /// What is tested.
    /// ru: Наименование объекта испытаний.
    pub name: Located<Text>,
    /// Its type or model.
    /// ru: Тип или модель.
    #[serde(rename = "type")]
    pub model: Option<Text>,
    /// Its manufacturer.
    /// ru: Изготовитель.
    pub manufacturer: Option<Text>,
    /// The name, version and checksum of its software.
    /// ru: Наименование, версия и контрольная сумма программного обеспечения.
    pub software: Option<Text>,
    /// Its state on receipt.
    /// ru: Состояние при получении.
    pub condition: Option<Text>,
    /// A digital instrument must stay strictly inside its limits (MI 3592, note to 5.6).
    /// ru: Цифровой ли прибор: его погрешность должна быть строго меньше предела (МИ 3592, примечание к 5.6).
    #[serde(default)]
    pub digital: bool,
    /// Serial numbers. Each sample is evaluated; `{serial}` in a data path picks its file.
    /// ru: Заводские номера. Каждый образец оценивается отдельно; `{serial}` в пути к данным выбирает его файл.
    #[serde(default)]
    pub samples: Vec<Located<Text>>,
}

impl<T: Serialize> Serialize for Located<T> {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(out)
    }
}
