//! Readings taken on the way up and on the way down (9.3.3). Pooled, two strokes that are both outside a limit
//! can give a mean that is inside it.

use crate::bench::checkpoints::Points;
use crate::data::is_blank;
use crate::diagnostic::{skeleton, suggestion};
use crate::methods::prelude::*;
use crate::stats::sample;

const UP: &[&str] = &[
    "up",
    "пр.",
    "прямой",
    "прямой ход",
    "вверх",
    "снизу",
    "↑",
    "нагружение",
    "возрастание",
    "forward",
    "rising",
    "increasing",
];
const DOWN: &[&str] = &[
    "down",
    "обр.",
    "обратный",
    "обратный ход",
    "вниз",
    "сверху",
    "↓",
    "разгружение",
    "убывание",
    "reverse",
    "falling",
    "decreasing",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    pub const BOTH: [Direction; 2] = [Direction::Up, Direction::Down];

    fn named(word: &str) -> Option<Direction> {
        let bare = skeleton(word);
        let among =
            |names: &[&str]| names.iter().any(|name| *name == word || !bare.is_empty() && skeleton(name) == bare);
        [(UP, Direction::Up), (DOWN, Direction::Down)].into_iter().find(|(names, _)| among(names)).map(|(_, own)| own)
    }

    /// The direction in each cell. A table has few different words, so each is looked up once in a row.
    fn of_each(words: &[Located<String>]) -> impl Iterator<Item = Option<Direction>> {
        let mut known: Vec<(&str, Option<Direction>)> = Vec::new();
        words.iter().map(move |word| match known.iter().find(|(seen, _)| *seen == word.value) {
            Some((_, direction)) => *direction,
            None => {
                known.truncate(8);
                known.push((word, Direction::named(word)));
                known[known.len() - 1].1
            }
        })
    }

    /// The same where every cell must name one.
    pub fn read(words: &[Located<String>]) -> Result<Vec<Direction>> {
        let unknown = |word: &Located<String>| {
            let remedy = suggestion(word, [UP[0], DOWN[0], UP[2], DOWN[2]]);
            msg!("schema-value", key = "direction", text = &word.value, remedy = remedy).at(word.span)
        };
        Direction::of_each(words).zip(words).map(|(direction, word)| direction.ok_or_else(|| unknown(word))).collect()
    }

    fn title(self) -> Message {
        if self == Direction::Up { msg!("direction-up") } else { msg!("direction-down") }
    }
}

/// The column that tells the strokes apart, for a method that works without it too.
pub fn column() -> Column {
    Column::label("direction").incidental()
}

/// The readings of each point, stroke by stroke. It is empty if the data do not tell two strokes apart.
#[derive(Default)]
pub struct Strokes {
    /// For each stroke: its point, its direction, and the places of its readings among the point's.
    points: Vec<usize>,
    directions: Vec<Direction>,
    items: Vec<Vec<usize>>,
}

impl Strokes {
    /// A blank cell repeats the one above it, as merged cells do once they are saved as text.
    pub fn read(sheet: &mut Worksheet, points: &mut Points) -> Strokes {
        let mut strokes = Strokes::default();
        let Some(series) = points.table.take("direction").filter(|_| sheet.measured) else { return strokes };
        let mut above = None;
        let each = Direction::of_each(&series.labels).zip(&series.labels).map(|(direction, word)| {
            above = if is_blank(word) { above } else { direction };
            above
        });
        let Some(directions) = each.collect::<Option<Vec<Direction>>>() else {
            if series.labels.iter().any(|word| word.value != series.labels[0].value) {
                let advice = Requirement::advice(Code::ColumnIgnored, MI.at("5.2"), msg!("need-all-columns"));
                let warning = msg!("warning-column-pooled", text = &series.heading.value);
                sheet.require(advice, Finding::Unmet(warning, series.heading.span));
            }
            return strokes;
        };
        let pattern = |rows: &Vec<usize>| rows.iter().map(|row| directions[*row]).collect::<Vec<_>>();
        if let Some(first) =
            points.rows.first().map(pattern).filter(|first| points.rows.iter().all(|rows| pattern(rows) == *first))
        {
            let is_mixed = Direction::BOTH.iter().all(|direction| first.contains(direction));
            let titles = first.iter().filter(|_| is_mixed).map(|direction| direction.title()).collect();
            sheet.name_readings(if sheet.has("output") { "output" } else { "reading" }, titles);
        }
        for ((point, rows), direction) in
            points.rows.iter().enumerate().flat_map(|point| Direction::BOTH.map(|own| (point, own)))
        {
            let items: Vec<usize> = (0..rows.len()).filter(|item| directions[rows[*item]] == direction).collect();
            if !items.is_empty() {
                strokes.points.push(point);
                strokes.directions.push(direction);
                strokes.items.push(items);
            }
        }
        if strokes.points.len() > points.rows.len() { strokes } else { Strokes::default() }
    }

