# yaml-language-server: $schema=../../schemas/programme.schema.json
# Свой метод: формулы записаны в самой программе (МИ 3592-2017, 5.1).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Шунт}
characteristics:
  - id: shunt
    title: Сопротивление шунта
    method: formula
    data: shunt.csv           # имена столбцов — это имена в формулах; единицы берутся из заголовков
    note: Данные условные, они придуманы для примера.
    constants:
      R_ном: {formula: 7.5 мОм, title: Номинальное сопротивление}
    columns:                  # вычисляются в каждой строке
      R: {formula: U / I, unit: мОм, title: Сопротивление}
      delta: {formula: (R - R_ном) / R_ном, unit: "%", title: Относительное отклонение}
    results:                  # одно число на всю таблицу
      R_ср: {formula: mean(R), title: Среднее сопротивление}
      s: {formula: sd(R), unit: мкОм, title: СКО сопротивления}
    checks:
      Отклонение: abs(delta) <= 0.5 %
      Разброс: s < 20 [мкОм]
