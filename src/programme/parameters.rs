//! `$name`: a procedure's parameters, and the values that a job or a journal gives them.
//!
//! A value is put into parsed YAML, so it can never change the structure around it.

use super::{Located, Node, Text, Value, marks};
use crate::diagnostic::{Faults, Language, Result, Span, all, msg, suggestion};
use crate::quantity::{Quantity, Reckoning, Unit};
use crate::source::limits;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::IgnoredAny;

/// A value that differs from one instrument to the next. `$name` stands for it.
/// ru: Значение, которое меняется от прибора к прибору. Подставляется вместо `$name`, где name — имя параметра.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Declared {
    /// What it is, for the protocol.
    /// ru: Наименование параметра для протокола.
    pub title: Option<Text>,
    /// Its unit. The value must then be a number, in this unit or one that converts to it.
    /// ru: Единица параметра. Если она задана, значение должно быть числом в этой единице или в переводимой в неё.
    pub unit: Option<Unit>,
    /// Its value where the job gives none.
    /// ru: Значение параметра, если в файле работы оно не задано.
    #[schemars(with = "Option<serde_json::Value>")]
    default: Option<IgnoredAny>,
    /// The value that `plan` and `check` take for a procedure by itself.
    /// ru: Значение, которое берут команды `plan` и `check`, когда им дана одна методика, без файла работы.
    #[schemars(with = "Option<serde_json::Value>")]
    example: Option<IgnoredAny>,
}

pub struct Parameter {
    pub name: String,
    pub declared: Declared,
    pub value: Node,
    /// The value is made up, since no job has given one.
    pub is_stand_in: bool,
    /// Whether a characteristic takes it as a number or a setting, and not as a finding that its own table shows.
    pub decides: bool,
    /// Whether a `$` takes it anywhere.
    pub is_used: bool,
    /// Where its name is written.
    pub named_at: Span,
    /// The blank cell or key that has left it its default.
    pub blank_at: Option<Span>,
}

/// The keys that hold what was found, and may stay blank until then.
const FINDINGS: [&str; 2] = ["passed", "observed"];
/// A made-up value would be false under these, so a plan leaves them out.
const NOT_MADE_UP: [&str; 6] = ["passed", "date", "received", "valid_until", "digital", "attachments"];

impl Parameter {
    pub fn title(&self) -> &str {
        self.declared.title.as_deref().unwrap_or(&self.name)
    }

    /// The value with the declared unit after it, if it has none of its own.
    fn with_unit(&self, value: &Node) -> Result<Node> {
        let (Some(unit), span) = (&self.declared.unit, value.span) else { return Ok(value.clone()) };
        if let Value::List(items) = &value.value {
            return all(items.iter().map(|item| self.with_unit(item))).map(|items| Node::new(Value::List(items), span));
        }
        let text = value.text().unwrap_or_default();
        let refusal = || msg!("parameter-not-number", name = &self.name, text = text, unit = unit.text()).at(span);
        match Quantity::parse(text).ok_or_else(refusal)?.unit {
            Some(own) => own.conversion_to(unit, Reckoning::Value).map(|_| value.clone()).map_err(|_| refusal()),
            None => Ok(Node::new(Value::Text(format!("{text} {}", unit.text()).trim_end().to_owned()), span)),
        }
    }

    /// As numbers and formulas get it: in the declared unit, if that is a decimal multiple of its own.
    fn marked(&self, text: &str) -> String {
        let Some(unit) = &self.declared.unit else { return marks::mark(text, "") };
        let shifted = Quantity::parse(text).and_then(|own| Some(own.number.shifted(own.unit?.decimal_shift_to(unit)?)));
        let text = shifted.map_or(text.to_owned(), |number| format!("{} {}", number.show(Language::En), unit.text()));
        marks::mark(&text, unit.text())
    }

    /// As a sentence has it.
    fn in_text(&self) -> Option<String> {
        match &self.value.value {
            _ if self.is_stand_in => Some(format!("‹{}›", self.title())),
            Value::Text(text) => Some(text.clone()),
            Value::Empty => Some(String::new()),
            Value::List(_) | Value::Map(_) => None,
        }
    }
}

pub struct Parameters(pub IndexMap<String, Parameter>);

/// What becomes of a parameter that has no value.
#[derive(Clone, Copy, PartialEq)]
pub enum Unset {
    Refused,
    MadeUp,
}

