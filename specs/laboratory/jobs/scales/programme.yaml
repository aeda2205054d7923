# Учебный пример: показания вымышлены.
format: 1
procedure: ../../procedures/scales.yaml
with: {max: 15 кг, e: 5 г, examined: да, tried: да}
protocol: {number: 103/2026, date: 2026-03-12, customer: Заказчик (учебный пример)}
instrument: {type: ВЭ-15, samples: ["77031"]}
conditions: [{name: Температура, value: 22}, {name: Влажность, value: 48}]
