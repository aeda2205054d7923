// Formulas with their legends, and lists of single quantities.

#import "page.typ": maths

// Set as inline maths in display size, so that a long formula breaks at its signs.
#let displayed(source) = {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  math.equation(math.display(maths(source).body))
}

// Within a sentence a title starts in lower case, unless it opens with an abbreviation or a name.
#let run-in(title) = {
  let letters = title.clusters()
  let named = ("Student", "Grubbs", "Pearson", "Monte").any(name => title.starts-with(name))
  if letters.len() > 1 and letters.at(1) == lower(letters.at(1)) and not named {
    lower(letters.first()) + letters.slice(1).join()
  } else { title }
}

#let legend(operands) = operands.map(operand => (operand.title, operand.unit)).dedup().map(((title, unit)) => {
  let symbols = operands.filter(operand => operand.title == title and operand.unit == unit)
  [#symbols.map(operand => maths(operand.symbol)).join(", ")~– #run-in(title)#if unit != "" [, #unit]]
}).join("; ")

#let formula(words, number, step, worked: true) = {
  block(sticky: true, above: 1em, below: 0.7em)[
    #step.title (#step.clause#if step.remark != none [; #emph(step.remark)]):
  ]
  let operands = step.operands.filter(operand => operand.symbol != "")
  let follows = operands.len() > 0 or (worked and step.substitution != none)
  block(breakable: false, sticky: follows, below: 0.7em, grid(
    columns: (1fr, auto),
    column-gutter: 0.6em,
    align: (center + horizon, right + horizon),
    { set par(leading: 0.9em); displayed(step.math) }, [(#number)],
  ))
  set text(size: 0.92em)
  if operands.len() > 0 { block(below: 0.8em, sticky: worked and step.substitution != none)[#words.where #legend(operands).] }
  if worked and step.substitution != none {
    let lead = if step.example == none [#words.worked:] else [#words.at #maths(step.example):]
    set par(leading: 0.9em)
    block(breakable: false)[#lead #h(0.5em) #displayed(step.substitution)#if step.outcome != none [ – #step.outcome.]]
  }
}

#let statement(step) = if step.math.len() == 1 {
  block[#step.text #box[#displayed(step.math.first()).]]
} else {
  block(breakable: false, {
    step.text
    for line in step.math { block(above: 0.7em, inset: (left: 2em), displayed(line)) }
  })
}

#let values(items) = block(for item in items {
  let unit = if item.unit != "" [~#item.unit]
  let value = if item.symbol == "" [: #item.shown#unit] else [: #box[#maths(item.symbol) = #item.shown#unit]]
  block(spacing: 0.6em)[#item.title#value.]
})
