//! The `long` layout: named columns, and a reading in each row.

use super::grid::{Grid, Nature, is_blank, is_number};
use super::{Column, Doubt, Kind, Picked, Selection, heading};
use crate::diagnostic::{Faults, Result, msg, nearest, skeleton, suggestion};
use crate::programme::DataKeys;
use crate::quantity::Unit;
use crate::source::limits;

const HEADING_WITHIN: u32 = 300;

/// For each column that the method wants, the cells of a row that name it.
type Matches = Vec<Vec<u32>>;

fn matches(grid: &Grid, row: u32, wanted: &[Vec<&str>]) -> Matches {
    let words = grid.filled(row).filter(|(_, text)| text.len() < 400 && !is_number(text)).take(2000);
    let cells: Vec<(u32, [&str; 2])> = words.map(|(column, text)| (column, [text, heading::split(text).0])).collect();
    if cells.is_empty() {
        return vec![Vec::new(); wanted.len()];
    }
    let find = |same: &dyn Fn(&str) -> bool| -> Vec<u32> {
        cells
            .iter()
            .filter(|(_, spellings)| spellings.iter().any(|name| same(name)))
            .map(|(column, _)| *column)
            .collect()
    };
    // `t` and `T` may both be columns, so a heading spelt exactly belongs to that column alone.
    let exact: Matches = wanted.iter().map(|names| find(&|name| name == names[0])).collect();
    let loose = wanted.iter().zip(&exact).map(|(names, own)| {
        let skeletons: Vec<String> = names.iter().map(|name| skeleton(name)).collect();
        let mut found = find(&|name| !name.is_empty() && skeletons.contains(&skeleton(name)));
        found.retain(|column| !exact.iter().flatten().any(|taken| taken == column));
        if own.is_empty() { found } else { own.clone() }
    });
    loose.collect()
}

struct Header {
    /// None for inline rows without a heading.
    row: Option<u32>,
    columns: Vec<Option<u32>>,
}

fn header(grid: &Grid, keys: &DataKeys, columns: &[Column]) -> Result<Header> {
    let names_of = |column: &'_ Column| keys.columns.get(&column.name);
    let wanted: Vec<Vec<&str>> = columns
        .iter()
        .map(|column| names_of(column).map_or_else(|| heading::names(&column.name), |own| vec![own]))
        .collect();
    let needed = |index: usize| columns[index].required || names_of(&columns[index]).is_some();
    let score = |found: &Matches| {
        let missing = (0..columns.len()).filter(|index| needed(*index) && found[*index].is_empty()).count();
        (missing, found.iter().filter(|cells| cells.is_empty()).count())
    };
    let rows = (0..grid.height().min(HEADING_WITHIN)).map(|row| (row, matches(grid, row, &wanted)));
    let named = rows.filter(|(_, found)| found.iter().any(|cells| !cells.is_empty()));
    let Some((row, mut found)) = named.min_by_key(|(_, found)| score(found)) else {
        return headless(grid, columns, &wanted);
    };
    for index in (0..columns.len()).filter(|index| columns[*index].incidental && !needed(*index)) {
        let claimed = |cell: &u32| found.iter().flatten().filter(|own| *own == cell).count() > 1;
        if found[index].len() > 1 || found[index].iter().any(claimed) {
            found[index].clear();
        }
    }
    let (mut faults, mut taken) = (Faults::default(), Vec::new());
    for (index, cells) in found.iter().enumerate() {
        match cells.as_slice() {
            [] if needed(index) => faults.add(missing(grid, row, &columns[index], wanted[index][0])),
            [first, second, ..] => {
                let (first, second, span) =
                    (grid.text((row, *first)), grid.text((row, *second)), grid.span((row, *second)));
                faults.add(msg!("data-twice", name = &columns[index].name, first = first, second = second).at(span));
            }
            [only] if taken.contains(only) => {
                faults.add(msg!("data-shared-heading", text = grid.text((row, *only))).at(grid.span((row, *only))));
            }
            cells => taken.extend(cells),
        }
    }
    faults.or(Header { row: Some(row), columns: found.iter().map(|cells| cells.first().copied()).collect() })
}

fn missing(grid: &Grid, row: u32, column: &Column, heading: &str) -> Faults {
    let present: Vec<&str> = grid.filled(row).map(|(_, text)| heading::split(text).0).take(40).collect();
    let remedy = suggestion(heading, present);
    msg!("data-no-column", heading = heading, name = &column.name, remedy = remedy).at(grid.span((row, 0)))
}

