//! What a cell's formula says of its value.

use super::survey::Address;
use crate::data::grid::Nature;
use crate::data::window::column_number;

const REDUCING: [&str; 8] = ["SUM", "AVERAGE", "STDEV", "SUBTOTAL", "MEDIAN", "MIN(", "MAX(", "COUNT"];

/// `$B$7`, or `[.B7]` as OpenDocument has it.
fn address(text: &str) -> Option<Address> {
    let plain = text.trim_matches(['[', ']', '.']).replace('$', "");
    let (letters, digits) = plain.split_at(plain.find(|letter: char| letter.is_ascii_digit())?);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column_number(letters)? - 1))
}

/// The corners of each cell or range of its own sheet that a formula names.
fn references(formula: &str) -> Vec<[Address; 2]> {
    let parts = formula.trim_start_matches("of:").split(|letter| "=+-*/^&<>(),; ".contains(letter));
    let each = parts.map(|part| part.split_once(':').unwrap_or((part, part)));
    each.filter_map(|(first, last)| Some([address(first)?, address(last)?])).collect()
}

/// The nature of the number that a formula gives.
pub fn nature(formula: &str, (row, column): Address) -> Nature {
    let references = references(formula);
    let in_own_column = |[first, last]: &[Address; 2]| first.1 == column && last.1 == column;
    let sums_up =
        REDUCING.iter().any(|name| formula.contains(name)) && references.iter().any(|[first, last]| first.0 < last.0);
    if sums_up && references.iter().all(in_own_column) {
        Nature::Total
    } else if references.iter().any(|[first, last]| first.0 == row && last.0 == row) {
        Nature::FromRow
    } else {
        Nature::Stored
    }
}
