//! A worksheet once its method has run, and what is printed of it.

use super::{Ledger, Raised};
use crate::diagnostic::{Catalogue, Message, msg};
use crate::lineage::Uncertain;
use crate::programme::Detail;
use crate::quantity::Unit;
use crate::record::{self, Point, Results, Status, Step, Table, TableColumn, Verdict};
use std::mem::take;

/// A result with an uncertainty, which `{from: id.NAME}` takes.
#[derive(Clone)]
pub struct Offered {
    pub name: String,
    pub title: Message,
    pub unit: Unit,
    pub lineage: Uncertain,
    pub dof: f64,
    /// The coverage factor that it is reported with.
    pub k: f64,
}

/// What a method leaves behind.
#[derive(Default)]
pub struct Finished {
    pub steps: Vec<Step>,
    /// What a brief protocol prints beside the table of results.
    pub brief: Vec<Step>,
    /// The table of results, if one was asked for.
    pub table: Option<Table>,
    /// The same whether it is printed or not, if a Word form may ask for it.
    pub table_for_form: Option<Table>,
    pub results: Results,
    pub points: Vec<Point>,
    pub groups: Vec<record::Group>,
    pub verdict: Verdict,
    /// Whether anything was held against a limit.
    pub is_judged: bool,
    /// The best verdict that its evidence allows, whatever the limits say.
    pub cap: Verdict,
    pub failed: Vec<String>,
    pub requirements: Vec<record::Requirement>,
    pub summary: Vec<String>,
    /// What was tested, if that is less than the range which the programme states.
    pub tested_span: Option<String>,
    pub warnings: Vec<Raised>,
    /// The decision rules that it applied.
    pub rules: Vec<Message>,
    pub offered: Vec<Offered>,
    pub ledger: Ledger,
}

impl Finished {
    /// Gives up the steps that are printed, and the whole calculation if those are less.
    pub fn printed(&mut self, detail: Detail, words: &Catalogue, measured: bool) -> (Vec<Step>, Vec<Step>) {
        let (table, requirements) = (self.table.take().map(Step::Check), self.requirements_table(words, measured));
        let steps = take(&mut self.steps).into_iter();
        match detail {
            Detail::Brief if measured => {
                (table.into_iter().chain(take(&mut self.brief)).collect(), steps.chain(requirements).collect())
            }
            _ => (steps.chain(table).chain(requirements).collect(), Vec::new()),
        }
    }

    /// A requirement that is stated twice has one row, with the worse finding.
    pub fn list_requirement(&mut self, stated: record::Requirement) {
        let same = |known: &&mut record::Requirement| known.code == stated.code && known.text == stated.text;
        match self.requirements.iter_mut().find(same) {
            Some(known) if (stated.status, known.essential) < (known.status, stated.essential) => *known = stated,
            Some(_) => {}
            None => self.requirements.push(stated),
        }
    }

    /// The requirements, the essential ones first. A plan has no findings yet.
    fn requirements_table(&mut self, words: &Catalogue, measured: bool) -> Option<Step> {
        self.requirements.sort_by_key(|requirement| !requirement.essential);
        let all = &self.requirements;
        if all.is_empty() {
            return None;
        }
        let column = |title: Message, cell: &dyn Fn(&record::Requirement) -> String| {
            TableColumn::words(words.text(&title), all.iter().map(cell).collect())
        };
        let kind = |essential| if essential { msg!("requirement-essential") } else { msg!("requirement-advice") };
        let mut columns = vec![
            column(msg!("column-condition"), &|each| format!("{} ({})", each.text, each.clause)),
            column(msg!("column-kind"), &|each| words.text(&kind(each.essential))),
        ];
        if measured {
            columns.push(column(msg!("column-status"), &|each| words.text(&status_in_words(each.status))));
        }
        let stops = |row: &usize| all[*row].essential && all[*row].status == Status::Unmet;
        let marked = (0..all.len()).filter(stops).collect();
        Some(Step::Check(Table { title: words.text(&msg!("table-requirements")), columns, marked, ..Table::default() }))
    }
}

fn status_in_words(status: Status) -> Message {
    match status {
        Status::Met => msg!("status-met"),
        Status::Unmet => msg!("status-unmet"),
        Status::Unchecked => msg!("status-unchecked"),
        Status::Waived => msg!("status-waived"),
    }
}
