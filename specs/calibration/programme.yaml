# yaml-language-server: $schema=../../schemas/programme.schema.json
# Калибровка в нескольких точках: бюджет в каждой точке и одна таблица результатов.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Метролог}]
instrument: {name: Термометр цифровой, samples: ["0412"]}
document: calibration
rounding: gum
characteristics:
  - id: error
    title: Погрешность измерения температуры
    method: budget
    unit: °C
    data: readings.csv
    by: [Точка]
    model: t - t_0 + δ_0 + δ_т + δ_р
    inputs:
      t_0: {title: Эталон, column: Эталон}
      t: {title: Показание, column: Показание}
      δ_0: {title: Калибровка эталона, unit: °C, value: 0, expanded: 0.02, k: 2}
      δ_т: {title: Неоднородность термостата, unit: °C, value: 0, limit: 0.03}
      δ_р: {title: Разрешение, unit: °C, value: 0, limit: 0.005}
    coverage: {probability: 0.95}
    tolerance: {limit: 0.3 + 0.002*abs(t_0)}
    note: Данные условные, они придуманы для примера.
