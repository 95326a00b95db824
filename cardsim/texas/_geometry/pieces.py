"""A path as GEOPRO stored it, in whole feet and degrees, and the points that two pieces share.

Conflicts are found on these rounded pieces, so the rounding decides which of them exist.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from cardsim.texas._arithmetic import on_grid, whole
from cardsim.texas._geometry.curves import Segment, azimuth_of, heading_of
from cardsim.texas._geometry.shapes import Shape

_TINY = 1e-6
_ARC_SLACK_DEG = 0.5 + _TINY
_PARALLEL_SLACK_FT = 1 + _TINY


class Line(NamedTuple):
    """A straight piece of a path.

    ``before_ft`` is the length of the pieces that come earlier on the path.
    """

    start: complex
    end: complex
    length_ft: int
    before_ft: int

    @property
    def direction(self) -> complex:
        return self.end - self.start or 1j

    def beside(self, right_ft: int) -> "Line":
        side = whole(azimuth_of(self.direction) + math.copysign(90, right_ft))
        shift = on_grid(abs(right_ft) * heading_of(side))
        return self._replace(start=self.start + shift, end=self.end + shift)

    def holds(self, point: complex) -> bool:
        one, other = point - self.start, point - self.end
        return one.real * other.real <= _TINY and one.imag * other.imag <= _TINY

    def distance_to(self, point: complex) -> int:
        return self.before_ft + whole(abs(point - self.start))

    def azimuth_at(self, point: complex) -> float:
        return azimuth_of(self.direction)


class Arc(NamedTuple):
    """A circular piece of a path.

    It starts at ``azimuth_deg`` from its centre. A positive sweep is clockwise.
    """

    centre: complex
    radius_ft: int
    azimuth_deg: int
    sweep_deg: int
    length_ft: int
    before_ft: int
    # A copy beside the path measures its distances on the path itself.
    path_radius_ft: int

    def beside(self, right_ft: int) -> "Arc":
        inward = right_ft if self.sweep_deg > 0 else -right_ft
        return self._replace(radius_ft=whole(self.radius_ft - inward))

    def ends(self) -> Iterator[complex]:
        for azimuth in (self.azimuth_deg, self.azimuth_deg + self.sweep_deg):
            yield self.centre + self.radius_ft * heading_of(azimuth)

    def holds(self, point: complex) -> bool:
        return self._swept_to(point) <= abs(self.sweep_deg) + _ARC_SLACK_DEG

    def distance_to(self, point: complex) -> int:
        swept = self._swept_to(point)
        along = math.radians(swept) * self.path_radius_ft if swept > _ARC_SLACK_DEG else 0
        return self.before_ft + whole(along)

    def azimuth_at(self, point: complex) -> float:
        """It may lie outside 0 to 360, which decides how an angle is rounded."""
        return azimuth_of(point - self.centre) + math.copysign(90, self.sweep_deg)

    def _swept_to(self, point: complex) -> float:
        """The slack before an arc's start does not reach back through north."""
        turned = azimuth_of(point - self.centre) - self.azimuth_deg % 360
        if abs(turned) <= _ARC_SLACK_DEG:
            return 0.0
        return turned * math.copysign(1, self.sweep_deg) % 360


Piece = Line | Arc


class Pieces(NamedTuple):
    opening: tuple[Line, ...]
    arcs: tuple[Arc, ...]
    closing: tuple[Line, ...]

    @property
    def length_ft(self) -> int:
        return sum(piece.length_ft for part in self for piece in part)


def rounded(shape: Shape) -> Pieces:
    opening = _lines(shape.opening, 0)
    before, arcs = sum(line.length_ft for line in opening), []
    for segment in shape.arcs:
        radius, length = whole(segment.radius), whole(segment.length)
        sweep = max(1, whole(math.degrees(segment.length / segment.radius)))
        azimuth = whole(azimuth_of(segment.start - segment.centre))
        sweep = -sweep if segment.bend > 0 else sweep
        if length:
            arcs.append(
                Arc(on_grid(segment.centre), radius, azimuth, sweep, length, before, radius)
            )
        before += length
    return Pieces(opening, tuple(arcs), _lines(shape.closing, before))


def _lines(segment: Segment | None, before_ft: int) -> tuple[Line, ...]:
    if segment is None or not (length := whole(segment.length)):
        return ()
    start, end = (on_grid(segment.point_at(distance)) for distance in (0, segment.length))
    return (Line(start, end, length, before_ft),)


