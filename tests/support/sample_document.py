"""A document with a block of every kind, and names that are markup in one format or another."""

from reports import figures, numbers, palette
from reports.document import (
    Bullets,
    Cell,
    Choice,
    Column,
    Document,
    Explorer,
    Figure,
    Heading,
    Headline,
    KeyFigure,
    KeyFigures,
    Notice,
    Paragraph,
    Preformatted,
    Section,
    Table,
)

HOSTILE_NAMES = ["<script>", "=1+1", "$x_1$", "#set", "[bold]", "../x", "میگو", "鲐鱼"]


@figures.drawing
def bars(names):
    figure, (axes,) = figures.canvas(width=figures.HALF)
    axes.barh([figures.shortened(name, 20) for name in names], [1000 * (index + 1) for index in range(len(names))])
    figures.amount_axis(axes, "Catch", "t", along="x")
    return figure


def catches(names):
    values = [264_768.2 * (index + 1) for index in range(len(names))]
    columns = [
        Column("Stock"),
        Column.of_amounts("Catch", values, "t", group="1998"),
        Column("Risk", numbers.percent, group="1998"),
    ]
    rows = [
        [Cell(name, colour=palette.BLUE), Cell(value, mark="best"), Cell(0.09546, mark="broken", shade=index % 6)]
        for index, (name, value) in enumerate(zip(names, values, strict=True))
    ]
    return Table("Catches", columns, rows, note="A note.")


def sample(names=HOSTILE_NAMES):
    years = range(1998, 2028)
    wide = Table(
        "By year",
        [Column("Stock"), *(Column(str(year), numbers.whole) for year in years)],
        [[name, *(year * 10 for year in years)] for name in names],
    )
    amounts = [Column("Catch", numbers.whole, "t"), Column("Profit", numbers.whole, "CNY")]
    plans = [Choice(f"Plan {n}", [n, 9 - n], [[n, 2 * n], [-n, n]], catches(names[:1])) for n in range(1, 6)]
    drawn = [bars(names), figures.kobe([1.8, 1.2, 0.7], [0.3, 1.4, 1.1], [1995, 1996, 1997])]
    blocks = [
        Headline(f"Catches of {names[-2]} 1998 should be no more than 264,700 t."),
        KeyFigures([KeyFigure(name, 264_768.2, numbers.ceiling, "t", "at most") for name in names[:4]]),
        Paragraph(numbers.listing(names, most=20)),
        Notice(names[0]),
        Notice(names[1], "note"),
        Heading(names[1]),
        Bullets(names),
        catches(names),
        wide,
        Figure(drawn, "Catches and status.", "Bars and a Kobe plot.", list(palette.keys(names).values())),
        Explorer(amounts, amounts, [1998, 1999], plans, start=2),
        Preformatted("\n".join(f"  {name}:   1" for name in names), "The scenario"),
    ]
    return Document(names[0], "Advice", [Section("Nothing", []), Section("Everything", blocks)], names)
