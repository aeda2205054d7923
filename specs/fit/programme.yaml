# yaml-language-server: $schema=../../schemas/programme.schema.json
# Зависимость между двумя величинами, обе с погрешностями (МИ 3592-2017, приложение А).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Датчик силы}
characteristics:
  - id: curve
    title: Градуировочная зависимость
    method: fit
    model: quadratic          # или своя формула: a1 + a2*exp(-a3*x), тогда нужен start: {a3: 0.1}
    x_unit: кН
    unit: мВ
    data: curve.csv           # столбцы x, y и, если известны, sd_x, sd_y
    predict: [4.5]            # найти y по x
    invert: [15]              # найти x по y
    note: Данные условные, они придуманы для примера.
