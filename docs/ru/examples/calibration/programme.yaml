# Учебный пример: показания вымышлены.
format: 1
document: calibration
protocol: {number: 6/2026, date: 12.03.2026, signatures: [{role: Метролог}]}
laboratory: {name: Калибровочная лаборатория (учебный пример)}
instrument: {name: Термометр цифровой, samples: ["0412"]}
rounding: gum
characteristics:
  - id: error
    title: Погрешность измерения температуры
    method: budget
    unit: °C
    data: readings.xlsx
    by: [Точка]
    model: t - t_0 + δ_0 + δ_1 + δ_2
    inputs:
      t_0: {title: Эталон, column: Эталон}
      t: {title: Показание, column: Показание}
      δ_0: {title: Калибровка эталона, unit: °C, value: 0, expanded: 0.02, k: 2}
      δ_1: {title: Неоднородность термостата, unit: °C, value: 0, limit: 0.03}
      δ_2: {title: Разрешение, unit: °C, value: 0, limit: 0.005}
    coverage: {probability: 0.95}
    note: Показания вымышлены.
