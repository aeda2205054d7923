//! The Fluent catalogues in `templates/wording/`, with an organisation's own wording on top.

use super::{Argument, Message};
use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, LazyLock};

type Bundle = FluentBundle<FluentResource>;

/// A language of documents and messages.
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

static RUSSIAN: LazyLock<Bundle> = LazyLock::new(|| bundle(Language::Ru, lenient(built_in!("ru"))));
static ENGLISH: LazyLock<Bundle> = LazyLock::new(|| bundle(Language::En, lenient(built_in!("en"))));

fn lenient(source: &str) -> FluentResource {
    FluentResource::try_new(source.to_owned()).unwrap_or_else(|(resource, _)| resource)
}

fn bundle(language: Language, resource: FluentResource) -> Bundle {
    let locale: unic_langid::LanguageIdentifier = language.code().parse().unwrap_or_default();
    let mut bundle = FluentBundle::new_concurrent(vec![locale]);
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(resource);
    bundle
}

/// Turns messages into text of one language.
#[derive(Clone)]
pub struct Catalogue {
    pub language: Language,
    own: Option<Arc<Bundle>>,
}

impl Catalogue {
    pub fn new(language: Language) -> Self {
        Catalogue { language, own: None }
    }

    /// Lays `source` over the built-in wording. The error is the byte offset of a malformed entry.
    pub fn reworded(language: Language, source: &str) -> Result<Self, usize> {
        let resource = FluentResource::try_new(source.to_owned())
            .map_err(|(_, errors)| errors.first().map_or(0, |error| error.pos.start))?;
        Ok(Catalogue { language, own: Some(Arc::new(bundle(language, resource))) })
    }

    fn bundle_with(&self, key: &str) -> Option<&Bundle> {
        let built_in: &Bundle = match self.language {
            Language::Ru => &RUSSIAN,
            Language::En => &ENGLISH,
        };
        self.own.as_deref().into_iter().chain([built_in]).find(|bundle| bundle.has_message(key))
    }

    pub fn knows(&self, key: &str) -> bool {
        self.bundle_with(key).is_some()
    }

    /// A key without an entry shows as `⟦key⟧`, which the tests look for.
    pub fn text(&self, message: &Message) -> String {
        self.format(message, false).unwrap_or_else(|| format!("⟦{}⟧", message.key))
    }

    pub fn hint(&self, message: &Message) -> Option<String> {
        self.format(message, true).filter(|hint| !hint.is_empty())
    }

    fn format(&self, message: &Message, hint: bool) -> Option<String> {
        let bundle = self.bundle_with(&message.key)?;
        let entry = bundle.get_message(&message.key)?;
        let pattern = if hint { entry.get_attribute("hint")?.value() } else { entry.value()? };
        let mut arguments = FluentArgs::new();
        for (name, value) in &message.arguments {
            arguments.set(name.as_ref(), self.argument(value));
        }
        let mut errors = Vec::new();
        let text = bundle.format_pattern(pattern, Some(&arguments), &mut errors).trim().to_owned();
        Some(if errors.is_empty() { text } else { format!("⟦{text}⟧") })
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
