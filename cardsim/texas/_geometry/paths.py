"""The paths through the intersection (report, sections 3.3.4 to 3.3.14)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._arithmetic import on_grid, whole
from cardsim.texas._geometry.curves import Segment, heading_of, point_on
from cardsim.texas._geometry.pieces import Pieces, rounded
from cardsim.texas._geometry.shapes import join, positive_root
from cardsim.texas._study import Approach, GeometryRules, Lane, Layout, Turn, User

# Side friction against mph: the 1965 AASHO line above the knee, and a parabola below it.
_FRICTION_KNEE_MPH = 46.7
_FAST_FRICTION = (0.19, -0.001, 0.0)
_SLOW_FRICTION = (0.49671329, -0.01403629, 0.00013951)


@dataclass(frozen=True, kw_only=True)
class Path:
    """Only primary paths are driven. ``segments`` are its true shape, and ``pieces`` that shape
    in whole feet, which gives its length and its conflicts."""

    number: int
    from_approach: int
    from_lane: int
    to_approach: int
    to_lane: int
    turn: Turn
    segments: tuple[Segment, ...]
    pieces: Pieces
    # GEOPRO gives no speed at all to a path that turns on the spot. Drivers take it as straight.
    speed_fps: int
    driven_fps: int
    changes_lanes: bool
    is_primary: bool
    users: frozenset[User]
    narrowest_lane_ft: int

    @property
    def origin(self) -> tuple[int, int]:
        return self.from_approach, self.from_lane

    @property
    def destination(self) -> tuple[int, int]:
        return self.to_approach, self.to_lane

    @property
    def length_ft(self) -> int:
        return max(1, self.pieces.length_ft)

    @property
    def true_length_ft(self) -> float:
        return sum(segment.length for segment in self.segments)


class _Connection(NamedTuple):
    """An inbound lane and an outbound one."""

    inbound: Approach
    lane: Lane
    outbound: Approach
    to_lane: Lane

    @property
    def start(self) -> complex:
        return lane_point(self.inbound, self.lane.second.end_ft, self.lane.middle_ft)

    @property
    def end(self) -> complex:
        return lane_point(self.outbound, self.to_lane.first.begin_ft, self.to_lane.middle_ft)

    @property
    def users(self) -> frozenset[User]:
        return self.lane.users & self.to_lane.users


def find_paths(layout: Layout) -> list[Path]:
    paths: list[Path] = []
    for connection in _connections(layout):
        inbound, lane, outbound, to_lane = connection
        turn = _turn(connection, layout.is_diamond)
        if turn is None or turn not in lane.turns & to_lane.turns:
            continue
        shift, lawful_shift = _lanes_shifted(connection, turn, layout.rules)
        if abs(lawful_shift) > layout.has_lane_changing_paths:
            continue
        shape = join(
            connection.start,
            inbound.azimuth_deg,
            connection.end,
            outbound.azimuth_deg,
            layout.largest_radius_ft,
        )
        if shape is None:
            continue
        limit = min(inbound.speed_limit_fps, outbound.speed_limit_fps)
        radius = min(segment.radius for segment in shape.segments)
        speed = max(1, whole(min(limit, curve_speed_fps(radius))))
        paths.append(
            Path(
                number=len(paths) + 1,
                from_approach=inbound.number,
                from_lane=lane.number,
                to_approach=outbound.number,
                to_lane=to_lane.number,
                turn=turn,
                segments=shape.segments,
                pieces=rounded(shape),
                speed_fps=0 if shape.is_kinked else speed,
                driven_fps=speed,
                changes_lanes=shift != 0,
                is_primary=lawful_shift == 0,
                users=connection.users,
                narrowest_lane_ft=min(lane.width_ft, to_lane.width_ft),
            )
        )
    return paths


def curve_speed_fps(radius_ft: float) -> float:
    """The speed at which a flat curve uses all the safe side friction: V * V = 15 R f."""
    if math.isinf(radius_ft):
        return math.inf
    grip = 15 * radius_ft
    for at_rest, slope, curvature in (_FAST_FRICTION, _SLOW_FRICTION):
        mph = positive_root(1 - grip * curvature, -grip * slope, -grip * at_rest)
        if mph > _FRICTION_KNEE_MPH:
            break
    return mph * FPS_PER_MPH


def lane_point(approach: Approach, along_ft: float, right_ft: float) -> complex:
    """A point of an approach, a whole number of feet east and north of its origin."""
    origin = point_on(approach, 0, 0)
    return origin + on_grid(point_on(approach, along_ft, right_ft) - origin)


def _connections(layout: Layout) -> Iterator[_Connection]:
    for inbound in layout.inbound:
        exits = [each for each in layout.outbound if each.side == inbound.side]
        for lane, outbound in product(inbound.lanes, exits):
            for to_lane in outbound.lanes:
                connection = _Connection(inbound, lane, outbound, to_lane)
                if lane.is_open_at_end and to_lane.is_open_at_start and connection.users:
                    yield connection


def _turn(connection: _Connection, is_diamond: bool) -> Turn | None:
    """A diamond's only U-turns are the two lefts into and out of a free U-turn lane."""
    inbound, lane, outbound, to_lane = connection
    turn = inbound.turn_to(outbound)
    if turn in (Turn.LEFT, Turn.RIGHT):
        to_left = ((connection.end - connection.start) / heading_of(inbound.azimuth_deg)).imag
        turn = Turn.RIGHT if round(to_left, 6) < 0 else Turn.LEFT
    if not is_diamond:
        return turn
    if turn is Turn.LEFT and Turn.U_TURN in lane.turns & to_lane.turns:
        return Turn.U_TURN
    return None if turn is Turn.U_TURN else turn


def _lanes_shifted(connection: _Connection, turn: Turn, rules: GeometryRules) -> tuple[int, int]:
    """How many lanes a path moves over, and how many count against its being primary.

    The lanes that allow the turn pair off from the median, but from the curb for right turns.
    """
    if turn is Turn.U_TURN:
        return 0, 0
    inbound, lane, outbound, to_lane = connection

    def allows(other: Lane, reaches: bool) -> bool:
        is_ranked = reaches or rules.ranks_dead_ends
        return is_ranked and turn in other.turns and bool(other.users & connection.users)

    leaving = [each for each in inbound.lanes if allows(each, each.is_open_at_end)]
    accepting = [each for each in outbound.lanes if allows(each, each.is_open_at_start)]
    from_median = accepting.index(to_lane) - leaving.index(lane)
    from_curb = from_median - len(accepting) + len(leaving)
    if turn is Turn.RIGHT:
        return from_curb, from_curb
    keeps_to_curb = rules.joins_curb_lanes and 1 < lane.number == len(inbound.lanes)
    return from_median, from_curb if keeps_to_curb else from_median
