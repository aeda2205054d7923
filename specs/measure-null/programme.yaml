# yaml-language-server: $schema=../../schemas/programme.schema.json
# Сличение мер нулевым методом (МИ 3592-2017, 11.4.4).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Мера сопротивления}
characteristics:
  - id: resistance
    method: measure-null
    unit: Ом
    reference: {value: 100.003, error: 0.002}   # значение эталонной меры при равновесии
    threshold_sd: 0.0005      # СКО порога чувствительности компаратора
    bound: limit              # предел погрешности; confidence — доверительные границы
    note: Данные условные, они придуманы для примера.
