//! The transfer function of a transducer, and its error (9.7, 10.4, 13.5.5, annex Б).

mod nodes;
mod nominal;

use super::readings::{self, ErrorLimits, Limits};
use super::scatter::{self, Negligibility, Random, Scatter, ScatterKeys};
use super::strokes::{self, Strokes};
use crate::bench::checkpoints::{Grouping, Points, Shape};
use crate::bench::fitting::{self, Fitted, Fitting, MeanClauses, ModelKeys};
use crate::methods::prelude::*;
use crate::regression::{Curve, Model};
use nodes::Nodes;
use nominal::Nominal;

/// The transfer function of a transducer, and its error in the unit of the input.
/// ru: Функция преобразования измерительного преобразователя и её погрешность в единицах входной величины.
#[derive(Deserialize, JsonSchema)]
pub struct Transfer {
    /// The unit of the readings and of `resolution`.
    /// ru: Единица показаний и `resolution`.
    #[serde(default)]
    output_unit: Unit,
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The nominal transfer function, a formula in `x`. The deviation from it counts against the limit (11).
    /// ru: Номинальная функция преобразования — формула от `x`. Отклонение от неё учитывается при сравнении с пределом
    /// (11).
    nominal: Option<Formula>,
    /// As many checkpoints as the model has parameters; the function passes exactly through them (9.7.7).
    /// ru: Узлы: столько проверяемых точек, сколько параметров у модели; функция проходит точно через них (9.7.7).
    #[serde(default)]
    nodes: Vec<Number>,
    #[serde(rename = "$scatter")]
    #[schemars(flatten)]
    scatter: ScatterKeys,
    /// The limits, all in the unit of the input.
    /// ru: Допускаемые пределы, все в единицах входной величины.
    #[serde(default)]
    limits: ErrorLimits,
}

/// The transducer's own function, by one of the two schemes.
enum Function {
    Fitted(Box<Fitted>),
    ThroughNodes(Box<Nodes>),
}

impl Function {
    fn curve(&self) -> &Curve {
        match self {
            Function::Fitted(fitted) => &fitted.curve,
            Function::ThroughNodes(nodes) => &nodes.curve,
        }
    }
}

impl Method for Transfer {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        bench.reads_output = true;
        let reading = Column::reading("reading", &self.output_unit).family("output");
        let columns = [Column::key("reference", &bench.unit), reading, strokes::column()];
        let mut points = readings::enter(bench, sheet, &columns, Grouping::default())?;
        let (strokes, unit) = (Strokes::read(sheet, &mut points), &bench.unit.clone());
        let (model, limits) = both(self.model.resolve(bench, None, unit), self.limits.read(bench))?;
        bench.enter_resolution(sheet, "C", &sheet.unit("reading"))?;
        readings::enter_sd(sheet, &points)?;
        bench.advise_checkpoints(sheet, Shape { parameters: model.parameters.len(), curved: model.is_curved() })?;
        limits.advise_standard(bench, sheet)?;

        // The systematic part (9.7.5).
        let function = match self.nodes.is_empty() {
            true => Function::Fitted(Box::new(self.fit(bench, sheet, &points, model)?)),
            false => Function::ThroughNodes(Box::new(Nodes::enter(bench, sheet, model, &self.nodes)?)),
        };
        bench.standard_error(sheet, term("common_error", "Delta_(0 c)", unit), Part::Common, "reference")?;
        sheet.compute(term("error_bound", "Delta'", unit).public(), "band_x + common_error", MI.at("9.7.3, (10)"))?;
        if let Function::ThroughNodes(nodes) = &function {
            nodes.test_other_points(sheet, self.model.options)?;
            limits.systematic.iter().try_for_each(|limit| nodes.require_steady_means(sheet, limit))?;
        }
        let nominal =
            self.nominal.as_ref().map(|formula| Nominal::enter(sheet, formula, function.curve())).transpose()?;
        let own_error = |sheet: &mut Worksheet, error: Term| match &nominal {
            Some(nominal) => nominal.enter_own_error(sheet, error),
            None => sheet.compute(error, "(mean - fit_value)/slope", MI.at("9.7.4").decided()),
        };
        own_error(sheet, term("own_error", "e", unit).public())?;
        if limits.error.is_some() || limits.systematic.is_some() || limits.sd.is_some() {
            bench.refer_resolution(sheet, "resolution/abs(slope)", unit)?;
        }
        sheet.table(msg!("table-bounds"));

        let systematic = match nominal {
            Some(_) => Check {
                extent: Extent::Around("deviation"),
                ..Check::new("systematic", &limits.systematic, "total_bound", MI.at("(11)"))
            },
            None => Check::new("systematic", &limits.systematic, "error_bound", MI.at("5.6")),
        };
        let mut error = Check { name: "error", limit: limits.error.as_ref(), ..systematic };
        if self.enter_random_part(sheet, &points, &strokes, &limits, systematic.bound)? == Scatter::Significant {
            error = Check { bound: "whole_bound", clause: MI.at("(21)"), ..error };
        }
        bench.export.pointwise_bound(sheet, error.bound, false);
        let at = |name: &str, point: usize| sheet.array(name).at(point, 0).get();
        let scatter =
            |point| if error.bound == systematic.bound { at("sd", point) / at("slope", point).abs() } else { 0.0 };
        bench.export.leave_out(sheet, |point| [scatter(point), at("own_error", point)]);

