//! Writes a fit on the worksheet: the model, weights, residuals, parameters, covariance and the check (А.7).

use super::model::{Covariance, Options, model_clause};
use crate::bench::prelude::*;
use crate::formula::{Expr, symbol_for};
use crate::record::{Axis, Plot, Stroke};
use crate::regression::{Curve, Estimator, Model, Observations, solve};
use crate::stats::search;

/// What to fit. The columns go by their names on the worksheet.
pub struct Fitting<'a> {
    pub model: Model,
    pub options: Options,
    pub x: &'a str,
    pub y: &'a str,
    pub sd_y: Option<&'a str>,
    /// The SDs of x, which add as variances.
    pub sd_x: Vec<&'a str>,
    /// Before the name of each result.
    pub prefix: &'a str,
    /// The coverage factor of a known model, and the clause that gives it.
    pub known_k: (f64, Clause),
}

fn subscripted(parameter: &str) -> String {
    parameter
        .chars()
        .map(|letter| letter.to_digit(10).and_then(|digit| char::from_u32(0x2080 + digit)).unwrap_or(letter))
        .collect()
}

fn span(values: &[Wide]) -> [f64; 2] {
    values.iter().fold([f64::NAN; 2], |[low, high], value| [low.min(value.get()), high.max(value.get())])
}

/// The model as a formula in a column of the worksheet.
fn applied(model: &Model, x: &str) -> Expr {
    model.tree.substituted(&|name| (name == "x").then(|| Expr::Name(x.to_owned())))
}

fn enter_values(sheet: &mut Worksheet, model: &Model, x: &str, y: &str) -> Result<()> {
    let value = term("fit_value", "F", &sheet.unit(y)).precise().with_rows(sheet.array(x).rows());
    sheet.compute_tree(value, &applied(model, x), model_clause(model))
}

fn state_model(sheet: &mut Worksheet, model: &Model, x: &str) {
    let math = format!("F({}) = {}", sheet.axis(x).symbol, sheet.symbolic(&applied(model, x)));
    sheet.relation(msg!("q-model"), math, &[x], model_clause(model));
}

fn enter_parameters(sheet: &mut Worksheet, curve: &Curve, prefix: &str, uses: &[&str], clause: Clause) {
    for (index, name) in curve.model.parameters.iter().enumerate() {
        let value = curve.solution.as_ref().map_or(Wide::NAN, |solution| solution.parameters[index]);
        let parameter = term(name, &symbol_for(name), PLAIN).titled(msg!("q-parameter")).precise();
        sheet.found(parameter.public_as(&format!("{prefix}{name}")), value, uses, clause);
    }
}

/// Solves exactly through as many points as the model has parameters (9.7.7).
pub fn exact(sheet: &mut Worksheet, model: Model, x: &str, y: &str, nodes: &[usize]) -> Result<Curve> {
    let pick = |name: &str| nodes.iter().map(|row| sheet.array(name).at(*row, 0)).collect::<Vec<_>>();
    let data = Observations { x: pick(x), y: pick(y), sd_y: None, variance_x: None };
    let solution = sheet
        .measured
        .then(|| solve(&model, &data, Estimator::Reweighted))
        .transpose()
        .map_err(|why| why.at(model.span))?;
    state_model(sheet, &model, x);
    let condition = format!("F({}) = {}", sheet.axis(x).symbol, sheet.axis(y).symbol);
    sheet.relation(msg!("q-nodes-condition"), condition, &[x, y], MI.at("9.7.7, (12)"));
    let curve = Curve { model, solution, scale: 0.0, k: 0.0, span: span(&data.x) };
    enter_parameters(sheet, &curve, "", &[x, y], MI.at("(13)"));
    enter_values(sheet, &curve.model, x, y)?;
    Ok(curve)
}

