// Each row of drawings on a page of its own height, the last of a figure with its legend.
#import "common.typ": in-language, legend, report, row-of, text-width
#set page(width: text-width, height: auto, margin: (x: 0pt, y: 3pt))
#set text(fill: rgb(report.colours.ink))
#show: in-language
#for figure in report.figures {
  for (index, row) in figure.rows.enumerate(start: 1) {
    pagebreak(weak: true)
    block(width: 100%, row-of(row))
    if index == figure.rows.len() and figure.legend.len() > 0 { block(width: 100%, above: 6pt, legend(figure.legend)) }
  }
}
