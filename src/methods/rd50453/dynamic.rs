//! The variance of the dynamic error of a linear analogue instrument (3.1.3).

use super::stability;
use crate::formula::{Expr, Piece, Program, Typesetter};
use crate::methods::prelude::*;
use crate::quantity::{Decimal, compare};
use crate::stats::fourier::Transform;
use crate::stats::quadrature::{self, Failure};
use num_complex::Complex64;
use std::cell::Cell;
use std::f64::consts::PI;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Dynamic {
    /// The transfer function, in `s` (1/s).
    /// ru: Передаточная функция: формула от `s` (1/с).
    transfer: Option<Formula>,
    /// The impulse response, in `t` (s).
    /// ru: Импульсная характеристика: формула от `t` (с).
    impulse_response: Option<Formula>,
    /// The step response, in `t` (s).
    /// ru: Переходная характеристика: формула от `t` (с).
    step_response: Option<Formula>,
    /// The two-sided spectral density of the signal, in `w` (rad/s).
    /// ru: Двусторонняя спектральная плотность сигнала: формула от `w` (рад/с).
    spectrum: Option<Formula>,
    /// The autocorrelation function of the signal, in `t` (s).
    /// ru: Автокорреляционная функция сигнала: формула от `t` (с).
    autocorrelation: Option<Formula>,
    /// The normal frequency ω₀: in rad/s, or with its unit in Hz. 0 by default.
    /// ru: Нормальное значение частоты ω₀: в рад/с или, с указанием единицы, в Гц. По умолчанию 0.
    normal_frequency: Option<Number>,
    /// Where the other errors are stated, if the gain |G(ω₀)| is not 1 (2.4). At the `input`, the dynamic error is divided by it.
    /// ru: Ко входу или к выходу отнесены остальные погрешности, если коэффициент передачи |G(ω₀)| не равен 1 (2.4).
    /// При `input` (ко входу) динамическую погрешность делят на него.
    referred_to: Option<Side>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "ReferredTo")]
enum Side {
    Input,
    Output,
}

/// A gain that is this near to 1 leaves the input and the output alike.
const UNITY_WITHIN: f64 = 0.05;

pub fn refusal(failure: Failure) -> Message {
    match failure {
        Failure::Undefined(at) => msg!("integrand-undefined", at = at),
        Failure::Diverges => msg!("integral-diverges"),
        Failure::Rough => msg!("integral-rough"),
    }
}

/// Enters `normal_frequency` in rad/s, and returns it.
pub fn enter_normal_frequency(sheet: &mut Worksheet, written: &Option<Number>) -> Result<f64> {
    let unit = Unit::named(&sheet.text(&msg!("unit-radian-per-second")));
    let own = written.as_ref().and_then(|number| number.quantity.unit.as_ref());
    let frequency = match own.filter(|own| !own.converts_to(&unit)) {
        Some(own) if own.text().ends_with("Гц") || own.text().ends_with("Hz") => {
            let cyclic = Number::bound_or_zero(written, &Unit::named("Hz"))?;
            Datum { span: cyclic.span, ..Datum::derived(2.0 * PI * cyclic.get()) }
        }
        // ω in 1/s is the same as in rad/s.
        Some(_) => Number::bound_or_zero(written, &Unit::named("1/s"))?,
        None => Number::bound_or_zero(written, &unit)?,
    };
    sheet.given(term("normal_frequency", "omega_0", &unit), frequency);
    Ok(frequency.get())
}

/// Names the variables and functions of a dynamic calculation for its legends.
pub fn enter_notation(sheet: &mut Worksheet) {
    let [seconds, angular] =
        [msg!("unit-second"), msg!("unit-radian-per-second")].map(|unit| Unit::named(&sheet.text(&unit)));
    for (name, symbol, unit, title) in [
        ("s", "s", &seconds.power(-1.0), msg!("q-complex-frequency")),
        ("t", "t", &seconds, msg!("q-elapsed-time")),
        ("w", "omega", &angular, msg!("q-angular-frequency")),
        ("imaginary", "j", PLAIN, msg!("q-imaginary-unit")),
        ("transfer", "G", PLAIN, msg!("q-frequency-response")),
        ("impulse", "g", PLAIN, msg!("q-impulse-response")),
        ("step", "h", PLAIN, msg!("q-step-response")),
        ("spectrum", "S", PLAIN, msg!("q-spectrum")),
        ("correlation", "R", PLAIN, msg!("q-autocorrelation")),
        ("amplitude", "A", PLAIN, msg!("q-amplitude")),
    ] {
        sheet.notation(term(name, symbol, unit).titled(title));
    }
}

