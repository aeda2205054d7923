//! A last row that has no label and is the sum or the mean of those above it.

use super::{Kind, Table};
use crate::diagnostic::{Result, msg};
use crate::programme::Datum;
use crate::quantity::Wide;
use crate::stats::sample;

/// With fewer readings above it, a coincidence is as likely as a total.
const LEAST_ABOVE: usize = 3;

fn looks_computed(column: &[Datum]) -> bool {
    let Some((last, above)) = column.split_last().filter(|(_, above)| above.len() >= LEAST_ABOVE) else { return false };
    let values: Vec<Wide> = above.iter().map(|datum| datum.recorded.wide()).collect();
    let (sum, mean) = (values.iter().copied().sum::<Wide>(), sample::mean(&values));
    let step = Wide::ONE.times_ten_to(last.recorded.exponent);
    let rounds_to =
        |value: Wide| (value - last.recorded.wide()).abs().get() <= 0.5001 * step.get() + 1e-14 * value.get().abs();
    let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.get().abs()));
    let summed = rounds_to(sum)
        && sum.get().abs() > 1.5 * largest
        && above.iter().all(|d| d.recorded.exponent >= last.recorded.exponent - 1);
    // A reading may equal the mean by chance, but not with more decimals than any other, or set apart from them.
    let finer = above.iter().all(|datum| datum.recorded.exponent > last.recorded.trimmed().exponent);
    let apart = last.span.line > above[above.len() - 1].span.line + 1
        && above.windows(2).all(|pair| pair[1].span.line == pair[0].span.line + 1);
    summed || rounds_to(mean) && (finer || apart)
}

/// `row_by_row` says that each row of the sheet gave one row of the table.
pub fn refuse_unlabelled(table: &Table, kinds: &[Kind], row_by_row: bool) -> Result<()> {
    let of = |wanted: &[Kind]| {
        table
            .series
            .iter()
            .zip(kinds)
            .filter(|(_, kind)| wanted.contains(kind))
            .map(|(series, _)| series)
            .collect::<Vec<_>>()
    };
    let (measured, key) = (of(&[Kind::Reading, Kind::Paired]), of(&[Kind::Key]));
    let Some(first) = measured.first() else { return Ok(()) };
    // The runs of rows that share a reference value: each may end in its own mean.
    let same_run = |a: &usize, b: &usize| key.iter().all(|key| key.numbers[*a].get() == key.numbers[*b].get());
    let rows: Vec<usize> = (0..table.rows).collect();
    let runs: Vec<&[usize]> = rows.chunk_by(same_run).collect();
    let computed =
        |run: &[usize]| measured.iter().all(|series| looks_computed(&series.numbers[run[0]..=run[run.len() - 1]]));
    let whole =
        || row_by_row && measured.iter().chain(&key).all(|series| looks_computed(&series.numbers)) && table.rows > 4;
    match first.numbers.last() {
        Some(last) if runs.iter().all(|run| computed(run)) || whole() => {
            Err(msg!("data-unlabelled-total", value = last.recorded.get()).at(last.span))
        }
        _ => Ok(()),
    }
}
