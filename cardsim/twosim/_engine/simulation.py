"""Runs a study."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cardsim._core.run_options import Progress
from cardsim._core.simulation.engine import run_steps
from cardsim._core.simulation.records import Rows, Table, column, rows_from
from cardsim.twosim._engine.loop import advance
from cardsim.twosim._engine.setup import set_up
from cardsim.twosim._engine.state import Manoeuvre, Source, State, Vehicle, Way
from cardsim.twosim._results import Outcome
from cardsim.twosim._study import Study

_DRAWN: dict[str, Any] = {
    "vehicle": Vehicle.number,
    "arrival_s": Vehicle.due,
    "headway_s": Vehicle.headway,
    "is_pace_car": Vehicle.is_pace_car,
    "is_truck": Vehicle.is_truck,
    "desired_speed_fps": Vehicle.desired_speed,
    "acceleration_fps2": Vehicle.most_acceleration,
    "braking_fps2": Vehicle.braking,
    "exits": Vehicle.exits,
    "turn_speed_fps": Vehicle.turn_speed,
    "slowing_fps2": Vehicle.slowing,
    "critical_gap_s": Vehicle.critical_gap,
}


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
        drivers=_drivers(s),
    )


def _drivers(s: State) -> Rows:
    """What was drawn for each driver who was due in the run."""
    counts = [*column(s.ways, Way.demand), s.driveway[0].demand]
    drawn = np.concatenate([np.asarray(s.arrivals[source][: counts[source]]) for source in Source])
    columns = {
        "source": np.repeat([source.name.lower() for source in Source], counts),
        **{name: column(drawn, field) for name, field in _DRAWN.items()},
        "weight_lb": column(drawn, Vehicle.weight) * column(drawn, Vehicle.is_truck),
        "power_hp": column(drawn, Vehicle.power) * column(drawn, Vehicle.is_truck),
        "length_ft": column(drawn, Vehicle.extent) - s.rules[0].standing_gap,
        "safety_delay_s": column(drawn, Vehicle.safety_delay) * s.rules[0].step,
    }
    return rows_from(columns)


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
