# yaml-language-server: $schema=../../schemas/programme.schema.json
# Приложение Б к ОСТ 95 10597-2005: дифференциальный метод.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Диоксид урана}
characteristics:
  - id: fraction
    title: Массовая доля урана
    method: rm-differential
    unit: "%"
    reference: {value: 84.784, error: 0.016, class: 1}
    proportional_error: 0.0018   # или {from: id} проверки bias-proportional
    data: pairs.csv
