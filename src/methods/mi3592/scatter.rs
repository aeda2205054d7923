//! Whether the random error is negligible (9.2), and the bounds that hold when it is not (10.2).

use super::readings;
use crate::bench::checkpoints::Points;
use crate::methods::prelude::*;

/// The random error is negligible while the limit is so many SDs (6).
pub const NEGLIGIBLE_RATIO: f64 = 6.0;
/// Readings at the ends and in the middle that 9.2.1 asks for.
const READINGS_TO_CHECK: usize = 10;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ScatterKeys {
    /// Whether the random error counts. With `auto` (default) it does if any point breaks (6), and for `error` also if a `systematic` or `sd` limit is set.
    /// ru: Учитывать ли случайную погрешность. При `auto` (по умолчанию) она учитывается, если хотя бы в одной точке
    /// нарушено условие (6), а в методе `error` — ещё и если задан предел `systematic` или `sd`.
    random: Random,
    /// The random error is negligible while s ≤ Δ/`negligible_ratio` (6): 6 by default.
    /// ru: Случайная погрешность незначима, пока s ≤ Δ/`negligible_ratio` (6); по умолчанию 6.
    negligible_ratio: Option<Number>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Random {
    #[default]
    Auto,
    Negligible,
    Significant,
}

/// The way that a calculation takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Scatter {
    Negligible,
    Significant,
    /// The readings will decide, so a plan shows both ways.
    Undecided,
}

/// What condition (6) compares.
pub struct Negligibility<'a> {
    /// The SD at each point, in the unit of the limit. It is not on the worksheet if no reading is repeated.
    pub sd: &'a str,
    pub limit: &'a Option<Limit>,
    /// The quantity that is `x` to the limit.
    pub at: &'a str,
}

impl ScatterKeys {
    pub fn random(&self) -> Random {
        self.random
    }

    /// The check needs repeated readings at both ends and in the middle (9.2.1).
    pub fn advise_readings(&self, sheet: &mut Worksheet, points: &Points) {
        if self.random == Random::Significant {
            return;
        }
        let mut ascending: Vec<usize> = (0..points.keys.len()).collect();
        ascending.sort_by(|a, b| points.keys[*a].get().total_cmp(&points.keys[*b].get()));
        let enough = |point: &usize| points.rows[*point].len() >= READINGS_TO_CHECK;
        let checked = matches!(&ascending[..], [first, middle @ .., last] if enough(first) && enough(last) && middle.iter().any(enough));
        let advice = Requirement::advice(Code::RandomUnchecked, MI.at("9.2.1"), msg!("need-random-checked"));
        sheet.require(advice, Finding::unmet_if(!checked, msg!("warning-random-unchecked")));
    }

    /// Tests (6), which the protocol must show (9.2.3), and enters `random_significant`.
    /// `random` is the programme's choice, or what its limits imply.
    pub fn decide(&self, sheet: &mut Worksheet, random: Random, condition: Negligibility) -> Result<Scatter> {
        let ratio = self
            .negligible_ratio
            .as_ref()
            .map_or(Ok(Datum::derived(NEGLIGIBLE_RATIO)), |ratio| ratio.positive(PLAIN))?;
        let broken = if random == Random::Significant { None } else { condition.is_broken(sheet, ratio)? };
        let scatter = match random {
            Random::Significant => Scatter::Significant,
            Random::Auto if !sheet.measured && condition.limit.is_some() => Scatter::Undecided,
            Random::Auto if broken == Some(true) => Scatter::Significant,
            _ => Scatter::Negligible,
        };
        let finding = match broken {
            _ if scatter == Scatter::Significant => Finding::Met,
            Some(broken) => Finding::unmet_if(broken, msg!("warning-random-significant")),
            None => Finding::Unchecked,
        };
        sheet.require(
            Requirement::essential(Code::RandomSignificant, MI.at("9.2.2"), msg!("need-random-counted")),
            finding,
        );
        let flag =
            if scatter == Scatter::Undecided { f64::NAN } else { f64::from(u8::from(scatter == Scatter::Significant)) };
        let mut significant = term("random_significant", "", PLAIN).flag().public();
        if sheet.measured && broken.is_none() && scatter == Scatter::Negligible {
            sheet.note(msg!("random-not-assessed"));
            significant = significant.hidden();
        }
        sheet.found(significant, flag, &["random_negligible"], MI.at("9.2.2"));
        Ok(scatter)
    }
}

