//! A measurement model with named inputs: what `indirect` and `budget` share.

use super::prelude::*;
use crate::formula::{Dimensions, Graph, Program, is_identifier, plain_symbol, symbol_for};
use crate::source::limits;
use indexmap::IndexMap;

pub struct Input {
    pub name: String,
    pub title: Option<String>,
    pub value: Datum,
    pub unit: Unit,
}

/// The model as an equation between numbers in the inputs' own units.
pub struct Measurement {
    pub program: Program,
}

/// The stated unit, else the one written after the value.
pub fn own_unit<'a>(stated: &Option<Unit>, mut numbers: impl Iterator<Item = &'a Number>) -> Unit {
    stated.clone().or_else(|| numbers.find_map(|number| number.quantity.unit.clone())).unwrap_or_default()
}

pub fn dof(written: &Option<Number>) -> Result<f64> {
    written.as_ref().map_or(Ok(f64::INFINITY), |dof| Ok(dof.positive(PLAIN)?.get()))
}

/// The model and the inputs must name the same quantities, and no two inputs may be one result.
pub fn check_inputs<T>(model: &Formula, inputs: &IndexMap<String, Located<Linked<T>>>) -> Result<()> {
    if inputs.len() > limits::INPUTS {
        return Err(msg!("schema-too-many", key = "inputs", limit = limits::INPUTS).at(model.span));
    }
    model.tree.require_names(&inputs.keys().collect::<Vec<_>>()).map_err(|why| why.at(model.span))?;
    let (used, mut sources) = (model.tree.names(), std::collections::BTreeSet::new());
    let each = inputs.iter().map(|(name, input)| match &input.value {
        _ if !is_identifier(name) || name == "pi" => Err(msg!("not-identifier", name = name).at(input.span)),
        _ if !used.contains(&name.as_str()) => Err(msg!("input-unused", name = name).at(input.span)),
        Linked::From(link) if !sources.insert(&link.from.0) => {
            Err(msg!("link-twice", id = &link.from.0).at(input.span))
        }
        _ => Ok(()),
    });
    all(each).map(drop)
}

pub fn linked(bench: &Bench, sheet: &mut Worksheet, name: &str, link: &Link) -> Result<(Input, Estimate)> {
    let (estimate, unit, title) = bench.estimate(sheet, link, None)?;
    let value = Datum { span: link.from.span, ..Datum::derived(estimate.value) };
    Ok((Input { name: name.to_owned(), title: Some(title.to_owned()), value, unit }, estimate))
}

/// Prints an input's readings, and gives their mean, its SD and its degrees of freedom.
pub fn average(
    sheet: &mut Worksheet,
    name: &str,
    readings: &[Number],
    unit: &Unit,
    clause: Clause,
) -> Result<(Datum, f64, f64)> {
    let (readings, symbol) = (all(readings.iter().map(|reading| reading.value(unit)))?, symbol_for(name));
    let (count, span) = (readings.len(), readings.first().map(|first| first.span).unwrap_or_default());
    if count < 2 {
        return Err(msg!("too-few-readings", found = count).at(span));
    }
    sheet.given_column(term("reading", &format!("({symbol})_i"), unit), readings);
    sheet.table(msg!("table-input-readings", name = plain_symbol(name)));
    sheet.found(term("n", "n", PLAIN).count().hidden(), count as f64, &[], clause);
    let mean = term("mean", &format!("overline({symbol})"), unit)
        .titled(msg!("q-input-mean", name = plain_symbol(name)))
        .precise();
    sheet.compute(mean, "mean(reading)", clause)?;
    let sd = term(&format!("u.{name}"), &format!("s(overline({symbol}))"), unit)
        .titled(msg!("q-input-sd", name = plain_symbol(name)));
    sheet.compute(sd, "sd(reading)/sqrt(n)", clause)?;
    Ok((
        Datum { span, ..Datum::derived(sheet.array("mean").at(0, 0)) },
        sheet.get(&format!("u.{name}")),
        count as f64 - 1.0,
    ))
}

impl Measurement {
    /// Enters `value`, and a row for each input with its `sensitivity`.
    pub fn enter(
        bench: &mut Bench,
        sheet: &mut Worksheet,
        model: &Formula,
        inputs: &[Input],
        clause: Clause,
    ) -> Result<Measurement> {
        let unit_of = |name: &str| {
            inputs.iter().find(|input| input.name == name).map(|input| input.unit.clone()).unwrap_or_default()
        };
        let dimensions = Dimensions::new(&unit_of, PLAIN);
        // `a + b` of bare numbers is in the result's unit already, also if that is %; `a/b` is a ratio.
        let marker = Unit::named("m");
        let homogeneous = Dimensions::new(&|_| marker.clone(), PLAIN).infer(&model.tree);
        let (tree, unit) = match homogeneous {
            Ok((_, unit)) if dimensions.is_plain(&model.tree) && unit.factor_to(&marker).is_some() => {
                (model.tree.clone(), bench.unit.clone())
            }
            _ => dimensions
                .convert(&model.tree, Some(&bench.unit).filter(|unit| !unit.is_none()))
                .map_err(|why| why.at(model.span))?,
        };
        if let Some(doubt) = dimensions.temperature_doubt(&model.tree, &unit) {
            sheet.warn_at(Code::TemperatureScales, doubt, model.span);
        }
        bench.warn_of_uncounted(sheet);
        bench.unit = unit;
        for input in inputs {
            let title = input.title.as_ref().map_or(msg!("q-input"), |title| Message::verbatim(title));
            sheet.given(
                term(&input.name, &symbol_for(&input.name), &input.unit).titled(title).precise().hidden(),
                input.value,
            );
        }
        let value = term("value", "y", &bench.unit).titled(msg!("q-model-value")).precise().public();
        sheet.compute_tree(value, &tree, clause).map_err(|faults| faults.or_at(model.span))?;

        let names: Vec<&str> = inputs.iter().map(|input| input.name.as_str()).collect();
        let mut graph = Graph::new(&names);
        let root = graph.insert(&tree, &[]);
        let slopes: Vec<_> = (0..names.len()).map(|input| graph.derivative(root, input)).collect();
        let slopes = graph.compile(&slopes).run(&inputs.iter().map(|input| input.value.value).collect::<Vec<_>>());
        if let Some(input) = slopes.iter().position(|slope| sheet.measured && !slope.get().is_finite()) {
            return Err(msg!("no-derivative", name = names[input]).at(model.span));
        }
        sheet.labels(
            term("input_name", "", PLAIN).hidden().public_as("input"),
            names.iter().map(|name| name.to_string()).collect(),
        );
        sheet.labels(term("input_name", "", PLAIN), names.iter().map(|name| plain_symbol(name)).collect());
        sheet.key(&["input_name"]);
        sheet.given_column(
            term("input_value", "x_i", PLAIN).public_as("value"),
            inputs.iter().map(|input| input.value).collect(),
        );
        if inputs.iter().any(|input| !input.unit.is_none()) {
            sheet.labels(
                term("input_unit", "", PLAIN),
                inputs.iter().map(|input| input.unit.text().to_owned()).collect(),
            );
        }
        let sensitivity = term("sensitivity", "c_i", PLAIN).titled(msg!("q-coefficient")).public();
        sheet.derive(
            sensitivity,
            slopes,
            "frac(partial y, partial x_i)",
            &["value", "input_value"],
            GUM.at("5.1.3"),
        )?;
        Ok(Measurement { program: graph.compile(&[root]) })
    }
}
