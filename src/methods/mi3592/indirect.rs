//! Indirect measurement (11.3; OST 95 10597, section 8).

use crate::bench::conformity::{self, Conformity, join_bounds};
use crate::bench::links::{Freedom, Offer};
use crate::bench::measurement::{self, Called, Measurement};
use crate::bench::propagation::{Inputs, Sum};
use crate::lineage::{Elementary, Joint, Key, Uncertain};
use crate::methods::prelude::*;
use crate::stats::monte_carlo::Shape;
use indexmap::{IndexMap, IndexSet};

/// A value computed from other measured quantities.
/// ru: Значение, вычисляемое по другим измеренным величинам.
#[derive(Deserialize, JsonSchema)]
pub struct Indirect {
    /// The measurement model: a formula in the names of the inputs. Units convert.
    /// ru: Модель измерений: формула с именами входных величин. Единицы пересчитываются автоматически.
    model: Formula,
    /// The inputs by name.
    /// ru: Входные величины, каждая под своим именем.
    inputs: IndexMap<String, Located<Linked<Argument>>>,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    conformity: Conformity,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Argument {
    /// What it is, for the protocol.
    /// ru: Наименование параметра для протокола.
    title: Option<Text>,
    /// Its unit.
    /// ru: Единица величины.
    unit: Option<Unit>,
    /// Its value.
    /// ru: Значение величины.
    value: Option<Number>,
    /// The SD of that value, and so of a mean.
    /// ru: СКО этого значения; если оно среднее, то СКО среднего.
    sd: Option<Number>,
    /// The degrees of freedom of that SD: infinite by default.
    /// ru: Число степеней свободы этого СКО; по умолчанию бесконечное.
    dof: Option<Number>,
    /// Its readings, in place of `value`, `sd` and `dof`.
    /// ru: Показания, вместо `value`, `sd` и `dof`.
    readings: Option<Vec<Number>>,
    /// The bound of its systematic error, or a list that adds as the root of a sum of squares.
    /// ru: Граница систематической погрешности или список границ, которые складываются как корень из суммы квадратов.
    systematic: OneOrMany<Number>,
}

/// An input with the parts of its error.
struct Known {
    input: measurement::Input,
    estimate: Estimate,
    lineage: Uncertain,
}

impl Argument {
    fn read(&self, sheet: &mut Worksheet, name: &str) -> Result<Known> {
        let unit = measurement::own_unit(&self.unit, self.value.iter().chain(self.readings.iter().flatten()));
        let (value, sd, dof) = match (&self.value, &self.readings) {
            (Some(value), None) if self.sd.is_some() || self.dof.is_none() => {
                (value.value(&unit)?, Number::bound_or_zero(&self.sd, &unit)?.get(), measurement::dof(&self.dof)?)
            }
            (None, Some(readings)) if self.sd.is_none() && self.dof.is_none() => {
                let readings = all(readings.iter().map(|reading| reading.value(&unit)))?;
                measurement::average(sheet, &Called::input(name, &self.title), readings, &unit, OST.at("8"))?
            }
            _ => return Err(msg!("indirect-input", name = name).into()),
        };
        let parts = all(self.systematic.iter().map(|part| part.bound(&unit)))?;
        let systematic = parts.iter().map(|part| part.get().powi(2)).sum::<f64>().sqrt();
        let input = measurement::Input::new(name, self.title.as_deref(), value, &unit);

        let own = |dof, shape| Elementary::new(input.label(), &sheet.owner, dof, shape);
        let (exact, shape) =
            (Uncertain::exact(value.value), if self.readings.is_some() { Shape::Student(dof) } else { Shape::Normal });
        let random = if sd == 0.0 { exact } else { exact.with(own(dof, shape), sd) };
        let lineage =
            parts.iter().fold(random, |sum, part| sum.with_bound(own(f64::INFINITY, Shape::Uniform), part.get()));
        let estimate = Estimate { value: value.value, sd, dof, systematic, bound: 0.0, readings: None, class: None };
        Ok(Known { input, estimate, lineage })
    }
}

/// A budget passes all its uncertainty on as random. What one input has as random is therefore so in all, or the two
/// sums would each take a share of it as if it were independent.
fn reconcile(sheet: &mut Worksheet, read: &mut [Known]) {
    let components = read.iter().flat_map(|own| &own.lineage.components);
    let random: IndexSet<Key> = components.filter(|own| !own.is_systematic).map(|own| own.input.key.clone()).collect();
    for Known { input, estimate, lineage } in read {
        if lineage.components.iter().any(|own| own.is_systematic && random.contains(&own.input.key)) {
            *lineage = lineage.clone().with_random(|key| random.contains(key));
            let (joint, part) = (Joint::of([&*lineage]), lineage.part(false));
            (estimate.sd, estimate.systematic) = (joint.u(&part), joint.u(&lineage.part(true)) * 3f64.sqrt());
            estimate.dof = joint.dof(&part);
            sheet.note(msg!("indirect-reconciled", name = input.label()));
        }
    }
}

/// Enters `sd`, `dof` and `random_bound`.
fn enter_random(bench: &Bench, sheet: &mut Worksheet, names: &[&str], lineages: &[Uncertain]) -> Result<()> {
    let (unit, parts) = (&bench.unit, lineages.iter().map(|own| own.part(false)).collect::<Vec<_>>());
    let (inputs, squares) = (Inputs::of(bench, &parts)?, "sum((sensitivity*input_sd)^2)");
    let total = term("sd", "S", unit).titled(msg!("q-sd-of-value")).public();
    let terms = if inputs.are_independent() {
        sheet.compute(total, &format!("sqrt({squares})"), OST.at("(8.4)"))?;
        "(sensitivity*input_sd)^4/input_dof"
    } else {
        sheet.heading(msg!("heading-random-part"));
        let sum =
            Sum { total, column: "input_sd", letter: "s", squares, factor: "", clause: OST.at("(8.4)").decided() };
        inputs.enter_total(sheet, names, sum, |_| ())?;
        "part_u^4/part_dof"
    };

    let (dof, random) = (term("dof", "nu", PLAIN).optional().public(), term("random_bound", "epsilon", unit).public());
    if sheet.get("sd") == 0.0 {
        sheet.found(dof.hidden(), f64::INFINITY, &[], OST.at("(8.6)"));
        sheet.found(random, 0.0, &["sd"], OST.at("(8.6)"));
        return Ok(());
    }
    sheet.compute(dof, &format!("sd^4/sum({terms})"), OST.at("(8.6)").decided())?;
    sheet.compute(random, "student(0.95, dof)*sd", OST.at("(8.6)"))
}

/// Enters `systematic_bound`.
fn enter_systematic(bench: &Bench, sheet: &mut Worksheet, names: &[&str], lineages: &[Uncertain]) -> Result<()> {
    let bounds: Vec<Uncertain> = lineages.iter().map(|own| own.part(true).scaled(Wide::new(3.0).sqrt())).collect();
    let (inputs, squares) = (Inputs::of(bench, &bounds)?, "sum((sensitivity*input_systematic)^2)");
    let total = term("systematic_bound", "Theta", &bench.unit).titled(msg!("q-residual-systematic")).public();
    if inputs.are_independent() {
        return sheet.compute(total, &format!("1.1*sqrt({squares})"), OST.at("(8.5)"));
    }
    sheet.heading(msg!("heading-systematic-part"));
    let sum = Sum {
        total,
        column: "input_systematic",
        letter: "theta",
        squares,
        factor: "1.1*",
        clause: OST.at("(8.5)").decided(),
    };
    inputs.enter_total(sheet, names, sum, |_| ()).map(drop)
}

impl Method for Indirect {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        measurement::check_inputs(&self.model, None, &self.inputs)?;
        let mut read = measurement::read_inputs(sheet, &self.inputs, |sheet, name, input| match input {
            Linked::Own(own) => own.read(sheet, name),
            Linked::From(link) => {
                let (input, taken) = measurement::linked(bench, sheet, name, link)?;
                taken.advise_unrefuted(sheet);
                Ok(Known { input, estimate: taken.estimate, lineage: taken.lineage })
            }
        })?;
        sheet.assume(OST.at("8"), msg!("need-independent-inputs"));
        reconcile(sheet, &mut read);
        let each = read.into_iter().map(|Known { input, estimate, lineage }| {
            (measurement::Input { is_exact: estimate.sd + estimate.systematic == 0.0, ..input }, estimate, lineage)
        });
        let (inputs, estimates, lineages): (Vec<_>, Vec<Estimate>, Vec<_>) = each.collect();
        let model = Measurement::enter(bench, sheet, &self.model, &inputs, OST.at("(8.1)"))?;
        let (unit, column) =
            (&bench.unit.clone(), |part: fn(&Estimate) -> f64| estimates.iter().map(part).collect::<Vec<_>>());
        sheet.found(term("input_sd", "s_i", PLAIN).public_as("sd"), column(|input| input.sd), &[], Clause::OWN);
        sheet.found(term("input_dof", "nu_i", PLAIN).optional(), column(|input| input.dof), &[], Clause::OWN);
        sheet.found(
            term("input_systematic", "theta_i", PLAIN).public_as("systematic"),
            column(|input| input.systematic),
            &[],
            Clause::OWN,
        );
        sheet.table(msg!("table-inputs"));
        let errors = estimates.iter().map(|input| input.sd + input.systematic);
        measurement::advise_sensitive(sheet, &inputs, errors);

        let names: Vec<&str> = self.inputs.keys().map(String::as_str).collect();
        enter_random(bench, sheet, &names, &lineages)?;
        enter_systematic(bench, sheet, &names, &lineages)?;
        sheet.compute(
            term("systematic_sd", "s_Theta", unit),
            "systematic_bound/(1.1*sqrt(3))",
            OST.at("(8.3)").decided(),
        )?;
        join_bounds(bench, sheet, "sd", OST.at("(8.2), (8.3)"))?;
        // The inputs already carry the class that their references give them (section 8).
        let class = estimates.iter().filter_map(|input| input.class).max();
        class.inspect(|class| {
            sheet.found(term("class", "", PLAIN).count().public(), f64::from(*class), &[], OST.at("8"))
        });
        conformity::report(bench, sheet, msg!("result-value"), 0.95);
        bench.offer(
            sheet,
            Offer { freedom: Freedom::Effective, class, ..Offer::of_series("sd", vec!["systematic_bound/1.1"]) },
        )?;
        bench.export.lineage = model.lineage(sheet, &inputs, &lineages);
        self.conformity.check(bench, sheet, None)
    }
}
