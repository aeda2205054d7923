//! A transducer's deviation from its nominal function, in the unit of the input (9.7.5).

use crate::diagnostic::Span;
use crate::formula::{Expr, Program};
use crate::methods::prelude::*;
use crate::regression::Curve;
use crate::stats::search;

const CLAUSE: Clause = MI.at("9.7.5, (11)");

pub struct Nominal {
    program: Program,
    /// The scale on which its inverse is searched for.
    width: f64,
    span: Span,
}

impl Nominal {
    /// Prints the function, and enters `deviation` and `total_bound`.
    pub fn enter(sheet: &mut Worksheet, formula: &Formula, curve: &Curve) -> Result<Nominal> {
        let (tree, unit, references) = (
            &formula.function_of_x(&sheet.unit("reference"), &sheet.unit("reading"))?,
            &sheet.unit("reference"),
            sheet.column("reference"),
        );
        let in_symbols = sheet.symbolic(&tree.substituted(&|_| Some(Expr::Name("reference".to_owned()))));
        sheet.relation(msg!("q-nominal-function"), math!("f(X_0) = {}", &in_symbols), &["reference"], Clause::OWN);
        sheet.notation(term("nominal_inverse", "f^(-1)", PLAIN));
        let width = (references[references.len() - 1] - references[0]).max(references[0].abs());
        let nominal = Nominal { program: Program::of(tree, "x", 0), width, span: formula.span };

        let outputs = sheet.values("reference").into_iter().map(|x| curve.shape(x)[0]).collect();
        let deviation = term("deviation", "D", unit).titled(msg!("q-from-nominal")).public();
        nominal.derive(sheet, deviation, "fit_value", outputs)?;
        sheet.compute(term("total_bound", "Delta_Sigma", unit).public(), "abs(deviation) + error_bound", CLAUSE)?;
        Ok(nominal)
    }

    /// The same deviation for the column `mean` itself, with no model between.
    pub fn enter_own_error(&self, sheet: &mut Worksheet, error: Term) -> Result<()> {
        self.derive(sheet, error, "mean", sheet.values("mean"))
    }

    fn derive(&self, sheet: &mut Worksheet, deviation: Term, of: &str, outputs: Vec<Wide>) -> Result<()> {
        let each = sheet.values("reference").into_iter().zip(outputs).map(|(x, output)| {
            let found = if sheet.measured { self.deviation(x, output) } else { Some(f64::NAN) };
            found.ok_or_else(|| msg!("fit-no-root", y = output.get()).at(self.span))
        });
        let (values, math) = (each.collect::<Result<Vec<f64>>>()?, math!("f^(-1) ({}) - X_0", sheet.axis(of).symbol));
        sheet.derive(deviation, values, &math, &["nominal_inverse", of, "reference"], CLAUSE)
    }

    /// What the nominal function makes of an output, less the true input.
    fn deviation(&self, x: Wide, output: Wide) -> Option<f64> {
        search::root_beyond(&|shift| (self.program.at(x + shift.into()) - output).get(), 0.0, 0.0, self.width)
    }

    pub fn deviation_at(&self, curve: &Curve, places: &[f64]) -> Vec<f64> {
        places.iter().map(|x| self.deviation((*x).into(), curve.shape((*x).into())[0]).unwrap_or(f64::NAN)).collect()
    }
}
