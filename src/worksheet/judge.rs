//! Compares bounds with limits by the programme's decision rule (MI 3592, 5.6).

use super::{Clause, Worksheet, with_unit};
use crate::diagnostic::{Language, Message, Result, msg};
use crate::programme::{Allowed, Compare, Form, Limit};
use crate::quantity::{Decimal, Rounding, Unit, Wide, compare};
use crate::record::{Axis, Code, Plot, Step, Stroke, Table, TableColumn, Verdict};
use crate::stats::search;

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub guard: f64,
    pub compare: Compare,
    /// A digital instrument must stay strictly inside its limits.
    pub strict: bool,
    pub rounding: Rounding,
}

/// What the bound of a check says about the error.
#[derive(Clone, Copy, Debug)]
pub enum Extent<'a> {
    /// An SD or a variation: it has no sign.
    Unsigned,
    /// The error lies within ± the bound.
    Symmetric,
    /// The error lies within centre ± (bound − |centre|).
    Around(&'a str),
    /// The error lies between this quantity and the bound.
    From(&'a str),
}

#[derive(Clone, Copy)]
pub struct Check<'a> {
    /// The limit's key, as `failed` lists it.
    pub name: &'a str,
    pub limit: Option<&'a Limit>,
    pub bound: &'a str,
    pub extent: Extent<'a>,
    /// The quantity that is `x` to the limit.
    pub at: &'a str,
    /// The bound is in % already.
    pub percent: bool,
    /// The rows are not the characteristic's points.
    pub aside: bool,
    pub clause: Clause,
}

impl<'a> Check<'a> {
    /// A symmetric bound at each reference value.
    pub fn new(name: &'a str, limit: &'a Option<Limit>, bound: &'a str, clause: Clause) -> Check<'a> {
        Check {
            name,
            limit: limit.as_ref(),
            bound,
            extent: Extent::Symmetric,
            at: "reference",
            percent: false,
            aside: false,
            clause,
        }
    }
}

/// One comparison, in the limit's own form.
struct Row {
    x: f64,
    form: Form,
    found: [f64; 2],
    reported: [Decimal; 2],
    /// The limit after the guard.
    allowed: [f64; 2],
    symmetric: bool,
    conforms: bool,
    rounding_matters: bool,
}

impl Rule {
    fn admits(&self, [low, high]: [f64; 2], [lower, upper]: [f64; 2]) -> bool {
        let inside = |a, b| if self.strict { compare(a, b).is_lt() } else { compare(a, b).is_le() };
        inside(lower, low) && inside(high, upper)
    }

    pub fn round(&self, form: Form, value: f64) -> Decimal {
        if form == Form::Relative { self.rounding.relative(value) } else { self.rounding.error(value) }
    }

    fn row(&self, x: f64, found: [f64; 2], allowed: Allowed) -> Row {
        // The guard narrows the limit, also on a side that does not reach zero.
        let (lower, upper) = (allowed.lower.get(), allowed.upper.get());
        let guarded = |side: f64, outward: bool| if outward { side * self.guard } else { side / self.guard };
        let limit = [guarded(lower, lower <= 0.0), guarded(upper, upper >= 0.0)];
        let reported = found.map(|end| self.round(allowed.form, end));
        let (exact, rounded) = (self.admits(found, limit), self.admits(reported.map(Decimal::get), limit));
        let conforms = if self.compare == Compare::Exact { exact } else { rounded };
        Row {
            x,
            form: allowed.form,
            found,
            reported,
            allowed: limit,
            symmetric: allowed.symmetric,
            conforms,
            rounding_matters: exact != rounded,
        }
    }

    fn statement(&self) -> Message {
        msg!(
            "rule-bound",
            relation = if self.strict { msg!("rule-strict") } else { msg!("rule-inclusive") },
            limit = if self.guard == 1.0 { msg!("rule-whole-limit") } else { msg!("rule-guarded", guard = self.guard) },
            compare = if self.compare == Compare::Exact { msg!("rule-exact") } else { msg!("rule-reported") },
        )
    }

    pub(super) fn rounding_statement(&self) -> Message {
        match self.rounding {
            Rounding::Mi3592 => msg!("rounding-mi-3592"),
            Rounding::Gost8736 => msg!("rounding-gost"),
            Rounding::Gum => msg!("rounding-gum"),
        }
    }
}

impl Row {
    fn worst(&self) -> usize {
        usize::from(self.found[1].abs() >= self.found[0].abs())
    }

