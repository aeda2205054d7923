//! Says why a sheet has no table with the method's columns.

use super::binding::Binding;
use super::heading::Heading;
use super::request::{By, Request, Wanted};
use super::view::View;
use crate::data::units;
use crate::data::words::{self, Stroke};
use crate::diagnostic::{Faults, msg, nearest, suggestion};

/// A heading that lacks some of the columns.
pub struct Miss {
    pub faults: Faults,
    /// It has a word that is near the name of each.
    pub is_misspelt: bool,
}

fn names_in<'a>(view: &View<'a>, rows: &[u32]) -> Vec<&'a str> {
    rows.iter()
        .flat_map(|row| view.filled(*row).map(|column| units::name(view.text((*row, column)))))
        .take(40)
        .collect()
}

fn no_column(view: &View, rows: &[u32], wanted: &Wanted) -> Faults {
    let (name, span) = (&wanted.column.name, view.span((rows.first().copied().unwrap_or(0), 0)));
    match &wanted.choices[0].by {
        By::Names(_) if rows.is_empty() => msg!("data-no-place", name = name).at(span),
        By::Names(names) => {
            let present = names_in(view, rows);
            let usual = words::names(name).into_iter().filter(|_| !names.is_chosen);
            let heading = usual
                .into_iter()
                .find(|usual| nearest(usual, present.iter().copied()).is_some())
                .unwrap_or(&names.first);
            msg!("data-no-column", heading = heading, name = name, remedy = suggestion(heading, present)).at(span)
        }
        By::Place(_) => msg!("data-no-place", name = name).at(span),
    }
}

/// Whether the strokes stand in headings, or in titles between the rows.
fn has_strokes(view: &View, request: &Request, heading: &Heading, binding: &Binding) -> bool {
    let in_headings =
        request.reading().is_some_and(|reading| binding.lanes[reading].iter().any(|lane| lane.stroke.is_some()));
    let first = view
        .busy_from(heading.end)
        .next()
        .and_then(|row| view.lead(row))
        .filter(|lead| view.filled(lead.0).count() == 1);
    in_headings || first.is_some_and(|lead| Stroke::named_in(view.text(lead)).is_some())
}

impl Miss {
    pub fn refusal(faults: Faults) -> Miss {
        Miss { faults, is_misspelt: false }
    }

    /// None if nothing is missing.
    pub fn of(view: &View, request: &Request, heading: &Heading, binding: &Binding) -> Option<Miss> {
        let is_missing = |(index, wanted): &(usize, &Wanted)| {
            let is_given_otherwise = Some(*index) == request.direction()
                && !wanted.is_chosen()
                && has_strokes(view, request, heading, binding);
            // Each heading of a list must be there.
            wanted.is_needed && binding.lanes[*index].len() < wanted.choices.len() && !is_given_otherwise
        };
        let missing: Vec<&Wanted> =
            request.wanted.iter().enumerate().filter(is_missing).map(|(_, wanted)| wanted).collect();
        if missing.is_empty() && (!binding.taken().is_empty() || view.height == 0) {
            return None;
        }
        let mut faults = Faults::default();
        missing
            .iter()
            .copied()
            .chain(request.wanted.first().filter(|_| missing.is_empty()))
            .for_each(|wanted| faults.add(no_column(view, &heading.rows, wanted)));
        let present = names_in(view, &heading.rows);
        let is_near = |wanted: &&Wanted| {
            let names = wanted.names().flat_map(|names| {
                if names.is_chosen { vec![&*names.first] } else { words::names(&wanted.column.name) }
            });
            names.into_iter().any(|name| nearest(name, present.iter().copied()).is_some())
        };
        let has_rows = view.busy_from(heading.end).next().is_some_and(|row| view.has_numbers(row));
        Some(Miss { faults, is_misspelt: has_rows && !missing.is_empty() && missing.iter().all(is_near) })
    }

    pub fn is_nearer_than(&self, other: &Miss) -> bool {
        (self.faults.0.len(), !self.is_misspelt) < (other.faults.0.len(), !other.is_misspelt)
    }
}

/// The refusal of a sheet in which no row names any column.
pub fn unnamed(view: &View, request: &Request) -> Faults {
    let first = view.busy_from(0).find(|row| view.has_numbers(*row));
    let above = (0..first.unwrap_or(view.height)).rfind(|row| !view.is_idle(*row));
    let required: Vec<&Wanted> = request.wanted.iter().filter(|wanted| wanted.is_needed).collect();
    let required = if required.is_empty() { request.wanted.iter().collect() } else { required };
    match above.zip(required.first()) {
        Some((row, wanted)) => no_column(view, &[row], wanted),
        None if first.is_none() => msg!("data-empty").at(view.grid.origin),
        None => {
            let names: Vec<&str> = required.iter().map(|wanted| wanted.column.name.as_str()).collect();
            msg!("data-no-heading", names = names).at(view.span((first.unwrap_or(0), 0)))
        }
    }
}
