//! Correlations between the inputs of a budget (JCGM 100, 5.2).

use super::inputs::{Origin, Spread};
use crate::bench::measurement::Input;
use crate::bench::propagation::Inputs;
use crate::diagnostic::{Span, suggestion};
use crate::lineage::{Elementary, Joint, Key, Partner, Uncertain};
use crate::methods::prelude::*;
use crate::stats::monte_carlo::{self, Shape};
use crate::stats::sample;

#[derive(Deserialize, JsonSchema)]
#[schemars(untagged, rename = "Correlations")]
pub enum Written {
    #[serde(rename = "$list")]
    Pairs(Vec<Located<Pair>>),
    #[serde(rename = "$scalar")]
    All(FromReadings),
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(inline)]
pub enum FromReadings {
    Readings,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Pair {
    /// The names of the two inputs.
    /// ru: Имена двух входных величин.
    between: [Located<Text>; 2],
    /// Their correlation coefficient, or `readings` to take it from their simultaneous readings.
    /// ru: Их коэффициент корреляции или `readings`, чтобы найти его по одновременным показаниям.
    r: Located<Text>,
}

impl Written {
    /// Whether it takes this input's readings as simultaneous with another's.
    pub fn observes(&self, name: &str) -> bool {
        match self {
            Written::All(_) => true,
            Written::Pairs(pairs) => {
                pairs.iter().any(|pair| pair.r.0 == "readings" && pair.between.iter().any(|own| own.0 == name))
            }
        }
    }
}

/// A coefficient that the programme states, or asks to be found from the readings.
struct Coefficient {
    between: [usize; 2],
    r: f64,
    is_observed: bool,
}

#[derive(Default)]
pub struct Stated {
    pairs: Vec<Coefficient>,
    /// All the readings are simultaneous.
    is_of_all: bool,
    span: Span,
}

fn observed(spreads: &[Spread], names: &[&str], [a, b]: [usize; 2]) -> Result<f64, Message> {
    let (first, second) = (&spreads[a].readings, &spreads[b].readings);
    if first.len() != second.len() || first.is_empty() {
        return Err(msg!("correlation-readings", first = names[a], second = names[b]));
    }
    Ok(if spreads[a].u == 0.0 || spreads[b].u == 0.0 { 0.0 } else { sample::correlation(first, second) })
}

pub fn read(written: &Option<Located<Written>>, names: &[&str], spreads: &[Spread]) -> Result<Stated> {
    let (span, mut pairs) =
        (written.as_ref().map(|written| written.span).unwrap_or_default(), Vec::<Coefficient>::new());
    match written.as_ref().map(|written| &written.value) {
        None => {}
        Some(Written::All(FromReadings::Readings)) => {
            let read: Vec<usize> = (0..spreads.len()).filter(|input| !spreads[*input].readings.is_empty()).collect();
            if read.len() < 2 {
                return Err(msg!("correlation-no-readings").at(span));
            }
            for (a, b) in read.iter().flat_map(|a| read.iter().filter(move |b| a < *b).map(move |b| (*a, *b))) {
                let r = observed(spreads, names, [a, b]).map_err(|why| why.at(span))?;
                pairs.push(Coefficient { between: [a, b], r, is_observed: true });
            }
        }
        Some(Written::Pairs(listed)) => {
            for pair in listed {
                let position = |name: &Located<Text>| {
                    let unknown =
                        || msg!("formula-unknown-name", name = &name.0, remedy = suggestion(name, names)).at(name.span);
                    names.iter().position(|known| *known == name.0).ok_or_else(unknown)
                };
                let (a, b) = both(position(&pair.between[0]), position(&pair.between[1]))?;
                let (a, b) = (a.min(b), a.max(b));
                if a == b || pairs.iter().any(|known| known.between == [a, b]) {
                    return Err(msg!("correlation-twice").at(pair.span));
                }
                let stated =
                    crate::quantity::Quantity::parse(&pair.r).filter(|r| r.unit.is_none()).map(|r| r.number.get());
                let r = match stated.filter(|r| r.abs() <= 1.0) {
                    None if pair.r.0 == "readings" => observed(spreads, names, [a, b]),
                    stated => stated.ok_or(msg!("correlation-range", text = &pair.r.0)),
                };
                pairs.push(Coefficient {
                    between: [a, b],
                    r: r.map_err(|why| why.at(pair.r.span))?,
                    is_observed: stated.is_none(),
                });
            }
        }
    }
    pairs.retain(|pair| pair.between.iter().all(|input| spreads[*input].u != 0.0));
    Ok(Stated { pairs, is_of_all: matches!(written.as_deref(), Some(Written::All(_))), span })
}

impl Stated {
    /// Each input by its elementary inputs, which now know these coefficients.
    pub fn tie(&self, sheet: &mut Worksheet, inputs: &[Input], spreads: &mut [Spread]) -> Vec<Uncertain> {
        self.collapse_links(sheet, inputs, spreads);
        let key = |spread: &Spread| if let Origin::Own(own) = &spread.origin { own.key.clone() } else { Key::fresh() };
        for Coefficient { between: [a, b], r, is_observed } in &self.pairs {
            let partner = Partner { key: key(&spreads[*b]), r: *r, is_observed: *is_observed };
            if let Origin::Own(own) = &mut spreads[*a].origin {
                own.partners.push(partner);
            }
        }
        let each = inputs.iter().zip(spreads).map(|(input, spread)| match &spread.origin {
            Origin::Linked(lineage) => lineage.clone(),
            Origin::Own(_) if spread.u == 0.0 && spread.readings.is_empty() => Uncertain::exact(input.value.value),
            Origin::Own(own) => {
                let simultaneous = if self.is_of_all { spread.readings.clone() } else { Vec::new() };
                Uncertain::exact(input.value.value).with(Elementary { simultaneous, ..own.clone() }, spread.u)
            }
        });
        each.collect()
    }

