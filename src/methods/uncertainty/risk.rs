//! The risks of accepting a bad item and of rejecting a good one (JCGM 106, 9.5).

use super::interval::{Allowed, Between};
use crate::lineage::Joint;
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::record::{Axis, Plot, Stroke};
use crate::stats::risk::{Inspection, sd_for_share};

const JCGM: Source = Source::Jcgm106;

/// The global risks of a decision by measurement, and the guard band that keeps them low.
/// ru: Глобальные риски ошибочных решений по результатам измерений и защитная полоса, которая их ограничивает.
#[derive(Deserialize, JsonSchema)]
pub struct Risk {
    /// How the items are distributed, before any is measured.
    /// ru: Распределение значений у изделий до измерения.
    process: Located<Process>,
    /// The standard uncertainty of a measurement, or the result to take it from.
    /// ru: Стандартная неопределённость измерения или ссылка на результат, из которого её взять.
    u: Linked<Number>,
    /// The limits of a good item.
    /// ru: Границы допуска для годного изделия.
    tolerance: Between,
    /// The limits within which a measured value is accepted: by default those of `tolerance`.
    /// ru: Приёмочные границы для измеренного значения; по умолчанию те же, что в `tolerance`.
    acceptance: Option<Located<Acceptance>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Process {
    /// The mean of the items.
    /// ru: Среднее значение у изделий.
    mean: Number,
    /// Their SD.
    /// ru: СКО значений у изделий.
    sd: Option<Number>,
    /// In place of `sd`: the share of them that is good.
    /// ru: Вместо `sd`: доля годных изделий.
    in_tolerance: Option<Number>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "AcceptanceLimits", extend("minProperties" = 1))]
struct Acceptance {
    /// The least value that is accepted.
    /// ru: Наименьшее значение, при котором изделие принимают.
    min: Option<Number>,
    /// The largest value that is accepted.
    /// ru: Наибольшее значение, при котором изделие принимают.
    max: Option<Number>,
    /// In place of these: the share of all items that may be bad and accepted. The guard band is found from it.
    /// ru: Вместо приёмочных границ: допускаемая доля негодных, но принятых изделий среди всех изделий. По ней находят
    /// защитную полосу.
    false_accept: Option<Number>,
}

/// Enters the two ends of an interval. An open one is infinite, and is not listed.
fn enter_ends(sheet: &mut Worksheet, name: &str, letter: &'static str, ends: [Option<Datum>; 2], unit: &Unit) {
    for (side, end, open) in [("min", ends[0], f64::NEG_INFINITY), ("max", ends[1], f64::INFINITY)] {
        let own = term(&format!("{name}_{side}"), math!("{}_{}", letter, Math::text(side)), unit).precise();
        let own = if name == "acceptance" { own.public() } else { own };
        match end {
            Some(end) => sheet.given(own, end),
            None => sheet.found(own.hidden(), open, &[], Clause::OWN),
        }
    }
}

impl Risk {
    fn enter_u(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let u = match &self.u {
            Linked::Own(number) => number.positive(&bench.unit)?,
            Linked::From(link) => {
                let taken =
                    bench.take(sheet, link, Some(&bench.unit).filter(|unit| !unit.is_none() && sheet.measured))?;
                taken.advise_unrefuted(sheet);
                sheet.note(msg!("risk-u-linked", title = &taken.title));
                let u = Joint::of([&taken.lineage]).u(&taken.lineage);
                if u == 0.0 {
                    return Err(msg!("number-not-positive", value = u).at(link.from.span));
                }
                if bench.unit.is_none() {
                    bench.unit = taken.unit;
                }
                Datum { span: link.from.span, ..Datum::derived(u) }
            }
        };
        sheet.given(term("u", "u_m", &bench.unit).titled(msg!("q-measurement-u")).public(), u);
        Ok(())
    }

