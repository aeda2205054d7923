//! Reads YAML through `serde_yaml`, which is no longer maintained. Only this module and `anchors` know it.
//!
//! A document is read twice. The first pass learns its shape and enforces the limits. The second asks for
//! every scalar as a string, which gives its own spelling (`007`, `1.10`, `no`) as a slice of the source,
//! and so its position.

use super::{Located, Node, Value, anchors, traps};
use crate::diagnostic::{Faults, Message, Result, Span, all, msg};
use crate::source::{Files, Role, limits};
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use std::cell::{Cell, RefCell};
use std::fmt;

enum Shape {
    Empty,
    Scalar,
    List(Vec<Shape>),
    Map(Vec<Shape>),
}

#[derive(Default)]
struct Budget {
    nodes: Cell<usize>,
    bytes: Cell<usize>,
    refusal: RefCell<Option<Message>>,
}

#[derive(Clone, Copy)]
struct Survey<'a> {
    budget: &'a Budget,
    depth: usize,
}

impl Survey<'_> {
    fn refuse<T, E: de::Error>(self, message: Message) -> Result<T, E> {
        self.budget.refusal.replace(Some(message));
        Err(E::custom(""))
    }

    fn spend<E: de::Error>(self, shape: Shape, bytes: usize) -> Result<Shape, E> {
        self.budget.nodes.update(|nodes| nodes + 1);
        self.budget.bytes.update(|spent| spent + bytes);
        if self.budget.nodes.get() > limits::YAML_NODES || self.budget.bytes.get() > limits::YAML_EXPANDED_BYTES {
            return self.refuse(too_many());
        }
        Ok(shape)
    }

    fn inner<E: de::Error>(self) -> Result<Self, E> {
        if self.depth < limits::YAML_DEPTH {
            Ok(Survey { depth: self.depth + 1, ..self })
        } else {
            self.refuse(too_deep())
        }
    }
}

fn too_many() -> Message {
    msg!("yaml-too-many", limit = limits::YAML_NODES)
}

fn too_deep() -> Message {
    msg!("yaml-too-deep", limit = limits::YAML_DEPTH)
}

impl<'de> DeserializeSeed<'de> for Survey<'_> {
    type Value = Shape;
    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Shape, D::Error> {
        source.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident: $kind:ty),*) => {
        $(fn $method<E: de::Error>(self, _: $kind) -> Result<Shape, E> {
            self.spend(Shape::Scalar, 0)
        })*
    };
}

