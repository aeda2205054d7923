//! `settings.yaml` in a template folder: the changes that need no template code.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The look of the documents.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// The margins of the A4 sheet.
    pub margins: Margins,
    /// The text font: a built-in one, or one whose file is in the template folder.
    #[schemars(with = "String")]
    pub font: crate::programme::Located<String>,
    /// The size of the text, in points.
    #[schemars(range(min = 8, max = 16))]
    pub size: f64,
    /// Which parts are shown.
    pub sections: Sections,
}

/// In millimetres.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Margins {
    /// The binding margin.
    #[schemars(range(min = 5, max = 60))]
    left: f64,
    /// The outer margin.
    #[schemars(range(min = 5, max = 60))]
    right: f64,
    /// The top margin, which holds the header.
    #[schemars(range(min = 10, max = 80))]
    top: f64,
    /// The bottom margin, which holds the sheet's number.
    #[schemars(range(min = 10, max = 80))]
    bottom: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Sections {
    /// The verdicts on the first sheet.
    summary: bool,
    /// The measurement standards.
    standards: bool,
    /// The conditions.
    conditions: bool,
    /// The formulas with their legends.
    formulas: bool,
    /// The worked substitution under each formula.
    substitutions: bool,
    /// The tables of readings.
    readings: bool,
    /// The tables of intermediate results.
    tables: bool,
    /// The plots.
    plots: bool,
    /// The list of source files.
    sources: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let font = crate::programme::Located::new("Libertinus Serif".to_owned(), Default::default());
        Settings { margins: Margins::default(), font, size: 11.0, sections: Sections::default() }
    }
}

impl Default for Margins {
    fn default() -> Self {
        Margins { left: 30.0, right: 15.0, top: 20.0, bottom: 20.0 }
    }
}

impl Default for Sections {
    fn default() -> Self {
        Sections {
            summary: true,
            standards: true,
            conditions: true,
            formulas: true,
            substitutions: true,
            readings: true,
            tables: true,
            plots: true,
            sources: true,
        }
    }
}
