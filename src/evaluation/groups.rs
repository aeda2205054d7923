//! `by`: splits a characteristic's rows, runs its method on each group, and joins what they gave. No method knows of it.

use super::order::Planned;
use super::part::{Done, Evaluated, Part};
use super::{merge, when};
use crate::bench::Form;
use crate::bench::export::{Export, Outcome};
use crate::data::{self, Group};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, Span, all, msg};
use crate::record::{Code, Verdict};
use crate::worksheet::{Clause, Finding, Requirement};
use std::collections::BTreeSet;

/// A group that has been evaluated, and the entries of `groups` that held for it.
struct Run {
    group: Group,
    entries: Vec<usize>,
    done: Done,
}

/// `whole` is the characteristic as it is written.
pub fn evaluate(whole: &Part, measured: bool) -> Result<Evaluated> {
    let planned = when::planned(whole.common);
    let groups = if measured { found(whole, &planned[0].1)? } else { planned };
    let (mut runs, mut unfilled, mut faults) = (Vec::new(), Vec::new(), Faults::default());
    for (group, entries) in groups {
        match run(whole, &group, &entries, measured) {
            Ok(Evaluated::Done(done)) => runs.push(Run { group, entries, done: *done }),
            Ok(Evaluated::Unfilled(..)) => unfilled.push((group, entries)),
            Err(own) => faults.add(with_group(own, &group, whole)),
        }
    }
    faults.or(())?;
    if runs.is_empty() {
        let span = whole.common.data.as_ref().map_or(whole.common.id.span, |data| data.span);
        let why = if whole.common.data.is_some() || whole.context.setting.head.each.is_some() {
            msg!("data-empty")
        } else {
            msg!("schema-missing-key", key = "data")
        };
        return Ok(Evaluated::Unfilled(span, why.at(span)));
    }
    if measured {
        refuse_unlimited(whole, &runs)?;
    }

    // A planned group with no rows, and a group whose rows have no readings.
    let used: BTreeSet<&usize> =
        runs.iter().flat_map(|run| &run.entries).chain(unfilled.iter().flat_map(|(_, own)| own)).collect();
    let idle = whole.common.groups.iter().enumerate().filter(|(entry, _)| !used.contains(entry));
    let missing: Vec<Group> =
        idle.map(|(_, entry)| when::planned_by(entry)).chain(unfilled.iter().map(|(group, _)| group.clone())).collect();
    join(whole, runs, missing, measured).map(|done| Evaluated::Done(Box::new(done)))
}

/// The groups in the data, each with its entries. Any planned group knows the method's columns.
fn found(whole: &Part, planned: &[usize]) -> Result<Vec<(Group, Vec<usize>)>> {
    let (common, method) = whole.planned.variant(planned)?;
    let part = Part { common: &common, method: &*method, ..*whole };
    let Some(Form { mut keys, columns, span, .. }) = part.rehearse()?.1.filter(Form::has_source) else {
        return Ok(Vec::new());
    };
    keys.split.carried.extend(part.carried()?);
    keys.split.part = None;
    let groups = data::groups(whole.context.request.files, &keys, &columns, span)?;
    when::refuse_incomparable(&whole.common.groups, &groups)?;
    let each = groups.into_iter().map(|group| {
        let entries = when::matching(&whole.common.groups, &group);
        refuse_rivals(whole, &group, &entries).map(|()| (group, entries))
    });
    all(each)
}

/// An entry that names more columns wins. Between two that are as exact, nothing says which is meant.
fn refuse_rivals(whole: &Part, group: &Group, entries: &[usize]) -> Result<()> {
    let (planned, written): (&Planned, _) = (whole.planned, &whole.common.groups);
    for (at, later) in entries.iter().enumerate() {
        for earlier in
            entries[..at].iter().filter(|earlier| written[**earlier].when.len() == written[*later].when.len())
        {
            let mut keys = planned.group_node(*later).entries().iter().map(|(key, _)| key);
            if let Some(key) = keys.find(|key| key.value != "when" && planned.group_node(*earlier).get(key).is_some()) {
                let (name, line) = (group.name(whole.context.request.words), written[*earlier].span.line as usize);
                return Err(msg!("group-rivals", group = name, key = &key.value, line = line).at(key.span));
            }
        }
    }
    Ok(())
}

fn run(whole: &Part, group: &Group, entries: &[usize], measured: bool) -> Result<Evaluated> {
    let (common, method) = whole.planned.variant(entries)?;
    Part { common: &common, method: &*method, group, ..*whole }.evaluate(measured)
}

/// A fault in the programme's keys may be one group's alone, so a note points at that group.
fn with_group(mut faults: Faults, group: &Group, whole: &Part) -> Faults {
    if faults.0.iter().any(|fault| fault.span.file != group.span().file && fault.span != Span::LAST) {
        let note = msg!("note-in-group", group = group.name(whole.context.request.words));
        faults.0.push(Diagnostic::new(Severity::Note, group.span(), note));
    }
    faults
}

/// A group must not pass for want of a limit, whether it slips past every entry or an entry's `limits` omit one.
fn refuse_unlimited(whole: &Part, runs: &[Run]) -> Result<()> {
    let of_entries = (0..whole.common.groups.len()).flat_map(|entry| whole.planned.limits(&[entry]));
    let wanted: BTreeSet<String> = of_entries.chain(whole.planned.limits(&[])).collect();
    let is_judged = |run: &Run| run.done.outcome.done.is_judged;
    let any_judged = runs.iter().any(is_judged);
    let each = runs.iter().map(|run| {
        let own = whole.planned.limits(&run.entries);
        let lacking: Vec<&String> = wanted.iter().filter(|name| !own.contains(name)).collect();
        if lacking.is_empty() && (is_judged(run) || !any_judged) {
            return Ok(());
        }
        Err(msg!("group-no-limit", group = run.group.name(whole.context.request.words), names = lacking)
            .at(run.group.span()))
    });
    all(each).map(drop)
}

fn join(whole: &Part, runs: Vec<Run>, missing: Vec<Group>, measured: bool) -> Result<Done> {
    let (words, mut sheet) = (whole.context.request.words, whole.worksheet(measured)?);
    let names: Vec<_> = missing.iter().map(|group| msg!("quoted", text = group.name(words))).collect();
    let finding = match missing.first() {
        Some(first) => Finding::Unmet(msg!("warning-missing-group", groups = names), first.span()),
        None => Finding::Met,
    };
    if !whole.common.groups.is_empty() || !missing.is_empty() {
        sheet.require(Requirement::of_readings(Code::MissingGroup, Clause::OWN, msg!("need-groups")), finding);
    }

    let forms: Vec<(Group, Form)> =
        runs.iter().filter_map(|run| Some((run.group.clone(), run.done.form.clone()?))).collect();
    let form = forms.first().map(|(_, first)| {
        let mut form = Form { groups: forms.clone(), ..first.clone() };
        form.keys.split.part = None;
        form
    });
    let mut parts: Vec<(Group, Outcome)> = runs.into_iter().map(|run| (run.group, run.done.outcome)).collect();
    let mut done = merge::all(sheet.finish(), &mut parts, words);
    let (title, unit) = (parts[0].1.title.clone(), parts[0].1.unit.clone());
    done.groups.extend(missing.iter().map(|group| crate::record::Group {
        group: group.values(),
        unit: unit.text().to_owned(),
        verdict: Verdict::Incomplete,
        results: Default::default(),
    }));
    Ok(Done { outcome: Outcome { title, unit, measured, export: Export::default(), done, parts }, form })
}
