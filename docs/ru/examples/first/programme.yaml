# Учебный пример: показания вымышлены.
format: 1
document: verification
protocol:
  number: 1/2026
  date: 12.03.2026
  customer: Заказчик (учебный пример)
  signatures:
    - role: Поверитель
laboratory:
  name: Поверочная лаборатория (учебный пример)
instrument:
  name: Вольтметр
  samples: ["0417"]
conditions:
  - {name: Температура воздуха, unit: °C, value: 21.5, allowed: [15, 25]}
standards:
  - id: calibrator
    name: Калибратор напряжения
    valid_until: 31.01.2027
    error: ±0,002 В
decision:
  rule: simple
characteristics:
  - id: basic
    title: Основная погрешность
    method: error
    unit: В
    range: [0, 10]
    standard: calibrator
    checkpoints: [0.5, 2.5, 5, 7.5, 10]
    data: readings.xlsx
    limits:
      error: ±0,025 В
    note: Показания вымышлены.
