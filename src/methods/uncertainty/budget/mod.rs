//! An uncertainty budget (JCGM 100; MI 2453, annex А).

mod columns;
mod combination;
mod correlations;
mod coverage;
mod inputs;
mod simulation;
mod statement;
mod tolerance;

use super::interval;
use crate::bench::links::Freedom;
use crate::bench::measurement::{self, Input, Measurement};
use crate::bench::propagation::Inputs;
use crate::lineage::{Elementary, Joint, Uncertain};
use crate::methods::prelude::*;
use crate::stats::monte_carlo::Shape;
use combination::Combination;
use coverage::Coverage;
use indexmap::IndexMap;
use inputs::Spread;
use simulation::{MonteCarlo, Trials};
use tolerance::Tolerance;

/// An uncertainty budget, with an optional Monte Carlo check.
/// ru: Бюджет неопределённости, по желанию с проверкой методом Монте-Карло.
#[derive(Deserialize, JsonSchema)]
pub struct Budget {
    /// The measurement model: a formula in the names of the inputs. Units convert.
    /// ru: Модель измерений: формула с именами входных величин. Единицы пересчитываются автоматически.
    model: Formula,
    /// The inputs by name.
    /// ru: Входные величины, каждая под своим именем.
    inputs: IndexMap<String, Located<Linked<inputs::Written>>>,
    /// Pairs of correlated inputs, or `readings` to correlate all inputs that were read simultaneously.
    /// ru: Пары коррелированных входных величин или `readings`, чтобы учесть корреляцию всех величин, измеренных
    /// одновременно.
    correlations: Option<Located<correlations::Written>>,
    /// 2 adds the second-order terms, for independent inputs (JCGM 100, 5.1.2).
    /// ru: Значение 2 добавляет члены второго порядка; для независимых входных величин (JCGM 100, 5.1.2).
    #[schemars(range(min = 1, max = 2))]
    order: Option<Located<u8>>,
    /// `{k}`, 2 by default, or `{probability}`.
    /// ru: Коэффициент охвата `{k}`, по умолчанию 2, или вероятность охвата `{probability}`.
    coverage: Option<Located<Coverage>>,
    /// The limits of the value; they give the verdict and the conformance probability.
    /// ru: Допускаемые границы значения; по ним делают вывод и находят вероятность соответствия.
    tolerance: Option<Located<Tolerance>>,
    /// Also propagates the distributions themselves (JCGM 101).
    /// ru: Дополнительно выполняет трансформирование распределений методом Монте-Карло (JCGM 101).
    monte_carlo: Option<Located<MonteCarlo>>,
}

impl Budget {
    /// A letter of the budget's own. Where an input has taken it, it says that it is the result's: U(y).
    fn own_symbol(&self, sheet: &Worksheet, letter: &'static str) -> Math {
        if self.inputs.contains_key(letter) {
            math!("{}({})", letter, sheet.axis("value").symbol)
        } else {
            letter.into()
        }
    }

