//! Takes the results of other characteristics, which `{from: id}` names.

use super::export::{Export, Outcome};
use super::prelude::*;
use crate::diagnostic::Span;
use crate::quantity::Reckoning;

/// What the degrees of freedom of an SD are.
#[derive(Clone, Copy)]
pub enum Freedom {
    /// n − 1, of the series whose `n` is on the worksheet.
    OfReadings,
    /// The worksheet's `dof`.
    Effective,
    Infinite,
}

/// A result and the parts of its error, each as a name or a formula of the worksheet.
pub struct Offer<'a> {
    pub value: &'a str,
    /// The error bound or the expanded uncertainty.
    pub bound: &'a str,
    /// The SD of the value.
    pub sd: &'a str,
    pub freedom: Freedom,
    /// The bounds of the other parts, which add as the root of a sum of squares.
    pub systematic: Vec<&'a str>,
    /// Of a reference material.
    pub class: Option<u8>,
}

impl<'a> Offer<'a> {
    /// `value` and `error_bound`, from one series of readings.
    pub fn of_series(sd: &'a str, systematic: Vec<&'a str>) -> Offer<'a> {
        Offer { value: "value", bound: "error_bound", sd, freedom: Freedom::OfReadings, systematic, class: None }
    }
}

impl<'a> Bench<'a> {
    /// Offers a result to other characteristics, with the formulas by which they can show where its parts come from.
    pub fn offer(&mut self, sheet: &mut Worksheet, offer: Offer) -> Result<()> {
        let squares: Vec<String> = offer.systematic.iter().map(|part| format!("({part})^2")).collect();
        let systematic = match offer.systematic[..] {
            [] => "0".to_owned(),
            [only] => only.to_owned(),
            _ => format!("sqrt({})", squares.join(" + ")),
        };
        let mut origin = Vec::new();
        let mut part = |term: Term, formula: &str| -> Result<f64> {
            let (value, step) = sheet.compute_aside(term, formula, OST.at("8, (8.4), (8.5)").decided())?;
            origin.extend((formula != "0").then_some(step));
            Result::Ok(value)
        };
        let sd = part(term("input_sd", "s_i", &self.unit), offer.sd)?;
        let freedom = term("input_dof", "nu_i", PLAIN).optional();
        let dof = match offer.freedom {
            Freedom::OfReadings => part(freedom, "n - 1")?,
            Freedom::Effective => part(freedom, "dof")?,
            Freedom::Infinite => f64::INFINITY,
        };
        let systematic = part(term("input_systematic", "theta_i", &self.unit), &systematic)?;
        let readings = matches!(offer.freedom, Freedom::OfReadings).then_some((dof + 1.0) as usize);
        let (value, bound) = (sheet.array(offer.value).at(0, 0), sheet.get(offer.bound));
        self.export.estimate = Some(Estimate { value, sd, dof, systematic, bound, readings, class: offer.class });
        self.export.origin = origin;
        Ok(())
    }

    /// The characteristic that `id` names. Doubts about its evidence pass on to this one.
    pub fn source(&self, sheet: &mut Worksheet, id: &str, span: Span) -> Result<&'a Outcome> {
        let source = self.earlier.get(id).ok_or_else(|| msg!("link-unknown", id = id, remedy = "").at(span))?;
        // Of a source in groups, the one that holds this characteristic's own group.
        let own = source.parts.iter().find(|(group, _)| self.group.lies_in(group));
        let source = match (own, source.parts.first()) {
            (Some((_, part)), _) => part,
            (None, None) => source,
            (None, Some((_, first))) if !sheet.measured && !self.common.by.is_empty() => first,
            (None, Some(_)) => return Err(msg!("link-grouped", id = id).at(span)),
        };
        let sound = Requirement::essential(Code::DoubtfulSource, MI.at("5.4"), msg!("need-sound-source"));
        let warning = msg!("warning-doubtful-source", title = &source.title);
        sheet.require(sound, Finding::unmet_if(source.done.cap < Verdict::Conforms, warning));
        Ok(source)
    }

    /// One thing that the linked characteristic exports; `wanted` names it for the error.
    pub fn linked<T>(
        &self,
        sheet: &mut Worksheet,
        link: &Link,
        wanted: Message,
        pick: impl Fn(&'a Export) -> Option<T>,
    ) -> Result<(T, &'a Outcome)> {
        let source = self.source(sheet, &link.from, link.from.span)?;
        let refusal = || msg!("link-unsuitable", id = &link.from.0, wanted = wanted).at(link.from.span);
        Ok((pick(&source.export).ok_or_else(refusal)?, source))
    }

    /// The linked value, in `unit` if one is given, and its unit.
    pub fn estimate(
        &self,
        sheet: &mut Worksheet,
        link: &Link,
        unit: Option<&Unit>,
    ) -> Result<(Estimate, Unit, &'a Outcome)> {
        let (found, source) = self.linked(sheet, link, msg!("link-value"), |export| export.estimate)?;
        let unit = unit.unwrap_or(&source.unit);
        let conversion = source.unit.conversion_to(unit, Reckoning::Value).map_err(|why| why.at(link.from.span))?;
        let [sd, systematic, bound] =
            [found.sd, found.systematic, found.bound].map(|part| part * conversion.factor.get());
        Ok((Estimate { value: conversion.apply(found.value), sd, systematic, bound, ..found }, unit.clone(), source))
    }
}
