//! How each kind of step is set in Word. Nothing here knows a method.

use super::grid::{Cell, Grid};
use super::pictures::Pictures;
use super::styles::{Style, twips};
use super::text::{gap, paragraph, plain, run, styled};
use super::xml::Element;
use super::{data_table, equation, lines};
use crate::diagnostic::{Message, Result, msg};
use crate::formula::Math;
use crate::record::{Characteristic, Formula, Operand, Plot, Step, Table, Verdict};
use crate::render::{Template, raster, tables};
use crate::source::Files;
use std::collections::BTreeMap;

/// A digit of an equation, in twips. LibreOffice sets equations in 12 points.
pub const EQUATION_DIGIT: f64 = 125.0;
/// In millimetres: the column of formulas' numbers, and the size of a plot.
const NUMBER_COLUMN: f64 = 11.0;
const WIDEST_PLOT: f64 = 180.0;

/// Paragraphs and tables as they are written, with the numbers that run through a document.
pub struct Writer<'a> {
    pub files: &'a Files,
    pub template: &'a Template,
    pub blocks: Vec<Element>,
    pub pictures: Pictures,
    /// The width of the text, in twips, and its size, in points.
    pub width: u32,
    pub size: f64,
    counters: BTreeMap<String, usize>,
}

/// Within a sentence a title starts in lower case, unless it opens with an abbreviation or a name.
fn run_in(title: &str) -> String {
    let mut letters = title.chars();
    let is_named = ["Student", "Grubbs", "Pearson", "Monte"].iter().any(|name| title.starts_with(name));
    match (letters.next(), letters.clone().next()) {
        (Some(first), Some(second)) if !second.is_uppercase() && !is_named => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => title.to_owned(),
    }
}

/// The symbols with what they stand for. Those of one meaning stand together.
fn legend(operands: &[&Operand]) -> Vec<Element> {
    let mut meanings: indexmap::IndexMap<(&str, &str), Vec<&Math>> = indexmap::IndexMap::new();
    for operand in operands {
        meanings.entry((&operand.title, &operand.unit)).or_default().push(&operand.symbol);
    }
    let mut content = Vec::new();
    for (index, ((title, unit), symbols)) in meanings.iter().enumerate() {
        for (at, symbol) in symbols.iter().enumerate() {
            content.extend((at > 0).then(|| run(", ")));
            content.push(equation::inline(symbol));
        }
        let unit = if unit.is_empty() { String::new() } else { format!(", {unit}") };
        let end = if index + 1 == meanings.len() { "." } else { "; " };
        content.push(run(&format!("\u{a0}– {}{unit}{end}", run_in(title))));
    }
    content
}

