# Учебный пример: показания вымышлены.
format: 1
procedure: ../../procedures/water-meters.yaml
conditions: [{name: Температура воды, value: 19}]
