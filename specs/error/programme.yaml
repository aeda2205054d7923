# yaml-language-server: $schema=../../schemas/programme.schema.json
# Погрешность прибора в проверяемых точках (МИ 3592-2017, разделы 9 и 10).
# Замените данные своими и выполните: protokol build programme.yaml
# Дроби внутри [ ] и { } пишите с точкой.
format: 1
language: ru                  # язык документов: ru или en
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures:
    - {role: Испытатель}      # добавьте name: и фамилию
laboratory:
  name: Испытательная лаборатория
instrument:
  name: Вольтметр
  digital: true               # у цифрового прибора граница должна быть строго меньше предела
conditions:
  - {name: Температура воздуха, unit: °C, value: 21.5, allowed: [15, 25]}
standards:
  - id: calibrator
    name: Калибратор напряжения
    valid_until: 2027-01-31
    error: {absolute: 0.001 + 0.0002*abs(x)}   # x — значение в проверяемой точке
characteristics:
  - id: basic
    title: Основная погрешность
    method: error
    unit: В                   # в ней записаны все числа этой характеристики
    range: [0, 10]
    standard: calibrator
    checkpoints: recommended  # или список: [1, 2.5, 5]
    readings: 10              # сколько показаний должно быть в каждой точке
    data: readings.csv        # столбцы «Эталон» и «Показание»; годится и книга Excel
    note: Данные условные, они придуманы для примера.
    limits:
      error: {reduced: 0.25}  # или absolute, или relative
