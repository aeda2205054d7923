//! An organisation's own wording, and the mistakes in it that Fluent would print into a document.

use super::template::{Template, span_at};
use crate::diagnostic::{Catalogue, Faults, Language, Message, Result, Span, WordingFault, all, msg, suggestion};
use fluent_bundle::FluentResource;
use fluent_syntax::ast::{self, Expression, InlineExpression, Pattern, PatternElement};
use std::collections::{BTreeMap, BTreeSet};

/// What a text has in braces. Each holds its slice of the source, which gives its place.
#[derive(Clone, Copy)]
enum Mention<'a> {
    Variable(&'a str),
    Message(&'a str),
    Term(&'a str),
    Function(&'a str),
}

impl<'a> Mention<'a> {
    fn slice(self) -> &'a str {
        let (Mention::Variable(name) | Mention::Message(name) | Mention::Term(name) | Mention::Function(name)) = self;
        name
    }

    fn spelt(self) -> String {
        match self {
            Mention::Variable(name) => format!("${name}"),
            Mention::Term(name) => format!("-{name}"),
            Mention::Message(name) | Mention::Function(name) => name.to_owned(),
        }
    }
}

/// A message or a term, and all that it mentions.
struct Entry<'a> {
    id: Mention<'a>,
    mentions: Vec<Mention<'a>>,
}

fn in_pattern<'a>(pattern: &Pattern<&'a str>, found: &mut Vec<Mention<'a>>) {
    for element in &pattern.elements {
        if let PatternElement::Placeable { expression } = element {
            in_expression(expression, found);
        }
    }
}

fn in_expression<'a>(expression: &Expression<&'a str>, found: &mut Vec<Mention<'a>>) {
    let (inline, variants) = match expression {
        Expression::Inline(inline) => (inline, &[][..]),
        Expression::Select { selector, variants } => (selector, &variants[..]),
    };
    match inline {
        InlineExpression::VariableReference { id } => found.push(Mention::Variable(id.name)),
        InlineExpression::MessageReference { id, .. } => found.push(Mention::Message(id.name)),
        InlineExpression::TermReference { id, .. } => found.push(Mention::Term(id.name)),
        InlineExpression::FunctionReference { id, .. } => found.push(Mention::Function(id.name)),
        InlineExpression::Placeable { expression } => in_expression(expression, found),
        InlineExpression::StringLiteral { .. } | InlineExpression::NumberLiteral { .. } => {}
    }
    variants.iter().for_each(|variant| in_pattern(&variant.value, found));
}

fn entries(resource: &FluentResource) -> impl Iterator<Item = Entry<'_>> {
    resource.entries().filter_map(|entry| {
        let (id, value, attributes) = match entry {
            ast::Entry::Message(own) => (Mention::Message(own.id.name), own.value.as_ref(), &own.attributes),
            ast::Entry::Term(own) => (Mention::Term(own.id.name), Some(&own.value), &own.attributes),
            _ => return None,
        };
        let (mut mentions, patterns) = (Vec::new(), attributes.iter().map(|attribute| &attribute.value));
        value.into_iter().chain(patterns).for_each(|pattern| in_pattern(pattern, &mut mentions));
        Some(Entry { id, mentions })
    })
}

/// One file of the template folder.
struct File {
    resource: FluentResource,
    number: u32,
}

impl File {
    fn parse(text: &str, number: u32) -> Result<File> {
        // Fluent's parser calls itself for each brace.
        const DEEPEST: usize = 100;
        let mut open = 0usize;
        for (offset, brace) in text.match_indices(['{', '}']) {
            open = if brace == "{" { open + 1 } else { open.saturating_sub(1) };
            if open > DEEPEST {
                return Err(msg!("template-bad-wording").at(span_at(text, number, offset)));
            }
        }
        let resource = FluentResource::try_new(text.to_owned()).map_err(|(_, errors)| {
            msg!("template-bad-wording").at(span_at(text, number, errors.first().map_or(0, |error| error.pos.start)))
        })?;
        Ok(File { resource, number })
    }

    fn place(&self, mention: Mention) -> Span {
        let text = self.resource.source();
        span_at(text, self.number, mention.slice().as_ptr().addr().saturating_sub(text.as_ptr().addr()))
    }
}

