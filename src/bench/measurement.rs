//! A measurement model with named inputs: what `indirect` and `budget` share.

use super::links::Taken;
use super::prelude::*;
use crate::formula::{Dimensions, Expr, Graph, Id, Scales, is_identifier, plain_symbol, symbol_for};
use crate::lineage::Uncertain;
use crate::source::limits;
use indexmap::IndexMap;

pub struct Input {
    pub name: String,
    pub title: Option<String>,
    pub value: Datum,
    pub unit: Unit,
    /// Its unit is in a heading of data that are not read yet.
    pub lacks_unit: bool,
    pub is_exact: bool,
}

impl Input {
    pub fn new(name: &str, title: Option<&str>, value: Datum, unit: &Unit) -> Input {
        let (name, title) = (name.to_owned(), title.map(str::to_owned));
        Input { name, title, value, unit: unit.clone(), lacks_unit: false, is_exact: false }
    }

    /// Its title, else its name.
    pub fn label(&self) -> String {
        self.title.clone().unwrap_or_else(|| plain_symbol(&self.name))
    }
}

/// The model as an equation between numbers in the inputs' own units.
pub struct Measurement {
    pub tree: Expr,
    /// The whole equation as Typst maths.
    pub math: Math,
    pub graph: Graph,
    pub root: Id,
}

/// The stated unit, else the one written after the value.
pub fn own_unit<'a>(stated: &Option<Unit>, mut numbers: impl Iterator<Item = &'a Number>) -> Unit {
    stated.clone().or_else(|| numbers.find_map(|number| number.quantity.unit.clone())).unwrap_or_default()
}

pub fn dof(written: &Option<Number>) -> Result<f64> {
    written.as_ref().map_or(Ok(f64::INFINITY), |dof| Ok(dof.positive(PLAIN)?.get()))
}

/// The model and the inputs must name the same quantities, and no two inputs may be one result.
/// An input may also serve only `other`, the formula of a limit.
pub fn check_inputs<T>(
    model: &Formula,
    other: Option<&Formula>,
    inputs: &IndexMap<String, Located<Linked<T>>>,
) -> Result<()> {
    if inputs.len() > limits::INPUTS {
        return Err(msg!("schema-too-many", key = "inputs", limit = limits::INPUTS).at(model.span));
    }
    let (mut used, mut sources) = (Vec::new(), std::collections::BTreeSet::new());
    for formula in [model].into_iter().chain(other) {
        formula.tree.require_names(&inputs.keys().collect::<Vec<_>>()).map_err(|why| why.at(formula.span))?;
        formula.refuse_units_named(|word| inputs.contains_key(word))?;
        used.extend(formula.tree.names());
    }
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

/// Takes an input from another characteristic, and shows how the parts of its error follow from that one's figures.
pub fn linked<'a>(bench: &Bench<'a>, sheet: &mut Worksheet, name: &str, link: &Link) -> Result<(Input, Taken<'a>)> {
    let taken = bench.take(sheet, link, None)?;
    let value = Datum { span: link.from.span, ..Datum::derived(taken.estimate.value) };
    sheet.heading(msg!("heading-linked", title = &taken.title));
    sheet.given(term(name, symbol_for(name), &taken.unit).titled(Message::verbatim(&taken.title)).precise(), value);
    sheet.quote(taken.origin);
    // A source that is not measured yet may have its unit in its data.
    let lacks_unit = !sheet.measured && taken.unit.is_none() && value.get().is_nan();
    Ok((Input { lacks_unit, ..Input::new(name, Some(&taken.title), value, &taken.unit) }, taken))
}

/// The inputs in the order in which they are printed: the programme's own first, then the linked ones.
/// `read` gets each with its name, and the results keep the programme's order.
pub fn read_inputs<T, R>(
    sheet: &mut Worksheet,
    inputs: &IndexMap<String, Located<Linked<T>>>,
    read: impl Fn(&mut Worksheet, &str, &Linked<T>) -> Result<R>,
) -> Result<Vec<R>> {
    let mut order: Vec<_> = inputs.iter().enumerate().collect();
    order.sort_by_key(|(_, (_, input))| matches!(input.value, Linked::From(_)));
    let each = order
        .into_iter()
        .map(|(at, (name, input))| Ok((at, read(sheet, name, input).map_err(|faults| faults.or_at(input.span))?)));
    let mut read = all(each)?;
    read.sort_by_key(|(at, _)| *at);
    // The steps of a linked input stand under its own heading, so what follows needs one too.
    if inputs.values().any(|input| matches!(input.value, Linked::From(_))) {
        sheet.heading(msg!("heading-result"));
    }
    Ok(read.into_iter().map(|(_, input)| input).collect())
}

/// How a quantity is called: by its symbol in formulas, and by its title, if it has one, in sentences.
pub struct Called<'a> {
    pub name: &'a str,
    pub symbol: Math,
    pub title: Option<&'a str>,
}

