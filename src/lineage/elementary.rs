//! An elementary input, and what makes two of them the same or correlated.

use crate::quantity::Wide;
use crate::stats::monte_carlo::Shape;
use crate::stats::sample;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// What an input is known by, wherever it is used.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// One that a single characteristic states. The number has no meaning, and orders nothing.
    Own(u64),
    /// The error of the standard with this id.
    Standard(String),
    /// The mean of these cells.
    Cells(Arc<Cells>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Cells {
    /// The file and the sheet.
    pub table: String,
    /// The row and the column of each, in the order of the readings.
    pub places: Vec<[u32; 2]>,
}

/// An input that this one is correlated with.
#[derive(Clone, Debug)]
pub struct Partner {
    pub key: Key,
    pub r: f64,
    /// The coefficient comes from simultaneous readings, and not from the programme.
    pub is_observed: bool,
}

#[derive(Clone, Debug)]
pub struct Elementary {
    pub key: Key,
    /// What it is, and the title of the characteristic that brings it.
    pub name: String,
    pub owner: String,
    pub dof: f64,
    pub shape: Shape,
    /// False if its readings are all the same.
    pub varies: bool,
    /// Inputs whose variances are one estimate, as those of a fit are, have the same ensemble.
    pub ensemble: Option<Key>,
    pub partners: Vec<Partner>,
    /// Its readings, if they were taken together with the others of their rows.
    pub simultaneous: Vec<Wide>,
    /// For a whole result that is taken as one input: the inputs of that result, with weights that give unit SD.
    pub stands_for: Vec<(Arc<Elementary>, f64)>,
}

impl Key {
    pub fn fresh() -> Key {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Key::Own(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Cells {
    /// Whether the two stand side by side, reading for reading.
    fn lie_beside(&self, other: &Cells) -> bool {
        let agree = |axis: usize| self.places.iter().zip(&other.places).all(|(own, theirs)| own[axis] == theirs[axis]);
        self.places.len() == other.places.len() && (agree(0) || agree(1))
    }

    /// The correlation of two means of independent readings, some of which are the same.
    fn overlap(&self, other: &Cells) -> f64 {
        let own: std::collections::BTreeSet<_> = self.places.iter().collect();
        let shared = other.places.iter().filter(|place| own.contains(place)).count();
        shared as f64 / (self.places.len() as f64 * other.places.len() as f64).sqrt()
    }
}

impl Elementary {
    /// One that is correlated with nothing.
    pub fn new(name: String, owner: &str, dof: f64, shape: Shape) -> Elementary {
        Elementary {
            key: Key::fresh(),
            name,
            owner: owner.to_owned(),
            dof,
            shape,
            varies: true,
            ensemble: None,
            partners: Vec::new(),
            simultaneous: Vec::new(),
            stands_for: Vec::new(),
        }
    }

    /// Its tie to another input, if it has one.
    pub(super) fn tie(&self, other: &Elementary) -> Option<Partner> {
        let named = |from: &Elementary, to: &Elementary| from.partners.iter().find(|own| own.key == to.key).cloned();
        let tie = |r: f64, is_observed| (r != 0.0).then(|| Partner { key: other.key.clone(), r, is_observed });
        if !self.varies || !other.varies {
            return None;
        }
        if let Some(partner) = named(self, other).or_else(|| named(other, self)) {
            return tie(partner.r, partner.is_observed);
        }
        match (&self.key, &other.key) {
            (Key::Cells(own), Key::Cells(theirs)) if own.table == theirs.table => {
                let are_simultaneous = !self.simultaneous.is_empty() && !other.simultaneous.is_empty();
                match are_simultaneous && own.lie_beside(theirs) {
                    true => tie(sample::correlation(&self.simultaneous, &other.simultaneous), true),
                    false => tie(own.overlap(theirs), true),
                }
            }
            _ if !self.stands_for.is_empty() => tie(self.through_parts(other), false),
            _ if !other.stands_for.is_empty() => tie(other.through_parts(self), false),
            _ => None,
        }
    }

    fn through_parts(&self, other: &Elementary) -> f64 {
        let with = |own: &Elementary| if own.key == other.key { 1.0 } else { own.tie(other).map_or(0.0, |tie| tie.r) };
        self.stands_for.iter().map(|(own, weight)| weight * with(own)).sum()
    }

    /// Whether it can have a tie at all, which spares comparing most pairs.
    pub(super) fn may_be_tied(&self) -> bool {
        !self.partners.is_empty() || !self.stands_for.is_empty() || matches!(self.key, Key::Cells(_))
    }

    /// The same input, with all that either characteristic has said of it.
    pub(super) fn merged(&self, other: &Elementary) -> Elementary {
        let mut merged = self.clone();
        let is_new = |partner: &&Partner| self.partners.iter().all(|known| known.key != partner.key);
        merged.partners.extend(other.partners.iter().filter(is_new).cloned());
        if merged.simultaneous.is_empty() {
            merged.simultaneous = other.simultaneous.clone();
        }
        merged
    }
}
