//! Runs the tags of a form.

use super::assemble::{Assembler, Insertion};
use super::fields::ResultNames;
use super::graft;
use super::open::{Form, Part};
use super::script::{MARK, mark};
use crate::diagnostic::{Diagnostic, Faults, Result, WordingFault, all, msg};
use crate::formula::Math;
use crate::record::{self, Printed, Record, Step};
use crate::render::word::steps::Writer;
use crate::render::{Content, Edition, Template, context, escape, filters, guard};
use crate::source::{Files, limits};
use indexmap::IndexMap;
use minijinja::value::ValueKind;
use minijinja::{AutoEscape, Environment, Error, ErrorKind, UndefinedBehavior, Value};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

/// What the tags have asked us to set. The marks of these are numbered from the top, down to those of the markup.
#[derive(Clone, Default)]
struct Insertions(Arc<Mutex<Vec<Insertion>>>);

impl Insertions {
    fn add(&self, insertion: Insertion) -> Result<Value, Error> {
        let mut all = self.0.lock().map_err(|_| Error::from(ErrorKind::InvalidOperation))?;
        all.push(insertion);
        Ok(Value::from_safe_string(mark(u32::MAX as usize - (all.len() - 1))))
    }
}

/// Every piece of maths in the record, by the text that a template sees of it.
fn equations(record: &Record) -> BTreeMap<String, Math> {
    let steps = record.characteristics.iter().flat_map(|own| own.steps.iter().chain(&own.calculation));
    let all = record.standards.iter().flat_map(|standard| &standard.error).chain(steps.flat_map(Step::maths));
    all.map(|math| (math.to_typst(), math.clone())).collect()
}

/// The record as a form sees it. Each point also has what our own table prints there, and a blank for each result
/// that is not determined at it.
fn for_form(record: &Record, results: &IndexMap<String, ResultNames>) -> Record {
    let mut record = record.clone();
    for own in &mut record.characteristics {
        for point in &mut own.points {
            let texts = point.printed.take().map(|own| [own.error, own.limit, own.limit_unit, own.readings]);
            let printed = Printed::NAMES.into_iter().zip(texts.into_iter().flatten().map(record::Value::Text));
            let names = results.get(&own.id).into_iter().flat_map(|names| &names.at_points);
            for (name, value) in printed.chain(names.map(|name| (name.as_str(), record::Value::Null))) {
                let is_new = point.values.0.iter().all(|(known, _)| **known != *name);
                point.values.0.extend(is_new.then(|| (name.into(), value)));
            }
        }
    }
    record
}

/// The places in the record of a characteristic, or of all its samples.
fn positions(known: &[(String, Option<String>)], characteristic: &Value) -> Result<Vec<usize>, Error> {
    let (id, sample) = (characteristic.get_attr("id")?, characteristic.get_attr("sample")?);
    let is_meant = |(own, serial): &(String, Option<String>)| {
        id.as_str() == Some(own) && (sample.is_undefined() || sample.as_str() == serial.as_deref())
    };
    let found: Vec<usize> = (0..known.len()).filter(|at| is_meant(&known[*at])).collect();
    if found.is_empty() { Err(ErrorKind::InvalidOperation.into()) } else { Ok(found) }
}

fn environment(
    template: &Template,
    record: &Record,
    content: Content,
    insertions: &Insertions,
) -> Environment<'static> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|_| AutoEscape::Custom("word".into()));
    environment.set_fuel(Some(content.fuel()));
    let (written, language) = (AtomicUsize::new(0), template.words.language);
    environment.set_formatter(move |out, _, value| {
        let text = match value.kind() {
            ValueKind::Undefined => return Err(ErrorKind::UndefinedError.into()),
            ValueKind::None => String::new(),
            ValueKind::Number => value.to_string().replace('.', &language.decimal_mark().to_string()).replace('-', "−"),
            ValueKind::Seq | ValueKind::Map | ValueKind::Iterable => return Err(ErrorKind::CannotUnpack.into()),
            _ if value.is_safe() => value.to_string(),
            _ => value.to_string().replace(MARK, " "),
        };
        if written.fetch_add(text.len(), Ordering::Relaxed) > content.most_bytes() {
            return Err(ErrorKind::OutOfFuel.into());
        }
        Ok(out.write_str(&text)?)
    });
    filters::install_shared(&mut environment, &template.words, content.rounding, filters::Undetermined::Dash);

    // A text is a text in a form, whatever is said of it.
    for name in ["safe", "escape", "e"] {
        environment.add_filter(name, |value: Value| value);
    }
    let known: Arc<[_]> = record.characteristics.iter().map(|own| (own.id.clone(), own.sample.clone())).collect();
    for (name, insertion) in [("steps", Insertion::Steps as fn(_) -> _), ("results_table", Insertion::ResultsTable)] {
        let (known, insertions) = (known.clone(), insertions.clone());
        environment.add_filter(name, move |own: &Value| insertions.add(insertion(positions(&known, own)?)));
    }
    let (equations, own) = (equations(record), insertions.clone());
    environment.add_filter("math", move |source: &str| {
        own.add(Insertion::Equation(equations.get(source).cloned().unwrap_or_else(|| Math::text(source))))
    });
    let own = insertions.clone();
    environment.add_function("next", move |counter: String| own.add(Insertion::Next(counter)));
    environment
}

