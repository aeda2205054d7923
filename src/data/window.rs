//! The part of a sheet that `range` keeps, and columns by their letters.

use crate::diagnostic::{Result, msg, to_latin};
use crate::programme::{Located, Text};
use std::ops::RangeInclusive;

/// Rows and columns, from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

fn plain(address: &str) -> String {
    to_latin(&address.trim().replace('$', "").to_uppercase())
}

/// The number of the column `A`, `AB` and so on.
pub fn column_number(letters: &str) -> Option<u32> {
    let letters = plain(letters);
    let fits = (1..=3).contains(&letters.len()) && letters.bytes().all(|letter| letter.is_ascii_uppercase());
    fits.then(|| letters.bytes().fold(0, |sum, letter| sum * 26 + u32::from(letter - b'A') + 1))
}

impl Window {
    pub const ALL: Window = Window { rows: 1..=u32::MAX, columns: 1..=u32::MAX };

    pub fn parse(text: &Located<Text>) -> Result<Window> {
        let corner = |address: &str, open: u32| {
            let address = plain(address);
            let (letters, digits) = address.split_at(address.bytes().take_while(u8::is_ascii_uppercase).count());
            Some((if digits.is_empty() { open } else { digits.parse().ok()? }, column_number(letters)?))
        };
        let corners = text.split_once(':').and_then(|(first, last)| corner(first, 1).zip(corner(last, u32::MAX)));
        let window = corners.map(|((top, left), (bottom, right))| Window { rows: top..=bottom, columns: left..=right });
        window
            .filter(|window| !window.rows.is_empty() && !window.columns.is_empty())
            .ok_or_else(|| msg!("data-range", text = &text.0).at(text.span))
    }
}
