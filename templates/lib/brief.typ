// What lets an everyday protocol fit one sheet.

#let compact(body) = {
  set text(size: 0.95em)
  set par(spacing: 0.6em)
  set heading(numbering: none)
  show heading: set text(size: 0.95em)
  show heading: set block(above: 0.9em, below: 0.5em)
  body
}

// Text for a header or a footer, which the body holds under this label. Typst reuses what it has laid out only under
// equal page settings, so with a protocol's number in them a journal's protocols would share nothing.
#let from-body(label) = context query(label).map(found => found.value).join()

// Labelled lines. Those of several calls follow each other as one list.
#let lines(..rows) = block(spacing: 0.5em, grid(columns: (43mm, 1fr), column-gutter: 0.8em, row-gutter: 0.5em, ..rows))

#let small-print(body, breakable: false) = block(above: 0.9em, breakable: breakable, {
  set text(size: 0.8em)
  set par(leading: 0.45em)
  body
})

#let hashed(name, hash) = [#name #h(1fr) #box(text(font: "DejaVu Sans Mono", size: 0.75em, hash))]
