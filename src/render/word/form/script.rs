//! A part of a form as a template. The template holds only the tags and the text between them. Each piece of
//! markup stands in it as a numbered mark, so that no value can become markup, nor any markup a tag.

use super::tags::{self, Kind, Reach, Tag};
use crate::diagnostic::{Message, msg};
use crate::render::word::xml::{Element, Xml};
use crate::source::limits;
use std::sync::Arc;

/// They stand around a mark's number. XML cannot hold them, so no form does.
pub const MARK: [char; 2] = ['\u{fffe}', '\u{ffff}'];

pub fn mark(number: usize) -> String {
    format!("{}{number}{}", MARK[0], MARK[1])
}

#[derive(Clone)]
pub enum Piece {
    Open(Element),
    Close,
    /// Markup with no tag in it, and its size.
    Whole(Element, usize),
    /// The properties of the text that follows.
    Format(Option<Element>),
    /// The width of the text from here on, in twips.
    Width(u32),
}

/// A tag, and the text of the paragraph that it stands in.
#[derive(Clone)]
pub struct Placed {
    pub tag: Tag,
    pub paragraph: Arc<str>,
}

#[derive(Clone, Default)]
pub struct Script {
    /// Each line ends inside one tag, so the line of an error says which.
    pub source: String,
    pub tags: Vec<Placed>,
    pub pieces: Vec<Piece>,
}

/// What is wrong, and the text of the paragraph where.
pub type Mistake = (Message, String);

/// The two ends of a loop or a condition must be able to cut out whole elements between them.
#[derive(Clone, PartialEq)]
struct Place {
    reach: Reach,
    /// The number of the cell, the table or the body that it stands in.
    container: usize,
    depth: usize,
}

#[derive(Default)]
struct Compiler {
    script: Script,
    /// The numbers of the elements that are open.
    path: Vec<usize>,
    /// The statements that wait for their ends, each with its place and its paragraph.
    unended: Vec<(String, Place, String)>,
}

/// A paragraph's own elements: not those of a text box in it, and not deleted text.
fn own_elements(paragraph: &Element) -> Vec<&Element> {
    let inner = paragraph.elements().filter(|inner| !matches!(&*inner.name, "w:p" | "w:del" | "w:moveFrom" | "w:pPr"));
    inner.flat_map(|inner| [vec![inner], own_elements(inner)].concat()).collect()
}

fn text_of(paragraph: &Element) -> String {
    own_elements(paragraph).into_iter().filter(|own| own.name == "w:t").map(Element::text).collect()
}

fn paragraphs(outer: &Element) -> impl Iterator<Item = &Element> {
    outer.descendants().filter(|own| own.name == "w:p")
}

fn tags_of(paragraph: &Element) -> Result<Vec<Placed>, Mistake> {
    let text = text_of(paragraph);
    let instruction = |own: &&Element| match &*own.name {
        "w:instrText" => own.text(),
        _ => own.attribute("w:instr").unwrap_or_default().to_owned(),
    };
    // There a user's text would be run as the field's code.
    let code: String = own_elements(paragraph).iter().map(instruction).collect();
    if code.contains("{{") || code.contains("{%") {
        return Err((msg!("form-tag-in-field"), text + &code));
    }
    if text.len() > limits::FORM_PARAGRAPH_BYTES && text.contains('{') {
        return Err((msg!("form-long-paragraph"), text));
    }
    let shared: Arc<str> = text.as_str().into();
    match tags::find(&text) {
        Ok(tags) => Ok(tags.into_iter().map(|tag| Placed { tag, paragraph: shared.clone() }).collect()),
        Err(fault) => Err((fault, text)),
    }
}

fn may_have_tags(outer: &Element) -> bool {
    let has_brace = |own: &Element| {
        own.text().contains(['{', '}']) || own.attribute("w:instr").is_some_and(|code| code.contains('{'))
    };
    outer.descendants().any(has_brace)
}

/// A paragraph or a row goes with its tags, so anything else in it would be lost.
fn require_alone(outer: &Element, tags: &[Placed], reach: Reach) -> Result<(), Mistake> {
    let filled = |text: &str| text.chars().filter(|letter| !letter.is_whitespace()).count();
    let text: String = paragraphs(outer).map(text_of).collect();
    let in_tags: usize = tags.iter().map(|own| filled(&own.paragraph[own.tag.range.clone()])).sum();
    let has_picture =
        outer.descendants().any(|own| matches!(&*own.name, "w:drawing" | "w:pict" | "w:object" | "m:oMath"));
    match filled(&text) == in_tags && !has_picture && tags.iter().all(|own| own.tag.reach == reach) {
        true => Ok(()),
        false => Err((if reach == Reach::Row { msg!("form-row-not-alone") } else { msg!("form-not-alone") }, text)),
    }
}

