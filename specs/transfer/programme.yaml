# yaml-language-server: $schema=../../schemas/programme.schema.json
# Функция преобразования и её погрешность (МИ 3592-2017, 9.7).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Термометр сопротивления}
standards:
  - id: bath
    name: Термостат с эталонным термометром
    error: {absolute: 0.04}
    common: {absolute: 0.02}      # общая для всех точек часть погрешности (приложение Б)
    individual: {absolute: 0.02}  # своя в каждой точке
characteristics:
  - id: pt100
    method: transfer
    unit: °C                  # единица входной величины
    output_unit: Ом           # единица показаний и resolution
    range: [0, 400]
    resolution: 0.001
    standard: bath
    model: quadratic          # с nodes: [0, 200, 400] функция пройдёт точно через эти точки
    nominal: 100*(1 + 0.0039083*x - 0.0000005775*x^2)
    data: resistance.csv
    note: Данные условные, они придуманы для примера.
    limits:
      error: {absolute: 0.15 + 0.002*abs(x)}
