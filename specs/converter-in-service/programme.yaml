# yaml-language-server: $schema=../../schemas/programme.schema.json
# Пример 3 из РД 50-453-84: аналого-цифровой преобразователь.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Аналого-цифровой преобразователь тока, digital: true}
characteristics:
  - id: converter
    method: operating-moments
    unit: мА
    systematic: {limit: 1}
    random_sd: 0.3
    resolution: 1
    influences:
      - {name: Температура, unit: °C, normal: 20, range: [30, 60], systematic: 0.001*x^2}
    coverage: {probability: 0.9, lambda: 3}