    /// Calls `then` with the name of the SD that (6) is to test. Where the data tell the strokes apart, that is the SD
    /// within them: the gap between them is a variation, not a random error (6.1.2).
    pub fn with_scatter<T>(
        &self,
        sheet: &mut Worksheet,
        then: &dyn Fn(&mut Worksheet, &str) -> Result<T>,
    ) -> Result<T> {
        let within_strokes = |sheet: &mut Worksheet| self.derive_scatter(sheet).and_then(|()| then(sheet, "stroke_sd"));
        if !self.points.is_empty() {
            return within_strokes(sheet);
        }
        let outcome = then(sheet, "sd")?;
        sheet.branch(msg!("branch-stroke-sd"), |sheet| within_strokes(sheet).map(drop)).map(|()| outcome)
    }

    fn derive_scatter(&self, sheet: &mut Worksheet) -> Result<()> {
        let (readings, unit) = (sheet.array("reading"), &sheet.unit("reading"));
        let mut sums = vec![(0.0, 0.0); readings.rows().unwrap_or(1)];
        for (point, items) in self.points.iter().zip(&self.items).filter(|(_, items)| items.len() > 1) {
            let values: Vec<Wide> = items.iter().map(|item| readings.at(*point, *item)).collect();
            let ((squares, freedom), own) = (&mut sums[*point], values.len() as f64 - 1.0);
            (*squares, *freedom) = (*squares + own * sample::sd(&values).get().powi(2), *freedom + own);
        }
        let pooled: Vec<f64> =
            sums.into_iter().map(|(squares, freedom): (f64, f64)| (squares / freedom).sqrt()).collect();
        let (reading, mean) = (sheet.axis("reading").symbol, stroke_symbol(sheet));
        sheet.notation(term("stroke_mean", &mean, unit));
        sheet.notation(term("stroke_count", "n_h", PLAIN));
        let math = math!("sqrt(frac(sum ({} - {})^2, n - n_h))", &reading, &mean);
        let uses = ["reading", "stroke_mean", "n", "stroke_count"];
        sheet.derive(term("stroke_sd", "s_h", unit).optional(), pooled, &math, &uses, MI.at("9.2.1, (5)").decided())
    }

    /// The least and the largest mean of a stroke at each point; none if the data do not tell the strokes apart.
    pub fn extreme_means(&self, sheet: &Worksheet) -> Option<[Vec<f64>; 2]> {
        let (readings, means) = (sheet.array("reading"), sheet.column("mean"));
        let [mut least, mut largest] = [means.clone(), means];
        for (point, items) in self.points.iter().zip(&self.items) {
            let mean = sample::mean(&items.iter().map(|item| readings.at(*point, *item)).collect::<Vec<_>>()).get();
            (least[*point], largest[*point]) = (least[*point].min(mean), largest[*point].max(mean));
        }
        (!self.points.is_empty()).then_some([least, largest])
    }

    /// Holds the mean of each stroke against the limit. `carried` are the columns that `error` needs beside `mean`
    /// to enter the quantity `stroke_error`.
    pub fn judge(
        &self,
        sheet: &mut Worksheet,
        check: Check,
        carried: &[&str],
        error: &dyn Fn(&mut Worksheet, Term) -> Result<()>,
    ) -> Result<()> {
        let each_stroke = |sheet: &mut Worksheet| {
            let (mean, unit) = (term("mean", stroke_symbol(sheet), &sheet.unit("reading")), sheet.unit(check.at));
            if sheet.measured {
                self.print_readings(sheet, check.at, carried)?;
            }
            sheet.compute(mean.titled(msg!("q-stroke_mean")), "mean(reading)", MI.at("9.3.3, (3)"))?;
            error(sheet, term("stroke_error", "e_h", &unit))?;
            sheet.table(msg!("table-strokes"));
            sheet.judge_measured(check.of_value("stroke_error"), Measured::Strokes(&self.points))
        };
        match (check.limit, self.points.is_empty()) {
            (None, _) => Ok(()),
            (Some(_), true) => sheet.branch(msg!("branch-strokes"), each_stroke),
            (Some(_), false) => sheet.scoped(each_stroke),
        }
    }

    /// Makes the strokes the rows of the worksheet.
    fn print_readings(&self, sheet: &mut Worksheet, key: &str, carried: &[&str]) -> Result<()> {
        carried.iter().chain([&key]).for_each(|name| sheet.repeat_rows(name, &self.points));
        let directions = self.directions.iter().map(|direction| sheet.text(&direction.title())).collect();
        sheet.labels(term("direction", "", PLAIN), directions);
        sheet.key(&[key, "direction"]);
        sheet.split_groups("reading", &self.points, &self.items);
        sheet.readings("reading", msg!("table-stroke-readings"));
        if sheet.has("row_reference") {
            sheet.split_groups("row_reference", &self.points, &self.items);
            super::readings::enter_mean_reference(sheet)?;
        }
        Ok(())
    }
}

fn stroke_symbol(sheet: &Worksheet) -> Math {
    math!("{}_h", crate::formula::mean_of(&sheet.axis("reading").symbol))
}
