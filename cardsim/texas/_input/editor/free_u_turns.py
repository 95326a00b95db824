"""Places a diamond's free U-turn lanes, and the bays on the frontage roads that lead to them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from cardsim.texas._arithmetic import rounded, single
from cardsim.texas._input.editor.corners import Arc, Corner, bearing, width_ft
from cardsim.texas._input.editor.geometry_records import FreeUTurnRecord
from cardsim.texas._input.editor.legs import (
    CENTRE_FT,
    INTERNAL_LEFT,
    INTERNAL_RIGHT,
    EditorLane,
    Leg,
)


class Route(NamedTuple):
    """One of a diamond's two free U-turn lanes.

    ``south`` is 1 for the lane south of the cross street, and -1 for the other.
    """

    entry_leg: int
    exit_leg: int
    internal_leg: int
    south: int
    inbound_approach: int
    outbound_approach: int


ROUTES = (Route(3, 4, INTERNAL_RIGHT, 1, 1, 11), Route(6, 1, INTERNAL_LEFT, -1, 6, 16))


class FreeUTurn(NamedTuple):
    route: Route
    record: FreeUTurnRecord
    x_ft: int
    y_ft: int
    length_ft: int
    arcs: list[Arc]


def given(records: Sequence[FreeUTurnRecord]) -> Iterator[tuple[Route, FreeUTurnRecord]]:
    return ((route, each) for route, each in zip(ROUTES, records, strict=False) if each.width_ft)


def add_bays(legs: Mapping[int, Leg], records: Sequence[FreeUTurnRecord]) -> None:
    """Their offsets are set once the corners are known."""
    for route, record in given(records):
        for lanes, length_ft, percent in (
            (legs[route.entry_leg].inbound, record.entry_bay_ft, 0),
            (legs[route.exit_leg].outbound, record.exit_bay_ft, None),
        ):
            width = record.width_ft
            lanes.insert(
                0, EditorLane(record, width, "U", "", length_ft, 0, 0, width, percent, True)
            )


def place(
    route: Route, record: FreeUTurnRecord, legs: Mapping[int, Leg], corners: Sequence[Corner]
) -> FreeUTurn:
    road, entering, leaving = (
        legs[n] for n in (route.internal_leg, route.entry_leg, route.exit_leg)
    )
    from_centre = (
        rounded(road.median_ft / 2) + width_ft(road.inbound) + record.space_ft + record.width_ft
    )
    y_ft, xs, arcs = CENTRE_FT - route.south * from_centre, [], []
    for leg, lanes, radius_ft, way in (
        (entering, entering.inbound, record.entry_radius_ft, 1),
        (leaving, leaving.outbound, record.exit_radius_ft, -1),
    ):
        skew = single(bearing(leg) - math.radians(180 + 90 * route.south))
        aside = record.width_ft + radius_ft - leg.median_ft / 2 - way * leg.offset_ft
        height = from_centre + radius_ft - way * aside * math.sin(skew)
        along = way * road.inbound_length_ft / 2 + height * math.tan(skew)
        xs.append(int(single(CENTRE_FT + route.south * (along - way * aside * math.cos(skew)))))
        offset_ft = rounded(_set_back_ft(leg, corners, way) - height / math.cos(skew))
        lanes[0] = replace(lanes[0], offset_ft=offset_ft)
        sweep = 180 + 90 * route.south + 90 * way - (90 - leg.azimuth_deg) % 360
        centre = xs[-1], y_ft - route.south * radius_ft
        azimuth = 90 - 90 * route.south
        arcs += [Arc(*centre, azimuth, sweep, radius_ft + more) for more in (0, record.width_ft)]
    return FreeUTurn(route, record, xs[0], y_ft, route.south * (xs[0] - xs[1]), arcs)


def _set_back_ft(leg: Leg, corners: Sequence[Corner], way: int) -> float:
    """From the centre to the end of the leg's lanes, as the converter reckons it."""
    centre = complex(leg.centre_x_ft, CENTRE_FT)
    if way < 0:
        start = next(each for each in corners if each.before is leg).outbound_origin
        square = abs(start - centre) ** 2 - (leg.median_ft / 2 - leg.offset_ft) ** 2
        return math.sqrt(max(square, 0))
    corner = next(each for each in corners if each.leg is leg)
    square = abs(corner.inbound_end - centre) ** 2 - (leg.median_ft + leg.offset_ft) ** 2 / 2
    return -corner.radius_ft if corner.radius_ft < 0 else math.sqrt(max(square, 0))
