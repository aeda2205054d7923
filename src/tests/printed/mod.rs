//! What an examiner needs of the printed formulas, held over every example and every branch of the methods.

mod branches;

use super::planted::{Instrument, SETUPS};
use crate::evaluation::Purpose;
use crate::job::Job;
use crate::record::{Characteristic, Formula, Record, Step};
use crate::source::embedded;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// The protocol and the plan of each programme.
static RECORDS: LazyLock<Vec<[Record; 2]>> = LazyLock::new(|| {
    let examples = embedded::SPECS.iter().filter_map(|(path, _)| path.strip_suffix("/programme.yaml"));
    let examples = examples.filter(|name| !name.starts_with("laboratory/"));
    let planted = SETUPS.iter().flat_map(|setup| {
        let faults = setup.faults.iter().copied().map(Some).chain([None]);
        faults.map(|fault| (setup.trial)(&Instrument::typical(fault)))
    });
    let trials = planted.chain(branches::trials());
    let examples = examples.map(|name| {
        [Purpose::Protocol, Purpose::Plan]
            .map(|purpose| Job::example(name, Vec::new()).evaluate(purpose).unwrap().evaluation.record)
    });
    examples
        .chain(trials.map(|trial| [Purpose::Protocol, Purpose::Plan].map(|purpose| trial.record(purpose))))
        .collect()
});

fn characteristics() -> impl Iterator<Item = &'static Characteristic> {
    RECORDS.iter().flatten().flat_map(|record| &record.characteristics)
}

fn formulas(steps: &[Step]) -> impl Iterator<Item = &Formula> {
    steps.iter().filter_map(|step| if let Step::Formula(formula) = step { Some(formula) } else { None })
}

#[track_caller]
fn assert_none(faults: BTreeSet<String>) {
    assert!(faults.is_empty(), "\n{}", Vec::from_iter(faults).join("\n"));
}

/// Signs and functions of Typst maths, and the letters that every reader knows.
const KNOWN: &str = "abs cases ceil dif display dot dots frac infinity integral ln max min op partial quad slash sqrt sum \
                     thin top upright e pi";
const RUNNING_INDICES: [&str; 3] = ["i", "j", "k"];

/// Typst maths as its strings, words and single signs.
fn tokens(mut math: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = math.chars().next() {
        let length = match first {
            '"' => math[1..].find('"').unwrap() + 2,
            _ if first.is_alphabetic() => math.find(|letter: char| !letter.is_alphabetic()).unwrap_or(math.len()),
            _ => first.len_utf8(),
        };
        tokens.extend((first != ' ').then_some(&math[..length]));
        math = &math[length..];
    }
    tokens
}

/// The symbols of a formula that neither its title nor its legend explains.
fn unexplained(formula: &Formula) -> Vec<String> {
    let (math, symbols) = (formula.math.to_typst(), formula.operands.iter().map(|operand| operand.symbol.to_typst()));
    let (mut left, symbols) = (tokens(&math), symbols.collect::<Vec<_>>());
    let mut legend: Vec<Vec<&str>> = symbols.iter().map(|symbol| tokens(symbol)).collect();
    // The title says what stands left of the sign, with or without its argument.
    if let Some(sign) = left.iter().position(|token| *token == "=").filter(|_| formula.outcome.is_none()) {
        legend.extend([left[..1].to_vec(), left[..sign].to_vec()]);
    }
    legend.sort_by_key(|symbol| std::cmp::Reverse(symbol.len()));
    for symbol in legend.iter().filter(|symbol| !symbol.is_empty()) {
        while let Some(at) = left.windows(symbol.len()).position(|window| window == symbol) {
            left.splice(at..at + symbol.len(), ["□"]);
        }
    }

    let is_symbol = |at: &usize| match left[*at] {
        text if text.starts_with('"') => left[..*at].ends_with(&["upright", "("]),
        word => word.starts_with(char::is_alphabetic) && !KNOWN.split(' ').any(|known| known == word),
    };
    // A running index stands for any of a family, so g_j is explained by g_1 or by g_i.
    let is_running = |at: usize| {
        let (before, after) = (&left[..at], &left[at + 1..]);
        let has_family = legend.iter().any(|symbol| symbol.starts_with(&[left[at], "_"]));
        matches!(after, ["_", index, ..] if has_family && RUNNING_INDICES.contains(index))
            || RUNNING_INDICES.contains(&left[at])
                && before.iter().rev().take(3).any(|token| matches!(*token, "_" | "^"))
    };
    (0..left.len()).filter(is_symbol).filter(|at| !is_running(*at)).map(|at| left[at].to_owned()).collect()
}

