# yaml-language-server: $schema=../../schemas/programme.schema.json
# Измерение при радиационном контроле (МИ 2453, приложения А и Б).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Помещение}
characteristics:
  - id: dose_rate
    title: Мощность амбиентного эквивалента дозы
    method: radiation-measurement
    unit: мкЗв/ч
    data: rate.csv            # или одно значение value и число отсчётов counts
    basic_error: 15           # все погрешности — в процентах
    additional_errors: [5, 10]
    interpretation: 4
    norm: 0.3                 # наибольшее допускаемое значение; наименьшее — {min: ...}
    note: Данные условные, они придуманы для примера.
