//! Reads the picked cells as numbers in the method's units.

use super::grid::{Grid, Nature, Position, is_blank};
use super::marks::{Marks, Sizes};
use super::{Blank, Column, Kind, Picked, Selection, Series, Table, totals};
use crate::diagnostic::{Faults, Message, Result, msg};
use crate::programme::{DataKeys, Datum, Located};
use crate::quantity::{Conversion, Decimal, Mark, Numeral, Unit};
use crate::source::limits;

/// One column while it is being read.
struct Reader<'a> {
    column: &'a Column,
    picked: Picked,
    sizes: Sizes,
    series: Series,
    /// For cells without a unit of their own.
    bare: Conversion,
    /// The last unit met in a cell, its conversion, and whether its digits are in the recorded unit.
    last: Option<(String, Conversion, bool)>,
}

fn cell_unit(grid: &Grid, at: Position) -> Option<Unit> {
    Unit::after_number(Numeral::scan(grid.text(at))?.rest)
}

/// The unit that the column states: in its heading, or, if it is a known one, in every cell.
fn stated_unit(grid: &Grid, picked: &Picked) -> Option<Unit> {
    let mut filled = picked.cells.iter().filter(|at| !is_blank(grid.text(**at)));
    picked.unit.clone().or_else(|| {
        let first = cell_unit(grid, *filled.next()?).filter(Unit::is_known)?;
        filled.all(|at| Numeral::scan(grid.text(*at)).is_some_and(|numeral| !numeral.rest.is_empty())).then_some(first)
    })
}

impl Reader<'_> {
    fn number(&mut self, grid: &Grid, at: Position, marks: &Marks, seen: &mut Vec<Mark>) -> Result<Datum, Message> {
        let text = grid.text(at);
        let not_number = || msg!("data-not-number", text = text);
        let numeral = match grid.nature(at) {
            Nature::Date => return Err(msg!("data-date", text = text)),
            Nature::Error => return Err(msg!("data-error-cell", text = text)),
            Nature::Uncomputed => return Err(msg!("data-uncomputed")),
            _ => Numeral::scan(text).ok_or_else(not_number)?,
        };
        let written = if grid.nature(at) == Nature::Text {
            let doubt = |[small, large]: [Decimal; 2]| {
                msg!("data-decimal-mark", text = text, small = small.get(), large = large.get())
            };
            let (number, mark) = marks.read(&numeral, self.sizes).map_err(doubt)?.ok_or_else(not_number)?;
            seen.extend(mark.filter(|mark| !seen.contains(mark)));
            number
        } else {
            numeral.read(Mark::Point).ok_or_else(not_number)?
        };
        let span = grid.span(at);
        if numeral.rest.is_empty() {
            return Ok(Datum { value: self.bare.apply(written.wide()), recorded: written, span });
        }
        let (conversion, same) = match &self.last {
            Some((known, conversion, same)) if known == numeral.rest => (*conversion, *same),
            _ => {
                let unit = Unit::after_number(numeral.rest).ok_or_else(not_number)?;
                let conversion = unit.conversion_to(&self.series.unit, self.column.reckoning).map_err(|why| {
                    // `4.О2` is a slip of the finger, not 4 of a unit.
                    let month = numeral.rest.chars().filter(|letter| letter.is_alphabetic()).count() == 3
                        && text.contains('.')
                        && !text.contains(' ');
                    if unit.is_known() {
                        why
                    } else if month {
                        msg!("data-date", text = text)
                    } else {
                        not_number()
                    }
                })?;
                let same = [0.0, 1.0]
                    .iter()
                    .all(|x| conversion.apply((*x).into()).get() == self.bare.apply((*x).into()).get());
                self.last = Some((numeral.rest.to_owned(), conversion, same));
                (conversion, same)
            }
        };
        let value = conversion.apply(written.wide());
        let noted = &mut self.series.own_units;
        if !same
            && self.column.kind == Kind::Key
            && noted.len() < limits::POINTS
            && noted.last().is_none_or(|(last, _)| *last != value.get())
        {
            noted.extend(Unit::after_number(numeral.rest).map(|unit| (value.get(), unit)));
        }
        let restated = || Decimal::from_f64(((value - self.bare.apply(0.0.into())) / self.bare.factor).get(), 15);
        Ok(Datum { value, recorded: if same { written } else { restated() }, span })
    }
}

