"""Prints GEOPRO's tables."""

from collections.abc import Iterator

from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report import common_printer
from cardsim.texas._report.edition import GAP, Tables, lane_side, rows_of
from cardsim.texas._report.of_1977 import geometry_layouts as layouts
from cardsim.texas._report.of_1977.pages import SETTER, Pages, rows, show
from cardsim.texas._results import Results
from cardsim.texas._study import Layout


def print_geometry(results: Results, tables: Tables) -> list[str]:
    pages, totals = Pages(layouts.PAGE, results.study.title), tables["totals"][0]
    print_approach_lists(pages, results.study.layout, totals)
    approaches = (_approach(row, tables["lanes"]) for row in tables["layout"])
    pages.table(common.APPROACH_TABLE, [*approaches, show(common.APPROACH_TOTAL, totals)])
    for name, (heading, item, total) in common.DRAWN.items():
        if drawn := common_printer.drawn(tables, name):
            pages.table(heading, [*(show(item, row) for row in drawn), show(total, totals)])
    pages.table(common.OPTIONS_TABLE, _options(tables["geometry_options"][0]))
    if sights := tables["sight_distances"]:
        pages.table(common.SIGHT_TABLE, [*(show(layouts.SIGHT, row) for row in sights), GAP, [""]])
    paths = (
        show(layouts.PATH, row) + common_printer.conflicts_met(SETTER, row)
        for row in tables["paths"]
    )
    pages.table(common.PATH_TABLE, [*paths, show(common.PATH_TOTAL, totals)])
    conflicts = (show(common.CONFLICT, row) for row in tables["conflicts"])
    columns, count = show(common.CONFLICT_COLUMNS), show(common.CONFLICT_TOTAL, totals)
    pages.table(common.CONFLICT_TABLE, [columns, *conflicts, GAP, count])
    return pages.finished()


def print_approach_lists(pages: Pages, layout: Layout, totals: Row) -> None:
    """The two tables with which GEOPRO and DVPRO both begin."""
    for heading, numbers in zip(
        common.LISTS, (layout.inbound_numbers, layout.outbound_numbers), strict=True
    ):
        listed = rows(common.LISTED, ({"approach": number} for number in numbers))
        sums = (show(total, totals) for total in common.LISTS[heading][1:])
        pages.table(heading, [listed, GAP, *sums])


def _approach(row: Row, lanes: list[Row]) -> list[str]:
    own = rows_of(lanes, approach=row["approach"])
    sided = (lane | {"side": lane_side(lane["lane"], row["lanes"])} for lane in own)
    return [
        *show(common.APPROACH, row),
        *show(layouts.LANE_COLUMNS),
        *rows(layouts.LANE, sided),
        *GAP,
    ]


def _options(row: Row) -> Iterator[list[str]]:
    yield show(common.PATH_OPTION, row)
    for block in layouts.PLOTTED[:3] if row["pen"] else [common.NO_PLOT]:
        yield show(block, row)
    yield show(common.LARGEST_RADIUS, row) + show(common.CONFLICT_DISTANCE, row)
    if row["pen"]:
        yield show(layouts.PAPER, row) + show(common.SCALES_USED, row)
    yield list(GAP)
