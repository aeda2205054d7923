//! Takes the results of other characteristics, which `{from: id}` names.

use super::export::{Export, Outcome};
use super::prelude::*;
use crate::diagnostic::Span;
use crate::quantity::Reckoning;

impl<'a> Bench<'a> {
    /// The characteristic that `id` names. Doubts about its evidence pass on to this one.
    pub fn source(&self, sheet: &mut Worksheet, id: &str, span: Span) -> Result<&'a Outcome> {
        let source = self.earlier.get(id).ok_or_else(|| msg!("link-unknown", id = id, remedy = "").at(span))?;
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
    ) -> Result<(Estimate, Unit, &'a str)> {
        let (found, source) = self.linked(sheet, link, msg!("link-value"), |export| export.estimate)?;
        let unit = unit.unwrap_or(&source.unit);
        let conversion = source.unit.conversion_to(unit, Reckoning::Value).map_err(|why| why.at(link.from.span))?;
        let [sd, systematic, bound] =
            [found.sd, found.systematic, found.bound].map(|part| part * conversion.factor.get());
        Ok((
            Estimate { value: conversion.apply(found.value), sd, systematic, bound, ..found },
            unit.clone(),
            &source.title,
        ))
    }
}
