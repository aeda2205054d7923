//! Compliance of an object with several norms at once (MI 2453, annex Б, 6).

use super::interval::{self, Allowed};
use crate::bench::measurement;
use crate::bench::propagation::Inputs;
use crate::lineage::{Elementary, Joint, Uncertain};
use crate::methods::prelude::*;
use crate::stats::monte_carlo::Shape;

/// The compliance index of several radiation factors, against 1.
/// ru: Показатель соответствия для нескольких радиационных факторов; его сравнивают с 1.
#[derive(Deserialize, JsonSchema)]
pub struct Compliance {
    /// The factors.
    /// ru: Факторы.
    #[schemars(length(min = 1))]
    factors: Vec<Located<Factor>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Factor {
    /// Its name.
    /// ru: Наименование.
    name: Option<Text>,
    /// The id of the characteristic that measured it, in place of `value` and `expanded`.
    /// ru: Имя (id) характеристики, в которой измерен этот фактор, вместо `value` и `expanded`.
    from: Option<Located<Text>>,
    /// Its unit.
    /// ru: Единица величины.
    unit: Option<Unit>,
    /// Its measured value.
    /// ru: Измеренное значение фактора.
    value: Option<Number>,
    /// The expanded uncertainty of that value.
    /// ru: Расширенная неопределённость этого значения.
    expanded: Option<Number>,
    /// Its norm when it acts alone.
    /// ru: Норматив для случая, когда действует только этот фактор.
    norm: Number,
}

struct Row {
    name: String,
    unit: Unit,
    numbers: [Datum; 3],
    /// Of its share of the index, with half its expanded uncertainty for an SD.
    lineage: Uncertain,
}

impl Factor {
    fn read(&self, bench: &Bench, sheet: &mut Worksheet, number: usize) -> Result<Row> {
        let mut linked = None;
        let (name, unit, value, expanded) = match (&self.from, &self.value, &self.expanded) {
            (Some(from), None, None) => {
                let taken = bench.take(sheet, &Link { from: from.clone() }, self.unit.as_ref())?;
                taken.advise_unrefuted(sheet);
                sheet.note(msg!("factor-linked", title = &taken.title));
                let datum = |value: Wide| Datum { span: from.span, ..Datum::derived(value) };
                linked = Some(taken.lineage);
                (taken.title, taken.unit, datum(taken.estimate.value), datum(taken.estimate.bound.into()))
            }
            (None, Some(value), Some(expanded)) => {
                let unit = measurement::own_unit(&self.unit, std::iter::once(value));
                (number.to_string(), unit.clone(), value.value(&unit)?, expanded.bound(&unit)?)
            }
            _ => return Err(msg!("one-of", keys = vec!["from", "{value, expanded}"]).into()),
        };
        let (name, norm) = (self.name.as_ref().map_or(name, |name| name.0.clone()), self.norm.positive(&unit)?);
        let u = expanded.get() / 2.0 / norm.get();
        let lineage = match linked.map(|own| (Joint::of([&own]).u(&own), own)).filter(|(own_u, _)| *own_u != 0.0) {
            Some((own_u, own)) => own.scaled(u / own_u),
            None => {
                Uncertain::default().with(Elementary::new(name.clone(), &sheet.owner, f64::INFINITY, Shape::Normal), u)
            }
        };
        Ok(Row { name, unit, numbers: [value, expanded, norm], lineage })
    }
}

/// Factors that were measured with one standard, or from one sample, err together.
fn enter_expanded(sheet: &mut Worksheet, rows: &[Row], inputs: &Inputs, clause: Clause) -> Result<()> {
    let (expanded, squares) = (term("expanded", "U", PLAIN).public(), "sum((factor_expanded/factor_norm)^2)");
    if inputs.are_independent() {
        return sheet.compute(expanded, &format!("sqrt({squares})"), clause);
    }
    let factors = sheet.suspend();
    inputs.enter_titled_coefficients(sheet, &rows.iter().map(|row| &*row.name).collect::<Vec<_>>());
    sheet.notation(term("pair_expanded", "U_i", PLAIN).titled(msg!("q-factor_expanded")));
    sheet.notation(term("pair_norm", "L_i", PLAIN).titled(msg!("q-factor_norm")));
    let shares: Vec<f64> = rows.iter().map(|row| row.numbers[1].get() / row.numbers[2].get()).collect();
    inputs.enter_covariance(
        sheet,
        &shares,
        PLAIN,
        "2 r_(i j) frac(U_i U_j, L_i L_j)",
        &["pair_expanded", "pair_norm"],
    )?;
    sheet.resume(factors);
    sheet.compute(expanded, &format!("sqrt(max(0, {squares} + covariance))"), GUM.at("5.2.2, (16)"))
}

impl Method for Compliance {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let clause = Source::Mi2453.at("Б.6").rebuilt();
        let rows =
            all(self.factors.iter().zip(1..).map(|(factor, number)| {
                factor.read(bench, sheet, number).map_err(|faults| faults.or_at(factor.span))
            }))?;
        bench.unit = Unit::NONE;
        sheet.assume(Source::Mi2453.at("Б.6"), msg!("need-independent-factors"));
        sheet.labels(term("name", "", PLAIN).public(), rows.iter().map(|row| row.name.clone()).collect());
        sheet.key(&["name"]);
        if rows.iter().any(|row| !row.unit.is_none()) {
            sheet.labels(term("input_unit", "", PLAIN), rows.iter().map(|row| row.unit.text().to_owned()).collect());
        }
        for (at, (name, symbol)) in [("value", "D_m"), ("expanded", "U_m"), ("norm", "L_m")].into_iter().enumerate() {
            sheet.given_column(
                term(&format!("factor_{name}"), symbol, PLAIN).public_as(name),
                rows.iter().map(|row| row.numbers[at]).collect(),
            );
        }
        sheet.compute(term("fraction", "T_m", PLAIN).public(), "factor_value/factor_norm", clause)?;
        sheet.table(msg!("table-factors"));
        sheet.compute(term("index", "T", PLAIN).public(), "sum(fraction)", clause)?;
        let lineages: Vec<Uncertain> = rows.iter().map(|row| row.lineage.clone()).collect();
        enter_expanded(sheet, &rows, &Inputs::of(bench, &lineages)?, clause)?;
        interval::enter_ends(sheet, "index", clause)?;
        interval::conclude(bench, sheet, msg!("q-index"), "index")?;
        let sum = Uncertain::combined(sheet.array("index").at(0, 0), lineages.iter().map(|own| (Wide::ONE, own)));
        bench.export.lineage = sum.with_random(|_| true);
        Allowed::new(sheet, None, Some(Datum::derived(1.0))).judge(sheet, "index");
        Ok(())
    }
}
