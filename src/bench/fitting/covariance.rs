//! The matrix Z of a fit, the covariance of its parameters, and their uncertainties.

use super::Annex;
use super::band::{MATRIX_DIGITS, MOST_DIGITS, Printed};
use super::function::applied;
use super::model::Covariance;
use crate::bench::prelude::*;
use crate::formula::symbol_for;
use crate::regression::Curve;

/// Prints the gradient of the model, and how Z is made of it.
pub fn state_normal_matrix(sheet: &mut Worksheet, curve: &Curve, x: &str, annex: &Annex) {
    let parameters = &curve.model.parameters;
    let each = parameters.iter().zip(1..).map(|(name, number)| {
        let general = math!("frac(partial F, partial {})", symbol_for(name));
        match curve.model.derivative(&[name]) {
            Some(formula) => math!("g_{} = {} = {}", number, &general, sheet.symbolic(&applied(&formula, x))),
            None => math!("g_{} = {}", number, &general),
        }
    });
    let math = Math::joined(each, &" \\; quad ".into());
    let uses: Vec<&str> = ["F", x].into_iter().chain(parameters.iter().map(String::as_str)).collect();
    sheet.relation(msg!("q-gradient-many"), math, &uses, annex.normal_matrix);

    sheet.notation(term("gradient", "g_i", PLAIN));
    sheet.notation(term("normal_matrix", "Z", PLAIN));
    sheet.notation(term("covariance", "V", PLAIN));
    sheet.notation(term("covariance_root", "L", PLAIN));
    let sum = "Z_(i j) = sum W g_i g_j";
    sheet.relation(msg!("q-normal_matrix-sum"), sum, &["weight", "gradient"], annex.normal_matrix);
}

pub fn state_covariance(sheet: &mut Worksheet, covariance: Covariance, clause: Clause) {
    let (factor, uses): (_, &[&str]) = match covariance {
        Covariance::Scaled => ("chi^2 dot", &["chi2", "normal_matrix"]),
        Covariance::Unscaled => ("", &["normal_matrix"]),
        Covariance::Conservative => ("max(1\\; chi^2) dot", &["chi2", "normal_matrix"]),
    };
    sheet.relation(msg!("q-covariance"), math!("V = {} Z^(-1)", factor), uses, clause);
}

fn state_root(sheet: &mut Worksheet, annex: &Annex) {
    let uses = ["covariance", "covariance_root"];
    sheet.relation(msg!("q-covariance-by-root"), "V = L^top L", &uses, annex.covariance.decided());
}

/// Prints Z, and the covariance matrix or its root.
pub fn print_matrices(sheet: &mut Worksheet, curve: &Curve, printed: Printed, annex: &Annex) -> Result<()> {
    let names = &curve.model.parameters;
    if let [only] = &names[..] {
        let unit = sheet.unit(only).power(2.0);
        let normal = term("normal_element", "Z", &sheet.unit("weight").times(&sheet.unit("F").power(2.0)).per(&unit));
        sheet.found(normal.titled(msg!("q-normal_matrix")).precise(), curve.normal(0, 0), &[], annex.normal_matrix);
        let variance = term("covariance_element", "V", &unit).titled(msg!("q-covariance")).precise();
        sheet.found(variance, curve.covariance(0, 0), &[], annex.covariance);
        return Ok(());
    }
    if !sheet.measured {
        return sheet.branch(msg!("branch-covariance-root"), |sheet| {
            state_root(sheet, annex);
            Ok(())
        });
    }
    let digits = if printed == Printed::Covariance { MATRIX_DIGITS } else { MOST_DIGITS };
    sheet.matrix(msg!("table-normal-matrix"), names, digits, &|row, column| curve.normal(row, column));
    match printed {
        Printed::Covariance => {
            sheet.matrix(msg!("table-covariance-matrix"), names, digits, &|row, column| curve.covariance(row, column));
        }
        Printed::Root { digits } => {
            sheet.note(msg!("fit-by-root"));
            state_root(sheet, annex);
            sheet.matrix(msg!("table-covariance-root"), names, digits, &|row, column| {
                curve.covariance_root(row, column)
            });
        }
    }
    Ok(())
}

/// Prints the parameters with their uncertainties, and enters `u_a1`, `expanded_a1` and so on.
/// `uses` are the data of the fit, and `prefix` stands before the names in the record.
pub fn enter_uncertainties(
    sheet: &mut Worksheet,
    curve: &Curve,
    annex: &Annex,
    uses: &[&str],
    prefix: &str,
) -> Result<()> {
    let names = &curve.model.parameters;
    let [standard, expanded] = sheet.scoped(|sheet| {
        let units: Vec<String> = names.iter().map(|name| sheet.unit(name).text().to_owned()).collect();
        let values: Vec<Wide> = names.iter().map(|name| sheet.array(name).at(0, 0)).collect();
        sheet.symbols(
            term("parameter_name", "", PLAIN).hidden(),
            &names.iter().map(|name| vec![&**name]).collect::<Vec<_>>(),
        );
        sheet.key(&["parameter_name"]);
        if units.iter().any(|unit| !unit.is_empty()) {
            sheet.labels(term("input_unit", "", PLAIN), units);
        }
        sheet.found(term("parameter", "a_i", PLAIN).precise(), values, &[], annex.condition);
        let errors: Vec<f64> = (0..names.len()).map(|index| curve.covariance(index, index).sqrt()).collect();
        sheet.derive(
            term("u_parameter", "u(a_i)", PLAIN),
            errors,
            "sqrt(V_(i i))",
            &["covariance"],
            annex.uncertainty,
        )?;
        sheet.compute(term("expanded_parameter", "U(a_i)", PLAIN), "k*u_parameter", annex.expanded)?;
        if let Some(clause) = annex.significance {
            let significant = term("significant", "", PLAIN).flag().titled(msg!("q-parameter-significant"));
            sheet.compute(significant, "abs(parameter) >= expanded_parameter", clause)?;
        }
        if sheet.measured {
            sheet.table(msg!("table-parameters"));
        }
        Ok([sheet.values("u_parameter"), sheet.values("expanded_parameter")])
    })?;

    for (index, name) in names.iter().enumerate() {
        let (unit, symbol, u) = (sheet.unit(name), symbol_for(name), format!("u_{name}"));
        let own = |name: &str, symbol: Math, title| {
            term(name, symbol, &unit).titled(title).hidden().plain_when_linked().public_as(&format!("{prefix}{name}"))
        };
        let from_data = [&["chi2"], uses].concat();
        sheet.found(
            own(&u, math!("u({})", &symbol), msg!("q-u_parameter")),
            standard[index],
            &from_data,
            annex.uncertainty,
        );
        let wide = own(&format!("expanded_{name}"), math!("U({})", &symbol), msg!("q-expanded_parameter"));
        sheet.found(wide, expanded[index], &["k", &u], annex.expanded);
    }
    Ok(())
}
