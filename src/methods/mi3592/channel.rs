//! The error of a measuring channel from those of its components (12.3).

use crate::bench::conformity::ErrorLimit;
use crate::bench::export::{Bound, Course};
use crate::methods::prelude::*;
use crate::quantity::{Decimal, compare};
use crate::record::Plot;

/// The error of a measuring channel, from those of its components.
#[derive(Deserialize, JsonSchema)]
pub struct Channel {
    /// The parts of the error.
    #[schemars(length(min = 1, max = 50))]
    components: Vec<Located<Component>>,
    /// The limits.
    #[serde(default)]
    limits: ErrorLimit,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Component {
    /// Its name.
    name: Option<Text>,
    /// Its error at the checkpoints.
    error: Option<Linked<Tolerance>>,
    /// The id of the characteristic whose error bound it is, in place of `error`.
    from: Option<Located<Text>>,
    /// What the error is: a `limit` (default), a `confidence` bound, or an `sd`.
    kind: Option<ComponentKind>,
    /// Its distribution. Only `normal` changes the sum.
    distribution: Option<ComponentDistribution>,
    /// The gain from the channel's input to it; the error is divided by this.
    gain: Option<Number>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum ComponentKind {
    Limit,
    Confidence,
    Sd,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum ComponentDistribution {
    Normal,
    Uniform,
    Triangular,
    Arcsine,
    Unknown,
}

/// A component once it is on the worksheet, referred to the input.
struct Entered {
    name: String,
    title: String,
    certain: bool,
    normal: bool,
}

/// Between two measured points, the larger of their bounds holds; outside them, nothing is known.
fn between(points: &[[f64; 2]], x: f64) -> Option<f64> {
    let below = points.iter().rfind(|[known, _]| compare(*known, x).is_le())?;
    let above = points.iter().find(|[known, _]| compare(*known, x).is_ge())?;
    Some(below[1].max(above[1]))
}

impl Component {
    /// The component's own error at each checkpoint, its unit, its title, and whether it is a limit.
    fn errors(&self, bench: &Bench, sheet: &mut Worksheet, number: usize) -> Result<(Vec<Wide>, Unit, String, bool)> {
        let (references, named) = (sheet.values("reference"), self.name.as_ref().map(|name| name.0.clone()));
        let link = match (&self.error, &self.from) {
            (Some(Linked::Own(written)), None) => {
                let own =
                    self.gain.as_ref().and_then(|gain| gain.quantity.unit.as_ref()).map(|per| per.times(&bench.unit));
                let unit = own.unwrap_or(if self.gain.is_some() { Unit::NONE } else { bench.unit.clone() });
                let limit = Limit::against(written, &unit, &bench.unit, bench.range)?.partial();
                let title = named.unwrap_or_else(|| sheet.text(&msg!("component", number = number)));
                sheet.state_limit(Message::verbatim(&title), &limit, self.kind != Some(ComponentKind::Sd));
                let errors =
                    references.iter().map(|x| limit.at(*x).map(|allowed| allowed.wider())).collect::<Result<_>>()?;
                return Ok((errors, unit, title, true));
            }
            (Some(Linked::From(link)), None) => link.clone(),
            (None, Some(from)) => Link { from: from.clone() },
            _ => return Err(msg!("component-error-or-from").into()),
        };
        let (Bound { certain, course, .. }, source) =
            bench.linked(sheet, &link, msg!("link-bound"), |export| export.bound.clone())?;
        let conversion = bench.unit.conversion_to(&source.unit, crate::quantity::Reckoning::Value);
        let conversion = match (conversion, &self.gain) {
            (Err(why), None) => return Err(why.at(link.from.span)),
            (conversion, gain) => conversion.ok().filter(|_| gain.is_none()),
        };
        // Behind a gain the component's own input is not known here, so its largest bound stands for all points.
        let errors = references.iter().map(|x| match (&course, conversion) {
            _ if !sheet.measured => Ok(Wide::NAN),
            (Course::Line { constant, slope }, Some(to)) => {
                Ok(Wide::new(constant + slope * to.apply(*x).get().abs()) / to.factor)
            }
            (Course::Line { constant, slope: 0.0 }, None) => Ok(Wide::new(*constant)),
            (Course::Line { .. }, None) => Err(msg!("component-behind-gain", id = &link.from.0).at(link.from.span)),
            (Course::Points(points), None) => Ok(Wide::new(points.iter().map(|point| point[1]).fold(0.0, f64::max))),
            (Course::Points(points), Some(to)) => between(points, to.apply(*x).get())
                .map(|bound| Wide::new(bound) / to.factor)
                .ok_or_else(|| msg!("component-uncovered", id = &link.from.0, x = x.get()).at(link.from.span)),
        });
        let unit = if conversion.is_some() { &bench.unit } else { &source.unit };
        Ok((errors.collect::<Result<_>>()?, unit.clone(), named.unwrap_or(source.title.clone()), certain))
    }

    fn enter(&self, bench: &Bench, sheet: &mut Worksheet, number: usize) -> Result<Entered> {
        let (errors, unit, title, certain) = self.errors(bench, sheet, number)?;
        let kind = self.kind.unwrap_or(if certain { ComponentKind::Limit } else { ComponentKind::Confidence });
        let name = format!("part{number}");
        let referred = term(&name, &format!("Delta_{number}"), &bench.unit).titled(Message::verbatim(&title));
        if kind == ComponentKind::Sd || self.gain.is_some() {
            let symbol = format!("{}_{number}", if kind == ComponentKind::Sd { "sigma" } else { "delta" });
            sheet.found(
                term("own", &symbol, &unit).titled(msg!("q-component-own")),
                errors,
                &["reference"],
                Clause::OWN,
            );
            let mut formula = String::from(if kind == ComponentKind::Sd { "1.96*own" } else { "own" });
            if let Some(gain) = &self.gain {
                let per = if gain.quantity.unit.is_some() { unit.per(&bench.unit) } else { Unit::NONE };
                sheet.given(term("gain", &format!("g_{number}"), &per), gain.positive(&per)?);
                formula += "/gain";
            }
            sheet.compute(referred, &formula, MI.at("12.3.2, (37)"))?;
        } else {
            sheet.found(referred, errors, &["reference"], Clause::OWN);
        }
        let normal = kind == ComponentKind::Sd || self.distribution == Some(ComponentDistribution::Normal);
        Ok(Entered { name, title, certain: kind == ComponentKind::Limit, normal })
    }
}

impl Method for Channel {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let unit = &bench.unit.clone();
        let (checkpoints, limit) = both(bench.planned(), bench.limit(&self.limits.error))?;
        if checkpoints.is_empty() {
            return Err(bench.refuse(msg!("schema-missing-key", key = "checkpoints")));
        }
        bench.enter_checkpoints(sheet, checkpoints, "X");
        let parts = all(self
            .components
            .iter()
            .zip(1..)
            .map(|(part, number)| part.enter(bench, sheet, number).map_err(|faults| faults.or_at(part.span))))?;
        let certain = parts.iter().all(|part| part.certain);
        let added = certain && parts.len() <= 2;
        let weight = |part: &Entered| match () {
            _ if added => part.name.clone(),
            _ if certain => format!("{}^2", part.name),
            _ => format!("({}/{})^2", part.name, if part.normal { "1.96" } else { "sqrt(3)" }),
        };
        let sum = parts.iter().map(weight).collect::<Vec<_>>().join(" + ");
        let (formula, clause) = match () {
            _ if added => (sum.clone(), MI.at("12.3.3, (38)")),
            _ if certain => (format!("1.1*sqrt({sum})"), MI.at("12.3.3, (39)")),
            _ => (format!("2*sqrt({sum})"), MI.at("12.3.3, (40)").rebuilt()),
        };
        sheet.compute(term("error_bound", "Delta", unit).public(), &formula, clause)?;
        sheet.table(msg!("table-components"));
        sheet.found(term("probability", "P", PLAIN).public(), if added { 1.0 } else { 0.95 }, &[], clause);

        let bounds = sheet.column("error_bound");
        let worst = (0..bounds.len()).max_by(|a, b| bounds[*a].total_cmp(&bounds[*b])).unwrap_or(0);
        let mut plot = Plot::default();
        for (part, number) in parts.iter().zip(1..) {
            let shares = sheet.evaluate(&crate::formula::parse(&format!("100*{}/({sum})", weight(part)))?)?;
            plot.add_share(&part.title, String::new(), shares.at(worst, 0).get(), sheet.language());
            let share = term(&format!("share{number}"), &format!("h_{number}"), &Unit::percent())
                .titled(msg!("q-share-of", name = &part.title));
            sheet.found(share.optional(), shares, &[&part.name], clause);
        }
        sheet.table(msg!("table-shares"));
        let place = sheet.quantity(Decimal::significant(sheet.column("reference")[worst], 7), unit);
        sheet.plot(msg!("plot-shares-at", place = place), plot);
        bench.export.pointwise_bound(sheet, "error_bound", added);
        sheet.judge(Check::new("error", &limit, "error_bound", MI.at("5.6")))
    }
}
