"""Runs a study."""

from collections.abc import Callable

import numpy as np

from cardsim._core.progress import Progress
from cardsim._core.simulation.compiling import Table, run_steps, table_from
from cardsim.twosim._engine.building import build
from cardsim.twosim._engine.loop import advance
from cardsim.twosim._engine.state import FROM_DRIVEWAY, IN_LANE, State
from cardsim.twosim._results import Outcome
from cardsim.twosim._study import Study


def simulate(
    study: Study,
    replication: int | None,
    progress: Progress,
    watch: Callable[[Table], None] | None = None,
) -> Outcome:
    """``watch`` is shown the vehicles after every step."""
    s = build(study, replication)

    def step(most: int) -> int:
        steps = 1 if watch else most
        advance(s, steps)
        if watch:
            watch(_traffic(s))
        return steps

    run_steps(step, study.steps, progress)
    rules, driveway = s.rules[0], s.driveway[0]
    waiting = s.arrivals[FROM_DRIVEWAY, driveway.joined : driveway.demand]
    return Outcome(
        ways=s.ways,
        stations=s.stations,
        driveway=driveway,
        held_upstream=tuple(int((_listed(s, w)["position"] < rules.entry).sum()) for w in (0, 1)),
        queued_at_driveway=int((waiting["due"] <= rules.now).sum()),
    )


def _listed(s: State, way: int) -> Table:
    return s.vehicles[way, : s.ways[way].on_road]


def _traffic(s: State) -> Table:
    """The vehicles in the segment and its warm-up zones, at direction 1's positions."""
    rules = s.rules[0]
    vehicles = np.concatenate([_listed(s, way) for way in range(2)])
    way = np.repeat([0, 1], s.ways["on_road"])
    shown = abs(vehicles["position"] - rules.length / 2) <= rules.length / 2 - rules.entry
    vehicles, way = vehicles[shown], way[shown]
    columns = {
        "time_s": np.full(len(vehicles), rules.now),
        "direction": way + 1,
        "vehicle": vehicles["number"],
        "is_truck": vehicles["is_truck"],
        "is_pace_car": vehicles["is_pace_car"],
        "in_opposing_lane": vehicles["state"] != IN_LANE,
        "position_ft": np.where(way, rules.length - vehicles["position"], vehicles["position"]),
        "speed_fps": vehicles["speed"],
        "acceleration_fps2": vehicles["acceleration"],
        "desired_speed_fps": vehicles["desired_speed"],
        "length_ft": vehicles["extent"] - rules.standing_gap,
        "grade_percent": 100 * vehicles["grade"] + 0.0,
    }
    return table_from(columns)
