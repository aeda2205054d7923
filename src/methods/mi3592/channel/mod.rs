//! The error of a measuring channel from those of its components (12.3).

mod component;
mod left_out;

use crate::bench::conformity::ErrorLimit;
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::record::Plot;
use component::{Component, Entered};

/// The error of a measuring channel, from those of its components.
/// ru: Погрешность измерительного канала по погрешностям его компонентов.
#[derive(Deserialize, JsonSchema)]
pub struct Channel {
    /// The parts of the error.
    /// ru: Составляющие погрешности.
    #[schemars(length(min = 1, max = 50))]
    components: Vec<Located<Component>>,
    /// The limits.
    /// ru: Допускаемые пределы.
    #[serde(default)]
    limits: ErrorLimit,
}

/// How the components add (12.3.3).
#[derive(Clone, Copy, PartialEq)]
enum Summation {
    /// One or two limits.
    Plain,
    /// More limits.
    OfLimits,
    /// Limits and confidence bounds.
    Mixed,
}

impl Summation {
    fn of(parts: &[Entered]) -> Summation {
        match (parts.iter().all(|part| part.certain), parts.len()) {
            (true, ..=2) => Summation::Plain,
            (true, _) => Summation::OfLimits,
            (false, _) => Summation::Mixed,
        }
    }

    /// What a component adds to the sum.
    fn addend(self, part: &Entered) -> String {
        match self {
            Summation::Plain => part.name.clone(),
            Summation::OfLimits => format!("{}^2", part.name),
            Summation::Mixed => format!("({}/{})^2", part.name, if part.normal { "1.96" } else { "sqrt(3)" }),
        }
    }

    /// The channel's bound from `sum`, and the clause that gives it.
    fn bound(self, sum: &str) -> (String, Clause) {
        match self {
            Summation::Plain => (sum.to_owned(), MI.at("12.3.3, (38)")),
            Summation::OfLimits => (format!("1.1*sqrt({sum})"), MI.at("12.3.3, (39)")),
            Summation::Mixed => (format!("2*sqrt({sum})"), MI.at("12.3.3, (40)").rebuilt()),
        }
    }

    /// The whole sum, from the channel's bound.
    fn sum_from_bound(self) -> &'static str {
        ["error_bound", "(error_bound/1.1)^2", "(error_bound/2)^2"][self as usize]
    }
}

impl Method for Channel {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (checkpoints, limit) = both(bench.planned(), bench.limit(&self.limits.error))?;
        if checkpoints.is_empty() {
            return Err(bench.refuse(msg!("schema-missing-key", key = "checkpoints")));
        }
        bench.enter_checkpoints(sheet, checkpoints, "X");
        let each = self.components.iter().zip(1..);
        let parts =
            all(each.map(|(part, number)| part.enter(bench, sheet, number).map_err(|faults| faults.or_at(part.span))))?;

        let summation = Summation::of(&parts);
        if summation != Summation::Plain {
            sheet.assume(MI.at("12.3.3"), msg!("need-independent-components"));
        }
        if summation == Summation::Mixed {
            sheet.note(msg!("channel-divisors"));
        }
        let addends: Vec<String> = parts.iter().map(|part| summation.addend(part)).collect();
        let (formula, clause) = summation.bound(&addends.join(" + "));
        sheet.compute(term("error_bound", "Delta", &bench.unit).public(), &formula, clause)?;
        sheet.table(msg!("table-components"));
        let certain = summation == Summation::Plain;
        sheet.found(term("probability", "P", PLAIN).public(), if certain { 1.0 } else { 0.95 }, &[], MI.at("12.3.3"));

        print_shares(sheet, &parts, summation)?;
        bench.export.pointwise_bound(sheet, "error_bound", certain);
        let check = Check::new("error", &limit, "error_bound", MI.at("5.6"));
        sheet.judge(check)?;
        let at =
            |part: &Entered, places: &[f64]| (part.name.clone(), places.iter().map(|x| (part.elsewhere)(*x)).collect());
        sheet.judge_between(check, &|places| parts.iter().map(|part| at(part, places)).collect())?;
        if let Some(limit) = &limit {
            parts.iter().for_each(|part| left_out::require_immaterial(sheet, part, limit));
        }
        Ok(())
    }
}

/// Each component's share of the sum, at every checkpoint and as a chart where the bound is largest.
fn print_shares(sheet: &mut Worksheet, parts: &[Entered], summation: Summation) -> Result<()> {
    let bounds = sheet.column("error_bound");
    let largest = (0..bounds.len()).max_by(|a, b| bounds[*a].total_cmp(&bounds[*b])).unwrap_or(0);
    let mut plot = Plot::default();
    for (part, number) in parts.iter().zip(1..) {
        let name = format!("share{number}");
        let share = term(&name, math!("h_{}", number), &Unit::percent()).titled(msg!("q-share-of", name = &part.title));
        let formula = format!("100*{}/{}", summation.addend(part), summation.sum_from_bound());
        sheet.compute(share.optional(), &formula, MI.at("12.3.3").decided())?;
        plot.add_share(&part.title, Math::default(), sheet.array(&name).at(largest, 0).get(), sheet.language());
    }
    sheet.table(msg!("table-shares"));
    let place = sheet.quantity(Decimal::significant(sheet.column("reference")[largest], 7), &sheet.unit("reference"));
    sheet.plot(msg!("plot-shares-at", place = place), plot);
    Ok(())
}