/// Inline rows may go without a heading, in the method's order of columns. A file may not.
fn headless(grid: &Grid, columns: &[Column], wanted: &[Vec<&str>]) -> Result<Header> {
    let required = columns.iter().filter(|column| column.required).count() as u32;
    let first =
        (0..grid.height()).find(|row| grid.filled(*row).any(|(_, text)| is_number(text)) && !grid.is_idle(*row));
    if grid.is_inline() && (grid.height() == 0 || first == Some(0) && grid.width(0) == required) || grid.height() == 0 {
        let mut places = 0..;
        return Ok(Header {
            row: None,
            columns: columns.iter().map(|column| column.required.then(|| places.next())?).collect(),
        });
    }
    let above = (0..first.unwrap_or(grid.height())).rfind(|row| !grid.is_idle(*row));
    let index = columns.iter().position(|column| column.required).unwrap_or(0);
    match above.zip(columns.get(index)) {
        Some((row, column)) => Err(missing(grid, row, column, wanted[index][0])),
        None => {
            let names: Vec<&str> =
                columns.iter().filter(|c| c.required || required == 0).map(|c| c.name.as_str()).collect();
            Err(msg!("data-no-heading", names = names).at(grid.span((first.unwrap_or(0), 0))))
        }
    }
}

pub fn select(grid: &Grid, keys: &DataKeys, columns: &[Column]) -> Result<Selection> {
    let header = header(grid, keys, columns)?;
    let mut selection = Selection::default();
    let used: Vec<(u32, &Column)> = header
        .columns
        .iter()
        .zip(columns)
        .filter(|(_, column)| !column.incidental)
        .filter_map(|(at, column)| Some(((*at)?, column)))
        .collect();
    let mut next = header.row.map_or(0, |row| row + 1);
    let units_row = (next..grid.height())
        .find(|row| !grid.is_idle(*row))
        .filter(|row| header.row.is_some() && is_units(grid, *row, &used));
    next = units_row.map_or(next, |row| row + 1);
    let rows = body(grid, &header, &used, next, &mut selection)?;
    for (at, column) in header.columns.iter().zip(columns) {
        let picked = at.map(|at| {
            let heading = header.row.map_or(grid.origin, |row| grid.span((row, at)));
            let text = header.row.map_or("", |row| grid.text((row, at)));
            // A mapped heading may have a comma or brackets in it that are no unit.
            let whole = keys.columns.get(&column.name).is_some_and(|own| skeleton(own) == skeleton(text));
            let unit = match heading::split(text).1.filter(|_| column.kind != Kind::Label) {
                Some(unit) if whole => Unit::parse(unit).filter(Unit::is_known),
                Some(unit) => Some(Unit::parse(unit).ok_or_else(|| msg!("unit-malformed", text = unit).at(heading))?),
                None => None,
            };
            if whole
                && unit.is_none()
                && units_row.is_none()
                && let Some(own) = unmarked_unit(text, column)
            {
                return Err(msg!("data-unit-unmarked", text = text, unit = own.text()).at(heading));
            }
            let below = units_row.and_then(|row| heading::lone_unit(grid.text((row, at))));
            if let (Some(unit), Some(below)) = (&unit, &below)
                && unit.factor_to(below).is_none_or(|factor| factor.get() != 1.0)
            {
                return Err(msg!("data-two-units", first = unit.text(), second = below.text()).at(heading));
            }
            Ok(Picked {
                heading,
                title: text.to_owned(),
                unit: unit.or(below),
                cells: rows.iter().map(|row| (*row, at)).collect(),
            })
        });
        selection.columns.push(picked.transpose()?);
    }
    if let Some(row) = header.row {
        if let Some(first) = rows.first().filter(|first| numbers_columns(grid, row, **first)) {
            selection.doubtful.push((grid.span((*first, 0)), Doubt::Numbering));
        }
        unused_columns(grid, row, &header, columns, &rows, &mut selection)?;
    }
    Ok(selection)
}

/// The last word of a heading such as `U мВ`, if taking it for a unit would change the numbers.
fn unmarked_unit(heading: &str, column: &Column) -> Option<Unit> {
    let unit = Unit::parse(heading.rsplit_once(' ')?.1).filter(|unit| !unit.is_dimensionless())?;
    (unit.factor_to(&column.unit)?.get() != 1.0).then_some(unit)
}

