//! One instrument's rows of a journal, with the heading above them and the addresses that they had there.
//!
//! A protocol is computed from this and carries it as JSON, so it verifies without the other owners' rows.

use super::grid::{Cut, Grid, Nature};
use crate::diagnostic::{Result, Span, msg, skeleton, suggestion};
use crate::programme::{Located, Text};
use crate::source::{Files, Role};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Extract {
    pub format: u32,
    pub serial: String,
    /// The journal's own sheet, and then the others that characteristics name.
    pub sheets: Vec<Sheet>,
}

#[derive(Serialize, Deserialize)]
pub struct Sheet {
    /// Empty for a text file.
    pub name: String,
    cut: Cut,
    /// The number of columns to the left of the first cell.
    left: u32,
    hidden_columns: Vec<[u32; 2]>,
    /// How many of the rows are the heading.
    heading: u32,
    rows: Vec<Row>,
}

#[derive(Serialize, Deserialize)]
struct Row {
    line: u32,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    hidden: bool,
    cells: Vec<Cell>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Cell {
    /// Text that says itself what it is.
    Typed(String),
    Known {
        text: String,
        nature: Nature,
    },
    /// The line and the column of the cell that covers it.
    Merged {
        under: (u32, u32),
    },
}

/// The name of the file that holds the extract of a journal.
pub fn extract_name(journal: &str) -> String {
    format!("{journal}.rows.json")
}

impl Sheet {
    /// These rows of a grid, ascending.
    pub fn of(name: &str, grid: &Grid, heading: &[u32], own: &[u32]) -> Sheet {
        let kept = [heading, own].concat();
        let cell = |at: (u32, u32)| {
            let corner = grid.corner(at);
            // A cell that is merged across instruments gives each of them its text.
            let at = if corner.1 == at.1 && kept.binary_search(&corner.0).is_err() { corner } else { at };
            match grid.nature(at) {
                Nature::Merged => Cell::Merged { under: (grid.line(corner.0), corner.1) },
                Nature::Empty => Cell::Typed(String::new()),
                _ if grid.cut != Cut::Workbook => Cell::Typed(grid.text(at).to_owned()),
                nature => Cell::Known { text: grid.text(at).to_owned(), nature },
            }
        };
        let rows = kept.iter().map(|row| Row {
            line: grid.line(*row),
            hidden: grid.hidden.contains(&grid.line(*row)),
            cells: (0..grid.width(*row)).map(|column| cell((*row, column))).collect(),
        });
        Sheet {
            name: name.to_owned(),
            cut: grid.cut,
            left: grid.left,
            hidden_columns: grid.hidden_columns.iter().map(|run| [*run.start(), *run.end()]).collect(),
            heading: heading.len() as u32,
            rows: rows.collect(),
        }
    }

    /// Its cells point into `journal`, as that file's own would.
    pub fn grid(&self, files: &Files, journal: &str) -> Result<Grid> {
        let mut grid = Grid::new(files.view(journal, None, Some(&self.name)), self.cut, self.left);
        grid.journal_heading = Some(self.heading);
        grid.hidden_columns = self.hidden_columns.iter().map(|[first, last]| *first..=*last).collect();
        for row in &self.rows {
            grid.start_row(row.line)?;
            grid.hidden.extend(row.hidden.then_some(row.line));
            for cell in &row.cells {
                match cell {
                    Cell::Typed(text) => grid.push_text(text),
                    Cell::Known { text, nature } => grid.push(text, *nature),
                    Cell::Merged { under } => grid.push_merged(*under),
                }
            }
        }
        Ok(grid)
    }

    fn is_sound(&self) -> bool {
        const FARTHEST: u32 = 1 << 24;
        let ascends = self.rows.windows(2).all(|pair| pair[0].line < pair[1].line);
        ascends
            && self.cut != Cut::Inline
            && self.left < FARTHEST
            && self.rows.iter().all(|row| (1..FARTHEST).contains(&row.line))
    }
}

impl Extract {
    /// The extract of this journal, if the job has one.
    pub fn find(files: &Files, journal: &str, span: Span) -> Result<Option<Extract>> {
        let name = extract_name(journal);
        let Some(bytes) = files.find(&name, Role::Data, span)? else { return Ok(None) };
        let is_sound = |extract: &Extract| {
            extract.format == 1 && !extract.sheets.is_empty() && extract.sheets.iter().all(Sheet::is_sound)
        };
        let extract = serde_json::from_slice(&bytes).ok().filter(is_sound);
        extract.map(Some).ok_or_else(|| msg!("journal-bad-extract", path = files.shown(&name)).at(span))
    }

    /// The sheet of this name, else the journal's own.
    pub fn sheet(&self, wanted: Option<&Located<Text>>) -> Result<&Sheet> {
        let Some(wanted) = wanted else { return Ok(&self.sheets[0]) };
        let exact = self.sheets.iter().find(|sheet| sheet.name == wanted.0);
        exact.or(self.sheets.iter().find(|sheet| skeleton(&sheet.name) == skeleton(wanted))).ok_or_else(|| {
            let remedy = suggestion(wanted, self.sheets.iter().map(|sheet| &sheet.name));
            msg!("workbook-no-sheet", sheet = &wanted.0, remedy = remedy).at(wanted.span)
        })
    }
}