    /// The bound and the limit with enough digits for the comparison to read as it came out.
    fn shown(&self, rule: &Rule, language: Language) -> [String; 3] {
        let exact = rule.compare == Compare::Exact;
        let compared = if exact { self.found } else { self.reported.map(Decimal::get) };
        let short = |pair: [f64; 2], digits| pair.map(|value| Decimal::significant(value, digits));
        let order = |[low, high]: [f64; 2], [lower, upper]: [f64; 2]| (compare(low, lower), compare(high, upper));
        let reads_true = |digits: &usize| {
            order(short(compared, *digits).map(Decimal::get), short(self.allowed, *digits).map(Decimal::get))
                == order(compared, self.allowed)
        };
        let digits = (3..=12).find(reads_true).unwrap_or(12);
        let (found, allowed) =
            (if exact { short(self.found, digits) } else { self.reported }, short(self.allowed, digits));
        if !self.symmetric {
            let span = |[low, high]: [Decimal; 2]| format!("{} … {}", low.show(language), high.show(language));
            return [span(found), if self.conforms { "⊂" } else { "⊄" }.to_owned(), span(allowed)];
        }
        let size = found[self.worst()];
        let sign = match compare(compared[self.worst()].abs(), self.allowed[1]) {
            std::cmp::Ordering::Less => "<",
            std::cmp::Ordering::Equal => "=",
            std::cmp::Ordering::Greater => ">",
        };
        [Decimal::new(size.mantissa.abs(), size.exponent).show(language), sign.to_owned(), allowed[1].show(language)]
    }

    /// The limit over the bound (5.7), on the side where it is least.
    fn margin(&self, guard: f64) -> f64 {
        let sides = [0, 1].map(|side| self.allowed[side] / guard / self.found[side]);
        sides.into_iter().filter(|ratio| *ratio >= 0.0).fold(f64::INFINITY, f64::min)
    }

    fn reported(&self, signed: bool, language: Language) -> String {
        let size = self.reported[self.worst()];
        match self.symmetric {
            true => format!(
                "{}{}",
                if signed { "±" } else { "" },
                Decimal::new(size.mantissa.abs(), size.exponent).show(language)
            ),
            false => format!("{} … {}", self.reported[0].show(language), self.reported[1].show(language)),
        }
    }
}

impl Worksheet {
    /// Gives every point a verdict, even if no limit is set.
    pub fn judge_points(&mut self, count: usize) {
        self.judged.resize(count.max(self.judged.len()), (Verdict::None, Vec::new()));
    }

    /// Records the outcome of a check at a point, or for the whole characteristic.
    pub fn decide(&mut self, point: Option<usize>, verdict: Verdict, name: &str) {
        self.done.verdict = self.done.verdict.min(verdict);
        if verdict == Verdict::Fails && !self.done.failed.iter().any(|known| known == name) {
            self.done.failed.push(name.to_owned());
        }
        if let Some(point) = point {
            self.judge_points(point + 1);
            let (own, failed) = &mut self.judged[point];
            *own = verdict.min(*own);
            failed.extend((verdict == Verdict::Fails).then(|| name.to_owned()));
        }
    }

    pub fn push_check(&mut self, table: Table) {
        self.done.steps.push(Step::Check(table));
    }

    /// States a limit, a line for each of its sub-ranges.
    pub fn state_limit(&mut self, title: Message, limit: &Limit, signed: bool) {
        let form = match limit.form() {
            Some(Form::Absolute) => msg!("form-absolute"),
            Some(Form::Relative) => msg!("form-relative"),
            Some(Form::Reduced) => msg!("form-reduced"),
            None => msg!("form-mixed"),
        };
        let form = match limit.argument() {
            Some(unit) if !unit.is_none() => msg!("form-with-x", form = form, unit = unit.text()),
            _ => form,
        };
        self.statement(msg!("limit-statement", title = title, form = form), limit.typeset(signed, self.language()));
    }