/// Whether a file's row reads 1, 2, 3 under the whole of the heading at `top`.
fn numbers_columns(grid: &Grid, top: u32, row: u32) -> bool {
    let count = grid.filled(row).zip(1..).take_while(|((_, text), place)| *text == place.to_string()).count();
    count > 1 && count == grid.filled(top).count() && !grid.is_inline()
}

fn is_units(grid: &Grid, row: u32, used: &[(u32, &Column)]) -> bool {
    let numeric = used.iter().filter(|(_, column)| column.kind != Kind::Label);
    let mut cells =
        numeric.map(|(at, column)| (grid.text((row, *at)), column)).filter(|(text, _)| !is_blank(text)).peekable();
    // A dash stands for «no unit» there, and a whole row of dashes is no reading.
    let dashes = used.len() > 1
        && used.iter().all(|(at, _)| is_blank(grid.text((row, *at))) && !grid.text((row, *at)).is_empty());
    (dashes || cells.peek().is_some())
        && cells.all(|(text, column)| {
            let fits =
                |unit: Unit| unit.is_known() || unit.factor_to(&column.unit).is_some() || text.starts_with(['[', '(']);
            !is_number(text) && heading::lone_unit(text).is_some_and(fits)
        })
}

/// The rows that hold readings.
fn body(
    grid: &Grid,
    header: &Header,
    used: &[(u32, &Column)],
    first: u32,
    selection: &mut Selection,
) -> Result<Vec<u32>> {
    let named = header.row.and_then(|row| grid.filled(row).last()).map_or(used.len() as u32, |(column, _)| column + 1);
    let numeric: Vec<u32> = used.iter().filter(|(_, column)| column.kind != Kind::Label).map(|(at, _)| *at).collect();
    let has_digit = |row: u32| numeric.iter().any(|at| grid.text((row, *at)).contains(|l: char| l.is_ascii_digit()));
    let label = |row: u32| {
        grid.filled(row).next().filter(|(at, text)| {
            heading::is_summary(text)
                && !used
                    .iter()
                    .any(|(own, column)| own == at && column.kind == Kind::Label && column.name != "checkpoint")
        })
    };
    let last = (first..grid.height()).rfind(|row| has_digit(*row) && !grid.is_idle(*row) && label(*row).is_none());
    let (mut rows, mut faults) = (Vec::new(), Faults::default());
    for row in (first..grid.height()).filter(|row| !grid.is_idle(*row)) {
        let text = |at: u32| grid.text((row, at));
        let after_table = last.is_some_and(|last| row > last);
        let words_only = || grid.filled(row).all(|(_, text)| !is_number(text));
        let keyless = || used.iter().any(|(at, column)| column.kind == Kind::Key && text(*at).is_empty());
        let stray = || {
            grid.filled(row).find(|(at, text)| *at >= named && (grid.by_commas || grid.by_spaces || is_number(text)))
        };
        if header.row.is_some_and(|top| used.iter().all(|(at, _)| text(*at) == grid.text((top, *at)))) {
            continue;
        } else if let Some((at, label)) = label(row) {
            // Beside a full row in mid-table, «min» or «среднее» may well be the name of a level.
            if !after_table && !numeric.contains(&at) && !keyless() {
                faults.add(msg!("data-doubtful-total", text = label).at(grid.span((row, at))));
            }
            selection.skipped.push((grid.span((row, at)), label.to_owned()));
        } else if let Some(at) = numeric.iter().find(|at| grid.nature((row, **at)) == Nature::Total) {
            selection.skipped.push((grid.span((row, *at)), text(*at).to_owned()));
        } else if after_table && words_only() && is_footer(grid, row, used) {
            selection.skipped.extend(grid.filled(row).next().map(|(at, text)| (grid.span((row, at)), text.to_owned())));
        } else if let Some((at, extra)) = stray() {
            let key = if grid.by_commas { "data-split-decimal" } else { "data-extra-cell" };
            faults.add(msg!(key, text = extra).at(grid.span((row, at))));
        } else if grid.by_spaces && grid.width(row) < named && grid.width(row) > 1 {
            faults.add(msg!("data-short-row").at(grid.span((row, 0))));
        } else if let Some(at) = header.row.and_then(|top| split_decimal(grid, top, row, &numeric)) {
            faults.add(msg!("data-split-decimal", text = text(at)).at(grid.span((row, at))));
        } else if used.iter().any(|(at, _)| !text(*at).is_empty() || grid.nature((row, *at)) != Nature::Text)
            || !words_only()
        {
            rows.push(row);
        }
        if faults.0.len() >= limits::FAULTS_IN_TABLE {
            break;
        }
    }
    faults.or(rows)
}

