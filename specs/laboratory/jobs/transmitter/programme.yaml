# Учебный пример: показания вымышлены.
format: 1
procedure: ../../procedures/transmitter.yaml
with: {upper: 0.6 МПа, examined: да, tried: да}
protocol: {number: 102/2026, date: 2026-03-12, customer: Заказчик (учебный пример)}
instrument: {type: ПД-420, samples: ["118207"]}
conditions: [{name: Температура, value: 22}, {name: Влажность, value: 48}]
