//! Shows a check: its table, its line in the summary, and its plot.

use super::check::{Check, Extent, form_symbol};
use super::rule::{Comparison, Rule};
use super::{Worksheet, with_unit};
use crate::diagnostic::{Message, msg};
use crate::formula::{Math, math};
use crate::programme::{Compare, Form, Limit};
use crate::quantity::{Decimal, Unit, compare};
use crate::record::{Axis, Plot, Stroke, Table, TableColumn, Verdict};
use crate::stats::search;

/// A number with more digits than this before its mark, or as many zeros after it, is hard to read.
const READABLE_DIGITS: i32 = 4;

/// The comparisons of a check, each in the unit in which it is printed.
struct Printed {
    rows: Vec<Comparison>,
    units: Vec<Unit>,
}

impl Printed {
    /// The unit stands in the heading if all the rows share it, and else in each cell.
    fn column(&self, title: String, cell: impl Fn(&Comparison) -> String) -> TableColumn {
        let shared = self.units.first().filter(|first| self.units.iter().all(|unit| unit == *first));
        let cells = self.rows.iter().zip(&self.units);
        let cells = cells.map(|(row, unit)| if shared.is_some() { cell(row) } else { with_unit(cell(row), unit) });
        TableColumn {
            numeric: shared.is_some() && self.rows.iter().all(|row| row.symmetric),
            ..TableColumn::numbers(title, shared.map_or("", Unit::text), cells.collect())
        }
    }
}

impl Worksheet {
    /// A bound that is unwieldy in the characteristic's unit takes the one that its checkpoint was given in.
    fn printed(&self, check: &Check, comparisons: &[Comparison]) -> Printed {
        let at = self.variable(check.at).filter(|at| at.term.unit == self.unit_in(check, Form::Absolute));
        let each = comparisons.iter().enumerate().map(|(row, comparison)| {
            let size = Decimal::from_f64(
                if self.measured { comparison.found[comparison.worst()] } else { comparison.allowed[1] },
                2,
            );
            let own = at.and_then(|at| at.own_units.get(row)).filter(|(_, shift)| {
                let (here, there) = (size.magnitude().abs(), (size.magnitude() + shift).abs());
                comparison.form == Form::Absolute && here >= READABLE_DIGITS && there < here
            });
            match own {
                Some((unit, shift)) => (comparison.shifted(*shift), unit.clone()),
                None => (comparison.clone(), self.unit_in(check, comparison.form)),
            }
        });
        let (rows, units) = each.unzip();
        Printed { rows, units }
    }

    /// Names a row by the value at which it was checked.
    fn place(&self, check: &Check, row: usize, x: f64) -> String {
        let own = self.variable(check.at).and_then(|at| at.in_own_unit(row, self.language()));
        own.unwrap_or_else(|| self.quantity(Decimal::significant(x, 7), &self.unit(check.at)))
    }

    pub(super) fn summarise(&mut self, check: &Check, title: &Message, comparisons: &[Comparison]) {
        let Printed { rows, units } = self.printed(check, comparisons);
        let loads: Vec<f64> = comparisons.iter().map(Comparison::load).collect();
        let Some(first) = (0..rows.len()).max_by(|a, b| loads[*a].total_cmp(&loads[*b])) else { return };
        let language = self.language();
        let in_words = |row: usize| {
            let value = with_unit(rows[row].rounded(check.is_signed(), language), &units[row]);
            let limit = with_unit(rows[row].sides(&self.rule, language).limit, &units[row]);
            if check.limit.is_some() { self.text(&msg!("summary-limit", value = value, limit = limit)) } else { value }
        };
        let value = in_words(first);
        if !self.has_rows(check) {
            return self.result(title.clone(), value);
        }

        let is_as_bad = |row: &usize| compare(loads[*row], loads[first]).is_eq() && in_words(*row) == value;
        let worst: Vec<String> =
            (0..rows.len()).filter(is_as_bad).map(|row| self.place(check, row, rows[row].x)).collect();
        let (title, places) = (title.clone(), worst.iter().take(5).cloned().collect::<Vec<_>>().join("; "));
        let line = match worst.len() {
            1 if rows.len() == 1 => msg!("summary-at", title = title, value = value, place = places),
            1 => msg!("summary-worst", title = title, value = value, place = places),
            all if all == rows.len() => msg!("summary-everywhere", title = title, value = value),
            ..=5 => msg!("summary-worst-many", title = title, value = value, places = places),
            count => msg!("summary-worst-count", title = title, value = value, count = count),
        };
        self.done.summary.push(self.text(&line));
    }

    /// The symbol of what is compared; none for an interval, or for sub-ranges of several forms.
    fn compared_symbol(&self, check: &Check) -> Option<Math> {
        let is_interval = matches!(check.extent, Extent::From(low) if low != check.bound);
        let (limit, symbol) = (check.limit.filter(|_| !is_interval)?, self.axis(check.bound).symbol);
        let form = limit.form().filter(|_| limit.is_symmetric())?;
        Some(if check.needs_conversion(form) { form_symbol(&symbol, form) } else { symbol })
    }

    fn start_table(&mut self, check: &Check, caption: &Message, rows: usize) -> Table {
        match self.has_rows(check) {
            true => self.keyed_table(caption, rows, &[]),
            false => Table { title: self.text(caption), ..Table::default() },
        }
    }

