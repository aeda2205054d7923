# yaml-language-server: $schema=../../schemas/programme.schema.json
# Однофакторный дисперсионный анализ: СКО между экземплярами материала и внутри экземпляра.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Метролог}]
instrument: {name: Материал стандартного образца}
characteristics:
  - id: study
    title: Однородность по массовой доле меди
    method: homogeneity
    unit: "%"
    data: readings.csv
    readings: 3            # на каждый экземпляр
    limits:
      inhomogeneity: {absolute: 0.02}
    note: Данные условные, они придуманы для примера.
