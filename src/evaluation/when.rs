//! Which entries of `groups` hold for a group.

use crate::data::{Group, Setting, is_direction};
use crate::diagnostic::{Result, all, msg, suggestion};
use crate::programme::{Common, GroupKeys, Located, OneOrMany, Text};
use crate::quantity::{Quantity, Unit};
use crate::source::limits;
use std::collections::{BTreeMap, BTreeSet};

/// Checks what can be checked without the data.
pub fn check(common: &Common) -> Result<()> {
    let by = || common.by.iter().map(|name| name.0.as_str());
    if let Some(twice) = common.by.iter().find(|name| by().filter(|other| *other == name.0).count() > 1) {
        return Err(msg!("id-twice", id = &twice.0).at(twice.span));
    }
    let each = common.groups.iter().flat_map(|entry| &entry.when).map(|(column, wanted)| match &wanted.value {
        _ if common.by.is_empty() => Err(msg!("group-no-by").at(wanted.span)),
        _ if !by().any(|name| name == column) => {
            Err(msg!("group-unknown-column", name = column, remedy = suggestion(column, by())).at(wanted.span))
        }
        OneOrMany::Many(ends) if ends.len() != 2 || ends.iter().any(|end| Quantity::parse(end).is_none()) => {
            Err(msg!("group-interval").at(wanted.span))
        }
        _ => Ok(()),
    });
    all(each).map(drop)
}

fn holds(wanted: &OneOrMany<Text>, setting: &Setting) -> bool {
    match &wanted[..] {
        [low, high] => {
            // In `[45, 1000 Гц]` the unit is that of both ends.
            let unit = Quantity::parse(high)
                .and_then(|high| high.unit)
                .filter(|_| Quantity::parse(low).is_some_and(|low| low.unit.is_none()));
            let low = unit.map_or(low.0.clone(), |unit| format!("{} {}", low.0, unit.text()));
            setting.against(&low).is_some_and(|order| order.is_ge())
                && setting.against(high).is_some_and(|order| order.is_le())
        }
        values => values.iter().any(|value| setting.is(value)),
    }
}

/// The entries that match, those that name fewer columns first.
pub fn matching(entries: &[Located<GroupKeys>], group: &Group) -> Vec<usize> {
    let matches = |entry: &usize| {
        let mut wanted = entries[*entry].when.iter();
        wanted.all(|(column, wanted)| group.0.iter().any(|own| own.column == *column && holds(wanted, own)))
    };
    let mut found: Vec<usize> = (0..entries.len()).filter(matches).collect();
    found.sort_by_key(|entry| entries[*entry].when.len());
    found
}

/// The values that the entries ask of one column.
fn asked<'a>(entries: &'a [Located<GroupKeys>], column: &'a str) -> impl Iterator<Item = &'a Located<OneOrMany<Text>>> {
    entries.iter().filter_map(move |entry| entry.when.get(column))
}

fn has_several(units: &[Unit]) -> bool {
    units.iter().any(|unit| !unit.is_same_as(&units[0]))
}

fn units_in(wanted: &OneOrMany<Text>) -> Vec<Unit> {
    wanted.iter().filter_map(|end| Quantity::parse(end)?.unit).collect()
}

/// A group that misses its entry takes the characteristic's own keys. So it may miss only for its value, and never
/// because a unit is absent or misspelt.
pub fn refuse_incomparable(entries: &[Located<GroupKeys>], groups: &[Group]) -> Result<()> {
    let columns: BTreeSet<&String> = entries.iter().flat_map(|entry| entry.when.keys()).collect();
    let each = columns.into_iter().map(|column| {
        let settings = || groups.iter().flat_map(|group| &group.0).filter(|setting| setting.column == *column);
        let in_cells: Vec<Unit> = settings().filter_map(|setting| setting.quantity()?.unit).collect();
        let in_entries: Vec<Unit> = asked(entries, column).flat_map(|wanted| units_in(wanted)).collect();
        for setting in settings() {
            let Some(Quantity { unit, .. }) = setting.quantity() else { continue };
            let is_matched = asked(entries, column).any(|wanted| holds(wanted, setting));
            let is_in_doubt = match &unit {
                Some(unit) => !unit.is_known() && !is_matched && in_entries.iter().any(Unit::is_known),
                None if asked(entries, column).any(|wanted| has_several(&units_in(wanted))) => true,
                None => !is_matched && (!in_cells.is_empty() || has_several(&in_entries)),
            };
            if is_in_doubt {
                let key = if unit.is_some() { "group-unknown-unit" } else { "group-bare-cell" };
                return Err(msg!(key, text = &setting.text, column = column).at(setting.span));
            }
        }
        let is_bare = |wanted: &&Located<OneOrMany<Text>>| {
            wanted
                .iter()
                .all(|end| Quantity::parse(end).is_some_and(|end| end.unit.is_none() && end.number.mantissa != 0))
        };
        let is_unheaded = settings().all(|setting| setting.unit.is_none());
        match asked(entries, column).find(is_bare).filter(|_| is_unheaded && has_several(&in_cells)) {
            Some(bare) => Err(msg!("group-bare-when", column = column).at(bare.span)),
            None => Ok(()),
        }
    });
    all(each).map(drop)
}

/// The group that an entry plans.
pub fn planned_by(entry: &GroupKeys) -> Group {
    let each = entry.when.iter().map(|(column, wanted)| {
        Setting::planned(column, &wanted.iter().map(|end| end.0.as_str()).collect::<Vec<_>>().join(" … "), wanted.span)
    });
    Group(each.collect())
}

/// The groups that a programme plans, each with its entries: an entry for a range joins each entry for a frequency.
pub fn planned(common: &Common) -> Vec<Planned> {
    let mut by_columns: BTreeMap<(usize, BTreeSet<&String>), Vec<Planned>> = BTreeMap::new();
    for (index, entry) in common.groups.iter().enumerate() {
        let columns = (entry.when.len(), entry.when.keys().collect());
        by_columns.entry(columns).or_default().push((planned_by(entry), vec![index]));
    }
    let strokes = common.by.iter().find(|name| is_direction(name)).map(|name| {
        Vec::from(["up", "down"].map(|stroke| (Group(vec![Setting::planned(name, stroke, name.span)]), Vec::new())))
    });

    let mut groups = by_columns.into_values().chain(strokes).fold(vec![Default::default()], joined);
    for (group, _) in &mut groups {
        group.0.sort_by_key(|setting| common.by.iter().position(|name| name.0 == setting.column));
    }
    groups
}

/// A group, and the entries that hold for it.
type Planned = (Group, Vec<usize>);

/// Each pair that agrees on the columns which it shares, and each group that has no such partner.
fn joined(known: Vec<Planned>, more: Vec<Planned>) -> Vec<Planned> {
    let agree = |a: &Group, b: &Group| {
        a.0.iter().all(|own| b.0.iter().all(|other| own.column != other.column || own.is(&other.text)))
    };
    let mut all = Vec::new();
    for (group, entries) in &known {
        let partners = more.iter().filter(|(other, _)| agree(group, other)).map(|(other, theirs)| {
            let new = other.0.iter().filter(|setting| group.0.iter().all(|own| own.column != setting.column));
            (Group(group.0.iter().chain(new).cloned().collect()), [&entries[..], theirs].concat())
        });
        let before = all.len();
        all.extend(partners.take(limits::GROUPS.saturating_sub(before)));
        all.extend((all.len() == before).then(|| (group.clone(), entries.clone())));
    }
    all.extend(more.into_iter().filter(|(other, _)| !known.iter().any(|(group, _)| agree(group, other))));
    all
}
