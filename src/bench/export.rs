//! What one characteristic offers to those that take its result with `{from: id}`.

use crate::data::Group;
use crate::formula::Expr;
use crate::lineage::Uncertain;
use crate::programme::Datum;
use crate::quantity::{Unit, Wide};
use crate::record::Step;
use crate::worksheet::{Finished, Worksheet};

/// A single measured value with the parts of its error.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: Wide,
    /// The SD of the value, and its degrees of freedom.
    pub sd: f64,
    pub dof: f64,
    /// The other parts of the error, as the root of a sum of squares of their bounds.
    pub systematic: f64,
    /// The error bound or expanded uncertainty that was reported.
    pub bound: f64,
    /// The number of determinations behind it, if it comes from one series.
    pub readings: Option<usize>,
    /// Of a reference material.
    pub class: Option<u8>,
}

/// A fitted influence function.
#[derive(Clone, Debug)]
pub struct InfluenceFunction {
    pub quantity: String,
    pub unit: Unit,
    pub normal: Datum,
    /// In `x`, the deviation from normal, and the parameters.
    pub function: Expr,
    /// Each parameter's name, value and unit.
    pub parameters: Vec<(String, Wide, Unit)>,
    /// The tested deviations.
    pub span: [f64; 2],
    pub deviation_bound: f64,
    pub of_sd: bool,
}

/// An error bound that a channel can take as a component.
#[derive(Clone, Debug)]
pub struct Bound {
    /// A limit (P = 1), and not a confidence bound.
    pub certain: bool,
    /// It holds with less than the 0.95 that a confidence bound is taken to have.
    pub improbable: bool,
    pub course: Course,
    /// For each of its points, if it does not hold all that was measured.
    pub left_out: Vec<LeftOut>,
}

/// What was measured at a point and is not in the bound there. Either part may be undefined.
#[derive(Clone, Copy, Debug)]
pub struct LeftOut {
    pub x: f64,
    /// The SD of the readings.
    pub sd: f64,
    /// The error of their mean, where the bound is a model's.
    pub error: f64,
}

impl LeftOut {
    pub fn divided(self, by: f64) -> LeftOut {
        LeftOut { sd: self.sd / by, error: self.error / by, ..self }
    }
}

impl Bound {
    pub fn new(course: Course, certain: bool) -> Bound {
        Bound { certain, improbable: false, course, left_out: Vec::new() }
    }
}

/// How a bound changes with the measured value.
#[derive(Clone, Debug)]
pub enum Course {
    /// constant + slope·|x|
    Line { constant: f64, slope: f64 },
    /// Known at these reference values only.
    Points(Vec<[f64; 2]>),
}

/// The largest bias that a test would have missed (OST 95 10597, (А.16), (В.5)).
#[derive(Clone, Copy, Debug)]
pub enum Criterion {
    Proportional(f64),
    Constant(f64),
}

/// What a characteristic offers. Each link asks for one of these, and is refused if it is not there.
#[derive(Clone, Debug, Default)]
pub struct Export {
    pub estimate: Option<Estimate>,
    /// The same result by its elementary inputs, and its name in the record.
    pub lineage: Uncertain,
    pub name: String,
    /// Monte Carlo has refuted the first order, which is all that a link takes.
    pub is_refuted: bool,
    /// The formulas that give the parts of the estimate, for whoever takes it to print.
    pub origin: Vec<Step>,
    pub influence: Option<InfluenceFunction>,
    pub bound: Option<Bound>,
    pub criterion: Option<Criterion>,
    /// The SD between the items of a material.
    pub inhomogeneity: Option<f64>,
}

/// A characteristic that has been evaluated.
pub struct Outcome {
    pub title: String,
    pub unit: Unit,
    pub measured: bool,
    pub export: Export,
    pub done: Finished,
    /// With `by`: each group, and what it gave by itself.
    pub parts: Vec<(Group, Outcome)>,
}

impl Export {
    /// Offers the column `bound` at each reference value.
    pub fn pointwise_bound(&mut self, sheet: &Worksheet, bound: &str, certain: bool) {
        let points = sheet.column("reference").into_iter().zip(sheet.column(bound)).map(|(x, bound)| [x, bound]);
        self.bound = Some(Bound::new(Course::Points(points.collect()), certain));
    }

    /// Says what that bound leaves out at each point: an SD, and the error of the mean.
    pub fn leave_out(&mut self, sheet: &Worksheet, each: impl Fn(usize) -> [f64; 2]) {
        let points = sheet.column("reference").into_iter().enumerate().map(|(point, x)| {
            let [sd, error] = each(point);
            LeftOut { x, sd, error }
        });
        if let Some(bound) = &mut self.bound {
            bound.left_out = points.collect();
        }
    }

    pub fn constant_bound(&mut self, constant: f64, certain: bool) {
        self.bound = Some(Bound::new(Course::Line { constant, slope: 0.0 }, certain));
    }
}
