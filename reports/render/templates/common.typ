// The document arrives as JSON, so no text in it is ever read as markup.
#let report = json(bytes(sys.inputs.report))
#let text-width = 210mm - 2 * 18mm
#let direction = if report.right-to-left { rtl } else { ltr }

// A Chinese font gives the punctuation, and leaves Latin letters and digits to a Latin font.
#let family(names) = if report.language == "zh" {
  names.filter(name => name in ("Noto Sans", "Segoe UI")).map(name => (name: name, covers: "latin-in-cjk")) + names
} else if report.language == "fa" {
  ((name: report.persian-numerals, covers: regex("[۰-۹٪٫٬]")),) + names
} else { names }

#let in-language(body) = {
  // A line is as high as Noto Sans makes it, whichever fonts are in it.
  set text(font: family(report.fonts), lang: report.language, dir: direction, top-edge: 0.714em)
  // They share the glyph of a space, which would then be copied from the PDF as one of them.
  show regex("[\u{200e}\u{200f}\u{2066}-\u{2069}]+"): hide
  body
}

// Its lines are an image, and its text is set over them. Time runs from left to right in every language.
#let drawing(panel, alt: none, zoom: 1) = {
  let unit = zoom * 1pt
  let room = 2000pt
  box(width: panel.width * unit, height: panel.height * unit, {
    place(top + left, image(bytes(panel.svg), format: "svg", width: panel.width * unit, alt: alt))
    for label in panel.labels {
      let words = text(
        size: label.size * unit, fill: rgb(label.colour), top-edge: "baseline", bottom-edge: "baseline",
        weight: if label.bold { "bold" } else { "regular" }, style: if label.italic { "italic" } else { "normal" },
        label.text,
      )
      let (side, share) = (start: (left, 0), middle: (center, 0.5), end: (right, 1)).at(label.anchor)
      place(top + left, dx: label.x * unit, dy: label.y * unit, rotate(label.angle * 1deg, origin: top + left,
        box(width: 0pt, height: 0pt, place(top + left, dx: -share * room, box(width: room, align(side, words))))))
    }
  })
}

#let row-of(panels, alt: none) = align(center, panels.map(panel => {
  let width = text-width * if panel.wide { 0.999 } else { 0.485 }
  drawing(panel, alt: alt, zoom: width / 1pt / panel.width)
}).join(h(2.5%, weak: true)))

#let key(item) = box({
  let colour = rgb(item.colour)
  let dashes = (solid: none, dashed: "dashed", dotted: "dotted", dashdot: "dash-dotted")
  box(width: 16pt, height: 5.5pt, align(center + horizon,
    if item.shape == "area" { rect(width: 100%, height: 100%, fill: colour) }
    else if item.shape == "point" { circle(radius: 2.5pt, fill: colour) }
    else if item.shape == "ring" { circle(radius: 2.2pt, stroke: 1.1pt + colour) }
    else { line(length: 100%, stroke: (paint: colour, thickness: 1.5pt, dash: dashes.at(item.shape))) }))
  h(3pt)
  item.label
})

#let legend(keys) = align(center, text(size: 7.8pt, keys.map(key).join(h(9pt, weak: true))))
