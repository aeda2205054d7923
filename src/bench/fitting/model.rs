//! Models: the user's formula in `x` and `a1`, `a2`, …, or one of the named ones.

use crate::bench::prelude::*;
use crate::diagnostic::{Span, nearest};
use crate::formula::{self, Expr};
use crate::regression::{Estimator, Model, Named};
use crate::source::limits;
use indexmap::IndexMap;

/// A polynomial belongs to no clause of its own.
const NAMED: [(&str, Named, &str, Option<Clause>); 9] = [
    ("proportional", Named::Proportional, "a1*x", None),
    ("linear", Named::Linear, "a1 + a2*x", None),
    ("quadratic", Named::Quadratic, "a1 + a2*x + a3*x^2", None),
    ("cubic", Named::Cubic, "a1 + a2*x + a3*x^2 + a4*x^3", None),
    ("saturation", Named::Saturation, "a1 + a3*(1 - exp(-(a2*x/a3)))", Some(MI.at("(44)").rebuilt())),
    ("poisson", Named::Poisson, "a1 + a2/sqrt(x)", Some(MI.at("(48)"))),
    ("energy", Named::Energy, "a1*exp(a2*ln(x) + a3*ln(x)^2 + a4*exp(-a5*x))", Some(MI.at("(51)").rebuilt())),
    ("anisotropy", Named::Anisotropy, "a1*(1 - a2*sin(pi*x/180)^2)", Some(MI.at("(52)"))),
    ("log-polynomial", Named::LogPolynomial, "", Some(MI.at("13.7.4.2"))),
];

/// A model as the programme writes it.
pub type Written = Located<Text>;
pub type Start = IndexMap<String, Number>;