    fn limit_column(&self, printed: &Printed, rule: &Rule) -> TableColumn {
        let title =
            if rule.guard == 1.0 { msg!("column-limit") } else { msg!("column-guarded-limit", guard = rule.guard) };
        printed.column(self.text(&title), |row| row.sides(rule, self.language()).limit)
    }

    /// What was found, its relation to the limit, and the limit.
    fn comparison_columns(&self, check: &Check, printed: &Printed, rule: &Rule) -> [TableColumn; 3] {
        let sides = |row: &Comparison| row.sides(rule, self.language());
        let symbol = self.compared_symbol(check).map(|symbol| match check.extent {
            Extent::From(_) => math!("abs({})", &symbol),
            _ => symbol,
        });
        let found = printed.column(self.text(&msg!("column-bound")), |row| sides(row).found);
        [
            TableColumn { symbol: symbol.unwrap_or_default(), ..found },
            TableColumn::words(String::new(), printed.rows.iter().map(|row| sides(row).relation.to_owned()).collect()),
            self.limit_column(printed, rule),
        ]
    }

    fn close_table(&mut self, mut table: Table, rows: &[Comparison]) {
        let verdicts = rows.iter().map(|row| self.text(&Verdict::of(row.conforms).message()));
        table.columns.push(TableColumn::words(self.text(&msg!("column-verdict")), verdicts.collect()));
        table.marked = (0..rows.len()).filter(|row| !rows[*row].conforms).collect();
        self.push_check(table);
    }

    pub(super) fn check_table(&mut self, check: &Check, title: &Message, rows: &[Comparison]) {
        let (language, rule, printed) = (self.language(), self.rule, self.printed(check, rows));
        let caption = match check.limit {
            Some(_) if self.measured => msg!("table-check", title = title.clone(), clause = check.clause.citation()),
            Some(_) => msg!("table-limits", title = msg!(format!("limit-{}", check.name))),
            None => msg!("table-reported", title = title.clone()),
        };
        let mut table = self.start_table(check, &caption, rows.len());
        if !self.measured {
            table.columns.push(self.limit_column(&printed, &rule));
            return self.push_table(table);
        }
        if check.limit.is_none() || rule.compare == Compare::Exact {
            let title = self.text(&msg!("column-reported"));
            table.columns.push(printed.column(title, |row| row.rounded(check.is_signed(), language)));
        }
        if check.limit.is_none() {
            return self.push_table(table);
        }

        let margins = rows.iter().map(|row| match row.margin(rule.guard) {
            ratio if ratio.is_finite() => Decimal::from_f64(ratio, 12).rounded_to(-2).show(language),
            _ => "—".to_owned(),
        });
        table.columns.extend(self.comparison_columns(check, &printed, &rule));
        table.columns.push(TableColumn::numbers(self.text(&msg!("column-margin")), "", margins.collect()));
        self.close_table(table, rows);
    }

    /// A measured value beside the limit as it is written. It is no result, so it is not rounded.
    pub(super) fn plain_table(&mut self, check: &Check, title: &Message, rows: &[Comparison]) {
        let caption = msg!("table-check", title = title.clone(), clause = check.clause.citation());
        let mut table = self.start_table(check, &caption, rows.len());
        table.columns.extend(self.comparison_columns(check, &self.printed(check, rows), &self.rule.plain()));
        self.close_table(table, rows);
    }

    pub(super) fn check_plot(&mut self, check: &Check, limit: &Limit, title: Message, rows: &[Comparison]) {
        // Sub-ranges of different forms share an axis only in absolute terms.
        let form = limit.form();
        let scale = |x: f64| {
            if form.is_some() { 1.0 } else { limit.at(x.into()).map_or(f64::NAN, |allowed| allowed.scale.get()) }
        };
        let two_sided = !limit.is_symmetric() || matches!(check.extent, Extent::From(_));
        let general = if form.is_some_and(|form| form != Form::Absolute) { "delta" } else { "Delta" };
        let symbol = self.compared_symbol(check).unwrap_or(general.into());
        let unit = self.unit_in(check, form.unwrap_or(Form::Absolute));
        let mut plot = Plot::new(self.axis(check.at), Axis::new(symbol, unit.text()));

        let (low, high) = rows.iter().fold((f64::MAX, f64::MIN), |(low, high), row| (low.min(row.x), high.max(row.x)));
        for side in if two_sided { 0..2 } else { 1..2 } {
            let at = |x: f64| Some([x, self.rule.guarded(limit.at(x.into()).ok()?)[side] * scale(x)]);
            let label = if side == 1 { self.text(&msg!("plot-limit")) } else { String::new() };
            plot.add(Stroke::Dashed, label, search::grid(low, high, 80).into_iter().filter_map(at));
        }
        for (conforms, stroke) in [(true, Stroke::Dots), (false, Stroke::Crosses)] {
            let ends = rows.iter().filter(|row| row.conforms == conforms).flat_map(|row| {
                let ends = if two_sided { row.found.to_vec() } else { vec![row.found[row.worst()].abs()] };
                ends.into_iter().map(|end| [row.x, end * scale(row.x)])
            });
            plot.add(stroke, self.text(&Verdict::of(conforms).message()), ends);
        }
        plot.add(Stroke::Line, String::new(), [[low, 0.0], [high, 0.0]]);
        self.plot(msg!("plot-check", title = title), plot);
    }
}
