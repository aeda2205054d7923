//! From an evaluated programme to a Word document: our own, or a laboratory's form.

use super::{Evaluated, Job};
use crate::diagnostic::{Diagnostic, Result, Severity, Span, msg};
use crate::evaluation::Evaluation;
use crate::record::Printed;
use crate::render::word::{self, ResultNames};
use crate::render::{Content, Edition, Kind, Picture};
use crate::source::Role;
use indexmap::IndexMap;

/// The names of each characteristic's results, by its id.
fn result_names(Evaluation { record, ledgers, .. }: &Evaluation) -> IndexMap<String, ResultNames> {
    let mut all = IndexMap::<String, ResultNames>::new();
    for (characteristic, parts) in record.characteristics.iter().zip(ledgers) {
        let names = all.entry(characteristic.id.clone()).or_default();
        names.at_points.extend(Printed::NAMES.map(str::to_owned));
        for (name, is_at_points) in parts.iter().flat_map(|part| part.ledger.names()) {
            if is_at_points { &mut names.at_points } else { &mut names.single }.insert(name.to_owned());
        }
    }
    all
}

impl Job {
    /// Finds a form's mistakes with no data.
    pub(super) fn check_form(&self, evaluated: &mut Evaluated) -> Result<()> {
        let (Some(form), evaluation) = (&evaluated.form, &mut evaluated.evaluation) else { return Ok(()) };
        let warnings = form.check(&evaluated.template, &evaluation.record, &result_names(evaluation))?;
        // Once the data are there, a result that they do not bring is an error where the form asks for it.
        let is_settled = |told: &Diagnostic| evaluation.is_measured && told.message.key == "form-result-unforeseen";
        let warnings: Vec<Diagnostic> = warnings.into_iter().filter(|told| !is_settled(told)).collect();
        evaluation.notes.extend(warnings);
        Ok(())
    }

    pub(super) fn write_word(&self, evaluated: &mut Evaluated, kind: Kind) -> Result<Vec<u8>> {
        if kind == Kind::Protocol {
            self.check_form(evaluated)?;
        }
        if evaluated.template.has_code() {
            let warning =
                Diagnostic::new(Severity::Warning, evaluated.template.first_span(), msg!("note-code-not-for-word"));
            evaluated.evaluation.notes.push(warning);
        }
        let logo = evaluated.logo.as_ref().map(|(_, name)| {
            let bytes = self.files.read(name, Role::Picture, Span::NOWHERE);
            bytes.map(|bytes| Picture { path: String::new(), name: name.clone(), bytes })
        });
        let (logo, record, template) = (logo.transpose()?, &evaluated.evaluation.record, &evaluated.template);
        let edition =
            Edition { record, kind, overrides: &self.options.overrides, is_attached: false, logo: logo.as_ref() };
        let content = Content::of(record)?;
        let bytes = match evaluated.form.as_ref().filter(|_| kind == Kind::Protocol) {
            Some(form) => form.fill(&self.files, template, &edition, content, &result_names(&evaluated.evaluation)),
            None => word::document(&self.files, template, &edition),
        }?;
        template.check_worded().map(|()| bytes)
    }
}
