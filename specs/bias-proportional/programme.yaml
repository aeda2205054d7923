# yaml-language-server: $schema=../../schemas/programme.schema.json
# Проверка методики сравнения методом добавок (ОСТ 95 10597-2005, приложение А).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Материал стандартного образца}
characteristics:
  - id: addition
    method: bias-proportional
    unit: мг
    addition: {value: 8, sd: 0.01}   # добавка и её СКО
    data: spike.csv
    note: Данные условные, они придуманы для примера.