impl Parameters {
    /// `declared` is the key `parameters`. `given` are the values, and `free` the names that need no declaration.
    /// A missing value is reported at `span`.
    pub fn read(
        declared: Option<&Node>,
        given: &[(Located<String>, Node)],
        free: &[&str],
        unset: Unset,
        span: Span,
    ) -> Result<Parameters> {
        let written = declared.map_or(&[][..], Node::entries);
        let undeclared = free.iter().filter(|name| written.iter().all(|(known, _)| known.value != **name));
        let place = |name: &str| given.iter().find(|(own, _)| own.value == name).map_or(span, |(own, _)| own.span);
        let undeclared: Vec<_> =
            undeclared.map(|name| (Located::new(name.to_string(), place(name)), Node::default())).collect();
        let names = || written.iter().chain(&undeclared).map(|(name, _)| name.as_str());

        let mut faults = Faults::default();
        for (name, _) in given.iter().filter(|(name, _)| !names().any(|known| known == name.value)) {
            faults.add(msg!("parameter-unknown", name = &name.value, remedy = suggestion(name, names())).at(name.span));
        }
        let each = written.iter().chain(&undeclared).zip(1..).map(|((name, node), number)| {
            let value = given.iter().find(|(own, _)| own.value == name.value).map(|(_, value)| value);
            read_one(name, node, value, (unset == Unset::MadeUp).then_some(number), span)
                .map(|own| (name.value.clone(), own))
        });
        let parameters = faults.keep(all(each)).unwrap_or_default();
        faults.or(Parameters(parameters.into_iter().collect()))
    }

    /// Puts the values into every text of a programme.
    pub fn fill(&mut self, root: &mut Node) -> Result<()> {
        let (mut filling, Value::Map(entries)) =
            (Filling { parameters: self, faults: Faults::default(), written: 0 }, &mut root.value)
        else {
            return Ok(());
        };
        for (key, node) in entries.iter_mut().filter(|(key, _)| !matches!(key.as_str(), "parameters" | "with" | "each"))
        {
            filling.node(node, key.value == "characteristics");
        }
        filling.faults.or(())
    }
}

/// `made_up` is the number that stands in for a missing value.
fn read_one(
    name: &Located<String>,
    node: &Node,
    given: Option<&Node>,
    made_up: Option<usize>,
    span: Span,
) -> Result<Parameter> {
    if name_at_start(name) != name.value {
        return Err(msg!("not-identifier", name = &name.value).at(name.span));
    }
    let declared: Declared = if node.value == Value::Empty { Declared::default() } else { node.read()? };
    let is_numeric = declared.unit.is_some() || node.get("default").is_some_and(|default| default.number().is_some());
    let filled = given.filter(|value| value.value != Value::Empty).or(node.get("default"));
    // A blank may be a finding that is still to be made, or a text that does not apply. It is no number.
    let value = filled.or(given.filter(|_| !is_numeric && made_up.is_none()));
    let stand_in = made_up
        .map(|number| node.get("example").cloned().unwrap_or(Node::new(Value::Text(number.to_string()), name.span)));

    let mut parameter = Parameter {
        name: name.value.clone(),
        declared,
        value: Node::default(),
        is_stand_in: value.is_none(),
        decides: false,
        is_used: false,
        named_at: name.span,
        blank_at: given.filter(|value| value.value == Value::Empty && filled.is_some()).map(|blank| blank.span),
    };
    let missing = || {
        msg!("parameter-missing", name = &name.value, title = parameter.title())
            .at(given.map_or(span, |blank| blank.span))
    };
    let value = value.or(stand_in.as_ref()).ok_or_else(missing)?;
    if is_numeric
        && parameter.declared.unit.is_none()
        && value.text().is_some_and(|text| Quantity::parse(text).is_none())
    {
        return Err(msg!("number-malformed", text = value.spelling()).at(value.span));
    }
    parameter.value = parameter.with_unit(value)?;
    Ok(parameter)
}

fn name_at_start(text: &str) -> &str {
    let end = text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len());
    if text.starts_with(|letter: char| letter.is_numeric()) { "" } else { &text[..end] }
}

