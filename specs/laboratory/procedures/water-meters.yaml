# Учебный пример: методика и все значения вымышлены.
format: 1
name: МП-05 «Счётчики воды»
include: ../laboratory.yaml
document: verification
decision: {rule: simple}
protocol: {number: $number, date: $date, customer: $owner, signatures: [{role: Поверитель}]}
parameters:
  examined: {title: Внешний осмотр}
  tried: {title: Герметичность}
each:
  data: {file: journal.csv, fill_down: true}
  serial: Заводской №
  with: {number: № протокола, date: Дата, type: Тип, owner: Владелец, examined: Осмотр, tried: Герметичность}
instrument: {name: Счётчик воды, type: $type}
conditions:
  - {name: Температура воды, unit: °C, allowed: [5, 40]}
characteristics:
  - id: look
    title: Внешний осмотр и опробование
    method: inspection
    items:
      - {name: "Повреждений нет, маркировка читается", passed: $examined}
      - {name: Течи нет, passed: $tried}
  - id: volume
    title: Относительная погрешность измерения объёма
    method: error
    unit: л
    standard: rig
    by: [Расход]
    groups:
      - {when: {Расход: 0.03 м³/ч}, limits: {error: "±5 %"}}
      - {when: {Расход: 0.12 м³/ч}, limits: {error: "±2 %"}}
      - {when: {Расход: 1.5 м³/ч}, limits: {error: "±2 %"}}
