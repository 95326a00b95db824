"""Runs a study."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cardsim._core.run_options import Progress
from cardsim._core.simulation.engine import run_steps
from cardsim._core.simulation.records import Rows, as_table, column, rows_from
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.alignment import Alignment, describe
from cardsim.twopas._engine.loop import advance
from cardsim.twopas._engine.setup import build
from cardsim.twopas._engine.state import (
    DriverState,
    Kind,
    Lane,
    Segment,
    State,
    Station,
    Vehicle,
    Way,
)
from cardsim.twopas._results import Outcome, Tallies
from cardsim.twopas._study import Study

Watcher = Callable[[Rows], None]


def simulate(study: Study, progress: Progress, watchers: Sequence[Watcher] = ()) -> Outcome:
    """Each watcher is shown the vehicles after every second."""
    alignments = [Alignment(study, direction) for direction in range(2)]
    s = build(study, alignments)
    snapshots = []
    earlier: dict[int, Outcome] = {}

    def is_due(second: int) -> bool:
        return study.takes_snapshot(second) or second - study.warm_up_s in study.summaries_at_s

    def step(most: int) -> int:
        now = int(s.rules[0].now)
        stops = (n for n in range(1, most) if watchers or is_due(now + n))
        seconds = advance(s, next(stops, most))
        if watchers or study.takes_snapshot(now + seconds):
            traffic = _traffic(s, study)
            for watch in watchers:
                watch(traffic)
            if study.takes_snapshot(now + seconds):
                snapshots.append(traffic)
        if (tested := now + seconds - study.warm_up_s) in study.summaries_at_s:
            earlier[tested] = _outcome(s, study, alignments)
        return seconds

    run_steps(step, study.warm_up_s + study.test_s, progress)
    return replace(_outcome(s, study, alignments), snapshots=snapshots, earlier=earlier)


def _outcome(s: State, study: Study, alignments: Sequence[Alignment]) -> Outcome:
    """Copies of the tallies so far."""
    tallies.take_stock(s)
    return Outcome(
        ways=Tallies(column(s.ways, Way.tally).copy()),
        stations=Tallies(column(s.stations, Station.tally).copy()),
        spots=Tallies(np.array(s.spots)),
        stretches=Tallies(np.array(s.stretches)),
        trips=Tallies(np.array(s.trips)),
        has_two_lanes=column(s.stations, Station.has_two_lanes),
        lone_times=np.asarray(s.lone_times),
        level_speeds_fps=tuple(column(s.kinds, Kind.level_speed).tolist()),
        alignment=describe(study, alignments),
        approaches=[row for each in alignments for row in each.approaches()],
        snapshots=[],
        earlier={},
    )


def _traffic(s: State, study: Study) -> Rows:
    """The vehicles that are on the road, at positions in direction 1's coordinates."""
    counts = column(s.ways, Way.on_road)
    rows = np.concatenate([np.asarray(s.vehicles[way][: counts[way]]) for way in range(2)])
    on_road = column(as_table(rows), Vehicle.position) <= study.length_ft
    vehicles, direction = as_table(rows[on_road]), np.repeat([0, 1], counts)[on_road]
    segments = as_table(np.asarray(s.segments)[direction, column(vehicles, Vehicle.segment)])
    along, state = column(vehicles, Vehicle.position), column(vehicles, Vehicle.state)
    is_pulled_out = (state == DriverState.PASSING.value) | (state == DriverState.ABORTING.value)
    rise = column(segments, Segment.grade_rate) * (along - column(segments, Segment.start))
    columns = {
        "time_s": np.full(len(vehicles), s.rules[0].now),
        "direction": direction + 1,
        "vehicle": column(vehicles, Vehicle.number),
        "type": column(vehicles, Vehicle.type) + 1,
        "driver": column(vehicles, Vehicle.driver) + 1,
        "lane": np.where(is_pulled_out, Lane.OPPOSING.value, column(vehicles, Vehicle.lane)),
        "state": state,
        "stage": column(vehicles, Vehicle.stage),
        "position_ft": np.where(direction, study.length_ft - along, along),
        "speed_fps": column(vehicles, Vehicle.speed),
        "acceleration_fps2": column(vehicles, Vehicle.acceleration),
        "desired_speed_fps": column(vehicles, Vehicle.desired_speed),
        "length_ft": column(vehicles, Vehicle.length),
        "grade_percent": 100 * (column(segments, Segment.grade) + rise),
    }
    return rows_from(columns)
