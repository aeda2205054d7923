//! The standards of a characteristic: their errors at each point, and whether they are fit for the job.

use super::prelude::*;
use crate::formula::Array;
use crate::programme::{Reference, Standard};
use crate::quantity::compare;

/// The share of a limit that a standard's error may take (MI 3592, 8.3).
#[derive(Clone, Copy)]
pub enum Share {
    /// Of the limit of the error.
    Third = 3,
    /// Of the limit of the systematic error.
    Half = 2,
}

/// `errors` are places, each with the standard's error there. A bound holds that error already, so this is
/// advice. The simple rule leaves it out, and is sound only while it is small.
pub fn advise_error_of_standard(
    sheet: &mut Worksheet,
    limit: &Option<Limit>,
    share: Share,
    errors: impl Iterator<Item = (f64, f64)>,
) -> Result<()> {
    let (Some(limit), times) = (limit, share as usize) else { return Ok(()) };
    let mut weak = Vec::new();
    for (x, error) in errors.filter(|(x, error)| x.is_finite() && error.is_finite()) {
        weak.extend(compare(error * times as f64, limit.at(x.into())?.narrower().get()).is_gt().then_some(x));
    }
    let strong = Requirement::essential(Code::WeakStandard, MI.at("8.3"), msg!("need-strong-standard", times = times));
    sheet.require(
        strong.only_advice_if(!sheet.is_simple()),
        Finding::unmet_at(weak, |points| msg!("warning-weak-standard", times = times, points = points)),
    );
    Ok(())
}

impl<'a> Bench<'a> {
    pub(super) fn resolve_standards(&self) -> Result<Vec<(Reference<'a>, bool)>> {
        all(self.common.auxiliary.iter().map(|id| self.head.standard(id)))?;
        all(self
            .common
            .standard
            .iter()
            .map(|id| Ok((self.head.standard(id)?.resolve(&self.unit, self.range, id.span)?, false))))
    }

    /// Whether some standard has its error split into common and individual parts.
    pub fn has_split_standard(&self) -> bool {
        self.standards.iter().any(|(reference, _)| reference.split.is_some())
    }

    pub fn advise_standard_named(&self, sheet: &mut Worksheet) {
        let named = Requirement::advice(Code::NoStandard, MI.at("8.1"), msg!("need-standard"));
        sheet.require(named, Finding::unmet_if(self.standards.is_empty(), msg!("warning-no-standard")));
    }

    /// Puts a part of the standard's error at each value of `at` on the worksheet. Without a standard it is zero.
    pub fn standard_error(&mut self, sheet: &mut Worksheet, term: Term, part: Part, at: &str) -> Result<()> {
        self.advise_standard_named(sheet);
        enter_errors(sheet, (&mut self.standards, &self.common.standard), term, part, at)
    }

    /// Notes standards that a method names under a key of its own, so that they must be valid.
    pub fn take_others(&mut self, ids: &[Located<Text>]) -> Result<()> {
        all(ids.iter().map(|id| self.head.standard(id))).map(|named| self.other_standards.extend(named))
    }

    /// The same as [`standard_error`](Self::standard_error), for such standards. They measure a quantity of the term's unit.
    pub fn error_of_others(
        &mut self,
        sheet: &mut Worksheet,
        ids: &[Located<Text>],
        range: Option<[Datum; 2]>,
        term: Term,
        at: &str,
    ) -> Result<()> {
        let mut others =
            all(ids.iter().map(|id| Ok((self.head.standard(id)?.resolve(term.unit(), range, id.span)?, false))))?;
        enter_errors(sheet, (&mut others, ids), term, Part::Whole, at)?;
        self.other_standards.extend(others.iter().filter(|(_, used)| *used).map(|(reference, _)| reference.standard));
        Ok(())
    }

    /// A part of the standards' error at any places; undefined where none of them covers it.
    pub fn standard_error_at(&self, places: &[f64], part: Part) -> Vec<f64> {
        let at = |x: Wide| self.standards.iter().find(|(reference, _)| reference.covers(x))?.0.error_at(x, part).ok();
        places.iter().map(|x| at((*x).into()).map_or(f64::NAN, Wide::get)).collect()
    }

