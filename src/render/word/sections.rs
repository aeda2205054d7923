//! The numbered sections of the protocol and of the plan, in Word.

use super::equation;
use super::grid::{Cell, Grid};
use super::steps::Writer;
use super::styles::Style;
use super::text::{paragraph, plain, run, styled};
use super::xml::Element;
use crate::diagnostic::{Result, msg};
use crate::programme::Detail;
use crate::record::{Characteristic, Condition, Record, Standard, Step, Verdict};
use crate::render::particulars;
use crate::render::settings::Section;
use crate::render::{Edition, Kind};

const NOTHING: &str = "—";

pub struct Sections<'a, 'b> {
    pub out: &'b mut Writer<'a>,
    pub edition: &'b Edition<'b>,
}

impl<'b> Sections<'_, 'b> {
    fn record(&self) -> &'b Record {
        self.edition.record
    }

    fn is_brief(&self) -> bool {
        self.record().detail == Detail::Brief
    }

    fn is_plan(&self) -> bool {
        self.edition.kind == Kind::Plan
    }

    pub fn write(&mut self, section: Section) -> Result<()> {
        let shown = &self.out.template.settings.sections;
        match section {
            Section::Particulars => self.particulars(),
            Section::Summary if self.is_plan() => self.scope(),
            Section::Summary if shown.summary && !self.is_brief() => self.summary(),
            Section::Standards if shown.standards => self.standards(),
            Section::Conditions if shown.conditions && !self.record().conditions.is_empty() => self.conditions(),
            Section::Decision if !self.record().decision.rules.is_empty() => self.decision(),
            Section::Results => self.results()?,
            Section::Sources if shown.sources && !self.is_plan() => self.sources(),
            Section::Warnings if !self.record().warnings.is_empty() => self.warnings(),
            _ => {}
        }
        Ok(())
    }

    fn heading(&mut self, key: &'static str) {
        self.out.add_text(Style::Heading1, &self.out.word(key));
    }

    /// A captioned table of words. Each column has the key of its heading, and its share of the width.
    fn table(&mut self, key: &'static str, columns: &[(&'static str, f64)], rows: Vec<Vec<Cell>>) {
        self.out.caption(&self.out.word(key));
        let shares: Vec<f64> = columns.iter().map(|(_, share)| *share).collect();
        let mut grid = Grid::new(Style::Ruled, &shares, self.out.width);
        grid.heading(columns.iter().map(|(key, _)| Cell::text(Style::HeadingCell, &self.out.word(key))));
        rows.into_iter().for_each(|row| grid.row(row));
        self.out.add_table(grid.finish());
    }

    /// Labels, each with what stands beside it.
    fn labelled(&mut self, rows: Vec<(String, Vec<Element>)>) {
        let mut grid = Grid::new(Style::Unruled, &[1.0, 2.3], self.out.width);
        grid.align = "top";
        let is_empty = rows.is_empty();
        for (label, content) in rows {
            grid.row([Cell::text(Style::Particular, &label), Cell::of(Style::Particular, content)]);
        }
        if !is_empty {
            self.out.add_table(grid.finish());
        }
    }

    fn particulars(&mut self) {
        if !self.is_brief() {
            self.heading("section-particulars");
        }
        let rows = particulars::rows(self.record(), &self.out.template.settings, &self.out.template.words);
        self.labelled(rows.into_iter().map(|row| (row.label, vec![run(&row.value)])).collect());
    }

    fn scope(&mut self) {
        self.heading("section-scope");
        let row = |own: &Characteristic| vec![Cell::text(Style::Cell, &own.title), Cell::text(Style::Cell, &own.basis)];
        let rows = self.record().characteristics.iter().map(row).collect();
        self.table("section-scope", &[("label-characteristic", 1.0), ("label-method", 1.3)], rows);
    }

    fn summary(&mut self) {
        let record = self.record();
        self.heading("section-summary");
        self.out.add(Style::Closing, [run(&(self.out.word("label-overall") + ": ")), self.out.verdict(record.verdict)]);
        if !record.warnings.is_empty() {
            self.out.add_text(Style::Closing, &self.out.text(msg!("see-warnings", count = record.warnings.len())));
        }
        let row = |own: &Characteristic| {
            let mut lines: Vec<Element> =
                own.summary.iter().map(|line| plain(Style::Cell, &line.replace(" ± ", "\u{a0}±\u{a0}"))).collect();
            lines.extend(own.summary.is_empty().then(|| plain(Style::Cell, NOTHING)));
            let verdict = Cell::of(Style::CentredCell, [self.out.verdict(own.verdict)]);
            vec![Cell::text(Style::Cell, &self.out.title(own)), Cell { paragraphs: lines, ..Cell::default() }, verdict]
        };
        let rows = record.characteristics.iter().map(row).collect();
        self.table(
            "section-summary",
            &[("label-characteristic", 1.1), ("label-result", 1.6), ("label-verdict", 0.9)],
            rows,
        );
    }

    fn standard_name(&self, standard: &Standard) -> String {
        let serial = standard.serial.as_ref().map(|serial| self.out.text(msg!("number", number = &serial.0)));
        serial.map_or(standard.name.clone(), |serial| format!("{}, {serial}", standard.name))
    }

    fn flag(&self, is_raised: bool, key: &'static str) -> Vec<Element> {
        if is_raised { vec![run(" "), styled(Style::Failure, &self.out.word(key))] } else { Vec::new() }
    }

    fn standard_line(&self, standard: &Standard) -> Vec<Element> {
        let mut line = vec![run(&self.standard_name(standard))];
        for (at, error) in standard.error.iter().enumerate() {
            line.extend([run(if at == 0 { ", " } else { "; " }), equation::inline(error)]);
        }
        line.extend(standard.certificate.as_ref().map(|certificate| run(&format!("; {}", certificate.0))));
        let until = |date: String| run(&format!("; {} {date}", self.out.word("label-until")));
        line.extend(standard.valid_until.map(|date| until(date.show(self.record().language))));
        [line, self.flag(standard.expired, "label-expired")].concat()
    }

    fn standard_row(&self, standard: &Standard) -> Vec<Cell> {
        let range = standard.range.as_ref().map(|range| run(&format!("\n{}: {range}", self.out.word("label-range"))));
        let lines = standard.error.iter().flat_map(|error| super::lines::broken(error, 24.0));
        let mut errors: Vec<Element> =
            lines.map(|line| paragraph(Style::Cell, [equation::inline(&line), run(" ")])).collect();
        errors.extend(standard.error.is_empty().then(|| plain(Style::Cell, NOTHING)));
        let until = standard.valid_until.map_or(NOTHING.to_owned(), |date| date.show(self.record().language));
        vec![
            Cell::of(Style::Cell, [run(&self.standard_name(standard))].into_iter().chain(range)),
            Cell { paragraphs: errors, ..Cell::default() },
            Cell::text(Style::Cell, standard.certificate.as_deref().unwrap_or(NOTHING)),
            Cell::of(Style::CentredCell, [vec![run(&until)], self.flag(standard.expired, "label-expired")].concat()),
        ]
    }

    fn standards(&mut self) {
        let used: Vec<&Standard> = self.record().standards.iter().filter(|standard| standard.used).collect();
        if used.is_empty() {
            return;
        }
        if self.is_brief() {
            let lines: Vec<Vec<Element>> = used.iter().map(|standard| self.standard_line(standard)).collect();
            return self.labelled(vec![(self.out.word("section-standards"), lines.join(&run("\n")))]);
        }
        self.heading("section-standards");
        let columns =
            [("label-standard", 3.0), ("label-error", 3.5), ("label-certificate", 2.2), ("label-valid-until", 1.4)];
        let rows = used.iter().map(|standard| self.standard_row(standard)).collect();
        self.table("section-standards", &columns, rows);
    }

    fn conditions(&mut self) {
        let all = &self.record().conditions;
        let after = |mark: &str, unit: &str| if unit.is_empty() { String::new() } else { format!("{mark}{unit}") };
        if self.is_brief() {
            let line = |own: &Condition| {
                let value =
                    format!("{} {}{}", own.name, own.value.as_deref().unwrap_or(NOTHING), after("\u{a0}", &own.unit));
                let allowed =
                    own.allowed.as_ref().map(|range| format!(" ({}\u{a0}{range})", self.out.word("label-within")));
                [vec![run(&(value + &allowed.unwrap_or_default()))], self.flag(own.outside, "label-outside")].concat()
            };
            let lines: Vec<Vec<Element>> = all.iter().map(line).collect();
            return self.labelled(vec![(self.out.word("section-conditions"), lines.join(&run("; ")))]);
        }
        self.heading("section-conditions");
        let row = |own: &Condition| {
            let value = [vec![run(own.value.as_deref().unwrap_or_default())], self.flag(own.outside, "label-outside")];
            vec![
                Cell::text(Style::Cell, &(own.name.clone() + &after(", ", &own.unit))),
                Cell::of(Style::CentredCell, if self.is_plan() { Vec::new() } else { value.concat() }),
                Cell::text(Style::CentredCell, own.allowed.as_deref().unwrap_or(NOTHING)),
            ]
        };
        let rows = all.iter().map(row).collect();
        self.table(
            "section-conditions",
            &[("label-quantity", 2.0), ("label-value", 1.5), ("label-allowed", 1.0)],
            rows,
        );
    }

    fn decision(&mut self) {
        let rules = self.record().decision.rules.join(" ");
        if self.is_brief() {
            return self.labelled(vec![(self.out.word("section-decision"), vec![run(&rules)])]);
        }
        self.heading("section-decision");
        self.out.add_text(Style::Text, &rules);
    }

    fn results(&mut self) -> Result<()> {
        if !self.is_brief() {
            self.heading(if self.is_plan() { "section-procedure" } else { "section-results" });
        }
        for own in &self.record().characteristics {
            // A brief table has the characteristic's title for its caption.
            let is_captioned = !own.calculation.is_empty() && matches!(own.steps.first(), Some(Step::Check(_)));
            if !(self.is_brief() && is_captioned) {
                let title = if self.is_plan() { own.title.clone() } else { self.out.title(own) };
                self.out.add_text(Style::Heading2, &title);
            }
            self.characteristic(own)?;
        }
        Ok(())
    }

    /// All that stands under a characteristic's title.
    pub fn characteristic(&mut self, own: &Characteristic) -> Result<()> {
        let (is_full, out) = (own.calculation.is_empty(), &mut *self.out);
        let note = own.note.as_ref().map(|note| plain(Style::Text, &format!("{}: {}", out.word("label-note"), note.0)));
        if is_full {
            out.add_text(Style::Closing, &format!("{}: {}.", out.word("label-method"), own.basis));
        }
        out.blocks.extend(note.clone().filter(|_| is_full));
        own.steps.iter().try_for_each(|step| out.step(step))?;
        out.blocks.extend(note.filter(|_| !is_full));

        // Where every row says that it conforms, there is nothing to add.
        let last_column = if let Some(Step::Check(table)) = own.steps.first() { table.columns.last() } else { None };
        let rows_say_it = last_column.is_some_and(|column| column.title == out.word("column-verdict"));
        if !(self.is_plan() || self.is_brief() && rows_say_it && own.verdict == Verdict::Conforms) {
            self.out.add(Style::Text, [run(&(self.out.word("label-verdict") + ": ")), self.out.verdict(own.verdict)]);
        }
        Ok(())
    }

    fn sources(&mut self) {
        let (record, overrides) = (self.record(), self.edition.overrides);
        let mut lead = self.out.text(msg!("made-with", version = record.version));
        if !overrides.is_empty() {
            lead += &format!(" {}: {}.", self.out.word("label-overrides"), overrides.join("; "));
        }
        if self.is_brief() {
            let lines = record
                .sources
                .iter()
                .map(|file| [run(&format!("\n{} ", file.name)), styled(Style::Hash, &file.sha256)]);
            return self.out.add(Style::Small, [run(&(lead + " SHA-256:"))].into_iter().chain(lines.flatten()));
        }
        self.heading("section-sources");
        self.out.add_text(Style::Closing, &lead);
        let rows = record.sources.iter().map(|file| {
            let (first, second) = file.sha256.split_at(file.sha256.len() / 2);
            vec![
                Cell::text(Style::Cell, &file.name),
                Cell::text(Style::Cell, if file.reading.is_empty() { NOTHING } else { &file.reading }),
                Cell::of(Style::CentredCell, [styled(Style::Hash, &format!("{first}\n{second}"))]),
            ]
        });
        self.table(
            "section-sources",
            &[("label-file", 1.0), ("label-reading", 1.2), ("label-hash", 1.3)],
            rows.collect(),
        );
    }

    fn warnings(&mut self) {
        let record = self.record();
        self.heading("section-warnings");
        for warning in &record.warnings {
            let concerned = warning.position.and_then(|position| record.characteristics.get(position));
            let title = concerned.map(|own| styled(Style::Emphasis, &format!("{}. ", self.out.title(own))));
            self.out.add(Style::Warning, title.into_iter().chain([run(&warning.message)]));
        }
    }
}
