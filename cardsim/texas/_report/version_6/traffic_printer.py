"""Prints DVPRO's listing. The needs and counts of lines are the original's."""

import math
from itertools import groupby

from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report import common_printer as printing
from cardsim.texas._report.edition import GAP, Tables, columns_of, rows_of
from cardsim.texas._report.version_6 import traffic_layouts as layouts
from cardsim.texas._report.version_6.approach_printer import (
    class_lines,
    lane_shares,
    print_approaches,
)
from cardsim.texas._report.version_6.geometry_printer import approach_list
from cardsim.texas._report.version_6.pages import (
    SETTER,
    TITLE_WIDTH,
    CountedPages,
    console_copy,
    count_of,
    each,
    rows,
    show,
)
from cardsim.texas._results import Results
from cardsim.texas._study import Distribution, Layout
from cardsim.texas._traffic.stream import Note

_LINES_PER_PAGE = 45
_HARMLESS = {Note.AS_READ, Note.INSERTED}


def print_traffic(results: Results, tables: Tables) -> list[str]:
    layout, totals = results.study.layout, tables["totals"][0]
    pages = CountedPages(layouts.PAGE, results.study.title[: TITLE_WIDTH - 1], _LINES_PER_PAGE)
    for heading, numbers in zip(
        common.LISTS, (layout.inbound_numbers, layout.outbound_numbers), strict=True
    ):
        lines = approach_list(pages, heading, numbers, totals)
        if heading is common.INBOUND_TABLE:
            pages.add(lines, len(lines))
        else:
            pages.add(lines[:-3], len(lines), len(lines) + 3)
    pages.gap(3, 12)
    options = show(common.TRAFFIC_OPTIONS, tables["traffic_options"][0])
    pages.add(pages.heading(common.TRAFFIC_OPTIONS_TABLE) + options, counts=12)
    print_approaches(pages, layout, tables)
    _classes(pages, tables)
    _headways(pages, tables, len(layout.inbound))
    _vehicle_notes(pages, tables)
    _volumes(pages, layout, tables)
    _statistics(pages, layout, tables)
    return pages.lines


def _classes(pages: CountedPages, tables: Tables) -> None:
    lists, classes = class_lines(tables), len(tables["vehicle_classes"])
    pages.gap(3, 8 + 2 * lists)
    pages.add(pages.heading(common.CLASS_TABLE) + printing.class_options(SETTER, tables))
    pages.gap(2, 4 + classes)
    pages.add(printing.driver_mix(SETTER, tables))
    pages.gap(2, 9 + 10 * lists + classes + 2 * math.ceil(classes / layouts.NAMES_PER_LINE))
    vehicles = each(layouts.VEHICLES, columns_of(tables["vehicle_classes"]))
    heads = show(layouts.UNIT_COLUMNS)
    pages.add(
        [*printing.vehicle_heads(SETTER, tables), *vehicles, *GAP, *heads],
        counts=len(vehicles) + lists + 6,
    )
    for _, group in groupby(tables["vehicle_units"], lambda row: row["vehicle_class"]):
        units = [show(layouts.UNITS, row)[row["unit"] > 1] for row in group]
        for unit in units:
            if pages.turns_for(len(units)):
                pages.add(heads)
            pages.add([unit])
    pages.gap(2, 6)
    pages.add(printing.drivers(SETTER, tables))


def _headways(pages: CountedPages, tables: Tables, inbound: int) -> None:
    *searches, total = tables["headways"]
    pages.gap(3, inbound + 11)
    lines = pages.heading(common.HEADWAY_TABLE) + show(layouts.HEADWAY_COLUMNS)
    # An approach inside a diamond has no distribution, and no row.
    printed = [row for row in searches if row.get("distribution", "NEGEXP") in list(Distribution)]
    for _, own in groupby(printed, lambda row: row["approach"]):
        for row in own:
            searched = layouts.HEADWAYS if row["input_vph"] else layouts.NO_HEADWAYS
            lines += show(layouts.ALL_HEADWAYS if row["period"] == "all" else searched, row)
        lines.append("")
    if total["generated"]:
        last_period = str(printed[-1]["period"]).upper().rjust(3)
        lines += show(layouts.HEADWAY_TOTAL, total, last_period=last_period)
    pages.add(lines, counts=inbound + 11 if total["generated"] else 6)


