//! The keys that every characteristic has, whatever its method.

use super::{Located, Number, OneOrMany, Text};
use crate::diagnostic::Span;
use crate::quantity::{Mark, Unit};
use crate::source::Encoding;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Deserialize, JsonSchema)]
pub struct Common {
    /// A name of letters, digits and `_`. Others take this result with `{from: id}`.
    pub id: Located<Text>,
    /// The heading in the protocol; by default the method's.
    pub title: Option<Text>,
    /// The method; `protokol methods` lists them.
    pub method: Located<Text>,
    /// The unit of the results, and of bare numbers in this characteristic.
    #[serde(default)]
    pub unit: Unit,
    /// The measuring range, `[lowest, highest]`.
    pub range: Option<[Number; 2]>,
    /// The scale division, or the step of the last digit.
    pub resolution: Option<Number>,
    /// The id of the standard, or a list from which each point takes the first whose range covers it.
    #[serde(default)]
    pub standard: OneOrMany<Located<Text>>,
    /// The ids of standards that are used but give no error to the formulas. They must be valid too.
    #[serde(default)]
    pub auxiliary: OneOrMany<Located<Text>>,
    /// The planned checkpoints, or `recommended` (MI 3592, 9.1.1). Left out, the data decide.
    pub checkpoints: Option<Located<Checkpoints>>,
    /// How far, in % of a checkpoint, its reference value may lie from it: 10 by default.
    pub checkpoint_tolerance: Option<Number>,
    /// The planned number of readings at each checkpoint.
    #[schemars(range(min = 1, max = 1_500_000))]
    pub readings: Option<Located<u32>>,
    /// The readings: a path, a file with its options, or inline `rows`.
    pub data: Option<Located<Data>>,
    /// The requirements that the laboratory departs from: the code of each, and the reason, which is printed.
    #[serde(default)]
    pub waive: IndexMap<String, Located<Text>>,
    /// A remark, printed with the results.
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

#[derive(Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
pub enum Data {
    #[serde(rename = "$scalar")]
    Path(#[schemars(with = "String")] Located<Text>),
    #[serde(rename = "$map")]
    Keys(Box<DataKeys>),
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct DataKeys {
    /// The path of a text table or a workbook, from the file that names it.
    pub file: Option<Located<Text>>,
    /// The table itself: a list of rows, each a list, a map by column, or a single reading.
    pub rows: Option<Vec<InlineRow>>,
    /// The workbook's sheet; needed when several hold such a table.
    pub sheet: Option<Located<Text>>,
    /// The cells that hold the table with its heading, such as `B4:C224`.
    pub range: Option<Located<Text>>,
    /// `long` (default): named columns. `rows`, `columns`: a row or a column for each checkpoint.
    pub layout: Layout,
    /// The laboratory's heading for each of the method's columns.
    pub columns: IndexMap<String, Located<Text>>,
    /// The encoding of a text table; detected by default.
    pub encoding: Option<Encoding>,
    /// What separates the cells of a text table; detected by default.
    pub separator: Option<Separator>,
    /// The decimal mark; detected by default.
    pub decimal: Option<Mark>,
    /// Whether a blank reference cell repeats the one above it, as in a table saved from merged cells.
    pub fill_down: bool,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
pub enum InlineRow {
    #[serde(rename = "$scalar")]
    Single(Located<Text>),
    #[serde(rename = "$list")]
    Cells(Vec<Located<Text>>),
    #[serde(rename = "$map")]
    Named(IndexMap<String, Located<Text>>),
}

impl DataKeys {
    /// The inline rows as lines of cells. Maps bring their keys as a heading.
    pub fn lines(&self, span: Span) -> Vec<Vec<Located<Text>>> {
        let rows = self.rows.as_deref().unwrap_or_default();
        let named = rows.iter().filter_map(|row| if let InlineRow::Named(cells) = row { Some(cells) } else { None });
        let names: indexmap::IndexSet<&String> = named.flat_map(IndexMap::keys).take(100).collect();
        let heading = names.iter().map(|name| Located::new(Text(name.to_string()), span)).collect();
        let lines = rows.iter().map(|row| match row {
            InlineRow::Single(cell) => vec![cell.clone()],
            InlineRow::Cells(cells) => cells.clone(),
            InlineRow::Named(cells) => {
                let blank = Located::new(Text::default(), cells.values().next().map_or(span, |cell| cell.span));
                names.iter().map(|name| cells.get(*name).unwrap_or(&blank).clone()).collect()
            }
        });
        (!names.is_empty()).then_some(heading).into_iter().chain(lines).collect()
    }
}

impl Data {
    /// The keys for one sample, with `{serial}` filled in.
    pub fn keys(&self, serial: Option<&str>) -> DataKeys {
        let mut keys = match self {
            Data::Path(path) => DataKeys { file: Some(path.clone()), ..DataKeys::default() },
            Data::Keys(keys) => (**keys).clone(),
        };
        if let Some(serial) = serial {
            for text in keys.file.iter_mut().chain(&mut keys.sheet).chain(keys.columns.values_mut()) {
                text.value.0 = text.replace("{serial}", serial);
            }
        }
        keys
    }

    pub fn names_serial(&self) -> bool {
        let keys = self.keys(None);
        keys.file.iter().chain(&keys.sheet).chain(keys.columns.values()).any(|text| text.contains("{serial}"))
    }
}

/// How a table is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    #[default]
    Long,
    Rows,
    Columns,
}

/// What separates the cells of a text table; `none` is for a single column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(extend("enum" = ["comma", "semicolon", "tab", "space", "pipe", "none", ",", ";", "|"]))]
pub enum Separator {
    #[serde(alias = ",")]
    Comma,
    #[serde(alias = ";")]
    Semicolon,
    Tab,
    Space,
    #[serde(alias = "|")]
    Pipe,
    None,
}
