//! Whether an older material keeps its certificate once a better reference exists (section 9).

use super::material;
use crate::bench::conformity::Conformity;
use crate::methods::prelude::*;

/// Checks an older material's certificate against a new comparison.
#[derive(Deserialize, JsonSchema)]
pub struct Traceability {
    /// The new result: `{from: id}`, or `{value, error}`.
    measured: Linked<Statement>,
    /// What the old certificate says.
    certificate: Statement,
    /// `superseded` (9.2): the old material was of class 1. `unclassified` (9.3): it had none. Left out, both are stated.
    case: Option<Case>,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    conformity: Conformity,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Statement {
    /// The value.
    value: Number,
    /// Its error.
    error: Number,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Case {
    Superseded,
    Unclassified,
}

impl Statement {
    fn read(&self, unit: &Unit) -> Result<(Datum, Datum)> {
        both(self.value.value(unit), self.error.bound(unit))
    }
}

/// A value of which only the bound of the error is known.
fn bounded((value, error): (Datum, Datum)) -> Estimate {
    Estimate {
        value: value.value,
        sd: 0.0,
        dof: f64::INFINITY,
        systematic: error.get(),
        bound: error.get(),
        class: None,
    }
}

impl Method for Traceability {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (new, (value, error)) = match &self.measured {
            Linked::Own(own) => own.read(&bench.unit).map(|read| (bounded(read), read))?,
            Linked::From(link) => {
                let (estimate, unit, _) =
                    bench.estimate(sheet, link, Some(&bench.unit).filter(|unit| !unit.is_none()))?;
                bench.unit = unit;
                let datum = |value: Wide| Datum { span: link.from.span, ..Datum::derived(value) };
                (estimate, (datum(estimate.value), datum(estimate.bound.into())))
            }
        };
        let unit = &bench.unit.clone();
        let old = self.certificate.read(unit)?;
        sheet.given(term("measured_value", "overline(A)_1", unit), value);
        sheet.given(term("measured_error", "overline(Delta)_1", unit), error);
        sheet.given(term("old_value", "A_1", unit), old.0);
        sheet.given(term("old_error", "Delta_1", unit), old.1);
        sheet.compute(
            term("deviation", "D", unit).titled(msg!("q-from-certificate")).public(),
            "measured_value - old_value",
            OST.at("(9.1)"),
        )?;
        let confirmed =
            sheet.test(term("confirmed", "", PLAIN).public(), "abs(deviation) <= old_error", OST.at("(9.1)"))?;
        sheet.decide(None, Verdict::of(confirmed), "certificate");
        sheet.apply(msg!("rule-traceability"));
        let kept = if confirmed { "old" } else { "measured" };
        sheet.rename(&format!("{kept}_value"), material::certified_value(unit));
        sheet.rename(
            &format!("{kept}_error"),
            term("error_bound", "Delta", unit).titled(msg!("q-certified-error")).public(),
        );
        let outcomes: &[bool] = if sheet.measured { &[confirmed] } else { &[true, false] };
        for (case, key) in [(Case::Superseded, "superseded"), (Case::Unclassified, "unclassified")] {
            for confirmed in outcomes.iter().filter(|_| self.case.is_none_or(|own| own == case)) {
                sheet.note(msg!(format!("traceability-{key}-{}", if *confirmed { "confirmed" } else { "changed" })));
            }
        }
        let class = new.class.or((self.case == Some(Case::Superseded)).then_some(2));
        class.inspect(|class| {
            sheet.found(term("class", "", PLAIN).count().public(), f64::from(*class), &[], OST.at("9.2, 9.3"))
        });
        let estimate = Estimate { class, ..if confirmed { bounded(old) } else { new } };
        if confirmed {
            // A certificate that stands is quoted as it is written, not rounded anew.
            let both =
                format!("({} ± {})", old.0.recorded.show(sheet.language()), old.1.recorded.show(sheet.language()));
            sheet.result(msg!("result-certified"), crate::worksheet::with_unit(both, unit));
            bench.export.estimate = Some(estimate);
            return self.conformity.check(bench, sheet);
        }
        self.conformity.conclude(bench, sheet, msg!("result-certified"), estimate, 0.95)
    }
}
