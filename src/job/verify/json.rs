//! Holds an attached record against the recomputed one.

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value as Json;
use std::collections::BTreeSet;

/// Two builds may differ in a figure's last digits, and a fit carries that up to about the tenth.
/// A protocol prints six.
const NOISE: f64 = 1e-9;

pub fn is_noise(a: &Json, b: &Json) -> bool {
    a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= NOISE * a.abs().max(b.abs()))
}

/// Whether two values are the same in all but the last digits of their numbers.
pub fn agree(stored: &Json, fresh: &Json) -> bool {
    match (stored, fresh) {
        (Json::Array(stored), Json::Array(fresh)) => {
            stored.len() == fresh.len() && stored.iter().zip(fresh).all(|(stored, fresh)| agree(stored, fresh))
        }
        (Json::Object(stored), Json::Object(fresh)) => {
            let agrees = |(key, stored)| fresh.get(key).is_some_and(|fresh| agree(stored, fresh));
            stored.len() == fresh.len() && stored.iter().all(agrees)
        }
        _ => stored == fresh || is_noise(stored, fresh),
    }
}

/// Whether this is JSON with no key given twice. Of two, we would read the last, and a person the first.
pub fn is_unambiguous(bytes: &[u8]) -> bool {
    serde_json::from_slice::<Unambiguous>(bytes).is_ok()
}

struct Unambiguous;

impl<'de> Deserialize<'de> for Unambiguous {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_any(Unambiguous)
    }
}

macro_rules! scalars {
    ($($method:ident($($kind:ty)?)),*) => {
        $(fn $method<E: de::Error>(self $(, _: $kind)?) -> Result<Self, E> {
            Ok(self)
        })*
    };
}

impl<'de> Visitor<'de> for Unambiguous {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("JSON")
    }

    scalars!(visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self, A::Error> {
        while list.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        let mut keys = BTreeSet::new();
        while let Some((key, Unambiguous)) = map.next_entry::<String, Self>()? {
            if !keys.insert(key) {
                return Err(de::Error::custom("a key is given twice"));
            }
        }
        Ok(self)
    }
}
