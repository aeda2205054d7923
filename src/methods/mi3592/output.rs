//! Readings of an output signal, referred to the input through the inverse of the nominal function (9.7.5).

use crate::bench::checkpoints::{Points, extremes};
use crate::diagnostic::Span;
use crate::formula::{Expr, Program};
use crate::methods::prelude::*;
use crate::quantity::Decimal;
use crate::stats::search;

const CLAUSE: Clause = MI.at("9.7.5");
/// The steps in which the function must keep its direction.
const GRID: usize = 200;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct OutputKeys {
    /// The nominal output as a formula in `x`, the input. Each reading is then referred to the input through its inverse.
    /// ru: Номинальный выходной сигнал как формула от входной величины `x`. Каждое показание тогда приводится ко входу
    /// по обратной функции.
    nominal: Option<Formula>,
    /// The unit of the readings and of `resolution`, under `nominal`; by default `unit`.
    /// ru: Единица показаний и `resolution`, когда задана функция `nominal`; по умолчанию `unit`.
    output_unit: Option<Located<Unit>>,
    /// The id of the standard that measured the output, or a list of them. Its error over the slope of `nominal` joins Δ₀.
    /// ru: Имя (id) эталона, которым измеряли выходной сигнал, или список имён. Его погрешность, делённая на крутизну
    /// функции `nominal`, входит в Δ₀.
    output_standard: OneOrMany<Located<Text>>,
}

pub struct Output<'a> {
    pub unit: Unit,
    function: Expr,
    /// The function and its slope.
    program: Program,
    span: Span,
    standards: &'a [Located<Text>],
}

impl OutputKeys {
    pub fn standards(&self) -> &[Located<Text>] {
        &self.output_standard
    }

    /// None if the readings are of the measured quantity itself.
    pub fn read(&self, bench: &mut Bench) -> Result<Option<Output<'_>>> {
        let Some(nominal) = &self.nominal else {
            let unit = self.output_unit.as_ref().map(|unit| ("output_unit", unit.span));
            let idle = unit.or(self.output_standard.first().map(|id| ("output_standard", id.span)));
            return idle.map_or(Ok(None), |(key, span)| Err(msg!("nominal-needed", key = key).at(span)));
        };
        bench.reads_output = true;
        let unit = self.output_unit.as_deref().unwrap_or(&bench.unit).clone();
        bench.output_unit = Some(unit.clone());
        let function = nominal.function_of_x(&bench.unit, &unit)?;
        let program = Program::of(&function, "x", 1);
        Ok(Some(Output { unit, function, program, span: nominal.span, standards: &self.output_standard }))
    }
}

