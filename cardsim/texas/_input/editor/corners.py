"""Places the legs. A corner joins one leg's inbound lanes to the outbound lanes of the one before.

Each leg has two directions: outward along it, and across it toward its inbound side.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cardsim.texas._arithmetic import rounded, single
from cardsim.texas._input.editor.legs import (
    CENTRE_FT,
    INTERNAL_RIGHT,
    EditorLane,
    Leg,
    corner_order,
)

_PARALLEL_DEG = 20
_MOST_GENERATED_LINES = 20

Point = tuple[int, int]


class Arc(NamedTuple):
    x_ft: int
    y_ft: int
    azimuth_deg: int
    sweep_deg: int
    radius_ft: int


class Corner(NamedTuple):
    """The two points are on the inner edges, where the lanes would end if they had no offsets."""

    leg: Leg
    before: Leg
    radius_ft: int
    inbound_end: complex
    outbound_start: complex
    arc: Arc | None
    is_parallel: bool

    @property
    def inbound_origin(self) -> Point:
        return whole(outward(self.inbound_end, self.leg, self.leg.inbound_length_ft))

    @property
    def outbound_origin(self) -> complex:
        return outward(self.outbound_start, self.before, -reach_ft(self.before))


def whole(point: complex) -> Point:
    return rounded(point.real), rounded(point.imag)


def bearing(leg: Leg) -> float:
    """Of its outward direction, in radians from east."""
    return single(math.radians((90 - leg.azimuth_deg) % 360))


def _moved(point: complex, angle: float, distance_ft: float) -> complex:
    east, north = (single(single(part(angle)) * distance_ft) for part in (math.cos, math.sin))
    return complex(single(point.real + east), single(point.imag + north))


def outward(point: complex, leg: Leg, distance_ft: float) -> complex:
    return _moved(point, bearing(leg), distance_ft)


def across(point: complex, leg: Leg, distance_ft: float, side: int = 1) -> complex:
    """Toward the inbound side, or with a ``side`` of -1 toward the outbound."""
    return _moved(point, single(bearing(leg) + side * math.pi / 2), distance_ft)


def width_ft(lanes: Sequence[EditorLane]) -> int:
    return sum(lane.width_ft for lane in lanes)


def bay_ft(lanes: Sequence[EditorLane]) -> int:
    return width_ft([lane for lane in lanes if lane.is_bay])


def reach_ft(leg: Leg) -> int:
    """How far its outbound lanes reach into the intersection."""
    return max([0, *(lane.offset_ft for lane in leg.outbound if not lane.is_bay)])


def corners_of(legs: Mapping[int, Leg], radii_ft: Sequence[int]) -> list[Corner]:
    is_diamond = INTERNAL_RIGHT in legs
    return [
        _corner(legs[leg], legs[before], radii_ft[radius - 1], is_diamond)
        for leg, before, radius in corner_order(legs)
    ]


def _corner(leg: Leg, before: Leg, radius_ft: int, is_diamond: bool) -> Corner:
    centre = complex(leg.centre_x_ft, CENTRE_FT)
    inbound_edge = leg.offset_ft + leg.median_ft / 2 - bay_ft(leg.inbound)
    outbound_edge = before.offset_ft - before.median_ft / 2 + bay_ft(before.outbound)
    apart = (leg.azimuth_deg - before.azimuth_deg) % 360
    is_parallel = not is_diamond and min(apart % 180, -apart % 180) <= _PARALLEL_DEG
    if radius_ft < 0 or is_parallel or apart % 180 == 0:
        inbound = outward(across(centre, leg, -inbound_edge, -1), leg, abs(radius_ft))
        outbound = across(outward(centre, before, abs(radius_ft)), before, -outbound_edge, -1)
        return Corner(leg, before, radius_ft, inbound, outbound, None, is_parallel)
    signed = -radius_ft if apart > 180 else radius_ft
    to_inbound, to_outbound = width_ft(leg.inbound) + signed, width_ft(before.outbound) + signed
    own = _meeting(leg, inbound_edge + to_inbound, before, outbound_edge - to_outbound)
    middle = complex(single(centre.real + own.real), single(centre.imag + own.imag))
    sweep = 180 - apart
    azimuth = (leg.azimuth_deg + (90 if sweep >= 0 else -90)) % 360
    return Corner(
        leg,
        before,
        radius_ft,
        across(middle, leg, to_inbound, -1),
        across(middle, before, to_outbound),
        Arc(*whole(middle), azimuth, sweep, radius_ft) if radius_ft else None,
        is_parallel,
    )


def _meeting(leg: Leg, across_ft: float, other: Leg, other_across_ft: float) -> complex:
    """The point that lies so far across each of two legs, from their centre."""

    def line(of: Leg, distance_ft: float) -> tuple[float, float]:
        return single(math.tan(bearing(of))), single(distance_ft / single(math.cos(bearing(of))))

    slope, height = line(leg, across_ft)
    other_slope, other_height = line(other, other_across_ft)
    if leg.azimuth_deg % 180 == 0:
        x = across_ft if leg.azimuth_deg == 180 else -across_ft
        slope, height = other_slope, other_height
    elif other.azimuth_deg == 180:
        x = other_across_ft
    else:
        x = single(single(other_height - height) / single(slope - other_slope))
    return complex(x, single(single(x * slope) + height))


def drawn_lines(corners: Sequence[Corner]) -> list[tuple[Point, Point]]:
    """Those that extend or join the curbs, and then those that close the medians."""
    lines: list[tuple[Point, Point]] = []
    offsets, first_offset = {}, 0
    for corner in corners:
        # A leg with no inbound lanes takes over the offset of the last leg that had some.
        lanes = corner.leg.inbound
        first_offset = offsets[corner.leg.number] = lanes[0].offset_ft if lanes else first_offset
        lines += _curb_lines(corner, lanes[-1].offset_ft if lanes else first_offset)
    outbound_of = {corner.before.number: corner for corner in corners}
    medians = [
        line
        for corner in sorted(corners, key=lambda each: each.leg.number)
        if (line := _median(corner, outbound_of[corner.leg.number], offsets[corner.leg.number]))
    ]
    return lines + medians[: max(_MOST_GENERATED_LINES - len(lines), 0)]


def _curb_lines(corner: Corner, curb_offset_ft: int) -> Iterator[tuple[Point, Point]]:
    leg, before = corner.leg, corner.before
    inbound_curb = across(corner.inbound_end, leg, width_ft(leg.inbound))
    outbound_curb = across(corner.outbound_origin, before, width_ft(before.outbound), -1)
    if curb_offset_ft < 0:
        yield whole(inbound_curb), whole(outward(inbound_curb, leg, -curb_offset_ft))
    if before.outbound and (offset_ft := before.outbound[-1].offset_ft) < 0:
        yield whole(outbound_curb), whole(outward(outbound_curb, before, -offset_ft))
    if corner.is_parallel and before.outbound:
        yield whole(outbound_curb), whole(inbound_curb)


def _median(own: Corner, following: Corner, offset_ft: int) -> tuple[Point, Point] | None:
    leg, start = own.leg, following.outbound_start
    first = next((0 if lane.is_bay else lane.offset_ft for lane in leg.outbound), 0)
    inbound_end = outward(own.inbound_end, leg, -offset_ft)
    if leg.median_ft > 0:
        ends = outward(start, leg, -first), inbound_end
    elif not leg.inbound:
        ends = outward(start, leg, first - 2 * reach_ft(leg)), own.inbound_end
    elif not leg.outbound:
        ends = inbound_end, start
    else:
        return None
    is_moved = not (leg.number == 6 and leg.median_ft > 0)
    shift = whole(across(0j, leg, is_moved * (bay_ft(leg.inbound) - bay_ft(leg.outbound))))
    (x, y), end = map(whole, ends)
    return None if (x + shift[0], y + shift[1]) == end else ((x + shift[0], y + shift[1]), end)
