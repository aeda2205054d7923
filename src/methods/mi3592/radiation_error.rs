//! The errors of dosimeters and radiometers (13.5, 13.6, annex В).

use super::error_model::fit_sd;
use super::readings::{self, PartLimits};
use crate::bench::checkpoints::{Grouping, Shape};
use crate::bench::fit_steps::{Fitting, Options, enter_sd_of_mean, named_model};
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::regression::Named;

/// The errors of a radiation instrument: a proportional response, and a Poisson SD.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct RadiationError {
    /// The nominal sensitivity of a transducer, in `output_unit` for each `unit` (43): 1 by default.
    sensitivity: Option<Number>,
    /// The unit of a transducer's readings; by default `unit`.
    output_unit: Option<Unit>,
    /// The unit of the `time` column, in which (50) takes it: seconds by default.
    time_unit: Option<Unit>,
    /// What the SD is divided by (49): the `mean` (default) or the `reference` value.
    relative_to: Divisor,
    #[serde(rename = "$options")]
    #[schemars(flatten)]
    options: Options,
    /// The limits.
    limits: PartLimits,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Divisor {
    #[default]
    Mean,
    Reference,
}

impl Method for RadiationError {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (output, percent, span) =
            (self.output_unit.clone().unwrap_or(bench.unit.clone()), &Unit::percent(), bench.common.id.span);
        let seconds = self.time_unit.clone().unwrap_or(Unit::named(&sheet.text(&msg!("unit-second"))));
        let mut columns = readings::columns(&bench.unit, &output);
        if self.output_unit.is_some() || self.sensitivity.is_some() {
            // A transducer's readings are not comparable with the reference row by row.
            columns = vec![columns[0].clone(), columns[1].clone().family("output")];
        }
        if self.output_unit.as_ref().is_some_and(|own| *own != bench.unit) && self.sensitivity.is_none() {
            return Err(bench.refuse(msg!("schema-missing-key", key = "sensitivity")));
        }
        columns.push(Column::key("time", &seconds).optional().family("time"));
        let mut points =
            readings::enter(bench, sheet, &columns, Grouping { also_by: Some("time"), ..Grouping::default() })?;
        let (systematic, sd) = both(bench.limit(&self.limits.systematic), bench.limit(&self.limits.sd))?;
        if let Some(key) = points.keys.iter().find(|key| key.get() <= 0.0) {
            return Err(msg!("number-not-positive", value = key.get()).at(key.span));
        }
        let timed = points.table.take("time").map(|time| {
            let times = points.rows.iter().map(|rows| time.numbers[rows[0]]).collect();
            sheet.given_column(term("time", "t", &time.unit).recorded_in(&time.recorded_unit).public(), times);
            sheet.key(&["time", "reference"]);
        });
        points.require_repeats(sheet)?;
        bench.advise_checkpoints(sheet, Shape::LINEAR)?;
        bench.check_standard(sheet, &systematic, 2, "reference")?;
        readings::enter_sd(sheet, &points)?;
        readings::enter_reference_error(bench, sheet)?;
        sheet.table(msg!("table-statistics"));

        sheet.heading(msg!("heading-systematic"));
        let per = sheet.unit("reading").per(&bench.unit);
        let one = Datum { recorded: Decimal::new(1, 0), ..Datum::derived(1.0) };
        sheet.given(
            term("sensitivity", "S", &per),
            self.sensitivity.as_ref().map_or(Ok(one), |own| own.positive(&per))?,
        );
        bench.resolution_in(&sheet.unit("reading"))?;
        enter_sd_of_mean(bench, sheet, &points, "reading", "resolution", MI.at("10.4, (24)"))?;
        Fitting::new(
            named_model(Named::Proportional, span)?,
            self.options.known_by_default(),
            "reference",
            "mean",
            Some("sd_y"),
        )
        .run(sheet)?;
        sheet.compute(
            term("standard_relative", "delta_0", percent),
            "100*max(reference_error/reference)",
            MI.at("13.5.7"),
        )?;
        sheet.compute(
            term("scale_error", "delta", percent),
            "100*(a1/sensitivity - 1)",
            MI.at("13.5.3, (42), (43)"),
        )?;
        let bound = term("systematic_relative", "Theta^*", percent).public();
        sheet.compute(
            bound,
            "abs(scale_error) + 100*expanded_a1/sensitivity + standard_relative",
            MI.at("13.5.6, (46), (В.7)"),
        )?;
        let check = Check::new("systematic", &systematic, "systematic_relative", MI.at("(19)"));
        sheet.judge(Check { percent: true, extent: Extent::Around("scale_error"), ..check })?;

        sheet.heading(msg!("heading-random"));
        readings::enter_sd_bound(sheet)?;
        let formula = match self.relative_to {
            Divisor::Mean => "100*sd_bound/mean",
            Divisor::Reference if self.sensitivity.is_some() => "100*sd_bound/(sensitivity*reference)",
            Divisor::Reference => "100*sd_bound/reference",
        };
        sheet.compute(term("sd_relative", "sigma^*_r", percent).public(), formula, MI.at("13.6.3, (49)"))?;
        if timed.is_some() {
            sheet.compute(
                term("exposure", "z", &bench.unit.times(&seconds)),
                "reference*time",
                MI.at("13.6.5, (50)"),
            )?;
        }
        let x = if timed.is_some() { "exposure" } else { "reference" };
        fit_sd(sheet, named_model(Named::Poisson, span)?, self.options, x, "sd_relative")?;
        sheet.judge(Check {
            percent: true,
            extent: Extent::Unsigned,
            ..Check::new("sd", &sd, "sd_fitted", MI.at("(20)"))
        })
    }
}
