# Учебный пример: показания вымышлены.
format: 1
procedure: ../../procedures/pt100.yaml
with: {examined: да, tried: да}
protocol: {number: 104/2026, date: 2026-03-12, customer: Заказчик (учебный пример)}
instrument: {type: ТС-100, samples: ["2291"]}
conditions: [{name: Температура, value: 22}, {name: Влажность, value: 48}]
