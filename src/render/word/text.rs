//! Paragraphs, and the runs of text inside them.

use super::styles::Style;
use super::xml::{Element, element, property};

pub fn paragraph(style: Style, content: impl IntoIterator<Item = Element>) -> Element {
    element("w:p").with(element("w:pPr").with(property("w:pStyle", style.id()))).with_all(content)
}

/// A paragraph of nothing but this text.
pub fn plain(style: Style, text: &str) -> Element {
    paragraph(style, [run(text)])
}

/// A run with these properties. Word ignores a line break or a tab inside a text, so each has its own element.
pub fn formatted(text: &str, properties: Option<Element>) -> Element {
    let mut run = element("w:r").with_all(properties);
    for stretch in text.split_inclusive(['\n', '\t']) {
        let letters = stretch.trim_end_matches(['\n', '\t', '\r']);
        if !letters.is_empty() {
            run.push(element("w:t").set("xml:space", "preserve").with_text(letters));
        }
        match stretch.chars().next_back() {
            Some('\n') => run.push(element("w:br")),
            Some('\t') => run.push(element("w:tab")),
            _ => {}
        }
    }
    run
}

pub fn run(text: &str) -> Element {
    formatted(text, None)
}

pub fn styled(style: Style, text: &str) -> Element {
    formatted(text, Some(element("w:rPr").with(property("w:rStyle", style.id()))))
}

/// A number that Word keeps up to date, such as `PAGE`.
pub fn field(instruction: &'static str) -> [Element; 5] {
    let mark = |kind: &str| element("w:r").with(element("w:fldChar").set("w:fldCharType", kind));
    let code = element("w:instrText").set("xml:space", "preserve").with_text(instruction);
    [mark("begin"), element("w:r").with(code), mark("separate"), run("1"), mark("end")]
}

/// Word joins two tables that nothing separates, and a cell must end with a paragraph.
pub fn gap() -> Element {
    paragraph(Style::Gap, [])
}
