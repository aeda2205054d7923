//! Looks at the columns that nobody asked for, in case one of them matters.

use crate::data::map::{Found, Request};
use crate::data::{Doubt, Kind, units, words};
use crate::diagnostic::{Message, Span, msg, nearest};
use crate::quantity::Quantity;
use std::collections::{BTreeMap, BTreeSet};

const COLUMNS_TRIED: usize = 200;
const ROWS_TRIED: usize = 20_000;
/// A column with more values than this is a measurement or a name, and no setting.
const MOST_SETTINGS: usize = 12;
/// Numbers that differ by less than this share of their size are a drift, as of the room's temperature.
const DRIFT: f64 = 0.25;

struct Unused<'a> {
    table: &'a Found<'a>,
    request: &'a Request<'a>,
    rows: &'a [u32],
    column: u32,
}

impl Unused<'_> {
    fn title(&self) -> String {
        let spelt = self.table.heading.spelt(&self.table.view, self.column);
        if spelt.is_empty() { self.table.view.address((self.rows[0], self.column)) } else { spelt }
    }

    fn is_headed(&self, test: impl Fn(&str) -> bool) -> bool {
        self.table.heading.texts(&self.table.view, self.column).any(|text| test(units::name(text)))
    }

    /// The method's column that it may be meant as.
    fn likely_name(&self) -> Option<&str> {
        let (binding, request) = (&self.table.binding, self.request);
        let absent = request
            .wanted
            .iter()
            .zip(&binding.lanes)
            .filter(|(wanted, lanes)| lanes.is_empty() && !wanted.column.incidental);
        let absent: Vec<&str> =
            absent.map(|(wanted, _)| wanted.column.name.as_str()).filter(|name| name.len() > 3).collect();
        let name = self.table.heading.texts(&self.table.view, self.column).last().map(units::name);
        let reading = request.reading().filter(|reading| !request.wanted[*reading].is_chosen());
        let is_reading = reading.is_some_and(|reading| match name {
            Some(name) => request.wanted[reading].is_named_by(name) && !self.is_headed(words::is_derived),
            None => {
                binding.columns(Some(reading)).last() == self.column.checked_sub(1).as_ref()
                    && self.table.view.is_number((self.rows[0], self.column))
            }
        });
        name.and_then(|name| nearest(name, absent)).or(is_reading.then_some("reading"))
    }

    /// Its values at each checkpoint, in the order of the rows.
    fn by_checkpoint(&self) -> Vec<Vec<&str>> {
        let (view, request) = (&self.table.view, self.request);
        let is_key = |index: &usize| {
            matches!(request.wanted[*index].column.kind, Kind::Key | Kind::Label)
                && !request.wanted[*index].column.incidental
        };
        let keys: Vec<u32> = (0..request.wanted.len())
            .filter(is_key)
            .flat_map(|index| self.table.binding.columns(Some(index)))
            .collect();
        let mut groups: BTreeMap<Vec<&str>, Vec<&str>> = BTreeMap::new();
        let mut above: Vec<&str> = vec![""; keys.len()];
        for row in self.rows.iter().take(ROWS_TRIED) {
            let text = |column: u32| view.text(view.corner((*row, column)));
            above = keys
                .iter()
                .zip(above)
                .map(|(key, above)| if text(*key).is_empty() { above } else { text(*key) })
                .collect();
            groups.entry(above.clone()).or_default().extend(Some(text(self.column)).filter(|text| !text.is_empty()));
        }
        groups.into_values().collect()
    }

    /// Another sample's readings, or a second instrument's.
    fn follows_readings(&self) -> bool {
        let (view, readings) = (&self.table.view, self.table.binding.columns(self.request.reading()));
        let is_near = |row: &&u32| {
            let pair = readings
                .first()
                .and_then(|reading| view.value((**row, *reading)))
                .zip(view.value((**row, self.column)));
            pair.is_some_and(|(reading, own)| (reading - own).abs() <= 0.2 * reading.abs())
        };
        2 * self.rows.iter().take(200).filter(is_near).count() > self.rows.len().min(200)
    }

    /// Whether it tells apart readings that are pooled: a frequency, a range, a position.
    fn divides_readings(&self) -> bool {
        let is_factor =
            self.is_headed(words::is_factor) || self.is_headed(|text| text.to_lowercase().starts_with("предел изм"));
        let is_harmless = |text: &str| {
            words::is_serial(text)
                || words::is_date(text)
                || words::is_remark(text)
                || words::is_derived(text)
                || words::is_repetition(text)
        };
        if !is_factor && self.is_headed(is_harmless) || self.follows_readings() {
            return false;
        }
        let groups = self.by_checkpoint();
        let sets: Vec<BTreeSet<&str>> = groups.iter().map(|group| group.iter().copied().collect()).collect();
        let Some((group, set)) = groups.iter().zip(&sets).find(|(_, set)| set.len() > 1) else { return false };
        let numbers: Option<Vec<f64>> = group.iter().map(|text| Some(Quantity::parse(text)?.number.get())).collect();
        let is_counter = |all: &[f64]| {
            all.windows(2).all(|pair| pair[1] > pair[0])
                && all
                    .windows(3)
                    .all(|three| (three[2] - 2.0 * three[1] + three[0]).abs() < 1e-6 * (three[1] - three[0]))
        };
        let drifts =
            |all: &[f64]| all.iter().all(|value| (value - all[0]).abs() <= DRIFT * value.abs().max(all[0].abs()));
        let recurs = sets.iter().filter(|other| *other == set).count() > 1 || group.len() >= 2 * set.len();
        let is_filled = 10 * groups.iter().map(Vec::len).sum::<usize>() >= 9 * self.rows.len().min(ROWS_TRIED);
        match numbers {
            Some(all) if is_factor => !self.is_headed(|text| text.eq_ignore_ascii_case("sample")) || !is_counter(&all),
            _ if is_factor => true,
            _ if !recurs || !is_filled || set.len() > MOST_SETTINGS => false,
            Some(all) if is_counter(&all) && all[1] - all[0] == 1.0 => false,
            Some(all) => !drifts(&all) && !self.is_error(),
            None => !group.iter().all(|text| text.starts_with(|letter: char| letter.is_ascii_digit())),
        }
    }

    /// Whether it is the reading less the key, whatever it is called.
    fn is_error(&self) -> bool {
        let (view, readings, keys) = (
            &self.table.view,
            self.table.binding.columns(self.request.reading()),
            self.table.binding.columns(self.request.key()),
        );
        let is_difference = |row: &u32| {
            let [own, reading, key] =
                [Some(&self.column), readings.first(), keys.first()].map(|column| view.value((*row, *column?)));
            own.zip(reading.zip(key))
                .is_some_and(|(own, (reading, key))| (own.abs() - (reading - key).abs()).abs() <= 1e-9 * reading.abs())
        };
        self.rows.iter().take(200).all(is_difference)
    }

    /// Balances print the sign apart from the number.
    fn is_of_signs(&self) -> bool {
        let view = &self.table.view;
        let cells = || self.rows.iter().take(ROWS_TRIED).map(|row| view.text((*row, self.column)));
        let is_unheaded = self.table.heading.path(self.column).is_empty();
        self.table.binding.taken().contains(&(self.column + 1))
            && cells().all(|text| matches!(text, "+" | "-" | "−" | ""))
            && cells().any(|text| matches!(text, "-" | "−"))
            && (is_unheaded
                || cells().any(|text| text == "+")
                || self.is_headed(|text| ["sign", "знак"].contains(&text.to_lowercase().as_str())))
    }

    fn doubt(&self) -> Option<Message> {
        if self.is_headed(words::is_multiplier) {
            return Some(msg!("warning-column-multiplier", text = self.title()));
        }
        if self.is_of_signs() {
            return Some(msg!("warning-column-signs", text = self.title()));
        }
        if let Some(name) = self.likely_name() {
            return Some(msg!("warning-column-ignored", text = self.title(), name = name));
        }
        // A formula of the programme's own takes each row by itself.
        let pools = self.request.reading().is_some()
            || self.request.wanted.iter().all(|wanted| wanted.column.kind == Kind::Paired);
        (pools && self.divides_readings()).then(|| msg!("warning-column-pooled", text = self.title()))
    }
}

/// `accounted` are the columns that give units, or that `where` tests.
pub fn doubts(table: &Found, request: &Request, rows: &[u32], accounted: &[u32]) -> Vec<(Span, Doubt)> {
    let (taken, aside) = (table.binding.taken(), &table.binding.aside);
    let is_unused = |column: &u32| {
        taken.binary_search(column).is_err()
            && !accounted.contains(column)
            && aside.iter().all(|(own, _)| own != column)
    };
    let columns = (0..table.binding.width).filter(|_| !rows.is_empty()).filter(is_unused).take(COLUMNS_TRIED);
    let each = columns.filter_map(|column| {
        let doubt = Unused { table, request, rows, column }.doubt()?;
        Some((table.view.span(table.heading.cell(column)), Doubt::Column(doubt)))
    });
    each.collect()
}
