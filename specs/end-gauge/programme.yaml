# yaml-language-server: $schema=../../schemas/programme.schema.json
# The calibration of an end gauge, JCGM 100, H.1.
format: 1
language: en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Metrologist}]
instrument: {name: End gauge of 50 mm}
rounding: gum
characteristics:
  - id: length
    title: Length at 20 °C
    method: budget
    unit: nm
    model: l_s + d + d1 + d2 - l_s*(δ_α*(theta + Delta) + alpha_s*δ_θ)
    inputs:
      l_s: {title: Length of the standard, unit: nm, value: 50000623, u: 25, dof: 18}
      d: {title: Measured difference, unit: nm, value: 215, u: 5.8, dof: 24}
      d1: {title: Random effect of the comparator, unit: nm, value: 0, u: 3.9, dof: 5}
      d2: {title: Systematic effect of the comparator, unit: nm, value: 0, u: 6.7, dof: 8}
      alpha_s: {title: Expansion coefficient, unit: 1/°C, value: 11.5e-6, limit: 2e-6}
      δ_α: {title: Difference of the coefficients, unit: 1/°C, value: 0, limit: 1e-6, dof: 50}
      theta: {title: Mean temperature less 20 °C, unit: °C, value: -0.1, u: 0.2}
      Delta: {title: Cycle of the temperature, unit: °C, value: 0, limit: 0.5, distribution: arcsine}
      δ_θ: {title: Difference of the temperatures, unit: °C, value: 0, limit: 0.05, dof: 2}
    coverage: {probability: 0.99}
