"""What a run gives, before it is tabulated or printed."""

from dataclasses import dataclass
from typing import NamedTuple

from cardsim._core.simulation.records import Record, Rows, field
from cardsim.texas._geometry.plan import Plan
from cardsim.texas._study import Study, Turn
from cardsim.texas._traffic.stream import Arrivals, Stream


class Journey(Record):
    """What became of an arrival. Its times and distances are zero unless it has left."""

    exit_s: float = field("s", "when it reached the end of its outbound lane")
    travel_time_s: float = field("s", "from entry to exit")
    distance_ft: float = field("ft", "from entry to exit")
    total_delay_s: float = field("s", "travel time, less that at the desired speed")
    queue_delay_s: float = field("s", "time in a queue")
    stopped_delay_s: float = field("s", "time stopped in a queue")
    slow_delay_s: float = field("s", "time at or below the deck's slow speed")
    desired_speed_fps: float = field("ft/s", "mean over the travel time")
    entry_speed_ratio: float = field("", "entry speed, over the desired speed")
    acceleration_fps2: float = field("ft/s²", "greatest, as a uniform rate")
    deceleration_fps2: float = field("ft/s²", "greatest, as a uniform rate")
    turn: Turn = field("", "at the first stop line, as driven", bits=8)
    second_turn: Turn = field("", "at a diamond's far intersection, if it went there", bits=8)
    internal_approach: int = field("", "the deck's number of the one it drove, or 0", bits=8)
    to_approach: int = field("", "the deck's number of the outbound approach, as driven", bits=8)
    has_left: bool = field("", "it finished its trip")
    is_inside: bool = field("", "it was still on its way at the end")
    is_eliminated: bool = field("", "it found its lane full, and never entered")
    is_diverted: bool = field("", "it left by another approach than it wanted")
    took_free_u_turn: bool = field("", "its internal approach was a free U-turn lane")
    is_measured: bool = field("", "it left, or was eliminated, after the start-up time")


class Queue(NamedTuple):
    approach: int
    lane: int
    mean_vehicles: float
    most_vehicles: int
    vehicles_95: int  # no longer than this for 95% of the time


class Stall(NamedTuple):
    """Traffic that stood for minutes with nothing to hold it, by its foremost vehicle.

    That one is in a lane of an approach, or else on a path; the other numbers are 0.
    """

    since_s: float
    approach: int
    lane: int
    path: int
    position_ft: float


class Timed(NamedTuple):
    """How often something was timed, and for how long in all."""

    times: int = 0
    total_s: float = 0.0


class PhaseEnds(NamedTuple):
    """How the greens of a phase ended, or those of a pair that a diamond shows together.

    A phase for pedestrians alone has its greens as time-outs. ``initials`` and ``gaps`` are those
    of volume-density: at the least, between, and at the most.
    """

    phases: tuple[int, ...]
    max_outs: Timed
    gap_outs: Timed
    time_outs: Timed
    pedestrians: int = 0
    walks: int = 0
    initials: tuple[Timed, ...] = ()
    gaps: tuple[Timed, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a simulation measured.

    ``journeys`` has a ``Journey`` for each arrival, in the same order. On a diamond,
    ``internal_journeys`` has another, from the start of the internal approach on. There ``turn`` is
    the second turn, and ``has_left`` is false for one who never took such an approach.

    ``amber_decisions`` has, for each approach, how many went and how many stopped: near the line,
    in the dilemma zone, and farther off.
    """

    journeys: Rows
    internal_journeys: Rows
    queues: list[Queue]
    stalls: list[Stall]
    amber_decisions: dict[int, list[list[int]]]
    phase_ends: list[PhaseEnds]
    mean_inside: float
    most_inside: int
    most_ever_inside: int
    vehicle_updates: int
    lane_changes: int
    lost_to_queues: int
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
