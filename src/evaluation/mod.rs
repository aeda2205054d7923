//! Runs the methods: each characteristic in order and for each sample, gathered into a record.

mod conclusion;
mod gather;
mod groups;
mod merge;
mod order;
mod part;
mod procedure;
mod registry;
mod run;
mod setting;
mod standards;
mod waivers;
mod when;

pub use registry::{METHODS, find, programme_schema};

use crate::bench::Form;
use crate::diagnostic::{Catalogue, Diagnostic, Result, msg};
use crate::programme::{Date, Programme};
use crate::record::Record;
use crate::source::{Files, limits};
use crate::worksheet::Ledger;
use run::Run;
use setting::Setting;

/// Why a programme is evaluated, which decides what missing data mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// All the data must be there.
    Protocol,
    /// The data that exist are read; the rest is only noted.
    Check,
    /// No data are read.
    Plan,
}

/// What an evaluation needs beside the programme.
pub struct Request<'a> {
    pub files: &'a Files,
    pub words: &'a Catalogue,
    pub purpose: Purpose,
    /// The date for a programme that gives none.
    pub date: Option<Date>,
    /// Whether a Word form will be filled, which may ask for any table of results.
    pub has_form: bool,
    /// Whether the layout may print parameters that the programme itself does not use.
    pub shows_parameters: bool,
}

/// Where the numbers of a characteristic, or of one of its groups, came from.
pub struct Traced {
    /// The number of its points.
    pub points: usize,
    pub ledger: Ledger,
}

/// The record, and what only the commands need.
pub struct Evaluation {
    pub record: Record,
    /// For each characteristic of the record: where its numbers came from, and the table that it expects.
    pub ledgers: Vec<Vec<Traced>>,
    pub forms: Vec<Option<Form>>,
    /// False while some data are still to come.
    pub is_measured: bool,
    /// Remarks for the terminal, which the protocol does not print.
    pub notes: Vec<Diagnostic>,
}

pub fn evaluate(programme: &Programme, request: &Request) -> Result<Evaluation> {
    let samples = programme.head.as_ref().map_or(1, |head| head.instrument.samples.len().max(1));
    if programme.characteristics.len() * samples > limits::EVALUATIONS {
        return Err(msg!("too-many-evaluations", limit = limits::EVALUATIONS).at(programme.characteristics[0].span));
    }

    // Faults gather, so that one run reports all that it can.
    let mut faults = programme.faults.clone();
    let (planned, order) = order::read(&programme.characteristics, &mut faults);
    let Some(head) = &programme.head else { return Err(faults) };
    let Some(setting) = Setting::read(head, &planned, request, &mut faults) else { return Err(faults) };

    let mut run = Run { request, setting: &setting, notes: Vec::new() };
    let samples = setting.serials().into_iter().map(|serial| run.sample(&planned, &order, serial, &mut faults));
    let samples = samples.collect();
    faults.or(())?;

    let mut evaluation = gather::record(&setting, &planned, samples, request.words);
    evaluation.record.procedure = procedure::named(programme, head, request.files);
    evaluation.record.parameters =
        programme.parameters.iter().map(|own| procedure::parameter(own, request.words)).collect();
    run.notes.extend(procedure::doubts(programme, head, request.shows_parameters));
    Ok(Evaluation { notes: run.notes, ..evaluation })
}
