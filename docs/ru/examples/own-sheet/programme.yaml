# Учебный пример: показания вымышлены.
format: 1
document: verification
protocol: {number: 2/2026, date: 12.03.2026, signatures: [{role: Поверитель}]}
laboratory: {name: Поверочная лаборатория (учебный пример)}
instrument: {name: Термометр цифровой, samples: ["2208"]}
standards:
  - {id: thermometer, name: Эталонный термометр, valid_until: 31.05.2027, error: "±0,02 °C"}
decision: {rule: simple}
characteristics:
  - id: basic
    title: Абсолютная погрешность
    method: error
    unit: °C
    standard: thermometer
    data:
      file: journal.xlsx
      sheet: Март
      range: A4:E9
      columns:
        reference: По ЭТС
        reading: По прибору
    limits:
      error: ±0,3 °C
    note: Показания вымышлены.