#[test]
fn each_symbol_in_a_formula_has_a_legend() {
    let each = characteristics().flat_map(|own| formulas(&own.steps).map(move |formula| (own, formula)));
    let bare = each.filter(|(_, formula)| !unexplained(formula).is_empty());
    assert_none(
        bare.map(|(own, formula)| format!("{}: {:?} in {}", own.method, unexplained(formula), formula.math.to_typst()))
            .collect(),
    );
}

#[test]
fn a_symbol_that_is_taken_out_of_a_legend_is_missed() {
    let formula =
        characteristics().flat_map(|own| formulas(&own.steps)).find(|formula| formula.name == "bias_halfwidth");
    let mut formula = formula.unwrap().clone();
    formula.operands.retain(|operand| operand.name != "reference_error");
    assert_eq!(unexplained(&formula), ["Delta"]);
}

#[test]
fn a_symbol_has_one_meaning_under_a_heading() {
    let mut faults = BTreeSet::new();
    for own in RECORDS.iter().flat_map(|[protocol, _]| &protocol.characteristics) {
        for section in own.steps.split(|step| matches!(step, Step::Heading { .. })) {
            let mut seen = BTreeMap::new();
            for operand in formulas(section).flat_map(|formula| &formula.operands) {
                let first = *seen.entry(&operand.symbol).or_insert(operand);
                if first.name != operand.name && first.title != operand.title {
                    faults.insert(format!(
                        "{}: {} is {} and {}",
                        own.method,
                        operand.symbol.to_typst(),
                        first.title,
                        operand.title
                    ));
                }
            }
        }
    }
    assert_none(faults);
}

#[test]
fn a_plan_lists_every_formula_and_essential_requirement_of_its_protocol() {
    let mut faults = BTreeSet::new();
    for (own, plan) in
        RECORDS.iter().flat_map(|[protocol, plan]| protocol.characteristics.iter().map(move |own| (own, plan)))
    {
        let planned = plan.characteristics.iter().find(|planned| planned.id == own.id).unwrap();
        // A formula of the programme's own takes its unit factors from the headings of the data, which a plan has not read.
        let is_same =
            |a: &Formula, b: &Formula| if own.method == "formula" { a.name == b.name } else { a.math == b.math };
        let missing = formulas(&own.steps).filter(|used| !formulas(&planned.steps).any(|listed| is_same(listed, used)));
        faults.extend(missing.map(|formula| format!("{}: {}", own.method, formula.math.to_typst())));

        let essential = own.requirements.iter().filter(|stated| stated.essential);
        let missing = essential.filter(|stated| planned.requirements.iter().all(|listed| listed.code != stated.code));
        faults.extend(missing.map(|stated| format!("{}: {}", own.method, stated.text)));
    }
    assert_none(faults);
}

#[test]
fn every_text_of_a_record_is_in_the_catalogue() {
    let texts = RECORDS.iter().flatten().map(|record| serde_json::to_string(record).unwrap());
    let keys =
        |text: String| text.split('⟦').skip(1).map(|rest| rest.split('⟧').take(1).collect()).collect::<Vec<String>>();
    assert_none(texts.flat_map(keys).collect());
}
