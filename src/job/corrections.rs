//! The results that version 0.1.0 got wrong, and the signs by which `verify` knows them in its protocols.
//! `docs/corrections.md` describes each under the same name.

use super::diff::{self, Change};
use crate::diagnostic::{Message, msg};
use crate::record::{Characteristic, Code, Record, Status, Step, Verdict};
use serde_json::Value as Json;

const CORRECTED_VERSION: &str = "0.1.0";
/// A χ² under this is that of a model which passes through every point.
const EXACT_CHI2: f64 = 1e-10;

/// One characteristic as a protocol states it, and as it is computed now.
struct Pair<'a> {
    stored: &'a Json,
    fresh: &'a Characteristic,
    /// The figures and verdicts that differ.
    changes: Vec<&'a Change>,
    /// Whether those of another characteristic do.
    others_changed: bool,
    /// Whether the rounded bounds are the ones that are judged.
    compares_rounded: bool,
}

struct Correction {
    name: &'static str,
    applies: fn(&Pair) -> bool,
}

const CORRECTIONS: [Correction; 24] = [
    Correction { name: "point-outside-limit", applies: |pair| pair.now_breaks(Code::PointOutsideLimit) },
    Correction { name: "stroke-outside-limit", applies: |pair| pair.now_breaks(Code::StrokeOutsideLimit) },
    Correction { name: "between-points", applies: |pair| pair.now_breaks(Code::BetweenPoints) },
    Correction { name: "random-significant", applies: |pair| pair.left_out_scatter() },
    Correction { name: "range-not-covered", applies: |pair| pair.now_breaks(Code::RangeNotCovered) },
    Correction { name: "below-resolution", applies: |pair| pair.now_breaks(Code::BelowResolution) },
    Correction { name: "exact-fit", applies: |pair| pair.had_no_band() },
    Correction { name: "interval-rounding", applies: |pair| pair.rounded_an_end_inward() },
    Correction { name: "expired-standard", applies: |pair| pair.now_breaks(Code::ExpiredStandard) },
    Correction { name: "combinations", applies: |pair| pair.missed_a_combination() },
    Correction { name: "gain", applies: |pair| pair.divided_a_share() },
    Correction { name: "probability", applies: |pair| pair.changed("results.probability") },
    Correction { name: "not-referred", applies: |pair| pair.now_breaks(Code::NotReferred) },
    Correction { name: "unstable", applies: |pair| pair.now_breaks(Code::Unstable) },
    Correction { name: "approximation", applies: |pair| pair.now_breaks(Code::Approximation) },
    Correction {
        name: "fit-inadequate",
        applies: |pair| pair.is("rm-calibration") && pair.now_breaks(Code::FitInadequate),
    },
    Correction { name: "small-addition", applies: |pair| pair.now_breaks(Code::SmallAddition) },
    Correction { name: "values-apart", applies: |pair| pair.now_breaks(Code::ValuesApart) },
    Correction { name: "table", applies: |pair| pair.misread_its_table() },
    Correction { name: "temperature-scales", applies: |pair| pair.now_breaks(Code::TemperatureScales) },
    Correction { name: "shared-inputs", applies: |pair| pair.missed_a_correlation() },
    Correction {
        name: "degrees-of-freedom",
        applies: |pair| {
            !pair.missed_a_correlation()
                && pair.is_of_model()
                && (pair.changed("results.dof") || pair.changed("conformance_probability"))
        },
    },
    Correction { name: "trials-through-links", applies: |pair| pair.drew_a_link_as_normal() },
    Correction {
        name: "source",
        applies: |pair| {
            let has_own_cause = pair.missed_a_correlation() || pair.drew_a_link_as_normal();
            pair.others_changed && pair.states(Code::DoubtfulSource) && pair.changed("") && !has_own_cause
        },
    },
];

/// The two ends of each rounded interval that a characteristic prints, as they are spelt.
fn intervals(characteristic: &Json) -> Vec<[&str; 2]> {
    let checks = diff::items(&characteristic["steps"]).filter(|step| step["kind"] == "check");
    // The rounded bound stands next to the columns that name the point.
    let cells =
        checks.flat_map(|table| diff::items(&table["columns"][table["keys"].as_u64().unwrap_or(0) as usize]["cells"]));
    let texts = diff::items(&characteristic["summary"]).chain(cells).filter_map(Json::as_str);

    let is_foreign = |letter: char| !letter.is_ascii_digit() && !"−,.\u{202f}".contains(letter);
    let each = texts.filter_map(|text| text.split_once('…')).filter_map(|(before, after)| {
        Some([before.trim_end().rsplit(is_foreign).next()?, after.trim_start().split(is_foreign).next()?])
    });
    each.collect()
}

