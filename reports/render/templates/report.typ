#import "common.typ": family, in-language, legend, report, row-of
#let (ink, grey, rule, pale, navy, red, soft, amber, cream) = report.colours.pairs().map(((name, hex)) => (name, rgb(hex))).to-dict()
#let serif = family(report.heading-fonts)
#let mirrored = report.right-to-left
#let (near, far) = if mirrored { ("right", "left") } else { ("left", "right") }
#let numeral(number) = str(number).clusters().map(digit => report.digits.at(int(digit))).join()
// Persian letters reach far above and below the line, and Chinese ones fill it: both need more room than Latin.
#let airy = if report.language in ("fa", "zh") { 1.3 } else { 1 }

#set document(title: report.plain.title)
#set text(size: 9.3pt, fill: ink)
#show: in-language
#set par(leading: 0.68em * airy, spacing: 1.2em * calc.sqrt(airy))
#set list(indent: 0.2em, spacing: 0.85em * airy)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 18mm, bottom: 20mm),
  footer: context {
    set text(size: 7.5pt, fill: grey)
    let (here, last) = (counter(page).get(), counter(page).final()).map(count => numeral(count.first()))
    let place = report.plain.page.replace("{page}", here).replace("{pages}", last)
    grid(columns: (1fr, auto), column-gutter: 1em, report.footer.join(" · "), place)
  },
)
#set heading(numbering: (..levels) => if levels.pos().len() == 1 { numeral(levels.at(0)) })
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.6em, below: 0.8em, inset: (bottom: 5pt * airy), stroke: (bottom: 0.5pt + rule), sticky: true,
  text(font: serif, size: 13pt, fill: navy, {
    text(fill: grey, weight: "regular", counter(heading).display())
    h(0.6em)
    it.body
  }),
)
#show heading.where(level: 2): it => block(above: 1.5em, below: 0.9em, sticky: true, text(size: 10pt, fill: navy, it.body))

#let labelled(label, words) = [#text(fill: navy, weight: "bold", label) #words]
#let small(body) = text(size: 7.8pt, fill: soft, body)

#let titled(title, unit) = strong(title) + if unit != "" { linebreak() + text(size: 7pt, fill: soft, unit) }

#let entry(cell) = table.cell(fill: if cell.fill != none { rgb(cell.fill) }, {
  if cell.colour != "" { box(circle(radius: 2.4pt, fill: rgb(cell.colour))) + h(3pt) }
  if cell.mark == "best" { text(weight: "bold", fill: navy, cell.text) }
  else if cell.mark == "broken" { text(fill: red, cell.text + if mirrored [†] else { box(width: 0pt, align(left)[†]) }) }
  else { cell.text }
})

#let grid-of(part, note) = {
  set text(size: 7.9pt, number-width: "tabular")
  set par(leading: 0.5em * airy)
  let top-rows = if part.groups.len() > 0 { 2 } else { 1 }
  table(
    columns: part.columns.map(column => column.width * 1fr),
    align: part.columns.map(column => if column.words { start } else { right }),
    inset: (x, y) => (
      (near): if x > 0 and part.columns.at(x).words and not part.columns.at(x - 1).words { 10pt } else { 3pt },
      (far): 4pt, y: 3.8pt * calc.sqrt(airy),
    ),
    stroke: (x, y) => if y > top-rows { (top: 0.4pt + rule) },
    table.header(
      table.hline(stroke: 0.9pt + navy),
      ..part.groups.map(((name, unit, span)) => table.cell(colspan: span, align: center + bottom, inset: (x: 3pt, top: 4pt, bottom: 0pt),
        if name != "" { block(width: 100%, inset: (bottom: 3pt * airy), stroke: (bottom: 0.4pt + grey), titled(name, unit)) })),
      ..part.columns.map(column => titled(column.title, column.unit)),
      table.hline(stroke: 0.5pt + navy),
    ),
    ..part.rows.flatten().map(entry),
    table.hline(stroke: 0.9pt + navy),
    // As a footer, the note is never alone at the top of a page.
    ..if note != "" {
      let cell = table.cell(colspan: part.columns.len(), align: start, stroke: none, inset: (x: 0pt, top: 0.8em, bottom: 0pt), breakable: false,
        par(leading: 0.68em * airy, text(number-width: auto, small(note))))
      (table.footer(repeat: false, cell),)
    },
  )
}

#let blocks = (
  headline: it => block(above: 1.1em, below: 1.4em, text(font: serif, size: 12.5pt, fill: navy, it.text)),
  heading: it => heading(level: 2, it.text),
  paragraph: it => par(it.text),
  bullets: it => list(..it.items),
  notice: it => {
    let warns = it.level == "warning"
    block(
      width: 100%, inset: (x: 8pt, y: 6pt * airy), spacing: 0.9em, breakable: false,
      fill: if warns { cream } else { pale }, stroke: ((near): 2pt + if warns { amber } else { grey }),
      text(size: 8.6pt, if warns [#strong(report.warning) ] + it.text),
    )
  },
  preformatted: it => {
    heading(level: 2, it.title)
    block(width: 100%, fill: pale, inset: 7pt, {
      set text(font: ("DejaVu Sans Mono",) + report.fonts, size: 6.1pt, dir: ltr)
      set par(leading: 0.5em)
      it.plain.text
    })
    if it.note != "" { small(it.note) }
  },
  keyfigures: it => block(breakable: false, grid(
    columns: (1fr,) * calc.min(it.figures.len(), 4), gutter: 5pt, fill: pale, inset: 8pt,
    ..it.figures.map(figure => stack(
      spacing: 6pt * airy,
      text(size: 7.8pt, figure.label),
      [#text(size: 14pt, weight: "bold", fill: navy, figure.text) #text(size: 7.8pt, figure.unit)],
      ..if figure.note != "" { (small(figure.note),) },
    )),
  )),
  table: it => block(above: 1.4em, below: 1.4em, breakable: it.long, {
    block(below: 0.7em, sticky: true, text(size: 8.6pt, labelled(it.label, it.title)))
    for (index, part) in it.parts.enumerate() {
      let note = if index == it.parts.len() - 1 { it.note } else { "" }
      block(above: 0.7em, below: 0.7em, breakable: part.rows.len() > report.short-table, grid-of(part, note))
    }
  }),
  figure: it => block(above: 1.4em, below: 1.4em, width: 100%, {
    for (index, row) in it.rows.enumerate() {
      // A tall figure may go on over the page, but its last row stays with the caption.
      let stays = it.rows.len() < 3 and not row.first().wide or index == it.rows.len() - 1
      block(width: 100%, spacing: 4pt, sticky: stays, row-of(row, alt: it.plain.alt))
    }
    if it.legend.len() > 0 { block(width: 100%, spacing: 0.7em, sticky: true, legend(it.legend)) }
    block(above: 0.9em, breakable: false, small(labelled(it.label, it.caption)))
  }),
)

#block(width: 100%, inset: (bottom: 9pt * airy), below: 0pt, stroke: (bottom: 2pt + navy), stack(
  spacing: 9pt * airy,
  text(weight: "bold", fill: grey, report.subtitle),
  text(font: serif, size: 19pt, weight: "bold", fill: navy, report.title),
))
#for section in report.sections {
  heading(level: 1, section.title)
  for item in section.blocks { (blocks.at(item.kind))(item) }
}
