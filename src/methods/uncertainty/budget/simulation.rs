//! The Monte Carlo check of a budget (JCGM 101).

use super::inputs::{Origin, Spread};
use crate::formula::Operand;
use crate::lineage::{Chain, Elementary, Joint, Uncertain};
use crate::methods::prelude::*;
use crate::methods::uncertainty::interval::Allowed;
use crate::quantity::Decimal;
use crate::record::{Axis, Plot, Stroke};
use crate::source::limits;
use crate::stats::monte_carlo::{self, Input, Shape, Simulation, Summary};

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct MonteCarlo {
    /// The number of trials: a million by default.
    /// ru: Число испытаний в методе Монте-Карло; по умолчанию миллион.
    #[schemars(range(min = 1000, max = limits::TRIALS))]
    trials: Option<u32>,
    /// The seed of the generator: 1 by default. One seed gives the same figures on any machine.
    /// ru: Начальное значение генератора случайных чисел; по умолчанию 1. Одно и то же значение даёт одинаковые
    /// результаты на любом компьютере.
    #[schemars(range(max = 9_000_000_000_000_000u64))]
    seed: Option<u64>,
}

const MC: Source = Source::Jcgm101;

/// What the trials are run on.
pub struct Subject<'a> {
    pub result: &'a Uncertain,
    pub spreads: &'a [Spread],
    pub allowed: Option<Allowed>,
    /// Of the first-order result.
    pub dof: f64,
}

/// What they gave.
pub struct Trials {
    pub found: Summary,
    pub probability: f64,
    is_validated: bool,
}

impl Trials {
    /// Whether they contradict the first order.
    pub fn refute(&self) -> bool {
        !self.is_validated
    }

    pub fn advise_agreement(&self, sheet: &mut Worksheet) {
        let [low, high] = sheet.rule.rounding.interval(self.found.symmetric).map(Decimal::get);
        let warning = msg!("warning-monte-carlo", low = low, high = high, p = self.probability);
        let advice = Requirement::advice(Code::MonteCarloDisagrees, MC.at("8.2"), msg!("need-validated"));
        sheet.require(advice, Finding::unmet_if(self.refute(), warning));
    }
}

impl Subject<'_> {
    /// The result through all its models. A linked value that has none, and nothing in common with another input,
    /// is known only by its SD, and so is drawn as one normal variable (6.4.7).
    fn chain(&self) -> Chain {
        let Some(model) = &self.result.model else { return Chain::of(self.result) };
        let joint = Joint::of(model.inputs.iter().map(|(_, input)| input));
        let each = model.inputs.iter().zip(self.spreads).map(|((name, input), spread)| {
            let is_plain = matches!(spread.origin, Origin::Linked(_))
                && input.model.is_none()
                && input.components.iter().all(|own| own.input.ensemble.is_none())
                && model.inputs.iter().all(|(other, theirs)| other == name || !joint.are_related(input, theirs));
            let whole = || Elementary {
                varies: spread.u != 0.0,
                ..Elementary::new(name.clone(), "", spread.dof, Shape::Normal)
            };
            (name.clone(), if is_plain { Uncertain::exact(input.value).with(whole(), spread.u) } else { input.clone() })
        });
        Chain::of(&Uncertain::default().with_model(model.tree.clone(), each.collect()))
    }

    /// How each elementary input is drawn. One that cannot be drawn as it is stated is an error if it is the budget's
    /// own. An earlier characteristic had no need to state more, so its input is drawn as normal, and the protocol says so.
    fn variables(&self, sheet: &mut Worksheet, joint: &Joint) -> Result<Vec<Input>> {
        let elementary: Vec<_> = joint.inputs().collect();
        let correlated: Vec<usize> = joint.correlations().into_iter().flat_map(|(a, b, _)| [a, b]).collect();
        let is_own = |input: &Elementary| {
            self.spreads.iter().any(|spread| matches!(&spread.origin, Origin::Own(own) if own.key == input.key))
        };
        let mut replaced = Vec::new();
        let each = elementary.iter().enumerate().map(|(at, input)| {
            let group = joint.group(at);
            let is_like = |other: &usize| joint.group(*other) != group || elementary[*other].shape == input.shape;
            let is_joinable = input.shape == Shape::Normal
                || matches!(input.shape, Shape::Student(_)) && correlated.iter().all(is_like);
            let fault = match input.shape {
                Shape::Student(dof) if input.varies && dof < 3.0 => {
                    Some(msg!("simulation-few-readings", name = &input.name))
                }
                _ if correlated.contains(&at) && !is_joinable && sheet.measured => Some(msg!("simulation-correlated")),
                _ => None,
            };
            match fault {
                None => Ok(Input { shape: input.shape, varies: input.varies, group }),
                Some(fault) if is_own(input) => Err(fault.into()),
                Some(_) => {
                    replaced.push(format!("{} ({})", input.name, input.owner));
                    Ok(Input { shape: Shape::Normal, varies: input.varies, group })
                }
            }
        });
        let variables = each.collect::<Result<Vec<Input>>>()?;
        replaced.dedup();
        if !replaced.is_empty() {
            sheet.note(msg!("simulation-as-normal", names = replaced));
        }
        Ok(variables)
    }
}

