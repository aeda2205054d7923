//! Fills a template: strict about names, escaping by default, and limited in the work it may do.

use super::escape::Draft;
use super::template::{self, Template, span_at};
use super::{escape, filters, guard};
use crate::diagnostic::{Faults, Result, Span, WordingFault, msg};
use crate::quantity::Rounding;
use crate::record::{Record, Step};
use crate::source::{Files, limits};
use minijinja::syntax::SyntaxConfig;
use minijinja::value::ValueKind;
use minijinja::{AutoEscape, Environment, Error, ErrorKind, OutputSpan, OutputSpanKind, UndefinedBehavior, Value};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A template filled in: Typst source.
pub struct Filled {
    pub source: String,
    /// The project's files that it asks for, each with the path at which Typst will look.
    pub wanted: Vec<(String, String)>,
    draft: Draft,
    /// Which template wrote each part of the draft.
    spans: Vec<OutputSpan>,
}

/// What a document brings to its template, beside the fields.
#[derive(Clone, Copy, Default)]
pub struct Content {
    pub rounding: Rounding,
    /// The number of its steps, warnings and cells. A long document earns its template more work.
    pub items: usize,
}

impl Content {
    /// A record with too many cells cannot be printed.
    pub fn of(record: &Record) -> Result<Content> {
        let steps = || record.characteristics.iter().flat_map(|characteristic| &characteristic.steps);
        let tables = steps()
            .filter_map(|step| if let Step::Table(table) | Step::Check(table) = step { Some(table) } else { None });
        let cells: usize = tables.flat_map(|table| &table.columns).map(|column| column.cells.len()).sum();
        if cells > limits::PRINTED_CELLS {
            return Err(msg!("document-too-large", found = cells, limit = limits::PRINTED_CELLS).into());
        }
        let items = cells + steps().count() + record.characteristics.len() + record.warnings.len();
        Ok(Content { rounding: record.decision.rounding, items })
    }

    /// The steps that a template may take.
    pub(super) fn fuel(self) -> u64 {
        limits::TEMPLATE_STEPS + limits::TEMPLATE_STEPS_PER_ITEM * self.items as u64
    }

    /// The bytes that it may write.
    pub(super) fn most_bytes(self) -> usize {
        limits::TEMPLATE_OUTPUT_BYTES + limits::TEMPLATE_BYTES_PER_ITEM * self.items
    }
}

/// An environment that compiles the folder's templates, and the built-in ones, as they are asked for.
fn loading(template: &Template) -> Result<Environment<'static>, Error> {
    let mut environment = Environment::new();
    environment
        .set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build()?);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|_| AutoEscape::Custom("typst".into()));
    environment.set_debug(true);
    let own = template.own.clone();
    environment.set_loader(move |name| {
        let own = own.get(name).and_then(|file| Some(file.text.as_ref()?.0.to_string()));
        Ok(own.or_else(|| template::built_in(name).map(str::to_owned)))
    });
    Ok(environment)
}

/// The environment for one document. All that an earlier one left in it is replaced, but for the compiled templates.
fn environment(template: &Template, content: Content, wanted: filters::Wanted) -> Result<Environment<'static>, Error> {
    let mut environment = template.compiled.get().map_or_else(|| loading(template), |compiled| Ok(compiled.clone()))?;
    environment.set_fuel(Some(content.fuel()));
    let (written, language) = (AtomicUsize::new(0), template.words.language);
    environment.set_formatter(move |out, _, value| {
        let text = match value.kind() {
            ValueKind::Undefined => return Err(ErrorKind::UndefinedError.into()),
            ValueKind::None => String::new(),
            _ if value.is_safe() || value.is_integer() => value.to_string(),
            ValueKind::Number => {
                escape::protected(&value.to_string().replace('.', &language.decimal_mark().to_string()))
            }
            ValueKind::Bool => value.is_true().to_string(),
            _ => escape::protected(&value.to_string()),
        };
        if written.fetch_add(text.len(), Ordering::Relaxed) > content.most_bytes() {
            return Err(ErrorKind::OutOfFuel.into());
        }
        Ok(out.write_str(&text)?)
    });
    filters::install(&mut environment, template, content.rounding, wanted);
    Ok(environment)
}

pub fn fill(
    files: &Files,
    template: &Template,
    name: &'static str,
    content: Content,
    context: Value,
) -> Result<Filled> {
    let (wanted, own) = (filters::Wanted::default(), template.clone());
    let asked = wanted.clone();
    let render = move || {
        let environment = environment(&own, content, asked)?;
        let rendered = environment.get_template(name)?.render_with_spans(context)?;
        own.compiled.get_or_init(|| environment);
        Ok(rendered)
    };
    let rendered = guard::run(!template.own.is_empty(), 10 * content.items, render)
        .map_err(|why| why.at(template.first_span()))?;
    let (text, spans) = rendered.map_err(|error| reworded(files, template, &error))?;
    let wanted = wanted.lock().map(|wanted| wanted.clone()).unwrap_or_default();
    let wanted = wanted.into_iter().enumerate().map(|(index, name)| (filters::project_path(index, &name), name));
    let draft = Draft::new(text);
    Ok(Filled { source: draft.source(), wanted: wanted.collect(), draft, spans })
}

