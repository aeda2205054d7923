//! Gives each anchor a name of its own before `serde_yaml` reads the text.
//!
//! That crate numbers an anchor by how many names it has seen. Once a name is defined twice, the next anchor gets the same
//! number, and an alias takes that later, unrelated value. New names keep their lengths, so that no position moves.

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

const ALPHABET: &[u8; 64] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";

/// `&name` or `*name` in the text. It may as well be inside a comment or a formula.
#[derive(Clone, Copy)]
pub struct Mention<'a> {
    /// That of the sign.
    pub offset: usize,
    pub name: &'a str,
    is_anchor: bool,
}

fn mentions(text: &str) -> Vec<Mention<'_>> {
    let opens_a_node = |offset: usize| {
        text[..offset].chars().next_back().is_none_or(|before| before.is_whitespace() || "[{,:?".contains(before))
    };
    let each = text.match_indices(['&', '*']).filter(|(offset, _)| opens_a_node(*offset)).map(|(offset, sign)| {
        let length = text[offset + 1..].bytes().take_while(|byte| ALPHABET.contains(byte)).count();
        Mention { offset, name: &text[offset + 1..][..length], is_anchor: sign == "&" }
    });
    each.filter(|mention| !mention.name.is_empty()).collect()
}

/// The mentions that the parser takes for anchors and aliases. Each is turned into a tag, which it reports.
fn real<'a>(text: &str, mentions: &[Mention<'a>]) -> Option<Vec<Mention<'a>>> {
    let (mut tagged, mut copied) = (String::new(), 0);
    for (index, mention) in mentions.iter().enumerate() {
        tagged += &format!("{}!m{index} {}", &text[copied..mention.offset], if mention.is_anchor { "" } else { "x" });
        copied = mention.offset + 1 + mention.name.len();
    }
    tagged += &text[copied..];
    // A node has one tag, so the text's own must go.
    let own_tags = ["!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq"];
    let tagged = own_tags.iter().fold(tagged, |text, tag| text.replace(&format!("{tag} "), "").replace(tag, ""));
    let found = RefCell::default();
    Tags(&found).deserialize(serde_yaml::Deserializer::from_str(&tagged)).ok()?;
    found.take().into_iter().map(|index| mentions.get(index).copied()).collect()
}

/// The text with no anchor defined twice. The error is a repeated anchor that could not be renamed.
pub fn made_unique(text: &str) -> Result<Cow<'_, str>, Mention<'_>> {
    let (mentions, mut defined) = (mentions(text), BTreeSet::new());
    let Some(repeated) = mentions.iter().find(|mention| mention.is_anchor && !defined.insert(mention.name)) else {
        return Ok(text.into());
    };
    let taken: BTreeSet<&str> = mentions.iter().map(|mention| mention.name).collect();
    let mut spare = BTreeMap::new();
    let (mut renamed, mut latest) = (text.to_owned(), BTreeMap::<&str, String>::new());
    for mention in real(text, &mentions).ok_or(*repeated)? {
        let length = mention.name.len();
        if mention.is_anchor {
            let mut unused =
                spare.entry(length).or_insert_with(|| names(length)).filter(|name| !taken.contains(&**name));
            let own =
                if latest.contains_key(mention.name) { unused.next().ok_or(mention)? } else { mention.name.into() };
            latest.insert(mention.name, own);
        }
        if let Some(own) = latest.get(mention.name) {
            renamed.replace_range(mention.offset + 1..=mention.offset + length, own);
        }
    }
    Ok(renamed.into())
}

/// The names of one length. Four letters give more than a file can hold.
fn names(length: usize) -> impl Iterator<Item = String> {
    (0..1usize << (6 * length.min(4)))
        .map(move |number| (0..length).map(|place| char::from(ALPHABET[number >> (6 * place.min(4)) & 63])).collect())
}

/// Gathers the numbers of the tags that [`real`] wrote.
#[derive(Clone, Copy)]
struct Tags<'a>(&'a RefCell<BTreeSet<usize>>);

impl<'de> DeserializeSeed<'de> for Tags<'_> {
    type Value = ();
    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        source.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident($($kind:ty)?)),*) => {
        $(fn $method<E: de::Error>(self $(, _: $kind)?) -> Result<(), E> {
            Ok(())
        })*
    };
}

impl<'de> Visitor<'de> for Tags<'_> {
    type Value = ();

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("YAML")
    }

    scalars!(visit_unit(), visit_none(), visit_bool(bool), visit_str(&str), visit_f64(f64));
    scalars!(visit_i64(i64), visit_u64(u64), visit_i128(i128), visit_u128(u128));

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        let (tag, value): (String, _) = tagged.variant()?;
        self.0.borrow_mut().extend(tag.strip_prefix('m').and_then(|index| index.parse::<usize>().ok()));
        value.newtype_variant_seed(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while map.next_entry_seed(self, self)?.is_some() {}
        Ok(())
    }
}
