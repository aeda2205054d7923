//! The joint distribution of the elementary inputs behind some results.

use super::{Elementary, Key, Partner, Uncertain};
use crate::quantity::Wide;
use indexmap::IndexMap;
use std::collections::BTreeMap;
use std::sync::Arc;

pub struct Joint {
    /// In the order in which the results name them.
    inputs: IndexMap<Key, Arc<Elementary>>,
    /// The correlated pairs, by their positions, the lower first.
    ties: Vec<(usize, usize, Partner)>,
    /// For each input, the first of those that it is not independent of.
    groups: Vec<usize>,
}

/// A part of a result's variance that is independent of the others: one term of the Welch–Satterthwaite formula.
pub struct Independent {
    pub inputs: Vec<Arc<Elementary>>,
    pub u: f64,
    /// Inputs that were observed together share their degrees of freedom. Otherwise these are the least of any.
    pub dof: f64,
    /// Whether a coefficient that the programme states ties it together.
    pub is_stated: bool,
}

impl Joint {
    pub fn of<'a>(results: impl IntoIterator<Item = &'a Uncertain>) -> Joint {
        let mut inputs: IndexMap<Key, Arc<Elementary>> = IndexMap::new();
        for own in results.into_iter().flat_map(|result| &result.components) {
            let known = inputs.entry(own.input.key.clone()).or_insert_with(|| own.input.clone());
            if !Arc::ptr_eq(known, &own.input) {
                *known = known.merged(&own.input).into();
            }
        }

        let mut ties = Vec::new();
        for first in (0..inputs.len()).filter(|first| inputs[*first].may_be_tied()) {
            let is_new = |second: &usize| *second > first || !inputs[*second].may_be_tied();
            let others = (0..inputs.len()).filter(is_new);
            ties.extend(others.filter_map(|second| {
                Some((first.min(second), first.max(second), inputs[first].tie(&inputs[second])?))
            }));
        }

        let mut groups: Vec<usize> = (0..inputs.len()).collect();
        let mut ensembles = IndexMap::new();
        let of_ensemble = inputs
            .values()
            .enumerate()
            .filter_map(|(at, input)| Some((*ensembles.entry(input.ensemble.as_ref()?).or_insert(at), at)));
        for (a, b) in of_ensemble.chain(ties.iter().map(|(a, b, _)| (*a, *b))) {
            let (kept, dropped) = (groups[a].min(groups[b]), groups[a].max(groups[b]));
            if kept != dropped {
                groups.iter_mut().filter(|group| **group == dropped).for_each(|group| *group = kept);
            }
        }
        Joint { inputs, ties, groups }
    }

    pub fn inputs(&self) -> impl ExactSizeIterator<Item = &Arc<Elementary>> {
        self.inputs.values()
    }

    pub fn position(&self, key: &Key) -> Option<usize> {
        self.inputs.get_index_of(key)
    }

    /// Inputs of one group are not independent of each other.
    pub fn group(&self, input: usize) -> usize {
        self.groups[input]
    }

    /// Two inputs by their positions, and their coefficient.
    pub fn correlations(&self) -> Vec<(usize, usize, f64)> {
        self.ties.iter().map(|(a, b, tie)| (*a, *b, tie.r)).collect()
    }

    fn weights(&self, result: &Uncertain) -> BTreeMap<usize, Wide> {
        let mut weights = BTreeMap::new();
        for own in &result.components {
            let sum = weights.entry(self.position(&own.input.key).unwrap_or_default()).or_insert(Wide::ZERO);
            *sum = *sum + own.weight;
        }
        weights
    }

    fn product(&self, a: &BTreeMap<usize, Wide>, b: &BTreeMap<usize, Wide>) -> Wide {
        let both = |first: &usize, second: &usize| Some(*a.get(first)? * *b.get(second)?);
        let tied = self.ties.iter().flat_map(|(first, second, tie)| {
            [both(first, second), both(second, first)].into_iter().flatten().map(|product| product * Wide::new(tie.r))
        });
        a.keys().filter_map(|input| both(input, input)).chain(tied).sum()
    }

    /// JCGM 100, (F.2).
    pub fn covariance(&self, a: &Uncertain, b: &Uncertain) -> Wide {
        self.product(&self.weights(a), &self.weights(b))
    }

    pub fn u(&self, result: &Uncertain) -> f64 {
        root(self.covariance(result, result))
    }

    /// Whether anything is common to the two, even if their covariance is zero.
    pub fn are_related(&self, a: &Uncertain, b: &Uncertain) -> bool {
        let groups = |result: &Uncertain| -> std::collections::BTreeSet<usize> {
            let inputs = self.weights(result).into_keys().filter(|input| self.inputs[*input].varies);
            inputs.map(|input| self.groups[input]).collect()
        };
        !groups(a).is_disjoint(&groups(b))
    }

    pub fn independent_parts(&self, result: &Uncertain) -> Vec<Independent> {
        let mut groups: BTreeMap<usize, BTreeMap<usize, Wide>> = BTreeMap::new();
        for (input, weight) in self.weights(result).into_iter().filter(|(input, _)| self.inputs[*input].varies) {
            groups.entry(self.groups[input]).or_default().insert(input, weight);
        }
        let each = groups.into_values().map(|weights| {
            let inputs: Vec<_> = weights.keys().map(|input| self.inputs[*input].clone()).collect();
            let mut inner = self.ties.iter().filter(|(a, b, _)| weights.contains_key(a) && weights.contains_key(b));
            Independent {
                u: root(self.product(&weights, &weights)),
                dof: inputs.iter().map(|input| input.dof).reduce(f64::min).unwrap_or(f64::INFINITY),
                is_stated: inner.any(|(.., tie)| !tie.is_observed),
                inputs,
            }
        });
        each.collect()
    }

    /// By the Welch–Satterthwaite formula over those parts.
    pub fn dof(&self, result: &Uncertain) -> f64 {
        let quartics: f64 = self.independent_parts(result).iter().map(|part| part.u.powi(4) / part.dof).sum();
        if quartics == 0.0 { f64::INFINITY } else { self.u(result).powi(4) / quartics }
    }

    /// The result as one input, which keeps its ties to the others.
    pub fn collapsed(&self, result: &Uncertain, whole: Elementary) -> Elementary {
        let u = self.u(result);
        let each = result.components.iter().flat_map(|own| {
            let share = own.weight.get() / u;
            match own.input.stands_for.is_empty() {
                true => vec![(own.input.clone(), share)],
                false => own.input.stands_for.iter().map(|(inner, weight)| (inner.clone(), weight * share)).collect(),
            }
        });
        let mut shares: IndexMap<Key, (Arc<Elementary>, f64)> = IndexMap::new();
        for (input, share) in each {
            shares.entry(input.key.clone()).or_insert((input, 0.0)).1 += share;
        }
        Elementary { stands_for: shares.into_values().collect(), ..whole }
    }
}

/// Fully correlated parts may cancel to a rounding error below zero.
fn root(variance: Wide) -> f64 {
    if variance.get() <= 0.0 { 0.0 } else { variance.sqrt().get() }
}
