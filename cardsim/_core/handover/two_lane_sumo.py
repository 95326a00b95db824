"""A two-lane road as a SUMO scenario."""

import random
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from cardsim._core.handover.scenario import (
    ADDITIONAL,
    OWN_NAME,
    ROUTES,
    Edge,
    Scenario,
    metres,
    refuse_too_many,
    shape,
)
from cardsim._core.handover.two_lane import Road, Span, VehicleKind, Way
from cardsim._core.numbers import whole_shares
from cardsim._core.units import GRAVITY_FPS2

_SHORTEST_EDGE_FT = 25
_SIDE_ROAD_FT, _SIDE_ROAD_FPS = 500, 30
_WIDEST_DEVIATE = 3
# SUMO's own truck, which would stall on a very steep grade if it were given nothing to spare.
_TRUCK_FPS2, _SPARE_FPS2 = 4.27, 2.3
_NOTES = (
    f"Changes along the road that lie within {_SHORTEST_EDGE_FT} ft of each other are merged.",
    "Vehicles enter at random times, at exactly the given flow. They do not enter in platoons.",
    "SUMO has no weight-to-power ratio. Trucks slow on upgrades by its KraussPS model, and other "
    "vehicles do not.",
    "SUMO's drivers now and then misjudge a pass, and meet head-on. The scenario has SUMO warn of "
    "that and let both go on, where it would teleport one.",
    "A curve has one speed limit, which drivers exceed or keep below as on the straight.",
)


def scenario_of(road: Road) -> Scenario:
    # Without links inside the nodes, the road has exactly the deck's length.
    options = {"no-internal-links": True, "geometry.max-grade.fix": False}
    scenario = Scenario(road.title, 1.0, [*road.notes, *_NOTES], netconvert_options=options)
    scenario.sumo_options["collision.action"] = "warn"
    cuts = _cuts(road)
    for number, position in enumerate(cuts):
        has_stop = road.side_road and number == _nearest(cuts, road.side_road.position_ft)
        kind = "priority_stop" if has_stop else "priority"
        height = metres(road.height_ft(position))
        scenario.node(f"n{number}", road.locate(position)[0], z=height, type=kind)
    edges = [_edges(scenario, road, cuts, way) for way in range(2)]
    for way, own in enumerate(edges):
        _add_fleet(scenario, road, way)
        _add_stations(scenario, road, cuts, way, own)
        scenario.route(f"direction{way + 1}", own[:: -1 if way else 1])
    if road.side_road:
        _add_side_road(scenario, road, cuts, edges[0])
    for number, (time, kind, route) in enumerate(sorted(_arrivals(road)), 1):
        entry = {"depart": round(time, 1), "departSpeed": "max"}
        scenario.add(ROUTES, "vehicle", id=number, type=kind, route=route, **entry)
    return scenario


def _cuts(road: Road) -> list[float]:
    """Where the edges meet."""
    spans = [s for way in road.ways for s in (*way.passing, *way.added_lanes, *way.slow_zones)]
    ends = {end for span in [*spans, *road.curves, *road.slopes] for end in span[:2]}
    ends |= {road.side_road.position_ft} if road.side_road else set()
    cuts = [road.start_ft]
    for end in sorted(ends):
        if cuts[-1] + _SHORTEST_EDGE_FT <= end <= road.end_ft - _SHORTEST_EDGE_FT:
            cuts.append(end)
    return [*cuts, road.end_ft]


def _nearest(cuts: Sequence[float], position_ft: float) -> int:
    return min(range(len(cuts)), key=lambda number: abs(cuts[number] - position_ft))


def _at(spans: Sequence[Span], position_ft: float) -> list[Span]:
    return [span for span in spans if span.holds(position_ft)]


def _slots(way: Way, position_ft: float) -> list[int]:
    """The lane that goes on is 0."""
    return next(([0, 1] if s.value else [-1, 0] for s in _at(way.added_lanes, position_ft)), [0])


def _edges(scenario: Scenario, road: Road, cuts: Sequence[float], way: int) -> list[Edge]:
    """In the order of direction 1."""
    own, other, order, edges = road.ways[way], road.ways[1 - way], -1 if way else 1, []
    for number, (start, end) in enumerate(pairwise(cuts), 1):
        middle, steps = (start + end) / 2, road.steps(start, end)[::order]
        lanes: dict[int, dict[str, Any]] = {slot: {} for slot in _slots(own, middle)}
        lanes[min(lanes)] = {
            "opposite": f"d{2 - way}.{number}_{len(_slots(other, middle)) - 1}",
            "changeLeft": None if _at(own.passing, middle) else "emergency",
        }
        edge = scenario.edge(
            f"d{way + 1}.{number}",
            [f"n{number - 1}", f"n{number}"][::order],
            lanes,
            end - start,
            min([road.speed_fps, *(zone.value for zone in _at(own.slow_zones, middle))]),
            priority=2,
            shape=shape((road.locate(each)[0] for each in steps), map(road.height_ft, steps)),
        )
        edges.append(edge)
    for one, following in pairwise(edges[::order]):
        scenario.join(one, following)
    return edges


