//! Gets a table ready for the sheet: folds it, and for `lib/table.typ` also aligns its decimal marks and packs its rows.

use super::escape::breakable;
use crate::formula::Math;
use crate::record;
use serde::{Deserialize, Serialize};

const LEAST_FOLDED_ROWS: usize = 5;
/// Typst's time goes with the number of cells, so long tables put this many lines in each.
const PACKED_LINES: usize = 10;
const PACKED_FROM: usize = 40;
/// Packed rows that fill ten sheets of the built-in layout.
const STRETCH: usize = 60;
const RUN_ACROSS_FROM: usize = 200;

const DIGIT_SPACE: char = '\u{2007}';
const MARK_SPACE: char = '\u{2008}';

/// About how many digits fit across a sheet of this width in millimetres, between the usual margins.
pub fn digits_across(sheet: f64) -> usize {
    ((sheet - 45.0) * 92.0 / 165.0) as usize
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Check,
    #[default]
    #[serde(other)]
    Table,
}

/// `M` is its maths: a tree, or the Typst source that a template passes on.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Column<M: Default> {
    pub title: String,
    pub symbol: M,
    pub unit: String,
    pub numeric: bool,
    pub cells: Vec<String>,
    pub symbols: Vec<M>,
    pub over: String,
    /// The longest cell and the longest word of the cells and heading, to be measured.
    pub widest: String,
    pub word: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Table<M: Default> {
    kind: Kind,
    pub title: String,
    pub caption: Option<String>,
    pub columns: Vec<Column<M>>,
    pub keys: usize,
    pub marked: Vec<usize>,
    legend: Vec<serde_json::Value>,
    readings: bool,
    pub form: bool,
    /// How many times the columns repeat across the sheet.
    pub folds: usize,
    /// The rows after which a new sheet starts, in a table of many sheets.
    stretch: Option<usize>,
    /// Its one series runs across the sheet, so its columns have no symbols for a legend to explain.
    pub runs_across: bool,
}

fn longest<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    texts.max_by_key(|text| text.chars().count()).unwrap_or_default().to_owned()
}

impl<M: Clone + Default> Column<M> {
    /// Pads every number on the right, so that flush right puts the decimal marks under each other.
    fn align(&mut self) {
        let fraction = |cell: &str| cell.find([',', '.', '·']).map_or(0, |at| cell[at..].chars().count());
        let most = self.cells.iter().map(|cell| fraction(cell)).max().unwrap_or(0);
        for cell in self.cells.iter_mut().filter(|cell| !cell.is_empty()) {
            let own = fraction(cell);
            cell.extend((own..most).map(|place| if place == 0 { MARK_SPACE } else { DIGIT_SPACE }));
        }
    }

    /// The same column with other cells.
    fn with(&self, cells: Vec<String>) -> Self {
        let [title, unit, over, widest, word] =
            [&self.title, &self.unit, &self.over, &self.widest, &self.word].map(String::clone);
        let (symbol, numeric) = (self.symbol.clone(), self.numeric);
        Column { title, symbol, unit, numeric, cells, symbols: Vec::new(), over, widest, word }
    }

    fn width(&self) -> usize {
        let heading = self.word.chars().count().max(self.unit.chars().count());
        self.widest.chars().count().max(heading * 6 / 5).max(3) + 3
    }
}

impl<M: Clone + Default> Table<M> {
    fn height(&self) -> usize {
        self.columns.iter().map(|column| column.cells.len()).max().unwrap_or(0)
    }

    /// A narrow, long table goes on in the next columns of the same sheet.
    fn fold(&mut self, digits: usize) {
        let (height, width) = (self.height(), self.columns.iter().map(Column::width).sum::<usize>());
        self.folds = (digits / width.max(1)).min(height / LEAST_FOLDED_ROWS).max(1);
        if self.folds == 1 || height <= 12 {
            return self.folds = 1;
        }
        let rows = height.div_ceil(self.folds);
        self.folds = height.div_ceil(rows);
        let part = |column: &Column<M>, fold: usize| {
            column.with(column.cells.iter().skip(fold * rows).take(rows).cloned().collect())
        };
        self.columns =
            (0..self.folds).flat_map(|fold| self.columns.iter().map(move |column| part(column, fold))).collect();
        self.keys = 0;
    }