impl Negligibility<'_> {
    /// None without a limit or an SD to test.
    fn is_broken(&self, sheet: &mut Worksheet, ratio: Datum) -> Result<Option<bool>> {
        let has_sd = sheet.has(self.sd) && (!sheet.measured || sheet.column(self.sd).iter().any(|sd| sd.is_finite()));
        let Some(limit) = self.limit.as_ref().filter(|_| has_sd) else { return Ok(None) };
        let sides = sheet.values(self.at).into_iter().map(|x| limit.at(x).map(|allowed| allowed.narrower()));
        let sides = sides.collect::<Result<Vec<_>>>()?;
        sheet.found(term("error_limit", "Delta_p", &sheet.unit(self.sd)), sides, &[self.at], Clause::OWN);
        sheet.given(term("negligible_ratio", "q", PLAIN), ratio);
        let negligible = term("random_negligible", "", PLAIN).flag().optional();
        sheet.compute(
            negligible,
            &format!("{} <= error_limit/negligible_ratio", self.sd),
            MI.at("9.2.2, (6)").rebuilt(),
        )?;
        sheet.table(msg!("table-random"));
        Ok(Some(sheet.column("random_negligible").contains(&0.0)))
    }
}

/// Enters `error_bound` at each point from the column `bias`: by (7) if the random error is negligible, else by
/// (15)–(18). `plain` is the clause of the former.
pub fn enter_bound(sheet: &mut Worksheet, points: &Points, scatter: Scatter, bias: &str, plain: Clause) -> Result<()> {
    let (unit, without_scatter) = (&sheet.unit(bias), format!("abs({bias}) + reference_error"));
    let bound = || term("error_bound", "Delta^*", unit).public();
    if scatter != Scatter::Significant {
        sheet.compute(bound(), &without_scatter, plain)?;
    }
    match scatter {
        Scatter::Negligible => return Ok(()),
        Scatter::Undecided => sheet.note(msg!("random-otherwise")),
        Scatter::Significant => {}
    }

    let gaps = points.first_single(sheet).is_some();
    sheet.compute(
        term("sd_mean", "s_(overline(X))", unit).optional_if(gaps).public(),
        "sd/sqrt(n)",
        MI.at("10.2.3"),
    )?;
    readings::enter_sd_bound(sheet, points)?;
    sheet.compute(term("t", "t", PLAIN).optional_if(gaps), "student(0.95, n - 1)", MI.at("10.2.3"))?;
    let halfwidth = term("bias_halfwidth", "Theta_Sigma", unit).optional_if(gaps).public();
    sheet.compute(halfwidth, "sqrt((t*sd_mean)^2 + reference_error^2)", MI.at("10.2.3, (16)"))?;
    let systematic = term("systematic_bound", "Theta^*", unit).optional_if(gaps).public();
    sheet.compute(systematic, &format!("abs({bias}) + bias_halfwidth"), MI.at("10.2.4, (17)"))?;
    enter_whole_bound(sheet, points, bound(), ["systematic_bound", "sd_bound"], &without_scatter)
}

/// Joins a systematic bound and the bound of an SD by (18). A point with one reading has no SD: it takes the formula
/// `without_scatter`, and the characteristic is incomplete.
pub fn enter_whole_bound(
    sheet: &mut Worksheet,
    points: &Points,
    whole: Term,
    [systematic, sd]: [&str; 2],
    without_scatter: &str,
) -> Result<()> {
    let (single, name) = (points.first_single(sheet), whole.name().to_owned());
    let formula = format!("sqrt({systematic}^2 + (1.96*{sd})^2)");
    sheet.compute(whole.optional_if(single.is_some()), &formula, MI.at("10.2.5, (18)").rebuilt())?;
    points.advise_repeats(sheet, MI.at("10.2.1"));
    if let Some(key) = single {
        sheet.fill_undefined(&name, &sheet.evaluate(&crate::formula::parse(without_scatter)?)?);
        sheet.note(msg!("random-partly-unknown"));
        let repeated = Requirement::of_readings(Code::FewReadings, MI.at("10.2.1"), msg!("need-repeats-everywhere"));
        sheet.require(repeated, Finding::Unmet(msg!("warning-single-readings", x = key.get()), key.span));
    }
    Ok(())
}
