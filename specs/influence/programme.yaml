# yaml-language-server: $schema=../../schemas/programme.schema.json
# Функция влияния и дополнительная погрешность (МИ 3592-2017, 9.4 и 10.3).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Преобразователь давления}
characteristics:
  - id: temperature
    title: Влияние температуры
    method: influence
    unit: мА
    quantity: {name: Температура, unit: °C, normal: 20}
    checkpoints: [-10, 5, 20, 35, 50]   # значения влияющей величины, среди них нормальное
    readings: 20
    model: proportional       # x — отклонение от normal
    data: {file: temperature.csv, layout: rows}
    note: Данные условные, они придуманы для примера.
    limits:
      additional: {absolute: 0.12}
