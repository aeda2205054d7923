//! Generates schemas from the Rust types, validates a [`Node`] against them, and words what is wrong.

use super::{Bound, DataSheet, Date, Formula, Node, Number, Value, marks};
use crate::diagnostic::{Faults, Language, Message, Result, Span, msg, nearest, suggestion};
use crate::quantity::Unit;
use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Value as Json, json};

pub fn generator() -> SchemaGenerator {
    SchemaSettings::draft07().into_generator()
}

/// Makes a whole schema of `root` and the definitions that `generator` has gathered.
pub fn complete(mut root: Json, mut generator: SchemaGenerator) -> Json {
    root["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    root["definitions"] = Json::Object(generator.take_definitions(false));
    tighten(&mut root);
    root
}

pub fn of<T: JsonSchema>() -> Json {
    let mut generator = generator();
    complete(T::json_schema(&mut generator).to_value(), generator)
}

/// The schema of something that the tool writes. Later versions may add keys, so it forbids none.
pub fn of_output<T: JsonSchema>() -> Json {
    let open = RecursiveTransform(|schema: &mut Schema| {
        if schema.get("additionalProperties") == Some(&json!(false)) {
            schema.remove("additionalProperties");
        }
        // A tag has no field in Rust to carry its description.
        if schema.get("const").is_some() && schema.get("description").is_none() {
            schema.insert("description".into(), "Which of the kinds this is.".into());
        }
    });
    SchemaSettings::draft07()
        .for_serialize()
        .with_transform(open)
        .into_generator()
        .into_root_schema_for::<T>()
        .to_value()
}

/// Leaves each description in one language. A doc comment has the English, and then the Russian after `ru:`.
pub fn in_language(mut schema: Json, language: Language) -> Json {
    fn choose(node: &mut Json, language: Language) {
        if let Some(Json::String(both)) = node.get_mut("description")
            && let Some((english, russian)) = both.split_once("\nru: ")
        {
            *both = if language == Language::Ru { russian.replace('\n', " ") } else { english.to_owned() };
        }
        match node {
            Json::Object(keywords) => keywords.values_mut().for_each(|inner| choose(inner, language)),
            Json::Array(items) => items.iter_mut().for_each(|inner| choose(inner, language)),
            _ => {}
        }
    }
    choose(&mut schema, language);
    schema
}

/// A key that is written must have a value: `limits:` and nothing after it is a slip, not a wish for no limits.
fn tighten(schema: &mut Json) {
    if let Some(keywords) = schema.as_object_mut().filter(|keywords| !keywords.contains_key("$schema")) {
        if let Some(Json::Array(branches)) = keywords.get_mut("anyOf") {
            branches.retain(|branch| *branch != json!({"type": "null"}));
            if let [Json::Object(only)] = branches.as_slice() {
                let only = only.clone();
                keywords.shift_remove("anyOf");
                keywords.extend(only);
            }
        }
        if let Some(Json::Array(types)) = keywords.get_mut("type").filter(|types| types.get(2).is_none()) {
            types.retain(|name| name != "null");
        }
        if keywords
            .get("format")
            .and_then(Json::as_str)
            .is_some_and(|format| format.contains("int") || format == "double")
        {
            keywords.shift_remove("format");
        }
        keywords.shift_remove("default");
    }
    match schema {
        Json::Object(keywords) => {
            for (keyword, inner) in keywords {
                match inner.as_object_mut().filter(|_| keyword == "properties") {
                    // These are the names of keys, of which one may be `default`.
                    Some(properties) => properties.values_mut().for_each(tighten),
                    None => tighten(inner),
                }
            }
        }
        Json::Array(items) => items.iter_mut().for_each(tighten),
        _ => {}
    }
}

fn format_fault(format: &str, marked: &str) -> Option<Message> {
    let text = &marks::plain(marked);
    match format {
        "quantity" => Number::quantity(marked).is_none().then(|| msg!("number-malformed", text = text)),
        "unit" => Unit::parse(text).is_none().then(|| msg!("unit-malformed", text = text)),
        "day" => Date::parse(text).is_none().then(|| msg!("date-malformed", text = text)),
        "data-sheet" => DataSheet::parse(text).err(),
        "bound" => Bound::read(marked, Span::NOWHERE).err(),
        _ => Formula::read(marked, Span::NOWHERE).err(),
    }
}

pub struct Validator {
    schema: Json,
    compiled: Option<jsonschema::Validator>,
}

impl Validator {
    pub fn new(schema: Json) -> Validator {
        let options = ["quantity", "unit", "day", "data-sheet", "bound", "formula"]
            .into_iter()
            .fold(jsonschema::options(), |options, format| {
                options.with_format(format, move |text: &str| format_fault(format, text).is_none())
            });
        Validator { compiled: options.should_validate_formats(true).build(&schema).ok(), schema }
    }

    pub fn check(&self, root: &Node) -> Result<()> {
        let compiled = self.compiled.as_ref().ok_or_else(|| msg!("internal-fault").at(root.span))?;
        let mut faults = Faults::default();
        for error in compiled.iter_errors(&root.instance()).take(200) {
            self.word(&error, root, &mut faults);
        }
        faults.or(())
    }

    /// The schema that holds the keyword which `error` comes from.
    fn holder(&self, error: &ValidationError) -> &Json {
        let path = error.schema_path().as_str();
        path.rsplit_once('/').and_then(|(holder, _)| self.schema.pointer(holder)).unwrap_or(&Json::Null)
    }

    fn keys(&self, error: &ValidationError) -> Vec<&str> {
        self.holder(error)["properties"].as_object().into_iter().flatten().map(|(key, _)| key.as_str()).collect()
    }

    /// What the alternatives of `error` would each have taken, if none suits the kind of value given.
    fn wanted(&self, error: &ValidationError, at: &str) -> Option<Vec<Message>> {
        let holder = self.holder(error);
        match error.kind() {
            _ if error.instance_path().as_str() != at => None,
            Kind::AnyOf { context } => {
                let each = context.iter().map(|branch| branch.iter().find_map(|error| self.wanted(error, at)));
                each.collect::<Option<Vec<_>>>().map(|all| all.concat())
            }
            Kind::Type { .. } if holder.get("enum").is_some() => {
                Some(vec![Message::verbatim(&options(holder).join(", "))])
            }
            Kind::Type { .. } => {
                let first = holder["type"].get(0).unwrap_or(&holder["type"]);
                Some(vec![msg!(format!("kind-{}", holder["format"].as_str().or(first.as_str()).unwrap_or("string")))])
            }
            _ => None,
        }
    }

    fn word(&self, error: &ValidationError, root: &Node, faults: &mut Faults) {
        let path = error.instance_path().as_str();
        let (mut node, mut key) = (root, "");
        for part in path.split('/').skip(1).map(|part| part.replace("~1", "/").replace("~0", "~")) {
            match node.entries().iter().find(|(name, _)| name.value == part) {
                Some((name, inner)) => (key, node) = (name.as_str(), inner),
                None => node = part.parse().ok().and_then(|index: usize| node.items().get(index)).unwrap_or(node),
            }
        }
        let text = node.text().unwrap_or_default();
        let limit = |limit: &Json| limit.as_f64().unwrap_or_default();
        let message = match (error.kind(), self.wanted(error, path)) {
            (_, Some(_)) if node.value == Value::Empty => msg!("schema-empty", key = key),
            (Kind::Type { .. }, Some(_)) if self.holder(error).get("enum").is_some() => return,
            (_, Some(mut wanted)) => {
                wanted.dedup();
                let found = match node.value {
                    Value::List(_) => msg!("kind-array"),
                    Value::Map(_) => msg!("kind-object"),
                    _ => msg!("quoted", text = text),
                };
                msg!("schema-type", key = key, found = found, wanted = wanted)
            }
            (Kind::AnyOf { context }, _) => {
                let suits =
                    |branch: &&Vec<ValidationError>| branch.iter().all(|error| self.wanted(error, path).is_none());
                let strangers = |error: &ValidationError| match error.kind() {
                    Kind::AdditionalProperties { unexpected } => 4 * unexpected.len(),
                    _ => 1,
                };
                let nearest =
                    context.iter().filter(suits).min_by_key(|branch| branch.iter().map(strangers).sum::<usize>());
                return nearest.into_iter().flatten().for_each(|error| self.word(error, root, faults));
            }
            (Kind::AdditionalProperties { unexpected }, _) => {
                for (name, _) in node.entries().iter().filter(|(name, _)| unexpected.contains(name)).take(50) {
                    let remedy = suggestion(name, self.keys(error));
                    faults.add(msg!("schema-unknown-key", key = &name.value, remedy = remedy).at(name.span));
                }
                return;
            }
            (Kind::Required { property }, _) => {
                let (known, wanted) = (self.keys(error), property.as_str().unwrap_or_default());
                // A misspelling of the key has been reported already.
                if node.entries().iter().any(|(name, _)| nearest(name, known.iter().copied()) == Some(wanted)) {
                    return;
                }
                msg!("schema-missing-key", key = wanted)
            }
            (Kind::Enum { .. } | Kind::Constant { .. }, _) => {
                msg!("schema-value", key = key, text = text, remedy = suggestion(text, options(self.holder(error))))
            }
            (Kind::Format { format }, _) => format_fault(format, node.spelling()).unwrap_or(msg!("schema-invalid")),
            (Kind::Minimum { .. } | Kind::Maximum { .. }, _) if path == "/format" => {
                msg!("format-unknown", text = text)
            }
            (Kind::Minimum { limit: least }, _) => msg!("schema-minimum", key = key, limit = limit(least)),
            (Kind::Maximum { limit: most }, _) => msg!("schema-maximum", key = key, limit = limit(most)),
            (Kind::MinItems { limit } | Kind::MinProperties { limit }, _) => {
                msg!("schema-too-few", key = key, limit = *limit as usize)
            }
            (Kind::MaxItems { limit } | Kind::MaxProperties { limit }, _) => {
                msg!("schema-too-many", key = key, limit = *limit as usize)
            }
            _ => msg!("schema-invalid"),
        };
        faults.add(message.at(node.span));
    }
}

fn options(schema: &Json) -> Vec<&str> {
    schema["enum"].as_array().into_iter().flatten().chain([&schema["const"]]).filter_map(Json::as_str).collect()
}