impl Pair<'_> {
    fn is(&self, method: &str) -> bool {
        self.fresh.method == method
    }

    fn changed(&self, part_of_path: &str) -> bool {
        self.changes.iter().any(|change| change.path.contains(part_of_path))
    }

    fn states(&self, code: Code) -> bool {
        self.fresh.requirements.iter().any(|stated| stated.code == code)
    }

    /// Whether a verdict has changed, and this essential requirement is unmet.
    fn now_breaks(&self, code: Code) -> bool {
        let unmet = self.fresh.requirements.iter().filter(|stated| stated.essential && stated.status == Status::Unmet);
        (self.changed("verdict") || self.changed("failed")) && unmet.into_iter().any(|stated| stated.code == code)
    }

    fn left_out_scatter(&self) -> bool {
        let counted_now =
            self.fresh.results.is_true("random_significant") && self.stored["results"]["random_significant"].is_null();
        counted_now && self.changed("") || self.now_breaks(Code::RandomSignificant)
    }

    fn had_no_band(&self) -> bool {
        let is_exact = |name: &str| self.stored["results"][name].as_f64().is_some_and(|chi2| chi2 < EXACT_CHI2);
        is_exact("chi2") && self.changed("results.u_a") || is_exact("sd_chi2") && self.changed("results.sd_u_a")
    }

    /// Rounded away from zero, an end moves inward if both have one sign. That shows though no figure of the record differs.
    fn rounded_an_end_inward(&self) -> bool {
        let fresh = serde_json::to_value(self.fresh).unwrap_or_default();
        let (stored, fresh) = (intervals(self.stored), intervals(&fresh));
        let mut differing = stored.iter().filter(|interval| !fresh.contains(interval));
        let decided = self.compares_rounded && self.changed("verdict");
        let figures_stand = self.changes.iter().all(|change| !change.after.as_ref().is_some_and(Json::is_number));
        figures_stand && differing.any(|[low, high]| decided || low.starts_with('−') == high.starts_with('−'))
    }

    fn missed_a_combination(&self) -> bool {
        let every_step_conforms = self.fresh.points.iter().all(|point| point.verdict != Some(Verdict::Fails));
        let now_fails = self.changed("verdict") && self.fresh.verdict == Verdict::Fails;
        let ends_moved = self.changed("results.lower") || self.changed("results.upper");
        self.is("multivalued")
            && (now_fails && every_step_conforms
                || ends_moved && !self.left_out_scatter()
                || self.now_breaks(Code::CombinationsUnchecked))
    }

    /// Whether the number, the means or the places of the readings differ, or what they are is now in doubt.
    fn misread_its_table(&self) -> bool {
        let of_readings = |change: &&Change| match change.path.rsplit('.').next() {
            Some("n" | "reference" | "up" | "down") => true,
            Some("mean") => !change.path.contains(".results."),
            Some("value") => self.is("direct"),
            _ => false,
        };
        let has_other_points = diff::items(&self.stored["points"]).count() != self.fresh.points.len();
        has_other_points || self.changes.iter().any(of_readings) || self.now_breaks(Code::DoubtfulUnit)
    }

    fn is_of_model(&self) -> bool {
        self.is("budget") || self.is("indirect") || self.is("compliance")
    }

    fn missed_a_correlation(&self) -> bool {
        let has_pairs = self.fresh.steps.iter().any(|step| matches!(step, Step::Formula(own) if own.name == "cross"));
        let totals = ["results.u", "results.sd", "results.systematic_bound", "results.expanded"];
        let total_changed = self.changes.iter().any(|change| totals.iter().any(|total| change.path.ends_with(total)));
        has_pairs && total_changed && self.states(Code::DoubtfulSource)
    }

    fn drew_a_link_as_normal(&self) -> bool {
        self.states(Code::DoubtfulSource) && self.changed("results.mc_")
    }

    fn divided_a_share(&self) -> bool {
        let mut operands = diff::items(&self.stored["steps"]).flat_map(|step| diff::items(&step["operands"]));
        self.is("channel") && self.changed("error_bound") && operands.any(|operand| operand["name"] == "gain")
    }
}

/// A message for each correction that touches a characteristic of the stored record.
pub fn named(stored: &Json, fresh: &Record, changes: &[Change]) -> Vec<Message> {
    if stored["version"] != CORRECTED_VERSION {
        return Vec::new();
    }
    let (mut messages, compares_rounded) = (Vec::new(), stored["decision"]["compare"] == "reported");
    for (stored, fresh) in diff::items(&stored["characteristics"]).zip(&fresh.characteristics) {
        let prefix = format!("{}.", diff::label(stored, "id"));
        let (own, others): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.path.starts_with(&prefix));
        let pair = Pair {
            stored,
            fresh,
            changes: own,
            compares_rounded,
            others_changed: others.iter().any(|change| change.path != "verdict"),
        };
        let title =
            [Some(&fresh.title), fresh.sample.as_ref()].into_iter().flatten().cloned().collect::<Vec<_>>().join(", ");
        messages.extend(CORRECTIONS.iter().filter(|correction| (correction.applies)(&pair)).map(|correction| {
            let what = msg!(format!("correction-{}", correction.name));
            msg!("verify-corrected", title = &title, version = CORRECTED_VERSION, what = what, name = correction.name)
        }));
    }
    messages
}