#[derive(Deserialize, JsonSchema)]
pub struct ModelKeys {
    /// A formula in `x` and `a1`, `a2`, …, or a name: `proportional`, `linear`, `quadratic`, `cubic`, `saturation`, `poisson`, `energy`, `anisotropy`, `log-polynomial`.
    /// ru: Формула от `x` с параметрами `a1`, `a2`, … или название модели: `proportional`, `linear`, `quadratic`,
    /// `cubic`, `saturation`, `poisson`, `energy`, `anisotropy`, `log-polynomial`.
    pub model: Option<Written>,
    /// Starting values by parameter. Named models, and parameters that enter linearly, need none.
    /// ru: Начальные приближения параметров. Не нужны для моделей, заданных названием, и для параметров, входящих
    /// линейно.
    #[serde(default)]
    start: Start,
    /// The degree of a `log-polynomial`.
    /// ru: Степень модели `log-polynomial`.
    #[schemars(range(min = 1, max = 10))]
    degree: Option<Located<u8>>,
    /// The values of x at which the pieces of a `log-polynomial` join in value and slope.
    /// ru: Значения x, в которых участки модели `log-polynomial` стыкуются по значению и по наклону.
    #[serde(default)]
    knots: Vec<Number>,
    #[serde(rename = "$options")]
    #[schemars(flatten)]
    pub options: Options,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Options {
    /// `reweighted` (default) freezes the weights and repeats; `joint` minimises with them free (York's line).
    /// ru: `reweighted` (по умолчанию) — веса фиксируют и повторяют расчёт; `joint` — веса меняются вместе с
    /// параметрами при поиске минимума (прямая Йорка).
    pub estimator: Estimator,
    /// `scaled` (default) is χ²·Z⁻¹; `unscaled` is Z⁻¹; `conservative` scales by max(1, χ²).
    /// ru: Ковариационная матрица: `scaled` (по умолчанию) — χ²·Z⁻¹; `unscaled` — Z⁻¹; `conservative` — с множителем
    /// max(1, χ²).
    pub covariance: Covariance,
    /// Whether the model's form has been confirmed many times before (А.7): k is then 2.
    /// ru: Подтверждён ли вид модели многократно ранее (А.7); тогда k равен 2.
    pub model_known: Option<bool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Covariance {
    #[default]
    Scaled,
    Unscaled,
    Conservative,
}

impl Options {
    /// For a method whose model physics gives (MI 3592, 13.1), unless the programme says otherwise.
    pub fn known_by_default(self) -> Options {
        Options { model_known: self.model_known.or(Some(true)), ..self }
    }
}

impl ModelKeys {
    /// `unit` is that of x.
    pub fn resolve(&self, bench: &Bench, default: Option<Named>, unit: &Unit) -> Result<Model> {
        let name = NAMED.iter().find(|(_, named, ..)| Some(*named) == default).map(|(name, ..)| Text(name.to_string()));
        let written = self.model.clone().or(name.map(|name| Located::new(name, bench.common.id.span)));
        let written = written.ok_or_else(|| bench.refuse(msg!("schema-missing-key", key = "model")))?;
        if written.0 == "anisotropy"
            && !unit.is_none()
            && unit.factor_to(&Unit::named("°")).is_none_or(|factor| factor.get() != 1.0)
        {
            return Err(msg!("model-degrees", unit = unit.text()).at(written.span));
        }
        let formula = match (&self.degree, written.0 == "log-polynomial") {
            (Some(degree), true) => Some(log_polynomial(degree, &self.knots, unit)?),
            (None, true) => return Err(msg!("schema-missing-key", key = "degree").at(written.span)),
            (None, false) if self.knots.is_empty() => None,
            _ => return Err(msg!("model-stray-degree").at(written.span)),
        };
        build(&written, formula, &self.start)
    }
}

/// ln y as a polynomial in ln x. Each knot adds powers from the second up, which keeps value and slope.
fn log_polynomial(degree: &Located<u8>, knots: &[Number], unit: &Unit) -> Result<String> {
    if degree.value < 2 && !knots.is_empty() {
        return Err(msg!("model-knots-degree").at(degree.span));
    }
    let mut terms = vec![String::new(), "*ln(x)".to_owned()];
    terms.extend((2..=degree.value).map(|power| format!("*ln(x)^{power}")));
    for knot in knots {
        let knot = Expr::Number(knot.positive(unit)?.recorded);
        terms.extend((2..=degree.value).map(|power| format!("*max(0; ln(x/{knot}))^{power}")));
    }
    let terms: Vec<String> = terms.iter().zip(1..).map(|(term, index)| format!("a{index}{term}")).collect();
    Ok(format!("exp({})", terms.join(" + ")))
}

/// A model that a key of its own names or spells.
pub fn read_model(written: &Written, start: &Start) -> Result<Model> {
    build(written, None, start)
}

pub fn named_model(named: Named, span: Span) -> Result<Model> {
    read_model(&Located::new(Text(NAMED[named as usize].0.to_owned()), span), &Start::new())
}

fn build(written: &Written, formula: Option<String>, start: &Start) -> Result<Model> {
    let (span, known) = (written.span, NAMED.iter().find(|(name, ..)| *name == written.0));
    let names = || NAMED.map(|(name, ..)| name);
    let unknown = |remedy: Message| msg!("model-unknown", name = &written.0, remedy = remedy).at(span);
    let text = formula.as_deref().or(known.map(|(_, _, formula, _)| *formula)).unwrap_or(written);
    if text.is_empty() && known.is_some() {
        return Err(msg!("model-no-log-polynomial").at(span));
    }
    if let Some(near) = nearest(written, names()).filter(|_| known.is_none()) {
        return Err(unknown(msg!("suggest-nearest", name = near)));
    }
    let tree = formula::parse(text).map_err(|why| why.at(span))?;
    let index = |name: &str| name.strip_prefix('a')?.parse::<usize>().ok();
    let mut parameters: Vec<String> =
        tree.names().into_iter().filter(|name| index(name).is_some()).map(Into::into).collect();
    parameters.sort_by_key(|name| index(name));
    if let (Expr::Name(_), true) = (&tree, parameters.is_empty()) {
        return Err(unknown(msg!("suggest-list", names = names().to_vec())));
    }
    let allowed: Vec<&str> = ["x", "a1", "a2"].into_iter().chain(parameters.iter().map(String::as_str)).collect();
    tree.require_numbers(&allowed).map_err(|why| why.at(span))?;
    if !(1..=limits::PARAMETERS).contains(&parameters.len()) {
        return Err(msg!("model-parameters", limit = limits::PARAMETERS).at(span));
    }
    if let Some((name, value)) = start.iter().find(|(name, _)| !parameters.contains(name)) {
        let remedy = crate::diagnostic::suggestion(name, &parameters);
        return Err(msg!("formula-unknown-name", name = name, remedy = remedy).at(value.span));
    }
    let start =
        all(parameters.iter().map(|name| start.get(name).map(|value| Ok(value.value(PLAIN)?.get())).transpose()))?;
    Ok(Model { tree, parameters, start, named: known.map(|(_, named, ..)| *named), span })
}

/// Where a model comes from. A polynomial takes the `general` clause, which the method gives.
pub fn model_clause(model: &Model, general: Clause) -> Clause {
    model.named.map_or(Clause::OWN, |named| NAMED[named as usize].3.unwrap_or(general))
}
