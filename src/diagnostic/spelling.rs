//! Near matches for misspelt names, and the letters that Latin and Cyrillic share.

use super::{Message, msg};

const LATIN: [char; 20] =
    ['A', 'B', 'C', 'E', 'H', 'K', 'M', 'O', 'P', 'T', 'X', 'Y', 'a', 'c', 'e', 'k', 'o', 'p', 'x', 'y'];
const CYRILLIC: [char; 20] =
    ['А', 'В', 'С', 'Е', 'Н', 'К', 'М', 'О', 'Р', 'Т', 'Х', 'У', 'а', 'с', 'е', 'к', 'о', 'р', 'х', 'у'];

fn twin(letter: char, from: &[char], to: &[char]) -> char {
    from.iter().position(|known| *known == letter).map_or(letter, |at| to[at])
}

pub fn to_latin(text: &str) -> String {
    text.chars().map(|letter| twin(letter, &CYRILLIC, &LATIN)).collect()
}

pub fn to_cyrillic(text: &str) -> String {
    text.chars().map(|letter| twin(letter, &LATIN, &CYRILLIC)).collect()
}

/// What is left of a name once case, spacing, punctuation and look-alike letters are set aside.
pub fn skeleton(text: &str) -> String {
    let mut bare = String::with_capacity(text.len());
    let mut keep = |capital: char| bare.push(if capital == 'Ё' { 'E' } else { twin(capital, &CYRILLIC, &LATIN) });
    for letter in text.chars() {
        // Every heading is compared with many names, and Unicode's tables are slow for Russian letters.
        match letter {
            'А'..='Я' | '№' => keep(letter),
            'а'..='я' => char::from_u32(letter as u32 - ('а' as u32 - 'А' as u32)).into_iter().for_each(&mut keep),
            _ if letter.is_alphanumeric() => letter.to_uppercase().for_each(&mut keep),
            _ => {}
        }
    }
    bare
}

pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = skeleton(&word.chars().take(100).collect::<String>());
    let reach = word.chars().count().div_ceil(3).min(word.chars().count().saturating_sub(1));
    known
        .into_iter()
        .map(|name| (strsim::damerau_levenshtein(&word, &skeleton(name)), name))
        .filter(|(distance, _)| *distance <= reach)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// The remedy for an unknown name: its look-alike, its near match, or the whole list.
pub fn suggestion<T: AsRef<str>>(word: &str, known: impl IntoIterator<Item = T>) -> Message {
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
    match nearest(word, known.iter().map(String::as_str)) {
        Some(name) if to_latin(name) == to_latin(word) => msg!("suggest-twin", name = name),
        Some(name) => msg!("suggest-nearest", name = name),
        None if known.is_empty() => msg!("suggest-nothing"),
        None => msg!("suggest-list", names = known),
    }
}
