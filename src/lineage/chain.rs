//! A result as one formula in the elementary inputs, through every model that leads to it.

use super::uncertain::Model;
use super::{Joint, Uncertain};
use crate::formula::{Graph, Id, Program};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub struct Chain {
    pub joint: Joint,
    /// Its variables are the inputs of `joint`, each of zero mean and unit scale.
    pub program: Program,
}

/// The results that follow from no model. One that several links lead to is visited once.
fn gather<'a>(result: &'a Uncertain, seen: &mut BTreeSet<*const Model>, leaves: &mut Vec<&'a Uncertain>) {
    match &result.model {
        None => leaves.push(result),
        Some(model) if seen.insert(Arc::as_ptr(model)) => {
            model.inputs.iter().for_each(|(_, input)| gather(input, seen, leaves))
        }
        Some(_) => {}
    }
}

struct Builder<'a> {
    joint: &'a Joint,
    graph: Graph,
    done: BTreeMap<*const Model, Id>,
}

impl Builder<'_> {
    fn insert(&mut self, result: &Uncertain) -> Id {
        let Some(model) = &result.model else {
            let terms =
                result.components.iter().filter_map(|own| Some((own.weight, self.joint.position(&own.input.key)?)));
            return self.graph.linear(result.value, terms);
        };
        if let Some(known) = self.done.get(&Arc::as_ptr(model)) {
            return *known;
        }
        let inputs: Vec<(&str, Id)> = model.inputs.iter().map(|(name, input)| (&**name, self.insert(input))).collect();
        let id = self.graph.insert(&model.tree, &inputs);
        self.done.insert(Arc::as_ptr(model), id);
        id
    }
}

impl Chain {
    pub fn of(result: &Uncertain) -> Chain {
        let mut leaves = Vec::new();
        gather(result, &mut BTreeSet::new(), &mut leaves);
        let joint = Joint::of(leaves);
        let mut builder = Builder { joint: &joint, graph: Graph::new::<&str>(&[]), done: BTreeMap::new() };
        let root = builder.insert(result);
        Chain { program: builder.graph.compile(&[root]), joint }
    }
}
