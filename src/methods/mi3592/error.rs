//! The error of an instrument at its checkpoints (9.1–9.3, 10.1, 10.2, 12.2).

use super::readings::{self, ErrorLimits};
use super::scatter::{self, Negligibility, Random, Scatter, ScatterKeys};
use super::strokes::{self, Strokes};
use crate::bench::checkpoints::{Grouping, Shape};
use crate::methods::prelude::*;

/// The error of an instrument at its checkpoints.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Error {
    #[serde(rename = "$scatter")]
    #[schemars(flatten)]
    scatter: ScatterKeys,
    /// The limits.
    limits: ErrorLimits,
}

impl Method for Error {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let columns = [readings::columns(&bench.unit, &bench.unit), vec![strokes::column()]].concat();
        let (limits, mut points) =
            both(self.limits.read(bench), readings::enter(bench, sheet, &columns, Grouping::default()))?;
        let strokes = Strokes::read(sheet, &mut points);
        readings::enter_bias(bench, sheet)?;
        readings::enter_reference_error(bench, sheet)?;
        readings::enter_sd(sheet, &points)?;
        sheet.table(msg!("table-statistics"));
        bench.advise_checkpoints(sheet, Shape::LINEAR)?;
        limits.advise_standard(bench, sheet)?;

        // The parts of an error have limits of their own only where the random one matters (6.1.6, note 1).
        let random = match (limits.systematic.as_ref().or(limits.sd.as_ref()), self.scatter.random()) {
            (Some(limit), Random::Negligible) => return Err(msg!("random-contradiction").at(limit.span)),
            (Some(_), _) => Random::Significant,
            (None, chosen) => chosen,
        };
        self.scatter.advise_readings(sheet, &points);
        let scatter =
            self.scatter.decide(sheet, random, Negligibility { sd: "sd", limit: &limits.error, at: "reference" })?;
        let significant = scatter == Scatter::Significant;
        if significant {
            points.require_repeats(sheet)?;
        }
        scatter::enter_bound(sheet, &points, scatter, "bias", MI.at("9.3.1, (7)"))?;
        sheet.table(msg!("table-bounds"));

        let around = Extent::Around("bias");
        if significant {
            sheet.judge(Check {
                extent: around,
                ..Check::new("systematic", &limits.systematic, "systematic_bound", MI.at("(19)"))
            })?;
            sheet
                .judge(Check { extent: Extent::Unsigned, ..Check::new("sd", &limits.sd, "sd_bound", MI.at("(20)")) })?;
        }
        let clause = if significant { MI.at("(21)") } else { MI.at("(8)") };
        let check = Check { extent: around, ..Check::new("error", &limits.error, "error_bound", clause) };
        sheet.judge(check)?;
        strokes
            .judge(sheet, check, &[], &|sheet, error| sheet.compute(error, "mean - reference", MI.at("9.2.1, (4)")))?;
        bench.export.pointwise_bound(sheet, "error_bound", !significant);
        if !significant {
            bench.export.leave_out(sheet, |point| [sheet.array("sd").at(point, 0).get(), f64::NAN]);
        }
        Ok(())
    }
}
