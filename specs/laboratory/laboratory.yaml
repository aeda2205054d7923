# Учебный пример: лаборатория и её эталоны вымышлены.
laboratory:
  name: Поверочная лаборатория (учебный пример)
  address: Адрес лаборатории
template: layout
standards:
  - {id: calibrator, name: Калибратор (постоянное напряжение), serial: К-01, unit: В, valid_until: 2027-01-31, error: "±(0,004 % + 3 мкВ)"}
  - {id: calibrator_ac, name: Калибратор (переменное напряжение), serial: К-01, unit: В, valid_until: 2027-01-31, error: "±(0,05 % + 60 мкВ)"}
  - {id: pressure, name: Калибратор давления, serial: Д-02, unit: кПа, range: [0, 1000], valid_until: 2027-02-28, error: "±0,02 % ВПИ"}
  - {id: ammeter, name: Миллиамперметр, serial: А-03, unit: мА, range: [0, 25], valid_until: 2027-02-28, error: "±(0,005 % + 0,5 мкА)"}
  - {id: weights, name: Гири класса M1, serial: Г-04, valid_until: 2026-11-30}
  - {id: thermometer, name: Эталонный термометр, serial: Т-05, unit: °C, valid_until: 2027-05-31, error: "±0,02 °C"}
  - {id: ohmmeter, name: Измеритель сопротивления, serial: Р-06, unit: Ом, valid_until: 2027-05-31, error: "±(0,001 % + 1 мОм)"}
  - {id: rig, name: Проливная установка, serial: У-07, valid_until: 2027-03-31, error: "±0,3 %"}
