//! Influence functions and additional errors (9.4, 9.6, 10.3).

use crate::bench::checkpoints::{Grouping, Points};
use crate::bench::export::InfluenceFunction;
use crate::bench::fitting::{self, ANNEX_A, Annex, Fitted, Fitting, MeanClauses, ModelKeys};
use crate::formula::Program;
use crate::methods::prelude::*;
use crate::programme::span_text;
use crate::quantity::compare;
use crate::regression::Named;
use crate::stats::search;
use crate::worksheet::with_unit;

/// An influence function, and the additional error that follows from it.
/// ru: Функция влияния и определяемая по ней дополнительная погрешность.
#[derive(Deserialize, JsonSchema)]
pub struct Influence {
    /// The influence quantity.
    /// ru: Влияющая величина.
    quantity: InfluenceQuantity,
    /// What it acts on: the `mean` of the readings (default) or their `sd`.
    /// ru: На что влияет величина: на среднее показаний `mean` (по умолчанию) или на их СКО `sd`.
    #[serde(default)]
    of: Target,
    /// The measured value, for a limit that depends on it.
    /// ru: Значение измеряемой величины, если предел от него зависит.
    at: Option<Number>,
    /// The nominal influence function, a formula in `x`, the deviation from normal. `limits.deviation` then limits the departure from it (6.1.3).
    /// ru: Номинальная функция влияния — формула от `x`, отклонения от нормального значения. Тогда `limits.deviation`
    /// ограничивает отклонение от этой функции (6.1.3).
    nominal: Option<Formula>,
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The limits.
    /// ru: Допускаемые пределы.
    #[serde(default)]
    limits: InfluenceLimits,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct InfluenceQuantity {
    /// Its name.
    /// ru: Наименование.
    pub name: Text,
    /// Its unit, which is also that of `checkpoints`.
    /// ru: Единица величины; в ней же задают `checkpoints`.
    #[serde(default)]
    pub unit: Unit,
    /// Its normal value. The data must have readings at it.
    /// ru: Нормальное значение. В данных должны быть показания при этом значении.
    pub normal: Number,
    /// Its working range, `[lowest, highest]`, which the tests must span (9.4.1).
    /// ru: Рабочий диапазон `[lowest, highest]`, который испытания должны охватить целиком (9.4.1).
    pub range: Option<[Number; 2]>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Target {
    #[default]
    Mean,
    Sd,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct InfluenceLimits {
    /// The limit of the additional error.
    /// ru: Предел допускаемой дополнительной погрешности.
    additional: Option<Tolerance>,
    /// The limit of the deviation from the influence function.
    /// ru: Предел допускаемого отклонения от функции влияния.
    deviation: Option<Tolerance>,
}

impl InfluenceQuantity {
    /// Reads the points, and enters `influence` and `normal`. Also returns the normal point.
    pub fn enter(&self, bench: &mut Bench, sheet: &mut Worksheet, more: &[Column]) -> Result<(Points, usize)> {
        let columns = [
            &[Column::key("influence", &self.unit).family("influence"), Column::reading("reading", &bench.unit)],
            more,
        ]
        .concat();
        let points = bench.points(sheet, &columns, Grouping { foreign: true, ..Grouping::default() })?;
        let normal = self.normal.value(&points.key.unit)?;
        let at = points.keys.iter().position(|key| compare(key.get(), normal.get()).is_eq());
        let at = at
            .or((!sheet.measured).then_some(0))
            .ok_or_else(|| msg!("no-normal-point", x = normal.get()).at(normal.span))?;
        sheet.given(
            term("normal", "xi_0", &points.key.unit).titled(msg!("q-normal-value", name = &self.name.0)),
            normal,
        );
        if let Some(written) = &self.range {
            let (range, unit) = (Number::ends(written, &points.key.unit)?, &points.key.unit);
            let shown = with_unit(span_text(&range, sheet.language()), unit);
            sheet.note(msg!("working-range", name = &self.name.0, range = shown));
            bench.require_working_range_covered(sheet, (range, unit), points.span(), &points.planned)?;
        }
        points.enter_key(sheet, "xi", Message::verbatim(&self.name));
        Ok((points, at))
    }
}

/// Enters `reading`, `resolution` and `n` under these two symbols. The readings give the characteristic its unit.
pub fn enter_readings(
    bench: &mut Bench,
    sheet: &mut Worksheet,
    points: &mut Points,
    [reading, step]: [&'static str; 2],
) -> Result<()> {
    bench.unit = points.enter(sheet, "reading", reading, msg!("q-reading"));
    bench.enter_resolution(sheet, step, &bench.unit.clone())?;
    points.enter_counts(sheet, term("n", "n", PLAIN).public());
    Ok(())
}

impl Method for Influence {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (mut points, normal) = self.quantity.enter(bench, sheet, &[])?;
        enter_readings(bench, sheet, &mut points, ["Y_i", "C"])?;
        let (unit, argument) = (&bench.unit.clone(), &points.key.unit);
        let model = self.model.resolve(bench, Some(Named::Proportional), argument)?;
        let (additional, deviation) = both(bench.limit(&self.limits.additional), bench.limit(&self.limits.deviation))?;

        self.enter_changes(sheet, &points, normal)?;
        let annex = Annex { model: MI.at("9.4.1"), ..ANNEX_A };
        let fitted = Fitting { annex, ..Fitting::new(model, self.model.options, ["x", "change"]) }.run(sheet)?;
        enter_bounds(sheet, &fitted)?;
        let (departure, own_departure) = match &self.nominal {
            Some(nominal) => enter_departure(sheet, &fitted, nominal).map(|()| ("total_deviation", "own_departure"))?,
            None => ("deviation_bound", "residual"),
        };

        if let Some(at) = &self.at {
            sheet.given(term("at", "X", unit), at.value(unit)?);
        }
        self.judge(sheet, Check::new("additional", &additional, "additional_error", MI.at("5.6")), "change")?;
        self.judge(sheet, Check::new("deviation", &deviation, departure, MI.at("5.6, 6.1.3")), own_departure)?;

        bench.export.constant_bound(sheet.get("additional_error"), true);
        bench.export.influence = Some(InfluenceFunction {
            quantity: self.quantity.name.0.clone(),
            unit: argument.clone(),
            normal: self.quantity.normal.value(argument)?,
            function: fitted.curve.model.tree.clone(),
            parameters: fitted
                .curve
                .model
                .parameters
                .iter()
                .map(|name| (name.clone(), sheet.array(name).at(0, 0), sheet.unit(name)))
                .collect(),
            span: fitted.curve.span,
            deviation_bound: sheet.get("deviation_bound"),
            of_sd: self.of == Target::Sd,
        });
        Ok(())
    }
}

impl Influence {
    /// Enters `x`, `change` and its SD `sd_y` at each point.
    fn enter_changes(&self, sheet: &mut Worksheet, points: &Points, normal: usize) -> Result<()> {
        let unit = &sheet.unit("reading");
        let measured = if self.of == Target::Mean {
            sheet.compute(term("mean", "overline(Y)", unit).public(), "mean(reading)", MI.at("10.3.1, (3)"))?;
            fitting::enter_sd_of_mean(sheet, points, MeanClauses::INFLUENCE)?;
            "mean"
        } else {
            points.require_repeats(sheet)?;
            points.advise_repeats(sheet, MI.at("10.3.1"));
            sheet.compute(term("sd", "s", unit).public(), "sd(reading)", MI.at("10.3.2, (5)"))?;
            let spread = term("sd_y", "sigma_y", unit).titled(msg!("q-sd_of_sd"));
            sheet.compute(spread, "sd/sqrt(2*(n - 1))", MI.at("10.3.2, (23)"))?;
            "sd"
        };
        let at_normal = sheet.array(measured).at(normal, 0);
        sheet.found(term("at_normal", "Y_0", unit).precise(), at_normal, &[measured], MI.at("9.4.1"));
        sheet.compute(
            term("x", "x", &points.key.unit).titled(msg!("q-departure")),
            "influence - normal",
            MI.at("9.4.1"),
        )?;
        sheet.compute(term("change", "Psi", unit).public(), &format!("{measured} - at_normal"), MI.at("9.4.1"))
    }

    /// Judges a bound from the model, and then the column `own`, which was measured.
    fn judge(&self, sheet: &mut Worksheet, check: Check, own: &str) -> Result<()> {
        let check = Check { at: "at", ..check };
        sheet.judge(check)?;
        if self.of == Target::Mean || check.limit.is_none() {
            return sheet.judge_measured(check.of_value(own), Measured::Means);
        }
        // A difference of two SDs is rough, so only the part beyond its own confidence bound counts.
        let excess = term("excess", math!("({})_*", sheet.axis(own).symbol), &sheet.unit(own));
        sheet.compute(excess, &format!("max(0, abs({own}) - 1.96*sqrt(2)*sd_y)"), MI.at("10.3.2").decided())?;
        sheet.table(msg!("table-own-errors"));
        sheet.judge_measured(Check { bound: "excess", ..check }, Measured::Sds)
    }
}

/// Enters the place at which a function of the deviation is largest over the whole tested span, and returns its value there.
fn largest(
    sheet: &mut Worksheet,
    fitted: &Fitted,
    (name, symbol): (&str, &'static str),
    function: &dyn Fn(f64) -> f64,
) -> f64 {
    let [low, high] = fitted.curve.span;
    let (place, most) = search::maximum(function, low, high).unwrap_or((f64::NAN, f64::NAN));
    sheet.found(term(name, symbol, &sheet.unit("x")).hidden(), place, &["x"], Clause::OWN);
    most
}

/// Enters `deviation_bound` and `additional_error`.
fn enter_bounds(sheet: &mut Worksheet, fitted: &Fitted) -> Result<()> {
    let (curve, unit) = (&fitted.curve, &sheet.unit("change"));
    let widest = largest(sheet, fitted, ("widest_at", "x_I"), &|x| curve.band(x));
    fitted.enter_band(sheet, term("band_y", "I_y", unit), "widest_at")?;
    let bound = term("deviation_bound", "Delta_Psi", unit).public();
    sheet.derive(bound, widest, "max_x I_y", &["x", "band_y"], MI.at("9.4.2"))?;
    let boundary = "Psi^* (x) = abs(F(x)) + Delta_Psi";
    sheet.relation(msg!("q-boundary"), boundary, &["F", "x", "deviation_bound"], MI.at("9.4.3, (9)").rebuilt());

    let peak = largest(sheet, fitted, ("peak_at", "x_F"), &|x| curve.value(x).abs());
    let uses: Vec<&str> =
        ["F", "x", "peak_at"].into_iter().chain(curve.model.parameters.iter().map(String::as_str)).collect();
    sheet.derive(term("peak", "F_\"max\"", unit), peak, "max_x abs(F(x)) = abs(F(x_F))", &uses, MI.at("9.4.4"))?;
    sheet.compute(term("additional_error", "epsilon", unit).public(), "peak + deviation_bound", MI.at("9.4.4"))
}

/// Enters `own_departure` at each point, and `total_deviation`, the bound of the departure from the nominal function.
fn enter_departure(sheet: &mut Worksheet, fitted: &Fitted, nominal: &Formula) -> Result<()> {
    let (tree, unit, clause) = (&nominal.in_terms_of(&["x"])?, &sheet.unit("change"), MI.at("6.1.3").decided());
    let values = term("nominal_change", "Psi_N", unit).with_rows(sheet.array("x").rows());
    sheet.compute_tree(values, tree, Clause::OWN).map_err(|faults| faults.or_at(nominal.span))?;
    sheet.compute(term("own_departure", "e", unit).public(), "change - nominal_change", clause)?;
    sheet.table(msg!("table-own-errors"));

    let program = Program::of(tree, "x", 0);
    let farthest = largest(sheet, fitted, ("farthest_at", "x_D"), &|x| (fitted.curve.value(x) - program.at(x)).abs());
    let (math, uses) =
        ("max_x abs(F(x) - Psi_N (x)) = abs(F(x_D) - Psi_N (x_D))", ["F", "nominal_change", "x", "farthest_at"]);
    sheet.derive(term("nominal_departure", "D", unit).public(), farthest, math, &uses, clause)?;
    sheet.compute(term("total_deviation", "Delta_Sigma", unit).public(), "nominal_departure + deviation_bound", clause)
}
