//! What methods stand on: the common keys, the data, checkpoints, standards, earlier results, and the steps
//! that several methods share.

pub mod checkpoints;
pub mod conformity;
pub mod export;
pub mod fitting;
mod form;
pub mod links;
pub mod measurement;
pub mod normality;
pub mod prelude;
pub mod propagation;
pub mod standards;
pub mod table;

pub use form::Form;

use crate::data::{Group, Series};
use crate::diagnostic::{Faults, Message, Result, Span, all, msg};
use crate::programme::{
    Acceptance, Common, Datum, Head, Limit, Located, Number, Reference, Scale, Standard, Text, Tolerance,
};
use crate::quantity::Unit;
use crate::source::Files;
use crate::worksheet::{Source, Worksheet, term};
use export::{Export, Outcome};
use std::collections::BTreeMap;

/// What a method has to hand while it evaluates one characteristic of one sample.
pub struct Bench<'a> {
    pub files: &'a Files,
    pub head: &'a Head,
    pub common: &'a Common,
    pub sample: Option<&'a str>,
    /// The group of rows that it is run on; empty without `by`.
    pub group: &'a Group,
    /// The columns of the data that only the table of results needs.
    pub carried: &'a [Located<Text>],
    /// Those columns once they are read, and the rows of each point if there are several.
    pub carried_series: (Vec<Series>, Vec<Vec<usize>>),
    /// The characteristics that are evaluated already, by id.
    pub earlier: &'a BTreeMap<String, Outcome>,
    /// The unit of the results. If the programme names none, the data may.
    pub unit: Unit,
    pub range: Option<[Datum; 2]>,
    pub resolution: Option<Datum>,
    /// The readings are of another quantity, so their resolution is no count of a limit.
    pub reads_output: bool,
    /// The unit of an output signal that is referred to the input.
    pub output_unit: Option<Unit>,
    /// Each standard that the characteristic names, and whether a point has used it.
    pub standards: Vec<(Reference<'a>, bool)>,
    /// Those that its method names under keys of its own.
    pub other_standards: Vec<&'a Standard>,
    /// What this characteristic offers to later ones.
    pub export: Export,
    /// The table that the method asked for, once it has.
    pub form: Option<Form>,
    /// Whether the method has looked at `checkpoints`.
    pub used_checkpoints: bool,
    /// The table exists and has no readings yet.
    pub empty: bool,
}

impl<'a> Bench<'a> {
    /// Reads the common keys.
    pub fn prepare(&mut self) -> Result<()> {
        let (common, mut faults) = (self.common, Faults::default());
        self.range = common.range.as_ref().and_then(|range| faults.keep(Number::ends(range, &self.unit)));
        self.standards = faults.keep(self.resolve_standards()).unwrap_or_default();
        faults.or(())
    }

    /// Enters `resolution`, if the programme gives one. It is in the unit of the readings.
    pub fn enter_resolution(&mut self, sheet: &mut Worksheet, symbol: &'static str, unit: &Unit) -> Result<()> {
        self.resolution = self.common.resolution.as_ref().map(|step| step.positive(unit)).transpose()?;
        self.resolution.inspect(|step| sheet.given(term("resolution", symbol, unit), *step));
        Ok(())
    }

    /// Enters `referred_resolution`, the step of the readings in the terms of the limit, where those differ.
    pub fn refer_resolution(&self, sheet: &mut Worksheet, formula: &str, unit: &Unit) -> Result<()> {
        let referred = term("referred_resolution", "C'", unit);
        self.resolution.map_or(Ok(()), |_| sheet.compute(referred, formula, Source::Mi3592.at("5.4").decided()))
    }

    /// An error at the characteristic's `id`.
    pub fn refuse(&self, message: Message) -> Faults {
        message.at(self.common.id.span)
    }

    pub fn data_span(&self) -> Span {
        self.common.data.as_ref().map_or(self.common.id.span, |data| data.span)
    }

    pub fn limit(&self, written: &Option<Tolerance>) -> Result<Option<Limit>> {
        written.as_ref().map_or(Ok(()), |written| self.refuse_limit_of_output(written))?;
        let resolution = self.common.resolution.as_ref().filter(|_| !self.reads_output);
        let scale = Scale { unit: &self.unit, argument: &self.unit, range: self.range, resolution };
        written.as_ref().map(|written| Limit::on(written, scale)).transpose()
    }

    /// Limits are of the input. Where the output is the same kind of quantity, one in its unit would convert unnoticed.
    fn refuse_limit_of_output(&self, written: &Tolerance) -> Result<()> {
        let Some(output) = self.output_unit.as_ref().filter(|output| !output.is_same_as(&self.unit)) else {
            return Ok(());
        };
        match written.iter().find(|part| part.units().into_iter().any(|unit| unit.is_same_as(output))) {
            Some(part) => Err(msg!("limit-of-output", output = output.text(), unit = self.unit.text()).at(part.span)),
            None => Ok(()),
        }
    }

    /// Takes the unit that the data state, if the programme names none.
    pub fn adopt(&mut self, series: &Series) {
        if self.unit.is_none() {
            self.unit = series.unit.clone();
        }
    }

    /// Refuses the common keys that the method had no use for: ignored, they would mislead.
    pub fn refuse_unused(&self, sheet: &Worksheet) -> Result<()> {
        let common = self.common;
        let rule = common.decision.as_ref().and_then(|own| own.rule.as_ref());
        let simple = rule.filter(|rule| rule.value == Acceptance::Simple);
        let unused = [
            ("rule: simple", simple.map(|key| key.span), sheet.is_simple()),
            ("data", common.data.as_ref().map(|key| key.span), self.form.is_some()),
            ("by", common.by.first().map(|key| key.span), self.form.is_some()),
            ("readings", common.readings.as_ref().map(|key| key.span), self.form.is_some()),
            ("checkpoints", common.checkpoints.as_ref().map(|key| key.span), self.used_checkpoints),
        ];
        let refusals = unused.into_iter().map(|(key, span, used)| match span {
            Some(span) if !used => Err(msg!("key-unused", key = key, method = &common.method.0).at(span)),
            _ => Ok(()),
        });
        all(refusals).map(drop)
    }
}
