//! Anchors and aliases, against the rule of YAML 1.2, 7.1: an alias takes the last anchor of its name above it.

use super::seeded;
use crate::programme::parse_yaml;
use proptest::prelude::*;
use std::collections::BTreeMap;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_alias_takes_the_last_anchor_of_its_name(lines in prop::collection::vec((0..6usize, 0..3usize), 1..40)) {
        let (mut text, mut expected, mut latest) = (String::new(), Vec::new(), BTreeMap::new());
        for (number, (kind, name)) in lines.into_iter().enumerate() {
            let (name, own) = (["a", "lim", "coarse"][name], number.to_string());
            let (line, value) = match (kind, latest.get(name).cloned()) {
                (0, Some(value)) => (format!("*{name}"), value),
                (1, Some(value)) => (format!("[*{name}]"), value),
                (2, _) => (format!("\"R &{name} *{name}\" # &{name}"), format!("R &{name} *{name}")),
                (3, _) => (format!("2 *{name} &{name}"), format!("2 *{name} &{name}")),
                _ => {
                    latest.insert(name, own.clone());
                    (if kind == 4 { format!("[&{name} {own}]") } else { format!("&{name} {own}") }, own)
                }
            };
            text += &format!("- {line}\n");
            expected.push(value);
        }
        let (list, _) = parse_yaml(&text, 1).unwrap();
        let found = list.items().iter().map(|item| item.items().first().unwrap_or(item).text().unwrap());
        prop_assert_eq!(found.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_copied_block_keeps_its_own_anchor_and_its_positions() {
    let text = "a: &lim {x: 0.1}\nb: &lim\n  x: 0.2\nc: {<<: *lim, y: 7}\nz: &coarse !!map {x: 5}\n";
    let (map, _) = parse_yaml(text, 1).unwrap();
    let [x, y] = ["x", "y"].map(|key| map.get("c").unwrap().get(key).unwrap());
    assert_eq!((x.text(), x.span.line, y.span.column), (Some("0.2"), 3, 18));
}

#[test]
fn an_anchor_that_cannot_be_renamed_is_refused() {
    let faults = parse_yaml(&"- &a 1\n".repeat(70), 1).unwrap_err();
    assert_eq!((&*faults.0[0].message.key, faults.0[0].span.line), ("yaml-anchor-twice", 65));
}

#[test]
fn a_fault_is_placed_where_an_editor_shows_it() {
    let place = |text: &str| parse_yaml(text, 1).map_err(|faults| (faults.0[0].span.line, faults.0[0].span.column));
    assert_eq!(place("a: 1\nб: два\u{b}слова\n").err(), Some((2, 7)));
    assert_eq!(place("a: 1\n# \u{1f}\n").err(), Some((2, 3)));
    assert_eq!(place("a: \"я\u{2028} \u{2028} я\"\nб: *c\nd: 1\ne: 1\n").err(), Some((2, 4)));
}
