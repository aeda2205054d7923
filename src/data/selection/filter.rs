//! `where`: only the rows that have given values under given headings.

use crate::data::grid::Nature;
use crate::data::map::{Found, Names, Request, naming};
use crate::data::units;
use crate::diagnostic::{Result, Span, msg, skeleton, suggestion};
use crate::quantity::{Quantity, Reckoning};
use std::collections::BTreeSet;

fn column_named(table: &Found, name: &str, span: Span) -> Result<u32> {
    let (view, heading, names) = (&table.view, &table.heading, Names::chosen(name));
    let found: Vec<_> =
        (0..heading.width()).filter_map(|column| Some((naming(view, heading, column, &names)?, column))).collect();
    let best = found.iter().map(|(naming, _)| *naming).max();
    match found.iter().filter(|(naming, _)| Some(*naming) == best).map(|(_, column)| *column).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] => {
            let present = (0..heading.width().min(40)).flat_map(|column| heading.texts(view, column)).map(units::name);
            Err(msg!("data-where-column", heading = name, remedy = suggestion(name, present)).at(span))
        }
        [first, second, ..] => Err(msg!(
            "data-twice",
            name = name,
            first = heading.spelt(view, first),
            second = heading.spelt(view, second)
        )
        .at(span)),
    }
}

/// `007` is no quantity: it is a serial number.
pub fn quantity(text: &str) -> Option<Quantity> {
    let is_padded = text.starts_with('0') && text[1..].starts_with(|letter: char| letter.is_ascii_digit());
    Quantity::parse(text).filter(|_| !is_padded)
}

/// The same as [`is_same`], for two cells of one column: `6` is neither `6 В` nor `6 мВ`.
pub fn is_same_setting(cell: &str, other: &str) -> bool {
    let has_unit = |text: &str| quantity(text).map(|quantity| quantity.unit.is_some());
    has_unit(cell) == has_unit(other) && is_same(cell, other)
}

/// `2` is `2,0`, and `1 кГц` is `1000 Гц`. A bare number goes with any unit.
pub fn is_same(cell: &str, wanted: &str) -> bool {
    match (quantity(cell), quantity(wanted)) {
        (Some(found), Some(wanted)) => {
            let value = match found.unit.zip(wanted.unit) {
                Some((own, other)) => {
                    own.conversion_to(&other, Reckoning::Value).ok().map(|to| to.apply(found.number.wide()).get())
                }
                None => Some(found.number.get()),
            };
            value == Some(wanted.number.get())
        }
        _ => {
            cell == wanted
                || cell.contains(char::is_alphabetic)
                    && skeleton(cell) == skeleton(wanted)
                    && signs(cell).eq(signs(wanted))
        }
    }
}

/// What tells `DC+` from `DC-`, and `A 1.5` from `A 15`.
fn signs(text: &str) -> impl Iterator<Item = char> {
    let inside = text.trim_end_matches('.');
    inside.char_indices().filter_map(|(at, letter)| match letter {
        '-' | '−' => Some('-'),
        '.' | ',' if inside[at + 1..].starts_with(|next: char| next.is_ascii_digit()) => Some('.'),
        _ => "+~=<>".contains(letter).then_some(letter),
    })
}

/// The rows that are kept, and the columns that were tested.
pub fn rows(table: &Found, request: &Request) -> Result<(Vec<u32>, Vec<u32>)> {
    let (view, all) = (&table.view, &table.body.rows);
    let (mut is_kept, mut tested) = (vec![true; all.len()], Vec::new());
    for (name, wanted) in &request.keys.filter {
        let column = column_named(table, name, wanted.span)?;
        let (mut above, mut seen) = (None::<(&str, bool)>, BTreeSet::new());
        for (row, is_kept) in all.iter().zip(&mut is_kept) {
            let at = view.corner((*row, column));
            let text = view.text(at);
            if view.nature(at) == Nature::Empty && !(request.keys.fill_down && above.is_some()) {
                return Err(msg!("data-blank-key", name = name).at(view.span(at)));
            }
            if view.nature(at) != Nature::Empty && above.is_none_or(|(known, _)| known != text) {
                above = Some((text, text == wanted.0 || is_same(text, wanted)));
                seen.extend((seen.len() < 12).then_some(text));
            }
            *is_kept &= above.is_some_and(|(_, matches)| matches);
        }
        if !is_kept.contains(&true) && !all.is_empty() {
            return Err(msg!("data-where-nothing", heading = name, value = &wanted.0, present = Vec::from_iter(seen))
                .at(wanted.span));
        }
        tested.push(column);
    }
    Ok((all.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(row, _)| *row).collect(), tested))
}
