//! Writes a fit on the worksheet: its weights, parameters, residuals, and the test of the model.

use super::band::{Fitted, Printed};
use super::model::{Covariance, Options, model_clause};
use super::{ANNEX_A, Annex, covariance, function, plots};
use crate::bench::checkpoints::extremes;
use crate::bench::prelude::*;
use crate::formula::plain_symbol;
use crate::lineage::{Elementary, Key};
use crate::quantity::Decimal;
use crate::regression::{Curve, Estimator, Model, Observations, solve};
use crate::stats::monte_carlo::Shape;
use crate::stats::quantile;
use crate::worksheet::Offered;
use std::sync::Arc;

/// With χ² under this, the residuals are the rounding of the arithmetic: the model passes through every point.
const EXACT_CHI2: f64 = 1e-10;
/// The same without weights: the residuals over the spread of y.
const EXACT_SHARE: f64 = 1e-9;
/// Residuals that chance gives less often than this do not answer to the weights.
const IMPLAUSIBLE: f64 = 0.001;

/// What to fit. The columns go by their names on the worksheet.
#[derive(Clone)]
pub struct Fitting<'a> {
    pub model: Model,
    pub options: Options,
    pub x: &'a str,
    pub y: &'a str,
    pub sd_y: Option<&'a str>,
    /// The SDs of x, which add as variances.
    pub sd_x: Vec<&'a str>,
    /// Whether the SDs are columns that the data may lack, so that a plan must show the fit without them too.
    pub sds_optional: bool,
    /// Before the name of each result.
    pub prefix: &'a str,
    pub annex: Annex,
}

/// One for each parameter. They share one estimate of the scatter, and so count as one term.
fn independent_errors(sheet: &Worksheet, curve: &Curve, dof: f64) -> Vec<Arc<Elementary>> {
    let (ensemble, shape) = (Some(Key::fresh()), if dof.is_finite() { Shape::Student(dof) } else { Shape::Normal });
    let error = || Elementary::new(sheet.text(&msg!("elementary-fit")), &sheet.owner, dof, shape);
    curve.model.parameters.iter().map(|_| Arc::new(Elementary { ensemble: ensemble.clone(), ..error() })).collect()
}

