"""Runs a study."""

from collections.abc import Callable, Sequence

import numpy as np

from cardsim._core.progress import Progress
from cardsim._core.simulation.compiling import Table, run_steps, table_from
from cardsim.twopas._engine.alignment import Alignment, describe
from cardsim.twopas._engine.building import build
from cardsim.twopas._engine.loop import advance
from cardsim.twopas._engine.performance import steady_speed
from cardsim.twopas._engine.state import OPPOSING, PASSING, State
from cardsim.twopas._results import Outcome
from cardsim.twopas._study import Study

Watcher = Callable[[Table], None]


def simulate(study: Study, progress: Progress, watchers: Sequence[Watcher] = ()) -> Outcome:
    """Each watcher is shown the vehicles after every second."""
    alignments = [Alignment(study, direction) for direction in range(2)]
    s = build(study, alignments)
    snapshots = []

    def step(most: int) -> int:
        now = int(s.rules[0].now)
        stops = (n for n in range(1, most) if watchers or study.takes_snapshot(now + n))
        seconds = next(stops, most)
        advance(s, seconds)
        if watchers or study.takes_snapshot(now + seconds):
            traffic = _traffic(s, study)
            for watch in watchers:
                watch(traffic)
            if study.takes_snapshot(now + seconds):
                snapshots.append(traffic)
        return seconds

    run_steps(step, study.warm_up_s + study.test_s, progress)
    return Outcome(
        ways=s.ways,
        stations=s.stations,
        spots=s.spots,
        stretches=s.stretches,
        trips=s.trips,
        lone_times=s.lone_times,
        level_speeds_fps=tuple(steady_speed(kind, 0.0, s.rules[0]) for kind in s.kinds),
        alignment=describe(study, alignments),
        snapshots=snapshots,
    )


def _traffic(s: State, study: Study) -> Table:
    """The vehicles that are on the road, at positions in direction 1's coordinates."""
    counts = s.ways["on_road"]
    vehicles = np.concatenate([s.vehicles[way, : counts[way]] for way in range(2)])
    direction = np.repeat([0, 1], counts)
    on_road = vehicles["position"] <= study.length_ft
    vehicles, direction = vehicles[on_road], direction[on_road]
    along, segments = vehicles["position"], s.segments[direction, vehicles["segment"]]
    columns = {
        "time_s": np.full(len(vehicles), s.rules[0].now),
        "direction": direction + 1,
        "vehicle": vehicles["number"],
        "type": vehicles["type"] + 1,
        "driver": vehicles["driver"] + 1,
        "lane": np.where(vehicles["state"] >= PASSING, OPPOSING, vehicles["lane"]),
        "state": vehicles["state"],
        "stage": vehicles["stage"],
        "position_ft": np.where(direction, study.length_ft - along, along),
        "speed_fps": vehicles["speed"],
        "acceleration_fps2": vehicles["acceleration"],
        "desired_speed_fps": vehicles["desired_speed"],
        "length_ft": vehicles["length"],
        "grade_percent": 100
        * (segments["grade"] + segments["grade_rate"] * (along - segments["start"])),
    }
    return table_from(columns)