impl<'de> Visitor<'de> for Survey<'_> {
    type Value = Shape;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("YAML")
    }

    scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Shape, E> {
        self.spend(Shape::Scalar, text.len())
    }

    fn visit_unit<E: de::Error>(self) -> Result<Shape, E> {
        self.spend(Shape::Empty, 0)
    }

    fn visit_none<E: de::Error>(self) -> Result<Shape, E> {
        self.visit_unit()
    }

    fn visit_enum<A: de::EnumAccess<'de>>(self, _: A) -> Result<Shape, A::Error> {
        self.refuse(msg!("yaml-tag"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Shape, A::Error> {
        let (inner, mut items) = (self.inner()?, Vec::new());
        while let Some(item) = list.next_element_seed(inner)? {
            items.push(item);
        }
        self.spend(Shape::List(items), 0)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Shape, A::Error> {
        let (inner, mut values) = (self.inner()?, Vec::new());
        while let Some(key) = map.next_key_seed(inner)? {
            if matches!(key, Shape::List(_) | Shape::Map(_)) {
                return self.refuse(msg!("yaml-quote"));
            }
            values.push(map.next_value_seed(inner)?);
        }
        self.spend(Shape::Map(values), 0)
    }
}

/// The source text, which turns slices of itself into spans.
pub(super) struct Source<'a> {
    text: &'a str,
    file: u32,
    line_starts: Vec<usize>,
    /// The last place found, so that a long line is not counted from its start for every value.
    last: Cell<(usize, Span)>,
    faults: RefCell<Faults>,
}

impl<'a> Source<'a> {
    fn new(text: &'a str, file: u32) -> Self {
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Source { text, file, line_starts, last: Cell::default(), faults: RefCell::default() }
    }

    fn span(&self, offset: usize) -> Span {
        let line = self.line_starts.partition_point(|start| *start <= offset);
        let (from, before) = match self.last.get() {
            (at, span) if span.line as usize == line && at <= offset => (at, span.column),
            _ => (self.line_starts[line - 1], 1),
        };
        let column = before + self.text.get(from..offset).map_or(0, |text| text.chars().count() as u32);
        let span = Span { file: self.file, line: line as u32, column };
        self.last.set((offset, span));
        span
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    source: &'a Source<'a>,
    shape: &'a Shape,
    /// The key above, whose place serves a value that has none of its own.
    key: &'a Located<String>,
}

/// A node and, for a scalar that stands in the source as it is, its offset there.
type Read = (Node, Option<usize>);

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Read;
    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Read, D::Error> {
        match self.shape {
            Shape::Scalar => source.deserialize_str(self),
            _ => source.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Read;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("YAML")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Read, E> {
        Ok((Node::new(Value::Empty, self.key.span), None))
    }

    fn visit_none<E: de::Error>(self) -> Result<Read, E> {
        self.visit_unit()
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Read, E> {
        Ok((Node::new(Value::Text(text.trim().to_owned()), self.key.span), None))
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Read, E> {
        let offset = text.as_ptr().addr().checked_sub(self.source.text.as_ptr().addr());
        let offset = offset.filter(|offset| *offset <= self.source.text.len());
        let span = offset.map_or(self.key.span, |offset| self.source.span(offset));
        Ok((Node::new(Value::Text(text.trim().to_owned()), span), offset))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Read, A::Error> {
        let Shape::List(shapes) = self.shape else { return Err(de::Error::custom("")) };
        let mut items = Vec::new();
        for shape in shapes {
            items.extend(list.next_element_seed(Reader { shape, ..self })?);
        }
        if let Err(fault) = traps::split_list(self.source.text, self.key, &items) {
            self.source.faults.borrow_mut().add(fault);
        }
        let span = items.first().map_or(self.key.span, |(first, _)| first.span);
        Ok((Node::new(Value::List(items.into_iter().map(|(node, _)| node).collect()), span), None))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Read, A::Error> {
        let Shape::Map(shapes) = self.shape else { return Err(de::Error::custom("")) };
        let mut entries: Vec<(Located<String>, Node)> = Vec::new();
        for shape in shapes {
            let Some((key, offset)) = map.next_key_seed(Reader { shape: &Shape::Scalar, ..self })? else { break };
            let key = Located { value: key.text().unwrap_or_default().to_owned(), span: key.span };
            let (node, _) = map.next_value_seed(Reader { shape, key: &key, ..self })?;
            match traps::split_value(self.source.text, entries.last(), (&key, offset), &node) {
                Ok(()) => entries.push((key, node)),
                Err(fault) => self.source.faults.borrow_mut().add(fault),
            }
        }
        let span = entries.first().map_or(self.key.span, |(first, _)| first.span);
        let entries = merged(entries, &mut self.source.faults.borrow_mut());
        Ok((Node::new(Value::Map(entries), span), None))
    }
}

/// Refuses a key given twice, and takes in the keys of `<<` that the map does not set itself.
fn merged(written: Vec<(Located<String>, Node)>, faults: &mut Faults) -> Vec<(Located<String>, Node)> {
    let (mut entries, mut inherited) = (Vec::new(), Vec::new());
    let mut seen = std::collections::BTreeMap::new();
    for (key, node) in written {
        if let Some(first) = seen.insert(key.value.clone(), key.span) {
            faults.add(msg!("yaml-duplicate", key = &key.value, line = first.line as usize).at(key.span));
        } else if key.value != "<<" {
            entries.push((key, node));
        } else {
            for parent in if let Value::List(parents) = node.value { parents } else { vec![node] } {
                match parent.value {
                    Value::Map(more) => inherited.extend(more),
                    _ => faults.add(msg!("yaml-merge").at(key.span)),
                }
            }
        }
    }
    entries.extend(inherited.into_iter().filter(|(key, _)| seen.insert(key.value.clone(), key.span).is_none()));
    entries
}

/// Refuses what the parser would be slow on, or could not place.
fn screen(source: &Source) -> Result<()> {
    let text = source.text;
    if text.len() > limits::YAML_BYTES {
        return Err(msg!("yaml-too-large", limit = limits::YAML_BYTES / limits::MEGABYTE).at(source.span(0)));
    }
    // The parser's time grows with the square of the depth of brackets, so count them before it starts.
    let mut open = 0usize;
    for (offset, byte) in text.bytes().enumerate() {
        open =
            (open + usize::from(matches!(byte, b'[' | b'{'))).saturating_sub(usize::from(matches!(byte, b']' | b'}')));
        if open > 8 * limits::YAML_DEPTH {
            return Err(too_deep().at(source.span(offset)));
        }
    }
    let unprintable = |letter: char| {
        letter.is_control() && !matches!(letter, '\t' | '\n' | '\r' | '\u{85}')
            || matches!(letter, '\u{fffe}' | '\u{ffff}')
    };
    let found = text.char_indices().filter(|(_, letter)| unprintable(*letter)).take(10);
    let each = found.map(|(offset, letter)| {
        Err(msg!("yaml-control", code = format!("U+{:04X}", letter as u32)).at(source.span(offset)))
    });
    all::<()>(each).map(drop)
}

/// The tree, and the faults that did not stop it from being read.
pub fn parse(written: &str, file: u32) -> Result<(Node, Faults)> {
    let source = Source::new(written, file);
    screen(&source)?;
    match anchors::made_unique(written) {
        Ok(text) => read_tree(&Source::new(&text, file)),
        // A fault of syntax is the likelier cause.
        Err(anchor) => {
            read_tree(&source).and(Err(msg!("yaml-anchor-twice", name = anchor.name).at(source.span(anchor.offset))))
        }
    }
}

fn read_tree(source: &Source) -> Result<(Node, Faults)> {
    let (text, start, budget) = (source.text, source.span(0), Budget::default());
    let refused = |error: serde_yaml::Error| {
        // The parser's own count of lines takes in U+2028, which no editor does.
        let span = error.location().map(|at| source.span(at.index().min(text.len())));
        match (budget.refusal.take(), span) {
            (Some(message), _) => message.at(span.unwrap_or(start)),
            (None, None) if text.contains('*') && budget.nodes.get() > 1000 => too_many().at(start),
            (None, _) => traps::syntax(text, source.file, span),
        }
    };
    let shape = Survey { budget: &budget, depth: 0 }.deserialize(serde_yaml::Deserializer::from_str(text));
    let reader = Reader { source, shape: &shape.map_err(refused)?, key: &Located::new(String::new(), start) };
    let (node, _) = reader.deserialize(serde_yaml::Deserializer::from_str(text)).map_err(refused)?;
    Ok((node, source.faults.take()))
}

/// Reads and parses a file of the project.
pub fn read(files: &Files, name: &str, role: Role, named_at: Span) -> Result<(Node, Faults)> {
    let (text, file, encoding) = files.text(name, &files.read(name, role, named_at)?, None)?;
    files.note_reading(name, Message::verbatim(encoding));
    parse(&traps::with_plain_spaces(&text), file)
}
