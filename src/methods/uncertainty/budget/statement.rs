//! The result that a budget states: that of the first order, or that of the trials where they decide or refute it.

use super::inputs::Written;
use super::simulation::Trials;
use super::{Budget, tolerance};
use crate::bench::measurement::{Input, Measurement};
use crate::formula::plain_symbol;
use crate::methods::prelude::*;
use crate::methods::uncertainty::interval::{self, Allowed};
use crate::quantity::{Decimal, Rounding};
use crate::record::TableColumn;
use crate::worksheet::with_unit;

const MC: Source = Source::Jcgm101;
/// An interval whose middle is farther from the estimate than this share of its half-width is not given with ±.
const LOPSIDED: f64 = 0.05;

/// A result as it is reported.
struct Headline {
    value: f64,
    /// The ends of its interval, if they are not the value ± `expanded`.
    lopsided: Option<[f64; 2]>,
    expanded: f64,
    k: f64,
    probability: Option<f64>,
}

impl Headline {
    fn of_first_order(sheet: &Worksheet) -> Headline {
        let [value, expanded, k] = ["value", "expanded", "k"].map(|name| sheet.get(name));
        Headline {
            value,
            lopsided: None,
            expanded,
            k,
            probability: sheet.has("probability").then(|| sheet.get("probability")),
        }
    }

    fn of_trials(trials: &Trials) -> Headline {
        let (value, [low, high]) = (trials.found.mean, trials.found.symmetric);
        let expanded = (high - low) / 2.0;
        let lopsided = ((f64::midpoint(low, high) - value).abs() > LOPSIDED * expanded).then_some([low, high]);
        Headline { value, lopsided, expanded, k: expanded / trials.found.sd, probability: Some(trials.probability) }
    }

    /// The value, and its uncertainty or its interval, as they are printed.
    fn rounded(&self, sheet: &Worksheet) -> [String; 2] {
        let (rounding, language) = (sheet.rule.rounding, sheet.language());
        let Some(ends) = self.lopsided else {
            return <[Decimal; 2]>::from(rounding.result(self.value, self.expanded)).map(|own| own.show(language));
        };
        let place = Rounding::interval_place(ends, |half_width| rounding.error(half_width));
        let [low, high] = rounding.interval(ends).map(|end| end.show(language));
        [Decimal::from_f64(self.value, 15).rounded_to(place).show(language), format!("{low} … {high}")]
    }

    fn report_by_trials(&self, sheet: &mut Worksheet) {
        let (unit, title, p) = (&sheet.unit("value"), msg!("result-by-trials"), self.probability.unwrap_or_default());
        if self.lopsided.is_none() {
            let coverage = msg!("coverage-with-probability", k = Decimal::significant(self.k, 3).get(), p = p);
            return sheet.report_uncertainty(title, [self.value, self.expanded], unit, coverage);
        }
        let [value, interval] = self.rounded(sheet).map(|text| with_unit(text, unit));
        sheet.result(title, sheet.text(&msg!("result-with-interval", value = value, interval = interval, p = p)));
    }
}

impl Budget {
    /// Reports the result and judges it.
    pub(super) fn state(
        &self,
        sheet: &mut Worksheet,
        model: &Measurement,
        inputs: &[Input],
        trials: Option<&Trials>,
        allowed: Option<Allowed>,
    ) -> Result<()> {
        let decisive = trials.filter(|_| self.is_stated_by_trials());
        if trials.is_some() {
            sheet.heading(msg!("heading-stated-result"));
        }
        match (decisive, trials) {
            (Some(_), _) => self.adopt_trials(sheet)?,
            (None, Some(trials)) => trials.advise_agreement(sheet),
            (None, None) => {}
        }
        let by_trials = decisive.or(trials.filter(|trials| trials.refute()));
        let headline = by_trials.map_or_else(|| Headline::of_first_order(sheet), Headline::of_trials);
        match by_trials {
            Some(_) => headline.report_by_trials(sheet),
            None => sheet.report_uncertainty(
                msg!("result-value"),
                [headline.value, headline.expanded],
                &sheet.unit("value"),
                interval::coverage(sheet),
            ),
        }
        self.state_row(sheet, model, inputs, &headline, allowed);

        let Some(allowed) = allowed else { return Ok(()) };
        interval::advise_probable(sheet);
        if let Some(trials) = decisive {
            allowed.around(headline.value).judge(sheet, "tolerance");
            return tolerance::enter_share_of_trials(sheet, trials.found.within);
        }
        if by_trials.is_some() {
            sheet.note(msg!("budget-judged-by-first-order"));
        }
        interval::enter_ends(sheet, "value", GUM.at("6.2.1"))?;
        let verdict = allowed.judge(sheet, "tolerance");
        if let Some(trials) = trials {
            let overturned =
                trials.refute() && allowed.around(trials.found.mean).verdict(trials.found.symmetric) != verdict;
            let same = Requirement::essential(Code::MonteCarloDisagrees, MC.at("8"), msg!("need-same-verdict"));
            sheet.require(same, Finding::unmet_if(overturned, msg!("warning-monte-carlo-verdict")));
        }
        tolerance::enter_probability(sheet, allowed)
    }

