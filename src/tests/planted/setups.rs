//! A programme for each way in which a method judges. The limit is 1 wherever it can be.

use super::Fault::{self, Scatter, Shift, Strokes};
use super::{Instrument, Setup};
use crate::tests::Trial;

const ANY: &[Fault] = &[Shift, Scatter, Strokes];

pub const SETUPS: &[Setup] =
    &[
        // At checkpoints.
        Setup {
            faults: ANY,
            trial: |own| {
                Trial::of("method: error, standard: s, limits: {error: {absolute: 1}}")
                    .with(own.points("reference", |x, error| x + error))
            },
        },
        Setup {
            faults: ANY,
            trial: |own| {
                Trial::of("method: error, standard: s, random: negligible, limits: {error: {absolute: 1}}")
                    .with(own.points("reference", |x, error| x + error))
            },
        },
        Setup {
            faults: &[Shift, Scatter],
            trial: |own| {
                Trial::of("method: error, standard: s, limits: {systematic: {absolute: 1}, sd: {absolute: 1}}")
                    .with(own.points("reference", |x, error| x + error))
            },
        },
        Setup {
            faults: &[Strokes],
            trial: |own| {
                Trial::of("method: variation, limits: {variation: {absolute: 1}}")
                    .with(own.points("reference", |x, error| x + error))
            },
        },
        Setup {
            faults: ANY,
            trial: |own| {
                Trial::of(
                    "method: transfer, standard: s, output_unit: mA, model: linear, \
                 limits: {error: {absolute: 1}}",
                )
                .with(own.points("reference", |x, error| 4.0 + 0.16 * (x + error)))
            },
        },
        Setup {
            faults: ANY,
            trial: |own| {
                Trial::of(
                    "method: transfer, standard: s, output_unit: mA, model: linear, nominal: 4 + 0.16*x, \
                 model_known: true, limits: {error: {absolute: 1}}",
                )
                .with(own.points("reference", |x, error| 4.0 + 0.16 * (x + error)))
            },
        },
        Setup {
            faults: ANY,
            trial: |own| {
                Trial::of(
                    "method: transfer, standard: s, output_unit: mA, model: linear, nominal: 4 + 0.16*x, \
                 nodes: [5, 95], resolution: 0.001, limits: {error: {absolute: 1}}",
                )
                .with(own.points("reference", |x, error| 4.0 + 0.16 * (x + error)))
            },
        },
        Setup {
            faults: &[Shift, Scatter],
            trial: |own| {
                Trial::of(
                    "method: transfer, standard: s, output_unit: mA, model: linear, nominal: 4 + 0.16*x, \
                 model_known: true, limits: {systematic: {absolute: 1}, sd: {absolute: 1}}",
                )
                .with(own.points("reference", |x, error| 4.0 + 0.16 * (x + error)))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(
                    "method: error-model, standard: s, systematic_model: linear, \
                 limits: {systematic: {absolute: 1}}",
                )
                .with(own.points("reference", |x, error| x + error))
            },
        },
        Setup {
            faults: &[Scatter],
            trial: |own| {
                Trial::of("method: error-model, standard: s, sd_model: linear, limits: {sd: {absolute: 0.7}}")
                    .with(own.points("reference", |x, error| x + error))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of("method: radiation-error, standard: s, limits: {systematic: {relative: 10}}")
                    .with(own.points("reference", |x, error| x * (1.0 + error / 10.0)))
            },
        },
        Setup {
            faults: &[Scatter],
            trial: |own| {
                Trial::of("method: radiation-error, standard: s, limits: {sd: {relative: 7}}")
                    .with(own.points("reference", |x, error| x * (1.0 + error / 10.0)))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(
                    "method: influence, quantity: {name: T, normal: 50}, model_known: true, \
                 limits: {additional: {absolute: 1}}",
                )
                .with(own.points("influence", |_, error| 100.0 + error))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(
                    "method: influence, quantity: {name: T, normal: 50}, model_known: true, nominal: x/10, \
                 limits: {deviation: {absolute: 1}}",
                )
                .with(own.points("influence", |x, error| x / 10.0 + error))
            },
        },
        Setup {
            faults: &[Scatter],
            trial: |own| {
                Trial::of(
                    "method: influence, quantity: {name: T, normal: 50}, of: sd, model_known: true, \
                 limits: {additional: {absolute: 0.5}}",
                )
                .with(own.points("influence", |_, error| 100.0 + error))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(
                    "method: response, quantity: {name: T, normal: 50}, model: linear, model_known: true, \
                 limits: {response: {relative: 1}}",
                )
                .with(own.points("influence", |_, error| 100.0 + error))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(
                    "method: response, quantity: {name: T, normal: 50}, model: none, \
                 limits: {response: {relative: 1}}",
                )
                .with(own.points("influence", |_, error| 100.0 + error))
            },
        },
        Setup {
            faults: &[Shift, Scatter],
            trial: |own| {
                Trial::of("method: multivalued, standard: s, limits: {error: {absolute: 1}}")
                    .with(own.points("nominal", |x, error| x + error))
            },
        },
        // Each step keeps the limit; three together may not.
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(
                    "method: multivalued, scheme: elementwise, standard: s, \
                 limits: {error: {absolute: 1}}",
                )
                .with(format!(
                    "decade,nominal,reading\na,1,{}\nb,10,{}\nc,100,{}\n",
                    1.0 + own.error() / 3.2,
                    10.0 + own.error() / 3.2,
                    100.0 + own.error() / 3.2
                ))
            },
        },
        // A single value against its nominal one.
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of("method: direct, standard: s, nominal: 10, limits: {error: {absolute: 1}}")
                    .with(own.series("reading", |error| format!("{:.5}", 10.0 + error)))
            },
        },
        Setup {
            faults: &[Scatter],
            trial: |own| {
                Trial::of(
                    "method: direct, standard: s, distributed: true, \
                 limits: {inhomogeneity: {absolute: 1}}",
                )
                .with(own.series("reading", |error| format!("{:.5}", 10.0 + error)))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: indirect, model: 2*a, inputs: {{a: {{value: {:.5}, sd: 0.02, dof: 9, \
                 systematic: 0.01}}}}, nominal: 20, limits: {{error: {{absolute: 1}}}}",
                    10.0 + own.error() / 2.0
                ))
            },
        },
        Setup { faults: &[Shift], trial: |own| compared("measure-difference", own) },
        Setup { faults: &[Shift], trial: |own| compared("measure-ratio", own) },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: measure-null, reference: {{value: {:.5}, error: 0.05}}, threshold_sd: 0.02, \
                 nominal: 100, limits: {{error: {{absolute: 1}}}}",
                    100.0 + own.error()
                ))
            },
        },
        Setup { faults: &[Shift], trial: |own| compared("rm-differential", own) },
        Setup { faults: &[Shift], trial: |own| compared("rm-proportion", own) },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(
                    "method: rm-bracketing, lower: {value: 100, error: 0.05}, upper: {value: 120, \
                 error: 0.05}, nominal: 110, limits: {error: {absolute: 1}}",
                )
                .with(own.series("lower,candidate,upper", |error| format!("100,{:.5},120", 110.0 + error)))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: rm-calibration, model: linear, common_error: {{absolute: 0.05}}, \
                 candidates: [{{name: A, mean: {:.5}, sd_mean: 0.02, n: 20}}], nominal: 40, \
                 limits: {{error: {{absolute: 1}}}}",
                    80.0 + 2.0 * own.error()
                ))
                .with("x,y,sd_y\n10,20.01,0.02\n30,59.98,0.02\n50,100.01,0.02\n70,140,0.02\n90,179.99,0.02\n")
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: rm-traceability, measured: {{value: {:.5}, error: 0.1, n: 20}}, \
                 certificate: {{value: 50, error: 1}}",
                    50.0 + own.error()
                ))
            },
        },
        // A bias is significant against the scatter, so a sound method has none at all.
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of("method: bias-proportional, addition: {value: 8, sd: 0.001}").with(
                    own.series("plain,spiked", |error| {
                        format!("{:.5},{:.5}", 10.0 + error, 18.0 + error + own.size_of(Shift))
                    }),
                )
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of("method: bias-constant, portions: [1, 2]").with(own.series("small,large", |error| {
                    format!("{:.5},{:.5}", 10.0 + error, 10.0 + error + own.size_of(Shift))
                }))
            },
        },
        // Errors that are calculated.
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: channel, checkpoints: [10], components: [{{name: A, \
                 error: {{absolute: {:.5}}}, gain: 4}}, {{name: B, error: {{absolute: 0.1}}}}], \
                 limits: {{error: {{absolute: 1}}}}",
                    4.0 * own.error().abs()
                ))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: operating-moments, systematic: {{limit: 0.1}}, influences: [{{name: T, \
                 normal: 20, range: [29, 31], systematic: {:.5}*x}}], coverage: {{probability: 0.95}}, \
                 limits: {{error: {{absolute: 1}}}}",
                    own.error() / 10.0
                ))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: operating-worst-case, basic_error: 0.1, influences: [{{name: T, normal: 20, \
                 range: [10, 40], change: {:.5}, per: 10}}], limits: {{error: {{absolute: 1}}}}",
                    own.error().abs() / 2.0
                ))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                let item = |name: &str, mean: f64| {
                    own.scatter(false).map(|noise| format!("{name},{:.5}\n", mean + noise)).collect::<String>()
                };
                Trial::of("method: homogeneity, limits: {inhomogeneity: {absolute: 1}}").with(format!(
                    "item,reading\n{}{}{}",
                    item("a", 10.0 - own.error()),
                    item("b", 10.0),
                    item("c", 10.0 + own.error())
                ))
            },
        },
        // Intervals, and checks of the programme's own.
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: budget, model: a + b, inputs: {{a: {{value: {:.5}, u: 0.05}}, b: {{value: 0, \
                 limit: 0.1}}}}, tolerance: {{min: 9, max: 11}}",
                    10.0 + own.error()
                ))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: radiation-measurement, value: {:.5}, counts: 10000, basic_error: 10, norm: 1",
                    own.error().abs()
                ))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: compliance, factors: [{{name: A, value: {:.5}, expanded: 1, norm: 10}}, \
                 {{name: B, value: 1, expanded: 1, norm: 100}}]",
                    10.0 * own.error().abs()
                ))
            },
        },
        Setup {
            faults: ANY,
            trial: |own| {
                Trial::of("method: formula, columns: {e: reading - reference}, checks: {Error: abs(e) <= 1}")
                    .with(own.points("reference", |x, error| x + error))
            },
        },
        Setup {
            faults: &[Shift],
            trial: |own| {
                Trial::of(format!(
                    "method: inspection, items: [{{name: A, passed: true}}, {{name: B, passed: {}}}]",
                    own.fault.is_none()
                ))
            },
        },
    ];

/// A candidate of 110 beside a reference of 100.
fn compared(method: &str, own: &Instrument) -> Trial {
    let keys = "reference: {value: 100, error: 0.05}, nominal: 110, limits: {error: {absolute: 1}}";
    Trial::of(format!("method: {method}, {keys}"))
        .with(own.series("reference,candidate", |error| format!("100,{:.5}", 110.0 + error)))
}
