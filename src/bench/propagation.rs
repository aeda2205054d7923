//! The law of propagation for inputs that are not independent (JCGM 100, 5.2).

use super::prelude::*;
use crate::lineage::{Independent, Joint, Key, Uncertain};
use crate::source::limits;
use indexmap::IndexSet;

/// Past this ratio of the squared contributions to the variance, the printed terms of (16) cancel in all their digits.
const CANCELS: f64 = 1e3;

/// The inputs of one model, with what they have in common.
pub struct Inputs<'a> {
    lineages: &'a [Uncertain],
    pub joint: Joint,
    /// Two inputs by their positions, and their correlation coefficient.
    pub pairs: Vec<(usize, usize, f64)>,
}

/// How a method sums one kind of error.
pub struct Sum<'a> {
    pub total: Term,
    /// The column of the inputs' errors.
    pub column: &'a str,
    /// The letter of that column's symbol.
    pub letter: &'static str,
    /// The formula of the sum of their squared contributions, and what stands before its root.
    pub squares: &'a str,
    pub factor: &'a str,
    pub clause: Clause,
}

impl<'a> Inputs<'a> {
    pub fn of(bench: &Bench, lineages: &'a [Uncertain]) -> Result<Inputs<'a>> {
        let joint = Joint::of(lineages);
        if joint.inputs().len() > limits::ELEMENTARY_INPUTS {
            return Err(bench.refuse(msg!("link-too-many-inputs", limit = limits::ELEMENTARY_INPUTS)));
        }
        let each_u: Vec<f64> = lineages.iter().map(|own| joint.u(own)).collect();
        for (own, u) in lineages.iter().zip(&each_u) {
            // Its own characteristic took some columns as independent, and another has them correlated.
            if (Joint::of([own]).u(own) - u).abs() > 1e-9 * u {
                return Err(bench.refuse(msg!("link-conflict")));
            }
        }
        let all_pairs = (0..lineages.len()).flat_map(|a| (a + 1..lineages.len()).map(move |b| (a, b)));
        let related = all_pairs
            .filter(|(a, b)| each_u[*a] != 0.0 && each_u[*b] != 0.0 && joint.are_related(&lineages[*a], &lineages[*b]));
        let coefficient = |(a, b): (usize, usize)| {
            let r = joint.covariance(&lineages[a], &lineages[b]).get() / (each_u[a] * each_u[b]);
            (a, b, if r.abs() < 1e-14 { 0.0 } else { r.clamp(-1.0, 1.0) })
        };
        Ok(Inputs { lineages, pairs: related.map(coefficient).collect(), joint })
    }

    pub fn are_independent(&self) -> bool {
        self.pairs.is_empty()
    }

    /// Starts a table with a row for each pair, and enters its `correlation`.
    pub fn enter_coefficients(&self, sheet: &mut Worksheet, names: &[&str]) {
        let pairs: Vec<Vec<&str>> = self.pairs.iter().map(|(a, b, _)| vec![names[*a], names[*b]]).collect();
        sheet.symbols(term("pair", "", PLAIN), &pairs);
        self.enter_after_names(sheet);
    }

    /// The same where the inputs have titles, and no symbols.
    pub fn enter_titled_coefficients(&self, sheet: &mut Worksheet, titles: &[&str]) {
        let pairs = self.pairs.iter().map(|(a, b, _)| format!("{}; {}", titles[*a], titles[*b]));
        sheet.labels(term("pair", "", PLAIN), pairs.collect());
        self.enter_after_names(sheet);
    }

    fn enter_after_names(&self, sheet: &mut Worksheet) {
        sheet.key(&["pair"]);
        let coefficients: Vec<f64> = self.pairs.iter().map(|(.., r)| *r).collect();
        sheet.found(term("correlation", "r_(i j)", PLAIN), coefficients, &[], GUM.at("5.2.2, 5.2.3, F.1.2.3"));

        let users = |key: &Key| {
            self.lineages.iter().filter(|own| own.components.iter().any(|part| part.input.key == *key)).count()
        };
        let shared = self.joint.inputs().filter(|input| input.varies && users(&input.key) > 1);
        let shared: IndexSet<String> = shared.map(|input| format!("{} ({})", input.name, input.owner)).collect();
        if !shared.is_empty() {
            sheet.note(msg!("inputs-shared", names = Vec::from_iter(shared)));
        }
        if self.joint.inputs().any(|input| matches!(input.key, Key::Standard(_)) && users(&input.key) > 1) {
            sheet.assume(MI.at("8.5"), msg!("need-common-error"));
        }
    }

    /// Enters each pair's `cross`, prints the table of pairs, and enters their sum as `covariance`.
    /// `signed` are the inputs' contributions, and `math` is the formula of one term in the names of `uses`.
    pub fn enter_covariance(
        &self,
        sheet: &mut Worksheet,
        signed: &[f64],
        unit: &Unit,
        math: impl Into<Math>,
        uses: &[&str],
    ) -> Result<()> {
        let terms: Vec<f64> = self.pairs.iter().map(|(a, b, r)| 2.0 * r * signed[*a] * signed[*b]).collect();
        let (squared, clause) = (&unit.power(2.0), GUM.at("5.2.2, (16)"));
        sheet.derive(term("cross", "v_(i j)", squared), terms, math, &[&["correlation"], uses].concat(), clause)?;
        sheet.table(msg!("table-correlations"));
        sheet.compute(term("covariance", "v_Sigma", squared).titled(msg!("q-covariance-sum")), "sum(cross)", clause)
    }

    /// Enters the total of correlated inputs, and the `part_u` and `part_dof` of each independent part of it.
    /// `explain` may say where the coefficients come from.
    pub fn enter_total(
        &self,
        sheet: &mut Worksheet,
        names: &[&str],
        sum: Sum,
        explain: impl Fn(&mut Worksheet),
    ) -> Result<Vec<Independent>> {
        let (slopes, unit) = (sheet.values("sensitivity"), sum.total.unit().clone());
        let signed: Vec<f64> = slopes.iter().zip(sheet.column(sum.column)).map(|(c, u)| c.get() * u).collect();
        let parts =
            self.joint.independent_parts(&Uncertain::combined(Wide::ZERO, slopes.into_iter().zip(self.lineages)));

        let rows = sheet.suspend();
        self.enter_coefficients(sheet, names);
        explain(sheet);
        // The method's own columns have a row for each input, and this table one for each pair.
        sheet.notation(term("pair_sensitivity", "c_i", PLAIN).titled(msg!("q-coefficient")));
        sheet.notation(term("pair_u", math!("{}_i", sum.letter), PLAIN).titled(sheet.title(sum.column)));
        let math = math!("2 r_(i j) c_i {}_i c_j {}_j", sum.letter, sum.letter);
        self.enter_covariance(sheet, &signed, &unit, math, &["pair_sensitivity", "pair_u"])?;
        enter_parts(sheet, &parts, &unit);
        sheet.resume(rows);

        let Sum { total, squares, factor, clause, .. } = sum;
        let by_parts =
            |sheet: &mut Worksheet, total| sheet.compute(total, &format!("{factor}sqrt(sum(part_u^2))"), clause);
        let variance: f64 = parts.iter().map(|part| part.u * part.u).sum();
        if sheet.measured && signed.iter().map(|own| own * own).sum::<f64>() > CANCELS * variance {
            sheet.note(msg!("propagation-cancels"));
            by_parts(sheet, total)?;
        } else {
            sheet.compute(total.clone(), &format!("{factor}sqrt({squares} + covariance)"), clause)?;
            sheet.branch(msg!("propagation-cancels-if"), |sheet| by_parts(sheet, total))?;
        }
        Ok(parts)
    }
}

/// Prints the table of a result's independent parts.
pub fn enter_parts(sheet: &mut Worksheet, parts: &[Independent], unit: &Unit) {
    let name = |part: &Independent| {
        let names: IndexSet<&str> = part.inputs.iter().map(|input| &*input.name).collect();
        let owners: IndexSet<&str> =
            part.inputs.iter().map(|input| &*input.owner).filter(|owner| *owner != sheet.owner).collect();
        let names = Vec::from_iter(names).join(", ");
        if owners.is_empty() { names } else { format!("{names} ({})", Vec::from_iter(owners).join("; ")) }
    };
    let (names, clause) = (parts.iter().map(name).collect(), GUM.at("G.4.1").decided());
    let column = |pick: fn(&Independent) -> f64| parts.iter().map(pick).collect::<Vec<f64>>();
    sheet.labels(term("part", "", PLAIN).titled(msg!("q-independent-part")), names);
    sheet.key(&["part"]);
    sheet.found(term("part_u", "w_k", unit), column(|part| part.u), &["sensitivity"], clause);
    sheet.found(term("part_dof", "nu_k", PLAIN).optional(), column(|part| part.dof), &[], clause);
    sheet.table(msg!("table-independent-parts"));
}