def _vehicle_notes(pages: CountedPages, tables: Tables) -> None:
    used: set[Note] = set()
    follows_ignored = False
    for place, row in enumerate(tables["vehicle_notes"]):
        notes = [Note(int(number)) for number in row["notes"].split(",")]
        used.update(notes)
        is_waiting = notes[-1] in (Note.AS_READ, Note.PUT_BACK)
        is_special = is_waiting or notes[-1] is Note.INSERTED
        pages.add([""] * (is_waiting and follows_ignored))
        follows_ignored = notes[-1] is Note.TOO_CLOSE or (follows_ignored and not is_special)
        if not place:
            pages.gap(3, 12)
            pages.add(pages.heading(layouts.SPECIAL_TABLE) + show(layouts.SPECIAL_COLUMNS))
        elif pages.turns_for(2 + is_waiting):
            pages.add(show(layouts.SPECIAL_COLUMNS))
        line = show(layouts.SPECIAL if is_special else layouts.IGNORED, row)
        pages.add(
            [*[""] * (notes[-1] >= Note.NO_TURN), *line, *[""] * (notes[-1] is Note.INSERTED)]
        )
    pages.add([""])
    if used:
        explained = (layouts.NOTES[note] for note in sorted(used))
        blocks = (layouts.NOTE_COLUMNS, *explained, layouts.NOTE_KEY)
        lines = each(blocks, tables["traffic_options"][0])
        pages.add(lines, len(lines))
    if used - _HARMLESS:
        warning = show(layouts.NOTES_WARNING)
        pages.add(warning + console_copy(warning))


def _volumes(pages: CountedPages, layout: Layout, tables: Tables) -> None:
    """An approach that has no traffic of its own does not count its special vehicles."""
    *approaches, whole = tables["generation"]
    columns = [f"{name}{unit}" for name in ("special", "kept", "total") for unit in ("", "_vph")]
    counted = [
        row if row["input_vph"] else row | dict.fromkeys(columns, 0)
        for row in approaches
        if not layout.approaches[row["approach"]].is_internal
    ]
    total: Row = {column: round(sum(row[column] for row in counted), 6) for column in columns}
    pages.gap(3, len(approaches) + 10)
    lines = pages.heading(common.VOLUME_TABLE) + show(layouts.VOLUME_COLUMNS)
    lines += rows(layouts.VOLUMES, counted) + show(layouts.VOLUME_TOTAL, total)
    pages.add(lines, counts=len(approaches) + 10)
    pages.turns_for(5 if whole["special"] else 2)
    if whole["special"]:
        pages.add(show(layouts.SPECIAL_COUNTS, whole), counts=0)
    lost = show(layouts.IGNORED_COUNT, whole) if whole["ignored"] else []
    need = 4 if lost else 2
    pages.add(lost + show(common.JAM_DENSITY, tables["traffic_options"][0]), need, need)


def _statistics(pages: CountedPages, layout: Layout, tables: Tables) -> None:
    generated = {row["approach"] for row in tables["generation"] if row["kept"]}
    approaches = [each for each in layout.inbound if each.number in generated]
    if not approaches:
        return
    pages.gap(3, len(layout.inbound[0].lanes) + 13)
    pages.add(pages.heading(common.STATISTICS_TABLE) + show(common.APPROACH_STATISTICS))
    for approach in approaches:
        [demand] = rows_of(tables["demands"], approach=approach.number)
        values = columns_of(tables["vehicle_classes"]) | demand
        lines = each(
            (common.STATISTICS_OF, common.OUTBOUND_NUMBERS, common.DESTINATIONS_DRAWN), values
        )
        for block, share in zip(
            layouts.FREE_U_TURNS_DRAWN, demand["generated_percent_free_u_turns"], strict=False
        ):
            lines += [] if share is None else show(block, generated_percent_free_u_turns=share)
        lines += each((common.CLASS_NUMBERS, common.MIX_DRAWN), values)
        lines += [*lane_shares(approach, tables, "generated_percent"), *GAP]
        pages.add(lines, count_of(lines), count_of(lines) + len(approach.lanes))
    pages.add([*show(common.DRIVER_STATISTICS, columns_of(tables["driver_classes"])), ""], need=17)
    for row in tables["vehicle_classes"]:
        pages.add(show(common.DRIVER_MIX_DRAWN, row), need=1)
    pages.add([""] * 3 * pages.has_room(3))
