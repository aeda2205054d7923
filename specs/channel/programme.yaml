# yaml-language-server: $schema=../../schemas/programme.schema.json
# Измерительный канал по компонентам (МИ 3592-2017, 12.3).
# Датчик испытан на влияние температуры, его погрешность в эксплуатации рассчитана и входит в канал.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Канал измерения тока}
characteristics:
  - id: channel
    method: channel
    unit: мА
    range: [4, 20]
    checkpoints: [4, 8, 12, 16, 20]
    components:
      - {name: Преобразователь, from: service, distribution: normal}
      - {name: Линия связи, error: {relative: 0.1}}
      - {name: Модуль ввода, error: {absolute: 0.01}, gain: 0.25}   # погрешность в вольтах; 0,25 В на 1 мА
      - {name: Шум, error: {absolute: 0.01}, kind: sd}
    note: Данные условные, они придуманы для примера.
    limits:
      error: {reduced: 1}
  - id: service
    title: Погрешность преобразователя в эксплуатации
    method: operating-moments
    unit: мА
    systematic: {limit: 0.04}
    influences:
      - {from: temperature, range: [10, 40]}
    coverage: {probability: 0.95, k: 1.96}
  - id: temperature
    title: Влияние температуры на преобразователь
    method: influence
    unit: мА
    quantity: {name: Температура, unit: °C, normal: 20}
    data: {file: temperature.csv, layout: rows}
