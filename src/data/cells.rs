//! Reads the selected cells, row by row, into the table that the method gets.

use super::grid::Cut;
use super::map::{At, Lane, Request, View};
use super::marks::Marks;
use super::numbers::Reader;
use super::selection::Selection;
use super::{Blank, Doubt, Kind, Series, Table, totals, units};
use crate::diagnostic::{Faults, Result, all, msg};
use crate::programme::{Layout, Located};
use crate::quantity::{Mark, Numeral, Unit};
use crate::source::limits;

/// One of the method's columns while it is read.
struct Feed<'a> {
    reader: Reader<'a>,
    lanes: &'a [Lane],
    /// The last filled cell of a key, for `fill_down`.
    above: Option<At>,
}

struct Reading<'a> {
    selection: &'a Selection<'a>,
    request: &'a Request<'a>,
    view: &'a View<'a>,
    feeds: Vec<Feed<'a>>,
    /// The column `direction`, where headings or titles give it.
    strokes: Option<Series>,
    marks: Marks,
    table: Table,
    faults: Faults,
}

/// The cells of some lanes, row by row.
fn cells_of<'a>(rows: &'a [u32], lanes: &'a [Lane]) -> impl Iterator<Item = At> + 'a {
    rows.iter().flat_map(move |row| lanes.iter().map(move |lane| (*row, lane.column)))
}

/// The unit that a column states: in its heading, or, if it is a known one, in every cell.
fn stated_unit(selection: &Selection, wanted: usize) -> Option<Unit> {
    let (view, lanes) = (&selection.table.view, &selection.table.binding.lanes[wanted]);
    selection.units[wanted].iter().find_map(|own| own.unit.clone()).or_else(|| {
        let suffix = |at: At| Numeral::scan(view.text(at)).map_or("", |numeral| numeral.rest);
        let mut filled = cells_of(&selection.rows, lanes).filter(|at| !view.nature(*at).is_blank()).map(suffix);
        let first = units::known(filled.next()?)?;
        filled.all(|suffix| !suffix.is_empty()).then_some(first)
    })
}

fn feeds<'a>(selection: &'a Selection, request: &'a Request, marks: &mut Marks) -> Result<Vec<Feed<'a>>> {
    let (view, heading, lanes) = (&selection.table.view, &selection.table.heading, &selection.table.binding.lanes);
    let present: Vec<usize> = (0..lanes.len()).filter(|wanted| !lanes[*wanted].is_empty()).collect();
    let column = |wanted: usize| request.wanted[wanted].column;
    let stated: Vec<Option<Unit>> =
        (0..lanes.len()).map(|wanted| stated_unit(selection, wanted).filter(|_| column(wanted).is_numeric())).collect();
    all(present.iter().map(|wanted| {
        let (own, lanes) = (column(*wanted), &lanes[*wanted]);
        let kin = present.iter().filter(|other| column(**other).unit.is_none() && column(**other).family == own.family);
        let of_family = || kin.filter_map(|other| stated[*other].clone()).next().unwrap_or_default();
        let unit = if own.unit.is_none() { of_family() } else { own.unit.clone() };

        let span = if heading.rows.is_empty() { view.grid.origin } else { view.span(heading.cell(lanes[0].column)) };
        let (title, recorded_unit) =
            (heading.spelt(view, lanes[0].column), stated[*wanted].clone().unwrap_or(unit.clone()));
        let series = Series {
            name: own.name.clone(),
            heading: Located::new(title, span),
            unit,
            recorded_unit,
            ..Series::default()
        };
        let mut reader = Reader::new(own, series, &selection.units[*wanted]).map_err(|why| why.at(span))?;
        for at in cells_of(&selection.rows, lanes).filter(|at| own.is_numeric() && !view.nature(*at).is_stored()) {
            Numeral::scan(view.text(at)).inspect(|numeral| marks.observe(numeral, &mut reader.sizes));
        }
        Ok(Feed { reader, lanes, above: None })
    }))
}