    /// A long numbered series runs across the sheet, under «+0», «+1», …, so that only each row needs its number.
    fn run_across(&mut self, digits: usize) -> bool {
        let [numbers, series] = self.columns.as_slice() else { return false };
        let counted = numbers.cells.iter().zip(1..).all(|(cell, number)| cell.parse() == Ok(number));
        if !counted || !self.readings || series.cells.len() <= RUN_ACROSS_FROM {
            return false;
        }
        let across = if numbers.width() + 10 * (series.width() - 1) <= digits { 10 } else { 5 };
        let every =
            |column: &Column<M>, first: usize| column.cells.iter().skip(first).step_by(across).cloned().collect();
        let over = if series.over.is_empty() { String::new() } else { format!("{}: {}", series.over, series.title) };
        let readings = (0..across).map(|at| Column {
            title: format!("+{at}"),
            symbol: M::default(),
            unit: String::new(),
            over: over.clone(),
            ..series.with(every(series, at))
        });
        self.title.extend((!series.unit.is_empty()).then(|| format!(", {}", series.unit)));
        self.columns = std::iter::once(numbers.with(every(numbers, 0))).chain(readings).collect();
        self.legend.clear();
        true
    }

    /// Measures its columns, and folds it if it is narrow. Says whether it holds only short cells, with no row marked.
    fn arrange(&mut self, digits: usize, is_aligned: bool) -> bool {
        let height = self.height();
        for column in &mut self.columns {
            column.cells.resize(height, String::new());
            column.widest = longest(column.cells.iter().map(String::as_str));
            let texts = column.cells.iter().filter(|_| !column.numeric).chain([&column.title]);
            column.word = longest(texts.flat_map(|text| text.split([' ', '\u{200b}', '\n'])));
        }
        // Readings that were set aside carry a star, which survives folding and packing.
        if let Some(last) = self.columns.last_mut().filter(|_| self.readings && !self.marked.is_empty()) {
            for (row, cell) in last.cells.iter_mut().enumerate() {
                let blank = is_aligned.then_some(DIGIT_SPACE);
                cell.extend(self.marked.binary_search(&row).map_or(blank, |_| Some('*')));
            }
            last.widest.push(DIGIT_SPACE);
            self.marked.clear();
        }
        self.folds = 1;
        let short =
            |column: &Column<M>| column.numeric || column.widest.chars().count() < 8 && column.symbols.is_empty();
        let is_plain =
            self.kind != Kind::Check && !self.form && self.marked.is_empty() && self.columns.iter().all(short);
        self.runs_across = is_plain && self.run_across(digits);
        if is_plain && !self.runs_across {
            self.fold(digits);
        }
        is_plain
    }

    fn levelled(mut self) -> Self {
        let height = self.height();
        self.columns.iter_mut().for_each(|column| column.cells.resize(height, String::new()));
        self
    }

    /// For Word, whose cells hold their texts as they are. So many `digits` fit across the sheet.
    pub fn folded(mut self, digits: usize) -> Self {
        self.arrange(digits, false);
        self.levelled()
    }

    /// `may_break` says that the table is known to stand outside any box, where a page break is allowed.
    pub fn for_typst(mut self, digits: usize, may_break: bool) -> Self {
        for column in &mut self.columns {
            match column.numeric {
                true => column.align(),
                false => column.cells.iter_mut().for_each(|cell| *cell = breakable(cell).into_owned()),
            }
            column.title = breakable(&column.title).into_owned();
        }
        if self.arrange(digits, true) && self.height() > PACKED_FROM {
            for column in &mut self.columns {
                column.cells = column.cells.chunks(PACKED_LINES).map(|lines| lines.join("\n")).collect();
            }
            self.stretch = (may_break && self.height() > 2 * STRETCH).then_some(STRETCH);
        }
        self.levelled()
    }
}

impl Table<Math> {
    pub fn of(table: &record::Table, kind: Kind) -> Self {
        let record::Table { title, caption, columns, keys, marked, readings, form, .. } = table.clone();
        let column = |record::TableColumn { title, symbol, unit, numeric, cells, symbols, over }| Column {
            title,
            symbol,
            unit,
            numeric,
            cells,
            symbols,
            over,
            ..Column::default()
        };
        let columns = columns.into_iter().map(column).collect();
        Table { kind, title, caption, columns, keys, marked, readings, form, ..Table::default() }
    }
}
