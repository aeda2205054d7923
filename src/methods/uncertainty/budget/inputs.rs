//! The inputs of a budget, and their standard uncertainties (JCGM 100, 4.2, 4.3).

use super::columns::Columns;
use crate::bench::links::Taken;
use crate::bench::measurement::{self, Called, Input};
use crate::lineage::{Elementary, Key, Uncertain};
use crate::methods::prelude::*;
use crate::stats::monte_carlo::Shape;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "BudgetInput")]
pub struct Written {
    /// What it is, for the protocol.
    /// ru: Наименование параметра для протокола.
    title: Option<Text>,
    /// Its unit.
    /// ru: Единица величины.
    pub unit: Option<Unit>,
    /// Its value; alone, an exact one.
    /// ru: Значение величины; если больше ничего не задано, оно считается точным.
    value: Option<Number>,
    /// Its standard uncertainty.
    /// ru: Стандартная неопределённость значения.
    u: Option<Number>,
    /// Its expanded uncertainty, with `k`.
    /// ru: Расширенная неопределённость; задаётся вместе с `k`.
    expanded: Option<Number>,
    /// The coverage factor of `expanded`.
    /// ru: Коэффициент охвата для `expanded`.
    k: Option<Number>,
    /// The half-width of the interval that it lies in, with `distribution`.
    /// ru: Полуширина интервала, в котором лежит величина; распределение в нём задаёт `distribution`.
    limit: Option<Number>,
    /// Its distribution within `limit`, `uniform` by default; or `t`, with `u` and `dof`.
    /// ru: Распределение в границах `limit`, по умолчанию равномерное `uniform`; либо распределение Стьюдента `t`,
    /// вместе с `u` и `dof`.
    distribution: Option<Distribution>,
    /// For a `trapezoid`: the width of its top over that of its base.
    /// ru: Для распределения `trapezoid`: отношение верхнего основания трапеции к нижнему.
    beta: Option<Number>,
    /// For a `curvilinear` distribution: how far `limit` itself may be off.
    /// ru: Для распределения `curvilinear`: насколько неточно может быть известна сама граница `limit`.
    limit_tolerance: Option<Number>,
    /// Its readings; the value is their mean.
    /// ru: Показания; за значение принимается их среднее.
    readings: Option<Vec<Number>>,
    /// The heading of the column of `data` that holds its readings.
    /// ru: Заголовок столбца таблицы `data`, в котором записаны показания этой величины.
    pub column: Option<Located<Text>>,
    /// The SD of one reading as it is known from earlier work, in place of the readings' own. `dof` belongs to it.
    /// ru: СКО одного показания, известное из прежних измерений, вместо СКО самих показаний. `dof` относится к нему.
    pooled_sd: Option<Number>,
    /// A number of counts N, whose uncertainty is √N.
    /// ru: Число отсчётов N; его неопределённость равна √N.
    counts: Option<Number>,
    /// Its degrees of freedom: n − 1 for readings, else infinite by default.
    /// ru: Число степеней свободы: n − 1 для показаний, в остальных случаях по умолчанию бесконечное.
    dof: Option<Number>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Distribution {
    Uniform,
    Triangular,
    Arcsine,
    Trapezoid,
    Curvilinear,
    T,
}

/// Where an input's uncertainty comes from.
pub enum Origin {
    Own(Elementary),
    Linked(Uncertain),
}

/// What is known of an input beyond its value.
pub struct Spread {
    pub u: f64,
    pub dof: f64,
    /// The readings whose own scatter is its uncertainty.
    pub readings: Vec<Wide>,
    pub origin: Origin,
}

impl Spread {
    /// That of a linked input. Its systematic parts count as uniform (MI 3592, 5.5).
    pub fn of_link(sheet: &mut Worksheet, input: &Input, taken: Taken) -> Result<Spread> {
        let (estimate, origin) = (taken.estimate, Origin::Linked(taken.lineage));
        let linked = |u, dof| Spread { u, dof, readings: Vec::new(), origin };
        let (called, key) = (Called::input(&input.name, &None), format!("u.{}", input.name));
        let own = term(&key, math!("u({})", &called.symbol), &input.unit).titled(msg!("q-input_u"));
        if estimate.systematic == 0.0 {
            sheet.found(own.hidden(), estimate.sd, &[], Clause::OWN);
            return Ok(linked(estimate.sd, if estimate.sd == 0.0 { f64::INFINITY } else { estimate.dof }));
        }
        for (name, symbol, unit, value) in [
            ("input_sd", "s_i", &input.unit, estimate.sd),
            ("input_dof", "nu_i", PLAIN, estimate.dof),
            ("input_systematic", "theta_i", &input.unit, estimate.systematic),
        ] {
            sheet.found(
                term(&format!("link.{name}"), symbol, unit).titled(msg!(format!("q-{name}"))).hidden(),
                value,
                &[],
                Clause::OWN,
            );
        }
        sheet.compute(own, "sqrt(link.input_sd^2 + link.input_systematic^2/3)", GUM.at("4.3.7, 5.1.2"))?;
        if estimate.sd == 0.0 {
            return Ok(linked(sheet.get(&key), f64::INFINITY));
        }
        let dof = term("link.dof", math!("nu({})", &called.symbol), PLAIN).titled(msg!("q-dof")).optional();
        sheet.compute(dof, &format!("link.input_dof*({key}/link.input_sd)^4"), GUM.at("G.4.1, (G.2b)"))?;
        Ok(linked(sheet.get(&key), sheet.get("link.dof")))
    }

