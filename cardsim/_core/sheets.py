"""Columns of figures in a CSV file, as people and spreadsheets save it. Nothing is guessed."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from cardsim._core import fortran
from cardsim._core.cards import Card, card_from
from cardsim._core.fields import Field, Real
from cardsim._core.findings import Finding, Severity
from cardsim._core.source import Line, Source, printable

HEADING_WITHIN = 20  # lines

_SEPARATORS = ";\t,|"
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_SUMMING_UP = re.compile(r"(grand |sub)?(total|sum|mean|average|median|count)s?")
_REMARK = re.compile(r"```|#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's #DIV/0!
_UNITS = {"s", "sec", "seconds", "veh", "vehicles"}
_MOST_FINDINGS = 50


class Cell(NamedTuple):
    text: str
    line: Line
    columns: tuple[int, int]

    @property
    def words(self) -> str:
        """``Headway (s)``, ``headwayS`` and ``HEADWAY_S`` all give ``headway s``."""
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.text)
        return " ".join(re.findall(r"[^\W_]+", spaced.lower()))

    @property
    def is_number(self) -> bool:
        return _NUMBER.fullmatch(self.text) is not None


def cells_of(line: Line, separator: str) -> list[Cell]:
    """The csv module would not say in which columns a cell stands."""
    ends, is_quoted = [], False
    for at, character in enumerate(line.text):
        is_quoted ^= character == '"'
        if character == separator and not is_quoted:
            ends.append(at)
    starts = [0, *(end + 1 for end in ends)]
    return [
        Cell(_bare(line.text[start:end]), line, (start + 1, max(end, start + 1)))
        for start, end in zip(starts, [*ends, len(line.text)], strict=True)
    ]


def _bare(text: str) -> str:
    text = text if text.isascii() else unicodedata.normalize("NFKC", text)
    text = text.strip().strip("\ufeff\u200b").replace("\N{MINUS SIGN}", "-")
    if quoted := re.fullmatch(r"""=?"(.*)"|'(.*?)'?""", text):
        return (quoted[1] or quoted[2] or "").replace('""', '"').strip()
    return text


class Heading(NamedTuple):
    at: int
    separator: str
    cells: list[Cell]


def find_heading(texts: Sequence[str], fits: Callable[[list[Cell]], bool]) -> Heading | None:
    """The first line that ``fits``, split at the separator that gives it the most cells."""
    for at, text in enumerate(texts[:HEADING_WITHIN]):
        line = Line(at + 1, text[:4000], "")
        splits = [Heading(at, each, cells_of(line, each)) for each in _SEPARATORS]
        heading = max(splits, key=lambda split: len(split.cells))
        if fits(heading.cells):
            return heading
    return None


class _Figure(Real):
    """A cell that has been read, as ``explain`` shows it."""

    value = 0.0

    def parse(self, text: str, blanks: fortran.Blanks) -> float:
        return self.value


class SheetRow(Card, kind="row"):
    """One line of a CSV file."""

    _figures: tuple[Field[Any], ...] = ()

    def _fields_read(self) -> tuple[Field[Any], ...]:
        return self._figures


class Sheet:
    """The rows under a heading. What cannot be read goes into ``findings``."""

    def __init__(self, source: Source) -> None:
        self.findings: list[Finding] = []
        self._source = source
        self._figures: dict[int, list[Field[Any]]] = defaultdict(list)

    def heading(self, fits: Callable[[list[Cell]], bool]) -> Heading | None:
        found = find_heading(self._source.texts, fits)
        if found is None:
            return None
        return found._replace(cells=cells_of(self._source.lines[found.at], found.separator))

    def above(self, heading: Heading) -> Iterator[list[Cell]]:
        """The filled cells of each line of titles or settings."""
        for line in self._source.lines[: max(heading.at, 0)]:
            cells = [cell for cell in cells_of(line, heading.separator) if cell.text]
            if cells and not line.text.lower().startswith(("sep=", "```")):
                yield cells

    def rows(self, heading: Heading) -> Iterator[list[Cell]]:
        """Empty rows, comments, repeats of the heading and its units are passed over."""
        names = [cell.text for cell in heading.cells]
        needed = max((n for n, name in enumerate(names, 1) if name), default=1)
        for line in self._source.lines[heading.at + 1 :]:
            cells = cells_of(line, heading.separator)
            texts = [cell.text for cell in cells]
            if not any(texts) or texts == names or _REMARK.match(texts[0]):
                continue
            is_next = line is self._source.lines[heading.at + 1]
            if is_next and all(cell.words in _UNITS for cell in cells if cell.text):
                continue
            whole = Cell(line.text, line, (1, len(line.text)))
            if line.text.count('"') % 2:
                message = "a quotation mark is not closed on this line"
                self.fault(whole, "open-quote", message, "keep each row on one line")
            elif len(cells) < needed or any(texts[needed:]):
                message = f"this row has {len(cells)} cells, and the heading has {needed}"
                cure = "give one cell for each column, and write decimals with a point"
                self.fault(whole, "ragged-row", message, cure)
            elif _SUMMING_UP.fullmatch(next(cell.words for cell in cells if cell.text)):
                self.fault(whole, "total-row", "this row sums up the others", "remove it")
            else:
                yield cells

    def numbers(
        self, cells: Sequence[Cell], name: str, meaning: str, unit: str = ""
    ) -> list[float | None]:
        """One column's values; None for a cell that is empty or at fault."""
        written = [cell.text for cell in cells if cell.is_number]
        commas_are_decimal = not any("." in text for text in written) and any(
            "," in text and not _MAYBE_THOUSANDS.fullmatch(text) for text in written
        )
        values: list[float | None] = []
        for cell in cells:
            value = float(cell.text.replace(",", ".")) if cell.is_number else math.inf
            if cell.text and not math.isfinite(value):
                cure = "give a plain number, or leave the cell empty"
                self.fault(cell, "not-a-number", f"{cell.text[:30]!r} is not a number", cure)
            elif "," in cell.text and not commas_are_decimal:
                message = f"the comma in {cell.text[:30]!r} may stand for decimals or thousands"
                cure = "use a point for decimals, and nothing between thousands"
                self.fault(cell, "ambiguous-number", message, cure)
                value = math.inf
            elif cell.text:
                self.explain(cell, value, name, meaning, unit)
            values.append(value if math.isfinite(value) else None)
        return values

    def explain(self, cell: Cell, value: float, name: str, meaning: str, unit: str) -> None:
        figure = _Figure(*cell.columns, meaning, unit=unit)
        figure.name, figure.value = printable(name), value
        self._figures[cell.line.number].append(figure)

    def fault(
        self, cell: Cell, code: str, message: str, cure: str, severity: Severity = Severity.ERROR
    ) -> None:
        if len(self.findings) < _MOST_FINDINGS or not self._has_enough(code):
            line, file = cell.line, self._source.name
            self.findings.append(
                Finding(
                    severity, code, message, cure, file, line.number, cell.columns, "", line.text
                )
            )

    def _has_enough(self, code: str) -> bool:
        return any(finding.code == code for finding in self.findings)

    def first_line(self) -> Cell:
        line = self._source.lines[0]
        return Cell(line.text, line, (1, max(len(line.text), 1)))

    def cards(self) -> list[Card]:
        rows: list[Card] = []
        for line in self._source.lines:
            row = card_from(SheetRow, line, self._source.name)
            row._figures = tuple(self._figures.get(line.number, ()))
            rows.append(row)
        return rows


def title_of(cells: Sequence[Cell]) -> str:
    return printable(", ".join(cell.text for cell in cells)).lstrip("# ")
