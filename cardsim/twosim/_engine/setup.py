"""Fills the engine's tables from the study."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cardsim._core.simulation.records import Table, column, copy_settings, table
from cardsim.twosim._engine.arrivals import draw
from cardsim.twosim._engine.state import (
    FAR,
    Driveway,
    Rules,
    Source,
    State,
    Station,
    Stretch,
    Vehicle,
    Way,
)
from cardsim.twosim._study import Study


class _Stretch(NamedTuple):
    start: float
    end: float
    grade: float = 0.0
    radius: float = 0.0
    superelevation: float = 0.0


def set_up(study: Study, replication: int | None) -> State:
    flows = (*study.flows_vph, study.driveway.flow_vph if study.driveway else 0.0)
    drawn = [draw(study, source, flows[source], replication) for source in Source]
    counts = [len(vehicles) for vehicles in drawn]
    slopes = [_Stretch(g.start_ft, g.end_ft, g.percent / 100) for g in study.grades]
    curves = [
        _Stretch(c.start_ft, c.end_ft, 0.0, c.radius_ft, c.superelevation_percent / 100)
        for c in study.curves
    ]
    s = State(
        rules=_rules(study),
        ways=table(Way, 2),
        driveway=table(Driveway, 1),
        arrivals=table(Vehicle, len(Source), max(counts) + 1),
        vehicles=table(Vehicle, 2, max(counts) + counts[Source.DRIVEWAY] + 1),
        stations=table(Station, 2, study.stations),
        slopes=_both_ways(slopes, study.length_ft),
        curves=_both_ways(curves, study.length_ft),
        zones=_both_ways(list(_open_zones(study)), study.length_ft)[Source.PRIMARY],
    )
    for source, vehicles in enumerate(drawn):
        column(vehicles, Vehicle.number)[:] = np.arange(len(vehicles)) + 1
        s.arrivals[source][: len(vehicles)] = vehicles
    column(s.arrivals[Source.DRIVEWAY], Vehicle.number)[:] += counts[Source.PRIMARY]
    for way, demand in zip(s.ways, counts, strict=False):
        way.demand, way.tally.least_clearance = demand, FAR
    s.driveway[0].position = study.driveway.position_ft if study.driveway else FAR
    s.driveway[0].demand = counts[Source.DRIVEWAY]
    column(s.stations, Station.position)[:] = np.linspace(0, study.length_ft, study.stations)
    column(s.stations, Station.last_crossed)[:] = -FAR
    return s


def _rules(study: Study) -> Table[Rules]:
    rules = table(Rules, 1)
    copy_settings(rules[0], study.behaviour)
    rules[0].length, rules[0].entry = study.length_ft, -study.warm_up_zone_ft
    rules[0].warm_up_steps, rules[0].pass_in_warm_up = study.warm_up_steps, study.pass_in_warm_up
    return rules


def _both_ways(stretches: Sequence[_Stretch], length: float) -> Table[Table[Stretch]]:
    both = table(Stretch, 2, len(stretches) + 1)
    column(both, Stretch.start)[:] = column(both, Stretch.end)[:] = FAR
    for place, stretch in enumerate(sorted(stretches)):
        ahead, back = both[Source.PRIMARY, place], both[Source.OPPOSING, -2 - place]
        ahead.start, ahead.end, ahead.grade = stretch.start, stretch.end, stretch.grade
        back.start, back.end = length - stretch.end, length - stretch.start
        back.grade = -stretch.grade
        ahead.radius = back.radius = stretch.radius
        ahead.superelevation = back.superelevation = stretch.superelevation
    return both


def _open_zones(study: Study) -> Iterator[_Stretch]:
    """The passing zones, joined where they touch, less the curves and the driveway's approach."""
    closed = [(curve.start_ft, curve.end_ft) for curve in study.curves]
    if study.driveway:
        at = study.driveway.position_ft
        closed.append((at - study.behaviour.driveway_approach, at))
    joined: list[tuple[float, float]] = []
    for start, end in sorted(study.passing_zones):
        touches = bool(joined) and start <= joined[-1][1]
        joined.append((joined.pop()[0] if touches else start, end))
    for start, end in joined:
        for shut, reopened in (*sorted(closed), (FAR, FAR)):
            if start < min(shut, end):
                yield _Stretch(start, min(shut, end))
            start = max(start, reopened)
