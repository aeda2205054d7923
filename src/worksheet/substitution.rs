//! Works a formula through with the numbers of one row, so that an examiner can follow it.

use super::Worksheet;
use super::variable::{DIGITS, Style, Variable};
use crate::diagnostic::msg;
use crate::formula::{Array, Expr, Function, Math, Node, Piece, Space, Typesetter, followed_by, math, parse};
use crate::quantity::{Decimal, Wide};
use crate::stats::sample;

/// Between the statements of a worked line.
const AND_THEN: &str = " \\; quad ";

impl Worksheet {
    /// The first row that shows the formula at work: one without zeros, or for a condition, one where it breaks.
    pub(super) fn worked_row(&self, variable: &Variable, operands: &[usize]) -> Option<usize> {
        let rows = || {
            (0..variable.array.rows().unwrap_or(1))
                .filter(|row| self.measured && !variable.array.at(*row, 0).get().is_nan())
        };
        let telling = |row: &usize| (variable.array.at(*row, 0).get() == 0.0) == (variable.term.style == Style::Flag);
        let full = |row: &usize| operands.iter().all(|index| self.variables[*index].array.at(*row, 0).get() != 0.0);
        rows().take(50).filter(telling).find(full).or(rows().find(telling)).or(rows().next())
    }

    fn outcome(&self, variable: &Variable, row: usize) -> Math {
        let number = Piece::number(&variable.shown(row, 0, DIGITS, &self.words)).math;
        followed_by(&number, &variable.term.unit)
    }

    /// Names a row by its key.
    pub(super) fn row_label(&self, row: usize) -> Math {
        match self.keys.last().map(|index| &self.variables[*index]) {
            Some(key) if key.labels.is_empty() => math!("{} = {}", &key.term.symbol, self.outcome(key, row)),
            Some(key) if !key.symbols.is_empty() => key.symbols[row].clone(),
            Some(key) => {
                let label: String = key.cell(row, &self.words).chars().take(60).collect();
                Math::text(&self.text(&msg!("row-named", name = label)))
            }
            None => Math::text(&self.text(&msg!("row-numbered", number = row + 1))),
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
        if tree.any(&Expr::spans_rows) { DIGITS } else { (DIGITS..=15).find(reads_true).unwrap_or(DIGITS) }
    }

    /// The formula with the numbers of `row`, after the value of each quantile in it.
    pub(super) fn substitution(&self, tree: &Expr, result: &Variable, row: usize) -> Math {
        let digits = self.digits_needed(tree, result, row);
        let spelt = |quantile: &Expr| {
            let arguments = |node: &Expr| (node != quantile).then(|| self.number_at(node, (row, 0), DIGITS)).flatten();
            Typesetter { language: self.language(), leaf: &arguments }.piece(quantile).math
        };
        let mut line: Vec<Math> = Vec::new();
        for quantile in tree.nodes().into_iter().skip(1).filter(|node| node.is_quantile()) {
            line.extend(
                self.number_at(quantile, (row, 0), digits).map(|value| math!("{} = {}", spelt(quantile), &value.math)),
            );
        }
        line.dedup();

        let numbers = if tree.is_quantile() { spelt(tree) } else { self.with_numbers(tree, (row, 0), digits).math };
        let (symbol, outcome) = (&result.term.symbol, self.outcome(result, row));
        let is_restated = matches!(outcome.0.strip_prefix(&numbers.0[..]), Some([] | [Node::Space(Space::Word), ..]));
        line.push(if result.term.style == Style::Flag {
            numbers
        } else if is_restated {
            math!("{} = {}", symbol, outcome)
        } else {
            math!("{} = {} = {}", symbol, numbers, outcome)
        });
        Math::joined(line, &AND_THEN.into())
    }

    /// What a procedure started from at `row`, and what it found.
    pub(super) fn givens_and_outcome(&self, operands: &[usize], result: &Variable, row: usize) -> Math {
        let is_given = |index: &&usize| {
            let operand = &self.variables[**index];
            let same_row = match operand.array {
                Array::Single(_) => true,
                Array::Column(_) => operand.array.rows() == result.array.rows() && !self.keys.contains(index),
                Array::Groups(_) => false,
            };
            same_row && !operand.array.at(row, 0).get().is_nan()
        };
        let shown = operands.iter().filter(is_given).map(|index| &self.variables[*index]).chain([result]);
        let each = shown.map(|each| math!("{} = {}", &each.term.symbol, self.outcome(each, row)));
        Math::joined(each, &AND_THEN.into())
    }

    /// The value of a part of a formula.
    fn number_at(&self, node: &Expr, (row, item): (usize, usize), digits: usize) -> Option<Piece> {
        let value = self.evaluate(node).ok()?.at(row, item).get();
        let shown = if value.is_infinite() {
            "∞".to_owned()
        } else {
            Decimal::significant(value, digits).show(self.language())
        };
        (!value.is_nan()).then(|| Piece::number(&shown))
    }

    /// The straight line between the two points that an interpolation takes at this row.
    fn interpolation(&self, arguments: &[Expr], (row, item): (usize, usize)) -> Option<Expr> {
        let [x, xs, ys] = [0, 1, 2].map(|at| self.evaluate(&arguments[at]).ok());
        let [[x1, y1], [x2, y2]] = xs?.line_to(&ys?).ok()?.around(x?.at(row, item))?;
        let nodes = [("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2)];
        let known = |name: &str| match nodes.iter().find(|(node, _)| *node == name) {
            Some((_, value)) => Expr::Number(Decimal::significant(value.get(), 12)),
            None => arguments[0].clone(),
        };
        Some(parse("y1 + (y2 - y1)*(x - x1)/(x2 - x1)").ok()?.substituted(&|name| Some(known(name))))
    }

    fn with_numbers(&self, tree: &Expr, (row, item): (usize, usize), digits: usize) -> Piece {
        let number = |node: &Expr| {
            if let Expr::Name(name) = node {
                return self
                    .variable(name)
                    .map(|variable| Piece::number(&variable.shown(row, item, digits, &self.words)));
            }
            if node.is_quantile() {
                return self.number_at(node, (row, item), digits);
            }
            if let Expr::Call(Function::Interpolate, arguments) = node {
                return self
                    .interpolation(arguments, (row, item))
                    .map(|line| self.with_numbers(&line, (row, item), digits));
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
