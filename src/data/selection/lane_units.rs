//! The unit of each column that is taken, wherever the table states it.

use crate::data::map::{At, Evidence, Found, Lane, Request};
use crate::data::units::{self, Stated};
use crate::data::{Doubt, words};
use crate::diagnostic::{Result, Span, all, msg};
use crate::programme::Layout;
use crate::quantity::Unit;

#[derive(Clone, Default)]
pub struct LaneUnit {
    /// That of the numbers which have none in their own cells.
    pub unit: Option<Unit>,
    /// The programme states it, and that wins over a cell's format.
    pub is_chosen: bool,
    /// A column that gives each row its unit.
    pub column: Option<u32>,
}

struct Finder<'a> {
    table: &'a Found<'a>,
    request: &'a Request<'a>,
    wanted: usize,
    doubts: &'a mut Vec<(Span, Doubt)>,
}

impl Finder<'_> {
    fn unit(&self) -> &Unit {
        &self.request.wanted[self.wanted].column.unit
    }

    fn doubt(&mut self, span: Span, key: &'static str, heading: &str, unit: &str) {
        if self.doubts.iter().all(|(known, _)| *known != span) {
            let name = &self.request.wanted[self.wanted].column.name;
            self.doubts.push((span, Doubt::Unit(msg!(key, heading = heading, unit = unit, name = name))));
        }
    }

    /// Whether another heading of the row shows that what looks like a unit only tells columns apart: `I_A` and `I_B`.
    fn is_index(&self, at: At, unit: &Unit) -> bool {
        let (view, own) = (&self.table.view, self.table.view.text(at));
        let mut others =
            view.filled(at.0).take(200).filter(|column| *column != at.1).map(|column| view.text((at.0, column)));
        let Some((before, after)) = own.rsplit_once(unit.text()) else { return false };
        others.any(|other| {
            let Some(index) = other.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)) else {
                return false;
            };
            let is_other_letter = units::is_letter(unit)
                && after.is_empty()
                && before.ends_with(['_', ' '])
                && !before.contains(',')
                && index.chars().count() == 1
                && units::known(index).is_none_or(|other| !other.converts_to(unit));
            is_other_letter || units::antonym(unit) == Some(index)
        })
    }

    /// The lowest level that states one. A row of units must agree with the heading right above it.
    fn in_path(&mut self, lane: &Lane) -> Result<Option<Unit>> {
        let (view, wanted) = (&self.table.view, &self.request.wanted[self.wanted]);
        let path = self.table.heading.path(lane.column);
        let named_at = path.iter().rposition(|level| wanted.is_named_by(view.text(level.at)));
        let (mut found, mut doubtful): (Option<Unit>, Option<(Span, &str, String)>) = (None, None);
        for (depth, level) in path.iter().enumerate().rev().filter(|(_, level)| view.is_word(level.at)) {
            let (text, span, is_own) =
                (view.text(level.at), view.span(level.at), named_at.is_none_or(|named_at| depth >= named_at));
            let suits = |unit: &Unit| self.unit().is_none() || unit.converts_to(self.unit());
            let is_name = wanted.names().any(|names| names.is_whole(text));
            // `A` and `B` under one name may only tell its columns apart.
            let alone = units::alone(text, self.unit())
                .filter(|unit| !is_name && (suits(unit) || is_own && depth > 0 && !path[depth - 1].spans));
            let stated = match alone {
                Some(unit) => Stated::Unit(unit),
                None if named_at == Some(depth) => {
                    units::in_heading(text, self.unit(), is_name).map_err(|why| why.at(span))?
                }
                None if is_own => units::in_heading(text, self.unit(), true).map_err(|why| why.at(span))?,
                None => units::suiting(text, self.unit()).map_or(Stated::Nothing, Stated::Unit),
            };
            match (stated, &found) {
                (Stated::Unit(unit) | Stated::Likely(unit), _)
                    if text != unit.text() && self.is_index(level.at, &unit) => {}
                (Stated::Unit(unit), Some(lower)) if is_own && !level.spans && !unit.is_same_as(lower) => {
                    return Err(msg!("data-two-units", first = unit.text(), second = lower.text()).at(span));
                }
                (Stated::Unit(unit), None) => found = Some(unit),
                (Stated::Likely(unit), None) => {
                    if !unit.is_same_as(self.unit()) {
                        self.doubt(span, "warning-unit-likely", text, unit.text());
                    }
                    found = Some(unit);
                }
                (Stated::Doubtful(words), _) if named_at == Some(depth) || depth + 1 == path.len() => {
                    doubtful = Some((span, text, words))
                }
                _ => {}
            }
        }
        if let (None, Some((span, text, words))) = (&found, doubtful) {
            self.doubt(span, "warning-unit-unknown", text, &words);
        }
        Ok(found)
    }

    /// A title such as «Давление, кПа» gives the unit of all under it. One with a number in it speaks of something else.
    fn in_title(&mut self) -> Option<Unit> {
        let (grid, title) = (self.table.view.grid, self.table.title?);
        let (text, is_key) = (grid.text(title), Some(self.wanted) == self.request.key());
        let may_adopt = self.table.view.is_turned() && is_key || !self.unit().is_none();
        let unit = units::suiting(text, self.unit()).filter(|_| may_adopt)?;
        let is_of_other = words::is_derived(units::name(text))
            || units::name(text).contains(char::is_numeric) && !self.table.view.is_turned();
        if is_of_other && !unit.is_same_as(self.unit()) {
            self.doubt(grid.span(title), "warning-unit-in-title", text, unit.text());
        }
        (!is_of_other).then_some(unit)
    }

    /// With no heading, the comment right above the readings may be one: `# t, U (mV)`.
    fn in_comment(&self, lane: &Lane, rows: &[u32]) -> Option<Unit> {
        let (view, above) = (&self.table.view, rows.first()?.checked_sub(1)?);
        let is_heading =
            self.table.heading.rows.is_empty() && view.is_comment(above) && view.width(above) == view.width(above + 1);
        units::suiting(view.text((above, lane.column)), self.unit()).filter(|_| is_heading)
    }

    /// An instrument's settings may name a unit, `Vertical Units, mV`, without saying which column has it.
    fn note_preamble(&mut self) {
        let view = &self.table.view;
        let leads = (0..self.table.heading.end.min(200)).filter(|_| !view.is_turned()).filter_map(|row| view.lead(row));
        for lead in
            leads.filter(|lead| !self.table.heading.rows.contains(&lead.0) && words::mentions_units(view.text(*lead)))
        {
            let own = view.text(lead).rsplit_once([':', '=']).map(|(_, value)| value);
            let cells = view.filled(lead.0).skip(1).take(20).map(|column| view.text((lead.0, column)));
            let mut suiting =
                own.into_iter().chain(cells).filter_map(units::known).filter(|unit| unit.converts_to(self.unit()));
            if let Some(unit) = suiting.find(|unit| !unit.is_same_as(self.unit())) {
                self.doubt(view.span(lead), "warning-unit-in-title", view.text(lead), unit.text());
            }
        }
    }

    /// The column of units that belongs to a lane: the next one to its right, or else one headed so on its left.
    fn unit_column(&self, lane: &Lane, rows: &[u32], in_heading: Option<&Unit>) -> Option<u32> {
        let (view, heading, taken) = (&self.table.view, &self.table.heading, self.table.binding.taken());
        let is_free = |column: &u32| taken.binary_search(column).is_err();
        let is_headed = |column: &u32| heading.texts(view, *column).any(words::is_unit_column);
        let is_of_units = |column: &u32| {
            let suits = |row: &u32| {
                units::known(view.text((*row, *column)))
                    .is_some_and(|unit| self.unit().is_none() || unit.converts_to(self.unit()))
            };
            // Under a heading of its own, one letter may be a phase or a channel.
            let is_symbol = |row: &u32| {
                units::known(view.text((*row, *column)))
                    .is_some_and(|unit| !units::is_letter(&unit) && units::antonym(&unit).is_none())
            };
            let is_plain =
                || heading.path(*column).is_empty() || !self.unit().is_none() && rows.iter().take(1000).any(is_symbol);
            !rows.is_empty() && rows.iter().take(20).all(suits) && is_plain()
        };
        let next_numeric = taken.iter().find(|column| **column > lane.column).copied();
        let right = (lane.column + 1..next_numeric.unwrap_or(heading.width().max(lane.column + 2)))
            .take(10)
            .filter(is_free)
            .find(is_headed);
        // Columns of words, such as a journal's serial numbers and owners, may stand before it.
        let is_numeric = |wanted: &usize| self.request.wanted[*wanted].column.is_numeric();
        let numeric = (0..self.request.wanted.len())
            .filter(is_numeric)
            .flat_map(|wanted| self.table.binding.columns(Some(wanted)));
        let is_first =
            taken.first() == Some(&lane.column) || in_heading.is_none() && numeric.min() == Some(lane.column);
        let left = || (0..lane.column).rev().take(10).filter(is_free).find(is_headed).filter(|_| is_first);
        right.or(Some(lane.column + 1).filter(is_free).filter(is_of_units)).or_else(left)
    }

    fn of_lane(&mut self, lane: &Lane, rows: &[u32], is_last: bool) -> Result<LaneUnit> {
        if lane.unit.is_some() {
            return Ok(LaneUnit { unit: lane.unit.clone(), is_chosen: true, column: None });
        }
        let (view, in_path) = (&self.table.view, self.in_path(lane)?.or_else(|| self.in_comment(lane, rows)));
        let Some(column) = is_last.then(|| self.unit_column(lane, rows, in_path.as_ref())).flatten() else {
            return Ok(LaneUnit { unit: in_path, ..LaneUnit::default() });
        };
        // The rows may have different units, unless the heading has said one.
        let (mut first, mut seen) = (in_path.clone(), "");
        for at in rows.iter().map(|row| (*row, column)).filter(|at| !view.nature(*at).is_blank()) {
            if std::mem::replace(&mut seen, view.text(at)) == view.text(at) {
                continue;
            }
            let own = units::alone(seen, self.unit())
                .or(Unit::parse(seen))
                .ok_or_else(|| msg!("unit-malformed", text = seen).at(view.span(at)))?;
            if let Some(headed) = in_path.as_ref().filter(|headed| !headed.is_same_as(&own)) {
                return Err(msg!("data-two-units", first = headed.text(), second = seen).at(view.span(at)));
            }
            first.get_or_insert(own);
        }
        Ok(LaneUnit { unit: first, is_chosen: false, column: Some(column) })
    }
}

