//! The `rows` and `columns` layouts: a line of readings for each checkpoint, its reference value first.
//! One is the other turned on its side.

use super::grid::{Grid, Nature, Position, is_blank, is_number};
use super::{Column, Kind, Picked, Selection, heading};
use crate::diagnostic::{Result, Span, msg};
use crate::programme::Layout;
use crate::quantity::{Numeral, Unit};
use crate::source::limits;

/// Which of the method's columns are the key and the reading.
pub fn roles(columns: &[Column], span: Span) -> Result<(usize, usize)> {
    let key = columns.iter().position(|column| column.kind == Kind::Key);
    let reading = columns.iter().position(|column| column.name == "reading");
    let alone = |(key, reading): &(usize, usize)| {
        (0..columns.len()).all(|at| at == *key || at == *reading || !columns[at].required)
    };
    key.zip(reading).filter(alone).ok_or_else(|| msg!("data-layout").at(span))
}

/// The grid as lines, whichever way they run.
struct Lines<'a> {
    grid: &'a Grid,
    rows: Vec<u32>,
    width: u32,
    turned: bool,
}

impl Lines<'_> {
    fn count(&self) -> usize {
        if self.turned { self.width as usize } else { self.rows.len() }
    }

    fn length(&self) -> usize {
        if self.turned { self.rows.len() } else { self.width as usize }
    }

    fn at(&self, line: usize, place: usize) -> Position {
        if self.turned { (self.rows[place], line as u32) } else { (self.rows[line], place as u32) }
    }

    fn text(&self, line: usize, place: usize) -> &str {
        self.grid.text(self.at(line, place))
    }

    fn numbers(&self, line: usize) -> impl Iterator<Item = &str> {
        (0..self.length()).map(move |place| self.text(line, place)).filter(|text| is_number(text))
    }
}

fn count_numbers(grid: &Grid, row: u32) -> usize {
    grid.filled(row).filter(|(_, text)| is_number(text)).count()
}

