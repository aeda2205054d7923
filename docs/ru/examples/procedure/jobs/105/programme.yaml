# Учебный пример: показания вымышлены.
format: 1
procedure: ../../gauge.yaml
with:
  upper: 1 МПа
  class: 2,5
protocol:
  number: 105/2026
  date: 12.03.2026
  customer: Заказчик (учебный пример, показания вымышлены)
instrument:
  samples: ["0533"]
conditions:
  - {name: Температура, value: 21}
