# yaml-language-server: $schema=../../schemas/programme.schema.json
# Погрешность, вид зависимости которой известен заранее (МИ 3592-2017, 13.2 и 13.3).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Расходомер}
standards:
  - {id: rig, name: Установка поверочная, error: {relative: 0.1}}
characteristics:
  - id: flow
    method: error-model
    unit: л/мин
    standard: rig
    systematic_model: linear  # модель систематической погрешности
    sd_model: linear          # модель СКО
    readings: 20
    data: {file: flow.csv, layout: rows}
    note: Данные условные, они придуманы для примера.
    limits:
      systematic: {absolute: 0.15 + 0.005*x}
      sd: {absolute: 0.2 + 0.004*x}
