//! The Fluent catalogues in `templates/wording/`, with an organisation's own wording on top.

use super::{Argument, Message, msg};
use fluent_bundle::types::FluentNumber;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue, concurrent::FluentBundle};
use fluent_syntax::ast::Pattern;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, LazyLock, OnceLock};

type Bundle = FluentBundle<Arc<FluentResource>>;

/// A language of documents and messages.
/// ru: Язык документов и сообщений.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    #[default]
    Ru,
    En,
}

impl Language {
    pub fn code(self) -> &'static str {
        match self {
            Language::Ru => "ru",
            Language::En => "en",
        }
    }

    pub fn decimal_mark(self) -> char {
        match self {
            Language::Ru => ',',
            Language::En => '.',
        }
    }
}

macro_rules! built_in {
    ($language:literal) => {
        concat!(
            include_str!(concat!("../../templates/wording/", $language, "/messages.ftl")),
            include_str!(concat!("../../templates/wording/", $language, "/command-messages.ftl")),
            include_str!(concat!("../../templates/wording/", $language, "/document.ftl")),
            include_str!(concat!("../../templates/wording/", $language, "/methods.ftl")),
        )
    };
}

static RUSSIAN: LazyLock<BuiltIn> = LazyLock::new(|| BuiltIn::new(Language::Ru, built_in!("ru")));
static ENGLISH: LazyLock<BuiltIn> = LazyLock::new(|| BuiltIn::new(Language::En, built_in!("en")));

struct BuiltIn {
    entries: Arc<FluentResource>,
    bundle: Bundle,
}

impl BuiltIn {
    fn new(language: Language, source: &str) -> BuiltIn {
        let entries = Arc::new(FluentResource::try_new(source.to_owned()).unwrap_or_else(|(entries, _)| entries));
        BuiltIn { bundle: bundle(language, [entries.clone()]), entries }
    }

    fn of(language: Language) -> &'static BuiltIn {
        match language {
            Language::Ru => &RUSSIAN,
            Language::En => &ENGLISH,
        }
    }
}

/// A later entry replaces an earlier one of its key.
fn bundle(language: Language, resources: impl IntoIterator<Item = Arc<FluentResource>>) -> Bundle {
    let locale: unic_langid::LanguageIdentifier = language.code().parse().unwrap_or_default();
    let mut bundle = FluentBundle::new_concurrent(vec![locale]);
    bundle.set_use_isolating(false);
    if language == Language::Ru {
        bundle.set_formatter(Some(|value, _| match value {
            FluentValue::Number(number) => Some(number.as_string().replace('.', ",")),
            _ => None,
        }));
    }
    resources.into_iter().for_each(|resource| bundle.add_resource_overriding(resource));
    bundle
}

/// Why a message has no text.
#[derive(Clone, Debug, PartialEq)]
pub enum WordingFault {
    NoEntry(String),
    /// The entry of this key names a variable or another entry that is not there.
    Unresolved(String),
}

impl WordingFault {
    pub fn message(&self) -> Message {
        match self {
            WordingFault::NoEntry(key) => msg!("template-no-wording", text = key),
            WordingFault::Unresolved(key) => msg!("template-wording-unfilled", key = key),
        }
    }
}

impl std::fmt::Display for WordingFault {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (WordingFault::NoEntry(key) | WordingFault::Unresolved(key)) = self;
        write!(out, "⟦{key}⟧")
    }
}

impl std::error::Error for WordingFault {}

/// Turns messages into text of one language.
#[derive(Clone)]
pub struct Catalogue {
    pub language: Language,
    own: Option<Arc<Bundle>>,
    /// The kind of document, whose entry `KIND-KEY` takes the place of `KEY`.
    pub document: Option<&'static str>,
    /// The first message that had no text. A document must not be made with it.
    fault: Arc<OnceLock<WordingFault>>,
}

impl Catalogue {
    pub fn new(language: Language) -> Self {
        Catalogue { language, own: None, document: None, fault: Arc::default() }
    }

