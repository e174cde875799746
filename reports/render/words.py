"""The few words that the renderers add to a document."""

from reports import numbers, product
from reports.language import tr


def table(number: int) -> str:
    return tr("Table {number}.", number=number)


def figure(number: int) -> str:
    return tr("Figure {number}.", number=number)


def warning() -> str:
    # Translators: in bold, before the text of a warning.
    return tr("Warning.")


def page() -> str:
    """With {page} and {pages} left for the typesetter to fill."""
    return tr("Page {page} of {pages}")


def credit() -> str:
    return tr("Prepared with {product}.", product=f"{product.NAME} {product.version()}")


def lines_left_out(count: int) -> str:
    return tr("The HTML report has the rest of this file: {count} more lines.", count=numbers.whole(count))
