"""Lays a report out as one page that loads nothing."""

import math
from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

from cardsim._core.frames import columns_of
from cardsim._core.pages import render
from cardsim._core.pictures.illustrator import Estimate, Fixed
from cardsim._core.result import Row
from cardsim._pictures.contents import Contents
from cardsim._version import __version__

MOST_ROWS, MOST_LINES = 2_000, 20_000
_MOST_CAUTIONS = 20
_MOST_PRINTED_ACROSS = 9  # columns


class Picture(NamedTuple):
    name: str
    caption: str
    data: bytes


def page_of(contents: Contents, pictures: Sequence[Sequence[Picture]]) -> str:
    """The page's HTML. ``pictures`` has the SVG plots of each section."""
    sections = contents.named_sections().values()
    names = ["unfold.js", *["player.js"] * any(each.film for each in sections)]
    script = "".join(files("cardsim._pictures").joinpath(n).read_text("utf-8") for n in names)
    lines = (contents.printout or "").replace("\r", "\n").removesuffix("\n").split("\n")
    return render(
        "_pictures",
        "page.html",
        contents=contents,
        title=next((each.title.strip() for each in sections), "") or contents.kind,
        sections=zip(sections, pictures, strict=True),
        lines=lines,
        sheets=[sheet.split("\n") for sheet in "\n".join(lines[:MOST_LINES]).split("\f")],
        script=script,
        most_columns=_MOST_PRINTED_ACROSS,
        script_digest=_base64(sha256(script.encode()).digest()),
        version=__version__,
        most_rows=MOST_ROWS,
        most_lines=MOST_LINES,
        abridged=_abridged,
        base64=_base64,
        cell=_cell,
        columns_in=_columns_in,
    )


def _base64(data: bytes) -> str:
    return b64encode(data).decode()


def _abridged(cautions: Sequence[str]) -> Sequence[str]:
    if (more := len(cautions) - _MOST_CAUTIONS) <= 1:
        return cautions
    return [*cautions[: _MOST_CAUTIONS - 1], f"There are {more} more.", cautions[-1]]


def _columns_in(rows: Sequence[Row]) -> list[tuple[str, bool]]:
    """Each column's name, and whether it holds text."""
    return [(n, any(isinstance(row.get(n), str | list) for row in rows)) for n in columns_of(rows)]


def _cell(value: object, decimals: int) -> tuple[str, str]:
    """A cell's text, and the half-width of its interval if it has one."""
    if isinstance(value, Estimate):
        return _text(value.mean, decimals), _text((value.high - value.low) / 2, decimals)
    if isinstance(value, Fixed):
        return _text(None if value.value is None else float(value.value), value.decimals), ""
    return _text(value, decimals), ""


def _text(value: object, decimals: int) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:z,.{decimals}f}"
    return "" if value is None else str(value)