fn readers<'a>(
    grid: &Grid,
    picked: Vec<Option<Picked>>,
    columns: &'a [Column],
    marks: &mut Marks,
) -> Result<Vec<Reader<'a>>> {
    let present: Vec<(&Column, Picked)> =
        columns.iter().zip(picked).filter_map(|(column, picked)| Some((column, picked?))).collect();
    let stated: Vec<Option<Unit>> = present
        .iter()
        .map(|(column, picked)| stated_unit(grid, picked).filter(|_| column.kind != Kind::Label))
        .collect();
    let family_unit = |family: &str| {
        let kin =
            present.iter().zip(&stated).filter(|((column, _), _)| column.unit.is_none() && column.family == family);
        kin.filter_map(|(_, unit)| unit.clone()).next().unwrap_or_default()
    };
    let units: Vec<Unit> = present
        .iter()
        .map(|(column, _)| if column.unit.is_none() { family_unit(&column.family) } else { column.unit.clone() })
        .collect();
    let readers = present.into_iter().zip(stated).zip(units).map(|(((column, picked), stated), unit)| {
        let recorded_unit = stated.unwrap_or_else(|| unit.clone());
        let bare = recorded_unit.conversion_to(&unit, column.reckoning).map_err(|why| why.at(picked.heading))?;
        let mut sizes = Sizes::default();
        for at in picked.cells.iter().filter(|at| column.kind != Kind::Label && grid.nature(**at) == Nature::Text) {
            Numeral::scan(grid.text(*at)).inspect(|numeral| marks.observe(numeral, &mut sizes));
        }
        let series = Series {
            name: column.name.clone(),
            heading: Located::new(picked.title.clone(), picked.heading),
            unit,
            recorded_unit,
            ..Series::default()
        };
        Ok(Reader { column, picked, sizes, series, bare, last: None })
    });
    crate::diagnostic::all(readers)
}

/// The table, and a word on its decimal mark.
pub fn read(
    grid: &Grid,
    selection: Selection,
    keys: &DataKeys,
    columns: &[Column],
) -> Result<(Table, Option<Message>)> {
    let mut marks = Marks::new(keys.decimal, grid.by_commas);
    let mut readers = readers(grid, selection.columns, columns, &mut marks)?;
    let height = readers.first().map_or(0, |reader| reader.picked.cells.len());
    if height * readers.len() > limits::NUMBERS {
        return Err(msg!("data-too-many-numbers", limit = limits::NUMBERS).at(grid.origin));
    }
    for reader in &mut readers {
        reader.series.numbers.reserve_exact(if reader.column.kind == Kind::Label { 0 } else { height });
        for row in (0..height).filter(|_| matches!(reader.column.kind, Kind::Key | Kind::Label)) {
            let cells = &mut reader.picked.cells;
            cells[row] = grid.corner(cells[row]);
            if keys.fill_down && row > 0 && grid.text(cells[row]).is_empty() {
                cells[row] = cells[row - 1];
            }
        }
    }
    let mut table =
        Table { skipped: selection.skipped, doubtful: selection.doubtful, span: grid.origin, ..Table::default() };
    let (mut faults, mut seen) = (Faults::default(), Vec::new());
    for row in 0..height {
        let blank = |reader: &Reader| {
            let at = reader.picked.cells[row];
            is_blank(grid.text(at)) && grid.nature(at) != Nature::Uncomputed
        };
        let unpaired = readers.iter().filter(|reader| reader.column.kind == Kind::Paired).all(blank);
        let gap = readers.iter().find(|r| {
            blank(r)
                && (r.column.kind == Kind::Reading
                    || r.column.kind == Kind::Paired && unpaired && !has_reading(&readers))
        });
        if let Some(gap) = gap.map(|reader| grid.span(reader.picked.cells[row])) {
            let key = readers.iter_mut().find(|reader| reader.column.kind == Kind::Key && !blank(reader));
            let key = key.map(|reader| {
                (reader.number(grid, reader.picked.cells[row], &marks, &mut seen), reader.picked.cells[row])
            });
            let key = key.and_then(|(datum, at)| faults.keep(datum.map_err(|why| why.at(grid.span(at)))));
            let trailing = selection.trailing.get(row).copied().unwrap_or(false);
            table.blanks.push(Blank { span: gap, key: key.map(|key| key.get()), trailing });
        } else {
            for reader in &mut readers {
                let at = reader.picked.cells[row];
                let outcome = match reader.column.kind {
                    Kind::Paired if blank(reader) => Err(msg!("data-unpaired", name = &reader.column.name)),
                    _ if blank(reader) && !reader.column.incidental => {
                        Err(msg!("data-blank-key", name = &reader.column.name))
                    }
                    Kind::Label => {
                        reader.series.labels.push(Located::new(grid.text(at).to_owned(), grid.span(at)));
                        Ok(())
                    }
                    _ => reader.number(grid, at, &marks, &mut seen).map(|datum| reader.series.numbers.push(datum)),
                };
                faults.keep(outcome.map_err(|why| why.at(grid.span(at))));
            }
            table.rows += 1;
        }
        if faults.0.len() >= limits::FAULTS_IN_TABLE {
            faults.add(msg!("data-more-faults").at(faults.0[faults.0.len() - 1].span));
            break;
        }
    }
    faults.or(())?;
    let kinds: Vec<Kind> = readers.iter().map(|reader| reader.column.kind).collect();
    table.series = readers.into_iter().map(|reader| reader.series).collect();
    // With `range` the user has said where the table ends.
    if keys.range.is_none() && !grid.is_inline() {
        totals::refuse_unlabelled(&table, &kinds, keys)?;
    }
    let marks: Vec<String> = seen.iter().map(|mark| mark.letter().to_string()).collect();
    Ok((table, (!marks.is_empty()).then(|| msg!("source-mark", mark = marks.join(" ")))))
}

fn has_reading(readers: &[Reader]) -> bool {
    readers.iter().any(|reader| reader.column.kind == Kind::Reading)
}
