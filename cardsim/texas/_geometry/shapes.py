"""The shape of the way from one lane to another (report, sections 3.3.5 to 3.3.12)."""

import math
from typing import NamedTuple

from cardsim.texas._geometry.curves import Segment, heading_of

_NEGLIGIBLE_FT = 1e-6
# The plan on which the centre of an arc must lie.
_LOWEST_FT, _HIGHEST_FT = -999, 9999


class Shape(NamedTuple):
    """A line, up to two arcs, and a line. Any of them may be absent.

    One that ``is_kinked`` turns on the spot, for one lane points straight at the end of the other.
    """

    opening: Segment | None
    arcs: tuple[Segment, ...]
    closing: Segment | None
    is_kinked: bool = False

    @property
    def segments(self) -> tuple[Segment, ...]:
        parts = (self.opening, *self.arcs, self.closing)
        return tuple(part for part in parts if part and part.length > _NEGLIGIBLE_FT)


class _Bends(NamedTuple):
    """The arcs that turn a path toward its exit.

    ``sweeps`` are radians toward the side of the exit, so a reverse curve's second is minus.
    """

    radius: float
    sweeps: tuple[float, ...]
    before: float = 0.0
    after: float = 0.0


def join(
    start: complex, azimuth_deg: int, end: complex, end_azimuth_deg: int, largest_radius: float
) -> Shape | None:
    """None if no path leads from the one point and heading to the other."""
    heading = heading_of(azimuth_deg)
    entry, leaving = (_ahead_and_left(point, azimuth_deg) for point in (start, end))
    offset = leaving - entry
    if abs(offset) < _NEGLIGIBLE_FT:
        return None
    straight = Shape(Segment(start, (end - start) / abs(offset), abs(offset)), (), None)
    turn_deg = abs((end_azimuth_deg - azimuth_deg + 180) % 360 - 180)
    if not turn_deg and abs(offset.imag) <= _NEGLIGIBLE_FT:
        return straight
    bends = _bends(entry, leaving, turn_deg)
    if bends is None:
        return None
    if bends.radius < _NEGLIGIBLE_FT:
        return straight._replace(is_kinked=True) if turn_deg < 180 else None
    to_left = -1 if offset.imag < -_NEGLIGIBLE_FT else 1
    chain = [Segment(start, heading, bends.before)]
    for sweep in bends.sweeps:
        bend = to_left * math.copysign(1 / bends.radius, sweep)
        chain.append(chain[-1].then(abs(sweep) * bends.radius, bend))
    is_too_flat = bends.radius > largest_radius or not all(map(_is_on_plan, chain[1:]))
    if turn_deg < 90 and is_too_flat:
        return straight
    return Shape(chain[0], tuple(chain[1:]), chain[-1].then(bends.after))


def _is_on_plan(arc: Segment) -> bool:
    return all(_LOWEST_FT <= part <= _HIGHEST_FT for part in (arc.centre.real, arc.centre.imag))


def _ahead_and_left(point: complex, azimuth_deg: int) -> complex:
    sine, cosine = (each(math.radians(azimuth_deg)) for each in (math.sin, math.cos))
    return complex(point.real * sine + point.imag * cosine, point.imag * sine - point.real * cosine)


def _bends(entry: complex, leaving: complex, turn_deg: int) -> _Bends | None:
    """Where the entry lies on the line of the exit lane, rounding error chooses the shape. So the
    two points are kept apart, as GEOPRO kept them, until the last subtraction."""
    ahead, across = leaving.real - entry.real, abs(leaving.imag - entry.imag)
    turn, side = math.radians(turn_deg), math.copysign(1, leaving.imag - entry.imag)
    if turn_deg == 0:
        if across >= abs(ahead) - _NEGLIGIBLE_FT:
            return None
        sweep = 2 * math.atan(across / abs(ahead))
        return _Bends((across**2 + ahead**2) / (4 * across), (sweep, -sweep))
    if turn_deg == 180:
        return _Bends(across / 2, (turn,), max(ahead, 0.0), max(-ahead, 0.0))
    sine, versine = math.sin(turn), 1 - math.cos(turn)
    spare = ahead - across / versine * sine
    if spare >= -_NEGLIGIBLE_FT:
        return _Bends(across / versine, (turn,), before=max(spare, 0.0))
    rest = math.radians(90 - turn_deg)
    joint = leaving + spare * complex(math.sin(rest), side * math.cos(rest))
    arc_end = complex(joint.real - entry.real, side * (joint.imag - entry.imag))
    if min(arc_end.real, arc_end.imag) > 0:
        return _Bends(arc_end.imag / versine, (turn,), after=-spare)
    return _reverse_curve(across, abs(ahead), turn) if turn_deg < 90 else None


def _reverse_curve(across: float, ahead: float, turn: float) -> _Bends:
    """Two arcs of one radius, whose centres are therefore two radii apart."""
    sine, cosine = math.sin(turn), math.cos(turn)
    radius = positive_root(
        2 - 2 * cosine, 2 * across * (1 + cosine) - 2 * ahead * sine, -(across**2 + ahead**2)
    )
    first = math.atan2(radius * sine + ahead, radius + radius * cosine - across)
    return _Bends(radius, (first, turn - first))


def positive_root(a: float, b: float, c: float) -> float:
    """Of a x * x + b x + c, where c is negative and a may be zero."""
    divisor = b + math.sqrt(max(b * b - 4 * a * c, 0.0))
    return -2 * c / divisor if divisor > 1e-9 else math.inf
