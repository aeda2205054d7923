# yaml-language-server: $schema=../../schemas/programme.schema.json
# Приложение И к ОСТ 95 10597-2005: две аттестации, связанные косвенным измерением.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Диоксид урана обогащённый}
characteristics:
  - id: fraction
    title: Массовая доля урана
    method: rm-differential
    unit: "%"
    reference: {value: 84.784, error: 0.016, class: 1}
    data: fraction.csv
  - id: isotope
    title: Условная массовая доля урана-235
    method: rm-differential
    unit: "%"
    reference: {value: 89.979, error: 0.008, class: 1}
    data: isotope.csv
  - id: mass
    title: Масса урана-235
    method: indirect
    unit: г
    model: M * C_U * C_235
    inputs:
      M: {title: Масса диоксида урана, value: 1001.50, unit: г, systematic: 0.04}
      C_U: {from: fraction}
      C_235: {from: isotope}