impl MonteCarlo {
    /// Enters the `mc_` results.
    pub fn enter(self, sheet: &mut Worksheet, subject: Subject) -> Result<Trials> {
        let (trials, seed, unit) =
            (self.trials.unwrap_or(1_000_000) as usize, self.seed.unwrap_or(1), &sheet.unit("value"));
        let probability = if sheet.has("probability") { sheet.get("probability") } else { 0.95 };
        if (1.0 - probability) * (trials as f64) < 20.0 {
            return Err(msg!("simulation-few-trials", p = probability).into());
        }
        sheet.heading(msg!("heading-monte-carlo"));
        sheet.note(msg!("simulation-settings", trials = trials, seed = seed.to_string(), p = probability));
        if subject.spreads.iter().any(|spread| matches!(&spread.origin, Origin::Linked(own) if own.model.is_some())) {
            sheet.note(msg!("simulation-through-links"));
        }

        let Chain { joint, program } = subject.chain();
        let inputs = subject.variables(sheet, &joint)?;
        let correlated = monte_carlo::correlation_root(&joint.correlations())
            .map_err(|least| msg!("correlation-indefinite", eigenvalue = least))?;
        let evaluate = |columns: &[Vec<f64>], out: &mut [f64]| {
            program.run_rows(&columns.iter().map(|column| Operand::Each(column)).collect::<Vec<_>>(), out.len(), out);
        };
        let limits = subject.allowed.map_or([f64::NAN; 2], |allowed| allowed.ends());
        let simulation = Simulation { inputs: &inputs, correlated, trials, seed, probability, limits };
        let found = match sheet.measured {
            true => simulation
                .run(&evaluate)
                .map_err(|count| msg!("simulation-undefined", count = count, trials = trials))?,
            false => Summary {
                mean: f64::NAN,
                sd: f64::NAN,
                symmetric: [f64::NAN; 2],
                shortest: [f64::NAN; 2],
                within: f64::NAN,
                histogram: Vec::new(),
            },
        };

        let uses = ["input_value", "input_u"];
        sheet.found(term("trials", "M", PLAIN).count().hidden(), trials as f64, &[], Clause::OWN);
        sheet.notation(term("trial_value", "y_i", unit));
        sheet.derive(
            term("mc_value", "tilde(y)", unit).titled(msg!("q-mc-estimate")).precise().public(),
            found.mean,
            "frac(1, M) sum_(i=1)^M y_i",
            &["trials", "trial_value"],
            MC.at("7.6, (16)"),
        )?;
        let sd = "sqrt(frac(1, M - 1) sum_(i=1)^M (y_i - tilde(y))^2)";
        sheet.derive(
            term("mc_u", "u(tilde(y))", unit).public(),
            found.sd,
            sd,
            &["trials", "trial_value", "mc_value"],
            MC.at("7.6, (17)"),
        )?;
        for (name, symbol, end) in [
            ("mc_lower", "y_\"low\"", found.symmetric[0]),
            ("mc_upper", "y_\"high\"", found.symmetric[1]),
            ("mc_shortest_lower", "y'_\"low\"", found.shortest[0]),
            ("mc_shortest_upper", "y'_\"high\"", found.shortest[1]),
        ] {
            sheet.found(term(name, symbol, unit).precise().public(), end, &uses, MC.at("7.7"));
        }

        let is_validated = validate(sheet, probability, subject.dof)?;
        plot(sheet, &found);
        Ok(Trials { found, probability, is_validated })
    }
}

