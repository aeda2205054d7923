//! Verdicts and warnings.

use super::Code;
use crate::diagnostic::{Message, Span, msg};
use schemars::JsonSchema;
use serde::Serialize;

/// From worst to best, so the worst of several is their minimum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// A limit is broken.
    Fails,
    /// A checkpoint, a reading or a part of the range is missing.
    Incomplete,
    /// The evidence does not decide.
    Inconclusive,
    /// Every limit is met, and so is every essential requirement that is not waived.
    Conforms,
    /// No limit was set.
    #[default]
    None,
}

impl Verdict {
    pub fn of(conforms: bool) -> Verdict {
        if conforms { Verdict::Conforms } else { Verdict::Fails }
    }

    /// Its name in the record.
    pub fn key(self) -> &'static str {
        ["fails", "incomplete", "inconclusive", "conforms", "none"][self as usize]
    }

    pub(crate) fn message(self) -> Message {
        msg!(format!("verdict-{}", self.key()))
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Warning {
    /// Its stable name.
    pub code: Code,
    /// Its text.
    pub message: String,
    /// The id of the characteristic, or null if it concerns the whole protocol.
    pub characteristic: Option<String>,
    /// The sample's serial number.
    pub sample: Option<String>,
    /// Where that characteristic stands in `characteristics`, from 0.
    pub position: Option<usize>,
    /// The same text without a language, and its place, for the terminal.
    #[serde(skip)]
    pub origin: (Message, Span),
}
