"""The vehicles that will enter, in order of time, and what DVPRO says of making them."""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

# Classes, approaches and lanes have the deck's numbers. ``headway_s`` is as drawn. On a diamond,
# ``route`` is F by a free U-turn lane and O for one who could have taken it. A special
# vehicle has a ``period`` of 0, and ``special`` is its number among those of the deck.
ARRIVAL = np.dtype(
    [
        ("entry_s", "f8"),
        ("headway_s", "f8"),
        ("desired_speed_fps", "f8"),
        ("vehicle_class", "i1"),
        ("driver_class", "i1"),
        ("approach", "i1"),
        ("lane", "i1"),
        ("to_approach", "i1"),
        ("is_special", "?"),
        ("is_logged", "?"),
        ("route", "U1"),
        ("period", "i1"),
        ("special", "i4"),
    ]
)
Arrivals = np.ndarray[Any, np.dtype[np.void]]


class Note(IntEnum):
    """Under the numbers that DVPRO prints."""

    TOO_CLOSE = 1
    AS_READ = 2
    UNLIKELY_EXIT = 9
    PUT_BACK = 25
    INSERTED = 26
    NO_TURN = 33
    NO_LANE = 34
    LANE_BARRED = 35
    EXIT_BARRED = 36


class Remark(NamedTuple):
    """A vehicle that was ignored, or a step in the entry of the ``special`` one with that index.

    ``vehicle`` is its number in the stream, once it has one.
    """

    notes: tuple[Note, ...]
    entry_s: float
    approach: int
    lane: int
    special: int | None = None
    vehicle: int = 0


class Search(NamedTuple):
    """The entry times of one period of an approach, and the iterations taken to find them."""

    approach: int
    period: int
    vehicles: int
    iterations: int


class Stream(NamedTuple):
    """The generated traffic.

    ``ignored`` were generated, but could not enter. ``seeds`` are by approach.
    """

    arrivals: Arrivals
    ignored: Arrivals
    remarks: list[Remark]
    searches: list[Search]
    seeds: dict[int, int]
