# yaml-language-server: $schema=../../schemas/programme.schema.json
# Resistance and reactance from simultaneous readings, JCGM 100, H.2. The impedance follows from the two.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: Circuit element}
rounding: gum
characteristics:
  - &measured
    id: resistance
    title: Resistance
    method: budget
    unit: Ohm
    model: V/I*cos(phi)
    data: readings.csv
    inputs: {V: {column: V, unit: V}, I: {column: I, unit: mA}, phi: {column: phi, unit: rad}}
    correlations: readings
    coverage: {probability: 0.95}
  - {<<: *measured, id: reactance, title: Reactance, model: V/I*sin(phi)}
  - id: impedance
    title: Impedance
    method: budget
    unit: Ohm
    model: sqrt(R^2 + X^2)
    inputs: {R: {from: resistance}, X: {from: reactance}}
    coverage: {probability: 0.95}
