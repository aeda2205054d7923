//! The combined standard uncertainty (JCGM 100, 5.1 and 5.2).

use super::Budget;
use super::correlations::Stated;
use super::inputs::Spread;
use crate::bench::measurement::Measurement;
use crate::bench::propagation::{Inputs, Sum};
use crate::formula::{plain_symbol, symbol_for};
use crate::methods::prelude::*;
use crate::record::Plot;

/// What the degrees of freedom follow from.
pub struct Combination {
    /// The terms of the Welch–Satterthwaite formula.
    pub terms: &'static str,
    /// Whether that formula holds.
    pub has_dof: bool,
    /// What it gives if each correlated set has the fewest degrees of freedom of its members.
    pub least_dof: f64,
}

impl Budget {
    /// Enters each input's `input_u`, `contribution` and `share`, and the combined `u`.
    pub(super) fn combine(
        &self,
        sheet: &mut Worksheet,
        model: &mut Measurement,
        spreads: &[Spread],
        related: &Inputs,
        stated: &Stated,
    ) -> Result<Combination> {
        let (unit, names) = (&sheet.unit("value"), self.inputs.keys().map(String::as_str).collect::<Vec<_>>());
        enter_contributions(sheet, &names, spreads)?;

        let (total, squares) = (term("u", "u_c", unit).public(), "sum(contribution^2)");
        let mut combination =
            Combination { terms: "contribution^4/input_dof", has_dof: true, least_dof: f64::INFINITY };
        match self.order.as_ref().filter(|order| order.value == 2) {
            Some(order) if related.pairs.iter().any(|(.., r)| r.abs() > 0.0) => {
                return Err(msg!("budget-second-order-correlated").at(order.span));
            }
            Some(order) => {
                enter_second_order(sheet, model, &names, spreads).map_err(|faults| faults.or_at(order.span))?;
                if sheet.get("second_order") < -sheet.column("contribution").iter().map(|own| own * own).sum::<f64>() {
                    return Err(msg!("budget-second-order-negative").at(order.span));
                }
                sheet.compute(total, &format!("sqrt({squares} + second_order)"), GUM.at("5.1.2"))?;
            }
            None if related.are_independent() => {
                sheet.compute(total, &format!("sqrt({squares})"), GUM.at("5.1.2, (10)"))?
            }
            None => {
                let sum =
                    Sum { total, column: "input_u", letter: "u", squares, factor: "", clause: GUM.at("5.2.2, (16)") };
                let parts = related.enter_total(sheet, &names, sum, |sheet| stated.explain(sheet))?;
                let least_dof =
                    sheet.get("u").powi(4) / parts.iter().map(|part| part.u.powi(4) / part.dof).sum::<f64>();
                combination =
                    Combination { terms: "part_u^4/part_dof", has_dof: !stated.entangles(spreads), least_dof };
                if combination.has_dof && parts.iter().any(|part| part.is_stated && part.dof.is_finite()) {
                    sheet.note(msg!("budget-least-dof"));
                }
            }
        }
        if sheet.get("u") == 0.0 && !self.runs_trials() && related.are_independent() {
            return Err(msg!("budget-zero").at(self.model.span));
        }

        sheet.compute(term("share", "h_i", PLAIN).optional().public(), "contribution^2/u^2", GUM.at("5.1.3"))?;
        sheet.table(msg!("table-budget"));
        // Terms that cancel have no shares to speak of.
        if sheet.column("share").iter().sum::<f64>() < 10.0 {
            plot_shares(sheet, &names, related.are_independent());
        }
        Ok(combination)
    }
}

fn enter_contributions(sheet: &mut Worksheet, names: &[&str], spreads: &[Spread]) -> Result<()> {
    let column = |part: fn(&Spread) -> f64| spreads.iter().map(part).collect::<Vec<_>>();
    let origins: Vec<String> = names.iter().map(|name| format!("u.{name}")).collect();
    let origins: Vec<&str> = origins.iter().map(String::as_str).collect();
    sheet.labels(term("shape", "", PLAIN), spreads.iter().map(|spread| sheet.text(&spread.kind())).collect());
    sheet.found(term("input_u", "u_i", PLAIN).public_as("u"), column(|spread| spread.u), &origins, GUM.at("4.2, 4.3"));
    let dof = term("input_dof", "nu_i", PLAIN).optional().public_as("dof");
    sheet.found(dof, column(|spread| spread.dof), &[], GUM.at("G.3, G.4.2"));
    let contribution = term("contribution", math!("u_i ({})", sheet.axis("value").symbol), &sheet.unit("value"));
    sheet.compute(contribution.public(), "abs(sensitivity)*input_u", GUM.at("5.1.3, (11b)"))
}

