//! What a record says of the procedure that its job completes, and the doubts about its parameters.

use crate::data::in_document;
use crate::diagnostic::{Catalogue, Diagnostic, Severity, Span, msg};
use crate::programme::{Head, Node, Parameter, Programme, flag};
use crate::quantity::Quantity;
use crate::record;
use crate::source::{Files, Role, sha256};

pub fn named(programme: &Programme, head: &Head, files: &Files) -> Option<record::Procedure> {
    let name = programme.procedure.clone()?;
    let bytes = files.read(&name, Role::Procedure, Span::NOWHERE).ok()?;
    let file = name.trim_start_matches("../");
    let title = head.name.as_ref().map_or(file.to_owned(), |own| format!("{} ({file})", own.0));
    Some(record::Procedure { name, title, sha256: sha256(&bytes) })
}

fn shown(value: &Node, words: &Catalogue) -> String {
    let Some(text) = value.text() else {
        let inner = value.items().iter().chain(value.entries().iter().map(|(_, inner)| inner));
        return inner.map(|inner| shown(inner, words)).collect::<Vec<_>>().join("; ");
    };
    match (Quantity::parse(text), flag(text)) {
        (Some(Quantity { number, unit: Some(unit) }), _) if unit.is_known() => {
            crate::worksheet::with_unit(number.show(words.language), &unit)
        }
        (_, Some(flag)) => words.text(&if flag { msg!("yes") } else { msg!("no") }),
        _ => in_document(text, words.language),
    }
}

pub fn parameter(parameter: &Parameter, words: &Catalogue) -> record::Parameter {
    let value = shown(&parameter.value, words);
    record::Parameter {
        name: parameter.name.clone(),
        title: parameter.title().to_owned(),
        value: if parameter.is_stand_in { words.text(&msg!("parameter-stand-in", value = value)) } else { value },
        printed: parameter.decides && (parameter.declared.title.is_some() || parameter.is_stand_in),
    }
}

/// A parameter that nothing takes is a forgotten `$`, or a value that its job believes to count.
/// `are_shown` says that the layout may print parameters by itself.
pub fn doubts(programme: &Programme, head: &Head, are_shown: bool) -> Vec<Diagnostic> {
    let is_implied = |own: &Parameter| own.name == "serial" && head.each.is_some();
    let unused = programme.parameters.iter().filter(|own| !own.is_used && !is_implied(own) && !are_shown);
    let unused = unused.map(|own| (own.named_at, msg!("parameter-unused", name = &own.name)));

    // There a blank cell looks like one that repeats the instrument above.
    let fills_down = head.each.as_ref().is_some_and(|each| each.data.keys(None).fill_down);
    let is_of_journal = |own: &Parameter| head.each.as_ref().is_some_and(|each| each.with.contains_key(&own.name));
    let by_default = programme.parameters.iter().filter(|own| fills_down && own.decides && is_of_journal(own));
    let by_default = by_default.filter_map(|own| {
        let value = own.value.text().unwrap_or_default();
        Some((own.blank_at?, msg!("parameter-by-default", title = own.title(), value = value)))
    });
    unused.chain(by_default).map(|(span, doubt)| Diagnostic::new(Severity::Warning, span, doubt)).collect()
}
