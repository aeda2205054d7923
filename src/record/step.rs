//! The steps of a calculation. Templates render these and know no method.

use super::{Plot, Value};
use crate::formula::Math;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Clone, Debug, Serialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Step {
    /// A part of a long calculation.
    Heading {
        /// Its title.
        text: String,
    },
    /// A statement.
    Text {
        /// Its words.
        text: String,
        /// Lines of Typst maths that follow them, such as the sub-ranges of a limit.
        math: Vec<Math>,
    },
    /// Single quantities that were given or found.
    Values {
        /// The quantities.
        items: Vec<Operand>,
    },
    /// A formula with its legend and one worked substitution.
    Formula(Formula),
    /// Readings or results.
    Table(Table),
    /// Bounds beside their limits.
    Check(Table),
    /// A plot.
    Plot(Box<Plot>),
    /// A final result, rounded.
    Result {
        /// What it is.
        title: String,
        /// Its value, error and unit.
        text: String,
    },
}

impl Step {
    /// All its maths and symbols.
    pub fn maths(&self) -> Vec<&Math> {
        fn symbols(operands: &[Operand]) -> impl Iterator<Item = &Math> {
            operands.iter().map(|operand| &operand.symbol)
        }
        match self {
            Step::Heading { .. } | Step::Result { .. } => Vec::new(),
            Step::Text { math, .. } => math.iter().collect(),
            Step::Values { items } => symbols(items).collect(),
            Step::Formula(own) => [&own.math]
                .into_iter()
                .chain(&own.substitution)
                .chain(&own.example)
                .chain(symbols(&own.operands))
                .collect(),
            Step::Table(table) | Step::Check(table) => {
                let columns = table.columns.iter().flat_map(|column| column.symbols.iter().chain([&column.symbol]));
                columns.chain(symbols(&table.legend)).collect()
            }
            Step::Plot(plot) => {
                plot.shares.iter().map(|share| &share.symbol).chain([&plot.x.symbol, &plot.y.symbol]).collect()
            }
        }
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Operand {
    /// Its name in formulas.
    pub name: String,
    /// Its symbol, as Typst maths.
    pub symbol: Math,
    /// What it is.
    pub title: String,
    /// Its unit.
    pub unit: String,
    /// Its value; in a legend, the one that was substituted. Null if it has many or none.
    pub value: Value,
    /// That value for display.
    pub shown: String,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Formula {
    /// The name of what it computes.
    pub name: String,
    /// What it computes.
    pub title: String,
    /// The standard and clause.
    pub clause: String,
    /// Says so if the formula was rebuilt, or is a decision of this tool.
    pub remark: Option<String>,
    /// The formula as it can be typed; null for a procedure such as a fit or an integral.
    pub text: Option<String>,
    /// The formula as Typst maths.
    pub math: Math,
    /// The legend.
    pub operands: Vec<Operand>,
    /// The formula with numbers in it and its result, as Typst maths.
    pub substitution: Option<Math>,
    /// The point at which it is worked, as Typst maths.
    pub example: Option<Math>,
    /// For a condition: whether it holds, in words.
    pub outcome: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Table {
    /// The caption.
    pub title: String,
    /// A shorter caption, for a layout that prints the columns' `over`.
    pub caption: Option<String>,
    /// The columns; some may be shorter than others.
    pub columns: Vec<TableColumn>,
    /// How many leading columns say what a row is; they repeat if the table is split.
    pub keys: usize,
    /// The rows, from 0, that fail or were set aside.
    pub marked: Vec<usize>,
    /// The symbols that no formula above has explained.
    pub legend: Vec<Operand>,
    /// Whether it holds readings as they were recorded.
    pub readings: bool,
    /// Whether it is a blank form to fill in by hand.
    pub form: bool,
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct TableColumn {
    /// The heading in words; empty if the symbol serves.
    pub title: String,
    /// The heading's symbol, as Typst maths.
    pub symbol: Math,
    /// The unit.
    pub unit: String,
    /// Whether the cells are numbers, to be aligned on the decimal mark.
    pub numeric: bool,
    /// The cells, for display.
    pub cells: Vec<String>,
    /// The same as Typst maths, where they are symbols; else empty.
    pub symbols: Vec<Math>,
    /// A heading that spans this column and its like neighbours; else empty.
    pub over: String,
}

impl TableColumn {
    pub fn words(title: String, cells: Vec<String>) -> TableColumn {
        TableColumn { title, cells, ..TableColumn::default() }
    }

    pub fn numbers(title: String, unit: &str, cells: Vec<String>) -> TableColumn {
        TableColumn { title, unit: unit.to_owned(), numeric: true, cells, ..TableColumn::default() }
    }
}
