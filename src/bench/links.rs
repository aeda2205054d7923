//! Takes the results of other characteristics, which `{from: id}` names.

use super::export::{Export, Outcome};
use super::prelude::*;
use crate::diagnostic::{Span, suggestion};
use crate::lineage::{Elementary, Joint, Key, Uncertain};
use crate::quantity::Reckoning;
use crate::record::Step;
use crate::stats::monte_carlo::Shape;
use crate::worksheet::Offered;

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

/// A result that a link has taken.
pub struct Taken<'a> {
    pub estimate: Estimate,
    pub lineage: Uncertain,
    pub unit: Unit,
    pub title: String,
    /// The formulas that give the parts of the estimate.
    pub origin: &'a [Step],
    pub is_refuted: bool,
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
        let estimate = Estimate { value, sd, dof, systematic, bound, readings, class: offer.class };
        self.export.estimate = Some(estimate);
        (self.export.origin, self.export.name) = (origin, offer.value.to_owned());
        self.export.lineage = self.lineage_of(sheet, estimate);
        Ok(())
    }

    /// The parts of an estimate as elementary inputs. The common error of a standard is one input, whoever takes it.
    fn lineage_of(&self, sheet: &Worksheet, Estimate { value, sd, dof, systematic, .. }: Estimate) -> Uncertain {
        let own = |name: Message, dof| Elementary::new(sheet.text(&name), &sheet.owner, dof, Shape::Normal);
        let mut lineage = Uncertain::exact(value);
        if sd != 0.0 {
            lineage = lineage.with(own(msg!("elementary-random"), dof), sd);
        }
        let mut rest = systematic;
        let mut used = self.standards.iter().filter(|(_, used)| *used && sheet.has("reference_error"));
        if let Some((reference, _)) = used.next() {
            let common = reference.error_at(value, Part::Common).map_or(0.0, Wide::get).min(systematic);
            let error = Elementary::new(
                sheet.text(&msg!("elementary-standard")),
                reference.standard.title(),
                f64::INFINITY,
                Shape::Uniform,
            );
            lineage =
                lineage.with_bound(Elementary { key: Key::Standard(reference.standard.id.0.clone()), ..error }, common);
            rest = ((systematic - common) * (systematic + common)).sqrt();
        }
        lineage.with_bound(own(msg!("elementary-systematic"), f64::INFINITY), rest)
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
        let (id, name) = Link::split(&link.from);
        let source = self.source(sheet, id, link.from.span)?;
        let refusal = || msg!("link-unsuitable", id = &link.from.0, wanted = wanted).at(link.from.span);
        Ok((pick(&source.export).filter(|_| name.is_none()).ok_or_else(refusal)?, source))
    }

    /// The linked result with its uncertainty, in `unit` if one is given.
    pub fn take(&self, sheet: &mut Worksheet, link: &Link, unit: Option<&Unit>) -> Result<Taken<'a>> {
        let ((id, name), span) = (Link::split(&link.from), link.from.span);
        let source = self.source(sheet, id, span)?;
        let (export, offered) = (&source.export, &source.done.offered);
        let whole = export.estimate.filter(|_| name.is_none_or(|name| name == export.name));
        let taken = match (whole, offered.iter().find(|own| Some(&*own.name) == name)) {
            (Some(estimate), _) => Taken {
                estimate,
                lineage: export.lineage.clone(),
                unit: source.unit.clone(),
                title: source.title.clone(),
                origin: &export.origin,
                is_refuted: export.is_refuted,
            },
            (None, Some(named)) => Taken::named(named, source, sheet),
            (None, None) if name.is_none() && offered.is_empty() => {
                return Err(msg!("link-unsuitable", id = id, wanted = msg!("link-value")).at(span));
            }
            (None, None) => {
                let names = export.estimate.iter().map(|_| &export.name).chain(offered.iter().map(|own| &own.name));
                let known: Vec<String> = names.map(|name| format!("{id}.{name}")).collect();
                let remedy = if known.is_empty() { msg!("link-only-formula") } else { suggestion(&link.from, known) };
                return Err(msg!("link-no-uncertainty", name = &link.from.0, remedy = remedy).at(span));
            }
        };
        match unit.filter(|unit| **unit != taken.unit) {
            Some(unit) => taken.converted(unit).map_err(|why| why.at(span)),
            None => Ok(taken),
        }
    }
}

impl<'a> Taken<'a> {
    fn named(named: &Offered, source: &Outcome, sheet: &Worksheet) -> Taken<'a> {
        let (value, sd) = (named.lineage.value, Joint::of([&named.lineage]).u(&named.lineage));
        Taken {
            estimate: Estimate {
                value,
                sd,
                dof: named.dof,
                systematic: 0.0,
                bound: named.k * sd,
                readings: None,
                class: None,
            },
            lineage: named.lineage.clone(),
            unit: named.unit.clone(),
            title: sheet.text(&msg!("linked-result", title = &source.title, what = named.title.clone())),
            origin: &[],
            is_refuted: false,
        }
    }

    fn converted(self, unit: &Unit) -> Result<Taken<'a>, Message> {
        let conversion = self.unit.conversion_to(unit, Reckoning::Value)?;
        let (found, value) = (self.estimate, conversion.apply(self.estimate.value));
        let [sd, systematic, bound] =
            [found.sd, found.systematic, found.bound].map(|part| part * conversion.factor.get());
        Ok(Taken {
            estimate: Estimate { value, sd, systematic, bound, ..found },
            lineage: Uncertain { value, ..self.lineage.scaled(conversion.factor) },
            unit: unit.clone(),
            ..self
        })
    }

    /// A link takes the first order, which trials may have refuted.
    pub fn advise_unrefuted(&self, sheet: &mut Worksheet) {
        if self.is_refuted {
            let advice =
                Requirement::advice(Code::MonteCarloDisagrees, Source::Jcgm101.at("8"), msg!("need-unrefuted-source"));
            sheet.require(advice, Finding::unmet(msg!("warning-refuted-source", title = &self.title)));
        }
    }
}