impl<'a> Fitting<'a> {
    /// A fit by annex А of `y` against `x`, weighted by the column `sd_y`.
    pub fn new(model: Model, options: Options, [x, y]: [&'a str; 2]) -> Fitting<'a> {
        Fitting {
            model,
            options,
            x,
            y,
            sd_y: Some("sd_y"),
            sd_x: Vec::new(),
            sds_optional: false,
            prefix: "",
            annex: ANNEX_A,
        }
    }

    fn public(&self, term: Term, name: &str) -> Term {
        term.public_as(&format!("{}{name}", self.prefix))
    }

    fn is_known(&self) -> bool {
        self.options.model_known == Some(true)
    }

    pub fn run(self, sheet: &mut Worksheet) -> Result<Fitted> {
        let (x, y, annex) = (self.x, self.y, self.annex);
        self.enter_variance(sheet, &self.sd_x)?;
        sheet.table(msg!("table-fit-data"));
        let mut curve = self.solve(sheet)?;

        let model_clause = model_clause(&self.model, annex.model);
        function::state(sheet, &self.model, [x, y], model_clause);
        self.state_condition(sheet);
        let data: Vec<&str> = [x, y].into_iter().chain(self.sd_y).chain(self.sd_x.iter().copied()).collect();
        function::enter_parameters(sheet, &curve, self.prefix, &data, annex.condition);
        function::state_centred(sheet, &curve, x);
        let points = if sheet.measured { sheet.values(x).len() as f64 } else { f64::NAN };
        sheet.found(term("fit_n", "N", PLAIN).count(), points, &[], annex.condition);
        sheet.found(term("fit_m", "m", PLAIN).count(), self.model.parameters.len() as f64, &[], annex.condition);

        function::enter_values(sheet, &self.model, x, model_clause)?;
        sheet.compute(term("residual", "r", &sheet.unit(y)), &format!("{y} - fit_value"), annex.condition)?;
        self.enter_misfit(sheet, &curve)?;
        self.state_simpler_branches(sheet, &curve)?;
        let adequate = self.test_model(sheet)?;

        covariance::state_normal_matrix(sheet, &curve, x, &annex);
        curve.scale = self.scale_covariance(sheet)?;
        curve.k = self.enter_coverage_factor(sheet)?;
        let printed = Printed::for_curve(&curve);
        covariance::print_matrices(sheet, &curve, printed, &annex)?;
        covariance::enter_uncertainties(sheet, &curve, &annex, &data, self.prefix)?;
        if sheet.measured {
            plots::curve(sheet, &curve, [x, y]);
            plots::residuals(sheet, &curve, x);
        }
        // Weights that are taken as they are given leave nothing to estimate from the residuals.
        let is_estimated = self.options.covariance != Covariance::Unscaled;
        let dof = if is_estimated { sheet.get("fit_n") - sheet.get("fit_m") } else { f64::INFINITY };
        let fitted = Fitted { errors: independent_errors(sheet, &curve, dof), dof, curve, adequate, annex, printed };
        self.offer_parameters(sheet, &fitted);
        Ok(fitted)
    }

    fn offer_parameters(&self, sheet: &mut Worksheet, fitted: &Fitted) {
        for (index, name) in self.model.parameters.iter().enumerate() {
            sheet.offer(Offered {
                name: format!("{}{name}", self.prefix),
                title: msg!("result-parameter", name = plain_symbol(name)),
                unit: sheet.unit(name),
                lineage: fitted.lineage(sheet.array(name).at(0, 0), &fitted.curve.basis_vector(index)),
                dof: fitted.dof,
                k: fitted.curve.k,
            });
        }
    }

    fn enter_variance(&self, sheet: &mut Worksheet, sds: &[&str]) -> Result<()> {
        if sds.is_empty() {
            return Ok(());
        }
        let squares: Vec<String> = sds.iter().map(|name| format!("{name}^2")).collect();
        sheet.compute(term("variance_x", "v", &sheet.unit(self.x).power(2.0)), &squares.join(" + "), self.annex.weights)
    }

    /// The curve, without its covariance yet. In a plan it has no solution.
    fn solve(&self, sheet: &Worksheet) -> Result<Curve> {
        let at_model = |why: Message| why.at(self.model.span);
        if !self.sd_x.is_empty() && self.sd_y.is_none() {
            return Err(at_model(msg!("fit-needs-sd-y")));
        }
        let data = Observations {
            x: sheet.values(self.x),
            y: sheet.values(self.y),
            sd_y: self.sd_y.map(|name| sheet.values(name)),
            variance_x: (!self.sd_x.is_empty()).then(|| sheet.values("variance_x")),
        };
        let (points, parameters) = (data.x.len(), self.model.parameters.len());
        if sheet.measured && points <= parameters {
            return Err(at_model(msg!("fit-too-few", points = points, parameters = parameters)));
        }
        let solution = sheet.measured.then(|| solve(&self.model, &data, self.options.estimator));
        let (solution, span) = (solution.transpose().map_err(at_model)?, extremes(data.x.iter().map(|x| x.get())));
        Ok(Curve { model: self.model.clone(), solution, scale: 1.0, k: f64::NAN, span })
    }

    fn state_condition(&self, sheet: &mut Worksheet) {
        let unit = sheet.unit(self.y);
        sheet.notation(term("weight", "W", &self.sd_y.map_or(Unit::NONE, |_| unit.power(-2.0))));
        sheet.notation(term("shift", "alpha", &unit));
        let (shift, uses) = match self.sd_x.is_empty() {
            true => ("", vec!["weight", "F", self.y]),
            false => (" + alpha", vec!["weight", "F", self.y, "shift"]),
        };
        let condition = math!("sum W (F - {}{})^2 -> min", sheet.axis(self.y).symbol, shift);
        sheet.relation(msg!("q-fit-condition"), condition, &uses, self.annex.condition);
        if !self.sd_x.is_empty() {
            sheet.note(if self.options.estimator == Estimator::Joint {
                msg!("fit-joint")
            } else {
                msg!("fit-reweighted")
            });
        }
    }

    /// Enters the weights and shifts, and `chi2`.
    fn enter_misfit(&self, sheet: &mut Worksheet, curve: &Curve) -> Result<()> {
        let (unit, annex) = (sheet.unit(self.y), &self.annex);
        let weight = term("weight", "W", &unit.power(-2.0));
        let squares = match (self.sd_y, self.sd_x.is_empty()) {
            (None, _) => {
                // A plan has said this as the condition of its branch.
                if sheet.measured {
                    sheet.note(msg!("fit-equal-weights", clause = annex.adequacy.citation()));
                }
                "residual^2"
            }
            (Some(sd_y), true) => {
                sheet.compute(weight, &format!("1/{sd_y}^2"), annex.weights)?;
                "weight*residual^2"
            }
            (Some(sd_y), false) => {
                function::enter_derivative(sheet, curve, 1, self.x, annex.weights)?;
                function::enter_derivative(sheet, curve, 2, self.x, annex.shifts)?;
                sheet.compute(weight, &format!("1/({sd_y}^2 + slope^2*variance_x)"), annex.weights)?;
                sheet.compute(term("shift", "alpha", &unit), "bend*variance_x/2", annex.shifts)?;
                "weight*(shift - residual)^2"
            }
        };
        sheet.table(msg!("table-residuals"));
        let chi2 = self.public(term("chi2", "chi^2", PLAIN), "chi2");
        sheet.compute(chi2, &format!("sum({squares})/(fit_n - fit_m)"), annex.condition)
    }

    /// A plan has taken every optional column to be there. These are the ways that the fit takes without them.
    fn state_simpler_branches(&self, sheet: &mut Worksheet, curve: &Curve) -> Result<()> {
        if self.sd_x.len() > 1 {
            sheet.branch(msg!("branch-one-sd-x"), |sheet| {
                self.sd_x.iter().try_for_each(|only| self.enter_variance(sheet, &[only]))
            })?;
        }
        if !self.sds_optional {
            return Ok(());
        }
        let exact_x = Fitting { sd_x: Vec::new(), ..self.clone() };
        sheet.branch(msg!("branch-no-sd-x"), |sheet| {
            exact_x.state_condition(sheet);
            exact_x.enter_misfit(sheet, curve)
        })?;
        sheet.branch(msg!("branch-no-sd-y"), |sheet| Fitting { sd_y: None, ..exact_x }.enter_misfit(sheet, curve))
    }

    /// Whether the model describes the data, or may be taken to.
    fn test_model(&self, sheet: &mut Worksheet) -> Result<bool> {
        let (clause, tolerated) = (self.annex.adequacy, self.is_known() && !self.annex.always_rejects);
        let fitted = sheet.title(self.y);
        let text = msg!("need-adequate", what = fitted.clone());
        let requirement = Requirement::essential(Code::FitInadequate, clause, text).only_advice_if(tolerated);
        if self.sd_y.is_none() {
            return Ok(sheet.require(requirement, Finding::Unchecked));
        }
        let limit = self.public(term("chi2_limit", "chi^2_\"max\"", PLAIN), "chi2_limit");
        sheet.compute(limit, "chi2(0.95, fit_n - fit_m)/(fit_n - fit_m)", clause)?;
        let holds = sheet.test(self.public(term("adequate", "", PLAIN), "adequate"), "chi2 <= chi2_limit", clause)?;
        let short = |name: &str| Decimal::significant(sheet.get(name), 4).get();
        let warning = msg!(
            "warning-model-misses",
            what = fitted,
            clause = clause.citation(),
            chi2 = short("chi2"),
            limit = short("chi2_limit"),
            outcome = if tolerated { msg!("inadequate-tolerated") } else { msg!("inadequate-unknown") }
        );
        Ok(sheet.require(requirement, Finding::unmet_if(!holds, warning)))
    }

    /// Prints the formula of the covariance matrix, and returns its factor over Z⁻¹.
    fn scale_covariance(&self, sheet: &mut Worksheet) -> Result<f64> {
        let (chi2, clause) = (sheet.get("chi2"), self.annex.covariance);
        let weighted = self.sd_y.is_some();
        if !weighted {
            self.require_some_misfit(sheet)?;
        }
        // Scaled by a χ² of zero, the band would vanish, however coarse the readings are.
        let unscaled = |sheet: &mut Worksheet| {
            covariance::state_covariance(sheet, Covariance::Unscaled, clause.decided());
            Ok(())
        };
        if weighted && self.options.covariance == Covariance::Scaled && chi2 < EXACT_CHI2 {
            sheet.note(msg!("fit-exact"));
            return unscaled(sheet).map(|()| 1.0);
        }
        covariance::state_covariance(sheet, self.options.covariance, clause);
        match self.options.covariance {
            Covariance::Scaled => {
                self.advise_plausible_misfit(sheet);
                sheet.branch(msg!("branch-exact-fit"), unscaled).map(|()| chi2)
            }
            Covariance::Unscaled => Ok(1.0),
            Covariance::Conservative => Ok(chi2.max(1.0)),
        }
    }

    /// (А.8) narrows the band with the residuals. Where they are too small for the weights, that is luck or a slip.
    fn advise_plausible_misfit(&self, sheet: &mut Worksheet) {
        let (chi2, freedom) = (sheet.get("chi2"), sheet.get("fit_n") - sheet.get("fit_m"));
        if self.sd_y.is_some() && sheet.measured && chi2 * freedom < quantile::chi2(IMPLAUSIBLE, freedom) {
            let advice =
                Requirement::advice(Code::ExactFit, self.annex.covariance.decided(), msg!("need-plausible-misfit"));
            let times = Decimal::significant(1.0 / chi2.sqrt(), 2).get();
            sheet.require(
                advice,
                Finding::unmet(msg!("warning-small-misfit", what = sheet.title(self.y), times = times)),
            );
        }
    }

    /// Without weights, the residuals are all that the band can be taken from.
    fn require_some_misfit(&self, sheet: &mut Worksheet) -> Result<()> {
        if self.options.covariance != Covariance::Scaled {
            return Err(msg!("fit-unscaled-unweighted").at(self.model.span));
        }
        let [low, high] = extremes(sheet.column(self.y));
        let noise = (EXACT_SHARE * (high - low)).max(1e-15 * low.abs().max(high.abs()));
        let advice = Requirement::advice(Code::ExactFit, self.annex.covariance, msg!("need-some-misfit"));
        sheet.require(advice, Finding::unmet_if(sheet.get("chi2").sqrt() <= noise, msg!("warning-exact-fit")));
        Ok(())
    }

    fn enter_coverage_factor(&self, sheet: &mut Worksheet) -> Result<f64> {
        let (k, (known, clause)) = (self.public(term("k", "k", PLAIN), "k"), self.annex.known_k);
        match self.is_known() {
            true => sheet.found(k.titled(msg!("q-k-known")), known, &[], clause),
            false => sheet.compute(k, "student(0.95, fit_n - fit_m)", self.annex.student_k)?,
        }
        Ok(sheet.get("k"))
    }
}
