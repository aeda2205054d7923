//! Evaluation over single values, columns, and columns of groups of readings.

use super::compound::{Operations, Values};
use super::interpolation::BrokenLine;
use super::scalar::Scalar;
use super::{Expr, Function};
use crate::diagnostic::{Message, msg};
use crate::quantity::Wide;
use crate::stats::sample;
use std::borrow::Cow;

/// A formula works element by element; `mean`, `sd`, `sum`, `count`, `min` and `max` take away one level.
#[derive(Clone, Debug, PartialEq)]
pub enum Array {
    Single(Wide),
    Column(Vec<Wide>),
    Groups(Vec<Vec<Wide>>),
}

impl Array {
    /// The line through the points that this column makes with `ys`.
    pub fn line_to(&self, ys: &Array) -> Result<BrokenLine, Message> {
        match (self, ys) {
            (Array::Column(xs), Array::Column(ys)) => BrokenLine::through(xs, ys),
            _ => Err(msg!("formula-needs-column", name = "interpolate")),
        }
    }

    pub fn rows(&self) -> Option<usize> {
        match self {
            Array::Single(_) => None,
            Array::Column(values) => Some(values.len()),
            Array::Groups(groups) => Some(groups.len()),
        }
    }

    /// The element at `row` and, in groups, at `item`. A smaller array repeats; a missing element is undefined.
    pub fn at(&self, row: usize, item: usize) -> Wide {
        match self {
            Array::Single(value) => Some(value),
            Array::Column(values) => values.get(row),
            Array::Groups(groups) => groups.get(row).and_then(|group| group.get(item)),
        }
        .map_or(Wide::NAN, |value| *value)
    }

    pub fn values(&self) -> Box<dyn Iterator<Item = Wide> + '_> {
        match self {
            Array::Single(value) => Box::new(std::iter::once(*value)),
            Array::Column(values) => Box::new(values.iter().copied()),
            Array::Groups(groups) => Box::new(groups.iter().flatten().copied()),
        }
    }

    fn combine(operands: &[&Array], mut each: impl FnMut(&[Wide]) -> Wide) -> Result<Array, Message> {
        let mut lengths = operands.iter().filter_map(|operand| operand.rows());
        let rows = lengths.next();
        if lengths.any(|length| Some(length) != rows) {
            return Err(msg!("formula-unequal-columns"));
        }
        let mut elements = Vec::with_capacity(operands.len());
        let mut at = |row, item| {
            elements.clear();
            elements.extend(operands.iter().map(|operand| operand.at(row, item)));
            each(&elements)
        };
        Ok(match (operands.iter().find(|operand| matches!(operand, Array::Groups(_))), rows) {
            (Some(Array::Groups(groups)), _) => Array::Groups(
                groups.iter().enumerate().map(|(row, group)| (0..group.len()).map(|i| at(row, i)).collect()).collect(),
            ),
            (_, Some(rows)) => Array::Column((0..rows).map(|row| at(row, 0)).collect()),
            _ => Array::Single(at(0, 0)),
        })
    }

    fn reduce(&self, function: Function) -> Result<Array, Message> {
        let one = |values: &[Wide]| match function {
            _ if values.iter().any(|value| value.get().is_nan()) => Wide::NAN,
            Function::Mean => sample::mean(values),
            Function::Sd => sample::sd(values),
            Function::Sum => values.iter().copied().sum(),
            Function::First => values.first().copied().unwrap_or(Wide::NAN),
            Function::Last => values.last().copied().unwrap_or(Wide::NAN),
            Function::Count => Wide::from(values.len()),
            _ => values.iter().copied().reduce(|a, b| Wide::call(function, [a, b, b])).unwrap_or(Wide::NAN),
        };
        match self {
            Array::Single(_) => Err(msg!("formula-needs-column", name = function.name())),
            Array::Column(values) => Ok(Array::Single(one(values))),
            Array::Groups(groups) => Ok(Array::Column(groups.iter().map(|group| one(group)).collect())),
        }
    }
}

impl Expr {
    pub fn evaluate<'a>(&self, find: &dyn Fn(&str) -> Option<&'a Array>) -> Result<Cow<'a, Array>, Message> {
        if let Some((function, column)) = self.aggregate() {
            return column.evaluate(find)?.reduce(function).map(Cow::Owned);
        }
        let operands = self.children().into_iter().map(|child| child.evaluate(find)).collect::<Result<Vec<_>, _>>()?;
        let operands: Vec<&Array> = operands.iter().map(Cow::as_ref).collect();
        Ok(Cow::Owned(match self {
            Expr::Number(number) | Expr::Measure(number, _) => Array::Single(number.wide()),
            Expr::Pi => Array::Single(Wide::PI),
            Expr::Name(name) => {
                let unknown = || msg!("formula-unknown-name", name = name, remedy = "");
                return find(name).map(Cow::Borrowed).ok_or_else(unknown);
            }
            Expr::Negate(_) => Array::combine(&operands, |all| -all[0])?,
            Expr::Binary(operator, ..) => Array::combine(&operands, |all| all[0].binary(*operator, all[1]))?,
            Expr::Call(Function::Interpolate, _) => {
                let line = operands[1].line_to(operands[2])?;
                operands[0].values().try_for_each(|x| line.at(x).map(drop))?;
                Array::combine(&operands[..1], |x| line.at(x[0]).unwrap_or(Wide::NAN))?
            }
            Expr::Call(function, _) => {
                // Quantiles are slow, and most rows ask for the same one.
                let (mut asked, mut answer) = (Vec::new(), Wide::NAN);
                Array::combine(&operands, |all| {
                    if all != asked {
                        all.clone_into(&mut asked);
                        answer = Values.call(*function, all);
                    }
                    answer
                })?
            }
        }))
    }

    /// The value at `x`, which stands for every name in it.
    pub fn at(&self, x: Wide) -> Wide {
        let x = Array::Single(x);
        self.evaluate(&|_| Some(&x)).map_or(Wide::NAN, |value| value.at(0, 0))
    }
}
