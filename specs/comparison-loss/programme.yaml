# yaml-language-server: $schema=../../schemas/programme.schema.json
# The comparison loss of a power meter, JCGM 101, 9.4. The first order gives no uncertainty at all.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: Microwave power meter}
rounding: gum
characteristics:
  - id: loss
    title: Comparison loss
    method: budget
    model: X1^2 + X2^2
    inputs:
      X1: {title: Real part of the reflection coefficient, value: 0, u: 0.005}
      X2: {title: Its imaginary part, value: 0, u: 0.005}
    coverage: {probability: 0.95, by: monte-carlo}
