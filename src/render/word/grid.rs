//! Word's tables: rows of cells, with headings that repeat on each sheet and may span.

use super::styles::{Style, line, width};
use super::text::{paragraph, plain};
use super::xml::{Element, Xml, element, property};

/// The place of a cell among those that are joined from top to bottom.
#[derive(Clone, Copy)]
pub enum Joined {
    First,
    Following,
}

#[derive(Default)]
pub struct Cell {
    pub paragraphs: Vec<Element>,
    /// How many more columns it takes.
    pub extra_columns: usize,
    pub joined: Option<Joined>,
    pub is_shaded: bool,
    /// The columns start anew here, in a folded table.
    pub starts_fold: bool,
    /// It is a line to write on.
    pub is_underlined: bool,
}

impl Cell {
    pub fn of(style: Style, content: impl IntoIterator<Item = Element>) -> Cell {
        Cell { paragraphs: vec![paragraph(style, content)], ..Cell::default() }
    }

    pub fn text(style: Style, text: &str) -> Cell {
        Cell { paragraphs: vec![plain(style, text)], ..Cell::default() }
    }

    fn written(self, twips: u32, align: &str) -> Element {
        let sides = [self.starts_fold.then(|| line("w:left", 10)), self.is_underlined.then(|| line("w:bottom", 4))];
        let borders = element("w:tcBorders").with_all(sides.into_iter().flatten());
        let joined = self.joined.map(|place| match place {
            Joined::First => property("w:vMerge", "restart"),
            Joined::Following => element("w:vMerge"),
        });
        let properties = element("w:tcPr")
            .with(width("w:tcW", twips))
            .with_all((self.extra_columns > 0).then(|| property("w:gridSpan", self.extra_columns + 1)))
            .with_all(joined)
            .with_all((!borders.children.is_empty()).then_some(borders))
            .with_all(self.is_shaded.then(|| property("w:shd", "clear").set("w:color", "auto").set("w:fill", "E1E1E1")))
            .with(property("w:vAlign", if self.is_underlined { "bottom" } else { align }));
        element("w:tc").with(properties).with_all(self.paragraphs)
    }
}

pub struct Grid {
    widths: Vec<u32>,
    table: Element,
    /// Where a cell's text stands: `top` or `center`.
    pub align: &'static str,
    /// The least height of a row, in twips, where it is filled in by hand.
    pub row_height: Option<u32>,
}

impl Grid {
    /// The columns share `whole` twips in these proportions.
    pub fn new(style: Style, shares: &[f64], whole: u32) -> Grid {
        let sum: f64 = shares.iter().sum();
        let widths: Vec<u32> = shares.iter().map(|share| (f64::from(whole) * share / sum) as u32).collect();
        let properties = element("w:tblPr").with_all([
            property("w:tblStyle", style.id()),
            width("w:tblW", widths.iter().sum()),
            element("w:tblLayout").set("w:type", "fixed"),
        ]);
        let columns = element("w:tblGrid").with_all(widths.iter().map(|twips| element("w:gridCol").set("w:w", twips)));
        Grid { widths, table: element("w:tbl").with(properties).with(columns), align: "center", row_height: None }
    }

    fn add(&mut self, cells: impl IntoIterator<Item = Cell>, is_heading: bool, may_break: bool) {
        let properties = element("w:trPr")
            .with_all((!may_break).then(|| element("w:cantSplit")))
            .with_all(self.row_height.map(|twips| property("w:trHeight", twips)))
            .with_all(is_heading.then(|| element("w:tblHeader")));
        let mut widths = self.widths.iter();
        let cells = cells.into_iter().map(|cell| {
            let twips = widths.by_ref().take(1 + cell.extra_columns).sum();
            cell.written(twips, self.align)
        });
        let row = element("w:tr").with(properties).with_all(cells);
        self.table.push(row);
    }

    pub fn heading(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.add(cells, true, false);
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        // A row longer than a sheet must be allowed to break, or its end would be lost.
        const LONG_CELL: usize = 3000;
        let cells: Vec<Cell> = cells.into_iter().collect();
        let is_long = cells.iter().any(|cell| cell.paragraphs.iter().map(Element::size).sum::<usize>() > LONG_CELL);
        self.add(cells, false, is_long);
    }

    /// A row that is known to fit a sheet.
    pub fn unbroken_row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.add(cells, false, false);
    }

    /// A short table stays on one sheet.
    pub fn finish_whole(mut self) -> Element {
        const SHORT: usize = 16;
        if let (true, [rows @ .., _]) = (self.table.children.len() <= SHORT, &mut self.table.children[..]) {
            for row in rows.iter_mut().filter_map(|own| if let Xml::Element(row) = own { Some(row) } else { None }) {
                row.change(&mut |own| {
                    own.children.extend((own.name == "w:pPr").then(|| Xml::Element(element("w:keepNext"))))
                });
            }
        }
        self.table
    }

    pub fn finish(self) -> Element {
        self.table
    }
}
