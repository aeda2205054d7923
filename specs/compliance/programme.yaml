# yaml-language-server: $schema=../../schemas/programme.schema.json
# Соответствие нескольким нормативам сразу (МИ 2453, приложение Б).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Проба продукта}
characteristics:
  - id: caesium
    title: Удельная активность цезия-137
    method: radiation-measurement
    unit: Бк/кг
    value: 37.6
    counts: 400
    basic_error: 20
    note: Данные условные, они придуманы для примера.
  - id: together
    method: compliance
    factors:                  # измеренные в этой программе или заданные числами
      - {from: caesium, norm: 100}
      - {name: Удельная активность стронция-90, unit: Бк/кг, value: 8.1, expanded: 2.4, norm: 40}