def _add_fleet(scenario: Scenario, road: Road, way: int) -> None:
    steepest = max((abs(percent) for slope in road.slopes for percent in slope[2:]), default=0)
    truck_fps2 = max(_TRUCK_FPS2, GRAVITY_FPS2 * steepest / 100 + _SPARE_FPS2)
    for kind in road.ways[way].fleet:
        acceleration = truck_fps2 if kind.is_truck else kind.acceleration_fps2
        mean, spread = kind.desired_fps / road.speed_fps, kind.deviation_fps / road.speed_fps
        least, most = max(mean - _WIDEST_DEVIATE * spread, 0.2), mean + _WIDEST_DEVIATE * spread
        scenario.add(
            ROUTES,
            "vType",
            id=_type_name(kind, way),
            vClass="truck" if kind.is_truck else "passenger",
            carFollowModel="KraussPS" if kind.is_truck else None,
            length=metres(kind.length_ft),
            accel=acceleration and metres(acceleration),
            maxSpeed=kind.top_speed_fps and metres(kind.top_speed_fps),
            speedFactor=f"normc({mean:.3f},{spread:.3f},{least - 0.001:.3f},{most + 0.001:.3f})",
        )


def _type_name(kind: VehicleKind, way: int) -> str:
    return f"{kind.name}.direction{way + 1}"


def _add_stations(
    scenario: Scenario, road: Road, cuts: Sequence[float], way: int, edges: Sequence[Edge]
) -> None:
    for number, position in enumerate(road.ways[way].stations_ft, 1):
        at = min(max(bisect_right(cuts, position), 1), len(edges)) - 1
        along = cuts[at + 1] - position if way else position - cuts[at]
        for slot in edges[at].slots:
            scenario.add(
                ADDITIONAL,
                "inductionLoop",
                id=f"direction{way + 1}.station{number}.lane{edges[at].index(slot)}",
                lane=edges[at].lane(slot),
                pos=metres(along),
                friendlyPos=True,
                period=60,
                file=f"{OWN_NAME}.stations.xml",
            )


def _add_side_road(
    scenario: Scenario, road: Road, cuts: Sequence[float], main: Sequence[Edge]
) -> None:
    assert road.side_road
    at = min(max(_nearest(cuts, road.side_road.position_ft), 1), len(main) - 1)
    point, heading = road.locate(cuts[at])
    height = metres(road.height_ft(cuts[at]))
    scenario.node("driveway", point - 1j * heading * _SIDE_ROAD_FT, z=height)
    leaving, entering = (
        scenario.edge(name, ends, {0: {}}, _SIDE_ROAD_FT, _SIDE_ROAD_FPS, priority=1)
        for name, ends in (("exit", (f"n{at}", "driveway")), ("entry", ("driveway", f"n{at}")))
    )
    scenario.connect(main[at - 1], 0, leaving, 0)
    scenario.connect(entering, 0, main[at], 0)
    scenario.route("to_driveway", [*main[:at], leaving])
    scenario.route("from_driveway", [entering, *main[at:]])


def _arrivals(road: Road) -> Iterator[tuple[float, str, str]]:
    """The time, type and route of each vehicle."""
    first, second = (way.flow_vph for way in road.ways)
    _, leaving, entering = road.side_road or (0, 0.0, 0.0)
    streams = [
        ("direction1", 0, first * (1 - leaving)),
        ("direction2", 1, second),
        ("to_driveway", 0, first * leaving),
        ("from_driveway", 0, entering),
    ]
    refuse_too_many((first + second + entering) * (road.warm_up_s + road.test_s) / 3600)
    draw = random.Random(road.seed)
    for route, way, flow_vph in streams:
        fleet = road.ways[way].fleet
        for start, seconds in ((0, road.warm_up_s), (road.warm_up_s, road.test_s)):
            counts = whole_shares(round(flow_vph * seconds / 3600), [k.share for k in fleet])
            for kind, count in zip(fleet, counts, strict=True):
                times = (start + seconds * draw.random() for _ in range(count))
                yield from ((time, _type_name(kind, way), route) for time in times)
