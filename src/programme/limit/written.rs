//! A limit as a programme writes it.

use super::DataSheet;
use crate::formula::Expr;
use crate::programme::{Bound, Formula, Located, Number, OneOrMany, Text};
use crate::quantity::Unit;
use schemars::JsonSchema;
use serde::Deserialize;

/// One limit, or a list of sub-ranges.
pub type Tolerance = Located<OneOrMany<Located<Subrange>>>;

/// A limit: a map of its forms, or text as a data sheet has it.
/// ru: Предел: набор его форм или текст, как в паспорте прибора.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged, rename = "Limit")]
pub enum Subrange {
    #[serde(rename = "$map")]
    Forms(Box<Forms>),
    #[serde(rename = "$other")]
    Text(DataSheet),
}

/// The forms of a limit, which add. Each is a number, a formula in `x`, or `[lower, upper]`.
/// ru: Формы предела; заданные вместе, они складываются. Каждая — число, формула от `x` или нижняя и верхняя границы
/// `[lower, upper]`.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(inline)]
pub struct Forms {
    /// In the unit of the quantity.
    /// ru: Абсолютная форма: в единицах величины.
    pub(super) absolute: Option<Sides>,
    /// In % of |x|.
    /// ru: Относительная форма: в % от |x|.
    pub(super) relative: Option<Sides>,
    /// In % of `of`.
    /// ru: Приведённая форма: в % от нормирующего значения `of`.
    pub(super) reduced: Option<Sides>,
    /// In steps of `resolution`.
    /// ru: В единицах младшего разряда или делениях шкалы, заданных в `resolution`.
    pub(super) counts: Option<Sides>,
    /// The fiducial value of a reduced limit; by default the span of `range`.
    /// ru: Нормирующее значение для предела в приведённой форме; по умолчанию ширина диапазона `range`.
    pub(super) of: Option<Number>,
    /// The inclusive upper end of this sub-range.
    /// ru: Верхняя граница этого поддиапазона, включительно.
    pub(super) up_to: Option<Number>,
    /// The same for |x|, so that the sub-range takes both signs.
    /// ru: Верхняя граница поддиапазона по |x|, включительно: в него входят значения обоих знаков.
    pub(super) up_to_abs: Option<Number>,
    /// What this part of an error comes from.
    /// ru: Источник этой составляющей погрешности.
    #[serde(rename = "name")]
    _name: Option<Text>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged)]
pub(super) enum Sides {
    #[serde(rename = "$scalar")]
    Both(Bound),
    #[serde(rename = "$list")]
    Each([Formula; 2]),
}

impl Subrange {
    /// The units that its absolute terms are written in.
    pub fn units(&self) -> Vec<&Unit> {
        fn of_formula(formula: &Formula) -> Option<&Unit> {
            if let Expr::Measure(_, unit) = &formula.tree { Some(unit) } else { None }
        }
        match self {
            Subrange::Text(text) => text.units().collect(),
            Subrange::Forms(forms) => match &forms.absolute {
                Some(Sides::Both(both)) => Vec::from_iter(of_formula(&both.size)),
                Some(Sides::Each(sides)) => sides.iter().filter_map(of_formula).collect(),
                None => Vec::new(),
            },
        }
    }

    pub(super) fn has_end(&self) -> bool {
        matches!(self, Subrange::Forms(forms) if forms.up_to.is_some() || forms.up_to_abs.is_some())
    }
}

/// An error that may also be a bare number or formula, which is absolute.
/// ru: Погрешность; её можно задать и просто числом или формулой, тогда она абсолютная.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(untagged, rename = "Error")]
pub enum Loose {
    #[serde(rename = "$scalar")]
    Absolute(Bound),
    #[serde(rename = "$map")]
    One(Located<Box<Forms>>),
    #[serde(rename = "$list")]
    Many(Located<Vec<Located<Subrange>>>),
}

impl Loose {
    pub fn tolerance(&self) -> Tolerance {
        let (forms, span) = match self {
            Loose::Many(parts) => return Located::new(OneOrMany::Many(parts.value.clone()), parts.span),
            Loose::One(forms) => (forms.value.clone(), forms.span),
            Loose::Absolute(amount) => {
                (Box::new(Forms { absolute: Some(Sides::Both(amount.clone())), ..Forms::default() }), amount.size.span)
            }
        };
        Located::new(OneOrMany::One(Located::new(Subrange::Forms(forms), span)), span)
    }
}
