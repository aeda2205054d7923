//! What surrounds the sections: the first sheet's head, the header and footer of each, and the closing part.

use super::grid::{Cell, Grid};
use super::steps::Writer;
use super::styles::{CELL_PADDING, Style};
use super::text::{field, gap, paragraph, plain, run, styled};
use super::xml::Element;
use crate::diagnostic::{Result, msg};
use crate::programme::{Detail, Signature, Text};
use crate::render::{Edition, Kind, raster};

/// The logo's box, in millimetres.
const LOGO: [f64; 2] = [24.0, 18.0];

fn spelt(text: &Option<Text>) -> &str {
    text.as_deref().unwrap_or_default()
}

pub fn title(out: &Writer, edition: &Edition) -> String {
    match edition.kind {
        Kind::Protocol => edition.record.title.clone(),
        Kind::Plan => out.text(msg!(format!("plan-title-{}", edition.record.subject.key()))),
    }
}

/// «№ 17 от 12.03.2026», or as much of it as is known.
fn number_and_date(out: &Writer, Edition { record, .. }: &Edition) -> String {
    let number = record.protocol.number.as_ref().map(|number| out.text(msg!("number", number = &number.0)));
    let date = record.protocol.date.map(|date| out.text(msg!("dated", date = date.show(record.language))));
    number.into_iter().chain(date).collect::<Vec<_>>().join(" ")
}

fn sheet_number(out: &Writer) -> Vec<Element> {
    let [sheet, of] = [format!("{} ", out.word("sheet")), format!(" {} ", out.word("sheet-of"))];
    [&[run(&sheet)][..], &field("PAGE"), &[run(&of)], &field("NUMPAGES")].concat()
}

/// The frame that `header` in the settings asks for.
pub fn header(out: &Writer, edition: &Edition) -> Option<Vec<Element>> {
    let (frame, mut grid) =
        (out.template.settings.header.as_ref()?, Grid::new(Style::Ruled, &[1.2, 1.6, 1.0], out.width));
    let subtitle = if edition.kind == Kind::Plan { String::new() } else { number_and_date(out, edition) };
    let title = [styled(Style::Strong, &title(out, edition)), run(format!("\n{subtitle}").trim_end())];
    let lines = [&frame.form, &frame.edition].into_iter().flatten().map(|line| run(&format!("{}\n", line.0)));
    grid.row([
        Cell::text(Style::CentredCell, spelt(&edition.record.laboratory.name)),
        Cell::of(Style::CentredCell, title),
        Cell::of(Style::CentredCell, lines.chain(sheet_number(out))),
    ]);
    Some(vec![grid.finish(), paragraph(Style::Header, [])])
}

pub fn footer(out: &Writer, text: &str) -> Vec<Element> {
    let mut grid = Grid::new(Style::Unruled, &[3.0, 1.0], out.width);
    let number = if out.template.settings.header.is_some() { Vec::new() } else { sheet_number(out) };
    grid.row([Cell::text(Style::Footer, text), Cell::of(Style::SheetNumber, number)]);
    vec![grid.finish(), gap()]
}

pub fn footer_text(out: &Writer, edition: &Edition) -> String {
    match edition.kind {
        Kind::Protocol => format!("{} {}", out.word("protocol-short"), number_and_date(out, edition)),
        Kind::Plan => title(out, edition),
    }
}

fn letterhead(out: &mut Writer, edition: &Edition) -> Result<()> {
    let laboratory = &edition.record.laboratory;
    let name = laboratory.name.as_ref().map(|name| paragraph(Style::Letterhead, [styled(Style::Strong, name)]));
    let lines = [&laboratory.address, &laboratory.accreditation].into_iter().flatten();
    let mut lines: Vec<Element> = name.into_iter().chain(lines.map(|line| plain(Style::Letterhead, line))).collect();
    let mut cells = Vec::new();
    if let Some(logo) = edition.logo {
        let picture =
            out.pictures.place(raster::logo(out.files, out.template, logo, LOGO)?, spelt(&laboratory.name), LOGO[1]);
        cells.push(Cell { is_underlined: true, ..Cell::of(Style::Particular, [picture]) });
    } else if lines.is_empty() {
        return Ok(());
    }
    let shares: &[f64] = if cells.is_empty() { &[1.0] } else { &[1.0, 5.0] };
    lines.push(gap());
    cells.push(Cell { paragraphs: lines, is_underlined: true, ..Cell::default() });
    let mut grid = Grid::new(Style::Unruled, shares, out.width);
    grid.row(cells);
    out.add_table(grid.finish());
    Ok(())
}

/// A line to write on, with the key of what belongs there; or a text that needs no line.
pub enum Blank<'a> {
    Line(&'a str, &'static str),
    Words(&'a str),
}