    /// A coefficient that is stated for a linked result is one of that result as a whole. It replaces the one that
    /// follows from shared inputs, so the protocol says where the two differ.
    fn collapse_links(&self, sheet: &mut Worksheet, inputs: &[Input], spreads: &mut [Spread]) {
        for Coefficient { between, r, .. } in &self.pairs {
            if let [Origin::Linked(a), Origin::Linked(b)] = between.map(|input| &spreads[input].origin) {
                let joint = Joint::of([a, b]);
                let found = joint.covariance(a, b).get() / (joint.u(a) * joint.u(b));
                if joint.are_related(a, b) && (found - r).abs() > 0.01 {
                    let [first, second] = between.map(|input| &inputs[input].name);
                    let found = crate::quantity::Decimal::significant(found, 3).get();
                    let warning =
                        msg!("warning-correlation-differs", first = first, second = second, stated = *r, found = found);
                    let advice =
                        Requirement::advice(Code::CorrelationDiffers, GUM.at("F.1.2.3"), msg!("need-one-correlation"));
                    sheet.require(advice, Finding::Unmet(warning, self.span));
                }
            }
        }
        for input in self.pairs.iter().flat_map(|pair| pair.between) {
            if let Origin::Linked(lineage) = &spreads[input].origin {
                let whole = Elementary::new(inputs[input].label(), &sheet.owner, spreads[input].dof, Shape::Normal);
                spreads[input].origin = Origin::Own(Joint::of([lineage]).collapsed(lineage, whole));
            }
        }
    }

    /// Not every set of coefficients is that of any quantities.
    pub fn require_consistent(&self, related: &Inputs) -> Result<()> {
        if self.pairs.is_empty() {
            return Ok(());
        }
        let root = monte_carlo::correlation_root(&related.pairs);
        root.map(drop).map_err(|least| msg!("correlation-indefinite", eigenvalue = least).at(self.span))
    }

    /// The Welch–Satterthwaite formula does not hold across a coefficient that is only stated.
    pub fn entangles(&self, spreads: &[Spread]) -> bool {
        let mut stated = self.pairs.iter().filter(|pair| !pair.is_observed && pair.r != 0.0);
        stated.any(|pair| pair.between.iter().any(|input| spreads[*input].dof.is_finite()))
    }

    /// Prints the formula of the coefficients that come from readings.
    pub fn explain(&self, sheet: &mut Worksheet) {
        if self.pairs.iter().all(|pair| !pair.is_observed) {
            return;
        }
        sheet.notation(term("paired_reading", "x_(i k)", PLAIN));
        sheet.notation(term("paired_mean", "overline(x)_i", PLAIN).titled(msg!("q-mean")));
        sheet.notation(term("other_reading", "x_(j k)", PLAIN).titled(msg!("q-paired_reading")));
        sheet.notation(term("other_mean", "overline(x)_j", PLAIN).titled(msg!("q-mean")));
        let [first, second] = ["i", "j"].map(|input| math!("(x_({} k) - overline(x)_{})", input, input));
        let math = math!("r_(i j) = frac(sum_k {} {}, sqrt(sum_k {}^2 sum_k {}^2))", &first, &second, &first, &second);
        let uses = ["paired_reading", "other_reading", "paired_mean", "other_mean"];
        sheet.relation(msg!("q-observed-correlation"), math, &uses, GUM.at("5.2.3, (14), (17)"));
    }
}
