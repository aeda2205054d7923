//! The first method: the mean and the SD of the error in service, and an interval from them (3.1).

use super::conditions::{self, Condition, ConditionKeys};
use super::coverage::{self, Coverage};
use super::dynamic::Dynamic;
use super::law::{Law, Remainder};
use crate::bench::conformity::ErrorLimit;
use crate::bench::export::{Bound, Course};
use crate::formula::{Expr, Program};
use crate::methods::prelude::*;

/// The mean, the SD and the interval of an instrument's error in service.
/// ru: Математическое ожидание, СКО и интервал погрешности прибора в условиях эксплуатации.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Moments {
    /// The systematic part of the basic error: `{limit}`, or `{mean, sd}`.
    /// ru: Систематическая составляющая основной погрешности: `{limit}` или `{mean, sd}`.
    systematic: Option<Located<BasicSystematic>>,
    /// The limit of the SD of the random part of the basic error.
    /// ru: Предел допускаемого СКО случайной составляющей основной погрешности.
    random_sd: Option<Number>,
    /// The limit of the variation in normal conditions.
    /// ru: Предел допускаемой вариации в нормальных условиях.
    variation: Option<Number>,
    /// The influence quantities. In their formulas `x` is the deviation from `normal`.
    /// ru: Влияющие величины. В их формулах `x` — отклонение от нормального значения `normal`.
    #[schemars(length(max = 40))]
    influences: Vec<Located<MomentsInfluence>>,
    /// One dynamic characteristic of the instrument, and one characteristic of the signal.
    /// ru: Одна динамическая характеристика прибора и одна характеристика сигнала.
    dynamic: Option<Located<Dynamic>>,
    /// The probability of the interval, and how K is found. By default P = 0.95 and K comes from (19).
    /// ru: Вероятность для интервала и способ нахождения K. По умолчанию P = 0.95, а K вычисляется по (19).
    coverage: Option<Coverage>,
    /// The measured value, for a limit that depends on it.
    /// ru: Значение измеряемой величины, если предел от него зависит.
    at: Option<Number>,
    /// The limits.
    /// ru: Допускаемые пределы.
    limits: ErrorLimit,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct BasicSystematic {
    /// Its limit; the mean is then 0 and the SD is limit/√3.
    /// ru: Предел систематической составляющей; тогда математическое ожидание равно 0, а СКО — пределу, делённому на
    /// √3.
    limit: Option<Number>,
    /// Its mean over instruments of the type.
    /// ru: Математическое ожидание систематической составляющей по приборам данного типа.
    mean: Option<Number>,
    /// Its SD over instruments of the type.
    /// ru: СКО систематической составляющей по приборам данного типа.
    sd: Option<Number>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(deny_unknown_fields)]
struct MomentsInfluence {
    #[serde(rename = "$condition")]
    #[schemars(flatten)]
    condition: ConditionKeys,
    /// Its mean in service; by default the middle of `range`.
    /// ru: Математическое ожидание в эксплуатации; по умолчанию середина диапазона `range`.
    mean: Option<Number>,
    /// Its SD in service; by default the width of `range` over √12.
    /// ru: СКО в эксплуатации; по умолчанию ширина диапазона `range`, делённая на √12.
    sd: Option<Number>,
    /// Its distribution, which makes the moments exact: (4) and (9) in place of (5) and (10).
    /// ru: Распределение величины. Если оно задано, моменты вычисляются точно: по (4) и (9) вместо (5) и (10).
    distribution: Option<Law>,
    /// Its influence function on the systematic error.
    /// ru: Функция влияния на систематическую погрешность.
    systematic: Option<Linked<Formula>>,
    /// Its influence function on the SD.
    /// ru: Функция влияния на СКО.
    random_sd: Option<Linked<Formula>>,
    /// Its influence function on the variation.
    /// ru: Функция влияния на вариацию.
    variation: Option<Linked<Formula>>,
}

/// The names on the worksheet of what the influences add to each sum.
#[derive(Default)]
struct Sums {
    means: Vec<String>,
    variances: Vec<String>,
    random: Vec<String>,
    variation: Vec<String>,
    /// None while no influence is approximated.
    remainder: Option<Remainder>,
}

/// What an influence function acts on.
#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Systematic,
    RandomSd,
    Variation,
}