/// Blanks side by side, each with its share of the width.
pub fn blanks(out: &mut Writer, all: &[(Blank, f64)]) {
    const BETWEEN: f64 = 0.3;
    let shares: Vec<f64> = all.iter().flat_map(|(_, share)| [BETWEEN, *share]).skip(1).collect();
    let mut grid = Grid::new(Style::Unruled, &shares, out.width);
    let spaced = |style: Style, cell: &dyn Fn(&Blank) -> Cell| -> Vec<Cell> {
        all.iter().flat_map(|(blank, _)| [Cell::of(style, []), cell(blank)]).skip(1).collect()
    };
    grid.align = "bottom";
    grid.row(spaced(Style::Signature, &|blank| match blank {
        Blank::Line(text, _) => Cell { is_underlined: true, ..Cell::text(Style::Signature, text) },
        Blank::Words(text) => Cell::text(Style::Signature, text),
    }));
    grid.align = "top";
    grid.row(spaced(Style::Hint, &|blank| match blank {
        Blank::Line(_, key) => Cell::text(Style::Hint, &out.word(key)),
        Blank::Words(_) => Cell::of(Style::Hint, []),
    }));
    out.blocks.extend([grid.finish(), paragraph(Style::Hint, [])]);
}

fn approval(out: &mut Writer, approver: &Signature, date: &str) {
    const LEFT: f64 = 9.0;
    let mut grid = Grid::new(Style::Unruled, &[LEFT + 0.3, 7.5], out.width);
    let words = [styled(Style::Strong, &out.word("approve")), run(&format!("\n{}", spelt(&approver.role)))];
    grid.row([Cell::of(Style::Lead, []), Cell::of(Style::Lead, words)]);
    out.add_table(grid.finish());
    let name = Blank::Line(spelt(&approver.name), "signature-name");
    blanks(out, &[(Blank::Words(""), LEFT), (Blank::Line("", "signature"), 2.9), (name, 4.3)]);
    blanks(out, &[(Blank::Words(""), LEFT), (Blank::Line(date, "signature-date"), 2.9), (Blank::Words(""), 4.3)]);
}

pub fn opening(out: &mut Writer, edition: &Edition) -> Result<()> {
    let (record, is_plan) = (edition.record, edition.kind == Kind::Plan);
    letterhead(out, edition)?;
    let nobody = Signature::default();
    if let Some(approver) = record.protocol.approval.as_ref().or(is_plan.then_some(&nobody)) {
        let date = approver.date.filter(|_| !is_plan).map(|date| date.show(record.language));
        approval(out, approver, &date.unwrap_or_default());
    }
    out.add_text(Style::Title, &title(out, edition));
    let subtitle = if is_plan { record.instrument.name.0.clone() } else { number_and_date(out, edition) };
    out.add_text(Style::Subtitle, &subtitle);
    Ok(())
}

pub fn signature(out: &mut Writer, [role, name, date]: [&str; 3]) {
    let role = if role.is_empty() { Blank::Line("", "signature-role") } else { Blank::Words(role) };
    let (name, date) = (Blank::Line(name, "signature-name"), Blank::Line(date, "signature-date"));
    blanks(out, &[(role, 5.0), (Blank::Line("", "signature"), 3.0), (name, 4.0), (date, 2.4)]);
}

/// The closing words stay on one sheet with the signatures, which never stand alone. Only a row can hold them so.
pub fn closing(out: &mut Writer, edition: &Edition) {
    let (record, before) = (edition.record, std::mem::take(&mut out.blocks));
    let whole = out.width;
    out.width -= CELL_PADDING;
    closing_words(out, edition);
    let (paragraphs, mut grid) = (std::mem::replace(&mut out.blocks, before), Grid::new(Style::Unruled, &[1.0], whole));
    out.width = whole;
    if record.protocol.signatures.len() > 8 || record.conclusion.chars().count() > 1500 {
        return out.blocks.extend(paragraphs);
    }
    grid.unbroken_row([Cell { paragraphs, ..Cell::default() }]);
    out.add_table(grid.finish());
}

fn closing_words(out: &mut Writer, edition: &Edition) {
    let record = edition.record;
    match edition.kind {
        Kind::Plan => out.add_text(Style::Lead, &out.word("plan-closing")),
        Kind::Protocol => {
            out.add_text(Style::Heading1, &out.word("section-conclusion"));
            out.add(Style::Closing, [styled(Style::Strong, &record.conclusion)]);
            let style = if record.detail == Detail::Brief { Style::Reservation } else { Style::Closing };
            out.add_text(style, &out.word("only-these-items"));
        }
    }
    let (signers, nobody) = (&record.protocol.signatures, [Signature::default()]);
    for signer in if signers.is_empty() { &nobody[..] } else { signers } {
        let date = signer.date.map(|date| date.show(record.language)).unwrap_or_default();
        signature(out, [spelt(&signer.role), spelt(&signer.name), &date]);
    }
    match edition.kind {
        Kind::Plan => out.add_text(Style::Ending, &out.word("end-of-plan")),
        Kind::Protocol => {
            out.add_text(Style::Ending, &out.word("end-of-protocol"));
            out.add(
                Style::Small,
                [run(&(out.word("word-is-editable") + " ")), styled(Style::Hash, &edition.record_hash())],
            );
        }
    }
}
