# yaml-language-server: $schema=../../schemas/programme.schema.json
# Бюджет неопределённости (JCGM 100) с проверкой методом Монте-Карло (JCGM 101).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Проба воды}
characteristics:
  - id: activity
    title: Объёмная активность
    method: budget
    unit: Бк/л
    model: (N/t - N_ф/t_ф) / (epsilon*V)   # единицы пересчитываются сами
    inputs:
      N: {title: Число отсчётов от пробы, counts: 2624}
      t: {title: Время счёта пробы, value: 10 мин}
      N_ф: {title: Число отсчётов фона, counts: 900}
      t_ф: {title: Время счёта фона, value: 30 мин}
      epsilon: {title: Эффективность регистрации, value: 0.31, expanded: 0.02, k: 2}
      V: {title: Объём пробы, unit: мл, value: 500, limit: 5}
    coverage: {k: 2}          # или {probability: 0.95}
    tolerance: {max: 30}
    monte_carlo: {trials: 1000000, seed: 1}
    note: Данные условные, они придуманы для примера.
