# yaml-language-server: $schema=../../schemas/programme.schema.json
# Прямые многократные измерения значения меры (МИ 3592-2017, 11.2).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Элемент нормальный}
standards:
  - {id: voltmeter, name: Вольтметр эталонный, error: {absolute: 10 мкВ}}
characteristics:
  - id: emf
    title: Электродвижущая сила
    method: direct
    unit: В
    standard: voltmeter
    systematic:               # границы прочих систематических погрешностей
      - {name: Влияние температуры, bound: 8 мкВ}
      - {name: Термо-ЭДС в цепи, bound: 5 мкВ}
    outliers: 0.05            # уровень критерия Граббса; keep — ничего не исключать
    nominal: 1.0186
    data: emf.csv
    note: Данные условные, они придуманы для примера.
    limits:
      error: {absolute: 100 мкВ}
