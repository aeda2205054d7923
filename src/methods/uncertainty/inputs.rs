//! The inputs of a budget, and their standard uncertainties (JCGM 100, 4.2, 4.3).

use crate::bench::measurement::{self, Called};
use crate::methods::prelude::*;
use crate::stats::monte_carlo::Shape;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "BudgetInput")]
pub struct Written {
    /// What it is, for the protocol.
    title: Option<Text>,
    /// Its unit.
    unit: Option<Unit>,
    /// Its value; alone, an exact one.
    value: Option<Number>,
    /// Its standard uncertainty.
    u: Option<Number>,
    /// Its expanded uncertainty, with `k`.
    expanded: Option<Number>,
    /// The coverage factor of `expanded`.
    k: Option<Number>,
    /// The half-width of the interval that it lies in, with `distribution`.
    limit: Option<Number>,
    /// Its distribution within `limit`: `uniform` by default.
    distribution: Option<Bounded>,
    /// Its readings; the value is their mean.
    readings: Option<Vec<Number>>,
    /// A number of counts N, whose uncertainty is √N.
    counts: Option<Number>,
    /// Its degrees of freedom: n − 1 for readings, else infinite by default.
    dof: Option<Number>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Bounded {
    Uniform,
    Triangular,
    Arcsine,
}

/// What is known of an input beyond its value.
pub struct Spread {
    pub u: f64,
    pub dof: f64,
    pub shape: Shape,
    pub readings: Vec<Wide>,
}

impl Spread {
    pub fn normal(u: f64, dof: f64) -> Spread {
        Spread { u, dof, shape: Shape::Normal, readings: Vec::new() }
    }

    /// That of a linked input. Its systematic parts count as uniform (MI 3592, 5.5).
    pub fn of_link(sheet: &mut Worksheet, input: &measurement::Input, estimate: Estimate) -> Result<Spread> {
        let (called, key) = (Called::input(&input.name, &None), format!("u.{}", input.name));
        let own = term(&key, &format!("u({})", called.symbol), &input.unit).titled(msg!("q-input_u"));
        if estimate.systematic == 0.0 {
            sheet.found(own.hidden(), estimate.sd, &[], Clause::OWN);
            return Ok(Spread::normal(estimate.sd, if estimate.sd == 0.0 { f64::INFINITY } else { estimate.dof }));
        }
        for (name, symbol, unit, value) in [
            ("input_sd", "s_i", &input.unit, estimate.sd),
            ("input_dof", "nu_i", PLAIN, estimate.dof),
            ("input_systematic", "theta_i", &input.unit, estimate.systematic),
        ] {
            sheet.found(
                term(&format!("link.{name}"), symbol, unit).titled(msg!(format!("q-{name}"))).hidden(),
                value,
                &[],
                Clause::OWN,
            );
        }
        sheet.compute(own, "sqrt(link.input_sd^2 + link.input_systematic^2/3)", GUM.at("4.3.7, 5.1.2"))?;
        if estimate.sd == 0.0 {
            return Ok(Spread::normal(sheet.get(&key), f64::INFINITY));
        }
        let dof = term("link.dof", &format!("nu({})", called.symbol), PLAIN).titled(msg!("q-dof")).optional();
        sheet.compute(dof, &format!("link.input_dof*({key}/link.input_sd)^4"), GUM.at("G.4.1, (G.2b)"))?;
        Ok(Spread::normal(sheet.get(&key), sheet.get("link.dof")))
    }

    pub fn kind(&self) -> Message {
        match self.shape {
            _ if self.u == 0.0 => msg!("shape-exact"),
            Shape::Normal => msg!("shape-normal"),
            Shape::Student(_) => msg!("shape-student"),
            Shape::Uniform => msg!("shape-uniform"),
            Shape::Triangular => msg!("shape-triangular"),
            Shape::Arcsine => msg!("shape-arcsine"),
        }
    }
}

impl Written {
    /// Shows how its uncertainty is found, and leaves it on the worksheet as `u.NAME`.
    pub fn read(&self, sheet: &mut Worksheet, name: &str) -> Result<(measurement::Input, Spread)> {
        let unit = &measurement::own_unit(
            &self.unit,
            self.value.iter().chain(self.readings.iter().flatten()).chain(&self.counts),
        );
        let (key, called) = (format!("u.{name}"), Called::input(name, &self.title));
        let of_input = |letter: &str| format!("{letter}({})", called.symbol);
        let own = || term(&key, &of_input("u"), unit).titled(called.phrase("q-input-u", msg!("q-input_u")));
        let mut spread = Spread::normal(0.0, measurement::dof(&self.dof)?);
        let ways = [
            self.u.is_some(),
            self.expanded.is_some(),
            self.limit.is_some(),
            self.readings.is_some(),
            self.counts.is_some(),
        ];
        let stray = self.k.is_some() != self.expanded.is_some() || self.distribution.is_some() && self.limit.is_none();
        if ways.into_iter().filter(|given| *given).count() > 1 || stray {
            return Err(msg!("budget-input", name = name).into());
        }
        let value = match (&self.value, &self.readings, &self.counts) {
            (Some(value), None, None) => value.value(unit)?,
            (None, Some(readings), None) => {
                let (mean, _, dof) = measurement::average(sheet, &called, readings, unit, GUM.at("4.2"))?;
                (spread.shape, spread.readings) = (Shape::Student(dof), sheet.values("reading"));
                spread.dof = if self.dof.is_some() { spread.dof } else { dof };
                mean
            }
            (None, None, Some(counts)) => {
                let counts = counts.bound(unit)?;
                let title = called.title.map_or(msg!("q-counts"), Message::verbatim);
                sheet.given(term("counts", &called.symbol, PLAIN).titled(title).hidden(), counts);
                sheet.compute(own(), "sqrt(counts)", Source::Mi2453.at("А.9.2").rebuilt())?;
                counts
            }
            _ => return Err(msg!("budget-input", name = name).into()),
        };
        if let Some((expanded, k)) = self.expanded.as_ref().zip(self.k.as_ref()) {
            sheet.given(
                term("input_expanded", &of_input("U"), unit).titled(msg!("q-expanded")).hidden(),
                expanded.bound(unit)?,
            );
            sheet.given(term("input_k", &of_input("k"), PLAIN).titled(msg!("q-k")).hidden(), k.positive(PLAIN)?);
            sheet.compute(own(), "input_expanded/input_k", GUM.at("4.3.3"))?;
        } else if let Some(limit) = &self.limit {
            let (shape, formula, place) = match self.distribution.unwrap_or(Bounded::Uniform) {
                Bounded::Uniform => (Shape::Uniform, "half_width/sqrt(3)", "4.3.7"),
                Bounded::Triangular => (Shape::Triangular, "half_width/sqrt(6)", "4.3.9"),
                Bounded::Arcsine => (Shape::Arcsine, "half_width/sqrt(2)", "H.1.3.4"),
            };
            spread.shape = shape;
            sheet.given(term("half_width", &of_input("a"), unit).hidden(), limit.bound(unit)?);
            sheet.compute(own(), formula, GUM.at(place))?;
        } else if self.value.is_some() {
            sheet.given(own().hidden(), Number::bound_or_zero(&self.u, unit)?);
        }
        spread.u = sheet.get(&key);
        let title = self.title.as_ref().map(|title| title.0.clone());
        Ok((measurement::Input { name: name.to_owned(), title, value, unit: unit.clone() }, spread))
    }
}
