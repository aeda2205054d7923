# Учебный пример: показания вымышлены.
format: 1
procedure: ../../procedures/multimeter.yaml
with: {examined: да, tried: да}
protocol: {number: 101/2026, date: 2026-03-12, customer: Заказчик (учебный пример)}
instrument: {type: ММ-6000, samples: ["004512"]}
conditions: [{name: Температура, value: 22}, {name: Влажность, value: 48}]
