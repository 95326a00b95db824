"""How much of each inbound approach can be seen from the others (report, section 3.3.15)."""

import math
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from cardsim.texas._arithmetic import whole
from cardsim.texas._geometry.curves import heading_of, point_on
from cardsim.texas._study import SIGHT_SECTION_FT, Approach, Layout


class SightLimit(NamedTuple):
    """For each section of an approach, the position on the other at which vehicles appear."""

    approach: int
    other_approach: int
    hidden_ft: tuple[int, ...]


def find_sight_limits(layout: Layout) -> list[SightLimit]:
    corners = [complex(point.x_ft, point.y_ft) for point in layout.sight_points]
    limits = []
    for approach, other in permutations(layout.inbound, 2) if corners else ():
        if approach.side != other.side or approach.angle_to(other) % 180 == 0:
            continue
        sections = range(math.ceil(approach.length_ft / SIGHT_SECTION_FT))
        hidden = tuple(
            _hidden_ft(approach, (section + 0.5) * SIGHT_SECTION_FT, corners, other)
            for section in sections
        )
        if any(hidden):
            limits.append(SightLimit(approach.number, other.number, hidden))
    return limits


def _centre(approach: Approach, along_ft: float) -> complex:
    return point_on(approach, along_ft, sum(lane.width_ft for lane in approach.lanes) / 2)


def _hidden_ft(
    approach: Approach, eye_ft: float, corners: Sequence[complex], other: Approach
) -> int:
    """The points are taken along the other approach, and to its left."""
    origin, heading = _centre(other, 0), heading_of(other.azimuth_deg)
    eye = (_centre(approach, eye_ft) - origin) / heading
    crossing = _landing(eye, eye + heading_of(approach.azimuth_deg) / heading)
    hidden = 0
    for corner in ((each - origin) / heading for each in corners):
        # Only a corner between the eye and the other approach can hide it.
        if 0 <= corner.imag * eye.imag < eye.imag**2 and _landing(eye, corner) <= crossing:
            hidden = max(hidden, whole(_landing(eye, corner)))
    return min(hidden, other.length_ft)


def _landing(eye: complex, through: complex) -> float:
    return eye.real + (through.real - eye.real) * eye.imag / (eye.imag - through.imag)