/// Holds the first-order interval against the trials. The two are comparable only at one probability, whatever k
/// the result is reported with (8.2).
fn validate(sheet: &mut Worksheet, probability: f64, dof: f64) -> Result<bool> {
    let unit = &sheet.unit("value");
    sheet.found(
        term("mc_probability", "P", PLAIN).titled(msg!("q-probability")).hidden(),
        probability,
        &[],
        Clause::OWN,
    );
    sheet.found(term("mc_dof", "nu", PLAIN).titled(msg!("q-whole_dof")).hidden(), dof, &["dof"], Clause::OWN);
    sheet.compute(term("mc_factor", "k_P", PLAIN), "student(mc_probability, mc_dof)", MC.at("8.2"))?;

    let u = sheet.get("u");
    let second_digit = Decimal::from_f64(u, 2).magnitude() - 1;
    let (place, tolerance) =
        if u > 0.0 { (f64::from(second_digit), Decimal::new(5, second_digit - 1).get()) } else { (f64::NAN, 0.0 * u) };
    sheet.found(term("mc_place", "l", PLAIN).count().hidden(), place, &["u"], MC.at("7.9.2"));
    sheet.derive(
        term("mc_tolerance", "delta", unit),
        tolerance,
        "frac(1, 2) dot 10^l",
        &["mc_place"],
        MC.at("7.9.2"),
    )?;

    let gap = "max(abs(value - mc_factor*u - mc_lower), abs(value + mc_factor*u - mc_upper))";
    sheet.compute(term("mc_gap", "d", unit), gap, MC.at("8.2, (19), (20)"))?;
    sheet.test(term("mc_validated", "", PLAIN).public(), "mc_gap <= mc_tolerance", MC.at("8.2"))
}

fn plot(sheet: &mut Worksheet, found: &Summary) {
    let [[first, _], [second, _], ..] = found.histogram[..] else { return };
    let (half, value, u) = ((second - first) / 2.0, sheet.get("value"), sheet.get("u"));
    let mut plot = Plot::new(sheet.axis("value"), Axis::new("g(y)", sheet.unit("value").power(-1.0).text()));
    plot.is_density = true;
    let steps = found.histogram.iter().flat_map(|[x, density]| [[x - half, *density], [x + half, *density]]);
    let (last, peak) = (
        first + 2.0 * half * (found.histogram.len() as f64 - 0.5),
        found.histogram.iter().fold(0.0, |most: f64, bin| most.max(bin[1])),
    );
    plot.add(
        Stroke::Band,
        sheet.text(&msg!("plot-histogram")),
        [[first - half, 0.0]].into_iter().chain(steps).chain([[last, 0.0]]),
    );
    let normal = |x: f64| libm::exp(-0.5 * ((x - value) / u).powi(2)) / (u * std::f64::consts::TAU.sqrt());
    plot.add(
        Stroke::Line,
        sheet.text(&msg!("plot-first-order")),
        found.histogram.iter().map(|[x, _]| [*x, normal(*x)]),
    );
    for (end, label) in found.symmetric.into_iter().zip([sheet.text(&msg!("plot-interval")), String::new()]) {
        plot.add(Stroke::Dashed, label, [[end, 0.0], [end, peak]]);
    }
    sheet.plot(msg!("plot-monte-carlo"), plot);
}
