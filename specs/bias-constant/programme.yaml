# yaml-language-server: $schema=../../schemas/programme.schema.json
# Проверка методики сравнения варьированием навески (ОСТ 95 10597-2005, приложение В).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Материал стандартного образца}
characteristics:
  - id: portions
    method: bias-constant
    unit: "%"
    data: portions.csv        # результаты для двух навесок, поровну
    note: Данные условные, они придуманы для примера.