impl Template {
    /// Checks and takes the wording of the document's language.
    pub(super) fn reword(&mut self) -> Result<()> {
        let folder = |language: Language| format!("wording/{}/", language.code());
        let languages = [Language::Ru, Language::En];
        let is_misplaced =
            |name: &str| name.ends_with(".ftl") && !languages.iter().any(|own| name.starts_with(&folder(*own)));
        let misplaced = self.texts(is_misplaced).map(|(text, file)| span_at(text, file, 0));
        all::<()>(misplaced.map(|span| Err(msg!("template-wording-misplaced").at(span))))?;

        let language = self.words.language;
        let texts = self.texts(|name| name.starts_with(&folder(language)) && name.ends_with(".ftl"));
        let files = all(texts.map(|(text, number)| File::parse(text, number)))?;
        if !files.is_empty() {
            self.check_wording(&files)?;
            self.words = Catalogue::reworded(language, files.into_iter().map(|file| file.resource).collect());
        }
        Ok(())
    }

    /// Refuses the work if some message has had no text.
    pub fn check_worded(&self) -> Result<()> {
        let Some(fault @ (WordingFault::NoEntry(key) | WordingFault::Unresolved(key))) = self.words.fault() else {
            return Ok(());
        };
        let folder = format!("wording/{}/", self.words.language.code());
        let files =
            self.texts(|name| name.starts_with(&folder)).filter_map(|(text, number)| File::parse(text, number).ok());
        let places =
            files.filter_map(|file| Some(file.place(entries(&file.resource).find(|own| own.id.spelt() == *key)?.id)));
        Err(fault.message().at(places.last().unwrap_or_default()))
    }

    /// An entry that nothing uses is misspelt, and one that mentions what is not there cannot be filled.
    fn check_wording(&self, files: &[File]) -> Result<()> {
        let built_in = entries(Catalogue::built_in_entries(self.words.language));
        let built_in: BTreeMap<String, Entry> = built_in.map(|entry| (entry.id.spelt(), entry)).collect();
        let own = || files.iter().flat_map(|file| entries(&file.resource).map(move |entry| (file, entry)));
        let defined: BTreeSet<String> =
            own().map(|(_, entry)| entry.id.spelt()).chain(built_in.keys().cloned()).collect();
        let mentioned: BTreeSet<String> = own().flat_map(|(_, entry)| entry.mentions).map(Mention::spelt).collect();

        let mut faults = Faults::default();
        for (file, entry) in own() {
            let key = entry.id.spelt();
            let usual = ["verification-", "calibration-"].iter().find_map(|kind| key.strip_prefix(kind));
            let ours = built_in.get(&key).or_else(|| built_in.get(usual?));
            if matches!(entry.id, Mention::Message(_))
                && ours.is_none()
                && !mentioned.contains(&key)
                && !self.uses(&key)
            {
                let remedy = suggestion(&key, built_in.keys());
                faults.add(msg!("template-wording-unused", key = &key, remedy = remedy).at(file.place(entry.id)));
            }
            for mention in entry.mentions {
                if let Some(fault) = unresolved(&key, mention, ours, &defined) {
                    faults.add(fault.at(file.place(mention)));
                }
            }
        }
        faults.or(())
    }

    /// Whether a template spells this key, or the first words from which it may put the key together.
    fn uses(&self, key: &str) -> bool {
        let stems = key.match_indices('-').map(|(at, _)| &key[..=at]).chain([key]);
        let spellings: Vec<String> = stems.flat_map(|stem| [format!("\"{stem}\""), format!("'{stem}'")]).collect();
        self.texts(|_| true).any(|(text, _)| spellings.iter().any(|spelt| text.contains(spelt)))
    }
}

/// `ours` is the built-in entry that the one of this key replaces.
fn unresolved(key: &str, mention: Mention, ours: Option<&Entry>, defined: &BTreeSet<String>) -> Option<Message> {
    let name = mention.spelt();
    let is_given = |variable: &str| ours.is_none_or(|ours| ours.mentions.iter().any(|given| given.spelt() == variable));
    match mention {
        Mention::Variable(_) if is_given(&name) => None,
        Mention::Message(_) | Mention::Term(_) if defined.contains(&name) => None,
        Mention::Term(_) | Mention::Function(_) => {
            let terms = defined.iter().filter(|known| known.starts_with('-'));
            Some(msg!("template-wording-term", key = key, name = &name, remedy = suggestion(&name, terms)))
        }
        Mention::Variable(_) | Mention::Message(_) => Some(msg!("template-wording-variable", key = key, name = name)),
    }
}
