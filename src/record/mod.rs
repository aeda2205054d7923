//! The record: everything that was computed, as `eval` prints it, templates read it and the PDF carries it.

mod plot;
mod requirement;
mod step;
mod verdict;

pub use plot::{Axis, Plot, Stroke};
pub use requirement::{Code, Requirement, Status};
pub use step::{Formula, Operand, Step, Table, TableColumn};
pub use verdict::{Verdict, Warning};

use crate::diagnostic::Language;
use crate::formula::Math;
use crate::programme::{Acceptance, Compare, Date, Detail, Document, Instrument, Laboratory, Particulars, Text};
use crate::quantity::Rounding;
use crate::source::Role;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The outcome of a programme. Numbers are unrounded; display strings are in the programme's language.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Record {
    /// The version of this format: 1.
    pub format: u32,
    /// The version of the tool that made it.
    pub version: &'static str,
    /// The worst verdict of the characteristics.
    pub verdict: Verdict,
    /// The language of the display strings.
    pub language: Language,
    /// The document's title.
    pub title: String,
    /// What kind of work the document reports.
    pub subject: Subject,
    /// The programme's `document`.
    pub document: Document,
    /// How much is printed, unless a characteristic says otherwise.
    pub detail: Detail,
    /// The programme's `protocol`, with dates as YYYY-MM-DD. Waived requirements join its `deviations`.
    pub protocol: Particulars,
    /// The programme's `laboratory`.
    pub laboratory: Laboratory,
    /// The programme's `instrument`.
    pub instrument: Instrument,
    /// The procedure that the programme completes, if it is a job.
    pub procedure: Option<Procedure>,
    /// The parameters, with their values.
    pub parameters: Vec<Parameter>,
    /// The conditions of the tests.
    pub conditions: Vec<Condition>,
    /// The measurement standards.
    pub standards: Vec<Standard>,
    /// How verdicts were reached.
    pub decision: Decision,
    /// The programme's `extra`.
    pub extra: serde_json::Map<String, serde_json::Value>,
    /// What the reader must know before relying on the verdicts.
    pub warnings: Vec<Warning>,
    /// One for each characteristic and sample, in the programme's order.
    pub characteristics: Vec<Characteristic>,
    /// The conclusion in words.
    pub conclusion: String,
    /// The files that were read.
    pub sources: Vec<SourceFile>,
}

/// The kind of work that a document reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Subject {
    Measurement,
    Calculation,
    Certification,
    Test,
}

