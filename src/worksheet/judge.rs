//! Compares bounds with limits by the programme's decision rule (MI 3592, 5.6).

use super::check::{Check, Extent, form_symbol};
use super::rule::{Comparison, Rule};
use super::{Clause, Finding, Requirement, Source, Worksheet, term};
use crate::diagnostic::{Message, Result, Span, msg};
use crate::formula::{Array, Math, math};
use crate::programme::{Acceptance, Form, Limit};
use crate::quantity::{Unit, compare};
use crate::record::{Code, Step, Table, Verdict};

impl Worksheet {
    /// Whether the measured value is to be judged alone. A method that does not ask judges its bound, and says so.
    pub fn takes_simple_rule(&mut self) -> bool {
        self.is_simple = self.rule.acceptance == Acceptance::Simple;
        self.is_simple
    }

    /// Whether the method has taken that rule.
    pub fn is_simple(&self) -> bool {
        self.is_simple
    }

    /// Gives every point a verdict, even if no limit is set.
    pub fn judge_points(&mut self, count: usize) {
        self.judged.resize(count.max(self.judged.len()), (Verdict::None, Vec::new()));
    }

    /// Records the outcome of a check at a point, or for the whole characteristic.
    pub fn decide(&mut self, point: Option<usize>, verdict: Verdict, name: &str) {
        self.done.verdict = self.done.verdict.min(verdict);
        self.done.is_judged |= !name.is_empty();
        if verdict == Verdict::Fails && !self.has_failed(name) {
            self.done.failed.push(name.to_owned());
        }
        if let Some(point) = point {
            self.judge_points(point + 1);
            let (own, failed) = &mut self.judged[point];
            *own = verdict.min(*own);
            if verdict == Verdict::Fails && !failed.iter().any(|known| known == name) {
                failed.push(name.to_owned());
            }
        }
    }

    pub(super) fn has_failed(&self, name: &str) -> bool {
        self.done.failed.iter().any(|known| known == name)
    }

