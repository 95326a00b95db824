"""Runs a study."""

from collections.abc import Callable

import numpy as np

from cardsim._core.run_options import Progress
from cardsim._core.simulation.engine import run_steps
from cardsim._core.simulation.records import Rows, Table, column, rows_from
from cardsim.twosim._engine.loop import advance
from cardsim.twosim._engine.setup import set_up
from cardsim.twosim._engine.state import Manoeuvre, Source, State, Vehicle, Way
from cardsim.twosim._results import Outcome
from cardsim.twosim._study import Study


def simulate(
    study: Study,
    replication: int | None,
    progress: Progress,
    watch: Callable[[Rows], None] | None = None,
) -> Outcome:
    """``watch`` is shown the vehicles after every step."""
    s = set_up(study, replication)

    def step(most: int) -> int:
        steps = advance(s, 1 if watch else most)
        if watch:
            watch(_traffic(s))
        return steps

    run_steps(step, study.steps, progress)
    rules, driveway = s.rules[0], s.driveway[0]
    waiting = s.arrivals[Source.DRIVEWAY][driveway.joined : driveway.demand]
    positions = [column(_listed(s, way), Vehicle.position) for way in range(2)]
    return Outcome(
        ways=s.ways,
        stations=s.stations,
        driveway=driveway,
        held_upstream=tuple(int((each < rules.entry).sum()) for each in positions),
        queued_at_driveway=int((column(waiting, Vehicle.due) <= rules.now).sum()),
    )


def _listed(s: State, way: int) -> Table[Vehicle]:
    return s.vehicles[way][: s.ways[way].on_road]


def _traffic(s: State) -> Rows:
    """The vehicles in the segment and its warm-up zones, at direction 1's positions."""
    rules = s.rules[0]
    vehicles = np.concatenate([np.asarray(_listed(s, way)) for way in range(2)])
    way = np.repeat([0, 1], column(s.ways, Way.on_road))
    position = column(vehicles, Vehicle.position)
    shown = abs(position - rules.length / 2) <= rules.length / 2 - rules.entry
    vehicles, way, position = vehicles[shown], way[shown], position[shown]
    columns = {
        "time_s": np.full(len(vehicles), rules.now),
        "direction": way + 1,
        "vehicle": column(vehicles, Vehicle.number),
        "is_truck": column(vehicles, Vehicle.is_truck),
        "is_pace_car": column(vehicles, Vehicle.is_pace_car),
        "in_opposing_lane": column(vehicles, Vehicle.manoeuvre) != Manoeuvre.IN_LANE,
        "position_ft": np.where(way, rules.length - position, position),
        "speed_fps": column(vehicles, Vehicle.speed),
        "acceleration_fps2": column(vehicles, Vehicle.acceleration),
        "desired_speed_fps": column(vehicles, Vehicle.desired_speed),
        "length_ft": column(vehicles, Vehicle.extent) - rules.standing_gap,
        "grade_percent": 100 * column(vehicles, Vehicle.grade) + 0.0,
    }
    return rows_from(columns)
