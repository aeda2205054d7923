//! Maths as an equation that Word can edit (OMML; ECMA-376, part 1, 22.1).

use super::xml::{Element, element, property};
use crate::formula::{Accent, Large, Math, Node, Scripts, Space};

pub fn inline(math: &Math) -> Element {
    element("m:oMath").with_all(sequence(&math.0))
}

/// On a line of its own, with fractions and sums at full size. `align` is `center` or `left`.
pub fn displayed(math: &Math, align: &'static str) -> Element {
    element("m:oMathPara").with(element("m:oMathParaPr").with(property("m:jc", align))).with(inline(math))
}

#[derive(Clone, Copy)]
enum Face {
    /// Letters slant, and signs get their spaces.
    Maths,
    Upright,
    /// As the text around it, so that a decimal comma gets no space after it.
    Text,
}

fn run(text: &str, face: Face) -> Element {
    let properties = match face {
        Face::Maths => None,
        Face::Upright => Some(property("m:sty", "p")),
        Face::Text => Some(element("m:nor")),
    };
    element("m:r")
        .with_all(properties.map(|own| element("m:rPr").with(own)))
        .with(element("m:t").set("xml:space", "preserve").with_text(text))
}

fn argument(name: &'static str, nodes: &[Node]) -> Element {
    element(name).with_all(sequence(nodes))
}

/// LibreOffice sets a numerator or a denominator flush left if it starts with a text.
fn centred(name: &'static str, math: &Math) -> Element {
    // The bar of a fraction must be longer than those inside it.
    let margin = math.has_fraction().then(|| run("\u{2002}", Face::Text));
    let inside = element(name).with_all(margin.clone()).with_all(sequence(&math.0)).with_all(margin);
    let starts_with_text =
        inside.descendants().find(|own| own.name == "m:r").is_some_and(|run| run.find(&["m:rPr", "m:nor"]).is_some());
    let mut whole = element(name).with_all(starts_with_text.then(|| run("\u{200b}", Face::Maths)));
    whole.children.extend(inside.children);
    whole
}

fn is_operator(node: &Node) -> bool {
    matches!(node, Node::Sign('+' | '−' | '±' | '⋅' | '/' | '∗' | '=' | '<' | '>' | '≤' | '≥' | '≠' | '→' | ';' | ','))
}

/// A sum or an integral, with its limits.
fn large(node: &Node) -> Option<(Large, &[Node], &[Node])> {
    match node {
        Node::Large(sign) => Some((*sign, &[], &[])),
        Node::Scripts(own) => large(&own.base).map(|(sign, ..)| (sign, &own.below.0[..], &own.above.0[..])),
        _ => None,
    }
}

fn sequence(nodes: &[Node]) -> Vec<Element> {
    let (mut written, mut at) = (Vec::new(), 0);
    while let Some(node) = nodes.get(at) {
        let is_shown = |node: &&Node| !matches!(node, Node::Space(_));
        let (before, after) = (nodes[..at].iter().rfind(is_shown), nodes[at + 1..].iter().find(is_shown));
        at += 1;
        if let Some((sign, below, above)) = large(node) {
            // Word keeps what is summed inside the sum. It reaches to the end of the term.
            let ends_term = |node: &Node| is_operator(node) && !matches!(node, Node::Sign('⋅' | '/'));
            let length = nodes[at..].iter().position(ends_term).unwrap_or(nodes.len() - at);
            written.push(large_operator(sign, below, above, &nodes[at..at + length]));
            at += length;
            continue;
        }
        let is_operand = |side: Option<&Node>| side.is_some_and(|node| !is_operator(node));
        match node {
            Node::Space(Space::Word) => {
                let is_text = |side: Option<&Node>| matches!(side, Some(Node::Text(_) | Node::Name(_)));
                let is_alone =
                    [at.wrapping_sub(2), at].iter().all(|side| nodes.get(*side).is_some_and(|own| is_shown(&own)));
                if is_alone && is_operand(before) && is_operand(after) && (is_text(before) || is_text(after)) {
                    written.push(run(" ", Face::Text));
                }
            }
            // LibreOffice shows an error in place of a sign that lacks an operand.
            Node::Sign(sign) if is_operator(node) => {
                let may_lead = matches!(sign, '+' | '−' | '±');
                let has_right = after.is_some_and(|next| !is_operator(next) || matches!(next, Node::Sign('−' | '±')));
                written.push(match has_right && (may_lead || is_operand(before)) {
                    true => run(&sign.to_string(), Face::Maths),
                    false if has_right => run(&format!("{sign} "), Face::Text),
                    false if before.is_some() => run(&format!(" {sign}"), Face::Text),
                    false => run(&sign.to_string(), Face::Text),
                });
            }
            _ => written.extend(single(node)),
        }
    }
    joined(written)
}