/// The name after a `$`, in braces or not, and the text after it. The name is empty if there is none.
fn reference(after_sign: &str) -> (&str, &str) {
    let braced = after_sign
        .strip_prefix('{')
        .and_then(|rest| rest.split_once('}'))
        .filter(|(name, _)| name_at_start(name) == *name);
    braced.unwrap_or_else(|| after_sign.split_at(name_at_start(after_sign).len()))
}

struct Filling<'a> {
    parameters: &'a mut Parameters,
    faults: Faults,
    /// The bytes that values have added.
    written: usize,
}

fn size(node: &Node) -> usize {
    let inner = node.items().iter().chain(node.entries().iter().map(|(_, inner)| inner));
    64 + node.text().map_or(0, str::len) + inner.map(size).sum::<usize>()
}

impl Filling<'_> {
    fn node(&mut self, node: &mut Node, decides: bool) {
        match &mut node.value {
            Value::List(items) => items.iter_mut().for_each(|item| self.node(item, decides)),
            Value::Map(entries) => {
                entries.retain(|(key, value)| !(NOT_MADE_UP.contains(&key.as_str()) && self.is_made_up(value)));
                for (key, inner) in entries {
                    self.node(inner, decides && !FINDINGS.contains(&key.as_str()));
                }
            }
            Value::Text(text) if text.contains('$') && self.written <= limits::YAML_EXPANDED_BYTES => {
                let filled = self.text(&text.clone(), node.span, decides);
                *node = self.faults.keep(filled).unwrap_or_default();
            }
            _ => {}
        }
    }

    fn is_made_up(&self, node: &Node) -> bool {
        let name = node.text().and_then(|text| text.strip_prefix('$')).map(|rest| reference(rest).0);
        name.and_then(|name| self.parameters.0.get(name)).is_some_and(|parameter| parameter.is_stand_in)
    }

    fn take(&mut self, name: &str, span: Span, decides: bool) -> Result<&Parameter> {
        let known = &mut self.parameters.0;
        let unknown = || msg!("parameter-undeclared", name = name, remedy = suggestion(name, known.keys())).at(span);
        let index = known.get_index_of(name).ok_or_else(unknown)?;
        known[index].decides |= decides;
        known[index].is_used = true;
        self.written += size(&known[index].value);
        if self.written > limits::YAML_EXPANDED_BYTES {
            return Err(msg!("yaml-too-many", limit = limits::YAML_NODES).at(span));
        }
        Ok(&known[index])
    }

    fn text(&mut self, written: &str, span: Span, decides: bool) -> Result<Node> {
        if let Some((name, "")) = written.strip_prefix('$').map(reference).filter(|(name, _)| !name.is_empty()) {
            // A whole value keeps its own place, so that a fault in it is told at the job's line or the journal's cell.
            let parameter = self.take(name, span, decides)?;
            let Some(text) = parameter.value.text().filter(|text| Quantity::parse(text).is_some()) else {
                return Ok(parameter.value.clone());
            };
            let shown = if parameter.is_stand_in && !decides { parameter.in_text() } else { None };
            let (marked, value) = (Some(parameter.marked(text)), Value::Text(shown.unwrap_or(text.to_owned())));
            return Ok(Node { marked, ..Node::new(value, parameter.value.span) });
        }

        let (mut plain, mut marked, mut rest) = (String::new(), String::new(), written);
        while let Some((before, after)) = rest.split_once('$') {
            let (name, beyond) = reference(after);
            [&mut plain, &mut marked].into_iter().for_each(|text| *text += before);
            if name.is_empty() {
                [&mut plain, &mut marked].into_iter().for_each(|text| text.push('$'));
                rest = after.strip_prefix('$').unwrap_or(after);
                continue;
            }
            let parameter = self.take(name, span, decides)?;
            plain += &parameter.in_text().ok_or_else(|| msg!("parameter-not-text", name = name).at(span))?;
            marked += &parameter.marked(parameter.value.spelling());
            // The value has its unit already, so the one in `$upper МПа` is not repeated.
            let unit = parameter.declared.unit.as_ref().filter(|unit| !unit.is_none());
            let after_unit = unit.and_then(|unit| beyond.trim_start().strip_prefix(unit.text()));
            rest = after_unit.filter(|after| !after.starts_with(char::is_alphanumeric)).unwrap_or(beyond);
        }
        let marked = Some(marked + rest).filter(|marked| marks::is_marked(marked));
        Ok(Node { marked, ..Node::new(Value::Text(plain + rest), span) })
    }
}
