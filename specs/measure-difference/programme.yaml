# yaml-language-server: $schema=../../schemas/programme.schema.json
# Сличение мер дифференциальным методом (МИ 3592-2017, 11.4).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Мера сопротивления}
characteristics:
  - id: resistance
    method: measure-difference
    unit: Ом
    reference: {value: 10000.05, error: 0.01}
    proportional_sd: 0.2 %    # СКО пропорциональной погрешности компаратора
    data: pairs.csv           # пара показаний в строке или один столбец «Разность»
    nominal: 10 кОм
    note: Данные условные, они придуманы для примера.
    limits:
      error: {relative: 0.01}
