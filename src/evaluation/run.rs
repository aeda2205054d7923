//! Evaluates a programme: every characteristic for every sample, gathered into a record.

use super::order::{self, Planned};
use super::{conclusion, setting};
use crate::bench::Form;
use crate::bench::export::{Export, Outcome};
use crate::bench::prelude::*;
use crate::data;
use crate::diagnostic::{Catalogue, Diagnostic, Faults, Severity, Span};
use crate::programme::{Date, Head, Programme};
use crate::record::{self, Characteristic, Record, Subject, Warning};
use crate::source::{Files, limits};
use crate::worksheet::{Ledger, Rule, with_unit};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// All the data must be there.
    Protocol,
    /// The data that exist are read; the rest is only noted.
    Check,
    /// No data are read.
    Plan,
}

pub struct Request<'a> {
    pub files: &'a Files,
    pub words: &'a Catalogue,
    pub purpose: Purpose,
    /// The date for a programme that gives none.
    pub date: Option<Date>,
}

pub struct Evaluation {
    pub record: Record,
    /// For each characteristic of the record: where its numbers came from, and the table that it expects.
    pub ledgers: Vec<Ledger>,
    pub forms: Vec<Option<Form>>,
    pub notes: Vec<Diagnostic>,
}

struct Run<'a> {
    request: &'a Request<'a>,
    head: &'a Head,
    rule: Rule,
    date: Option<Date>,
    /// The conditions were outside their range.
    spoilt: bool,
    notes: Vec<Diagnostic>,
}

impl Run<'_> {
    /// Whether there are readings to evaluate.
    fn measurable(&mut self, one: &Planned, sample: Option<&str>, earlier: &BTreeMap<String, Outcome>) -> Result<bool> {
        if self.request.purpose != Purpose::Check {
            return Ok(self.request.purpose == Purpose::Protocol);
        }
        if let Some(written) = &one.common.data
            && !data::exists(self.request.files, &written.keys(sample))?
        {
            let path = written.keys(sample).file.unwrap_or_default();
            self.notes.push(Diagnostic::new(Severity::Note, path.span, msg!("note-no-file", path = &path.0)));
            return Ok(false);
        }
        Ok(one.needs.iter().all(|need| earlier.get(need.as_str()).is_some_and(|source| source.measured)))
    }

    fn one(
        &mut self,
        one: &Planned,
        sample: Option<&str>,
        earlier: &BTreeMap<String, Outcome>,
        measured: bool,
    ) -> Result<(Outcome, Option<Form>)> {
        let (common, words) = (&one.common, self.request.words);
        let mut sheet = Worksheet::new(words.clone(), self.rule, measured);
        let mut bench = Bench {
            files: self.request.files,
            head: self.head,
            common,
            sample,
            earlier,
            unit: common.unit.clone(),
            range: None,
            resolution: None,
            standards: Vec::new(),
            export: Export::default(),
            form: None,
            used_checkpoints: false,
            empty: false,
        };
        bench.prepare()?;
        if let Some(range) = bench.range {
            sheet.note(msg!(
                "measuring-range",
                range = with_unit(setting::span_text(&range, words.language), &bench.unit)
            ));
        }
        let outcome = one.method.run(&mut bench, &mut sheet);
        let unmeasured = bench.empty || bench.form.is_some() && common.data.is_none();
        if outcome.is_err() && measured && unmeasured && self.request.purpose == Purpose::Check {
            self.notes.push(Diagnostic::new(
                Severity::Note,
                bench.data_span(),
                msg!("note-no-readings", id = &common.id.0),
            ));
            return self.one(one, sample, earlier, false);
        }
        outcome.map_err(|faults| faults.or_at(common.id.span))?;
        bench.refuse_unused()?;
        if let Some(step) = common.resolution.as_ref().filter(|_| bench.resolution.is_none()) {
            let unit = step.quantity.unit.as_ref().unwrap_or(&bench.unit);
            sheet.given(term("resolution", "C", unit), step.positive(unit)?);
        }
        bench.check_validity(&mut sheet, self.date);
        if self.spoilt {
            sheet.cap(Verdict::Inconclusive);
        }
        if let Some(data) =
            common.data.as_ref().filter(|data| self.head.instrument.samples.len() > 1 && !data.names_serial())
        {
            sheet.warn_at(Code::SharedData, msg!("warning-shared-data"), data.span);
        }
        let title = common.title.as_ref().map_or_else(|| words.text(&one.entry.title()), |title| title.0.clone());
        Ok((Outcome { title, unit: bench.unit, measured, export: bench.export, done: sheet.finish() }, bench.form))
    }

    /// Evaluates one sample. A characteristic whose source has failed is passed over: its fault is told already.
    fn sample(
        &mut self,
        planned: &[Planned],
        order: &[usize],
        sample: Option<&str>,
        faults: &mut Faults,
    ) -> Vec<Option<(Outcome, Option<Form>)>> {
        let (mut earlier, mut forms) = (BTreeMap::new(), BTreeMap::new());
        for one in order.iter().map(|index| &planned[*index]) {
            if one.needs.iter().all(|need| earlier.contains_key(need.as_str())) {
                let outcome = self
                    .measurable(one, sample, &earlier)
                    .and_then(|measured| self.one(one, sample, &earlier, measured));
                if let Some((outcome, form)) = faults.keep(outcome) {
                    earlier.insert(one.common.id.0.clone(), outcome);
                    forms.insert(&one.common.id.0, form);
                }
            }
        }
        planned.iter().map(|one| earlier.remove(&one.common.id.0).zip(forms.remove(&one.common.id.0))).collect()
    }
}

