# yaml-language-server: $schema=../../schemas/programme.schema.json
# Дозиметр из приложения В к МИ 3592-2017, обработка по разделу 10.
# Показания и пределы взяты из стандарта; реквизиты и условия придуманы для примера.
format: 1
title: Протокол испытаний дозиметра гамма-излучения
protocol:
  number: 17/2026
  date: 2026-03-12
  period: [2026-03-02, 2026-03-06]
  place: Испытательная лаборатория
  customer: Изготовитель дозиметра
  basis: Пример по МИ 3592-2017, приложение В. Реквизиты и условия придуманы.
  deviations: нет
  approval: {role: Руководитель испытательного центра}
  signatures:
    - {role: Испытатель}
    - {role: Начальник лаборатории}
laboratory:
  name: Испытательная лаборатория
  address: Адрес лаборатории
instrument:
  name: Дозиметр гамма-излучения
  digital: true
conditions:
  - {name: Температура воздуха, unit: °C, value: 21.5, allowed: [15, 25]}
  - {name: Относительная влажность, unit: "%", value: [48, 55], allowed: [30, 80]}
standards:
  - id: gamma
    name: Установки поверочные гамма-излучения УПГД-1 и УПГ-02
    valid_until: 2027-01-31
    error: {relative: 2.4}
characteristics:
  - id: dose
    title: Погрешность измерений мощности дозы
    method: error
    unit: мкЗв/ч
    range: [0.2, 10 Зв/ч]
    standard: gamma
    checkpoints: [0.2, 0.45, 1.95, 9.94, 19.6, 173, 1047, 1 Зв/ч, 2 Зв/ч, 5 Зв/ч, 10 Зв/ч]
    readings: 20
    data: dose.csv
    limits:
      systematic: {relative: 10}
      sd: {relative: 6 + 9/sqrt(x)}