/// A line such as «Измерения выполнил …» under the table. One short word in a reading's place is not that.
fn is_footer(grid: &Grid, row: u32, used: &[(u32, &Column)]) -> bool {
    grid.filled(row).next().is_some_and(|(at, text)| {
        let reading = used.iter().any(|(own, column)| *own == at && column.kind != Kind::Key);
        grid.nature((row, at)) == Nature::Text
            && text.starts_with(char::is_alphabetic)
            && (!reading || text.contains([' ', ':']))
    })
}

/// Under a comma separator, `2,01` may spill into a column of remarks and leave a plausible row behind.
fn split_decimal(grid: &Grid, top: u32, row: u32, numeric: &[u32]) -> Option<u32> {
    let digits = |at: u32| {
        Some(grid.text((row, at)))
            .filter(|text| !text.is_empty() && text.trim_start_matches('-').bytes().all(|b| b.is_ascii_digit()))
    };
    let spills = |at: &u32| {
        let suspect = |next: &str| {
            let longer = grid.width(row) > grid.width(top) && !numeric.contains(&(at + 1));
            longer || heading::is_remark(grid.text((top, at + 1))) && next.len() < 6
        };
        digits(*at).is_some() && digits(at + 1).is_some_and(suspect)
    };
    grid.by_commas.then(|| numeric.iter().copied().find(spills).map(|at| at + 1))?
}

/// Looks at the columns that nobody asked for, in case one of them matters.
fn unused_columns(
    grid: &Grid,
    top: u32,
    header: &Header,
    columns: &[Column],
    rows: &[u32],
    selection: &mut Selection,
) -> Result<()> {
    let absent = columns
        .iter()
        .zip(&header.columns)
        .filter(|(column, at)| at.is_none() && !column.incidental)
        .map(|(column, _)| column.name.as_str());
    let absent: Vec<&str> = absent.filter(|name| name.len() > 3).collect();
    for (at, text) in grid.filled(top).filter(|(at, _)| !header.columns.contains(&Some(*at))) {
        let (name, cell) = (heading::split(text).0, |row: &u32| grid.text((*row, at)));
        let unnumbered = skeleton(name.trim_end_matches(|letter: char| !letter.is_alphabetic()));
        let more_readings = heading::names("reading").iter().any(|own| skeleton(own) == unnumbered);
        let twin = (more_readings && columns.iter().any(|column| column.name == "reading")).then_some("reading");
        let doubt = match nearest(name, absent.iter().copied()).or(twin) {
            Some(name) => Some(msg!("warning-column-ignored", text = text, name = name)),
            None if heading::divides_readings(text) && rows.iter().any(|row| cell(row) != cell(&rows[0])) => {
                Some(msg!("warning-column-pooled", text = text))
            }
            None => None,
        };
        selection.doubtful.extend(doubt.map(|doubt| (grid.span((top, at)), Doubt::Column(doubt))));
        if !heading::is_unit_column(text) {
            continue;
        }
        let nearest = (0..columns.len()).filter(|index| columns[*index].kind != Kind::Label);
        let nearest = nearest
            .filter_map(|index| Some((header.columns[index]?, index)))
            .min_by_key(|(own, _)| (*own > at, own.abs_diff(at)));
        let Some((_, index)) = nearest else { continue };
        let read_in =
            selection.columns[index].as_ref().and_then(|picked| picked.unit.as_ref()).unwrap_or(&columns[index].unit);
        let mut seen = read_in.text();
        for row in rows {
            let written = grid.text((*row, at));
            let same = || {
                Unit::parse(written).and_then(|unit| unit.factor_to(read_in)).is_some_and(|factor| factor.get() == 1.0)
            };
            if !(written.is_empty() || written == seen || seen.is_empty() || same()) {
                return Err(msg!("data-two-units", first = seen, second = written).at(grid.span((*row, at))));
            }
            seen = if written.is_empty() { seen } else { written };
        }
    }
    Ok(())
}
