//! Correlations between the inputs of a budget (JCGM 100, 5.2).

use super::inputs::Spread;
use crate::diagnostic::{Span, suggestion};
use crate::methods::prelude::*;
use crate::stats::{monte_carlo, sample};
use nalgebra::DMatrix;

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
    between: [Located<Text>; 2],
    /// Their correlation coefficient, or `readings` to take it from their simultaneous readings.
    r: Located<Text>,
}

pub struct Correlations {
    /// Two inputs by their positions, and their coefficient.
    pub pairs: Vec<(usize, usize, f64)>,
    /// The inputs in any pair, and a root of their correlation matrix.
    pub root: (Vec<usize>, DMatrix<f64>),
    /// Whether some coefficient comes from simultaneous readings.
    from_readings: bool,
    pub span: Span,
}

fn observed(spreads: &[Spread], names: &[&str], [a, b]: [usize; 2]) -> Result<f64, Message> {
    let (first, second) = (&spreads[a].readings, &spreads[b].readings);
    if first.len() != second.len() || first.is_empty() {
        return Err(msg!("correlation-readings", first = names[a], second = names[b]));
    }
    Ok(if spreads[a].u == 0.0 || spreads[b].u == 0.0 { 0.0 } else { sample::correlation(first, second) })
}

pub fn read(written: &Option<Located<Written>>, names: &[&str], spreads: &[Spread]) -> Result<Correlations> {
    let (span, mut pairs) = (written.as_ref().map(|written| written.span).unwrap_or_default(), Vec::new());
    match written.as_ref().map(|written| &written.value) {
        None => {}
        Some(Written::All(FromReadings::Readings)) => {
            let read: Vec<usize> = (0..spreads.len()).filter(|input| !spreads[*input].readings.is_empty()).collect();
            if read.len() < 2 {
                return Err(msg!("correlation-no-readings").at(span));
            }
            for (a, b) in read.iter().flat_map(|a| read.iter().filter(move |b| a < *b).map(move |b| (*a, *b))) {
                pairs.push((a, b, observed(spreads, names, [a, b]).map_err(|why| why.at(span))?));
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
                if a == b || pairs.iter().any(|known| (known.0, known.1) == (a, b)) {
                    return Err(msg!("correlation-twice").at(pair.span));
                }
                let stated =
                    crate::quantity::Quantity::parse(&pair.r).filter(|r| r.unit.is_none()).map(|r| r.number.get());
                let r = match stated.filter(|r| r.abs() <= 1.0) {
                    None if pair.r.0 == "readings" => observed(spreads, names, [a, b]),
                    stated => stated.ok_or(msg!("correlation-range", text = &pair.r.0)),
                };
                pairs.push((a, b, r.map_err(|why| why.at(pair.r.span))?));
            }
        }
    }
    pairs.retain(|(.., r)| *r != 0.0);
    let members: Vec<usize> =
        (0..names.len()).filter(|input| pairs.iter().any(|(a, b, _)| a == input || b == input)).collect();
    let matrix = DMatrix::from_fn(members.len(), members.len(), |row, column| {
        let wanted = (members[row.min(column)], members[row.max(column)]);
        pairs.iter().find(|(a, b, _)| (*a, *b) == wanted).map_or(f64::from(u8::from(row == column)), |(.., r)| *r)
    });
    let root = monte_carlo::correlation_root(matrix)
        .map_err(|least| msg!("correlation-indefinite", eigenvalue = least).at(span))?;
    let from_readings = match written.as_deref() {
        Some(Written::Pairs(listed)) => listed.iter().any(|pair| pair.r.0 == "readings"),
        other => other.is_some(),
    };
    Ok(Correlations { pairs, root: (members, root), from_readings, span })
}

impl Correlations {
    /// Prints the pairs and enters `covariance`, their part of the combined variance.
    pub fn enter(&self, sheet: &mut Worksheet, names: &[&str], unit: &Unit) -> Result<()> {
        let signed: Vec<f64> =
            sheet.column("sensitivity").iter().zip(sheet.column("input_u")).map(|(c, u)| c * u).collect();
        let rows = sheet.suspend();
        sheet.symbols(
            term("pair", "", PLAIN),
            &self.pairs.iter().map(|(a, b, _)| vec![names[*a], names[*b]]).collect::<Vec<_>>(),
        );
        sheet.key(&["pair"]);
        sheet.found(
            term("correlation", "r_(i j)", PLAIN),
            self.pairs.iter().map(|pair| pair.2).collect::<Vec<_>>(),
            &[],
            GUM.at("5.2.2, 5.2.3"),
        );
        if self.from_readings {
            sheet.notation(term("paired_reading", "x_(i k)", PLAIN));
            sheet.notation(term("paired_mean", "overline(x)_i", PLAIN).titled(msg!("q-mean")));
            sheet.notation(term("other_reading", "x_(j k)", PLAIN).titled(msg!("q-paired_reading")));
            sheet.notation(term("other_mean", "overline(x)_j", PLAIN).titled(msg!("q-mean")));
            let [first, second] = ["i", "j"].map(|input| format!("(x_({input} k) - overline(x)_{input})"));
            let math = format!("r_(i j) = frac(sum_k {first} {second}, sqrt(sum_k {first}^2 sum_k {second}^2))");
            sheet.relation(
                msg!("q-observed-correlation"),
                math,
                &["paired_reading", "other_reading", "paired_mean", "other_mean"],
                GUM.at("5.2.3, (14), (17)"),
            );
        }
        let terms: Vec<f64> = self.pairs.iter().map(|(a, b, r)| 2.0 * r * signed[*a] * signed[*b]).collect();
        // The budget's own columns have a row for each input, and this table one for each pair.
        sheet.notation(term("pair_sensitivity", "c_i", PLAIN).titled(msg!("q-coefficient")));
        sheet.notation(term("pair_u", "u_i", PLAIN).titled(msg!("q-input_u")));
        let uses = ["correlation", "pair_sensitivity", "pair_u"];
        sheet.derive(
            term("cross", "v_(i j)", &unit.power(2.0)),
            terms,
            "2 r_(i j) c_i u_i c_j u_j",
            &uses,
            GUM.at("5.2.2, (16)"),
        )?;
        sheet.table(msg!("table-correlations"));
        sheet.resume(rows);
        sheet.compute(
            term("covariance", "V", &unit.power(2.0)).titled(msg!("q-covariance-sum")),
            "sum(cross)",
            GUM.at("5.2.2, (16)"),
        )
    }
}
