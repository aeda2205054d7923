//! From an evaluated programme to its protocol or its plan.

use super::{Evaluated, Job, attachments, forms, write_atomically};
use crate::diagnostic::{Result, Span, all, msg};
use crate::evaluation::Evaluation;
use crate::programme::Detail;
use crate::record::{Record, Step};
use crate::render::{self, Bundle, Content, Filled, Typeset};
use crate::source::{Role, limits};
use minijinja::value::Serde;

const PROTOCOL: &str = "protocol.typ.jinja";
const PLAN: &str = "plan.typ.jinja";

impl Job {
    pub fn protocol(&self, evaluated: &mut Evaluated) -> Result<Typeset> {
        self.typeset(evaluated, PROTOCOL).map_err(|faults| self.files.located(faults))
    }

    /// The programme itself, for approval. It has no results to prove, so it carries nothing.
    pub fn plan(&self, evaluated: &mut Evaluated) -> Result<Typeset> {
        let (Evaluation { record, forms, .. }, words) = (&mut evaluated.evaluation, &evaluated.template.words);
        let samples = record.instrument.samples.len().max(1);
        for (characteristic, form) in record.characteristics.iter_mut().zip(forms.iter()) {
            characteristic.steps.extend(form.iter().flat_map(|form| forms::steps(form, samples > 1, words)));
        }
        let first = record.characteristics.first().and_then(|first| first.sample.clone());
        record.characteristics.retain(|characteristic| characteristic.sample == first);
        record.warnings.retain(|warning| warning.sample.is_none() || warning.sample == first);
        record.warnings.iter_mut().for_each(|warning| warning.position = warning.position.map(|at| at / samples));
        record.detail = Detail::Full;
        evaluated.attach = false;
        self.typeset(evaluated, PLAN).map_err(|faults| self.files.located(faults))
    }

    /// Finds what would keep the protocol from being typeset, and writes nothing.
    pub fn rehearse(&self, evaluated: &mut Evaluated) -> Result<()> {
        let mut rehearse = || {
            render::check_syntax(&self.files, &evaluated.template)?;
            if !evaluated.evaluation.is_measured {
                // An organisation's own blocks may ask for results that are not there yet.
                evaluated.template.keep_only_looks();
            }
            // The built-in layout can fail only on a character or on the logo.
            if evaluated.template.own.is_empty() && evaluated.logo.is_none() {
                return self.bundle(evaluated, PROTOCOL)?.check_glyphs(&self.files, &evaluated.template);
            }
            self.typeset(evaluated, PROTOCOL).map(drop)
        };
        match rehearse() {
            // `eval` can still serve such a programme.
            Err(faults) if faults.0.iter().all(|fault| fault.message.key == "document-too-large") => Ok(()),
            outcome => outcome.map_err(|faults| self.files.located(faults)),
        }
    }

    fn fill(&self, evaluated: &Evaluated, name: &'static str) -> Result<Filled> {
        let (record, template) = (&evaluated.evaluation.record, &evaluated.template);
        let context = minijinja::context! {
            record => Serde(record),
            settings => Serde(&template.settings),
            language => record.language.code(),
            attached => evaluated.attach,
            overrides => self.options.overrides.clone(),
        };
        render::fill(&self.files, template, name, content(record)?, context)
    }

    fn bundle(&self, evaluated: &mut Evaluated, name: &'static str) -> Result<Bundle> {
        let mut filled = self.fill(evaluated, name)?;
        let project = all(filled.wanted.iter().map(|(path, spelt)| {
            let logo = evaluated.logo.as_ref().filter(|(logo, _)| logo == spelt).map(|(_, name)| Ok(name.clone()));
            let name = logo.unwrap_or_else(|| self.files.resolve(spelt, Span::NOWHERE))?;
            let bytes = self.files.read(&name, Role::Picture, Span::NOWHERE)?;
            Ok(render::Picture { path: path.clone(), name, bytes })
        }))?;
        // The list of sources is on the page, and the template has just added to it.
        if self.files.all().len() > evaluated.evaluation.record.sources.len() {
            self.list_sources(evaluated);
            filled = self.fill(evaluated, name)?;
        }
        evaluated.template.check_worded()?;
        let attached =
            if evaluated.attach { attachments::gather(self, &evaluated.evaluation.record) } else { Vec::new() };
        Ok(Bundle::new(&evaluated.template, filled, project, attached))
    }

    fn typeset(&self, evaluated: &mut Evaluated, name: &'static str) -> Result<Typeset> {
        let bundle = self.bundle(evaluated, name)?;
        if let Some(folder) = &evaluated.keep_source {
            bundle.files.iter().try_for_each(|(name, bytes)| write_atomically(&folder.join(name), bytes))?;
        }
        let mut typeset =
            bundle.typeset(&self.files, &evaluated.template, evaluated.evaluation.record.protocol.date)?;
        evaluated.evaluation.notes.append(&mut typeset.warnings);
        Ok(typeset)
    }
}

fn content(record: &Record) -> Result<Content> {
    let steps = || record.characteristics.iter().flat_map(|characteristic| &characteristic.steps);
    let tables =
        steps().filter_map(|step| if let Step::Table(table) | Step::Check(table) = step { Some(table) } else { None });
    let cells: usize = tables.flat_map(|table| &table.columns).map(|column| column.cells.len()).sum();
    if cells > limits::PRINTED_CELLS {
        return Err(msg!("document-too-large", found = cells, limit = limits::PRINTED_CELLS).into());
    }
    let items = cells + steps().count() + record.characteristics.len() + record.warnings.len();
    Ok(Content { rounding: record.decision.rounding, items })
}
