"""One HTML file that opens offline and reads in full without scripts."""

from functools import cache

import jinja2
from jinja2.runtime import Context
from markupsafe import Markup, escape

from reports import numbers, palette
from reports.document import Document
from reports.language import TEMPLATE_GLOBALS
from reports.language.sentences import FSI, LRI, PDI, RLI
from reports.render import explorer, fonts, layout, svg, templates, words
from reports.render.text import Isolator, printable

_TAGS = str.maketrans({FSI: "<bdi>", LRI: '<bdi dir="ltr">', RLI: '<bdi dir="rtl">', PDI: "</bdi>"})


def render(document: Document) -> bytes:
    page = _template().render(
        document=document,
        sections=list(layout.sections(document)),
        fence=layout.isolator(document),
        fence_in_files=Isolator(document.names),
    )
    return page.encode()


@cache
def _template() -> jinja2.Template:
    environment = templates.environment()
    environment.filters |= {"text": _text, "printable": printable, "inline": _inline, "family": _family}
    modules = (layout, explorer, fonts, numbers, palette, words)
    environment.globals |= TEMPLATE_GLOBALS | {module.__name__.rpartition(".")[2]: module for module in modules}
    return environment.get_template("report.html.jinja")


@jinja2.pass_context
def _text(context: Context, text: str, fence: Isolator | None = None) -> Markup:
    return Markup(str(escape((fence or context["fence"])(text))).translate(_TAGS))


@jinja2.pass_context
def _inline(context: Context, panel: str, prefix: str) -> Markup:
    fence: Isolator = context["fence"]
    # A drawing runs from left to right, so each of its labels must say that it does not.
    opening, closing = (RLI, PDI) if fence.right_to_left else ("", "")
    return Markup(svg.embeddable(panel, prefix, lambda label: f"{opening}{fence(label)}{closing}"))


def _family(names: list[str]) -> Markup:
    return Markup(", ".join(f'"{name}"' for name in names))