    /// Holds the standards' whole error against a limit at each value of `at`.
    pub fn advise_standard(&self, sheet: &mut Worksheet, limit: &Option<Limit>, share: Share, at: &str) -> Result<()> {
        let places = sheet.column(at);
        let errors = match sheet.has("output_error") {
            true => sheet.column("reference_error"),
            false => self.standard_error_at(&places, Part::Whole),
        };
        if self.standards.is_empty() && self.other_standards.is_empty() {
            Ok(())
        } else {
            advise_error_of_standard(sheet, limit, share, places.into_iter().zip(errors))
        }
    }

    /// For a method that takes its errors from its own keys, where a reader would expect these two to count.
    pub fn warn_of_uncounted(&self, sheet: &mut Worksheet) {
        if self.standards.iter().any(|(reference, _)| reference.error.is_some() || reference.split.is_some()) {
            sheet.require(all_counted(), Finding::unmet(msg!("warning-standard-not-counted")));
        }
        self.warn_of_resolution(sheet);
    }

    pub fn warn_of_resolution(&self, sheet: &mut Worksheet) {
        if let Some(step) = &self.common.resolution {
            sheet.require(all_counted(), Finding::Unmet(msg!("warning-resolution-not-counted"), step.span));
        }
    }

    /// The standards that must be valid: the auxiliary ones, and those that a point took, or all that are named
    /// if the method takes no error from them.
    pub fn standards_in_use(&self) -> Vec<&'a Standard> {
        let picked = self.standards.iter().any(|(_, used)| *used);
        let own = self.standards.iter().filter(|(_, used)| *used || !picked).map(|(reference, _)| reference.standard);
        own.chain(self.other_standards.iter().copied())
            .chain(self.common.auxiliary.iter().filter_map(|id| self.head.standard(id).ok()))
            .collect()
    }
}

/// Each value of `at` takes the first of the standards that covers it, which is then marked as used.
fn enter_errors(
    sheet: &mut Worksheet,
    (standards, ids): (&mut [(Reference, bool)], &[Located<Text>]),
    term: Term,
    part: Part,
    at: &str,
) -> Result<()> {
    let span = ids.first().map(|id| id.span).unwrap_or_default();
    let (mut errors, mut names, mut caught) = (Vec::new(), Vec::new(), Vec::new());
    for x in sheet.values(at) {
        let covering = standards.iter_mut().find(|(reference, _)| reference.covers(x));
        match covering {
            Some((reference, used)) => {
                errors.push(reference.error_at(x, part)?);
                names.push(reference.standard.title().to_owned());
                caught.extend(reference.catches_by_sign(x).then_some(x.get()));
                *used = true;
            }
            None if ids.is_empty() => errors.push(Wide::ZERO),
            None => return Err(msg!("standard-uncovered", x = x.get()).at(span)),
        }
    }
    for (reference, _) in standards.iter().filter(|(_, used)| *used || !sheet.measured).collect::<Vec<_>>() {
        state(sheet, reference, part);
    }
    sheet.remark_on_signs(msg!("q-reference_error"), caught, span);
    let single = sheet.array(at).rows().is_none();
    if standards.len() > 1 && !single && !sheet.has("standard") {
        sheet.labels(crate::worksheet::term("standard", "", PLAIN), names);
    }
    let errors = if single { Array::Single(errors[0]) } else { Array::Column(errors) };
    sheet.found(term, errors, &[at], Clause::OWN);
    Ok(())
}

fn all_counted() -> Requirement {
    Requirement::advice(Code::NotCounted, MI.at("5.4"), msg!("need-all-counted"))
}

fn state(sheet: &mut Worksheet, reference: &Reference, part: Part) {
    let name = reference.standard.title();
    let parts = reference.split.as_ref().filter(|_| part != Part::Whole || reference.error.is_none());
    if let Some((common, individual)) = parts {
        if part != Part::Individual {
            sheet.state_limit(msg!("standard-common", name = name), common, true);
        }
        for limit in individual.iter().filter(|_| part != Part::Common) {
            sheet.state_limit(msg!("standard-individual", name = name), limit, true);
        }
    } else if let Some(error) = reference.error.as_ref().filter(|_| part != Part::Individual) {
        sheet.state_limit(msg!("standard-error", name = name), error, true);
    }
}
