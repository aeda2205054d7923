//! `by`: the groups that a table's rows fall into.

use super::Selection;
use super::filter::is_same_setting;
use crate::data::grid::Nature;
use crate::data::map::{At, Lane, Request};
use crate::data::words::Stroke;
use crate::data::{Group, Setting, units};
use crate::diagnostic::{Result, msg, suggestion};
use crate::source::limits;
use std::collections::BTreeMap;

/// One column of `by` while the rows are walked.
struct Divider<'a> {
    name: &'a str,
    /// None for strokes that headings or titles give.
    column: Option<u32>,
    is_stroke: bool,
    above: Option<At>,
    /// Each spelling that has been met, and the first one that means the same.
    spellings: BTreeMap<&'a str, &'a str>,
}

/// The value of a divider in one row. It has none where each reading of the row has a stroke of its own.
type Cell<'a> = Option<(&'a str, At)>;

impl<'a> Selection<'a> {
    fn dividers(&self, request: &'a Request) -> Vec<Divider<'a>> {
        let each = request.keys.split.by.iter().filter_map(|name| {
            let wanted = request.serving(name)?;
            let column = self.table.binding.lanes[wanted].first().map(|lane| lane.column);
            let is_stroke = Some(wanted) == request.direction();
            Some(Divider { name, column, is_stroke, above: None, spellings: BTreeMap::new() })
        });
        each.collect()
    }

    fn stroke_lanes(&self, request: &Request) -> impl Iterator<Item = (Stroke, At)> {
        let lanes: &[Lane] = request.reading().map_or(&[], |reading| &self.table.binding.lanes[reading]);
        lanes.iter().filter_map(|lane| lane.stroke)
    }

    fn cell(&self, divider: &mut Divider<'a>, request: &Request, row: u32) -> Result<Cell<'a>> {
        let view = &self.table.view;
        let Some(column) = divider.column else {
            if self.stroke_lanes(request).next().is_some() {
                return Ok(None);
            }
            let (at, stroke) = self.stroke_of(row).ok_or_else(|| msg!("group-no-strokes").at(view.span((row, 0))))?;
            return Ok(Some((stroke.label(), at)));
        };
        let own = view.corner((row, column));
        let repeats = view.nature(own) == Nature::Empty && (request.keys.fill_down || divider.is_stroke);
        let at = divider.above.filter(|_| repeats).unwrap_or(own);
        let text = view.text(at);
        if view.nature(at) == Nature::Empty {
            return Err(msg!("data-blank-key", name = divider.name).at(view.span(at)));
        }
        divider.above = Some(at);

        if !divider.spellings.contains_key(text) {
            if divider.spellings.len() >= limits::GROUPS {
                return Err(msg!("group-too-many", limit = limits::GROUPS).at(view.span(at)));
            }
            let first = if divider.is_stroke {
                let remedy = suggestion(text, ["up", "down", "прямой", "обратный"]);
                let unknown = msg!("schema-value", key = "direction", text = text, remedy = remedy);
                Stroke::named_in(text).ok_or_else(|| unknown.at(view.span(at)))?.label()
            } else {
                divider.spellings.values().copied().find(|known| is_same_setting(text, known)).unwrap_or(text)
            };
            divider.spellings.insert(text, first);
        }
        Ok(Some((divider.spellings[text], at)))
    }

    /// Calls `each` with every selected row and its values. The rows that `where` drops still lend theirs to blank cells.
    fn walk(&self, request: &'a Request, mut each: impl FnMut(u32, &[Cell<'a>]) -> Result<()>) -> Result<()> {
        let (mut dividers, mut cells) = (self.dividers(request), Vec::new());
        for row in &self.table.body.rows {
            let is_selected = self.rows.binary_search(row).is_ok();
            cells.clear();
            for divider in &mut dividers {
                let cell = self.cell(divider, request, *row);
                cells.push(if is_selected { cell? } else { None });
            }
            if is_selected {
                each(*row, &cells)?;
            }
        }
        Ok(())
    }

    /// Keeps the rows of the group that is asked for, and notes its stroke if the readings of a row have their own.
    pub(super) fn keep_part(&mut self, request: &'a Request) -> Result<()> {
        let Some(part) = &request.keys.split.part else { return Ok(()) };
        let (mut kept, mut stroke) = (Vec::new(), None);
        self.walk(request, |row, cells| {
            let is_own = cells.iter().zip(part).all(|(cell, wanted)| {
                stroke = stroke.or_else(|| cell.is_none().then(|| Stroke::named_in(wanted)).flatten());
                cell.is_none_or(|(text, _)| text == wanted)
            });
            kept.extend(is_own.then_some(row));
            Ok(())
        })?;
        (self.rows, self.only_stroke) = (kept, stroke);
        Ok(())
    }

    /// The groups, in the order of the data.
    pub fn groups(&self, request: &'a Request) -> Result<Vec<Group>> {
        let (view, heading, dividers) = (&self.table.view, &self.table.heading, self.dividers(request));
        let mut found = indexmap::IndexMap::new();
        self.walk(request, |_, cells| {
            let strokes: Vec<Cell> = match cells.contains(&None) {
                true => self.stroke_lanes(request).map(|(stroke, at)| Some((stroke.label(), at))).collect(),
                false => vec![None],
            };
            for stroke in strokes {
                let (texts, places): (Vec<&str>, Vec<At>) = cells.iter().filter_map(|cell| cell.or(stroke)).unzip();
                let first = places.first().copied().unwrap_or_default();
                found.entry(texts).or_insert(places);
                if found.len() > limits::GROUPS {
                    return Err(msg!("group-too-many", limit = limits::GROUPS).at(view.span(first)));
                }
            }
            Ok(())
        })?;

        let setting = |(divider, (text, at)): (&Divider, (&str, At))| Setting {
            column: divider.name.to_owned(),
            text: text.to_owned(),
            unit: divider.column.and_then(|column| heading.texts(view, column).find_map(units::of_heading)),
            is_stroke: divider.is_stroke,
            span: view.span(at),
        };
        let each = found.into_iter().map(|(texts, places)| dividers.iter().zip(texts.into_iter().zip(places)));
        Ok(each.map(|settings| Group(settings.map(setting).collect())).collect())
    }
}
