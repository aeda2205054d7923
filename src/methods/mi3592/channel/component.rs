//! A component of a channel: its error as it is stated or linked, referred to the channel's input (12.3.2).

use crate::bench::export::{Bound, Course, LeftOut};
use crate::methods::prelude::*;
use crate::quantity::{Conversion, Decimal, Reckoning, compare};
use crate::worksheet::with_unit;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Component {
    /// Its name.
    /// ru: Наименование.
    name: Option<Text>,
    /// Its error at the checkpoints.
    /// ru: Погрешность компонента в проверяемых точках.
    error: Option<Linked<Tolerance>>,
    /// The id of the characteristic whose error bound it is, in place of `error`.
    /// ru: Вместо `error`: имя (id) характеристики, из которой берётся граница погрешности.
    from: Option<Located<Text>>,
    /// What the error is: a `limit` (default), a `confidence` bound, or an `sd`.
    /// ru: Чем выражена погрешность: пределом `limit` (по умолчанию), доверительной границей `confidence` или СКО `sd`.
    kind: Option<ComponentKind>,
    /// Its distribution. Only `normal` changes the sum.
    /// ru: Распределение погрешности. На сумму влияет только `normal` (нормальное).
    distribution: Option<ComponentDistribution>,
    /// The gain from the channel's input to it. It divides an error at the component's own level: `absolute`, `reduced` with `of`, or `from`.
    /// ru: Коэффициент передачи от входа канала до компонента. На него делят погрешность, заданную в единицах сигнала
    /// самого компонента: `absolute`, `reduced` с `of` или `from`.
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
    /// The error at any other place, and whether a gain divides it there. Undefined where nothing is stated.
    elsewhere: Box<dyn Fn(f64) -> (f64, bool)>,
    /// What its source measured and left out of its bound. Behind a gain, the places are undefined.
    left_out: Vec<LeftOut>,
}

/// A component once it is on the worksheet, referred to the input.
pub struct Entered {
    pub name: String,
    pub title: String,
    pub certain: bool,
    pub normal: bool,
    /// Its bound at any place.
    pub elsewhere: Box<dyn Fn(f64) -> f64>,
    pub left_out: Vec<LeftOut>,
}

/// Between two measured points, the larger of their bounds holds; outside them, nothing is known.
fn between(points: &[[f64; 2]], x: f64) -> Option<f64> {
    let below = points.iter().rfind(|[known, _]| compare(*known, x).is_le())?;
    let above = points.iter().find(|[known, _]| compare(*known, x).is_ge())?;
    Some(below[1].max(above[1]))
}

/// A linked bound away from the checkpoints. Between its own points it is taken on the line that joins them: the
/// larger of the two would fail a sound channel just above each point of a limit that grows.
fn linked_elsewhere(course: &Course, conversion: Option<Conversion>, x: f64) -> f64 {
    let Some(to) = conversion else { return f64::NAN };
    let own = to.apply(x.into()).get();
    let bound = match course {
        Course::Line { constant, slope } => constant + slope * own.abs(),
        Course::Points(points) => match points.windows(2).find(|pair| pair[0][0] <= own && own <= pair[1][0]) {
            Some([[low, below], [high, above]]) => below + (above - below) * (own - low) / (high - low),
            _ => f64::NAN,
        },
    };
    bound / to.factor.get()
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
        let elsewhere =
            move |x: f64| limit.at(x.into()).map_or((f64::NAN, false), |own| (own.wider().get(), !own.is_share));
        Ok(OwnError {
            values,
            unit,
            at_own_level,
            title,
            certain: true,
            elsewhere: Box::new(elsewhere),
            left_out: Vec::new(),
        })
    }

    fn linked_error(&self, bench: &Bench, sheet: &mut Worksheet, link: &Link) -> Result<OwnError> {
        let (Bound { certain, improbable, course, left_out }, source) =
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
        let in_channel = |own: LeftOut| match conversion {
            Some(to) => {
                LeftOut { x: (own.x - to.apply(Wide::ZERO).get()) / to.factor.get(), ..own.divided(to.factor.get()) }
            }
            None => LeftOut { x: f64::NAN, ..own },
        };
        let left_out = left_out.into_iter().map(in_channel).collect();
        let elsewhere = Box::new(move |x| (linked_elsewhere(&course, conversion, x), true));
        Ok(OwnError { at_own_level: vec![true; values.len()], values, unit, title, certain, elsewhere, left_out })
    }

    /// Enters `gain`, and returns it if it divides anything.
    fn enter_gain(&self, bench: &Bench, sheet: &mut Worksheet, own: &OwnError, number: usize) -> Result<Option<f64>> {
        let Some(written) = &self.gain else { return Ok(None) };
        if !own.at_own_level.contains(&true) {
            written.positive(&written.quantity.unit.clone().unwrap_or_default())?;
            sheet.note(msg!("component-share", name = &own.title));
            return Ok(None);
        }
        let per = if written.quantity.unit.is_some() { own.unit.per(&bench.unit) } else { Unit::NONE };
        let (gain, value) = (term("gain", math!("g_{}", number), &per), written.positive(&per)?);
        if own.at_own_level.contains(&false) {
            sheet.note(msg!("component-partly-share", name = &own.title));
            let each = own.at_own_level.iter().map(|divided| if *divided { value } else { Datum::derived(1.0) });
            sheet.given_column(gain, each.collect());
        } else {
            sheet.given(gain, value);
        }
        Ok(Some(value.get()))
    }

    pub fn enter(&self, bench: &Bench, sheet: &mut Worksheet, number: usize) -> Result<Entered> {
        let own = self.own_error(bench, sheet, number)?;
        let kind = self.kind.unwrap_or(if own.certain { ComponentKind::Limit } else { ComponentKind::Confidence });
        let (is_sd, gain) = (kind == ComponentKind::Sd, self.enter_gain(bench, sheet, &own, number)?);
        let (divided, gain) = (gain.is_some(), gain.unwrap_or(1.0));
        let name = format!("part{number}");
        let referred = term(&name, math!("Delta_{}", number), &bench.unit).titled(Message::verbatim(&own.title));
        if is_sd || divided {
            let (symbol, title) =
                if is_sd { ("sigma", msg!("q-component-sd")) } else { ("delta", msg!("q-component-own")) };
            sheet.found(
                term("own", math!("{}_{}", symbol, number), &own.unit).titled(title),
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
        let elsewhere = Box::new(move |x| {
            let (error, at_own_level) = (own.elsewhere)(x);
            (if is_sd { 1.96 * error } else { error }) / if at_own_level { gain } else { 1.0 }
        });
        let left_out = own.left_out.into_iter().map(|each| each.divided(gain)).collect();
        Ok(Entered { name, title: own.title, certain: kind == ComponentKind::Limit, normal, elsewhere, left_out })
    }
}
