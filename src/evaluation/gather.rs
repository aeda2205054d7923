//! Gathers what the characteristics of all samples gave into one record.

use super::order::Planned;
use super::run::Sample;
use super::setting::Setting;
use super::{Evaluation, Traced, conclusion, waivers};
use crate::bench::export::Outcome;
use crate::diagnostic::{Catalogue, Message, Span, msg};
use crate::programme::{Detail, Document, Head, Located, Particulars, Text};
use crate::record::{Characteristic, Decision, Record, Step, Subject, Verdict, Warning};
use crate::worksheet::{Finished, Raised, Rule};
use indexmap::IndexSet;

/// The parts of a record that grow with each characteristic.
#[derive(Default)]
struct Gathered {
    characteristics: Vec<Characteristic>,
    warnings: Vec<Warning>,
    rules: Vec<Message>,
    ledgers: Vec<Vec<Traced>>,
    /// What the conclusion must add about the span that was tested.
    reservations: Vec<Message>,
}

/// `id` is that of the characteristic; without it the warning concerns the whole protocol.
fn warning(raised: Raised, id: Option<&Located<Text>>, serial: Option<&str>, words: &Catalogue) -> Warning {
    let (code, message, span) = raised;
    let span = id.filter(|_| span == Span::NOWHERE).map_or(span, |id| id.span);
    Warning {
        code,
        message: words.text(&message),
        characteristic: id.map(|id| id.0.clone()),
        sample: serial.map(str::to_owned),
        position: None,
        origin: (message, span),
    }
}

impl Gathered {
    fn add(&mut self, head: &Head, planned: &Planned, serial: Option<&str>, outcome: Outcome, words: &Catalogue) {
        let (Planned { entry, common, .. }, mut done) = (planned, outcome.done);
        let (title, detail) =
            (conclusion::name(head, &outcome.title, serial, words), common.detail.unwrap_or(head.detail()));
        if detail == Detail::Brief && outcome.measured {
            caption(&mut done, &title);
        }
        let (steps, calculation) = done.printed(detail, words, outcome.measured);
        let own = done.warnings.into_iter().map(|raised| warning(raised, Some(&common.id), serial, words));
        self.warnings.extend(own.map(|warning| Warning { position: Some(self.characteristics.len()), ..warning }));
        let is_own = |rule: &Message| common.decision.is_some() && !rule.key.starts_with("rounding");
        let of_own = |rule| msg!("rule-of", title = &outcome.title, rule = rule);
        self.rules.extend(done.rules.into_iter().map(|rule| if is_own(&rule) { of_own(rule) } else { rule }));
        let parts = outcome.parts.into_iter().map(|(_, part)| (part.done.points.len(), part.done.ledger));
        let whole = common.by.is_empty().then_some((done.points.len(), done.ledger));
        self.ledgers.push(parts.chain(whole).map(|(points, ledger)| Traced { points, ledger }).collect());
        self.reservations.extend(done.tested_span.map(|span| msg!("conclusion-span", title = title, span = span)));
        self.characteristics.push(Characteristic {
            id: common.id.0.clone(),
            sample: serial.map(str::to_owned),
            method: entry.name,
            basis: words.text(&msg!("method-basis", title = entry.title(), clause = entry.clause.citation())),
            title: outcome.title,
            unit: outcome.unit.text().to_owned(),
            note: common.note.clone(),
            verdict: done.verdict,
            failed: done.failed,
            requirements: done.requirements,
            summary: done.summary,
            results: done.results,
            points: done.points,
            groups: done.groups,
            steps,
            calculation,
            results_table: done.table_for_form,
        });
    }
}

/// In a brief protocol a characteristic's table goes by its title, and needs no heading above it.
fn caption(done: &mut Finished, title: &str) {
    let has_results = done.brief.iter().any(|step| matches!(step, Step::Result { .. }));
    match (&mut done.table, done.brief.first_mut()) {
        (Some(table), _) => {
            title.clone_into(&mut table.title);
            // Its numbers have the decimals of their limits, and are not rounded as final results are.
            done.rules.retain(|rule| has_results || !rule.key.starts_with("rounding"));
        }
        (None, Some(Step::Check(table))) => title.clone_into(&mut table.title),
        _ => {}
    }
}

/// Each rule that was applied, once, with those of rounding last.
fn decision(rule: Rule, mut applied: Vec<Message>, words: &Catalogue) -> Decision {
    applied.sort_by_key(|statement| (statement.key.starts_with("rounding"), statement.key == "rule-of"));
    let rules: IndexSet<String> = applied.iter().map(|statement| words.text(statement)).collect();
    Decision {
        rule: rule.acceptance,
        guard: rule.guard,
        compare: rule.compare,
        rounding: rule.rounding,
        rules: rules.into_iter().collect(),
    }
}

pub fn record(setting: &Setting, planned: &[Planned], mut samples: Vec<Sample>, words: &Catalogue) -> Evaluation {
    let (head, mut gathered, mut forms) = (setting.head, Gathered::default(), Vec::new());
    let is_measured = samples.iter().flat_map(|sample| sample.outcomes.values()).all(|outcome| outcome.measured);
    gathered.warnings.extend(setting.warnings.iter().map(|raised| warning(raised.clone(), None, None, words)));
    for characteristic in planned {
        let id = &characteristic.common.id.0;
        for sample in &mut samples {
            let Some(outcome) = sample.outcomes.remove(id) else { continue };
            gathered.add(head, characteristic, sample.serial, outcome, words);
            forms.push(sample.forms.remove(id));
        }
    }
    let Gathered { characteristics, warnings, rules, ledgers, reservations } = gathered;

    // A verification and a calibration have their own words for what a test's are.
    let subjects = planned.iter().filter_map(|each| each.entry.subject).filter(|_| head.document == Document::Test);
    let subject = subjects.max().unwrap_or(Subject::Test);
    let verdict = characteristics.iter().map(|each| each.verdict).min().unwrap_or(Verdict::None);
    let title = match &head.title {
        Some(own) => own.0.clone(),
        None => words.text(&msg!(format!("title-{}", subject.key()))),
    };
    let record = Record {
        format: 1,
        version: env!("CARGO_PKG_VERSION"),
        verdict,
        language: head.language,
        title,
        subject,
        document: head.document,
        detail: head.detail(),
        protocol: Particulars {
            date: setting.date,
            deviations: waivers::deviations(&head.protocol.deviations, &characteristics, words),
            ..head.protocol.clone()
        },
        laboratory: head.laboratory.clone(),
        instrument: head.instrument.clone(),
        procedure: None,
        parameters: Vec::new(),
        conditions: setting.conditions.clone(),
        standards: setting.standards.recorded(head.language),
        decision: decision(setting.rule, rules, words),
        extra: head.extra.clone(),
        warnings,
        conclusion: conclusion::in_words(head, subject, &characteristics, reservations, words),
        characteristics,
        sources: Vec::new(),
    };
    Evaluation { record, ledgers, forms, is_measured, notes: Vec::new() }
}