        let sampler = |places: &[f64]| sample(bench, &function, nominal.as_ref(), places);
        if limits.sd.is_some() {
            sheet.judge(Check {
                extent: Extent::Unsigned,
                ..Check::new("sd", &limits.sd, "referred_sd_bound", MI.at("(20)"))
            })?;
        }
        for check in limits.systematic.iter().map(|_| systematic).chain([error]) {
            sheet.judge(check)?;
            sheet.judge_between(check, &sampler)?;
            sheet.judge_measured(check.of_value("own_error"), Measured::Means)?;
        }
        let carried: &[&str] = if nominal.is_some() { &[] } else { &["fit_value", "slope"] };
        strokes.judge(sheet, error, carried, &own_error)
    }
}

/// What the bounds need at any places, beside what formulas give.
fn sample(bench: &Bench, function: &Function, nominal: Option<&Nominal>, places: &[f64]) -> Vec<(String, Vec<f64>)> {
    let curve = function.curve();
    let mut columns = match function {
        Function::Fitted(fitted) => vec![("band_y".into(), fitted.band_at(places))],
        Function::ThroughNodes(nodes) => nodes.parts_at(places),
    };
    columns.push(("slope".into(), places.iter().map(|x| curve.shape((*x).into())[1].get()).collect()));
    columns.push(("common_error".into(), bench.standard_error_at(places, Part::Common)));
    columns.extend(nominal.map(|nominal| ("deviation".into(), nominal.deviation_at(curve, places))));
    columns
}

impl Transfer {
    /// Fits the means, and enters `slope` and `band_x`.
    fn fit(&self, bench: &mut Bench, sheet: &mut Worksheet, points: &Points, model: Model) -> Result<Fitted> {
        let (unit, output) = (&bench.unit.clone(), &sheet.unit("reading"));
        fitting::enter_sd_of_mean(sheet, points, MeanClauses::TRANSFER)?;
        let mut fitting = Fitting::new(model, self.model.options, ["reference", "mean"]);
        if bench.has_split_standard() {
            bench.standard_error(
                sheet,
                term("individual_error", "Delta_(0 j)", unit),
                Part::Individual,
                "reference",
            )?;
            sheet.compute(term("sd_x", "sigma_x", unit), "individual_error/1.96", MI.at("(Б.3)").rebuilt())?;
            fitting.sd_x.push("sd_x");
        } else {
            sheet.note(msg!("transfer-all-common"));
        }
        let fitted = fitting.run(sheet)?;
        fitted.enter_band(sheet, term("band_y", "I_y", output), "reference")?;
        if !sheet.has("slope") {
            fitting::enter_slope(sheet, &fitted.curve, "reference", MI.at("(А.13)"))?;
        }
        sheet.compute(term("band_x", "I_x", unit).public(), "band_y/abs(slope)", MI.at("(А.13)"))?;
        Ok(fitted)
    }

    /// The systematic bound is that of the whole error only while (6) holds (9.7.5). Where it does not,
    /// this enters `whole_bound`, which joins the SD to it.
    fn enter_random_part(
        &self,
        sheet: &mut Worksheet,
        points: &Points,
        strokes: &Strokes,
        limits: &Limits,
        systematic: &str,
    ) -> Result<Scatter> {
        let (unit, random) = (&sheet.unit("reference"), self.scatter.random());
        let refer = |sheet: &mut Worksheet, sd: &str| {
            let referred = term("referred_sd", "s_x", unit).optional();
            sheet.compute(referred, &format!("{sd}/abs(slope)"), MI.at("9.7.5").decided())
        };
        if limits.error.is_some() && random != Random::Significant {
            self.scatter.advise_readings(sheet, points);
            if sheet.has("sd") {
                strokes.with_scatter(sheet, &refer)?;
            }
        }
        let condition = Negligibility { sd: "referred_sd", limit: &limits.error, at: "reference" };
        let scatter = self.scatter.decide(sheet, random, condition)?;
        if limits.sd.is_some() || random == Random::Significant {
            points.require_repeats(sheet)?;
        }
        if scatter == Scatter::Undecided {
            sheet.note(msg!("random-otherwise"));
        }
        if scatter != Scatter::Negligible || limits.sd.is_some() {
            readings::enter_sd_bound(sheet, points)?;
            let referred =
                term("referred_sd_bound", "sigma^*_x", unit).optional_if(points.first_single(sheet).is_some());
            sheet.compute(referred.public(), "sd_bound/abs(slope)", MI.at("10.4").decided())?;
        }
        if scatter != Scatter::Negligible {
            let whole = term("whole_bound", "Delta^*", unit).public();
            scatter::enter_whole_bound(sheet, points, whole, [systematic, "referred_sd_bound"], systematic)?;
        }
        sheet.table(msg!("table-random-part"));
        Ok(scatter)
    }
}
