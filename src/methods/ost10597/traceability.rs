//! Whether an older material keeps its certificate once a better reference exists (section 9).

use super::material;
use crate::bench::checkpoints::ADVISED_READINGS;
use crate::bench::conformity::{self, Conformity};
use crate::bench::links::{Freedom, Offer, Taken};
use crate::bench::table::advise_series;
use crate::methods::prelude::*;
use crate::quantity::compare;
use crate::worksheet::with_unit;

/// Checks an older material's certificate against a new comparison.
/// ru: Проверка паспортного значения ранее аттестованного образца по результату нового сравнения.
#[derive(Deserialize, JsonSchema)]
pub struct Traceability {
    /// The new result: `{from: id}`, or `{value, error, n}`.
    /// ru: Новый результат: `{from: id}` или `{value, error, n}`.
    measured: Linked<NewResult>,
    /// What the old certificate says.
    /// ru: Данные прежнего паспорта.
    certificate: Statement,
    /// `superseded` (9.2): the old material was of class 1. `unclassified` (9.3): it had none. Left out, both are stated.
    /// ru: `superseded` (9.2) — прежний образец имел класс 1. `unclassified` (9.3) — класса не имел. Если не задано,
    /// приводятся оба случая.
    case: Option<Case>,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    conformity: Conformity,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Statement {
    /// The value.
    /// ru: Значение.
    value: Number,
    /// Its error.
    /// ru: Погрешность значения.
    error: Number,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct NewResult {
    /// The value.
    /// ru: Значение.
    value: Number,
    /// Its error.
    /// ru: Погрешность значения.
    error: Number,
    /// The number of parallel determinations behind it, which should be 20 or more (9.2).
    /// ru: Число параллельных определений, по которым получен результат; их должно быть не менее 20 (9.2).
    #[schemars(range(min = 1, max = 1_500_000))]
    n: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Case {
    Superseded,
    Unclassified,
}

impl Method for Traceability {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let source = self.enter_new_result(bench, sheet)?;
        let unit = &bench.unit.clone();
        let (old_value, old_error) = both(self.certificate.value.value(unit), self.certificate.error.bound(unit))?;
        sheet.given(term("old_value", "A_1", unit), old_value);
        sheet.given(term("old_error", "Delta_1", unit), old_error);
        // A comparison that is coarser than the certificate can neither confirm it nor better it.
        let coarser = compare(sheet.get("measured_error"), old_error.get()).is_gt();
        let finer = Requirement::advice(Code::WeakStandard, OST.at("9.1"), msg!("need-finer-comparison"));
        sheet.require(finer, Finding::unmet_if(coarser && sheet.measured, msg!("warning-coarse-comparison")));

        let deviation = term("deviation", "d", unit).titled(msg!("q-from-certificate")).public();
        sheet.compute(deviation, "measured_value - old_value", OST.at("(9.1)"))?;
        let confirmed =
            sheet.test(term("confirmed", "", PLAIN).public(), "abs(deviation) <= old_error", OST.at("(9.1)"))?;
        sheet.decide(None, Verdict::of(confirmed), "certificate");
        sheet.apply(msg!("rule-traceability"));
        self.state_consequences(sheet, confirmed);

        let kept = if confirmed { "old" } else { "measured" };
        sheet.rename(&format!("{kept}_value"), material::certified_value(unit));
        sheet.rename(
            &format!("{kept}_error"),
            term("error_bound", "Delta", unit).titled(msg!("q-certified-error")).public(),
        );
        let class =
            source.as_ref().and_then(|new| new.estimate.class).or((self.case == Some(Case::Superseded)).then_some(2));
        class.inspect(|class| {
            sheet.found(term("class", "", PLAIN).count().public(), f64::from(*class), &[], OST.at("9.2, 9.3"))
        });
        if confirmed {
            // A certificate that stands is quoted as it is written, not rounded anew.
            let [value, error] = [old_value, old_error].map(|datum| datum.recorded.show(sheet.language()));
            sheet.result(msg!("result-certified"), with_unit(format!("({value} ± {error})"), unit));
        } else {
            conformity::report(bench, sheet, msg!("result-certified"), 0.95);
        }

        // Of a value that is only stated, nothing is known but the bound of its error.
        bench
            .offer(sheet, Offer { freedom: Freedom::Infinite, class, ..Offer::of_series("0", vec!["error_bound"]) })?;
        if let Some(new) = source.filter(|_| !confirmed) {
            bench.export.estimate = Some(Estimate { class, ..new.estimate });
            (bench.export.origin, bench.export.lineage) = (new.origin.to_vec(), new.lineage);
        }
        self.conformity.check(bench, sheet, None)
    }
}

impl Traceability {
    /// Enters `measured_value` and `measured_error`. Returns the result, if it is a linked one.
    fn enter_new_result<'a>(&self, bench: &mut Bench<'a>, sheet: &mut Worksheet) -> Result<Option<Taken<'a>>> {
        let (value, error, readings, source) = match &self.measured {
            Linked::Own(own) => {
                let (value, error) = both(own.value.value(&bench.unit), own.error.bound(&bench.unit))?;
                (value, error, own.n.map(|n| n as usize), None)
            }
            Linked::From(link) => {
                let taken = bench.take(sheet, link, Some(&bench.unit).filter(|unit| !unit.is_none()))?;
                let new = taken.estimate;
                bench.unit = taken.unit.clone();
                sheet.note(msg!("traceability-linked", title = &taken.title));
                let datum = |value: Wide| Datum { span: link.from.span, ..Datum::derived(value) };
                (datum(new.value), datum(new.bound.into()), new.readings, Some(taken))
            }
        };
        sheet.given(term("measured_value", "overline(A)_1", &bench.unit), value);
        sheet.given(term("measured_error", "overline(Delta)_1", &bench.unit), error);
        if let Some(readings) = readings.filter(|_| sheet.measured) {
            sheet.found(term("n", "n", PLAIN).count().public(), readings as f64, &[], OST.at("9.2"));
        }
        advise_series(sheet, readings, ADVISED_READINGS, OST.at("9.2"));
        Ok(source)
    }

    /// What follows for the class and for dependent materials. A plan states both outcomes.
    fn state_consequences(&self, sheet: &mut Worksheet, confirmed: bool) {
        let outcomes: &[bool] = if sheet.measured { &[confirmed] } else { &[true, false] };
        for (case, key) in [(Case::Superseded, "superseded"), (Case::Unclassified, "unclassified")] {
            for confirmed in outcomes.iter().filter(|_| self.case.is_none_or(|own| own == case)) {
                sheet.note(msg!(format!("traceability-{key}-{}", if *confirmed { "confirmed" } else { "changed" })));
            }
        }
    }
}
