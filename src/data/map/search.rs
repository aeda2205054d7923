//! Finds where the next table of a sheet starts: by the names in its heading, or by its shape.

use super::heading::Heading;
use super::request::{By, Request};
use super::view::{At, View};
use crate::data::grid::Cut;
use crate::data::words;
use crate::diagnostic::{Result, msg};
use crate::source::limits;

/// So many rows of words are looked at for a heading.
const ROWS_SEARCHED: usize = 5000;
/// So many rows show how wide a table is.
const ROWS_AHEAD: usize = 50;

/// For each of the method's columns, whether a row names it.
fn named_in(view: &View, request: &Request, row: u32) -> Vec<bool> {
    let is_chosen = |column: &u32| {
        request
            .wanted
            .iter()
            .flat_map(|wanted| wanted.names())
            .any(|names| names.is_chosen && names.first == view.text((row, *column)))
    };
    let texts: Vec<&str> = view
        .filled(row)
        .take(2000)
        .filter(|column| view.is_word((row, *column)) || is_chosen(column))
        .map(|column| view.text((row, column)))
        .collect();
    request.wanted.iter().map(|wanted| texts.iter().any(|text| wanted.is_named_by(text))).collect()
}

/// Whether a row only has a column's name as its label, as in a logger's summary or its list of channels,
/// with the heading itself soon after.
fn is_in_preamble(view: &View, request: &Request, row: u32) -> bool {
    let named = named_in(view, request, row);
    let is_name = |at: At| request.wanted.iter().any(|wanted| wanted.is_named_by(view.text(at)));
    let Some(label) = view.filled(row).take(200).map(|column| (row, column)).find(|at| is_name(*at)) else {
        return false;
    };
    let is_heading = |below: &u32| !view.has_numbers(*below) && named_in(view, request, *below) == named;
    let has_no_readings = |below: &u32| !view.is_number((*below, label.1));
    let is_in_block = row > 0 && !view.follows_gap(row) && view.filled(row - 1).count() > 1;
    is_in_block
        && named.iter().filter(|is| **is).count() == 1
        && view
            .busy_from(row + 1)
            .take(ROWS_AHEAD)
            .take_while(has_no_readings)
            .find(is_heading)
            .is_some_and(|below| !is_name((below, label.1)))
}

/// Whether a row has a number in each column that the programme gives by its place.
fn fills_places(view: &View, request: &Request, row: u32) -> bool {
    let choices = request
        .wanted
        .iter()
        .filter(|wanted| wanted.is_needed && wanted.column.is_numeric())
        .flat_map(|wanted| &wanted.choices);
    let mut columns = choices
        .map(|choice| if let By::Place(place) = choice.by { place.checked_sub(view.grid.left + 1) } else { None })
        .peekable();
    columns.peek().is_some() && columns.all(|column| column.is_some_and(|column| view.is_number((row, column))))
}

/// The headings, from this row on, that name any of the method's columns.
pub fn by_names<'a>(view: &'a View, request: &'a Request, from: u32) -> impl Iterator<Item = Heading> + 'a {
    let names_all = |named: &[bool]| {
        named.contains(&true) && request.wanted.iter().zip(named).all(|(wanted, named)| *named || !wanted.is_needed)
    };
    let has_words = |row: &u32| view.filled(*row).take(2000).any(|column| view.is_word((*row, column))) || *row < 100;
    let rows = (from..view.height).filter(has_words).take(ROWS_SEARCHED).filter(move |row| {
        // A heading that is whole by itself makes the row above it a title, or an upper level.
        let is_whole = |next: &u32| {
            view.filled(*next).any(|column| view.is_word((*next, column))) && names_all(&named_in(view, request, *next))
        };
        let next = || view.busy_from(row + 1).next().filter(is_whole);
        named_in(view, request, *row).contains(&true) && next().is_none() && !is_in_preamble(view, request, *row)
    });
    let mut floor = from;
    rows.filter_map(move |row| {
        let heading = (row >= floor).then(|| Heading::around(view, request, row, from))?;
        floor = heading.end;
        Some(heading)
    })
}

/// Whether a row may be the first of the readings.
fn starts_readings(view: &View, request: &Request, row: u32) -> bool {
    let Some(lead) = view.lead(row) else { return false };
    let ahead = || view.busy_from(row + 1).take(ROWS_AHEAD);
    let leads_with_word = |row: u32| view.lead(row).is_some_and(|lead| view.is_word(lead));
    if view.is_number(lead) {
        let numbers_repetitions = view.counts_up(row)
            && lead.1 > 0
            && ahead().any(|below| (0..lead.1).any(|column| view.is_number((below, column))));
        let is_title = view.filled(row).count() == 1
            && ahead().next().is_some_and(|next| leads_with_word(next) && view.filled(next).count() > 1);
        return !numbers_repetitions && !is_title;
    }
    // Rows may have names or dates before their numbers, if they all do.
    let count = view.numbers(row).count();
    let is_heading =
        view.counts_up(row) || named_in(view, request, row).contains(&true) || words::is_summary(view.text(lead));
    let leads_with_number = |below: u32| view.lead(below).is_some_and(|lead| view.is_number(lead));
    let is_alike = |below: u32| !leads_with_number(below) && view.numbers(below).count() <= count + 1;
    count > 0
        && !is_heading
        && ahead().all(is_alike)
        && (view.starts_with_digit(lead) || ahead().next().is_some_and(|next| view.has_numbers(next)))
}

