//! Readings at reference values, and the statistics that every method of error starts from (9.2.1, 10.2.2).

use super::output::Output;
use crate::bench::checkpoints::{Grouping, Points};
use crate::bench::standards::Share;
use crate::methods::prelude::*;

pub fn columns(reference: &Unit, reading: &Unit) -> Vec<Column> {
    vec![
        Column::key("reference", reference),
        Column::reading("reading", reading),
        Column::label("checkpoint").optional(),
    ]
}

/// Reads the points, and enters `reference`, `reading`, `n` and `mean`.
pub fn enter(bench: &mut Bench, sheet: &mut Worksheet, columns: &[Column], grouping: Grouping) -> Result<Points> {
    let points = bench.points(sheet, columns, grouping)?;
    enter_points(bench, sheet, points, None)
}

/// The same where the readings may be of an output. They are then entered as `output`, and `reading` is what they refer to.
pub fn enter_referred(
    bench: &mut Bench,
    sheet: &mut Worksheet,
    columns: &[Column],
    output: Option<&Output>,
) -> Result<Points> {
    let points = bench.points(sheet, columns, Grouping::default())?;
    enter_points(bench, sheet, points, output)
}

fn enter_points(
    bench: &mut Bench,
    sheet: &mut Worksheet,
    mut points: Points,
    output: Option<&Output>,
) -> Result<Points> {
    bench.adopt(&points.key);
    points.enter_key(sheet, "X_0", msg!("q-reference"));
    points.drop_row_keys(sheet);
    if let Some(output) = output {
        points.enter_as(sheet, "reading", "output", "Y_i", msg!("q-output"));
        output.introduce(bench, sheet)?;
        output.refer(sheet, &points, "output", term("reading", "X_i", &bench.unit))?;
    } else {
        points.enter(sheet, "reading", "X_i", msg!("q-reading"));
    }
    if points.key_varies() {
        enter_row_references(sheet, &points);
    }
    points.enter_counts(sheet, term("n", "n", PLAIN).public());
    points.open_verdicts(sheet);
    sheet.compute(
        term("mean", "overline(X)", &sheet.unit("reading")).public(),
        "mean(reading)",
        MI.at("9.2.1, (3)"),
    )?;
    Ok(points)
}

pub fn enter_bias(bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
    sheet.compute(term("bias", "hat(Theta)", &bench.unit).public(), "mean - reference", MI.at("9.2.1, (4)"))
}

/// The SD at each point with two readings or more. If the standard's own reading varies, it is that of the errors.
pub fn enter_sd(sheet: &mut Worksheet, points: &Points) -> Result<()> {
    if !points.has_repeats(sheet) {
        return Ok(());
    }
    let unit = &sheet.unit("reading");
    let sd = || term("sd", "s", unit).optional().public();
    let of_errors = |sheet: &mut Worksheet| {
        sheet.compute(term("row_error", "e_i", unit), "reading - row_reference", MI.at("9.2.1, (4)"))?;
        sheet.compute(sd(), "sd(row_error)", MI.at("9.2.1, (5)"))
    };
    if points.key_varies() {
        return of_errors(sheet);
    }
    sheet.compute(sd(), "sd(reading)", MI.at("9.2.1, (5)"))?;
    if !points.may_drift {
        return Ok(());
    }
    sheet.branch(msg!("branch-drifting-reference"), |sheet| {
        enter_row_references(sheet, points);
        enter_mean_reference(sheet)?;
        of_errors(sheet)
    })
}

/// Enters and prints `row_reference`, the standard's own reading beside each of the instrument's.
pub fn enter_row_references(sheet: &mut Worksheet, points: &Points) {
    let each = term("row_reference", "X_(0 i)", &points.key.unit).recorded_in(&points.key.recorded_unit);
    sheet.given_groups(each, points.gather(&points.key.numbers));
    sheet.readings("row_reference", msg!("q-row_reference"));
}

pub fn enter_mean_reference(sheet: &mut Worksheet) -> Result<()> {
    let mean = term("reference", "X_0", &sheet.unit("row_reference")).precise();
    sheet.compute(mean, "mean(row_reference)", MI.at("9.2.1, (3)"))
}

pub fn enter_sd_bound(sheet: &mut Worksheet, points: &Points) -> Result<()> {
    let bound = term("sd_bound", "sigma^*", &sheet.unit("reading")).optional_if(points.first_single(sheet).is_some());
    sheet.compute(bound.public(), "sd*sqrt((n - 1)/chi2(0.05, n - 1))", MI.at("10.2.2, (15)"))
}

/// Enters `sd_least`, under which the true SD lies one time in twenty. An SD from few readings is rough, so only one
/// that is above its limit by more than that contradicts a model.
pub fn enter_least_sd(sheet: &mut Worksheet) -> Result<()> {
    let least = term("sd_least", "sigma_*", &sheet.unit("reading"));
    sheet.compute(least, "sd*sqrt((n - 1)/chi2(0.95, n - 1))", MI.at("10.2.2").decided())
}

pub fn enter_reference_error(bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
    bench.standard_error(sheet, term("reference_error", "Delta_0", &bench.unit).public(), Part::Whole, "reference")
}

/// The limits of the two parts of an error.
/// ru: Допускаемые пределы двух составляющих погрешности.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PartLimits {
    /// The limit of the systematic error.
    /// ru: Предел допускаемой систематической погрешности.
    pub systematic: Option<Tolerance>,
    /// The limit of the SD of the random error.
    /// ru: Предел допускаемого СКО случайной погрешности.
    pub sd: Option<Tolerance>,
}

/// The limits of an error and of its two parts, as the programme writes them.
/// ru: Пределы допускаемой погрешности и двух её составляющих, как они записаны в программе.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ErrorLimits {
    /// The limit of the error.
    /// ru: Предел допускаемой погрешности.
    error: Option<Tolerance>,
    /// The limit of the systematic error.
    /// ru: Предел допускаемой систематической погрешности.
    systematic: Option<Tolerance>,
    /// The limit of the SD of the random error.
    /// ru: Предел допускаемого СКО случайной погрешности.
    sd: Option<Tolerance>,
}

/// The same, in the characteristic's unit.
pub struct Limits {
    pub error: Option<Limit>,
    pub systematic: Option<Limit>,
    pub sd: Option<Limit>,
}

impl ErrorLimits {
    pub fn read(&self, bench: &Bench) -> Result<Limits> {
        let (error, (systematic, sd)) =
            both(bench.limit(&self.error), both(bench.limit(&self.systematic), bench.limit(&self.sd)))?;
        Ok(Limits { error, systematic, sd })
    }
}

impl Limits {
    pub fn advise_standard(&self, bench: &Bench, sheet: &mut Worksheet) -> Result<()> {
        bench.advise_standard(sheet, &self.error, Share::Third, "reference")?;
        bench.advise_standard(sheet, &self.systematic, Share::Half, "reference")
    }
}