impl<'a> Called<'a> {
    pub fn input(name: &'a str, title: &'a Option<Text>) -> Called<'a> {
        Called { name, symbol: symbol_for(name), title: title.as_deref() }
    }

    /// The entry `named` with its title, else `general`: the symbol then says which quantity is meant.
    pub fn phrase(&self, named: &'static str, general: Message) -> Message {
        self.title.map_or(general, |title| msg!(named, name = msg!("quoted", text = title)))
    }
}

/// Prints an input's readings, enters `n`, and gives their mean.
pub fn enter_mean(
    sheet: &mut Worksheet,
    called: &Called,
    readings: Vec<Datum>,
    unit: &Unit,
    clause: Clause,
) -> Result<Datum> {
    let (symbol, span) = (&called.symbol, readings.first().map(|first| first.span).unwrap_or_default());
    let count = if readings.iter().any(|reading| reading.get().is_nan()) { f64::NAN } else { readings.len() as f64 };
    if count == 0.0 {
        return Err(msg!("too-few-readings", found = 0usize).into());
    }
    let each = if symbol.has_index() { math!("({})_i", symbol) } else { math!("{}_i", symbol) };
    sheet.given_column(term("reading", &each, unit), readings);
    sheet.table(called.phrase("table-input-readings", msg!("table-readings")));
    sheet.found(term("n", "n", PLAIN).count().hidden(), count, &[], clause);
    let mean = term("mean", math!("overline({})", symbol), unit).titled(called.phrase("q-input-mean", msg!("q-mean")));
    sheet.compute(mean.precise(), "mean(reading)", clause)?;
    Ok(Datum { span, ..Datum::derived(sheet.array("mean").at(0, 0)) })
}

/// The same, with the SD of that mean and its degrees of freedom.
pub fn average(
    sheet: &mut Worksheet,
    called: &Called,
    readings: Vec<Datum>,
    unit: &Unit,
    clause: Clause,
) -> Result<(Datum, f64, f64)> {
    if let [only] = &readings[..]
        && !only.get().is_nan()
    {
        return Err(msg!("too-few-readings", found = 1usize).at(only.span));
    }
    let (mean, symbol) = (enter_mean(sheet, called, readings, unit, clause)?, &called.symbol);
    let name = format!("u.{}", called.name);
    let sd = term(&name, math!("s(overline({}))", symbol), unit).titled(called.phrase("q-input-sd", msg!("q-sd_mean")));
    sheet.compute(sd, "sd(reading)/sqrt(n)", clause)?;
    Ok((mean, sheet.get(&name), sheet.get("n") - 1.0))
}

/// The finding on a formula that has both °C and K in it; none for any other.
pub fn temperature_finding(scales: &Scales, formula: &Formula, result: &Unit) -> Option<Finding> {
    let doubt =
        || scales.doubt(&formula.tree, result).map_or(Finding::Met, |doubt| Finding::Unmet(doubt, formula.span));
    scales.are_mixed(&formula.tree, result).then(doubt)
}

/// Without the offset, a ratio or a product of temperatures is wrong by any amount.
pub fn require_one_scale(sheet: &mut Worksheet, finding: Option<Finding>) {
    let one_zero = Requirement::essential(Code::TemperatureScales, Clause::OWN, msg!("need-one-temperature-scale"));
    if let Some(finding) = finding {
        sheet.require(one_zero, finding);
    }
}

/// The first order cannot see an input to which the sensitivity is zero. `errors` are those of the inputs.
pub fn advise_sensitive(sheet: &mut Worksheet, inputs: &[Input], errors: impl Iterator<Item = f64>) {
    let each = inputs.iter().zip(errors).zip(sheet.column("sensitivity"));
    let unseen = each.filter(|((_, error), slope)| *slope == 0.0 && *error > 0.0);
    let names: Vec<Message> =
        unseen.map(|((input, _), _)| msg!("quoted", text = input.title.as_ref().unwrap_or(&input.name))).collect();
    let advice = Requirement::advice(Code::InsensitiveInput, GUM.at("5.1.2"), msg!("need-sensitive"));
    sheet.require(advice, Finding::unmet_if(!names.is_empty(), msg!("warning-insensitive", names = names)));
}

/// Documents write `(V − V₀)/V₀·100` for per cent, and a ratio is brought to per cent here by itself.
pub fn per_cent_twice(formula: &Formula, unit: &Unit, dimensions: &Dimensions) -> Option<Message> {
    let is_ratio = dimensions.infer(&formula.tree).is_ok_and(|(_, found)| found.factor_to(unit) != Some(Wide::ONE));
    let is_twice = *unit == Unit::percent() && is_ratio && formula.tree.any_alike(&|part| part.has_factor(100.0));
    is_twice.then(|| msg!("warning-per-cent-twice", formula = formula.tree.to_string()))
}

