//! Binds the method's columns to those of one table.

use super::binding::{Binding, Evidence, Lane};
use super::heading::Heading;
use super::names::{self, Candidate};
use super::readings::Jury;
use super::request::{Likeness, Request};
use super::sample::Sample;
use super::view::View;
use crate::data::grid::Cut;
use crate::data::words::{self, Stroke};
use crate::data::{Doubt, Kind, units};
use crate::diagnostic::{msg, skeleton};
use crate::programme::Layout;
use std::collections::{BTreeMap, BTreeSet};

struct Binder<'a> {
    jury: Jury<'a>,
    binding: Binding,
}

pub fn bind(view: &View, request: &Request, heading: &Heading, sample: &Sample) -> Binding {
    let mut candidates = names::candidates(view, request, heading);
    let readings = request.reading().map(|reading| std::mem::take(&mut candidates[reading])).unwrap_or_default();
    let binding = Binding { lanes: vec![Vec::new(); candidates.len()], ..Binding::default() };
    let mut binder = Binder { jury: Jury { view, request, heading, sample }, binding };

    candidates.iter().enumerate().for_each(|(wanted, found)| binder.take_single(wanted, found));
    if request.keys.layout == Layout::Long {
        binder.take_named_readings(readings);
        binder.take_in_order();
    } else {
        binder.take_key_by_place();
        binder.take_all_readings(readings);
    }
    binder.take_strokes();
    binder.refuse_shared();
    binder.binding
}

