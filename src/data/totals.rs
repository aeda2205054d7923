//! A last row that has no label and is the sum or the mean of those above it.

use super::{Kind, Table};
use crate::diagnostic::{Result, msg};
use crate::programme::Datum;
use crate::quantity::Wide;
use std::ops::Range;

/// With fewer readings above it, a coincidence is as likely as a total.
const LEAST_ABOVE: usize = 3;

fn looks_computed(column: &[Datum]) -> bool {
    let Some((last, above)) = column.split_last().filter(|(_, above)| above.len() >= LEAST_ABOVE) else { return false };
    // A reading may equal the mean by chance, but not with more decimals than any other, or set apart from them.
    let last_place = last.recorded.trimmed().exponent;
    let finer = above.iter().all(|datum| datum.recorded.exponent > last_place);
    let apart = last.span.line > above[above.len() - 1].span.line + 1
        && above.windows(2).all(|pair| pair[1].span.line == pair[0].span.line + 1);
    // A sum is well above each of its terms, which rules out nearly every table without adding it up.
    let size = |datum: &Datum| datum.recorded.get().abs();
    let may_be_sum = above
        .iter()
        .all(|datum| size(last) > 1.5 * size(datum) && datum.recorded.exponent >= last.recorded.exponent - 1);
    if !(finer || apart || may_be_sum) {
        return false;
    }
    let (sum, step) =
        (above.iter().map(|datum| datum.recorded.wide()).sum::<Wide>(), Wide::ONE.times_ten_to(last.recorded.exponent));
    let rounds_to =
        |value: Wide| (value - last.recorded.wide()).abs().get() <= 0.5001 * step.get() + 1e-14 * value.get().abs();
    may_be_sum && rounds_to(sum) || (finer || apart) && rounds_to(sum / Wide::from(above.len()))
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
    let mut start = 0;
    let mut runs = (1..=table.rows)
        .filter(|end| *end == table.rows || !same_run(&(end - 1), end))
        .map(|end| std::mem::replace(&mut start, end)..end);
    let computed = |run: Range<usize>| measured.iter().all(|series| looks_computed(&series.numbers[run.clone()]));
    let whole =
        || row_by_row && measured.iter().chain(&key).all(|series| looks_computed(&series.numbers)) && table.rows > 4;
    match first.numbers.last() {
        Some(last) if runs.all(computed) || whole() => {
            Err(msg!("data-unlabelled-total", value = last.recorded.get()).at(last.span))
        }
        _ => Ok(()),
    }
}
