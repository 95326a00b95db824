"""Builds the engine's links and conflict tables from the geometry."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cardsim._core.simulation.records import Table, column, table
from cardsim.texas._engine.state import FAR, NONE, Crossing, Kind, Link, Pair, Side, View
from cardsim.texas._geometry.paths import Path
from cardsim.texas._geometry.plan import Plan
from cardsim.texas._study import Approach, Lane, LaneControl, Layout, Simulation, Stretch, Turn

_TURNS_ON_RED = (LaneControl.LEFT_ON_RED, LaneControl.RIGHT_ON_RED)
_INDEXES = (
    *(Link.first, Link.last, Link.last_out, Link.origin, Link.exit, Link.fallback),
    *(Link.first_coming, Link.overhanging, Link.on_left, Link.on_right),
)
_CAR_WIDTH_FT = 7


class LanePart(NamedTuple):
    approach: Approach
    lane: Lane
    stretch: Stretch


class Network:
    """The engine's links and their conflicts.

    ``places`` has the part of a lane, or the path, that each link stands for.
    """

    def __init__(self, layout: Layout, plan: Plan, simulation: Simulation) -> None:
        self._layout = layout
        self._twins = layout.inbound_twins
        exits = [each for each in layout.outbound if each.number not in self._twins]
        driven = [path for path in plan.paths if self._is_driven(path)]
        self.places: list[LanePart | Path] = [*_parts(exits), *driven]
        self.first_path = len(self.places) - len(driven)
        self.first_inbound = len(self.places)
        self.places += _parts(layout.inbound)
        self._of_lane: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._of_path: dict[int, int] = {}
        for index, place in enumerate(self.places):
            if isinstance(place, Path):
                self._of_path[place.number] = index
            else:
                self._of_lane[place.approach.number, place.lane.number].append(index)

        self.links = table(Link, len(self.places))
        for name in _INDEXES:
            column(self.links, name)[:] = NONE
        column(self.links, Link.control)[:] = LaneControl.NONE
        for link, place in zip(self.links, self.places, strict=True):
            if isinstance(place, LanePart):
                self._describe_lane(link, place, simulation)
        for path in driven:
            self._describe_path(path)
        for link, place in zip(self.links, self.places, strict=True):
            if isinstance(place, LanePart):
                self._find_way_out(link)
        # Leaders move before their followers.
        rank = {Kind.OUTBOUND: -2, Kind.PATH: 0, Kind.INBOUND: 1}
        self.order = sorted(
            range(len(self.links)),
            key=lambda at: 2 * rank[self.links[at].kind] - 3 * self.links[at].stage,
        )
        self.pairs, self.crossings = self._conflicts(plan)
        self.views = self._views(plan)

    def links_of(self, approach: int, lane: int) -> list[int]:
        return self._of_lane.get((self._twins.get(approach, approach), lane), [])

    def _is_driven(self, path: Path) -> bool:
        if path.to_approach not in self._twins:
            return path.is_primary
        approaches = self._layout.approaches
        lanes = approaches[self._twins[path.to_approach]].lanes
        is_open = any(each.number == path.to_lane and each.is_open_at_start for each in lanes)
        return path.is_primary and is_open and path.from_approach not in self._twins.values()

    def _describe_lane(self, link: Link, part: LanePart, simulation: Simulation) -> None:
        layout, (approach, lane, stretch) = self._layout, part
        link.begin, link.end, link.stop_line = *stretch, lane.second.end_ft
        link.speed_limit, link.offset = approach.speed_limit_fps, lane.offset_ft
        link.place, link.junction = approach.number, approach.side == "R"
        link.stage = approach.number in self._twins.values()
        link.is_dead_end = stretch != lane.second
        link.blocked_from = lane.first.end_ft if stretch != lane.stretches[0] else -FAR
        for side, number in ((link.on_left, lane.number - 1), (link.on_right, lane.number + 1)):
            beside = self.links_of(approach.number, number)
            side[: len(beside)] = beside
        if approach.demand is None:
            link.kind = Kind.OUTBOUND
            link.destination = layout.outbound_numbers.index(approach.number)
            return
        link.kind, link.approach = Kind.INBOUND, layout.inbound_numbers.index(approach.number)
        link.control = simulation.lane_controls[list(layout.lanes()).index((approach, lane))]
        link.allows_turn_on_red = link.control in _TURNS_ON_RED
        link.has_signal = link.allows_turn_on_red or link.control == LaneControl.SIGNAL
        link.signal_lane = layout.inbound_lanes().index((approach, lane))
        for index, detector in enumerate(simulation.detectors):
            if detector.approach == approach.number and lane.number in detector.lanes:
                link.detectors[link.detector_count] = index
                link.detector_count += 1

    def _describe_path(self, path: Path) -> None:
        index = self._of_path[path.number]
        link = self.links[index]
        link.kind, link.end, link.speed_limit = Kind.PATH, path.length_ft, path.driven_fps
        link.turn, link.changes_lanes = path.turn, path.changes_lanes
        link.origin, link.exit = (
            self.links_of(*path.origin)[-1],
            self.links_of(*path.destination)[0],
        )
        origin = self.links[link.origin]
        link.destination = self.links[link.exit].destination
        link.approach, link.junction, link.stage = origin.approach, origin.junction, origin.stage
        link.place, link.first_conflict = -path.number, FAR
        if path.turn in (Turn.LEFT, Turn.U_TURN):
            sideways = max(path.narrowest_lane_ft - _CAR_WIDTH_FT, 0) / 2
            link.pull_out = _until_aside_ft(path, sideways)
        link.parting = _until_aside_ft(path, _CAR_WIDTH_FT)
        if origin.fallback == NONE or path.turn == Turn.STRAIGHT:
            origin.fallback = index

    def _find_way_out(self, link: Link) -> None:
        """The side to which a driver must move, out of a dead end."""
        for side, indexes in ((Side.RIGHT, link.on_right), (Side.LEFT, link.on_left)):
            beside = [self.links[index] for index in indexes if index != NONE]
            if any(other.begin < link.end < other.end for other in beside):
                link.exit_side = side

    def _conflicts(self, plan: Plan) -> tuple[Table[Table[Pair]], Table[Crossing]]:
        shared = defaultdict(list)
        for conflict in plan.conflicts:
            if all(path.number in self._of_path for path in conflict.paths):
                one, other = (self._of_path[path.number] for path in conflict.paths)
                for pair, (mine, theirs) in (
                    ((one, other), conflict.distances_ft),
                    ((other, one), conflict.distances_ft[::-1]),
                ):
                    link = self.links[pair[0]]
                    link.first_conflict = min(link.first_conflict, mine)
                    is_merge = link.exit == self.links[pair[1]].exit
                    shared[pair].append((mine, theirs, *_by_angle(conflict.angle_deg), is_merge))
        pairs = table(Pair, self.first_inbound, self.first_inbound)
        rows: list[tuple[float, ...]] = []
        starts, stops = column(pairs, Pair.start), column(pairs, Pair.stop)
        for pair, points in shared.items():
            starts[pair], stops[pair] = len(rows), len(rows) + len(points)
            rows += points
        crossings = table(Crossing, len(rows))
        for at, name in enumerate(Crossing.declared):
            column(crossings, name)[:] = [row[at] for row in rows]
        return pairs, crossings

    def _views(self, plan: Plan) -> Table[Table[View]]:
        inbound, place = self._layout.inbound, self._layout.inbound_numbers.index
        views = table(View, len(inbound), len(inbound))
        for limit in plan.sight_limits:
            view = views[place(limit.approach), place(limit.other_approach)]
            view.hidden[: len(limit.hidden_ft)] = limit.hidden_ft
        for at, approach in enumerate(inbound):
            # Traffic from a driver's left is heading to that driver's right.
            angles = {other: approach.angle_to(each) for other, each in enumerate(inbound)}
            on_left = [
                other
                for other, angle in angles.items()
                if 0 < angle < 180 and inbound[other].side == approach.side
            ]
            if on_left:
                views[at, min(on_left, key=angles.__getitem__)].is_to_the_left = True
        return views


def _parts(approaches: Sequence[Approach]) -> Iterator[LanePart]:
    for approach in approaches:
        for lane in approach.lanes:
            yield from (LanePart(approach, lane, stretch) for stretch in lane.stretches)


def _by_angle(angle_deg: int) -> tuple[float, float, float]:
    """The cosine, and the two parts of a clearing distance. Neither is over a whole width."""
    sine, cosine = abs(math.sin(math.radians(angle_deg))), math.cos(math.radians(angle_deg))
    return cosine, 1 / max(2 * sine, 1), min(abs(cosine) / max(2 * sine, 1e-9), 1)


def _until_aside_ft(path: Path, sideways_ft: float) -> float:
    """How far along a path its first curve has led so far aside; its length if it has none."""
    straight = 0.0
    for segment in path.segments:
        if math.isfinite(segment.radius):
            return min(straight + math.sqrt(2 * segment.radius * sideways_ft), path.length_ft)
        straight += segment.length
    return straight
