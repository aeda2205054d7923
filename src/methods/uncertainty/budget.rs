//! An uncertainty budget (JCGM 100; MI 2453, annex А).

use super::correlations::{self, Correlations};
use super::inputs::{self, Spread};
use super::interval::{self, Allowed, Between};
use super::simulation::MonteCarlo;
use crate::bench::links::Freedom;
use crate::bench::measurement::{self, Measurement};
use crate::formula::{plain_symbol, symbol_for};
use crate::methods::prelude::*;
use crate::record::Plot;
use crate::stats::quantile::normal_cdf;
use indexmap::IndexMap;

/// An uncertainty budget, with an optional Monte Carlo check.
#[derive(Deserialize, JsonSchema)]
pub struct Budget {
    /// The measurement model: a formula in the names of the inputs. Units convert.
    model: Formula,
    /// The inputs by name.
    inputs: IndexMap<String, Located<Linked<inputs::Written>>>,
    /// Pairs of correlated inputs, or `readings` to correlate all inputs that were read simultaneously.
    correlations: Option<Located<correlations::Written>>,
    /// `{k}`, 2 by default, or `{probability}`.
    coverage: Option<Located<Coverage>>,
    /// The limits of the value; they give the verdict and the conformance probability.
    tolerance: Option<Between>,
    /// Also propagates the distributions themselves (JCGM 101).
    monte_carlo: Option<Located<MonteCarlo>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Coverage {
    /// The coverage factor.
    k: Option<Number>,
    /// The coverage probability; k is then Student's t at the effective degrees of freedom.
    probability: Option<Number>,
}

impl Budget {
    /// A letter of the budget's own. Where an input has taken it, it says that it is the result's: U(y).
    fn own_symbol(&self, sheet: &Worksheet, letter: &str) -> String {
        if self.inputs.contains_key(letter) {
            format!("{letter}({})", sheet.axis("value").symbol)
        } else {
            letter.to_owned()
        }
    }

    /// Enters `dof` and `k`, and returns the whole part of the former.
    fn enter_coverage(&self, sheet: &mut Worksheet, entangled: bool) -> Result<f64> {
        let dof = term("dof", "nu_\"eff\"", PLAIN).optional().public();
        if entangled || sheet.get("u") == 0.0 {
            sheet.found(dof.hidden(), f64::INFINITY, &[], GUM.at("G.4.1"));
        } else {
            sheet.compute(dof, "u^4/sum(contribution^4/input_dof)", GUM.at("G.4.1, (G.2b)"))?;
        }
        if entangled {
            sheet.note(msg!("budget-no-dof"));
        }
        // 8.999999999999998 is nine.
        let whole = (sheet.get("dof") * (1.0 + 1e-12)).floor();
        let k = term("k", &self.own_symbol(sheet, "k"), PLAIN).public();
        match self.coverage.as_ref().map(|coverage| (&coverage.k, &coverage.probability, coverage.span)) {
            None => sheet.given(k, Datum::derived(2.0)),
            Some((Some(given), None, _)) => sheet.given(k, given.positive(PLAIN)?),
            Some((None, Some(_), span)) if entangled => return Err(msg!("budget-correlated-dof").at(span)),
            Some((None, Some(probability), _)) => {
                sheet.given(term("probability", "P", PLAIN).public(), probability.probability()?);
                sheet.found(term("whole_dof", "nu", PLAIN), whole, &["dof"], GUM.at("G.6.4"));
                sheet.compute(k, "student(probability, whole_dof)", GUM.at("G.6.4"))?;
            }
            Some((.., span)) => return Err(msg!("one-of", keys = vec!["k", "probability"]).at(span)),
        }
        Ok(whole)
    }