pub fn select(grid: &Grid, layout: Layout, columns: &[Column], span: Span) -> Result<Selection> {
    let (key, reading) = roles(columns, span)?;
    let mut rows: Vec<u32> = (0..grid.height()).filter(|row| !grid.is_idle(*row)).collect();
    let most = rows.iter().map(|row| count_numbers(grid, *row)).max().unwrap_or(0);
    let turned = layout == Layout::Columns;
    let mut title_unit = None;
    if turned {
        let top = rows.iter().position(|row| 2 * count_numbers(grid, *row) > most).unwrap_or(0);
        title_unit = rows[..top].iter().rev().flat_map(|row| grid.filled(*row)).find_map(|(_, text)| known_unit(text));
        rows.drain(..top);
    }
    let width = rows.iter().filter_map(|row| grid.filled(*row).last()).map(|(column, _)| column + 1).max().unwrap_or(0);
    if rows.len().saturating_mul(width as usize) > limits::CELLS {
        return Err(msg!("data-too-large", rows = limits::ROWS, cells = limits::CELLS).at(grid.origin));
    }
    // A short row of a table cut at spaces does not say which column it leaves out.
    if let Some(row) = rows.iter().find(|row| turned && grid.by_spaces && grid.width(**row) < width) {
        return Err(msg!("data-short-row").at(grid.span((*row, 0))));
    }
    let lines = Lines { grid, rows, width, turned };
    let mut selection = Selection { columns: columns.iter().map(|_| None).collect(), ..Selection::default() };
    let (top, first) = heading_line(&lines)?;
    let label = |place: usize| top.map_or("", |top| lines.text(top, place));
    let filled = |place: &usize| (first..lines.count()).any(|line| !lines.text(line, *place).is_empty());
    let mut places: Vec<usize> =
        (0..lines.length()).filter(|place| filled(place) || !label(*place).is_empty()).collect();
    if !turned && places.first().is_some_and(|place| heading::is_serial(label(*place))) {
        places.remove(0);
    }
    let start = if places.is_empty() { 0 } else { places.remove(0) };
    // Among numbered readings, a heading without a number is something else.
    let has_number = |place: usize| heading::split(label(place)).0.contains(|letter: char| letter.is_ascii_digit());
    let numbered = places.iter().filter(|place| has_number(**place)).count() > 1;
    places.retain(|place| {
        let other = numbered && !has_number(*place) && label(*place).starts_with(char::is_alphabetic);
        let total = (first..lines.count()).any(|line| grid.nature(lines.at(line, *place)) == Nature::Total && turned);
        let aside =
            [heading::is_summary, heading::is_remark, heading::is_derived].iter().any(|test| test(label(*place)))
                || total
                || other;
        if aside {
            selection.skipped.push((grid.span(lines.at(top.unwrap_or(first), *place)), label(*place).to_owned()));
        }
        !aside
    });
    let (mut keys, mut readings) = (Vec::new(), Vec::new());
    for line in
        (first..lines.count()).filter(|line| (0..lines.length()).any(|place| !lines.text(*line, place).is_empty()))
    {
        let corner = lines.at(line, start);
        if heading::is_summary(grid.text(corner)) || heading::is_remark(grid.text(corner)) {
            selection.skipped.push((grid.span(corner), grid.text(corner).to_owned()));
            continue;
        }
        let last = places.iter().rposition(|place| !is_blank(lines.text(line, *place)));
        for (index, place) in places.iter().enumerate() {
            let (text, at) = (lines.text(line, *place), lines.at(line, *place));
            if grid.by_commas
                && text.len() > 1
                && text.starts_with('0')
                && text.bytes().all(|byte| byte.is_ascii_digit())
            {
                return Err(msg!("data-split-decimal", text = text).at(grid.span(at)));
            }
            // Under a heading row, a number past its last cell has no business there.
            let unheaded = |top: usize| {
                !label(places[0]).is_empty() && (*place..lines.length()).all(|p| lines.text(top, p).is_empty())
            };
            if !text.is_empty()
                && !lines.text(top.unwrap_or(line), places[places.len().min(2) - 1]).is_empty()
                && top.is_some_and(unheaded)
            {
                return Err(msg!("data-extra-cell", text = text).at(grid.span(at)));
            }
            keys.push(corner);
            readings.push(at);
            selection.trailing.push(last.is_some_and(|last| index > last));
        }
    }
    let own_unit = known_unit(label(start)).or(title_unit);
    let mut stated = places.iter().filter_map(|place| Some((known_unit(label(*place))?, *place)));
    let reading_unit = stated.next().map(|(unit, _)| unit);
    if let Some((first, (second, place))) =
        reading_unit.as_ref().and_then(|first| Some((first, stated.find(|(unit, _)| unit != first)?)))
    {
        let span = grid.span(lines.at(top.unwrap_or(0), place));
        return Err(msg!("data-two-units", first = first.text(), second = second.text()).at(span));
    }
    let alike = columns[key].unit == columns[reading].unit && columns[key].family == columns[reading].family;
    let reading_unit = reading_unit.or(own_unit.clone().filter(|_| alike));
    let heading = top.map_or(grid.origin, |top| grid.span(lines.at(top, start)));
    selection.columns[key] = Some(Picked { title: String::new(), heading, unit: own_unit, cells: keys });
    selection.columns[reading] = Some(Picked { title: String::new(), heading, unit: reading_unit, cells: readings });
    Ok(selection)
}

fn known_unit(text: &str) -> Option<Unit> {
    Unit::parse(heading::split(text).1?).filter(|unit| unit.is_known() && !unit.is_none())
}

/// The heading line, if there is one, and the first line of readings.
fn heading_line(lines: &Lines) -> Result<(Option<usize>, usize)> {
    let most = (0..lines.count()).map(|line| lines.numbers(line).count()).max().unwrap_or(0);
    let mut top = None;
    for line in 0..lines.count() {
        let Some(place) = (0..lines.length()).find(|place| !lines.text(line, *place).is_empty()) else { continue };
        let (corner, count) = (lines.text(line, place), lines.numbers(line).count());
        let value = |text: &str| Numeral::scan(text).and_then(|numeral| numeral.value()).map(|number| number.get());
        let counts_up = lines.numbers(line).zip(1..).all(|(text, expected)| value(text) == Some(f64::from(expected)));
        let corner_blank = || place > 0 && (line..lines.count()).any(|below| is_number(lines.text(below, place - 1)));
        if is_number(corner) && !(counts_up && count > 1 && top.is_none() && corner_blank()) {
            return Ok((top, line));
        }
        // A line of readings whose reference value is mistyped must not pass for a title.
        if !counts_up && (count + 1 >= most || corner.len() < 12 && corner.contains(|l: char| l.is_ascii_digit())) {
            return Err(msg!("data-not-number", text = corner).at(lines.grid.span(lines.at(line, place))));
        }
        top = Some(line);
    }
    Ok((top, lines.count()))
}