impl<'a> Fitting<'a> {
    pub fn new(model: Model, options: Options, x: &'a str, y: &'a str, sd_y: Option<&'a str>) -> Fitting<'a> {
        Fitting { model, options, x, y, sd_y, sd_x: Vec::new(), prefix: "", known_k: (2.0, MI.at("А.7")) }
    }

    fn public(&self, term: Term, name: &str) -> Term {
        term.public_as(&format!("{}{name}", self.prefix))
    }

    pub fn run(self, sheet: &mut Worksheet) -> Result<Curve> {
        let (x, y, at_model) = (self.x, self.y, |why: Message| why.at(self.model.span));
        if !self.sd_x.is_empty() {
            if self.sd_y.is_none() {
                return Err(at_model(msg!("fit-needs-sd-y")));
            }
            let sum: Vec<String> = self.sd_x.iter().map(|name| format!("{name}^2")).collect();
            sheet.compute(term("variance_x", "v", &sheet.unit(x).power(2.0)), &sum.join(" + "), MI.at("(А.5)"))?;
        }
        sheet.table(msg!("table-fit-data"));
        let variance_x = (!self.sd_x.is_empty()).then(|| sheet.values("variance_x"));
        let data = Observations {
            x: sheet.values(x),
            y: sheet.values(y),
            sd_y: self.sd_y.map(|name| sheet.values(name)),
            variance_x,
        };
        let (n, m) = (data.x.len(), self.model.parameters.len());
        if sheet.measured && n <= m {
            return Err(at_model(msg!("fit-too-few", points = n, parameters = m)));
        }
        let solution =
            sheet.measured.then(|| solve(&self.model, &data, self.options.estimator)).transpose().map_err(at_model)?;
        let mut curve = Curve { model: self.model.clone(), solution, scale: 1.0, k: f64::NAN, span: span(&data.x) };

        state_model(sheet, &self.model, x);
        let shift = if self.sd_x.is_empty() { "" } else { " + alpha" };
        let condition = format!("sum W (F - {}{shift})^2 -> min", sheet.axis(y).symbol);
        sheet.relation(msg!("q-fit-condition"), condition, &[y], MI.at("(А.4)"));
        if !self.sd_x.is_empty() {
            sheet.note(if self.options.estimator == Estimator::Joint {
                msg!("fit-joint")
            } else {
                msg!("fit-reweighted")
            });
        }
        let uses: Vec<&str> = [x, y].into_iter().chain(self.sd_y).chain(self.sd_x.iter().copied()).collect();
        enter_parameters(sheet, &curve, self.prefix, &uses, MI.at("(А.4)"));
        sheet.found(
            term("fit_n", "N", PLAIN).count(),
            if sheet.measured { n as f64 } else { f64::NAN },
            &[],
            MI.at("А.1"),
        );
        sheet.found(term("fit_m", "m", PLAIN).count(), m as f64, &[], MI.at("А.1"));
        self.residuals(sheet, &curve)?;
        self.adequacy(sheet)?;
        self.uncertainties(sheet, &mut curve, &uses)?;
        self.plots(sheet, &curve);
        Ok(curve)
    }

    fn residuals(&self, sheet: &mut Worksheet, curve: &Curve) -> Result<()> {
        let (x, y, unit) = (self.x, self.y, sheet.unit(self.y));
        enter_values(sheet, &self.model, x, y)?;
        sheet.compute(term("residual", "r", &unit), &format!("{y} - fit_value"), MI.at("(А.4)"))?;
        let weight = term("weight", "W", &unit.power(-2.0));
        let squares = match (self.sd_y, self.sd_x.is_empty()) {
            (None, _) => {
                sheet.note(msg!("fit-unweighted"));
                "residual^2"
            }
            (Some(sd_y), true) => {
                sheet.compute(weight, &format!("1/{sd_y}^2"), MI.at("(А.5)"))?;
                "weight*residual^2"
            }
            (Some(sd_y), false) => {
                let shapes: Vec<[Wide; 3]> = sheet.values(x).into_iter().map(|x| curve.shape(x)).collect();
                let (per, part) = (sheet.unit(x), |at: usize| shapes.iter().map(|shape| shape[at]).collect::<Vec<_>>());
                sheet.found(term("slope", "F'", &unit.per(&per)), part(1), &[x], MI.at("(А.5)"));
                sheet.found(term("bend", "F''", &unit.per(&per.power(2.0))), part(2), &[x], MI.at("(А.6)"));
                sheet.compute(weight, &format!("1/({sd_y}^2 + slope^2*variance_x)"), MI.at("(А.5)"))?;
                sheet.compute(term("shift", "alpha", &unit), "bend*variance_x/2", MI.at("(А.6)"))?;
                "weight*(shift - residual)^2"
            }
        };
        sheet.table(msg!("table-residuals"));
        sheet.compute(
            self.public(term("chi2", "chi^2", PLAIN), "chi2"),
            &format!("sum({squares})/(fit_n - fit_m)"),
            MI.at("(А.4)"),
        )
    }

    fn is_known(&self) -> bool {
        self.options.model_known == Some(true)
    }

    fn adequacy(&self, sheet: &mut Worksheet) -> Result<()> {
        if self.sd_y.is_none() {
            return Ok(());
        }
        let limit = self.public(term("chi2_limit", "chi^2_\"max\"", PLAIN), "chi2_limit");
        sheet.compute(limit, "chi2(0.95, fit_n - fit_m)/(fit_n - fit_m)", MI.at("(А.7)"))?;
        if !sheet.test(self.public(term("adequate", "", PLAIN), "adequate"), "chi2 <= chi2_limit", MI.at("(А.7)"))? {
            let short = |name: &str| crate::quantity::Decimal::significant(sheet.get(name), 4).get();
            let outcome = if self.is_known() { msg!("inadequate-known") } else { msg!("inadequate-unknown") };
            let warning = msg!(
                "warning-inadequate",
                model = self.model.tree.to_string(),
                chi2 = short("chi2"),
                limit = short("chi2_limit"),
                outcome = outcome
            );
            sheet.warn(Code::FitInadequate, warning);
            sheet.cap(if self.is_known() { Verdict::None } else { Verdict::Inconclusive });
        }
        Ok(())
    }

    fn uncertainties(&self, sheet: &mut Worksheet, curve: &mut Curve, uses: &[&str]) -> Result<()> {
        let (scale, factor) = match self.options.covariance {
            Covariance::Scaled => (sheet.get("chi2"), "chi^2 dot"),
            Covariance::Unscaled => (1.0, ""),
            Covariance::Conservative => (sheet.get("chi2").max(1.0), "max(1\\; chi^2) dot"),
        };
        if self.sd_y.is_none() && self.options.covariance != Covariance::Scaled {
            return Err(msg!("fit-unscaled-unweighted").at(self.model.span));
        }
        let matrix = "Z_(i k) = sum W frac(partial F, partial a_i) frac(partial F, partial a_k)";
        sheet.relation(
            msg!("q-covariance"),
            format!("C = {factor} Z^(-1) quad quad {matrix}"),
            &["chi2"],
            MI.at("(А.8), (А.9)"),
        );
        let k = self.public(term("k", "k", PLAIN), "k");
        match self.known_k {
            (known, clause) if self.is_known() => sheet.found(k.titled(msg!("q-k-known")), known, &[], clause),
            _ => sheet.compute(k, "student(0.95, fit_n - fit_m)", MI.at("А.7"))?,
        }
        (curve.scale, curve.k) = (scale, sheet.get("k"));
        let names = &self.model.parameters;
        if sheet.measured {
            sheet.matrix(msg!("table-covariance"), names, 7, &|row, column| curve.covariance(row, column));
        }
        let rows = sheet.suspend();
        sheet.labels(term("parameter_name", "", PLAIN).hidden(), names.iter().map(|name| subscripted(name)).collect());
        sheet.key(&["parameter_name"]);
        let values: Vec<Wide> = names.iter().map(|name| sheet.array(name).at(0, 0)).collect();
        sheet.found(term("parameter", "a", PLAIN).precise(), values, &[], MI.at("(А.4)"));
        let errors: Vec<f64> = (0..names.len()).map(|index| curve.covariance(index, index).sqrt()).collect();
        sheet.derive(term("u_parameter", "u(a)", PLAIN), errors, "sqrt(C_(i i))", &[], MI.at("(А.10)"))?;
        sheet.compute(term("expanded_parameter", "U(a)", PLAIN), "k*u_parameter", MI.at("(А.11)"))?;
        sheet.compute(
            term("significant", "", PLAIN).flag().titled(msg!("q-parameter-significant")),
            "abs(parameter) >= expanded_parameter",
            MI.at("(А.14)"),
        )?;
        if sheet.measured {
            sheet.table(msg!("table-parameters"));
        }
        sheet.resume(rows);
        for (index, name) in names.iter().enumerate() {
            let (u, expanded) = (format!("u_{name}"), format!("expanded_{name}"));
            let own = |name: &str, symbol: String, title| {
                self.public(term(name, &symbol, PLAIN).titled(title).hidden(), name)
            };
            let found = [sheet.array("u_parameter").at(index, 0), sheet.array("expanded_parameter").at(index, 0)];
            sheet.found(
                own(&u, format!("u({})", symbol_for(name)), msg!("q-u_parameter")),
                found[0],
                &[&["chi2"], uses].concat(),
                MI.at("(А.10)"),
            );
            sheet.found(
                own(&expanded, format!("U({})", symbol_for(name)), msg!("q-expanded_parameter")),
                found[1],
                &["k", &u],
                MI.at("(А.11)"),
            );
        }
        Ok(())
    }

    fn plots(&self, sheet: &mut Worksheet, curve: &Curve) {
        if !sheet.measured {
            return;
        }
        let (x, mut plot) = (sheet.column(self.x), Plot::new(sheet.axis(self.x), sheet.axis(self.y)));
        let along = search::grid(curve.span[0], curve.span[1], 50);
        let edge = |sign: f64| along.iter().map(move |x| [*x, curve.value(*x) + sign * curve.band(*x)]);
        plot.add(Stroke::Band, sheet.text(&msg!("plot-band")), edge(1.0).chain(edge(-1.0).rev()));
        plot.add(Stroke::Line, sheet.text(&msg!("plot-model")), edge(0.0));
        plot.add(
            Stroke::Dots,
            sheet.text(&msg!("plot-measured")),
            x.iter().zip(sheet.column(self.y)).map(|(x, y)| [*x, y]),
        );
        sheet.plot(msg!("plot-fit"), plot);
        let (axis, roots) = match self.sd_y {
            Some(_) => (Axis::new("r sqrt(W)", ""), sheet.column("weight").into_iter().map(f64::sqrt).collect()),
            None => (sheet.axis("residual"), vec![1.0; x.len()]),
        };
        let mut plot = Plot::new(sheet.axis(self.x), axis);
        plot.add(Stroke::Line, String::new(), curve.span.map(|x| [x, 0.0]));
        plot.add(
            Stroke::Dots,
            String::new(),
            x.iter().zip(sheet.column("residual")).zip(roots).map(|((x, r), root)| [*x, r * root]),
        );
        sheet.plot(msg!("plot-residuals"), plot);
    }
}

/// Puts the half-width of the band (А.12) at each value of `at` on the worksheet, and the slope there.
pub fn band(sheet: &mut Worksheet, curve: &Curve, band: Term, at: &str, slope: Option<&Unit>) -> Result<()> {
    let places = sheet.values(at);
    let math = "k sqrt(sum_(i=1)^m sum_(j=1)^m C_(i j) frac(partial F, partial a_i) frac(partial F, partial a_j))";
    sheet.derive(
        band,
        places.iter().map(|x| curve.band(x.get())).collect::<Vec<_>>(),
        math,
        &["k", at],
        MI.at("(А.12)").rebuilt(),
    )?;
    if let Some(unit) = slope {
        let uses: Vec<&str> = std::iter::once(at).chain(curve.model.parameters.iter().map(String::as_str)).collect();
        sheet.found(
            term("slope", "F'", unit),
            places.iter().map(|x| curve.shape(*x)[1]).collect::<Vec<_>>(),
            &uses,
            MI.at("(А.13)"),
        );
    }
    Ok(())
}

/// Warns of the values of `name` that lie beyond the fitted data.
pub fn warn_outside(sheet: &mut Worksheet, curve: &Curve, name: &str) {
    let outside: Vec<f64> = sheet.column(name).into_iter().filter(|x| !curve.covers(*x)).collect();
    if !outside.is_empty() {
        sheet.warn(
            Code::Extrapolation,
            msg!("warning-extrapolation", points = outside, low = curve.span[0], high = curve.span[1]),
        );
    }
}