    /// Enters each input's `input_u`, `contribution` and `share`, and the combined `u`.
    fn combine(
        &self,
        sheet: &mut Worksheet,
        names: &[&str],
        spreads: &[Spread],
        correlations: &Correlations,
    ) -> Result<()> {
        let (unit, column) =
            (&sheet.unit("value"), |part: fn(&Spread) -> f64| spreads.iter().map(part).collect::<Vec<_>>());
        let origins: Vec<String> = names.iter().map(|name| format!("u.{name}")).collect();
        let origins: Vec<&str> = origins.iter().map(String::as_str).collect();
        sheet.labels(term("shape", "", PLAIN), spreads.iter().map(|spread| sheet.text(&spread.kind())).collect());
        sheet.found(
            term("input_u", "u_i", PLAIN).public_as("u"),
            column(|spread| spread.u),
            &origins,
            GUM.at("4.2, 4.3"),
        );
        let dof = term("input_dof", "nu_i", PLAIN).optional().public_as("dof");
        sheet.found(dof, column(|spread| spread.dof), &[], GUM.at("G.3, G.4.2"));
        let contribution = term("contribution", &format!("u_i ({})", sheet.axis("value").symbol), unit).public();
        sheet.compute(contribution, "abs(sensitivity)*input_u", GUM.at("5.1.3, (11b)"))?;

        let (u, correlated) = (term("u", "u_c", unit).public(), !correlations.pairs.is_empty());
        if correlated {
            correlations.enter(sheet, names, unit)?;
            // Fully correlated parts may cancel to a rounding error below zero.
            sheet.compute(u, "sqrt(max(0, sum(contribution^2) + covariance))", GUM.at("5.2.2, (16)"))?;
        } else {
            sheet.compute(u, "sqrt(sum(contribution^2))", GUM.at("5.1.2, (10)"))?;
        }
        if sheet.get("u") == 0.0 && self.monte_carlo.is_none() && !correlated {
            return Err(msg!("budget-zero").at(self.model.span));
        }
        sheet.compute(term("share", "h_i", PLAIN).optional().public(), "contribution^2/u^2", GUM.at("5.1.3"))?;
        sheet.table(msg!("table-budget"));

        let mut plot = Plot::default();
        for (name, share) in
            names.iter().zip(sheet.column("share")).filter(|(_, share)| *share > 0.0 && share.is_finite())
        {
            plot.add_share(&plain_symbol(name), symbol_for(name), 100.0 * share, sheet.language());
        }
        sheet.plot(if correlated { msg!("plot-budget-correlated") } else { msg!("plot-budget") }, plot);
        Ok(())
    }
}

/// Judges the interval, and enters the probability that a normal result lies within the limits.
fn judge(sheet: &mut Worksheet, allowed: Allowed) -> Result<Verdict> {
    interval::enter_ends(sheet, "value", GUM.at("6.2.1"))?;
    interval::advise_probable(sheet);
    let (verdict, unit) = (allowed.judge(sheet, "tolerance"), &sheet.unit("value"));
    sheet.notation(term("normal_cdf", "Phi", PLAIN));
    for (name, symbol, end) in
        [("tolerance_min", "T_\"min\"", allowed.ends()[0]), ("tolerance_max", "T_\"max\"", allowed.ends()[1])]
    {
        sheet.found(term(name, symbol, unit).precise().hidden(), end, &[], Clause::OWN);
    }
    let [low, high] = allowed.ends().map(|end| normal_cdf((end - sheet.get("value")) / sheet.get("u")));
    let value = sheet.axis("value").symbol;
    let math = &format!("Phi(frac(T_\"max\" - {value}, u_c)) - Phi(frac(T_\"min\" - {value}, u_c))");
    let probability = term("conformance_probability", "p_c", PLAIN).titled(msg!("q-conformance")).public();
    let uses = ["normal_cdf", "tolerance_min", "tolerance_max", "value", "u"];
    sheet.derive(probability, high - low, math, &uses, Source::Jcgm106.at("7.4")).map(|()| verdict)
}

impl Method for Budget {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        measurement::check_inputs(&self.model, &self.inputs)?;
        let read = measurement::read_inputs(sheet, &self.inputs, |sheet, name, input| match input {
            Linked::Own(own) => own.read(sheet, name),
            Linked::From(link) => {
                let (input, estimate) = measurement::linked(bench, sheet, name, link)?;
                Spread::of_link(sheet, &input, estimate).map(|spread| (input, spread))
            }
        })?;
        let (inputs, spreads): (Vec<_>, Vec<Spread>) = read.into_iter().unzip();
        let names: Vec<&str> = self.inputs.keys().map(String::as_str).collect();
        let correlations = correlations::read(&self.correlations, &names, &spreads)?;
        sheet.assume(GUM.at("5.1, 5.2"), msg!("need-stated-correlations"));

        let Measurement { program } = Measurement::enter(bench, sheet, &self.model, &inputs, GUM.at("4.1.1, (1)"))?;
        self.combine(sheet, &names, &spreads, &correlations)?;
        let entangled = correlations.root.0.iter().any(|input| spreads[*input].dof.is_finite());
        let whole_dof = self.enter_coverage(sheet, entangled)?;
        let expanded = term("expanded", &self.own_symbol(sheet, "U"), &bench.unit).public();
        sheet.compute(expanded, "k*u", GUM.at("6.2.1, (18)"))?;
        interval::conclude(bench, sheet, msg!("result-value"), "value", Freedom::Effective)?;
        let allowed = self.tolerance.as_ref().map(|tolerance| tolerance.read(sheet, &bench.unit)).transpose()?;
        let verdict = allowed.map(|allowed| judge(sheet, allowed)).transpose()?;

        // The first order holds for a model that is nearly linear over the inputs' spread. Only trials can show that.
        let Some(monte_carlo) = &self.monte_carlo else {
            measurement::advise_sensitive(sheet, &inputs, spreads.iter().map(|spread| spread.u));
            sheet.assume(GUM.at("5.1.2"), msg!("need-nearly-linear"));
            return Ok(());
        };
        let simulated = monte_carlo.enter(sheet, &program, &names, &spreads, &correlations, whole_dof);
        let simulated = simulated.map_err(|faults| faults.or_at(monte_carlo.span))?;
        if let Some(allowed) = allowed {
            let overturned = sheet.get("mc_validated") == 0.0 && Some(allowed.verdict(simulated)) != verdict;
            let same =
                Requirement::essential(Code::MonteCarloDisagrees, Source::Jcgm101.at("8"), msg!("need-same-verdict"));
            sheet.require(same, Finding::unmet_if(overturned, msg!("warning-monte-carlo-verdict")));
        }
        Ok(())
    }
}
