//! The limits of a budget's result, and the probability that it keeps them (JCGM 106, 7).

use crate::bench::measurement::Input;
use crate::formula::{Dimensions, Expr, symbol_for};
use crate::methods::prelude::*;
use crate::methods::uncertainty::interval::{Allowed, Between};
use crate::quantity::Reckoning;
use crate::stats::quantile::student_cdf;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "BudgetTolerance", extend("minProperties" = 1))]
pub struct Tolerance {
    /// The least allowed value.
    /// ru: Наименьшее допускаемое значение.
    min: Option<Number>,
    /// The largest allowed value.
    /// ru: Наибольшее допускаемое значение.
    max: Option<Number>,
    /// In place of these: the value must lie within ± this, a number or a formula in the inputs.
    /// ru: Вместо наименьшего и наибольшего значений: результат должен лежать в пределах ± этой величины. Число или
    /// формула от входных величин.
    pub limit: Option<Formula>,
}

impl Tolerance {
    pub fn read(&self, sheet: &mut Worksheet, inputs: &[Input]) -> Result<Allowed> {
        let (unit, sides) = (&sheet.unit("value"), Between { min: self.min.clone(), max: self.max.clone() });
        let Some(formula) = &self.limit else { return sides.read(sheet, unit) };
        if self.min.is_some() || self.max.is_some() {
            return Err(msg!("one-of", keys = vec!["limit", "{min, max}"]).at(formula.span));
        }

        let tree = enter_operands(sheet, formula, inputs, unit)?;
        let limit = term("tolerance_limit", "T", unit).precise().public_as("limit");
        sheet.compute_tree(limit, &tree, Clause::OWN).map_err(|faults| faults.or_at(formula.span))?;
        let limit = sheet.array("tolerance_limit").at(0, 0);
        if limit.get() <= 0.0 {
            return Err(msg!("number-not-positive", value = limit.get()).at(formula.span));
        }
        let side = |value: Wide| Some(Datum { span: formula.span, ..Datum::derived(value) });
        Ok(Allowed::new(sheet, side(-limit), side(limit)))
    }
}

/// The limit as an equation between numbers. Written with units, it is one between quantities. Without them, an input
/// of the result's kind is taken in the result's unit, as `x` is in any other limit.
fn enter_operands(sheet: &mut Worksheet, formula: &Formula, inputs: &[Input], unit: &Unit) -> Result<Expr> {
    let input = |name: &str| inputs.iter().find(|input| input.name == name);
    let numbers = formula.in_terms_of(&inputs.iter().map(|input| &*input.name).collect::<Vec<_>>()).ok();
    let unit_of = |name: &str| input(name).map(|own| own.unit.clone()).unwrap_or_default();
    let tree = match numbers
        .clone()
        .map_or_else(|| Dimensions::new(&unit_of, PLAIN).convert(&formula.tree, Some(unit)).map(|(tree, _)| tree), Ok)
    {
        Err(_) if inputs.iter().any(|input| input.lacks_unit) => formula.tree.clone(),
        converted => converted.map_err(|why| why.at(formula.span))?,
    };
    // An input may have the name of one of the budget's own quantities, which has hidden it by now.
    for own in tree.names().into_iter().filter_map(input) {
        let is_converted = numbers.is_some() && !own.unit.is_none() && own.unit != *unit;
        let conversion = own.unit.conversion_to(unit, Reckoning::Value).ok().filter(|_| is_converted);
        let (value, unit) = match conversion {
            Some(conversion) => (Datum::derived(conversion.apply(own.value.value)), unit),
            None => (own.value, &own.unit),
        };
        let title = own.title.as_deref().map_or(msg!("q-input"), Message::verbatim);
        sheet.given(
            term(&format!("limit.{}", own.name), symbol_for(&own.name), unit).titled(title).precise().hidden(),
            value,
        );
    }
    Ok(tree.substituted(&|name| Some(Expr::Name(format!("limit.{name}")))))
}

fn conformance() -> Term {
    term("conformance_probability", "p_c", PLAIN).titled(msg!("q-conformance")).public()
}

/// By the normal distribution, or by Student's where the degrees of freedom are finite.
pub fn enter_probability(sheet: &mut Worksheet, allowed: Allowed) -> Result<()> {
    let (unit, ends) = (&sheet.unit("value"), allowed.ends());
    for (name, symbol, end) in [("tolerance_min", "T_\"min\"", ends[0]), ("tolerance_max", "T_\"max\"", ends[1])] {
        sheet.found(term(name, symbol, unit).precise().hidden(), end, &[], Clause::OWN);
    }
    let by = |sheet: &mut Worksheet, [name, symbol]: [&'static str; 2], dof: &[&str]| {
        let [low, high] = ends.map(|end| student_cdf((end - sheet.get("value")) / sheet.get("u"), sheet.get("dof")));
        let value = sheet.axis("value").symbol;
        let math =
            math!("{} (frac(T_\"max\" - {}, u_c)) - {} (frac(T_\"min\" - {}, u_c))", symbol, &value, symbol, &value);
        sheet.notation(term(name, symbol, PLAIN));
        let uses = [&[name, "tolerance_min", "tolerance_max", "value", "u"], dof].concat();
        sheet.derive(conformance(), high - low, &math, &uses, Source::Jcgm106.at("7.4"))
    };
    let normal = |sheet: &mut Worksheet| by(sheet, ["normal_cdf", "Phi"], &[]);
    if sheet.get("dof").is_infinite() {
        return normal(sheet);
    }
    by(sheet, ["student_cdf", "F_nu"], &["dof"])?;
    if sheet.get("dof").is_nan() { sheet.branch(msg!("branch-infinite-dof"), normal) } else { Ok(()) }
}

/// As the share of the trials that lie within the limits.
pub fn enter_share_of_trials(sheet: &mut Worksheet, within: f64) -> Result<()> {
    sheet.found(
        term("trials_within", "M_c", PLAIN).count().hidden(),
        (within * sheet.get("trials")).round(),
        &[],
        Clause::OWN,
    );
    sheet.compute(conformance(), "trials_within/trials", Source::Jcgm106.at("7.4").decided())
}
