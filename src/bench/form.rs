//! What a characteristic expects of its data.

use crate::data::{Column, Group};
use crate::diagnostic::Span;
use crate::programme::{DataKeys, Datum, Number};

/// The table that a characteristic expects, for `plan` to print blank and to write as a file.
#[derive(Clone, Debug)]
pub struct Form {
    pub keys: DataKeys,
    /// Where the keys are written.
    pub span: Span,
    pub columns: Vec<Column>,
    pub checkpoints: Vec<Datum>,
    /// The same as the programme spells them, if it lists them.
    pub listed: Vec<Number>,
    pub readings: Option<usize>,
    /// With `by`: each group that is planned, and its own form.
    pub groups: Vec<(Group, Form)>,
}

impl Form {
    /// Whether the programme says where the readings are.
    pub fn has_source(&self) -> bool {
        self.keys.file.is_some() || self.keys.rows.is_some()
    }

    /// The columns that the table is taken to have before it exists.
    pub fn expected(&self) -> Vec<&Column> {
        let mapped = |column: &Column| self.keys.columns.contains_key(&column.name);
        self.columns.iter().filter(|column| column.required || column.usual || mapped(column)).collect()
    }
}