/// The width between the margins of the section that this element ends, if it ends one.
fn section_width(block: &Element) -> Option<u32> {
    let section = if block.name == "w:sectPr" { block } else { block.find(&["w:pPr", "w:sectPr"])? };
    let number = |name: &str, attribute: &str| section.find(&[name])?.attribute(attribute)?.parse::<u32>().ok();
    let columns = number("w:cols", "w:num").unwrap_or(1).max(1);
    let inside = number("w:pgSz", "w:w")?.checked_sub(number("w:pgMar", "w:left")?)?;
    Some(inside.checked_sub(number("w:pgMar", "w:right")?)? / columns)
}

impl Compiler {
    fn add(&mut self, piece: Piece) {
        self.script.source += &mark(self.script.pieces.len());
        self.script.pieces.push(piece);
    }

    fn add_whole(&mut self, element: &Element) {
        self.add(Piece::Whole(element.clone(), element.size()));
    }

    fn within(&mut self, outer: &Element, fill: impl FnOnce(&mut Self) -> Result<(), Mistake>) -> Result<(), Mistake> {
        self.path.push(self.script.pieces.len());
        self.add(Piece::Open(outer.shell()));
        fill(self)?;
        self.path.pop();
        self.add(Piece::Close);
        Ok(())
    }

    fn add_tag(&mut self, placed: &Placed, container: usize) -> Result<(), Mistake> {
        let Placed { tag, paragraph } = placed;
        let place = Place { reach: tag.reach, container, depth: self.path.len() };
        let source = match tag.kind {
            Kind::Comment => return Ok(()),
            Kind::Value => format!("{{{{ {}\n}}}}", tag.code),
            Kind::Statement => {
                self.pair(&tag.code, place, paragraph).map_err(|fault| (fault, paragraph.to_string()))?;
                format!("{{% {}\n%}}", tag.code)
            }
        };
        self.script.source += &source;
        self.script.tags.push(placed.clone());
        match self.script.tags.len() > limits::FORM_TAGS {
            true => Err((msg!("form-too-many-tags", limit = limits::FORM_TAGS), paragraph.to_string())),
            false => Ok(()),
        }
    }

    fn pair(&mut self, code: &str, place: Place, paragraph: &str) -> Result<(), Message> {
        let word = code.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
        match word {
            "if" | "for" | "with" => self.unended.push((word.to_owned(), place, paragraph.to_owned())),
            "set" if code.contains('=') => {}
            "else" | "elif" | "endif" | "endfor" | "endwith" => {
                let is_its_own = |opening: &str| word.strip_prefix("end").is_none_or(|ended| ended == opening);
                let (_, begun, start) = self
                    .unended
                    .last()
                    .filter(|(opening, ..)| is_its_own(opening))
                    .ok_or(msg!("form-unbegun", word = word))?;
                if *begun != place {
                    return Err(msg!("form-ends-apart", start = start));
                }
                self.unended.truncate(self.unended.len() - usize::from(word.starts_with("end")));
            }
            _ => return Err(msg!("form-unknown-statement", word = word)),
        }
        Ok(())
    }

    fn container(&self) -> usize {
        self.path.last().copied().unwrap_or_default()
    }

    fn element(&mut self, element: &Element) -> Result<(), Mistake> {
        match &*element.name {
            _ if !may_have_tags(element) => self.add_whole(element),
            "w:p" => self.paragraph(element)?,
            "w:tr" => self.row(element)?,
            "w:body" => self.within(element, |this| this.body(element))?,
            _ if paragraphs(element).next().is_none() => self.add_whole(element),
            _ => self.within(element, |this| element.elements().try_for_each(|inner| this.element(inner)))?,
        }
        Ok(())
    }

    fn body(&mut self, body: &Element) -> Result<(), Mistake> {
        let blocks: Vec<&Element> = body.elements().collect();
        for section in blocks.split_inclusive(|block| section_width(block).is_some()) {
            if let Some(width) = section.last().and_then(|last| section_width(last)) {
                self.add(Piece::Width(width));
            }
            section.iter().try_for_each(|block| self.element(block))?;
        }
        Ok(())
    }

