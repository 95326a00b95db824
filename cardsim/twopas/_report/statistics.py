"""Statistics of tallies. A field is named by its record class: ``mean(trips, Trip.time)``."""

import math
from typing import Any

from cardsim._core.result import Row
from cardsim._core.simulation.records import Record
from cardsim.twopas._report.arithmetic import ratio
from cardsim.twopas._results import Speeds, Tallies


def total(tallies: Tallies[Record], field: object) -> Any:
    return tallies.column(field).sum().item()


def mean(tallies: Tallies[Speeds], field: float) -> float:
    return ratio(total(tallies, field), total(tallies, Speeds.count))


def percent(tallies: Tallies[Speeds], field: int) -> float:
    return 100 * mean(tallies, field)


def deviation(tallies: Tallies[Speeds], field: float, squares: float) -> float:
    count, summed = total(tallies, Speeds.count), total(tallies, field)
    if count < 2:
        return math.nan
    return math.sqrt(max(total(tallies, squares) - summed**2 / count, 0) / (count - 1))


def speeds(tallies: Tallies[Speeds]) -> Row:
    filled = tallies[tallies.column(Speeds.count) > 0]
    fastest, slowest = filled.column(Speeds.fastest), filled.column(Speeds.slowest)
    return {
        "speed_fps": mean(filled, Speeds.speed),
        "speed_deviation_fps": deviation(filled, Speeds.speed, Speeds.speed_squared),
        "fastest_fps": float(fastest.max()) if fastest.size else math.nan,
        "slowest_fps": float(slowest.min()) if slowest.size else math.nan,
    }
