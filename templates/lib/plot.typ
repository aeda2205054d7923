// Plots in black and white, drawn with Typst's own shapes.

#import "page.typ": maths

#let grey = luma(215)
#let dashed = (thickness: 0.8pt, dash: "dashed")
#let height = 46mm
#let gutter = 19mm

// The place of a value along an axis, from 0 to 1.
#let along(axis, value) = {
  let scale(value) = if axis.logarithmic { calc.log(value) } else { value }
  (scale(value) - scale(axis.min)) / (scale(axis.max) - scale(axis.min))
}

#let axis-title(axis) = [#maths(axis.symbol)#if axis.unit != "" [, #axis.unit]]

#let draw(kind, points) = if kind == "band" {
  place(polygon(fill: grey, ..points))
} else if kind == "dots" {
  for (x, y) in points { place(dx: x - 1.7pt, dy: y - 1.7pt, circle(radius: 1.7pt, fill: black)) }
} else if kind == "crosses" {
  let cross((x, y)) = (-3pt, 3pt).map(d => (curve.move((x - 3pt, y - d)), curve.line((x + 3pt, y + d))))
  place(curve(stroke: 1.2pt, ..points.map(cross).flatten()))
} else {
  let stroke = if kind == "dashed" { dashed } else { 0.7pt }
  place(curve(stroke: stroke, curve.move(points.first()), ..points.slice(1).map(curve.line)))
}

#let sample(kind) = box(width: 18pt, height: 6pt, draw(kind, if kind == "band" {
  ((0pt, 0pt), (18pt, 0pt), (18pt, 6pt), (0pt, 6pt))
} else if kind in ("dots", "crosses") { ((9pt, 3pt),) } else { ((0pt, 3pt), (18pt, 3pt)) }))

#let graph(plot) = layout(region => {
  let width = region.width - gutter - 9mm
  let (x, y) = (value => along(plot.x, value) * width, value => (1 - along(plot.y, value)) * height)
  block(below: 0.7em, inset: (left: gutter), align(left, axis-title(plot.y)))
  block(width: 100%, below: 0.2em, inset: (left: gutter, bottom: 1.3em), align(left, box(width: width, height: height, {
    for (value, label) in plot.x.ticks {
      place(line(start: (x(value), 0pt), end: (x(value), height), stroke: 0.3pt + luma(190)))
      place(dx: x(value) - 15mm, dy: height + 0.5em, box(width: 30mm, align(center, label)))
    }
    for (value, label) in plot.y.ticks {
      place(line(start: (0pt, y(value)), end: (width, y(value)), stroke: 0.3pt + luma(190)))
      place(dx: -31mm, dy: y(value) - 0.33em, box(width: 30mm, align(right, label)))
    }
    for series in plot.series { draw(series.stroke, series.points.map(point => (x(point.at(0)), y(point.at(1))))) }
    place(rect(width: width, height: height, stroke: 0.5pt))
  })))
  let key = plot.series.filter(series => series.label != "").map(series => box[#sample(series.stroke) #series.label])
  block(above: 0.3em, inset: (left: gutter, right: 9mm), grid(
    columns: (1fr, auto), column-gutter: 1em, key.join(h(1.2em)), axis-title(plot.x),
  ))
})

#let bars(shares) = {
  let most = calc.max(1, ..shares.map(share => share.percent))
  let bar(share) = [#box(width: 85% * share.percent / most, height: 0.8em, fill: grey, stroke: 0.4pt) #share.shown]
  let rows = shares.map(share => (if share.symbol == "" { share.label } else { maths(share.symbol) }, bar(share)))
  grid(columns: (1fr, 2.4fr), gutter: 0.6em, align: (right + horizon, left + horizon), ..rows.flatten())
}

#let plot(words, number, plot) = block(width: 100%, breakable: plot.shares.len() > 25, above: 1.2em, below: 1.2em, {
  text(size: 0.82em, if plot.series.len() > 0 { graph(plot) } else { bars(plot.shares) })
  align(center)[#words.figure #number – #plot.title]
})