impl Binder<'_> {
    fn refuse_twice(&mut self, wanted: usize, [first, second]: [u32; 2]) {
        let Jury { view, request, heading, .. } = self.jury;
        let [first_text, second_text] = [first, second].map(|column| heading.spelt(view, column));
        let twice =
            msg!("data-twice", name = &request.wanted[wanted].column.name, first = first_text, second = second_text);
        self.binding.faults.add(twice.at(view.span(heading.cell(second))));
    }

    /// Any column but the readings is there once, or once for each stroke.
    fn take_single(&mut self, wanted: usize, found: &[Candidate]) {
        let column = self.jury.request.wanted[wanted].column;
        let strokes: Vec<Option<Stroke>> =
            found.iter().take(3).map(|own| self.jury.stroke(own.lane.column).map(|(stroke, _)| stroke)).collect();
        let is_qualified =
            found.iter().any(|own| own.naming.is_some_and(|naming| naming.likeness == Likeness::Qualified));
        match found {
            [_, _] if matches!(strokes[..], [Some(first), Some(second)] if first != second) && column.is_numeric() => {}
            [_, _, ..] if column.incidental => return,
            [_, ..] if is_qualified && !self.jury.request.wanted[wanted].is_needed => return,
            [first, second, ..] => self.refuse_twice(wanted, [first.lane.column, second.lane.column]),
            _ => {}
        }
        self.binding.lanes[wanted] = found.iter().map(|own| own.lane.clone()).collect();
    }

    /// The columns that nothing has taken yet, and that are headed or filled.
    fn free(&self) -> Vec<u32> {
        let (Jury { heading, sample, .. }, taken) = (&self.jury, self.binding.taken());
        let is_there = |column: &u32| sample.is_filled(*column) || !heading.path(*column).is_empty();
        (0..sample.width().max(heading.width()))
            .filter(is_there)
            .filter(|column| taken.binary_search(column).is_err())
            .collect()
    }

    /// Two columns that one name leads to, and that are not repetitions of one reading.
    fn rivals(&self, found: &[Candidate]) -> Option<[u32; 2]> {
        let Jury { view, heading, sample, .. } = self.jury;
        let level = |own: &Candidate| own.naming.map(|naming| heading.path(own.lane.column)[naming.depth].at);
        let are_repetitions = |a: &Candidate, b: &Candidate| {
            let Some((first, second)) = level(a).zip(level(b)).filter(|_| a.choice == b.choice) else { return true };
            let [first_text, second_text] = [first, second].map(|at| view.text(at));
            let stroked = [a, b].iter().all(|own| self.jury.stroke(own.lane.column).is_some());
            let alike = words::stem(first_text) == words::stem(second_text) && !words::is_factor(second_text);
            let adjacent = b.lane.column == a.lane.column + 1 && sample.agrees(b.lane.column, &[a.lane.column]);
            first == second
                || alike
                    && (stroked
                        || adjacent
                        || skeleton(first_text) != skeleton(second_text) && a.lane.evidence != Evidence::Chosen)
        };
        found
            .windows(2)
            .find(|pair| !are_repetitions(&pair[0], &pair[1]))
            .map(|pair| [pair[0].lane.column, pair[1].lane.column])
    }

    /// Sorts the named columns, and `more`, into readings and others.
    fn take_readings(&mut self, wanted: usize, found: &[Candidate], more: &[u32]) {
        if let Some(rivals) = self.rivals(found).filter(|_| self.jury.request.keys.layout == Layout::Long) {
            self.refuse_twice(wanted, rivals);
        }
        // What the programme has picked out, down to the last level, needs no evidence.
        let is_picked = |own: &Candidate| {
            own.naming.is_none_or(|naming| !self.jury.heading.path(own.lane.column)[naming.depth].spans)
        };
        let (picked, named): (Vec<&Candidate>, Vec<&Candidate>) = found.iter().partition(|own| {
            own.lane.evidence == Evidence::Chosen && is_picked(own) || found.len() == 1 && more.is_empty()
        });
        let mut columns: Vec<(u32, Option<usize>)> =
            named.iter().map(|own| (own.lane.column, own.naming.map(|naming| naming.depth))).collect();
        columns.extend(more.iter().map(|column| (*column, None)));
        columns.sort_unstable();

        let mut lanes: Vec<Lane> = picked.iter().map(|own| own.lane.clone()).collect();
        lanes.extend(self.jury.sort(&columns, &mut self.binding));
        let unit_of = |column: u32| {
            found.iter().find(|own| own.lane.column == column).or(found.first()).and_then(|own| own.lane.unit.clone())
        };
        if found.iter().any(|own| own.lane.unit.is_some()) {
            lanes.iter_mut().for_each(|lane| lane.unit = unit_of(lane.column));
        }
        self.binding.lanes[wanted] = lanes;
    }

    /// In the `long` layout the readings are named, or plainly numbered.
    fn take_named_readings(&mut self, found: Vec<Candidate>) {
        let Jury { request, heading, sample, view } = self.jury;
        if let Some(wanted) = request.reading() {
            self.take_readings(wanted, &found, &[]);
            let (own, has_key) = (&request.wanted[wanted], !self.binding.columns(request.key()).is_empty());
            if found.is_empty() && own.is_needed && !own.is_chosen() && has_key {
                let lanes = self.jury.unnamed(&self.free()).into_iter();
                self.binding.lanes[wanted] =
                    lanes.map(|lane| Lane { unit: own.choices[0].unit.clone(), ..lane }).collect();
            } else if let [Candidate { lane, naming: Some(_), .. }] = &found[..] {
                let spanned = self.jury.spanned_by_blanks(lane.column);
                // A workbook shows its merged cells, and one bare column may as well be a corrected reading.
                if let Some(last) = spanned.last().filter(|_| spanned.len() == 1 || view.grid.cut == Cut::Workbook) {
                    let at = heading.cell(*last);
                    let taken = msg!("warning-taken-by-values", text = view.address(at));
                    self.binding.doubts.push((view.span(at), Doubt::Column(taken)));
                }
                self.binding.lanes[wanted].extend(spanned.into_iter().map(|column| Lane {
                    column,
                    evidence: Evidence::Values,
                    ..lane.clone()
                }));
            }
        }
        let unheaded = sample.rows.first().filter(|_| heading.rows.is_empty()).map_or(0, |row| view.width(*row));
        self.binding.width = heading.width().max(unheaded).max(self.binding.taken().last().map_or(0, |last| last + 1));
    }

    /// With no heading and no places, the columns come in the method's order.
    fn take_in_order(&mut self) {
        let Jury { request, heading, sample, view } = self.jury;
        let needed = || request.wanted.iter().enumerate().filter(|(_, wanted)| wanted.is_needed);
        let is_complete =
            sample.rows.is_empty() || sample.width() as usize <= needed().count() || view.grid.cut == Cut::Inline;
        if heading.rows.is_empty() && self.binding.taken().is_empty() && is_complete {
            for ((index, wanted), column) in needed().zip(0..) {
                self.binding.lanes[index] =
                    vec![Lane { unit: wanted.choices[0].unit.clone(), ..Lane::new(column, Evidence::Order) }];
                self.binding.width = self.binding.width.max(column + 1);
            }
        }
    }

    /// Where each checkpoint has a row, its value comes first, after any numbers and names of the rows.
    fn take_key_by_place(&mut self) {
        let Jury { request, heading, sample, view } = self.jury;
        let Some(key) = request.key().filter(|key| self.binding.lanes[*key].is_empty()) else { return };
        let is_serial = |column: u32| {
            !view.is_turned()
                && heading
                    .texts(view, column)
                    .any(|text| words::is_serial(text) || words::is_date(text) && sample.count_numbers(column) == 0)
        };
        let is_label = |column: u32| sample.is_of_words(column) && sample.rows.len() > 1;
        let free: Vec<u32> =
            self.free().into_iter().skip_while(|column| is_serial(*column) || is_label(*column)).take(3).collect();

        // «Точка» may number the rows too, if the readings follow the next column and not this one.
        let only_counts = |first: u32, second: u32, third: u32| {
            let is_titled = heading
                .texts(view, second)
                .last()
                .is_some_and(|text| !words::has_number(units::name(text)) && Stroke::named_in(text).is_none());
            let is_reading = request.reading().is_some_and(|reading| {
                heading.texts(view, second).any(|text| request.wanted[reading].is_named_by(text))
            });
            is_titled
                && !is_reading
                && sample.counts(first)
                && request.reads_its_key()
                && !sample.agrees(third, &[first])
                && sample.agrees(third, &[second])
        };
        let column = match free[..] {
            [first, second, third] if only_counts(first, second, third) => second,
            _ => free.first().copied().unwrap_or(0),
        };
        self.binding.lanes[key] =
            vec![Lane { unit: request.wanted[key].choices[0].unit.clone(), ..Lane::new(column, Evidence::Order) }];
    }

    /// There, every column after the key may be a reading.
    fn take_all_readings(&mut self, mut found: Vec<Candidate>) {
        let Jury { request, heading, sample, .. } = self.jury;
        let (Some(wanted), key) = (request.reading(), self.binding.columns(request.key())) else { return };
        found.retain(|own| !key.contains(&own.lane.column));
        if let Some(direction) = request.direction().filter(|direction| self.binding.lanes[*direction].is_empty()) {
            let of_strokes = |column: &u32| {
                sample.is_of_words(*column) && sample.texts(*column).all(|text| Stroke::named_in(text).is_some())
            };
            let column = self.free().into_iter().take(50).find(of_strokes);
            self.binding.lanes[direction].extend(column.map(|column| Lane::new(column, Evidence::Values)));
        }

        // Past the last of several headed readings, a number has no business.
        let is_closed = heading.width() > key[0] + 2;
        self.binding.width = if is_closed { heading.width() } else { sample.width().max(heading.width()) };
        let named: BTreeSet<u32> = found.iter().map(|own| own.lane.column).collect();
        let is_unit = |column: &u32| {
            sample.is_of_words(*column) && sample.texts(*column).all(|text| units::known(text).is_some())
        };
        let more = self.free().into_iter().filter(|column| {
            (key[0] + 1..self.binding.width).contains(column) && !named.contains(column) && !is_unit(column)
        });
        let more: Vec<u32> =
            if request.wanted[wanted].is_chosen() && !found.is_empty() { Vec::new() } else { more.collect() };
        self.take_readings(wanted, &found, &more);
        for lane in &mut self.binding.lanes[wanted] {
            lane.unit = lane.unit.take().or(request.wanted[wanted].choices[0].unit.clone());
        }
        self.binding.width = self.binding.width.max(self.binding.taken().last().map_or(0, |last| last + 1));
    }

    /// Headings give the strokes if each reading has one, and both are there. A key for each stroke goes with its readings.
    fn take_strokes(&mut self) {
        let Jury { request, heading, view, .. } = self.jury;
        let readings = self.binding.columns(request.reading());
        let strokes: Option<Vec<_>> = readings.iter().map(|column| self.jury.stroke(*column)).collect();
        let strokes = strokes.filter(|all| all.iter().any(|(stroke, _)| *stroke != all[0].0));
        for wanted in (0..request.wanted.len()).filter(|wanted| Some(*wanted) != request.reading()) {
            let [first, second] = &self.binding.lanes[wanted].clone()[..] else { continue };
            let of_stroke = |(stroke, _): &(Stroke, _)| {
                if self.jury.stroke(first.column).is_some_and(|own| own.0 == *stroke) {
                    first.clone()
                } else {
                    second.clone()
                }
            };
            match &strokes {
                Some(strokes) => self.binding.lanes[wanted] = strokes.iter().map(of_stroke).collect(),
                None => self.refuse_twice(wanted, [first.column, second.column]),
            }
        }
        let Some(reading) = request.reading().filter(|_| readings.len() > 1) else { return };
        for (lane, stroke) in self.binding.lanes[reading].iter_mut().zip(strokes.iter().flatten()) {
            lane.stroke = Some(*stroke);
        }

        // Readings that their headings tell apart, in a way that the method cannot.
        let is_distinct = |lane: &Lane| {
            let under_name = lane.evidence == Evidence::Values
                && request.keys.layout == Layout::Long
                && !heading.path(lane.column).is_empty();
            let of_factor = heading.path(lane.column).iter().any(|level| {
                (words::is_factor(view.text(level.at)) || words::is_condition(view.text(level.at)))
                    && Stroke::named_in(view.text(level.at)).is_none()
                    && !heading.path(readings[0]).contains(level)
            });
            let stem = |column: u32| heading.texts(view, column).next().map(|text| words::stem(units::name(text)));
            let of_other_name = lane.evidence == Evidence::Name
                && heading.rows.len() == 1
                && stem(lane.column) != stem(readings[0])
                && lane.stroke.is_none();
            lane.evidence != Evidence::Chosen
                && (under_name
                    || of_other_name
                    || of_factor
                    || lane.stroke.is_some() && request.direction().is_none() && lane.column != readings[0])
        };
        if let Some(lane) = self.binding.lanes[reading].iter().take(200).find(|lane| is_distinct(lane)) {
            let pooled = msg!(
                "warning-readings-pooled",
                first = heading.spelt(view, readings[0]),
                second = heading.spelt(view, if lane.column == readings[0] { readings[1] } else { lane.column })
            );
            self.binding.doubts.push((view.span(heading.cell(lane.column)), Doubt::Column(pooled)));
        }
    }

    fn refuse_shared(&mut self) {
        let Jury { request, heading, view, .. } = self.jury;
        let mut owners = BTreeMap::new();
        for (wanted, lane) in self
            .binding
            .lanes
            .iter()
            .enumerate()
            .flat_map(|(wanted, lanes)| lanes.iter().map(move |lane| (wanted, lane)))
        {
            // A reading that is listed twice would count twice.
            let is_repeated = |owner: usize| owner != wanted || request.wanted[wanted].column.kind == Kind::Reading;
            if owners.insert(lane.column, wanted).is_some_and(is_repeated) {
                let at = heading.cell(lane.column);
                self.binding.faults.add(msg!("data-shared-heading", text = view.quote(at)).at(view.span(at)));
            }
        }
    }
}
