//! The error of a measuring channel from those of its components (12.3).

use crate::bench::conformity::ErrorLimit;
use crate::bench::export::{Bound, Course};
use crate::methods::prelude::*;
use crate::quantity::{Decimal, Reckoning, compare};
use crate::record::Plot;
use crate::worksheet::with_unit;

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
    /// The gain from the channel's input to it. It divides an error at the component's own level: `absolute`, `reduced` with `of`, or `from`.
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

/// A component's error at each checkpoint, before it is referred to the input.
struct OwnError {
    values: Vec<Wide>,
    unit: Unit,
    /// For each checkpoint: whether the value is at the component's own signal level, so that a gain divides it.
    at_own_level: Vec<bool>,
    title: String,
    /// It is a limit, unless `kind` says otherwise.
    certain: bool,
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
    fn own_error(&self, bench: &Bench, sheet: &mut Worksheet, number: usize) -> Result<OwnError> {
        match (&self.error, &self.from) {
            (Some(Linked::Own(written)), None) => self.stated_error(bench, sheet, written, number),
            (Some(Linked::From(link)), None) => self.linked_error(bench, sheet, link),
            (None, Some(from)) => self.linked_error(bench, sheet, &Link { from: from.clone() }),
            _ => Err(msg!("component-error-or-from").into()),
        }
    }

    /// A share of the signal or of the range is the same share at the input, whatever the gain.
    fn stated_error(
        &self,
        bench: &Bench,
        sheet: &mut Worksheet,
        written: &Tolerance,
        number: usize,
    ) -> Result<OwnError> {
        let behind_gain =
            self.gain.as_ref().map(|gain| gain.quantity.unit.as_ref().map_or(Unit::NONE, |per| per.times(&bench.unit)));
        let read = |unit: &Unit| Limit::against(written, unit, &bench.unit, bench.range).map(Limit::partial);
        let mut unit = behind_gain.unwrap_or(bench.unit.clone());
        if read(&unit)?.is_share() {
            unit = bench.unit.clone();
        }
        let limit = read(&unit)?;
        let title =
            self.name.as_ref().map_or_else(|| sheet.text(&msg!("component", number = number)), |name| name.0.clone());
        sheet.state_limit(Message::verbatim(&title), &limit, self.kind != Some(ComponentKind::Sd));
        let allowed = sheet.values("reference").into_iter().map(|x| limit.at(x)).collect::<Result<Vec<_>>>()?;
        let (values, at_own_level) = allowed.iter().map(|allowed| (allowed.wider(), !allowed.is_share)).unzip();
        Ok(OwnError { values, unit, at_own_level, title, certain: true })
    }

    fn linked_error(&self, bench: &Bench, sheet: &mut Worksheet, link: &Link) -> Result<OwnError> {
        let (Bound { certain, improbable, course }, source) =
            bench.linked(sheet, link, msg!("link-bound"), |export| export.bound.clone())?;
        let conversion = match (bench.unit.conversion_to(&source.unit, Reckoning::Value), &self.gain) {
            (Err(why), None) => return Err(why.at(link.from.span)),
            (conversion, gain) => conversion.ok().filter(|_| gain.is_none()),
        };
        // Behind a gain the component's own input is not known here, so its largest bound stands for all points.
        let at = |x: Wide| match (&course, conversion) {
            _ if !sheet.measured => Ok(Wide::NAN),
            (Course::Line { constant, slope }, Some(to)) => {
                Ok(Wide::new(constant + slope * to.apply(x).get().abs()) / to.factor)
            }
            (Course::Line { constant, slope: 0.0 }, None) => Ok(Wide::new(*constant)),
            (Course::Line { .. }, None) => Err(msg!("component-behind-gain", id = &link.from.0).at(link.from.span)),
            (Course::Points(points), None) => Ok(Wide::new(points.iter().map(|point| point[1]).fold(0.0, f64::max))),
            (Course::Points(points), Some(to)) => between(points, to.apply(x).get())
                .map(|bound| Wide::new(bound) / to.factor)
                .ok_or_else(|| msg!("component-uncovered", id = &link.from.0, x = x.get()).at(link.from.span)),
        };
        let values = sheet.values("reference").into_iter().map(at).collect::<Result<Vec<_>>>()?;

        let title = self.name.as_ref().map_or(source.title.clone(), |name| name.0.clone());
        let how = match (&course, conversion) {
            (Course::Line { constant, slope: 0.0 }, _) if sheet.measured => {
                msg!(
                    "component-constant",
                    value = with_unit(Decimal::significant(*constant, 5).show(sheet.language()), &source.unit)
                )
            }
            (Course::Line { .. }, _) => msg!("component-at-value"),
            (Course::Points(_), None) => msg!("component-largest"),
            (Course::Points(_), Some(_)) => msg!("component-between"),
        };
        sheet.note(msg!("component-linked", name = &title, title = &source.title, how = how));
        if !certain {
            let probable = Requirement::advice(Code::LowProbability, MI.at("12.3.3"), msg!("need-probable-components"));
            sheet.require(
                probable,
                Finding::unmet_if(improbable, msg!("warning-improbable-component", title = &source.title)),
            );
        }
        let unit = if conversion.is_some() { &bench.unit } else { &source.unit }.clone();
        Ok(OwnError { at_own_level: vec![true; values.len()], values, unit, title, certain })
    }

