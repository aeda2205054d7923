# yaml-language-server: $schema=../../schemas/programme.schema.json
# Внешний осмотр и проверка программного обеспечения.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Дозиметр}
characteristics:
  - id: examination
    title: Внешний осмотр и идентификация ПО
    method: inspection
    note: Данные условные, они придуманы для примера.
    items:                    # пункт без passed считается непроверенным
      - name: Комплектность
        requirement: По паспорту
        observed: Полная
        passed: true
      - name: Версия ПО
        requirement: Не ниже 1.10
        observed: 1.10
        passed: true