def overlap(one: Piece, other: Piece) -> list[complex]:
    """The ends of a stretch along which two pieces run together."""
    if isinstance(one, Line) and isinstance(other, Line):
        return _shared_box(one, other) if _are_parallel(one, other) else []
    if isinstance(one, Arc) and isinstance(other, Arc):
        is_one_circle = (one.centre, one.radius_ft) == (other.centre, other.radius_ft)
        ends = (*one.ends(), *other.ends()) if is_one_circle else ()
        return [end for end in ends if one.holds(end) and other.holds(end)]
    return []


def crossings(one: Piece, other: Piece) -> list[complex]:
    """Where the whole lines or circles cross, in the order in which GEOPRO met the points."""
    if isinstance(one, Line):
        return _line_and_line(one, other) if isinstance(other, Line) else _line_and_arc(one, other)
    return _line_and_arc(other, one) if isinstance(other, Line) else _arc_and_arc(one, other)


def _cross(one: complex, other: complex) -> float:
    return (one.conjugate() * other).imag


def _are_parallel(one: Line, other: Line) -> bool:
    return _cross(one.direction, other.direction) == 0


def _shared_box(one: Line, other: Line) -> list[complex]:
    if abs(_cross(one.direction, other.start - one.start)) > _PARALLEL_SLACK_FT * abs(
        one.direction
    ):
        return []
    xs, ys = (
        [sorted(getattr(end, part) for end in line[:2]) for line in (one, other)]
        for part in ("real", "imag")
    )
    low = complex(max(xs[0][0], xs[1][0]), max(ys[0][0], ys[1][0]))
    high = complex(min(xs[0][1], xs[1][1]), min(ys[0][1], ys[1][1]))
    missed_by = max((low - high).real, (low - high).imag)
    return [low, high] if missed_by <= _PARALLEL_SLACK_FT else []


def _line_and_line(one: Line, other: Line) -> list[complex]:
    if _are_parallel(one, other):
        return []
    share = _cross(other.start - one.start, other.direction) / _cross(
        one.direction, other.direction
    )
    return [one.start + share * one.direction]


def _line_and_arc(line: Line, arc: Arc) -> list[complex]:
    """Solved in the plan's own coordinates, as GEOPRO did. Where a line ends almost tangent to an
    arc, the rounding error of that decides whether they meet there."""
    x, y, radius = arc.centre.real, arc.centre.imag, arc.radius_ft
    if not line.direction.real:
        rest = y * y + (line.start.real - x) ** 2 - radius**2
        return [complex(line.start.real, root) for root in _roots(1, -2 * y, rest)]
    slope = line.direction.imag / line.direction.real
    intercept = line.start.imag - line.start.real * slope
    linear = -2 * x + 2 * slope * intercept - 2 * y * slope
    rest = x * x + y * y + intercept * intercept - radius**2 - 2 * y * intercept
    roots = _roots(1 + slope * slope, linear, rest)
    return [complex(root, slope * root + intercept) for root in roots]


def _arc_and_arc(one: Arc, other: Arc) -> list[complex]:
    """Solved for y. If rounding takes either crossing off a circle, GEOPRO lost them both."""
    if one.centre == other.centre or min(one.radius_ft, other.radius_ft) <= 0:
        return []
    between, y = other.centre - one.centre, one.centre.imag
    east, north, apart = between.real, between.imag, between.real**2 + between.imag**2
    # The line through the crossings: 2 east (x - x of the first centre) + 2 north y = chord.
    chord = one.radius_ft**2 - other.radius_ft**2 + apart + 2 * north * y
    linear = -4 * north * chord - 8 * east**2 * y
    rest = chord**2 + 4 * east**2 * (y * y - one.radius_ft**2)
    found = [_shared_at(root, one, other) for root in _roots(4 * apart, linear, rest)]
    if len(found) == 1:
        return found[0]
    return [points[0] for points in found] if all(found) else []


def _shared_at(y: float, one: Arc, other: Arc) -> list[complex]:
    square = one.radius_ft**2 - (y - one.centre.imag) ** 2
    if square <= _TINY:
        halves = [0.0] if square >= -_TINY else []
    else:
        halves = [math.sqrt(square), -math.sqrt(square)]
    points = (complex(one.centre.real + half, y) for half in halves)
    return [at for at in points if abs(abs(at - other.centre) - other.radius_ft) <= _TINY]


def _roots(a: float, b: float, c: float) -> list[float]:
    """Of a x * x + b x + c, the greater first."""
    discriminant = b * b - 4 * a * c
    if discriminant <= _TINY:
        return [-b / (2 * a)] if discriminant >= -_TINY else []
    return [(-b + sign * math.sqrt(discriminant)) / (2 * a) for sign in (1, -1)]