impl Feed<'_> {
    fn kind(&self) -> Kind {
        self.reader.column.kind
    }

    /// Its cell for one reading of a row. A key may be merged over several rows, or left blank under `fill_down`.
    fn cell(&mut self, view: &View, row: u32, place: usize, fill_down: bool) -> At {
        let at = (row, self.lanes[place.min(self.lanes.len() - 1)].column);
        if !matches!(self.kind(), Kind::Key | Kind::Label) {
            return at;
        }
        let at = view.corner(at);
        if view.nature(at).is_filled() {
            self.above = Some(at);
        }
        self.above.filter(|_| fill_down).unwrap_or(at)
    }
}

impl Reading<'_> {
    /// The blank cell that makes this reading a missing one, if there is any.
    fn gap(&self, cells: &[At]) -> Option<At> {
        let of =
            |kind: Kind| self.feeds.iter().zip(cells).filter(move |(feed, _)| feed.kind() == kind).map(|(_, at)| *at);
        let is_blank = |at: &At| self.view.nature(*at).is_blank();
        match of(Kind::Reading).next() {
            Some(_) => of(Kind::Reading).find(is_blank),
            None => of(Kind::Paired).next().filter(|_| of(Kind::Paired).all(|at| is_blank(&at))),
        }
    }

    fn take_gap(&mut self, gap: At, cells: &[At], place: usize, trailing: bool) {
        let view = self.view;
        let key = self
            .feeds
            .iter_mut()
            .zip(cells)
            .find(|(feed, at)| feed.kind() == Kind::Key && !view.nature(**at).is_blank());
        let key = key.map(|(feed, at)| {
            feed.reader.number(view, *at, place, &mut self.marks).map_err(|why| why.at(view.span(*at)))
        });
        let key = key.and_then(|key| self.faults.keep(key)).map(|key| key.get());
        self.table.blanks.push(Blank { span: view.span(gap), key, trailing });
    }

    fn take_reading(&mut self, cells: &[At], place: usize) {
        let view = self.view;
        for (feed, at) in self.feeds.iter_mut().zip(cells) {
            let (column, is_blank) = (feed.reader.column, view.nature(*at).is_blank());
            let outcome = match column.kind {
                Kind::Paired if is_blank => Err(msg!("data-unpaired", name = &column.name)),
                _ if is_blank && !column.incidental => Err(msg!("data-blank-key", name = &column.name)),
                Kind::Label => {
                    feed.reader.series.labels.push(Located::new(view.text(*at).to_owned(), view.span(*at)));
                    Ok(())
                }
                _ => feed
                    .reader
                    .number(view, *at, place, &mut self.marks)
                    .map(|datum| feed.reader.series.numbers.push(datum)),
            };
            if let Err(why) = outcome {
                self.faults.add(why.at(view.span(*at)));
            }
        }
        self.table.rows += 1;
    }

    fn take_stroke(&mut self, row: u32, lane: Option<&Lane>) {
        let Some(series) = &mut self.strokes else { return };
        let stroke =
            lane.and_then(|lane| lane.stroke).or(self.selection.stroke_of(row).map(|(at, stroke)| (stroke, at)));
        let (label, at) = stroke.map_or(("", (row, 0)), |(stroke, at)| (stroke.label(), at));
        series.labels.push(Located::new(label.to_owned(), self.view.span(at)));
    }

    fn take_rows(&mut self, readings: &[Lane]) {
        let (view, fill_down, mut cells) = (self.view, self.request.keys.fill_down, Vec::new());
        let mut passed = self.selection.table.body.rows.iter().filter(|_| fill_down);
        for row in &self.selection.rows {
            // A row that is not selected still lends its keys to the blank cells under it.
            for above in passed.by_ref().take_while(|above| *above < row) {
                self.feeds.iter_mut().for_each(|feed| _ = feed.cell(view, *above, 0, fill_down));
            }
            let last_filled = readings.iter().rposition(|lane| !view.nature((*row, lane.column)).is_blank());
            let only_stroke = self.selection.only_stroke;
            let is_taken =
                |place: &usize| only_stroke.is_none_or(|only| readings[*place].stroke.is_some_and(|own| own.0 == only));
            for place in (0..readings.len().max(1)).filter(is_taken) {
                cells.clear();
                cells.extend(self.feeds.iter_mut().map(|feed| feed.cell(view, *row, place, fill_down)));
                match self.gap(&cells) {
                    // A row may simply be shorter than the others.
                    Some(gap) => self.take_gap(gap, &cells, place, last_filled.is_some_and(|last| place > last)),
                    None => {
                        self.take_reading(&cells, place);
                        self.take_stroke(*row, readings.get(place));
                    }
                }
                if self.faults.0.len() >= limits::FAULTS_IN_TABLE {
                    return self.faults.add(msg!("data-more-faults").at(self.faults.0[self.faults.0.len() - 1].span));
                }
            }
        }
    }

    /// A comment that would fit as a row may be a reading that someone took out.
    fn take_commented(&mut self) {
        let (view, body) = (self.view, &self.selection.table.body);
        let key =
            self.feeds.iter().find(|feed| feed.kind() == Kind::Key).map(|feed| (feed.lanes[0].column, &feed.reader));
        for lead in &body.commented {
            let key = key.and_then(|(column, reader)| {
                let number = Numeral::scan(view.text((lead.0, column)).trim_start_matches(['#', '/', ' ']))?.value()?;
                Some(reader.in_unit(number))
            });
            self.table.blanks.push(Blank { span: view.span(*lead), key, trailing: false });
        }
    }
}