impl Output<'_> {
    /// Whether the function only rises, or only falls, between two places.
    fn is_monotonic(&self, [low, high]: [f64; 2]) -> bool {
        let values: Vec<f64> =
            (0..=GRID).map(|step| self.program.at(low + (high - low) * step as f64 / GRID as f64)).collect();
        let steps = || values.windows(2).map(|pair| pair[1] - pair[0]);
        values.iter().all(|value| value.is_finite())
            && (steps().all(|step| step > 0.0) || steps().all(|step| step < 0.0))
    }

    /// Prints the function, and enters its slope and the resolution. `reference` must be on the worksheet.
    pub fn introduce(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let claimed = bench.range.iter().flatten().map(Datum::get);
        let [low, high] = extremes(sheet.column("reference").into_iter().chain(claimed));
        if low < high && !self.is_monotonic([low, high]) || self.function.names().is_empty() {
            return Err(msg!("nominal-not-invertible", low = low, high = high).at(self.span));
        }
        let in_symbols = sheet.symbolic(&self.function.substituted(&|_| Some(Expr::Name("reference".to_owned()))));
        sheet.relation(msg!("q-nominal-function"), math!("f(X_0) = {}", &in_symbols), &["reference"], Clause::OWN);
        sheet.state_briefly(msg!("brief-nominal"), math!("f(X_0) = {}", &in_symbols));
        sheet.notation(term("nominal_inverse", "f^(-1)", PLAIN));

        if !self.standards.is_empty() || bench.common.resolution.is_some() {
            let slopes: Vec<Wide> = sheet.values("reference").into_iter().map(|x| self.program.run(&[x])[1]).collect();
            let slope = term("nominal_slope", "S", &self.unit.per(&bench.unit)).optional();
            sheet.derive(slope, slopes, "frac(dif f, dif X_0)", &["reference"], CLAUSE)?;
        }
        bench.enter_resolution(sheet, "C", &self.unit)?;
        bench.refer_resolution(sheet, "resolution/abs(nominal_slope)", &bench.unit)
    }

    /// The input that gives this output, on the branch that holds `x`.
    fn input(&self, output: &Datum, x: Wide, width: f64) -> Result<Datum> {
        let miss = |shift: f64| (self.program.at(x + shift.into()) - output.value).get();
        // A tiny shift is lost in the digits of the function, and needs no test.
        let is_near =
            |shift: &f64| shift.abs() < 1e-6 * width || self.is_monotonic(extremes([x.get(), x.get() + shift]));
        let shift = if miss(0.0) == 0.0 { Some(0.0) } else { search::root_beyond(&miss, 0.0, 0.0, width) };
        let shift = shift.filter(is_near).ok_or_else(|| msg!("nominal-no-input", y = output.get()).at(output.span))?;

        // It is shown to a tenth of what the output's last digit is worth.
        let value = x + shift.into();
        let step = Decimal::new(1, output.recorded.exponent).get() / self.program.run(&[value.get()])[1].abs();
        let place = if step.is_normal() { Decimal::from_f64(step, 2).magnitude() - 1 } else { -6 };
        Ok(Datum { value, recorded: Decimal::from_f64(value.get(), 15).rounded_to(place.min(-1)), span: output.span })
    }

    /// Enters `referred`, the input for each of the readings that the worksheet has as `outputs`.
    pub fn refer(&self, sheet: &mut Worksheet, points: &Points, outputs: &str, referred: Term) -> Result<()> {
        let [low, high] = points.span();
        let width = Some((high - low).max(low.abs())).filter(|width| *width > 0.0).unwrap_or(1.0);
        let each = sheet.groups(outputs).iter().zip(&points.keys).map(|(readings, key)| match sheet.measured {
            true => all(readings.iter().map(|reading| self.input(reading, key.value, width))),
            false => Ok(readings.clone()),
        });
        let inputs = all(each)?;
        sheet.derive_groups(referred.titled(msg!("q-referred-reading")), inputs, ["nominal_inverse", outputs], CLAUSE);
        Ok(())
    }

    /// Enters `reference_error`: that of the standard at the input, and of the one at the output, if there is one.
    pub fn enter_reference_error(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (unit, whole) = (&bench.unit.clone(), term("reference_error", "Delta_0", &bench.unit).public());
        if self.standards.is_empty() {
            let measured = Requirement::advice(Code::NoStandard, MI.at("8.1"), msg!("need-output-standard"));
            sheet.require(measured, Finding::unmet(msg!("warning-no-output-standard")));
            return bench.standard_error(sheet, whole, Part::Whole, "reference");
        }
        bench.standard_error(sheet, term("input_error", "Delta_X", unit), Part::Whole, "reference")?;
        sheet.compute(term("output_mean", "overline(Y)", &self.unit), "mean(output)", MI.at("9.2.1, (3)"))?;
        let range = bench.range.map(|ends| extremes(ends.map(|end| self.program.at(end.get()))).map(Datum::derived));
        bench.error_of_others(
            sheet,
            self.standards,
            range,
            term("output_error", "Delta_Y", &self.unit),
            "output_mean",
        )?;
        let formula = "input_error + output_error/abs(nominal_slope)";
        sheet.compute(whole.titled(msg!("q-both-standards")), formula, CLAUSE.decided())
    }

    /// For a method whose formulas have no Δ₀: the standards at the output need only be valid.
    pub fn list_standards(&self, bench: &mut Bench) -> Result<()> {
        bench.take_others(self.standards)
    }
}
