//! Where a characteristic's readings are, and what to say when the table does not speak for itself.

use super::{Located, OneOrMany, Text};
use crate::diagnostic::Span;
use crate::quantity::{Mark, Unit};
use crate::source::Encoding;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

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
    /// ru: Путь к текстовой таблице или книге Excel, считая от файла, в котором он записан.
    pub file: Option<Located<Text>>,
    /// The table itself: a list of rows, each a list, a map by column, or a single reading.
    /// ru: Сама таблица: список строк. Строка — это список значений, пары «столбец: значение» или одно показание.
    pub rows: Option<Vec<InlineRow>>,
    /// The workbook's sheet; needed when several hold such a table.
    /// ru: Лист книги; нужен, если подходящая таблица есть на нескольких листах.
    pub sheet: Option<Located<Text>>,
    /// The cells that hold the table with its heading, such as `B4:C224`.
    /// ru: Ячейки, которые занимает таблица вместе с заголовком, например `B4:C224`.
    pub range: Option<Located<Text>>,
    /// `long` (default): named columns. `rows`, `columns`: a row or a column for each checkpoint.
    /// ru: `long` (по умолчанию) — столбцы с заголовками. `rows`, `columns` — по строке или по столбцу на каждую
    /// проверяемую точку.
    pub layout: Layout,
    /// Which of the sheet's tables to read, from 1; needed when it has several.
    /// ru: Номер таблицы на листе, начиная с 1; нужен, если таблиц несколько.
    #[schemars(range(min = 1, max = 1000))]
    pub table: Option<Located<u32>>,
    /// `false` if the table has no heading. Its columns are then taken by place, or in the method's order.
    /// ru: `false`, если у таблицы нет заголовка. Тогда столбцы берут по указанным местам или в порядке, принятом для
    /// метода.
    pub heading: Option<bool>,
    /// Where each of the method's columns is: a heading, a path such as `Показания / прямой ход`, or a map. `reading` may be a list.
    /// ru: Где находится каждый столбец, нужный методу: заголовок, цепочка заголовков вида `Показания / прямой ход` или
    /// набор ключей. Для `reading` можно дать список.
    pub columns: IndexMap<String, Located<OneOrMany<ColumnChoice>>>,
    /// Keeps only the rows that have these values under these headings.
    /// ru: Оставляет только строки, в которых под указанными заголовками стоят указанные значения.
    #[serde(rename = "where")]
    pub filter: IndexMap<String, Located<Text>>,
    /// The encoding of a text table; detected by default.
    /// ru: Кодировка текстовой таблицы; по умолчанию определяется автоматически.
    pub encoding: Option<Encoding>,
    /// What separates the cells of a text table; detected by default.
    /// ru: Разделитель ячеек текстовой таблицы; по умолчанию определяется автоматически.
    pub separator: Option<Separator>,
    /// The decimal mark; detected by default.
    /// ru: Десятичный разделитель; по умолчанию определяется автоматически.
    pub decimal: Option<Mark>,
    /// Whether a blank reference cell repeats the one above it, as in a table saved from merged cells.
    /// ru: Повторять ли в пустой ячейке значение эталона из ячейки выше, как нужно для таблицы, сохранённой из
    /// объединённых ячеек.
    pub fill_down: bool,
    #[serde(skip)]
    pub split: Split,
}

/// What a characteristic asks of its table, whatever its method.
#[derive(Clone, Debug, Default)]
pub struct Split {
    /// The columns that tell the groups apart.
    pub by: Vec<Located<Text>>,
    /// Their values in the one group that is to be read.
    pub part: Option<Vec<String>>,
    /// Columns that are only carried along, to be printed.
    pub carried: Vec<Located<Text>>,
    /// The file is a journal, of which one instrument's rows are read.
    pub is_journal: bool,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
pub enum ColumnChoice {
    #[serde(rename = "$scalar")]
    Heading(Located<Text>),
    #[serde(rename = "$map")]
    Described(ColumnKeys),
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ColumnKeys {
    /// Its heading, or the path of its headings from the top; by default the usual one.
    /// ru: Заголовок столбца или цепочка его заголовков сверху вниз; по умолчанию обычный для этого столбца.
    pub heading: Option<Located<Text>>,
    /// Its place, as a letter or a number from 1, in place of a heading.
    /// ru: Место столбца вместо заголовка: буква или номер, начиная с 1.
    pub column: Option<Located<Text>>,
    /// Its unit, which wins over the file's.
    /// ru: Единица столбца; имеет приоритет перед указанной в файле.
    pub unit: Option<Unit>,
}

impl ColumnChoice {
    pub fn described(&self) -> ColumnKeys {
        match self {
            ColumnChoice::Heading(heading) => ColumnKeys { heading: Some(heading.clone()), ..ColumnKeys::default() },
            ColumnChoice::Described(keys) => keys.clone(),
        }
    }

    fn heading_mut(&mut self) -> Option<&mut Located<Text>> {
        match self {
            ColumnChoice::Heading(heading) => Some(heading),
            ColumnChoice::Described(keys) => keys.heading.as_mut(),
        }
    }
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
    /// The heading that the programme gives a column; of several, the first.
    pub fn heading_of(&self, column: &str) -> Option<Located<Text>> {
        self.columns.get(column)?.first()?.described().heading
    }

    /// Whether a table with one heading for each column, and nothing else, answers to these keys.
    pub fn is_plain(&self) -> bool {
        let is_plain =
            |choices: &[ColumnChoice]| matches!(choices, [ColumnChoice::Heading(heading)] if !heading.contains(" / "));
        self.table.is_none()
            && self.heading != Some(false)
            && self.filter.is_empty()
            && self.columns.values().all(|own| is_plain(own))
    }

    /// The texts in which `{serial}` stands for the sample.
    fn of_sample(&mut self) -> impl Iterator<Item = &mut Located<Text>> {
        let headings = self
            .columns
            .values_mut()
            .flat_map(|choices| choices.value.iter_mut())
            .filter_map(ColumnChoice::heading_mut);
        self.file.iter_mut().chain(&mut self.sheet).chain(headings).chain(self.filter.values_mut())
    }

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
            for text in keys.of_sample() {
                text.value.0 = text.replace("{serial}", serial);
            }
        }
        keys
    }

    pub fn names_serial(&self) -> bool {
        self.keys(None).of_sample().any(|text| text.contains("{serial}"))
    }
}

/// How a table is laid out.
/// ru: Расположение данных в таблице.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    #[default]
    Long,
    Rows,
    Columns,
}

/// What separates the cells of a text table; `none` is for a single column.
/// ru: Разделитель ячеек текстовой таблицы; `none` — для таблицы из одного столбца.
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
