// The building blocks of quote.typ. Every text arrives as a string, which Typst prints as it is.

#let proposal = json(bytes(sys.inputs.proposal))
#let brand = rgb(proposal.colour)
#let tint = brand.lighten(93%)
#let ink = rgb("#16241f")
#let muted = rgb("#56655f")
#let rule = 0.5pt + rgb("#d9dcd6")

#let eyebrow(body, fill: muted) = text(7.5pt, weight: "semibold", tracking: 0.06em, fill: fill, upper(body))
#let aside(body) = text(9pt, fill: muted, body)
#let lines(texts) = texts.join(linebreak())
#let drawing(svg, ..options) = image(bytes(svg), format: "svg", ..options)

#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { words }
}

// Typst cannot decode base64, but its SVG reader can.
#let logo(address) = drawing(
  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 300 100'><image width='300' height='100' "
    + "preserveAspectRatio='xMinYMid meet' href='" + address + "'/></svg>",
  height: 19mm,
  alt: proposal.company.name,
)

// Shrinks a large figure rather than let it wrap.
#let fitted(body, size) = layout(room => {
  let width = measure(text(size, body)).width
  text(size * calc.min(1, room.width / calc.max(width, 1pt) * 0.99), body)
})

#let figures(items, size: 14pt) = grid(
  columns: (1fr,) * items.len(),
  column-gutter: 4mm,
  row-gutter: 2.2mm,
  ..items.map(item => aside(item.label)),
  ..items.map(item => grid.cell(align: bottom, fitted(text(weight: "semibold", item.value), size))),
  ..items.map(item => aside(item.note)),
)

#let ruled-table(columns, head, rows, align: auto, inset: 1.7mm) = table(
  columns: columns,
  align: align,
  inset: (x, _) => (y: inset, left: if x == 0 { 0mm } else { 1.5mm }, right: 0mm),
  stroke: (_, y) => (bottom: if y == 0 and head.len() > 0 { 0.7pt + brand } else { rule }),
  ..if head.len() > 0 { (table.header(..head.map(label => text(8.5pt, weight: "semibold", fill: brand, label))),) },
  ..rows.flatten().map(cell => table.cell(breakable: false, cell)),
)

#let numbers-right(x, _) = if x == 0 { left } else { right }

#let number-table(rows) = {
  let longest = calc.max(..rows.map(row => row.slice(1).map(cell => cell.clusters().len() + 1).sum()))
  set text(calc.min(9, 750 / longest) * 1pt)
  let columns = (auto,) + (1fr,) * (rows.first().len() - 1)
  ruled-table(columns, rows.first(), rows.slice(1).map(row => row.map(box)), align: numbers-right, inset: 1.4mm)
}

#let section(part) = block(breakable: false, above: 10mm, {
  heading(level: 2, part.title)
  figures(part.figures)
  v(1mm)
  align(right, aside(part.legend.map(((colour, label)) => {
    box(square(size: 2.2mm, fill: rgb(colour))) + h(1.2mm) + label
  }).join(h(4mm))))
  block(above: 1.5mm, below: 2mm, drawing(part.chart, width: 100%, alt: part.title + " chart"))
  if part.table.len() > 0 { number-table(part.table) }
  block(above: 3mm, aside(part.note))
})

#let face(one, wide) = {
  let picture = drawing(one.drawing, width: 100%, alt: one.title)
  let caption = [#strong(one.title) \ #aside(lines(one.lines))]
  block(breakable: false, if wide {
    grid(columns: (if proposal.options.len() > 1 { 112mm } else { 84mm }, 1fr), column-gutter: 6mm, align: horizon, picture, caption)
  } else {
    stack(spacing: 2.5mm, picture, caption)
  })
}

#let system(option) = {
  heading(level: 2)[Site and roof]
  let count = option.faces.len()
  if count > 0 {
    grid(
      columns: (1fr,) * if count == 4 { 2 } else { calc.min(count, 3) },
      gutter: 5mm,
      ..option.faces.map(one => face(one, count == 1)),
    )
  }
  aside[A schematic layout, to be confirmed on site. Weather: #proposal.weather.]
  block(breakable: false, above: 8mm, {
    heading(level: 2)[Equipment]
    let rows = option.equipment.map(((kind, name, ratings)) => (aside(kind), strong(name), aside(ratings)))
    ruled-table((17mm, 1fr, auto), (), rows, align: (left, left, right))
    block(above: 3mm, aside(option.electrical))
  })
}

#let sums(rows) = align(right, block(above: 2mm, width: 62%, grid(
  columns: (1fr, auto),
  align: (left, right),
  inset: (x, _) => (y: 1.8mm, left: 2.5mm, right: if x == 0 { 2.5mm } else { 0mm }),
  stroke: (_, y) => if rows.at(y).strong { (top: 0.7pt + brand) },
  ..rows.map(row => (row.label, row.amount).map(cell => {
    if row.strong { text(12pt, weight: "semibold", fill: brand, cell) } else { cell }
  })).flatten(),
)))

// A long list may run over pages, but its last lines stay with the sums.
#let price(option) = block(breakable: option.lines.len() > 10, above: 8mm, context {
  let head = ("Item", "Quantity", "Unit price", "Amount")
  let width(column) = calc.max(..(head, ..option.lines).map(row => measure(row.at(column)).width)) + 6mm
  let part = ruled-table.with((1fr, width(1), width(2), width(3)), align: numbers-right)
  let split = calc.max(option.lines.len() - 3, 1)
  heading(level: 2)[Price]
  block(below: 0mm, part(head, option.lines.slice(0, split)))
  block(breakable: false, above: 0mm, {
    part((), option.lines.slice(split))
    sums(option.sums)
  })
})