    /// Lays an organisation's entries over the built-in wording.
    pub fn reworded(language: Language, own: Vec<FluentResource>) -> Self {
        let resources = [BuiltIn::of(language).entries.clone()].into_iter().chain(own.into_iter().map(Arc::new));
        Catalogue { own: Some(Arc::new(bundle(language, resources))), ..Catalogue::new(language) }
    }

    /// The same wording for another document, whose faults are its own.
    pub fn afresh(&self) -> Catalogue {
        Catalogue { own: self.own.clone(), ..Catalogue::new(self.language) }
    }

    pub fn without_own(&self) -> Catalogue {
        Catalogue { document: self.document, ..Catalogue::new(self.language) }
    }

    pub fn built_in_entries(language: Language) -> &'static FluentResource {
        &BuiltIn::of(language).entries
    }

    fn bundle(&self) -> &Bundle {
        self.own.as_deref().unwrap_or_else(|| &BuiltIn::of(self.language).bundle)
    }

    pub fn knows(&self, key: &str) -> bool {
        self.bundle().has_message(key)
    }

    pub fn fault(&self) -> Option<&WordingFault> {
        self.fault.get()
    }

    /// A message without a text shows as `⟦key⟧`, and leaves a [`fault`](Self::fault).
    pub fn text(&self, message: &Message) -> String {
        self.try_text(message).unwrap_or_else(|fault| {
            self.fault.get_or_init(|| fault.clone());
            fault.to_string()
        })
    }

    pub fn try_text(&self, message: &Message) -> Result<String, WordingFault> {
        let special = self.document.and_then(|kind| self.bundle().get_message(&format!("{kind}-{}", message.key)));
        let pattern = special.or_else(|| self.bundle().get_message(&message.key)).and_then(|entry| entry.value());
        self.format(pattern.ok_or_else(|| WordingFault::NoEntry(message.key.to_string()))?, message)
    }

    pub fn hint(&self, message: &Message) -> Option<String> {
        let pattern = self.bundle().get_message(&message.key)?.get_attribute("hint")?.value();
        Some(self.format(pattern, message).unwrap_or_else(|fault| fault.to_string())).filter(|hint| !hint.is_empty())
    }

    fn format(&self, pattern: &Pattern<&str>, message: &Message) -> Result<String, WordingFault> {
        let mut arguments = FluentArgs::new();
        for (name, value) in &message.arguments {
            let text = self.argument(value);
            arguments.set(name.as_ref(), self.number(&text).map_or(FluentValue::from(text), FluentValue::Number));
        }
        let mut errors = Vec::new();
        let text = self.bundle().format_pattern(pattern, Some(&arguments), &mut errors).trim().to_owned();
        if errors.is_empty() { Ok(text) } else { Err(WordingFault::Unresolved(message.key.to_string())) }
    }

    /// The number that a text spells, so that it can choose a plural, if that number would print as the same text.
    fn number(&self, text: &str) -> Option<FluentNumber> {
        const MOST_DIGITS: usize = 15;
        let mark = self.language.decimal_mark();
        let is_plain =
            text.len() <= MOST_DIGITS && text.chars().all(|letter| letter.is_ascii_digit() || letter == mark);
        let spelt = is_plain.then(|| text.replace(mark, "."))?;
        spelt.parse::<FluentNumber>().ok().filter(|number| number.as_string() == spelt)
    }

    fn argument(&self, argument: &Argument) -> String {
        match argument {
            Argument::Text(text) => text.clone(),
            Argument::Message(message) => self.text(message),
            Argument::Number(number) => {
                let short: f64 = format!("{number:.9e}").parse().unwrap_or(*number);
                let plain = short == 0.0 || (1e-9..1e15).contains(&short.abs());
                let text = if plain { short.to_string() } else { format!("{short:e}") };
                text.replace('.', &self.language.decimal_mark().to_string())
            }
            Argument::List(items) => {
                const SHOWN: usize = 40;
                let numbers = matches!(items.first(), Some(Argument::Number(_)));
                let mut texts: Vec<String> = items.iter().take(SHOWN).map(|item| self.argument(item)).collect();
                if items.len() > SHOWN {
                    texts.push(format!("… (+{})", items.len() - SHOWN));
                }
                texts.join(if numbers { "; " } else { ", " })
            }
        }
    }
}
