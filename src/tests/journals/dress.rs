//! Dresses known readings of a pressure gauge as a laboratory's journal would.

use super::sheet::{self, Cell, Rows, number, text};
use crate::programme::Layout;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Draw;

/// Checkpoints with their readings, in kilopascals. The first half of the readings are taken on the way up.
pub type Known = Vec<(i32, Vec<i32>)>;

pub fn pick<T: Copy>(draw: &mut Draw, choices: &[T]) -> T {
    choices[draw.random_range(0..choices.len())]
}

pub fn known(draw: &mut Draw, repeats: usize) -> Known {
    let (first, step) = (pick(draw, &[0, 1000, 2000, 5000]), pick(draw, &[1000, 2500]));
    (0..draw.random_range(3..8))
        .map(|point| first + step * point)
        .map(|x| (x, (0..repeats).map(|_| x + draw.random_range(-40..40)).collect()))
        .collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum UnitPlace {
    /// The table is in the characteristic's unit, and does not say so.
    Nowhere,
    /// After the name, between these two.
    Heading(&'static str, &'static str),
    Row,
    Cells,
    Title,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Repeats {
    /// A row for each reading.
    Down,
    /// «Показания» over several columns, with or without their numbers under it.
    Spanned {
        numbered: bool,
    },
    Suffixed,
    Bare,
    Strokes,
}

#[derive(Clone, Debug)]
pub struct Dress {
    pub layout: Layout,
    pub repeats: usize,
    style: Repeats,
    unit: &'static str,
    place: UnitPlace,
    has_serial: bool,
    has_numbering: bool,
    has_summary: bool,
    has_page_break: bool,
    /// The headings of the columns after the readings.
    extras: Vec<&'static str>,
}

impl Dress {
    pub fn draw(draw: &mut Draw) -> Dress {
        let layout = pick(draw, &[Layout::Long, Layout::Long, Layout::Rows, Layout::Columns]);
        let spanned = Repeats::Spanned { numbered: draw.random() };
        let styles = [Repeats::Bare, Repeats::Suffixed, spanned, Repeats::Strokes, Repeats::Down, Repeats::Down];
        let style = pick(draw, &styles[..if layout == Layout::Long { 6 } else { 4 }]);
        let marks = pick(draw, &[(", ", ""), (" (", ")"), (" [", "]"), ("/", ""), ("_", ""), (",\n", ""), (" в ", "")]);
        let place = pick(
            draw,
            &[
                UnitPlace::Nowhere,
                UnitPlace::Heading(marks.0, marks.1),
                UnitPlace::Heading(marks.0, marks.1),
                UnitPlace::Row,
                UnitPlace::Cells,
                UnitPlace::Title,
            ],
        );
        let extras = ["Среднее", "Абсолютная погрешность", "Δ", "Допуск", "t возд, °C", "Примечание"];
        Dress {
            layout,
            repeats: pick(draw, &[2, 4, 6]),
            style,
            unit: if place == UnitPlace::Nowhere { "МПа" } else { pick(draw, &["кПа", "МПа"]) },
            place,
            has_serial: layout != Layout::Columns && draw.random_bool(0.4),
            has_numbering: layout != Layout::Columns && draw.random_bool(0.25),
            has_summary: draw.random_bool(0.3),
            has_page_break: layout != Layout::Columns && draw.random_bool(0.15),
            extras: extras.into_iter().filter(|_| draw.random_bool(0.25)).collect(),
        }
    }

    pub fn has_strokes(&self) -> bool {
        self.style == Repeats::Strokes
    }

    fn value(&self, kilopascals: f64) -> Cell {
        let digits =
            if self.unit == "кПа" { format!("{kilopascals}") } else { format!("{:.4}", kilopascals / 1000.0) };
        Cell::Number(digits, if self.place == UnitPlace::Cells { self.unit } else { "" })
    }

    fn named(&self, name: &str) -> Cell {
        text(if let UnitPlace::Heading(open, close) = self.place {
            format!("{name}{open}{}{close}", self.unit)
        } else {
            name.to_owned()
        })
    }

    /// The levels over the readings.
    fn over_readings(&self) -> Rows {
        let spanning = |corner: Cell, width: usize| [vec![corner], vec![Cell::FromLeft; width - 1]].concat();
        let (all, half) = (spanning(self.named("Показания"), self.repeats), self.repeats / 2);
        let numbers = |count: usize| (1..=count).map(number).collect::<Vec<_>>();
        match self.style {
            Repeats::Down => vec![vec![self.named("Показание")]],
            Repeats::Spanned { numbered: false } => vec![all],
            Repeats::Spanned { numbered: true } => vec![all, numbers(self.repeats)],
            Repeats::Suffixed => {
                vec![(1..=self.repeats).map(|repeat| self.named(&format!("Показание {repeat}"))).collect()]
            }
            Repeats::Bare => vec![numbers(self.repeats)],
            Repeats::Strokes => {
                let strokes = [spanning(text("прямой ход"), half), spanning(text("обратный ход"), half)].concat();
                [all, strokes].into_iter().chain((half > 1).then(|| [numbers(half), numbers(half)].concat())).collect()
            }
        }
    }

    fn heading(&self) -> Rows {
        let before: Vec<Cell> =
            self.has_serial.then(|| text("№ п/п")).into_iter().chain([self.named("Эталон")]).collect();
        let after: Vec<Cell> = self.extras.iter().map(|name| text(*name)).collect();
        let levels = self.over_readings().into_iter().enumerate().map(|(depth, readings)| match depth {
            0 => [before.clone(), readings, after.clone()].concat(),
            _ => [vec![Cell::FromAbove; before.len()], readings, vec![Cell::FromAbove; after.len()]].concat(),
        });
        let mut rows: Rows = levels.collect();
        let width = rows[0].len();
        if self.place == UnitPlace::Row {
            rows.push(
                [vec![Cell::Empty; before.len() - 1], vec![text(self.unit); width + 1 - before.len() - after.len()]]
                    .concat(),
            );
        }
        rows.extend((self.has_numbering && width > 3).then(|| (1..=width).map(number).collect()));
        rows
    }

    fn row(&self, serial: usize, x: i32, readings: &[i32]) -> Vec<Cell> {
        let mean = f64::from(readings.iter().sum::<i32>()) / readings.len() as f64;
        let extra = |name: &&str| match *name {
            "Среднее" => self.value((mean * 10.0).round() / 10.0),
            "Допуск" => self.value(50.0),
            "Примечание" if serial.is_multiple_of(3) => text("повтор; см. п. 2"),
            "Примечание" => Cell::Empty,
            "t возд, °C" => number(format!("21.{}", serial % 7)),
            _ => self.value(f64::from(readings[0] - x)),
        };
        let values = [x].into_iter().chain(readings.iter().copied()).map(|value| self.value(value.into()));
        self.has_serial.then(|| number(serial)).into_iter().chain(values).chain(self.extras.iter().map(extra)).collect()
    }

    /// The table with its title.
    pub fn table(&self, known: &Known, name: &str, draw: &mut Draw) -> Rows {
        let size = if self.style == Repeats::Down { 1 } else { self.repeats };
        let groups = known.iter().flat_map(|(x, readings)| readings.chunks(size).map(|own| (*x, own)));
        let mut body: Rows = groups.zip(1..).map(|((x, readings), serial)| self.row(serial, x, readings)).collect();
        if self.has_page_break {
            let marks = [vec![], vec![vec![]], vec![vec![], vec![text("Продолжение таблицы")]]];
            body.splice(2..2, [marks[draw.random_range(0..3)].clone(), self.heading()].concat());
        }
        if self.has_summary {
            let labels = pick(draw, &[["Среднее", "СКО"], ["Xср", "S"], ["Минимум", "Максимум"]]);
            let gap = vec![Cell::Empty; usize::from(self.has_serial)];
            body.extend(labels.map(|label| [vec![text(label)], gap.clone(), vec![self.value(1234.0); size]].concat()));
        }
        let block = [self.heading(), body].concat();
        let title = [vec![text(name)]]
            .into_iter()
            .chain((self.place == UnitPlace::Title).then(|| vec![text(format!("Давление, {}", self.unit))]));
        title.chain(if self.layout == Layout::Columns { sheet::turned(&block) } else { block }).collect()
    }
}

/// What stands above and under the tables of a sheet.
pub fn surrounded(tables: Rows, draw: &mut Draw) -> Rows {
    let above = [
        vec![text("Журнал поверки № 5 от 12.03.2026")],
        vec![text("Эталон"), text("МП-600 № 17")],
        vec![text("Температура воздуха"), number("21.5")],
        vec![text("Дата"), text("12.03.2026")],
    ];
    let under = [vec![text("Влажность, %"), number(55)], vec![text("Поверитель: ____________")]];
    let mut some = |rows: &[Vec<Cell>]| rows.iter().filter(|_| draw.random_bool(0.3)).cloned().collect::<Rows>();
    let rows = [some(&above), vec![vec![]], tables, vec![vec![]], some(&under)].concat();
    let margin = vec![Cell::Empty; pick(draw, &[0, 0, 1, 2])];
    rows.into_iter().map(|row| [margin.clone(), row].concat()).collect()
}
