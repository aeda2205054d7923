// The frame at the top of every sheet, as a quality system's forms have it.

#let framed(laboratory, title, number, lines) = {
  set text(size: 0.9em)
  table(
    columns: (1.2fr, 1.6fr, 1fr), stroke: 0.5pt, inset: 5pt, align: center + horizon,
    laboratory, [#strong(title) \ #number], lines.join(linebreak()),
  )
}
