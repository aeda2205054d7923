//! The Monte Carlo check of a budget (JCGM 101).

use super::correlations::Correlations;
use super::inputs::Spread;
use crate::formula::{Operand, Program};
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::record::{Axis, Plot, Stroke};
use crate::source::limits;
use crate::stats::monte_carlo::{Input, Shape, Simulation, Summary};

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct MonteCarlo {
    /// The number of trials: a million by default.
    #[schemars(range(min = 1000, max = limits::TRIALS))]
    trials: Option<u32>,
    /// The seed of the generator: 1 by default. One seed gives the same figures on any machine.
    #[schemars(range(max = 9_000_000_000_000_000u64))]
    seed: Option<u64>,
}

const MC: Source = Source::Jcgm101;

fn refuse_unsimulable(names: &[&str], spreads: &[Spread], correlations: &Correlations) -> Result<()> {
    if let Some(input) =
        spreads.iter().position(|spread| spread.u > 0.0 && matches!(spread.shape, Shape::Student(dof) if dof < 3.0))
    {
        return Err(msg!("simulation-few-readings", name = names[input]).into());
    }
    let shapes: Vec<Shape> = correlations.root.0.iter().map(|input| spreads[*input].shape).collect();
    match shapes.first() {
        Some(first @ (Shape::Normal | Shape::Student(_))) if shapes.iter().all(|shape| shape == first) => Ok(()),
        Some(_) => Err(msg!("simulation-correlated").at(correlations.span)),
        None => Ok(()),
    }
}

impl MonteCarlo {
    /// Enters the `mc_` results, and returns the symmetric interval. `dof` is that of the first-order result.
    pub fn enter(
        &self,
        sheet: &mut Worksheet,
        model: &Program,
        names: &[&str],
        spreads: &[Spread],
        correlations: &Correlations,
        dof: f64,
    ) -> Result<[f64; 2]> {
        refuse_unsimulable(names, spreads, correlations)?;
        let (trials, seed, unit) =
            (self.trials.unwrap_or(1_000_000) as usize, self.seed.unwrap_or(1), &sheet.unit("value"));
        let probability = if sheet.has("probability") { sheet.get("probability") } else { 0.95 };
        if (1.0 - probability) * (trials as f64) < 20.0 {
            return Err(msg!("simulation-few-trials", p = probability).into());
        }
        let values = sheet.column("input_value");
        let inputs: Vec<Input> = values
            .iter()
            .zip(spreads)
            .map(|(value, spread)| Input { value: *value, u: spread.u, shape: spread.shape })
            .collect();
        let evaluate = |columns: &[Vec<f64>], out: &mut [f64]| {
            model.run_rows(&columns.iter().map(|column| Operand::Each(column)).collect::<Vec<_>>(), out.len(), out);
        };
        let simulation =
            Simulation { inputs: &inputs, correlated: correlations.root.clone(), trials, seed, probability };
        let found = match sheet.measured {
            true => simulation
                .run(&evaluate)
                .map_err(|count| msg!("simulation-undefined", count = count, trials = trials))?,
            false => Summary {
                mean: f64::NAN,
                sd: f64::NAN,
                symmetric: [f64::NAN; 2],
                shortest: [f64::NAN; 2],
                histogram: Vec::new(),
            },
        };
        sheet.heading(msg!("heading-monte-carlo"));
        sheet.note(msg!("simulation-settings", trials = trials, seed = seed.to_string(), p = probability));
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

        validate(sheet, &found, probability, dof)?;
        plot(sheet, &found);
        Ok(found.symmetric)
    }
}

/// Holds the first-order interval against the trials. The two are comparable only at one probability, whatever k
/// the result is reported with (8.2).
fn validate(sheet: &mut Worksheet, found: &Summary, probability: f64, dof: f64) -> Result<()> {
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
    let validated = sheet.test(term("mc_validated", "", PLAIN).public(), "mc_gap <= mc_tolerance", MC.at("8.2"))?;
    let [low, high] = sheet.rule.rounding.interval(found.symmetric).map(Decimal::get);
    let advice = Requirement::advice(Code::MonteCarloDisagrees, MC.at("8.2"), msg!("need-validated"));
    sheet.require(
        advice,
        Finding::unmet_if(!validated, msg!("warning-monte-carlo", low = low, high = high, p = probability)),
    );
    Ok(())
}

fn plot(sheet: &mut Worksheet, found: &Summary) {
    let [[first, _], [second, _], ..] = found.histogram[..] else { return };
    let (half, value, u) = ((second - first) / 2.0, sheet.get("value"), sheet.get("u"));
    let mut plot = Plot::new(sheet.axis("value"), Axis::new("g(y)", sheet.unit("value").power(-1.0).text()));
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
