# Учебный пример: методика и все значения вымышлены.
format: 1
name: МП-01 «Мультиметры цифровые»
include: ../laboratory.yaml
document: verification
decision: {rule: simple}
protocol: {signatures: [{role: Поверитель}]}
parameters:
  examined: {title: Внешний осмотр}
  tried: {title: Опробование}
instrument: {name: Мультиметр цифровой}
conditions:
  - {name: Температура, unit: °C, allowed: [18, 28]}
  - {name: Влажность, unit: "%", allowed: [30, 80]}
characteristics:
  - id: look
    title: Внешний осмотр и опробование
    method: inspection
    items:
      - {name: "Повреждений нет, маркировка читается", passed: $examined}
      - {name: Индикатор и переключатель исправны, passed: $tried}
  - id: dc
    title: Напряжение постоянного тока
    method: error
    unit: В
    standard: calibrator
    data: dc.csv
    by: [Предел]
    limits: {error: "±(0,05 % + 3 е.м.р.)"}
    groups:
      - {when: {Предел: 600 мВ}, resolution: 0.1 мВ, checkpoints: [-0.54, 0.06, 0.54]}
      - {when: {Предел: 6 В}, resolution: 1 мВ, checkpoints: [-5.4, 0.6, 5.4]}
      - {when: {Предел: 60 В}, resolution: 10 мВ, checkpoints: [-54, 6, 54]}
      - {when: {Предел: 600 В}, resolution: 0.1 В, checkpoints: [-540, 60, 540]}
      - {when: {Предел: 1000 В}, resolution: 1 В, checkpoints: [-900, 100, 900], limits: {error: "±(0,1 % + 3 е.м.р.)"}}
  - id: ac
    title: Напряжение переменного тока, предел 6 В
    method: error
    unit: В
    resolution: 1 мВ
    standard: calibrator_ac
    data: ac.csv
    checkpoints: [0.6, 3, 5.4]
    by: [Частота]
    groups:
      - {when: {Частота: 50 Гц}, limits: {error: "±(0,5 % + 5 е.м.р.)"}}
      - {when: {Частота: 1 кГц}, limits: {error: "±(0,8 % + 5 е.м.р.)"}}
      - {when: {Частота: 10 кГц}, limits: {error: "±(2 % + 10 е.м.р.)"}}
    table:
      - Частота
      - {value: reference, title: Поверяемая точка}
      - reading
      - title: Погрешность
        columns:
          - {value: bias, title: найденная, unit: мВ, decimals: 1}
          - {value: limit, title: допускаемая, unit: мВ, decimals: 1}
      - verdict
