# Учебный пример: методика и все значения вымышлены.
format: 1
name: МП-02 «Преобразователи давления 4–20 мА»
include: ../laboratory.yaml
document: verification
decision: {rule: simple}
protocol: {signatures: [{role: Поверитель}]}
parameters:
  upper: {title: Верхний предел, unit: кПа, example: 600}
  class: {title: Класс точности, default: 0.25}
  examined: {title: Внешний осмотр}
  tried: {title: Опробование}
instrument: {name: Преобразователь давления}
conditions:
  - {name: Температура, unit: °C, allowed: [18, 28]}
  - {name: Влажность, unit: "%", allowed: [30, 80]}
extra:
  loop: &loop
    unit: кПа
    range: [0, $upper]
    checkpoints: [0, 0.25*$upper, 0.5*$upper, 0.75*$upper, $upper]
    output_unit: мА
    nominal: 4 + 16*x/$upper
    data: {file: readings.csv, columns: {reference: Давление}}
characteristics:
  - id: look
    title: Внешний осмотр и опробование
    method: inspection
    items:
      - {name: "Повреждений нет, маркировка читается", passed: $examined}
      - {name: Система герметична, passed: $tried}
  - <<: *loop
    id: basic
    title: Основная приведённая погрешность
    method: error
    standard: pressure
    output_standard: ammeter
    by: [direction]
    limits: {error: {reduced: $class}}
  - <<: *loop
    id: variation
    title: Вариация выходного сигнала
    method: variation
    limits: {variation: {reduced: $class}}