    /// Enters `gain`, and says whether it divides anything.
    fn enter_gain(&self, bench: &Bench, sheet: &mut Worksheet, own: &OwnError, number: usize) -> Result<bool> {
        let Some(written) = &self.gain else { return Ok(false) };
        if !own.at_own_level.contains(&true) {
            written.positive(&written.quantity.unit.clone().unwrap_or_default())?;
            sheet.note(msg!("component-share", name = &own.title));
            return Ok(false);
        }
        let per = if written.quantity.unit.is_some() { own.unit.per(&bench.unit) } else { Unit::NONE };
        let (gain, value) = (term("gain", &format!("g_{number}"), &per), written.positive(&per)?);
        if own.at_own_level.contains(&false) {
            sheet.note(msg!("component-partly-share", name = &own.title));
            let each = own.at_own_level.iter().map(|divided| if *divided { value } else { Datum::derived(1.0) });
            sheet.given_column(gain, each.collect());
        } else {
            sheet.given(gain, value);
        }
        Ok(true)
    }

    fn enter(&self, bench: &Bench, sheet: &mut Worksheet, number: usize) -> Result<Entered> {
        let own = self.own_error(bench, sheet, number)?;
        let kind = self.kind.unwrap_or(if own.certain { ComponentKind::Limit } else { ComponentKind::Confidence });
        let (is_sd, divided) = (kind == ComponentKind::Sd, self.enter_gain(bench, sheet, &own, number)?);
        let name = format!("part{number}");
        let referred = term(&name, &format!("Delta_{number}"), &bench.unit).titled(Message::verbatim(&own.title));
        if is_sd || divided {
            let (symbol, title) =
                if is_sd { ("sigma", msg!("q-component-sd")) } else { ("delta", msg!("q-component-own")) };
            sheet.found(
                term("own", &format!("{symbol}_{number}"), &own.unit).titled(title),
                own.values,
                &["reference"],
                Clause::OWN,
            );
            let formula = [if is_sd { "1.96*own" } else { "own" }, if divided { "/gain" } else { "" }].concat();
            sheet.compute(referred, &formula, MI.at(if is_sd { "12.3.2, (37)" } else { "12.3.2" }))?;
        } else {
            sheet.found(referred, own.values, &["reference"], Clause::OWN);
        }
        let normal = is_sd || self.distribution == Some(ComponentDistribution::Normal);
        Ok(Entered { name, title: own.title, certain: kind == ComponentKind::Limit, normal })
    }
}

/// How the components add (12.3.3).
#[derive(Clone, Copy, PartialEq)]
enum Summation {
    /// One or two limits.
    Plain,
    /// More limits.
    OfLimits,
    /// Limits and confidence bounds.
    Mixed,
}