    fn enter_process(&self, sheet: &mut Worksheet, tolerance: Allowed, unit: &Unit) -> Result<Inspection> {
        let mean = self.process.mean.value(unit)?;
        sheet.given(term("process_mean", "y_0", unit), mean);
        let (sd, share) = (term("process_sd", "u_0", unit).public(), term("in_tolerance", "p_0", PLAIN).public());
        let inspection = |sd| Inspection { mean: mean.get(), sd, u: f64::NAN, tolerance: tolerance.ends() };
        let ends = "Phi(frac(T_\"max\" - y_0, u_0)) - Phi(frac(T_\"min\" - y_0, u_0))";
        let mut uses = vec!["normal_cdf", "tolerance_min", "tolerance_max", "process_mean", "process_sd"];
        match (&self.process.sd, &self.process.in_tolerance) {
            (Some(given), None) => {
                sheet.given(sd, given.positive(unit)?);
                sheet.derive(
                    share,
                    inspection(sheet.get("process_sd")).share_in_tolerance(),
                    ends,
                    &uses,
                    JCGM.at("9.5.3"),
                )?;
            }
            (None, Some(given)) => {
                sheet.given(share, given.probability()?);
                let found = sd_for_share(mean.get(), tolerance.ends(), sheet.get("in_tolerance"));
                sheet.notation(term("process_sd", "u_0", unit));
                uses.push("in_tolerance");
                sheet.relation(msg!("q-process-condition"), math!("p_0 = {}", ends), &uses, JCGM.at("9.5.3").decided());
                let found = found.ok_or_else(|| msg!("risk-no-process").at(given.span))?;
                sheet.found(sd, found, &["in_tolerance", "process_mean"], JCGM.at("9.5.3").decided());
            }
            _ => return Err(msg!("one-of", keys = vec!["sd", "in_tolerance"]).at(self.process.span)),
        }
        Ok(Inspection { u: sheet.get("u"), ..inspection(sheet.get("process_sd")) })
    }

    fn enter_acceptance(
        &self,
        sheet: &mut Worksheet,
        tolerance: Allowed,
        inspection: &Inspection,
        unit: &Unit,
    ) -> Result<()> {
        let side = |own: Option<&Number>, usual: Option<Datum>| {
            own.map(|own| own.value(unit)).transpose().map(|own| own.or(usual))
        };
        let written = self.acceptance.as_deref();
        let Some(target) = written.and_then(|own| own.false_accept.as_ref()) else {
            let min = side(written.and_then(|own| own.min.as_ref()), tolerance.min)?;
            let max = side(written.and_then(|own| own.max.as_ref()), tolerance.max)?;
            if let Some((min, _)) = min.zip(max).filter(|(min, max)| min.get() >= max.get()) {
                return Err(msg!("range-reversed").at(self.acceptance.as_ref().map_or(min.span, |own| own.span)));
            }
            enter_ends(sheet, "acceptance", "A", [min, max], unit);
            return Ok(());
        };
        if written.is_some_and(|own| own.min.is_some() || own.max.is_some()) {
            return Err(msg!("one-of", keys = vec!["false_accept", "{min, max}"]).at(target.span));
        }

        sheet.given(term("target_risk", "R_0", PLAIN), target.probability()?);
        let bad = Decimal::significant(1.0 - inspection.share_in_tolerance(), 3).get();
        let band = match inspection.u.is_nan() {
            true => f64::NAN,
            false => inspection
                .band_for(sheet.get("target_risk"))
                .ok_or_else(|| msg!("risk-unreachable", bad = bad).at(target.span))?,
        };
        sheet.note(if band < 0.0 { msg!("risk-band-outside") } else { msg!("risk-band-found") });
        sheet.found(
            term("guard_band", "w", unit).public(),
            band,
            &["target_risk", "u", "process_sd"],
            JCGM.at("9.5.4"),
        );
        for (side, formula, end) in
            [("min", "tolerance_min + guard_band", tolerance.min), ("max", "tolerance_max - guard_band", tolerance.max)]
        {
            let own = term(&format!("acceptance_{side}"), math!("A_{}", Math::text(side)), unit).precise().public();
            match end {
                Some(_) => sheet.compute(own, formula, JCGM.at("9.5.4"))?,
                None => sheet.found(own.hidden(), sheet.get(&format!("tolerance_{side}")), &[], Clause::OWN),
            }
        }
        Ok(())
    }
}

fn enter_risks(sheet: &mut Worksheet, inspection: &Inspection, unit: &Unit) -> Result<()> {
    let acceptance = ["acceptance_min", "acceptance_max"].map(|name| sheet.get(name));
    sheet.notation(term("true_value", "eta", unit));
    sheet.notation(term("process_density", "g", PLAIN));
    sheet.notation(term("pass_chance", "F", PLAIN));
    let passes = "F(eta) = Phi(frac(A_\"max\" - eta, u_m)) - Phi(frac(A_\"min\" - eta, u_m))";
    sheet.relation(
        msg!("q-pass_chance"),
        passes,
        &["true_value", "normal_cdf", "acceptance_min", "acceptance_max", "u"],
        JCGM.at("9.5.2"),
    );
    let density = "g(eta) = frac(1, u_0 sqrt(2 pi)) e^(-frac((eta - y_0)^2, 2 u_0^2))";
    sheet.relation(msg!("q-process_density"), density, &["true_value", "process_mean", "process_sd"], JCGM.at("9.5.2"));

    let uses = ["process_density", "pass_chance", "true_value", "tolerance_min", "tolerance_max"];
    let outside =
        "integral_(-infinity)^(T_\"min\") g(eta) F(eta) dif eta + integral_(T_\"max\")^infinity g(eta) F(eta) dif eta";
    sheet.derive(
        term("false_accept", "R_C", PLAIN).public(),
        inspection.false_accept(acceptance),
        outside,
        &uses,
        JCGM.at("9.5.2"),
    )?;
    let inside = "integral_(T_\"min\")^(T_\"max\") g(eta) (1 - F(eta)) dif eta";
    sheet.derive(
        term("false_reject", "R_P", PLAIN).public(),
        inspection.false_reject(acceptance),
        inside,
        &uses,
        JCGM.at("9.5.2"),
    )
}

