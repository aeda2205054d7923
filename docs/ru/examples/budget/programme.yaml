# Учебный пример: показания вымышлены.
format: 1
protocol: {number: 5/2026, date: 12.03.2026, signatures: [{role: Метролог}]}
laboratory: {name: Испытательная лаборатория (учебный пример)}
instrument: {name: Резистор}
rounding: gum
characteristics:
  - id: resistance
    title: Сопротивление
    method: budget
    unit: Ом
    model: (V + δ) / I
    inputs:
      V: {title: Напряжение, unit: В, readings: [1.0012, 1.0015, 1.0009, 1.0013, 1.0011]}
      δ: {title: Погрешность вольтметра, unit: мВ, value: 0, limit: 0.5}
      I: {title: Ток, unit: мА, value: 10, expanded: 0.004, k: 2}
    coverage: {probability: 0.95}
    tolerance: {min: 99.5, max: 100.5}
    note: Показания вымышлены.
