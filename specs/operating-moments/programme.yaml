# yaml-language-server: $schema=../../schemas/programme.schema.json
# Пример 1 из РД 50-453-84: погрешность вольтметра в эксплуатации, первый метод.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Вольтметр мгновенных значений}
characteristics:
  - id: voltmeter
    method: operating-moments
    unit: мВ
    systematic: {limit: 10}   # или {mean, sd}
    random_sd: 5
    variation: 6
    influences:               # в функциях влияния x — отклонение от normal
      - {name: Температура, unit: °C, normal: 20, range: [25, 35], systematic: 0.5*x, random_sd: 0.1*x}
      - {name: Напряжение питания, unit: В, normal: 220, range: [200, 230], systematic: 0.4*x, random_sd: 0.1*x}
    dynamic:
      transfer: 1/(1 + 0.005*s)                  # или impulse_response, или step_response
      autocorrelation: 100000*exp(-0.2*abs(t))   # в мВ²; или spectrum
    coverage: {probability: 0.95, k: 1.95}
