//! The verdict on an interval: it conforms wholly inside its limits, fails wholly outside, and is
//! inconclusive across one (MI 2453, annex Б; JCGM 106).

use crate::bench::export::{Bound, Course};
use crate::bench::links::{Freedom, Offer};
use crate::diagnostic::Language;
use crate::methods::prelude::*;
use crate::programme::Acceptance;
use crate::quantity::{Decimal, Rounding, compare, outward};
use crate::record::{Table, TableColumn};

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(extend("minProperties" = 1))]
pub struct Between {
    /// The least allowed value.
    /// ru: Наименьшее допускаемое значение.
    pub min: Option<Number>,
    /// The largest allowed value.
    /// ru: Наибольшее допускаемое значение.
    pub max: Option<Number>,
}

#[derive(Clone, Copy)]
pub struct Allowed {
    pub min: Option<Datum>,
    pub max: Option<Datum>,
    pub acceptance: Acceptance,
    /// The value that the simple rule judges, if it is not the middle of its interval.
    centre: Option<f64>,
}

impl Between {
    pub fn read(&self, sheet: &Worksheet, unit: &Unit) -> Result<Allowed> {
        let side = |side: &Option<Number>| side.as_ref().map(|side| side.value(unit)).transpose();
        match both(side(&self.min), side(&self.max))? {
            (Some(min), Some(max)) if min.get() >= max.get() => Err(msg!("range-reversed").at(min.span)),
            (min, max) => Ok(Allowed::new(sheet, min, max)),
        }
    }
}

impl Allowed {
    pub fn new(sheet: &Worksheet, min: Option<Datum>, max: Option<Datum>) -> Allowed {
        Allowed { min, max, acceptance: sheet.rule.acceptance, centre: None }
    }

    pub fn around(self, centre: f64) -> Allowed {
        Allowed { centre: Some(centre), ..self }
    }

    fn centre(&self, [low, high]: [f64; 2]) -> f64 {
        self.centre.unwrap_or(f64::midpoint(low, high))
    }

    /// The same limits, to be printed with no digit finer than `place`.
    pub fn shortened(self, place: i32) -> Allowed {
        let short =
            |side: Datum| Datum { recorded: side.recorded.rounded_to(side.recorded.exponent.max(place)), ..side };
        Allowed { min: self.min.map(short), max: self.max.map(short), ..self }
    }

    /// The limits in one cell.
    pub fn text(&self, language: Language) -> String {
        let show = |side: Datum| side.recorded.show(language);
        match (self.min, self.max) {
            (Some(min), Some(max)) if min.get() == -max.get() => format!("±{}", show(max)),
            (Some(min), Some(max)) => format!("{} … {}", show(min), show(max)),
            (Some(min), None) => format!("≥\u{a0}{}", show(min)),
            (None, max) => max.map_or(String::new(), |max| format!("≤\u{a0}{}", show(max))),
        }
    }

    pub fn ends(&self) -> [f64; 2] {
        [self.min.map_or(f64::NEG_INFINITY, |min| min.get()), self.max.map_or(f64::INFINITY, |max| max.get())]
    }

    pub fn verdict(&self, [low, high]: [f64; 2]) -> Verdict {
        let [min, max] = self.ends();
        let [low, high] =
            if self.acceptance == Acceptance::Simple { [self.centre([low, high]); 2] } else { [low, high] };
        if compare(low, min).is_ge() && compare(high, max).is_le() {
            Verdict::Conforms
        } else if compare(high, min).is_lt() || compare(low, max).is_gt() || self.acceptance == Acceptance::Guarded {
            Verdict::Fails
        } else {
            Verdict::Inconclusive
        }
    }

    /// The ends rounded outward, with more digits if fewer would read as another verdict.
    fn shown(&self, interval: [f64; 2], rounding: Rounding) -> [Decimal; 2] {
        let place = Rounding::interval_place(interval, |half_width| rounding.error(half_width));
        let mut finer = (0..12).map(|more| outward(interval, place - more));
        let reads_true = |ends: &[Decimal; 2]| self.verdict(ends.map(Decimal::get)) == self.verdict(interval);
        finer.find(reads_true).unwrap_or(outward(interval, place - 12))
    }

    /// The same for the value in the middle.
    fn shown_alone(&self, interval: [f64; 2], rounding: Rounding) -> Decimal {
        let place = Rounding::interval_place(interval, |half_width| rounding.error(half_width));
        let value = Decimal::from_f64(self.centre(interval), 15);
        let reads_true = |shown: &Decimal| self.around(shown.get()).verdict(interval) == self.verdict(interval);
        (0..12).map(|more| value.rounded_to(place - more)).find(reads_true).unwrap_or(value)
    }

