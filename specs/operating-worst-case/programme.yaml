# yaml-language-server: $schema=../../schemas/programme.schema.json
# Пример 2 из РД 50-453-84: погрешность вольтметра в эксплуатации, второй метод.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Вольтметр мгновенных значений}
characteristics:
  - id: voltmeter
    method: operating-worst-case
    unit: мВ
    checkpoints: [0.6 В]
    basic_error: 20
    influences:
      - {name: Температура, unit: °C, normal: 20, range: [25, 35], change: 5, per: 10}   # 5 мВ на каждые 10 °C
      - {name: Напряжение питания, unit: В, normal: 220, range: [200, 230], change: 10}
    dynamic:
      amplitude: 1/sqrt(1 + (0.005*w)^2)   # w в рад/с
      band: [0, 10]                        # в герцах
