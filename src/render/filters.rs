//! The filters and functions that templates may use. docs/templates.md describes them.

use super::Template;
use super::escape;
use super::tables::{self, Table};
use crate::diagnostic::{Argument, Catalogue, Language, Message};
use crate::programme::Date;
use crate::quantity::{Decimal, Quantity, Rounding, Unit};
use crate::source::limits;
use crate::worksheet::with_unit;
use minijinja::value::{Kwargs, Serde};
use minijinja::{Environment, Error, ErrorKind, Value};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

/// The project's files that a template has asked for, in order.
pub type Wanted = Arc<Mutex<Vec<String>>>;

fn misuse(detail: String) -> Error {
    Error::new(ErrorKind::InvalidOperation, detail)
}

fn defined(value: &Value) -> Result<&Value, Error> {
    if value.is_undefined() { Err(ErrorKind::UndefinedError.into()) } else { Ok(value) }
}

/// A value as text. One that a block or a macro gave is as it was before it was protected.
fn text(value: &Value) -> Result<String, Error> {
    Ok(if defined(value)?.is_none() { String::new() } else { escape::plain(&value.to_string()) })
}

/// A number of the record, or one that the programme spelt under `extra`.
fn number(value: &Value) -> Result<f64, Error> {
    let spelt = || {
        Quantity::parse(&escape::plain(value.as_str()?))
            .filter(|quantity| quantity.unit.is_none())
            .map(|quantity| quantity.number.get())
    };
    let found = f64::try_from(defined(value)?.clone()).ok().or_else(spelt);
    found.filter(|number| number.is_finite()).ok_or_else(|| misuse(value.to_string()))
}

fn as_typst(value: &Value) -> Value {
    let mut literal = String::new();
    escape::literal(value, 0, &mut literal);
    Value::from_safe_string(literal)
}

/// The path at which Typst finds the `index`-th file that was asked for.
pub fn project_path(index: usize, name: &str) -> String {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    format!(
        "project/{index}.{}",
        extension.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
    )
}

/// What the filters for numbers make of a result that is not determined, such as the SD of one reading.
#[derive(Clone, Copy, PartialEq)]
pub enum Undetermined {
    Error,
    Dash,
}

/// The filters and functions of a Typst template.
pub fn install(environment: &mut Environment, template: &Template, rounding: Rounding, wanted: Wanted) {
    install_shared(environment, &template.words, rounding, Undetermined::Error);
    let (may_break, settings) = (!template.has_code(), &template.settings);
    let digits = tables::digits_across(settings.sheet[0]);
    environment.add_filter("typst", |value: &Value| defined(value).map(as_typst));
    environment.add_filter("table", move |table: Serde<Table<String>>| {
        as_typst(&Value::from(Serde(table.0.for_typst(digits, may_break))))
    });
    environment.add_filter("math", |math: &str| Value::from_safe_string(format!("#maths({});", escape::string(math))));
    let counters = Mutex::new(BTreeMap::<String, u32>::new());
    environment.add_function("next", move |name: String| {
        counters.lock().map_or(0, |mut counters| *counters.entry(name).and_modify(|count| *count += 1).or_insert(1))
    });
    environment.add_function("project_file", move |path: &Value| {
        let path = text(path)?;
        let mut wanted = wanted.lock().map_err(|_| misuse(path.clone()))?;
        let index = wanted.iter().position(|known| *known == path).unwrap_or(wanted.len());
        let literal = format!("\"/{}\"", project_path(index, &path));
        if index == wanted.len() {
            wanted.push(path);
        }
        Ok::<_, Error>(Value::from_safe_string(literal))
    });
}

