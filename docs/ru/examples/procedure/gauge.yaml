# Учебный пример: методика вымышлена.
format: 1
name: МП-06 «Манометры»
document: verification
parameters:
  upper: {title: Верхний предел, unit: МПа, example: 1.6}
  class: {title: Класс точности, default: 1.5}
protocol: {signatures: [{role: Поверитель}]}
laboratory: {name: Поверочная лаборатория (учебный пример)}
instrument: {name: Манометр}
conditions:
  - {name: Температура, unit: °C, allowed: [18, 28]}
standards:
  - {id: press, name: Калибратор давления, valid_until: 28.02.2027, error: "±0,001 МПа"}
decision: {rule: simple}
characteristics:
  - id: basic
    title: Основная погрешность
    method: error
    unit: МПа
    range: [0, $upper]
    standard: press
    checkpoints: [0, 0.25*$upper, 0.5*$upper, 0.75*$upper, $upper]
    readings: 1
    data: readings.xlsx
    limits:
      error: {reduced: $class}