/// States a doubt that a formula mistakes a fraction for per cent.
pub fn doubt_share(sheet: &mut Worksheet, formula: &Formula, warning: Option<Message>) {
    if let Some(warning) = warning {
        let advice = Requirement::advice(Code::DoubtfulUnit, Clause::OWN, msg!("need-plain-shares"));
        sheet.require(advice, Finding::Unmet(warning, formula.span));
    }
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
        let converted = match homogeneous {
            Ok((_, unit)) if dimensions.is_plain(&model.tree) && unit.factor_to(&marker).is_some() => {
                Ok((model.tree.clone(), bench.unit.clone()))
            }
            _ => dimensions.convert(&model.tree, Some(&bench.unit).filter(|unit| !unit.is_none())),
        };
        let (tree, unit) = match converted {
            Err(_) if inputs.iter().any(|input| input.lacks_unit) => (model.tree.clone(), bench.unit.clone()),
            converted => converted.map_err(|why| why.at(model.span))?,
        };
        let factors = dimensions.factors();
        let value_of =
            |name: &str| inputs.iter().find(|input| input.name == name).map_or(f64::NAN, |input| input.value.get());
        require_one_scale(
            sheet,
            temperature_finding(&Scales { dimensions: &dimensions, value_of: &value_of }, model, &unit),
        );
        doubt_share(sheet, model, per_cent_twice(model, &unit, &dimensions).filter(|_| tree != model.tree));
        bench.warn_of_uncounted(sheet);
        bench.unit = unit;
        for input in inputs {
            let title = input.title.as_ref().map_or(msg!("q-input"), |title| Message::verbatim(title));
            sheet.given(
                term(&input.name, symbol_for(&input.name), &input.unit).titled(title).precise().hidden(),
                input.value,
            );
        }
        let is_free = |letter: &&str| inputs.iter().all(|input| input.name != *letter);
        let result = ["y", "Y", "z", "Z"].into_iter().find(is_free).unwrap_or("f");
        let value = term("value", result, &bench.unit).titled(msg!("q-model-value")).precise().public();
        let math = math!("{} = {}", result, sheet.symbolic(&tree));
        sheet.compute_tree(value, &tree, clause).map_err(|faults| faults.or_at(model.span))?;
        sheet.explain_factors(&factors);

        let names: Vec<&str> = inputs.iter().map(|input| input.name.as_str()).collect();
        let mut graph = Graph::new(&names);
        let root = graph.insert(&tree, &[]);
        let slopes: Vec<_> = (0..names.len()).map(|input| graph.derivative(root, input)).collect();
        let slopes = graph.compile(&slopes).run(&inputs.iter().map(|input| input.value.value).collect::<Vec<_>>());
        let is_undefined = |slope: &Wide| sheet.measured && !slope.get().is_finite();
        if let Some((_, input)) =
            slopes.iter().zip(inputs).find(|(slope, input)| is_undefined(slope) && !input.is_exact)
        {
            return Err(msg!("no-derivative", name = &input.name).at(model.span));
        }
        let used: Vec<Wide> =
            slopes.iter().map(|slope| if is_undefined(slope) { Wide::ZERO } else { *slope }).collect();
        let has_undefined = slopes.iter().any(is_undefined);
        sheet.labels(
            term("input_name", "", PLAIN).hidden().public_as("input"),
            names.iter().map(|name| name.to_string()).collect(),
        );
        sheet.symbols(term("input_name", "", PLAIN), &names.iter().map(|name| vec![*name]).collect::<Vec<_>>());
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
        let sensitivity = term("sensitivity", "c_i", PLAIN).titled(msg!("q-coefficient"));
        sheet.derive(
            sensitivity.clone().optional().public(),
            slopes,
            math!("frac(partial {}, partial x_i)", result),
            &["value", "input_value"],
            GUM.at("5.1.3"),
        )?;
        if has_undefined {
            // An exact input adds nothing, whether or not the model has a derivative by it.
            sheet.found(sensitivity.hidden(), used, &["sensitivity"], Clause::OWN);
        }
        if !bench.unit.is_none() || inputs.iter().any(|input| !input.unit.is_none()) {
            let units = inputs.iter().map(|input| bench.unit.per(&input.unit).text().to_owned());
            sheet.labels(term("sensitivity_unit", "", PLAIN), units.collect());
        }
        Ok(Measurement { tree, math, graph, root })
    }

    /// The result by its elementary inputs. `lineages` are those of the inputs.
    pub fn lineage(&self, sheet: &Worksheet, inputs: &[Input], lineages: &[Uncertain]) -> Uncertain {
        let terms = sheet.values("sensitivity").into_iter().zip(lineages);
        let named = inputs.iter().map(|input| input.name.clone()).zip(lineages.iter().cloned());
        Uncertain::combined(sheet.array("value").at(0, 0), terms).with_model(self.tree.clone(), named.collect())
    }
}
