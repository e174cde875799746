"""Section 2: the state of the stocks against their reference points. `harvest check` prints the same."""

from typing import NamedTuple

from reports import numbers
from reports.document import Column, Row, Table
from reports.language import paragraph, tr, tr_count, tr_later
from reports.plan.measures import same
from reports.plan.results import Basis, StockStatus


class _Comparisons(NamedTuple):
    below: str
    at: str
    above: str
    times: str


_SIZE = _Comparisons(
    tr_later(
        "At the start of {year} the stock is {size}, {share} below the size that gives the largest sustainable catch "
        "(BMSY), so it is overfished."
    ),
    tr_later(
        "At the start of {year} the stock is {size}, at the size that gives the largest sustainable catch (BMSY), so "
        "it is not overfished."
    ),
    tr_later(
        "At the start of {year} the stock is {size}, {share} above the size that gives the largest sustainable catch "
        "(BMSY), so it is not overfished."
    ),
    tr_later(
        "At the start of {year} the stock is {size}, {multiple} times the size that gives the largest sustainable "
        "catch (BMSY), so it is not overfished."
    ),
)
_PRESSURE = _Comparisons(
    tr_later(
        "At the effort of {year}, fishing pressure is {share} below the level that gives that catch (FMSY), so there "
        "is no overfishing."
    ),
    tr_later(
        "At the effort of {year}, fishing pressure is at the level that gives that catch (FMSY), so there is no "
        "overfishing."
    ),
    tr_later(
        "At the effort of {year}, fishing pressure is {share} above the level that gives that catch (FMSY), so there "
        "is overfishing."
    ),
    tr_later(
        "At the effort of {year}, fishing pressure is {multiple} times the level that gives that catch (FMSY), so "
        "there is overfishing."
    ),
)


def status_sentences(basis: Basis) -> list[str]:
    return _one_stock(basis) if len(basis.stocks) == 1 else _several_stocks(basis)


def state_sentence(basis: Basis) -> str:
    """The status in one line, for the first page."""
    stocks = basis.stocks.values()
    low, hard = sum(map(_is_overfished, stocks)), sum(map(_has_overfishing, stocks))
    if len(stocks) > 1:
        return tr(
            "Today {size}, and {pressure}.",
            size=_overfished(low, len(stocks)),
            pressure=_overfishing(hard, len(stocks)),
        )
    return {
        (0, 0): tr("Today the stock is not overfished, and there is no overfishing."),
        (0, 1): tr("Today the stock is not overfished, but there is overfishing."),
        (1, 0): tr("Today the stock is overfished, but there is no overfishing."),
        (1, 1): tr("Today the stock is overfished, and there is overfishing."),
    }[low, hard]


def status_table(basis: Basis) -> Table:
    stocks = basis.stocks.values()
    sizes = [size for stock in stocks for size in (stock.biomass, stock.bmsy)]
    columns = [
        Column(tr("Stock")),
        Column.of_amounts(tr("Stock size"), sizes, basis.mass),
        Column.of_amounts("BMSY", sizes, basis.mass),
        Column("B/BMSY", numbers.ratio),
        Column("F/FMSY", numbers.ratio),
        Column(tr("State")),
    ]
    rows: list[Row] = [[name, s.biomass, s.bmsy, s.b_bmsy, s.f_fmsy, _state(s)] for name, s in basis.stocks.items()]
    note = tr(
        "Stock size (B) is at the start of {year}. Fishing pressure (F) is the share of the stock caught in a year, at "
        "the effort of {before}. BMSY and FMSY are the size and the pressure that give the maximum sustainable yield "
        "(MSY).",
        year=basis.start_year,
        before=basis.start_year - 1,
    )
    return Table(tr("Status against the reference points"), columns, rows, note)


def _is_overfished(stock: StockStatus) -> bool:
    return stock.b_bmsy < 1 and not same(stock.b_bmsy, 1)


def _has_overfishing(stock: StockStatus) -> bool:
    return stock.f_fmsy > 1 and not same(stock.f_fmsy, 1)


def _state(stock: StockStatus) -> str:
    if _is_overfished(stock):
        return tr("Overfished and overfishing") if _has_overfishing(stock) else tr("Overfished")
    return tr("Overfishing") if _has_overfishing(stock) else tr("Healthy")


def _against(ratio: float, sentences: _Comparisons, **values: str | int) -> str:
    if same(ratio, 1):
        return tr(sentences.at, **values)
    if ratio >= 2:
        return tr(sentences.times, multiple=numbers.ratio(ratio), **values)
    share = tr("over 99%") if ratio < 0.01 else numbers.percent(abs(ratio - 1))
    return tr(sentences.above if ratio > 1 else sentences.below, share=share, **values)


def _one_stock(basis: Basis) -> list[str]:
    (stock,) = basis.stocks.values()
    size = _against(stock.b_bmsy, _SIZE, year=basis.start_year, size=numbers.amount(stock.biomass, basis.mass))
    if stock.f_fmsy == 0:
        return [size, tr("It was not fished in {year}.", year=basis.start_year - 1)]
    return [size, _against(stock.f_fmsy, _PRESSURE, year=basis.start_year - 1)]


def _several_stocks(basis: Basis) -> list[str]:
    stocks = basis.stocks
    low = sorted((name for name in stocks if _is_overfished(stocks[name])), key=lambda name: stocks[name].b_bmsy)
    hard = sorted((name for name in stocks if _has_overfishing(stocks[name])), key=lambda name: -stocks[name].f_fmsy)
    # Translators: {count_overfished} is a clause such as "3 of the 8 stocks are overfished".
    size = tr(
        "At the start of {year}, {count_overfished}, that is, below the size that gives the largest sustainable catch "
        "(BMSY).",
        year=basis.start_year,
        count_overfished=_overfished(len(low), len(stocks)),
    )
    if low:
        share = numbers.percent(stocks[low[0]].b_bmsy)
        size = paragraph(size, tr("The most depleted is {stock}, at {share} of that size.", stock=low[0], share=share))
    # Translators: {count_overfishing} is a clause such as "3 of the 8 stocks are subject to overfishing".
    pressure = tr(
        "At the effort of {year}, {count_overfishing}, that is, fished harder than the level that gives that catch "
        "(FMSY).",
        year=basis.start_year - 1,
        count_overfishing=_overfishing(len(hard), len(stocks)),
    )
    if hard:
        multiple = numbers.ratio(stocks[hard[0]].f_fmsy)
        worst = tr("The hardest pressed is {stock}, at {multiple} times that level.", stock=hard[0], multiple=multiple)
        pressure = paragraph(pressure, worst)
    return [size, pressure]


def _overfished(count: int, total: int) -> str:
    if count == total:
        return tr("both stocks are overfished") if total == 2 else tr("all {total} stocks are overfished", total=total)
    if count == 0:
        return tr("none of the {total} stocks is overfished", total=total)
    return tr_count(
        "{count} of the {total} stocks is overfished",
        "{count} of the {total} stocks are overfished",
        count,
        total=total,
    )


def _overfishing(count: int, total: int) -> str:
    if count == total == 2:
        return tr("both stocks are subject to overfishing")
    if count == total:
        return tr("all {total} stocks are subject to overfishing", total=total)
    if count == 0:
        return tr("none of the {total} stocks is subject to overfishing", total=total)
    return tr_count(
        "{count} of the {total} stocks is subject to overfishing",
        "{count} of the {total} stocks are subject to overfishing",
        count,
        total=total,
    )
