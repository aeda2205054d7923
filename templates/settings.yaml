# The look of the documents. These are the defaults; keep only what you change.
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