    /// Judges `lower` … `upper` of the worksheet, and prints it beside the limits.
    pub fn judge(&self, sheet: &mut Worksheet, name: &str) -> Verdict {
        let (interval, unit, language) =
            ([sheet.get("lower"), sheet.get("upper")], sheet.unit("upper"), sheet.language());
        sheet.takes_simple_rule();
        sheet.apply(match self.acceptance {
            Acceptance::Bound => msg!("rule-interval"),
            Acceptance::Guarded => msg!("rule-interval-guarded"),
            Acceptance::Simple => msg!("rule-interval-simple"),
        });
        let column = |title: Message, cell: String| TableColumn::numbers(sheet.text(&title), unit.text(), vec![cell]);
        let limit = |title: Message, side: Option<Datum>| side.map(|side| column(title, side.recorded.show(language)));
        let mut columns: Vec<_> =
            [limit(msg!("column-min"), self.min), limit(msg!("column-max"), self.max)].into_iter().flatten().collect();
        let verdict = if sheet.measured { self.verdict(interval) } else { Verdict::None };
        if sheet.measured {
            let found = if self.acceptance == Acceptance::Simple {
                vec![column(msg!("column-observed"), self.shown_alone(interval, sheet.rule.rounding).show(language))]
            } else {
                let [low, high] = self.shown(interval, sheet.rule.rounding).map(|end| end.show(language));
                vec![column(msg!("q-lower"), low), column(msg!("q-upper"), high)]
            };
            columns.splice(0..0, found);
            columns.push(TableColumn::words(sheet.text(&msg!("column-verdict")), vec![sheet.text(&verdict.message())]));
        }
        let marked = (verdict == Verdict::Fails).then_some(0).into_iter().collect();
        let title = if sheet.is_simple() { msg!("table-value-check") } else { msg!("table-interval") };
        sheet.push_check(Table { title: sheet.text(&title), columns, marked, ..Table::default() });
        if let (Some(step), Some(min), Some(max)) = (sheet.resolution_in(&unit), self.min, self.max) {
            let warning = msg!("warning-below-resolution", title = msg!("tolerance-half-width"), place = "");
            sheet.require_resolution(Finding::unmet_if(compare(max.get() - min.get(), step).is_lt(), warning));
        }
        sheet.decide(None, verdict, name);
        verdict
    }
}

/// Enters `lower` and `upper` as `centre` ∓ `expanded`.
pub fn enter_ends(sheet: &mut Worksheet, centre: &str, clause: Clause) -> Result<()> {
    let (unit, symbol) = (sheet.unit(centre), sheet.axis(centre).symbol);
    sheet.compute(
        term("lower", math!("{}_\"min\"", &symbol), &unit).precise().public(),
        &format!("{centre} - expanded"),
        clause,
    )?;
    sheet.compute(
        term("upper", math!("{}_\"max\"", &symbol), &unit).precise().public(),
        &format!("{centre} + expanded"),
        clause,
    )
}

/// Under this coverage factor a normal result lies outside its interval more than one time in twenty.
const LEAST_K: f64 = 1.95;

/// The coverage factor, and the probability if there is one. Where the worksheet has no `k`, it is 2 (MI 2453, А.8).
pub fn coverage(sheet: &Worksheet) -> Message {
    let k = Decimal::significant(if sheet.has("k") { sheet.get("k") } else { 2.0 }, 3).get();
    match sheet.has("probability") {
        true => msg!("coverage-with-probability", k = k, p = sheet.get("probability")),
        false => msg!("coverage-factor", k = k),
    }
}

/// Offers `centre` ± `expanded` to other characteristics.
pub fn offer(bench: &mut Bench, sheet: &mut Worksheet, centre: &str, freedom: Freedom) -> Result<()> {
    let course = Course::Line { constant: sheet.get("expanded"), slope: 0.0 };
    bench.export.bound = Some(Bound { improbable: is_improbable(sheet), ..Bound::new(course, false) });
    let sd = if sheet.has("k") { "expanded/k" } else { "expanded/2" };
    bench.offer(sheet, Offer { value: centre, bound: "expanded", sd, freedom, systematic: Vec::new(), class: None })
}

/// Reports that result, and offers it.
pub fn conclude(bench: &mut Bench, sheet: &mut Worksheet, title: Message, centre: &str) -> Result<()> {
    sheet.report_uncertainty(title, [sheet.get(centre), sheet.get("expanded")], &bench.unit, coverage(sheet));
    offer(bench, sheet, centre, Freedom::Infinite)
}

fn is_improbable(sheet: &Worksheet) -> bool {
    if sheet.has("probability") { sheet.get("probability") < 0.95 } else { sheet.get("k") < LEAST_K }
}

/// An interval that decides a verdict should cover 95 % (MI 2453, А.8).
pub fn advise_probable(sheet: &mut Worksheet) {
    let advice = Requirement::advice(Code::LowProbability, Source::Mi2453.at("А.8"), msg!("need-probable"));
    sheet.require(advice, Finding::unmet_if(is_improbable(sheet), msg!("warning-improbable")));
}
