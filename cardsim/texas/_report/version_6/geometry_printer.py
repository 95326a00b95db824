"""Prints GEOPRO's listing. The needs and counts of lines are the original's."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from cardsim._core.printout.layout import Block
from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report import common_printer
from cardsim.texas._report.edition import GAP, Tables, lane_side, rows_of
from cardsim.texas._report.version_6 import geometry_layouts as layouts
from cardsim.texas._report.version_6.pages import (
    SETTER,
    TITLE_WIDTH,
    CountedPages,
    each,
    rows,
    show,
)
from cardsim.texas._results import Results

_LINES_PER_PAGE = 60
_HEADING_NEEDS = {"arcs": 16, "lines": 14, "sight_points": 12}
# The last conflicts stay with their total.
_LAST_CONFLICTS = 4

# Its lines, what it needs, and what it counts for.
_Part = tuple[list[str], int, int]


def print_geometry(results: Results, tables: Tables) -> list[str]:
    layout, totals = results.study.layout, tables["totals"][0]
    pages = CountedPages(layouts.PAGE, results.study.title[:TITLE_WIDTH], _LINES_PER_PAGE)
    for heading, numbers in zip(
        common.LISTS, (layout.inbound_numbers, layout.outbound_numbers), strict=True
    ):
        lines = approach_list(pages, heading, numbers, totals)
        pages.add(lines, len(lines))
    approaches = [_approach(row, tables) for row in tables["layout"]]
    _list(pages, common.APPROACH_TABLE, 22, approaches, show(common.APPROACH_TOTAL, totals))
    for name, (heading, item, total) in common.DRAWN.items():
        shown = [show(item, row) for row in common_printer.drawn(tables, name)]
        parts = [(lines, len(lines), len(lines)) for lines in shown]
        _list(pages, heading, _HEADING_NEEDS[name], parts, show(total, totals))
    options = tables["geometry_options"][0]
    _options(pages, options, tables["images"])
    _sight(pages, tables["sight_distances"])
    if options["pen"]:
        pages.add(show(layouts.PLOT_FILE, file="geoplot"), counts=0)
    paths = [_path(row) for row in tables["paths"]]
    _list(pages, common.PATH_TABLE, 16, paths, show(common.PATH_TOTAL, totals))
    _conflicts(pages, tables["conflicts"], totals)
    return pages.lines


def approach_list(
    pages: CountedPages, heading: Block, numbers: Sequence[int], totals: Row
) -> list[str]:
    listed = rows(common.LISTED, ({"approach": number} for number in numbers))
    return [*pages.heading(heading), *listed, *GAP, *each(common.LISTS[heading][1:], totals)]


def _list(
    pages: CountedPages, heading: Block, need: int, parts: Sequence[_Part], total: list[str]
) -> None:
    """The last part stays with the total."""
    if parts:
        pages.add(pages.heading(heading), need)
    for place, (lines, own_need, counts) in enumerate(parts, 1):
        end = total if place == len(parts) else []
        pages.add(lines + end, own_need + len(end), counts + len(end))


def sided(lanes: Sequence[Row]) -> list[Row]:
    """A lone lane is neither the median's nor the curb's."""
    return [
        lane | {"side": lane_side(lane["lane"], len(lanes)) if len(lanes) > 1 else ""}
        for lane in lanes
    ]


def _approach(row: Row, tables: Tables) -> _Part:
    is_inbound = row["direction"] == "inbound"
    lines = each([common.APPROACH, *[layouts.PERIODS] * is_inbound, layouts.LANE_COLUMNS], row)
    lines += [*rows(layouts.LANE, sided(rows_of(tables["lanes"], approach=row["approach"]))), *GAP]
    return lines, len(lines) - 1, len(lines)


def _options(pages: CountedPages, row: Row, images: Sequence[Row]) -> None:
    is_plotted = bool(row["pen"])
    choices = each([common.PATH_OPTION, layouts.PLOT if is_plotted else common.NO_PLOT], row)
    for lines in (
        pages.heading(common.OPTIONS_TABLE) + choices,
        each([common.FRAMES, common.SCALES_GIVEN] * is_plotted, row),
        show(common.LARGEST_RADIUS, row),
        show(common.CONFLICT_DISTANCE, row),
        each([layouts.PLOT_SIZE] * is_plotted, row),
        rows(layouts.IMAGE, images) or show(layouts.NO_IMAGE),
    ):
        pages.add(lines, len(lines))
    if is_plotted:
        pages.add(show(common.SCALES_USED, row)[:-1], need=5)
    pages.add(GAP)


def _sight(pages: CountedPages, sights: Sequence[Row]) -> None:
    places: Counter[int] = Counter()
    pairs = groupby(sights, lambda row: (row["approach"], row["other_approach"]))
    for entry, ((approach, _), group) in enumerate(pairs, 1):
        own = list(group)
        places[approach] += 1
        lines = show(layouts.SIGHT_ENTRY, own[0], entry=entry, place=places[approach])
        lines += [*rows(layouts.SIGHT, own), *GAP]
        if entry == 1:
            pages.add(pages.heading(common.SIGHT_TABLE), len(lines) + 3)
        pages.add(lines, len(lines))


def _path(row: Row) -> _Part:
    lines = show(layouts.PATH, row) + common_printer.conflicts_met(SETTER, row)
    return lines, 7 + math.ceil(row["conflicts"] / common.CONFLICTS_PER_LINE), len(lines)


def _conflicts(pages: CountedPages, conflicts: Sequence[Row], totals: Row) -> None:
    columns = show(common.CONFLICT_COLUMNS)
    pages.add(pages.heading(common.CONFLICT_TABLE) + columns, need=10)
    for row in conflicts:
        following = len(conflicts) - row["conflict"]
        if pages.turns_for(following + 6 if following < _LAST_CONFLICTS else 1):
            pages.add(columns)
        pages.add(show(common.CONFLICT, row))
    pages.add([*GAP, *show(common.CONFLICT_TOTAL, totals)[:-1]])