    fn rows(&self, check: &Check) -> Result<Vec<Row>> {
        let (bound, at) = (self.array(check.bound), self.array(check.at));
        let unlimited = |form| Allowed {
            form,
            lower: Wide::NAN,
            upper: Wide::NAN,
            symmetric: !matches!(check.extent, Extent::From(_)),
            scale: Wide::ONE,
        };
        let rows = (0..bound.rows().or(at.rows()).unwrap_or(1)).map(|row| {
            let (x, size) = (at.at(row, 0), bound.at(row, 0));
            let allowed = match check.limit {
                Some(limit) => limit.at(x)?,
                None => unlimited(if check.percent { Form::Relative } else { Form::Absolute }),
            };
            let ends = match check.extent {
                Extent::Unsigned | Extent::Symmetric => [-size, size],
                Extent::From(low) => [self.array(low).at(row, 0), size],
                Extent::Around(centre) => {
                    let centre = self.array(centre).at(row, 0);
                    [centre - (size - centre.abs()), centre + (size - centre.abs())]
                }
            };
            let scale = match (check.percent, allowed.form) {
                (true, Form::Relative) => Wide::ONE,
                (true, _) => allowed.scale / x.abs().times_ten_to(-2),
                (false, _) => allowed.scale,
            };
            let found = ends.map(|end| (end / scale).get());
            if self.measured && !found.iter().all(|end| end.is_finite()) {
                return Err(msg!("limit-relative-at-zero", x = x.get())
                    .at(check.limit.map(|limit| limit.span).unwrap_or_default()));
            }
            Ok(self.rule.row(x.get(), found, allowed))
        });
        rows.collect()
    }

    /// Checks a bound against its limit at every row, and prints the two side by side.
    /// Without a limit it only reports the bound, rounded.
    pub fn judge(&mut self, check: Check) -> Result<()> {
        let signed = !matches!(check.extent, Extent::Unsigned);
        let Some(index) = self.index(check.bound) else { return Err(msg!("internal-fault").into()) };
        if let Some(limit) = check.limit {
            if !signed && !limit.is_symmetric() {
                return Err(msg!("limit-unsigned", name = check.name).at(limit.span));
            }
            if limit.needs_point() && !self.has(check.at) {
                return Err(msg!("limit-needs-point").at(limit.span));
            }
            self.state_limit(msg!(format!("limit-{}", check.name)), limit, signed);
            self.apply(self.rule.statement());
        }
        self.apply_rounding();
        let rows = self.rows(&check)?;
        let by_rows = self.array(check.bound).rows().or(self.array(check.at).rows()).is_some();
        if by_rows && !check.aside {
            self.judge_points(rows.len());
        }
        let title = match check.extent {
            Extent::From(_) => msg!(format!("bounds-{}", check.name)),
            _ => self.variables[index].term.title.clone(),
        };
        if self.measured && check.limit.is_some() {
            for (point, row) in rows.iter().enumerate() {
                self.decide((by_rows && !check.aside).then_some(point), Verdict::of(row.conforms), check.name);
            }
            let changed: Vec<f64> = rows.iter().filter(|row| row.rounding_matters).map(|row| row.x).collect();
            if !changed.is_empty() {
                let place = if by_rows { msg!("at-points", points = changed) } else { Message::verbatim("") };
                self.warn(Code::RoundingChangesVerdict, msg!("warning-rounding", title = title.clone(), place = place));
            }
        }
        let planned = check.limit.is_some() && rows.iter().all(|row| row.x.is_finite());
        if self.measured && (by_rows || check.limit.is_some()) || by_rows && planned {
            self.check_table(&check, index, &title, &rows, by_rows);
        }
        // A single value, or an interval, has been stated by its method.
        if self.measured && (by_rows || !self.has("value") && !matches!(check.extent, Extent::From(_))) {
            self.summarise(&check, &title, &rows, by_rows);
        }
        if let Some(limit) = check.limit.filter(|_| rows.len() > 2 && !check.aside) {
            self.check_plot(&check, limit, index, title, &rows);
        }
        Ok(())
    }

    fn unit_of(&self, check: &Check, form: Form) -> Unit {
        match form {
            Form::Absolute => self.unit(if check.percent { check.at } else { check.bound }),
            _ => Unit::percent(),
        }
    }

    fn summarise(&mut self, check: &Check, title: &Message, rows: &[Row], by_rows: bool) {
        let weight = |row: &&Row| if check.limit.is_some() { -row.margin(1.0) } else { row.found[row.worst()].abs() };
        let Some(worst) = rows.iter().max_by(|a, b| weight(a).total_cmp(&weight(b))) else { return };
        let shown = worst.reported(!matches!(check.extent, Extent::Unsigned), self.language());
        let unit = self.unit_of(check, worst.form);
        let mut text = with_unit(shown, &unit);
        if check.limit.is_some() {
            let [.., limit] = worst.shown(&self.rule, self.language());
            text = self.text(&msg!("summary-limit", value = text, limit = with_unit(limit, &unit)));
        }
        if by_rows {
            let place = self.quantity(Decimal::significant(worst.x, 7), &self.unit(check.at));
            self.done.summary.push(self.text(&msg!(
                "summary-worst",
                title = title.clone(),
                value = text,
                place = place
            )));
        } else {
            self.result(title.clone(), text);
        }
    }