    pub fn kind(&self) -> Message {
        let Origin::Own(own) = &self.origin else {
            return if self.u == 0.0 { msg!("shape-exact") } else { msg!("shape-linked") };
        };
        match own.shape {
            _ if self.u == 0.0 => msg!("shape-exact"),
            Shape::Normal => msg!("shape-normal"),
            Shape::Student(_) => msg!("shape-student"),
            Shape::Uniform => msg!("shape-uniform"),
            Shape::Triangular => msg!("shape-triangular"),
            Shape::Arcsine => msg!("shape-arcsine"),
            Shape::Trapezoid(_) => msg!("shape-trapezoid"),
            Shape::Curvilinear(_) => msg!("shape-curvilinear"),
        }
    }
}

/// One input while its uncertainty is found.
struct Evaluation<'a> {
    written: &'a Written,
    called: Called<'a>,
    unit: &'a Unit,
}

impl Written {
    fn has_type_b(&self) -> bool {
        self.u.is_some() || self.expanded.is_some() || self.limit.is_some()
    }

    /// Whether its keys give one value and at most one uncertainty, with nothing left over.
    fn is_whole(&self) -> bool {
        let count = |keys: &[bool]| keys.iter().filter(|is_given| **is_given).count();
        let has_series = self.readings.is_some() || self.column.is_some();
        let values = [self.value.is_some(), self.readings.is_some(), self.column.is_some(), self.counts.is_some()];
        let own_scatter = self.readings.is_some() && self.pooled_sd.is_none();
        let ways = [
            self.u.is_some(),
            self.expanded.is_some(),
            self.limit.is_some(),
            self.pooled_sd.is_some(),
            own_scatter,
            self.counts.is_some(),
        ];
        let is_shaped = match self.distribution {
            None => true,
            Some(Distribution::T) => self.u.is_some() && self.dof.is_some(),
            Some(_) => self.limit.is_some(),
        };
        count(&values) == 1
            && count(&ways) <= 1
            && is_shaped
            && self.k.is_some() == self.expanded.is_some()
            && self.beta.is_some() == (self.distribution == Some(Distribution::Trapezoid))
            && self.limit_tolerance.is_some() == (self.distribution == Some(Distribution::Curvilinear))
            && (self.pooled_sd.is_none() || has_series)
    }

