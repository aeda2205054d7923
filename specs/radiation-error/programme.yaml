# yaml-language-server: $schema=../../schemas/programme.schema.json
# Дозиметр из приложения В к МИ 3592-2017, обработка по разделу 13.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Дозиметр гамма-излучения, digital: true}
standards:
  - {id: gamma, name: Установка поверочная гамма-излучения, error: {relative: 2.4}}
characteristics:
  - id: dose
    method: radiation-error
    unit: мкЗв/ч
    standard: gamma
    relative_to: reference    # СКО делится на значение эталона; по умолчанию — на среднее
    readings: 20
    data: dose.csv            # со столбцом time учитывается и время измерения
    limits:
      systematic: {relative: 10}
      sd: {relative: 6 + 9/sqrt(x)}
