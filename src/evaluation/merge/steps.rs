//! The steps of several groups as one calculation: each formula once, and one table where each group had its own.

use super::tables::{self, aligned};
use crate::data::Group;
use crate::diagnostic::{Catalogue, Message, msg};
use crate::formula::{Math, math};
use crate::record::{Formula, Operand, Step, Table, TableColumn};
use indexmap::IndexMap;

pub struct Merger<'a> {
    pub groups: &'a [Group],
    pub words: &'a Catalogue,
}

/// The steps of the groups that stand at one place of the calculation, each with its group's number.
type Alike = Vec<(usize, Step)>;

/// What the steps that do one job in different groups have in common.
fn signature(step: &Step) -> (&'static str, String) {
    match step {
        Step::Heading { text } => ("heading", text.clone()),
        Step::Text { text, .. } => ("text", text.clone()),
        Step::Values { items } => ("values", items.first().map(|first| first.name.clone()).unwrap_or_default()),
        Step::Formula(formula) => ("formula", format!("{} {}", formula.name, formula.math.to_typst())),
        Step::Table(table) => ("table", table.title.clone()),
        Step::Check(table) => ("check", table.title.clone()),
        Step::Plot(plot) => ("plot", plot.title.clone()),
        Step::Result { title, .. } => ("result", title.clone()),
    }
}

