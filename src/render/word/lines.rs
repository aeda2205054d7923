//! Breaks a long formula at its signs. Word would do so itself, but LibreOffice lets it run off the sheet.

use crate::formula::{Math, Node, Space};

/// In widths of a digit.
pub fn width(nodes: &[Node]) -> f64 {
    nodes.iter().map(node_width).sum()
}

fn node_width(node: &Node) -> f64 {
    match node {
        Node::Text(text) | Node::Name(text) | Node::Function(text) | Node::Digits(text) => text.chars().count() as f64,
        Node::Letter(_) | Node::Differential => 1.4,
        Node::Sign(_) | Node::Space(Space::Wide) => 2.0,
        Node::Space(Space::Word) => 0.0,
        Node::Space(_) => 0.5,
        Node::Large(_) => 3.0,
        Node::Bracketed(_, inner) => width(&inner.0) + 1.8,
        Node::Root(inner) => width(&inner.0) + 2.0,
        Node::Accented(_, inner) | Node::FullSize(inner) => width(&inner.0),
        Node::Fraction(above, below) => width(&above.0).max(width(&below.0)) + 0.6,
        Node::Scripts(own) => {
            node_width(&own.base) + 0.7 * width(&own.below.0).max(width(&own.above.0) + own.primes as f64)
        }
        Node::Cases(lines) => {
            lines.iter().map(|[value, condition]| width(&value.0) + width(&condition.0) + 4.0).fold(0.0, f64::max)
        }
    }
}

/// The nodes, with brackets that are too long for a line turned into plain signs.
fn opened(nodes: &[Node], room: f64) -> Vec<Node> {
    let each = nodes.iter().flat_map(|node| match node {
        Node::Bracketed(bracket, inner) if node_width(node) > room => {
            let (open, close) = bracket.signs();
            [vec![Node::Sign(open)], opened(&inner.0, room), vec![Node::Sign(close)]].concat()
        }
        Node::Scripts(own) if node_width(&own.base) > room => {
            let mut flat = opened(std::slice::from_ref(&own.base), room);
            let base = flat.pop().unwrap_or_else(|| own.base.clone());
            flat.push(Node::Scripts(Box::new(crate::formula::Scripts { base, ..(**own).clone() })));
            flat
        }
        _ => vec![node.clone()],
    });
    each.collect()
}

/// How good a place to break this sign is; none if it is no place at all.
fn rank(nodes: &[Node], at: usize) -> Option<u8> {
    // A minus with no space after it belongs to its number.
    let is_between = at > 0 && nodes.get(at + 1) == Some(&Node::Space(Space::Word));
    match nodes[at] {
        _ if !is_between => None,
        Node::Sign(';') => Some(3),
        Node::Space(Space::Wide) if width(&nodes[..at]) > 0.0 && nodes[at.saturating_sub(2)] != Node::Sign(';') => {
            Some(3)
        }
        Node::Sign('=' | '<' | '>' | '≤' | '≥') => Some(2),
        Node::Sign('+' | '−') => Some(1),
        Node::Sign('⋅' | '/' | ',') => Some(0),
        _ => None,
    }
}

/// The lines of a formula, in `room` digits each. A sign at a break stands on both lines (GOST 2.105).
pub fn broken(math: &Math, room: f64) -> Vec<Math> {
    let (mut rest, mut lines) = (opened(&math.0, room), Vec::new());
    while width(&rest) > room {
        let reach = rest.iter().scan(0.0, |sum, node| {
            *sum += node_width(node);
            Some(*sum)
        });
        let places: Vec<(usize, f64, u8)> =
            reach.enumerate().filter_map(|(at, reach)| Some((at, reach, rank(&rest, at)?))).collect();
        let fitting = places.iter().filter(|(_, reach, _)| *reach <= room);
        let best = fitting.max_by_key(|(at, reach, rank)| (*reach > room / 4.0, *rank, *at)).or(places.first());
        let Some((at, ..)) = best.copied() else { break };
        lines.push(Math(rest[..=at].to_vec()));
        rest.drain(..at + usize::from(matches!(rest[at], Node::Sign(';' | ',') | Node::Space(_))));
    }
    lines.into_iter().chain([Math(rest)]).collect()
}
