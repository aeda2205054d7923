//! Escaped text, as Typst's own parser reads it.

use super::seeded;
use crate::formula::quoted;
use crate::render::{Draft, json, protected, string};
use proptest::prelude::*;
use typst::syntax::{SyntaxKind, ast};

fn string_value(literal: &str) -> Option<String> {
    let code = typst::syntax::parse_code(literal);
    let [string] = code.children().as_slice() else { return None };
    Some(string.cast::<ast::Str>()?.get().to_string())
}

fn written(draft: String) -> String {
    Draft::new(draft).source()
}

/// What Typst prints for this markup; none if it has more than text in it.
fn printed(markup: &str) -> Option<String> {
    let root = typst::syntax::parse(markup);
    let each = root.children().map(|node| match node.kind() {
        SyntaxKind::Escape => Some(node.cast::<ast::Escape>()?.get().to_string()),
        SyntaxKind::Shorthand if node.leaf_text() == "..." => Some("...".to_owned()),
        SyntaxKind::Text | SyntaxKind::Space | SyntaxKind::SmartQuote => Some(node.leaf_text().to_string()),
        _ => None,
    });
    each.collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn text_stays_text(text in "([!-~а-я«»№]{1,12} ){0,4}[!-~]{1,12}") {
        prop_assert_eq!(printed(&written(protected(&text))), Some(text.clone()));
        prop_assert_eq!(printed(&written(protected(&text).to_uppercase())), Some(text.to_uppercase()));
        prop_assert_eq!(string_value(&format!("\"{}\"", written(protected(&text)))), Some(text.clone()));
        prop_assert_eq!(string_value(&quoted(&text)), Some(text.clone()));

        // A literal is that text in code, and harmless in markup.
        for literal in [string(&text), json(&serde_json::to_string(&text).unwrap())].map(written) {
            prop_assert_eq!(string_value(&literal), Some(text.clone()));
            prop_assert_eq!(printed(&literal), Some(format!("\"{text}\"")));
        }
    }
}
