//! The parts of a record that belong to no method: conditions, standards and the decision rule.

use super::order::Planned;
use super::standards::Standards;
use super::{Purpose, Request};
use crate::bench::prelude::*;
use crate::diagnostic::Faults;
use crate::programme::{Date, Head, span_text};
use crate::quantity::compare;
use crate::record;
use crate::worksheet::{Raised, Rule};

/// What the top-level keys mean for every characteristic.
pub struct Setting<'a> {
    pub head: &'a Head,
    pub rule: Rule,
    /// The protocol's date, by which the standards must be valid.
    pub date: Option<Date>,
    pub conditions: Vec<record::Condition>,
    pub standards: Standards<'a>,
    /// The warnings that concern the whole protocol.
    pub warnings: Vec<Raised>,
}

impl<'a> Setting<'a> {
    /// None if a fault leaves nothing to go on with. Any other lets the characteristics show theirs.
    pub fn read(head: &'a Head, planned: &'a [Planned], request: &Request, faults: &mut Faults) -> Option<Setting<'a>> {
        let mut warnings = Vec::new();
        faults.keep(check_names(head));
        let conditions = faults.keep(conditions(head, &mut warnings)).unwrap_or_default();
        let date = head.protocol.date.or(request.date);
        let rule = Rule::new(head.instrument.digital, head.rounding).amended(&head.decision);
        let (rule, standards) = faults.keep(both(rule, Standards::new(head, planned, date, request.files)))?;
        warnings.extend(standards.warnings());
        // Before the tests, nobody has recorded the conditions or dated the protocol.
        let too_early = |code| matches!(code, Code::ConditionsUnrecorded | Code::ValidityUnchecked);
        warnings.retain(|(code, ..)| request.purpose == Purpose::Protocol || !too_early(*code));
        // A plan prints no values of the conditions, and those of a journal are only stand-ins there.
        warnings.retain(|(code, ..)| request.purpose != Purpose::Plan || *code != Code::ConditionsOutOfRange);
        Some(Setting { head, rule, date, conditions, standards, warnings })
    }

    /// The serial number of each sample; a single blank one if the programme names none.
    pub fn serials(&self) -> Vec<Option<&'a str>> {
        let samples = &self.head.instrument.samples;
        if samples.is_empty() { vec![None] } else { samples.iter().map(|serial| Some(&*serial.value)).collect() }
    }

    /// The conditions of the tests are a requirement of every characteristic.
    pub fn state_conditions(&self, sheet: &mut Worksheet) {
        let limited: Vec<_> = self.conditions.iter().filter(|condition| condition.allowed.is_some()).collect();
        let conditions_broken = limited.iter().any(|condition| condition.outside);
        let unrecorded = limited.iter().any(|condition| condition.value.is_none());
        if unrecorded {
            let recorded =
                Requirement::advice(Code::ConditionsUnrecorded, Clause::OWN, msg!("need-conditions-recorded"));
            sheet.require(recorded, Finding::UnmetThroughout);
        }
        let finding = match (conditions_broken, unrecorded) {
            _ if limited.is_empty() => return,
            (true, _) => Finding::UnmetThroughout,
            (false, true) => Finding::Unchecked,
            (false, false) => Finding::Met,
        };
        sheet
            .require(Requirement::essential(Code::ConditionsOutOfRange, Clause::OWN, msg!("need-conditions")), finding);
    }
}

/// Refuses blank and repeated names.
fn check_names(head: &Head) -> Result<()> {
    let repeats = |names: Vec<&Located<Text>>| {
        let mut seen = std::collections::BTreeSet::new();
        all(names.into_iter().map(|name| match seen.insert(&name.0) {
            _ if name.is_empty() => Err(msg!("blank-name").at(name.span)),
            false => Err(msg!("id-twice", id = &name.0).at(name.span)),
            true => Ok(()),
        }))
    };
    let standards = head.standards.iter().map(|standard| &standard.id).collect();
    all([vec![&head.instrument.name], head.instrument.samples.iter().collect(), standards].map(repeats)).map(drop)
}

fn conditions(head: &Head, warnings: &mut Vec<Raised>) -> Result<Vec<record::Condition>> {
    all(head.conditions.iter().map(|condition| {
        let written = condition
            .value
            .iter()
            .chain(condition.allowed.iter().flatten())
            .find_map(|number| number.quantity.unit.as_ref());
        let unit = if condition.unit.is_none() { written.unwrap_or(PLAIN) } else { &condition.unit };
        let values = all(condition.value.iter().map(|value| value.value(unit)))?;
        let allowed = condition.allowed.as_ref().map(|allowed| Number::ends(allowed, unit)).transpose()?;
        let beyond = |value: &Datum, [low, high]: [Datum; 2]| {
            compare(value.get(), low.get()).is_lt() || compare(value.get(), high.get()).is_gt()
        };
        let outside = allowed.is_some_and(|allowed| values.iter().any(|value| beyond(value, allowed)));
        let (name, span) = (condition.name.0.clone(), condition.name.span);
        if outside {
            warnings.push((Code::ConditionsOutOfRange, msg!("warning-conditions", name = &name), span));
        } else if values.is_empty() && allowed.is_some() {
            warnings.push((Code::ConditionsUnrecorded, msg!("warning-conditions-unrecorded", name = &name), span));
        }
        Ok(record::Condition {
            name,
            unit: unit.text().to_owned(),
            value: (!values.is_empty()).then(|| span_text(&values, head.language)),
            allowed: allowed.map(|allowed| span_text(&allowed, head.language)),
            outside,
        })
    }))
}
