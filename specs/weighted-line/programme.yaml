# yaml-language-server: $schema=../../schemas/programme.schema.json
# A straight line with known weights, and its inverse: the first example of ISO/TS 28037.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: Measuring system}
rounding: gum
characteristics:
  - id: line
    title: Calibration line
    method: fit
    model: linear
    covariance: unscaled
    model_known: true
    data: readings.csv
    invert: [{y: 10.5, u: 0.5}]
