//! Reads typed keys out of a [`Node`].
//!
//! Serde's `untagged` and `flatten` buffer their input, which loses spans and spellings. In their place:
//! an enum whose variants are named `$scalar`, `$list`, `$map`, `$from` or `$other` picks its variant by the
//! node's shape, and a field whose name starts with `$` reads the same map as its struct.
//! A [`Located`](super::Located) receives the node's span.

use super::values::{LOCATED, MARKED};
use super::{Node, Value};
use crate::diagnostic::{Result, Span, msg};
use serde::de::value::{MapDeserializer, SeqDeserializer, StrDeserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

const SPELT: &str = "$spelt";

/// The schema has passed by now, so this is rare, and all it needs to carry is the place.
#[derive(Debug)]
pub struct Misfit(Option<Span>);

impl std::fmt::Display for Misfit {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("the value does not fit its key")
    }
}

impl std::error::Error for Misfit {}

impl de::Error for Misfit {
    fn custom<T>(_: T) -> Misfit {
        Misfit(None)
    }
}

impl Node {
    pub fn read<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(self).map_err(|Misfit(span)| msg!("schema-invalid").at(span.unwrap_or(self.span)))
    }

    fn placed<T>(&self, result: Result<T, Misfit>) -> Result<T, Misfit> {
        result.map_err(|Misfit(span)| Misfit(span.or(Some(self.span))))
    }
}

impl<'de> IntoDeserializer<'de, Misfit> for &'de Node {
    type Deserializer = Self;
    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {
        $(fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
            let whole = self.number().map(|number| number.rounded_to(0)).filter(|number| number.exponent == 0);
            let whole = whole.and_then(|number| u64::try_from(number.mantissa).ok());
            self.placed(whole.ok_or(Misfit(None)).and_then(|whole| visitor.visit_u64(whole)))
        })*
    };
}

impl<'de> Deserializer<'de> for &'de Node {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.placed(match &self.value {
            Value::Empty => visitor.visit_str(""),
            Value::Text(text) => visitor.visit_str(text),
            Value::List(items) => visitor.visit_seq(SeqDeserializer::new(items.iter())),
            Value::Map(entries) => {
                visitor.visit_map(MapDeserializer::new(entries.iter().map(|(key, node)| (key.as_str(), node))))
            }
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        if self.value == Value::Empty { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.placed(self.flag().ok_or(Misfit(None)).and_then(|flag| visitor.visit_bool(flag)))
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.placed(self.number().ok_or(Misfit(None)).and_then(|number| visitor.visit_f64(number.get())))
    }

    whole_numbers!(deserialize_u8 deserialize_u32 deserialize_u64);

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, Misfit> {
        self.placed(match name {
            LOCATED => visitor.visit_seq(WithSpan { node: self, given: false }),
            MARKED => visitor.visit_newtype_struct(StrDeserializer::new(self.spelling())),
            SPELT => visitor.visit_newtype_struct(self.spelt()).map_err(|_| Misfit(None)),
            _ => visitor.visit_newtype_struct(self),
        })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        let shapes: &[&str] = match &self.value {
            Value::Empty | Value::Text(_) => &["$scalar", "$other"],
            Value::List(_) => &["$list", "$other"],
            Value::Map(_) if self.get("from").is_some() => &["$from", "$map", "$other"],
            Value::Map(_) => &["$map", "$other"],
        };
        self.placed(match shapes.iter().find(|shape| variants.contains(shape)) {
            Some(shape) => {
                let tagged = MapDeserializer::new(std::iter::once((*shape, self)));
                visitor.visit_enum(de::value::MapAccessDeserializer::new(tagged))
            }
            None => visitor.visit_enum(StrDeserializer::new(self.text().unwrap_or_default())),
        })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        let own = self.entries().iter().map(|(key, node)| (key.as_str(), node));
        let shared = fields.iter().filter(|field| field.starts_with('$')).map(|field| (*field, self));
        self.placed(visitor.visit_map(MapDeserializer::new(own.chain(shared))))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u16 f32 char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map
        identifier ignored_any
    }
}

/// Yields the span, then the value.
struct WithSpan<'de> {
    node: &'de Node,
    given: bool,
}

impl<'de> de::SeqAccess<'de> for WithSpan<'de> {
    type Error = Misfit;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Misfit> {
        let Span { file, line, column } = self.node.span;
        match std::mem::replace(&mut self.given, true) {
            false => seed.deserialize(SeqDeserializer::new([file, line, column].into_iter())).map(Some),
            true => seed.deserialize(self.node).map(Some),
        }
    }
}
