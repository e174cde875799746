// Each drawing on a page of its own size.
#import "common.typ": drawing, in-language, report
#set page(width: auto, height: auto, margin: 0pt)
#show: in-language
#report.panels.map(panel => block(drawing(panel))).join(pagebreak())
