//! Evaluates a formula and records it with its legend and one worked substitution.

use super::variable::{DIGITS, Origin, Style, Variable};
use super::{Clause, Term, Worksheet};
use crate::diagnostic::{Message, Result, Span, msg};
use crate::formula::{self, Array, Expr, Function, Math, Piece, Typesetter, followed_by, math};
use crate::programme::Datum;
use crate::record::{Formula, Step};

impl Worksheet {
    /// Computes `term` by a formula that the method spells.
    pub fn compute(&mut self, term: Term, formula: &str, clause: Clause) -> Result<()> {
        self.compute_tree(term, &formula::parse(formula)?, clause)
    }

    /// Checks a single condition, shows it with its numbers, and says whether it holds. In a plan it does.
    pub fn test(&mut self, term: Term, condition: &str, clause: Clause) -> Result<bool> {
        let name = term.name.clone();
        self.compute(term.flag(), condition, clause)?;
        Ok(self.get(&name) != 0.0)
    }

    pub fn evaluate(&self, tree: &Expr) -> Result<Array, Message> {
        tree.evaluate(&|name| self.variable(name).map(|variable| &variable.array)).map(|array| array.into_owned())
    }

    pub fn compute_tree(&mut self, term: Term, tree: &Expr, clause: Clause) -> Result<()> {
        let (variable, step) = self.work_out(term, tree, clause)?;
        self.done.steps.push(Step::Formula(step));
        self.tabulate_quantiles(tree);
        self.add(variable);
        Ok(())
    }

    /// A single value, and the step that shows it, for another characteristic to print.
    pub fn compute_aside(&mut self, term: Term, formula: &str, clause: Clause) -> Result<(f64, Step)> {
        let (variable, step) = self.work_out(term, &formula::parse(formula)?, clause)?;
        Ok((variable.array.at(0, 0).get(), Step::Formula(Formula { example: None, ..step })))
    }

    fn work_out(&mut self, term: Term, tree: &Expr, clause: Clause) -> Result<(Variable, Formula)> {
        let array = match (self.evaluate(tree)?, term.rows) {
            (Array::Single(value), Some(rows)) => Array::Column(vec![value; rows]),
            (array, _) => array,
        };
        let operands = self.indices(&tree.names());
        let places = match tree.aggregate() {
            Some((Function::Mean, Expr::Name(name))) => self.variable(name).map(Variable::places_for_mean),
            _ => None,
        };
        let origin = Origin::Formula { tree: tree.clone(), operands: operands.clone(), clause };
        let variable =
            Variable { places: places.unwrap_or_default(), explained: true, ..Variable::new(term, array, origin) };
        self.require_finite(&variable, &operands)?;

        let (row, is_condition) = (self.worked_row(&variable, &operands), variable.term.style == Style::Flag);
        let mut step = self.formula_step(&variable.term, &operands, row, clause);
        self.complete_legend(&mut step.operands, tree);
        step.text = Some(tree.to_string());
        step.math = if is_condition {
            self.symbolic(tree)
        } else {
            math!("{} = {}", &variable.term.symbol, self.symbolic(tree))
        };
        if let Some(row) = row {
            let outcome = if variable.array.at(row, 0).get() != 0.0 { msg!("holds") } else { msg!("does-not-hold") };
            step.example = variable.array.rows().map(|_| self.row_label(row));
            step.outcome = is_condition.then(|| self.text(&outcome));
            step.substitution = Some(self.substitution(tree, &variable, row));
        }
        Ok((variable, step))
    }

    /// Records a value that a procedure found: an integral, a maximum, a root. `math` is its right-hand side.
    pub fn derive(
        &mut self,
        term: Term,
        value: impl Into<Array>,
        math: impl Into<Math>,
        uses: &[&str],
        clause: Clause,
    ) -> Result<()> {
        let operands = self.indices(uses);
        let variable = Variable::new(term, value.into(), Origin::Procedure { operands: operands.clone(), clause });
        self.require_finite(&variable, &[])?;
        let mut step = self.formula_step(&variable.term, &operands, None, clause);
        step.math = math!("{} = {}", &variable.term.symbol, math.into());
        if let Some(row) = self.worked_row(&variable, &[]) {
            step.example = variable.array.rows().map(|_| self.row_label(row));
            step.substitution = Some(self.givens_and_outcome(&operands, &variable, row));
        }
        self.done.steps.push(Step::Formula(step));
        self.add(Variable { explained: true, ..variable });
        Ok(())
    }

