# yaml-language-server: $schema=../../schemas/programme.schema.json
# Приложение Г к ОСТ 95 10597-2005: метод пропорции.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Плутоний металлический}
characteristics:
  - id: fraction
    title: Массовая доля плутония
    method: rm-proportion
    unit: "%"
    reference: {value: 99.984, error: 0.010}
    constant_error: 0.02      # или {from: id} проверки bias-constant
    data: pairs.csv
