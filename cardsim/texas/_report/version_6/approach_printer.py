"""Prints DVPRO's echo of the approaches."""

import math

from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report import common_printer as printing
from cardsim.texas._report.edition import GAP, Tables, columns_of, rows_of
from cardsim.texas._report.version_6 import traffic_layouts as layouts
from cardsim.texas._report.version_6.geometry_printer import sided
from cardsim.texas._report.version_6.pages import (
    SETTER,
    CountedPages,
    console_copy,
    each,
    rows,
    show,
)
from cardsim.texas._study import MOST_LEGS, Approach, Layout

# The legs of a diamond's approaches 1 to 8, and again of 9 to 16.
_DIAMOND_LEGS = (1, 2, 3, 0, 7, 4, 5, 6)
_SIDES = {"L": "LEFT", "R": "RIGHT"}
_FREE_U_TURNS = {
    1: "ONE FREE UTURN, FUT#1",
    2: "ONE FREE UTURN, FUT#2",
    3: "TWO FREE UTURNS, FUT#1&2",
}


def class_lines(tables: Tables) -> int:
    """The lines that a list of the vehicle classes takes."""
    return math.ceil(len(tables["vehicle_classes"]) / common.CLASSES_PER_LINE)


def print_approaches(pages: CountedPages, layout: Layout, tables: Tables) -> None:
    lists = class_lines(tables)
    pages.gap(3, 23 + 2 * lists)
    pages.add(pages.heading(common.APPROACH_TABLE))
    for place, row in enumerate(tables["layout"], 1):
        approach = layout.approaches[row["approach"]]
        lanes, is_entry = len(approach.lanes), bool(approach.demand) and not approach.is_internal
        has_volume = bool(approach.demand and approach.demand.volume_vph)
        need = 6 + 2 * lanes + 2 * is_entry + (7 + 2 * lists + lanes) * has_volume
        pages.gap(2 * (place > 1), need + 3 * (place == len(tables["layout"])))
        labels = {"leg": _leg(approach, layout), "role": _role(row, layout, tables) + "]"}
        pages.add(each([layouts.APPROACH, *[layouts.PERIOD_COUNT] * is_entry], row | labels))
        pages.add(_traffic_and_lanes(approach, layout, tables))
        _periods(pages, approach, layout, tables)
    pages.gap(2, 3)
    pages.add(show(common.TRAFFIC_APPROACH_TOTAL, tables["totals"][0]), counts=4)


def _leg(approach: Approach, layout: Layout) -> int:
    if layout.is_diamond:
        return _DIAMOND_LEGS[(approach.number - 1) % len(_DIAMOND_LEGS)]
    legs = len(layout.inbound)
    return approach.number - legs if legs < approach.number <= 2 * legs else approach.number


def _role(row: Row, layout: Layout, tables: Tables) -> str:
    """Of a diamond's internal approaches, only one that ends the list is called inbound."""
    approach = layout.approaches[row["approach"]]
    is_last = approach.number == layout.inbound_numbers[-1]
    if not approach.demand or (approach.is_internal and not is_last):
        return "OUTBOUND LANE(S)"
    if not layout.is_diamond or not (row["side"] or approach.is_internal):
        return "INBOUND LANE(S)"
    if not approach.is_internal:
        return f"INBOUND LANE(S), TO {_SIDES[approach.side]} SIDE OF DIAMON"
    if _leg(approach, layout) in range(1, MOST_LEGS + 1):
        lanes = _FREE_U_TURNS[tables["traffic_options"][0]["free_u_turn_lanes"]]
        return f"INBOUND LANE(S), {lanes} ON DIAMON"
    return f"INBOUND LANE(S), INTERNAL TO {_SIDES[approach.side]} SIDE OF DIAMOND"


def _traffic_and_lanes(approach: Approach, layout: Layout, tables: Tables) -> list[str]:
    lanes = rows(layouts.LANE, sided(rows_of(tables["lanes"], approach=approach.number)))
    if not approach.demand:
        return lanes
    [demand] = rows_of(tables["demands"], approach=approach.number)
    if not demand["volume_vph"]:
        return show(layouts.VOLUME, demand) + lanes
    return [
        *printing.distribution(SETTER, demand),
        *show(layouts.VOLUME, demand),
        *printing.speeds_and_shares(SETTER, demand, tables),
        *lanes,
        *each([layouts.FREE_U_TURNS] * layout.free_u_turn_bays(approach.number), demand),
        *show(layouts.SEED, demand),
        *lane_shares(approach, tables, "percent_entering"),
    ]


def lane_shares(approach: Approach, tables: Tables, column: str) -> list[str]:
    """A lane that could take traffic and has none draws a warning."""
    blocks = layouts.LANE_SHARE if column == "percent_entering" else layouts.LANE_SHARE_DRAWN
    shares = sided(rows_of(tables["entry_lanes"], approach=approach.number))
    lines = []
    for lane, row in zip(approach.lanes, shares, strict=True):
        warns = lane.is_open_at_start and not row[column]
        shown = show(blocks[warns], row)
        lines += shown + console_copy(["", *shown, *GAP] * warns)
    return lines


def _periods(pages: CountedPages, approach: Approach, layout: Layout, tables: Tables) -> None:
    periods = rows_of(tables["periods"], approach=approach.number)
    if not periods:
        return
    serials = [lane["serial"] for lane in rows_of(tables["lanes"], approach=approach.number)]
    zeros = [0] * MOST_LEGS
    heads = show(
        layouts.PERIOD_COLUMNS, serials=serials + zeros, exits=[*layout.outbound_numbers, *zeros]
    )
    pages.add(heads, need=5)
    for row in periods:
        cut = {
            name: [*map(int, value)] if isinstance(value, list) else int(value)
            for name, value in row.items()
            if name.startswith("percent_")
        }
        pages.add(show(layouts.PERIOD, row | cut), need=1)
        pages.add(
            each([layouts.PERIOD_FREE_U_TURNS] * layout.free_u_turn_bays(approach.number), row)
        )
        mix = [common.CLASS_NUMBERS, layouts.PERIOD_MIX] * row["own_mix"]
        pages.add(each(mix, columns_of(tables["vehicle_classes"]) | row))
    if not any(row["volume_vph"] for row in periods):
        warning = show(layouts.NO_VOLUME_WARNING)
        pages.add(warning + console_copy(warning))
