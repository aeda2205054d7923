//! `fill_down` takes a forgotten reference value for one that is repeated. The readings tell the two apart.

use crate::data::Doubt;
use crate::data::map::{Found, Request};
use crate::diagnostic::{Span, msg};

/// A reading is of another point if it has gone this share of the way to the next one,
const OF_STEP: f64 = 0.05;
/// and so many times as far as repeated readings go.
const OF_SCATTER: f64 = 5.0;
/// With no other point to go by, it is this share of the reading itself.
const OF_READING: f64 = 0.3;
/// A longer table is a logger's, and is not filled in by hand.
const MOST_ROWS: usize = 20_000;

/// The rows under one written reference value, each with its first reading.
struct Run {
    written: u32,
    key: Option<f64>,
    readings: Vec<(u32, f64)>,
}

impl Run {
    fn first(&self) -> f64 {
        self.readings[0].1
    }

    fn distances(&self) -> impl Iterator<Item = (u32, f64)> {
        self.readings.iter().map(|(row, reading)| (*row, (reading - self.first()).abs()))
    }
}

fn runs(table: &Found, key: u32, reading: u32) -> Vec<Run> {
    let (view, mut runs) = (&table.view, Vec::<Run>::new());
    for row in table.body.rows.iter().copied() {
        if view.nature((row, key)).is_filled() {
            runs.push(Run { written: row, key: view.value((row, key)), readings: Vec::new() });
        }
        if let (Some(run), Some(value)) = (runs.last_mut(), view.value((row, reading))) {
            run.readings.push((row, value));
        }
    }
    runs.retain(|run| !run.readings.is_empty());
    runs
}

/// The first of these rows that makes its point longer than the others, with a reading unlike those above it.
pub fn doubt(table: &Found, request: &Request, rows: &[u32]) -> Option<(Span, Doubt)> {
    let (view, first_column) = (&table.view, |wanted| table.binding.columns(wanted).first().copied());
    let (key, reading) = (first_column(request.key())?, first_column(request.reading())?);
    if !request.keys.fill_down || table.body.rows.len() > MOST_ROWS {
        return None;
    }
    let runs = runs(table, key, reading);
    let mut lengths: Vec<usize> = runs.iter().map(|run| run.readings.len()).collect();
    lengths.sort_unstable();
    // In a journal the key is there for the serial numbers, so a lone point need not be a series.
    let usual = if runs.len() == 1 && request.keys.split.is_journal {
        1
    } else {
        *lengths.get(runs.len().checked_sub(1)? / 2)?
    };
    let scatter = runs.iter().flat_map(|run| run.distances().take(usual)).map(|(_, own)| own).fold(0.0, f64::max);

    let is_selected = |(row, _): &(u32, f64)| rows.binary_search(row).is_ok();
    let (run, row) = runs.iter().filter(|run| run.readings.iter().skip(usual).any(is_selected)).find_map(|run| {
        let steps = runs.iter().filter(|other| other.key != run.key).map(|other| (other.first() - run.first()).abs());
        let least = steps.reduce(f64::min).map_or(OF_READING * run.first().abs(), |step| OF_STEP * step);
        let is_apart = |(row, distance): &(u32, f64)| {
            *distance > least.max(OF_SCATTER * scatter) && !view.nature(view.corner((*row, key))).is_filled()
        };
        let (row, _) = run.distances().skip(usual).filter(is_apart).find(is_selected)?;
        Some((run, row))
    })?;
    let (blank, written) = ((row, key), (run.written, key));
    let warning = msg!(
        "warning-filled-down",
        cell = view.address(blank),
        value = view.quote(written),
        above = view.address(written)
    );
    Some((view.span(blank), Doubt::Row(warning)))
}