impl<'a> Writer<'a> {
    pub fn new(files: &'a Files, template: &'a Template) -> Writer<'a> {
        let (blocks, pictures, counters) = Default::default();
        let (width, size) = (twips(template.settings.text_width()), template.settings.size);
        Writer { files, template, blocks, pictures, width, size, counters }
    }

    pub fn text(&self, message: Message) -> String {
        self.template.words.text(&message)
    }

    /// The wording's entry of this key.
    pub fn word(&self, key: &'static str) -> String {
        self.text(msg!(key))
    }

    pub fn next(&mut self, counter: &str) -> usize {
        *self.counters.entry(counter.to_owned()).and_modify(|count| *count += 1).or_insert(1)
    }

    pub fn add(&mut self, style: Style, content: impl IntoIterator<Item = Element>) {
        self.blocks.push(paragraph(style, content));
    }

    pub fn add_text(&mut self, style: Style, text: &str) {
        self.blocks.push(plain(style, text));
    }

    pub fn add_table(&mut self, table: Element) {
        self.blocks.extend([table, gap()]);
    }

    pub fn verdict(&self, verdict: Verdict) -> Element {
        let word = self.text(verdict.message());
        match verdict {
            Verdict::Fails => styled(Style::Failure, &word),
            Verdict::None => run(&word),
            _ => styled(Style::Strong, &word),
        }
    }

    /// A characteristic's title, with its sample.
    pub fn title(&self, characteristic: &Characteristic) -> String {
        match &characteristic.sample {
            Some(serial) => self.text(msg!("titled-sample", title = &characteristic.title, serial = serial)),
            None => characteristic.title.clone(),
        }
    }

    /// Writes a table's caption, and gives its number.
    pub fn caption(&mut self, title: &str) -> usize {
        let number = self.next("table");
        self.add_text(Style::Caption, &format!("{} {number} – {title}", self.word("table")));
        number
    }

    pub fn step(&mut self, step: &Step) -> Result<()> {
        let shown = &self.template.settings.sections;
        match step {
            Step::Heading { text } => self.add_text(Style::Subheading, text),
            Step::Text { text, math } => self.statement(text, math),
            Step::Values { items } => items.iter().for_each(|item| self.value(item)),
            Step::Formula(formula) if shown.formulas => self.formula(formula),
            Step::Check(table) => self.table(table, tables::Kind::Check, true),
            Step::Table(table) if table.form || if table.readings { shown.readings } else { shown.tables } => {
                self.table(table, tables::Kind::Table, true)
            }
            Step::Plot(plot) if shown.plots => self.plot(plot)?,
            Step::Result { title, text } => {
                self.add(Style::Text, [run(&format!("{title}: ")), styled(Style::Strong, text), run(".")])
            }
            Step::Formula(_) | Step::Table(_) | Step::Plot(_) => {}
        }
        Ok(())
    }

    /// In digits of an equation.
    fn room(&self) -> f64 {
        f64::from(self.width.saturating_sub(twips(NUMBER_COLUMN))) / EQUATION_DIGIT
    }

    fn add_lines(&mut self, math: &Math) {
        let lines = lines::broken(math, self.room());
        for (line, number) in lines.iter().zip(1..) {
            let style = if number < lines.len() { Style::WorkedOn } else { Style::Worked };
            self.add(style, [equation::displayed(line, "left")]);
        }
    }

    /// In a line of text Word makes a fraction small, and LibreOffice does not break an equation.
    fn fits_in_text(&self, math: &Math) -> bool {
        !math.has_fraction() && lines::width(&math.0) < self.room()
    }

    fn statement(&mut self, text: &str, math: &[Math]) {
        match math {
            [] => self.add_text(Style::Text, text),
            [line] if self.fits_in_text(line) => {
                self.add(Style::Text, [run(&format!("{text} ")), equation::inline(line), run(".")])
            }
            _ => {
                self.add_text(Style::Lead, text);
                math.iter().for_each(|line| self.add_lines(line));
            }
        }
    }

    fn value(&mut self, item: &Operand) {
        let unit = if item.unit.is_empty() { String::new() } else { format!("\u{a0}{}", item.unit) };
        let symbol = (!item.symbol.is_empty()).then(|| [equation::inline(&item.symbol), run("\u{a0}=\u{a0}")]);
        let content = [run(&format!("{}: ", item.title))].into_iter().chain(symbol.into_iter().flatten());
        self.add(Style::Text, content.chain([run(&format!("{}{unit}.", item.shown))]));
    }

    fn formula(&mut self, formula: &Formula) {
        let remark = formula.remark.iter().flat_map(|remark| [run("; "), styled(Style::Emphasis, remark)]);
        let lead = [run(&format!("{} ({}", formula.title, formula.clause))].into_iter().chain(remark);
        self.add(Style::Lead, lead.chain([run("):")]));

        let number = format!("({})", self.next("formula"));
        let lines = lines::broken(&formula.math, self.room());
        let lines = lines.iter().map(|line| paragraph(Style::Formula, [equation::displayed(line, "center")]));
        let shares = [self.room().max(1.0) * EQUATION_DIGIT, f64::from(twips(NUMBER_COLUMN))];
        let mut grid = Grid::new(Style::Unruled, &shares, self.width);
        grid.row([Cell { paragraphs: lines.collect(), ..Cell::default() }, Cell::text(Style::Number, &number)]);
        self.blocks.push(grid.finish());

        let operands: Vec<&Operand> = formula.operands.iter().filter(|operand| !operand.symbol.is_empty()).collect();
        match operands.is_empty() {
            true => self.blocks.push(gap()),
            false => self.add(Style::Legend, [run(&(self.word("where") + " "))].into_iter().chain(legend(&operands))),
        }
        if let Some(substitution) =
            formula.substitution.as_ref().filter(|_| self.template.settings.sections.substitutions)
        {
            self.worked(formula, substitution);
        }
    }

    fn worked(&mut self, formula: &Formula, substitution: &Math) {
        let mut lead = match &formula.example {
            Some(example) => vec![run(&(self.word("worked-at") + " ")), equation::inline(example), run(": ")],
            None => vec![run(&(self.word("worked") + ": "))],
        };
        let outcome = formula.outcome.as_ref().map(|outcome| run(&format!(" – {outcome}.")));
        if self.fits_in_text(substitution) {
            lead.push(equation::inline(substitution));
            return self.add(Style::Legend, lead.into_iter().chain(outcome));
        }
        self.add(Style::Example, lead);
        self.add_lines(substitution);
        // At the start of a line the dash would read as a minus.
        self.blocks.extend(formula.outcome.as_ref().map(|outcome| plain(Style::Worked, &format!("({outcome})"))));
    }

    /// A form has its own words above a table, so there it may go without a caption.
    pub fn table(&mut self, table: &Table, kind: tables::Kind, is_captioned: bool) {
        // A digit is half as wide as the size of a table's text, and a point is twenty twips.
        let digit = 0.9 * self.size * 10.0;
        let arranged = tables::Table::of(table, kind).folded((f64::from(self.width) / digit * 0.93) as usize);
        let title = arranged.caption.as_ref().unwrap_or(&arranged.title);
        let number = is_captioned.then(|| self.caption(title));
        for (index, part) in data_table::parts(&arranged, digit, self.width).into_iter().enumerate() {
            if let Some(number) = number.filter(|_| index > 0) {
                self.add_text(Style::Caption, &format!("{} {number}", self.word("table-continued")));
            }
            self.add_table(part);
        }
        if !table.legend.is_empty() && !arranged.runs_across {
            self.add(Style::Legend, legend(&table.legend.iter().collect::<Vec<_>>()));
        }
    }

    fn plot(&mut self, plot: &Plot) -> Result<()> {
        let width = (f64::from(self.width) / f64::from(twips(100.0)) * 100.0).clamp(60.0, WIDEST_PLOT);
        let raster = raster::plot(self.files, self.template, plot, width)?;
        let picture = self.pictures.place(raster, &plot.title, self.template.settings.text_height() - 20.0);
        self.add(Style::Figure, [picture]);
        let caption = format!("{} {} – {}", self.word("figure"), self.next("figure"), plot.title);
        self.add_text(Style::FigureCaption, &caption);
        Ok(())
    }
}
