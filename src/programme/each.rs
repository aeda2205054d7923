//! `each`: a journal, whose rows belong to many instruments.

use super::{Data, DataKeys, Layout, Located, Text};
use crate::diagnostic::{Result, msg};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

/// A journal. The rows of one serial number are one instrument, which gets a protocol of its own.
/// ru: Журнал. Строки с одним заводским номером относятся к одному прибору, на который оформляется свой протокол.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Each {
    /// The journal: a path, or a file with the options of `data`.
    /// ru: Журнал: путь к файлу или файл с теми же настройками, что у `data`.
    pub data: Located<Data>,
    /// The heading of the column of serial numbers. `$serial` stands for its value.
    /// ru: Заголовок столбца с заводскими номерами. Номер подставляется вместо `$serial`.
    pub serial: Located<Text>,
    /// Parameters that the journal gives: the name of each, and the heading of its column.
    /// ru: Параметры, которые берут из журнала: имя каждого и заголовок его столбца.
    #[serde(default)]
    pub with: IndexMap<String, Located<Text>>,
}

impl Each {
    /// The journal's keys, and its path.
    pub fn keys(&self) -> Result<(DataKeys, Located<Text>)> {
        let keys = self.data.keys(None);
        let unfit = [
            ("rows", keys.rows.is_some()),
            ("table", keys.table.is_some()),
            ("heading: false", keys.heading == Some(false)),
            ("layout: columns", keys.layout == Layout::Columns),
        ];
        if let Some((key, _)) = unfit.into_iter().find(|(_, is_set)| *is_set) {
            return Err(msg!("journal-key", key = key).at(self.data.span));
        }
        let path = keys.file.clone().ok_or_else(|| msg!("schema-missing-key", key = "file").at(self.data.span))?;
        Ok((keys, path))
    }
}
