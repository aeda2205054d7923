# yaml-language-server: $schema=../../schemas/programme.schema.json
# Метод «вилки» по приложению Д к ОСТ 95 10597-2005.
# Стандарт не приводит показаний: эти придуманы так, чтобы дать его среднее и СКО.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Стандартный образец состава}
characteristics:
  - id: content
    method: rm-bracketing
    lower: {value: 10.21, error: 0.03}
    upper: {value: 20.19, error: 0.04}
    correlated: true          # false — если погрешности двух образцов независимы
    data: triples.csv
    note: Показания условные.
