//! The map of a sheet: its tables, and a role for every filled cell. Columns are read from the map, never from the grid.
//!
//! `search` finds where a table starts, and `heading` its stack of levels. `bind` says which columns are the method's,
//! by `names` and by the evidence that `readings` weighs on a `sample`. `body` walks down the rows, which `lines` and
//! `lengths` judge one by one.

mod bind;
mod binding;
mod body;
mod heading;
mod lengths;
mod lines;
mod missing;
mod names;
mod readings;
mod request;
mod sample;
mod search;
mod spellings;
mod view;

pub use binding::{Binding, Evidence, Lane};
pub use heading::Heading;
pub use names::naming;
pub use request::{Names, Request};
pub use view::{At, View};

use super::grid::{Cut, Grid, Position};
use super::words;
use crate::diagnostic::{Faults, Result, msg};
use crate::programme::Layout;
use body::{Body, Sequel};
use lengths::Lengths;
use lines::Columns;
use missing::Miss;
use sample::Sample;
use std::rc::Rc;

const MOST_TABLES: usize = 1000;

/// A table that has the method's columns.
pub struct Found<'a> {
    pub view: View<'a>,
    pub heading: Rc<Heading>,
    pub binding: Rc<Binding>,
    pub body: Body,
    /// The title over it, which in a turned table is outside its view.
    pub title: Option<Position>,
}

pub struct Map<'a> {
    /// The whole sheet, row by row.
    pub sheet: View<'a>,
    pub tables: Vec<Found<'a>>,
    /// Why there is none.
    miss: Option<Miss>,
}

impl Found<'_> {
    /// The first and the last row of the grid that it takes, from its heading on.
    pub fn extent(&self) -> [u32; 2] {
        let (view, is_first) = (&self.view, self.body.start == self.heading.end);
        match view.is_turned() {
            true => [0, view.width(0) - 1].map(|column| view.position((0, column)).0),
            false => [if is_first { self.heading.start() } else { self.body.start }, self.body.end.saturating_sub(1)],
        }
    }

    /// Whether it only sums up another table, as loggers do above their readings: each row has a name of its own.
    fn is_summary_block(&self) -> bool {
        let (view, taken) = (&self.view, self.binding.taken());
        let is_named = |row: &u32| {
            view.lead(*row)
                .is_some_and(|lead| view.is_word(lead) && !view.starts_with_digit(lead) && !taken.contains(&lead.1))
        };
        let is_spoilt = |row: &u32| taken.iter().any(|column| view.is_word((*row, *column)));
        let has_summary = self.body.skipped.iter().any(|at| words::is_summary(view.text(*at)));
        self.body.rows.iter().all(is_named)
            && (self.body.rows.is_empty() || has_summary || self.body.rows.iter().any(is_spoilt))
    }

    /// Whether it has its checkpoints at most, and nothing in the cells of readings.
    pub fn is_blank_form(&self, request: &Request) -> bool {
        let keys = self.binding.columns(request.key());
        let columns: Vec<u32> =
            self.binding.taken().into_iter().filter(|column| !keys.contains(column)).take(50).collect();
        self.body
            .rows
            .iter()
            .take(1000)
            .all(|row| columns.iter().all(|column| self.view.nature((*row, *column)).is_blank()))
    }

    /// Whether any row has a number in each of its first columns.
    pub fn has_readings(&self) -> bool {
        let taken = self.binding.taken();
        self.body.rows.iter().take(1000).any(|row| {
            taken.iter().take(50).filter(|column| self.view.is_number((*row, **column))).count() >= taken.len().min(2)
        })
    }
}

