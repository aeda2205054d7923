//! Says what each symbol of a formula stands for.

use super::variable::{Origin, Variable};
use super::{Term, Worksheet, term};
use crate::diagnostic::{Message, msg};
use crate::formula::{Array, Expr, Factor, Function, Math, Typesetter, mean_of};
use crate::quantity::{Unit, Wide};
use crate::record::{Operand, Step, Value};

impl Worksheet {
    /// A symbol that has no value of its own, such as a function or an index, for a legend to name.
    pub fn notation(&mut self, term: Term) {
        self.add(Variable::new(term.hidden(), Array::Single(Wide::NAN), Origin::Given));
    }

    /// The entries for these quantities, with their values at `row`. Those of one title share it in the plural.
    pub(super) fn legend(&mut self, operands: &[usize], row: Option<usize>) -> Vec<Operand> {
        operands.iter().for_each(|index| self.variables[*index].explained = true);
        let entry = |index: &usize| {
            let own = &self.variables[*index].term;
            let is_alike = |other: &&usize| {
                self.variables[**other].term.title == own.title && self.variables[**other].term.unit == own.unit
            };
            let plural = msg!(format!("{}-many", own.title.key));
            let mut operand = self.operand(*index, row);
            if operands.iter().filter(is_alike).count() > 1 && self.words.knows(&plural.key) {
                operand.title = self.text(&plural);
            }
            operand
        };
        operands.iter().map(entry).collect()
    }

    fn entry(&self, symbol: Math, title: &Message) -> Operand {
        let (name, unit, shown) = Default::default();
        Operand { name, symbol, title: self.text(title), unit, value: Value::Null, shown }
    }

    /// Adds what the functions of a formula bring with them: a quantile, the number of values, their mean.
    pub(super) fn complete_legend(&self, legend: &mut Vec<Operand>, tree: &Expr) {
        for node in tree.nodes() {
            let Expr::Call(function, arguments) = node else { continue };
            let count = || (Math::from("n"), msg!("q-n"));
            let implied = match function {
                Function::Student => vec![(self.symbolic(node), msg!("q-student-quantile"))],
                Function::Chi2 => vec![(self.symbolic(node), msg!("q-chi2-quantile"))],
                Function::Fisher => vec![(self.symbolic(node), msg!("q-fisher-quantile"))],
                Function::Mean | Function::Sd if arguments.len() > 1 => Vec::new(),
                Function::First => vec![(self.symbolic(node), msg!("q-first-row"))],
                Function::Last => vec![(self.symbolic(node), msg!("q-last-row"))],
                Function::Mean => vec![count()],
                Function::Sd => {
                    let computed = self.mean_of(&arguments[0]).map(|mean| self.variables[mean].term.symbol.clone());
                    vec![(computed.unwrap_or_else(|| mean_of(&self.symbolic(&arguments[0]))), msg!("q-mean")), count()]
                }
                _ => Vec::new(),
            };
            for (symbol, title) in implied {
                if legend.iter().all(|known| known.symbol != symbol) {
                    let same = self.variables.iter().rposition(|variable| variable.term.symbol == symbol);
                    legend.push(same.map_or_else(|| self.entry(symbol, &title), |index| self.operand(index, None)));
                }
            }
        }
    }

    /// A quantile inside a formula gets a column if it differs from row to row, as the worked row shows only one.
    pub(super) fn tabulate_quantiles(&mut self, tree: &Expr) {
        for quantile in tree.nodes().into_iter().skip(1).filter(|node| node.is_quantile()) {
            let Ok(Array::Column(values)) = self.evaluate(quantile) else { continue };
            let mut defined = values.iter().filter(|value| !value.get().is_nan());
            if defined.next().is_some_and(|first| defined.any(|other| other != first)) {
                let column = term("quantile", self.symbolic(quantile), &Unit::NONE);
                self.add(Variable { explained: true, ..Variable::new(column, Array::Column(values), Origin::Given) });
            }
        }
    }

    /// Adds the factors that convert units to the legend of the formula just printed.
    pub fn explain_factors(&mut self, factors: &[Factor]) {
        let setter = Typesetter { language: self.language(), leaf: &|_| None };
        let named = |unit: &Unit| if unit.is_none() { msg!("unit-one") } else { Message::verbatim(unit.text()) };
        let entry = |factor: &Factor| {
            let title = msg!("q-unit-factor", from = named(&factor.from), to = named(&factor.to));
            self.entry(setter.decimal(factor.value).math, &title)
        };
        let mut entries: Vec<Operand> = factors.iter().map(entry).collect();
        entries.dedup_by(|a, b| a.title == b.title);
        if let Some(Step::Formula(formula)) = self.done.steps.last_mut() {
            formula.operands.extend(entries);
        }
    }
}
