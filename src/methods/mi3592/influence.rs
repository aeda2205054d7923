//! Influence functions and additional errors (9.4, 9.6, 10.3).

use crate::bench::checkpoints::{Grouping, Points};
use crate::bench::export::InfluenceFunction;
use crate::bench::fit_steps::{Fitting, ModelKeys, enter_sd_of_mean};
use crate::methods::prelude::*;
use crate::programme::span_text;
use crate::quantity::compare;
use crate::regression::Named;
use crate::stats::search;
use crate::worksheet::with_unit;

/// An influence function, and the additional error that follows from it.
#[derive(Deserialize, JsonSchema)]
pub struct Influence {
    /// The influence quantity.
    quantity: InfluenceQuantity,
    /// What it acts on: the `mean` of the readings (default) or their `sd`.
    #[serde(default)]
    of: Target,
    /// The measured value, for a limit that depends on it.
    at: Option<Number>,
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The limits.
    #[serde(default)]
    limits: InfluenceLimits,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct InfluenceQuantity {
    /// Its name.
    pub name: Text,
    /// Its unit, which is also that of `checkpoints`.
    #[serde(default)]
    pub unit: Unit,
    /// Its normal value. The data must have readings at it.
    pub normal: Number,
    /// Its working range, `[lowest, highest]`, which the tests must span (9.4.1).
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
    additional: Option<Tolerance>,
    /// The limit of the deviation from the influence function.
    deviation: Option<Tolerance>,
}

impl InfluenceQuantity {
    /// Reads the points, and enters `influence`, `normal` and `reading`. Also returns the normal point.
    pub fn enter(&self, bench: &mut Bench, sheet: &mut Worksheet, more: &[Column]) -> Result<(Points, usize)> {
        let columns = [
            &[Column::key("influence", &self.unit).family("influence"), Column::reading("reading", &bench.unit)],
            more,
        ]
        .concat();
        let mut points = bench.points(sheet, &columns, Grouping { foreign: true, ..Grouping::default() })?;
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
        let unit = points.enter(sheet, "reading", "Y_i", msg!("q-reading"));
        bench.resolution_in(&unit)?;
        bench.unit = unit;
        points.enter_counts(sheet, term("n", "n", PLAIN).public());
        Ok((points, at))
    }
}

impl Method for Influence {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (points, normal) = self.quantity.enter(bench, sheet, &[])?;
        let (unit, argument) = (&bench.unit.clone(), &points.key.unit);
        let model = self.model.resolve(bench, Some(Named::Proportional), argument)?;
        let (additional, deviation) = both(bench.limit(&self.limits.additional), bench.limit(&self.limits.deviation))?;
        let measured = if self.of == Target::Mean {
            sheet.compute(term("mean", "overline(Y)", unit).public(), "mean(reading)", MI.at("10.3.1, (3)"))?;
            enter_sd_of_mean(bench, sheet, &points, "reading", "resolution", MI.at("10.3.1, (22)"))?;
            "mean"
        } else {
            points.require_repeats(sheet)?;
            points.advise_repeats(sheet, MI.at("10.3.1"));
            sheet.compute(term("sd", "s", unit).public(), "sd(reading)", MI.at("10.3.2, (5)"))?;
            sheet.compute(
                term("sd_y", "sigma_y", unit).titled(msg!("q-sd_of_sd")),
                "sd/sqrt(2*(n - 1))",
                MI.at("10.3.2, (23)"),
            )?;
            "sd"
        };
        sheet.found(
            term("at_normal", "Y_0", unit).precise(),
            sheet.array(measured).at(normal, 0),
            &[measured],
            MI.at("9.4.1"),
        );
        sheet.compute(term("x", "x", argument).titled(msg!("q-departure")), "influence - normal", MI.at("9.4.1"))?;
        sheet.compute(term("change", "Psi", unit).public(), &format!("{measured} - at_normal"), MI.at("9.4.1"))?;
        let curve = Fitting::new(model, self.model.options, "x", "change", Some("sd_y")).run(sheet)?;

        // Over the whole tested span, not only at its points.
        let [low, high] = curve.span;
        let largest =
            |function: &dyn Fn(f64) -> f64| search::maximum(function, low, high).map_or(f64::NAN, |(_, most)| most);
        let band =
            "max_x k sqrt(sum_(i=1)^m sum_(j=1)^m C_(i j) frac(partial F, partial a_i) frac(partial F, partial a_j))";
        let (deviation_bound, peak) = (largest(&|x| curve.band(x)), largest(&|x| curve.value(x).abs()));
        sheet.derive(
            term("deviation_bound", "Delta_Psi", unit).public(),
            deviation_bound,
            band,
            &["k", "x"],
            MI.at("9.4.2, (А.12)"),
        )?;
        sheet.relation(
            msg!("q-boundary"),
            "Psi^* (x) = abs(F(x)) + Delta_Psi".to_owned(),
            &["deviation_bound"],
            MI.at("9.4.3, (9)").rebuilt(),
        );
        let parameters: Vec<&str> = curve.model.parameters.iter().map(String::as_str).collect();
        sheet.derive(term("peak", "F_\"max\"", unit), peak, "max_x abs(F(x))", &parameters, MI.at("9.4.4"))?;
        sheet.compute(term("additional_error", "epsilon", unit).public(), "peak + deviation_bound", MI.at("9.4.4"))?;
        if let Some(at) = &self.at {
            sheet.given(term("at", "X", unit), at.value(unit)?);
        }
        sheet.judge(Check { at: "at", ..Check::new("additional", &additional, "additional_error", MI.at("5.6")) })?;
        sheet.judge(Check { at: "at", ..Check::new("deviation", &deviation, "deviation_bound", MI.at("5.6")) })?;

        bench.export.constant_bound(sheet.get("additional_error"), true);
        bench.export.influence = Some(InfluenceFunction {
            quantity: self.quantity.name.0.clone(),
            unit: argument.clone(),
            normal: self.quantity.normal.value(argument)?,
            function: curve.formula(),
            span: curve.span,
            deviation_bound,
            of_sd: self.of == Target::Sd,
        });
        Ok(())
    }
}