/// Texts that follow each other become one, so that a number and its unit are edited, and spaced, as one.
fn joined(elements: Vec<Element>) -> Vec<Element> {
    let text = |own: &Element| own.find(&["m:rPr", "m:nor"]).and(own.find(&["m:t"])).map(Element::text);
    let mut all: Vec<Element> = Vec::new();
    for own in elements {
        match all.last_mut().and_then(|last| Some((text(last)?, text(&own)?, last))) {
            Some((before, after, last)) => *last = run(&(before + &after), Face::Text),
            None => all.push(own),
        }
    }
    all
}

fn large_operator(sign: Large, below: &[Node], above: &[Node], body: &[Node]) -> Element {
    let (letter, place) = match sign {
        Large::Sum => ('∑', "undOvr"),
        Large::Integral => ('∫', "subSup"),
    };
    let hidden = [("m:subHide", below), ("m:supHide", above)].into_iter().filter(|(_, limit)| limit.is_empty());
    let properties = element("m:naryPr")
        .with_all([property("m:chr", letter), property("m:limLoc", place)])
        .with_all(hidden.map(|(name, _)| property(name, 1)));
    element("m:nary").with_all([properties, argument("m:sub", below), argument("m:sup", above), argument("m:e", body)])
}

fn delimited(open: &str, close: &str, inside: Element) -> Element {
    let properties = element("m:dPr").with(property("m:begChr", open)).with(property("m:endChr", close));
    element("m:d").with(properties).with(inside)
}

fn single(node: &Node) -> Vec<Element> {
    let one = match node {
        Node::Letter(letter @ 'Α'..='Ω') => run(&letter.to_string(), Face::Upright),
        Node::Letter(letter) => run(&letter.to_string(), Face::Maths),
        Node::Digits(digits) => run(digits, Face::Maths),
        Node::Text(text) | Node::Name(text) | Node::Function(text) => run(text, Face::Text),
        Node::Sign(sign @ ('∂' | '∞')) => run(&sign.to_string(), Face::Maths),
        Node::Sign(sign) => run(&sign.to_string(), Face::Text),
        Node::Differential => run("\u{2009}d", Face::Text),
        Node::Space(Space::Word | Space::Thick) => run(" ", Face::Text),
        Node::Space(Space::Thin) => run("\u{2009}", Face::Text),
        Node::Space(Space::Wide) => run("\u{2003}", Face::Text),
        Node::Large(sign) => large_operator(*sign, &[], &[], &[]),
        Node::Bracketed(bracket, inner) => {
            let (open, close) = bracket.signs();
            delimited(&open.to_string(), &close.to_string(), argument("m:e", &inner.0))
        }
        Node::Accented(Accent::Bar, inner) if !matches!(inner.0[..], [Node::Letter(_)]) => {
            element("m:bar").with(element("m:barPr").with(property("m:pos", "top"))).with(argument("m:e", &inner.0))
        }
        Node::Accented(accent, inner) => {
            let mark = match accent {
                Accent::Bar => '\u{305}',
                Accent::Hat => '\u{302}',
                Accent::Tilde => '\u{303}',
            };
            let mark = property("m:chr", mark);
            element("m:acc").with(element("m:accPr").with(mark)).with(argument("m:e", &inner.0))
        }
        Node::Fraction(above, below) => element("m:f").with(centred("m:num", above)).with(centred("m:den", below)),
        Node::Root(inner) => element("m:rad").with_all([
            element("m:radPr").with(property("m:degHide", 1)),
            element("m:deg"),
            argument("m:e", &inner.0),
        ]),
        Node::Scripts(scripts) => return with_scripts(scripts),
        Node::Cases(lines) => {
            let line = |[value, condition]: &[Math; 2]| {
                argument("m:e", &[&value.0[..], &[Node::Space(Space::Wide)], &condition.0].concat())
            };
            delimited("{", "", element("m:e").with(element("m:eqArr").with_all(lines.iter().map(line))))
        }
        Node::FullSize(inner) => return sequence(&inner.0),
    };
    vec![one]
}

fn with_scripts(Scripts { base, primes, below, above }: &Scripts) -> Vec<Element> {
    // A prime is raised already, and as an exponent it would be too small to see.
    let primed = single(base).into_iter().chain((*primes > 0).then(|| run(&"′".repeat(*primes), Face::Text)));
    let name = match (below.is_empty(), above.is_empty()) {
        (true, true) => return primed.collect(),
        (false, true) if matches!(base, Node::Function(_)) => {
            return vec![element("m:limLow").with(element("m:e").with_all(primed)).with(argument("m:lim", &below.0))];
        }
        (false, true) => "m:sSub",
        (true, false) => "m:sSup",
        (false, false) => "m:sSubSup",
    };
    let scripts = [("m:sub", below), ("m:sup", above)].into_iter().filter(|(_, script)| !script.is_empty());
    let scripts = scripts.map(|(name, script)| argument(name, &script.0));
    vec![element(name).with(element("m:e").with_all(primed)).with_all(scripts)]
}
