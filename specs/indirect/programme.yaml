# yaml-language-server: $schema=../../schemas/programme.schema.json
# Косвенные измерения (МИ 3592-2017, 11.3; ОСТ 95 10597-2005, раздел 8).
format: 1
protocol:
  number: 1/2026
  date: 2026-03-12
  signatures: [{role: Испытатель}]
instrument: {name: Мера сопротивления}
characteristics:
  - id: resistance
    title: Сопротивление
    method: indirect
    unit: Ом
    model: U / I              # единицы пересчитываются сами
    inputs:                   # величину можно взять и из другой характеристики: {from: id}
      U: {title: Напряжение, unit: В, readings: [5.0014, 5.0003, 5.0031, 4.9994, 5.0022, 5.0016], systematic: 1 мВ}
      I: {title: Сила тока, unit: мА, value: 19.998, sd: 0.004, dof: 9, systematic: 0.005}
    nominal: 250
    note: Данные условные, они придуманы для примера.
    limits:
      error: {relative: 0.2}