/// Enters `second_order`, the sum in the note to 5.1.2. The terms for i, j and for j, i stand in one row.
fn enter_second_order(
    sheet: &mut Worksheet,
    model: &mut Measurement,
    names: &[&str],
    spreads: &[Spread],
) -> Result<()> {
    let (values, slopes) = (sheet.values("input_value"), sheet.values("sensitivity"));
    let uncertain: Vec<usize> = (0..names.len()).filter(|input| spreads[*input].u != 0.0).collect();
    let mut rows: Vec<(Vec<&str>, f64)> = Vec::new();
    for (i, j) in uncertain.iter().flat_map(|i| uncertain.iter().filter(move |j| i <= *j).map(move |j| (*i, *j))) {
        let graph = &mut model.graph;
        let slope = graph.derivative(model.root, i);
        let bend = graph.derivative(slope, j);
        let outputs = [bend, graph.derivative(bend, j), graph.derivative(bend, i)];
        let found = graph.compile(&outputs).run(&values);
        let one_way = |slope: Wide, third: Wide| (found[0] * found[0] / Wide::new(2.0) + slope * third).get();
        let factor = one_way(slopes[i], found[1]) + if i == j { 0.0 } else { one_way(slopes[j], found[2]) };
        if sheet.measured && !factor.is_finite() {
            return Err(msg!("no-derivative", name = names[i]).into());
        }
        rows.extend(
            (factor != 0.0).then(|| (vec![names[i], names[j]], factor * (spreads[i].u * spreads[j].u).powi(2))),
        );
    }

    let (squared, result, clause) = (&sheet.unit("value").power(2.0), sheet.axis("value").symbol, GUM.at("5.1.2"));
    let (pairs, terms): (Vec<_>, Vec<f64>) = rows.into_iter().unzip();
    let inputs = sheet.suspend();
    sheet.notation(term("pair_u", "u_i", PLAIN).titled(msg!("q-input_u")));
    sheet.notation(term("pair_value", "x_i", PLAIN).titled(msg!("q-input_value")));
    let mixed = math!("frac(partial^2 {}, partial x_i partial x_j)", &result);
    let third = math!("frac(partial {}, partial x_i) frac(partial^3 {}, partial x_i partial x_j^2)", &result, &result);
    let math = math!("sum_i sum_j (frac(1, 2) ({})^2 + {}) u_i^2 u_j^2", &mixed, &third);
    let sum = term("second_order", "V_2", squared).public();
    sheet.derive(sum, terms.iter().sum::<f64>(), &math, &["value", "pair_value", "pair_u"], clause)?;
    if !pairs.is_empty() {
        sheet.symbols(term("pair", "", PLAIN), &pairs);
        sheet.key(&["pair"]);
        sheet.found(term("second_order_term", "v_(i j)", squared), terms, &["input_u"], clause);
        sheet.table(msg!("table-second-order"));
    }
    sheet.resume(inputs);
    Ok(())
}

fn plot_shares(sheet: &mut Worksheet, names: &[&str], are_independent: bool) {
    let mut plot = Plot::default();
    for (name, share) in names.iter().zip(sheet.column("share")).filter(|(_, share)| *share > 0.0) {
        plot.add_share(&plain_symbol(name), symbol_for(name), 100.0 * share, sheet.language());
    }
    let second = sheet.get("second_order") / sheet.get("u").powi(2);
    if second > 0.0 {
        plot.add_share("V₂", "V_2".into(), 100.0 * second, sheet.language());
    }
    sheet.plot(if are_independent { msg!("plot-budget") } else { msg!("plot-budget-correlated") }, plot);
}
