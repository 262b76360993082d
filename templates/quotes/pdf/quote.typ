// The quote as a document. app/quotes/proposal.py makes its data.

#import "parts.typ": *

#let (company, customer, options) = proposal
#let several = options.len() > 1

#set document(title: "Quote " + proposal.label, author: company.name)
#set text(font: "Source Sans Pro", size: 10pt, fill: ink, lang: "en")
#set par(leading: 0.6em, spacing: 1.1em)
#set strong(delta: 200)
#set page(
  paper: proposal.paper,
  margin: (x: 18mm, top: 17mm, bottom: 20mm),
  background: place(top, rect(width: 100%, height: 3mm, fill: brand)),
  foreground: if proposal.draft { rotate(-35deg, text(110pt, weight: "bold", fill: ink.transparentize(94%))[DRAFT]) },
  footer: context text(8pt, fill: muted, grid(
    columns: (1fr, auto),
    column-gutter: 6mm,
    (shortened(company.name, 60), ..company.legal).join(" · "),
    [Quote #proposal.label #h(4mm) Page #counter(page).display("1 of 1", both: true)],
  )),
)
#show heading.where(level: 1): set text(19pt, weight: "semibold")
#show heading.where(level: 2): set text(13pt, weight: "semibold", fill: brand)
#show heading.where(level: 2): set block(above: 8mm, below: 4mm)
#show heading.where(level: 3): set text(10pt, weight: "semibold")
#show " %": sym.space.nobreak + "%"
// A word too long for its column may break anywhere.
#show regex("[^\s-]{28,}"): word => word.text.clusters().map(box).join()

// The summary

#grid(
  columns: (1fr, 1fr),
  column-gutter: 8mm,
  align: (left, right),
  if company.logo != none { logo(company.logo) } else {
    text(if company.name.clusters().len() > 40 { 12pt } else { 18pt }, weight: "semibold", fill: brand, company.name)
  },
  [
    #if company.logo != none [#strong(company.name) \ ]
    #aside(lines(company.contact))
  ],
)

#v(4mm)
#eyebrow(fill: brand)[#if proposal.draft [Draft of] Quote #proposal.label]
#block(above: 3.5mm, below: 7mm, text(26pt, weight: "semibold")[Your solar power #if several [options] else [system]])

#block(width: 100%, stroke: (y: rule), inset: (y: 4mm), grid(
  columns: (1.2fr, 1.2fr, 1fr),
  column-gutter: 6mm,
  row-gutter: 2.5mm,
  eyebrow[Prepared for], eyebrow[Site], eyebrow[Issued],
  lines((strong(customer.name), ..customer.lines)),
  lines(proposal.site),
  [#proposal.date \ Valid until #strong(proposal.valid_until) \ By #proposal.author],
))

#if proposal.message != "" { block(above: 6mm, proposal.message) }

#if several {
  block(breakable: false, above: 8mm, {
    heading(level: 2)[Summary]
    let is-price(y) = y > proposal.comparison.len()
    table(
      columns: (auto,) + (1fr,) * options.len(),
      align: (x, _) => horizon + if x == 0 { left } else { right },
      inset: (x: 3mm, y: 2.9mm),
      stroke: (_, y) => if y > 0 { (bottom: rule) },
      fill: (_, y) => if y == 0 { brand } else if is-price(y) { tint },
      table.header([], ..options.map(option => text(10.5pt, weight: "semibold", fill: white, option.name))),
      ..(proposal.comparison + proposal.compared_prices).enumerate(start: 1).map(((y, row)) => {
        row.map(cell => if is-price(y) { text(11pt, weight: "semibold", cell) } else { cell })
      }).flatten(),
    )
    aside[#proposal.tax_note. Each option is described in full on the following pages.]
  })
}

#let overview(option) = block(breakable: false, above: 7mm, width: 100%, fill: tint, radius: 2mm, inset: 6mm, {
  grid(
    columns: (1fr, 54mm),
    column-gutter: 6mm,
    [#text(14pt, weight: "semibold", option.system) #block(above: 3mm, option.summary)],
    align(right, {
      fitted(text(weight: "bold", fill: brand, option.total), 21pt)
      block(above: 3mm, aside(option.total_note))
    }),
  )
  line(length: 100%, stroke: 0.5pt + brand.lighten(65%))
  figures(option.figures, size: 16pt)
})

// Each option in full

#for option in options {
  if several {
    pagebreak(weak: true)
    heading(level: 1, option.name)
  }
  overview(option)
  system(option)
  for part in option.sections { section(part) }
  price(option)
}

// What it rests on

#block(breakable: false, above: 9mm, {
  heading(level: 2)[Assumptions]
  set text(9pt)
  ruled-table((25mm, 1fr), (), proposal.assumptions.map(((topic, words)) => (strong(topic), words)))
  block(above: 3mm, aside(proposal.caveat))
})

== Validity and terms

#for (title, words) in proposal.terms {
  heading(level: 3, title)
  words
}

#block(breakable: false, above: 9mm, width: 100%, stroke: rule, radius: 2mm, inset: 6mm, {
  strong[I accept quote #proposal.label and its terms.]
  if several {
    for option in options {
      block(above: 3mm, grid(
        columns: (6mm, 1fr, auto),
        column-gutter: (0mm, 4mm),
        square(size: 2.8mm, stroke: 0.6pt + ink), option.name, option.total,
      ))
    }
  }
  v(10mm)
  grid(
    columns: (2fr, 2fr, 1fr),
    column-gutter: 6mm,
    ..("Name", "Signature", "Date").map(label => block(
      width: 100%, stroke: (top: 0.5pt + muted), inset: (top: 1.5mm), aside(label),
    )),
  )
})
