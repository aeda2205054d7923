//! Whose one row of a journal is, taken by itself.

use crate::data::grid::Nature;
use crate::data::map::{At, View};
use crate::data::words;
use crate::diagnostic::skeleton;

pub enum Owner<'a> {
    Named(&'a str),
    /// It was put out of use with a comment sign, which its instrument's protocol must tell.
    Commented(&'a str),
    /// It has readings, and no serial number.
    Unnamed,
    /// One cell of words, which only its place can give to an instrument.
    Words(At),
    /// A total, a signature or a title.
    Remark,
    Blank,
}

/// `cell` is where the row has its serial number.
pub fn of<'a>(view: &View<'a>, cell @ (row, column): At) -> Owner<'a> {
    let at = view.corner(cell);
    let (serial, lead) = (view.text(at), view.lead(row).map_or("", |lead| view.text(lead)));
    let has_readings = view.numbers(row).any(|own| own != column);
    if view.is_blank(row) && serial.is_empty() {
        Owner::Blank
    } else if view.is_comment(row) {
        Owner::Commented(serial.trim_start_matches(['#', '/', ' ']))
    } else if is_footer(view, cell) || is_heading_of_day(view, cell) {
        Owner::Remark
    } else if view.nature(at).is_blank() || is_ditto(serial) {
        match view.lead(row) {
            _ if words::is_summary(lead) => Owner::Remark,
            Some(only) if !has_readings && view.filled(row).count() < 2 => Owner::Words(only),
            _ => Owner::Unnamed,
        }
    } else if is_remark(serial, has_readings, view.filled(row).count() == 1) {
        Owner::Remark
    } else {
        Owner::Named(serial)
    }
}

/// «То же», or one of its signs: `-//-`, `"`.
pub fn is_ditto(cell: &str) -> bool {
    !cell.contains(char::is_alphanumeric) || skeleton(cell) == skeleton("то же")
}

/// Whether the cell of the serial number holds something else. With a digit in it, that takes a phrase: «Итого по А2».
fn is_remark(cell: &str, has_readings: bool, is_alone: bool) -> bool {
    let is_word = |word: &&str| word.trim_end_matches([',', '.', ':']).chars().all(char::is_alphabetic);
    let is_phrase = cell.split_whitespace().filter(is_word).count() > 1;
    match cell.contains(|letter: char| letter.is_ascii_digit()) {
        true => is_phrase && (words::is_summary(cell) || is_alone),
        false => words::is_summary(cell) || !has_readings,
    }
}

/// A date by itself, or one cell that is merged across the table.
fn is_heading_of_day(view: &View, cell @ (row, column): At) -> bool {
    let is_wide = view.nature((row, column + 1)) == Nature::Merged && view.corner((row, column + 1)) == cell;
    view.filled(row).count() == 1
        && view.nature(cell).is_filled()
        && (view.is_date(cell) || is_wide && view.text(cell).contains(' '))
}

/// A signature or a tally. Further right, and not set apart, such a word may start an item of an inspection.
fn is_footer(view: &View, (row, column): At) -> bool {
    let Some(lead) = view.lead(row).filter(|lead| lead.1 <= column || view.follows_gap(row)) else { return false };
    let is_measured = words::has_number(view.text((row, column))) && view.numbers(row).any(|own| own != column);
    words::is_footer(view.text(lead))
        && !words::has_number(view.text(lead))
        && view.numbers(row).count() < 2
        && !is_measured
}
