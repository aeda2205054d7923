//! Puts a part of a form together again, from the marks and the text that its template gave.

use super::script::{self, MARK, Piece};
use crate::diagnostic::{Result, msg};
use crate::formula::Math;
use crate::record::{Characteristic, Step};
use crate::render::word::sections::Sections;
use crate::render::word::steps::{EQUATION_DIGIT, Writer};
use crate::render::word::styles::{CELL_PADDING, Style};
use crate::render::word::xml::Element;
use crate::render::word::{equation, lines, text};
use crate::render::{Edition, tables};

/// What a tag asks us to set. Characteristics go by their places in the record.
#[derive(Clone)]
pub enum Insertion {
    Steps(Vec<usize>),
    ResultsTable(Vec<usize>),
    Equation(Math),
    /// The next number of a counter. It is taken here, so that it counts our tables too.
    Next(String),
}

pub struct Assembler<'a, 'b> {
    pub out: &'b mut Writer<'a>,
    pub edition: &'b Edition<'b>,
    pub pieces: &'b [Piece],
    pub insertions: &'b [Insertion],
    /// The bytes that may still be written.
    pub room: &'b mut usize,
}

/// The elements that are open, each with the blocks that are to follow it.
type Open = Vec<(Element, Vec<Element>)>;

impl Assembler<'_, '_> {
    pub fn assemble(mut self, rendered: &str) -> Result<Element> {
        let (mut open, mut format): (Open, Option<Element>) = (vec![Default::default()], None);
        for stretch in rendered.split(MARK[0]).skip(1) {
            let (number, text) = stretch.split_once(MARK[1]).ok_or(msg!("form-tangled"))?;
            let number: usize = number.parse().map_err(|_| msg!("form-tangled"))?;
            let inserted = (u32::MAX as usize).checked_sub(number).and_then(|at| self.insertions.get(at));
            match (self.pieces.get(number), inserted) {
                (Some(Piece::Open(element)), _) => {
                    self.spend(element.size())?;
                    open.push((element.clone(), Vec::new()));
                }
                (Some(Piece::Close), _) => close(&mut open)?,
                (Some(Piece::Whole(element, size)), _) => self.append(&mut open, element.clone(), *size)?,
                (Some(Piece::Format(properties)), _) => format.clone_from(properties),
                (Some(Piece::Width(twips)), _) => self.out.width = *twips,
                (None, Some(insertion)) => self.insert(&mut open, insertion, &format)?,
                (None, None) => return Err(msg!("form-tangled").into()),
            }
            if !text.is_empty() {
                self.append_new(&mut open, text::formatted(text, format.clone()))?;
            }
        }
        let whole = open.pop().filter(|_| open.is_empty()).ok_or(msg!("form-tangled"))?.0;
        Ok(whole.elements().next().cloned().ok_or(msg!("form-tangled"))?)
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        *self.room = self.room.checked_sub(bytes).ok_or(msg!("template-runaway", text = ""))?;
        Ok(())
    }

    fn append(&mut self, open: &mut Open, element: Element, size: usize) -> Result<()> {
        self.spend(size)?;
        open.last_mut().ok_or(msg!("form-tangled"))?.0.push(element);
        Ok(())
    }

    fn append_new(&mut self, open: &mut Open, element: Element) -> Result<()> {
        let size = element.size();
        self.append(open, element, size)
    }

    fn insert(&mut self, open: &mut Open, insertion: &Insertion, format: &Option<Element>) -> Result<()> {
        let positions = match insertion {
            Insertion::Equation(math) => {
                let room = f64::from(cell_width(open).unwrap_or(self.out.width)) / EQUATION_DIGIT;
                let lines: Vec<_> = lines::broken(math, room).iter().map(|line| vec![equation::inline(line)]).collect();
                return lines.join(&text::run(" ")).into_iter().try_for_each(|own| self.append_new(open, own));
            }
            Insertion::Next(counter) => {
                let number = self.out.next(counter).to_string();
                return self.append_new(open, text::formatted(&number, format.clone()));
            }
            Insertion::Steps(positions) | Insertion::ResultsTable(positions) => positions,
        };
        let section = self.out.width;
        self.out.width = cell_width(open).unwrap_or(section);
        for own in positions.iter().filter_map(|at| self.edition.record.characteristics.get(*at)) {
            if positions.len() > 1 {
                self.out.add_text(Style::Subheading, &self.out.title(own));
            }
            match insertion {
                Insertion::Steps(_) => Sections { out: self.out, edition: self.edition }.characteristic(own)?,
                _ => self.results_table(own),
            }
        }
        self.out.width = section;

        let blocks = std::mem::take(&mut self.out.blocks);
        // A plot takes long to draw, so each counts as much more than its markup.
        let plots = blocks.iter().flat_map(Element::descendants).filter(|own| own.name == "w:drawing").count();
        self.spend(blocks.iter().map(Element::size).sum::<usize>() + 100_000 * plots)?;
        let paragraph = open.iter_mut().rfind(|(own, _)| own.name == "w:p");
        paragraph.ok_or(msg!("form-tangled"))?.1.extend(blocks);
        Ok(())
    }

    /// A method without a table of results gives its own checks; one without those, its results as lines.
    fn results_table(&mut self, own: &Characteristic) {
        let requirements = self.out.word("table-requirements");
        let checks = own.steps.iter().filter_map(|step| if let Step::Check(table) = step { Some(table) } else { None });
        let checks = checks.filter(|table| own.results_table.is_none() && table.title != requirements);
        let all: Vec<_> = own.results_table.iter().chain(checks).collect();
        all.iter().for_each(|table| self.out.table(table, tables::Kind::Check, all.len() > 1));
        if all.is_empty() {
            own.summary.iter().for_each(|line| self.out.add_text(Style::Text, line));
        }
    }
}

/// The width inside the cell that is open, if one is, and says it.
fn cell_width(open: &Open) -> Option<u32> {
    let width = open.iter().rfind(|(own, _)| own.name == "w:tc")?.0.find(&["w:tcPr", "w:tcW"])?;
    let twips: u32 = width.attribute("w:w").filter(|_| width.attribute("w:type") == Some("dxa"))?.parse().ok()?;
    twips.checked_sub(4 * CELL_PADDING).filter(|twips| *twips > 0)
}

/// A paragraph that held nothing but the tag for some blocks gives way to them.
fn close(open: &mut Open) -> Result<()> {
    let (element, blocks) = open.pop().ok_or(msg!("form-tangled"))?;
    let kept = (blocks.is_empty() || !script::is_blank(&element)).then_some(element);
    let outer = &mut open.last_mut().ok_or(msg!("form-tangled"))?.0;
    kept.into_iter().chain(blocks).for_each(|block| outer.push(block));
    Ok(())
}