impl<'a> Map<'a> {
    pub fn of(grid: &'a Grid, request: &Request) -> Map<'a> {
        let sheet = View::of(grid, request.has_own_units());
        let mut map = Map { sheet: sheet.clone(), tables: Vec::new(), miss: None };
        let searched = match request.keys.layout {
            Layout::Columns => map.add_turned(request),
            _ => map.add_tables(&sheet, request),
        };
        if let Err(faults) = searched {
            map.miss = Some(Miss::refusal(faults));
        }
        if map.tables.iter().any(|table| !table.is_summary_block()) {
            map.tables.retain(|table| !table.is_summary_block());
        } else {
            map.tables.truncate(1);
        }
        map
    }

    fn add_turned(&mut self, request: &Request) -> Result<()> {
        let (sheet, mut floor) = (self.sheet.clone(), 0);
        for block in search::blocks(&sheet, request)?.iter().take(MOST_TABLES) {
            let known = self.tables.len();
            let outcome = self.add_tables(&sheet.turned(block), request);
            let above = (floor..block[0]).rfind(|row| !sheet.is_idle(*row));
            self.tables[known..].iter_mut().for_each(|table| table.title = above.and_then(|row| sheet.lead(row)));
            if known == 0 {
                outcome?;
            } else {
                // A line of results under the table is no table.
                self.tables.truncate(if self.tables[known..].iter().all(Found::has_readings) {
                    self.tables.len()
                } else {
                    known
                });
            }
            floor = block[block.len() - 1] + 1;
        }
        if self.tables.is_empty() { self.add_tables(&sheet, request) } else { Ok(()) }
    }

    fn add_tables(&mut self, view: &View<'a>, request: &Request) -> Result<()> {
        let mut from = 0;
        while self.tables.len() < MOST_TABLES && (from < view.height || from == 0) {
            let Some((heading, binding)) = self.next_heading(view, request, from)? else { break };
            let known = self.tables.len();
            let end = self.add_sections(view, request, heading, binding);
            if from > 0 && !request.goes_by_names() && !self.tables[known..].iter().any(Found::has_readings) {
                self.tables.truncate(known);
            }
            from = end.max(from + 1);
        }
        Ok(())
    }

    fn next_heading(&mut self, view: &View, request: &Request, from: u32) -> Result<Option<(Heading, Binding)>> {
        let mut bound = |heading: Heading| {
            let binding = bind::bind(
                view,
                request,
                &heading,
                &Sample::under(view, heading.end, request.keys.layout != Layout::Long),
            );
            match Miss::of(view, request, &heading, &binding) {
                None => return Some((heading, binding)),
                Some(miss) if self.miss.as_ref().is_none_or(|known| miss.is_nearer_than(known)) => {
                    self.miss = Some(miss)
                }
                Some(_) => {}
            }
            None
        };
        if !request.goes_by_names() {
            return Ok(search::by_shape(view, request, from)?
                .or((view.height == 0).then(|| Heading::none(0)))
                .and_then(bound));
        }
        let found = search::by_names(view, request, from).find_map(&mut bound);
        // Rows in the programme may go without a heading, in the method's order of columns. A file may not.
        let required = request.wanted.iter().filter(|wanted| wanted.column.required).count() as u32;
        let is_bare =
            view.height == 0 || view.grid.cut == Cut::Inline && view.has_numbers(0) && view.width(0) == required;
        Ok(found.or_else(|| (from == 0 && is_bare).then(|| Heading::none(0)).and_then(bound)))
    }

    /// Adds the tables under one heading, and returns the row after them.
    fn add_sections(&mut self, view: &View<'a>, request: &Request, heading: Heading, binding: Binding) -> u32 {
        let (heading, binding) = (Rc::new(heading), Rc::new(binding));
        let sample = Sample::under(view, heading.end, false);
        let columns = Columns::new(view, request, &heading, &binding, &sample);
        let mut lengths = Lengths::new(view, request, &heading, &binding, &sample, columns.numeric.clone());
        let mut start = heading.end;
        loop {
            let mut body = Body::under(&columns, &mut lengths, start);
            if let Err(shifted) = lengths.refuse_row_names(&sample) {
                body.faults = shifted;
            }
            let (end, sequel, title) = (body.end, body.sequel, heading.title.map(|at| view.position(at)));
            self.tables.push(Found {
                view: view.clone(),
                heading: heading.clone(),
                binding: binding.clone(),
                body,
                title,
            });
            if sequel != Sequel::Section || self.tables.len() >= MOST_TABLES {
                return end;
            }
            start = end;
        }
    }

    /// Whether the sheet has no table only because a heading is misspelt.
    pub fn is_near_miss(&self) -> bool {
        self.tables.is_empty() && self.miss.as_ref().is_some_and(|miss| miss.is_misspelt)
    }

    /// The table that the programme means.
    pub fn chosen(&self, request: &Request) -> Result<&Found<'a>> {
        let place = |table: &Found| self.sheet.lead(table.extent()[0]).unwrap_or((table.extent()[0], 0));
        match (&request.keys.table, &self.tables[..]) {
            (_, []) => Err(self
                .miss
                .as_ref()
                .map_or_else(|| missing::unnamed(&self.sheet, request), |miss| Faults(miss.faults.0.clone()))),
            (Some(number), all) => {
                let chosen = (number.value as usize).checked_sub(1).and_then(|index| all.get(index));
                chosen.ok_or_else(|| {
                    msg!("data-no-such-table", number = number.value as usize, count = all.len()).at(number.span)
                })
            }
            (None, [only]) => Ok(only),
            (None, all @ [_, second, ..]) => {
                let places: Vec<String> = all.iter().take(10).map(|table| self.sheet.address(place(table))).collect();
                Err(msg!("data-several-tables", count = all.len(), places = places).at(self.sheet.span(place(second))))
            }
        }
    }
}
