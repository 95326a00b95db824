"""Groups, ratios and statistics of tallies, such as ``mean(trips, Trip.time)``.

What cannot be computed is NaN here, and None in the finished tables.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cardsim._core.result import Row
from cardsim._core.simulation.records import Record
from cardsim.twopas._results import Speeds, Tallies
from cardsim.twopas._study import CATEGORIES, CATEGORY_OF_TYPE, TYPES, Category

ALL, BOTH = "all", "both"

# Each name with the index that picks its tallies.
DIRECTIONS: dict[Any, slice] = {1: slice(0, 1), 2: slice(1, 2), BOTH: slice(0, 2)}
BY_CATEGORY = {name: slice(n, n + 1) for n, name in enumerate(CATEGORIES)} | {ALL: slice(None)}
TYPES_BY_CATEGORY = {
    name: slice(first := CATEGORY_OF_TYPE.index(n), first + CATEGORY_OF_TYPE.count(n))
    for n, name in zip(Category, CATEGORIES, strict=True)
} | {ALL: slice(0, TYPES)}
VEHICLE_GROUPS = {
    name: types
    for category, own in TYPES_BY_CATEGORY.items()
    for name, types in (
        *((str(n + 1), slice(n, n + 1)) for n in range(own.start, own.stop) if category != ALL),
        (category, own),
    )
}


def ratio(part: float, whole: float) -> float:
    return part / whole if whole else math.nan


def weighted(values: Iterable[float], weights: Sequence[float]) -> float:
    pairs = zip(values, weights, strict=True)
    return ratio(sum(value * weight for value, weight in pairs if weight), sum(weights))


def histogram(counts: Sequence[int], bounds: range, column: str, **keys: Any) -> Iterator[Row]:
    """A row for each class, which is known by its lower bound."""
    whole, so_far = sum(counts), 0
    for bound, count in zip(bounds, counts, strict=True):
        so_far += count
        shares = {
            "percent": 100 * ratio(count, whole),
            "cumulative_percent": 100 * ratio(so_far, whole),
        }
        yield {**keys, column: bound, "count": count, **shares}


def finished(rows: Iterable[Row]) -> list[Row]:
    return [{name: None if v != v else v for name, v in row.items()} for row in rows]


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
    slowest = slowest[slowest > 0] if slowest.any() else slowest
    return {
        "speed_fps": mean(filled, Speeds.speed),
        "speed_deviation_fps": deviation(filled, Speeds.speed, Speeds.speed_squared),
        "fastest_fps": float(fastest.max()) if fastest.size else math.nan,
        "slowest_fps": float(slowest.min()) if slowest.size else math.nan,
    }
