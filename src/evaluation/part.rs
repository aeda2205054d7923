//! Runs a method once, on a worksheet of its own: on all the rows of a characteristic, or on one group of them.

use super::order::Planned;
use super::setting::Setting;
use super::{Request, waivers};
use crate::bench::export::{Export, Outcome};
use crate::bench::{Bench, Form};
use crate::data::{self, Group};
use crate::diagnostic::{Faults, Result, Span, both, msg, suggestion};
use crate::methods::Method;
use crate::programme::{Common, Detail, Document, Located, Text};
use crate::record::Code;
use crate::worksheet::{Clause, Finding, Finished, Requirement, Worksheet, as_written, term};
use std::collections::BTreeMap;

/// What all the characteristics of one sample share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub request: &'a Request<'a>,
    pub setting: &'a Setting<'a>,
    pub serial: Option<&'a str>,
    /// The characteristics that are evaluated already, by id.
    pub earlier: &'a BTreeMap<String, Outcome>,
}

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub context: Context<'a>,
    pub planned: &'a Planned,
    /// The keys, as they stand for this group.
    pub common: &'a Common,
    pub method: &'a dyn Method,
    pub group: &'a Group,
}

pub struct Done {
    pub outcome: Outcome,
    /// The table that it reads, if it reads one.
    pub form: Option<Form>,
}

pub enum Evaluated {
    Done(Box<Done>),
    /// Its table, named at this place, has no readings yet.
    Unfilled(Span, Faults),
}

impl<'a> Part<'a> {
    pub fn evaluate(&self, measured: bool) -> Result<Evaluated> {
        let carried = if measured { self.carried()? } else { Vec::new() };
        let (mut sheet, mut bench) = both(self.worksheet(measured), self.bench(&carried))?;
        if let Some(range) = &self.common.range {
            sheet.note(msg!("measuring-range", range = as_written(range, " … ", &bench.unit, sheet.language())));
        }
        if let Err(faults) = self.method.run(&mut bench, &mut sheet) {
            let faults = with_misspelt(faults.or_at(self.common.id.span), &carried, self);
            let is_unfilled = measured && (bench.empty || bench.form.as_ref().is_some_and(|form| !form.has_source()));
            return if is_unfilled { Ok(Evaluated::Unfilled(bench.data_span(), faults)) } else { Err(faults) };
        }
        bench.refuse_unused(&sheet)?;
        self.close(&bench, &mut sheet)?;

        let detail = self.common.detail.unwrap_or(self.context.setting.head.detail());
        let is_calibration = sheet.has_one_row() && !self.group.0.is_empty();
        let is_tabulated = measured && (self.common.table.is_some() || detail == Detail::Brief || is_calibration);
        let (chosen, is_for_form) = (self.common.table.as_deref(), measured && self.context.request.has_form);
        if is_tabulated || is_for_form {
            bench.enter_carried(&mut sheet);
        }
        if is_tabulated {
            sheet.tabulate(chosen, self.group)?;
        }
        let table_for_form = if is_for_form { sheet.results_table(chosen, self.group)? } else { None };
        let printed = if is_for_form { sheet.printed_at_points() } else { Vec::new() };
        let title = sheet.owner.clone();
        let (unit, export, mut done) = (bench.unit, bench.export, Finished { table_for_form, ..sheet.finish() });
        done.points.iter_mut().zip(printed).for_each(|(point, printed)| point.printed = Some(Box::new(printed)));
        let outcome = Outcome { title, unit, measured, export, done, parts: Vec::new() };
        Ok(Evaluated::Done(Box::new(Done { outcome, form: bench.form })))
    }

    /// The worksheet and the form as they are before anything is measured.
    pub fn rehearse(&self) -> Result<(Worksheet, Option<Form>)> {
        let (mut sheet, mut bench) = both(self.worksheet(false), self.bench(&[]))?;
        self.method.run(&mut bench, &mut sheet).map_err(|faults| faults.or_at(self.common.id.span))?;
        bench.refuse_unused(&sheet).map(|()| (sheet, bench.form))
    }

