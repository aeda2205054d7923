//! Gets a table ready for `lib/table.typ`: aligns its decimal marks, folds it, and packs its rows.

use super::escape::breakable;
use serde::{Deserialize, Serialize};

/// About how many digits fit across the sheet.
const SHEET_WIDTH: usize = 92;
const LEAST_FOLDED_ROWS: usize = 5;
/// Typst's time goes with the number of cells, so long tables put this many lines in each.
const PACKED_LINES: usize = 10;
const PACKED_FROM: usize = 40;
/// Packed rows that fill ten sheets of the built-in layout.
const STRETCH: usize = 60;
const RUN_ACROSS_FROM: usize = 200;

const DIGIT_SPACE: char = '\u{2007}';
const MARK_SPACE: char = '\u{2008}';

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Column {
    title: String,
    symbol: String,
    unit: String,
    numeric: bool,
    cells: Vec<String>,
    symbols: Vec<String>,
    over: String,
    /// The longest cell and the longest word of the cells and heading, for Typst to measure.
    widest: String,
    word: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Table {
    kind: String,
    title: String,
    caption: Option<String>,
    columns: Vec<Column>,
    keys: usize,
    marked: Vec<usize>,
    legend: Vec<serde_json::Value>,
    readings: bool,
    form: bool,
    /// How many times the columns repeat across the sheet.
    folds: usize,
    /// The rows after which a new sheet starts, in a table of many sheets.
    stretch: Option<usize>,
}

fn longest<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    texts.max_by_key(|text| text.chars().count()).unwrap_or_default().to_owned()
}

impl Column {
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
    fn with(&self, cells: Vec<String>) -> Column {
        let [title, symbol, unit, over, widest, word] =
            [&self.title, &self.symbol, &self.unit, &self.over, &self.widest, &self.word].map(String::clone);
        Column { title, symbol, unit, numeric: self.numeric, cells, symbols: Vec::new(), over, widest, word }
    }

    fn width(&self) -> usize {
        let heading = self.word.chars().count().max(self.unit.chars().count());
        self.widest.chars().count().max(heading * 6 / 5).max(3) + 3
    }
}

impl Table {
    fn height(&self) -> usize {
        self.columns.iter().map(|column| column.cells.len()).max().unwrap_or(0)
    }

    /// A narrow, long table goes on in the next columns of the same sheet.
    fn fold(&mut self) {
        let (height, width) = (self.height(), self.columns.iter().map(Column::width).sum::<usize>());
        self.folds = (SHEET_WIDTH / width.max(1)).min(height / LEAST_FOLDED_ROWS).max(1);
        if self.folds == 1 || height <= 12 {
            return self.folds = 1;
        }
        let rows = height.div_ceil(self.folds);
        self.folds = height.div_ceil(rows);
        let part = |column: &Column, fold: usize| {
            column.with(column.cells.iter().skip(fold * rows).take(rows).cloned().collect())
        };
        self.columns =
            (0..self.folds).flat_map(|fold| self.columns.iter().map(move |column| part(column, fold))).collect();
        self.keys = 0;
    }

    /// A long numbered series runs across the sheet, under «+0», «+1», …, so that only each row needs its number.
    fn run_across(&mut self) -> bool {
        let [numbers, series] = self.columns.as_slice() else { return false };
        let counted = numbers.cells.iter().zip(1..).all(|(cell, number)| cell.parse() == Ok(number));
        if !counted || !self.readings || series.cells.len() <= RUN_ACROSS_FROM {
            return false;
        }
        let across = if numbers.width() + 10 * (series.width() - 1) <= SHEET_WIDTH { 10 } else { 5 };
        let every = |column: &Column, first: usize| column.cells.iter().skip(first).step_by(across).cloned().collect();
        let over = if series.over.is_empty() { String::new() } else { format!("{}: {}", series.over, series.title) };
        let readings = (0..across).map(|at| Column {
            title: format!("+{at}"),
            symbol: String::new(),
            unit: String::new(),
            over: over.clone(),
            ..series.with(every(series, at))
        });
        self.title.extend((!series.unit.is_empty()).then(|| format!(", {}", series.unit)));
        self.columns = std::iter::once(numbers.with(every(numbers, 0))).chain(readings).collect();
        self.legend.clear();
        true
    }

    /// `may_break` says that the table is known to stand outside any box, where a page break is allowed.
    pub fn arrange(mut self, may_break: bool) -> Table {
        let (height, plain) = (self.height(), self.kind != "check" && !self.form);
        for column in &mut self.columns {
            column.cells.resize(height, String::new());
            match column.numeric {
                true => column.align(),
                false => column.cells.iter_mut().for_each(|cell| *cell = breakable(cell).into_owned()),
            }
            column.title = breakable(&column.title).into_owned();
            column.widest = longest(column.cells.iter().map(String::as_str));
            let texts = column.cells.iter().filter(|_| !column.numeric).chain([&column.title]);
            column.word = longest(texts.flat_map(|text| text.split([' ', '\u{200b}', '\n'])));
        }
        // Readings that were set aside carry a star, which survives folding and packing.
        if let Some(last) = self.columns.last_mut().filter(|_| self.readings && !self.marked.is_empty()) {
            for (row, cell) in last.cells.iter_mut().enumerate() {
                cell.push(if self.marked.binary_search(&row).is_ok() { '*' } else { DIGIT_SPACE });
            }
            last.widest.push(DIGIT_SPACE);
            self.marked.clear();
        }
        self.folds = 1;
        let short = |column: &Column| column.numeric || column.widest.chars().count() < 8 && column.symbols.is_empty();
        if plain && self.marked.is_empty() && self.columns.iter().all(short) {
            if !self.run_across() {
                self.fold();
            }
            if self.height() > PACKED_FROM {
                for column in &mut self.columns {
                    column.cells = column.cells.chunks(PACKED_LINES).map(|lines| lines.join("\n")).collect();
                }
                self.stretch = (may_break && self.height() > 2 * STRETCH).then_some(STRETCH);
            }
        }
        let height = self.height();
        self.columns.iter_mut().for_each(|column| column.cells.resize(height, String::new()));
        self
    }
}
