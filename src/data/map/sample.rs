//! The first rows under a heading, and what they show of each column.

use super::view::View;
use crate::data::grid::Nature;
use crate::data::words::{self, Stroke};
use crate::quantity::Decimal;

const ROWS: usize = 200;
/// So many neighbours are enough to compare a column with.
const NEIGHBOURS: usize = 25;
/// A value disagrees if it is this share of the readings away from them, and this many times their own spread.
const FAR: f64 = 0.3;
const SPREADS: f64 = 5.0;
/// Readings equal the rounded mean of their row by chance, but not in so many rows together.
const BEYOND_CHANCE: usize = 8;

pub struct Sample<'a> {
    view: &'a View<'a>,
    pub rows: Vec<u32>,
    /// For each column, whether any row before the table's first break fills it.
    filled: Vec<bool>,
}

/// How a column stands to the mean or an extreme of its row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Computed {
    No,
    /// It equals one in every row, as a reading might.
    Perhaps,
    Surely,
}

impl<'a> Sample<'a> {
    pub fn under(view: &'a View<'a>, start: u32, look_to_the_end: bool) -> Sample<'a> {
        let mut sample = Sample { view, rows: Vec::new(), filled: Vec::new() };
        let mut is_labelled = None;
        for row in view.busy_from(start) {
            let Some(lead) = view.lead(row) else { continue };
            let is_word = view.is_word(lead) && !view.starts_with_digit(lead);
            if !view.has_numbers(row) && is_word {
                // Strokes and page breaks divide a table without ending it.
                let divides = Stroke::named_in(view.text(lead)).is_some() || words::is_page_mark(view.text(lead));
                if sample.rows.is_empty() && row < start + 5 || divides { continue } else { break }
            }
            if is_word && (words::is_summary(view.text(lead)) || is_labelled == Some(false)) {
                continue;
            }
            is_labelled.get_or_insert(is_word);
            sample.filled.resize(sample.filled.len().max(view.width(row) as usize), false);
            view.filled(row).for_each(|column| sample.filled[column as usize] = true);
            if sample.rows.len() < ROWS {
                sample.rows.push(row);
            } else if !look_to_the_end {
                break;
            }
        }
        sample
    }

    pub fn width(&self) -> u32 {
        self.filled.iter().rposition(|filled| *filled).map_or(0, |last| last as u32 + 1)
    }

    pub fn is_filled(&self, column: u32) -> bool {
        self.filled.get(column as usize).is_some_and(|filled| *filled)
    }

    pub fn count_numbers(&self, column: u32) -> usize {
        self.rows.iter().filter(|row| self.view.is_number((**row, column))).count()
    }

    pub fn is_mostly(&self, column: u32, nature: Nature) -> bool {
        self.rows.len() > 1
            && 2 * self.rows.iter().filter(|row| self.view.nature((**row, column)) == nature).count() > self.rows.len()
    }

    /// Its cells that are not blank.
    pub fn texts(&self, column: u32) -> impl Iterator<Item = &'a str> {
        let cells = self.rows.iter().map(move |row| self.view.corner((*row, column)));
        cells.filter(|at| !self.view.nature(*at).is_blank()).map(|at| self.view.text(at))
    }

    /// Whether it holds words or dates, and nothing that might be a mistyped number.
    pub fn is_of_words(&self, column: u32) -> bool {
        let is_no_number = |text: &str| {
            !text.starts_with(|letter: char| letter.is_ascii_digit())
                || text.contains(':')
                || text.matches(['.', '-', '/']).count() > 1
        };
        let is_spoilt = |row: &u32| matches!(self.view.nature((*row, column)), Nature::Error | Nature::Uncomputed);
        self.count_numbers(column) == 0
            && self.texts(column).next().is_some()
            && self.texts(column).all(is_no_number)
            && !self.rows.iter().any(is_spoilt)
    }

    /// Whether it runs 1, 2, 3, or 0, 1, 2.
    pub fn counts(&self, column: u32) -> bool {
        let values: Vec<Option<f64>> = self.rows.iter().map(|row| self.view.value((*row, column))).collect();
        values.first().is_some_and(|first| matches!(first, Some(0.0 | 1.0)))
            && values.windows(2).all(|pair| pair[1].is_some() && pair[1] == pair[0].map(|own| own + 1.0))
    }

    /// For each row that has both: the column's own number, and those of its neighbours, ascending.
    fn beside(&self, column: u32, neighbours: &[u32]) -> Vec<(u32, Decimal, Vec<Decimal>)> {
        let each = self.rows.iter().filter_map(|row| {
            let others = neighbours.iter().filter(|other| **other != column).take(NEIGHBOURS);
            let mut others: Vec<Decimal> = others.filter_map(|other| self.view.number((*row, *other))).collect();
            others.sort_by(|a, b| a.get().total_cmp(&b.get()));
            Some((*row, self.view.number((*row, column))?, others)).filter(|(.., others)| !others.is_empty())
        });
        each.collect()
    }

    /// Whether a column keeps near its neighbours. One wild reading, or a wide scatter, is no disagreement.
    pub fn agrees(&self, column: u32, neighbours: &[u32]) -> bool {
        let rows = self.beside(column, neighbours);
        let median = |others: &[Decimal]| others[others.len() / 2].get();
        let largest = rows.iter().map(|(.., others)| median(others).abs()).fold(0.0, f64::max);
        let is_far = |(_, own, others): &&(u32, Decimal, Vec<Decimal>)| {
            let (distance, spread) =
                ((own.get() - median(others)).abs(), others[others.len() - 1].get() - others[0].get());
            distance > FAR * median(others).abs().max(0.1 * largest) && distance > SPREADS * spread
        };
        // At a checkpoint of zero an error looks like a reading, so such rows say nothing.
        let telling = rows.iter().filter(|(.., others)| median(others).abs() >= 0.1 * largest);
        2 * telling.clone().filter(is_far).count() <= telling.count()
    }

    /// Whether a column is the mean, the least or the largest of the others in its row.
    pub fn is_computed(&self, column: u32, neighbours: &[u32]) -> Computed {
        if self.rows.iter().all(|row| self.view.nature((*row, column)) == Nature::FromRow)
            && !self.is_mostly(neighbours[0], Nature::FromRow)
            && !self.rows.is_empty()
        {
            return Computed::Surely;
        }
        let rows = self.beside(column, neighbours);
        let differ = |others: &[Decimal]| others[0].get() != others[others.len() - 1].get();
        let telling = rows.iter().filter(|(.., others)| differ(others)).count();
        let rounds_to = |own: &Decimal, value: f64| {
            (own.get() - value).abs() <= 0.5001 * Decimal::new(1, own.exponent).get() + 1e-12 * value.abs()
        };
        let is_always = |statistic: &dyn Fn(&[Decimal]) -> f64| {
            rows.iter().all(|(_, own, others)| rounds_to(own, statistic(others)))
        };
        let is_mean = is_always(&|others| others.iter().map(|each| each.get()).sum::<f64>() / others.len() as f64);
        let is_extreme = is_always(&|others| others[0].get()) || is_always(&|others| others[others.len() - 1].get());

        let finest = rows.iter().flat_map(|(.., others)| others).map(|each| each.exponent).min().unwrap_or(0);
        let is_finer = rows.iter().any(|(_, own, _)| own.trimmed().exponent < finest);
        match telling {
            0 => Computed::No,
            _ if neighbours.len() > NEIGHBOURS => Computed::No,
            _ if is_mean && is_finer || (is_mean || is_extreme) && telling >= BEYOND_CHANCE => Computed::Surely,
            _ if is_mean || is_extreme && telling > 2 => Computed::Perhaps,
            _ => Computed::No,
        }
    }

    /// Whether a column is the key with a margin that no reading comes near, as a limit is.
    pub fn is_limit(&self, column: u32, key: u32, readings: &[u32]) -> bool {
        let rows = self.beside(column, readings);
        let margins = rows.iter().filter_map(|(row, own, others)| {
            let key = self.view.value((*row, key))?;
            let widest = others.iter().map(|each| (each.get() - key).abs()).fold(0.0, f64::max);
            Some((key, own.get() - key, widest))
        });
        let margins: Vec<(f64, f64, f64)> = margins.collect();
        let [(first_key, first, _), .., (last_key, last, _)] = margins[..] else { return false };
        let on_line = |key: f64| first + (last - first) * (key - first_key) / (last_key - first_key);
        let is_regular = margins.len() > 2
            || (first - last).abs() <= 1e-9 * first.abs()
            || (first * last_key - last * first_key).abs() <= 1e-9 * (first * last_key).abs();
        is_regular
            && margins.iter().all(|(key, margin, widest)| {
                (margin - on_line(*key)).abs() <= 1e-9 * margin.abs() && margin.abs() > 2.0 * widest
            })
    }
}
