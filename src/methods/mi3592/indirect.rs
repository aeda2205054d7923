//! Indirect measurement (11.3; OST 95 10597, section 8).

use crate::bench::conformity::{self, Conformity, join_bounds};
use crate::bench::links::{Freedom, Offer};
use crate::bench::measurement::{self, Called, Measurement};
use crate::methods::prelude::*;
use indexmap::IndexMap;

/// A value computed from other measured quantities.
#[derive(Deserialize, JsonSchema)]
pub struct Indirect {
    /// The measurement model: a formula in the names of the inputs. Units convert.
    model: Formula,
    /// The inputs by name.
    inputs: IndexMap<String, Located<Linked<Argument>>>,
    #[serde(rename = "$conformity")]
    #[schemars(flatten)]
    conformity: Conformity,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Argument {
    /// What it is, for the protocol.
    title: Option<Text>,
    /// Its unit.
    unit: Option<Unit>,
    /// Its value.
    value: Option<Number>,
    /// The SD of that value, and so of a mean.
    sd: Option<Number>,
    /// The degrees of freedom of that SD: infinite by default.
    dof: Option<Number>,
    /// Its readings, in place of `value`, `sd` and `dof`.
    readings: Option<Vec<Number>>,
    /// The bound of its systematic error, or a list that adds as the root of a sum of squares.
    systematic: OneOrMany<Number>,
}

impl Argument {
    fn read(&self, sheet: &mut Worksheet, name: &str) -> Result<(measurement::Input, Estimate)> {
        let unit = measurement::own_unit(&self.unit, self.value.iter().chain(self.readings.iter().flatten()));
        let (value, sd, dof) = match (&self.value, &self.readings) {
            (Some(value), None) if self.sd.is_some() || self.dof.is_none() => {
                (value.value(&unit)?, Number::bound_or_zero(&self.sd, &unit)?.get(), measurement::dof(&self.dof)?)
            }
            (None, Some(readings)) if self.sd.is_none() && self.dof.is_none() => {
                measurement::average(sheet, &Called::input(name, &self.title), readings, &unit, OST.at("8"))?
            }
            _ => return Err(msg!("indirect-input", name = name).into()),
        };
        let parts = all(self.systematic.iter().map(|part| part.bound(&unit)))?;
        let systematic = parts.iter().map(|part| part.get().powi(2)).sum::<f64>().sqrt();
        let title = self.title.as_ref().map(|title| title.0.clone());
        Ok((
            measurement::Input { name: name.to_owned(), title, value, unit },
            Estimate { value: value.value, sd, dof, systematic, bound: 0.0, readings: None, class: None },
        ))
    }
}

impl Method for Indirect {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        measurement::check_inputs(&self.model, &self.inputs)?;
        let read = measurement::read_inputs(sheet, &self.inputs, |sheet, name, input| match input {
            Linked::Own(own) => own.read(sheet, name),
            Linked::From(link) => measurement::linked(bench, sheet, name, link),
        })?;
        sheet.assume(OST.at("8"), msg!("need-independent-inputs"));
        let (inputs, estimates): (Vec<_>, Vec<Estimate>) = read.into_iter().unzip();
        Measurement::enter(bench, sheet, &self.model, &inputs, OST.at("(8.1)"))?;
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

        sheet.compute(
            term("sd", "S", unit).titled(msg!("q-sd-of-value")).public(),
            "sqrt(sum((sensitivity*input_sd)^2))",
            OST.at("(8.4)"),
        )?;
        let (dof, random) =
            (term("dof", "nu", PLAIN).optional().public(), term("random_bound", "epsilon", unit).public());
        if sheet.get("sd") == 0.0 {
            sheet.found(dof.hidden(), f64::INFINITY, &[], OST.at("(8.6)"));
            sheet.found(random, 0.0, &["sd"], OST.at("(8.6)"));
        } else {
            sheet.compute(dof, "sd^4/sum((sensitivity*input_sd)^4/input_dof)", OST.at("(8.6)").decided())?;
            sheet.compute(random, "student(0.95, dof)*sd", OST.at("(8.6)"))?;
        }
        let bound = term("systematic_bound", "Theta", unit).titled(msg!("q-residual-systematic")).public();
        sheet.compute(bound, "1.1*sqrt(sum((sensitivity*input_systematic)^2))", OST.at("(8.5)"))?;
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
        self.conformity.check(bench, sheet, None)
    }
}
