# yaml-language-server: $schema=../../schemas/programme.schema.json
# A result just over a threshold, with nine degrees of freedom, JCGM 106, 8.3.3.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: Screening sample}
rounding: gum
characteristics:
  - id: content
    title: Mass concentration
    method: budget
    unit: µg/L
    model: c
    inputs:
      c: {title: Measured concentration, unit: µg/L, value: 2.37, u: 0.2, dof: 9}
    coverage: {probability: 0.95}
    tolerance: {max: 2}
