//! The transfer function of a transducer, and its error (9.7, 10.4, 13.5.5, annex Б).

use super::readings;
use crate::bench::checkpoints::{Grouping, Points, Shape};
use crate::bench::conformity::ErrorLimit;
use crate::bench::fit_steps::{self, Fitting, ModelKeys, enter_sd_of_mean};
use crate::formula::Program;
use crate::methods::prelude::*;
use crate::quantity::compare;
use crate::regression::{Curve, Model};
use crate::stats::search;

/// The transfer function of a transducer, and its error in the unit of the input.
#[derive(Deserialize, JsonSchema)]
pub struct Transfer {
    /// The unit of the readings and of `resolution`.
    #[serde(default)]
    output_unit: Unit,
    #[serde(rename = "$model")]
    #[schemars(flatten)]
    model: ModelKeys,
    /// The nominal transfer function, a formula in `x`. The deviation from it counts against the limit (11).
    nominal: Option<Formula>,
    /// As many checkpoints as the model has parameters; the function passes exactly through them (9.7.7).
    #[serde(default)]
    nodes: Vec<Number>,
    /// The limits.
    #[serde(default)]
    limits: ErrorLimit,
}

impl Method for Transfer {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let columns =
            [Column::key("reference", &bench.unit), Column::reading("reading", &self.output_unit).family("output")];
        let points = readings::enter(bench, sheet, &columns, Grouping::default())?;
        let unit = &bench.unit.clone();
        let (model, limit) = both(self.model.resolve(bench, None, unit), bench.limit(&self.limits.error))?;
        bench.resolution_in(&sheet.unit("reading"))?;
        bench.advise_checkpoints(sheet, Shape { parameters: model.parameters.len(), curved: model.is_curved() })?;
        bench.check_standard(sheet, &limit, 3, "reference")?;
        let curve = if self.nodes.is_empty() {
            self.fitted(bench, sheet, &points, model)?
        } else {
            self.through_nodes(bench, sheet, model)?
        };
        bench.standard_error(sheet, term("common_error", "Delta_(0 c)", unit), Part::Common, "reference")?;
        sheet.compute(term("error_bound", "Delta'", unit).public(), "band_x + common_error", MI.at("9.7.3, (10)"))?;
        if !self.nodes.is_empty() {
            self.check_between_nodes(sheet, unit)?;
        }
        let mut check = Check::new("error", &limit, "error_bound", MI.at("5.6"));
        if let Some(nominal) = &self.nominal {
            enter_deviation(sheet, nominal, &curve, unit)?;
            sheet.compute(
                term("total_bound", "Delta_Sigma", unit).public(),
                "abs(deviation) + error_bound",
                MI.at("9.7.5, (11)"),
            )?;
            check = Check { bound: "total_bound", extent: Extent::Around("deviation"), clause: MI.at("(11)"), ..check };
        }
        bench.export.pointwise_bound(sheet, check.bound, false);
        sheet.table(msg!("table-bounds"));
        sheet.judge(check)
    }
}

impl Transfer {
    fn fitted(&self, bench: &mut Bench, sheet: &mut Worksheet, points: &Points, model: Model) -> Result<Curve> {
        let (unit, output) = (&bench.unit.clone(), &sheet.unit("reading"));
        enter_sd_of_mean(bench, sheet, points, "reading", "resolution", MI.at("10.4, (24)"))?;
        let mut fit = Fitting::new(model, self.model.options, "reference", "mean", Some("sd_y"));
        if bench.has_split_standard() {
            bench.standard_error(
                sheet,
                term("individual_error", "Delta_(0 j)", unit),
                Part::Individual,
                "reference",
            )?;
            sheet.compute(term("sd_x", "sigma_x", unit), "individual_error/1.96", MI.at("(Б.3)").rebuilt())?;
            fit.sd_x.push("sd_x");
        } else {
            sheet.note(msg!("transfer-all-common"));
        }
        let curve = fit.run(sheet)?;
        fit_steps::band(sheet, &curve, term("band_y", "I_y", output), "reference", Some(&output.per(unit)))?;
        sheet.compute(term("band_x", "I_x", unit).public(), "band_y/abs(slope)", MI.at("(А.13)"))?;
        Ok(curve)
    }

