//! The model on the worksheet: its formula, parameters, values and derivatives.

use super::annex::ANNEX_A;
use super::model::model_clause;
use super::units;
use crate::bench::checkpoints::extremes;
use crate::bench::prelude::*;
use crate::formula::{Expr, Operator, symbol_for};
use crate::quantity::Decimal;
use crate::regression::{Curve, Estimator, Model, Observations, solve};

/// A formula in `x` as one in a column of the worksheet.
pub(super) fn applied(formula: &Expr, at: &str) -> Expr {
    formula.substituted(&|name| (name == "x").then(|| Expr::Name(at.to_owned())))
}

/// Prints the model of `y` against `x`, and names it `F` for the legends that follow.
pub(super) fn state(sheet: &mut Worksheet, model: &Model, [x, y]: [&str; 2], clause: Clause) {
    sheet.notation(term("F", "F", &sheet.unit(y)).titled(msg!("q-fit_value")));
    for (name, unit) in model.parameters.iter().zip(units::of_parameters(model, &sheet.unit(x), &sheet.unit(y))) {
        sheet.notation(term(name, symbol_for(name), &unit).titled(msg!("q-parameter")));
    }
    let math = math!("F({}) = {}", sheet.axis(x).symbol, sheet.symbolic(&applied(&model.tree, x)));
    let uses: Vec<&str> = std::iter::once(x).chain(model.parameters.iter().map(String::as_str)).collect();
    sheet.relation(msg!("q-model"), math, &uses, clause);
}

/// `prefix` stands before their names in the record.
pub(super) fn enter_parameters(sheet: &mut Worksheet, curve: &Curve, prefix: &str, uses: &[&str], clause: Clause) {
    for (index, name) in curve.model.parameters.iter().enumerate() {
        let value = curve.solution.as_ref().map_or(Wide::NAN, |solution| solution.parameters[index]);
        // A model is an equation between numbers, so others take its parameters as numbers too.
        let parameter = term(name, symbol_for(name), &sheet.unit(name)).titled(msg!("q-parameter")).plain_when_linked();
        sheet.found(parameter.precise().public_as(&format!("{prefix}{name}")), value, uses, clause);
    }
}

/// Far from zero the terms of a polynomial cancel in more digits than a page can hold. Its centred form can be recomputed.
pub(super) fn state_centred(sheet: &mut Worksheet, curve: &Curve, x: &str) {
    let Some(centred) = curve.solution.as_ref().and_then(|solution| solution.centred.as_ref()) else { return };
    let sign = if centred.centre.get() < 0.0 { Operator::Add } else { Operator::Subtract };
    let size = Decimal::new(centred.centre.mantissa.abs(), centred.centre.exponent);
    let offset = Expr::binary(sign, Expr::Name(x.to_owned()), Expr::Number(size));
    let mut terms = centred.coefficients.iter().map(|own| own.get()).zip(0..);
    let number = |value: f64| Expr::Number(Decimal::significant(value, 10));
    let constant = terms.next().map_or(0.0, |(value, _)| value);
    let sum = terms.fold(number(constant), |sum, (value, power)| {
        let raised = match power {
            1 => offset.clone(),
            _ => Expr::binary(Operator::Power, offset.clone(), Expr::Number(Decimal::new(power, 0))),
        };
        let sign = if value < 0.0 { Operator::Subtract } else { Operator::Add };
        Expr::binary(sign, sum, Expr::binary(Operator::Multiply, number(value.abs()), raised))
    });
    sheet.statement(msg!("fit-centred"), vec![math!("F({}) = {}", sheet.axis(x).symbol, sheet.symbolic(&sum))]);
}

pub(super) fn enter_values(sheet: &mut Worksheet, model: &Model, x: &str, clause: Clause) -> Result<()> {
    let value = term("fit_value", "F", &sheet.unit("F")).precise().with_rows(sheet.array(x).rows());
    sheet.compute_tree(value, &applied(&model.tree, x), clause)
}

/// Enters the first or the second derivative by x at each value of `at`.
pub(super) fn enter_derivative(
    sheet: &mut Worksheet,
    curve: &Curve,
    order: usize,
    at: &str,
    clause: Clause,
) -> Result<()> {
    let unit = sheet.unit("F").per(&sheet.unit(at).power(order as f64));
    let (derivative, general) = match order {
        1 => (term("slope", "F'", &unit), math!("frac(dif F, dif {})", sheet.axis(at).symbol)),
        _ => (term("bend", "F''", &unit), math!("frac(dif^2 F, dif {}^2)", sheet.axis(at).symbol)),
    };
    let formula = curve.model.derivative(&vec!["x"; order]).map(|formula| applied(&formula, at));
    let math = formula.as_ref().map_or(general.clone(), |formula| math!("{} = {}", &general, sheet.symbolic(formula)));
    let mut uses = vec!["F", at];
    uses.extend(formula.iter().flat_map(Expr::names).filter(|name| !["F", at].contains(name)));
    let values: Vec<Wide> = sheet.values(at).into_iter().map(|x| curve.shape(x)[order]).collect();
    sheet.derive(derivative, values, &math, &uses, clause)
}

/// Enters `slope` at each value of `at`.
pub fn enter_slope(sheet: &mut Worksheet, curve: &Curve, at: &str, clause: Clause) -> Result<()> {
    enter_derivative(sheet, curve, 1, at, clause)
}

/// Solves exactly through as many rows as the model has parameters (MI 3592, 9.7.7).
pub fn through_nodes(sheet: &mut Worksheet, model: Model, [x, y]: [&str; 2], nodes: &[usize]) -> Result<Curve> {
    let pick = |name: &str| nodes.iter().map(|row| sheet.array(name).at(*row, 0)).collect::<Vec<_>>();
    let data = Observations { x: pick(x), y: pick(y), sd_y: None, variance_x: None };
    let solution = sheet.measured.then(|| solve(&model, &data, Estimator::Reweighted));
    let solution = solution.transpose().map_err(|why| why.at(model.span))?;
    let clause = model_clause(&model, ANNEX_A.model);
    state(sheet, &model, [x, y], clause);
    let condition = math!("F({}) = {}", sheet.axis(x).symbol, sheet.axis(y).symbol);
    sheet.relation(msg!("q-nodes-condition"), condition, &["F", x, y], MI.at("9.7.7, (12)"));
    let curve = Curve { model, solution, scale: 0.0, k: 0.0, span: extremes(data.x.iter().map(|x| x.get())) };
    enter_parameters(sheet, &curve, "", &[x, y], MI.at("(13)"));
    enter_values(sheet, &curve.model, x, clause)?;
    Ok(curve)
}