    fn read_inputs(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<(Vec<Input>, Vec<Spread>)> {
        let limit = self.tolerance.as_ref().and_then(|tolerance| tolerance.limit.as_ref());
        measurement::check_inputs(&self.model, limit, &self.inputs)?;
        let wanted = self.inputs.iter().filter_map(|(name, input)| {
            let Linked::Own(own) = &input.value else { return None };
            let is_simultaneous = self.correlations.as_ref().is_some_and(|stated| stated.observes(name));
            let unit = own.unit.clone().unwrap_or_default();
            Some(columns::Wanted { heading: own.column.as_ref()?, unit, is_simultaneous })
        });
        let columns = columns::read(bench, sheet, wanted)?;

        let read = measurement::read_inputs(sheet, &self.inputs, |sheet, name, input| match input {
            Linked::Own(own) => own.read(sheet, name, &columns),
            Linked::From(link) => {
                let (input, taken) = measurement::linked(bench, sheet, name, link)?;
                if !self.runs_trials() {
                    taken.advise_unrefuted(sheet);
                }
                Spread::of_link(sheet, &input, taken).map(|spread| (input, spread))
            }
        })?;
        Ok(read.into_iter().map(|(input, spread)| (Input { is_exact: spread.u == 0.0, ..input }, spread)).unzip())
    }

    fn is_stated_by_trials(&self) -> bool {
        self.coverage.as_ref().is_some_and(|coverage| coverage.is_by_trials())
    }

    fn runs_trials(&self) -> bool {
        self.monte_carlo.is_some() || self.is_stated_by_trials()
    }

    /// The first order holds for a model that is nearly linear over the inputs' spread. Only trials can show that.
    fn check_linearity(&self, sheet: &mut Worksheet, inputs: &[Input], spreads: &[Spread]) {
        if self.order.as_ref().is_none_or(|order| order.value == 1) {
            let model = self.model.tree.names();
            let errors = inputs
                .iter()
                .zip(spreads)
                .map(|(own, spread)| if model.contains(&&*own.name) { spread.u } else { 0.0 });
            measurement::advise_sensitive(sheet, inputs, errors);
            sheet.assume(GUM.at("5.1.2"), msg!("need-nearly-linear"));
        } else {
            sheet.assume(GUM.at("5.1.2"), msg!("need-nearly-quadratic"));
        }
    }
}

/// Offers the result, with its uncertainty as it is stated.
fn offer(bench: &mut Bench, sheet: &mut Worksheet, first_order: Uncertain, combination: &Combination) -> Result<()> {
    interval::offer(bench, sheet, "value", if combination.has_dof { Freedom::Effective } else { Freedom::Infinite })?;
    let (known, u) = (Joint::of([&first_order]).u(&first_order), sheet.get("u"));
    let mut lineage = Uncertain { value: sheet.array("value").at(0, 0), ..first_order.with_random(|_| true) };
    if u > known * (1.0 + 1e-9) {
        // What the first order misses is uncorrelated with every input.
        let rest =
            Elementary::new(sheet.text(&msg!("elementary-nonlinear")), &sheet.owner, f64::INFINITY, Shape::Normal);
        lineage = lineage.with(rest, ((u - known) * (u + known)).sqrt());
    } else if u < known * (1.0 - 1e-9) {
        lineage.components = lineage.scaled(u / known).components;
    }
    if let Some(estimate) = bench.export.estimate.as_mut().filter(|_| !combination.has_dof) {
        estimate.dof = combination.least_dof;
    }
    bench.export.lineage = lineage;
    Ok(())
}

impl Method for Budget {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (inputs, mut spreads) = self.read_inputs(bench, sheet)?;
        let names: Vec<&str> = self.inputs.keys().map(String::as_str).collect();
        let stated = correlations::read(&self.correlations, &names, &spreads)?;
        let lineages = stated.tie(sheet, &inputs, &mut spreads);
        let related = Inputs::of(bench, &lineages)?;
        stated.require_consistent(&related)?;
        sheet.assume(GUM.at("5.1, 5.2"), msg!("need-stated-correlations"));

        let mut model = Measurement::enter(bench, sheet, &self.model, &inputs, GUM.at("4.1.1, (1)"))?;
        let combination = self.combine(sheet, &mut model, &spreads, &related, &stated)?;
        let whole_dof = self.enter_coverage(sheet, &combination)?;
        let allowed =
            self.tolerance.as_ref().map(|own| own.read(sheet, &inputs).map_err(|faults| faults.or_at(own.span)));
        let (allowed, first_order) = (allowed.transpose()?, model.lineage(sheet, &inputs, &lineages));

        let trials = if self.runs_trials() {
            let span = self.monte_carlo.as_ref().map(|own| own.span).or(self.coverage.as_ref().map(|own| own.span));
            let settings = self.monte_carlo.as_deref().copied().unwrap_or_default();
            let subject = simulation::Subject { result: &first_order, spreads: &spreads, allowed, dof: whole_dof };
            Some(settings.enter(sheet, subject).map_err(|faults| faults.or_at(span.unwrap_or_default()))?)
        } else {
            self.check_linearity(sheet, &inputs, &spreads);
            None
        };
        bench.export.is_refuted = !self.is_stated_by_trials() && trials.as_ref().is_some_and(Trials::refute);

        self.state(sheet, &model, &inputs, trials.as_ref(), allowed)?;
        offer(bench, sheet, first_order, &combination)
    }
}
