//! The error of an instrument at its checkpoints (9.1–9.3, 10.1, 10.2, 12.2).

use super::readings;
use crate::bench::checkpoints::{Grouping, Points, Shape};
use crate::methods::prelude::*;

/// The error of an instrument at its checkpoints.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Error {
    /// Whether the random error counts. With `auto` (default) it does if a `systematic` or `sd` limit is set, or if any point breaks (6).
    random: Random,
    /// The random error is negligible while s ≤ Δ/`negligible_ratio` (6): 6 by default.
    negligible_ratio: Option<Number>,
    /// The limits.
    limits: ErrorLimits,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Random {
    #[default]
    Auto,
    Negligible,
    Significant,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct ErrorLimits {
    /// The limit of the error.
    error: Option<Tolerance>,
    /// The limit of the systematic error.
    systematic: Option<Tolerance>,
    /// The limit of the SD of the random error.
    sd: Option<Tolerance>,
}

/// Readings at the ends and in the middle that 9.2.1 asks for.
const READINGS_TO_CHECK: usize = 10;

impl Method for Error {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let limits =
            all([&self.limits.error, &self.limits.systematic, &self.limits.sd].map(|limit| bench.limit(limit)));
        let points = readings::enter(bench, sheet, &readings::columns(&bench.unit, &bench.unit), Grouping::default());
        let (limits, points) = both(limits, points)?;
        let (error, systematic, sd, unit) = (&limits[0], &limits[1], &limits[2], &bench.unit.clone());
        if let Some(limit) = systematic.as_ref().or(sd.as_ref()).filter(|_| self.random == Random::Negligible) {
            return Err(msg!("random-contradiction").at(limit.span));
        }
        readings::enter_bias(bench, sheet)?;
        readings::enter_reference_error(bench, sheet)?;
        readings::enter_sd(sheet, &points)?;
        sheet.table(msg!("table-statistics"));
        bench.advise_checkpoints(sheet, Shape::LINEAR)?;
        bench.check_standard(sheet, error, 3, "reference")?;
        bench.check_standard(sheet, systematic, 2, "reference")?;

        let stated = self.random == Random::Significant || systematic.is_some() || sd.is_some();
        let noisy = self.random_breaks_limit(sheet, &points, error.as_ref().filter(|_| !stated))?;
        let significant = stated || noisy && self.random == Random::Auto;
        let undecided = !sheet.measured && !stated && self.random == Random::Auto;
        let flag = if undecided { f64::NAN } else { f64::from(u8::from(significant)) };
        sheet.found(
            term("random_significant", "", PLAIN).flag().public(),
            flag,
            &["random_negligible"],
            MI.at("9.2.2"),
        );
        let bound = || term("error_bound", "Delta^*", unit).public();
        if !significant {
            sheet.compute(bound(), "abs(bias) + reference_error", MI.at("9.3.1, (7)"))?;
        }
        if undecided {
            sheet.note(msg!("random-otherwise"));
        }
        if significant || undecided {
            points.require_repeats(sheet)?;
            points.advise_repeats(sheet, MI.at("10.2.1"));
            sheet.compute(term("sd_mean", "s_(overline(X))", unit).public(), "sd/sqrt(n)", MI.at("10.2.3"))?;
            readings::enter_sd_bound(sheet)?;
            sheet.compute(term("t", "t", PLAIN), "student(0.95, n - 1)", MI.at("10.2.3"))?;
            let halfwidth = term("bias_halfwidth", "Theta_Sigma", unit).public();
            sheet.compute(halfwidth, "sqrt((t*sd_mean)^2 + reference_error^2)", MI.at("10.2.3, (16)"))?;
            sheet.compute(
                term("systematic_bound", "Theta^*", unit).public(),
                "abs(bias) + bias_halfwidth",
                MI.at("10.2.4, (17)"),
            )?;
            sheet.compute(bound(), "sqrt(systematic_bound^2 + (1.96*sd_bound)^2)", MI.at("10.2.5, (18)").rebuilt())?;
        }
        sheet.table(msg!("table-bounds"));

        let around = Extent::Around("bias");
        if significant {
            sheet.judge(Check {
                extent: around,
                ..Check::new("systematic", systematic, "systematic_bound", MI.at("(19)"))
            })?;
            sheet.judge(Check { extent: Extent::Unsigned, ..Check::new("sd", sd, "sd_bound", MI.at("(20)")) })?;
        }
        let clause = if significant { MI.at("(21)") } else { MI.at("(8)") };
        sheet.judge(Check { extent: around, ..Check::new("error", error, "error_bound", clause) })?;
        bench.export.pointwise_bound(sheet, "error_bound", !significant);
        Ok(())
    }
}

impl Error {
    /// The check of 9.2, which the protocol must show (9.2.3).
    fn random_breaks_limit(&self, sheet: &mut Worksheet, points: &Points, limit: Option<&Limit>) -> Result<bool> {
        let enough = |rows: &Vec<usize>| rows.len() >= READINGS_TO_CHECK;
        let checked = matches!(points.rows.as_slice(), [first, middle @ .., last] if enough(first) && enough(last) && middle.iter().any(enough));
        if !checked && self.random != Random::Significant {
            sheet.warn(Code::RandomUnchecked, msg!("warning-random-unchecked"));
        }
        let ratio = self.negligible_ratio.as_ref().map_or(Ok(Datum::derived(6.0)), |ratio| ratio.positive(PLAIN))?;
        let Some(limit) = limit.filter(|_| sheet.has("sd")) else { return Ok(false) };
        let sides = sheet.values("reference").into_iter().map(|x| limit.at(x).map(|allowed| allowed.narrower()));
        sheet.found(
            term("error_limit", "Delta", &sheet.unit("sd")),
            sides.collect::<Result<Vec<_>>>()?,
            &["reference"],
            Clause::OWN,
        );
        sheet.given(term("negligible_ratio", "q", PLAIN), ratio);
        let negligible = term("random_negligible", "", PLAIN).flag().optional();
        sheet.compute(negligible, "sd <= error_limit/negligible_ratio", MI.at("9.2.2, (6)").rebuilt())?;
        sheet.table(msg!("table-random"));
        let broken = sheet.column("random_negligible").contains(&0.0);
        if broken && self.random == Random::Negligible {
            sheet.warn(Code::RandomSignificant, msg!("warning-random-significant"));
        }
        Ok(broken)
    }
}
