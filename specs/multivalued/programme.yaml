# yaml-language-server: $schema=../../schemas/programme.schema.json
# Многозначная мера (МИ 3592-2017, 11.6).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Магазин сопротивлений}
standards:
  - {id: ohmmeter, name: Омметр эталонный, error: {relative: 0.005}}
characteristics:
  - id: decades
    method: multivalued
    scheme: elementwise       # ещё и худшие сочетания декад; complete — только измеренные значения
    unit: Ом
    standard: ohmmeter
    data: decades.csv
    note: Данные условные, они придуманы для примера.
    limits:
      error: {relative: 0.05}