pub fn check_syntax(files: &Files, template: &Template) -> Result<()> {
    let each = template.own.keys().filter(|name| name.ends_with(".jinja")).map(|name| {
        let compiled = environment(template, Content::default(), filters::Wanted::default())
            .and_then(|all| all.get_template(name).map(drop));
        compiled.map_err(|error| reworded(files, template, &error))
    });
    crate::diagnostic::all(each).map(drop)
}

/// The error in our own words, at the template's own file and line.
fn reworded(files: &Files, template: &Template, outer: &Error) -> Faults {
    // An error inside a block or an include comes wrapped in one for each template around it.
    let chain = std::iter::successors(Some(outer), |error| std::error::Error::source(*error)?.downcast_ref::<Error>());
    let chain: Vec<&Error> = chain.collect();
    let cause = chain[chain.len() - 1];
    let is_own = |error: &&&Error| error.name().is_some_and(|name| template.own.contains_key(name));
    let placed = chain.iter().rfind(is_own).or(chain.iter().rfind(|error| error.name().is_some())).unwrap_or(&cause);
    let (text, file) = placed.name().and_then(|name| template.text(files, name)).unwrap_or_default();
    let (span, quoted) = match placed.range() {
        Some(range) => (span_at(&text, file, range.start), with_operand(&text, range)),
        None => (Span { file, line: placed.line().unwrap_or(0) as u32, column: 0 }, ("", "")),
    };
    if let Some(fault) = std::error::Error::source(cause).and_then(|fault| fault.downcast_ref::<WordingFault>()) {
        return fault.message().at(span);
    }
    let (operand, own) = quoted;
    let quoted = if cause.kind() == ErrorKind::UndefinedError { operand } else { own };
    let key = match cause.kind() {
        ErrorKind::UndefinedError => "template-undefined",
        ErrorKind::SyntaxError | ErrorKind::BadEscape => "template-syntax",
        ErrorKind::TemplateNotFound => "template-not-found",
        ErrorKind::UnknownFilter | ErrorKind::UnknownFunction | ErrorKind::UnknownTest | ErrorKind::UnknownMethod => {
            "template-unknown-filter"
        }
        ErrorKind::OutOfFuel => "template-runaway",
        _ if chain.len() > 20 || cause.detail().is_some_and(|detail| detail.contains("recursion")) => {
            "template-runaway"
        }
        _ => "template-misuse",
    };
    msg!(key, text = quoted.chars().take(80).collect::<String>()).at(span)
}

/// The code at `range` with the value that it filters, if it is a filter; and that code alone.
fn with_operand(text: &str, range: Range<usize>) -> (&str, &str) {
    let (before, own) = (text.get(..range.start).unwrap_or_default(), text.get(range.clone()).unwrap_or_default());
    let Some(operand) = before.trim_end().strip_suffix('|') else { return (own, own) };
    let mut open = 0usize;
    let ends_it = |letter: char| {
        open += usize::from(matches!(letter, ')' | ']'));
        let is_inside = open > 0 || letter.is_alphanumeric() || matches!(letter, '_' | '.');
        open = open.saturating_sub(usize::from(matches!(letter, '(' | '[')));
        !is_inside
    };
    let operand = operand.trim_end();
    let start = operand.len() - operand.rsplit(ends_it).next().unwrap_or_default().len();
    (text.get(start..range.end).unwrap_or(own), own)
}

impl Filled {
    /// Where the user's own templates break Typst's syntax. An open bracket of theirs takes a built-in one
    /// for its pair, so their text is parsed alone.
    pub fn broken_syntax(&self, files: &Files, template: &Template) -> Option<(Span, String)> {
        let mut own = vec![b' '; self.draft.text.len()];
        for span in self.spans.iter().filter(|span| template.own.contains_key(span.name())) {
            own.get_mut(span.output_range())?.copy_from_slice(self.draft.text.as_bytes().get(span.output_range())?);
        }
        let root = typst::syntax::parse(std::str::from_utf8(&own).ok()?);
        let mut node = typst::syntax::LinkedNode::new(&root);
        while let Some(inner) = node.children().find(|inner| inner.diagnosis().errors) {
            node = inner;
        }
        let message = node.errors_and_warnings().0.first()?.message.to_string();
        Some((self.drafted_at(files, template, node.offset())?.0, message))
    }

    /// The place in a template that wrote this byte of the source, and whether the template is the user's own.
    pub fn origin(&self, files: &Files, template: &Template, offset: usize) -> Option<(Span, bool)> {
        self.drafted_at(files, template, self.draft.offset_of(offset)?)
    }

    fn drafted_at(&self, files: &Files, template: &Template, offset: usize) -> Option<(Span, bool)> {
        let span = self.spans.iter().find(|span| span.output_range().contains(&offset))?;
        let (text, file) = template.text(files, span.name())?;
        let inside = if span.kind() == OutputSpanKind::Raw { offset - span.output_range().start } else { 0 };
        Some((span_at(&text, file, span.source_range().start + inside), template.own.contains_key(span.name())))
    }
}
