//! Finds the method's columns by their headings, or at the places that the programme gives.

use super::binding::{Evidence, Lane};
use super::heading::Heading;
use super::request::{By, Likeness, Names, Request};
use super::view::View;
use crate::data::units;
use crate::data::words::{self, Stroke};

/// How a column's path names something: the deeper and the closer, the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Naming {
    pub depth: usize,
    pub likeness: Likeness,
}

/// A column that may be one of the method's.
pub struct Candidate {
    pub lane: Lane,
    /// None for one that is given by its place.
    pub naming: Option<Naming>,
    /// Which of the programme's choices led to it.
    pub choice: usize,
}

pub fn naming(view: &View, heading: &Heading, column: u32, names: &Names) -> Option<Naming> {
    let texts: Vec<&str> = heading.texts(view, column).collect();
    // A heading may be broken over two rows: «Показания / эталона».
    let joined = |depth: usize| {
        let is_word = |text: &str| {
            text.starts_with(char::is_alphabetic) && Stroke::named_in(text).is_none() && !words::has_number(text)
        };
        let above = texts[..depth].last().filter(|_| is_word(texts[depth]))?;
        names
            .likeness(&format!("{} {}", units::name(above), units::name(texts[depth])))
            .filter(|_| names.likeness(above).is_none() || !names.is_chosen && units::known(texts[depth]).is_none())
    };
    let each = (0..texts.len())
        .rev()
        .find_map(|depth| Some(Naming { depth, likeness: names.likeness(texts[depth]).or_else(|| joined(depth))? }));
    each.or_else(|| {
        let (levels, mut depths) = (names.levels(), 0..texts.len());
        let found: Option<Vec<usize>> =
            levels.iter().map(|level| depths.find(|depth| level.likeness(texts[*depth]).is_some())).collect();
        Some(Naming { depth: *found?.last()?, likeness: Likeness::Loose })
    })
}

/// Whether a level other than the naming one makes the column an error, a mean or the like.
fn is_derived_elsewhere(view: &View, heading: &Heading, candidate: &Candidate) -> bool {
    let Some(naming) = candidate.naming else { return false };
    let above =
        heading.texts(view, candidate.lane.column).take(naming.depth).any(|text| words::is_derived(units::name(text)));
    let own = heading.texts(view, candidate.lane.column).nth(naming.depth).unwrap_or_default();
    above || words::is_derived(&own[own.find([',', '(', '[']).unwrap_or(own.len())..].replace(['s', 'S'], ""))
}

fn of_choice(view: &View, heading: &Heading, by: &By, choice: usize) -> Vec<Candidate> {
    let names = match by {
        By::Place(place) => {
            let lane = place.checked_sub(view.grid.left + 1).map(|column| Lane::new(column, Evidence::Chosen));
            return lane.into_iter().map(|lane| Candidate { lane, naming: None, choice }).collect();
        }
        By::Names(names) => names,
    };
    let evidence = if names.is_chosen { Evidence::Chosen } else { Evidence::Name };
    let may_name = |column: &u32| names.is_chosen || heading.path(*column).iter().any(|level| view.is_word(level.at));
    let each = (0..heading.width()).filter(may_name).filter_map(|column| {
        Some(Candidate {
            lane: Lane::new(column, evidence),
            naming: Some(naming(view, heading, column, names)?),
            choice,
        })
    });
    let (derived, plain): (Vec<_>, Vec<_>) = each.partition(|candidate| is_derived_elsewhere(view, heading, candidate));
    if plain.is_empty() { derived } else { plain }
}

/// For each of the method's columns, those of the table that name it best.
pub fn candidates(view: &View, request: &Request, heading: &Heading) -> Vec<Vec<Candidate>> {
    let mut all: Vec<Vec<Candidate>> = Vec::new();
    for wanted in &request.wanted {
        let each = wanted.choices.iter().enumerate().flat_map(|(index, choice)| {
            let found = of_choice(view, heading, &choice.by, index).into_iter();
            found.map(|own| Candidate { lane: Lane { unit: choice.unit.clone(), ..own.lane }, ..own })
        });
        all.push(each.collect());
    }

    // `t` and `T` may both be columns, so each column goes to the name that it fits best. The programme's word wins.
    let claim = |index: usize, own: &Candidate| {
        (request.wanted[index].is_chosen(), !request.wanted[index].column.incidental, own.naming.is_none(), own.naming)
    };
    let mut best = std::collections::BTreeMap::new();
    for (index, own) in all.iter().enumerate().flat_map(|(index, found)| found.iter().map(move |own| (index, own))) {
        let known = best.entry(own.lane.column).or_insert(claim(index, own));
        *known = claim(index, own).max(*known);
    }
    for (index, found) in all.iter_mut().enumerate() {
        found.retain(|own| best[&own.lane.column] == claim(index, own));
        let closest: Vec<Option<Naming>> = (0..request.wanted[index].choices.len())
            .map(|choice| found.iter().filter(|own| own.choice == choice).map(|own| own.naming).max().flatten())
            .collect();
        found.retain(|own| own.naming == closest[own.choice]);
    }
    all
}
