# Учебный пример: показания вымышлены.
format: 1
document: verification
template: form.docx
each:
  data: {file: journal.xlsx, fill_down: true}
  serial: Заводской №
  with:
    number: № протокола
    date: Дата
    owner: Владелец
protocol:
  number: $number
  date: $date
  customer: $owner
  signatures: [{role: Поверитель}]
laboratory: {name: Поверочная лаборатория (учебный пример)}
instrument: {name: Манометр}
standards:
  - {id: press, name: Калибратор давления, valid_until: 28.02.2027, error: "±0,001 МПа"}
decision: {rule: simple}
characteristics:
  - id: basic
    title: Основная погрешность
    method: error
    unit: МПа
    range: [0, 1.6]
    checkpoints: [0, 0.4, 0.8, 1.2, 1.6]
    readings: 1
    standard: press
    limits:
      error: {reduced: 1.5}
    note: Показания вымышлены.
