// The document arrives as JSON, so no text in it is ever read as markup.
#let report = json(bytes(sys.inputs.report))
#let direction = if report.right-to-left { rtl } else { ltr }

// A Chinese font gives the punctuation, and leaves Latin letters and digits to a Latin font.
#let family(names) = if report.language == "zh" {
  names.filter(name => name in ("Noto Sans", "Segoe UI")).map(name => (name: name, covers: "latin-in-cjk")) + names
} else { names }

#let in-language(body) = {
  set text(font: family(report.fonts), lang: report.language, dir: direction)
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
