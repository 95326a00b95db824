"""Prints DVPRO's tables."""

from collections.abc import Iterator

from cardsim._core.printout.layout import Block
from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report import common_printer as printing
from cardsim.texas._report.edition import GAP, Tables, columns_of, lane_side, rows_of
from cardsim.texas._report.of_1977 import traffic_layouts as layouts
from cardsim.texas._report.of_1977.geometry_printer import print_approach_lists
from cardsim.texas._report.of_1977.pages import SETTER, Pages, each, rows, show
from cardsim.texas._results import Results

_LINES_PER_PAGE = 74
_END = (*GAP, "")


def print_traffic(results: Results, tables: Tables) -> list[str]:
    pages, totals = Pages(layouts.PAGE, results.study.title, _LINES_PER_PAGE), tables["totals"][0]
    options, (*generation, total) = tables["traffic_options"][0], tables["generation"]
    print_approach_lists(pages, results.study.layout, totals)
    pages.table(common.TRAFFIC_OPTIONS_TABLE, [[*show(common.TRAFFIC_OPTIONS, options), *_END]])
    pages.table(common.APPROACH_TABLE, (_approach(row, tables) for row in tables["layout"]))
    # The original did not ask whether this line would fit.
    pages.lines += [*show(common.TRAFFIC_APPROACH_TOTAL, totals), *_END]
    pages.table(common.CLASS_TABLE, _classes(tables))
    headways = [*show(layouts.HEADWAY_COLUMNS), *rows(layouts.HEADWAYS, generation)]
    pages.table(common.HEADWAY_TABLE, [headways + show(layouts.HEADWAY_TOTAL, total)])
    if special := tables["special_cases"]:
        listed = (show(layouts.SPECIAL, row) for row in special)
        used = [layouts.NOTE[number] for number in sorted({row["note"] for row in special})]
        notes = [*each([layouts.NOTES, *used], options), *_END]
        pages.table(layouts.SPECIAL_TABLE, [show(layouts.SPECIAL_COLUMNS), *listed, notes])
    volumes = [*show(layouts.VOLUME_COLUMNS), *rows(layouts.VOLUMES, generation)]
    volumes += show(layouts.VOLUME_TOTAL, total)
    pages.table(common.VOLUME_TABLE, [volumes, [*show(common.JAM_DENSITY, options), *_END]])
    pages.table(common.STATISTICS_TABLE, _statistics(tables))
    return pages.finished()


def _lanes(block: Block, tables: Tables, approach: int) -> list[str]:
    lanes = rows_of(tables["entry_lanes"], approach=approach)
    return rows(block, (row | {"side": lane_side(row["lane"], len(lanes))} for row in lanes))


def _approach(row: Row, tables: Tables) -> list[str]:
    lines = show(layouts.APPROACH, row)
    for demand in rows_of(tables["demands"], approach=row["approach"]):
        lines += show(common.STRAIGHT, row) + printing.distribution(SETTER, demand)
        lines += show(layouts.VOLUME, demand) + printing.speeds_and_shares(SETTER, demand, tables)
        lines += _lanes(layouts.LANE_SHARE, tables, row["approach"])
    return [*lines, *GAP]


def _classes(tables: Tables) -> Iterator[list[str]]:
    yield [*printing.class_options(SETTER, tables), *GAP]
    yield [*printing.driver_mix(SETTER, tables), *GAP]
    vehicles = each(layouts.VEHICLES, columns_of(tables["vehicle_classes"]))
    yield [*printing.vehicle_heads(SETTER, tables), *vehicles, *GAP]
    yield [*printing.drivers(SETTER, tables), *_END]


def _statistics(tables: Tables) -> Iterator[list[str]]:
    blocks = (common.STATISTICS_OF, common.OUTBOUND_NUMBERS, common.DESTINATIONS_DRAWN)
    yield show(common.APPROACH_STATISTICS)
    for demand in tables["demands"]:
        values = columns_of(tables["vehicle_classes"]) | demand
        lines = each((*blocks, common.CLASS_NUMBERS, common.MIX_DRAWN), values)
        yield [*lines, *_lanes(layouts.LANE_SHARE_DRAWN, tables, demand["approach"]), *GAP]
    heading = show(common.DRIVER_STATISTICS, columns_of(tables["driver_classes"]))
    yield [*heading, "", *rows(common.DRIVER_MIX_DRAWN, tables["vehicle_classes"])]