    /// The estimate, the uncertainty and the interval of the trials become the result's own.
    fn adopt_trials(&self, sheet: &mut Worksheet) -> Result<()> {
        let (unit, [k, expanded]) = (&sheet.unit("value"), ["k", "U"].map(|letter| self.own_symbol(sheet, letter)));
        sheet.publish_as("value", "first_order_value");
        sheet.publish_as("u", "first_order_u");
        for (name, found) in [("value", "mc_value"), ("u", "mc_u"), ("lower", "mc_lower"), ("upper", "mc_upper")] {
            sheet.rename(
                found,
                term(name, sheet.axis(found).symbol, unit).titled(sheet.title(found)).precise().public(),
            );
        }
        sheet.compute(term("expanded", &expanded, unit).public(), "(mc_upper - mc_lower)/2", MC.at("7.7").decided())?;
        if sheet.get("expanded") == 0.0 {
            return Err(msg!("no-error-at-all").at(self.model.span));
        }
        sheet.compute(term("k", &k, PLAIN).public(), "expanded/mc_u", MC.at("7.7").decided())
    }

    /// The result as one row of a calibration's table: what was read, the value, U and k.
    fn state_row(
        &self,
        sheet: &mut Worksheet,
        model: &Measurement,
        inputs: &[Input],
        headline: &Headline,
        allowed: Option<Allowed>,
    ) {
        let (unit, language, [value, spread]) = (sheet.unit("value"), sheet.language(), headline.rounded(sheet));
        let numbers = |title: String, unit: &Unit, cell: String| TableColumn::numbers(title, unit.text(), vec![cell]);
        let place = sheet.rule.rounding.error(headline.expanded).exponent;
        for (input, written) in inputs.iter().zip(self.inputs.values()) {
            if let Linked::Own(Written { column: Some(heading), .. }) = &written.value {
                let mean = match input.unit == unit {
                    true => Decimal::from_f64(input.value.get(), 15).rounded_to(place),
                    false => Decimal::significant(input.value.get(), 7),
                };
                sheet.state_cell(
                    &input.name,
                    numbers(input.title.clone().unwrap_or(heading.0.clone()), &input.unit, mean.show(language)),
                );
            }
        }

        sheet.state_cell("value", numbers(sheet.text(&msg!("column-result")), &unit, value));
        let title = if headline.lopsided.is_some() { msg!("column-coverage-interval") } else { msg!("q-expanded") };
        sheet.state_cell(
            "expanded",
            TableColumn { numeric: headline.lopsided.is_none(), ..numbers(sheet.text(&title), &unit, spread) },
        );
        let k = Decimal::from_f64(headline.k, 12).rounded_to(-2).show(language);
        sheet.state_cell("k", TableColumn { symbol: self.own_symbol(sheet, "k"), ..numbers(String::new(), PLAIN, k) });
        if let Some(probability) = headline.probability {
            let cell = Decimal::significant(probability, 6).show(language);
            sheet.state_cell("probability", TableColumn { symbol: "P".into(), ..numbers(String::new(), PLAIN, cell) });
        }
        if let Some(allowed) = allowed {
            sheet.state_cell(
                "limit",
                numbers(sheet.text(&msg!("column-limit")), &unit, allowed.shortened(place - 1).text(language)),
            );
        }
        sheet.state_briefly(msg!("brief-model"), model.math.clone());
        let titled = inputs.iter().filter_map(|input| {
            Some(format!("{} – {}", plain_symbol(&input.name).replace("δ_", "δ"), input.title.as_ref()?))
        });
        let legend: Vec<String> = titled.collect();
        sheet.note_briefly(match legend.is_empty() {
            true => msg!("brief-coverage"),
            false => msg!("brief-legend", legend = legend.join("; "), rest = msg!("brief-coverage")),
        });
    }
}
