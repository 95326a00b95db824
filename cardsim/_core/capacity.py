"""What a program gives the search: a road, and a way to count its flow at any demand."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from cardsim._core.findings import counted, unusable
from cardsim._core.result import Reliance
from cardsim._core.run_options import Progress
from cardsim._core.units import FEET_PER_MILE

Job = TypeVar("Job")


class Count(NamedTuple):
    """One run: the flow at mid-segment, and the speed and following over the whole segment."""

    flow_vph: float
    speed_mph: float | None
    percent_time_following: float | None
    warm_up_min: float


@dataclass(frozen=True)
class Road:
    """A road whose capacity is sought.

    ``count(study, demand, replication, progress)`` may be called in another process.

    ``through_share`` is the share of the demand that is bound for mid-segment. If the warm-up
    is shorter than ``settling_min``, ``settled_study`` is the same road with that one.
    """

    title: str
    study: Any
    count: Callable[[Any, float, int, Progress], Count]
    position_ft: float
    warm_up_min: float
    test_min: float
    opposing_flow_vph: float
    most_demand_vph: int
    through_share: float
    vehicle_steps_per_vph: float
    relies_on: tuple[Reliance, ...]
    caveat: str
    settled_study: Any = None


def settling_min(length_ft: float) -> int:
    """A warm-up in which a queue can form anywhere on a road, and reach back to the count."""
    return min(max(30, math.ceil(6 * length_ft / FEET_PER_MILE)), 60)


def only_run(jobs: Sequence[Job], run: int | None) -> Job:
    if (run is None and len(jobs) > 1) or not 1 <= (1 if run is None else run) <= len(jobs):
        cure = f"pick one with --run, from 1 to {len(jobs)}" if jobs[1:] else "leave --run out"
        raise unusable("which-run", f"the file has {counted(len(jobs), 'run')}", cure)
    return jobs[(run or 1) - 1]