pub fn evaluate(programme: &Programme, request: &Request) -> Result<Evaluation> {
    let mut faults = programme.faults.clone();
    if programme.characteristics.len() * programme.head.as_ref().map_or(1, |head| head.instrument.samples.len().max(1))
        > limits::EVALUATIONS
    {
        return Err(msg!("too-many-evaluations", limit = limits::EVALUATIONS).at(programme.characteristics[0].span));
    }
    let (planned, order) = order::read(&programme.characteristics, &mut faults);
    let Some(head) = &programme.head else { return Err(faults) };
    let (words, mut raised) = (request.words, Vec::new());
    faults.keep(setting::check_names(head));
    let conditions = faults.keep(setting::conditions(head, &mut raised)).unwrap_or_default();
    let Some(rule) = faults.keep(setting::rule(head)) else { return Err(faults) };
    let (date, spoilt) = (head.protocol.date.or(request.date), conditions.iter().any(|condition| condition.outside));
    let mut run = Run { request, head, rule, date, spoilt, notes: Vec::new() };
    let serials = head.instrument.samples.iter().map(|serial| Some(&*serial.value));
    let samples: Vec<Option<&str>> = if head.instrument.samples.is_empty() { vec![None] } else { serials.collect() };
    let mut outcomes: Vec<_> =
        samples.iter().map(|sample| run.sample(&planned, &order, *sample, &mut faults)).collect();
    faults.or(())?;

    let warning = |(code, message, span): setting::Raised, id: Option<&Located<Text>>, sample: Option<&str>| Warning {
        code,
        message: words.text(&message),
        characteristic: id.map(|id| id.0.clone()),
        sample: sample.map(str::to_owned),
        origin: (message, id.filter(|_| span == Span::NOWHERE).map_or(span, |id| id.span)),
    };
    raised.retain(|(code, ..)| request.purpose == Purpose::Protocol || *code != Code::ConditionsUnrecorded);
    let mut warnings: Vec<Warning> = raised.into_iter().map(|raised| warning(raised, None, None)).collect();
    let (mut characteristics, mut ledgers, mut forms, mut rules) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (index, one) in planned.iter().enumerate() {
        for (sample, (outcome, form)) in
            samples.iter().zip(&mut outcomes).filter_map(|(sample, all)| Some((*sample, all[index].take()?)))
        {
            let done = outcome.done;
            warnings.extend(done.warnings.into_iter().map(|raised| warning(raised, Some(&one.common.id), sample)));
            rules.extend(done.rules);
            ledgers.push(done.ledger);
            forms.push(form);
            characteristics.push(Characteristic {
                id: one.common.id.0.clone(),
                sample: sample.map(str::to_owned),
                method: one.entry.name,
                basis: words.text(&msg!(
                    "method-basis",
                    title = one.entry.title(),
                    clause = one.entry.clause.citation()
                )),
                title: outcome.title,
                unit: outcome.unit.text().to_owned(),
                note: one.common.note.clone(),
                verdict: done.verdict,
                failed: done.failed,
                summary: done.summary,
                results: done.results,
                points: done.points,
                steps: done.steps,
            });
        }
    }
    rules.sort_by_key(|rule: &Message| rule.key.starts_with("rounding"));
    let rules = rules.iter().map(|rule| words.text(rule)).collect::<indexmap::IndexSet<_>>().into_iter().collect();
    let subject = planned.iter().filter_map(|one| one.entry.subject).max().unwrap_or(Subject::Test);
    let verdict = characteristics.iter().map(|one| one.verdict).min().unwrap_or(Verdict::None);
    let context = |id: &str| {
        let mut users =
            planned.iter().map(|one| &one.common).filter(|common| common.standard.iter().any(|named| named.0 == id));
        let first = users.next().filter(|first| users.all(|other| other.unit == first.unit));
        first.map_or((Unit::NONE, None), |first| {
            (first.unit.clone(), first.range.as_ref().and_then(|range| Number::ends(range, &first.unit).ok()))
        })
    };
    let record = Record {
        format: 1,
        version: env!("CARGO_PKG_VERSION"),
        verdict,
        language: head.language,
        title: head
            .title
            .as_ref()
            .map_or_else(|| words.text(&msg!(format!("title-{}", subject.key()))), |title| title.0.clone()),
        subject,
        protocol: crate::programme::Particulars { date, ..head.protocol.clone() },
        laboratory: head.laboratory.clone(),
        instrument: head.instrument.clone(),
        conditions,
        standards: setting::standards(head, date, context),
        decision: record::Decision { guard: rule.guard, compare: rule.compare, rounding: rule.rounding, rules },
        extra: head.extra.clone(),
        warnings,
        conclusion: conclusion::in_words(head, subject, verdict, &characteristics, words),
        characteristics,
        sources: Vec::new(),
    };
    Ok(Evaluation { record, ledgers, forms, notes: run.notes })
}