    /// Shows how its uncertainty is found, and leaves it on the worksheet as `u.NAME`.
    pub fn read(&self, sheet: &mut Worksheet, name: &str, columns: &Columns) -> Result<(Input, Spread)> {
        if !self.is_whole() {
            return Err(msg!("budget-input", name = name).into());
        }
        let column = self.column.as_ref().and_then(|heading| columns.get(&heading.0));
        let written = self.value.iter().chain(self.readings.iter().flatten()).chain(&self.counts);
        let unit = &column.map_or_else(|| measurement::own_unit(&self.unit, written), |own| own.series.unit.clone());
        let series = match (column, &self.readings) {
            (Some(column), _) => Some(column.series.numbers.iter().map(|datum| in_working_unit(*datum)).collect()),
            (_, Some(readings)) => Some(all(readings.iter().map(|reading| reading.value(unit)))?),
            _ => None,
        };

        let evaluation = Evaluation { written: self, called: Called::input(name, &self.title), unit };
        let (mut dof, mut readings) = (measurement::dof(&self.dof)?, Vec::new());
        let (value, shape) = match (series, &self.counts) {
            (Some(series), _) if self.has_type_b() => {
                (evaluation.steady_value(&series)?, evaluation.enter_type_b(sheet, dof)?)
            }
            (Some(series), _) if self.pooled_sd.is_some() => (evaluation.enter_pooled(sheet, series)?, scaled_t(dof)),
            (Some(series), _) => {
                let (mean, _, own_dof) = evaluation.enter_scatter(sheet, series)?;
                (readings, dof) = (sheet.values("reading"), if self.dof.is_some() { dof } else { own_dof });
                (mean, Shape::Student(own_dof))
            }
            (None, Some(counts)) => (evaluation.enter_counts(sheet, counts)?, Shape::Normal),
            (None, None) => {
                let value = self.value.as_ref().map(|value| value.value(unit)).transpose()?;
                (value.unwrap_or_default(), evaluation.enter_type_b(sheet, dof)?)
            }
        };

        let lacks_unit = column.is_some() && !sheet.measured && unit.is_none();
        let input = Input { lacks_unit, ..Input::new(name, self.title.as_deref(), value, unit) };
        let (u, key) = (sheet.get(&format!("u.{name}")), column.map_or_else(Key::fresh, |own| own.key.clone()));
        let own = Elementary { key, varies: u != 0.0, ..Elementary::new(input.label(), &sheet.owner, dof, shape) };
        Ok((input, Spread { u, dof, readings, origin: Origin::Own(own) }))
    }
}

/// A reading that was converted is printed as it counts.
fn in_working_unit(datum: Datum) -> Datum {
    let is_converted = datum.recorded.get() != datum.get() && !datum.get().is_nan();
    if is_converted { Datum { span: datum.span, ..Datum::derived(datum.value) } } else { datum }
}

/// JCGM 101, 6.4.9.6.
fn scaled_t(dof: f64) -> Shape {
    if dof.is_finite() { Shape::Student(dof) } else { Shape::Normal }
}

