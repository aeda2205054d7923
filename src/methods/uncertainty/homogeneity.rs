//! One-way analysis of variance (JCGM 100, H.5): how much the items of a material differ, and how much the readings of one do.

use crate::methods::prelude::*;
use crate::record::{Axis, Plot, Stroke};
use crate::source::limits;
use indexmap::IndexMap;

const ANOVA: Clause = GUM.at("H.5.2");

/// The scatter between the items of a material, and within one item.
/// ru: Разброс между экземплярами материала и внутри одного экземпляра.
#[derive(Deserialize, JsonSchema)]
pub struct Homogeneity {
    /// The limits.
    /// ru: Допускаемые пределы.
    #[serde(default)]
    limits: Limits,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "HomogeneityLimits")]
struct Limits {
    /// The limit of the SD between the items.
    /// ru: Предел допускаемого СКО между экземплярами.
    inhomogeneity: Option<Tolerance>,
}

/// Enters each `item` with its `reading`s and their number `n`.
fn enter_items(bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
    let mut table = bench.read_items(sheet, &[Column::label("item"), Column::reading("reading", &bench.unit)])?;
    let (labels, series) = (table.required("item").labels, table.required("reading"));
    bench.adopt(&series);
    let mut rows: IndexMap<&str, Vec<usize>> = IndexMap::new();
    labels.iter().enumerate().for_each(|(row, label)| rows.entry(label).or_default().push(row));
    match rows.len() {
        _ if !sheet.measured => {}
        1 => return Err(msg!("homogeneity-one-item").at(labels[0].span)),
        items if items == labels.len() => return Err(msg!("homogeneity-no-repeats").at(labels[0].span)),
        items if items > limits::POINTS => return Err(msg!("too-many-points", limit = limits::POINTS).at(table.span)),
        _ => {}
    }
    let counts: Vec<usize> = rows.values().map(Vec::len).collect();
    bench.require_each(sheet, rows.keys().copied().zip(counts.iter().copied()));

    sheet.labels(term("item", "", PLAIN).public(), rows.keys().map(|name| name.to_string()).collect());
    sheet.key(&["item"]);
    let readings = term("reading", "x_(i j)", &series.unit).recorded_in(&series.recorded_unit);
    sheet.given_groups(
        readings,
        rows.values().map(|own| own.iter().map(|row| series.numbers[*row]).collect()).collect(),
    );
    sheet.readings("reading", msg!("table-readings"));
    let count = |own: usize| if sheet.measured { own as f64 } else { f64::NAN };
    let (each, items) = (counts.iter().map(|own| count(*own)).collect::<Vec<_>>(), count(counts.len()));
    sheet.found(term("n", "n_i", PLAIN).count().public(), each, &[], ANOVA);
    sheet.found(term("items", "m", PLAIN).count().public(), items, &[], ANOVA);
    bench.carried_series.1 = rows.into_values().collect();
    Ok(())
}

fn enter_mean_squares(sheet: &mut Worksheet, unit: &Unit) -> Result<()> {
    let squared = &unit.power(2.0);
    sheet.compute(term("mean", "overline(x)_i", unit).precise().public(), "mean(reading)", ANOVA)?;
    sheet.compute(term("item_squares", "Q_i", squared), "sum((reading - mean)^2)", ANOVA)?;
    sheet.table(msg!("table-items"));
    sheet.compute(term("total", "N", PLAIN).titled(msg!("q-all-readings")).count(), "sum(n)", ANOVA)?;
    sheet.compute(
        term("value", "overline(x)", unit).titled(msg!("q-grand-mean")).precise().public(),
        "sum(n*mean)/total",
        ANOVA,
    )?;
    sheet.compute(term("ms_between", "M_b", squared).public(), "sum(n*(mean - value)^2)/(items - 1)", ANOVA)?;
    sheet.compute(term("ms_within", "M_w", squared).public(), "sum(item_squares)/(total - items)", ANOVA)
}

