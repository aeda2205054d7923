# The look of the documents. These are the defaults; keep only what you change.
paper: a4  # a3, a5 or letter
orientation: portrait  # or landscape
margins: {left: 30, right: 15, top: 20, bottom: 20}  # mm
font: Libertinus Serif  # or New Computer Modern, or a font whose file is in this folder
size: 11  # pt
sections:
  summary: true
  standards: true
  conditions: true
  formulas: true
  substitutions: true
  readings: true
  tables: true
  plots: true
  sources: true
order: [particulars, summary, standards, conditions, decision, results, sources, warnings]
# header: {form: Ф 7.8-01, edition: Редакция 2}  # a frame at the top of every sheet
# particulars: {customer: Владелец, name: true, extra.contract: Договор, software: false}
