"""Prints SIMPRO's tables of statistics. What had no vehicles has no column and no table."""

from collections.abc import Iterator, Sequence

from cardsim._core.printout.layout import Template
from cardsim._core.result import Row
from cardsim.texas._report.edition import Tables, rows_of
from cardsim.texas._report.version_6 import statistics_layouts as layouts
from cardsim.texas._report.version_6.pages import MACHINE
from cardsim.texas._report.version_6.statistics_layouts import Cells, GridRow
from cardsim.texas._study import Control


def statistics_tables(given: Row, tables: Tables) -> Iterator[list[str]]:
    *approaches, whole = tables["approaches"]
    approaches = [row for row in approaches if row["vehicles"]]
    is_wide = given["print_width"] == "W"
    for approach in approaches:
        turns = [
            row
            for row in rows_of(tables["turns"], approach=approach["approach"])
            if row["vehicles"]
        ]
        mark = layouts.INTERNAL if approach["is_internal"] else ""
        naming = {"approach": approach["approach"], "is_internal": mark}
        columns = [*turns, approach] if given["prints_movements"] else [approach]
        if given["prints_movements"] if is_wide else given["prints_approaches"]:
            for own in [columns] if is_wide else ([column] for column in columns):
                yield _table(layouts.OF_APPROACH, own, given | naming, tables)
    totals = {layouts.OF_ALL: whole}
    for internal in tables["internal_totals"]:
        totals = {layouts.OF_OUTER: whole, layouts.OF_INTERNAL: internal}
    for heading, total in totals.items():
        parts = rows_of(approaches, is_internal=total["is_internal"])
        beside = parts if is_wide and given["prints_approaches"] else []
        if total["vehicles"]:
            yield _table(heading, [*beside, total], given, tables)


def _table(heading: Template, columns: Sequence[Row], given: Row, tables: Tables) -> list[str]:
    lines = [_line(heading, given, [*map(_head, columns)])]
    for group in layouts.GROUPS:
        if group is layouts.AMBERS and given["control"] < Control.PRETIMED:
            continue
        cells = {row: [_cell(row, column, tables) for column in columns] for row in group}
        shown = [_line(row.label, given, own) for row, own in cells.items() if any(own)]
        lines += ["", *shown] if shown else []
    return lines


def _line(label: Template, values: Row, cells: Sequence[str]) -> str:
    text = label.print(values, MACHINE)[0].ljust(layouts.LABEL_WIDTH)
    return (text + "".join(cell.ljust(layouts.CELL_WIDTH) for cell in cells)).rstrip(" ")


def _head(column: Row) -> str:
    if "turn" in column:
        return layouts.TURNS[column["turn"]][0]
    is_whole = column["approach"] in layouts.TOTALS.values()
    return layouts.ALL_HEAD if is_whole else layouts.APPROACH_HEAD.format(column["approach"])


def _cell(row: GridRow, column: Row, tables: Tables) -> str:
    sources, approach = [column], column["approach"]
    if row.cells is Cells.ITS_TURN:
        turns = rows_of(tables["turns"], approach=approach, turn=row.key)
        sources = [
            each for each in turns if each["vehicles"] and column.get("turn", row.key) == row.key
        ]
    elif row.cells is not Cells.EVERY:
        is_whole = approach in layouts.TOTALS.values()
        is_left_out = "turn" in column or (row.cells is Cells.APPROACHES and is_whole)
        of_lane = rows_of(tables["queues"], approach=approach, lane=row.key)
        sources = [] if is_left_out else of_lane if row.key else sources
    if not sources or (row.only_if_any and not column[row.cell.slots[0].name]):
        return ""
    return row.cell.print(sources[0], MACHINE)[0]
