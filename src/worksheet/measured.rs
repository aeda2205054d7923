//! Nothing measured is hidden: a model or a pooled mean may keep a limit that the readings themselves break.

use super::{Check, Finding, Requirement, Source, Worksheet};
use crate::diagnostic::{Result, msg};
use crate::record::{Code, Verdict};

/// What the rows of a measured value are.
#[derive(Clone, Copy)]
pub enum Measured<'a> {
    /// The mean at each point.
    Means,
    /// The SD at each point, less its own sampling error.
    Sds,
    /// The mean of each stroke, with the point that each belongs to.
    Strokes(&'a [usize]),
}

impl Worksheet {
    /// Holds what was measured against the limit as it is written. The table is printed only if something is outside.
    pub fn judge_measured(&mut self, check: Check, measured: Measured) -> Result<()> {
        if check.limit.is_none() {
            return Ok(());
        }
        let check = Check { clause: Source::Mi3592.at("5.4, 5.6"), ..check };
        let rows = self.comparisons(&check, self.rule.plain())?;
        let outside: Vec<usize> = (0..rows.len()).filter(|row| self.measured && !rows[*row].conforms).collect();
        let (title, limit) = (self.title(check.bound), msg!(format!("limit-{}", check.name)));
        let (code, text) = match measured {
            Measured::Means => (Code::PointOutsideLimit, msg!("need-means-inside", limit = limit)),
            Measured::Sds => (Code::PointOutsideLimit, msg!("need-sds-inside")),
            Measured::Strokes(_) => (Code::StrokeOutsideLimit, msg!("need-strokes-inside")),
        };
        let key = self.keys.iter().rev().map(|key| &self.variables[*key]).find(|key| key.labels.is_empty());
        let mut places: Vec<f64> =
            outside.iter().map(|row| key.map_or(rows[*row].x, |key| key.array.at(*row, 0).get())).collect();
        places.dedup();

        // A bound that broke its limit has hidden nothing, and stays fit for other characteristics to take.
        let (cap, was_hidden) = (self.done.cap, !self.has_failed(check.name));
        let warning = |points| msg!("warning-measured-outside", title = title.clone(), points = points);
        self.require(Requirement::essential(code, check.clause, text), Finding::unmet_at(places.clone(), warning));
        if !was_hidden {
            self.done.cap = cap;
        }
        if outside.is_empty() {
            return Ok(());
        }

        if !matches!(measured, Measured::Strokes(_)) {
            self.judge_points(rows.len());
        }
        for row in outside {
            let point = if let Measured::Strokes(points) = measured { points[row] } else { row };
            self.decide(Some(point), Verdict::Fails, check.name);
        }
        self.plain_table(&check, &title, &rows);
        if was_hidden {
            self.summarise_as(title, self.text(&msg!("summary-outside", points = places)));
        }
        Ok(())
    }
}
