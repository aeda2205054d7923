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
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Programme")]
pub struct Head {
    /// The version of this format: 1.
    #[schemars(range(min = 1, max = 1))]
    #[serde(rename = "format")]
    _format: u32,
    /// The language of the documents: `ru` by default.
    #[serde(default)]
    pub language: Language,
    /// `test` (default), `verification` or `calibration`. It chooses the title, the words and the default `detail`.
    #[serde(default)]
    pub document: Document,
    /// `full` prints every formula, as a test does by default; `brief` prints one table for each characteristic.
    detail: Option<Detail>,
    /// The document's title; by default it suits the methods used.
    pub title: Option<Text>,
    /// Files with more top-level keys. Lists of `standards` join; any other key set twice is an error.
    #[serde(default, rename = "include")]
    _include: OneOrMany<Text>,
    /// The procedure that this job completes: the path of its file.
    #[serde(rename = "procedure")]
    _procedure: Option<Text>,
    /// A procedure's designation, which its protocols cite.
    pub name: Option<Text>,
    /// The values that differ from one instrument to the next, by name.
    #[serde(default, rename = "parameters")]
    _parameters: IndexMap<String, Declared>,
    /// The value of each parameter.
    #[serde(rename = "with")]
    #[schemars(with = "Option<serde_json::Map<String, serde_json::Value>>")]
    _with: Option<serde::de::IgnoredAny>,
    /// A journal of many instruments, each of which gets its own protocol.
    pub each: Option<Each>,
    /// An organisation's own layout: a folder of templates, or a Word form (`.docx`).
    pub template: Option<Located<Text>>,
    /// Whether the PDF carries its sources, which `verify` needs: true by default.
    pub attachments: Option<bool>,
    /// The protocol's number, dates, customer and signatures.
    #[serde(default)]
    pub protocol: Particulars,
    /// The laboratory that makes the tests.
    #[serde(default)]
    pub laboratory: Laboratory,
    /// The item under test.
    pub instrument: Instrument,
    /// The conditions of the tests.
    #[serde(default)]
    pub conditions: Vec<Condition>,
    /// The measurement standards.
    #[serde(default)]
    pub standards: Vec<Standard>,
    /// The ids of included standards that serve the whole protocol, such as a thermometer for the room.
    #[serde(default)]
    pub auxiliary: OneOrMany<Located<Text>>,
    /// How a bound is compared with its limit.
    #[serde(default)]
    pub decision: Decision,
    /// How final results are rounded: `mi-3592` by default.
    #[serde(default)]
    pub rounding: Rounding,
    /// Anything else, for templates and for YAML anchors.
    #[serde(default, deserialize_with = "spelt")]
    pub extra: serde_json::Map<String, serde_json::Value>,
    /// What is determined, each by its method.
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
    pub name: Located<Text>,
    /// Its unit.
    #[serde(default)]
    pub unit: Unit,
    /// What was measured: a number, or `[lowest, highest]`.
    #[serde(default)]
    pub value: OneOrMany<Number>,
    /// The allowed range. A value outside it makes every verdict inconclusive at best.
    pub allowed: Option<[Number; 2]>,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Decision {
    /// `bound` (default) counts the standard's error and the uncertainty. `guarded` also fails an interval that lies across its limit. `simple` judges the measured value alone.
    pub rule: Option<Located<Acceptance>>,
    /// The share of a limit that a bound may take, above 0 and up to 1 (MI 3592, 5.6): 1 by default.
    pub guard: Option<Number>,
    /// `exact` (default) compares unrounded bounds; `reported` compares them rounded, in the limit's own form.
    pub compare: Option<Compare>,
}

/// What is held against a limit (JCGM 106, 8.2 and 8.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Acceptance {
    #[default]
    Bound,
    Guarded,
    Simple,
}

/// Which form of a bound is compared with its limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Compare {
    #[default]
    Exact,
    Reported,
}
