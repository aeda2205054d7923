//! Joins what the groups of a characteristic gave into what one characteristic gives.

mod steps;
mod tables;

use crate::bench::export::Outcome;
use crate::data::Group;
use crate::diagnostic::{Catalogue, Message, msg};
use crate::record::{self, Point, Results};
use crate::worksheet::{Finished, Raised};
use std::mem::take;
use steps::Merger;

/// `whole` holds what concerns no single group. The parts keep what a link or `explain` needs.
pub fn all(mut whole: Finished, parts: &mut [(Group, Outcome)], words: &Catalogue) -> Finished {
    let groups: Vec<Group> = parts.iter().map(|(group, _)| group.clone()).collect();
    let mut each: Vec<&mut Finished> = parts.iter_mut().map(|(_, outcome)| &mut outcome.done).collect();
    let merger = Merger { groups: &groups, words };
    whole.steps = merger.steps(each.iter_mut().map(|part| take(&mut part.steps)));
    whole.brief = merger.steps(each.iter_mut().map(|part| take(&mut part.brief)));
    whole.table = tables::stacked(each.iter_mut().filter_map(|part| part.table.take()).collect());
    whole.table_for_form = tables::stacked(each.iter_mut().filter_map(|part| part.table_for_form.take()).collect());
    whole.warnings.extend(warnings(&each, &merger));
    let is_shared = |result: &&(_, _)| each.iter().all(|part| part.results.0.contains(result));
    whole.results = Results(each[0].results.0.iter().filter(is_shared).cloned().collect());

    let mut spans = Vec::new();
    for (group, Outcome { unit, done: part, .. }) in parts.iter_mut() {
        let of_group = |text: String| match group.0.is_empty() {
            true => text,
            false => words.text(&msg!("of-group", group = group.name(words), text = text)),
        };
        whole.summary.extend(part.summary.drain(..).map(of_group));
        spans.extend(
            part.tested_span.take().map(|span| words.text(&msg!("in-group", text = span, group = group.name(words)))),
        );
        whole.points.extend(part.points.iter().map(|point| Point { group: group.values(), ..point.clone() }));
        whole.groups.extend((!group.0.is_empty()).then(|| record::Group {
            group: group.values(),
            unit: unit.text().to_owned(),
            verdict: part.verdict,
            results: part.results.clone(),
        }));
        (whole.verdict, whole.cap) = (whole.verdict.min(part.verdict), whole.cap.min(part.cap));
        part.requirements.drain(..).for_each(|stated| whole.list_requirement(stated));
        extend_once(&mut whole.failed, take(&mut part.failed));
        extend_once(&mut whole.rules, take(&mut part.rules));
    }
    whole.tested_span = (!spans.is_empty()).then(|| spans.join("; "));
    whole
}

fn extend_once<T: PartialEq>(known: &mut Vec<T>, more: Vec<T>) {
    for item in more {
        if !known.contains(&item) {
            known.push(item);
        }
    }
}

/// Each warning once, with the groups that it concerns unless it concerns them all.
fn warnings(parts: &[&mut Finished], merger: &Merger) -> Vec<Raised> {
    let mut distinct: Vec<(&Raised, Vec<usize>)> = Vec::new();
    for (part, raised) in
        parts.iter().enumerate().flat_map(|(part, done)| done.warnings.iter().map(move |own| (part, own)))
    {
        match distinct.iter_mut().find(|((_, known, _), _)| *known == raised.1) {
            Some((_, concerned)) => concerned.push(part),
            None => distinct.push((raised, vec![part])),
        }
    }
    let named = |message: &Message, concerned: &[usize]| match merger.some_of(concerned) {
        Some(groups) => msg!("of-group", group = groups, text = message.clone()),
        None => message.clone(),
    };
    distinct.into_iter().map(|((code, message, span), concerned)| (*code, named(message, &concerned), *span)).collect()
}
