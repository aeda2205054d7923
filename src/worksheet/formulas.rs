//! Evaluates a formula and records it with its legend and one worked substitution.

use super::variable::{DIGITS, Origin, Style, Variable};
use super::{Clause, Term, Worksheet};
use crate::diagnostic::{Message, Result, Span, msg};
use crate::formula::{self, Array, Expr, Function, Piece, Typesetter, followed_by, quoted};
use crate::quantity::{Decimal, Wide};
use crate::record::{Formula, Step};
use crate::stats::sample;

impl Worksheet {
    /// Computes `term` by a formula that the method spells.
    pub fn compute(&mut self, term: Term, formula: &str, clause: Clause) -> Result<()> {
        self.compute_tree(term, &formula::parse(formula)?, clause)
    }

    /// The same for a column, even if the formula gives one value for all its rows.
    pub fn compute_each(&mut self, term: Term, formula: &str, rows: usize, clause: Clause) -> Result<()> {
        self.compute(term, formula, clause)?;
        if let Some(mut single) = self.variables.pop_if(|variable| variable.array.rows().is_none()) {
            single.array = Array::Column(vec![single.array.at(0, 0); rows]);
            self.add(single);
        }
        Ok(())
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
        let array = match (self.evaluate(tree)?, term.rows) {
            (Array::Single(value), Some(rows)) => Array::Column(vec![value; rows]),
            (array, _) => array,
        };
        let operands: Vec<usize> = tree.names().into_iter().filter_map(|name| self.index(name)).collect();
        let places = match tree.aggregate() {
            Some((Function::Mean, Expr::Name(name))) => self.variable(name).map(Variable::places_for_mean),
            _ => None,
        };
        let origin = Origin::Formula { tree: tree.clone(), operands: operands.clone(), clause };
        let variable = Variable { places: places.unwrap_or_default(), ..Variable::new(term, array, origin) };
        self.require_finite(&variable, &operands)?;
        let row = self.worked_row(&variable, &operands);
        let sides = self.symbolic(tree);
        let flag = variable.term.style == Style::Flag;
        let mut step = self.formula_step(&variable.term, &operands, row, clause);
        step.text = Some(tree.to_string());
        step.math = if flag { sides } else { format!("{} = {sides}", variable.term.symbol) };
        if let Some(row) = row {
            let (numbers, result) = (self.substituted(tree, &variable, row), self.outcome(&variable, row));
            step.example = variable.array.rows().map(|_| self.row_label(row));
            step.outcome = flag.then(|| {
                self.text(&if variable.array.at(row, 0).get() != 0.0 { msg!("holds") } else { msg!("does-not-hold") })
            });
            step.substitution = Some(match tree {
                _ if flag => numbers,
                _ if result.starts_with(&format!("{numbers} ")) => format!("{} = {result}", variable.term.symbol),
                _ => format!("{} = {numbers} = {result}", variable.term.symbol),
            });
        }
        self.done.steps.push(Step::Formula(step));
        self.add(Variable { explained: true, ..variable });
        Ok(())
    }

    /// Records a value that a procedure found: an integral, a maximum, a root. `math` is its right-hand side.
    pub fn derive(
        &mut self,
        term: Term,
        value: impl Into<Array>,
        math: &str,
        uses: &[&str],
        clause: Clause,
    ) -> Result<()> {
        let operands: Vec<usize> = uses.iter().filter_map(|name| self.index(name)).collect();
        let variable = Variable::new(term, value.into(), Origin::Procedure { operands: operands.clone(), clause });
        self.require_finite(&variable, &[])?;
        let mut step = self.formula_step(&variable.term, &operands, None, clause);
        step.math = format!("{} = {math}", variable.term.symbol);
        if let Some(row) = self.worked_row(&variable, &[]) {
            step.example = variable.array.rows().map(|_| self.row_label(row));
            step.substitution = Some(format!("{} = {}", variable.term.symbol, self.outcome(&variable, row)));
        }
        self.done.steps.push(Step::Formula(step));
        self.add(Variable { explained: true, ..variable });
        Ok(())
    }

    /// Typesets a relation that has no value of its own: a model, or the condition that a fit meets.
    pub fn relation(&mut self, title: Message, math: String, uses: &[&str], clause: Clause) {
        let operands: Vec<usize> = uses.iter().filter_map(|name| self.index(name)).collect();
        let step = self.formula_step(&super::term("", "", &Default::default()).titled(title), &operands, None, clause);
        self.done.steps.push(Step::Formula(Formula { math, ..step }));
    }

