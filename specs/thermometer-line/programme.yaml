# yaml-language-server: $schema=../../schemas/programme.schema.json
# The correction of a thermometer from its calibration line, JCGM 100, H.3.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: Thermometer}
rounding: gum
characteristics:
  - id: line
    title: Calibration line
    method: fit
    unit: °C
    x_unit: °C
    model: a1 + a2*(x - 20)
    data: readings.csv
  - id: correction
    title: Correction at 30 °C
    method: budget
    unit: °C
    model: a + b*dt
    inputs: {a: {from: line.a1}, b: {from: line.a2}, dt: {value: 10 °C}}
    coverage: {probability: 0.95}