    fn row(&mut self, row: &Element) -> Result<(), Mistake> {
        let cells = row.elements().filter(|cell| cell.name == "w:tc");
        let own = cells.flat_map(Element::elements).filter(|block| block.name == "w:p");
        let tags = own.map(tags_of).collect::<Result<Vec<_>, _>>()?.concat();
        if !tags.iter().any(|own| own.tag.reach == Reach::Row) {
            return self.within(row, |this| row.elements().try_for_each(|inner| this.element(inner)));
        }
        require_alone(row, &tags, Reach::Row)?;
        match tags.iter().find(|own| own.tag.kind == Kind::Value) {
            Some(value) => Err((msg!("form-row-outside"), value.paragraph.to_string())),
            None => tags.iter().try_for_each(|tag| self.add_tag(tag, self.container())),
        }
    }

    fn paragraph(&mut self, paragraph: &Element) -> Result<(), Mistake> {
        let (tags, container) = (tags_of(paragraph)?, self.container());
        if let Some(misplaced) = tags.iter().find(|own| own.tag.reach == Reach::Row) {
            return Err((msg!("form-row-outside"), misplaced.paragraph.to_string()));
        }
        if tags.iter().any(|own| own.tag.reach == Reach::Paragraph) {
            require_alone(paragraph, &tags, Reach::Paragraph)?;
            if tags.iter().all(|own| own.tag.kind != Kind::Value) {
                tags.iter().try_for_each(|tag| self.add_tag(tag, container))?;
                // The end of a section is kept in its last paragraph.
                if let Some(properties) = paragraph.find(&["w:pPr"]).filter(|own| own.find(&["w:sectPr"]).is_some()) {
                    self.add_whole(&paragraph.shell().with(properties.clone()));
                }
                return Ok(());
            }
        }
        self.within(paragraph, |this| this.inline(paragraph, &mut Line { tags: &tags, container, offset: 0 }))
    }

    /// The runs of a paragraph, also those inside a link or a tracked insertion.
    fn inline(&mut self, outer: &Element, line: &mut Line) -> Result<(), Mistake> {
        for inner in outer.elements() {
            match &*inner.name {
                "w:r" => self.run(inner, line)?,
                "w:del" | "w:moveFrom" | "w:pPr" => self.add_whole(inner),
                _ if inner.descendants().any(|own| own.name == "w:r") => {
                    self.within(inner, |this| this.inline(inner, line))?
                }
                _ => self.add_whole(inner),
            }
        }
        Ok(())
    }

    /// Word cuts a tag into runs as it pleases. A tag's value looks as its first character did.
    fn run(&mut self, run: &Element, line: &mut Line) -> Result<(), Mistake> {
        let properties = run.find(&["w:rPr"]);
        for inner in run.elements().filter(|inner| inner.name != "w:rPr") {
            if inner.name != "w:t" {
                line.offset += text_of(inner).len();
                self.within(run, |this| properties.into_iter().chain([inner]).try_for_each(|own| this.element(own)))?;
                continue;
            }
            self.add(Piece::Format(properties.cloned()));
            for letter in inner.text().chars() {
                match line.tags.iter().find(|own| own.tag.range.contains(&line.offset)) {
                    Some(placed) if placed.tag.range.start == line.offset => {
                        self.add_tag(placed, line.container)?;
                        self.add(Piece::Format(properties.cloned()));
                    }
                    Some(_) => {}
                    None if letter.is_control() || MARK.contains(&letter) => self.script.source.push(' '),
                    None => self.script.source.push(letter),
                }
                line.offset += letter.len_utf8();
            }
        }
        Ok(())
    }
}

/// A paragraph while its runs are gone through.
struct Line<'a> {
    tags: &'a [Placed],
    container: usize,
    /// In bytes of its text.
    offset: usize,
}

/// None for a part that has no tags.
pub fn compile(root: &Element) -> Result<Option<Script>, Mistake> {
    let mut compiler = Compiler::default();
    compiler.element(root)?;
    if let Some((word, _, paragraph)) = compiler.unended.pop() {
        return Err((msg!("form-unended", word = word), paragraph));
    }
    let has_comment = || paragraphs(root).any(|own| text_of(own).contains("{#"));
    Ok(Some(compiler.script).filter(|script| !script.tags.is_empty() || has_comment()))
}

/// Whether a paragraph shows nothing.
pub fn is_blank(paragraph: &Element) -> bool {
    let is_shown =
        |own: &Element| matches!(&*own.name, "w:sectPr" | "w:br" | "w:drawing" | "w:pict" | "w:object" | "m:oMath");
    let has_text =
        |own: &Element| own.children.iter().any(|child| matches!(child, Xml::Text(text) if !text.trim().is_empty()));
    !paragraph.descendants().any(|own| is_shown(own) || has_text(own))
}