    /// The tree in symbols. A name that is not on the worksheet stands for itself.
    pub fn symbolic(&self, tree: &Expr) -> String {
        let symbol = |node: &Expr| match node {
            Expr::Name(name) => self.variable(name).map(|variable| Piece::symbol(&variable.term.symbol)),
            _ => None,
        };
        Typesetter { language: self.language(), leaf: &symbol }.piece(tree).math
    }

    fn formula_step(&mut self, term: &Term, operands: &[usize], row: Option<usize>, clause: Clause) -> Formula {
        operands.iter().for_each(|index| self.variables[*index].explained = true);
        Formula {
            name: term.name.clone(),
            title: self.text(&term.title),
            clause: self.text(&clause.citation()),
            remark: clause.remark().map(|remark| self.text(&remark)),
            text: None,
            math: String::new(),
            operands: operands.iter().map(|index| self.operand(*index, row)).collect(),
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

    /// The first row that shows the formula at work: one without zeros, or for a condition, one where it breaks.
    fn worked_row(&self, variable: &Variable, operands: &[usize]) -> Option<usize> {
        let rows = || {
            (0..variable.array.rows().unwrap_or(1))
                .filter(|row| self.measured && !variable.array.at(*row, 0).get().is_nan())
        };
        let telling = |row: &usize| (variable.array.at(*row, 0).get() == 0.0) == (variable.term.style == Style::Flag);
        let full = |row: &usize| operands.iter().all(|index| self.variables[*index].array.at(*row, 0).get() != 0.0);
        rows().take(50).filter(telling).find(full).or(rows().find(telling)).or(rows().next())
    }

    fn outcome(&self, variable: &Variable, row: usize) -> String {
        let number = Piece::number(&variable.shown(row, 0, DIGITS, &self.words)).math;
        followed_by(&number, &variable.term.unit)
    }

    /// Names a row by its key, as Typst maths.
    pub(super) fn row_label(&self, row: usize) -> String {
        match self.keys.last().map(|index| &self.variables[*index]) {
            Some(key) if key.labels.is_empty() => format!("{} = {}", key.term.symbol, self.outcome(key, row)),
            Some(key) => quoted(&key.cell(row, &self.words).chars().take(60).collect::<String>()),
            None => format!("i = {}", row + 1),
        }
    }

    /// The fewest digits with which the operands, as printed, give the result as printed.
    fn digits_needed(&self, tree: &Expr, result: &Variable, row: usize) -> usize {
        let printed = result.decimal(row, 0, DIGITS);
        let last_place = Decimal::new(1, printed.exponent.min(printed.magnitude() + 1 - DIGITS as i32)).get();
        let reads_true = |digits: &usize| {
            let rounded = tree.substituted(&|name| Some(Expr::Number(self.variable(name)?.decimal(row, 0, *digits))));
            (rounded.at(Wide::ZERO).get() - printed.get()).abs() <= 1.5 * last_place
        };
        if tree.any(&|node| node.aggregate().is_some()) {
            DIGITS
        } else {
            (DIGITS..=15).find(reads_true).unwrap_or(DIGITS)
        }
    }

    fn substituted(&self, tree: &Expr, result: &Variable, row: usize) -> String {
        self.with_numbers(tree, (row, 0), self.digits_needed(tree, result, row)).math
    }

    fn with_numbers(&self, tree: &Expr, (row, item): (usize, usize), digits: usize) -> Piece {
        let number = |node: &Expr| {
            if let Expr::Name(name) = node {
                return self
                    .variable(name)
                    .map(|variable| Piece::number(&variable.shown(row, item, digits, &self.words)));
            }
            let (function, inner) = node.aggregate()?;
            let array = self.evaluate(inner).ok()?;
            let (values, grouped) = match &array {
                Array::Groups(groups) => (groups.get(row)?, true),
                Array::Column(values) => (values, false),
                Array::Single(_) => return None,
            };
            let (mean, spread) = (sample::mean(values).get(), sample::sd(values).get());
            let extra =
                if spread > 0.0 { (Decimal::from_f64(mean / spread, 2).magnitude()).clamp(0, 10) as usize } else { 0 };
            let digits = digits.max(DIGITS + extra);
            let mean = Piece::number(&Decimal::significant(mean, digits).show(self.language()));
            let term = |at: usize| self.with_numbers(inner, if grouped { (row, at) } else { (at, 0) }, digits);
            Some(Typesetter { language: self.language(), leaf: &|_| None }.spelt_out(
                function,
                values.len(),
                mean,
                &term,
            ))
        };
        Typesetter { language: self.language(), leaf: &number }.piece(tree)
    }
}
