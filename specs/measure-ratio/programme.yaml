# yaml-language-server: $schema=../../schemas/programme.schema.json
# Сличение мер методом пропорции (МИ 3592-2017, 11.5).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Мера сопротивления}
characteristics:
  - id: resistance
    method: measure-ratio
    unit: Ом
    reference: {value: 10000.05, error: 0.01}
    constant_sd: 0.05         # СКО постоянной погрешности компаратора
    data: pairs.csv
    note: Данные условные, они придуманы для примера.