    /// The names in `table` that are none of the method's, and so must be columns of the data.
    pub fn carried(&self) -> Result<Vec<Located<Text>>> {
        let Some(table) = &self.common.table else { return Ok(Vec::new()) };
        let (sheet, form) = self.rehearse()?;
        let mut names: Vec<Located<Text>> = table.iter().flat_map(|column| column.values()).collect();
        names.retain(|name| !sheet.can_show(name) && self.common.by.iter().all(|by| by.value != name.value));
        match names.first().filter(|_| form.is_none()) {
            Some(name) => Err(unknown_in_table(name, &sheet)),
            None => Ok(names),
        }
    }

    pub fn worksheet(&self, measured: bool) -> Result<Worksheet> {
        let (Context { request, setting, .. }, common) = (self.context, self.common);
        let rule = common.decision.as_ref().map_or(Ok(setting.rule), |own| setting.rule.amended(own))?;
        let mut sheet = Worksheet::new(request.words.clone(), rule, measured);
        (sheet.waivers, sheet.resolution) = (waivers::read(common)?, common.resolution.clone());
        sheet.owner =
            common.title.as_ref().map_or_else(|| sheet.text(&self.planned.entry.title()), |own| own.0.clone());
        sheet.is_routine = setting.head.document != Document::Test;
        Ok(sheet)
    }

    fn bench<'b>(&self, carried: &'b [Located<Text>]) -> Result<Bench<'b>>
    where
        'a: 'b,
    {
        let mut bench = Bench {
            files: self.context.request.files,
            head: self.context.setting.head,
            common: self.common,
            sample: self.context.serial,
            group: self.group,
            carried,
            carried_series: Default::default(),
            earlier: self.context.earlier,
            unit: self.common.unit.clone(),
            range: None,
            resolution: None,
            reads_output: false,
            output_unit: None,
            standards: Vec::new(),
            other_standards: Vec::new(),
            export: Export::default(),
            form: None,
            used_checkpoints: false,
            empty: false,
        };
        bench.prepare().map(|()| bench)
    }

    /// What holds for a characteristic whatever its method.
    fn close(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
        if let Some(step) = bench.common.resolution.as_ref().filter(|_| bench.resolution.is_none()) {
            let unit = step.quantity.unit.as_ref().unwrap_or(&bench.unit);
            sheet.given(term("resolution", "C", unit), step.positive(unit)?);
        }
        self.context.setting.standards.require_valid(sheet, &bench.standards_in_use());
        self.context.setting.state_conditions(sheet);
        let several_samples = self.context.setting.head.instrument.samples.len() > 1;
        if let Some(data) = bench.common.data.as_ref().filter(|data| several_samples && !data.names_serial()) {
            let own_data = Requirement::advice(Code::SharedData, Clause::OWN, msg!("need-own-data"));
            sheet.require(own_data, Finding::Unmet(msg!("warning-shared-data"), data.span));
        }
        Ok(())
    }
}

/// A name in `table` that the data lack may as well be a misspelt result, so that place is told too.
fn with_misspelt(mut faults: Faults, carried: &[Located<Text>], part: &Part) -> Faults {
    let absent: Vec<&Located<Text>> = carried.iter().filter(|name| data::lacks_column(&faults, name)).collect();
    if let Some((sheet, _)) = absent.first().and_then(|_| part.rehearse().ok()) {
        absent.into_iter().for_each(|name| faults.add(unknown_in_table(name, &sheet)));
    }
    faults
}

fn unknown_in_table(name: &Located<Text>, sheet: &Worksheet) -> Faults {
    let remedy = suggestion(name, sheet.result_names().collect::<Vec<_>>());
    msg!("table-unknown", name = &name.0, remedy = remedy).at(name.span)
}