fn plot(sheet: &mut Worksheet) {
    let mut plot = Plot::new(Axis::new("i", ""), sheet.axis("reading"));
    let groups = sheet.groups("reading").iter().zip(1..);
    let readings: Vec<[f64; 2]> =
        groups.flat_map(|(own, item)| own.iter().map(move |datum| [f64::from(item), datum.get()])).collect();
    let (mean, last) = (sheet.get("value"), sheet.get("items"));
    plot.add(Stroke::Dashed, sheet.text(&msg!("q-grand-mean")), [[0.0, mean], [last + 1.0, mean]]);
    plot.add(Stroke::Dots, sheet.text(&msg!("plot-item-readings")), readings);
    let means = sheet.column("mean").into_iter().zip(1..).map(|(mean, item)| [f64::from(item), mean]);
    plot.add(Stroke::Line, sheet.text(&msg!("plot-item-means")), means);
    sheet.plot(msg!("plot-homogeneity"), plot);
}

impl Method for Homogeneity {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        enter_items(bench, sheet)?;
        let (unit, limit) = (&bench.unit.clone(), bench.limit(&self.limits.inhomogeneity)?);
        sheet.assume(ANOVA, msg!("need-equal-scatter"));
        sheet.assume(ANOVA, msg!("need-random-order"));
        enter_mean_squares(sheet, unit)?;
        if sheet.get("ms_within") == 0.0 {
            return Err(msg!("homogeneity-no-scatter").at(bench.data_span()));
        }

        sheet.compute(
            term("f", "F", PLAIN).titled(msg!("q-variance-ratio")).public(),
            "ms_between/ms_within",
            ANOVA,
        )?;
        sheet.compute(term("f_limit", "F_\"max\"", PLAIN).public(), "fisher(0.95, items - 1, total - items)", ANOVA)?;
        sheet.test(term("significant", "", PLAIN).titled(msg!("q-items-differ")).public(), "f > f_limit", ANOVA)?;
        sheet.compute(term("sd_within", "s_w", unit).public(), "sqrt(ms_within)", ANOVA)?;
        // The clause has equal groups only.
        sheet.compute(term("effective_n", "n_0", PLAIN), "(total - sum(n^2)/total)/(items - 1)", ANOVA.decided())?;
        sheet.compute(
            term("sd_between", "s_b", unit).public(),
            "sqrt(max(0, ms_between - ms_within)/effective_n)",
            ANOVA,
        )?;
        let hidden = "sqrt(ms_within/effective_n)*(2/(total - items))^0.25";
        sheet.compute(term("sd_hidden", "s_h", unit).public(), hidden, ANOVA.decided())?;
        plot(sheet);

        // An SD of zero says only that the readings scatter too much to show one.
        let (found, hidden) = (sheet.get("sd_between"), sheet.get("sd_hidden"));
        let allowed = limit.as_ref().map(|limit| limit.at(sheet.array("value").at(0, 0))).transpose()?;
        let is_hidden = hidden > found && allowed.is_none_or(|allowed| hidden > allowed.narrower().get());
        let shown = |value: f64| sheet.quantity(crate::quantity::Decimal::significant(value, 2), unit);
        let (warning, within) =
            (msg!("warning-hidden-inhomogeneity", hidden = shown(hidden)), shown(sheet.get("sd_within")));
        let between = shown(found);
        sheet.require(
            Requirement::advice(Code::HiddenInhomogeneity, ANOVA.decided(), msg!("need-visible-inhomogeneity")),
            Finding::unmet_if(is_hidden, warning),
        );
        sheet.result(msg!("q-sd_within"), within);
        if limit.is_none() {
            sheet.result(msg!("q-sd_between"), between);
        }

        bench.export.inhomogeneity = Some(found);
        let check = Check::new("inhomogeneity", &limit, "sd_between", MI.at("5.6"));
        if limit.is_some() { sheet.judge(Check { at: "value", extent: Extent::Unsigned, ..check }) } else { Ok(()) }
    }
}
