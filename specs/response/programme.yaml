# yaml-language-server: $schema=../../schemas/programme.schema.json
# Энергетическая зависимость и анизотропия (МИ 3592-2017, 13.7).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Дозиметр}
characteristics:
  - id: angle
    title: Анизотропия
    method: response
    unit: мкЗв/ч
    quantity: {name: Угол поворота, unit: °, normal: 0}
    model: anisotropy         # model: none сравнивает с пределом сами точки
    data: {file: angle.csv, layout: rows}
    note: Данные условные, они придуманы для примера.
    limits:
      response: {relative: 20}
  - id: energy
    title: Энергетическая зависимость
    method: response
    unit: мкЗв/ч
    quantity: {name: Энергия, unit: МэВ, normal: 0.662}
    model: energy             # или log-polynomial с degree и knots
    data: {file: energy.csv, layout: rows}
    note: Данные условные, они придуманы для примера.
    limits:
      response: {relative: [-25, 40]}
