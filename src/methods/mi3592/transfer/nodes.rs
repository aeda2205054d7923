//! A transfer function that passes exactly through chosen checkpoints (9.7.7).
//!
//! Each node's Δ₀ and half a division are carried through the inverse function, as an indirect measurement does.

use crate::bench::fitting::{self, Options};
use crate::methods::mi3592::readings;
use crate::methods::mi3592::scatter::NEGLIGIBLE_RATIO;
use crate::methods::prelude::*;
use crate::quantity::compare;
use crate::regression::{Curve, Model};

const CLAUSE: Clause = MI.at("9.7.7").decided();

/// A node's reference value, and the bound of its error in the unit of the output.
struct Node {
    row: usize,
    reference: Wide,
    carried: f64,
}

pub struct Nodes {
    pub curve: Curve,
    nodes: Vec<Node>,
}

/// The point nearest to each node, which must be within a checkpoint's reach of it.
fn rows_of(bench: &Bench, sheet: &Worksheet, wanted: &[Datum]) -> Result<Vec<usize>> {
    let references = sheet.column("reference");
    let width = references[references.len() - 1] - references[0];
    all(wanted.iter().map(|node| {
        let distance = |row: &usize| (references[*row] - node.get()).abs();
        let nearest = (0..references.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        match sheet.measured && compare(distance(&nearest), bench.reach(node.get(), width)?).is_gt() {
            true => Err(msg!("node-missing", x = node.get()).at(node.span)),
            false => Ok(nearest),
        }
    }))
}

impl Nodes {
    /// Solves for the function, and enters `slope` and `band_x`.
    pub fn enter(bench: &mut Bench, sheet: &mut Worksheet, model: Model, written: &[Number]) -> Result<Nodes> {
        let (unit, span) = (&bench.unit.clone(), written[0].span);
        if written.len() != model.parameters.len() {
            return Err(msg!("nodes-count", found = written.len(), wanted = model.parameters.len()).at(span));
        }
        let resolution = bench.resolution.ok_or_else(|| msg!("schema-missing-key", key = "resolution").at(span))?;
        let wanted = all(written.iter().map(|node| node.value(unit)))?;
        let rows = rows_of(bench, sheet, &wanted)?;
        sheet.note(msg!("transfer-nodes", nodes = wanted.iter().map(Datum::get).collect::<Vec<_>>()));
        readings::enter_reference_error(bench, sheet)?;
        let curve = fitting::through_nodes(sheet, model, ["reference", "mean"], &rows)?;
        fitting::enter_slope(sheet, &curve, "reference", MI.at("9.7.7"))?;

        let at = |name: &str, row: usize| sheet.array(name).at(row, 0);
        let node = |row: &usize| Node {
            row: *row,
            reference: at("reference", *row),
            carried: libm::hypot((at("slope", *row) * at("reference_error", *row)).get(), resolution.get() / 2.0),
        };
        let nodes = Nodes { curve, nodes: rows.iter().map(node).collect() };
        let parts = nodes.parts_at(&sheet.column("reference"));
        for (index, (name, values)) in parts.iter().enumerate() {
            let part =
                term(name, math!("theta_{}", index + 1), unit).titled(msg!("q-node-part", x = wanted[index].get()));
            nodes.state_part(sheet, part, values.clone(), (index, rows[index]))?;
        }
        let squares: Vec<String> = parts.iter().map(|(name, _)| format!("{name}^2")).collect();
        let band = term("band_x", "I_x", unit).titled(msg!("q-nodes-bound")).public();
        sheet.compute(band, &format!("1.1*sqrt({})", squares.join(" + ")), CLAUSE)?;
        sheet.table(msg!("table-nodes"));
        Ok(nodes)
    }

    /// The nodes carry no random error (9.7.7), so against a limit of the systematic error that of their means
    /// must be negligible.
    pub fn require_steady_means(&self, sheet: &mut Worksheet, limit: &Limit) -> Result<()> {
        let at = |name: &str, node: &Node| sheet.array(name).at(node.row, 0).get();
        let (mut tested, mut unsteady) = (false, Vec::new());
        for node in self.nodes.iter().filter(|node| at("sd", node).is_finite()) {
            let sd_of_mean = at("sd", node) / at("n", node).sqrt() / at("slope", node).abs();
            let allowed = limit.at(node.reference)?.narrower().get();
            tested = true;
            unsteady.extend(compare(NEGLIGIBLE_RATIO * sd_of_mean, allowed).is_gt().then_some(node.reference.get()));
        }
        let finding = Finding::unmet_at(unsteady, |points| msg!("warning-unsteady-nodes", points = points));
        let steady = Requirement::essential(Code::RandomSignificant, CLAUSE, msg!("need-steady-nodes"));
        sheet.require(steady, if tested { finding } else { Finding::Unchecked });
        Ok(())
    }

    /// How F at each place moves with the output at a node. With as many points as parameters, that is the kernel.
    fn weights(&self, node: &Node, places: &[f64]) -> Vec<f64> {
        places.iter().map(|x| self.curve.kernel((*x).into(), node.reference)).collect()
    }

    /// What each node adds to the error at these places, under its name on the worksheet.
    pub fn parts_at(&self, places: &[f64]) -> Vec<(String, Vec<f64>)> {
        let each = self.nodes.iter().zip(1..).map(|(node, number)| {
            let weighted = self.weights(node, places).into_iter().zip(places);
            let parts =
                weighted.map(|(weight, x)| (weight * node.carried / self.curve.shape((*x).into())[1].get()).abs());
            (format!("node{number}"), parts.collect())
        });
        each.collect()
    }

    /// `index` is that of the node, and `row` that of its point.
    fn state_part(
        &self,
        sheet: &mut Worksheet,
        part: Term,
        values: Vec<f64>,
        (index, row): (usize, usize),
    ) -> Result<()> {
        let (number, weights) = (index + 1, self.weights(&self.nodes[index], &sheet.column("reference")));
        sheet.found(term("node_weight", math!("w_{}", number), PLAIN).hidden(), weights, &["reference"], CLAUSE);
        for (name, symbol, of) in [
            ("node_slope", math!("F'_{}", number), "slope"),
            ("node_error", math!("Delta_(0 {})", number), "reference_error"),
        ] {
            sheet.found(term(name, &symbol, &sheet.unit(of)).hidden(), sheet.array(of).at(row, 0), &[of], CLAUSE);
        }
        let math = math!("abs(frac(w_{}, F')) sqrt((F'_{} Delta_(0 {}))^2 + (C slash 2)^2)", number, number, number);
        let uses = ["node_weight", "slope", "node_slope", "node_error", "resolution"];
        sheet.derive(part, values, &math, &uses, MI.at("9.7.7, (14)").decided())
    }

    /// The other checkpoints do not shape the function, but they must not contradict it.
    pub fn test_other_points(&self, sheet: &mut Worksheet, options: Options) -> Result<()> {
        sheet.compute(term("misfit", "r_x", &sheet.unit("reference")).public(), "(mean - fit_value)/slope", CLAUSE)?;
        sheet.compute(
            term("agrees", "", PLAIN).flag(),
            "abs(misfit) <= error_bound + resolution/(2*abs(slope))",
            CLAUSE,
        )?;
        let points = sheet.column("reference").into_iter().zip(sheet.column("agrees"));
        let apart = points.filter(|(_, agrees)| *agrees == 0.0).map(|(x, _)| x).collect();
        let finding = match sheet.column("reference").len() <= self.nodes.len() {
            true => Finding::Unchecked,
            false => Finding::unmet_at(apart, |points| msg!("warning-nodes", points = points)),
        };
        let requirement = Requirement::essential(Code::FitInadequate, MI.at("9.7.7"), msg!("need-nodes-agree"));
        sheet.require(requirement.only_advice_if(options.model_known == Some(true)), finding);
        Ok(())
    }
}
