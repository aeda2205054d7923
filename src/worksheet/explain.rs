//! Follows one number back through its formulas to the files and cells.

use super::variable::{Origin, Variable};
use super::with_unit;
use crate::diagnostic::{Catalogue, Message, Span, msg, suggestion};
use crate::formula::{Array, Expr};
use crate::quantity::{Decimal, Unit, Wide};
use std::collections::BTreeSet;

const DIGITS: usize = 10;
/// A procedure draws on whole columns; past this many rows their values are listed without their own history.
const ROWS_TRACED: usize = 50;

/// Every quantity of a finished worksheet, with its origin.
#[derive(Debug, Default)]
pub struct Ledger {
    pub(super) variables: Vec<Variable>,
}

/// A single result, by its name in the record.
pub struct LinkedResult<'a> {
    pub name: &'a str,
    pub title: &'a Message,
    pub value: Wide,
    pub unit: &'a Unit,
}

struct Trace<'a> {
    ledger: &'a Ledger,
    words: &'a Catalogue,
    cite: &'a dyn Fn(Span) -> Option<String>,
    seen: BTreeSet<(usize, usize)>,
    text: String,
}

impl Ledger {
    /// The single results, as other characteristics' formulas take them.
    pub fn results(&self) -> impl Iterator<Item = LinkedResult<'_>> {
        static PLAIN: Unit = Unit::NONE;
        let single =
            self.variables.iter().filter(|variable| variable.array.rows().is_none() && variable.labels.is_empty());
        single.filter_map(|Variable { term, array, .. }| {
            let unit = if term.plain_when_linked { &PLAIN } else { &term.unit };
            let name = term.public.as_deref().or(term.linkable.then_some(&term.name))?;
            Some(LinkedResult { name, title: &term.title, value: array.at(0, 0), unit })
        })
    }

    /// The names that the record may have, each with whether it belongs to a point.
    pub fn names(&self) -> impl Iterator<Item = (&str, bool)> {
        self.variables.iter().filter_map(|own| Some((own.term.public.as_deref()?, own.array.rows().is_some())))
    }

    /// Explains a result, or with `point` a result at that point.
    pub fn explain(
        &self,
        name: &str,
        point: Option<usize>,
        words: &Catalogue,
        cite: &dyn Fn(Span) -> Option<String>,
    ) -> Result<String, Message> {
        let public = || {
            let fitting = self
                .variables
                .iter()
                .enumerate()
                .filter(|(_, variable)| variable.array.rows().is_some() == point.is_some());
            fitting.filter_map(|(index, variable)| Some((index, variable.term.public.as_deref()?)))
        };
        let unknown =
            || msg!("explain-unknown", name = name, remedy = suggestion(name, public().map(|(_, name)| name)));
        let (index, _) = public().find(|(_, known)| *known == name).ok_or_else(unknown)?;
        let rows = self.variables[index].array.rows().unwrap_or(1);
        if point.is_some_and(|point| point >= rows) {
            return Err(msg!("explain-no-point", last = rows.saturating_sub(1)));
        }
        let mut trace = Trace { ledger: self, words, cite, seen: BTreeSet::new(), text: String::new() };
        trace.element(index, point.unwrap_or(0), 0, false);
        Ok(trace.text)
    }
}

impl Trace<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn value(&self, variable: &Variable, row: usize, item: usize) -> String {
        match variable.value(row) {
            crate::record::Value::Text(_) | crate::record::Value::Flag(_) => variable.cell(row, self.words),
            _ => with_unit(variable.shown(row, item, DIGITS, self.words), &variable.term.unit),
        }
    }

    fn place(&self, variable: &Variable, row: usize, item: usize) -> String {
        variable
            .datum(row, item)
            .and_then(|datum| (self.cite)(datum.span))
            .map_or(String::new(), |place| format!("  ← {place}"))
    }

    fn element(&mut self, index: usize, row: usize, depth: usize, numbered: bool) {
        let ledger = self.ledger;
        let variable = &ledger.variables[index];
        let name = if numbered { format!("{}[{row}]", variable.term.name) } else { variable.term.name.clone() };
        let (title, fresh) = (self.words.text(&variable.term.title), self.seen.insert((index, row)));
        if let Array::Groups(groups) = &variable.array {
            let remark = if fresh { title } else { self.words.text(&msg!("explain-above")) };
            self.line(depth, &format!("{name}: {remark}"));
            if fresh && !matches!(variable.origin, Origin::Given) {
                return self.origin(variable, row, depth + 1);
            }
            for item in 0..groups.get(row).filter(|_| fresh).map_or(0, Vec::len) {
                self.line(
                    depth + 1,
                    &format!("{}{}", self.value(variable, row, item), self.place(variable, row, item)),
                );
            }
            return;
        }
        let remark = if fresh {
            format!("{title}{}", self.place(variable, row, 0))
        } else {
            self.words.text(&msg!("explain-above"))
        };
        self.line(depth, &format!("{name} = {}  ({remark})", self.value(variable, row, 0)));
        if fresh {
            self.origin(variable, row, depth + 1);
        }
    }

    fn origin(&mut self, variable: &Variable, row: usize, depth: usize) {
        let ledger = self.ledger;
        let (operands, whole) = match &variable.origin {
            Origin::Given => return,
            Origin::Same(index) => return self.element(*index, row, depth, false),
            Origin::Procedure { operands, clause } => {
                self.line(depth, &format!("[{}]", self.words.text(&clause.citation())));
                (operands, variable.array.rows().is_none())
            }
            Origin::Formula { tree, operands, clause } => {
                self.line(depth, &format!("= {tree}  [{}]", self.words.text(&clause.citation())));
                let reduces = tree.any(&Expr::spans_rows);
                let number = |name: &str| {
                    let operand = operands
                        .iter()
                        .map(|index| &ledger.variables[*index])
                        .find(|operand| operand.term.name == name)?;
                    let value = operand.array.at(row, 0).get();
                    (value.is_finite() && !matches!(operand.array, Array::Groups(_)))
                        .then(|| Expr::Number(Decimal::significant(value, DIGITS)))
                };
                if !reduces && !operands.is_empty() {
                    self.line(depth, &format!("= {}", tree.substituted(&number)));
                }
                let by_groups = operands.iter().any(|index| matches!(ledger.variables[*index].array, Array::Groups(_)));
                (operands, reduces && (!by_groups || variable.array.rows().is_none()))
            }
        };
        for index in operands {
            let operand = &ledger.variables[*index];
            match operand.array.rows() {
                None => self.element(*index, 0, depth, false),
                Some(rows) if !whole && Some(rows) == variable.array.rows() => self.element(*index, row, depth, false),
                Some(rows) if rows <= ROWS_TRACED || !operand.data.is_empty() => {
                    (0..rows).for_each(|row| self.element(*index, row, depth, true))
                }
                Some(rows) => {
                    self.element(*index, 0, depth, true);
                    self.line(depth, &self.words.text(&msg!("explain-more", count = rows - 1)));
                }
            }
        }
    }
}