    fn check_table(&mut self, check: &Check, index: usize, title: &Message, rows: &[Row], by_rows: bool) {
        let (language, rule) = (self.language(), self.rule);
        let caption = match check.limit {
            Some(_) if self.measured => msg!("table-check", title = title.clone(), clause = check.clause.citation()),
            Some(_) => msg!("table-limits", title = msg!(format!("limit-{}", check.name))),
            None => msg!("table-reported", title = title.clone()),
        };
        let mut table = if by_rows {
            self.keyed_table(&caption, rows.len(), &[])
        } else {
            Table { title: self.text(&caption), ..Table::default() }
        };
        let units: Vec<Unit> = rows.iter().map(|row| self.unit_of(check, row.form)).collect();
        let shared = units.first().filter(|first| units.iter().all(|unit| unit == *first));
        let aligned = shared.is_some() && rows.iter().all(|row| row.symmetric);
        let column = |title: Message, cells: Vec<String>| {
            let cells = cells
                .into_iter()
                .zip(&units)
                .map(|(cell, unit)| if shared.is_some() { cell } else { with_unit(cell, unit) });
            TableColumn {
                numeric: aligned,
                ..TableColumn::numbers(self.text(&title), shared.map_or("", Unit::text), cells.collect())
            }
        };
        let signed = !matches!(check.extent, Extent::Unsigned);
        let reported = column(msg!("column-reported"), rows.iter().map(|row| row.reported(signed, language)).collect());
        let shown: Vec<[String; 3]> = rows.iter().map(|row| row.shown(&rule, language)).collect();
        let part = |at: usize| shown.iter().map(|cells| cells[at].clone()).collect::<Vec<_>>();
        let limit = column(
            if rule.guard == 1.0 { msg!("column-limit") } else { msg!("column-guarded-limit", guard = rule.guard) },
            part(2),
        );
        if !self.measured {
            table.columns.push(limit);
            return self.push_table(table);
        }
        if check.limit.is_none() {
            table.columns.push(reported);
            return self.push_table(table);
        }
        if rule.compare == Compare::Exact {
            table.columns.push(reported);
        }
        let symbol = if matches!(check.extent, Extent::From(_)) { "" } else { &self.variables[index].term.symbol };
        let margin = |row: &Row| Some(row.margin(rule.guard)).filter(|margin| margin.is_finite());
        let margins = rows.iter().map(|row| {
            margin(row).map_or("—".to_owned(), |ratio| Decimal::from_f64(ratio, 12).rounded_to(-2).show(language))
        });
        table.columns.extend([
            TableColumn { symbol: symbol.to_owned(), ..column(msg!("column-bound"), part(0)) },
            TableColumn::words(String::new(), part(1)),
            limit,
            TableColumn::numbers(self.text(&msg!("column-margin")), "", margins.collect()),
            TableColumn::words(
                self.text(&msg!("column-verdict")),
                rows.iter().map(|row| self.text(&Verdict::of(row.conforms).message())).collect(),
            ),
        ]);
        table.marked = (0..rows.len()).filter(|row| !rows[*row].conforms).collect();
        self.push_check(table);
    }

    fn check_plot(&mut self, check: &Check, limit: &Limit, index: usize, title: Message, rows: &[Row]) {
        // Sub-ranges of different forms share an axis only in absolute terms.
        let form = limit.form();
        let scale = |x: f64| {
            if form.is_some() { 1.0 } else { limit.at(x.into()).map_or(f64::NAN, |allowed| allowed.scale.get()) }
        };
        let two_sided = !limit.is_symmetric() || matches!(check.extent, Extent::From(_));
        let symbol = if two_sided { "Delta" } else { &self.variables[index].term.symbol };
        let mut plot = Plot::new(
            self.axis(check.at),
            Axis::new(symbol, self.unit_of(check, form.unwrap_or(Form::Absolute)).text()),
        );
        let (low, high) = rows.iter().fold((f64::MAX, f64::MIN), |(low, high), row| (low.min(row.x), high.max(row.x)));
        for side in if two_sided { 0..2 } else { 1..2 } {
            let at = |x: f64| Some([x, self.rule.row(x, [0.0; 2], limit.at(x.into()).ok()?).allowed[side] * scale(x)]);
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
