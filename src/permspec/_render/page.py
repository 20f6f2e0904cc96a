"""One self-contained HTML page: mathematics as MathML, and pictures inside the file."""

import base64
import io
import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from permspec._render.pictures import Axes

WIDTH = 80  # of a typeset line, in visible characters

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 17px/1.5 Georgia, serif; max-width: 56em; margin: 2em auto; padding: 0 1em }}
h1 {{ font-size: 1.6em; font-weight: normal }}
h2 {{ font-size: 1.1em; color: #1b3a6b; border-bottom: 1px solid #ccd; margin: 1.5em 0 .5em }}
p {{ margin: .2em 0; overflow-wrap: anywhere }}
.formulas {{ overflow-x: auto; white-space: nowrap; font-size: 1.1em }}
.formulas p {{ margin: .45em 0 }}
math {{ math-style: normal }}
img {{ width: 48% }}
</style>
<h1>{title}</h1>
{body}
</html>
"""


class Section(NamedTuple):
    """A title, lines of text, lines of LaTeX, and pictures."""

    title: str
    lines: Sequence[str]
    typeset: Sequence[str]
    axes: Sequence[Axes]


def page(title: str, sections: Sequence[Section]) -> str:
    """The page's text."""
    body = "\n".join(element for section in sections for element in _elements(section))
    return _PAGE.format(title=escape(title), body=body)


def _elements(section: Section) -> Iterator[str]:
    from latex2mathml.converter import convert

    yield f"<h2>{escape(section.title)}</h2>"
    for paragraph in "\n".join(section.lines).replace("\n    ", " ").splitlines():
        yield f"<p>{escape(paragraph)}</p>"
    if section.typeset:
        yield '<div class="formulas">'
        for line in section.typeset:
            mathml = convert(line.replace(r"\mathcal", ""))  # few machines have script capitals
            yield "<p>" + re.sub(' xmlns="[^"]*"', "", mathml) + "</p>"
        yield "</div>"
    for ax in section.axes:
        picture = io.BytesIO()
        ax.figure.savefig(picture, format="png", dpi=120, bbox_inches="tight")
        encoded = base64.b64encode(picture.getvalue()).decode()
        yield f'<img alt="{escape(section.lines[0])}" src="data:image/png;base64,{encoded}">'
