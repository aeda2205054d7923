//! Evaluates the characteristics of one sample, each on a worksheet of its own.

use super::order::Planned;
use super::setting::Setting;
use super::{Purpose, Request, waivers};
use crate::bench::export::{Export, Outcome};
use crate::bench::{Bench, Form};
use crate::data;
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, both, msg};
use crate::record::Code;
use crate::worksheet::{Clause, Finding, Requirement, Worksheet, as_written, term};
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
            && !data::exists(self.request.files, &written.keys(sample.serial))?
        {
            let path = written.keys(sample.serial).file.unwrap_or_default();
            self.notes.push(Diagnostic::new(Severity::Note, path.span, msg!("note-no-file", path = &path.0)));
            return Ok(false);
        }
        let is_measured = |id: &str| sample.outcomes.get(id).is_some_and(|source| source.measured);
        Ok(characteristic.needs.iter().all(|need| is_measured(need)))
    }

    fn characteristic(
        &mut self,
        characteristic: &Planned,
        sample: &Sample,
        measured: bool,
    ) -> Result<(Outcome, Option<Form>)> {
        let (common, words) = (&characteristic.common, self.request.words);
        let rule = common.decision.as_ref().map_or(Ok(self.setting.rule), |own| self.setting.rule.amended(own))?;
        let mut sheet = Worksheet::new(words.clone(), rule, measured);
        let (waivers, mut bench) = both(waivers::read(common), self.bench(characteristic, sample))?;
        (sheet.waivers, sheet.resolution) = (waivers.clone(), common.resolution.clone());
        if let Some(range) = &common.range {
            sheet.note(msg!("measuring-range", range = as_written(range, " … ", &bench.unit, words.language)));
        }

        let outcome = characteristic.method.run(&mut bench, &mut sheet);

        // `check` takes a table without readings for one that is still to be filled in.
        let unfilled = bench.empty || bench.form.is_some() && common.data.is_none();
        if outcome.is_err() && measured && unfilled && self.request.purpose == Purpose::Check {
            let note = msg!("note-no-readings", id = &common.id.0);
            self.notes.push(Diagnostic::new(Severity::Note, bench.data_span(), note));
            return self.characteristic(characteristic, sample, false);
        }
        outcome.map_err(|faults| faults.or_at(common.id.span))?;
        bench.refuse_unused(&sheet)?;

        self.close(&bench, &mut sheet)?;
        let done = sheet.finish();
        for idle in waivers.iter().filter(|waiver| done.requirements.iter().all(|stated| stated.code != waiver.code)) {
            self.notes.push(Diagnostic::new(
                Severity::Note,
                idle.span,
                msg!("note-idle-waiver", code = idle.code.key()),
            ));
        }
        let title = match &common.title {
            Some(own) => own.0.clone(),
            None => words.text(&characteristic.entry.title()),
        };
        Ok((Outcome { title, unit: bench.unit, measured, export: bench.export, done }, bench.form))
    }

    fn bench<'b>(&self, characteristic: &'b Planned, sample: &'b Sample) -> Result<Bench<'b>>
    where
        'a: 'b,
    {
        let mut bench = Bench {
            files: self.request.files,
            head: self.setting.head,
            common: &characteristic.common,
            sample: sample.serial,
            earlier: &sample.outcomes,
            unit: characteristic.common.unit.clone(),
            range: None,
            resolution: None,
            reads_output: false,
            standards: Vec::new(),
            other_standards: Vec::new(),
            export: Export::default(),
            form: None,
            used_checkpoints: false,
            empty: false,
        };
        bench.prepare().map(|()| bench)
    }

    /// What holds for a characteristic whatever its method.
    fn close(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
        if let Some(step) = bench.common.resolution.as_ref().filter(|_| bench.resolution.is_none()) {
            let unit = step.quantity.unit.as_ref().unwrap_or(&bench.unit);
            sheet.given(term("resolution", "C", unit), step.positive(unit)?);
        }
        self.setting.standards.require_valid(sheet, &bench.standards_in_use());
        self.setting.state_conditions(sheet);
        let several_samples = self.setting.head.instrument.samples.len() > 1;
        if let Some(data) = bench.common.data.as_ref().filter(|data| several_samples && !data.names_serial()) {
            let own_data = Requirement::advice(Code::SharedData, Clause::OWN, msg!("need-own-data"));
            sheet.require(own_data, Finding::Unmet(msg!("warning-shared-data"), data.span));
        }
        Ok(())
    }
}
