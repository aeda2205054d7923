//! Whose one row of a journal is, taken by itself.

use crate::data::map::{At, View};
use crate::data::words;

pub enum Owner<'a> {
    Named(&'a str),
    /// It was put out of use with a comment sign, which its instrument's protocol must tell.
    Commented(&'a str),
    /// It has readings, and no serial number.
    Unnamed,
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
    } else if view.nature(at).is_blank() {
        let is_remark = words::is_summary(lead) || !has_readings && view.filled(row).count() < 2;
        if is_remark { Owner::Remark } else { Owner::Unnamed }
    } else if !serial.contains(|letter: char| letter.is_ascii_digit()) && (words::is_summary(serial) || !has_readings) {
        Owner::Remark
    } else {
        Owner::Named(serial)
    }
}
