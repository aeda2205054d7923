//! A value with its sensitivities to the elementary inputs.

use super::{Elementary, Key};
use crate::formula::Expr;
use crate::quantity::Wide;
use indexmap::IndexMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Component {
    pub input: Arc<Elementary>,
    /// What one SD of the input adds to the result, with its sign.
    pub weight: Wide,
    /// MI 3592 and OST 95 10597 add such parts apart from the random ones.
    pub is_systematic: bool,
}

/// How a result follows from others.
#[derive(Debug)]
pub struct Model {
    pub tree: Expr,
    pub inputs: Vec<(String, Uncertain)>,
}

#[derive(Clone, Debug, Default)]
pub struct Uncertain {
    pub value: Wide,
    pub components: Vec<Component>,
    /// Without one, the result is its value and the sum of its components.
    pub model: Option<Arc<Model>>,
}

impl Uncertain {
    pub fn exact(value: Wide) -> Uncertain {
        Uncertain { value, ..Uncertain::default() }
    }

    /// Adds a random component.
    pub fn with(self, input: impl Into<Arc<Elementary>>, weight: impl Into<Wide>) -> Uncertain {
        self.with_component(Component { input: input.into(), weight: weight.into(), is_systematic: false })
    }

    /// Adds a systematic component of this bound, which is taken as uniform (MI 3592, 5.5).
    pub fn with_bound(self, input: Elementary, bound: f64) -> Uncertain {
        let weight = Wide::new(bound) / Wide::new(3.0).sqrt();
        match bound == 0.0 {
            true => self,
            false => self.with_component(Component { input: input.into(), weight, is_systematic: true }),
        }
    }

    fn with_component(mut self, component: Component) -> Uncertain {
        self.components.push(component);
        self
    }

    /// The first-order combination of some results, each with its sensitivity (JCGM 100, 5.1.2).
    pub fn combined<'a>(value: Wide, terms: impl Iterator<Item = (Wide, &'a Uncertain)>) -> Uncertain {
        let mut sums: IndexMap<(Key, bool), Component> = IndexMap::new();
        for (slope, own) in terms.flat_map(|(slope, term)| term.components.iter().map(move |own| (slope, own))) {
            let empty = || Component { weight: Wide::ZERO, ..own.clone() };
            let sum = sums.entry((own.input.key.clone(), own.is_systematic)).or_insert_with(empty);
            if !Arc::ptr_eq(&sum.input, &own.input) {
                sum.input = sum.input.merged(&own.input).into();
            }
            sum.weight = sum.weight + slope * own.weight;
        }
        Uncertain { value, components: sums.into_values().collect(), model: None }
    }

    pub fn with_model(self, tree: Expr, inputs: Vec<(String, Uncertain)>) -> Uncertain {
        Uncertain { model: Some(Arc::new(Model { tree, inputs })), ..self }
    }

    /// The same with every component so many times larger.
    pub fn scaled(&self, factor: impl Into<Wide>) -> Uncertain {
        Uncertain::combined(self.value, [(factor.into(), self)].into_iter())
    }

    /// Only its systematic components, or only its random ones.
    pub fn part(&self, is_systematic: bool) -> Uncertain {
        let components = self.components.iter().filter(|own| own.is_systematic == is_systematic).cloned().collect();
        Uncertain { value: self.value, components, model: None }
    }

    /// The same, in which the components that `picks` count as random.
    pub fn with_random(mut self, picks: impl Fn(&Key) -> bool) -> Uncertain {
        self.components.iter_mut().for_each(|own| own.is_systematic &= !picks(&own.input.key));
        self
    }
}