/// Typesets a function of one variable as the programme gives it, and compiles it.
pub fn state(
    sheet: &mut Worksheet,
    title: Message,
    symbol: &'static str,
    formula: &Formula,
    variable: &str,
) -> Result<Program> {
    let tree = &formula.in_terms_of(&[variable])?;
    let omega = |node: &Expr| (*node == Expr::Name("w".into())).then(|| Piece::atom("omega"));
    let typeset = Typesetter { language: sheet.language(), leaf: &omega }.piece(tree).math;
    sheet.relation(title, math!("{} = {}", symbol, typeset), &[variable], Clause::OWN);
    Ok(Program::of(tree, variable, 0))
}

type Response = Box<dyn Fn(f64) -> Complex64>;

/// A spectral density, and the variance of the signal if that is known.
type Signal = (Box<dyn Fn(f64) -> f64>, Option<f64>);

/// Long after any transient.
const LATE: f64 = 1e12;

/// The frequencies that a formula's own numbers may name: as they are, squared, or in hertz.
fn mark_constants(formula: &Expr, marks: &mut Vec<f64>) {
    if !formula.names().is_empty() {
        formula.children().into_iter().for_each(|child| mark_constants(child, marks));
    } else if marks.len() < 90 {
        let value = formula.at(Wide::ZERO).get().abs();
        marks.extend([value, value.sqrt(), 2.0 * PI * value]);
    }
}

/// A response in time that does not die away is refused by its transform. A transfer function must be looked into.
fn require_stable(sheet: &mut Worksheet, transfer: &Formula) {
    let short = |part: f64, pole: Complex64| {
        if part.abs() < 1e-6 * pole.l1_norm() { 0.0 } else { Decimal::from_f64(part, 3).get() }
    };
    let finding = stability::unstable_pole(&transfer.tree).map_or(Finding::Met, |pole| {
        Finding::Unmet(
            msg!("warning-unstable", real = short(pole.re, pole), imaginary = short(pole.im.abs(), pole)),
            transfer.span,
        )
    });
    sheet.require(Requirement::essential(Code::Unstable, RD.at("3.1.3"), msg!("need-stable")), finding);
}