fn install_numbers(environment: &mut Environment, language: Language, rounding: Rounding, undetermined: Undetermined) {
    let unit = |text: Option<&str>| Unit::named(&escape::plain(text.unwrap_or_default()));
    let shown = move |value: &Value, show: &dyn Fn(f64) -> String| match value.is_none()
        && undetermined == Undetermined::Dash
    {
        true => Ok("—".to_owned()),
        false => number(value).map(show),
    };
    let significant = move |number: f64, digits: Option<usize>| {
        Decimal::significant(number, digits.unwrap_or(6).clamp(1, 15)).show(language)
    };
    environment.add_filter("number", move |value: &Value, digits: Option<usize>| {
        shown(value, &|own| significant(own, digits))
    });
    environment.add_filter("fixed", move |value: &Value, decimals: u8| {
        shown(value, &|own| Decimal::from_f64(own, 15).rounded_to(-i32::from(decimals)).show(language))
    });
    environment.add_filter("quantity", move |value: &Value, name: Option<&str>, digits: Option<usize>| {
        shown(value, &|own| with_unit(significant(own, digits), &unit(name)))
    });
    environment.add_filter("error", move |value: &Value, name: Option<&str>| {
        shown(value, &|own| with_unit(rounding.error(own).show(language), &unit(name)))
    });
    environment.add_filter("plus_minus", move |value: &Value, error: &Value, name: Option<&str>| {
        let (value, error) = rounding.result(number(value)?, number(error)?);
        let (both, unit) = (format!("{} ± {}", value.show(language), error.show(language)), unit(name));
        Ok::<_, Error>(if unit.is_none() { both } else { with_unit(format!("({both})"), &unit) })
    });
}

/// Those that give plain text, and so serve a Word form too.
pub fn install_shared(
    environment: &mut Environment,
    words: &Catalogue,
    rounding: Rounding,
    undetermined: Undetermined,
) {
    let (language, catalogue) = (words.language, words.clone());
    protect_built_ins(environment);
    install_numbers(environment, language, rounding, undetermined);
    environment.add_filter("verdict", move |verdict: &Value| {
        let key = format!("verdict-{}", text(verdict)?);
        catalogue.try_text(&crate::diagnostic::msg!(key.clone())).map_err(|_| misuse(key))
    });
    let catalogue = words.clone();
    environment.add_filter("date", move |value: &Value, style: Option<&str>| {
        let text = text(value)?;
        Ok::<_, Error>(match (Date::parse(&text), style) {
            (Some(Date(date)), Some("long")) => {
                let month = crate::diagnostic::msg!(format!("month-{}", date.month()));
                catalogue.text(&crate::diagnostic::msg!(
                    "long-date",
                    day = date.day().to_string(),
                    month = month,
                    year = date.year().to_string()
                ))
            }
            (Some(date), _) => date.show(language),
            (None, _) => text,
        })
    });
    let catalogue = words.clone();
    environment.add_function("t", move |key: &str, given: Kwargs| {
        let key = escape::plain(key);
        let argument = |name: &str| {
            let value = given.get::<Value>(name)?;
            let text = escape::plain(&defined(&value)?.to_string());
            let text = if value.is_number() { text.replace('.', &language.decimal_mark().to_string()) } else { text };
            Ok((name.to_owned().into(), Argument::Text(text)))
        };
        let arguments = given.args().map(argument).collect::<Result<_, Error>>()?;
        catalogue
            .try_text(&Message { key: key.clone().into(), arguments })
            .map_err(|fault| misuse(key).with_source(fault))
    });
}

/// The two filters of minijinja that must know of stand-ins.
fn protect_built_ins(environment: &mut Environment) {
    // Its own `tojson` is safe only for HTML.
    environment.add_filter("tojson", |value: &Value, indent: Option<Value>, options: Kwargs| {
        let json = minijinja::filters::tojson(value, indent, options)?;
        Ok::<_, Error>(Value::from_safe_string(escape::json(&json.to_string())))
    });
    environment.add_filter("replace", |value: &Value, old: &Value, new: &Value, count: Option<i64>| {
        let is_source = [value, old, new].iter().any(|part| part.is_safe());
        let spelt = |part: &Value| {
            let text = defined(part)?.to_string();
            Ok::<_, Error>(if is_source && !part.is_safe() { escape::protected(&text) } else { text })
        };
        let (whole, old, new) = (spelt(value)?, defined(old)?.to_string(), spelt(new)?);
        let count = count.and_then(|count| usize::try_from(count).ok()).unwrap_or(usize::MAX);
        if escape::plain(&whole).matches(&escape::plain(&old)).take(count).count().saturating_mul(new.len())
            > limits::TEMPLATE_OUTPUT_BYTES
        {
            return Err(Error::from(ErrorKind::OutOfFuel));
        }
        let replaced = escape::replace(&whole, &old, &new, count);
        Ok(if is_source { Value::from_safe_string(replaced) } else { Value::from(replaced) })
    });
}
