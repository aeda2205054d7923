//! An influence quantity in service: its normal value, and its range or value (2.2.2, 2.3.2).

use crate::bench::export::InfluenceFunction;
use crate::formula::{Expr, Operator, Program, symbol_for};
use crate::methods::prelude::*;
use crate::quantity::{Decimal, Reckoning, compare};
use crate::stats::search;

#[derive(Deserialize, JsonSchema)]
pub struct ConditionKeys {
    /// The influence quantity.
    /// ru: Влияющая величина.
    name: Option<Text>,
    /// The id of an `influence` characteristic, which gives the name, unit, normal value and function.
    /// ru: Имя (id) характеристики с методом `influence`, из которой берутся наименование, единица, нормальное значение
    /// и функция влияния.
    pub from: Option<Located<Text>>,
    /// Its unit.
    /// ru: Единица величины.
    unit: Option<Unit>,
    /// Its normal value.
    /// ru: Нормальное значение.
    normal: Option<Number>,
    /// Its lowest and highest value in service.
    /// ru: Наименьшее и наибольшее значения в эксплуатации.
    range: Option<[Number; 2]>,
    /// Its value in service, in place of `range`.
    /// ru: Значение в эксплуатации, вместо `range`.
    value: Option<Number>,
}

pub struct Condition {
    pub name: String,
    pub unit: Unit,
    pub normal: Datum,
    /// Both ends are the same for a single value.
    pub ends: [Datum; 2],
}

/// A fitted function in the units of the characteristic that takes it.
pub struct Borrowed {
    pub function: Expr,
    pub deviation_bound: f64,
    pub of_sd: bool,
}

pub fn fitted<'a>(bench: &Bench<'a>, sheet: &mut Worksheet, link: &Link) -> Result<(&'a InfluenceFunction, &'a Unit)> {
    bench
        .linked(sheet, link, msg!("link-influence"), |export| export.influence.as_ref())
        .map(|(function, source)| (function, &source.unit))
}

impl ConditionKeys {
    /// Enters `normal`, and `low` and `high` or `actual`. A linked function fills in what the keys leave out.
    pub fn enter(&self, bench: &Bench, sheet: &mut Worksheet, link: Option<&Link>) -> Result<Condition> {
        let source = link.map(|link| fitted(bench, sheet, link)).transpose()?.map(|(function, _)| function);
        let lacks = |key: &str| msg!("schema-missing-key", key = key);
        let name = self
            .name
            .as_ref()
            .map(|name| name.0.clone())
            .or(source.map(|source| source.quantity.clone()))
            .ok_or(lacks("name"))?;
        let unit = self.unit.clone().or(source.map(|source| source.unit.clone())).unwrap_or_default();
        let normal = match (&self.normal, source) {
            (Some(normal), _) => normal.value(&unit)?,
            (None, Some(source)) => {
                Datum::derived(source.unit.conversion_to(&unit, Reckoning::Value)?.apply(source.normal.value))
            }
            (None, None) => return Err(lacks("normal").into()),
        };
        sheet.heading(Message::verbatim(&name));
        sheet.given(term("normal", "xi_0", &unit).titled(msg!("q-normal-value", name = &name)), normal);
        let ends = match (&self.range, &self.value) {
            (Some(range), None) => {
                let ends = Number::ends(range, &unit)?;
                sheet.given(term("low", "xi_\"min\"", &unit), ends[0]);
                sheet.given(term("high", "xi_\"max\"", &unit), ends[1]);
                ends
            }
            (None, Some(value)) => {
                let value = value.value(&unit)?;
                sheet.given(term("actual", "xi", &unit), value);
                [value; 2]
            }
            _ => return Err(msg!("influence-range-or-value").into()),
        };
        Ok(Condition { name, unit, normal, ends })
    }
}

impl Condition {
    pub fn is_single(&self) -> bool {
        self.ends[0].get() == self.ends[1].get()
    }

