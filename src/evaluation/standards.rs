//! Which standards a protocol uses, and whether they were valid.

use super::order::Planned;
use crate::diagnostic::{Language, Message, Result, Span, all, msg};
use crate::programme::{Date, Datum, Head, Number, Standard, span_text};
use crate::quantity::Unit;
use crate::record::{self, Code};
use crate::source::{Files, Role};
use crate::worksheet::{Finding, Raised, Requirement, Source, Worksheet, with_unit};

/// The standards of a programme, by the part that they play.
pub struct Standards<'a> {
    head: &'a Head,
    planned: &'a [Planned],
    /// The protocol's date.
    date: Option<Date>,
    /// Those that serve every characteristic.
    general: Vec<&'a Standard>,
}

fn is_named(standard: &Standard, planned: &[Planned]) -> bool {
    planned.iter().any(|each| each.standards.contains(&standard.id.0))
}

impl<'a> Standards<'a> {
    /// A programme lists a standard in its own file because it uses it. An included file is a laboratory's catalogue.
    pub fn new(head: &'a Head, planned: &'a [Planned], date: Option<Date>, files: &Files) -> Result<Standards<'a>> {
        all(head.auxiliary.iter().map(|id| head.standard(id)))?;
        let serves_all = |standard: &&Standard| {
            let own = files.role_at(standard.id.span) != Some(Role::Include);
            own && !is_named(standard, planned) || head.auxiliary.iter().any(|id| id.value == standard.id.value)
        };
        Ok(Standards { head, planned, date, general: head.standards.iter().filter(serves_all).collect() })
    }

    fn is_general(&self, standard: &Standard) -> bool {
        self.general.iter().any(|general| general.id.value == standard.id.value)
    }

    fn doubt(&self, standard: &Standard) -> Option<(Code, Message)> {
        let (name, until) = (standard.title(), standard.valid_until?.show(self.head.language));
        if self.date.is_none() {
            return Some((Code::ValidityUnchecked, msg!("warning-validity", name = name)));
        }
        standard
            .is_expired(self.date)
            .then(|| (Code::ExpiredStandard, msg!("warning-expired", name = name, until = until)))
    }

    /// The warnings about the standards that serve the whole protocol.
    pub fn warnings(&self) -> impl Iterator<Item = Raised> {
        self.general
            .iter()
            .filter_map(|standard| self.doubt(standard).map(|(code, text)| (code, text, standard.id.span)))
    }

    /// A characteristic needs its own standards to be valid, and those that serve all.
    pub fn require_valid(&self, sheet: &mut Worksheet, own: &[&Standard]) {
        let clause = Source::Mi3592.at("8.1");
        let valid = Requirement::essential(Code::ExpiredStandard, clause, msg!("need-valid-standards"));
        let dated = Requirement::advice(Code::ValidityUnchecked, clause, msg!("need-date"));
        for standard in own.iter().chain(&self.general) {
            let unmet = |warning| match self.is_general(standard) {
                true => Finding::UnmetThroughout,
                false => Finding::Unmet(warning, standard.id.span),
            };
            let finding = match self.doubt(standard) {
                Some((Code::ExpiredStandard, warning)) => unmet(warning),
                Some((_, warning)) => {
                    sheet.require(dated.clone(), unmet(warning));
                    Finding::Unchecked
                }
                None if standard.valid_until.is_none() => Finding::Unchecked,
                None => Finding::Met,
            };
            sheet.require(valid.clone(), finding);
        }
    }

    /// The unit and range in which to show a standard that has none of its own: those of the characteristics that name it.
    fn scale_of(&self, standard: &Standard) -> (Unit, Option<[Datum; 2]>) {
        let all = self.planned.iter().map(|characteristic| &characteristic.common);
        let mut users = all.filter(|common| common.standard.iter().any(|named| named.value == standard.id.value));
        match users.next() {
            Some(first) if users.all(|other| other.unit == first.unit) => {
                (first.unit.clone(), first.range.as_ref().and_then(|range| Number::ends(range, &first.unit).ok()))
            }
            _ => (Unit::NONE, None),
        }
    }

    pub fn recorded(&self, language: Language) -> Vec<record::Standard> {
        let each = self.head.standards.iter().map(|standard| {
            let (unit, range) = self.scale_of(standard);
            let resolved = standard
                .resolve(&unit, range, Span::NOWHERE)
                .or_else(|_| standard.resolve(standard.unit.as_ref().unwrap_or(&Unit::NONE), None, Span::NOWHERE))
                .ok();
            record::Standard {
                id: standard.id.0.clone(),
                name: standard.title().to_owned(),
                serial: standard.serial.clone(),
                certificate: standard.certificate.clone(),
                valid_until: standard.valid_until,
                used: self.is_general(standard) || is_named(standard, self.planned),
                expired: standard.is_expired(self.date),
                range: resolved.as_ref().and_then(|own| Some(with_unit(span_text(&own.range?, language), &own.unit))),
                error: resolved.and_then(|own| own.error).map_or(Vec::new(), |error| error.typeset(true, language)),
            }
        });
        each.collect()
    }
}
