"""What DVHPRO is given: counters that were read once a second."""

from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    QUEUE = "queue"
    STOPPED = "stopped"
    VOLUME = "volume"
    HEADWAY = "headway"

    @property
    def is_delay(self) -> bool:
        """Such a counter shows the vehicles now waiting; the others step on at each vehicle."""
        return self in (Kind.QUEUE, Kind.STOPPED)


class Counter(NamedTuple):
    """One observer's counter.

    ``readings`` are by the second since the study began. ``place`` pairs delay with volume.
    """

    kind: Kind
    place: str
    is_mechanical: bool
    readings: dict[int, int]

    @property
    def name(self) -> str:
        return f"{self.kind} {self.place}".strip()


class Study(NamedTuple):
    title: str
    interval_s: int
    duration_s: int
    counters: tuple[Counter, ...]
