// Tables that break across sheets and split by columns, and never shrink.

#import "page.typ": maths
#import "formula.typ": legend

#let padding = 4pt
#let shade = luma(225)

#let captioned(words, number, title, continued: false) = block(sticky: true, above: 1.1em, below: 0.5em, {
  [#metadata(number)<table-start>]
  if continued [#words.continued #number] else [#words.table #number – #title]
})

#let end-mark = [#metadata(none)<table-end>]

// `cells` run row by row, and must carry the end mark.
#let ruled(header, cells, ..options) = {
  set text(size: 0.9em)
  block(above: 0.5em, table(stroke: 0.4pt, ..options, table.header(..header, table.hline(stroke: 1.1pt)), ..cells))
}

// A table of words, written in a template.
#let text-table(words, number, title, widths, header, ..cells) = {
  captioned(words, number, title)
  let header = header.map(cell => table.cell(align: center + horizon, cell))
  // Its last row may itself run on to the next sheet, so the mark has a row of no height under it.
  let end = table.footer(repeat: false, table.cell(colspan: header.len(), inset: 0pt, stroke: none, end-mark))
  ruled(header, (..cells.pos(), table.hline(stroke: 0.4pt), end), columns: widths, inset: padding, align: left + horizon)
}

#let heading-of(column) = {
  let name = if column.symbol == "" { column.title } else { maths(column.symbol) }
  if column.unit == "" { name } else [#name, #box(column.unit)]
}

// Neighbours with one `over` stand under it, and the other headings take both rows.
#let header-of(columns) = {
  let cell(body, ..span) = table.cell(align: center + horizon, inset: padding, ..span, body)
  let spanned = columns.filter(column => column.over != "")
  if spanned.len() == 0 { return columns.map(column => cell(heading-of(column))) }
  let runs = ()
  for column in columns {
    let goes-on = runs.len() > 0 and column.over != "" and runs.last().first().over == column.over
    if goes-on { runs.last().push(column) } else { runs.push((column,)) }
  }
  let upper = runs.map(run => if run.first().over == "" {
    cell(heading-of(run.first()), rowspan: 2)
  } else { cell(run.first().over, colspan: run.len()) })
  upper + spanned.map(column => cell(heading-of(column)))
}

// The least width that a column can do with, and the width at which nothing in it wraps.
#let widths-of(column, spec) = {
  let width(body) = measure(text(size: 0.9em, weight: if spec.marked.len() > 0 { "bold" } else { "regular" }, body)).width
  // A figure space at the end of a line would not be measured.
  let cell = width(column.widest.replace("\u{2007}", "0").replace("\u{2008}", ","))
  let name = if column.symbol == "" { column.word } else { maths(column.symbol) }
  let least = calc.max(if column.numeric { cell } else { calc.min(cell, 26mm) }, width([#name,]), width(column.unit))
  if spec.form { least = calc.max(least, if column.widest == "" { 17mm } else { 0mm }) }
  let easy = calc.max(least, cell, calc.min(width(heading-of(column)), 35mm))
  (cell: cell, least: least + 2 * padding + 0.5pt, easy: easy + 2 * padding + 0.5pt)
}

// As few parts as fit the sheet, and as even as they can be. The keys repeat in each.
#let split(sizes, keys, available) = {
  let cut(room, most) = {
    let (parts, used) = (((),), 0pt)
    for index in range(keys, sizes.len()) {
      let least = sizes.at(index).least
      if parts.last().len() > 0 and (used + least > room or parts.last().len() == most) {
        parts.push(())
        used = 0pt
      }
      parts.last().push(index)
      used += least
    }
    parts
  }
  let room = available - sizes.slice(0, keys).map(size => size.least).sum(default: 0pt)
  let fewest = cut(room, sizes.len())
  let even = cut(room, calc.ceil((sizes.len() - keys) / fewest.len()))
  (if even.len() == fewest.len() { even } else { fewest }).map(part => range(keys) + part)
}

#let share-out(sizes, available) = {
  let (least, easy) = (sizes.map(size => size.least).sum(), sizes.map(size => size.easy).sum())
  sizes.map(size => if easy <= available or easy == least {
    size.easy + (available - easy) / sizes.len()
  } else {
    size.least + (size.easy - size.least) * ((available - least) / (easy - least))
  })
}

#let part(spec, columns, sizes, available) = {
  let widths = share-out(sizes, available)
  let tall = if spec.form { 7pt } else { 3.2pt }
  let header-rows = if columns.any(column => column.over != "") { 2 } else { 1 }
  let marked(y) = y - header-rows in spec.marked
  // Numbers are flush right, which lines up their decimal marks; the inset centres them as a group.
  let inset = columns.zip(sizes, widths).map(((column, size, width)) => (
    y: tall,
    left: if column.numeric { 0pt } else { padding },
    right: if column.numeric { (width - size.cell) / 2 } else { padding },
  ))
  // Typst hashes the arguments of every call, so the cells are not passed to one for each row.
  let cells = array.zip(..columns.map(column => if column.symbols == () { column.cells } else { column.symbols.map(maths) }))
  for row in spec.marked { cells.at(row) = cells.at(row).map(strong) }
  let packed = columns.first().cells.at(0, default: "").contains("\n")
  let aligned(column, size) = if column.numeric { right } else if size.cell > 30mm { left } else { center }
  let group = calc.quo(columns.len(), spec.folds)
  set par(leading: 0.45em) if packed
  set table.cell(breakable: columns.any(column => column.widest.len() > 1000))
  let cells = if cells.len() == 0 { ([],) } else { cells.flatten() }
  cells.last() = [#cells.last()#end-mark]
  ruled(
    header-of(columns),
    cells,
    columns: widths,
    inset: inset,
    align: columns.zip(sizes).map(((column, size)) => aligned(column, size) + if packed { top } else { horizon }),
    fill: if spec.marked.len() > 0 { (x, y) => if marked(y) { shade } },
    ..range(1, spec.folds).map(fold => table.vline(x: fold * group, stroke: 1.1pt)),
  )
}

// A table of the record, as the filter `table` prepares it.
#let data-table(words, number, spec) = {
  let (all, spec) = (spec.columns, spec + (columns: none))
  let rows = all.first().cells.len()
  // Typst sets the stretches between page breaks on separate cores.
  let stretch = if spec.stretch == none { calc.max(rows, 1) } else { spec.stretch }
  for first in range(0, calc.max(rows, 1), step: stretch) {
    if first > 0 { pagebreak() }
    let columns = all.map(column => column + (cells: column.cells.slice(first, calc.min(first + stretch, rows))))
    layout(region => {
      let sizes = columns.map(column => widths-of(column, spec))
      let parts = split(sizes, spec.keys, region.width)
      for (index, chosen) in parts.enumerate() {
        captioned(words, number, if spec.caption == none { spec.title } else { spec.caption }, continued: first + index > 0)
        let own = spec + if parts.len() > 1 { (folds: 1) }
        part(own, chosen.map(at => columns.at(at)), chosen.map(at => sizes.at(at)), region.width)
      }
    })
  }
  if spec.legend.len() > 0 { block(above: 0.6em, text(size: 0.92em)[#legend(spec.legend).]) }
}