/// Whether a name is that of a filter, or of a function.
fn knows(environment: &Environment, name: &str, is_filter: bool) -> bool {
    let call = if is_filter { format!("0 | {name}") } else { format!("{name}()") };
    let outcome = environment.compile_expression(&call).and_then(|call| call.eval(()));
    !outcome.is_err_and(|error| matches!(error.kind(), ErrorKind::UnknownFilter | ErrorKind::UnknownFunction))
}

impl Form {
    fn reworded(&self, part: &Part, error: &Error) -> Faults {
        // An error at the very end of a tag is on the line after its code.
        let source = &part.script.source;
        let line = error
            .range()
            .and_then(|range| source.get(..range.start))
            .map(|before| before.trim_end_matches('\n').matches('\n').count());
        let tag = line.or(error.line().map(|line| line.saturating_sub(1))).unwrap_or_default();
        let code = part.script.tags.get(tag).map_or("", |placed| &placed.tag.code);
        let wording = std::error::Error::source(error).and_then(|fault| fault.downcast_ref::<WordingFault>());
        let key = match error.kind() {
            _ if wording.is_some() => "form-no-wording",
            ErrorKind::UndefinedError => "form-undefined",
            ErrorKind::SyntaxError | ErrorKind::BadEscape => "form-syntax",
            ErrorKind::UnknownFilter
            | ErrorKind::UnknownFunction
            | ErrorKind::UnknownTest
            | ErrorKind::UnknownMethod => "form-unknown-filter",
            ErrorKind::CannotUnpack => "form-not-single",
            ErrorKind::OutOfFuel => "form-runaway",
            _ => "form-misuse",
        };
        self.fault(part, tag, msg!(key, name = code))
    }

    /// Finds the mistakes that need no data, and gives the warnings.
    pub fn check(
        &self,
        template: &Template,
        record: &Record,
        results: &IndexMap<String, ResultNames>,
    ) -> Result<Vec<Diagnostic>> {
        let environment = environment(template, record, Content::default(), &Insertions::default());
        all(self.parts.iter().map(|part| {
            environment.template_from_str(&part.script.source).map(drop).map_err(|error| self.reworded(part, &error))
        }))?;
        self.check_fields(record, results, &template.words, &|name, is_filter| knows(&environment, name, is_filter))
    }

    /// The form with its tags filled in. Every part that has none stays as it was.
    pub fn fill(
        &self,
        files: &Files,
        template: &Template,
        edition: &Edition,
        content: Content,
        results: &IndexMap<String, ResultNames>,
    ) -> Result<Vec<u8>> {
        let insertions = Insertions::default();
        let mut environment = environment(template, edition.record, content, &insertions);
        environment.add_global("record_hash", edition.record_hash());
        let context = context::of(&Edition { record: &for_form(edition.record, results), ..*edition }, template);
        let sources: Vec<String> = self.parts.iter().map(|part| part.script.source.clone()).collect();
        let render = move || sources.iter().map(|source| environment.render_str(source, &context)).collect::<Vec<_>>();
        let rendered = guard::run(true, 10 * content.items, render).map_err(|why| why.at(self.span))?;
        let insertions = insertions.0.lock().map(|all| all.clone()).unwrap_or_default();

        let (mut package, mut out) = (self.package.clone(), Writer::new(files, template));
        let mut styles = graft::Styles::of(self);
        out.size = styles.text_size();
        let (mut room, mut drawings) = (content.most_bytes().min(limits::UNPACKED_BYTES), graft::Drawings::above(self));
        for (part, text) in self.parts.iter().zip(rendered) {
            let text = escape::plain(&text.map_err(|error| self.reworded(part, &error))?);
            let assembler = Assembler {
                out: &mut out,
                edition,
                pieces: &part.script.pieces,
                insertions: &insertions,
                room: &mut room,
            };
            let mut root = assembler.assemble(&text).map_err(|faults| faults.or_at(self.span))?;
            styles.adopt(&mut root);
            package.parts.insert(part.name.clone(), graft::mended(root, &mut drawings).to_part());
            out.pictures.store(&mut package, &part.name);
        }
        styles.store(&mut package);
        Ok(package.to_bytes()?)
    }
}
