"""Reads SIMPRO's tables of statistics, whose heading says what each column is."""

import re
from collections.abc import Iterator

from cardsim._core.printout.figures import Figure, Labels
from cardsim._core.printout.machines import Slot
from cardsim._core.printout.scanned import Scanned, squeezed
from cardsim.texas._report.edition import GridLine
from cardsim.texas._report.version_6 import statistics_layouts as layouts
from cardsim.texas._report.version_6.statistics_layouts import Cells, GridRow

_TURNS = {head.strip(): turn for turn, (head, _) in layouts.TURNS.items()}
_HEAD = re.compile(rf"{'|'.join(sorted(_TURNS, key=len, reverse=True))}|APPRCH *(\d+)|ALL APPRS")
_NUMBER = re.compile(r"-?[\d?]*\.?[\d?]+|\*+")
_SLOW_SPEED = re.compile(r"BELOW *[\d.?]+ MPH|BELOW +MPH")

# The approach of a column, and its turn if it has one.
_Column = tuple[str, str]
_Cell = list[tuple[Slot, str]]


def _words(label: str) -> str:
    return re.sub(r"[^A-Z\d]", "", _SLOW_SPEED.sub("", label))


_ROWS = {_words(row.label.wording): row for group in layouts.GROUPS for row in group}


class StatisticsReader:
    def __init__(self) -> None:
        self._columns: list[_Column] = []
        self._approach = ""
        self._seen: dict[tuple[str, _Column, str | int, str], str] = {}

    def read(self, text: str) -> GridLine | None:
        label, equals, rest = text.rpartition("=")
        if not equals:
            return self._heading(text) if "SUMMARY" in text else None
        row = _ROWS.get(_words(label)) if self._columns else None
        cells = row and (self._by_columns(row, text) or self._in_order(row, text, rest))
        return (
            None
            if row is None or cells is None
            else GridLine(row.label, tuple(self._figures(row, cells)))
        )

    def _heading(self, text: str) -> GridLine | None:
        self._columns = []
        first = _HEAD.search(text)
        label = type(text)(text[: first.start()].rstrip()) if first else ""
        for template, total in {layouts.OF_APPROACH: "", **layouts.TOTALS}.items():
            if first and (slots := template.parse(label)) is not None:
                self._approach = "" if total else slots[0][1]
                heads = _HEAD.finditer(squeezed(text[first.start() :]))
                self._columns = [
                    (head[1] or total or self._approach, _TURNS.get(head[0], "")) for head in heads
                ]
                section = ("totals of", total) if total else ("approach", self._approach)
                return GridLine(template, section=(section,))
        return None

    def _by_columns(self, row: GridRow, text: str) -> dict[_Column, _Cell] | None:
        width, start = layouts.CELL_WIDTH, layouts.LABEL_WIDTH
        if (
            row.label.parse(str(text[:start])) is None
            or text[start + width * len(self._columns) :].strip()
        ):
            return None
        cells = {}
        for at, column in enumerate(self._columns):
            if (own := text[start + width * at : start + width * (at + 1)]).strip():
                if (slots := row.cell.parse(own)) is None:
                    return None
                cells[column] = slots
        return cells

    def _in_order(self, row: GridRow, text: str, rest: str) -> dict[_Column, _Cell] | None:
        """In a scan, a row with blank cells does not say whose figures it has, and gives none."""
        numbers, slots = rest.replace("%", " ").split(), row.cell.slots
        if not isinstance(text, Scanned) or not all(map(_NUMBER.fullmatch, numbers)):
            return None
        columns = [column for column in self._columns if _may_have_cell(row, column)]
        if len(numbers) != len(columns) * len(slots):
            return None if row.cells is Cells.EVERY else {}
        texts = iter(numbers)
        return {column: [(slot, next(texts)) for slot in slots] for column in columns}

    def _figures(self, row: GridRow, cells: dict[_Column, _Cell]) -> Iterator[Figure]:
        for (approach, turn), slots in cells.items():
            turn = str(row.key) if row.cells is Cells.ITS_TURN else turn
            labels: Labels = () if self._approach else (("approach", approach),)
            whole = "internal_totals" if approach == "internal" else "approaches"
            table = "turns" if turn else "queues" if row.key else whole
            labels += (("turn", turn),) if turn else (("lane", str(row.key)),) if row.key else ()
            for slot, text in slots:
                key = table, (approach, turn), row.key, slot.name
                is_repeat, self._seen[key] = self._seen.get(key) == text, text
                yield Figure(table, labels, slot.name, text, True, is_repeat)


def _may_have_cell(row: GridRow, column: _Column) -> bool:
    approach, turn = column
    if row.cells is Cells.EVERY or (row.cells is Cells.ITS_TURN and turn == row.key):
        return True
    return not turn and (approach.isdigit() or row.cells is Cells.APPROACHES_AND_ALL)