impl Subject {
    pub fn key(self) -> &'static str {
        ["measurement", "calculation", "certification", "test"][self as usize]
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Procedure {
    /// Its file, from the job's folder.
    pub name: String,
    /// Its designation and its file, for display.
    pub title: String,
    /// The SHA-256 of that file.
    pub sha256: String,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Parameter {
    /// Its name, without the `$`.
    pub name: String,
    /// What it is.
    pub title: String,
    /// Its value, for display.
    pub value: String,
    /// Whether the particulars show it: it has a title, and a characteristic depends on it.
    pub printed: bool,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Condition {
    /// The influence quantity.
    pub name: String,
    /// Its unit.
    pub unit: String,
    /// What was measured, for display.
    pub value: Option<String>,
    /// The allowed range, for display.
    pub allowed: Option<String>,
    /// Whether the value lies outside it.
    pub outside: bool,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Standard {
    /// Its id in the programme.
    pub id: String,
    /// Its name, else its id.
    pub name: String,
    /// Its serial number.
    pub serial: Option<Text>,
    /// Its certificate.
    pub certificate: Option<Text>,
    /// The last day of its validity.
    pub valid_until: Option<Date>,
    /// False for one that only an included file lists, and that nothing names. It is not printed.
    pub used: bool,
    /// Whether that day is before the protocol's date.
    pub expired: bool,
    /// Its range, for display.
    pub range: Option<String>,
    /// Its error as Typst maths, a line for each sub-range.
    pub error: Vec<Math>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Decision {
    /// What is held against a limit. A characteristic may have a rule of its own, which `rules` then states.
    pub rule: Acceptance,
    /// The share of a limit that a bound may take.
    pub guard: f64,
    /// Whether bounds are compared unrounded or as reported.
    pub compare: Compare,
    /// The rounding rule.
    pub rounding: Rounding,
    /// The rules that were applied, in words.
    pub rules: Vec<String>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct SourceFile {
    /// Its path from the programme's folder.
    pub name: String,
    /// What it is to the programme.
    pub role: Role,
    /// The SHA-256 of its bytes.
    pub sha256: String,
    /// How it was read: encoding, separator, decimal mark, sheet.
    pub reading: String,
}

/// A result. An infinite number of degrees of freedom, or a test that was not made, is null.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Value {
    Count(i64),
    Number(f64),
    Flag(bool),
    Text(String),
    Null,
}

/// Results by name, in the order in which they were computed.
#[derive(Clone, Debug, Default, JsonSchema)]
pub struct Results(#[schemars(with = "BTreeMap<String, Value>")] pub Vec<(Arc<str>, Value)>);

impl Serialize for Results {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(name, value)| (&**name, value)))
    }
}

impl Results {
    pub fn is_true(&self, name: &str) -> bool {
        self.0.iter().any(|(known, value)| **known == *name && *value == Value::Flag(true))
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.0.iter().find_map(|(known, value)| match value {
            Value::Number(number) if **known == *name => Some(*number),
            _ => None,
        })
    }
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Point {
    /// The values of `by` in its group.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub group: IndexMap<String, String>,
    /// The point's results.
    #[serde(flatten)]
    pub values: Results,
    /// The point's verdict, if it can be judged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    /// The names of the limits that it breaks, if it can be judged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failed: Option<Vec<String>>,
    /// For a Word form.
    #[serde(skip)]
    pub printed: Option<Box<Printed>>,
}

/// What the table of results prints at a point. A point that has no such thing has a dash.
#[derive(Clone, Debug)]
pub struct Printed {
    /// What is held against the limit, and the limit, to one number of decimals.
    pub error: String,
    pub limit: String,
    /// The unit of both.
    pub limit_unit: String,
    /// As they were recorded.
    pub readings: String,
}

impl Printed {
    pub const NAMES: [&str; 4] = ["error", "limit", "limit_unit", "readings"];
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Characteristic {
    /// Its id in the programme.
    pub id: String,
    /// The sample's serial number.
    pub sample: Option<String>,
    /// The method's name.
    pub method: &'static str,
    /// The method in words, with the clauses that it follows.
    pub basis: String,
    /// The heading.
    pub title: String,
    /// The unit of its results.
    pub unit: String,
    /// The programme's remark.
    pub note: Option<Text>,
    /// The worst of its points and checks.
    pub verdict: Verdict,
    /// The names of the limits that it breaks.
    pub failed: Vec<String>,
    /// The conditions under which its formulas hold, and whether they were met.
    pub requirements: Vec<Requirement>,
    /// Its final results, rounded for display.
    pub summary: Vec<String>,
    /// Results that belong to it as a whole. With `by`, those that are the same in every group.
    pub results: Results,
    /// Results at each point.
    pub points: Vec<Point>,
    /// With `by`: each group, in the order of the data.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<Group>,
    /// What the protocol prints of it, in order.
    pub steps: Vec<Step>,
    /// The whole calculation, where `steps` are brief.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub calculation: Vec<Step>,
    /// For a Word form: its table of results, whether `steps` have it or not.
    #[serde(skip)]
    pub results_table: Option<Table>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Group {
    /// Its value in each column of `by`, as the data spell it; `up` or `down` for a stroke.
    pub group: IndexMap<String, String>,
    /// The unit of its results and points.
    pub unit: String,
    /// The worst of its points and checks.
    pub verdict: Verdict,
    /// Results that belong to it as a whole.
    pub results: Results,
}
