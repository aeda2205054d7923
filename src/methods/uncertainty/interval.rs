//! The verdict on an interval: it conforms wholly inside its limits, fails wholly outside, and is
//! inconclusive across one (MI 2453, annex Б; JCGM 106).

use crate::methods::prelude::*;
use crate::quantity::{Decimal, compare};
use crate::record::{Table, TableColumn};

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(extend("minProperties" = 1))]
pub struct Between {
    /// The least allowed value.
    pub min: Option<Number>,
    /// The largest allowed value.
    pub max: Option<Number>,
}

#[derive(Clone, Copy)]
pub struct Allowed {
    pub min: Option<Datum>,
    pub max: Option<Datum>,
}

impl Between {
    pub fn read(&self, unit: &Unit) -> Result<Allowed> {
        let side = |side: &Option<Number>| side.as_ref().map(|side| side.value(unit)).transpose();
        match both(side(&self.min), side(&self.max))? {
            (Some(min), Some(max)) if min.get() >= max.get() => Err(msg!("range-reversed").at(min.span)),
            (min, max) => Ok(Allowed { min, max }),
        }
    }
}

impl Allowed {
    pub fn ends(&self) -> [f64; 2] {
        [self.min.map_or(f64::NEG_INFINITY, |min| min.get()), self.max.map_or(f64::INFINITY, |max| max.get())]
    }

    pub fn verdict(&self, [low, high]: [f64; 2]) -> Verdict {
        let [min, max] = self.ends();
        match () {
            _ if compare(low, min).is_ge() && compare(high, max).is_le() => Verdict::Conforms,
            _ if compare(high, min).is_lt() || compare(low, max).is_gt() => Verdict::Fails,
            _ => Verdict::Inconclusive,
        }
    }

    /// Judges `lower` … `upper` of the worksheet, and prints it beside the limits.
    pub fn judge(&self, sheet: &mut Worksheet, name: &str) -> Verdict {
        let (interval, unit, language) =
            ([sheet.get("lower"), sheet.get("upper")], sheet.unit("upper"), sheet.language());
        sheet.apply(msg!("rule-interval"));
        let column = |title: Message, cell: String| TableColumn::numbers(sheet.text(&title), unit.text(), vec![cell]);
        let limit = |title: Message, side: Option<Datum>| side.map(|side| column(title, side.recorded.show(language)));
        let mut columns: Vec<_> =
            [limit(msg!("column-min"), self.min), limit(msg!("column-max"), self.max)].into_iter().flatten().collect();
        let verdict = if sheet.measured { self.verdict(interval) } else { Verdict::None };
        if sheet.measured {
            let short = |digits: usize| interval.map(|end| Decimal::significant(end, digits));
            let told_apart = |digits: usize| short(digits)[0] != short(digits)[1] || interval[0] == interval[1];
            let digits = (4..=15)
                .find(|digits| told_apart(digits - 1) && self.verdict(short(*digits).map(Decimal::get)) == verdict)
                .unwrap_or(15);
            let place = short(digits)[0].exponent.min(short(digits)[1].exponent).min(0);
            let [low, high] = short(digits).map(|end| end.rounded_to(place).show(language));
            columns.splice(0..0, [column(msg!("q-lower"), low), column(msg!("q-upper"), high)]);
            columns.push(TableColumn::words(sheet.text(&msg!("column-verdict")), vec![sheet.text(&verdict.message())]));
        }
        let marked = (verdict == Verdict::Fails).then_some(0).into_iter().collect();
        sheet.push_check(Table { title: sheet.text(&msg!("table-interval")), columns, marked, ..Table::default() });
        sheet.decide(None, verdict, name);
        verdict
    }
}

/// Enters `lower` and `upper` as `centre` ∓ `expanded`.
pub fn enter_ends(sheet: &mut Worksheet, centre: &str, clause: Clause) -> Result<()> {
    let (unit, symbol) = (sheet.unit(centre), sheet.axis(centre).symbol);
    sheet.compute(
        term("lower", &format!("{symbol}_\"min\""), &unit).precise().public(),
        &format!("{centre} - expanded"),
        clause,
    )?;
    sheet.compute(
        term("upper", &format!("{symbol}_\"max\""), &unit).precise().public(),
        &format!("{centre} + expanded"),
        clause,
    )
}

/// Reports `centre` ± `expanded`, and offers it to other characteristics with its standard uncertainty.
pub fn conclude(bench: &mut Bench, sheet: &mut Worksheet, title: Message, centre: &str, [k, dof]: [f64; 2]) {
    let (value, expanded) = (sheet.array(centre).at(0, 0), sheet.get("expanded"));
    let short = Decimal::significant(k, 3).get();
    let coverage = match sheet.has("probability") {
        true => msg!("coverage-with-probability", k = short, p = sheet.get("probability")),
        false => msg!("coverage-factor", k = short),
    };
    sheet.report(title, [value.get(), expanded], &bench.unit, coverage);
    bench.export.estimate =
        Some(Estimate { value, sd: expanded / k, dof, systematic: 0.0, bound: expanded, class: None, readings: None });
    bench.export.constant_bound(expanded, false);
}
