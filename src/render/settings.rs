//! `settings.yaml` in a template folder: the changes that need no template code.

use crate::programme::{Located, Text};
use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The look of the documents.
/// ru: Оформление документов.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// The size of the sheet: `a4` by default.
    /// ru: Формат листа; по умолчанию `a4`.
    pub paper: Paper,
    /// `portrait` (default) or `landscape`.
    /// ru: Ориентация листа: книжная `portrait` (по умолчанию) или альбомная `landscape`.
    pub orientation: Orientation,
    /// The margins of the sheet.
    /// ru: Поля листа.
    pub margins: Margins,
    /// The text font: a built-in one, or one whose file is in the template folder.
    /// ru: Шрифт текста: встроенный или тот, файл которого лежит в папке шаблонов.
    #[schemars(with = "String")]
    pub font: Located<String>,
    /// The size of the text, in points.
    /// ru: Размер шрифта, в пунктах.
    #[schemars(range(min = 8, max = 16))]
    pub size: f64,
    /// A frame at the top of every sheet, with the laboratory, the title, the form's number and the sheet's.
    /// ru: Рамка вверху каждого листа: лаборатория, заголовок, номер формы и номер листа.
    pub header: Option<Frame>,
    /// Which parts are shown.
    /// ru: Какие части документа печатать.
    pub sections: Sections,
    /// The sections that come first, in this order. The others follow in the usual one.
    /// ru: Разделы, которые идут первыми, в указанном порядке. Остальные следуют за ними в обычном порядке.
    pub order: Vec<Section>,
    /// The particulars that come first, in this order, each with its label. `true` keeps the usual label, and `false` hides the row.
    /// ru: Строки общих сведений, которые идут первыми, в указанном порядке, каждая со своим названием. `true`
    /// оставляет обычное название, `false` скрывает строку.
    pub particulars: IndexMap<String, Text>,
    /// The width and the height of the sheet, in millimetres.
    /// ru: Ширина и высота листа, в миллиметрах.
    #[serde(skip_deserializing)]
    pub sheet: [f64; 2],
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Paper {
    A3,
    A4,
    A5,
    Letter,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Orientation {
    Portrait,
    Landscape,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    /// The form's number in the laboratory's quality system, as it is printed.
    /// ru: Номер формы в системе менеджмента качества лаборатории, в том виде, как он печатается.
    pub form: Option<Text>,
    /// Its edition, as it is printed.
    /// ru: Редакция формы, в том виде, как она печатается.
    pub edition: Option<Text>,
}

/// A part of the protocol between its title and its conclusion.
/// ru: Раздел протокола между заголовком и заключением.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Section {
    Particulars,
    Summary,
    Standards,
    Conditions,
    Decision,
    Results,
    Sources,
    Warnings,
}

impl Section {
    const USUAL_ORDER: [Section; 8] = {
        use Section::*;
        [Particulars, Summary, Standards, Conditions, Decision, Results, Sources, Warnings]
    };
}

/// In millimetres.
/// ru: В миллиметрах.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Margins {
    /// The binding margin.
    /// ru: Поле со стороны подшивки.
    #[schemars(range(min = 5, max = 60))]
    pub left: f64,
    /// The outer margin.
    /// ru: Внешнее поле.
    #[schemars(range(min = 5, max = 60))]
    pub right: f64,
    /// The top margin, which holds the header.
    /// ru: Верхнее поле; в нём находится колонтитул.
    #[schemars(range(min = 10, max = 80))]
    pub top: f64,
    /// The bottom margin, which holds the sheet's number.
    /// ru: Нижнее поле; в нём находится номер листа.
    #[schemars(range(min = 10, max = 80))]
    pub bottom: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Sections {
    /// The verdicts on the first sheet.
    /// ru: Выводы на первом листе.
    pub summary: bool,
    /// The measurement standards.
    /// ru: Эталоны.
    pub standards: bool,
    /// The conditions.
    /// ru: Условия проведения.
    pub conditions: bool,
    /// The formulas with their legends.
    /// ru: Формулы с пояснениями обозначений.
    pub formulas: bool,
    /// The worked substitution under each formula.
    /// ru: Подстановка чисел под каждой формулой.
    pub substitutions: bool,
    /// The tables of readings.
    /// ru: Таблицы показаний.
    pub readings: bool,
    /// The tables of intermediate results.
    /// ru: Таблицы промежуточных результатов.
    pub tables: bool,
    /// The plots.
    /// ru: Графики.
    pub plots: bool,
    /// The list of source files.
    /// ru: Перечень исходных файлов.
    pub sources: bool,
}

impl Settings {
    /// With what follows from the keys: the size of the sheet, and every section in its place.
    pub fn completed(self) -> Settings {
        let [short, long] = match self.paper {
            Paper::A3 => [297.0, 420.0],
            Paper::A4 => [210.0, 297.0],
            Paper::A5 => [148.0, 210.0],
            Paper::Letter => [215.9, 279.4],
        };
        let sheet = if self.orientation == Orientation::Portrait { [short, long] } else { [long, short] };
        let order: IndexSet<Section> = self.order.iter().copied().chain(Section::USUAL_ORDER).collect();
        Settings { sheet, order: order.into_iter().collect(), ..self }
    }

    /// In millimetres.
    pub fn text_width(&self) -> f64 {
        self.sheet[0] - self.margins.left - self.margins.right
    }

    pub fn text_height(&self) -> f64 {
        self.sheet[1] - self.margins.top - self.margins.bottom
    }
}

impl Default for Settings {
    fn default() -> Self {
        let usual = Settings {
            paper: Paper::A4,
            orientation: Orientation::Portrait,
            margins: Margins::default(),
            font: Located::new("Libertinus Serif".to_owned(), Default::default()),
            size: 11.0,
            header: None,
            sections: Sections::default(),
            order: Vec::new(),
            particulars: IndexMap::new(),
            sheet: [0.0; 2],
        };
        usual.completed()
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
