//! The error of an instrument at its checkpoints (9.1–9.3, 10.1, 10.2, 12.2).

use super::output::OutputKeys;
use super::readings::{self, ErrorLimits, Limits};
use super::scatter::{self, Negligibility, Random, Scatter, ScatterKeys};
use super::strokes::{self, Strokes};
use crate::bench::checkpoints::{Points, Shape};
use crate::methods::prelude::*;

/// The error of an instrument at its checkpoints.
/// ru: Погрешность прибора в проверяемых точках.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Error {
    #[serde(rename = "$scatter")]
    #[schemars(flatten)]
    scatter: ScatterKeys,
    #[serde(rename = "$output")]
    #[schemars(flatten)]
    output: OutputKeys,
    /// The limits.
    /// ru: Допускаемые пределы.
    limits: ErrorLimits,
}

impl Method for Error {
    fn standards(&self) -> &[Located<Text>] {
        self.output.standards()
    }

    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (output, is_simple) = (self.output.read(bench)?, sheet.takes_simple_rule());
        let read_in = output.as_ref().map_or(&bench.unit, |output| &output.unit);
        let columns = [readings::columns(&bench.unit, read_in), vec![strokes::column()]].concat();
        let (limits, mut points) =
            both(self.limits.read(bench), readings::enter_referred(bench, sheet, &columns, output.as_ref()))?;
        let strokes = Strokes::read(sheet, &mut points);
        match points.has_repeats(sheet) {
            true if output.is_some() || !is_simple => sheet.feature(&["mean"]),
            false if output.is_some() => sheet.feature(&["reading"]),
            _ => {}
        }
        readings::enter_bias(bench, sheet)?;
        match &output {
            Some(output) => output.enter_reference_error(bench, sheet)?,
            None => readings::enter_reference_error(bench, sheet)?,
        }
        readings::enter_sd(sheet, &points)?;
        sheet.table(msg!("table-statistics"));
        bench.advise_checkpoints(sheet, Shape::LINEAR)?;
        limits.advise_standard(bench, sheet)?;
        if is_simple {
            if self.scatter.random() == Random::Significant {
                return Err(bench.refuse(msg!("one-of", keys = vec!["random: significant", "rule: simple"])));
            }
            return judge_readings(sheet, &points, &limits);
        }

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

/// The simple rule: each reading's own error is held against the limit, and no bound is made.
fn judge_readings(sheet: &mut Worksheet, points: &Points, limits: &Limits) -> Result<()> {
    let (unit, clause) = (&sheet.unit("bias"), Source::Jcgm106.at("8.2"));
    let reference = if points.key_varies() { "row_reference" } else { "reference" };
    sheet.compute(term("row_error", "e_i", unit), &format!("reading - {reference}"), MI.at("9.2.1, (4)"))?;
    let hidden_if_single = |own: Term| if points.has_repeats(sheet) { own } else { own.hidden() };
    let [least, largest] =
        [term("least_error", "e_\"min\"", unit), term("largest_error", "e_\"max\"", unit)].map(hidden_if_single);
    sheet.compute(least, "min(row_error)", clause)?;
    sheet.compute(largest, "max(row_error)", clause)?;
    let worst = "if(abs(least_error) > abs(largest_error), least_error, largest_error)";
    sheet.compute(term("worst_error", "e", unit).public(), worst, clause)?;
    let size = term("error_bound", "Delta^*", unit).titled(msg!("q-own-error-size")).hidden().public();
    sheet.compute(size, "abs(worst_error)", clause)?;
    sheet.table(msg!("table-results"));

    if limits.systematic.is_some() {
        sheet.judge(Check::new("systematic", &limits.systematic, "bias", clause).of_value("bias"))?;
    }
    if limits.sd.is_some() {
        points.require_repeats(sheet)?;
        sheet.judge(Check { extent: Extent::Unsigned, ..Check::new("sd", &limits.sd, "sd", clause) })?;
    }
    let check = Check::new("error", &limits.error, "largest_error", clause);
    match limits.error.as_ref().is_none_or(Limit::is_symmetric) {
        true => sheet.judge(check.of_value("worst_error")),
        false => sheet.judge(Check { extent: Extent::From("least_error"), ..check }),
    }
}