impl Effect {
    const ALL: [Effect; 3] = [Effect::Systematic, Effect::RandomSd, Effect::Variation];

    /// The function, in `x` and in the parameters that a link leaves on the worksheet.
    fn function(
        self,
        bench: &Bench,
        sheet: &mut Worksheet,
        condition: &Condition,
        written: &Linked<Formula>,
    ) -> Result<Expr> {
        let link = match written {
            Linked::Own(formula) => return formula.in_terms_of(&["x"]),
            Linked::From(link) => link,
        };
        let borrowed = condition.borrow(bench, sheet, link)?;
        if self != Effect::Variation && borrowed.of_sd != (self == Effect::RandomSd) {
            return Err(msg!("influence-other-target", id = &link.from.0).at(link.from.span));
        }
        Ok(borrowed.function)
    }
}

impl MomentsInfluence {
    /// The function for each effect. `from` on the whole influence gives the one that its source has fitted.
    fn functions(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<[Option<Linked<Formula>>; 3]> {
        let mut written = [self.systematic.clone(), self.random_sd.clone(), self.variation.clone()];
        if let Some(link) = self.condition.from.clone().map(|from| Link { from }) {
            let effect =
                if conditions::fitted(bench, sheet, &link)?.0.of_sd { Effect::RandomSd } else { Effect::Systematic };
            if written[effect as usize].replace(Linked::From(link.clone())).is_some() {
                return Err(msg!("one-of", keys = vec!["from", "systematic", "random_sd"]).at(link.from.span));
            }
        }
        Ok(written)
    }

    fn enter(&self, bench: &Bench, sheet: &mut Worksheet, number: usize, sums: &mut Sums) -> Result<()> {
        let written = self.functions(bench, sheet)?;
        let link = written
            .iter()
            .flatten()
            .find_map(|function| if let Linked::From(link) = function { Some(link) } else { None });
        let condition = self.condition.enter(bench, sheet, link)?;
        if written.iter().all(Option::is_none) {
            return Err(msg!("influence-no-function").into());
        }
        for (effect, written) in Effect::ALL.into_iter().zip(&written) {
            let Some(written) = written else { continue };
            let function = effect.function(bench, sheet, &condition, written)?;
            let (letter, title, sum) = match effect {
                Effect::Systematic => {
                    conditions::state(sheet, msg!("q-psi-systematic"), "Psi".into(), &function);
                    self.moments(bench, sheet, &condition, &function, number, sums)?;
                    continue;
                }
                Effect::RandomSd => ("sigma", msg!("q-psi-random"), &mut sums.random),
                Effect::Variation => ("H", msg!("q-psi-variation"), &mut sums.variation),
            };
            conditions::state(sheet, title, math!("Psi_{}", letter), &function);
            let name = format!("{letter}{number}");
            let largest = term(&name, math!("Psi_({} {})", letter, number), &bench.unit)
                .titled(msg!("q-psi-largest", name = &condition.name));
            let (value, math) = (condition.largest(sheet, &function), math!("max_x abs(Psi_{} (x))", letter));
            sheet.derive(largest, value, &math, &["function", "x"], RD.at("3.1.2, (6), (7)").decided())?;
            sum.push(name);
        }
        Ok(())
    }

    fn moments(
        &self,
        bench: &Bench,
        sheet: &mut Worksheet,
        condition: &Condition,
        function: &Expr,
        number: usize,
        sums: &mut Sums,
    ) -> Result<()> {
        let (unit, own, numeric) = (&bench.unit, &condition.unit, conditions::in_numbers(sheet, function));
        let (mean_name, variance_name) = (format!("mean{number}"), format!("variance{number}"));
        let mean = term(&mean_name, math!("M_{}", number), unit).titled(msg!("q-psi-mean", name = &condition.name));
        let variance = term(&variance_name, math!("D_{}", number), &unit.power(2.0))
            .titled(msg!("q-psi-variance", name = &condition.name));
        let shaped = self.distribution.is_some_and(|law| law != Law::Normal);
        let stray = self.mean.as_ref().or(self.sd.as_ref()).filter(|_| condition.is_single() || shaped);
        if let Some(stray) = stray {
            return Err(msg!("influence-stray-moment").at(stray.span));
        }
        sums.means.push(mean_name.clone());
        let of_x = |sheet: &mut Worksheet, at: &str| {
            sheet.compute(term("x", "x", own).titled(msg!("q-departure")), &format!("{at} - normal"), RD.at("3.1.1"))
        };
        if condition.is_single() {
            of_x(sheet, "actual")?;
            return sheet.compute_tree(mean, function, RD.at("3.1.1, (1)"));
        }
        sums.variances.push(variance_name.clone());
        if !shaped {
            match &self.mean {
                Some(given) => sheet.given(term("centre", "M[xi]", own), given.value(own)?),
                None => sheet.compute(term("centre", "M[xi]", own), "(low + high)/2", RD.at("3.1.1"))?,
            }
            match &self.sd {
                Some(given) => sheet.given(term("spread", "sigma_xi", own), given.positive(own)?),
                None => sheet.compute(term("spread", "sigma_xi", own), "(high - low)/sqrt(12)", RD.at("3.1.2"))?,
            }
            if let Some(given) =
                self.mean.as_ref().filter(|_| !(sheet.get("low")..=sheet.get("high")).contains(&sheet.get("centre")))
            {
                return Err(msg!("influence-mean-outside").at(given.span));
            }
        }
        let Some(law) = self.distribution else {
            of_x(sheet, "centre")?;
            let shape = Program::of(&numeric, "x", 2).run(&[sheet.array("x").at(0, 0)]);
            sheet.compute_tree(term("psi", "Psi", unit).titled(msg!("q-psi-systematic")), function, RD.at("(5)"))?;
            let slope = term("psi_slope", "Psi'", &unit.per(own));
            sheet.derive(slope, shape[1], "frac(dif Psi, dif x)", &["function", "x"], RD.at("(10)"))?;
            let bend = term("psi_bend", "Psi''", &unit.per(&own.power(2.0)));
            sheet.derive(bend, shape[2], "frac(dif^2 Psi, dif x^2)", &["function", "x"], RD.at("(5)"))?;
            sheet.compute(mean, "psi + 0.5*psi_bend*spread^2", RD.at("(3), (5)"))?;
            sheet.compute(variance, "psi_slope^2*spread^2 + 0.4*psi_bend^2*spread^4", RD.at("(8), (10)"))?;

            // The default moments are those of a uniform law.
            let implied = if self.mean.is_none() && self.sd.is_none() { Law::Uniform } else { Law::Normal };
            let exact = implied.moments(sheet, condition, &numeric).unwrap_or([f64::NAN; 2]);
            let remainder = sums.remainder.get_or_insert_default();
            remainder.mean += exact[0] - sheet.get(&mean_name);
            remainder.variance += exact[1] - sheet.get(&variance_name);
            return Ok(());
        };
        let [first, second] = law.moments(sheet, condition, &numeric)?;
        sheet.note(match law {
            Law::Uniform => msg!("law-uniform"),
            Law::Normal => msg!("law-normal"),
            Law::Triangular => msg!("law-triangular"),
        });
        sheet.notation(term("density", "phi", PLAIN));
        let over = "integral_(xi_\"min\")^(xi_\"max\")";
        sheet.derive(
            mean,
            first,
            math!("{} Psi dot phi(xi) dif xi", over),
            &["function", "density", "quantity", "low", "high"],
            RD.at("(4)"),
        )?;
        sheet.derive(
            variance,
            second,
            math!("{} (Psi - M_{})^2 phi(xi) dif xi", over, number),
            &["function", &mean_name, "density", "quantity", "low", "high"],
            RD.at("(9)"),
        )
    }
}

impl Moments {
    /// Enters the basic error, and starts each sum with its part of it.
    fn enter_basic(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<Sums> {
        let (unit, mut sums) = (&bench.unit.clone(), Sums::default());
        let (mean, sd) = (term("basic_mean", "M_0", unit), term("basic_sd", "sigma_s", unit));
        match self.systematic.as_ref().map(|given| (&given.limit, &given.mean, &given.sd, given.span)) {
            None => {
                sheet.given(mean, Datum::default());
                sheet.given(sd, Datum::default());
            }
            Some((Some(limit), None, None, _)) => {
                sheet.given(term("basic_limit", "Delta_s", unit), limit.bound(unit)?);
                sheet.given(mean, Datum::default());
                sheet.compute(sd, "basic_limit/sqrt(3)", RD.at("3.1.2"))?;
            }
            Some((None, given_mean, Some(given_sd), _)) => {
                sheet.given(mean, given_mean.as_ref().map_or(Ok(Datum::default()), |mean| mean.difference(unit))?);
                sheet.given(sd, given_sd.bound(unit)?);
            }
            Some((.., span)) => return Err(msg!("one-of", keys = vec!["{limit}", "{mean, sd}"]).at(span)),
        }
        sums.means.push("basic_mean".to_owned());
        sums.variances.push("basic_sd^2".to_owned());
        for (given, name, symbol, sum) in [
            (&self.random_sd, "basic_random", "sigma_0", &mut sums.random),
            (&self.variation, "basic_variation", "H_0", &mut sums.variation),
        ] {
            if let Some(given) = given {
                sheet.given(term(name, symbol, unit), given.bound(unit)?);
                sum.push(name.to_owned());
            }
        }
        bench.enter_resolution(sheet, "mu", unit)?;
        Ok(sums)
    }
}

impl Method for Moments {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (unit, squared) = (&bench.unit.clone(), &bench.unit.power(2.0));
        let (mut sums, limit) = both(self.enter_basic(bench, sheet), bench.limit(&self.limits.error))?;
        let each = self.influences.iter().zip(1..);
        all(each.map(|(influence, number)| {
            influence.enter(bench, sheet, number, &mut sums).map_err(|faults| faults.or_at(influence.span))
        }))?;
        let dynamic = term("dynamic_variance", "D_d", squared).public();
        if let Some(given) = &self.dynamic {
            given.enter(bench, sheet, dynamic.clone()).map_err(|faults| faults.or_at(given.span))?;
        }
        sheet.heading(msg!("heading-in-service"));
        if self.dynamic.is_none() {
            sheet.found(dynamic, 0.0, &[], Clause::OWN);
            sheet.assume(RD.at("2.2.1"), msg!("need-static"));
        }
        sheet.compute(
            term("mean", "M", unit).titled(msg!("q-error-mean")).public(),
            &sums.means.join(" + "),
            RD.at("(1), (2), (15)"),
        )?;
        let mut parts = sums.variances;
        parts.extend((!sums.random.is_empty()).then(|| format!("({})^2", sums.random.join(" + "))));
        parts.extend((!sums.variation.is_empty()).then(|| format!("({})^2/12", sums.variation.join(" + "))));
        parts.extend(bench.resolution.map(|_| "resolution^2/12".to_owned()));
        sheet.compute(term("static_variance", "D_s", squared).public(), &parts.join(" + "), RD.at("(6), (7)"))?;
        sheet.compute(
            term("sd", "sigma", unit).titled(msg!("q-error-sd")).public(),
            "sqrt(static_variance + dynamic_variance)",
            RD.at("(16)"),
        )?;
        if sheet.get("sd") == 0.0 {
            return Err(bench.refuse(msg!("no-error-at-all")));
        }
        let coverage = coverage::enter(sheet, self.coverage.as_ref())?;
        if limit.is_some() {
            coverage.advise_probable(sheet);
        }
        sheet.compute(
            term("lower", "Delta_\"min\"", unit).titled(msg!("q-error-lower")).public(),
            "mean - k*sd",
            RD.at("(17)"),
        )?;
        sheet.compute(
            term("upper", "Delta_\"max\"", unit).titled(msg!("q-error-upper")).public(),
            "mean + k*sd",
            RD.at("(18)"),
        )?;
        if let Some(at) = &self.at {
            sheet.given(term("at", "X", unit), at.value(unit)?);
        }
        if let Some(remainder) = &sums.remainder {
            remainder.require_small(sheet, &limit);
        }
        let [lower, upper] = ["lower", "upper"].map(|end| sheet.get(end));
        let ends = sheet.rule.rounding.interval([lower, upper]);
        let interval = format!("{} … {}", ends[0].show(sheet.language()), sheet.quantity(ends[1], unit));
        sheet.result(msg!("bounds-error"), format!("{interval}; {}", sheet.text(&coverage.in_words())));
        let course = Course::Line { constant: lower.abs().max(upper.abs()), slope: 0.0 };
        bench.export.bound = Some(Bound { improbable: coverage.is_improbable(), ..Bound::new(course, false) });
        sheet.judge(Check {
            at: "at",
            extent: Extent::From("lower"),
            ..Check::new("error", &limit, "upper", MI.at("5.6"))
        })
    }
}
