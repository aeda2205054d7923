# yaml-language-server: $schema=../../schemas/programme.schema.json
# A hand-held multimeter at 100 V, EA-4/02, S9. One uniform input rules, so k is well under 2.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: Digital multimeter}
rounding: gum
characteristics:
  - id: error
    title: Error of indication at 100 V
    method: budget
    unit: V
    model: V_X - V_S + δV_X - δV_S
    inputs:
      V_X: {title: Indication, value: 100.1 V}
      V_S: {title: Calibrator, unit: V, value: 100, expanded: 0.002, k: 2}
      δV_X: {title: Resolution, unit: V, value: 0, limit: 0.05}
      δV_S: {title: Specification of the calibrator, unit: V, value: 0, limit: 0.011}
    coverage: {probability: 0.95, by: monte-carlo}
