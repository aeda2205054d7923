# yaml-language-server: $schema=../../schemas/programme.schema.json
# Риски приёмки резисторов по результату измерения: пример из JCGM 106, 9.5.
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Метролог}]
instrument: {name: Резисторы 1500 Ом}
characteristics:
  - id: sorting
    title: Разбраковка по сопротивлению
    method: risk
    unit: Ом
    process: {mean: 1500, sd: 0.12}             # или {mean: 1500, in_tolerance: 90 %}
    u: 0.04                                     # или {from: id}
    tolerance: {min: 1499.8, max: 1500.2}
    acceptance: {min: 1499.82, max: 1500.18}    # или {false_accept: 1 %}
