// The sheet, and the parts that stand on every document. Text arrives as strings or escaped markup.

#let maths(source) = eval(source, mode: "math")

// On a sheet that a table runs on to, «Продолжение таблицы N» stands just above the text area.
// It is set in the margin, so that tables need not be laid out again once their pages are known.
#let continuation(margins, words) = context {
  let sheet = here().page()
  let running = query(<table-start>).zip(query(<table-end>)).find(((first, last)) => (
    first.location().page() < sheet and sheet <= last.location().page()
  ))
  if running != none {
    let (left, top) = (margins.left * 1mm, margins.top * 1mm)
    place(std.top + std.left, dx: left, dy: top - 1.15em)[#words.continued #running.first().value]
  }
}

#let sheet-number(words) = context [#words.sheet #here().page() #words.of #counter(page).final().first()]

#let document-page(settings, words, language: "ru", title: "", header: none, footer: none, body) = {
  set document(title: title)
  set text(font: (settings.font, "Libertinus Serif"), size: settings.size * 1pt, lang: language, hyphenate: false)
  set text(number-width: "tabular", number-type: "lining")
  show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif"))
  set smartquote(enabled: false)
  set par(leading: 0.55em, spacing: 0.8em)
  set heading(numbering: "1.1")
  show heading: set text(size: settings.size * 1pt)
  show heading: set block(above: 1.3em, below: 0.8em)
  show heading.where(level: 1): set text(size: settings.size * 1.1pt)
  show heading.where(level: 3): set text(weight: "regular", style: "italic")
  let (width, height) = settings.at("sheet", default: (210, 297))
  let sheets(margins) = {
    set page(
      width: width * 1mm,
      height: height * 1mm,
      margin: margins.pairs().map(((side, size)) => (side, size * 1mm)).to-dict(),
      header: header,
      header-ascent: 1.8em,
      footer: text(size: 0.85em, footer),
      foreground: continuation(margins, words),
    )
    body
  }
  let margins = settings.margins
  // A header gets the room that it needs, and stays clear of the sheet's edge.
  if header in (none, []) { sheets(margins) } else { context {
    let needed = measure(header, width: (width - margins.left - margins.right) * 1mm).height + 1.8em.to-absolute()
    sheets((..margins, top: calc.max(margins.top, needed.mm() + 7)))
  } }
}

#let title-block(title, subtitle) = block(width: 100%, above: 1.6em, below: 1.2em, {
  set align(center)
  text(size: 1.35em, weight: "bold", title)
  parbreak()
  subtitle
})

#let particulars(..rows) = grid(columns: (1fr, 2.3fr), column-gutter: 1em, row-gutter: 0.7em, ..rows)

// A line to write on, with what belongs there in small print under it.
#let blank(value, caption) = {
  block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 0.25em), below: 0.25em, align(center, value))
  align(center, text(size: 0.7em, caption))
}

#let signature(words, role, name, date) = block(above: 1.8em, breakable: false, grid(
  columns: (5fr, 3fr, 4fr, 2.2fr),
  column-gutter: 0.8em,
  align: bottom,
  if role == [] { blank([], words.role) } else { pad(bottom: 0.95em, role) },
  blank([], words.signature),
  blank(name, words.name),
  blank(date, words.date),
))

#let approval(words, role, name, date) = align(right, block(width: 75mm, above: 1.2em, {
  set align(left)
  strong(words.approve)
  parbreak()
  role
  v(0.8em)
  grid(columns: (2fr, 3fr), column-gutter: 0.6em, align: bottom, blank([], words.signature), blank(name, words.name))
  v(0.3em)
  block(width: 35mm, blank(date, words.date))
}))

// A failure must show in black and white, so it is framed and not merely coloured.
#let verdict(kind, body) = if kind == "fails" {
  box(stroke: 1pt, inset: (x: 0.3em), outset: (y: 0.25em), strong(body))
} else if kind == "none" { body } else { strong(body) }

#let digest(hash) = text(font: "DejaVu Sans Mono", size: 0.75em, hash.slice(0, 32) + "\n" + hash.slice(32))
