# yaml-language-server: $schema=../../schemas/programme.schema.json
# Два манометра: осмотр, основная погрешность и вариация. Данные условные, они придуманы для примера.
format: 1
title: Протокол испытаний манометров
include: [laboratory.yaml]
protocol:
  number: 18/2026
  date: 12.03.2026
  period: 10.03.2026
  place: Испытательная лаборатория
  customer: {name: Заказчик, address: адрес заказчика}
  basis: Учебный пример. Все данные придуманы.
  deviations: нет
  signatures: [{role: Испытатель}]
instrument:
  name: Манометр показывающий
  type: класс точности 0,6
  samples: ["007", "012"]
conditions:
  - {name: Температура воздуха, unit: °C, value: [20.4, 21.0], allowed: [18, 22]}
characteristics:
  - id: examination
    title: Внешний осмотр
    method: inspection
    items:
      - {name: Корпус и стекло, requirement: Без повреждений, observed: Повреждений нет, passed: true}
      - {name: Стрелка без давления, requirement: На нулевой отметке, observed: На нулевой отметке, passed: true}
  - &gauge
    id: basic
    title: Основная погрешность
    method: error
    unit: МПа
    range: [0, 10]
    standard: piston
    checkpoints: recommended
    readings: 10
    data: {file: "basic-{serial}.csv", layout: rows}
    limits:
      error: {reduced: 0.6}
  - <<: *gauge
    id: hysteresis
    title: Вариация показаний
    method: variation
    readings: 4
    data: "strokes-{serial}.csv"
    limits:
      variation: {reduced: 0.6}