impl Summation {
    fn of(parts: &[Entered]) -> Summation {
        match (parts.iter().all(|part| part.certain), parts.len()) {
            (true, ..=2) => Summation::Plain,
            (true, _) => Summation::OfLimits,
            (false, _) => Summation::Mixed,
        }
    }

    /// What a component adds to the sum.
    fn addend(self, part: &Entered) -> String {
        match self {
            Summation::Plain => part.name.clone(),
            Summation::OfLimits => format!("{}^2", part.name),
            Summation::Mixed => format!("({}/{})^2", part.name, if part.normal { "1.96" } else { "sqrt(3)" }),
        }
    }

    /// The channel's bound from `sum`, and the clause that gives it.
    fn bound(self, sum: &str) -> (String, Clause) {
        match self {
            Summation::Plain => (sum.to_owned(), MI.at("12.3.3, (38)")),
            Summation::OfLimits => (format!("1.1*sqrt({sum})"), MI.at("12.3.3, (39)")),
            Summation::Mixed => (format!("2*sqrt({sum})"), MI.at("12.3.3, (40)").rebuilt()),
        }
    }

    /// The whole sum, from the channel's bound.
    fn sum_from_bound(self) -> &'static str {
        ["error_bound", "(error_bound/1.1)^2", "(error_bound/2)^2"][self as usize]
    }
}

impl Method for Channel {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (checkpoints, limit) = both(bench.planned(), bench.limit(&self.limits.error))?;
        if checkpoints.is_empty() {
            return Err(bench.refuse(msg!("schema-missing-key", key = "checkpoints")));
        }
        bench.enter_checkpoints(sheet, checkpoints, "X");
        let each = self.components.iter().zip(1..);
        let parts =
            all(each.map(|(part, number)| part.enter(bench, sheet, number).map_err(|faults| faults.or_at(part.span))))?;

        let summation = Summation::of(&parts);
        if summation != Summation::Plain {
            sheet.assume(MI.at("12.3.3"), msg!("need-independent-components"));
        }
        if summation == Summation::Mixed {
            sheet.note(msg!("channel-divisors"));
        }
        let addends: Vec<String> = parts.iter().map(|part| summation.addend(part)).collect();
        let (formula, clause) = summation.bound(&addends.join(" + "));
        sheet.compute(term("error_bound", "Delta", &bench.unit).public(), &formula, clause)?;
        sheet.table(msg!("table-components"));
        let certain = summation == Summation::Plain;
        sheet.found(term("probability", "P", PLAIN).public(), if certain { 1.0 } else { 0.95 }, &[], MI.at("12.3.3"));

        print_shares(sheet, &parts, summation)?;
        bench.export.pointwise_bound(sheet, "error_bound", certain);
        sheet.judge(Check::new("error", &limit, "error_bound", MI.at("5.6")))
    }
}

/// Each component's share of the sum, at every checkpoint and as a chart where the bound is largest.
fn print_shares(sheet: &mut Worksheet, parts: &[Entered], summation: Summation) -> Result<()> {
    let bounds = sheet.column("error_bound");
    let largest = (0..bounds.len()).max_by(|a, b| bounds[*a].total_cmp(&bounds[*b])).unwrap_or(0);
    let mut plot = Plot::default();
    for (part, number) in parts.iter().zip(1..) {
        let name = format!("share{number}");
        let share =
            term(&name, &format!("h_{number}"), &Unit::percent()).titled(msg!("q-share-of", name = &part.title));
        let formula = format!("100*{}/{}", summation.addend(part), summation.sum_from_bound());
        sheet.compute(share.optional(), &formula, MI.at("12.3.3").decided())?;
        plot.add_share(&part.title, String::new(), sheet.array(&name).at(largest, 0).get(), sheet.language());
    }
    sheet.table(msg!("table-shares"));
    let place = sheet.quantity(Decimal::significant(sheet.column("reference")[largest], 7), &sheet.unit("reference"));
    sheet.plot(msg!("plot-shares-at", place = place), plot);
    Ok(())
}