impl Dynamic {
    /// G(jω).
    fn response(&self, sheet: &mut Worksheet) -> Result<Response> {
        let derived = |sheet: &mut Worksheet, math: &'static str, of, place| {
            sheet.relation(
                msg!("q-frequency-response"),
                math!("G(j omega) = {}", math),
                &[of, "t", "w", "imaginary"],
                RD.at(place),
            )
        };
        match (&self.transfer, &self.impulse_response, &self.step_response) {
            (Some(transfer), None, None) => {
                let program = state(sheet, msg!("q-transfer-function"), "G(s)", transfer, "s")?;
                require_stable(sheet, transfer);
                Ok(Box::new(move |w| program.at(Complex64::new(0.0, w))))
            }
            (None, Some(impulse), None) => {
                let program = state(sheet, msg!("q-impulse-response"), "g(t)", impulse, "t")?;
                derived(sheet, "integral_0^infinity g(t) e^(-j omega t) dif t", "impulse", "(13)");
                let transform =
                    Transform::new(&|t| program.at(t)).map_err(|failure| refusal(failure).at(impulse.span))?;
                Ok(Box::new(move |w| transform.at(w)))
            }
            (None, None, Some(step)) => {
                let program = state(sheet, msg!("q-step-response"), "h(t)", step, "t")?;
                derived(sheet, "j omega integral_0^infinity h(t) e^(-j omega t) dif t", "step", "(14)");
                // The integral exists only as a limit, which is the settled value plus the transform of the rest.
                let settled: f64 = program.at(LATE);
                let transform =
                    Transform::new(&|t| program.at(t) - settled).map_err(|failure| refusal(failure).at(step.span))?;
                Ok(Box::new(move |w| settled + Complex64::new(0.0, w) * transform.at(w)))
            }
            _ => Err(msg!("one-of", keys = vec!["transfer", "impulse_response", "step_response"]).into()),
        }
    }

    fn signal(&self, sheet: &mut Worksheet) -> Result<Signal> {
        match (&self.spectrum, &self.autocorrelation) {
            (Some(spectrum), None) => {
                let program = state(sheet, msg!("q-spectrum"), "S(omega)", spectrum, "w")?;
                Ok((Box::new(move |w| program.at(w)), None))
            }
            (None, Some(correlation)) => {
                let program = state(sheet, msg!("q-autocorrelation"), "R(t)", correlation, "t")?;
                let math = "S(omega) = frac(1, 2 pi) integral_(-infinity)^infinity R(t) e^(-j omega t) dif t";
                sheet.relation(msg!("q-spectrum"), math, &["correlation", "t", "w", "imaginary"], RD.at("(12)"));
                let transform =
                    Transform::new(&|t| program.at(t)).map_err(|failure| refusal(failure).at(correlation.span))?;
                let at_zero =
                    [0.0, 1e-100].into_iter().map(|t| program.at(t)).find(|variance: &f64| variance.is_finite());
                Ok((Box::new(move |w| transform.at(w).re / PI), at_zero))
            }
            _ => Err(msg!("one-of", keys = vec!["spectrum", "autocorrelation"]).into()),
        }
    }

    /// Enters the variance of the dynamic error, where the other errors are stated.
    pub fn enter(&self, bench: &Bench, sheet: &mut Worksheet, variance: Term) -> Result<()> {
        sheet.heading(msg!("heading-dynamic"));
        sheet.assume(RD.at("3.1.3"), msg!("need-linear-instrument"));
        let analogue = Requirement::advice(Code::DigitalDynamic, RD.at("3.1.3"), msg!("need-analogue"));
        sheet.require(analogue, Finding::unmet_if(bench.head.instrument.digital, msg!("warning-digital-dynamic")));

        let at_input = self.referred_to == Some(Side::Input);
        let at_output = term("output_variance", "D'_d", variance.unit());
        let gain = self.integrate(sheet, if at_input { at_output } else { variance.clone() })?;
        let referred = Requirement::essential(Code::NotReferred, RD.at("2.4"), msg!("need-referred"));
        let in_doubt = self.referred_to.is_none() && compare((gain - 1.0).abs(), UNITY_WITHIN).is_gt();
        sheet.require(
            referred,
            Finding::unmet_if(in_doubt, msg!("warning-not-referred", gain = Decimal::significant(gain, 3).get())),
        );
        if self.referred_to == Some(Side::Output) {
            sheet.note(msg!("dynamic-at-output"));
        }
        if !at_input {
            return Ok(());
        }
        let uses = ["transfer", "imaginary", "normal_frequency"];
        sheet.derive(term("normal_gain", "G_0", PLAIN), gain, "abs(G(j omega_0))", &uses, RD.at("2.4"))?;
        sheet.compute(variance, "output_variance/normal_gain^2", RD.at("2.4"))
    }

    /// Enters the variance (11) at the output, good to 1e-4 or an error, and returns |G(jω₀)|.
    fn integrate(&self, sheet: &mut Worksheet, variance: Term) -> Result<f64> {
        enter_notation(sheet);
        let (response, (density, total)) = both(self.response(sheet), self.signal(sheet))?;
        let normal_frequency = enter_normal_frequency(sheet, &self.normal_frequency)?;
        let mut normal = response(normal_frequency);
        // An averaging filter is 0/0 at zero, and has a limit there.
        if !normal.is_finite() && normal_frequency == 0.0 && (response(1e-40) - response(1e-30)).norm_sqr() < 1e-24 {
            normal = response(1e-40);
        }
        if !normal.is_finite() {
            return Err(msg!("integrand-undefined", at = normal_frequency).into());
        }
        // A transform's rounding is no sign of divergence, nor of a negative density.
        let floor = 1e-13 * total.unwrap_or(0.0).abs() * normal.norm_sqr().max(1.0);
        let mut marks = Vec::new();
        self.spectrum.iter().chain(&self.autocorrelation).for_each(|signal| mark_constants(&signal.tree, &mut marks));
        let negative = Cell::new(None);
        let integrand = |w: f64| {
            let density = density(w);
            if density * w < -1e-7 * total.unwrap_or(0.0).abs() {
                negative.set(negative.get().or(Some(w)));
            }
            if density == 0.0 { 0.0 } else { 2.0 * (response(w) - normal).norm_sqr() * density }
        };
        let integral = quadrature::to_infinity(&integrand, floor, &marks);
        if let Some(w) = negative.get() {
            return Err(msg!("spectrum-negative", w = w).into());
        }
        let integral = integral.map_err(refusal)?;
        if let Some(total) = total {
            // A narrow line that the quadrature stepped over would be missing from the signal's variance too.
            let found = quadrature::to_infinity(&|w| 2.0 * density(w), floor, &marks).map_err(refusal)?.value;
            if (found - total).abs() > 1e-4 * total.abs() {
                return Err(refusal(Failure::Rough).into());
            }
        }
        let (unit, math) =
            (variance.unit().clone(), "2 integral_0^infinity abs(G(j omega) - G(j omega_0))^2 S(omega) dif omega");
        sheet.derive(
            variance,
            integral.value.max(0.0),
            math,
            &["transfer", "spectrum", "imaginary", "w", "normal_frequency"],
            RD.at("3.1.3, (11)"),
        )?;
        let error = Decimal::from_f64(integral.error.max(floor), 2).get();
        sheet.found(term("quadrature_error", "delta D", &unit), error, &[], Clause::OWN);
        Ok(normal.norm_sqr().sqrt())
    }
}
