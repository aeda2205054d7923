//! What a protocol says about itself, the laboratory and the item (ISO/IEC 17025, 7.8.2).
//! These pass into the record as they are written.

use super::{Date, Located, OneOrMany, Text};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Particulars {
    /// The protocol's number, printed on every sheet.
    pub number: Option<Text>,
    /// The date of issue. Standards must be valid on it.
    pub date: Option<Date>,
    /// When the tests were made: a date, `[first, last]`, or any text.
    pub period: OneOrMany<Text>,
    /// When the item was received.
    pub received: Option<Date>,
    /// Where the tests were made.
    pub place: Option<Text>,
    /// The customer's name and contacts: text, or `{name, address}`.
    pub customer: Option<Customer>,
    /// The application, contract or programme that the tests follow.
    pub basis: Option<Text>,
    /// How the samples were chosen.
    pub sampling: Option<Text>,
    /// Additions to, deviations from and exclusions from the method; write «нет» if there were none.
    pub deviations: Option<Text>,
    /// The protocol that this one replaces, and why.
    pub replaces: Option<Text>,
    /// Who approves the document; prints the «УТВЕРЖДАЮ» block.
    pub approval: Option<Signature>,
    /// Who signs the document.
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
    name: Text,
    /// The address and other contacts.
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
    pub role: Option<Text>,
    /// The signer's name; left out, a line is printed for it.
    pub name: Option<Text>,
    /// The date of signing.
    pub date: Option<Date>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Laboratory {
    /// The laboratory's name.
    pub name: Option<Text>,
    /// Its address.
    pub address: Option<Text>,
    /// Its accreditation.
    pub accreditation: Option<Text>,
    /// The path of its logo: PNG, JPEG or SVG.
    pub logo: Option<Located<Text>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Instrument {
    /// What is tested.
    pub name: Located<Text>,
    /// Its type or model.
    #[serde(rename = "type")]
    pub model: Option<Text>,
    /// Its manufacturer.
    pub manufacturer: Option<Text>,
    /// The name, version and checksum of its software.
    pub software: Option<Text>,
    /// Its state on receipt.
    pub condition: Option<Text>,
    /// A digital instrument must stay strictly inside its limits (MI 3592, note to 5.6).
    #[serde(default)]
    pub digital: bool,
    /// Serial numbers. Each sample is evaluated; `{serial}` in a data path picks its file.
    #[serde(default)]
    pub samples: Vec<Located<Text>>,
}

impl<T: Serialize> Serialize for Located<T> {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(out)
    }
}
