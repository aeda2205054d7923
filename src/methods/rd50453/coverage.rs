//! The three ways to the factor K (3.1.5).

use crate::bench::conformity::confidence;
use crate::methods::prelude::*;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "OperatingCoverage")]
pub struct Coverage {
    /// The probability P of the interval: 0.95 by default, and none beside a `k` that is given alone.
    /// ru: Вероятность P для интервала; по умолчанию 0.95. Если задан только `k`, вероятность не указывается.
    probability: Option<Number>,
    /// The factor K itself, as read from the curve in 3.1.5.1.
    /// ru: Сам коэффициент K, найденный по графику из 3.1.5.1.
    k: Option<Number>,
    /// The parameter λ, from 2 to 6, which takes K from the table in 3.1.5.3.
    /// ru: Параметр λ, от 2 до 6, по которому K берётся из таблицы в 3.1.5.3.
    #[schemars(range(min = 2, max = 6))]
    lambda: Option<Located<u8>>,
}

/// For each P: K and its largest relative error in %, at λ = 2, 3, 4, 5, 6.
const TABLE: [(f64, &[(f64, f64)]); 3] = [
    (0.90, &[(1.6, 7.0), (1.7, 25.0), (1.5, 40.0), (1.2, 65.0)]),
    (0.95, &[(1.7, 8.0), (2.0, 25.0), (2.1, 40.0), (2.0, 45.0), (1.9, 55.0)]),
    (0.98, &[(1.8, 8.0), (2.2, 25.0), (2.5, 40.0), (2.7, 45.0), (2.7, 50.0)]),
];

/// The least K that the shaded area of the figure in 3.1.5.1 allows at P = 0.95: that of a uniform error.
const LEAST_K: f64 = 1.64;

/// The factor of an interval, and its probability if that is known.
pub struct Factor {
    k: f64,
    probability: Option<f64>,
}

impl Factor {
    pub fn in_words(&self) -> Message {
        self.probability.map_or(msg!("coverage-capital", k = self.k), confidence)
    }

    /// Whether the interval holds with less than 0.95.
    pub fn is_improbable(&self) -> bool {
        self.k < LEAST_K || self.probability.is_some_and(|probability| probability < 0.95)
    }

    /// Confidence bounds that are held against a limit have a probability of 0.95 or more (MI 3592, 6.1.2).
    pub fn advise_probable(&self, sheet: &mut Worksheet) {
        let advice = Requirement::advice(Code::LowProbability, MI.at("6.1.2"), msg!("need-probable"));
        sheet.require(advice, Finding::unmet_if(self.is_improbable(), msg!("warning-improbable")));
    }
}

/// Enters `k` and `probability`. A K that is given alone says nothing of P, which is then left undefined.
pub fn enter(sheet: &mut Worksheet, coverage: Option<&Coverage>) -> Result<Factor> {
    let Coverage { probability: written, k, lambda } =
        coverage.unwrap_or(&Coverage { probability: None, k: None, lambda: None });
    let probability = written.as_ref().map_or(Ok(Datum::derived(0.95)), Number::probability)?;
    let (stated, known) = (term("probability", "P", PLAIN).public(), written.is_some() || k.is_none());
    if known {
        sheet.given(stated, probability);
        sheet.assume(RD.at("3.1.5.1"), msg!("need-unimodal"));
    } else {
        sheet.notation(stated);
    }
    let factor = term("k", "K", PLAIN).public();
    match (k, lambda) {
        (Some(k), _) => sheet.given(factor, k.positive(PLAIN)?),
        (None, Some(lambda)) => {
            let row = TABLE.iter().find(|(p, _)| *p == probability.get());
            let found = row.and_then(|(_, row)| row.get(usize::from(lambda.value).checked_sub(2)?));
            let (k, error) = found.ok_or_else(|| msg!("coverage-not-in-table").at(lambda.span))?;
            sheet.given(
                term("lambda", "lambda", PLAIN),
                Datum { span: lambda.span, ..Datum::derived(f64::from(lambda.value)) },
            );
            sheet.found(factor, *k, &["probability", "lambda"], RD.at("3.1.5.3"));
            sheet.found(
                term("k_error", "delta_K", &Unit::percent()),
                *error,
                &["probability", "lambda"],
                RD.at("3.1.5.3"),
            );
        }
        (None, None) if probability.get() < 0.8 => return Err(msg!("coverage-low").at(probability.span)),
        (None, None) => sheet.compute(factor, "5*(probability - 0.5)", RD.at("3.1.5.2, (19)"))?,
    }
    Ok(Factor { k: sheet.get("k"), probability: known.then_some(probability.get()) })
}
