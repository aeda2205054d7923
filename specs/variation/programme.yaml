# yaml-language-server: $schema=../../schemas/programme.schema.json
# Вариация показаний (МИ 3592-2017, 9.3.3).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Манометр}
characteristics:
  - id: hysteresis
    method: variation
    unit: МПа
    range: [0, 10]
    checkpoints: recommended
    readings: 4               # в каждой точке, на оба хода вместе
    data: strokes.csv         # в столбце «Ход» пишут «прямой» или «обратный»
    note: Данные условные, они придуманы для примера.
    limits:
      variation: {reduced: 0.25}