    /// The ends as deviations from normal, which is what `x` means in an influence function.
    pub fn deviations(&self) -> [f64; 2] {
        self.ends.map(|end| (end.value - self.normal.value).get())
    }

    /// The largest magnitude of a function in service.
    pub fn largest(&self, sheet: &Worksheet, function: &Expr) -> f64 {
        let (program, [low, high]) = (Program::of(&in_numbers(sheet, function), "x", 0), self.deviations());
        search::maximum(&|x| program.at(x).abs(), low, high).map_or(f64::NAN, |(_, most)| most)
    }

    /// Takes the function that `link` names, once it is sure to be of this quantity.
    pub fn borrow(&self, bench: &Bench, sheet: &mut Worksheet, link: &Link) -> Result<Borrowed> {
        let (source, unit) = fitted(bench, sheet, link)?;
        let title = &bench.source(sheet, &link.from, link.from.span)?.title;
        sheet.note(msg!("influence-linked", title = title));
        let at_link = |why: Message| why.at(link.from.span);
        let inward = self.unit.conversion_to(&source.unit, Reckoning::Value).map_err(at_link)?;
        let outward = unit.conversion_to(&bench.unit, Reckoning::Difference).map_err(at_link)?.factor.get();
        if compare(inward.apply(self.normal.value).get(), source.normal.get()).is_ne() {
            return Err(at_link(msg!("influence-other-normal", id = &link.from.0, normal = source.normal.get())));
        }
        let ([low, high], [least, most]) = (self.deviations().map(|x| x * inward.factor.get()), source.span);
        let beyond = compare(low, least).is_lt() && least.is_finite() || compare(high, most).is_gt();
        let warning = msg!(
            "warning-beyond-tested",
            name = &self.name,
            low = source.normal.get() + least,
            high = source.normal.get() + most
        );
        let tested = Requirement::advice(Code::Extrapolation, MI.at("9.4.1"), msg!("need-tested-in-service"));
        sheet.require(tested, Finding::unmet_if(beyond, warning));
        for (name, value, own_unit) in &source.parameters {
            let parameter = term(name, symbol_for(name), own_unit).titled(msg!("q-parameter")).precise().optional();
            sheet.found(parameter, *value, &[], Clause::OWN);
        }
        let times = |factor: f64, formula: Expr| match factor {
            1.0 => formula,
            _ => Expr::binary(Operator::Multiply, Expr::Number(Decimal::from_f64(factor, 15)), formula),
        };
        let function = source
            .function
            .substituted(&|name| (name == "x").then(|| times(inward.factor.get(), Expr::Name("x".into()))));
        Ok(Borrowed {
            function: times(outward, function),
            deviation_bound: outward * source.deviation_bound,
            of_sd: source.of_sd,
        })
    }
}

/// Typesets an influence function of `x`, the deviation from normal, and names it `function` for later legends.
pub fn state(sheet: &mut Worksheet, title: Message, symbol: Math, function: &Expr) {
    let unit = sheet.unit("normal");
    sheet.notation(term("x", "x", &unit).titled(msg!("q-departure")));
    sheet.notation(term("quantity", "xi", &unit).titled(msg!("q-actual")));
    sheet.notation(term("function", &symbol, PLAIN).titled(title.clone()));
    let (typeset, parameters) = (sheet.symbolic(function), function.names().into_iter().filter(|name| *name != "x"));
    let uses: Vec<&str> = ["x", "quantity", "normal"].into_iter().chain(parameters).collect();
    sheet.relation(title, math!("{} (x) = {} \\; quad x = xi - xi_0", &symbol, &typeset), &uses, Clause::OWN);
}

/// A function of `x` alone, with the values that the worksheet has for its parameters.
pub fn in_numbers(sheet: &Worksheet, function: &Expr) -> Expr {
    // Before the fit, any number stands in: a plan shows no values.
    let value = |name: &str| if sheet.get(name).is_nan() { 1.0 } else { sheet.get(name) };
    function.substituted(&|name| (name != "x").then(|| Expr::Number(Decimal::from_f64(value(name), 17))))
}