    pub fn push_check(&mut self, table: Table) {
        self.done.brief.push(Step::Check(table.clone()));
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

    /// The check at each row, by `rule`.
    pub(super) fn comparisons(&self, check: &Check, rule: Rule) -> Result<Vec<Comparison>> {
        let (bound, at, other) = (self.array(check.bound), self.array(check.at), self.array(check.extent.other()));
        let each = (0..bound.rows().or(at.rows()).unwrap_or(1)).map(|row| {
            let comparison = check.compare(rule, at.at(row, 0), bound.at(row, 0), other.at(row, 0))?;
            if self.measured && !comparison.found.iter().all(|end| end.is_finite()) {
                let span = check.limit.map(|limit| limit.span).unwrap_or_default();
                return Err(msg!("limit-relative-at-zero", x = comparison.x).at(span));
            }
            Ok(comparison)
        });
        each.collect()
    }

    pub(super) fn has_rows(&self, check: &Check) -> bool {
        self.array(check.bound).rows().or(self.array(check.at).rows()).is_some()
    }

    pub(super) fn title_of(&self, check: &Check) -> Message {
        match (check.extent, self.variable(check.bound)) {
            (Extent::From(low), Some(value)) if low == check.bound && self.is_simple => value.term.title.clone(),
            (Extent::From(_), _) | (_, None) => msg!(format!("bounds-{}", check.name)),
            (_, Some(bound)) => bound.term.title.clone(),
        }
    }

    /// Checks a bound against its limit at every point, and prints the two side by side.
    /// Without a limit it only reports the bound, rounded.
    pub fn judge(&mut self, check: Check) -> Result<()> {
        if !self.has(check.bound) {
            return Err(msg!("internal-fault").into());
        }
        if let Some(limit) = check.limit {
            self.introduce_limit(&check, limit)?;
        }
        self.apply(self.rule.rounding_statement());
        let (rows, by_rows, title) =
            (self.comparisons(&check, self.rule)?, self.has_rows(&check), self.title_of(&check));
        if by_rows {
            self.judge_points(rows.len());
        }

        if let Some(limit) = check.limit {
            let caught = rows.iter().map(|row| row.x).filter(|x| limit.catches_by_sign(*x));
            self.remark_on_signs(msg!(format!("limit-{}", check.name)), caught.collect(), limit.span);
            self.state_form(&check, &rows)?;
            self.require_resolvable(&check, &rows);
            for (point, row) in rows.iter().enumerate().filter(|_| self.measured).collect::<Vec<_>>() {
                self.decide(by_rows.then_some(point), Verdict::of(row.conforms), check.name);
            }
            self.remark_on_rounding(&check, &title, &rows);
        }

        let planned = check.limit.is_some() && rows.iter().all(|row| row.x.is_finite());
        if self.measured && (by_rows || check.limit.is_some()) || by_rows && planned {
            let printed = self.done.brief.len();
            self.check_table(&check, &title, &rows);
            // The table of results says the same.
            self.done.brief.truncate(if by_rows { printed } else { usize::MAX });
        }
        self.remember(&check, &title, &rows);
        // A single value, or an interval, has been stated by its method.
        let is_stated = check.bound_is_stated || matches!(check.extent, Extent::From(_));
        if self.measured && (by_rows || !is_stated) {
            self.summarise(&check, &title, &rows);
        }
        if let Some(limit) = check.limit.filter(|_| rows.len() > 2) {
            self.check_plot(&check, limit, title, &rows);
        }
        Ok(())
    }

    /// The same at rows that are not the characteristic's points, under a limit that is stated already.
    /// Says whether they all conform.
    pub fn judge_apart(&mut self, check: Check, title: Message) -> Result<bool> {
        let rows = self.comparisons(&check, self.rule)?;
        let conforms = rows.iter().all(|row| row.conforms);
        if check.limit.is_some() {
            self.decide(None, Verdict::of(conforms), check.name);
            self.remark_on_rounding(&check, &title, &rows);
        }
        self.check_table(&check, &title, &rows);
        self.summarise(&check, &title, &rows);
        Ok(conforms)
    }

    fn introduce_limit(&mut self, check: &Check, limit: &Limit) -> Result<()> {
        if !check.is_signed() && !limit.is_symmetric() {
            return Err(msg!("limit-unsigned", name = check.name).at(limit.span));
        }
        if limit.needs_point() && !self.has(check.at) {
            return Err(msg!("limit-needs-point").at(limit.span));
        }
        self.state_limit(msg!(format!("limit-{}", check.name)), limit, check.is_signed());
        self.apply(self.rule.statement(self.is_simple));
        Ok(())
    }

    /// Prints the steps from the bound to what is compared: the ends of its interval, and the limit's own form.
    fn state_form(&mut self, check: &Check, rows: &[Comparison]) -> Result<()> {
        let (Some(limit), bound, at) = (check.limit, check.bound, check.at) else { return Ok(()) };
        let (symbol, unit, clause) = (self.axis(bound).symbol, self.unit(bound), Source::Mi3592.at("7.5.1"));
        self.scoped(|sheet| {
            if let (Extent::Around(centre), false) = (check.extent, limit.is_symmetric()) {
                for (name, end, sign) in [("lower", "min", '-'), ("upper", "max", '+')] {
                    let end = term(name, math!("({})_{}", &symbol, Math::text(end)), &unit).hidden();
                    let formula = format!("{centre} {sign} ({bound} - abs({centre}))");
                    sheet.compute(end, &formula, Source::Mi3592.at("7.5.5").decided())?;
                }
            }
            for form in limit.forms().into_iter().filter(|form| check.needs_conversion(*form)) {
                let converted =
                    term("in_form", form_symbol(&symbol, form), &sheet.unit_in(check, form)).hidden().optional();
                let (title, formula) = match (form, check.percent) {
                    (Form::Relative, _) => ("q-relative-form", format!("100*{bound}/abs({at})")),
                    (Form::Absolute, _) => ("q-absolute-form", format!("{bound}*abs({at})/100")),
                    (Form::Reduced, false) => ("q-reduced-form", format!("100*{bound}/fiducial")),
                    (Form::Reduced, true) => ("q-reduced-form", format!("{bound}*abs({at})/fiducial")),
                };
                let fiducial = rows.iter().find_map(|row| row.fiducial).unwrap_or(f64::NAN);
                let own = term("fiducial", "X_N", &sheet.unit_in(check, Form::Absolute)).hidden().optional();
                sheet.found(own, fiducial, &[], Clause::OWN);
                sheet.compute(converted.titled(msg!(title, title = sheet.title_of(check))), &formula, clause)?;
            }
            Ok(())
        })
    }

    /// The step of the readings in the unit of the bound. A method whose readings are in another unit
    /// enters it as `referred_resolution`.
    fn resolution_of(&self, check: &Check) -> Option<Array> {
        if self.has("referred_resolution") {
            return Some(self.array("referred_resolution").clone());
        }
        self.resolution_in(&self.unit(check.bound)).filter(|_| !check.percent).map(Array::from)
    }

    /// The programme's `resolution`, if it is one of this unit.
    pub fn resolution_in(&self, unit: &Unit) -> Option<f64> {
        Some(self.resolution.as_ref()?.difference(unit).ok()?.get())
    }

    /// Readings hide whatever is under half of their step, so they cannot confirm a limit that is.
    pub fn require_resolution(&mut self, finding: Finding) {
        let resolvable = Requirement::essential(
            Code::BelowResolution,
            Source::Mi3592.at("5.3, 5.4").decided(),
            msg!("need-resolution"),
        );
        self.require(resolvable, finding);
    }

    fn require_resolvable(&mut self, check: &Check, rows: &[Comparison]) {
        let Some(step) = self.resolution_of(check) else { return };
        let too_fine = |(row, comparison): &(usize, &Comparison)| {
            let half_step = step.at(*row, 0).get() / 2.0;
            half_step.is_finite()
                && comparison.half_width.is_finite()
                && compare(comparison.half_width, half_step).is_lt()
        };
        let unresolved: Vec<f64> = rows.iter().enumerate().filter(too_fine).map(|(_, row)| row.x).collect();
        let limit = msg!(format!("limit-{}", check.name));
        let place =
            if self.has_rows(check) { msg!("at-points", points = unresolved.clone()) } else { Message::verbatim("") };
        self.require_resolution(Finding::unmet_if(
            !unresolved.is_empty(),
            msg!("warning-below-resolution", title = limit, place = place),
        ));
    }

    /// `points` are negative, and have fallen into the first of sub-ranges that were written for positive values.
    pub fn remark_on_signs(&mut self, title: Message, points: Vec<f64>, span: Span) {
        if !points.is_empty() {
            let advice = Requirement::advice(Code::NegativePoint, Clause::OWN, msg!("need-own-sub-range"));
            self.require(advice, Finding::Unmet(msg!("warning-negative-point", title = title, points = points), span));
        }
    }

    fn remark_on_rounding(&mut self, check: &Check, title: &Message, rows: &[Comparison]) {
        let changed: Vec<f64> = rows.iter().filter(|row| row.rounding_matters).map(|row| row.x).collect();
        if changed.is_empty() || !self.measured {
            return;
        }
        let place = if self.has_rows(check) { msg!("at-points", points = changed) } else { Message::verbatim("") };
        let advice = Requirement::advice(
            Code::RoundingChangesVerdict,
            Source::Mi3592.at("5.6, 7.5"),
            msg!("need-clear-of-rounding"),
        );
        self.require(advice, Finding::unmet(msg!("warning-rounding", title = title.clone(), place = place)));
    }

    /// The unit in which a comparison in this form is made.
    pub(super) fn unit_in(&self, check: &Check, form: Form) -> Unit {
        match form {
            Form::Absolute => self.unit(if check.percent { check.at } else { check.bound }),
            _ => Unit::percent(),
        }
    }
}
