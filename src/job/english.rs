//! Puts a starter into English by a table of phrases, so that its numbers have one source.

use crate::diagnostic::{Result, Span};
use crate::programme::read_yaml;
use crate::source::{Files, Role};
use indexmap::IndexMap;

const PHRASES: &str = "english.yaml";

pub struct Phrases(IndexMap<String, String>);

impl Phrases {
    pub fn read() -> Result<Phrases> {
        read_yaml(&Files::of_embedded(PHRASES), PHRASES, Role::Programme, Span::NOWHERE)?.0.read().map(Phrases)
    }

    /// The longest phrase that starts the text and does not end inside a word.
    fn leading<'a>(&'a self, text: &str) -> Option<(&'a String, &'a String)> {
        let fits = |phrase: &str| {
            let ends_inside =
                |rest: &str| phrase.ends_with(char::is_alphanumeric) && rest.starts_with(char::is_alphanumeric);
            text.strip_prefix(phrase).is_some_and(|rest| !ends_inside(rest))
        };
        self.0.iter().filter(|(phrase, _)| fits(phrase)).max_by_key(|(phrase, _)| phrase.len())
    }

    fn replaced(&self, text: &str) -> String {
        let (mut english, mut at) = (String::new(), 0);
        while let Some(letter) = text[at..].chars().next() {
            let found = (!text[..at].ends_with(char::is_alphanumeric)).then(|| self.leading(&text[at..])).flatten();
            match found {
                Some((_, translation)) => english.push_str(translation),
                None => english.push(letter),
            }
            at += found.map_or(letter.len_utf8(), |(phrase, _)| phrase.len());
        }
        english
    }

    pub fn translate(&self, name: &str, text: &str) -> String {
        let text = self.replaced(text);
        match name.rsplit('/').next().unwrap_or(name) {
            "programme.yaml" if text.contains("\nlanguage: ") => text.replace("\nlanguage: ru", "\nlanguage: en"),
            "programme.yaml" => text.replacen("\nformat: 1\n", "\nformat: 1\nlanguage: en\n", 1),
            _ if name.ends_with(".csv") => with_decimal_points(&text),
            _ => text,
        }
    }
}

fn with_decimal_points(table: &str) -> String {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let is_decimal = |at: usize| table[..at].ends_with(is_digit) && table[at + 1..].starts_with(is_digit);
    table.char_indices().map(|(at, letter)| if letter == ',' && is_decimal(at) { '.' } else { letter }).collect()
}
