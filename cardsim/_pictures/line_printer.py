"""A printout as a PDF of fan-fold paper, at 6 lines to the inch or, for long pages, 8."""

import io
from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas

from cardsim._core.source import printable

# In points. Courier, which every reader has, is 0.6 of its size wide.
_WIDTH, _HEIGHT, _MARGIN, _SIZE = 1071, 792, 40, 12
_TOP, _DEPTH, _BAR = 774, 756, 36
_USUAL_PITCH, _CLOSE_PITCH = 12, 9
_COLUMNS = 137
_GREEN = (0.91, 0.96, 0.91)


def pdf_of(paged: str) -> bytes:
    """``paged`` has a form feed between pages, and a carriage return before an overprinted line."""
    printed = [page.removesuffix("\n").split("\n") for page in paged.split("\f")]
    pitch = _USUAL_PITCH if max(map(len, printed)) * _USUAL_PITCH <= _DEPTH else _CLOSE_PITCH
    most, file = _DEPTH // pitch, io.BytesIO()
    # An invariant PDF has a fixed date and identifier, so the same text gives the same bytes.
    canvas = Canvas(file, (_WIDTH, _HEIGHT), invariant=True, initialFontName="Courier")
    canvas.setTitle("Printout")
    for page in printed:
        # A page that is still too long runs on over the fold.
        for first in range(0, len(page), most):
            _print_sheet(canvas, page[first : first + most], pitch)
    canvas.save()
    return file.getvalue()


def _print_sheet(canvas: Canvas, lines: Sequence[str], pitch: int) -> None:
    canvas.setFillColorRGB(*_GREEN)
    for depth in range(_BAR, _DEPTH + 1, 2 * _BAR):
        canvas.rect(_MARGIN - 8, _TOP - depth, _WIDTH - 2 * _MARGIN + 16, _BAR, stroke=0, fill=1)
    strikes = [(at, text) for at, line in enumerate(lines, 1) for text in line.split("\r") if text]
    widest = max([_COLUMNS, *(len(text) for _, text in strikes)])
    ink = canvas.beginText()
    ink.setFillGray(0)
    # The type is as tall as a line, and stretched to 10 characters an inch if they fit.
    ink.setFont("Courier", pitch)
    ink.setHorizScale(round(100 * _SIZE / pitch * _COLUMNS / widest, 1))
    for at, text in strikes:
        ink.setTextOrigin(_MARGIN, _TOP - at * pitch + 2)
        ink.textLine(printable(text).encode("cp1252", "replace").decode("cp1252"))
    canvas.drawText(ink)
    canvas.showPage()
