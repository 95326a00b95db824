"""What a run gives, before it is tabulated or printed."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cardsim.texas._geometry.plan import Plan
from cardsim.texas._study import Study
from cardsim.texas._traffic.stream import Arrivals, Stream

# One for each arrival, in the same order. ``turn`` and ``to_approach`` are as driven.
JOURNEY = np.dtype(
    [
        *(
            (name, "f8")
            for name in (
                "exit_s",
                "travel_time_s",
                "distance_ft",
                "total_delay_s",
                "queue_delay_s",
                "stopped_delay_s",
                "slow_delay_s",
                "desired_speed_fps",
                "entry_speed_ratio",
                "acceleration_fps2",
                "deceleration_fps2",
            )
        ),
        ("turn", "i1"),
        ("to_approach", "i1"),
        *((name, "?") for name in ("has_left", "is_inside", "is_eliminated", "is_diverted")),
        ("is_measured", "?"),
    ]
)


class Queue(NamedTuple):
    approach: int
    lane: int
    mean_vehicles: float
    most_vehicles: int


class PhaseEnds(NamedTuple):
    max_outs: int
    max_out_total_s: float
    gap_outs: int
    gap_out_total_s: float


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """A journey ``is_measured`` if it ended, or was eliminated, after the start-up time.

    ``amber_decisions`` has, for each approach, how many went and how many stopped: near the line,
    in the dilemma zone, and farther off.
    """

    journeys: np.ndarray[Any, np.dtype[np.void]]
    queues: list[Queue]
    amber_decisions: dict[int, list[list[int]]]
    phase_ends: list[PhaseEnds]
    mean_inside: float
    most_inside: int
    most_ever_inside: int
    vehicle_updates: int
    lane_changes: int
    emergency_stops: int


@dataclass(frozen=True)
class Results:
    study: Study
    plan: Plan
    stream: Stream
    outcome: Outcome | None
    replicate: int | None

    @property
    def arrivals(self) -> Arrivals:
        return self.stream.arrivals