impl Evaluation<'_> {
    /// A quantity that belongs to the input, such as U(x).
    fn its(&self, name: &str, letter: &'static str, unit: &Unit) -> Term {
        term(name, math!("{}({})", letter, &self.called.symbol), unit).hidden()
    }

    fn u(&self) -> Term {
        let title = self.called.phrase("q-input-u", msg!("q-input_u"));
        term(&format!("u.{}", self.called.name), math!("u({})", &self.called.symbol), self.unit).titled(title)
    }

    /// Beside a stated uncertainty a column gives only the value. Any scatter in it would be lost.
    fn steady_value(&self, series: &[Datum]) -> Result<Datum> {
        let first = series.first().copied().unwrap_or_default();
        match series.iter().skip(1).find(|datum| datum.get() != first.get()) {
            Some(other) => Err(msg!("budget-column-varies", name = self.called.name).at(other.span)),
            None => Ok(first),
        }
    }

    fn enter_scatter(&self, sheet: &mut Worksheet, series: Vec<Datum>) -> Result<(Datum, f64, f64)> {
        match (&series[..], &self.written.column) {
            ([only], Some(_)) if sheet.measured => {
                Err(msg!("budget-one-reading", name = self.called.name).at(only.span))
            }
            _ => measurement::average(sheet, &self.called, series, self.unit, GUM.at("4.2")),
        }
    }

    fn enter_pooled(&self, sheet: &mut Worksheet, series: Vec<Datum>) -> Result<Datum> {
        let mean = measurement::enter_mean(sheet, &self.called, series, self.unit, GUM.at("4.2"))?;
        sheet
            .given(self.its("pooled_sd", "s_p", self.unit), Number::bound_or_zero(&self.written.pooled_sd, self.unit)?);
        sheet.compute(self.u(), "pooled_sd/sqrt(n)", GUM.at("4.2.4")).map(|()| mean)
    }

    fn enter_counts(&self, sheet: &mut Worksheet, counts: &Number) -> Result<Datum> {
        let (counts, title) = (counts.bound(self.unit)?, self.called.title.map_or(msg!("q-counts"), Message::verbatim));
        sheet.given(term("counts", &self.called.symbol, PLAIN).titled(title).hidden(), counts);
        sheet.compute(self.u(), "sqrt(counts)", Source::Mi2453.at("А.9.2").rebuilt()).map(|()| counts)
    }

    fn enter_type_b(&self, sheet: &mut Worksheet, dof: f64) -> Result<Shape> {
        let (written, unit) = (self.written, self.unit);
        if let Some(limit) = &written.limit {
            return self.enter_bounded(sheet, limit.bound(unit)?);
        }
        if let Some((expanded, k)) = written.expanded.as_ref().zip(written.k.as_ref()) {
            sheet.given(self.its("input_expanded", "U", unit).titled(msg!("q-expanded")), expanded.bound(unit)?);
            sheet.given(self.its("input_k", "k", PLAIN).titled(msg!("q-k")), k.positive(PLAIN)?);
            sheet.compute(self.u(), "input_expanded/input_k", GUM.at("4.3.3"))?;
        } else {
            sheet.given(self.u().hidden(), Number::bound_or_zero(&written.u, unit)?);
        }
        Ok(if written.distribution == Some(Distribution::T) { scaled_t(dof) } else { Shape::Normal })
    }

    fn enter_bounded(&self, sheet: &mut Worksheet, limit: Datum) -> Result<Shape> {
        let written = self.written;
        sheet.given(self.its("half_width", "a", self.unit), limit);
        let (shape, formula, clause) = match (written.distribution, &written.beta, &written.limit_tolerance) {
            (_, Some(beta), _) => {
                let beta = beta.fraction()?.bound(PLAIN)?;
                if beta.get() > 1.0 {
                    return Err(msg!("budget-beta").at(beta.span));
                }
                sheet.given(self.its("input.beta", "beta", PLAIN).titled(msg!("q-trapezoid-top")), beta);
                (Shape::Trapezoid(beta.get()), "half_width*sqrt((1 + input.beta^2)/6)", GUM.at("4.3.9, (9a)"))
            }
            (_, _, Some(off)) => {
                let off = off.bound(self.unit)?;
                if off.get() >= limit.get() {
                    return Err(msg!("budget-limit-tolerance").at(off.span));
                }
                sheet.given(self.its("limit_tolerance", "d", self.unit), off);
                let formula = "sqrt(half_width^2/3 + limit_tolerance^2/9)";
                (Shape::Curvilinear(off.get() / limit.get()), formula, Source::Jcgm101.at("6.4.3"))
            }
            (Some(Distribution::Triangular), ..) => (Shape::Triangular, "half_width/sqrt(6)", GUM.at("4.3.9")),
            (Some(Distribution::Arcsine), ..) => (Shape::Arcsine, "half_width/sqrt(2)", GUM.at("H.1.3.4")),
            _ => (Shape::Uniform, "half_width/sqrt(3)", GUM.at("4.3.7")),
        };
        sheet.compute(self.u(), formula, clause).map(|()| shape)
    }
}