/// The units of the lanes of one of the method's columns.
pub fn of(
    table: &Found,
    request: &Request,
    wanted: usize,
    rows: &[u32],
    doubts: &mut Vec<(Span, Doubt)>,
) -> Result<Vec<LaneUnit>> {
    let lanes = &table.binding.lanes[wanted];
    if !request.wanted[wanted].column.is_numeric() || lanes.is_empty() {
        return Ok(vec![LaneUnit::default(); lanes.len()]);
    }
    let mut finder = Finder { table, request, wanted, doubts };
    let ends_run = |place: usize| lanes.get(place + 1).is_none_or(|next| next.column != lanes[place].column + 1);
    let mut found = all(lanes.iter().enumerate().map(|(place, lane)| finder.of_lane(lane, rows, ends_run(place))))?;

    // A unit that is stated once serves the readings beside it.
    let stated = found
        .iter()
        .zip(lanes)
        .find(|(own, lane)| own.unit.is_some() && (lane.evidence != Evidence::Chosen || !own.is_chosen));
    let shared = stated
        .map(|(own, _)| own.clone())
        .or_else(|| Some(LaneUnit { unit: Some(finder.in_title()?), ..LaneUnit::default() }));
    if shared.is_none() && found.iter().all(|own| own.unit.is_none()) {
        finder.note_preamble();
    }
    let is_listed = request.wanted[wanted].choices.len() > 1;
    for own in found.iter_mut().filter(|own| own.unit.is_none() && !is_listed) {
        *own = shared.clone().unwrap_or_default();
    }
    Ok(found)
}

/// Where a checkpoint has a row, the unit of its value is that of its readings. One column of units serves the whole row.
pub fn share(table: &Found, request: &Request, units: &mut [Vec<LaneUnit>]) {
    let (Some(key), Some(reading), true) = (request.key(), request.reading(), request.reads_its_key()) else { return };
    let is_numbered = table.binding.lanes[reading]
        .first()
        .is_some_and(|lane| matches!(lane.evidence, Evidence::Numbered | Evidence::Stroke));
    for (from, to) in [(key, reading), (reading, key)] {
        let lends = |own: &&LaneUnit| {
            own.column.is_some() || from == key && (request.keys.layout != Layout::Long || is_numbered)
        };
        if let Some(lent) = units[from].first().filter(lends).cloned() {
            units[to]
                .iter_mut()
                .filter(|own| own.unit.is_none())
                .for_each(|own| *own = LaneUnit { is_chosen: false, ..lent.clone() });
        }
    }
}