/// The table, and the decimal marks that were met.
pub fn read(selection: &Selection, request: &Request) -> Result<(Table, Vec<Mark>)> {
    let (view, lanes, keys) = (&selection.table.view, &selection.table.binding.lanes, request.keys);
    let readings = request.reading().map_or(&[][..], |reading| &lanes[reading]);
    let (count, columns) =
        (selection.rows.len() * readings.len().max(1), lanes.iter().filter(|own| !own.is_empty()).count());
    if count * columns > limits::NUMBERS {
        return Err(msg!("data-too-many-numbers", limit = limits::NUMBERS).at(view.grid.origin));
    }
    let mut marks = Marks::new(keys.decimal, view.grid.cut == Cut::Commas);
    let mut feeds = feeds(selection, request, &mut marks)?;
    feeds
        .iter_mut()
        .filter(|feed| feed.kind() != Kind::Label)
        .for_each(|feed| feed.reader.series.numbers.reserve_exact(count));

    let has_strokes = readings.iter().any(|lane| lane.stroke.is_some()) || !selection.table.body.strokes.is_empty();
    let direction = request.direction().filter(|direction| has_strokes && lanes[*direction].is_empty());
    let strokes = direction.map(|_| Series { name: "direction".to_owned(), ..Series::default() });
    let table = Table {
        skipped: selection.skipped.clone(),
        doubtful: selection.doubts.clone(),
        span: view.grid.origin,
        ..Table::default()
    };
    let mut reading = Reading { selection, request, view, feeds, strokes, marks, table, faults: Faults::default() };
    reading.take_rows(readings);
    reading.take_commented();

    let Reading { feeds, strokes, marks, mut table, faults, .. } = reading;
    faults.or(())?;
    for feed in &feeds {
        if let [Some(with), Some(without)] = feed.reader.formatted {
            let mixed = msg!("warning-unit-formats", first = view.address(with), second = view.address(without));
            table.doubtful.push((view.span(without), Doubt::Unit(mixed)));
        }
    }
    let kinds: Vec<Kind> = feeds.iter().map(Feed::kind).collect();
    table.series = feeds.into_iter().map(|feed| feed.reader.series).collect();
    // With `range` the user has said where the table ends.
    if keys.range.is_none() && view.grid.cut != Cut::Inline {
        totals::refuse_unlabelled(&table, &kinds, keys.layout == Layout::Long && readings.len() < 2)?;
    }
    table.series.extend(strokes);
    Ok((table, marks.seen))
}
