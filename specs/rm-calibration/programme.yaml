# yaml-language-server: $schema=../../schemas/programme.schema.json
# Приложение Ж к ОСТ 95 10597-2005: метод градуировки.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Комплект из двух стандартных образцов}
characteristics:
  - id: content
    method: rm-calibration
    model: quadratic
    data: curve.csv           # x, y и их СКО; или x и повторные показания reading
    common_error: {relative: 2}
    candidates:               # вместо mean, sd_mean и n можно дать readings: [...]
      - {name: СО-1, mean: 14.304, sd_mean: 0.086, n: 20}
      - {name: СО-2, mean: 16.183, sd_mean: 0.097, n: 20}
