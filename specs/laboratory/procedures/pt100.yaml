# Учебный пример: методика и все значения вымышлены.
format: 1
name: МП-04 «Термометры сопротивления Pt100»
include: ../laboratory.yaml
document: verification
decision: {rule: simple}
protocol: {signatures: [{role: Поверитель}]}
parameters:
  tolerance: {title: Допуск при 0 °C, unit: °C, default: 0.15}
  slope: {title: Рост допуска на градус, default: 0.002}
  examined: {title: Внешний осмотр}
  tried: {title: Опробование}
instrument: {name: Термометр сопротивления Pt100}
conditions:
  - {name: Температура, unit: °C, allowed: [18, 28]}
  - {name: Влажность, unit: "%", allowed: [30, 80]}
characteristics:
  - id: look
    title: Внешний осмотр и опробование
    method: inspection
    items:
      - {name: "Повреждений нет, маркировка читается", passed: $examined}
      - {name: Сопротивление изоляции не менее 100 МОм, passed: $tried}
  - id: deviation
    title: Отклонение от номинальной характеристики
    method: error
    unit: °C
    output_unit: Ом
    nominal: 100*(1 + 3.9083e-3*x - 5.775e-7*x^2)  # для температур от 0 °C
    standard: thermometer
    output_standard: ohmmeter
    data: {file: readings.csv, columns: {reference: Температура, reading: Сопротивление}}
    checkpoints: [0, 100, 200]
    limits: {error: {absolute: $tolerance + $slope*abs(x)}}
