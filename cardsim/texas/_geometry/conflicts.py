"""The points where paths cross, merge or pass too close (report, section 3.3.16)."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from cardsim.texas._arithmetic import whole
from cardsim.texas._geometry.paths import Path
from cardsim.texas._geometry.pieces import Piece, crossings, overlap
from cardsim.texas._study import GeometryRules, Layout, Turn

_ROUNDING_BAND_FT = 1
_VEHICLE_BAND_FT = 7
_LANE_MARGINS_FT = 2


class Conflict(NamedTuple):
    """The angle is clockwise, from the first path's heading to the second's."""

    number: int
    paths: tuple[Path, Path]
    distances_ft: tuple[int, int]
    angle_deg: int


class _Meeting(NamedTuple):
    along_one_ft: int
    along_other_ft: int
    angle_deg: int


def find_conflicts(paths: Sequence[Path], layout: Layout) -> list[Conflict]:
    conflicts: list[Conflict] = []
    for one, other in combinations(paths, 2):
        if _may_conflict(one, other, layout.rules):
            for mine, theirs, angle in _of_pair(one, other, layout.conflict_distance_ft):
                conflicts.append(Conflict(len(conflicts) + 1, (one, other), (mine, theirs), angle))
    return conflicts


def conflicts_along(paths: Sequence[Path], conflicts: Sequence[Conflict]) -> dict[int, list[int]]:
    """For each path, the numbers of its conflicts in the order in which it meets them."""
    met: dict[int, list[tuple[int, int]]] = {path.number: [] for path in paths}
    for conflict in conflicts:
        for path, distance in zip(conflict.paths, conflict.distances_ft, strict=True):
            met[path.number].append((distance, conflict.number))
    return {path: [number for _, number in sorted(found)] for path, found in met.items()}


def _may_conflict(one: Path, other: Path, rules: GeometryRules) -> bool:
    if one.from_approach != other.from_approach:
        return True
    weave = one.destination == other.destination or one.changes_lanes or other.changes_lanes
    return one.from_lane != other.from_lane and (weave or rules.neighbours_may_conflict)


def _of_pair(one: Path, other: Path, distance_ft: int) -> list[_Meeting]:
    """The first path is tried where it lies, and then ever farther to each side."""
    band = _band_ft(one, other, distance_ft)
    for right_ft in (0, -_ROUNDING_BAND_FT, _ROUNDING_BAND_FT, -band, band):
        if found := _merged(_meetings(one, other, right_ft, distance_ft), distance_ft):
            return found
    return []


def _band_ft(one: Path, other: Path, distance_ft: int) -> int:
    """Left turners swing wide, unless they are turning side by side."""
    side_by_side = one.to_approach == other.to_approach and one.to_lane != other.to_lane
    if max(one.turn, other.turn) <= Turn.LEFT and not side_by_side:
        return distance_ft
    narrowest = min(one.narrowest_lane_ft, other.narrowest_lane_ft)
    return min(_VEHICLE_BAND_FT, narrowest - _LANE_MARGINS_FT)


def _meetings(one: Path, other: Path, right_ft: int, distance_ft: int) -> Iterator[_Meeting]:
    opening, arcs, closing = one.pieces
    own: list[Piece] = [*opening, *arcs[:1], *closing, *arcs[1:]]
    for piece in own:
        copy = piece.beside(right_ft) if right_ft else piece
        for crossed in (each for part in other.pieces for each in part):
            for point in overlap(copy, crossed) or _crossed(copy, crossed, right_ft, distance_ft):
                angle = whole(crossed.azimuth_at(point) - copy.azimuth_at(point)) % 360
                yield _Meeting(copy.distance_to(point), crossed.distance_to(point), angle)


def _crossed(one: Piece, other: Piece, right_ft: int, distance_ft: int) -> list[complex]:
    """Two crossings that are close together, or that are only on a copy, stand for one."""

    def shared(points: list[complex]) -> list[complex]:
        return [point for point in points if one.holds(point) and other.holds(point)]

    points = shared(crossings(one, other))
    if len(points) == 2 and (right_ft or abs(points[0] - points[1]) <= distance_ft):
        return shared([sum(points) / 2])
    return points


def _merged(meetings: Iterator[_Meeting], distance_ft: int) -> list[_Meeting]:
    kept: list[_Meeting] = []
    for new in meetings:
        for at, old in enumerate(kept):
            if max(abs(new[0] - old[0]), abs(new[1] - old[1])) <= distance_ft:
                kept[at] = _Meeting(*(whole((a + b) / 2) for a, b in zip(old, new, strict=True)))
                break
        else:
            kept.append(new)
    return kept
