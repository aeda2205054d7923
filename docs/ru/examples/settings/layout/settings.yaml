margins: {left: 25, right: 15}
header:
  form: Ф 7.8-01
  edition: Редакция 2
sections:
  sources: false
particulars:
  customer: Владелец прибора
