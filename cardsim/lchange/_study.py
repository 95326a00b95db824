"""A freeway with a reserved lane, in named units."""

import math
from dataclasses import dataclass

_SECONDS_PER_HOUR = 3600


@dataclass(frozen=True)
class Lane:
    """The traffic in one lane.

    ``gap_s`` is the shortest gap in this lane that a driver will move into.
    """

    volume_vph: float
    speed_mph: float
    gap_s: float

    @property
    def mean_headway_s(self) -> float:
        return _SECONDS_PER_HOUR / self.volume_vph

    def share_of_gaps_accepted(self, minimum_headway_s: float) -> float:
        """Headways are shifted exponential (report, equation 5)."""
        mean_excess_s = self.mean_headway_s - minimum_headway_s
        return math.exp((minimum_headway_s - self.gap_s) / mean_excess_s)


@dataclass(frozen=True)
class Study:
    """Lanes are normal before and after the priority section, and reserved or not within it."""

    normal: Lane
    reserved: Lane
    unreserved: Lane
    minimum_headway_s: float
    probability: float
    lanes: int
