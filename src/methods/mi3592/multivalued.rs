//! Multivalued measures and digital-to-analogue converters (11.6). The standard names the two schemes
//! and gives no formulas, so these are our own.

use crate::bench::checkpoints::Grouping;
use crate::bench::conformity::ErrorLimit;
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use indexmap::IndexMap;

/// A multivalued measure, such as a decade box.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Multivalued {
    /// `complete` (default) checks the measured settings; `elementwise` also the worst combination of decades.
    scheme: Scheme,
    /// The limits.
    limits: ErrorLimit,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Scheme {
    #[default]
    Complete,
    Elementwise,
}

const CLAUSE: Clause = MI.at("11.6.3").decided();

impl Method for Multivalued {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let decade = Column { required: self.scheme == Scheme::Elementwise, ..Column::label("decade") };
        let columns = [Column::key("nominal", &bench.unit), Column::reading("reading", &bench.unit), decade];
        let mut points = bench.points(
            sheet,
            &columns,
            Grouping { also_by: Some("decade"), keep_order: true, ..Grouping::default() },
        )?;
        bench.adopt(&points.key);
        let (unit, limit) = (&bench.unit.clone(), bench.limit(&self.limits.error)?);
        let labels = points.table.take("decade").map(|series| series.labels).filter(|_| sheet.measured);
        let decades: Vec<String> =
            labels.iter().flat_map(|labels| points.rows.iter().map(|rows| labels[rows[0]].value.clone())).collect();
        points.enter_key(sheet, "Y_N", msg!("q-nominal"));
        if labels.is_some() {
            sheet.labels(term("decade", "", PLAIN).public(), decades.clone());
            sheet.key(&["decade", "nominal"]);
        }
        points.enter(sheet, "reading", "Y_i", msg!("q-reading"));
        points.open_verdicts(sheet);
        sheet.compute(
            term("mean", "Y", unit).titled(msg!("result-measure")).public(),
            "mean(reading)",
            MI.at("11.2.1"),
        )?;
        sheet.compute(term("deviation", "D", unit).titled(msg!("q-offset")).public(), "mean - nominal", CLAUSE)?;
        bench.standard_error(sheet, term("reference_error", "Delta_0", unit).public(), Part::Whole, "nominal")?;
        bench.check_standard(sheet, &limit, 3, "nominal")?;
        sheet.compute(term("error_bound", "Delta^*", unit).public(), "abs(deviation) + reference_error", CLAUSE)?;
        sheet.table(msg!("table-bounds"));
        sheet.judge(Check {
            at: "nominal",
            extent: Extent::Around("deviation"),
            ..Check::new("error", &limit, "error_bound", MI.at("5.6"))
        })?;
        if self.scheme == Scheme::Elementwise { combinations(sheet, &decades, &limit) } else { Ok(()) }
    }
}

/// The worst error of any combination: each decade at its extreme step, or at zero.
fn combinations(sheet: &mut Worksheet, decades: &[String], limit: &Option<Limit>) -> Result<()> {
    sheet.heading(msg!("heading-combinations"));
    let (unit, nominals) = (&sheet.unit("nominal"), sheet.values("nominal"));
    let (deviations, errors) = (sheet.values("deviation"), sheet.values("reference_error"));
    let (mut settings, mut extremes) = (Vec::new(), Vec::new());
    for (name, sign, math) in
        [("lower", -1.0, "sum_d min_d (0\\; D - Delta_0)"), ("upper", 1.0, "sum_d max_d (0\\; D + Delta_0)")]
    {
        let reach = |row: usize| deviations[row] + errors[row] * sign.into();
        let mut worst: IndexMap<&str, usize> = IndexMap::new();
        for (row, decade) in decades.iter().enumerate().filter(|(row, _)| sign * reach(*row).get() > 0.0) {
            let best = worst.entry(decade).or_insert(row);
            *best = if sign * reach(row).get() > sign * reach(*best).get() { row } else { *best };
        }
        let total = if sheet.measured { worst.values().map(|row| reach(*row)).sum() } else { Wide::NAN };
        let bound = term(name, if sign < 0.0 { "Delta_\"min\"" } else { "Delta_\"max\"" }, unit)
            .titled(msg!(format!("q-combination-{name}")));
        sheet.derive(bound.public(), total, math, &["deviation", "reference_error"], CLAUSE)?;
        if !worst.is_empty() {
            let steps: Vec<String> = worst
                .values()
                .map(|row| Decimal::significant(nominals[*row].get(), 12).show(sheet.language()))
                .collect();
            sheet.label(
                term(&format!("{name}_setting"), "", unit).titled(msg!("q-setting")).public(),
                steps.join(" + "),
            );
            settings.push(worst.values().map(|row| nominals[*row]).sum::<Wide>());
            extremes.push(total);
        }
    }
    if settings.is_empty() {
        return Ok(());
    }
    sheet.found(term("setting", "Y_N", unit).precise().hidden(), settings, &["nominal"], CLAUSE);
    sheet.found(term("extreme", "Delta", unit).hidden(), extremes, &["lower", "upper"], CLAUSE);
    sheet.key(&["setting"]);
    let check = Check::new("error", limit, "extreme", MI.at("5.6"));
    sheet.judge_apart(Check { at: "setting", ..check.of_value("extreme") }, msg!("q-extreme")).map(drop)
}
