//! The second method: the largest error that is possible in service (3.2).

use super::conditions::{self, ConditionKeys};
use super::dynamic;
use crate::bench::conformity::ErrorLimit;
use crate::bench::export::{Bound, Course};
use crate::methods::prelude::*;
use crate::stats::search;

/// The bounds that an instrument's error in service cannot pass (P = 1).
/// ru: Границы, за которые погрешность прибора в условиях эксплуатации выйти не может (P = 1).
#[derive(Deserialize, JsonSchema)]
pub struct WorstCase {
    /// The limit of the basic error.
    /// ru: Предел допускаемой основной погрешности.
    basic_error: Number,
    /// The influence quantities.
    /// ru: Влияющие величины.
    #[serde(default)]
    #[schemars(length(max = 40))]
    influences: Vec<Located<WorstInfluence>>,
    /// The amplitude response, and the band of the signal.
    /// ru: Амплитудно-частотная характеристика и полоса частот сигнала.
    dynamic: Option<Amplitude>,
    /// The limits.
    /// ru: Допускаемые пределы.
    #[serde(default)]
    limits: ErrorLimit,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(deny_unknown_fields)]
struct WorstInfluence {
    #[serde(rename = "$condition")]
    #[schemars(flatten)]
    condition: ConditionKeys,
    /// The largest change of the error that it may cause, or a fitted influence function.
    /// ru: Наибольшее изменение погрешности, которое может вызвать эта величина, или найденная по данным функция
    /// влияния.
    change: Option<Linked<Number>>,
    /// The step of the quantity for which `change` is stated (22). Without it, `change` counts once (21).
    /// ru: Приращение величины, для которого нормировано изменение `change` (22). Если не задано, `change` учитывается
    /// один раз (21).
    per: Option<Number>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Amplitude {
    /// The amplitude response, in `w` (rad/s).
    /// ru: Амплитудно-частотная характеристика: формула от `w` (рад/с).
    amplitude: Formula,
    /// The lowest and highest frequency of the signal, in Hz.
    /// ru: Нижняя и верхняя частоты сигнала, в Гц.
    band: [Number; 2],
    /// The normal frequency ω₀: in rad/s, or with its unit in Hz. 0 by default.
    /// ru: Нормальное значение частоты ω₀: в рад/с или, с указанием единицы, в Гц. По умолчанию 0.
    normal_frequency: Option<Number>,
}

impl WorstInfluence {
    /// Enters its additional error under `name`.
    fn enter(&self, bench: &Bench, sheet: &mut Worksheet, name: &str, number: usize) -> Result<()> {
        let change = match (&self.change, &self.condition.from) {
            (Some(change), None) => change.clone(),
            (None, Some(from)) => Linked::From(Link { from: from.clone() }),
            _ => return Err(msg!("one-of", keys = vec!["change", "from"]).into()),
        };
        let condition =
            self.condition.enter(bench, sheet, if let Linked::From(link) = &change { Some(link) } else { None })?;
        let (unit, own) = (&bench.unit, &condition.unit);
        let additional =
            term(name, math!("Delta_{}", number), unit).titled(msg!("q-additional-from", name = &condition.name));
        let farthest =
            if condition.is_single() { "abs(actual - normal)" } else { "max(abs(low - normal), abs(high - normal))" };
        match (change, &self.per) {
            (Linked::Own(change), per) => {
                sheet.given(term("allowed_change", "epsilon", unit), change.bound(unit)?);
                if let Some(per) = per {
                    sheet.given(term("per", "Delta xi", own), per.positive(own)?);
                }
                sheet.compute(term("farthest", "x_\"max\"", own), farthest, RD.at("3.2.1.2"))?;
                match per {
                    Some(_) => sheet.compute(additional, "allowed_change*farthest/per", RD.at("(20), (22)")),
                    None => sheet.compute(additional, "if(farthest > 0, allowed_change, 0)", RD.at("(20), (21)")),
                }
            }
            (Linked::From(_), Some(per)) => Err(msg!("one-of", keys = vec!["from", "per"]).at(per.span)),
            (Linked::From(link), None) => {
                let borrowed = condition.borrow(bench, sheet, &link)?;
                if borrowed.of_sd {
                    return Err(msg!("influence-other-target", id = &link.from.0).at(link.from.span));
                }
                conditions::state(sheet, msg!("q-psi-systematic"), "Psi".into(), &borrowed.function);
                sheet.given(
                    term("deviation_bound", "Delta_Psi", unit),
                    Datum { span: link.from.span, ..Datum::derived(borrowed.deviation_bound) },
                );
                sheet.derive(
                    term("peak", "Psi_\"max\"", unit),
                    condition.largest(sheet, &borrowed.function),
                    "max_x abs(Psi(x))",
                    &["function", "x"],
                    RD.at("3.2.1"),
                )?;
                sheet.compute(additional, "peak + deviation_bound", RD.at("3.2.1").decided())
            }
        }
    }
}

impl Amplitude {
    fn enter(&self, sheet: &mut Worksheet, relative: Term) -> Result<()> {
        sheet.heading(msg!("heading-dynamic"));
        sheet.assume(RD.at("3.2.2"), msg!("need-linear-phase"));
        dynamic::enter_notation(sheet);
        let program = dynamic::state(sheet, msg!("q-amplitude"), "A(omega)", &self.amplitude, "w")?;
        let hertz = Unit::named(&sheet.text(&msg!("unit-hertz")));
        let angular = |end: &&Number| end.quantity.unit.as_ref().is_some_and(|unit| unit.text().contains('/'));
        if let Some(end) = self.band.iter().find(angular) {
            return Err(msg!("band-in-hertz").at(end.span));
        }
        let [low, high] = Number::ends(&self.band, &hertz)?;
        if low.get() < 0.0 {
            return Err(msg!("band-in-hertz").at(low.span));
        }
        sheet.given(term("band_low", "f_1", &hertz), low);
        sheet.given(term("band_high", "f_2", &hertz), high);
        let normal: f64 = program.at(dynamic::enter_normal_frequency(sheet, &self.normal_frequency)?);
        let error = |w: f64| (1.0 - normal / program.at(w)).abs();
        let found = search::maximum(&error, std::f64::consts::TAU * low.get(), std::f64::consts::TAU * high.get());
        let (_, largest) = found.ok_or_else(|| msg!("amplitude-vanishes").at(self.amplitude.span))?;
        let math = "max_(2 pi f_1 <= omega <= 2 pi f_2) abs(1 - frac(A(omega_0), A(omega)))";
        sheet.derive(
            relative,
            largest,
            math,
            &["amplitude", "w", "band_low", "band_high", "normal_frequency"],
            RD.at("3.2.2, (23)"),
        )
    }
}

impl Method for WorstCase {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let unit = &bench.unit.clone();
        let (checkpoints, limit) = both(bench.planned(), bench.limit(&self.limits.error))?;
        sheet.given(term("basic_error", "Delta_0", unit), self.basic_error.bound(unit)?);
        let names = all(self.influences.iter().zip(1..).map(|(influence, number)| {
            let name = format!("additional{number}");
            influence.enter(bench, sheet, &name, number).map(|()| name).map_err(|faults| faults.or_at(influence.span))
        }))?;
        let relative = term("dynamic_relative", "delta_d", PLAIN).public();
        if let Some(dynamic) = &self.dynamic {
            dynamic.enter(sheet, relative.clone())?;
        }
        sheet.heading(msg!("heading-in-service"));
        if self.dynamic.is_none() {
            sheet.found(relative, 0.0, &[], Clause::OWN);
            sheet.assume(RD.at("2.3.1"), msg!("need-static"));
        }
        let sum = [vec!["basic_error".to_owned()], names].concat().join(" + ");
        sheet.compute(term("static_bound", "Delta_s", unit).public(), &sum, RD.at("3.2.3, (24)"))?;
        let course = Course::Line { constant: sheet.get("static_bound"), slope: sheet.get("dynamic_relative") };
        bench.export.bound = Some(Bound::new(course, true));
        if checkpoints.is_empty() {
            // The dynamic error grows with the value, so without a value nothing can be judged.
            return match limit.as_ref().filter(|_| self.dynamic.is_some()) {
                Some(limit) => Err(msg!("schema-missing-key", key = "checkpoints").at(limit.span)),
                None => sheet.judge(Check::new("error", &limit, "static_bound", MI.at("5.6"))),
            };
        }
        bench.enter_checkpoints(sheet, checkpoints, "R");
        sheet.compute(
            term("error_bound", "Delta", unit).public(),
            "static_bound + dynamic_relative*abs(reference)",
            RD.at("3.2.3, (24), (25)"),
        )?;
        sheet.table(msg!("table-bounds"));
        let check = Check::new("error", &limit, "error_bound", MI.at("5.6"));
        sheet.judge(check)?;
        sheet.judge_between(check, &|_| Vec::new())
    }
}