impl Merger<'_> {
    fn name(&self, group: usize) -> String {
        self.words.text(&self.groups[group].name(self.words))
    }

    /// The names of some groups; none if they are all there are.
    pub fn some_of(&self, groups: &[usize]) -> Option<Message> {
        let names = || groups.iter().map(|group| self.name(*group)).collect::<Vec<_>>().join("; ");
        (groups.len() < self.groups.len()).then(|| Message::verbatim(&names()))
    }

    fn titled(&self, text: &str, groups: &[usize]) -> String {
        self.some_of(groups)
            .map_or(text.to_owned(), |names| self.words.text(&msg!("in-group", text = text, group = names)))
    }

    pub fn steps(&self, each: impl Iterator<Item = Vec<Step>>) -> Vec<Step> {
        let mut merged: Vec<Step> = Vec::new();
        let mut places = aligned(each, signature).into_iter().peekable();
        while let Some(alike) = places.next() {
            let is_result = |alike: &Alike| matches!(alike[0].1, Step::Result { .. });
            if !is_result(&alike) {
                merged.extend(self.merged(alike));
                continue;
            }
            let results: Vec<Alike> =
                std::iter::once(alike).chain(std::iter::from_fn(|| places.next_if(is_result))).collect();
            merged.push(self.results(&results));
        }
        merged
    }

    fn merged(&self, mut alike: Alike) -> Vec<Step> {
        let groups: Vec<usize> = alike.iter().map(|(group, _)| *group).collect();
        match alike[0].1.clone() {
            Step::Text { text, .. } => vec![self.statement(&text, &alike)],
            Step::Values { .. } => self.values(alike),
            Step::Formula(formula) => vec![Step::Formula(self.formula(formula, &groups))],
            Step::Table(_) => self.tables(alike).into_iter().map(Step::Table).collect(),
            Step::Check(_) => self.tables(alike).into_iter().map(Step::Check).collect(),
            Step::Plot(_) => {
                for (group, step) in &mut alike {
                    if let Step::Plot(plot) = step {
                        plot.title = self.titled(&plot.title, &[*group]);
                    }
                }
                alike.into_iter().map(|(_, step)| step).collect()
            }
            other => vec![other],
        }
    }

    /// A limit that differs between groups has a line for each.
    fn statement(&self, text: &str, alike: &Alike) -> Step {
        let mut distinct: IndexMap<&Vec<Math>, Vec<usize>> = IndexMap::new();
        for (group, step) in alike {
            if let Step::Text { math, .. } = step {
                distinct.entry(math).or_default().push(*group);
            }
        }
        if distinct.len() == 1 {
            let text = match self.some_of(&distinct[0]) {
                Some(groups) => self.words.text(&msg!("of-group", group = groups, text = text)),
                None => text.to_owned(),
            };
            return Step::Text { text, math: distinct.keys().copied().flatten().cloned().collect() };
        }
        let lines = distinct.iter().flat_map(|(math, groups)| {
            groups.iter().flat_map(|group| {
                math.iter().map(|line| math!("{} quad {}", Math::text(&(self.name(*group) + ":")), line))
            })
        });
        Step::Text { text: text.to_owned(), math: lines.collect() }
    }

    /// It is worked for the first of its groups.
    fn formula(&self, formula: Formula, groups: &[usize]) -> Formula {
        let name = self.name(groups[0]);
        let example = match &formula.example {
            _ if formula.substitution.is_none() => None,
            Some(row) => Some(math!("{} thick {}", row, Math::text(&format!("({name})")))),
            None => Some(Math::text(&self.words.text(&msg!("group-named", name = name)))),
        };
        Formula { title: self.titled(&formula.title, groups), example, ..formula }
    }

    /// The columns of `by`, for so many rows of one group.
    fn labels(&self, group: usize, rows: usize) -> Vec<TableColumn> {
        let each = self.groups[group].0.iter();
        each.map(|setting| TableColumn::words(setting.title(self.words), vec![setting.shown(self.words); rows]))
            .collect()
    }

    fn labelled(&self, group: usize, table: Table) -> Table {
        let labels = self.labels(group, tables::height(&table));
        Table { keys: table.keys + labels.len(), columns: [labels, table.columns].concat(), ..table }
    }

    /// Tables with a column for each point share no columns, so each group keeps its own.
    fn tables(&self, alike: Alike) -> Vec<Table> {
        let each = alike.into_iter().filter_map(|(group, step)| match step {
            Step::Table(table) | Step::Check(table) => Some((group, table)),
            _ => None,
        });
        let (apart, together): (Vec<_>, Vec<_>) = each.partition(|(_, table)| table.caption.is_some());
        let apart = apart.into_iter().map(|(group, table)| Table {
            title: self.titled(&table.title, &[group]),
            caption: table.caption.as_ref().map(|caption| self.titled(caption, &[group])),
            ..table
        });
        let together = together.into_iter().map(|(group, table)| self.labelled(group, table));
        tables::stacked(together.collect()).into_iter().chain(apart).collect()
    }

    /// The quantities that all the groups share stay a list, and the others make a table.
    fn values(&self, alike: Alike) -> Vec<Step> {
        let lists: Vec<(usize, Vec<Operand>)> = alike
            .into_iter()
            .filter_map(|(group, step)| if let Step::Values { items } = step { Some((group, items)) } else { None })
            .collect();
        let is_shared = |item: &Operand| {
            let is_same =
                |other: &Operand| (&other.name, &other.shown, &other.unit) == (&item.name, &item.shown, &item.unit);
            lists.len() == self.groups.len() && lists.iter().all(|(_, items)| items.iter().any(is_same))
        };
        let rows = lists.iter().filter_map(|(group, items)| {
            let own = items.iter().filter(|item| !is_shared(item));
            let columns = own.clone().map(|item| TableColumn {
                title: if item.symbol.is_empty() { item.title.clone() } else { String::new() },
                symbol: item.symbol.clone(),
                ..TableColumn::numbers(String::new(), &item.unit, vec![item.shown.clone()])
            });
            let (title, legend) =
                (self.words.text(&msg!("table-group-values")), own.filter(|item| !item.symbol.is_empty()));
            let table =
                Table { title, columns: columns.collect(), legend: legend.cloned().collect(), ..Table::default() };
            (!table.columns.is_empty()).then(|| self.labelled(*group, table))
        });
        let shared: Vec<Operand> = lists[0].1.iter().filter(|item| is_shared(item)).cloned().collect();
        let shared = (!shared.is_empty()).then_some(Step::Values { items: shared });
        shared.into_iter().chain(tables::stacked(rows.collect()).map(Step::Table)).collect()
    }

    /// Final results that follow each other: a row for each group, and a column for each result.
    fn results(&self, results: &[Alike]) -> Step {
        let rows = (0..self.groups.len()).filter_map(|group| {
            let own = results.iter().flatten().filter(|(own, _)| *own == group);
            let columns = own.filter_map(|(_, step)| match step {
                Step::Result { title, text } => Some(TableColumn::words(title.clone(), vec![text.clone()])),
                _ => None,
            });
            let table = Table {
                title: self.words.text(&msg!("table-group-results")),
                columns: columns.collect(),
                ..Table::default()
            };
            (!table.columns.is_empty()).then(|| self.labelled(group, table))
        });
        Step::Check(tables::stacked(rows.collect()).unwrap_or_default())
    }
}
