# Учебный пример: методика и все значения вымышлены.
format: 1
name: МП-03 «Весы неавтоматического действия»
include: ../laboratory.yaml
document: verification
decision: {rule: simple}
protocol: {signatures: [{role: Поверитель}]}
parameters:
  max: {title: Максимальная нагрузка, unit: г, example: 15 кг}
  e: {title: Поверочный интервал e, unit: г, example: 5}
  examined: {title: Внешний осмотр}
  tried: {title: Опробование}
instrument: {name: Весы электронные}
conditions:
  - {name: Температура, unit: °C, allowed: [18, 28]}
  - {name: Влажность, unit: "%", allowed: [30, 80]}
# Показание до округления находят, добавляя малые гири ΔL, пока оно не возрастёт на e.
characteristics:
  - id: look
    title: Внешний осмотр и опробование
    method: inspection
    items:
      - {name: "Повреждений нет, маркировка читается", passed: $examined}
      - {name: Установка нуля и тарирование работают, passed: $tried}
  - id: loading
    title: Погрешность при нагружении и разгружении
    method: formula
    auxiliary: weights
    data: loading.csv
    columns:
      E: &error {formula: I + 0.5*$e - ΔL - L, title: Погрешность, unit: г}
      Ec: {formula: E - first(E), title: С поправкой на нуль, unit: г}
      mpe: &limit {formula: steps(L; 500*$e; 0.5*$e; 2000*$e; $e; 1.5*$e), title: Предел ±, unit: г}
    checks:
      error: {formula: abs(Ec) <= mpe, title: Погрешность не выше предела}
      whole: {formula: max(L) >= $max, title: Достигнута максимальная нагрузка}
    table:
      - Ход
      - {value: L, title: Нагрузка}
      - {value: I, title: Показание}
      - {value: ΔL, title: Добавленные гири}
      - {value: E, decimals: 1}
      - {value: Ec, decimals: 1}
      - {value: mpe, decimals: 1}
      - verdict
  - id: eccentricity
    title: Погрешность при нецентральном нагружении
    method: formula
    data: eccentricity.csv
    readings: 5
    columns: {E: *error, mpe: *limit}
    checks:
      error: {formula: abs(E) <= mpe, title: Погрешность не выше предела}
    table:
      - Положение
      - {value: L, title: Нагрузка}
      - {value: I, title: Показание}
      - {value: ΔL, title: Добавленные гири}
      - {value: E, decimals: 1}
      - {value: mpe, decimals: 1}
      - verdict
  - id: repeatability
    title: Сходимость
    method: formula
    data: repeatability.csv
    readings: 3
    columns:
      P: {formula: I + 0.5*$e - ΔL, title: До округления, unit: г}
    results:
      R: {formula: max(P) - min(P), title: Размах, unit: г}
      mpe: {formula: steps(max(L); 500*$e; 0.5*$e; 2000*$e; $e; 1.5*$e), title: Допускаемый размах, unit: г}
    checks:
      range: {formula: R <= mpe, title: Размах не выше допускаемого}
    table:
      - number
      - {value: L, title: Нагрузка}
      - {value: I, title: Показание}
      - {value: ΔL, title: Добавленные гири}
      - {value: P, decimals: 1}
