# yaml-language-server: $schema=../../schemas/programme.schema.json
# A gauge block, EA-4/02, S4. A product of two inputs that are both zero needs the second order.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: Gauge block of 50 mm}
rounding: gum
characteristics:
  - id: length
    title: Length at 20 °C
    method: budget
    unit: nm
    order: 2
    model: l_S + δl_D + δl + δl_C - L*(alpha*δt + δ_α*theta) - δl_V
    inputs:
      l_S: {title: Length of the standard, unit: nm, value: 50000020, u: 15}
      δl_D: {title: Drift of the standard, unit: nm, value: 0, limit: 30, distribution: triangular}
      δl: {title: Measured difference, unit: nm, value: -94, u: 5.367}
      δl_C: {title: Comparator, unit: nm, value: 0, limit: 32}
      L: {title: Nominal length, value: 50 mm}
      alpha: {title: Expansion coefficient, unit: 1/K, value: 11.5e-6}
      δt: {title: Difference of the temperatures, unit: K, value: 0, limit: 0.05}
      δ_α: {title: Difference of the coefficients, unit: 1/K, value: 0, limit: 2e-6, distribution: triangular}
      theta: {title: Mean temperature less 20 °C, unit: K, value: 0, limit: 0.5}
      δl_V: {title: Contact off the centre, unit: nm, value: 0, limit: 6.7}