/// Both risks against the guard band, around the one that is used.
fn plot(sheet: &mut Worksheet, inspection: &Inspection, unit: &Unit) {
    let ([min, max], u) = (inspection.tolerance, inspection.u);
    let bands = [sheet.get("acceptance_min") - min, max - sheet.get("acceptance_max")];
    let bands: Vec<f64> = bands.into_iter().filter(|band| band.is_finite()).collect();
    let low = bands.iter().fold(-2.0 * u, |low, band| low.min(band - u));
    let high = bands.iter().fold(2.0 * u, |high, band| high.max(band + u)).min(inspection.widest_band());
    let curve = |risk: fn(&Inspection, [f64; 2]) -> f64| {
        let each = (0..=40).map(|step| low + (high - low) * f64::from(step) / 40.0);
        each.map(|band| [band, 100.0 * risk(inspection, inspection.guarded(band))]).collect::<Vec<_>>()
    };
    let mut plot = Plot::new(Axis::new("w", unit.text()), Axis::new("R", "%"));
    plot.add(Stroke::Line, sheet.text(&msg!("plot-false-accept")), curve(Inspection::false_accept));
    plot.add(Stroke::Dashed, sheet.text(&msg!("plot-false-reject")), curve(Inspection::false_reject));
    if let Some(band) = bands.first().filter(|first| bands.iter().all(|band| (band - *first).abs() <= 1e-6 * u)) {
        let chosen = ["false_accept", "false_reject"].map(|name| [*band, 100.0 * sheet.get(name)]);
        plot.add(Stroke::Dots, sheet.text(&msg!("plot-chosen-band")), chosen);
    }
    sheet.plot(msg!("plot-risk"), plot);
}

fn report(sheet: &mut Worksheet, inspection: &Inspection, unit: &Unit) {
    // Rounded inward, so that the printed limits keep the risk.
    let place = Decimal::from_f64(inspection.u, 2).magnitude() - 1;
    let side = |name: &str, pick: usize| match sheet.get(name) {
        end if !end.is_finite() => None,
        end if sheet.has("guard_band") => {
            Some(Datum { recorded: crate::quantity::outward([end; 2], place)[pick], ..Datum::derived(end) })
        }
        end => Some(Datum::derived(end)),
    };
    let limits = Allowed::new(sheet, side("acceptance_min", 1), side("acceptance_max", 0)).text(sheet.language());
    sheet.result(msg!("result-acceptance"), crate::worksheet::with_unit(limits, unit));
    for name in ["false_accept", "false_reject"] {
        sheet.result(
            sheet.title(name),
            sheet.quantity(Decimal::significant(100.0 * sheet.get(name), 3), &Unit::percent()),
        );
    }
}

impl Method for Risk {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        self.enter_u(bench, sheet)?;
        bench.warn_of_uncounted(sheet);
        let unit = &bench.unit;
        let tolerance = self.tolerance.read(sheet, unit)?;
        enter_ends(sheet, "tolerance", "T", [tolerance.min, tolerance.max], unit);
        sheet.notation(term("normal_cdf", "Phi", PLAIN));
        sheet.assume(JCGM.at("9.5.1"), msg!("need-normal-process"));
        sheet.assume(JCGM.at("9.5.1"), msg!("need-unbiased-measurement"));

        let inspection = self.enter_process(sheet, tolerance, unit)?;
        self.enter_acceptance(sheet, tolerance, &inspection, unit)?;
        enter_risks(sheet, &inspection, unit)?;
        if tolerance.min.is_some() && tolerance.max.is_some() {
            sheet.compute(
                term("tur", "C_m", PLAIN).public(),
                "(tolerance_max - tolerance_min)/(4*u)",
                JCGM.at("7.6.2"),
            )?;
        }
        if sheet.measured {
            plot(sheet, &inspection, unit);
            report(sheet, &inspection, unit);
        }
        Ok(())
    }
}
