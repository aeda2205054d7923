//! XML as a tree. Every text and attribute is escaped in one place, when the tree is written.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;

/// Word itself nests a text box in a table in a header some thirty deep.
const DEEPEST: usize = 200;
const MOST_ELEMENTS: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Xml {
    Element(Element),
    Text(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Element {
    /// With its prefix: `w:p`.
    pub name: Cow<'static, str>,
    pub attributes: Vec<(Cow<'static, str>, String)>,
    pub children: Vec<Xml>,
}

pub fn element(name: &'static str) -> Element {
    Element { name: name.into(), ..Element::default() }
}

/// A property of Word's or of an equation's, whose value is its attribute `val`.
pub fn property(name: &'static str, value: impl ToString) -> Element {
    element(name).set(if name.starts_with("m:") { "m:val" } else { "w:val" }, value)
}

impl Element {
    pub fn set(mut self, name: &'static str, value: impl ToString) -> Element {
        self.assign(name, value);
        self
    }

    pub fn assign(&mut self, name: &'static str, value: impl ToString) {
        match self.attributes.iter_mut().find(|(known, _)| known == name) {
            Some((_, old)) => *old = value.to_string(),
            None => self.attributes.push((name.into(), value.to_string())),
        }
    }

    pub fn with(self, child: Element) -> Element {
        self.with_all([child])
    }

    pub fn with_all(mut self, children: impl IntoIterator<Item = Element>) -> Element {
        self.children.extend(children.into_iter().map(Xml::Element));
        self
    }

    pub fn with_text(mut self, text: &str) -> Element {
        self.children.push(Xml::Text(text.to_owned()));
        self
    }

    pub fn push(&mut self, child: Element) {
        self.children.push(Xml::Element(child));
    }

    /// The same element with nothing inside.
    pub fn shell(&self) -> Element {
        Element { name: self.name.clone(), attributes: self.attributes.clone(), children: Vec::new() }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    pub fn elements(&self) -> impl DoubleEndedIterator<Item = &Element> {
        self.children.iter().filter_map(|child| if let Xml::Element(inner) = child { Some(inner) } else { None })
    }

    /// The first element at the end of this path of names.
    pub fn find(&self, path: &[&str]) -> Option<&Element> {
        path.iter().try_fold(self, |outer, name| outer.elements().find(|inner| inner.name == *name))
    }

    /// Its own text, without that of the elements inside it.
    pub fn text(&self) -> String {
        self.children
            .iter()
            .filter_map(|child| if let Xml::Text(text) = child { Some(&**text) } else { None })
            .collect()
    }

    /// Itself and every element inside it, in reading order.
    pub fn descendants(&self) -> impl Iterator<Item = &Element> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.elements().rev())))
    }

    /// Changes every element, each after those inside it.
    pub fn change(&mut self, visit: &mut dyn FnMut(&mut Element)) {
        for child in &mut self.children {
            if let Xml::Element(inner) = child {
                inner.change(visit);
            }
        }
        visit(self);
    }

    pub fn retain(&mut self, mut keeps: impl FnMut(&Element) -> bool) {
        self.children.retain(|child| if let Xml::Element(inner) = child { keeps(inner) } else { true });
    }

    /// About how many bytes it takes when written.
    pub fn size(&self) -> usize {
        let own = |each: &Element| {
            let attributes: usize = each.attributes.iter().map(|(name, value)| name.len() + value.len() + 4).sum();
            2 * each.name.len() + 5 + attributes + each.text().len()
        };
        self.descendants().map(own).sum()
    }

    fn write(&self, more: &[Element], out: &mut String) {
        out.extend(["<", &self.name]);
        for (name, value) in &self.attributes {
            out.extend([" ", name, "=\""]);
            write_text(value, out);
            out.push('"');
        }
        if self.children.is_empty() && more.is_empty() {
            return out.push_str("/>");
        }
        out.push('>');
        for child in &self.children {
            match child {
                Xml::Element(inner) => inner.write(&[], out),
                Xml::Text(text) => write_text(text, out),
            }
        }
        more.iter().for_each(|inner| inner.write(&[], out));
        out.extend(["</", &self.name, ">"]);
    }

    pub fn to_part(&self) -> Vec<u8> {
        self.to_part_with(&[])
    }

    /// With more children after its own.
    pub fn to_part_with(&self, more: &[Element]) -> Vec<u8> {
        let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n");
        self.write(more, &mut text);
        text.into_bytes()
    }
}

/// XML 1.0 has no way to hold a control character, so that becomes a space.
fn write_text(text: &str, out: &mut String) {
    for letter in text.chars() {
        match letter {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\n' => out.push_str("&#10;"),
            '\r' => out.push_str("&#13;"),
            '\t' => out.push_str("&#9;"),
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => out.push(' '),
            _ => out.push(letter),
        }
    }
}

fn opened(start: &BytesStart) -> Option<Element> {
    let attributes = start.attributes().map(|attribute| {
        let attribute = attribute.ok()?;
        let value = unescape(&attribute.value.replace(['\n', '\r', '\t'], " ")).ok()?.into_owned();
        Some((attribute.key.as_ref().to_owned().into(), value))
    });
    let name = start.name().as_ref().to_owned().into();
    Some(Element { name, attributes: attributes.collect::<Option<_>>()?, children: Vec::new() })
}

/// None for what is not well formed, is too large, or has a DTD, whose entities could name other files.
pub fn parse(bytes: &[u8]) -> Option<Element> {
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(bytes);
    let (mut reader, mut open) = (quick_xml::Reader::from_str(&text), vec![Element::default()]);
    for _ in 0..3 * MOST_ELEMENTS {
        let child = match reader.read_event().ok()? {
            Event::Start(start) if open.len() < DEEPEST => {
                open.push(opened(&start)?);
                continue;
            }
            Event::Start(_) | Event::DocType(_) => return None,
            Event::Decl(_) | Event::Comment(_) | Event::PI(_) => continue,
            Event::Empty(start) => Xml::Element(opened(&start)?),
            Event::End(_) => Xml::Element(open.pop()?),
            Event::Text(text) => Xml::Text(text.xml10_content().into_owned()),
            Event::CData(text) => Xml::Text(text.xml10_content().into_owned()),
            Event::GeneralRef(name) => Xml::Text(unescape(&format!("&{};", name.xml10_content())).ok()?.into_owned()),
            Event::Eof => {
                let whole = open.pop().filter(|_| open.is_empty() && !is_damaged)?;
                return whole.children.into_iter().find_map(|child| match child {
                    Xml::Element(root) => Some(root),
                    Xml::Text(_) => None,
                });
            }
        };
        open.last_mut()?.children.push(child);
    }
    None
}
