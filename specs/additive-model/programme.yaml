# yaml-language-server: $schema=../../schemas/programme.schema.json
# JCGM 101, 9.2.4: one wide uniform input makes the first-order interval too wide.
format: 1
language: en
instrument: {name: Additive model}
rounding: gum
characteristics:
  - id: total
    method: budget
    model: X1 + X2 + X3 + X4
    inputs:
      X1: &narrow {value: 0, limit: 1.7320508}
      X2: *narrow
      X3: *narrow
      X4: {value: 0, limit: 17.320508}
    coverage: {probability: 0.95}
    monte_carlo: {trials: 1000000, seed: 1}