/// The heading of the first table from this row on, or an empty one at its start. None if no numbers follow.
pub fn by_shape(view: &View, request: &Request, from: u32) -> Result<Option<Heading>> {
    // An oscilloscope lists its settings to the left of its first readings.
    let is_beside_settings = |row: u32| {
        request.keys.heading == Some(false)
            && view.lead(row).is_some_and(|lead| lead.1 == 0)
            && fills_places(view, request, row)
            && fills_places(view, request, row + 1)
    };
    let first = view
        .busy_from(from)
        .take(ROWS_SEARCHED)
        .find(|row| starts_readings(view, request, *row) || is_beside_settings(*row));
    let above = (from..first.unwrap_or(view.height)).rfind(|row| !view.is_idle(*row));
    let (Some(above), Some(lead)) = (above, above.and_then(|row| view.lead(row))) else {
        return Ok(first.map(Heading::none));
    };

    // A row of readings whose first cell is mistyped must not pass for a heading or a title.
    let (count, is_named) = (view.numbers(above).count(), named_in(view, request, above).contains(&true));
    let is_as_wide =
        count > 0 && first.is_none_or(|first| count + 1 >= view.numbers(first).count()) && !view.follows_gap(above + 1);
    let is_mistyped = view.text(lead).len() < 12
        && view.text(lead).contains(|letter: char| letter.is_ascii_digit())
        && !view.is_number(lead);
    let has_name_above =
        (from..above).rev().take(3).any(|row| named_in(view, request, row).contains(&true)) && lead.1 > 0;
    if request.keys.heading != Some(true)
        && !view.counts_up(above)
        && !is_named
        && !has_name_above
        && (is_as_wide || is_mistyped && view.starts_with_digit(lead))
    {
        return if from == 0 {
            Err(msg!("data-not-number", text = view.quote(lead)).at(view.span(lead)))
        } else {
            Ok(None)
        };
    }

    let is_title = view.filled(above).count() == 1
        && !is_named
        && first
            .is_some_and(|first| view.filled(first).count() > 1 && view.lead(first).is_some_and(|own| own.1 >= lead.1));
    Ok(match first {
        None if from > 0 => None,
        Some(first) if request.keys.heading == Some(false) => Some(Heading::none(first)),
        Some(first) if is_title && !words::is_serial(view.text(lead)) => {
            // It may be the title of a section, under the heading itself.
            let upper = (from..above)
                .rfind(|row| !view.is_idle(*row))
                .filter(|row| view.filled(*row).count() + 1 >= view.filled(first).count().max(3));
            Some(
                upper.map_or_else(|| Heading::only_title(lead, first), |row| Heading::around(view, request, row, from)),
            )
        }
        _ => Some(Heading::around(view, request, above, from)),
    })
}

/// For `layout: columns`: the rows of each block of numbers, which is then turned on its side.
pub fn blocks(view: &View, request: &Request) -> Result<Vec<Vec<u32>>> {
    let rows: Vec<u32> = view.busy_from(0).collect();
    let count = |row: u32| view.numbers(row).count();
    let (mut blocks, mut rest): (Vec<Vec<u32>>, &[u32]) = (Vec::new(), &rows);
    // The row of checkpoints is named so, or is about as full as those right under it.
    let is_top = |rows: &[u32]| {
        let fullest = rows.iter().take(6).map(|row| count(*row)).take_while(|count| *count > 0).max().unwrap_or(0);
        2 * count(rows[0]) > fullest || request.key().is_some_and(|key| named_in(view, request, rows[0])[key])
    };
    let most = rows.iter().map(|row| count(*row)).max().unwrap_or(0);
    while let Some(top) = (0..rest.len()).find(|top| count(rest[*top]) >= most.clamp(1, 2) && is_top(&rest[*top..])) {
        let corner = view.lead(rest[top]).filter(|lead| view.is_word(*lead)).map(|lead| view.text(lead));
        let goes_on = |(place, row): &(usize, &u32)| {
            let Some(lead) =
                view.lead(**row).filter(|lead| *place > 0 && view.is_word(*lead) && !view.starts_with_digit(*lead))
            else {
                return true;
            };
            let is_level = *place < 3 && view.filled(**row).count() > 1;
            let is_remark = view.follows_gap(**row) && 2 * count(**row) <= count(rest[top]);
            corner != Some(view.text(lead))
                && !is_remark
                && (count(**row) > 0 || is_level || view.filled(**row).count() > 2)
        };
        let length = rest[top..].iter().enumerate().take_while(goes_on).count();
        blocks.push(rest[top..top + length].to_vec());
        rest = &rest[top + length..];
    }

    for block in &blocks {
        let width = block.iter().map(|row| view.width(*row)).max().unwrap_or(0);
        if block.len().saturating_mul(width as usize) > limits::CELLS {
            return Err(msg!("data-too-large", rows = limits::ROWS, cells = limits::CELLS).at(view.grid.origin));
        }
        // A short row of a table cut at spaces does not say which column it leaves out.
        if let Some(row) = block.iter().find(|row| view.grid.cut == Cut::Spaces && view.width(**row) < width) {
            return Err(msg!("data-short-row").at(view.span((*row, 0))));
        }
    }
    Ok(blocks)
}