    /// Carries each node's Δ₀ and half a division through the inverse function, as an indirect measurement does.
    fn through_nodes(&self, bench: &mut Bench, sheet: &mut Worksheet, model: Model) -> Result<Curve> {
        let (unit, output, span) = (&bench.unit.clone(), &sheet.unit("reading"), self.nodes[0].span);
        if self.nodes.len() != model.parameters.len() {
            return Err(msg!("nodes-count", found = self.nodes.len(), wanted = model.parameters.len()).at(span));
        }
        let resolution = bench.resolution.ok_or_else(|| msg!("schema-missing-key", key = "resolution").at(span))?;
        let (references, wanted) = (sheet.values("reference"), all(self.nodes.iter().map(|node| node.value(unit)))?);
        let nodes = all(wanted.iter().map(|node| {
            let distance = |row: &usize| (references[*row].get() - node.get()).abs();
            let nearest = (0..references.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
            let width = (references[references.len() - 1] - references[0]).get();
            match sheet.measured && compare(distance(&nearest), bench.reach(node.get(), width)?).is_gt() {
                true => Err(msg!("node-missing", x = node.get()).at(node.span)),
                false => Ok(nearest),
            }
        }))?;
        sheet.note(msg!("transfer-nodes", nodes = wanted.iter().map(Datum::get).collect::<Vec<_>>()));
        sheet.given(term("resolution", "C", output), resolution);
        readings::enter_reference_error(bench, sheet)?;
        let curve = fit_steps::exact(sheet, model, "reference", "mean", &nodes)?;
        let slopes: Vec<f64> = references.iter().map(|x| curve.shape(*x)[1].get()).collect();
        sheet.found(term("slope", "F'", &output.per(unit)), slopes.clone(), &["reference"], MI.at("9.7.7"));
        let (mut squares, errors) = (Vec::new(), sheet.column("reference_error"));
        for (node, number) in nodes.iter().zip(1..) {
            // With as many points as parameters, the kernel is ∂F(x)/∂Y at the node.
            let carried = libm::hypot(slopes[*node] * errors[*node], resolution.get() / 2.0);
            let parts = references
                .iter()
                .zip(&slopes)
                .map(|(x, slope)| (curve.kernel(*x, references[*node]) * carried / slope).abs());
            let math = format!(
                "abs(frac(1, F') frac(partial F, partial overline(X)_{number})) sqrt((F'_{number} Delta_(0 {number}))^2 + (C slash 2)^2)"
            );
            let name = format!("node{number}");
            let part =
                term(&name, &format!("theta_{number}"), unit).titled(msg!("q-node-part", x = wanted[number - 1].get()));
            sheet.derive(
                part,
                parts.collect::<Vec<_>>(),
                &math,
                &["slope", "reference_error", "resolution"],
                MI.at("9.7.7, (14)").decided(),
            )?;
            squares.push(format!("{name}^2"));
        }
        let band = term("band_x", "I_x", unit).titled(msg!("q-nodes-bound")).public();
        sheet.compute(band, &format!("1.1*sqrt({})", squares.join(" + ")), MI.at("9.7.7").decided())?;
        sheet.table(msg!("table-nodes"));
        Ok(curve)
    }

    /// The other checkpoints do not shape the function, but they must not contradict it unnoticed.
    fn check_between_nodes(&self, sheet: &mut Worksheet, unit: &Unit) -> Result<()> {
        let clause = MI.at("9.7.7").decided();
        sheet.compute(term("misfit", "r_x", unit).public(), "(mean - fit_value)/slope", clause)?;
        sheet.compute(
            term("agrees", "", PLAIN).flag(),
            "abs(misfit) <= error_bound + resolution/(2*abs(slope))",
            clause,
        )?;
        let points = sheet.column("reference").into_iter().zip(sheet.column("agrees"));
        let apart: Vec<f64> = points.filter(|(_, agrees)| *agrees == 0.0).map(|(x, _)| x).collect();
        if !apart.is_empty() {
            sheet.warn(Code::FitInadequate, msg!("warning-nodes", points = apart));
            sheet.cap(if self.model.options.model_known == Some(true) { Verdict::None } else { Verdict::Inconclusive });
        }
        Ok(())
    }
}

/// What the nominal function makes of the real output, less the true input.
fn enter_deviation(sheet: &mut Worksheet, nominal: &Formula, curve: &Curve, unit: &Unit) -> Result<()> {
    let tree = nominal.in_terms_of(&["x"])?;
    let in_symbols = sheet.symbolic(&tree.substituted(&|_| Some(crate::formula::Expr::Name("reference".to_owned()))));
    sheet.relation(msg!("q-nominal-function"), format!("f(X_0) = {in_symbols}"), &["reference"], Clause::OWN);
    let (program, references) = (Program::of(tree, "x", 0), sheet.values("reference"));
    let width = (references[references.len() - 1] - references[0]).get().max(references[0].get().abs());
    let deviations = references.iter().map(|x| {
        let output = curve.shape(*x)[0];
        let gap = |shift: f64| (program.at(*x + shift.into()) - output).get();
        let found = if sheet.measured { search::root_beyond(&gap, 0.0, 0.0, width) } else { Some(f64::NAN) };
        found.ok_or_else(|| msg!("fit-no-root", y = output.get()).at(nominal.span))
    });
    let deviations = deviations.collect::<Result<Vec<f64>>>()?;
    sheet.derive(
        term("deviation", "D", unit).titled(msg!("q-from-nominal")).public(),
        deviations,
        "f^(-1) (F) - X_0",
        &["fit_value", "reference"],
        MI.at("9.7.5, (11)"),
    )
}
