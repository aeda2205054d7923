//! Escaped text, as Typst's own parser reads it.

use super::seeded;
use crate::formula::quoted;
use crate::render::markup;
use proptest::prelude::*;
use typst::syntax::{SyntaxKind, ast};

fn string_value(literal: &str) -> Option<String> {
    let code = typst::syntax::parse_code(literal);
    let [string] = code.children().as_slice() else { return None };
    Some(string.cast::<ast::Str>()?.get().to_string())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn text_stays_text(text in "([!-~а-я«»№]{1,12} ){0,4}[!-~]{1,12}") {
        let mut printed = String::new();
        for node in typst::syntax::parse(&markup(&text)).children() {
            match node.cast::<ast::Escape>() {
                Some(escape) => printed.push(escape.get()),
                None if matches!(node.kind(), SyntaxKind::Text | SyntaxKind::Space) => printed += node.leaf_text(),
                None => prop_assert!(false, "{:?} in the markup", node.kind()),
            }
        }
        prop_assert_eq!(&printed, &text);
        prop_assert_eq!(string_value(&format!("\"{}\"", markup(&text))), Some(text.clone()));
        prop_assert_eq!(string_value(&quoted(&text)), Some(text));
    }
}
