# yaml-language-server: $schema=../../schemas/programme.schema.json
# Прослеживаемость ранее аттестованного образца (ОСТ 95 10597-2005, раздел 9).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Диоксид урана}
characteristics:
  - id: old_certificate
    method: rm-traceability
    unit: "%"
    measured: {value: 88.102, error: 0.022, n: 20}   # или {from: id} новой аттестации
    certificate: {value: 88.08, error: 0.05}
    case: superseded          # образец имел первый класс; unclassified — не имел класса
    note: Данные условные, они придуманы для примера.
