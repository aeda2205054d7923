//! Evaluates the characteristics of one sample, each on a worksheet of its own.

use super::order::Planned;
use super::part::{Context, Evaluated, Part};
use super::setting::Setting;
use super::{Purpose, Request, groups, waivers};
use crate::bench::Form;
use crate::bench::export::Outcome;
use crate::data::{self, Group};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, msg};
use crate::programme::{Common, Data};
use crate::quantity::Quantity;
use crate::worksheet::Waiver;
use std::collections::BTreeMap;

/// The characteristics that are evaluated already, by id.
type Earlier = BTreeMap<String, Outcome>;

/// What one sample gave.
pub struct Sample<'a> {
    pub serial: Option<&'a str>,
    pub outcomes: Earlier,
    /// The table that each characteristic expects, if it reads one.
    pub forms: BTreeMap<String, Form>,
}

pub struct Run<'a> {
    pub request: &'a Request<'a>,
    pub setting: &'a Setting<'a>,
    pub notes: Vec<Diagnostic>,
}

impl<'a> Run<'a> {
    /// A characteristic whose source has a fault is passed over: that fault is told already.
    pub fn sample(
        &mut self,
        planned: &[Planned],
        order: &[usize],
        serial: Option<&'a str>,
        faults: &mut Faults,
    ) -> Sample<'a> {
        let mut sample = Sample { serial, outcomes: BTreeMap::new(), forms: BTreeMap::new() };
        for characteristic in order.iter().map(|index| &planned[*index]) {
            if !characteristic.needs.iter().all(|need| sample.outcomes.contains_key(need.as_str())) {
                continue;
            }
            let evaluated = self
                .is_measured(characteristic, &sample)
                .and_then(|measured| self.characteristic(characteristic, &sample, measured));
            if let Some((outcome, form)) = faults.keep(evaluated) {
                let id = &characteristic.common.id.0;
                sample.outcomes.insert(id.clone(), outcome);
                sample.forms.extend(form.map(|form| (id.clone(), form)));
            }
        }
        sample
    }

    /// Whether there are readings to evaluate.
    fn is_measured(&mut self, characteristic: &Planned, sample: &Sample) -> Result<bool> {
        if self.request.purpose != Purpose::Check {
            return Ok(self.request.purpose == Purpose::Protocol);
        }
        if let Some(written) = &characteristic.common.data
            && written.keys(None).file.is_some_and(|_| !self.reads_journal(written))
            && !data::exists(self.request.files, &written.keys(sample.serial))?
        {
            let path = written.keys(sample.serial).file.unwrap_or_default();
            self.notes.push(Diagnostic::new(Severity::Note, path.span, msg!("note-no-file", path = &path.0)));
            return Ok(false);
        }
        let is_measured = |id: &str| sample.outcomes.get(id).is_some_and(|source| source.measured);
        Ok(characteristic.needs.iter().all(|need| is_measured(need)))
    }

    fn reads_journal(&self, data: &Data) -> bool {
        let name =
            |data: &Data| data.keys(None).file.and_then(|path| self.request.files.resolve_data(&path, path.span).ok());
        self.setting.head.each.as_ref().is_some_and(|each| name(&each.data) == name(data))
    }

    /// A characteristic on its rows: all together, or group by group.
    fn characteristic(
        &mut self,
        planned: &Planned,
        sample: &Sample,
        measured: bool,
    ) -> Result<(Outcome, Option<Form>)> {
        let whole = Group::default();
        let context =
            Context { request: self.request, setting: self.setting, serial: sample.serial, earlier: &sample.outcomes };
        let part = Part { context, planned, common: &planned.common, method: &*planned.method, group: &whole };
        let evaluated =
            if planned.common.by.is_empty() { part.evaluate(measured) } else { groups::evaluate(&part, measured) };
        match evaluated? {
            Evaluated::Done(done) => {
                self.note_idle_waivers(&planned.common, &done.outcome)?;
                let note = done.form.as_ref().and_then(note_of_order);
                self.notes.extend(note.filter(|_| sample.serial == self.setting.serials()[0]));
                Ok((done.outcome, done.form))
            }
            // `check` takes a table without readings for one that is still to be filled in.
            Evaluated::Unfilled(span, _) if self.request.purpose == Purpose::Check => {
                self.notes.push(Diagnostic::new(
                    Severity::Note,
                    span,
                    msg!("note-no-readings", id = &planned.common.id.0),
                ));
                self.characteristic(planned, sample, false)
            }
            Evaluated::Unfilled(_, faults) => Err(faults),
        }
    }

    fn note_idle_waivers(&mut self, common: &Common, outcome: &Outcome) -> Result<()> {
        let is_idle = |waiver: &Waiver| outcome.done.requirements.iter().all(|stated| stated.code != waiver.code);
        let idle = waivers::read(common)?.into_iter().filter(is_idle);
        self.notes.extend(
            idle.map(|idle| {
                Diagnostic::new(Severity::Note, idle.span, msg!("note-idle-waiver", code = idle.code.key()))
            }),
        );
        Ok(())
    }
}

/// Nothing in bare numbers tells a candidate from its reference, and the manual of 0.1.0 had them the other way round.
fn note_of_order(form: &Form) -> Option<Diagnostic> {
    let names: Vec<&str> = form.columns.iter().filter(|own| own.required).map(|own| own.name.as_str()).collect();
    if !names.contains(&"candidate") {
        return None;
    }
    let first = form.keys.lines(form.span).into_iter().next()?;
    let is_bare = form.keys.columns.is_empty() && first.iter().all(|cell| Quantity::parse(cell).is_some());
    is_bare.then(|| Diagnostic::new(Severity::Note, form.span, msg!("note-bare-rows", names = names)))
}
