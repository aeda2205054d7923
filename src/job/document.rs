//! From an evaluated programme to its protocol or its plan.

use super::{Evaluated, Format, Job, attachments, forms, write_atomically};
use crate::diagnostic::{Diagnostic, Result, Severity, Span, all, msg};
use crate::evaluation::Evaluation;
use crate::programme::Detail;
use crate::render::{self, Bundle, Content, Edition, Filled, Kind, Typeset};
use crate::source::Role;

impl Job {
    /// The protocol, or the plan that [`Job::plan`] has made ready.
    fn write(&self, evaluated: &mut Evaluated, kind: Kind, format: Format) -> Result<Vec<u8>> {
        let bytes = match format {
            Format::Pdf => self.typeset(evaluated, kind).map(|typeset| typeset.pdf),
            Format::Docx => self.write_word(evaluated, kind),
        };
        bytes.map_err(|faults| self.files.located(faults))
    }

    pub fn protocol_as(&self, evaluated: &mut Evaluated, format: Format) -> Result<Vec<u8>> {
        if format == Format::Pdf && evaluated.form.is_some() {
            if self.options.template.is_some() {
                return Err(msg!("form-gives-docx").into());
            }
            evaluated.evaluation.notes.push(Diagnostic::new(
                Severity::Note,
                Span::NOWHERE,
                msg!("note-form-not-for-pdf"),
            ));
        }
        self.write(evaluated, Kind::Protocol, format)
    }

    pub fn protocol(&self, evaluated: &mut Evaluated) -> Result<Typeset> {
        self.typeset(evaluated, Kind::Protocol).map_err(|faults| self.files.located(faults))
    }

    /// The programme itself, for approval. It has no results to prove, so it carries nothing.
    pub fn plan(&self, evaluated: &mut Evaluated, format: Format) -> Result<Vec<u8>> {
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
        self.write(evaluated, Kind::Plan, format)
    }

    /// Finds what would keep the protocol from being typeset, and writes nothing.
    pub fn rehearse(&self, evaluated: &mut Evaluated) -> Result<()> {
        let mut rehearse = || {
            match evaluated.form {
                Some(_) if evaluated.evaluation.is_measured => _ = self.write_word(evaluated, Kind::Protocol)?,
                _ => self.check_form(evaluated)?,
            }
            render::check_syntax(&self.files, &evaluated.template)?;
            if !evaluated.evaluation.is_measured {
                // An organisation's own blocks may ask for results that are not there yet.
                evaluated.template.keep_only_looks();
            }
            // The built-in layout can fail only on a character or on the logo.
            if evaluated.template.own.is_empty() && evaluated.logo.is_none() {
                return self.bundle(evaluated, Kind::Protocol)?.check_glyphs(&self.files, &evaluated.template);
            }
            self.typeset(evaluated, Kind::Protocol).map(drop)
        };
        match rehearse() {
            // `eval` can still serve such a programme.
            Err(faults) if faults.0.iter().all(|fault| fault.message.key == "document-too-large") => Ok(()),
            outcome => outcome.map_err(|faults| self.files.located(faults)),
        }
    }

    fn fill(&self, evaluated: &Evaluated, kind: Kind) -> Result<Filled> {
        let (record, template) = (&evaluated.evaluation.record, &evaluated.template);
        let edition =
            Edition { record, kind, overrides: &self.options.overrides, is_attached: evaluated.attach, logo: None };
        let name = if kind == Kind::Plan { "plan.typ.jinja" } else { "protocol.typ.jinja" };
        render::fill(&self.files, template, name, Content::of(record)?, render::context(&edition, template))
    }

    fn bundle(&self, evaluated: &mut Evaluated, kind: Kind) -> Result<Bundle> {
        let mut filled = self.fill(evaluated, kind)?;
        let project = all(filled.wanted.iter().map(|(path, spelt)| {
            let logo = evaluated.logo.as_ref().filter(|(logo, _)| logo == spelt).map(|(_, name)| Ok(name.clone()));
            let name = logo.unwrap_or_else(|| self.files.resolve(spelt, Span::NOWHERE))?;
            let bytes = self.files.read(&name, Role::Picture, Span::NOWHERE)?;
            Ok(render::Picture { path: path.clone(), name, bytes })
        }))?;
        // The list of sources is on the page, and the template has just added to it.
        if self.files.all().len() > evaluated.evaluation.record.sources.len() {
            self.list_sources(evaluated);
            filled = self.fill(evaluated, kind)?;
        }
        evaluated.template.check_worded()?;
        let mut attached = Vec::new();
        if evaluated.attach {
            self.refuse_whole_journal()?;
            attached = attachments::gather(self, &evaluated.evaluation.record);
        }
        Ok(Bundle::new(&evaluated.template, filled, project, attached))
    }

    fn typeset(&self, evaluated: &mut Evaluated, kind: Kind) -> Result<Typeset> {
        let bundle = self.bundle(evaluated, kind)?;
        if let Some(folder) = &evaluated.keep_source {
            bundle.files.iter().try_for_each(|(name, bytes)| write_atomically(&folder.join(name), bytes))?;
        }
        let mut typeset =
            bundle.typeset(&self.files, &evaluated.template, evaluated.evaluation.record.protocol.date)?;
        evaluated.evaluation.notes.append(&mut typeset.warnings);
        Ok(typeset)
    }
}
