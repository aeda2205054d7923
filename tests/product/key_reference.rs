//! The reference of keys, which is generated from the schema in each language.

use crate::schemas::assert_current;
use crate::support::Project;
use serde_json::Value;
use std::fmt::Write;

const OPENING: &str = "# Keys\n\nGenerated from `schemas/programme.schema.json`. Required keys are bold.\n";
const HEADING: &str = "| Key | Takes | Meaning |\n|---|---|---|";
const RUSSIAN: [(&str, &str); 15] = [
    (
        OPENING,
        "# Справочник ключей\n\nСоставлен по `schemas/ru/programme.schema.json`. Обязательные ключи выделены жирным.\n\
         Раздел Programme описывает верхний уровень программы, а Characteristic — ключи любой характеристики.\n",
    ),
    (HEADING, "| Ключ | Что пишут | Смысл |\n|---|---|---|"),
    ("No keys of its own.", "Своих ключей нет."),
    ("Method", "Метод"),
    ("list of", "список"),
    ("map of", "пары «имя: значение»"),
    ("map", "пары «имя: значение»"),
    ("text", "текст"),
    ("number", "число"),
    ("integer", "целое число"),
    ("boolean", "`true` или `false`"),
    ("date", "дата"),
    ("unit", "единица"),
    ("formula", "формула"),
    ("null", "null"),
];

/// The page's own words, in the language of this code.
struct Words(&'static str);

impl Words {
    fn of(&self, english: &str) -> String {
        let russian = || RUSSIAN.iter().find(|(known, _)| *known == english).unwrap_or_else(|| panic!("{english}")).1;
        if self.0 == "ru" { russian() } else { english }.to_owned()
    }
}

/// The map that a definition is, or has among its forms.
fn map_of(node: &Value) -> Option<&Value> {
    [node].into_iter().chain(node["anyOf"].as_array().into_iter().flatten()).find(|own| own["properties"].is_object())
}

/// What a key takes, in words, with links to the maps that have a table of their own.
fn takes(node: &Value, definitions: &Value, words: &Words) -> String {
    let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let join = |parts: Vec<String>| {
        let distinct: indexmap::IndexSet<String> = parts.into_iter().filter(|part| part != "null").collect();
        Vec::from_iter(distinct).join(", ")
    };
    if let Some(name) = node["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
        return match name {
            "Text" | "Number" | "Date" | "Unit" | "Formula" => words.of(&name.to_lowercase()),
            "Limit" => format!("[Limit](#limit), {}", words.of("text")),
            _ if definitions[name]["properties"].is_object() => format!("[{name}](#{})", name.to_lowercase()),
            _ => takes(&definitions[name], definitions, words),
        };
    }
    if let Some(words) = node["enum"].as_array() {
        return join(words.iter().map(|word| format!("`{}`", text(word).replace('|', "\\|"))).collect());
    }
    if let Some(choices) = node["anyOf"].as_array().or(node["oneOf"].as_array()) {
        return join(choices.iter().map(|choice| takes(choice, definitions, words)).collect());
    }
    let kinds = node["type"].as_array().cloned().unwrap_or(vec![node["type"].clone()]);
    let each = kinds.iter().map(|kind| match text(kind).as_str() {
        "array" if node["items"]["allOf"].is_array() => {
            format!("{} [Characteristic](#characteristic)", words.of("list of"))
        }
        "array" => format!("{} ({})", words.of("list of"), takes(&node["items"], definitions, words)),
        "object" if node["additionalProperties"].is_object() => {
            format!("{} ({})", words.of("map of"), takes(&node["additionalProperties"], definitions, words))
        }
        "object" => words.of("map"),
        "string" => words.of("text"),
        other => words.of(other),
    });
    join(each.collect())
}

fn page(words: &Words) -> String {
    let schema: Value =
        serde_json::from_str(&Project::new().run(&format!("schema --lang {}", words.0)).ends(0).out).unwrap();
    let definitions = &schema["definitions"];
    let maps = || definitions.as_object().unwrap().iter().filter_map(|(name, node)| Some((name, map_of(node)?)));
    let methods = || maps().filter(|(name, _)| name.starts_with("method-"));
    let common = |key: &str| methods().all(|(_, method)| method["properties"][key].is_object());
    let mut page = words.of(OPENING);
    let mut table = |title: &str, node: &Value, wanted: &dyn Fn(&str) -> bool| {
        let keys: Vec<_> = node["properties"].as_object().unwrap().iter().filter(|(key, _)| wanted(key)).collect();
        let heading = words.of(if keys.is_empty() { "No keys of its own." } else { HEADING });
        writeln!(page, "\n## {title}\n\n{heading}").unwrap();
        for (key, about) in keys {
            let bold = if node["required"].as_array().is_some_and(|all| all.contains(&key.as_str().into())) {
                "**"
            } else {
                ""
            };
            let meaning = about["description"].as_str().unwrap().replace('\n', " ").replace('|', "\\|");
            writeln!(page, "| {bold}`{key}`{bold} | {} | {meaning} |", takes(about, definitions, words)).unwrap();
        }
    };
    table("Programme", &schema, &|_| true);
    table("Characteristic", &definitions["method-error"], &common);
    methods().for_each(|(name, node)| {
        table(&format!("{} `{}`", words.of("Method"), &name["method-".len()..]), node, &|key| !common(key))
    });
    maps().filter(|(name, _)| !name.starts_with("method-")).for_each(|(name, node)| table(name, node, &|_| true));
    page
}

#[test]
fn the_key_reference_is_current_in_both_languages() {
    assert_current("docs/keys.md", &page(&Words("en")));
    assert_current("docs/ru/keys.md", &page(&Words("ru")));
}