    /// Records what a function, which the legend names, makes of each reading of a grouped quantity.
    pub fn derive_groups(&mut self, term: Term, values: Vec<Vec<Datum>>, [function, of]: [&str; 2], clause: Clause) {
        let (operands, name) = (self.indices(&[function, of]), term.name.clone());
        let mut step = self.formula_step(&term, &operands, None, clause);
        let applied = |to: &Math| math!("{} = {} ({})", &term.symbol, self.axis(function).symbol, to);
        step.math = applied(&self.axis(of).symbol);
        let first = self.variable(of).zip(values.first().and_then(|group| group.first())).filter(|_| self.measured);
        if let Some((readings, value)) = first {
            let (reading, value) = (readings.shown(0, 0, DIGITS, &self.words), value.recorded.show(self.language()));
            let outcome = followed_by(&Piece::number(&value).math, &term.unit);
            step.substitution = Some(math!("{} = {}", applied(&Piece::number(&reading).math), &outcome));
            step.example = Some(self.row_label(0));
        }
        self.done.steps.push(Step::Formula(step));

        let (title, has_repeats) = (term.title.clone(), values.iter().any(|group| group.len() > 1));
        self.given_groups(term, values);
        if let Some(variable) = self.variables.last_mut() {
            (variable.origin, variable.explained) = (Origin::Procedure { operands, clause }, true);
        }
        if has_repeats {
            self.readings(&name, title);
        }
    }

    /// Typesets a relation that has no value of its own: a model, or the condition that a fit meets.
    pub fn relation(&mut self, title: Message, math: impl Into<Math>, uses: &[&str], clause: Clause) {
        let operands = self.indices(uses);
        let step = self.formula_step(&super::term("", "", &Default::default()).titled(title), &operands, None, clause);
        self.done.steps.push(Step::Formula(Formula { math: math.into(), ..step }));
    }

    /// The tree in symbols. A name that is not on the worksheet stands for itself.
    pub fn symbolic(&self, tree: &Expr) -> Math {
        let symbol = |node: &Expr| match node {
            Expr::Name(name) => self.variable(name).map(|variable| Piece::symbol(&variable.term.symbol)),
            Expr::Call(Function::Sd, each) if each.len() == 1 => Some(Piece::sd(
                &Piece::symbol(&self.symbolic(&each[0])),
                &self.variables[self.mean_of(&each[0])?].term.symbol,
            )),
            _ => None,
        };
        Typesetter { language: self.language(), leaf: &symbol }.piece(tree).math
    }

    /// The quantity that is the mean of a column, if one has been computed.
    pub(super) fn mean_of(&self, column: &Expr) -> Option<usize> {
        let Expr::Name(name) = column else { return None };
        let column = self.index(name)?;
        self.variables.iter().rposition(|variable| match &variable.origin {
            Origin::Formula { tree: Expr::Call(Function::Mean, each), operands, .. } => {
                matches!(each[..], [Expr::Name(_)]) && operands[..] == [column]
            }
            _ => false,
        })
    }

    fn formula_step(&mut self, term: &Term, operands: &[usize], row: Option<usize>, clause: Clause) -> Formula {
        Formula {
            name: term.name.clone(),
            title: self.text(&term.title),
            clause: self.text(&clause.citation()),
            remark: clause.remark().map(|remark| self.text(&remark)),
            text: None,
            math: Math::default(),
            operands: self.legend(operands, row),
            substitution: None,
            example: None,
            outcome: None,
        }
    }

    /// A value that is not finite is an error, never a verdict.
    fn require_finite(&self, variable: &Variable, operands: &[usize]) -> Result<()> {
        let Some(at) = variable.array.values().position(|value| !value.get().is_finite()) else { return Ok(()) };
        if !self.measured || variable.term.optional {
            return Ok(());
        }
        let row = matches!(variable.array, Array::Column(_)).then_some(at);
        let own = operands.iter().map(|index| &self.variables[*index]);
        let own: Vec<&Variable> = own
            .filter(|operand| {
                row.is_some() && !matches!(operand.array, Array::Groups(_)) || operand.array.rows().is_none()
            })
            .collect();
        let values: Vec<String> = own
            .iter()
            .map(|operand| format!("{} = {}", operand.term.name, operand.shown(at, 0, DIGITS, &self.words)))
            .collect();
        let cells = own.iter().copied().chain(self.keys.iter().map(|index| &self.variables[*index]));
        let cell = cells
            .filter(|operand| row.is_some() && operand.array.rows().is_some())
            .find_map(|operand| operand.datum(at, 0));
        let formula =
            if let Origin::Formula { tree, .. } = &variable.origin { format!(" = {tree}") } else { String::new() };
        let message = msg!(
            "not-finite",
            title = variable.term.title.clone(),
            formula = format!("{}{formula}", variable.term.name),
            values = values.join("; ")
        );
        Err(message.at(cell.map_or(Span::NOWHERE, |datum| datum.span)))
    }
}
